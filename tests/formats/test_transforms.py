"""ITK's transform files, as poses and as placements. test_itk.py holds them against ITK."""
import unittest

import nibabel
import numpy as np
from volumes import OBLIQUE, VolumeTest, labels

HALF = 0.5 ** 0.5


def tfm(name="AffineTransform", parameters="1 0 0 0 0 -1 0 1 0 20 15 5", fixed="0 0 0"):
    return (f"#Insight Transform File V1.0\n#Transform 0\nTransform: {name}_double_3_3\n"
            f"Parameters: {parameters}\nFixedParameters: {fixed}\n")


# What Slicer shows for each of QUARTER_TURNS.
MATRIX = np.array([[1, 0, 0, 20], [0, 0, -1, 5], [0, 1, 0, 15], [0, 0, 0, 1]])
QUARTER_TURNS = [
    tfm(), tfm("Euler3DTransform", f"{np.pi / 2} 0 0 20 15 5", "0 0 0 0"),
    tfm("VersorRigid3DTransform", f"{HALF} 0 0 20 14 4", "0 0 1"),
    tfm("QuaternionRigidTransform", f"{HALF} 0 0 {HALF} 20 15 5"),
    tfm("CompositeTransform", "", "") + tfm("TranslationTransform", "20 15 5", "")
    + tfm("Similarity3DTransform", f"{HALF} 0 0 0 0 0 1")]


class Transforms(VolumeTest):
    def test_poses(self):
        for text in QUARTER_TURNS:
            [[_, position, quaternion]] = self.read("points", self.write("a.tfm", text))
            np.testing.assert_allclose(position, MATRIX[:3, 3], atol=1e-9, err_msg=text)
            np.testing.assert_allclose(nibabel.quaternions.quat2mat(quaternion), MATRIX[:3, :3],
                                       atol=1e-9, err_msg=text)

    def test_placement(self):
        option = f"placement={self.write('a.tfm', tfm())}"
        volume = self.save("a.nii", nibabel.Nifti1Image(labels(), OBLIQUE))
        self.check("map", volume, labels(), MATRIX @ OBLIQUE, [option])
        mesh = self.write("a.obj", "v 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3")
        self.assertEqual(self.read("mesh", mesh, "space=RAS", option),
                         [(MATRIX[:3, :3].T + MATRIX[:3, 3]).tolist()])

    def test_refusals(self):
        for cause, text in [
                ("BSpline", tfm("BSplineTransform")), ("linear", tfm().replace("_3", "_2")),
                ("11 Parameters", tfm().replace(" 5\n", "\n")), ("over 12", tfm(fixed="1 " * 13)),
                ("0 FixedParameters", tfm(fixed="")), ("line 4: \"nan\"", tfm(parameters="nan")),
                ("singular", tfm(parameters="0 " * 12)), ("second transform", tfm() * 2),
                ("right angles", tfm("ScaleTransform", "1 2 3")), ("no transform", tfm()[:29]),
                ("repeats", tfm() + "Parameters: 1")]:
            self.refused(cause, "points", self.write("a.tfm", text))
        self.refused("says that it is LPS", "points", self.write("a.tfm", tfm()), "space=RAS")


if __name__ == "__main__":
    unittest.main()
