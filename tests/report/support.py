"""A scene whose every figure is known, and a reader of reports that shares no code with Bevel."""

import base64
import gzip
import json
import re
import subprocess
import sys

import nibabel
import numpy as np
from driver import BEVEL, SKIPPED, open_problem
from scipy.spatial.transform import Rotation

MARKUP = '</script><img src=x onerror="window.attacked=1"><!-- & é'
TILT = Rotation.from_rotvec([0.2, -0.1, 0.5]).as_matrix()
# Oblique, mirrored and with unequal voxels.
AFFINE = np.block([[TILT * [-0.7, 0.9, 1.2], (TILT @ [45, -54, -50] + [0, 0, 25])[:, None]],
                   [np.array([0, 0, 0, 1])]])
SHAPE = (131, 120, 85)
BALL, BALL_RADIUS = np.array([12, 0, 25]), 6
STRAIGHT = [{"roll": 0, "curvature": 0, "length": 50}]


def skip_without_reports():
    done = subprocess.run([BEVEL, "report", "", ""], capture_output=True, text=True)
    if "libjs-three" in done.stderr:
        print(done.stderr)
        sys.exit(SKIPPED)


def centres(shape, affine):
    affine = np.array(affine)
    return np.stack(np.indices(shape), axis=-1) @ affine[:3, :3].T + affine[:3, 3]


def risk_at(points):
    return 2 + 0.01 * points[..., 0] + 0.02 * points[..., 2]


def write_scene(case):
    """The first query's plan runs up the z axis. The others show every other outcome."""
    points = centres(SHAPE, AFFINE)
    ball = np.linalg.norm(points - BALL, axis=-1) <= BALL_RADIUS
    for name, voxels in (("ball", ball.astype("u1")), ("risk", risk_at(points).astype("f4"))):
        nibabel.save(nibabel.Nifti1Image(voxels, AFFINE), case.folder / f"{name}.nii")
    problem = open_problem()
    problem["cost"] = {"type": "map", "file": "risk.nii"}
    problem["scene"]["obstacles"] = [
        {"mask": "ball.nii", "name": MARKUP},
        {"sphere": {"centre": [-14, 0, 25], "radius": 3}},
        {"capsule": {"from": [0, 15, 20], "to": [0, 15, 30], "radius": 2}},
        {"box": {"centre": [0, -15, 25], "half_extents": [2, 3, 4]}},
        {"convex": [[x, y, z] for x in (-16, -10) for y in (-16, -10) for z in (22, 28)]}]
    bent = [{"roll": 0, "curvature": 0.02, "length": 50}]
    results = [
        {"name": MARKUP, "status": "solved", "arcs": STRAIGHT, "lower_bound": 100, "seconds": 1,
         "history": [[0.001, 140], [0.1, 125]], "bound_history": [[0.01, 100]]},
        {"name": "collides", "status": "solved", "arcs": bent},
        {"name": "too cheap", "status": "solved", "arcs": STRAIGHT, "cost": 1},
        {"name": "wild", "status": "solved", "arcs": [{**STRAIGHT[0], "length": 9000}]},
        {"name": "proved", "status": "infeasible", "reason": "<b>walled in</b>"},
        {"name": "open", "status": "not_found", "stopped": "time"}]
    problem["queries"] = [{**problem["queries"][0], "name": entry["name"]} for entry in results]
    case.write("scene.json", problem)
    case.write("results.json", {"format": 1, "results": results})
    return points[ball]


def write_case(case):
    """A query with a target, other starts and a real needle; and four without a plan."""
    grid = nibabel.affines.from_matvec(np.eye(3), [-40, -40, -30])
    points = centres((81, 81, 111), grid)
    within = {"tumour": ([0, 0, 52], 5), "vessel": ([0, 20, 30], 6), "vein": ([8, 0, 20], 3)}
    volumes = {name: np.linalg.norm(points - centre, axis=-1) <= radius
               for name, (centre, radius) in within.items()}
    volumes["vein"] = volumes["vein"] + 0.2 * (points == -10).all(-1)
    volumes["ct"] = 10 * points[..., 0]
    for name, voxels in volumes.items():
        nibabel.save(nibabel.Nifti1Image(voxels.astype("f4"), grid), case.folder / f"{name}.nii")

    def start(x, y):
        return {"position": [x, y, 0], "direction": [0, 0, 1]}

    def ending(name, y, z):
        return {"name": name, "start": start(0, y), "goal": {"position": [0, y, z], "tolerance": 1}}

    problem = open_problem()
    problem["uncertainty"] = {"start_mm": 0.2, "curvature": 0.05}
    problem["scene"]["obstacles"] = [{"mask": "vessel.nii"}, {"mask": "vein.nii"}]
    problem["queries"] = [
        {"name": "A", "starts": [start(0, 0), start(-3, 0), start(30, 0)],
         "goal": {"mask": "tumour.nii"}},
        ending("B #2 100%", 20, 60), ending("last", 20, 60), ending("deep", 20, 30),
        ending(MARKUP, -20, 60)]
    best = {"status": "solved", "cost": 50, "arcs": [
        {"roll": 1, "curvature": 0, "length": 20},
        {"roll": -0.5, "curvature": 0.002, "length": 30}]}
    forecast = {"hit": 0.9, "hit_interval": [0.8, 0.95], "harm": 0, "harm_interval": [0, 0.05],
                "acceptable": True, "trials": 64, "max_harm": 0.01, "step": 2, "risk_budget": 0.01}
    closed = "every way that the needle can take is closed; the %s is blocked by 'vessel.nii'"
    results = [
        {"name": "A", **best, "start": {"position": [0, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]},
         "forecast": forecast,
         "entry_map": {"positions": [-10, 0, 2, 10, 0, 2, 0, -10, 2, 0, 10, 2],
                       "costs": [51, 60, None, None], "lower_bounds": [50, 50, 50, None]},
         "ranked_starts": [best, {"status": "solved", "start_index": 1, "arcs": STRAIGHT},
                           {"status": "infeasible", "start_index": 2}]},
        {"name": "B #2 100%", "status": "infeasible", "reason": closed % "most direct"},
        {"name": "last", "status": "infeasible", "reason": closed % "last to close",
         "blocked_route": [[0, 20, 0], [3, 20, 4], [3, 20, 56], [0, 20, 60]]},
        {"name": "deep", "status": "infeasible", "reason":
         "the goal, with all of its tolerance, is inside, or too close to, 'vessel.nii'"},
        {"name": MARKUP, "status": "infeasible", "reason":
         "every site on a wall that could reach the goal is inside, or too close to, an obstacle"}]
    case.write("case.json", problem)
    case.write("case-results.json", {"format": 1, "results": results})


def read_report(path):
    """Its data, and the bytes of its volumes."""
    data, voxels = re.findall(r'<script id="\w+" type="[\w/]+">(.*?)</script>', path.read_text())
    return json.loads(data), np.frombuffer(gzip.decompress(base64.b64decode(voxels + "==")), "u1")
