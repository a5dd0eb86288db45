"""Searching."""
import math
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from ctypes import byref, c_size_t, c_uint64, c_void_p
from dataclasses import asdict, dataclass
from typing import Any, Callable, Iterator, Sequence, TypeVar

from . import _structs
from ._errors import ArgumentError, StateError
from ._geometry import Arc, c_arcs, c_pose
from ._library import assign, call, defaults, get, output, value_of
from ._query import Query, c_query
from ._result import Result, result_from
from ._world import World

Found = TypeVar("Found")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The fields of bevel_options. None is the library's default."""
    planner: str = "auto"
    threads: int | None = None
    memory_limit: int | None = None
    gap: float | None = None
    check_invariants: bool | None = None
    portable: bool | None = None
    alternatives: int | None = None
    separation: float | None = None
    look_ahead: int | None = None
    max_step: float | None = None
    min_step: float | None = None
    min_roll: float | None = None
    angle_weight: float | None = None
    epsilon: float | None = None
    delta: float | None = None
    d_sim: float | None = None
    disabled_rules: Sequence[str] = ()
    max_harm: float | None = None
    step: float | None = None
    seek_guarantee: bool | None = None
    entry_map: bool | None = None


def c_options(options: Options) -> _structs.Options:
    values = asdict(options)
    values.update(
        planner=value_of("planner", options.planner),
        disabled_rules=sum({value_of("rule", rule, bits=True) for rule in options.disabled_rules}))
    struct = defaults(_structs.Options, "options")
    assign(struct, **values)
    return struct


def run_within(work: Callable[[float, int], Found], cancel: Callable[[], None],
               seconds: float | None, nodes: int | None, default_seconds: float) -> Found:
    """Gives `work` its budgets, and lets Ctrl-C cancel it."""
    if nodes is not None and not 0 < nodes < 2 ** 63:
        raise ArgumentError(f"nodes is {nodes}; it must be from 1 to 2^63")
    if seconds is None:
        seconds = default_seconds if nodes is None else math.inf
    # Python runs signal handlers only between its own instructions, so this thread stays out of C.
    with ThreadPoolExecutor(1) as worker:
        running = worker.submit(work, float(seconds), int(nodes or 0))
        try:
            return running.result()
        finally:
            if not running.done():
                cancel()


def _plan_callback(on_plan: Callable[[Result], bool | None], raised: list[BaseException]) -> object:
    def report(_user: object, result: Any) -> int:
        try:
            return bool(on_plan(result_from(result.contents)))
        except BaseException as error:  # nothing may unwind through C
            raised.append(error)
            return 1

    return _structs.PlanFunction(report)


class Search:
    """One query, run in as many instalments as you like. `on_plan` gets each better plan, and stops
    the run by returning True."""

    def __init__(self, world: World, query: Query, options: Options = Options(), *,
                 on_plan: Callable[[Result], bool | None] | None = None) -> None:
        self._world, self._handle, self._lock = world, c_void_p(), threading.Lock()
        self._raised: list[BaseException] = []
        self._options, struct = c_options(options), c_query(query)
        self._start = struct.start
        if on_plan is not None:
            self._options.on_plan = _plan_callback(on_plan, self._raised)
        world._call("search_create", struct, self._options, byref(self._handle))
        weakref.finalize(self, get, None, "search_destroy", self._handle).atexit = False

    @contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise StateError("the search is running")
        try:
            yield
        finally:
            self._lock.release()

    def _read(self, name: str, *index: int) -> Result:
        result = output(_structs.Result)
        call(name, self._handle, *map(c_size_t, index), result)
        return result_from(result)

    def _run(self, seconds: float, nodes: int) -> Result:
        with self._alone():
            call("search_run", self._handle, seconds, c_uint64(nodes), raised=self._world._raised)
            if self._raised:
                raise self._raised.pop()
            return self._read("search_result")

    def run(self, seconds: float | None = None, *, nodes: int | None = None) -> Result:
        """Searches on, for a second if no budget is given. After Ctrl-C, `result` has the best plan
        so far, and the search can run again."""
        return run_within(self._run, self.cancel, seconds, nodes, 1)

    def check_guarantee(self) -> None:
        """Raises StateError, which says what is lacking, unless the theorem's conditions hold and
        the search has ended within 1 + epsilon of every plan with delta to spare."""
        with self._alone():
            call("search_check_guarantee", self._handle, raised=self._world._raised)

    def cancel(self) -> None:
        """Stops the current run, or else the next. Safe from any thread."""
        get(None, "search_cancel", self._handle)

    def warm_start(self, earlier: Result | Sequence[Arc], followed: float = 0) -> None:
        """Starts the next run from an earlier plan, `followed` mm of which are behind the tip. Bare
        arcs begin at the query's first start, so none of them is behind it."""
        if isinstance(earlier, Result):
            start, arcs = c_pose(earlier.start), c_arcs(earlier.arcs)
        elif followed:
            raise ArgumentError("followed needs a Result, which says where its plan began")
        else:
            start, arcs = self._start, c_arcs(earlier)
        with self._alone():
            call("search_warm_start", self._handle, start, *arcs, float(followed))

    @property
    def result(self) -> Result:
        with self._alone():
            return self._read("search_result")

    @property
    def alternatives(self) -> list[Result]:
        """The plans by different routes, cheapest first."""
        with self._alone():
            count = get(c_size_t, "search_alternative_count", self._handle)
            return [self._read("search_alternative", index) for index in range(count)]

    @property
    def ranked_starts(self) -> list[Result]:
        """What is known of each start, best first."""
        with self._alone():
            count = get(c_size_t, "search_ranked_start_count", self._handle)
            return [self._read("search_ranked_start", rank) for rank in range(count)]


def plan(world: World, query: Query, options: Options = Options(), *,
         seconds: float | None = None, nodes: int | None = None) -> Result:
    """Makes a search and runs it once."""
    return Search(world, query, options).run(seconds, nodes=nodes)
