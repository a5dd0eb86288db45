"""What `bevel report` writes, read without a browser."""

import nibabel
import numpy as np
from driver import Case, main, open_problem
from support import (AFFINE, MARKUP, centres, read_report, risk_at, skip_without_reports,
                     write_case, write_scene)


def set_points(volume, voxels):
    bits = np.unpackbits(voxels[volume["offset"]:], count=np.prod(volume["shape"]),
                         bitorder="little")
    return centres(volume["shape"], volume["affine"])[bits.reshape(volume["shape"], order="F") > 0]


class File(Case):
    def test_a_plan_that_cannot_be_followed_is_listed(self):
        write_scene(self)
        results = self.read("results.json")
        results["results"][1]["arcs"][0]["curvature"] = -0.01
        self.bevel("report", "scene.json", self.write("results.json", results), status=1)
        [plan] = read_report(self.folder / "report.html")[0]["queries"][1]["plans"]
        self.assertEqual((plan["valid"], plan["samples"]), (False, []))

    def test_figures_and_voxels(self):
        ball = write_scene(self)
        done = self.bevel("report", "scene.json", "results.json", status=1)
        self.assertIn("2 of the plans are invalid", done.stderr)
        text = (self.folder / "report.html").read_text()
        self.assertNotIn("<img src=x", text)
        self.assertNotIn(str(self.folder), text)
        self.assertIn("Permission is hereby granted", text)
        data, voxels = read_report(self.folder / "report.html")
        self.assertEqual(data["queries"][0]["name"], MARKUP)
        self.assertEqual([[plan["valid"] for plan in query["plans"]] for query in data["queries"]],
                         [[True], [False], [True], [False], [], []])

        np.testing.assert_allclose(set_points(data["volumes"][0], voxels), ball, atol=1e-3)
        cube = set_points(data["volumes"][4], voxels)
        np.testing.assert_allclose([cube.min(0), cube.max(0)], [[-16, -16, 22], [-10, -10, 28]],
                                   atol=0.2)

        samples = np.array(data["queries"][0]["plans"][0]["samples"])
        depths, points = samples[:, 0], samples[:, 1:4]
        np.testing.assert_allclose(points, np.outer(depths, [0, 0, 1]), atol=1e-5)
        np.testing.assert_allclose(samples[:, 5], risk_at(points), rtol=1e-3)
        diagonal = np.linalg.norm(AFFINE[:3, :3])
        room = np.linalg.norm(points[:, None] - ball, axis=-1).min(1) - 1 - diagonal / 2
        np.testing.assert_allclose(samples[:, 4], np.minimum(room, 10), atol=1e-3)
        self.assertAlmostEqual(samples[:, 4].min(), data["queries"][0]["plans"][0]["clearance"], 4)

        density = data["density"]
        volume = data["volumes"][density["volume"]]
        levels = voxels[volume["offset"]:].reshape(volume["shape"], order="F")
        places = centres(volume["shape"], volume["affine"])
        central = np.linalg.norm(places - [0, 0, 25], axis=-1) < 30
        values = density["least"] * (density["most"] / density["least"]) ** (
            (levels[central] - 1) / 254)
        np.testing.assert_allclose(values, risk_at(places[central]), rtol=5e-3)

    def test_chosen_queries_and_starts(self):
        problem = open_problem(goal={"position": [40, 0, 50], "tolerance": 1})
        query = problem["queries"][0]
        query["starts"] = [query.pop("start"), {"position": [40, 0, 0], "direction": [0, 0, 1]}]
        problem["queries"].append({**query, "name": "b"})
        self.plan(self.write("two.json", problem))
        self.bevel("report", "two.json", "out.json", "--query", "b", "--out", "b.html")
        [shown] = read_report(self.folder / "b.html")[0]["queries"]
        self.assertEqual((shown["name"], shown["plans"][0]["samples"][0][:4]), ("b", [0, 40, 0, 0]))

    def test_masks_reach_to_the_sites_that_have_a_plan(self):
        write_case(self)
        results = self.read("case-results.json")
        for y, lowest in [(0, -35), (-38, -40)]:
            results["results"][0]["entry_map"]["positions"][1] = y
            self.bevel("report", "case.json", self.write("r.json", results), "--query", "A")
            data, _ = read_report(self.folder / "report.html")
            self.assertAlmostEqual(data["volumes"][0]["affine"][1][3], lowest, delta=1)

    def test_images_that_are_refused(self):
        write_scene(self)
        words = ["report", "scene.json", "results.json", "--image"]
        far = np.eye(4) + 999 * np.eye(4, k=3)
        nibabel.save(nibabel.Nifti1Image(np.ones((2, 2, 2), "u1"), far), self.folder / "far.nii")
        self.refused([*words, "far.nii"], "far.nii", "lies away")
        self.refused([*words, "far.nii", "--out", "far.nii"], "overwrite")
        self.refused([*words, "none.nii"], "none.nii")

    def test_the_route_of_a_real_refusal(self):
        """Without a plan there is a route: straight, where the goal is too far for a curve."""
        problem = open_problem(goal={"position": [0, 900, 0], "tolerance": 1})
        problem["queries"].append({**open_problem()["queries"][0], "name": "b"})
        wall = {"centre": [0, 0, 25], "half_extents": [99, 99, 2]}
        problem["scene"]["obstacles"] = [{"box": wall}]
        self.plan(self.write("p.json", problem), "--nodes", 100000, status=1)
        self.bevel("report", "p.json", "out.json")
        queries = read_report(self.folder / "report.html")[0]["queries"]
        far, walled = (query["route"] for query in queries)
        self.assertEqual((far["kind"], far["samples"][-1][:4]), ("straight", [200, 0, 200, 0]))
        self.assertLess(min(sample[4] for sample in walled["samples"]), 0)

    def test_refusals(self):
        self.plan("masks.json", status=(0, 1))
        self.write("none.json", {"format": 1, "results": []})
        self.write("report.html", "earlier")
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        for target in ("masks.json", "out.json", "wall.nii.gz"):
            self.refused(["report", "masks.json", "out.json", "--out", target], target)
        self.refused(["report", "masks.json", "none.json"], "none.json", "no results")
        self.refused(["report", "masks.json", "out.json", "--query", "nobody"], "nobody")
        self.assertEqual(before, {path: path.read_bytes() for path in self.folder.iterdir()})


skip_without_reports()
main()
