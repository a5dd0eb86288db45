"""MetaImage, transforms and Slicer's placement, against ITK itself. SimpleITK is optional."""
import itertools
import sys
import unittest

import nibabel
import numpy as np
from volumes import OBLIQUE, TYPES, VolumeTest, affine_of, labels

try:
    import SimpleITK as sitk
except ImportError:
    print("skipped: SimpleITK is not installed")
    sys.exit(77)

sitk.ProcessObject.SetGlobalWarningDisplay(False)
FLIP = np.diag([-1.0, -1, 1, 1])


def affine_in_itk(image):
    matrix = np.reshape(image.GetDirection(), (3, 3)) * image.GetSpacing()
    return FLIP @ nibabel.affines.from_matvec(matrix, image.GetOrigin())


def transforms():
    centre, shift, versor = (5, -6, 7), (10, 20, -30), (0.1, 0.2, -0.3, 0.86 ** 0.5)
    euler, zyx = (sitk.Euler3DTransform(centre, 0.3, -0.4, 0.5, shift) for _ in range(2))
    zyx.SetComputeZYX(True)
    affine = sitk.AffineTransform((1, 0.2, 0, -0.1, 2, 0.3, 0, 0.4, -1), shift, centre)
    scale = sitk.ScaleTransform(3, (1, 2, 3))
    scale.SetCenter(centre)
    return [euler, zyx, affine, scale, sitk.TranslationTransform(3, shift), sitk.Transform(),
            sitk.VersorTransform(versor, centre),
            sitk.VersorRigid3DTransform(versor, shift, centre),
            sitk.Similarity3DTransform(2, versor, shift, centre),
            sitk.CompositeTransform([euler, affine, scale])]


class Itk(VolumeTest):
    def test_metaimage(self):
        for kind, (name, packed) in zip(TYPES, itertools.cycle(
                itertools.product(["a.mha", "a.mhd"], [False, True]))):
            image = nibabel.Nifti1Image(labels().astype(kind), OBLIQUE, dtype=kind)
            sitk.WriteImage(sitk.ReadImage(self.save("a.nii", image)), self.folder / name, packed)
            again = sitk.ReadImage(self.folder / name)
            self.check("map", self.folder / name, sitk.GetArrayFromImage(again).T,
                       affine_in_itk(again))

    def test_transforms(self):
        """ITK's transform takes a placed point back to where it was."""
        volume = self.save("a.nii", nibabel.Nifti1Image(labels(), OBLIQUE))
        for transform in transforms():
            sitk.WriteTransform(transform, self.folder / "a.tfm")
            placed = affine_of(self.read("map", volume, f"placement={self.folder}/a.tfm"))
            for index in [(0, 0, 0, 1), (9, 0, 0, 1), (0, 9, 0, 1), (0, 0, 9, 1)]:
                back = transform.TransformPoint((FLIP @ placed @ index)[:3].tolist())
                np.testing.assert_allclose(back, (FLIP @ OBLIQUE @ index)[:3], atol=1e-4)

    def test_where_slicer_puts_a_nifti(self):
        moved = nibabel.affines.from_matvec(np.diag([0.5, 0.75, 2]), [1, 2, 3])
        for sform_code, qform_code, pixdim in itertools.product([1, 2, 4], [0, 1], [None, 3]):
            image = nibabel.Nifti1Image(labels(), None)
            image.header.set_qform(moved, qform_code)
            image.header.set_sform(OBLIQUE, sform_code)
            image.header["pixdim"][1] = pixdim or 0.5
            path = self.save("a.nii", image)
            volume = self.read("mask", path, "transform=sform")
            np.testing.assert_allclose(affine_of(volume["doubts"]["slicer"] or volume),
                                       affine_in_itk(sitk.ReadImage(path)), atol=1e-4,
                                       err_msg=f"{sform_code} {qform_code} {pixdim}")


if __name__ == "__main__":
    unittest.main()
