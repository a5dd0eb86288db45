"""Results are written whole or not at all, and never over an input."""

import os
import resource
import subprocess

from driver import BEVEL, Case, main

PLAN = ("plan", "masks.json", "--query", "around", "--nodes", 3000)


class Outputs(Case):
    def snapshot(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def test_an_input_is_refused_under_any_name(self):
        os.symlink("risk.nii.gz", self.folder / "soft")
        os.link(self.folder / "wall.nii.gz", self.folder / "hard")
        before = self.snapshot()
        for out in ("masks.json", "./masks.json", "organ.nii.gz", "soft", "hard"):
            self.refused([*PLAN, "--out", out], out, "would overwrite the input")
        self.refused(["plan", "shapes.json", "--out", "points.fcsv"], "would overwrite")
        self.refused([*PLAN, "--warm", "masks.results.json", "--out", "masks.results.json"],
                     "would overwrite")
        self.assertEqual(self.snapshot(), before)

    def test_the_data_file_of_a_detached_header_is_an_input(self):
        self.write("m.nhdr", "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 1 1 1\nencoding: raw\n"
                   "space: RAS\nspace directions: (1,0,0) (0,1,0) (0,0,1)\n"
                   "space origin: (0,0,0)\ndata file: m.raw\n")
        self.write("m.raw", b"\x01")
        problem = self.read("masks.json")
        problem["scene"]["obstacles"].append({"mask": "m.nhdr"})
        self.refused(["plan", self.write("p.json", problem), "--out", "m.raw"], "would overwrite")

    def test_a_redirected_output_keeps_its_earlier_text(self):
        for name in ("/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"):
            with open(self.folder / self.write("log", "earlier\n"), "a") as log:
                self.bevel(*PLAN, "--out", name, stdout=log)
                log.write("later")
            self.assertRegex((self.folder / "log").read_text(), r"(?s)^earlier\n{.*solved.*later$")

    def test_a_bad_path_is_refused_before_planning(self):
        for out in ("missing/r.json", "."):
            done = self.bevel("plan", "masks.json", "--time", 200, "--out", out, status=2)
            self.assertIn(f"{out}: cannot write", done.stderr)
            self.assertEqual(done.stdout, "")

    def test_a_full_disk_leaves_the_earlier_file(self):
        self.write("r.json", "earlier")
        before = self.snapshot()
        done = self.bevel(*PLAN, "--out", "r.json", status=3,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)))
        self.assertIn("r.json: cannot write", done.stderr)
        self.assertEqual(self.snapshot(), before)

    def test_the_best_plan_is_written_when_memory_is_refused(self):
        for megabytes in (60, 75, 90):
            def limit():
                resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

            started = subprocess.run([BEVEL, "--version"], preexec_fn=limit, capture_output=True)
            if started.returncode:
                self.skipTest("a sanitizer needs more address space than this")
            done = self.bevel("plan", "masks.json", "--query", "around", "--planner", "rcs-star-np",
                              "--threads", 1, "--nodes", 10**9, "--out", "r.json", status=3,
                              preexec_fn=limit)
            self.assertIn("out of memory", done.stderr)
            [result] = self.read("r.json")["results"]
            self.assertEqual((result["status"], result["stopped"]), ("solved", "memory"))
            self.bevel("check", "masks.json", "r.json")

    def test_bad_input_leaves_the_earlier_file(self):
        self.write("r.json", "earlier")
        (self.folder / "risk.nii.gz").unlink()
        self.refused([*PLAN, "--out", "r.json"], "risk.nii.gz")
        self.assertEqual((self.folder / "r.json").read_text(), "earlier")

    def test_a_closed_pipe_loses_no_results(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.bevel(*PLAN, "--out", "r.json", stdout=writer)
        os.close(writer)
        self.assertEqual(self.read("r.json")["results"][0]["status"], "solved")

    def test_a_full_standard_output_is_a_failure(self):
        with open("/dev/full", "w") as full:
            self.assertIn("standard output", self.bevel(*PLAN, stdout=full, status=3).stderr)


main()
