"""The needle, where it starts and where it must end."""
import math
import sys
from dataclasses import asdict, dataclass
from typing import Sequence

from numpy.typing import ArrayLike

from . import _structs
from ._errors import ArgumentError
from ._forecast import Uncertainty, uncertainty_from
from ._geometry import Pose, c_pose, numbers, pose_from
from ._library import assign, defaults

_DEFAULT = defaults(_structs.Query, "query")
_UNSET = float("nan")  # told from any other NaN by its identity


@dataclass(frozen=True)
class Needle:
    min_radius: float = _DEFAULT.min_radius
    diameter: float = _DEFAULT.diameter
    max_length: float = _DEFAULT.max_length
    max_turn: float = _DEFAULT.max_turn
    max_arcs: int | None = None
    min_arc_length: float = 0.0
    max_total_roll: float | None = None


@dataclass(frozen=True)
class Goal:
    """A ball to end in and, with `direction`, a cone to end pointing within. Its half angle,
    `direction_tolerance`, is 10 degrees unless given."""
    position: ArrayLike
    tolerance: float = 1.0
    direction: ArrayLike | None = None
    direction_tolerance: float = _UNSET

    def __post_init__(self) -> None:
        if self.direction_tolerance is _UNSET:
            usual = 0.0 if self.direction is None else math.radians(10)
            object.__setattr__(self, "direction_tolerance", usual)


@dataclass(frozen=True)
class Entry:
    """When replanning: where the needle went in, and how much of it is in."""
    position: ArrayLike
    direction: ArrayLike
    inserted: float


@dataclass(frozen=True)
class Query:
    """With several starts or goals, any will do."""
    start: Pose | Sequence[Pose]
    goal: Goal | Sequence[Goal]
    needle: Needle = Needle()
    margin: float = 0.0
    entry: Entry | None = None
    uncertainty: Uncertainty | None = None


def _direction(name: str, direction: ArrayLike) -> object:
    values = numbers(name, direction)
    if not any(values):  # in C that would mean "not given"
        raise ArgumentError(f"{name} must not be zero")
    return values


def _c_goal(goal: Goal) -> _structs.Goal:
    if not isinstance(goal, Goal):
        raise ArgumentError(f"a query's goal must be a Goal, not {goal!r}")
    struct = _structs.Goal(numbers("goal.position", goal.position), goal.tolerance)
    if goal.direction is not None:
        assign(struct, direction=_direction("goal.direction", goal.direction),
               direction_tolerance=goal.direction_tolerance)
    elif goal.direction_tolerance:
        raise ArgumentError("goal.direction_tolerance needs goal.direction")
    return struct


def c_query(query: Query) -> _structs.Query:
    starts = [c_pose(p) for p in ([query.start] if isinstance(query.start, Pose) else query.start)]
    goals = [_c_goal(g) for g in ([query.goal] if isinstance(query.goal, Goal) else query.goal)]
    if not starts or not goals:
        raise ArgumentError("a query needs a start and a goal")
    struct = defaults(_structs.Query, "query")
    assign(struct, **asdict(query.needle), margin=query.margin, start=starts[0], goal=goals[0],
           more_starts=(_structs.Pose * len(starts))(*starts[1:]), more_start_count=len(starts) - 1,
           more_goals=(_structs.Goal * len(goals))(*goals[1:]), more_goal_count=len(goals) - 1)
    if query.needle.max_arcs == 0:  # in C, here and below, 0 would mean "no limit"
        raise ArgumentError("max_arcs is 0; it must be 1 or more, or None")
    if query.needle.max_total_roll == 0:
        struct.max_total_roll = sys.float_info.min
    if query.uncertainty is not None:
        assign(struct.uncertainty, **asdict(query.uncertainty))
    if query.entry is not None:
        assign(struct, entry_position=numbers("entry.position", query.entry.position),
               entry_direction=_direction("entry.direction", query.entry.direction),
               inserted=query.entry.inserted)
    return struct


def query_from(struct: _structs.Query) -> Query:
    starts = [pose_from(p) for p in [struct.start, *struct.more_starts[:struct.more_start_count]]]
    goals = [Goal(tuple(g.position), g.tolerance, tuple(g.direction) if any(g.direction) else None,
                  g.direction_tolerance)
             for g in [struct.goal, *struct.more_goals[:struct.more_goal_count]]]
    entry = Entry(tuple(struct.entry_position), tuple(struct.entry_direction), struct.inserted)
    return Query(starts if len(starts) > 1 else starts[0], goals if len(goals) > 1 else goals[0],
                 Needle(struct.min_radius, struct.diameter, struct.max_length, struct.max_turn,
                        struct.max_arcs or None, struct.min_arc_length,
                        struct.max_total_roll or None),
                 struct.margin, entry if any(struct.entry_direction) else None,
                 uncertainty_from(struct.uncertainty))
