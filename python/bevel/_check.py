"""Certifying anyone's plan, duty cycling it, and measuring clearance."""
from ctypes import byref, c_char_p, c_double, c_size_t, c_void_p
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Sequence

from numpy.typing import ArrayLike

from . import _structs
from ._errors import ArgumentError
from ._geometry import Arc, arcs_from, c_arcs, c_pose, numbers
from ._library import call, get, name_of, output, text
from ._query import Query, c_query, starts_of
from ._regions import Surface
from ._result import Result
from ._world import World


@dataclass(frozen=True)
class Verdict:
    """The fields of bevel_verdict. It is true if the plan is valid."""
    valid: bool
    sampled: bool
    violation: str
    violation_arc: int
    violation_depth: float
    reason: str
    goal_index: int
    length: float
    cost: float
    clearance: float
    clearance_depth: float
    clearance_point: tuple[float, ...]
    obstacle: str

    def __bool__(self) -> bool:
        return self.valid


def _c_plan(query: Query, plan: Result | Sequence[Arc]) -> tuple[Any, ...]:
    starts = starts_of(query)
    if not isinstance(plan, Result):
        if any(isinstance(start, Surface) for start in starts):
            raise ArgumentError("bare arcs need a query that starts from a pose")
        return (c_query(query), *c_arcs(plan))
    if plan.start_index >= len(starts):
        raise ArgumentError(f"the query has no start {plan.start_index}")
    struct = c_query(replace(query, start=starts[plan.start_index]))
    if isinstance(starts[plan.start_index], Surface):
        struct.start = c_pose(plan.start)
    return (struct, *c_arcs(plan.arcs))


def check(world: World, query: Query, plan: Result | Sequence[Arc]) -> Verdict:
    """Checks every point of a plan. Bare arcs begin at the query's first start."""
    c = output(_structs.Verdict)
    world._call("check", *_c_plan(query, plan), c)
    return Verdict(bool(c.valid), bool(c.sampled), name_of("violation", c.violation),
                   c.violation_arc, c.violation_depth, text(c.reason), c.goal_index, c.length,
                   c.cost, c.clearance, c.clearance_depth, tuple(c.clearance_point),
                   text(c.obstacle))


class Approach(NamedTuple):
    """A plan's least clearance from one obstacle, net of that obstacle's own margin, and where."""
    obstacle: str
    margin: float
    clearance: float
    depth: float
    point: tuple[float, ...]


def approaches(world: World, query: Query, plan: Result | Sequence[Arc]) -> list[Approach]:
    """How near a plan comes to each obstacle, nearest first."""
    world.finish()
    arguments, found = _c_plan(query, plan), []
    for index in range(get(c_size_t, "world_obstacle_count", world._handle)):
        c = output(_structs.Clearance)
        world._call("check_obstacle", *arguments, c_size_t(index), c)
        found.append(Approach(text(c.obstacle), c.margin, c.clearance, c.depth, tuple(c.point)))
    return sorted(found, key=lambda approach: approach.clearance)


class Clearance(NamedTuple):
    distance: float
    obstacle: str


def clearance(world: World, query: Query, point: ArrayLike, *, reach: float = 100) -> Clearance:
    """How far the query's needle at `point` is from breaking the collision rule, and the nearest
    obstacle's name. It is negative if it does; `reach` and "" if nothing is that near."""
    probe, distance, obstacle = c_void_p(), c_double(), c_char_p()
    world._call("probe_create", c_query(query), byref(probe))
    try:
        call("probe_clearance", probe, numbers("point", point), float(reach), byref(distance),
             byref(obstacle), raised=world._raised)
        return Clearance(distance.value, text(obstacle.value))
    finally:
        get(None, "probe_destroy", probe)


def duty_cycle(world: World, query: Query, plan: Result | Sequence[Arc], max_deviation: float, *,
               max_arcs: int = 10_000, min_step: float = 0) -> tuple[Arc, ...]:
    """A valid plan of only straight and full-curvature arcs, within `max_deviation` of `plan`,
    and with none shorter than `min_step`."""
    arcs, count = (_structs.Arc * max_arcs)(), c_size_t()
    world._call("duty_cycle_min_step", *_c_plan(query, plan), float(max_deviation),
                float(min_step), arcs, c_size_t(max_arcs), byref(count), None)
    return arcs_from(arcs, count.value)
