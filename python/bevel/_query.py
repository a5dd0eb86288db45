"""The needle, where it starts and where it must end."""
import math
import sys
from ctypes import c_size_t
from dataclasses import asdict, dataclass
from typing import Any, Sequence

from numpy.typing import ArrayLike

from . import _structs
from ._errors import ArgumentError
from ._forecast import Uncertainty, uncertainty_from
from ._geometry import Pose, c_pose, numbers, pose_from
from ._library import assign, call, defaults, get, output
from ._regions import Mask, Surface, address_of, c_surface, mask_from, surface_from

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
class MaskGoal:
    """A mask to end in, at least `depth` from the centre of every unset voxel. A direction is as
    for a Goal."""
    mask: Mask
    depth: float = 0.0
    direction: ArrayLike | None = None
    direction_tolerance: float = math.radians(10)


@dataclass(frozen=True)
class Entry:
    """When replanning: where the needle went in, and how much of it is in."""
    position: ArrayLike
    direction: ArrayLike
    inserted: float


@dataclass(frozen=True)
class Query:
    """With several starts or goals, any will do."""
    start: Pose | Surface | Sequence[Pose | Surface]
    goal: Goal | MaskGoal | Sequence[Goal | MaskGoal]
    needle: Needle = Needle()
    margin: float = 0.0
    entry: Entry | None = None
    uncertainty: Uncertainty | None = None


def _direction(name: str, direction: ArrayLike) -> object:
    values = numbers(name, direction)
    if not any(values):  # in C that would mean "not given"
        raise ArgumentError(f"{name} must not be zero")
    return values


def starts_of(query: Query) -> Sequence[Pose | Surface]:
    return [query.start] if isinstance(query.start, (Pose, Surface)) else query.start


def _c_start(start: Pose | Surface) -> _structs.StartDef:
    if isinstance(start, Surface):
        return c_surface(start)
    struct = defaults(_structs.StartDef, "start_def")
    struct.pose = c_pose(start)
    return struct


def _c_goal(goal: Goal | MaskGoal) -> _structs.GoalDef:
    struct = defaults(_structs.GoalDef, "goal_def")
    if isinstance(goal, MaskGoal):
        assign(struct, mask=address_of("a goal's mask", goal.mask), depth=goal.depth)
    elif isinstance(goal, Goal):
        assign(struct, position=numbers("goal.position", goal.position), tolerance=goal.tolerance)
    else:
        raise ArgumentError(f"a query's goal must be a Goal or a MaskGoal, not {goal!r}")
    if goal.direction is not None:
        assign(struct, direction=_direction("goal.direction", goal.direction),
               direction_tolerance=goal.direction_tolerance)
    elif isinstance(goal, Goal) and goal.direction_tolerance:
        raise ArgumentError("goal.direction_tolerance needs goal.direction")
    return struct


def c_query(query: Query) -> _structs.Query:
    starts = [_c_start(start) for start in starts_of(query)]
    goals = [_c_goal(goal)
             for goal in ([query.goal] if isinstance(query.goal, (Goal, MaskGoal)) else query.goal)]
    if not starts or not goals:
        raise ArgumentError("a query needs a start and a goal")
    struct = defaults(_structs.Query, "query")
    struct.keeps_alive = query  # and so its masks
    assign(struct, **asdict(query.needle), margin=query.margin, start=starts[0].pose,
           start_defs=(_structs.StartDef * len(starts))(*starts), start_def_count=len(starts),
           goal_defs=(_structs.GoalDef * len(goals))(*goals), goal_def_count=len(goals))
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


def _ends(struct: _structs.Query, which: str, kind: Any) -> list[Any]:
    ends = [output(kind) for _ in range(get(c_size_t, f"query_{which}_count", struct))]
    for index, end in enumerate(ends):
        call(f"query_{which}", struct, c_size_t(index), end)
    return ends


def _goal_from(c: _structs.GoalDef) -> Goal | MaskGoal:
    direction = tuple(c.direction) if any(c.direction) else None
    if c.mask:
        return MaskGoal(mask_from(c.mask), c.depth, direction, c.direction_tolerance)
    return Goal(tuple(c.position), c.tolerance, direction, c.direction_tolerance)


def query_from(struct: _structs.Query) -> Query:
    starts: list[Pose | Surface] = [surface_from(c) if c.surface else pose_from(c.pose)
                                    for c in _ends(struct, "start", _structs.StartDef)]
    goals = [_goal_from(c) for c in _ends(struct, "goal", _structs.GoalDef)]
    entry = Entry(tuple(struct.entry_position), tuple(struct.entry_direction), struct.inserted)
    return Query(starts if len(starts) > 1 else starts[0], goals if len(goals) > 1 else goals[0],
                 Needle(struct.min_radius, struct.diameter, struct.max_length, struct.max_turn,
                        struct.max_arcs or None, struct.min_arc_length,
                        struct.max_total_roll or None),
                 struct.margin, entry if any(struct.entry_direction) else None,
                 uncertainty_from(struct.uncertainty))
