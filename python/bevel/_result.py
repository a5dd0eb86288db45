"""What a search found."""
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _structs
from ._errors import ArgumentError, StateError
from ._forecast import Forecast, forecast_from
from ._geometry import Arc, Pose, arcs_from, pose_from
from ._library import name_of, text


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
        forecast_from(c.forecast) if c.forecast.trials else None)
