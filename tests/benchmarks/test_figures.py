"""The figures and tables, from a race on the demo phantom and from runs with known measures."""

import importlib.util
import json
import sys

from racing import BEVEL, FIGURES, PLANNERS, SKIPPED, RaceTest, main

sys.path.insert(0, str(FIGURES))
held_out, logs, measures = map(importlib.import_module, ["held_out", "logs", "measures"])


class Figures(RaceTest):
    def test_measures_follow_the_paper(self):
        def case(star, rrt):
            return logs.Case("q", 1.0, {"rcs-star": logs.Run(star, 10), "rrt": logs.Run(rrt, 4)})

        cases = [case(((0.02, 8.0), (0.5, 4.0)), ((0.01, 10.0), (0.2, 5.0))),
                 case(((0.001, 2.0),), ())]
        self.assertEqual(measures.relative_costs(cases, "rcs-star"), [0.4, 1.0])
        self.assertEqual(measures.relative_costs(cases, "rcs-star", 0.015), [1.0])
        self.assertEqual(measures.over_best(cases, "rrt", 0.1), [2.5])
        self.assertEqual(measures.final_row(cases, "rrt"),
                         ["rrt", "1/2", "0.500", "1.250", "100%", "10.00", "4"])
        self.assertEqual(measures.ranked(cases), ["rcs-star", "rrt"])

    def test_the_manual_takes_the_table_beside_the_paper(self):
        costs = {"rcs-star": 2.0, "rcs": 3.0, "rrt": 4.0, "ao-rrt": 5.0, "aft": 6.0}
        cases = [logs.Case("q", 1.0, {name: logs.Run(((0.1, 8.0), (0.2, cost)), int(cost))
                                      for name, cost in costs.items()})]
        before = (FIGURES.parents[1] / "docs" / "benchmarks.md").read_text()
        page = self.folder / "page.md"
        page.write_text(before)
        held_out.replace_tables(page, {"paper": held_out.paper_table(cases, cases)})
        after = page.read_text().split("\n\n")
        (table,) = set(after) - set(before.split("\n\n"))
        self.assertEqual(after[after.index(table) - 1], "<!-- table paper -->")
        self.assertEqual([row.split("|")[3].strip() for row in table.splitlines()[2:]],
                         ["0.250 (1.00)", "0.375 (1.50)", "0.500 (2.00)", "0.625 (2.50)",
                          "0.750 (3.00)", "0.750", "100%", "100%", "1.50", "67%, 67%"])

    def test_one_command_draws_the_demo(self):
        self.call(BEVEL, "demo", "--out", "demo", "--time", 0.001, status=(0, 1))
        problem = self.folder / "demo" / "problem.json"
        name = json.loads(problem.read_text())["queries"][0]["name"]
        self.race(problem, "--nodes", 3000, "--query", name)
        table = self.call(sys.executable, FIGURES / "draw.py", self.out).stdout
        for planner in PLANNERS:
            self.assertIn(f"| {planner} ", table)
        for picture in ["overview", "success", "relative-cost", "ratios", "nodes"]:
            self.assertGreater((self.out / f"{picture}.png").stat().st_size, 5000)

        (case,) = logs.read_cases([self.out])
        cost = self.results("auto")[0]["cost"]
        self.assertEqual(case.runs["auto"].cost_at(), cost)
        record = self.folder / "record.json"
        for theirs, status in [(2 * cost, 0), (cost / 2, 1)]:
            record.write_text(json.dumps({name: {"reference": {"auto": [[0.1, theirs]]}}}))
            self.call(sys.executable, FIGURES / "against_reference.py", record, self.out,
                      status=status)

        (log,) = self.out.glob("*.log")
        log.write_text(log.read_text()[:-400])
        done = self.call(sys.executable, FIGURES / "draw.py", self.out, status=2)
        self.assertIn(log.name, done.stderr)


if importlib.util.find_spec("matplotlib") is None:
    sys.exit(SKIPPED)
main()
