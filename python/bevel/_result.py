"""What a search found."""
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _structs
from ._errors import ArgumentError, StateError
from ._forecast import Forecast, c_forecast, forecast_from
from ._geometry import Arc, Pose, arcs_from, c_arcs, c_pose, numbers, pose_from
from ._library import assign, name_of, output, text, value_of
from ._regions import Site


@dataclass(frozen=True)
class Result:
    """The fields and names are those of the results file. Without a plan, `cost` is infinite."""
    status: str
    stopped: str
    guarantee: str
    sampled: bool
    reason: str
    arcs: tuple[Arc, ...]
    start: Pose
    start_index: int
    goal_index: int
    cost: float
    length: float
    total_roll: float
    lower_bound: float
    seconds: float
    nodes: int
    history: tuple[tuple[float, float], ...]
    bound_history: tuple[tuple[float, float], ...]
    d_sim: float
    invariant_checks: dict[str, int]
    forecast: Forecast | None = None
    assumptions_held: bool = False
    blocked_route: tuple[tuple[float, ...], ...] = ()
    entry_map: tuple[Site, ...] = field(default=(), repr=False)

    @property
    def solved(self) -> bool:
        return self.status == "solved"

    def points(self, step: float = 0.5) -> NDArray[np.float64]:
        """N x 3 points of the centre line, from start to end, at most `step` apart."""
        if not self.solved:
            raise StateError(f"there is no plan: the status is {self.status}")
        if not 0 < step < math.inf:
            raise ArgumentError(f"step is {step}; it must be above 0")
        depths = np.linspace(0, self.length, math.ceil(self.length / step) + 1)
        return np.array([self.start.along(self.arcs, depth).position for depth in depths])


def _milestones(entries: Any, count: int) -> tuple[tuple[float, float], ...]:
    return tuple((entry.seconds, entry.value) for entry in entries[:count])


def result_from(c: _structs.Result) -> Result:
    return Result(
        name_of("status", c.status), name_of("stop", c.stopped), name_of("guarantee", c.guarantee),
        bool(c.sampled), text(c.reason), arcs_from(c.arcs, c.arc_count), pose_from(c.start),
        c.start_index, c.goal_index, c.cost, c.length, c.total_roll, c.lower_bound, c.seconds,
        c.nodes, _milestones(c.history, c.history_count),
        _milestones(c.bound_history, c.bound_history_count), c.d_sim,
        {name_of("invariant", index): count for index, count in enumerate(c.invariant_checks)},
        forecast_from(c.forecast) if c.forecast.trials else None, bool(c.assumptions_held),
        tuple(tuple(point) for point in c.blocked_route[:c.blocked_route_count]),
        tuple(Site(tuple(site.position), site.cost, site.lower_bound)
              for site in c.entry_map[:c.entry_map_count]))


def _c_milestones(pairs: tuple[tuple[float, float], ...]) -> Any:
    return (_structs.Milestone * len(pairs))(*(_structs.Milestone(*pair) for pair in pairs))


def c_result(r: Result) -> _structs.Result:
    if not isinstance(r, Result):
        raise ArgumentError(f"a Result was wanted, not {r!r}")
    c = output(_structs.Result)
    assign(c, status=value_of("status", r.status), stopped=value_of("stop", r.stopped),
           guarantee=value_of("guarantee", r.guarantee), sampled=r.sampled,
           reason=r.reason.encode(), arcs=c_arcs(r.arcs)[0], arc_count=len(r.arcs),
           start=c_pose(r.start), start_index=r.start_index, goal_index=r.goal_index, cost=r.cost,
           length=r.length, total_roll=r.total_roll, lower_bound=r.lower_bound, seconds=r.seconds,
           nodes=r.nodes, history=_c_milestones(r.history), history_count=len(r.history),
           bound_history=_c_milestones(r.bound_history), bound_history_count=len(r.bound_history),
           d_sim=r.d_sim, invariant_checks=tuple(r.invariant_checks.values()),
           forecast=c_forecast(r.forecast) if r.forecast else None,
           assumptions_held=r.assumptions_held, blocked_route_count=len(r.blocked_route),
           blocked_route=(_structs.Vector * len(r.blocked_route))(
               *(numbers("blocked_route", point) for point in r.blocked_route)))
    assign(c, entry_map=c_sites(r.entry_map), entry_map_count=len(r.entry_map))
    return c


def c_sites(sites: tuple[Site, ...]) -> Any:
    return (_structs.Site * len(sites))(
        *(_structs.Site(_structs.Vector(*site.position), site.cost, site.lower_bound)
          for site in sites))
