"""`bevel steer`, `bevel simulate`, and the keys and flags for a real needle."""

import csv
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from driver import BEVEL, SOURCE, Case, main, open_problem  # noqa: E402

UNCERTAINTY = {"start_mm": 0.2, "start_deg": 1, "curvature": 0.08, "drift_deg": 0.1,
               "tracker_mm": 0.25, "tracker_deg": 0.5}
START = {"position": [0, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]}
QUICK = ["--nodes", 80000, "--threads", 2]


class Steering(Case):
    def problem(self, uncertainty=UNCERTAINTY, **needle):
        problem = open_problem(goal={"position": [6, 0, 40], "tolerance": 1})
        problem["needle"].update(needle)
        problem["scene"] = {"obstacles": [
            {"name": "vessel", "sphere": {"centre": [0.5, 0, 22], "radius": 1}}]}
        problem["queries"].append({**problem["queries"][0], "name": "far",
                                   "goal": {"position": [0, 0, 200], "tolerance": 1}})
        return self.write("p.json", {**problem, "uncertainty": uncertainty})

    def test_a_weak_needle_seen_from_another_frame_arrives(self):
        turn, shift = Rotation.from_euler("zyx", [170, 20, -40], degrees=True), [5, -7, 100]
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = turn.as_matrix(), shift
        words = [BEVEL, "steer", self.problem(), *QUICK, "--step", 3,
                 "--tracker=" + ",".join(f"{value:.5f}" for value in matrix.flat)]
        with subprocess.Popen(list(map(str, words)), cwd=self.folder, text=True,
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
            def ask(line):
                print(json.dumps(line), file=child.stdin, flush=True)
                return json.loads(child.stdout.readline())

            for goal in ([6, 0, 40], [7, 1, 45]):
                self.assertGreater(ask({"begin": "a"})["hit"], 0.9)
                position, frame = np.zeros(3), Rotation.identity()
                while "stop" not in (arc := ask({
                        "position": turn.inv().apply(position - shift).tolist(), "goal": goal,
                        "quaternion_wxyz": np.roll((turn.inv() * frame).as_quat(), 1).tolist()})):
                    self.assertTrue(0 < arc["length"] <= 3 and 0 <= arc["curvature"] <= 0.02)
                    half = 0.87 * arc["curvature"] * arc["length"] / 2
                    frame = frame * Rotation.from_euler("ZY", [arc["roll"], half])
                    position += frame.apply([0, 0, arc["length"] * np.sinc(half / np.pi)])
                    frame = frame * Rotation.from_euler("Y", half)
                    self.assertGreater(np.linalg.norm(position - [0.5, 0, 22]), 2)
                self.assertEqual(arc["stop"], "arrived")
                self.assertLess(np.linalg.norm(position - goal), 0.8)
        self.assertEqual(child.returncode, 0)

    def test_every_line_is_answered_and_none_blindly(self):
        bad = ["", "[", "[]", "null", '{"position": [NaN, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]}',
               '{"position": [1e999, 0, 0], "quaternion_wxyz": [1, 0, 0, 0]}',
               *map(json.dumps, [
                   {"position": [0, 0, 0]}, {**START, "position": [0, 0]},
                   {**START, "position": [0, 0, "0"]}, {**START, "position": [30, 0, 0]},
                   {**START, "quaternion_wxyz": [0, 0, 0, 0]}, {**START, "gaol": [1, 2, 3]},
                   {**START, "goal": [1e9, 0, 0]}])]
        good = json.dumps(START)
        lines = [good, '{"begin": "a"}', *bad, good, '{"begin": 3}', good, '{"begin": "far"}', good]
        done = self.bevel("steer", self.problem(), *QUICK, input="\n".join(lines))
        stops = [json.loads(line).get("stop") for line in done.stdout.splitlines()]
        self.assertEqual(stops, ["unsafe", None, *["unsafe"] * len(bad), None, *["unsafe"] * 4])

    def test_a_forecast_is_written_and_can_be_refused(self):
        entries = self.plan(self.problem(), *QUICK, "--max-harm", 0.02, status=1)
        forecast = entries["a"]["forecast"]
        self.assertTrue(forecast["acceptable"] and forecast["max_harm"] == 0.02)
        self.assertLess(forecast["hit_interval"][0], forecast["hit"])
        self.assertNotIn("forecast", entries["far"])
        self.bevel("check", "p.json", "out.json")

        self.problem({**UNCERTAINTY, "tracker_mm": 8, "start_mm": 3})
        done = self.bevel("steer", "p.json", "--plans", "out.json", input='{"begin": "a"}')
        answer = json.loads(done.stdout)
        self.assertEqual((answer["stop"], answer["cause"], answer["hit"]), ("unsafe", "refused", 0))
        self.assertIn("not acceptable", self.bevel("plan", "p.json", *QUICK, status=1).stdout)

    def test_a_plan_without_a_forecast_says_so(self):
        words = ["plan", self.problem(), "--query", "a", "--nodes", 1000]
        self.assertIn("no forecast", self.bevel(*words).stdout)
        self.problem({})
        self.assertNotIn("forecast", self.bevel(*words).stdout)

    def test_begin_names_the_start_that_was_chosen(self):
        problem = self.read(self.problem())
        query = problem["queries"][0]
        query["starts"] = [{**START, "position": [90, 0, 0]}, query.pop("start")]
        self.write("p.json", problem)
        self.plan("p.json", *QUICK, "--query", "a")
        for words in (QUICK, ["--plans", "out.json"]):
            done = self.bevel("steer", "p.json", *words, input='{"begin": "a"}')
            self.assertEqual(json.loads(done.stdout)["start"], START)

    def test_simulate(self):
        words = ["simulate", self.problem(), *QUICK, "--out", "s.json"]
        done = self.bevel(*words, "--trials", 50, "--paths", 3, status=1)
        self.assertIn("far: no plan", done.stdout)
        steered, far = self.read("s.json")["simulations"]
        self.assertTrue(steered["hit"] > 0.95 and steered["error_mm"]["p90"] < 1)
        self.assertTrue(len(steered["paths"]) == 3 and not far["solved"])
        self.bevel(*words, "--query", "a", "--open-loop", "--noise", 2, "--trials", 400)
        blind, = self.read("s.json")["simulations"]
        self.assertEqual(blind["contacts"],
                         [{"obstacle": "vessel", "count": round(400 * blind["harmed"])}])
        self.assertGreater(blind["harmed_interval"][0], 0.1)

    def test_limits_and_min_step(self):
        self.plan(self.problem({}, max_arcs=2, min_arc_length=5, max_total_roll_deg=0),
                  "--nodes", 30000, "--query", "a")
        self.bevel("check", "p.json", "out.json")
        self.problem({}, min_arc_length=45)
        self.assertIn("under the limit of 45",
                      self.bevel("check", "p.json", "out.json", status=1).stdout)
        self.plan(self.problem({}), "--nodes", 30000, "--query", "a")
        done = self.bevel("schedule", "p.json", "out.json", "--min-step", 0.5)
        self.assertGreaterEqual(
            min(float(row["insert_mm"]) for row in csv.DictReader(done.stdout.splitlines())), 0.5)

    def test_bad_input(self):
        self.refused(["plan", self.problem({"tracker": 1})], "p.json", "uncertainty", "tracker")
        self.refused(["plan", self.problem({"curvature": 8})], "uncertainty.curvature")
        self.refused(["plan", self.problem(max_arcs=2.5)], "needle.max_arcs")
        mirror = "-1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1"
        self.refused(["steer", self.problem(), f"--tracker={mirror}"], "not rigid")
        self.refused(["steer", "p.json", "--tracker", "1,2,3"], "7 or 16")
        self.refused(["simulate", "p.json", "--out", "p.json"], "overwrite")


class Tutorial(Case):
    def test_from_the_demo_to_a_simulated_insertion(self):
        page = (SOURCE / "docs/steering.md").read_text()
        script = "".join(re.findall(r"^```sh\n(.*?)^```", page, re.S | re.M))
        done = subprocess.run(["sh", "-euc", script], cwd=self.folder, text=True, check=True,
                              env={**os.environ, "PATH": f"{Path(BEVEL).parent}:{os.defpath}"},
                              stdout=subprocess.PIPE)
        blind, steered = map(float, re.findall(r"^  hit +([0-9.]+)%", done.stdout, re.M))
        self.assertTrue(blind < 30 and steered > 90, done.stdout)
        self.assertGreater(json.loads(done.stdout.splitlines()[-1])["hit"], 0.9)


if __name__ == "__main__":
    main()
