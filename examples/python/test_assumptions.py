"""Run with pytest. It fails if a search falls outside the optimality theorem. Put in your own
world, query and options."""
import numpy as np
import pytest

import bevel

QUERY = bevel.Query(bevel.Pose(), bevel.Goal((0, 0, 70)))
OPTIONS = bevel.Options(planner="rcs-star", delta=0.5, min_step=0.03, min_roll=0.04)


def world_with_ball():
    world = bevel.World()
    world.add_sphere((0, 0, 35), 2, name="vessel")
    return world


def test_every_assumption_holds():
    found = bevel.assumptions(world_with_ball(), QUERY, OPTIONS)
    assert found, str(found)


def test_the_plan_is_within_two_percent_of_every_robust_plan():
    options = bevel.Options(planner="rcs-star", seek_guarantee=True, epsilon=0.02, delta=0.5)
    search = bevel.Search(world_with_ball(), QUERY, options)
    result = search.run(nodes=1_000_000)
    search.check_guarantee()
    assert result.guarantee == "resolution_optimal" and result.assumptions_held


def test_running_out_on_a_coarse_lattice_is_not_the_guarantee():
    search = bevel.Search(world_with_ball(), QUERY,
                          bevel.Options(planner="rcs-star", min_step=20, min_roll=1.5))
    result = search.run(nodes=1_000_000)
    assert result.guarantee == "resolution_optimal" and not result.assumptions_held
    with pytest.raises(bevel.StateError, match="cutoff"):
        search.check_guarantee()


def test_coarse_steps_are_found_out():
    found = bevel.assumptions(world_with_ball(), QUERY, bevel.Options(min_step=5))
    assert found.conditions["cutoff"].truth == "fails"
    assert found.constants["sufficient_min_step"] < 5


def test_a_density_is_held_to_its_stated_slope():
    def truth(lipschitz):
        world = world_with_ball()
        world.add_density_cost(lambda poses: 1.1 + 0.1 * np.sin(poses[:, 0] / 10),
                               floor=1, lipschitz=lipschitz)
        return bevel.assumptions(world, QUERY, OPTIONS).conditions["cost"].truth

    assert truth(0.01) == "unchecked"  # sampling can refute a callback, but never prove it
    assert truth(0.001) == "fails"
