"""Steering a real needle along a plan, and simulating that."""
import threading
import weakref
from ctypes import byref, c_void_p
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs
from ._errors import ArgumentError
from ._forecast import Forecast, Share, forecast_from, share_from
from ._geometry import Arc, Pose, c_pose, numbers, pose_from
from ._library import assign, call, defaults, get, name_of, output, text
from ._query import Query, c_query
from ._result import Result, c_result
from ._search import Options, c_options
from ._search import plan as _plan
from ._world import World

_PLANNING_NODES = 1_500_000


@dataclass(frozen=True)
class Command:
    """The fields of bevel_command. `arc` is None unless `action` is "insert"."""
    action: str
    cause: str
    arc: Arc | None
    pose: Pose
    gain: float
    noise: float
    in_goal: float
    risk: float


@dataclass(frozen=True)
class TruePath:
    points: NDArray[np.float64]
    ending: str
    cause: str


@dataclass(frozen=True)
class Simulation:
    """The fields of bevel_simulation: estimates under a model of the noise, not proofs."""
    trials: int
    hit: Share
    wide: Share
    stopped: Share
    harmed: Share
    stops: dict[str, int]
    contacts: dict[str, int]
    error_median: float
    error_90: float
    error_99: float
    error_most: float
    cost: float
    total_roll: float
    hand_off_position: float
    hand_off_angle: float
    paths: tuple[TruePath, ...]


def _simulation_from(c: _structs.Simulation) -> Simulation:
    contacts: dict[str, int] = {}
    for contact in c.contacts[:c.contact_count]:
        name = text(contact.obstacle)
        contacts[name] = contacts.get(name, 0) + contact.count
    paths = tuple(TruePath(np.array(path.points[:3 * path.point_count]).reshape(-1, 3),
                           name_of("ending", path.ending), name_of("cause", path.cause))
                  for path in c.paths[:c.path_count])
    stops = {name_of("cause", cause): count
             for cause, count in enumerate(c.stops[:c.cause_count]) if count}
    return Simulation(c.trials, share_from(c.hit), share_from(c.wide), share_from(c.stopped),
                      share_from(c.harmed), stops, contacts, c.error_median, c.error_90,
                      c.error_99, c.error_most, c.cost, c.total_roll, c.hand_off_position,
                      c.hand_off_angle, paths)


def _pose_of_matrix(matrix: ArrayLike) -> Pose:
    m = np.asarray(matrix, dtype=float)
    if not (m.shape == (4, 4) and list(m[3]) == [0, 0, 0, 1]
            and np.allclose(m[:3, :3].T @ m[:3, :3], np.eye(3), atol=1e-3)
            and np.linalg.det(m) > 0):
        raise ArgumentError("tracker must be a Pose or a rigid 4 x 4 matrix")
    # Each row of this is the quaternion times four times one of its parts.
    r, trace = m[:3, :3], np.trace(m[:3, :3])
    rows = np.empty((4, 4))
    rows[0] = rows[:, 0] = [1 + trace, r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]]
    rows[1:, 1:] = r + r.T + (1 - trace) * np.eye(3)
    return Pose(m[:3, 3], rows[np.argmax(np.diag(rows))])


def _c_reading(reading: Pose | None) -> _structs.Pose | None:
    """A malformed reading is no error: like one that is not finite, it gets a stop."""
    try:
        return None if reading is None else c_pose(reading)
    except (ArgumentError, TypeError, ValueError):
        return None


class Controller:
    """Steers along `plan`, a result of `query`; without one it plans first. `tracker` is the rigid
    transform from the readings' frame to the world's, as a Pose or a 4 x 4 matrix.

    It takes the plan's forecast. If the world or the uncertainty has changed since, pass
    dataclasses.replace(plan, forecast=None)."""

    def __init__(self, world: World, query: Query, plan: Result | None = None,
                 options: Options = Options(), *, tracker: Pose | ArrayLike | None = None) -> None:
        self.plan = plan or _plan(world, query, options, nodes=_PLANNING_NODES)
        self._world, self._handle, self._lock = world, c_void_p(), threading.Lock()
        world._call("controller_create", c_query(query), c_result(self.plan), c_options(options),
                    byref(self._handle))
        weakref.finalize(self, get, None, "controller_destroy", self._handle).atexit = False
        if tracker is not None:
            self._call("register",
                       c_pose(tracker if isinstance(tracker, Pose) else _pose_of_matrix(tracker)))

    def _call(self, name: str, *arguments: Any) -> None:
        call(f"controller_{name}", self._handle, *arguments, raised=self._world._raised)

    @property
    def forecast(self) -> Forecast:
        """Unless it is acceptable, every step is refused."""
        c = _structs.Forecast()
        self._call("forecast", c)
        return forecast_from(c)

    def begin(self) -> None:
        """Begins another insertion. The first has begun already."""
        with self._lock:
            get(None, "controller_begin", self._handle)

    def step(self, reading: Pose | None, *, goal: ArrayLike | None = None) -> Command:
        """The answer to a reading of the tip. `goal` is where the target is now, if it moved."""
        c = output(_structs.Command)
        with self._lock:
            if goal is not None:
                self._call("move_goal", numbers("goal", goal))
            self._call("step", _c_reading(reading), c)
        action = name_of("action", c.action)
        arc = Arc(c.arc.roll, c.arc.curvature, c.arc.length) if action == "insert" else None
        return Command(action, name_of("cause", c.cause), arc, pose_from(c.pose), c.gain, c.noise,
                       c.in_goal, c.risk)

    def simulate(self, *, trials: int | None = None, seed: int | None = None,
                 noise: float | None = None, open_loop: bool = False, hand_off: bool = True,
                 paths: int = 0) -> Simulation:
        """Seeded insertions under a copy of this controller. None is the library's default."""
        options = defaults(_structs.SimulationOptions, "simulation_options")
        assign(options, trials=trials, seed=seed, noise=noise, open_loop=open_loop,
               hand_off=hand_off, paths=paths)
        c = output(_structs.Simulation)
        with self._lock:
            self._call("simulate", options, c)
            return _simulation_from(c)


def simulate(world: World, query: Query, plan: Result | None = None,
             options: Options = Options(), **how: Any) -> Simulation:
    """Controller.simulate, on every core unless `options` says otherwise. The forecast in a given
    plan is made anew, as the query's uncertainty may not be that which it was planned for."""
    if options.threads is None:
        options = replace(options, threads=0)
    return Controller(world, query, plan and replace(plan, forecast=None), options).simulate(**how)
