import math

import numpy as np
import pytest

import bevel

AFFINE = np.array([[1, 0, 0, -24], [0, 1, 0, -24], [0, 0, 1, -24], [0, 0, 0, 1.0]])
CENTRES = np.moveaxis(np.indices((49, 49, 49)), 0, -1) - 24


def ball(centre, radius):
    return np.linalg.norm(CENTRES - centre, axis=-1) <= radius


def test_from_a_surface_to_a_mask(tmp_path):
    world = bevel.World()
    world.add_inside(ball(0, 20), AFFINE, name="liver", entry_clearing=4)
    world.add_mask(ball([14, 3, 0], 1), AFFINE, name="vein", margin=2)
    liver = bevel.Mask(ball(0, 20), AFFINE, name="liver")
    query = bevel.Query(bevel.Surface(liver, "in", math.radians(30), within=((20, 0, 0), 6)),
                        bevel.MaskGoal(bevel.Mask(ball([3, 0, 0], 4), AFFINE), depth=1))
    result = bevel.plan(world, query, bevel.Options(entry_map=True), nodes=100_000)
    assert bevel.check(world, query, result)
    assert math.dist(result.start.position, (20, 0, 0)) <= 6
    assert min(np.linalg.norm(result.points(0.1) - [14, 3, 0], axis=1)) >= 1 + 2 + 1
    margins = {near.obstacle: near.margin for near in bevel.approaches(world, query, result)}
    assert margins["vein"] == 2
    assert min(site.cost for site in result.entry_map) == result.cost
    bevel.write_entry_map(tmp_path / "map.nii.gz", liver, result)
    bevel.write_results(tmp_path / "results.json", {"a": result})
    assert bevel.read_results(tmp_path / "results.json")["a"].entry_map == result.entry_map


def test_a_bronchoscope_heads_down_the_trachea():
    tube = (np.hypot(CENTRES[..., 0], CENTRES[..., 1]) <= 3) & (abs(CENTRES[..., 2]) < 20)
    airway = bevel.Mask(tube, AFFINE, airway=True)
    goal = bevel.Goal((8, 0, -40))
    result = bevel.plan(bevel.World(), bevel.Query(
        bevel.Surface(airway, "airway", 0.2, scope_diameter=4), goal), nodes=30_000)
    assert result.solved and result.start.direction[2] < -0.9
    with pytest.raises(bevel.ArgumentError, match="bronchoscope of 9 mm reaches no site"):
        bevel.plan(bevel.World(), bevel.Query(
            bevel.Surface(airway, "airway", 0.2, scope_diameter=9), goal), nodes=1)
