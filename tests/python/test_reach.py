import dataclasses

import numpy as np
import pytest

import bevel

QUERY = bevel.Query(bevel.Pose(), bevel.Goal((0, 0, 51)), bevel.Needle(max_length=30))


def test_reach(tmp_path):
    world = bevel.World()
    world.add_sphere((2, 0, 20), 1)
    found = bevel.reach(world, QUERY, spacing=2, tolerance=0.5, nodes=100_000)
    voxels = np.argwhere(found.labels == bevel.Reach.REACHABLE)
    assert len(voxels) == found.reachable > 50 and found.tolerance == 0.5
    for voxel in voxels[::10]:
        goal = bevel.Goal(tuple((found.affine @ [*voxel, 1])[:3]), 0.5)
        assert bevel.check(world, dataclasses.replace(QUERY, goal=goal), found.plan(voxel)).valid
    with pytest.raises(bevel.StateError, match="unreachable"):
        found.plan((0, 0, 0))
    with pytest.raises(bevel.ArgumentError, match="no voxel"):
        found.plan((0, -1, 0))

    found.write(tmp_path / "reach.nii.gz")
    image = pytest.importorskip("nibabel").load(tmp_path / "reach.nii.gz")
    assert np.array_equal(image.affine, found.affine)
    assert np.array_equal(image.dataobj, found.labels)


def test_reach_within_a_mask():
    affine = np.eye(4)
    affine[:3, 3] = 0, 0, 20
    found = bevel.Reach(bevel.World(), QUERY, within=bevel.Mask(np.ones((1, 1, 3)), affine))
    assert (found.reachable, found.undecided) == (0, 2)
    assert found.run(nodes=100_000).reachable == 2 and found.stopped == "gap"


def test_relax():
    world = bevel.World()
    relaxed = bevel.relax(world, QUERY, vary=["diameter", "max_length"], nodes=1_000_000)
    diameter, length = relaxed.relaxations
    assert relaxed.status == "infeasible" and diameter.outcome == "hopeless"
    assert diameter.feasible is None and diameter.start is None
    assert length.outcome == "closed" and 49.4 < length.infeasible < 50 <= length.feasible
    longer = dataclasses.replace(QUERY, needle=bevel.Needle(max_length=length.feasible))
    assert bevel.check(world, longer, length.arcs).valid
    with pytest.raises(bevel.ArgumentError, match="min_radius"):
        bevel.relax(world, QUERY, vary=["radius"])
