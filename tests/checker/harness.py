"""Runs the `bevel` and `bevel-verify` named on the command line, and follows plans with numpy."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import nibabel
import numpy as np
from scipy.optimize import minimize_scalar
from scipy.spatial.transform import Rotation

BEVEL, VERIFY = (str(Path(word).resolve()) for word in sys.argv[1:3])
SOURCE = Path(__file__).resolve().parents[2]
UPRIGHT = {"position": [0, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]}


def arcs(*triples):
    return [dict(zip(("roll", "curvature", "length"), triple)) for triple in triples]


def along(plan, depths, start=UPRIGHT):
    """The points and tangents at these depths."""
    depths = np.atleast_1d(np.asarray(depths, float))
    points, tangents = np.zeros((2, len(depths), 3))
    here, frame = np.array(start["position"],
                           float), Rotation.from_quat(np.roll(start["quaternion_wxyz"], -1))
    for arc in plan:
        frame = frame * Rotation.from_rotvec([0, 0, arc["roll"]])
        s = np.append(depths, arc["length"])
        turn = arc["curvature"] * s
        moved = here + frame.apply(np.c_[s * np.sin(turn / 2) * np.sinc(turn / 2 / np.pi), 0 * s,
                                         s * np.sinc(turn / np.pi)])
        begun = depths >= 0
        points[begun] = moved[:-1][begun]
        tangents[begun] = frame.apply(np.c_[np.sin(turn), 0 * s, np.cos(turn)])[:-1][begun]
        here, frame = moved[-1], frame * Rotation.from_rotvec([0, turn[-1], 0])
        depths = depths - arc["length"]
    return points, tangents


def length(plan):
    return sum(arc["length"] for arc in plan)


def least(measure, plan, start=UPRIGHT):
    """The minimum over the curve of `measure(points, tangents)`, to well under 1e-7."""
    depths = np.linspace(0, length(plan), 2001)
    values = measure(*along(plan, depths, start))
    best = values.argmin()
    bounds = depths[max(best - 1, 0)], depths[min(best + 1, 2000)]
    found = minimize_scalar(lambda s: measure(*along(plan, s, start))[0], bounds=bounds,
                            method="bounded", options={"xatol": 1e-9})
    return min(found.fun, values[best])


def problem_for(plan, start=UPRIGHT, **scene):
    """A problem whose goal is at the plan's end."""
    goal = {"position": along(plan, length(plan), start)[0][0].tolist(), "tolerance": 1}
    return {
        "format": 1,
        "needle": {
            "min_radius": 20,
            "diameter": 1,
            "max_length": 100
        },
        "scene": scene,
        "queries": [{
            "name": "a",
            "start": dict(start),
            "goal": goal
        }]
    }


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content)
        (self.folder /
         name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return json.loads((self.folder / name).read_text())

    def volume(self, name, voxels, affine):
        """Saves a NIfTI-2 file, whose transform is in doubles and so exact."""
        nibabel.save(nibabel.Nifti2Image(voxels, np.array(affine, float)), self.folder / name)
        return name

    def run_program(self, *words, status):
        done = subprocess.run([*map(str, words)], cwd=self.folder, text=True, capture_output=True,
                              timeout=250)
        self.assertIn(done.returncode, status, f"{words}\n{done.stdout}\n{done.stderr}")
        return done

    def plan(self, problem, *flags):
        """Plans into results.json, and gives its entries."""
        self.run_program(BEVEL, "plan", self.write("problem.json", problem), "--out",
                         "results.json", "--threads", 1, *(flags
                                                           or ("--nodes", 5000)), status=(0, 1))
        return self.read("results.json")["results"]

    def verdicts(self, problem, entries, *flags):
        """The verdicts, after checking that the exit status agrees with them."""
        done = self.run_program(VERIFY, self.write("problem.json", problem),
                                self.write("results.json", {
                                    "format": 1,
                                    "results": entries
                                }), "--json", *flags, status=(0, 1))
        verdicts = json.loads(done.stdout)["verdicts"]
        self.assertEqual(done.returncode, any(verdict["unconfirmed"] for verdict in verdicts))
        return verdicts

    def verdict(self, problem, plan, **keys):
        return self.verdicts(problem, [{"name": "a", "status": "solved", "arcs": plan, **keys}])[0]

    def accepted(self, problem, plan, **keys):
        verdict = self.verdict(problem, plan, **keys)
        self.assertEqual((verdict["valid"], verdict["unconfirmed"], verdict["not_covered"]),
                         (True, None, []))
        return verdict

    def doubted(self, cause, problem, plan, **keys):
        verdict = self.verdict(problem, plan, **keys)
        self.assertEqual((verdict["valid"], verdict["cost_at_most"]), (False, None))
        self.assertIn(cause, verdict["unconfirmed"])

    def refused(self, problem, plan, *parts):
        """Bad input."""
        results = {"format": 1, "results": [{"name": "a", "status": "solved", "arcs": plan}]}
        done = self.run_program(VERIFY, self.write("problem.json", problem),
                                self.write("results.json", results), status=(2, ))
        for part in parts:
            self.assertIn(part, done.stderr)

    def on_the_edge(self, cause, problem, plan, holder, key, limit, worse=1, **keys):
        """The plan is valid with `holder[key]` just short of `limit`, and not just past it."""
        holder[key] = limit + worse * 1e-6
        self.doubted(cause, problem, plan, **keys)
        holder[key] = limit - worse * 1e-6
        self.accepted(problem, plan, **keys)


def main():
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]])
