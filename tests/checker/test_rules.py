"""Each rule of a valid plan is decided to a millionth, against figures worked out with numpy."""

import itertools

from functools import partial

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.optimize import nnls
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

from harness import Case, along, arcs, least, length, main, problem_for

BENT = arcs((0.3, 0.05, 8), (2.0, 0.03, 7), (-1.0, 0, 5), (1.0, 0.05, 0))
STRAIGHT = arcs((0, 0, 20))


def random_plan(random):
    start = {
        "position": random.uniform(-1, 1, 3).tolist(),
        "quaternion_wxyz": random.normal(size=4).tolist()
    }
    return start, arcs(
        *zip(random.uniform(-7, 7, 4), random.uniform(0, 0.05, 4), random.uniform(1, 6, 4)))


def random_affine(random, size):
    """Oblique, sheared, perhaps mirrored, and centred on the origin."""
    steps = Rotation.random(random_state=random).as_matrix() @ (
        np.diag(random.uniform(0.7, 1.6, 3) * random.choice([-1, 1], 3)) +
        random.uniform(-0.1, 0.1, (3, 3)))
    return np.r_[np.c_[steps, -steps @ np.full(3, size / 2)], [[0, 0, 0, 1]]]


def centres(indices, affine):
    return indices @ affine[:3, :3].T + affine[:3, 3]


def voxel_radius(affine):
    return max(np.linalg.norm(affine[:3, :3] @ [1, a, b]) for a in (1, -1) for b in (1, -1)) / 2


def gap(points, plan, start):
    tree = cKDTree(points)
    return least(lambda curve, _: tree.query(curve)[0], plan, start)


class Arcs(Case):
    def test_curvature_and_length_of_an_arc(self):
        problem = problem_for(STRAIGHT)
        self.accepted(problem, arcs((0, 0.05, 0.1), (0, 0, 19.9)))
        for wrong in (0, 0.0500001, 0.1), (0, -1e-300, 0.1), (0, 0, -1e-300):
            self.doubted("out of range", problem, arcs(wrong, (0, 0, 19.9)))

    def test_length_counts_what_is_inserted(self):
        problem = problem_for(BENT)
        problem["queries"][0]["entry"] = {
            "position": [0, 0, -5],
            "direction": [0, 0, 3],
            "inserted": 5
        }
        self.on_the_edge("max_length", problem, BENT, problem["needle"], "max_length", 25, worse=-1)

    def test_limits_on_the_controls(self):
        problem = problem_for(BENT)
        needle = problem["needle"]
        self.on_the_edge("max_total_roll", problem, BENT, needle, "max_total_roll_deg",
                         np.degrees(4), worse=-1)
        self.on_the_edge("out of range", problem, BENT[:3], needle, "min_arc_length", 5)
        needle["max_arcs"] = 3
        self.accepted(problem, BENT[:3])
        needle["max_arcs"] = 2
        self.doubted("max_arcs", problem, BENT[:3])

    def test_the_turn_peaks_within_an_arc(self):
        plan = arcs((0, 0.05, 20), (1.2, 0.05, 70))
        problem = problem_for(plan)
        turn = -least(lambda _, tangents: -np.degrees(np.arccos(tangents[:, 2])), plan)
        self.assertGreater(turn, np.degrees(np.arccos(along(plan, 90)[1][0, 2])) + 1)
        self.on_the_edge("max_turn_deg", problem, plan, problem["needle"], "max_turn_deg", turn,
                         worse=-1)

    def test_a_plan_may_run_along_the_turn_limit(self):
        plan = arcs((0, 0.05, 10 * np.pi), (np.pi / 2, 0.05, 30), (0, 0, 10))
        self.accepted(problem_for(plan), plan)

    def test_the_turn_is_from_the_entry(self):
        problem = problem_for(STRAIGHT)
        problem["queries"][0]["entry"] = {
            "position": [0, 0, -5],
            "direction": [1, 0, 1],
            "inserted": 5
        }
        self.on_the_edge("max_turn_deg", problem, STRAIGHT, problem["needle"], "max_turn_deg", 45,
                         worse=-1)

    def test_a_loop_and_a_huge_roll(self):
        plan = arcs((1e6, 0.05, 300))
        problem = problem_for(plan)
        problem["needle"].update(max_turn_deg=180, max_length=300)
        problem["queries"][0]["goal"]["tolerance"] = 1e-6
        self.accepted(problem, plan)

    def test_many_rolls(self):
        plan = arcs(*[(0.785, 0.05, 0.1)] * 400)
        problem = problem_for(plan)
        problem["queries"][0]["goal"]["tolerance"] = 1e-6
        self.accepted(problem, plan)

    def test_a_plan_of_no_arcs_is_its_start(self):
        problem = problem_for(arcs((0, 0, 0.5)))
        self.assertEqual(self.accepted(problem, [])["cost_at_most"], 0)
        problem["scene"]["obstacles"] = [{
            "sphere": {
                "centre": [0, 0, -1],
                "radius": 1
            },
            "name": "cyst"
        }]
        self.doubted("cyst", problem, [])


class Masks(Case):
    def test_obstacles_on_any_grid(self):
        for seed in range(6):
            random = np.random.default_rng(seed)
            (start, plan), affine = random_plan(random), random_affine(random, 40)
            indices = np.argwhere(random.random((40, 40, 40)) < 0.02)
            curve = cKDTree(along(plan, np.linspace(0, length(plan), 200), start)[0])
            cleared = np.linalg.norm(centres(indices, affine) - start["position"], axis=1) < 4
            kept = curve.query(centres(indices, affine))[0] > 3
            voxels = np.zeros((40, 40, 40), np.uint8)
            voxels[tuple(indices[kept | cleared].T)] = 1
            mask = {"mask": self.volume("vessels.nii.gz", voxels, affine), "entry_clearing": 4}
            problem = problem_for(plan, start, obstacles=[mask], margin=0.25)
            room = gap(centres(indices[kept & ~cleared], affine), plan,
                       start) - 0.75 - voxel_radius(affine)
            self.on_the_edge("vessels.nii.gz", problem, plan, mask, "margin", room)
            self.on_the_edge("vessels.nii.gz", problem, plan, problem["queries"][0], "margin",
                             0.25 + 1e-6)

    def test_the_inside_is_a_union_of_masks_on_two_grids(self):
        for seed in range(3):
            random = np.random.default_rng(seed)
            start, plan = random_plan(random)
            affines, sizes = [random_affine(random, 16), random_affine(random, 70)], [16, 70]
            curve = cKDTree(along(plan, np.linspace(0, length(plan), 200), start)[0])
            every = centres(np.argwhere(np.ones((90, 90, 90))) - 37, affines[0])
            every = every[curve.query(every, distance_upper_bound=8)[0] < 8]
            masks, outside = [], np.ones(len(every), bool)
            for affine, size, radius in zip(affines, sizes, (6, 4.5)):
                near = curve.query(centres(np.argwhere(np.ones((size, ) * 3)), affine),
                                   distance_upper_bound=radius)[0]
                voxels = (near < radius).reshape((size, ) * 3).astype(np.uint8)
                outside &= map_coordinates(np.pad(voxels, 1),
                                           np.rint(centres(every, np.linalg.inv(affine))).T + 1,
                                           order=0) == 0
                masks.append({"mask": self.volume(f"{size}.nii", voxels, affine)})
            problem = problem_for(plan, start, inside=masks)
            room = gap(every[outside], plan, start) - 0.5 - voxel_radius(affines[0])
            self.on_the_edge("outside", problem, plan, masks[0], "margin", room)

    def test_the_inside_ends_at_the_edge_of_its_grid(self):
        mask = {
            "mask":
            self.volume("all.nii", np.ones((9, 9, 30), np.uint8), np.c_[np.eye(4, 3),
                                                                        [-4, -4, -5, 1]])
        }
        self.on_the_edge("outside", problem_for(STRAIGHT, inside=[mask]), STRAIGHT, mask, "margin",
                         4.5 - 0.75**0.5)

    def test_a_voxel_on_the_rim_of_a_clearing_stays(self):
        mask = {
            "mask":
            self.volume("one.nii", np.ones((1, 1, 1), np.uint8), np.c_[np.eye(4, 3), [0, 0, 7, 1]])
        }
        problem = problem_for(STRAIGHT, obstacles=[mask])
        self.on_the_edge("one.nii", problem, STRAIGHT, mask, "entry_clearing", 7, worse=-1)
        mask["entry_clearing"] = 7
        self.doubted("one.nii", problem, STRAIGHT)


class Shapes(Case):
    def test_each_kind(self):
        corners = np.array([[5, 3, 9], [7, 8, 6], [9, 2, 14], [4, 6, 12], [8, 8, 12], [7, 5, 11]],
                           float)
        turn = Rotation.from_rotvec([0.3, -0.5, 0.2])
        box = [-4, 1, 10] + turn.apply(list(itertools.product((-1, 1), (-2, 2), (-3, 3))))
        for shape, hull, radius in [
            ({
                "sphere": {
                    "centre": [5, 3, 9],
                    "radius": 2
                }
            }, corners[:1], 2),
            ({
                "capsule": {
                    "from": [5, -9, 9],
                    "to": [4, 6, 12],
                    "radius": 1
                }
            }, np.array([[5, -9, 9], corners[3]]), 1),
            ({
                "convex": corners.tolist()
            }, corners, 0),
            ({
                "box": {
                    "centre": [-4, 1, 10],
                    "half_extents": [1, 2, 3],
                    "quaternion_wxyz": np.roll(turn.as_quat(), 1).tolist()
                }
            }, box, 0),
        ]:

            def distance(point):
                weights = nnls(np.r_[(hull - point).T, np.ones((1, len(hull)))], [0, 0, 0, 1])[0]
                return np.linalg.norm(weights @ hull / weights.sum() - point)

            room = least(lambda points, _: np.array([distance(p)
                                                     for p in points]), BENT) - radius - 0.5
            self.on_the_edge("obstacles[0]", problem_for(BENT, obstacles=[shape]), BENT, shape,
                             "margin", room)

    def test_a_needle_of_no_width_does_not_pass_through_a_sheet_or_a_solid(self):
        for shape in ({
                "convex": [[-5, -5, 9.1], [5, -5, 9.1], [0, 5, 9.1]]
        }, {
                "box": {
                    "centre": [0, 0, 0],
                    "half_extents": [99, 99, 99]
                }
        }):
            problem = problem_for(STRAIGHT, obstacles=[shape])
            problem["needle"]["diameter"] = 0
            self.doubted("too near", problem, STRAIGHT)


class Ends(Case):
    def test_a_ball_with_a_direction(self):
        problem = problem_for(BENT)
        goal = problem["queries"][0]["goal"]
        goal["position"][0] += 3
        self.on_the_edge("goal", problem, BENT, goal, "tolerance", 3, worse=-1)
        goal["direction"] = [0, 0, 2]
        angle = np.degrees(np.arccos(along(BENT, 20)[1][0, 2]))
        self.on_the_edge("goal", problem, BENT, goal, "direction_tolerance_deg", angle, worse=-1)

    def test_a_goal_mask(self):
        problem = problem_for(STRAIGHT)
        affine = np.c_[np.eye(4, 3), [-3.25, -4, 16, 1]]
        goal = problem["queries"][0]["goal"] = {
            "mask": self.volume("node.nii", np.ones((9, 9, 9), np.uint8), affine)
        }
        self.on_the_edge("goal", problem, STRAIGHT, goal, "depth", 4.25)
        goal["depth"] = 0
        self.accepted(problem, arcs((0, 0, 15.500001)))
        self.doubted("goal", problem, arcs((0, 0, 15.499999)))

    def test_any_goal_will_do_but_only_the_start_that_is_named(self):
        problem = problem_for(STRAIGHT)
        query = problem["queries"][0]
        query["goals"] = [{"position": [0, 30, 0], "tolerance": 1}, query.pop("goal")]
        query["starts"] = [{"position": [9, 0, 0], "direction": [0, 0, 1]}, query.pop("start")]
        self.accepted(problem, STRAIGHT, start_index=1)
        self.doubted("goal", problem, STRAIGHT, start_index=0, start=query["starts"][1])

    def test_a_start_on_a_surface(self):
        indices = np.argwhere(np.ones((30, 30, 30)))
        affine = np.c_[np.diag([1, 0.8, 1.25, 0])[:, :3], [-12, -8, 0, 1]]
        points = centres(indices, affine)
        organ = points @ [-0.3, 0.2, 1] >= 5
        self.volume("organ.nii", organ.reshape(30, 30, 30).astype(np.uint8), affine)
        start = {"position": [0, 0, 5], "quaternion_wxyz": [1, 0, 0, 0]}
        offsets = points[organ] - start["position"]
        squares = (offsets**2).sum(1)
        normal = (np.exp(-squares / 8) * (squares <= 64 + 1e-9)) @ offsets
        problem = problem_for(STRAIGHT, start)
        surface = problem["queries"][0]["start"] = {
            "surface": {
                "mask": "organ.nii"
            },
            "heading": "in"
        }
        angle = np.degrees(np.arccos(normal[2] / np.linalg.norm(normal)))
        self.on_the_edge("surface", problem, STRAIGHT, surface, "max_angle_deg", angle, worse=-1,
                         start=start)
        surface.update(max_angle_deg=60, within={"centre": [3, 4, 5]})
        self.on_the_edge("surface", problem, STRAIGHT, surface["within"], "radius", 5, worse=-1,
                         start=start)
        for patch, check in (organ, self.accepted), (~organ, partial(self.doubted, "surface")):
            voxels = patch.reshape(30, 30, 30).astype(np.uint8)
            surface["within"]["mask"] = self.volume("patch.nii", voxels, affine)
            check(problem, STRAIGHT, start=start)
        surface["within"].update(mask="organ.nii", radius=4.9)
        self.doubted("surface", problem, STRAIGHT, start=start)
        del surface["within"]
        for off_centre_buried_or_outside in [0.001, 0, 5], [0, 0, 7.5], [0, 0, 3.75]:
            self.doubted("surface", problem, STRAIGHT, start={
                **start, "position": off_centre_buried_or_outside
            })
        surface["heading"] = "out"
        self.doubted("surface", problem, STRAIGHT, start=start)


class Costs(Case):
    def bounds(self, true_cost, problem, plan):
        at_most = self.accepted(problem, plan)["cost_at_most"]
        self.assertTrue(true_cost <= at_most <= 1.005 * true_cost, (true_cost, at_most))

    def test_length_is_the_default(self):
        self.bounds(20, problem_for(BENT), BENT)

    def test_rough_maps_that_the_plan_may_leave(self):
        for seed, weight in enumerate([1, 1e-8, 1e6, 1]):
            random = np.random.default_rng(seed)
            (start, plan), affine = random_plan(random), random_affine(random, 14)
            values = random.normal(size=(14, 14, 14))**3
            problem = problem_for(plan, start)
            problem["cost"] = {
                "type":
                "sum",
                "terms": [{
                    "type": "map",
                    "file": self.volume("risk.nii", values, affine),
                    "floor": 0.02,
                    "weight": weight
                }, {
                    "type": "length",
                    "weight": weight / 10
                }]
            }
            points = along(plan, (np.arange(50000) + 0.5) / 50000 * length(plan), start)[0]
            density = map_coordinates(values,
                                      centres(points, np.linalg.inv(affine)).T, order=1,
                                      mode="nearest")
            self.bounds(weight * (np.maximum(density, 0.02).mean() + 0.1) * length(plan), problem,
                        plan)

    def test_a_graze_of_one_dear_voxel(self):
        values = np.zeros((3, 3, 3))
        values[1, 1, 1] = 1000
        problem = problem_for(STRAIGHT)
        problem["cost"] = {
            "type": "map",
            "floor": 0,
            "file": self.volume("risk.nii", values, np.c_[np.eye(4, 3), [-0.01, -1, 7.3, 1]])
        }
        self.bounds(10, problem, STRAIGHT)

    def test_an_arc_that_dips_into_a_very_steep_cell(self):
        plan, start = arcs((0, 0.05, 10)), {
            "position": [0, 0, 0],
            "quaternion_wxyz": [1, 0, -0.1, 0]
        }
        x = along(plan, (np.arange(400000) + 0.5) / 40000, start)[0][:, 0]
        face = x.min() + 1e-6
        values = np.array([1e8, 0]).reshape(2, 1, 1)
        name = self.volume("risk.nii", values, np.c_[np.eye(4, 3), [face - 1, 0, 0, 1]])
        problem = {**problem_for(plan, start), "cost": {"type": "map", "file": name}}
        self.bounds(10 * np.maximum(0.01, 1e8 * (face - x)).mean(), problem, plan)

    def test_an_understated_cost_is_not_confirmed(self):
        self.accepted(problem_for(BENT), BENT, cost=19.97)
        verdict = self.verdict(problem_for(BENT), BENT, cost=19)
        self.assertTrue(verdict["valid"] and verdict["cost_at_most"] >= 20)
        self.assertIn("reported cost", verdict["unconfirmed"])


if __name__ == "__main__":
    main()
