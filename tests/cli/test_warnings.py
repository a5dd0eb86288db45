"""Every command gives the same warnings, --strict refuses them, and sound input gives none."""

import struct

import nibabel
import numpy as np
from driver import SHARED, Case, main, open_problem

CORNERS = [[0, 0, 0], [9, 0, 0], [0, 9, 0], [0, 0, 9]]
FACES = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]


def tetrahedron(title, crack=0):
    """A binary STL, whose first corner is `crack` from its other copies."""
    faces = np.array(CORNERS, float)[FACES]
    faces[0, 0, 0] += crack
    return struct.pack("<80sI", title, 4) + b"".join(
        struct.pack("<12fH", 0, 0, 0, *face.flat, 0) for face in faces)


def with_obstacle(**obstacle):
    return {**open_problem(), "scene": {"obstacles": [obstacle]}}


class Warnings(Case):
    def warnings(self, problem):
        return self.bevel("info", self.write("p.json", problem)).stderr

    def volume(self, name, *dots, background=0, **header):
        """2 mm voxels around the query, with (i, j, k, value) set in them."""
        voxels = np.full((11, 11, 31), background, np.float32)
        for *index, value in dots:
            voxels[tuple(index)] = value
        image = nibabel.Nifti1Image(voxels, nibabel.affines.from_matvec(2 * np.eye(3), -10))
        for key, value in header.items():
            image.header[key] = value
        nibabel.save(image, self.folder / name)
        return name

    def test_every_door(self):
        mask = self.volume("soft.nii", (0, 0, 9, 1), (5, 5, 9, 0.25), (5, 5, 10, 0.4))
        said = self.warnings(with_obstacle(mask=mask))
        self.assertRegex(said, "^bevel: warning: p.json: .*soft.nii has 2 voxels.*dropped.*\n$")
        plan = ["plan", "p.json", "--nodes", 100, "--out", "r.json"]
        init = ["init", "--out", "q.json", "--obstacle", mask, "--start", "0,0,0",
                "--direction", "0,0,1", "--goal", "0,0,50"]
        for words, written in [(plan, "r.json"), (init, "q.json"), (["info", "p.json"], "-"),
                               (["check", "p.json", "r.json"], "-"),
                               (["export", "p.json", "r.json", "--out", "e.csv"], "e.csv")]:
            self.refused([*words, "--strict"], "soft.nii has 2 voxels", "--strict")
            self.assertFalse((self.folder / written).exists())
            self.assertEqual(self.bevel(*words).stderr.replace("q.json", "p.json"), said)
        self.assertEqual(self.read("r.json")["warnings"], [said[len("bevel: warning: "):-1]])
        self.bevel("plan", "masks.json", "--nodes", 3000, "--strict", "--out", "r.json", status=1)
        self.assertNotIn("warnings", self.read("r.json"))

    def test_files(self):
        self.write("a.mha", "NDims = 3\nDimSize = 2 1 1\nElementType = MET_UCHAR\n"
                            "ElementDataFile = LOCAL\n\1\1")
        self.write("a.seg.nrrd",
                   "NRRD0004\ntype: uchar\ndimension: 3\nsizes: 2 1 1\nspace: RAS\nencoding: raw\n"
                   "space directions: (1,0,0) (0,1,0) (0,0,1)\nspace origin: (0,0,0)\n"
                   "Segment0_Name:=artery\nSegment1_Name:=vein\nSegment1_LabelValue:=2\n\n\1\1")
        for words, obstacle in [
                ("image, not a mask.*-1000 to 40",
                 {"mask": self.volume("ct.nii", (0, 0, 9, 40), background=-1000)}),
                ("Slicer.* 13 mm away",
                 {"mask": self.volume("stale.nii", (3, 4, 12, 1), pixdim=np.ones(8))}),
                ("has no set voxel", {"mask": self.volume("empty.nii")}),
                ("a.mha lacks", {"mask": "a.mha"}), ('"vein".* is empty', {"mask": "a.seg.nrrd"}),
                ("LPS was assumed", {"mesh": self.write("a.stl", tetrahedron(b""))}),
                ("only 0.009 mm", {"mesh": "a.stl", "space": "RAS", "scale": 0.001})]:
            self.assertRegex(self.warnings(with_obstacle(**obstacle)), words)

    def test_images_with_few_values(self):
        for background, dot in [(-1000, 0), (-1, 1), (1, 2), (0.6, 0.9)]:
            mask = self.volume("a.nii", (0, 0, 9, dot), background=background)
            self.assertIn("image, not a mask", self.warnings(with_obstacle(mask=mask)))

    def test_a_volume_that_lost_its_affine(self):
        """Each still overlaps the organ."""
        organ = nibabel.load(self.folder / self.volume("organ.nii", background=1))
        dot, right = np.zeros(organ.shape, np.uint8), organ.affine
        dot[2, 3, 4] = 1
        beside, reoriented = right.copy(), right @ np.diag([-1, 1, 1, 1])
        beside[0, 3], reoriented[0, 3] = 5, 10
        for voxels, affine, is_slip in [
                (dot, np.eye(4), True), (dot, np.diag([2, 2, 2, 1]), True), (dot.T, right, True),
                (dot, right @ np.diag([1, 1, 0.5, 1]), True),
                (dot, beside, False), (dot[::-1], reoriented, False)]:
            nibabel.save(nibabel.Nifti1Image(voxels, affine), self.folder / "a.nii")
            for problem in [with_obstacle(mask="a.nii"), open_problem(goal={"mask": "a.nii"})]:
                problem["scene"]["inside"] = [{"mask": "organ.nii"}]
                self.assertEqual("has the shape of" in self.warnings(problem), is_slip, affine)

    def test_places(self):
        two = self.volume("two.nii", (2, 5, 25, 1), (8, 5, 25, 1), (0, 0, 0, 0.3))
        for words, place in [("dropped(.|\n)*centroid.*no set voxel", {"centroid": {"mask": two}}),
                             ("RAS was assumed", {"file": self.write("a.csv", "x,y,z\n0,0,50")}),
                             ('says "nm"', {"file": self.write("c.csv", "r_nm,a_nm,s_nm\n0,0,50")}),
                             ("line 1 of", {"file": self.write("b.csv", "u,v,w\n0,0,50")})]:
            self.assertRegex(self.warnings(open_problem(goal={**place, "tolerance": 1})), words)
        self.bevel("init", "--strict", "--start", "0,0,0", "--direction", "0,0,1",
                   "--goal", "a.csv:LPS")

    def test_masks_of_starts_and_goals(self):
        soft = self.volume("soft.nii", (5, 5, 25, 1), (0, 0, 0, 0.3))
        self.assertRegex(self.warnings(open_problem(goal={"mask": soft})), "soft.nii has 1 voxels")
        surface = {"surface": {"mask": self.volume("ct.nii", (0, 0, 9, 40), background=-1000)},
                   "heading": "in", "max_angle_deg": 10}
        problem = open_problem(start=surface, goal={"mask": soft})
        problem["scene"]["obstacles"] = [{"sphere": {"centre": [0, 0, 2e4], "radius": 1}}]
        self.assertRegex(self.warnings(problem), "ct.nii seems(.|\n)*obstacles.* lies away.*1000")
        problem = self.read("masks.json")
        problem["queries"][0]["goal"] = {"mask": soft}
        self.assertRegex(self.warnings(problem), "goal lies outside the volumes")

    def test_meshes_that_need_none(self):
        self.write("a.tfm", "#Insight Transform File V1.0\n"
                            "Transform: TranslationTransform_float_3_3\n"
                            "Parameters: 1 2 -3\nFixedParameters:\n")
        for extent, content, keys in [
                ("(0, 0, 0) to (9, 9, 9)", tetrahedron(b"SPACE=RAS", crack=1e-15), {}),
                (" to (9, 9, 9)", tetrahedron(b"SPACE=RAS", crack=1e-3), {}),
                ("(0, 0, 0) to (18, 18, 18)", tetrahedron(b"SPACE=RAS;SCALE=0.5"), {}),
                ("(0, 0, 0) to (18, 18, 18)", tetrahedron(b"SPACE=RAS;SCALE=0.5"), {"scale": 2}),
                ("to (45, 45, 45)", tetrahedron(b"SPACE=RAS, where 1 unit = 0.500000 cm"), {}),
                ("(1, 2, 3) to (10, 11, 12)", tetrahedron(b"SPACE=RAS"), {"placement": "a.tfm"})]:
            self.write("p.json", with_obstacle(mesh=self.write("a.stl", content), **keys))
            self.assertIn(extent, self.bevel("info", "p.json", "--strict").stdout)
        for cause, content in [("is open", tetrahedron(b"", crack=0.01)),
                               ("SCALE=0.1", tetrahedron(b"SPACE=RAS;SCALE=0.1"))]:
            self.write("p.json", with_obstacle(mesh=self.write("a.stl", content), scale=2))
            self.refused(["info", "p.json"], cause)

    def test_slips_in_a_point(self):
        for position, slip in (([-40, -50, 66], "LPS"), ([0.04, 0.05, 0.066], "metres"),
                               ([-0.04, -0.05, 0.066], "metres and in LPS")):
            problem = self.read("masks.json")
            problem["queries"][0]["goal"]["position"] = position
            self.assertRegex(self.warnings(problem), f'^[^\n]*"around": goal.*{slip}[^\n]*\n$')

    def test_slips_in_an_obstacle(self):
        for keys, slip in (({"space": "RAS", "scale": 2}, "LPS"), ({"scale": 0.002}, "metres")):
            problem = self.read("masks.json")
            problem["scene"]["obstacles"].append({"mesh": "wedge.obj", **keys})
            self.assertRegex(self.warnings(problem), f"wedge.obj lies away.*{slip}")

    def test_a_mirrored_mask_in_any_place(self):
        image = nibabel.load(self.folder / "wall.nii.gz")
        nibabel.save(nibabel.Nifti1Image(image.dataobj, np.diag([-1, -1, 1, 1]) @ image.affine),
                     self.folder / "mirrored.nii")
        for names in (["mirrored.nii"], ["mirrored.nii", "wall.nii.gz"],
                      ["wall.nii.gz", "mirrored.nii"]):
            problem = {**self.read("masks.json"), "cost": {"type": "length"},
                       "scene": {"obstacles": [{"mask": name} for name in names]}}
            self.assertRegex(self.warnings(problem), "mirrored.nii lies away.*LPS")
        problem["needle"]["max_length"] = 1000
        self.assertRegex(self.warnings(problem), "mirrored.nii holds no start.*LPS")

    def test_a_mirrored_goal_that_stays_within_the_volumes(self):
        """The organ is an L about the origin, so its box holds the goal's mirror image too."""
        organ = np.zeros((41, 41, 41), np.uint8)
        organ[20:] = organ[:, 20:] = 1
        nibabel.save(nibabel.Nifti1Image(organ, nibabel.affines.from_matvec(2 * np.eye(3), -40)),
                     self.folder / "l.nii")
        problem = open_problem(goal={"position": [-15, -15, 30], "tolerance": 1})
        problem["scene"] = {"inside": [{"mask": "l.nii"}]}
        self.assertRegex(self.warnings(problem), "goal.*LPS")

    def test_scattered_shapes_give_none(self):
        problem = open_problem(goal={"position": [60, 0, 50], "tolerance": 1})
        problem["scene"]["obstacles"] = [{"sphere": {"centre": [x, 0, 20], "radius": 1}}
                                         for x in (-60, -40, 20, 300)]
        self.assertEqual(self.warnings(problem), "")
        del problem["scene"]["obstacles"][2:]
        self.assertRegex(self.warnings(problem), "^[^\n]*the whole lies away.*LPS[^\n]*\n$")

    def test_a_needle_in_metres(self):
        problem = open_problem()
        problem["needle"]["max_length"] = 0.1
        self.assertRegex(self.warnings(problem), "needle is 0.1 mm long")

    def test_a_flood_is_cut_short(self):
        problem = self.read("masks.json")
        query = {**problem["queries"][0], "goal": {"position": [900, 0, 0], "tolerance": 1}}
        problem["queries"] = [{**query, "name": str(i)} for i in range(130)]
        lines = self.warnings(problem).splitlines()
        self.assertEqual(len(lines), 11)
        self.assertIn("and 120 more warnings", lines[-1])

    def test_real_anatomy_gives_none(self):
        if not (SHARED / "anatomy").exists():
            self.skipTest("no real anatomy")
        brain = SHARED / "anatomy/brain2"
        self.bevel("init", "--strict", "--pierce-inside", brain / "structures.mgz",
                   "--obstacle", brain / "vessels.nii.gz", "--cost-map", brain / "risk.nii.gz",
                   "--start", brain / "start1.txt", "--goal", brain / "target1.txt")


main()
