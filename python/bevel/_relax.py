"""What would open a blocked query."""
import functools
import math
from ctypes import byref, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass, field
from typing import Sequence

from . import _structs
from ._geometry import Arc, Pose, arcs_from, pose_from
from ._library import assign, call, defaults, get, name_of, output, text, value_of
from ._query import Query, c_query
from ._search import Options, c_options, run_within
from ._world import World


@dataclass(frozen=True)
class Relaxation:
    """The fields of bevel_relaxation. `infeasible` is None if no value is proved so, and `feasible`
    and `start` are None if no value has a plan."""
    quantity: str
    obstacle: str
    outcome: str
    given: float
    limit: float
    infeasible: float | None
    feasible: float | None
    reason: str = field(repr=False)
    arcs: tuple[Arc, ...] = field(repr=False)
    start: Pose | None = field(repr=False)
    start_index: int = field(repr=False)
    goal_index: int = field(repr=False)


@dataclass(frozen=True)
class Relaxed:
    """`status` and `reason` speak of the query as it is. If it is solved, nothing is relaxed."""
    status: str
    reason: str
    stopped: str
    sampled: bool
    seconds: float
    nodes: int
    relaxations: tuple[Relaxation, ...]


def _relaxation(handle: c_void_p, index: int) -> Relaxation:
    c = output(_structs.Relaxation)
    call("relax_get", handle, c_size_t(index), c)
    infeasible, feasible = (None if math.isnan(value) else value
                            for value in (c.infeasible, c.feasible))
    return Relaxation(name_of("quantity", c.quantity), text(c.obstacle),
                      name_of("relax_outcome", c.outcome), c.given, c.limit, infeasible, feasible,
                      text(c.reason), arcs_from(c.arcs, c.arc_count),
                      None if feasible is None else pose_from(c.start), c.start_index, c.goal_index)


def relax(world: World, query: Query, options: Options = Options(), *, vary: Sequence[str] = (),
          precision: float | None = None, seconds: float | None = None,
          nodes: int | None = None) -> Relaxed:
    """For each quantity in `vary`, or every one, seeks a value that is proved infeasible and a
    value with a plan. It takes up to five seconds if no budget is given."""
    wanted = defaults(_structs.RelaxOptions, "relax_options")
    names = [vary] if isinstance(vary, str) else vary
    assign(wanted, precision=precision,
           quantities=sum({1 << value_of("quantity", name) for name in names}))
    handle, c = c_void_p(), output(_structs.RelaxSummary)

    def work(seconds: float, nodes: int) -> None:
        call("relax_run", handle, seconds, c_uint64(nodes), raised=world._raised)

    try:
        world._call("relax_create", c_query(query), wanted, c_options(options), byref(handle))
        run_within(work, functools.partial(get, None, "relax_cancel", handle), seconds, nodes, 5)
        call("relax_summarise", handle, c)
        return Relaxed(name_of("status", c.status), text(c.reason), name_of("stop", c.stopped),
                       bool(c.sampled), c.seconds, c.nodes,
                       tuple(_relaxation(handle, index) for index in range(c.count)))
    finally:
        get(None, "relax_destroy", handle)
