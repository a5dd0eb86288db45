"""`bevel init` and `bevel info`."""

import nibabel
import numpy as np

from driver import Case, main

ENDS = ("--start", "40,50,0", "--direction", "0,0,1", "--goal", "40,50,66")


class Init(Case):
    def test_every_flag_becomes_its_key(self):
        (self.folder / "below").mkdir()
        self.bevel("init", "--out", "below/p.json", "--name", "n", "--min-radius", 60,
                   "--diameter", 1, "--max-length", 90, "--max-turn-deg", 80, "--margin", 0.1,
                   "--obstacle", "wedge.obj:RAS", "--pierce", "wall.nii.gz:1,2",
                   "--entry-clearing", 4, "--inside", "organ.nii.gz", "--transform", "sform",
                   "--cost-map", "risk.nii.gz", "--floor", 0.5, "--clearance-weight", 2,
                   "--start", "-1,2,3.5", "--toward", "points.fcsv:deep", "--cone-deg", 10,
                   "--cone-count", 4, "--goal", "wall.nii.gz:2", "--goal", "points.fcsv:all",
                   "--tolerance", 2, "--goal-direction", "0,0,1", "--goal-angle-deg", 30)
        form = {"transform": "sform"}
        goal = {"tolerance": 2, "direction": [0, 0, 1], "direction_tolerance_deg": 30}
        self.assertEqual(self.read("below/p.json"), {
            "format": 1,
            "needle": {"min_radius": 60, "diameter": 1, "max_length": 90, "max_turn_deg": 80},
            "scene": {"obstacles": [{"mesh": "../wedge.obj", "space": "RAS"},
                                    {"mask": "../wall.nii.gz", "labels": [1, 2], **form,
                                     "entry_clearing": 4}],
                      "inside": [{"mask": "../organ.nii.gz", **form}], "margin": 0.1},
            "cost": {"type": "sum",
                     "terms": [{"type": "map", "file": "../risk.nii.gz", **form, "floor": 0.5},
                               {"type": "clearance", "weight": 2}]},
            "queries": [{
                "name": "n",
                "start": {"position": [-1, 2, 3.5],
                          "toward": {"file": "../points.fcsv", "label": "deep"},
                          "cone": {"half_angle_deg": 10, "count": 4}},
                "goals": [{"centroid": {"mask": "../wall.nii.gz", "labels": [2], **form}, **goal},
                          {"file": "../points.fcsv", "all": True, **goal}]}]})

    def test_a_transform_goes_only_to_files_that_have_it(self):
        for name, sform, qform in [("both", 1, 1), ("s", 1, 0), ("q", 0, 1)]:
            image = nibabel.Nifti1Image(np.ones((2, 2, 2), np.uint8), None)
            image.set_sform(np.eye(4), sform)
            image.set_qform(np.diag([9, 9, 9, 1]), qform)
            nibabel.save(image, self.folder / f"{name}.nii")
        self.bevel("init", *ENDS, "--transform", "QForm", "--obstacle", "both.nii",
                   "--obstacle", "s.nii", "--obstacle", "q.nii")
        self.assertEqual([mask.get("transform")
                          for mask in self.read("problem.json")["scene"]["obstacles"]],
                         ["qform", None, "qform"])

    def test_a_segments_name_may_look_like_a_list_or_a_label(self):
        keys = "".join(f"Segment{i}_Name:={name}\nSegment{i}_LabelValue:={i + 1}\n"
                       for i, name in enumerate(["vein, left", "artery", "2"]))
        self.write("s.seg.nrrd", "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 3 1 1\nspace: RAS\n"
                   "space directions: (1,0,0) (0,1,0) (0,0,1)\nspace origin: (0,0,0)\n"
                   f"encoding: text\n{keys}\n1 2 3\n")
        for choice, keys in [("vein, left", {"segments": ["vein, left"]}), ("1", {"labels": [1]}),
                             ("2", {"segments": ["2"]}),
                             ("artery,2", {"segments": ["artery", "2"]})]:
            self.bevel("init", *ENDS, "--force", "--obstacle", f"s.seg.nrrd:{choice}")
            self.assertEqual(self.read("problem.json")["scene"]["obstacles"],
                             [{"mask": "s.seg.nrrd", **keys}])
        self.bevel("costmap", "s.seg.nrrd", "--near", "s.seg.nrrd:vein, left", "--out", "m.nii")

    def test_what_it_writes_plans(self):
        self.bevel("init", "--obstacle", "wall.nii.gz", "--start", "pose.txt",
                   "--goal", "points.fcsv:deep")
        self.assertGreater(self.plan("problem.json")["plan"]["length"], 65.2)

    def test_nothing_is_lost_or_written_on_a_fault(self):
        self.write("problem.json", "mine")
        self.refused(["init", *ENDS], "problem.json", "--force")
        self.refused(["init", *ENDS, "--force", "--obstacle", "wall.nii.gz", "--out",
                      "wall.nii.gz"], "would overwrite")
        for flags, part in [(["--obstacle", "gone.nii"], "gone.nii"),
                            (["--obstacle", "wall.nii.gz:9"], "wall.nii.gz"),
                            (["--goal", "1,2"], "X,Y,Z"), (["--quaternion", "1,0,0"], "W,X,Y,Z"),
                            (["--quaternion", "1,0,0,0"], "both"), (["--floor", 1], "--cost-map"),
                            (["--pierce", "wedge.obj"], "must be a mask"),
                            (["--obstacle", "wall.nii.gz:"], "after the colon"),
                            (["--transform", "both"], "sform, qform"),
                            (["--entry-clearing", 1], "--pierce")]:
            self.refused(["init", *ENDS, "--force", *flags], part)
        self.refused(["init", "--force"], "--start")
        self.refused(["init", "--force", "--start", "0,0,0", "--goal", "0,0,9"], "--toward")
        self.assertEqual((self.folder / "problem.json").read_text(), "mine")
        self.bevel("init", *ENDS, "--force")
        self.assertEqual(self.read("problem.json")["format"], 1)


class Info(Case):
    def test_grids_labels_and_clearances(self):
        done = self.bevel("info", "masks.json")
        for part in ("41 x 41 x 81 voxels of 1 x 1 x 1 mm, axes toward RAS",
                     "21 x 21 x 41 voxels of 2 x 2 x 2 mm, axes toward LPS",
                     "label    2: 93 voxels", "(28, 30, 28) to (42, 70, 62)",
                     "(40, 50, 30), clearance -1.87 mm from wall.nii.gz: blocked"):
            self.assertIn(part, done.stdout)
        self.assertEqual(done.stderr, "")

    def test_points_from_files(self):
        done = self.bevel("info", "shapes.json", "--query", "choice")
        for part in ("heading (-0.164, 0.000, 0.986)", "goal 1   (46, 54, 62)", "starts 2 to 3",
                     "(53, 49, 17) to (57, 51, 23)", "4 triangles"):
            self.assertIn(part, done.stdout)
        self.assertNotIn("directed", done.stdout)
        self.assertEqual(done.stderr, "")


main()
