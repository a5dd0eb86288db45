"""From masks alone: init, info, plan, check and the entry map, and what each says of a slip."""

import nibabel
import numpy as np
from driver import SHARED, Case, main

# Mirrored, with thick slices.
AFFINE = nibabel.affines.from_matvec(np.diag([-1, 1, 1.5]), [24, -24, -24])
CENTRES = nibabel.affines.apply_affine(AFFINE, np.moveaxis(np.indices((49, 49, 33)), 0, -1))
MASKS = ["--enter-from", "liver.nii", "--goal-mask", "tumour.nii", "--force"]


def ball(centre, radius):
    return np.linalg.norm(CENTRES - centre, axis=-1) <= radius


class Regions(Case):
    def setUp(self):
        super().setUp()
        self.save("liver.nii", ball(0, 20))
        self.save("tumour.nii", ball([3, 0, 0], 4))
        self.save("vein.nii", ball([12, 5, 0], 1.5))

    def save(self, name, voxels):
        nibabel.save(nibabel.Nifti1Image(voxels.astype(np.uint8), AFFINE), self.folder / name)

    def test_from_masks_to_an_entry_map(self):
        self.bevel("init", *MASKS, "--depth", 1, "--obstacle", "vein.nii", "--margin-for",
                   "vein.nii=2", "--within", "20,0,0,7", "--max-length", 16, "--strict")
        self.assertRegex(self.bevel("info", "problem.json").stdout,
                         r"margin +2 mm(.|\n)*any of \d+ sites(.|\n)*at least 1 mm deep")
        plan = self.plan("problem.json", "--nodes", 100000, "--entry-map", "map.nii.gz")["plan"]
        self.assertLessEqual(np.linalg.norm(np.subtract(plan["start"]["position"], [20, 0, 0])), 7)
        self.assertRegex(self.bevel("check", "problem.json", "out.json").stdout,
                         "from vein.nii, beyond its margin of 2 mm")
        image = nibabel.load(self.folder / "map.nii.gz")
        values = image.get_fdata()
        start = nibabel.affines.apply_affine(np.linalg.inv(image.affine), plan["start"]["position"])
        self.assertAlmostEqual(values[tuple(np.rint(start).astype(int))], plan["cost"], places=4)
        self.assertAlmostEqual(values[values > 0].min(), plan["cost"], places=4)
        self.assertEqual(np.count_nonzero(values), len(plan["entry_map"]["costs"]))
        self.assertEqual((values == -1).sum(), plan["entry_map"]["lower_bounds"].count(None))

    def test_limits_on_the_controls_hold_from_a_surface(self):
        self.bevel("init", *MASKS, "--obstacle", "vein.nii", "--within", "18,8,0,3")
        problem = self.read("problem.json")
        problem["needle"]["max_arcs"] = 1
        self.write("problem.json", problem)
        self.assertEqual(len(self.plan("problem.json", "--nodes", 60000)["plan"]["arcs"]), 1)

    def test_the_clearing_follows_the_margin(self):
        said = self.bevel("init", *MASKS, "--margin", 2, "--entry-clearing", 3).stderr
        self.assertRegex(said, "nearly every site.*lacks .* mm.*entry_clearing from 3.0 mm: 4.1")
        self.bevel("init", *MASKS, "--margin", 2, "--strict")
        self.plan("problem.json", "--nodes", 30000)

    def test_a_tumour_that_the_organ_leaves_out(self):
        self.save("liver.nii", ball(0, 20) & ~ball([3, 0, 0], 4))
        self.assertIn("add the target's mask to `inside`", self.bevel("init", *MASKS).stderr)
        self.bevel("init", *MASKS, "--inside", "tumour.nii", "--strict")

    def test_refusals(self):
        self.refused(["init", *MASKS, "--depth", 9], "tumour.nii", "lower the goal's depth, to 4.1")
        self.bevel("init", *MASKS, "--depth", 4.1)
        self.refused(["init", *MASKS, "--within", "0,0,0,5"], "`within` misses the surface")
        self.refused(["init", *MASKS, "--within", "vein.nii"], "set voxel of vein.nii")
        self.save("liver.nii", ball(0, -1))
        self.refused(["init", *MASKS], "liver.nii", "its surface is empty")

    def test_a_bronchoscope_in_a_real_lung(self):
        if not (SHARED / "anatomy").is_dir():
            self.skipTest("no anatomy")
        lung = SHARED / "anatomy/lung5"
        self.bevel("init", "--enter-from", lung / "bronchialTree.nii.gz", "--scope-diameter", 3,
                   "--goal-mask", lung / "nodule.nii.gz", "--strict")
        self.plan("problem.json", "--nodes", 30000)
        self.bevel("check", "problem.json", "out.json")


if __name__ == "__main__":
    main()
