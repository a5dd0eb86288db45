"""Usage: test_replay_voxels.py RECORD_VOXEL_TRACE COMPILED [anatomy]

RCS* runs out among voxels, on a cost map, with its own d_sim. The checker of proofs/coq/Replay.v
accepts the trace, and each fact that the trace states is worked out again from the voxels."""
import collections
import math
import os
import pathlib
import sys

from run_coq import run_coq, skip_without_coq
from test_replay import label, record, script
from translate_trace import NO_NODE, Translator, translate

try:
    import voxel_world
except ImportError as error:
    print(error)
    sys.exit(77)

COST_ERROR = 2e-4


def check_d_sim(world):
    """The inequality that Similarity.v asks of the radius."""
    count = math.ceil(world.max_length / world.step)
    growth = count + world.step * count * (count - 1) / (2 * world.alpha)
    assert 0 < world.d_sim * growth <= world.delta / 2


def check_unreachable(world, path):
    left = world.max_length - sum(steps for _, steps, _ in path) * world.step
    position = world.frame(path)[0]
    gain = sum((g - p) * z for g, p, z in zip(world.goal, position, world.start[3]))
    assert world.length_to_goal(path) > left or gain < -world.tolerance, f"{path} is in reach"


def check_costs(world, events):
    """The facts that the translator takes from the planner on trust."""
    names = Translator(world)
    for event in events:
        if event["kind"] == "best":
            assert math.isclose(world.plan_cost(event["arcs"]), event["f"], rel_tol=COST_ERROR)
        if event["parent"] == NO_NODE or event["kind"] not in (
                "expanded", "duplicate", "too_costly", "unreachable"):
            continue
        candidate = names.candidate(event)
        path = (candidate.primitive,) + candidate.parent
        if event["kind"] == "unreachable":
            check_unreachable(world, path)
            continue
        if event["id"] != NO_NODE:
            names.nodes[event["id"]] = path, event["cost"]
            assert math.isclose(world.cost(path), event["cost"], rel_tol=COST_ERROR), path
        highest = world.cost(path) + world.least_density * world.length_to_goal(path)
        assert event["f"] <= highest * (1 + COST_ERROR), f"{path} has too high an f"


def check_doctored_facts(world, events):
    """One wrong number of each kind is found out."""
    for kind, key in (("best", "f"), ("expanded", "cost"), ("too_costly", "f")):
        index = next(i for i, e in enumerate(events)
                     if e["kind"] == kind and e["parent"] != NO_NODE)
        try:
            check_costs(world, events[:index] + [{**events[index], key: events[index][key] * 1.2}])
        except AssertionError:
            continue
        sys.exit(f"a wrong {key} of a node that is {kind} passed")


def scene_to_replay(anatomy):
    if not anatomy:
        return voxel_world.made_up_scene()
    suite = pathlib.Path(os.environ.get("BEVEL_SHARED_DIR", ""), "suites", "map", "lung1.json")
    if not suite.exists():
        print(suite, "is not there")
        sys.exit(77)
    return voxel_world.suite_scene(suite, "lung1-01", 5, 0.7)


def main(program, compiled, anatomy=False):
    skip_without_coq()
    scene = scene_to_replay(anatomy)
    problem, events = record([program], scene.as_bytes())
    world = voxel_world.VoxelWorld(problem, scene)
    check_d_sim(world)
    check_costs(world, events)
    check_doctored_facts(world, events)
    moves = translate(world, events)
    seen = collections.Counter(map(label, moves))
    print(len(moves), "moves, d_sim", world.d_sim, dict(seen))
    assert {"Better", "Expand", "Dismiss Blocked", "Dismiss Estimated"} <= set(seen)
    run_coq(compiled, script(world, moves, doctor=False))


if __name__ == "__main__":
    main(*sys.argv[1:])
