"""MetaImage and MGH, what is doubted in a mask, and the formats that are only recognised."""
import gzip
import os
import struct
import unittest
import zlib
from pathlib import Path

import nibabel
import numpy as np
from volumes import OBLIQUE, VolumeTest, affine_of, labels

LPS = np.diag([-1, -1, 1, 1]) @ OBLIQUE
SPACING = [0.5, 0.75, 2]
RAW = labels().astype("<i2").tobytes("F")


def metaimage(data=RAW, **changes):
    fields = dict(ObjectType="Image", NDims=3, DimSize="13 7 5", ElementType="MET_SHORT",
                  TransformMatrix=" ".join(map(str, (LPS[:3, :3] / SPACING).T.flat)),
                  Offset="-10 20 30", ElementSpacing="0.5 0.75 2") | changes
    fields["ElementDataFile"] = fields.pop("ElementDataFile", "LOCAL")
    return "".join(f"{key} = {value}\n" for key, value in fields.items()
                   if value is not None).encode() + data


class MetaImage(VolumeTest):
    def test_storage(self):
        self.write("a b.raw", b"skip" + RAW)
        detached = metaimage(b"", ElementDataFile="a b.raw", HeaderSize=4)
        for name, content in [
                ("a.mha", metaimage()), ("a.MHA", metaimage(zlib.compress(RAW), CompressedData=1)),
                ("a.mha", metaimage(gzip.compress(RAW), CompressedData="True")),
                ("a.mha", metaimage(labels().astype(">i2").tobytes("F"), ElementByteOrderMSB=True)),
                ("a.mha", metaimage(Offset=None, Position="-10 20 30", Comment="a = b")),
                ("a.mhd", detached), ("a.mhd", detached.replace(b"= 4", b"= -1")[:-1]),
                ("a.mhd", detached.decode().replace("\n", "\r\n").encode("utf-16"))]:
            volume = self.check("map", self.write(name, content), labels())
            self.assertFalse(volume["doubts"]["assumed"])
        bare = self.read("mask", self.write("a.mha", metaimage(TransformMatrix=None)))
        self.assertTrue(bare["doubts"]["assumed"])

    def test_refusals(self):
        for cause, content in [
                ("truncated", metaimage()[:-1]), ("more than", metaimage(ElementType="MET_UCHAR")),
                ("checksum", metaimage(zlib.compress(RAW)[:-1] + b"x", CompressedData=True)),
                ("3D", metaimage(NDims=4)), ("3D", metaimage(ElementNumberOfChannels=3)),
                ("Offset is not 3", metaimage(Offset="1 2")), ("DimSize", metaimage(DimSize=None)),
                ("contradicts", metaimage(Origin="1 2 3")), ("text", metaimage(BinaryData=False)),
                ("several files", metaimage(ElementDataFile="LIST")), ("line 1", b"x\n"),
                ("data file", metaimage(ElementDataFile="gone.raw")),
                ("DistanceUnits", metaimage(DistanceUnits="cm")),
                ("ElementType", metaimage(ElementType="MET_STRING"))]:
            self.refused(cause, "mask", self.write("a.mha", content))
        self.refused("limit", "mask", self.write("a.mha", metaimage(DimSize="1e9 1e30 1")),
                     kind="limit")


class Mgh(VolumeTest):
    def test_against_nibabel(self):
        for name, kind in [("a.mgz", "u1"), ("a.mgh", "i2"), ("a.mgz", "i4"), ("a.mgz", "f4")]:
            path = self.save(name, nibabel.MGHImage(labels().astype(kind), OBLIQUE))
            self.check("map", path, labels(), nibabel.load(path).affine)

    def test_real_labels(self):
        path = Path(os.environ.get("BEVEL_SHARED_DIR", "")) / "anatomy/brain2/structures.mgz"
        if not path.exists():
            self.skipTest("no real anatomy")
        values, counts = np.unique(nibabel.load(path).dataobj, return_counts=True)
        self.assertEqual([[label[1], label[3]] for label in self.read("summary", path)["labels"]],
                         np.transpose([values, counts])[1:].tolist())

    def test_refusals(self):
        whole = self.save("a.mgh", nibabel.MGHImage(labels(), OBLIQUE)).read_bytes()
        for cause, kind, offset, value in [
                ("version", "input", 0, 2), ("2 frames", "input", 16, 2),
                ("type 7", "input", 20, 7),
                ("orientation", "input", 28, 0), ("truncated", "input", 4, 99),
                ("no voxels", "input", 4, -1), ("limit", "limit", 4, 1 << 30)]:
            content = whole[:offset] + struct.pack(">i", value) + whole[offset + 4:]
            self.refused(cause, "mask", self.write("a.mgh", content), kind=kind)


class Doubts(VolumeTest):
    def doubts(self, values, *options):
        image = nibabel.Nifti1Image(np.float32(values), OBLIQUE)
        return self.read("mask", self.save("a.nii", image), *options)["doubts"]

    def test_images(self):
        noise = np.random.default_rng(1).random((20, 20, 20))
        patches = np.arange(8000).reshape(noise.shape, order="F") // 40
        for values in [np.where(noise < 0.5, -1000, 40), np.round(200 * noise), 9 * noise,
                       1 + 99 * (noise < 0.5),
                       np.arange(8000).reshape(noise.shape, order="F") // 8]:
            self.assertTrue(self.doubts(values)["image"], values.max())
        for values in [labels(), patches, 255 * (noise < 0.5), -1.0 * (noise < 0.5), noise,
                       np.full(noise.shape, 255)]:
            self.assertFalse(self.doubts(values)["image"], values.max())

    def test_dropped_voxels(self):
        self.assertEqual(self.doubts(labels() / 4)["dropped"], np.sum(labels() == 1))
        self.assertEqual(self.doubts(labels() + 1e-3)["dropped"], 0)

    def test_stale_pixdim(self):
        image = nibabel.Nifti1Image(labels(), np.diag([2, 2, 2, 1]))
        self.assertIsNone(self.read("mask", self.save("a.nii", image))["doubts"]["slicer"])
        image.header["pixdim"][1:4] = 1
        in_slicer = self.read("mask", self.save("a.nii", image))["doubts"]["slicer"]
        np.testing.assert_array_equal(affine_of(in_slicer), np.eye(4))

    def test_empty_segments(self):
        path = self.save("a.nii", nibabel.Nifti1Image(labels(), OBLIQUE))
        self.read("mask", path, f"copy={self.folder}/a.seg.nrrd")
        for empty, *options in [[1], [0, "segment=first"], [1, "segment=first", "segment=none"]]:
            volume = self.read("mask", self.folder / "a.seg.nrrd", *options)
            self.assertEqual(volume["doubts"]["empty"], empty)


class Foreign(VolumeTest):
    def test_each_is_named_with_its_command(self):
        dicom = bytes(128) + b"DICM" + bytes(400)
        for cause, what, name, content in [
                ("DICOM.*dcm2niix", "mask", "IM0001", dicom), ("DICOM", "mesh", "a.stl", dicom),
                ("MINC.*mnc2nii", "map", "a.mnc", b"\x89HDF"), ("NumPy", "mask", "a", b"\x93NUMPY"),
                ("glTF.*assimp", "mesh", "a.glb", b"glTF"),
                ("HDF5", "points", "a.h5", b"\x89HDF\0"),
                ("spreadsheet.*ssconvert", "points", "a.xlsx", b"PK\3\4\0"),
                ("git lfs pull", "mask", "a.nii.gz", b"version https://git-lfs.github.com/spec/v1"),
                ("VTK image", "mask", "a.vtk", b"# vtk\n\nASCII\nDATASET STRUCTURED_POINTS\n"),
                ('a mesh.*"mesh"', "mask", "a.stl", b"solid"), ("a volume", "mesh", "a.mha", b"")]:
            self.refused(cause, what, self.write(name, content))
        (self.folder / "series").mkdir()
        self.write("series/1", dicom)
        self.refused("DICOM.*dcm2niix", "mask", self.folder / "series")


if __name__ == "__main__":
    unittest.main()
