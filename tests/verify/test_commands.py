"""bevel check and bevel schedule, as a user runs them."""

import csv
import json
import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BEVEL = sys.argv.pop(1)
START = {"position": [0, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]}
NAME = 'the "ball" ' + "\u00e9" * 100
GENTLE = [{"roll": math.pi / 2, "curvature": 0.01, "length": 60}]
GENTLE_END = [0, 100 * (1 - math.cos(0.6)), 100 * math.sin(0.6)]
STRAIGHT = [{"roll": 0, "curvature": 0, "length": 60}]


def solved(name, arcs, **more):
    return {"name": name, "status": "solved", "arcs": arcs, **more}


class Commands(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        ahead = {"position": [0, 0, 60], "tolerance": 1}
        aside = {"position": GENTLE_END, "tolerance": 0.01}
        ball = {"name": NAME, "sphere": {"centre": [5, 0, 30], "radius": 3}}
        (self.folder / "problem.json").write_text(json.dumps({
            "format": 1, "needle": {"min_radius": 50, "diameter": 2, "max_length": 60},
            "scene": {"obstacles": [ball]}, "cost": {"type": "length"},
            "queries": [
                {"name": "ahead", "start": START, "goal": ahead},
                {"name": "wide", "start": START, "goal": ahead, "margin": 1.001},
                {"name": "=1+1", "start": START, "goal": aside},
            ]}))

    def bevel(self, status, command, results, *flags):
        (self.folder / "results.json").write_text(json.dumps({"format": 1, "results": results}))
        run = subprocess.run([BEVEL, command, "problem.json", "results.json", *flags],
                             cwd=self.folder, capture_output=True, text=True, timeout=60)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def verdicts(self, status, *results):
        return json.loads(self.bevel(status, "check", results, "--json").stdout)["verdicts"]

    def test_reports_least_clearance_and_where(self):
        results = [solved("ahead", STRAIGHT, cost=60.1), {"name": "wide", "status": "not_found"}]
        verdict, unsolved = self.verdicts(0, *results)
        self.assertEqual((verdict["valid"], verdict["faults"], verdict["cost"]), (True, [], 60))
        self.assertEqual(verdict["obstacle"], NAME)
        self.assertAlmostEqual(verdict["clearance"], 1, 6)
        self.assertAlmostEqual(verdict["clearance_depth"], 30, 2)
        self.assertAlmostEqual(verdict["clearance_point"][2], 30, 2)
        self.assertEqual(unsolved, {"name": "wide", "status": "not_found", "faults": []})
        self.assertIn("clearance 1 mm at depth 30.00", self.bevel(0, "check", results).stdout)

    def test_a_micrometre_is_a_collision(self):
        results = [solved("ahead", STRAIGHT), solved("wide", STRAIGHT)]
        violations = [verdict.get("violation") for verdict in self.verdicts(1, *results)]
        self.assertEqual(violations, [None, "collision"])
        self.assertIn("INVALID", self.bevel(1, "check", results).stdout)
        self.bevel(0, "check", results, "--query", "ahead")

    def test_a_thin_needle_does_not_slip_through_a_triangle(self):
        (self.folder / "wall.obj").write_text(
            "# SPACE=RAS\nv 330 -110 -110\nv -110 330 -110\nv -110 -110 330\nf 1 2 3\n")
        through = solved("q", [{"roll": 0, "curvature": 0, "length": 95}])
        for diameter in (0, 1e-9, 1e-7, 1e-6):
            (self.folder / "problem.json").write_text(json.dumps({
                "format": 1, "needle": {"min_radius": 50, "diameter": diameter, "max_length": 100},
                "scene": {"obstacles": [{"mesh": "wall.obj", "surface_only": True}]},
                "queries": [{"name": "q", "start": {"position": [0, 0, 0], "direction": [1, 1, 1]},
                             "goal": {"position": [55, 55, 55], "tolerance": 1}}]}))
            [verdict] = self.verdicts(1, through)
            self.assertEqual(verdict["violation"], "collision")
            self.assertAlmostEqual(verdict["violation_depth"], 110 / math.sqrt(3), 2)
            warmed = subprocess.run(
                [BEVEL, "plan", "problem.json", "--warm", "results.json", "--nodes", "100"],
                cwd=self.folder, capture_output=True, timeout=60)
            self.assertEqual(warmed.returncode, 1, warmed.stderr)

    def test_wrong_figures(self):
        for key, value in (("cost", 60.2), ("length", 59.99), ("lower_bound", 60.1)):
            [verdict] = self.verdicts(1, solved("ahead", STRAIGHT, **{key: value}))
            self.assertTrue(verdict["valid"])
            self.assertIn(key.replace("_", " "), verdict["faults"][0])

    def test_alternatives_are_checked(self):
        plans = [{"status": "solved", "arcs": arcs} for arcs in (STRAIGHT, GENTLE)]
        verdicts = self.verdicts(1, solved("ahead", STRAIGHT, alternatives=plans))
        self.assertEqual((verdicts[-1]["alternative"], verdicts[-1]["violation"]), (1, "goal"))

    def test_results_of_another_problem(self):
        elsewhere = {**START, "position": [0, 1, 0]}
        for result, cause in ((solved("other", STRAIGHT), "no query"),
                              (solved("ahead", STRAIGHT, start_index=1), "start_index"),
                              (solved("ahead", STRAIGHT, goal_index=1), "goal_index"),
                              (solved("ahead", STRAIGHT, start=elsewhere), "another problem")):
            for command in ("check", "schedule"):
                run = self.bevel(2, command, [result])
                self.assertIn("results.json", run.stderr)
                self.assertIn(cause, run.stderr)
                self.assertEqual(run.stdout, "")
        self.bevel(2, "check", [solved("ahead", STRAIGHT)], "--query", "wide")

    def test_the_schedule_is_itself_a_valid_plan(self):
        self.bevel(0, "schedule", [solved("=1+1", GENTLE)], "--out", "steps.csv")
        rows = list(csv.DictReader((self.folder / "steps.csv").read_text().splitlines()))
        self.assertEqual({row["query"] for row in rows}, {"'=1+1"})
        self.assertEqual({row["mode"] for row in rows}, {"bend", "straight"})
        arcs = [{"roll": math.radians(float(row["rotate_deg"])), "length": float(row["insert_mm"]),
                 "curvature": 0.02 * (row["mode"] == "bend")} for row in rows]
        [verdict] = self.verdicts(0, solved("=1+1", arcs))
        self.assertAlmostEqual(verdict["length"], float(rows[-1]["depth_mm"]), 9)
        finer = self.bevel(0, "schedule", [solved("=1+1", GENTLE)], "--deviation", "0.001")
        self.assertGreater(len(finer.stdout.splitlines()), 2 * len(rows))

    def test_an_invalid_plan_gets_no_schedule(self):
        kept = self.folder / "steps.csv"
        kept.write_text("earlier")
        run = self.bevel(1, "schedule", [solved("wide", STRAIGHT)], "--out", kept.name)
        self.assertIn("ball", run.stderr)
        self.assertEqual(kept.read_text(), "earlier")
        run = self.bevel(1, "schedule", [solved("wide", STRAIGHT), solved("ahead", STRAIGHT)])
        names = [row["query"] for row in csv.DictReader(run.stdout.splitlines())]
        self.assertEqual(names, ["ahead"])
        self.bevel(2, "schedule", [solved("ahead", STRAIGHT)], "--out", "results.json")


if __name__ == "__main__":
    unittest.main()
