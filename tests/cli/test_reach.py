"""`bevel reach` and `bevel relax`."""

import math

from driver import Case, main, open_problem

BALL = {"sphere": {"centre": [0, 0, 14], "radius": 2}, "name": "rib", "margin": 2}


def short_problem(*obstacles, **query):
    problem = open_problem(**{"goal": {"position": [0, 0, 35], "tolerance": 1}, **query})
    problem["needle"]["max_length"] = 40
    problem["scene"]["obstacles"] = list(obstacles)
    return problem


class Reach(Case):
    def test_both_files_hold_the_labels_in_the_right_place(self):
        """Each is read back as an obstacle, by the readers that are tested against others'."""
        start = {"position": [100.5, -30, 7], "direction": [1, 0, 0]}
        self.write("a.json", short_problem(start=start, goal={"position": [130, -30, 7],
                                                              "tolerance": 1}))
        choices = {"r.nii.gz": {"labels": [1]}, "r.seg.nrrd": {"segments": ["reachable"]}}
        for name, choice in choices.items():
            table = self.bevel("reach", "a.json", "--nodes", 100000, "--out", name).stdout
            self.assertRegex(table, r"reachable +[1-9]\d+ .*\n  unreachable .*\n  undecided +0 ")
            for point, status in ([130, -28, 8], 1), ([110, -22, 8], 0), ([90, -30, 8], 0):
                self.write("b.json", {**short_problem(
                    start={"position": point, "direction": [0, 0, 1]},
                    goal={"position": point, "tolerance": 0.01}),
                    "scene": {"obstacles": [{"mask": name, **choice}]}})
                self.plan("b.json", status=status)

    def test_nodes_give_the_same_file_on_any_threads(self):
        for threads in 1, 3:
            self.bevel("reach", "masks.json", "--query", "around", "--spacing", 4, "--nodes", 50000,
                       "--threads", threads, "--out", f"{threads}.nii")
        self.assertEqual(*((self.folder / f"{n}.nii").read_bytes() for n in (1, 3)))

    def test_a_surface_needs_the_start_that_a_plan_chose(self):
        problem = self.read("masks.json")
        problem["scene"]["obstacles"] = []
        problem["queries"] = [{
            "name": "a", "goal": {"mask": "wall.nii.gz"},
            "start": {"surface": {"mask": "organ.nii.gz"}, "heading": "in", "max_angle_deg": 20}}]
        self.write("a.json", problem)
        self.refused(["reach", "a.json"], "surface", "--start-of")
        self.plan("a.json", "--nodes", 100000)
        table = self.bevel("reach", "a.json", "--start-of", "out.json", "--in-goal", "--nodes",
                           20000).stdout
        self.assertRegex(table, r"  reachable +[1-9]")
        self.refused(["reach", "masks.json", "--query", "around", "--start-of", "out.json"],
                     "no plan for \"around\"")

    def test_a_blocked_start_says_why(self):
        self.write("a.json", short_problem({**BALL, "margin": 12}))
        self.assertIn("'rib'", self.bevel("reach", "a.json", status=1).stdout)

    def test_refusals(self):
        self.refused(["reach", "masks.json"], "3 queries", "--query")
        words = ["reach", "masks.json", "--query", "around"]
        self.refused([*words, "--out", "r.nrrd"], ".seg.nrrd")
        self.refused([*words, "--out", "wall.nii.gz"], "wall.nii.gz")
        self.refused([*words, "--in-goal"], "not one mask")
        self.refused([*words, "--spacing", 0.01], "spacing of 0.01 mm")


class Relax(Case):
    def test_each_value_does_what_it_says(self):
        """A bend of radius r keeps hypot(r, 14) - r mm from the ball's centre, and needs 5."""
        self.write("a.json", short_problem(BALL, goal={"position": [0, 0, 35], "tolerance": 15}))
        table = self.bevel("relax", "a.json", "--nodes", 600000, "--precision", 0.1, "--out",
                           "relaxed.json", status=0).stdout
        self.assertRegex(table, r"margin of rib +2 +0 +- +no value opens it")
        [entry] = self.read("relaxed.json")["relaxed"]
        self.assertEqual(entry["status"], "infeasible")
        radius = entry["relaxations"][0]
        self.assertEqual(radius["quantity"], "min_radius")
        threshold = (14 ** 2 - 5 ** 2) / (2 * 5)
        self.assertAlmostEqual(math.hypot(threshold, 14) - threshold, 5)
        self.assertTrue(radius["feasible"] <= threshold < radius["infeasible"], radius)

        problem = self.read("a.json")
        self.write("plan.json", {"format": 1, "results": [
            {"name": "a", "status": "solved", "arcs": radius["plan"]["arcs"]}]})
        self.bevel("check", "a.json", "plan.json", status=1)
        problem["needle"]["min_radius"] = radius["feasible"]
        self.bevel("check", self.write("b.json", problem), "plan.json")

    def test_a_query_that_is_open_or_stays_blocked(self):
        self.write("a.json", short_problem())
        self.assertEqual(self.bevel("relax", "a.json").stdout, "a has a plan as it is\n")
        self.write("b.json", short_problem(goal={"position": [0, 0, 90], "tolerance": 1}))
        self.assertIn("nothing that --vary names",
                      self.bevel("relax", "b.json", "--vary", "margin", status=1).stdout)
        self.assertRegex(self.bevel("relax", "b.json", "--nodes", 1, status=1).stdout,
                         r"(?s)beyond are undecided.*stopped after .* nodes")
        self.refused(["relax", "b.json", "--vary", "radius"], "min_radius")


main()
