import math

import numpy as np
import pytest

import bevel

DEGREE = math.pi / 180
QUERY = bevel.Query(bevel.Pose(), bevel.Goal((6, 0, 40)), uncertainty=bevel.Uncertainty(
    start_position=0.2, start_angle=DEGREE, curvature=0.08, drift=0.1 * DEGREE,
    tracker_position=0.25, tracker_angle=0.5 * DEGREE))


@pytest.fixture(scope="module")
def planned():
    world = bevel.World()
    world.add_sphere((0.5, 0, 22), 1, name="vessel")
    return world, bevel.plan(world, QUERY, nodes=100_000)


def test_a_weak_needle_arrives(planned):
    world, plan = planned
    tracker = [[0, -1, 0, 10], [1, 0, 0, 20], [0, 0, 1, 30], [0, 0, 0, 1]]
    controller = bevel.Controller(world, QUERY, plan, tracker=tracker)
    assert controller.forecast == plan.forecast and plan.forecast.hit.low > 0.9
    for bad in (None, bevel.Pose((0, 0)), bevel.Pose((math.nan, 0, 0)), bevel.Pose()):
        assert controller.step(bad).cause == "reading"
    tip = bevel.Pose((-20, 10, -30), (1, 0, 0, -1))
    while arc := (command := controller.step(tip, goal=(7, 0, 44))).arc:
        tip = tip.along([arc._replace(curvature=0.85 * arc.curvature)])
    assert command.action == "arrived" and command.gain == pytest.approx(0.85, abs=0.04)
    assert math.dist(tip.position, (-20, 3, 14)) < 0.8
    with pytest.raises(bevel.ArgumentError, match="rigid"):
        bevel.Controller(world, QUERY, plan, tracker=2 * np.eye(4))


def test_simulate(planned):
    world, plan = planned
    steered = bevel.simulate(world, QUERY, plan, trials=50, paths=2, hand_off=False)
    assert steered.hit.value > 0.95 and math.isnan(steered.hand_off_angle)
    assert math.dist(steered.paths[1].points[-1], (6, 0, 40)) < 1
    blind = bevel.Controller(world, QUERY, plan).simulate(trials=200, open_loop=True)
    assert blind.contacts == {"vessel": round(200 * blind.harmed.value)} and blind.harmed.low > 0.05


def test_limits_and_min_step(planned):
    world, _ = planned
    query = bevel.Query(QUERY.start, QUERY.goal, bevel.Needle(max_arcs=2, max_total_roll=0))
    plan = bevel.plan(world, query, nodes=30_000)
    assert plan.solved and plan.forecast is None
    assert [arc.roll for arc in plan.arcs[1:]] in ([], [0])
    assert min(arc.length for arc in bevel.duty_cycle(world, query, plan, 1, min_step=1)) >= 1
