"""Where the needle can get to from one start."""
import functools
import os
import threading
import weakref
from contextlib import contextmanager
from ctypes import byref, c_size_t, c_uint64, c_void_p
from typing import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from . import _structs
from ._errors import ArgumentError, StateError
from ._geometry import Arc, arcs_from
from ._library import assign, c_text, call, defaults, get, name_of, output, scene_call, text
from ._query import Query, c_query
from ._regions import Mask, address_of
from ._search import Options, c_options, run_within
from ._world import World


class Reach:
    """A label for each voxel of a grid, whose centre stands in for the query's goal. `labels` is
    indexed by i, j and k, which `affine` places. The attributes are those of bevel_reach_map, as of
    the last run."""
    UNASKED, REACHABLE, UNREACHABLE, UNDECIDED = range(4)

    def __init__(self, world: World, query: Query, options: Options = Options(), *,
                 spacing: float | None = None, tolerance: float | None = None,
                 within: Mask | None = None) -> None:
        self._world, self._handle, self._lock = world, c_void_p(), threading.Lock()
        grid = defaults(_structs.ReachOptions, "reach_options")
        assign(grid, spacing=spacing, tolerance=tolerance,
               within=None if within is None else address_of("within", within))
        world._call("reach_create", c_query(query), grid, c_options(options), byref(self._handle))
        weakref.finalize(self, get, None, "reach_destroy", self._handle).atexit = False
        self._read()

    @contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise StateError("it is running")
        try:
            yield
        finally:
            self._lock.release()

    def _read(self) -> None:
        c = output(_structs.ReachMap)
        call("reach_get", self._handle, c)
        self.labels: NDArray[np.uint8] = np.ctypeslib.as_array(c.labels, c.shape[::-1]).copy().T
        self.affine: NDArray[np.float64] = np.array([*c.affine, 0, 0, 0, 1]).reshape(4, 4)
        self.tolerance: float = c.tolerance
        self.reachable: int = c.reachable
        self.unreachable: int = c.unreachable
        self.undecided: int = c.undecided
        self.reason, self.stopped = text(c.reason), name_of("stop", c.stopped)
        self.sampled = bool(c.sampled)
        self.seconds: float = c.seconds
        self.nodes: int = c.nodes

    def _run(self, seconds: float, nodes: int) -> None:
        with self._alone():
            call("reach_run", self._handle, seconds, c_uint64(nodes), raised=self._world._raised)
            self._read()

    def run(self, seconds: float | None = None, *, nodes: int | None = None) -> "Reach":
        """Decides more voxels, for eight seconds if no budget is given, and returns itself."""
        cancel = functools.partial(get, None, "reach_cancel", self._handle)
        run_within(self._run, cancel, seconds, nodes, 8)
        return self

    def plan(self, voxel: Sequence[int]) -> tuple[Arc, ...]:
        """The plan that makes a voxel reachable, from the query's start. It is not the cheapest."""
        if len(voxel) != 3 or not all(0 <= at < size for at, size in zip(voxel, self.labels.shape)):
            raise ArgumentError(f"{voxel} is no voxel of a grid of shape {self.labels.shape}")
        indices, count = (c_size_t * 3)(*voxel), c_size_t()
        with self._alone():
            call("reach_plan", self._handle, indices, None, c_size_t(0), byref(count))
            arcs = (_structs.Arc * count.value)()
            call("reach_plan", self._handle, indices, arcs, count, byref(count))
        return arcs_from(arcs, count.value)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `bevel reach` does: .seg.nrrd, .nii.gz or .nii."""
        with self._alone():
            scene_call("reach_write", self._handle, c_text(path))


def reach(world: World, query: Query, options: Options = Options(), *,
          spacing: float | None = None, tolerance: float | None = None, within: Mask | None = None,
          seconds: float | None = None, nodes: int | None = None) -> Reach:
    """Makes a Reach and runs it once."""
    found = Reach(world, query, options, spacing=spacing, tolerance=tolerance, within=within)
    return found.run(seconds, nodes=nodes)
