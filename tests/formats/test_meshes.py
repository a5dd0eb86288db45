"""STL, OBJ, PLY and VTK, written here from their specifications."""
import struct
import unittest
from pathlib import Path

from support import ReaderTest

VERTICES = [[1, 2, 3], [4.5, 2, 3], [1, 6, 3], [1, 2, -7]]
FACES = [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]]
TRIANGLES = [[VERTICES[i] for i in face] for face in FACES]
FROM_LPS = [[[-x, -y, z] for x, y, z in triangle] for triangle in TRIANGLES]


def words(values):
    return " ".join(map(str, values))


def binary_stl(title=b"SPACE=RAS", count=4):
    facets = [struct.pack("<12fH", 0, 0, 0, *sum(triangle, []), 0) for triangle in TRIANGLES]
    return struct.pack("<80sI", title, count) + b"".join(facets)


ASCII_STL = "solid a SPACE=RAS\n" + "".join(
    "facet normal nan nan nan\n outer loop\n" + "".join(f"  vertex {words(v)}\n" for v in triangle)
    + " endloop\nendfacet\n" for triangle in TRIANGLES) + "endsolid a\n"
OBJ = "# SPACE=RAS C:\\\n" + "".join(f"v {words(v)}\n" for v in VERTICES) + (
    "vn 0 0 1\ng a\nf 1/1/1 2/1/1 3/1/1\nf 1//1 4//1 2//1 # second\nf -3 -1 \\\n -2\nf 3 4 1\n")
VTK = ("# vtk DataFile Version 3.0\nSPACE=RAS\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n"
       + words(sum(VERTICES, [])) + "\nPOLYGONS 4 16\n" + "".join(f"3 {words(f)}\n" for f in FACES)
       + "POINT_DATA 4\nNORMALS n float\n" + "nan " * 12)
VTP = f"""<VTKFile type="PolyData"><PolyData>
<FieldData><Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">82 65 83 0
</Array></FieldData>
<Piece NumberOfPoints="4" NumberOfPolys="4"><Points>
<DataArray type="Float32" NumberOfComponents="3" format="ascii">{words(sum(VERTICES, []))}
</DataArray></Points><Polys>
<DataArray type="Int32" Name="offsets" format="ascii">3 6 9 12</DataArray>
<DataArray type="Int32" Name="connectivity" format="ascii">{words(sum(FACES, []))}</DataArray>
</Polys></Piece></PolyData></VTKFile>"""


def ply(order=None):
    name = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header = (f"ply\nformat {name} 1.0\ncomment SPACE=RAS\nelement vertex 4\nproperty float z\n"
              "property uchar red\nproperty float64 x\nproperty short y\nelement edge 1\n"
              "property list uchar int ends\nelement face 4\n"
              "property list uint8 uint vertex_index\nproperty char flag\nend_header\n")
    rows = [("fBdh", z, 255, x, y) for x, y, z in VERTICES] + [("Bii", 2, 0, 1)]
    rows += [("BIIIb", 3, *face, -1) for face in FACES]
    return header.encode() + b"".join(
        struct.pack(order + row[0], *row[1:]) if order else f"{words(row[1:])}\n".encode()
        for row in rows)


class Meshes(ReaderTest):
    def mesh(self, name, content, *options):
        return self.read("mesh", self.write(name, content), *options)

    def test_binary(self):
        for name, content in [("a.STL", binary_stl()), ("a.stl", binary_stl(b"solid SPACE=RAS")),
                              ("a.ply", ply("<")), ("a.ply", ply(">"))]:
            self.assertEqual(self.mesh(name, content), TRIANGLES)

    def test_text(self):
        for name, text in [("a.stl", ASCII_STL), ("a.obj", OBJ), ("a.ply", ply().decode())]:
            for content in [text, text.upper(), text.replace("4.5", "4,5"), text.encode("utf-16"),
                            text.replace("\n", "\r\n").encode("utf-8-sig"),
                            text.replace(" ", "\t")]:
                self.assertEqual(self.mesh(name, content), TRIANGLES, content)
        self.assertEqual(self.mesh("a.stl", ASCII_STL * 2), TRIANGLES * 2)

    def test_space(self):
        self.assertEqual(self.mesh("a.stl", binary_stl(b"3D Slicer output. SPACE=LPS")), FROM_LPS)
        self.assertEqual(self.mesh("a.stl", binary_stl(b"")), FROM_LPS)
        self.assertEqual(self.mesh("a.stl", binary_stl(b""), "space=RAS"), TRIANGLES)
        self.refused("says that it is RAS", "mesh", self.write("a.stl", binary_stl()), "space=LPS")

    def test_scale(self):
        doubled = [[[2 * value for value in corner] for corner in face] for face in TRIANGLES]
        self.assertEqual(self.mesh("a.stl", binary_stl(b"Slicer. SPACE=RAS;SCALE=0.5")), doubled)
        for name, text in [("a.stl", ASCII_STL), ("a.obj", OBJ), ("a.ply", ply().decode())]:
            self.assertEqual(self.mesh(name, text.replace("=RAS", "=RAS;SCALE=5e-01")), doubled)
        self.assertEqual(self.mesh("a.stl", binary_stl(b"SPACE=RAS GREYSCALE")), TRIANGLES)
        self.assertEqual(self.mesh("a.stl", binary_stl(b"Made with scale=2. SPACE=RAS")), TRIANGLES)
        for cause, title in [("SCALE=", b"SPACE=RAS;SCALE=0"), ("SCALE=", b"SPACE=RAS;SCALE=x"),
                             ("both", b"SPACE=RAS SPACE=LPS")]:
            self.refused(cause, "mesh", self.write("a.stl", binary_stl(title)))

    def test_vtk_seeds(self):
        """VTK 9.1 wrote them, so that its files are tested where it is not installed."""
        seeds = sorted((Path(__file__).parents[1] / "fuzz/seeds/vtk").iterdir())
        self.assertGreater(len(seeds), 6)
        for seed in seeds:
            name, content = "a." + seed.name[:3], seed.read_bytes()
            self.assertEqual(self.mesh(name, content), TRIANGLES, seed)
            self.refused("", "mesh", self.write(name, content[:len(content) * 3 // 4]))

    def test_vtk_refusals(self):
        self.assertEqual(self.mesh("a.vtk", VTK.replace("\n", "\r\n").encode("utf-16")), TRIANGLES)
        self.assertEqual(self.mesh("a.vtp", VTP), TRIANGLES)
        for cause, name, content in [
                ("holds more", "a.vtk", VTK.replace("POLYGONS 4", "POLYGONS 3")),
                ("too low", "a.vtk", VTK.replace("POINTS 4", "POINTS 3")),
                ("point 2 of 4", "a.vtk", VTK.replace("4.5", "nan")),
                ("not among the 4", "a.vtk", VTK.replace("3 0 1 2", "3 0 1 4")),
                ("grid.*meshio", "a.vtk", VTK.replace("POLYDATA", "UNSTRUCTURED_GRID")),
                ("holds more", "a.vtp", VTP.replace('Polys="4"', 'Polys="3"')),
                ("lacks a section", "a.vtp", VTP.replace("Polys>", "Lines>")),
                ("LZ4", "a.vtp", VTP.replace("<VTKFile", '<VTKFile compressor="vtkLZ4"')),
                ("line 1: bad XML", "a.vtp", "solid")]:
            self.refused(cause, "mesh", self.write(name, content))

    def test_a_concave_face_keeps_its_area(self):
        outline = [(0, 0), (5, 0), (5, 4), (4, 4), (4, 1), (2, 1), (1, 1), (1, 4), (0, 4)]
        for first in range(len(outline)):
            turned = outline[first:] + outline[:first]
            text = "".join(f"v {x} {y} 0\n" for x, y in turned) + "f " + words(range(1, 10))
            areas = [((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2
                     for a, b, c in self.mesh("a.obj", text)]
            self.assertEqual((len(areas), sum(map(abs, areas))), (7, 11))

    def test_refusals(self):
        for cause, name, content in [
                ("truncated", "a.stl", binary_stl()[:-1]),
                ("holds 4", "a.stl", binary_stl(count=3)),
                ("triangle 1: .* not finite", "a.stl",
                 binary_stl().replace(struct.pack("<f", 4.5), b"\xff" * 4)),
                ("truncated", "a.stl", ASCII_STL[:-11]), ("empty", "a.stl", ""),
                ("line 4", "a.stl", ASCII_STL.replace("vertex", "vertx", 1)),
                ("not among the 4", "a.obj", OBJ + "f 1 2 5"),
                ("not among the 4", "a.obj", OBJ + "f 0 1 2"),
                ("2 corners", "a.obj", OBJ + "f 1 2"),
                ("surf", "a.obj", OBJ + "surf 0 1 0 1 1 2"), ("missing", "a.obj", "v 1 2"),
                ("over 1000000", "a.obj", "v 1 2 1e300"), ("must end in", "a.txt", OBJ),
                ("face 4 of 4: .*truncated", "a.ply", ply("<")[:-1]),
                ("holds more", "a.ply", ply("<").replace(b"face 4", b"face 3")),
                ("holds more", "a.ply", ply().replace(b"face 4", b"face 3")),
                ("x, y and z", "a.ply", ply().replace(b"short y", b"short w")),
                ("strips", "a.ply", ply().replace(b"edge", b"tristrips"))]:
            self.refused(cause, "mesh", self.write(name, content))

    def test_limits(self):
        for name, content in [("a.stl", binary_stl(count=4000000000)),
                              ("a.ply", ply("<").replace(b"vertex 4", b"vertex 4000000000")),
                              ("a.vtk", VTK.replace("POINTS 4", "POINTS 40000000")),
                              ("a.vtp", VTP.replace('Points="4"', 'Points="40000000"')),
                              ("a.vtp", VTP.replace("<Piece", "<a>" * 99)),
                              ("a.obj", OBJ + "f" + " 1" * 5000)]:
            self.refused("limit", "mesh", self.write(name, content), kind="limit")


if __name__ == "__main__":
    unittest.main()
