"""The trusted reader: files as other programs write them, damaged ones, and what is not covered."""

import gzip
import json
import shutil
import subprocess

import jsonschema
import nibabel
import numpy as np
from scipy.spatial.transform import Rotation

from harness import BEVEL, SOURCE, UPRIGHT, VERIFY, Case, arcs, main, problem_for

STRAIGHT = arcs((0, 0, 20))
SIZE, VOXEL, CENTRE = (7, 9, 11), (5, 2, 8), [3, 4, 10]
STEPS = Rotation.from_rotvec([0.4, -0.9, 2.1]).as_matrix() * [0.5, 1, -1]
AFFINE = np.r_[np.c_[STEPS, CENTRE - STEPS @ VOXEL], [[0, 0, 0, 1]]]
ROOM = 5 - 0.5 - 0.75


def one_voxel(dtype=np.uint8, value=1, background=0):
    voxels = np.full(SIZE, background, dtype)
    voxels[VOXEL] = value
    return voxels


def nrrd(voxels, *lines, kind="uchar", encoding="raw"):
    """As Slicer writes it: LPS, with any layers first."""
    vectors = [f"({-x!r},{-y!r},{z!r})" for x, y, z in AFFINE[:3].T.tolist()]
    header = [
        "NRRD0004", "# a comment", f"type: {kind}", f"dimension: {voxels.ndim}",
        "space: left-posterior-superior", "sizes: " + " ".join(map(str, voxels.shape)),
        "space directions: " + "none " * (voxels.ndim - 3) + " ".join(vectors[:3]),
        f"encoding: {encoding}", f"space origin: {vectors[3]}", *lines, "", ""
    ]
    data = voxels.tobytes(order="F")
    return "\n".join(header).encode() + (gzip.compress(data) if encoding == "gzip" else data)


def segments(*triples):
    return [
        f"Segment{n}_{key}:={value}" for n, triple in enumerate(triples)
        for key, value in zip(("Name", "Layer", "LabelValue"), triple)
    ]


def masked(name, **keys):
    return problem_for(STRAIGHT, obstacles=[{"mask": name, **keys}])


class Volumes(Case):
    def holds_the_voxel(self, name, **keys):
        """The margin at which the plan fails says where the voxel is, and how large."""
        self.accepted(masked(name, margin=ROOM - 1e-4, **keys), STRAIGHT)
        self.doubted(name, masked(name, margin=ROOM + 1e-4, **keys), STRAIGHT)

    def save(self, image, name="mask.nii"):
        nibabel.save(image, self.folder / name)
        return name

    def test_nifti_types_versions_and_byte_orders(self):
        for n, dtype in enumerate("u1 i1 u2 i2 u4 i4 u8 i8 f4 f8".split()):
            for kind, order in (nibabel.Nifti1Image, "<>"[n % 2]), (nibabel.Nifti2Image,
                                                                    "><"[n % 2]):
                value = {
                    "u": 200,
                    "i": -100,
                    "f": -0.5
                }[dtype[0]] * (2**(8 * int(dtype[1]) - 8) if n < 8 else 1)
                image = kind(one_voxel(dtype, value, 0.49), AFFINE,
                             kind.header_class(endianness=order))
                image.set_data_dtype(dtype)
                self.holds_the_voxel(self.save(image, "mask.nii.gz" if n % 3 else "mask.nii"))

    def test_values_keep_their_sign_and_scaling(self):
        for dtype, raw in ("u1", 200), ("i1", -100), ("u2", 60000), ("i2", -30000), ("u4", 2**32 -
                                                                                     2), ("i4", -7):
            image = nibabel.Nifti1Image(one_voxel(dtype, raw), AFFINE)
            image.header.set_slope_inter(0.5, 3)
            self.holds_the_voxel(self.save(image),
                                 labels=[int(np.trunc(raw / 2 + 3 + np.sign(raw / 2 + 3) / 2))])

    def test_qform_units_and_extensions(self):
        for kind in nibabel.Nifti1Image, nibabel.Nifti2Image:
            image = kind(one_voxel(), None)
            image.set_qform(np.diag([1e-3, 1e-3, 1e-3, 1]) @ AFFINE, 1)
            image.header.set_xyzt_units("meter", "sec")
            image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"\x01" * 100))
            self.holds_the_voxel(self.save(image))

    def test_two_transforms_that_disagree(self):
        image = nibabel.Nifti1Image(one_voxel(), AFFINE + np.eye(4, k=3) * 40)
        image.set_qform(AFFINE, 1, update_affine=False)
        name = self.save(image)
        self.refused(masked(name), STRAIGHT, name, "transform")
        self.holds_the_voxel(name, transform="qform")
        self.accepted(masked(name, transform="sform", margin=20), STRAIGHT)

    def test_a_volume_of_many_blocks_in_two_gzip_members(self):
        voxels = np.pad(one_voxel(np.int16), [(90, 0), (60, 0), (30, 0)])
        data = nibabel.Nifti1Image(voxels,
                                   AFFINE @ np.c_[np.eye(4, 3), [-90, -60, -30, 1]]).to_bytes()
        self.holds_the_voxel(
            self.write("mask.nii.gz",
                       gzip.compress(data[:200001]) + gzip.compress(data[200001:])))

    def test_nrrd_and_segments(self):
        self.holds_the_voxel(
            self.write("a.nrrd", nrrd(one_voxel(">i2", 3, 1), "endian: big", kind="short")),
            labels=[3])
        layers = np.stack([one_voxel(value=0, background=1), one_voxel()])
        name = self.write(
            "a.seg.nrrd", nrrd(layers, *segments(("lung", 0, 1), ("a: vein", 1, 1)),
                               encoding="gzip"))
        self.holds_the_voxel(name, segments=["a: vein"])
        self.doubted(name, masked(name, margin=ROOM - 0.1), STRAIGHT)
        self.refused(masked(name, labels=[1]), STRAIGHT, name, "2 segments")
        self.refused(masked(name, segments=["artery"]), STRAIGHT, name, "artery")

    def test_nrrd_as_teem_writes_it(self):
        if not shutil.which("teem-unu"):
            self.skipTest("teem-unu is not installed")
        self.write("a.nrrd", nrrd(one_voxel()))
        for kind in "signed char", "ushort", "int", "unsigned long long", "double":
            subprocess.run(
                f"teem-unu convert -t '{kind}' -i a.nrrd | teem-unu save -f nrrd -e gzip -o b.nrrd",
                shell=True, check=True, cwd=self.folder)
            self.holds_the_voxel("b.nrrd")

    def test_damaged_volumes(self):
        good = nibabel.Nifti1Image(one_voxel(), AFFINE).to_bytes()
        zipped = gzip.compress(good)
        for data, cause in [
            (good[:-1], "cut short"),
            (good[:100], "cut short"),
            (b"", "cut short"),
            (zipped[:-1], "damaged"),
            (zipped[:-30], "damaged"),
            (zipped[:-8] + bytes([zipped[-8] ^ 1]) + zipped[-7:], "damaged"),
            (nibabel.Nifti1Image(one_voxel("f4", np.nan), AFFINE).to_bytes(), "NaN"),
            (nibabel.Nifti1Image(np.zeros((2, 2, 2, 2), "u1"), AFFINE).to_bytes(), "one 3D volume"),
            (nibabel.Nifti1Image(one_voxel("c8"), AFFINE).to_bytes(), "datatype"),
            (nibabel.Nifti1Image(one_voxel(), None).to_bytes(), "orientation"),
            (good[:280] + bytes(16) + good[296:], "singular"),
            (good[:42] + b"\xff\x7f" * 3 + good[48:], "2^31"),
            (nrrd(one_voxel())[:-1], "cut short"),
            (nrrd(one_voxel()).replace(b"7 9", b"7 x"), "number"),
            (nrrd(one_voxel(), "encoding: gzip"), "repeats"),
            (nrrd(one_voxel(), " "), "no colon"),
        ]:
            self.refused(masked(self.write("mask", data)), STRAIGHT, "mask", cause)
        self.refused(masked("absent.nii"), STRAIGHT, "absent.nii")
        self.refused(masked(self.write("mask", good), labels=[2]), STRAIGHT, "label 2")
        infinite = self.volume("risk.nii", one_voxel("f4", np.inf), AFFINE)
        self.refused({
            **problem_for(STRAIGHT), "cost": {
                "type": "map",
                "file": infinite
            }
        }, STRAIGHT, "infinite")


class Problems(Case):
    def test_bad_text(self):
        good = json.dumps(problem_for(STRAIGHT))
        self.accepted(b"\xef\xbb\xbf" + good.encode(), STRAIGHT)
        for text, cause in [
            (good[:-1], "not JSON"),
            (good.encode("utf-16"), "UTF-16"),
            ("[" * 10**6, "problem.json"),
            (good.replace('"scene": {}',
                          '"scene": {"margin": 9, "margin": 0}'), 'scene repeats the key "margin"'),
            (good.replace('"scene": {}, ', ""), 'lacks the key "scene"'),
            (good.replace('"diameter": 1', '"diameter": -1'), "needle.diameter"),
            (good.replace('"format": 1', '"format": 2'), "format"),
            (good.replace('"a"', '"b"'), "no query"),
        ]:
            self.refused(text, STRAIGHT, cause)
        self.refused(good, arcs((0, 0, float("nan"))), "results[0].arcs[0].length")

    def test_what_is_not_covered_is_named(self):
        self.write("points.fcsv", "# CoordinateSystem = LPS\n1,0,0,-20\n")
        self.write("mask.mha", "ObjectType = Image\n")
        self.write("mask.nhdr", nrrd(one_voxel(), "data file: mask.raw"))
        marked = problem_for(STRAIGHT)
        marked["queries"][0]["goal"] = {"file": "points.fcsv", "tolerance": 1}
        for problem, name in [
            (problem_for(STRAIGHT, obstacles=[{
                "mesh": "rib.stl"
            }]), "mesh rib.stl"),
            (problem_for(STRAIGHT, obstacles=[{
                "convex": "rib.obj"
            }]), "mesh rib.obj"),
            (masked("mask.mha"), "mask.mha"),
            (masked("mask.nhdr"), "data file"),
            (marked, "points.fcsv"),
            (masked("mask.nii", placement="a.tfm"), "scene.obstacles[0].placement"),
        ]:
            verdict = self.verdict(problem, STRAIGHT)
            self.assertFalse(verdict["valid"])
            self.assertIn(name, verdict["not_covered"][0])
            self.assertTrue(verdict["unconfirmed"])

    def test_no_object_of_a_problem_takes_an_unknown_key(self):
        name = self.volume("mask.nii", one_voxel(), AFFINE)
        problem = problem_for(
            STRAIGHT, obstacles=[{
                "mask": name
            }, {
                "sphere": {
                    "centre": [9, 9, 9],
                    "radius": 1
                }
            }, {
                "box": {
                    "centre": [9, 9, 9],
                    "half_extents": [1, 1, 1]
                }
            }])
        problem["cost"] = {
            "type": "sum",
            "terms": [{
                "type": "length"
            }, {
                "type": "map",
                "file": name
            }]
        }
        problem["queries"][0]["entry"] = {
            "position": [0, 0, 0],
            "direction": [0, 0, 1],
            "inserted": 0
        }
        self.accepted(problem, STRAIGHT)
        nodes = [problem]
        for node in nodes:
            children = node.values() if isinstance(node, dict) else node
            nodes += [child for child in children if isinstance(child, (dict, list))]
            if isinstance(node, dict):
                node["novelty"] = 1
                verdict = self.verdict(problem, STRAIGHT)
                self.assertTrue(verdict["unconfirmed"]
                                and verdict["not_covered"][0].endswith("novelty"))
                del node["novelty"]

    def test_a_plan_is_valid_whatever_its_cost(self):
        verdict = self.verdict({**problem_for(STRAIGHT), "cost": {"type": "clearance"}}, STRAIGHT)
        self.assertEqual((verdict["valid"], verdict["cost_at_most"], verdict["not_covered"]),
                         (True, None, ["the cost type clearance"]))

    def test_a_status_is_not_taken_on_trust(self):
        for entry in ({
                "status": "solved",
                "cost": 20,
                "valid": True
        }, {
                "status": "infeasible",
                "lower_bound": 99
        }, {
                "status": "infeasible",
                "arcs": STRAIGHT
        }):
            verdict = self.verdicts(problem_for(STRAIGHT), [{"name": "a", **entry}])[0]
            self.assertEqual((verdict["valid"], verdict["infeasible"], verdict["cost_at_least"]),
                             ("arcs" in entry, False, 0))
            self.assertTrue(verdict["unconfirmed"])

    def test_a_valid_plan_that_is_misreported(self):
        problem = problem_for(STRAIGHT)
        self.accepted(problem, STRAIGHT, lower_bound=20,
                      start={"position": [0, 1e-6, 0], "quaternion_wxyz": [-2, 0, 0, 0]})
        good, short = ({"status": "solved", "arcs": plan} for plan in (STRAIGHT, arcs((0, 0, 9))))
        self.accepted(problem, STRAIGHT, alternatives=[good],
                      ranked_starts=[good, {"status": "not_found"}])
        for keys, cause in [
            ({"lower_bound": 20.01}, "lower_bound is above"),
            ({"start": {**UPRIGHT, "position": [0, 0.001, 0]}}, "start is not the problem's"),
            ({"start": {**UPRIGHT, "quaternion_wxyz": [1, 0, 0, 0.001]}}, "start is not"),
            ({"alternatives": [good, short]}, "alternatives[1]: the plan does not reach a goal"),
            ({"alternatives": [{"status": "solved"}]}, "alternatives[0]: no plan is checked"),
            ({"ranked_starts": [{**good, "cost": 19}]}, "ranked_starts[0]: the reported cost"),
        ]:
            verdict = self.verdict(problem, STRAIGHT, **keys)
            self.assertTrue(verdict["valid"])
            self.assertIn(cause, verdict["unconfirmed"])

    def test_keys_that_could_not_be_obeyed(self):
        organ = {"mask": self.volume("organ.nii", one_voxel(), AFFINE)}
        self.refused(problem_for(STRAIGHT, inside=[organ, {**organ, "margin": 1}]), STRAIGHT,
                     "scene.inside[1].margin")
        for start in ({**UPRIGHT, "cone": {"half_angle_deg": 5}},
                      {"surface": organ, "heading": "in", "max_angle_deg": 30}):
            problem = problem_for(STRAIGHT)
            entry = {"position": [0, 0, 0], "direction": [0, 0, 1], "inserted": 0}
            problem["queries"][0].update(start=start, entry=entry)
            self.refused(problem, STRAIGHT, "queries[0].entry")

    def test_the_command_line(self):
        problem = problem_for(STRAIGHT)
        problem["queries"] += [{
            **problem["queries"][0], "name": name
        } for name in ("b\nc: fine", "d")]
        self.verdicts(problem, [{
            "name": "a",
            "status": "solved",
            "arcs": STRAIGHT
        }, {
            "name": "b\nc: fine",
            "status": "solved",
            "arcs": []
        }, {
            "name": "d",
            "status": "not_found"
        }])
        files = VERIFY, "problem.json", "results.json"
        self.assertEqual(
            self.run_program(*files, status=(1, )).stdout.splitlines(), [
                "a: the plan is valid; it costs at most 20.00000",
                "b?c: fine: NOT CONFIRMED: the plan does not reach a goal", "d: nothing to check",
                "3 checked: 1 valid, 0 infeasible, 1 not confirmed"
            ])
        self.assertIn("2 checked",
                      self.run_program(*files, "--query", "a", "--query", "d", status=(0, )).stdout)
        for wrong in [*files, "--query", "z"], [*files, "--jsn"], files[:2]:
            self.assertTrue(self.run_program(*wrong, status=(2, )).stderr)
        self.assertIn("Exit status", self.run_program(VERIFY, "--help", status=(0, )).stdout)


class Planned(Case):
    """The planner's plans end on the goal's rim, so both programs must read every place alike."""
    def confirmed(self, problem, *flags):
        entries = self.plan(problem, *flags)
        solved = [(entry, verdict)
                  for entry, verdict in zip(entries, self.verdicts(problem, entries))
                  if entry["status"] == "solved"]
        for entry, verdict in solved:
            self.assertEqual((verdict["valid"], verdict["unconfirmed"]), (True, None), verdict)
            self.assertAlmostEqual(verdict["cost_at_most"] / entry["cost"], 1.0024, delta=0.0026)
        return [entry for entry, _ in solved]

    def test_the_demo_and_doctored_copies(self):
        self.run_program(BEVEL, "demo", "--out", ".", "--time", 0.001, status=(0, 1))
        problem = self.read("problem.json")
        entry = self.confirmed(problem)[0]
        entry["arcs"][0]["roll"] += 0.5
        self.assertFalse(self.verdicts(problem, [entry])[0]["valid"])
        entry["arcs"][0]["roll"] -= 0.5
        self.assertTrue(self.verdicts(problem, [entry])[0]["valid"])
        name = problem["scene"]["obstacles"][0]["mask"]
        image = nibabel.load(self.folder / name)
        voxels = np.array(image.dataobj)
        goal = next(query for query in problem["queries"]
                    if query["name"] == entry["name"])["goal"]["position"]
        voxels[tuple(np.rint(np.linalg.solve(image.affine, [*goal, 1])[:3]).astype(int))] = 1
        self.volume(name, voxels, image.affine)
        self.assertIn("too near", self.verdicts(problem, [entry])[0]["unconfirmed"])

    def test_certificates(self):
        problem = problem_for(STRAIGHT, obstacles=[{"sphere": {"centre": [0, 9, 40], "radius": 3}}])
        query = problem["queries"][0]
        buried = {"position": [0, 9, 40], "tolerance": 1}
        problem["queries"].append({**query, "name": "b", "goal": buried})
        self.assertNotIn("certificate", self.plan(problem)[0])
        entries = self.plan(problem, "--nodes", 2000, "--certificate")
        jsonschema.validate(self.read("results.json"),
                            json.loads((SOURCE / "schemas/results.schema.json").read_text()))
        solved, blocked = self.verdicts(problem, entries)
        self.assertTrue(18 < solved["cost_at_least"] <= 19 <= solved["cost_at_most"], solved)
        self.assertEqual((solved["infeasible"], blocked["infeasible"]), (False, True))
        done = self.run_program(BEVEL, "plan", "problem.json", "--certificate", status=(2, ))
        self.assertIn("--out", done.stderr)

    def test_from_a_surface_into_a_mask_under_limits(self):
        """Voxel centres lie exactly on the rim of the clearing, and of the normal's reach."""
        affine = np.c_[np.eye(4, 3), [-20, -20, -5, 1]]
        x, y, z = np.indices((41, 41, 50)) + affine[:3, 3, None, None, None]
        organ, vessel, tumour = (
            {"mask": self.volume(f"{name}.nii", voxels.astype("u1"), affine)}
            for name, voxels in [("organ", z >= 0), ("vessel", np.hypot(x, z - 18) < 2),
                                 ("tumour", x**2 + y**2 + (z - 34)**2 < 16)])
        problem = problem_for(STRAIGHT, obstacles=[{**vessel, "margin": 1}], margin=0.2,
                              inside=[{**organ, "entry_clearing": 5, "margin": 0.5}])
        problem["needle"].update(max_arcs=3, min_arc_length=2, max_total_roll_deg=200)
        patch = {**organ, "centre": [0, 0, 0], "radius": 4}
        problem["queries"][0].update(
            start={"surface": organ, "heading": "in", "max_angle_deg": 20, "within": patch},
            goal={**tumour, "depth": 2})
        self.assertEqual(len(self.confirmed(problem, "--nodes", 30000)), 1)

    def test_alternatives(self):
        problem = problem_for(arcs((0, 0, 40)),
                              obstacles=[{"sphere": {"centre": [0, 0, 20], "radius": 2}}])
        entry, = self.confirmed(problem, "--nodes", 30000, "--alternatives", 2)
        self.assertEqual(len(entry["alternatives"]), 2)

    def test_the_first_release(self):
        fixtures = SOURCE / "tests/fixtures/format1"
        done = self.run_program(VERIFY, fixtures / "masks.json", fixtures / "masks.results.json",
                                "--json", status=(1, ))
        self.assertEqual([verdict["valid"] for verdict in json.loads(done.stdout)["verdicts"]],
                         [True, True, False])

    def test_places(self):
        turn = Rotation.from_rotvec([0.1, 0.2, 2.5]).as_matrix().round(3)
        np.savetxt(self.folder / "pose.txt", np.r_[np.c_[turn, [1, 2, -30]], [[0, 0, 0, 1]]])
        self.write("target.txt", "-3\r\n-4\r\n10\r\n")
        self.write(
            "points.mrk.json", {
                "markups": [{
                    "coordinateSystem":
                    "LPS",
                    "controlPoints": [{
                        "label": "lost",
                        "positionStatus": "undefined"
                    }, {
                        "label": "entry",
                        "position": [-20, -9, 30]
                    }, {
                        "label": "aim",
                        "position": [-4, -4, 10],
                        "orientation": [float("nan")]
                    }]
                }]
            })
        voxels = one_voxel()
        voxels[1, 3, 4] = voxels[2, 3, 4] = 1
        centroid = {"centroid": {"mask": self.volume("node.nii", voxels, AFFINE)}}
        entry, aim = ({"file": "points.mrk.json", "label": label} for label in ("entry", "aim"))
        problem = problem_for(STRAIGHT)
        problem["queries"] = [{
            "name": str(n),
            "start": start,
            "goal": {
                **goal, "tolerance": 1
            }
        } for n, (start, goal) in enumerate([
            ({
                "file": "pose.txt"
            }, {
                "file": "target.txt",
                "space": "LPS"
            }),
            ({
                **entry, "toward": aim
            }, centroid),
            ({
                "position": [0, 0, 40],
                "direction": [0, 0, -1]
            }, {
                "file": "points.mrk.json",
                "all": True
            }),
            ({
                **entry, "direction": [-1, 0, 0],
                "cone": {
                    "half_angle_deg": 60,
                    "count": 9
                }
            }, aim),
            ({
                "position": [0, 0, -60],
                "direction": [0, 0, 1]
            }, {
                "file": "pose.txt",
                "direction_tolerance_deg": 5
            }),
        ])]
        solved = self.confirmed(problem)
        self.assertEqual(len(solved), 5)
        self.assertGreater(solved[3]["start_index"], 0)


if __name__ == "__main__":
    main()
