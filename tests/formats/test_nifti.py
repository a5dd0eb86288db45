"""The NIfTI reader and writer against nibabel."""
import gzip
import io
import os
import struct
import unittest
import zlib

import nibabel
import numpy as np
from volumes import OBLIQUE, TYPES, VolumeTest, affine_of, labels, values_of


def encode(data, version=nibabel.Nifti1Header, affine=OBLIQUE, **fields):
    """A .nii with its header fields exactly as given, which saving an image would mend."""
    header = version()
    header.set_data_shape(data.shape)
    header.set_data_dtype(data.dtype)
    header.set_sform(affine, 1)
    header["vox_offset"] = header.single_vox_offset
    for name, value in fields.items():
        header[name] = value
    return header.binaryblock + bytes(4) + data.tobytes("F")


class Nifti(VolumeTest):
    def test_types_versions_and_byte_orders(self):
        for name in TYPES:
            signed = labels() * np.int64(1 if name[0] == "u" else -1)
            for kind, order in [(nibabel.Nifti1Image, ">"), (nibabel.Nifti2Image, "<"),
                                (nibabel.Nifti2Image, ">")]:
                image = kind(signed.astype(name), OBLIQUE, kind.header_class(endianness=order),
                             dtype=name)
                path = self.save("a.nii.gz", image)
                self.assertEqual(nibabel.load(path).header.endianness, order)
                self.assertEqual(self.check("map", path, signed)["type"], name)
            self.check("mask", path, signed != 0)

    def test_every_axis_order_sets_the_same_points(self):
        image = nibabel.Nifti1Image(labels(), OBLIQUE)
        wanted = nibabel.affines.apply_affine(OBLIQUE, np.argwhere(labels()))
        for order in [(0, 1, 2), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1), (2, 1, 0)]:
            for flips in [(1, 1, 1), (-1, 1, 1), (1, -1, -1)]:
                turned = image.as_reoriented(np.column_stack([order, flips]))
                turned.set_qform(turned.affine, 1)
                turned.set_sform(None, 0)
                mask = self.read("mask", self.save("a.nii", turned))
                found = nibabel.affines.apply_affine(affine_of(mask), np.argwhere(values_of(mask)))
                self.assertEqual((len(found), mask["set"]), (len(wanted), len(wanted)))
                apart = np.linalg.norm(found[:, None] - wanted, axis=2).min(axis=0)
                self.assertLess(apart.max(), 1e-3)
                np.testing.assert_allclose([mask["centroid"], mask["low"], mask["high"]],
                                           [wanted.mean(0), wanted.min(0), wanted.max(0)],
                                           atol=1e-3)

    def test_long_runs_and_many_reads(self):
        data = np.zeros((67, 61, 41), np.float64)
        data[:, :, 9:21] = 3
        data[5:40, 7:50, 30] = labels((35, 43))
        data[-1, -1, -1] = 1
        path = self.write("a.nii.gz", gzip.compress(encode(data), 1))
        self.check("mask", path, data != 0)
        self.check("map", path, data)

    def test_pairs_extensions_and_neighbours(self):
        for ending in ["", ".gz"]:
            self.save("a.img" + ending, nibabel.Nifti1Pair(labels() + len(ending), OBLIQUE))
            self.check("map", self.folder / ("a.hdr" + ending), labels() + len(ending))
            self.check("map", self.folder / ("a.img" + ending), labels() + len(ending))
        image = nibabel.Nifti1Image(labels()[..., None], OBLIQUE)
        image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"x" * 5000))
        self.save("b.nii", nibabel.Nifti1Image(labels(seed=2), OBLIQUE))
        self.check("map", self.save("b.nii.gz", image), labels())
        self.check("map", self.write("c.nii", encode(labels(), vox_offset=0)), labels())
        os.remove(self.folder / "a.img")
        os.remove(self.folder / "a.img.gz")
        self.refused("cannot open", "mask", self.folder / "a.hdr")

    def test_scaling_and_threshold(self):
        stored = np.arange(-12, 12, dtype=np.int16).reshape(2, 3, 4)
        for slope, intercept, values in [(0.25, 1, stored / 4 + 1), (0, 7, stored),
                                         (np.nan, np.nan, stored)]:
            path = self.write("a.nii", encode(stored, scl_slope=slope, scl_inter=intercept))
            self.check("map", path, values)
            self.check("mask", path, abs(values) >= 0.5)
        through_float = nibabel.Nifti1Image(labels() - 0.001, OBLIQUE, dtype=np.int16)
        path = self.save("b.nii", through_float)
        self.check("mask", path, labels() != 0)
        self.check("mask", path, labels() == 2, options=["label=2"])

    def test_units(self):
        for code, scale in [(0, 1), (1, 1e3), (2 + 8, 1), (3, 1e-3)]:
            affine = np.diag([1 / scale] * 3 + [1]) @ OBLIQUE
            self.check("map", self.write("a.nii", encode(labels(), affine=affine, xyzt_units=code)),
                       labels())
        self.refused("unknown unit", "mask", self.write("a.nii", encode(labels(), xyzt_units=5)))

    def test_sform_against_qform(self):
        for shift, agree in [(0.4, True), (0.6, False)]:
            moved = nibabel.affines.from_matvec(np.eye(3), [shift, 0, 0]) @ OBLIQUE
            image = nibabel.Nifti1Image(labels(), None)
            image.set_qform(moved, 1)
            image.set_sform(OBLIQUE, 2)
            path = self.save("a.nii", image)
            self.check("map", path, labels(), OBLIQUE, [] if agree else ["transform=sform"])
            self.check("map", path, labels(), moved, ["transform=qform"])
        self.refused("more than a voxel apart", "mask", path)
        self.refused("has none", "mask", self.write("a.nii", encode(labels())), "transform=qform")

    def test_labels(self):
        path = self.write("a.nii", encode(labels()))
        self.check("mask", path, labels() >= 2, options=["label=100", "label=2", "label=2"])
        self.refused("no voxel has the label 3", "mask", path, "label=1", "label=3")
        self.refused("no named segments", "mask", path, "segment=liver")
        self.assertEqual(self.read("summary", path), {
            "format": "NIfTI-1", "placed_by": "sform", "range": [0, 100],
            "labels": [[None, n, 0, np.sum(labels() == n)] for n in (1, 2, 100)]})
        self.assertEqual(self.read("summary", self.write("a.nii", encode(labels() / 3)))["labels"],
                         [])

    def test_bad_headers(self):
        for cause, fields in [
                ("orientation is unknown", dict(sform_code=0)), ("Analyze", dict(magic=b"")),
                ("singular", dict(srow_y=OBLIQUE[0])), ("not finite", dict(srow_x=[np.nan] * 4)),
                ("pixdim", dict(sform_code=0, qform_code=1, pixdim=[1, 1, -1, 1, 1, 1, 1, 1])),
                ("one 3D volume", dict(dim=[4, 13, 7, 1, 5, 1, 1, 1])), ("dim", dict(dim=[9] * 8)),
                ("RGB", dict(datatype=128)), ("vox_offset", dict(vox_offset=1e12)),
                ("scl_slope", dict(scl_slope=np.inf)), ("must end in .hdr", dict(magic=b"ni1"))]:
            self.refused(cause, "mask", self.write("a.nii", encode(labels(), **fields)))
        self.refused("empty", "mask", self.write("a.nii", ""))
        self.refused("not NIfTI, NRRD", "mask", self.write("a.nii", "1 2 3\n"))
        os.mkfifo(self.folder / "pipe.nii")
        self.refused("not a regular file", "mask", self.folder / "pipe.nii")

    def test_not_finite(self):
        data = labels().astype(np.float32)
        data[3, 2, 1] = np.inf
        self.refused(r"\(3, 2, 1\) is infinite", "map", self.write("a.nii", encode(data)))
        data[3, 2, 1] = np.nan
        for what in ["mask", "map", "summary"]:
            self.refused(r"\(3, 2, 1\) is NaN", what, self.write("a.nii", encode(data)))

    def test_damage(self):
        plain = encode(labels())
        zipped = gzip.compress(plain)
        for whole in [plain, zipped]:
            for size in [5, 12, len(whole) // 2, len(whole) - 8, len(whole) - 1]:
                self.refused("truncated", "mask", self.write("a.nii.gz", whole[:size]))
        for place in [-8, -1]:
            damaged = bytearray(zipped)
            damaged[place] ^= 1
            self.refused("checksum", "mask", self.write("a.nii.gz", damaged))

    def test_gzip_members_across_reads(self):
        """The first member's comment moves its checksum and the next header over a 64 KiB edge."""
        plain = encode(labels())
        first, second = gzip.compress(plain[:500]), io.BytesIO()
        with gzip.GzipFile("name", "wb", fileobj=second) as member:
            member.write(plain[500:])
        for overhang in range(-16, 12):
            comment = b"c" * (65535 + overhang - len(first)) + b"\0"
            data = first[:3] + b"\x10" + first[4:10] + comment + first[10:] + second.getvalue()
            self.check("map", self.write("a.nii.gz", data), labels())

    def test_limits(self):
        for size in [(30000,) * 3, (4097, 1, 1), (2048, 2048, 513)]:
            path = self.write("a.nii", encode(labels(), dim=[3, *size, 1, 1, 1, 1]))
            self.refused("past the limit", "map", path, kind="limit")
        huge = encode(labels(), nibabel.Nifti2Header, dim=[3, 1 << 62, 4, 1, 1, 1, 1, 1])
        self.refused("past the limit", "map", self.write("a.nii", huge), kind="limit")
        liar = encode(labels(), dim=[3, 1280, 1280, 1280, 1, 1, 1, 1])
        self.refused("cannot hold", "map", self.write("a.nii.gz", gzip.compress(liar)))
        deflater = zlib.compressobj(wbits=31)
        start = deflater.compress(encode(labels())) + deflater.flush(zlib.Z_FULL_FLUSH)
        megabyte = deflater.compress(bytes(1 << 20)) + deflater.flush(zlib.Z_FULL_FLUSH)
        self.refused("inflates to far more", "mask", self.write("a.gz", start + megabyte * 10000),
                     kind="limit")
        empty_block = struct.pack("<BHH", 0, 0, 0xffff)
        self.refused("padding", "mask", self.write("a.gz", start + empty_block * 300000),
                     kind="limit")

    def test_writer(self):
        noise = np.random.default_rng(3).integers(-30000, 30000, (50, 40, 30), np.int16)
        source = self.write("a.nii", encode(noise, scl_slope=2 ** -14, scl_inter=0.25))
        for what, name in [("map", "b.nii"), ("map", "b.nii.gz"), ("mask", "b.nii.gz")]:
            volume = self.read(what, source, f"copy={self.folder / name}")
            image = nibabel.load(self.folder / name)
            np.testing.assert_array_equal(image.get_fdata(), values_of(volume))
            np.testing.assert_array_equal(image.affine, affine_of(volume))
        self.refused("cannot write", "map", source, f"copy={self.folder}/no/b.nii", kind="output")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.nii", "b.nii", "b.nii.gz"])


if __name__ == "__main__":
    unittest.main()
