"""bevel assumptions, as a user runs it."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BEVEL = sys.argv.pop(1)
BALL = {"sphere": {"centre": [4, 2, 35], "radius": 2}}


def query(name, tolerance):
    return {"name": name, "start": {"position": [0, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]},
            "goal": {"position": [10, 5, 70], "tolerance": tolerance}}


def run(*flags, command="assumptions"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        path.write_text(json.dumps({
            "format": 1, "needle": {"min_radius": 50, "diameter": 2, "max_length": 100},
            "scene": {"obstacles": [BALL]}, "cost": {"type": "length"},
            "queries": [query("wide", 1), query('a "small" one', 0.3)]}))
        return subprocess.run([BEVEL, command, path, *flags], capture_output=True, text=True)


class Assumptions(unittest.TestCase):
    def test_figures_are_for_the_steps_reached(self):
        done = run("--json", "--delta", "0.1")
        self.assertEqual(done.returncode, 0, done.stderr)
        found = json.loads(done.stdout)
        self.assertAlmostEqual(found["lipschitz"], 1.015625)
        self.assertAlmostEqual(found["d_sim_paper"], 3.8e-8, delta=1e-9)
        self.assertAlmostEqual(found["d_sim"], 1.30e-5, delta=1e-7)
        self.assertEqual([q["name"] for q in found["queries"]], ["wide", 'a "small" one'])

    def test_strict_passes_once_the_advice_is_taken(self):
        flags = ["--strict", "--delta", "0.5", "--query", "wide"]
        done = run(*flags, "--json")
        self.assertEqual(done.returncode, 1)
        found = json.loads(done.stdout)
        self.assertEqual([c["name"] for c in found["conditions"] if c["status"] != "holds"],
                         ["cutoff"])
        for key in ("min_step", "min_roll", "d_sim"):
            flags += ["--" + key.replace("_", "-"), str(found["sufficient_" + key])]
        self.assertEqual(run(*flags).returncode, 0)

    def test_the_worst_query_is_named(self):
        self.assertIn('robust: fails for 1 of 2 queries, such as a "small" one',
                      run("--delta", "0.5").stdout)

    def plan(self, *flags):
        done = run("--planner", "rcs-star", "--nodes", "100000", "--query", "wide",
                   "--out", "/dev/stdout", *flags, command="plan")
        return done, json.loads(done.stdout)["results"][0]

    def test_the_guarantee_is_reached(self):
        self.assertEqual(run("--strict", "--guarantee").returncode, 0)
        done, result = self.plan("--guarantee")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(result["guarantee"], "resolution_optimal")
        self.assertIs(result["assumptions_held"], True)

    def test_a_missing_guarantee_is_told(self):
        done, result = self.plan("--guarantee", "--epsilon", "0.0001", "--delta", "0.5")
        self.assertEqual((done.returncode, result["status"]), (1, "solved"))
        self.assertIn("has not run out", done.stderr)

    def test_a_coarse_lattice_owns_up(self):
        _, result = self.plan("--min-step", "20", "--min-roll", "1.5")
        self.assertEqual(result["guarantee"], "resolution_optimal")
        self.assertIs(result["assumptions_held"], False)

    def test_bad_input(self):
        for flags in (["--delta", "-1"], ["--query", "none"], ["--min-step", "1e-9"]):
            self.assertEqual(run(*flags).returncode, 2, flags)


if __name__ == "__main__":
    unittest.main()
