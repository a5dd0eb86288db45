"""Runs the `sh` blocks of docs/tutorial.md. Those on Med-MPD are skipped without its files."""

import math
import os
import re
import subprocess
import sys
from pathlib import Path

from driver import BEVEL, SHARED, SKIPPED, SOURCE, Case, main
from support import read_report, skip_without_reports

ON_DEMO, ON_ANATOMY = (SOURCE / "docs/tutorial.md").read_text().split("\n## Real anatomy")
PATIENTS = {"lung": ("Lungs/Patient1", "lung1"), "liver": ("Liver/Patient2", "liver2"),
            "brain": ("Brain/Patient2", "brain2")}


class Tutorial(Case):
    def follow(self, text):
        script = "".join(re.findall(r"^```sh\n(.*?)^```", text, re.S | re.M))
        path = f"{Path(BEVEL).parent}:{os.environ['PATH']}"
        done = subprocess.run(["sh", "-euxc", script], cwd=self.folder, text=True,
                              env={**os.environ, "PATH": path}, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertNotIn("warning", done.stdout)

    def check_report(self, name):
        data, voxels = read_report(self.folder / name)
        self.assertTrue(all(query["plans"][0]["valid"] for query in data["queries"]))
        self.assertTrue(voxels.any())
        self.assertLess((self.folder / name).stat().st_size, 10e6)
        return data["queries"]


class Demo(Tutorial):
    def test_from_slicer_and_back(self):
        self.follow(ON_DEMO)
        self.assertEqual(len(self.check_report("lung/biopsy.html")), 1)
        target = self.read("lung/points.mrk.json")["markups"][0]["controlPoints"][2]
        curve = self.read("lung/plan.mrk.json")["markups"][0]["controlPoints"]
        start = self.read("lung/biopsy-results.json")["results"][0]["start"]
        self.assertLess(math.dist(curve[0]["position"], start["position"]), 1e-5)
        left, back, up = target["position"]
        self.assertLess(math.dist(curve[-1]["position"], [-left, -back, up]), 2.7)
        self.assertTrue((self.folder / "lung/entries.nii.gz").exists())


class Anatomy(Tutorial):
    def test_lung_liver_and_brain(self):
        for theirs, ours in PATIENTS.values():
            link = self.folder / "Med-MPD/Data" / theirs
            link.parent.mkdir(parents=True)
            link.symlink_to(SHARED / "anatomy" / ours)
        self.follow(ON_ANATOMY)
        for organ in PATIENTS:
            self.assertEqual(self.check_report(f"{organ}.html")[0]["name"], organ)

    def test_twenty_queries(self):
        suite = SHARED / "suites/map/lung1.json"
        self.plan(suite, "--nodes", 30000)
        self.bevel("report", suite, "out.json")
        self.assertEqual(len(self.check_report("report.html")), 20)


if "Anatomy" in sys.argv and not (SHARED / "anatomy").is_dir():
    sys.exit(SKIPPED)
skip_without_reports()
main()
