"""The obstacles and the cost."""
import math
import threading
import weakref
from ctypes import byref, c_void_p
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _structs
from ._errors import ArgumentError
from ._geometry import Pose, c_pose, numbers
from ._images import placed_voxels, warn_of_mask
from ._library import assign, call, defaults, get

Batch = Callable[[NDArray[np.float64]], ArrayLike]

_VOXEL_TYPES = {"b1": 0, "u1": 0, "i1": 1, "u2": 2, "i2": 3, "u4": 4, "i4": 5, "u8": 6, "i8": 7,
                "f4": 8, "f8": 9}


def _volume(voxels: Any, affine: ArrayLike | None, name: str, *,
            is_mask: bool = True) -> _structs.Volume:
    array, matrix = placed_voxels(voxels, affine, name)
    if array.ndim != 3 or array.dtype.kind not in "buif":
        raise ArgumentError(f"{name}: needs a 3-D array of real numbers, not one of shape "
                            f"{array.shape} and type {array.dtype}")
    if matrix.shape != (3, 4) and (matrix.shape != (4, 4) or list(matrix[3]) != [0, 0, 0, 1]):
        raise ArgumentError(f"{name}: the affine must be 3 x 4, or 4 x 4 and end in 0, 0, 0, 1")
    if is_mask and array.size:
        warn_of_mask(array, name)
    kind = array.dtype.str[1:] if array.dtype.str[1:] in _VOXEL_TYPES else "f8"
    # In C, strides that are all 0 mean packed voxels, not one repeated voxel.
    array = np.require(array, "=" + kind, ["A"] if any(array.strides) else ["A", "C"])
    volume = defaults(_structs.Volume, "volume")
    assign(volume, name=name.encode(), data=array.ctypes.data, type=_VOXEL_TYPES[kind],
           shape=array.shape, strides=array.strides, affine=tuple(matrix[:3].flat))
    volume.keeps_alive = array
    return volume


class World:
    """Add to a world, then plan in it. Its first use finishes it: from then on it never changes,
    and any thread may use it. Arrays are indexed [i, j, k] and are not kept; an affine takes
    (i, j, k, 1) to a voxel's centre, as nibabel's does. A nibabel or SimpleITK image is taken as it
    is, with no affine."""

    def __init__(self, *, threads: int = 0, reach: float | None = None) -> None:
        options = defaults(_structs.WorldOptions, "world_options")
        assign(options, threads=threads, reach=reach)
        handle = c_void_p()
        call("world_create", options, byref(handle))
        self._own(handle, finished=False)

    def _own(self, handle: c_void_p, *, finished: bool) -> None:
        self._handle, self._finished = handle, finished
        self._lock = threading.Lock()
        self._callbacks: list[object] = []
        self._raised: list[BaseException] = []
        weakref.finalize(self, get, None, "world_release", handle).atexit = False

    def _add(self, what: str, *arguments: Any) -> None:
        with self._lock:
            call(f"world_add_{what}", self._handle, *arguments)

    def _call(self, name: str, *arguments: Any) -> None:
        self.finish()
        call(name, self._handle, *arguments, raised=self._raised)

    def _callback(self, prototype: Any, function: Batch, columns: int) -> object:
        raised = self._raised

        def answer(_user: object, questions: Any, count: int, answers: Any) -> int:
            try:
                values = np.asarray(
                    function(np.ctypeslib.as_array(questions, (count, columns)).copy()))
                if values.shape != (count,):
                    raise ArgumentError(f"{count} answers were wanted, not shape {values.shape}")
                target = np.ctypeslib.as_array(answers, (count,))
                if prototype is _structs.FlagsFunction and values.dtype.kind in "iu":
                    values = values != 0
                np.copyto(target, values, casting="same_kind")
                return 0
            except BaseException as error:  # nothing may unwind through C
                raised[:] = [error]
                return 1

        callback: object = prototype(answer)
        self._callbacks.append(callback)
        return callback

    def add_mask(self, voxels: Any, affine: ArrayLike | None = None, *, name: str = "a mask",
                 entry_clearing: float = 0, margin: float = 0) -> None:
        """Voxels of 0.5 or more in magnitude are obstacles. Here and below, `margin` is added to
        the query's."""
        volume = _volume(voxels, affine, name)
        assign(volume, entry_clearing=entry_clearing, margin=margin)
        self._add("mask", volume)

    def add_inside(self, voxels: Any, affine: ArrayLike | None = None, *,
                   name: str = "the inside mask", entry_clearing: float = 0,
                   margin: float = 0) -> None:
        """The needle stays within the union of these masks."""
        volume = _volume(voxels, affine, name)
        assign(volume, entry_clearing=entry_clearing, margin=margin)
        self._add("inside", volume)

    def _add_shape(self, kind: int, name: str, margin: float, **fields: Any) -> None:
        shape = defaults(_structs.ShapeDef, "shape_def")
        assign(shape, kind=kind, name=name.encode(), margin=margin, **fields)
        self._add("shape", shape)

    def add_sphere(self, centre: ArrayLike, radius: float, *, name: str = "a sphere",
                   margin: float = 0) -> None:
        self._add_shape(0, name, margin, centre=_structs.Pose(numbers("centre", centre)),
                        radius=float(radius))

    def add_capsule(self, start: ArrayLike, end: ArrayLike, radius: float, *,
                    name: str = "a capsule", margin: float = 0) -> None:
        self._add_shape(1, name, margin, centre=_structs.Pose(numbers("start", start)),
                        to=numbers("end", end), radius=float(radius))

    def add_box(self, centre: Pose, half_extents: ArrayLike, *, name: str = "a box",
                margin: float = 0) -> None:
        self._add_shape(2, name, margin, centre=c_pose(centre),
                        half_extents=numbers("half_extents", half_extents))

    def add_distance_obstacle(self, distance: Batch, *, exact: bool = False,
                              name: str = "the caller's obstacle", margin: float = 0) -> None:
        """`distance` maps N x 3 points to N distances: never too high, nor too low if `exact`."""
        obstacle = defaults(_structs.Obstacle, "obstacle")
        assign(obstacle, name=name.encode(), distance_is_exact=bool(exact), margin=margin,
               distance=self._callback(_structs.ValuesFunction, distance, 3))
        self._add("obstacle", obstacle)

    def add_sampled_obstacle(self, is_free: Batch, *, step: float = 0.5,
                             name: str = "the caller's obstacle") -> None:
        """`is_free` maps N x 7 poses, `step` apart, to N booleans. Results are then `sampled`."""
        obstacle = defaults(_structs.Obstacle, "obstacle")
        assign(obstacle, name=name.encode(), step=step,
               is_free=self._callback(_structs.FlagsFunction, is_free, 7))
        self._add("obstacle", obstacle)

    def add_length_cost(self, *, weight: float = 1) -> None:
        self._add("length_cost", float(weight))

    def add_map_cost(self, voxels: Any, affine: ArrayLike | None = None, *, floor: float = 0.01,
                     weight: float = 1, name: str = "the cost map") -> None:
        self._add("map_cost", float(weight), _volume(voxels, affine, name, is_mask=False),
                  float(floor))

    def add_clearance_cost(self, reach: float, *, weight: float = 1) -> None:
        self._add("clearance_cost", float(weight), float(reach))

    def add_density_cost(self, density: Batch, *, floor: float, lipschitz: float = math.inf,
                         uses_direction: bool = False, weight: float = 1,
                         name: str = "the caller's cost") -> None:
        """`density` maps N x 7 poses (x, y, z, qw, qx, qy, qz) to N costs per millimetre."""
        term = defaults(_structs.Density, "density")
        assign(term, name=name.encode(), floor=floor, lipschitz=lipschitz,
               uses_direction=bool(uses_direction),
               density=self._callback(_structs.ValuesFunction, density, 7))
        self._add("density_cost", float(weight), term)

    def finish(self) -> None:
        """Prepares the world now, and not at its first use."""
        with self._lock:
            if not self._finished:
                call("world_finish", self._handle)
                self._finished = True
