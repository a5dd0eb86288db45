"""Images in, and results, reports and exports out."""
import gc
import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import bevel

QUERY = bevel.Query(bevel.Pose(), bevel.Goal((0, 0, 80)))
FIXTURES = Path(__file__).parents[1] / "fixtures/format1"
AFFINE = np.array([[0, 2, 0, 8], [-1, 0, 0, 2], [0, 0, 2, 34], [0, 0, 0, 1.0]])
VOXELS = np.zeros((3, 4, 5), np.uint8)
VOXELS[2, 1, 3] = 1  # at (10, 0, 40)


def assert_in_place(image):
    world = bevel.World()
    world.add_mask(image, name="dot")
    distance, obstacle = bevel.clearance(world, QUERY, (3, 0, 40))
    assert (distance, obstacle) == (pytest.approx(7 - 1 - 1.5, abs=1e-3), "dot")
    assert bevel.clearance(world, QUERY, (3, 0, 40), reach=2) == (2, "")
    with pytest.raises(bevel.ArgumentError, match="own affine"):
        bevel.World().add_mask(image, np.eye(4))


def test_nibabel_images():
    nibabel = pytest.importorskip("nibabel")
    in_metres = nibabel.Nifti1Image(VOXELS[..., None], np.diag([1e-3, 1e-3, 1e-3, 1]) @ AFFINE)
    in_metres.header.set_xyzt_units("meter")
    for image in [nibabel.Nifti1Image(VOXELS, AFFINE), nibabel.MGHImage(VOXELS, AFFINE), in_metres]:
        assert_in_place(image)
    with pytest.raises(bevel.ArgumentError, match="orientation"):
        bevel.World().add_inside(nibabel.Nifti1Image(VOXELS, None))


@pytest.mark.parametrize("key, value", [("pixdim", np.full(8, 3)), ("qoffset_x", 20)])
def test_a_header_that_disagrees_with_itself(key, value):
    image = pytest.importorskip("nibabel").Nifti1Image(VOXELS, AFFINE)
    image.header.set_qform(AFFINE, int(key != "pixdim"))
    image.header[key] = value
    with pytest.warns(bevel.InputWarning, match="Slicer") as caught:
        bevel.World().add_mask(image)
    assert caught[0].filename == __file__


def test_simpleitk_images(tmp_path):
    sitk, nibabel = pytest.importorskip("SimpleITK"), pytest.importorskip("nibabel")
    nibabel.save(nibabel.Nifti1Image(VOXELS, AFFINE), tmp_path / "a.nii")
    assert_in_place(sitk.ReadImage(tmp_path / "a.nii"))


@pytest.mark.parametrize("voxels, words", [
    (VOXELS / 4, "has 1 voxels"), (VOXELS * 1040.0 - 1000, "image"), (0 * VOXELS, "no set voxel"),
    (VOXELS + 1, "image"), (np.arange(1000).reshape(10, 10, 10), "image")])
def test_slips_in_an_array(voxels, words):
    with pytest.warns(bevel.InputWarning, match=words) as caught:
        bevel.World().add_mask(voxels, AFFINE)
    assert caught[0].filename == __file__


def test_matrices():
    turned = bevel.Pose((1, 2, 3), (2, 0, 0, 2)).matrix
    np.testing.assert_allclose(turned[:3], [[0, -1, 0, 1], [1, 0, 0, 2], [0, 0, 1, 3]], atol=1e-15)
    for quaternion in [*np.random.default_rng(1).normal(size=(20, 4)), *np.eye(4)]:
        pose = bevel.Pose((1, 2, 3), quaternion)
        np.testing.assert_allclose(pose.matrix[:3, 2], pose.direction, atol=1e-12)
        np.testing.assert_allclose(bevel.Pose.from_matrix(pose.matrix).matrix, pose.matrix,
                                   atol=1e-12)
    for matrix in [np.eye(3), turned.T, np.diag([2, 2, 2, 1])]:
        with pytest.raises(bevel.ArgumentError):
            bevel.Pose.from_matrix(matrix)


def test_a_directed_goal_has_a_usable_default():
    query = replace(QUERY, goal=bevel.Goal((5, 0, 80), direction=(0, 0, 1)))
    result = bevel.plan(bevel.World(), query, nodes=5000)
    assert result.start.along(result.arcs).direction[2] >= math.cos(math.radians(10)) - 1e-9
    assert QUERY.goal == bevel.Goal((0, 0, 80), 1, None, 0)


def test_a_warm_start_from_arcs():
    search = bevel.Search(bevel.World(), QUERY, bevel.Options(planner="rcs-star"))
    search.warm_start([bevel.Arc(0, 0, 40), (0, 0, 39.5)])
    assert search.run(nodes=1).history[0][1] <= 79.5
    with pytest.raises(bevel.ArgumentError, match="followed"):
        search.warm_start([bevel.Arc(0, 0, 80)], 5)


def test_results_reports_and_exports(tmp_path):
    problem = bevel.load_problem(FIXTURES / "masks.json", strict=True)
    gc.collect()
    search = bevel.Search(problem.world, problem.queries["around"])
    result = search.run(nodes=5000)
    bevel.write_results(tmp_path / "r.json", {"a": result, "b": search}, certificates=True)
    entry = json.loads((tmp_path / "r.json").read_text())["results"][0]
    assert entry["certificate"] == {"seek": "bound", "cost": result.cost}
    assert bevel.read_results(tmp_path / "r.json") == {"a": result, "b": result}
    broken = replace(result, arcs=result.arcs[:-1])
    assert bevel.write_report(tmp_path / "r.html", problem, {"around": broken}) == 1
    assert bevel.write_report(tmp_path / "r.html", problem, {"around": search}) == 0
    bevel.export(tmp_path / "p.mrk.json", {"a": result}, space="LPS")
    [curve] = json.loads((tmp_path / "p.mrk.json").read_text())["markups"]
    assert curve["controlPoints"][-1]["position"] == pytest.approx(
        result.points()[-1] * (-1, -1, 1), abs=1e-4)
    with pytest.raises(bevel.ArgumentError, match="format"):
        bevel.export(tmp_path / "p.txt", {"a": result})


def test_warnings(tmp_path):
    text = (FIXTURES / "masks.json").read_text()
    problem = {**json.loads(text), "cost": {"type": "length"},
               "scene": {"obstacles": [{"convex": "a.obj"}]}}
    (tmp_path / "a.obj").write_text("v 0 0 0\nv 0 0 5\n")
    (tmp_path / "p.json").write_text(json.dumps(problem))
    with pytest.raises(bevel.FileError, match="LPS was assumed"):
        bevel.load_problem(tmp_path / "p.json", strict=True)
    with pytest.warns(bevel.InputWarning, match="LPS was assumed"):
        loaded = bevel.load_problem(tmp_path / "p.json")
    bevel.write_results(tmp_path / "r.json", {}, problem=loaded)
    assert json.loads((tmp_path / "r.json").read_text())["warnings"] == list(loaded.warnings)
    with pytest.raises(bevel.ArgumentError, match="overwrite"):
        bevel.write_results(tmp_path / "a.obj", {}, problem=loaded)
