"""Collisions, costs and lengths among voxels, worked out with none of the planner's code."""
import functools
import itertools
import json
import math
from dataclasses import dataclass

import nibabel
import numpy as np
from scipy.ndimage import distance_transform_edt, map_coordinates
from scipy.spatial.transform import Rotation

from lattice_world import LatticeWorld, dot, roll


@dataclass
class Scene:
    mask: np.ndarray
    density: np.ndarray
    affine: np.ndarray
    position: list
    quaternion_wxyz: list
    goal: list
    min_step: float
    min_roll: float
    tolerance: float = 1
    radius: float = 50
    diameter: float = 2
    max_length: float = 100
    floor: float = 0.01

    def as_bytes(self):
        header = [*self.mask.shape, *self.affine[:3].flat, *self.position, *self.quaternion_wxyz,
                  *self.goal, self.tolerance, self.radius, self.diameter, self.max_length,
                  self.floor, self.min_step, self.min_roll]
        return b"".join(np.asarray(part, kind).tobytes("F") for part, kind in
                        ((header, "f8"), (self.mask, "u1"), (self.density, "f4")))


def made_up_scene():
    """Straight vessels across the way, on a turned grid with unequal spacings."""
    random = np.random.default_rng(1)
    affine = np.eye(4)
    affine[:3, :3] = Rotation.from_rotvec([0.2, -0.1, 0.3]).as_matrix() * [0.8, 0.9, 1.2]
    affine[:3, 3] = affine[:3, :3] @ [-32, -28, -25] + [0, 0, 26]
    points = nibabel.affines.apply_affine(affine, np.moveaxis(np.indices((64, 56, 50)), 0, -1))
    mask = np.zeros(points.shape[:3], bool)
    for _ in range(4):
        through, along = random.uniform([-9, -9, 22], [9, 9, 40]), random.normal(size=3)
        mask |= np.linalg.norm(np.cross(points - through, along), axis=-1) < np.linalg.norm(along)
    density = np.exp(-distance_transform_edt(~mask) / 6).astype("f4")
    return Scene(mask, density, affine, [0, 0, 0], [1, 0, 0, 0], [3, -2, 55], 10, 0.7,
                 max_length=60, floor=0.1)


def suite_scene(path, name, min_step, min_roll):
    """A query whose volumes share one grid, cut to what the needle can reach."""
    problem = json.loads(path.read_text())
    query = next(query for query in problem["queries"] if query["name"] == name)
    start, goal = query["start"]["position"], query["goal"]["position"]
    image = nibabel.load(path.parent / problem["cost"]["file"])
    middle = nibabel.affines.apply_affine(np.linalg.inv(image.affine), np.add(start, goal) / 2)
    half = (problem["needle"]["max_length"] / 2 + 5) / nibabel.affines.voxel_sizes(image.affine)
    box = tuple(slice(max(int(m - h), 0), int(m + h)) for m, h in zip(middle, half))
    image = image.slicer[box]
    mask = np.zeros(image.shape, bool)
    points = nibabel.affines.apply_affine(image.affine, np.moveaxis(np.indices(mask.shape), 0, -1))
    depth = np.linalg.norm(points - start, axis=-1)
    for kind in ("obstacles", "inside"):
        for entry in problem["scene"][kind]:
            is_set = nibabel.load(path.parent / entry["mask"]).dataobj[box] >= 0.5
            mask |= (is_set != (kind == "inside")) & (depth >= entry["entry_clearing"])
    return Scene(mask, image.get_fdata(dtype="f4"), image.affine, start,
                 query["start"]["quaternion_wxyz"], goal, min_step, min_roll)


def points_along(frame, curvature, depths):
    position, x, _, z = frame
    ahead = depths * np.sinc(curvature * depths / np.pi)
    aside = curvature * depths ** 2 / 2 * np.sinc(curvature * depths / 2 / np.pi) ** 2
    return position + np.outer(ahead, z) + np.outer(aside, x)


class VoxelWorld(LatticeWorld):
    def __init__(self, problem, scene):
        super().__init__(problem)
        self.scene, self.goal, self.tolerance = scene, scene.goal, scene.tolerance
        axes = Rotation.from_quat(np.roll(scene.quaternion_wxyz, -1)).as_matrix().T
        self.start = tuple(map(tuple, (scene.position, *axes)))
        self.to_index = np.linalg.inv(scene.affine)
        diagonals = [scene.affine[:3, :3] @ (1, *signs)
                     for signs in itertools.product((-1, 1), repeat=2)]
        self.keep = (scene.diameter + max(map(np.linalg.norm, diagonals))) / 2
        self.least_density = max(scene.floor, scene.density.min())
        self.cost = functools.cache(self.cost)

    def arc_of(self, path):
        return self.rolled(path), path[0][0] / self.radius, path[0][1] * self.step

    def voxels_near(self, points):
        indices = nibabel.affines.apply_affine(self.to_index, points)
        spare = (self.keep + 1) * np.linalg.norm(self.to_index[:3, :3], axis=1)
        low = np.maximum(indices.min(0) - spare, 0).astype(int)
        high = np.maximum(indices.max(0) + spare + 2, 0).astype(int)
        found = np.argwhere(self.scene.mask[tuple(map(slice, low, high))]) + low
        return nibabel.affines.apply_affine(self.scene.affine, found)

    def arc_clearance(self, frame, curvature, length):
        """Negative if the arc ends past the turn limit. No arc here turns by half a circle."""
        position, x, _, z = frame
        angle = curvature * length
        if math.cos(angle) * dot(z, self.start[3]) + math.sin(angle) * dot(x, self.start[3]) < 0:
            return -math.inf
        centres = self.voxels_near(points_along(frame, curvature, np.linspace(0, length, 20)))
        nearest = (centres - position) @ z
        if curvature:
            inward = (centres - position) @ x
            nearest = np.arctan2(curvature * nearest, 1 - curvature * inward) / curvature
        gaps = centres - points_along(frame, curvature, np.clip(nearest, 0, length))
        return np.linalg.norm(gaps, axis=1).min(initial=math.inf) - self.keep

    def clearance(self, path):
        return -math.inf if self.is_too_long(path) else self.arc_clearance(*self.arc_of(path))

    def arc_cost(self, frame, curvature, length):
        count = int(length / 0.02) + 1
        points = points_along(frame, curvature, (np.arange(count) + 0.5) * length / count)
        indices = nibabel.affines.apply_affine(self.to_index, points).T
        values = map_coordinates(self.scene.density, indices, "f8", order=1, mode="nearest")
        return np.maximum(values, self.scene.floor).mean() * length

    def cost(self, path):
        return self.cost(path[1:]) + self.arc_cost(*self.arc_of(path)) if path else 0

    def plan_cost(self, arcs):
        """Infinite unless the plan is valid."""
        frame, cost = self.start, 0
        for angle, curvature, length in arcs:
            frame = roll(frame, angle)
            if curvature not in (0, 1 / self.radius) or self.arc_clearance(
                    frame, curvature, length) < 0:
                return math.inf
            cost += self.arc_cost(frame, curvature, length)
            frame = self.advanced(frame, curvature > 0, length)
        arrives = math.dist(frame[0], self.goal) <= self.tolerance
        return cost if arrives and sum(arc[2] for arc in arcs) <= self.max_length else math.inf

    def length_to_goal(self, path):
        """Of the shortest real curve that it tries: turns of up to half a circle, each followed by
        a straight. It ignores obstacles, and is infinite if none of them enters the goal."""
        position, _, _, z = self.frame(path)
        offset = np.subtract(self.goal, position)
        ahead = offset @ z
        aside = np.linalg.norm(offset - ahead * np.array(z))
        turns = np.linspace(0, np.pi, 2000)
        left = ahead * np.cos(turns) + (aside - self.radius) * np.sin(turns)
        missed = (aside - self.radius) * np.cos(turns) - ahead * np.sin(turns) + self.radius
        half_chord = np.sqrt(np.maximum(self.tolerance ** 2 - missed ** 2, 0))
        enters = (half_chord > 0) & (left + half_chord >= 0)
        lengths = self.radius * turns + np.maximum(left - half_chord, 0)
        return lengths[enters].min(initial=math.inf)
