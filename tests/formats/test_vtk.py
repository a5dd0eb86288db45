"""Meshes as VTK writes them, which is how Slicer does. VTK is large, so it is optional."""
import itertools
import sys
import unittest

import numpy as np
from support import ReaderTest

try:
    from vtkmodules.vtkCommonCore import vtkIntArray, vtkStringArray
    from vtkmodules.vtkFiltersCore import vtkAppendPolyData, vtkStripper, vtkTriangleFilter
    from vtkmodules.vtkFiltersSources import vtkCubeSource, vtkLineSource, vtkSphereSource
    from vtkmodules.vtkIOGeometry import vtkOBJWriter, vtkSTLWriter
    from vtkmodules.vtkIOLegacy import vtkPolyDataReader, vtkPolyDataWriter
    from vtkmodules.vtkIOPLY import vtkPLYWriter
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader, vtkXMLPolyDataWriter
except ImportError:
    print("skipped: VTK's Python modules are not installed")
    sys.exit(77)


def filtered(algorithm, source):
    algorithm.SetInputConnection(source.GetOutputPort())
    return algorithm


def model():
    """Strips, triangles and a line, with the normals, metadata and fields of Slicer's models."""
    sphere, cube, whole = vtkSphereSource(), vtkCubeSource(), vtkAppendPolyData()
    sphere.SetThetaResolution(30)
    sphere.SetCenter(10, 20, 30)
    for part in [filtered(vtkStripper(), sphere), filtered(vtkTriangleFilter(), cube),
                 vtkLineSource()]:
        whole.AddInputConnection(part.GetOutputPort())
        part.Update()
    whole.Update()
    shape, space, number = whole.GetOutput(), vtkStringArray(), vtkIntArray()
    space.SetName("SPACE")
    space.InsertNextValue("RAS")
    number.SetName("a number")
    number.InsertNextValue(10)
    shape.GetFieldData().AddArray(number)
    shape.GetFieldData().AddArray(space)
    shape.GetPoints().GetData().GetRange(-1)
    return shape


def normalised(triangles):
    """Each from its least corner, which keeps the way that it faces."""
    rounded = [[tuple(np.round(corner, 3)) for corner in face] for face in triangles]
    return sorted(min(face[i:] + face[:i] for i in range(3)) for face in rounded)


class Vtk(ReaderTest):
    def compare(self, name, writer, reader):
        writer.SetFileName(str(self.folder / name))
        writer.SetInputData(model())
        writer.Write()
        reader.SetFileName(str(self.folder / name))
        triangles = filtered(vtkTriangleFilter(), reader)
        triangles.PassLinesOff()
        triangles.Update()
        shape = triangles.GetOutput()
        wanted = [[shape.GetPoint(shape.GetCell(cell).GetPointId(i)) for i in range(3)]
                  for cell in range(shape.GetNumberOfCells())]
        np.testing.assert_allclose(normalised(self.read("mesh", self.folder / name)),
                                   normalised(wanted), atol=2e-3)

    def test_legacy(self):
        for version, kind in itertools.product([42, 51], ["ASCII", "Binary"]):
            writer = vtkPolyDataWriter()
            writer.SetFileVersion(version)
            writer.SetHeader("3D Slicer output. SPACE=RAS")
            getattr(writer, f"SetFileTypeTo{kind}")()
            self.compare("a.vtk", writer, vtkPolyDataReader())

    def test_xml(self):
        for (mode, encoded), packed, wide in itertools.product(
                [("Ascii", 0), ("Binary", 0), ("Appended", 0), ("Appended", 1)], [0, 1], [0, 1]):
            writer = vtkXMLPolyDataWriter()
            getattr(writer, f"SetDataModeTo{mode}")()
            writer.SetEncodeAppendedData(encoded)
            writer.SetCompressorType(packed)
            writer.SetBlockSize(256)
            writer.SetHeaderType(64 if wide else 32)
            writer.SetIdType(32 if wide else 64)
            writer.SetByteOrder(1 - wide)
            writer.SetNumberOfPieces(1 + wide)
            self.compare("a.vtp", writer, vtkXMLPolyDataReader())

    def test_every_writer(self):
        sphere = vtkSphereSource()
        sphere.SetCenter(10, 20, 30)
        sphere.SetRadius(7)
        sphere.Update()
        shape = sphere.GetOutput()
        wanted = [[shape.GetPoint(shape.GetCell(cell).GetPointId(i)) for i in range(3)]
                  for cell in range(shape.GetNumberOfCells())]
        for name, writer, settings in [
                ("a.stl", vtkSTLWriter(), ["SetFileTypeToASCII"]),
                ("b.stl", vtkSTLWriter(), ["SetFileTypeToBinary"]), ("a.obj", vtkOBJWriter(), []),
                ("a.ply", vtkPLYWriter(), ["SetFileTypeToASCII"]),
                ("b.ply", vtkPLYWriter(), ["SetDataByteOrderToBigEndian"]),
                ("c.ply", vtkPLYWriter(), ["SetDataByteOrderToLittleEndian"])]:
            for setting in settings:
                getattr(writer, setting)()
            writer.SetFileName(str(self.folder / name))
            writer.SetInputData(shape)
            writer.Write()
            found = self.read("mesh", self.folder / name, "space=RAS")
            np.testing.assert_allclose(found, wanted, atol=1e-4, err_msg=name)


if __name__ == "__main__":
    unittest.main()
