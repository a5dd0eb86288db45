"""`bevel demo`, and the way from its Slicer exports to a plan."""

import nibabel
import numpy as np

from driver import Case, main


class Demo(Case):
    def test_demo(self):
        self.bevel("demo", "--time", 0.05, status=(0, 1))
        self.assertEqual(len(self.read("bevel-demo/results.json")["results"]), 5)
        self.bevel("check", "bevel-demo/masks.json", "bevel-demo/masks-results.json")
        chosen = self.plan("bevel-demo/masks.json", "--nodes", 30000)["anywhere"]
        plans = self.plan("bevel-demo/problem.json", "--planner", "rcs-star", "--nodes", 20000)
        self.bevel("check", "bevel-demo/problem.json", "out.json")
        self.plan("bevel-demo/problem.json", "--planner", "rcs-star", "--nodes", 1, status=1)
        self.assertNotIn("solved", [entry["status"] for entry in self.read("out.json")["results"]])
        self.assertLess(chosen["cost"], plans["apex"]["cost"])
        self.check_full_bends()
        self.check_image()
        self.check_exports(plans["apex"])
        self.check_second_run()

    def check_full_bends(self):
        """This plan bends as hard as it can, so no arc should need a cycle of nanometres."""
        plan = self.plan("bevel-demo/problem.json", "--query", "posterior", "--nodes", 30000)
        straights = [arc["length"] * (1 - 50 * arc["curvature"])
                     for arc in plan["posterior"]["arcs"]]
        self.assertIn(0, straights)
        self.assertEqual([length for length in straights if 0 < length < 1e-5], [])

    def check_image(self):
        ct, lung, vessels = (nibabel.load(self.folder / f"bevel-demo/{name}.nii.gz").get_fdata()
                             for name in ("ct", "lung", "vessels"))
        self.assertAlmostEqual(np.median(ct[lung > 0]), -850, delta=20)
        self.assertAlmostEqual(np.median(ct[vessels > 0]), 40, delta=20)

    def check_exports(self, expected):
        segments, points = "bevel-demo/segmentation.seg.nrrd", "bevel-demo/points.mrk.json"
        self.bevel("init", "--inside", f"{segments}:lung", "--obstacle", f"{segments}:vessels",
                   "--pierce", f"{segments}:airways", "--cost-map", "bevel-demo/risk.nii.gz",
                   "--start", f"{points}:entry", "--toward", f"{points}:aim",
                   "--goal", f"{points}:target")
        shown = self.bevel("info", "problem.json")
        self.assertIn("segment  nodules", shown.stdout)
        self.assertEqual(shown.stderr, "")
        plan = self.plan("problem.json", "--planner", "rcs-star", "--nodes", 20000)["plan"]
        self.assertAlmostEqual(plan["cost"], expected["cost"], delta=0.01)

    def check_second_run(self):
        self.write("bevel-demo/results.json", "mine")
        done = self.bevel("demo", "--time", 0.001, status=(0, 1))
        self.assertIn("Kept the earlier", done.stdout)
        self.assertEqual((self.folder / "bevel-demo/results.json").read_text(), "mine")

    def test_a_users_file_is_not_overwritten(self):
        self.write("case/vessels.nii.gz", "mine")
        self.refused(["demo", "--out", "case"], "case/vessels.nii.gz", "exists")
        self.assertEqual([path.read_text() for path in (self.folder / "case").iterdir()], ["mine"])
        for folder in ("case/vessels.nii.gz", "case/vessels.nii.gz/below"):
            self.refused(["demo", "--force", "--out", folder], folder, "a file is in the way")


main()
