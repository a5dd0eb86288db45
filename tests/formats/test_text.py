"""Numeric text as people save it, and the formats of points."""
import json
import math
import unittest

from support import ReaderTest

ROWS = [[1.5, -2, 300], [4, 0.25, -6]]
CLEAN = "1.5 -2 3e2\n4 .25 -6\n"
FCSV = """# Markups fiducial file version = 5.2
# CoordinateSystem = LPS
# columns = id,x,y,z,ow,ox,oy,oz,vis,sel,lock,label,desc,associatedNodeID
1,1.5,-2,3,0,0,0,1,1,1,0,"a, ""b"" c",,,2,0
2,0,0,0,0,0,0,1,1,1,0,later,,,0,0
3,4,5,6,0,0,0,1,1,1,0,näher,,vtkMRMLScalarVolumeNode1
"""
POINTS = [['a, "b" c', [-1.5, 2, 3]], ["later", None], ["näher", [-4, -5, 6]]]


def markups(**changes):
    points = [dict(label='a, "b" c', position=[1.5, -2, 3], positionStatus="defined"),
              dict(label="later", position="", positionStatus="undefined"),
              dict(label="näher", position=[4, 5, 6])]
    markup = dict(type="Fiducial", coordinateSystem="LPS", controlPoints=points) | changes
    return json.dumps({"markups": [{k: v for k, v in markup.items() if v is not None}]})


class Rows(ReaderTest):
    def test_encodings_and_line_ends(self):
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]:
            for end in ["\n", "\r\n", "\r"]:
                text = ("\ufeff" * (encoding == "utf-16-be") + "Größe – “€”\n" + CLEAN)
                content = text.replace("\n", end).encode(encoding)
                self.assertEqual(self.read("rows", self.write("a.txt", content)), ROWS)
        for encoding in ["utf-16-le", "utf-32"]:
            self.refused("save it as UTF-8", "rows", self.write("a.txt", CLEAN.encode(encoding)))

    def test_spellings(self):
        for text in ["1.5,-2,300\n4,0.25,-6", "1.5, -2, 300,,\n,,,,\n4, 0.25, -6,,\n",
                     "sep=;\n1,5;-2;300\n4;0,25;-6\n", "1,5\t-2\t3E+02\n\n \n4\t0,25\t-6\t\n",
                     '"1,5",-2,300\n"4","0,25","-6"\n', "[(1.5,-2,300),\n (4,.25,-6)]",
                     "Patient 1\nx,y,z\n" + CLEAN, "3D points\n" + CLEAN + "# the end\n",
                     "Case 12, exported by v5.6.2 on 2024-03-01 at 12:30\nx1,y1,z1\n" + CLEAN,
                     "1.5 \u22122\u00a0300 % first\n+4 0.25 -6.; // second", CLEAN + "\x1a"]:
            self.assertEqual(self.read("rows", self.write("a.txt", text)), ROWS, text)

    def test_slips_are_not_titles(self):
        for cause, text in [("line 1: field 1", "l.5 2 3\n"), ("line 1: field 1", "NaN\n1\n2"),
                            ("line 1: field 1", "1e999\n"), ("line 1: field 1", "1.2.3\n"),
                            ("line 3: field 1", CLEAN + "total\n"), ("field 2", "1,,3\n"),
                            ("1,226.8", "1,226.8;2;3\n"), ("0x10", "1 0x10 3"),
                            ("field 1", "(4.5),2,3\n"), ("#DIV/0!", "#DIV/0!,2,3\n" + CLEAN),
                            ("l0", "l0 2O 70\n"), ("l0", "l0 2O 7O\n"), ("1q", "1q 2w 3e\n"),
                            ("NA", "NA,NA,NA\n"), ("None", "None None 3\n"), ("x1", "x1 y2 70\n"),
                            ("x=20", "x=20 y=15 z=70\n" + CLEAN), ("R20", "R20 A15 S70\n" + CLEAN),
                            ("begin it with #", "left upper lobe lesion 20 15 70\n" + CLEAN),
                            ("float64", "np.float64(2),np.float64(1),np.float64(7)\n" + CLEAN),
                            ("17 numbers", "1 " * 17), ("zero byte", "1 2 3\0")]:
            self.refused(cause, "rows", self.write("a.txt", text))

    def test_size_limit(self):
        with open(self.folder / "a.txt", "wb") as file:
            file.truncate(3 << 30)
        self.refused("the limit", "rows", self.folder / "a.txt", kind="limit")


class Points(ReaderTest):
    def points(self, name, text, *options):
        return self.read("points", self.write(name, text), *options)

    def test_plain(self):
        for text in ["1.5\n2\n3\n", "1,5\n2\n3", "1.5,2,3", "Z;Y;X\n3;2;1,5", "L,P,S\n-1.5,-2,3"]:
            self.assertEqual(self.points("a.txt", text), [["", [1.5, 2, 3]]], text)
        self.assertEqual(self.points("a.txt", "1 2 3", "space=LPS"), [["", [-1, -2, 3]]])
        for cause, text in [("2 of the 3", "1\n2\n"), ("line 2: has 2", "1 2 3\n1 2\n"),
                            ("no points", "x y z\n"), ("over 1000000", "1e7 0 0"),
                            ("last row", "1 0 0 0\n0 1 0 0\n0 0 1 0\n5 6 7 1"),
                            ("right angles", "2 0 0 0\n0 2 0 0\n0 0 2 0\n0 0 0 1")]:
            self.refused(cause, "points", self.write("a.txt", text))

    def test_headings_are_obeyed(self):
        for text in ["z_mm,y_mm,x_mm\n3,2,1", "tipZ (mm);tipX (mm);tipY (mm)\n3;1;2",
                     "# z y x\n3 2 1", "z y x\n3\n2\n1", "Left,Posterior,Superior\n-1,-2,3",
                     "x_lps,y_lps,z_lps\n-1,-2,3", "L,A,S\n-1,2,3", "I,R,P\n-3,1,-2",
                     "L,P,S\nunit mm\n-1,-2,3", "# SPACE=LPS\ny,x,z\n-2,-1,3",
                     "Left anterior superior nodule\n1 2 3", "# z is up; x, y across\n1 2 3",
                     "Patient M, in metastasis\nxyz\n1 2 3", "zyx\n3 2 1",
                     "left lung, anterior part, superior lobe\n1 2 3"]:
            self.assertEqual(self.points("a.txt", text), [["", [1, 2, 3]]], text)
        self.assertEqual(self.points("a.txt", "# RAS to LPS\n1 2 3", "space=LPS"),
                         [["", [-1, -2, 3]]])
        for cause, text in [("line 1: names voxel", "i,j,k"), ("names voxel", "slice,row,column"),
                            ("names voxel", "Row Col Slice"), ('"idx"', "x_idx,y_idx,z_idx"),
                            ('"cm"', "x (cm),y (cm),z (cm)"),
                            ('line 2: .*"metres"', "Targets\n# in metres"), ("both", "RAS to LPS"),
                            ('"las"', "# CoordinateSystem = LAS"), ("earlier", "x y z\nz y x"),
                            ("names are not", "RAS\nL,P,S"), ("1.5mm", "1.5mm 2mm 3mm")]:
            self.refused(cause, "points", self.write("a.txt", text + "\n1 2 3"))
        self.refused("names are not", "points", self.write("a.txt", "L,A,S\n1 2 3"), "space=RAS")
        self.refused("other axes", "points",
                     self.write("a.txt", "z y x\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1"))

    def test_poses(self):
        for quaternion in [(4, 1, 2, 3), (0, 1, 0, 0), (1, -5, 2, 3), (1, 2, 6, 3), (1, 2, 3, -7)]:
            w, x, y, z = unit = [q / math.hypot(*quaternion) for q in quaternion]
            rows = [[1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y), 10],
                    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x), 20],
                    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y), 30],
                    [0, 0, 0, 1]]
            text = "\n".join(" ".join("%.18e" % value for value in row) for row in rows)
            [[_, position, found]] = self.points("start.txt", text)
            self.assertEqual(position, [10, 20, 30])
            self.assertAlmostEqual(abs(sum(a * b for a, b in zip(unit, found))), 1, 12)

    def test_fcsv(self):
        for text in [FCSV, FCSV.replace("= LPS", "= 1,,,"), FCSV.encode("cp1252"),
                     FCSV.replace(",2,0", "\r,2,0"), FCSV.replace("later,", "later,a; b; c; d"),
                     FCSV.replace("4,5,6,0,0,0", "4,5,6,nan,-nan(ind),inf"),
                     "My points\n" + FCSV.replace("\n", "\r\n\r\n"),
                     FCSV.replace(",", ";").replace("a; ", "a, ").replace("1.5", "1,5")]:
            self.assertEqual(self.points("a.fcsv", text), POINTS)
        self.assertEqual(self.points("a.fcsv", FCSV.replace("LPS", "0"))[2][1], [4, 5, 6])
        table = "Patient,1\nl,p,s,defined,label\n1,2,3,1.0,F\n0,0,0,0,G\n"
        self.assertEqual(self.points("a.csv", table), [["F", [-1, -2, 3]], ["G", None]])
        unstated = FCSV.replace("# CoordinateSystem = LPS\n", "")
        self.assertEqual(self.points("a.fcsv", unstated, "space=LPS"), POINTS)
        for cause, text in [("does not state", unstated), ("IJK", FCSV.replace("LPS", "IJK")),
                            ("line 4: field 2", FCSV.replace("1.5", "nan")),
                            ("second coordinate", FCSV + "# CoordinateSystem = RAS")]:
            self.refused(cause, "points", self.write("a.fcsv", text))
        self.refused("says that it is LPS", "points", self.write("a.fcsv", FCSV), "space=RAS")

    def test_tables(self):
        for label, text in [
                ("0", ",x,y,z\n0,1.5,2,3\n"), ("1", '"","x","y","z"\n"1",1.5,2,3\n'),
                ("a", "name;z;y;x\na;3;2;1,5\n"), ("a", "id x y z\na  1.5 2\t3\n"),
                ("a", "Case 7\n\nName\tL (mm)\tP (mm)\tS (mm)\tsize\na\t-1.5\t-2\t3\tNaN\n"),
                ("", "x,y,z,note\n1.5,2,3,left; deep; firm; small\n"),
                ("a, b", 'label,r,a,s,note\r\n"a, b","1.5","2","3","two\r\nlines"\r\n'),
                ("", "i,j,k,x,y,z\n7,8,9,1.5,2,3\n"), ("", "x,y,z,R,A,S\n7,8,9,1.5,2,3\n"),
                ("", "x_vox,y_vox,z_vox,x_mm,y_mm,z_mm\n7,8,9,1.5,2,3\n"),
                ("", "x,y,z,space,unit\n-1.5,-2,3,LPS,mm\n"), ("", "x,y,z\r\r\n1.5\r,2,3\r\r\n"),
                ("", "z,y,x,\n3,2,1.5,0\n"), ("a", "id,l,p,s\n# b,4,5,6\na,\u22121.5,-2,3\n"),
                ("1", '"x" "y" "z"\n"1" 1.5 2 3\n'), ("0", ",0,1,2\n0,1.5,2,3\n"),
                ("a", '"id" "x" "y" "z"\n"1" "a" 1.5 2 3\n'),
                ("1", '"V1" "V2" "V3"\n"1" 1.5 2 3\n'),
                ("tip", "tip,1.5,2,3\n"), ("tip", "# LPS\n-1.5 -2 3 tip\n")]:
            self.assertEqual(self.points("a.csv", text), [[label, [1.5, 2, 3]]], text)
        for cause, text in [
                ("2 sets", "entry_x,entry_y,entry_z,tip_x,tip_y,tip_z\n1,2,3,4,5,6\n"),
                ("line 2: has 5 cells", "id,x,y,z\n1,2,5,3,4\n"),
                ("line 2: field 2", "id,x,y,z\na,l0,2O,7O\nb,1,2,3\n"),
                ("line 3: field 4", "id,x,y,z\na,1,2,3\nb,1,2,NaN\n"),
                ("line 3: a quote", 'id,x,y,z\na,1,2,3\n"b,1,2,3\n"c,4,5,6\n'),
                ('"cm"', "x,y,z,unit\n1,2,3,cm\n"), ('"cm"', "id,x (cm),y (cm),z (cm)\na,1,2,3\n"),
                ('"vox"', "id,x_vox,y_vox,z_vox\na,1,2,3\n"), ("voxel", "id,i,j,k\na,1,2,3\n"),
                ("line 2: field 4", ",x,y,z\n0,20,15,\n"), ("a total", "id,x,y,z\nTotal,1,2,3\n"),
                ("#DIV/0!", "x,y,z,id\n1,2,3,a\n#DIV/0!,5,6,b\n"),
                ("comment or a point", "id,x,y,z\n#1,1,2,3\n2,4,5,6\n"),
                ("second", "x,y,z,space\n1,2,3,RAS\n1,2,3,LPS\n"),
                ("four numbers", "l 0 0 5\n0 1 0 6\n0 0 1 7\n0 0 0 1\n")]:
            self.refused(cause, "points", self.write("a.csv", text))

    def test_doubts(self):
        """Whether RAS was assumed, and the line of a title that is not understood."""
        for doubts, text, *options in [
                ([True, 0], "1 2 3"), ([True, 0], "x,y,z\n1,2,3"), ([True, 0], ",x,y,z\n0,1,2,3"),
                ([False, 0], "x,y,z\n1,2,3", "space=RAS"), ([False, 0], "R,A,S\n1,2,3"),
                ([False, 0], "# LPS\n1 2 3"), ([False, 0], "1\n2\n3\n"),
                ([False, 2], "RAS\ndepth,height,width\n1,2,3"), ([True, 1], "0,1,2\n4,5,6"),
                ([True, 1], ",0,1,2\n0,4,5,6"),
                ([True, 1], "id,u,v,w\na,1,2,3"), ([False, 1], "u,v,w\n1,2,3", "space=RAS")]:
            found = self.read("doubts", self.write("a.csv", text), *options)
            self.assertEqual(found, [*doubts, ""], text)

    def test_words_that_may_mean_another_unit(self):
        for word, title in [("in", "R (in),A (in),S (in)"), ("norm", "r_norm,a_norm,s_norm"),
                            ("voxel", "# voxel coordinates"), ("cm", "R,A,S\ncm,cm,cm"),
                            ("tk", "# tkRAS"), ("", "R in mm,A in mm,S in mm"),
                            ("", "tip_r,tip_a,tip_s"), ("", "# M. Smith's index of points")]:
            found = self.read("doubts", self.write("a.csv", title + "\n1,2,3"))
            self.assertEqual(found[2], word, title)
        self.assertEqual(self.read("doubts", self.write("a.csv", "id,r_nm,a_nm,s_nm\na,1,2,3"))[2],
                         "nm")

    def test_every_character_of_windows_1252(self):
        name = "a" + bytes(range(0x80, 0x100)).decode("cp1252", "ignore")
        found = self.points("a.csv", f"label,r,a,s\n{name},1,2,3".encode("cp1252"))
        self.assertEqual(found, [[name, [1, 2, 3]]])

    def test_markups(self):
        measured = markups(measurements=[dict(value=math.nan), dict(value=-math.inf, name="NaN")])
        self.assertEqual(self.points("a.mrk.json", measured), POINTS)
        self.assertEqual(self.points("a.mrk.json", markups().encode("utf-16")), POINTS)
        for units in ["um", ["um", "UCUM", "micrometer"]]:
            found = self.points("a.mrk.json",
                                markups(coordinateSystem="RAS", coordinateUnits=units))
            self.assertEqual(found[2][1], [0.004, 0.005, 0.006])
        for cause, text in [
                ("does not state", markups(coordinateSystem=None)),
                ("coordinateUnits", markups(coordinateUnits="in")), ("no Slicer markups", "{}"),
                (r"controlPoints\[0\]: position", markups(controlPoints=[{"position": [1, 2]}])),
                ("position", markups(controlPoints=[{"position": [1, 2, math.nan]}])),
                ("has been placed", markups(controlPoints=[{"positionStatus": "preview"}]))]:
            self.refused(cause, "points", self.write("a.mrk.json", text))
        self.refused("", "points", self.write("a.mrk.json", "[" * 100000), kind="limit")


if __name__ == "__main__":
    unittest.main()
