"""Masks that a query starts on or ends in, and what is known of each site."""
import math
import weakref
from ctypes import byref, c_void_p
from dataclasses import dataclass
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import _structs
from ._errors import ArgumentError
from ._geometry import numbers
from ._library import assign, call, defaults, get, output, text
from ._world import _volume

_HEADINGS = ("in", "out", "airway")
_DEFAULT = defaults(_structs.StartDef, "start_def")


class Mask:
    """A copy of which voxels are set, given as to World.add_mask. With `airway`, its centre lines
    are traced from the `trachea` (by default its most superior end), for a bronchoscope's start."""

    def __init__(self, voxels: Any, affine: ArrayLike | None = None, *, name: str = "a mask",
                 airway: bool = False, trachea: ArrayLike | None = None) -> None:
        volume, handle = _volume(voxels, affine, name), c_void_p()
        if airway:
            point = None if trachea is None else numbers("trachea", trachea)
            call("mask_create_airway", volume, point, byref(handle))
        elif trachea is None:
            call("mask_create", volume, byref(handle))
        else:
            raise ArgumentError("trachea needs airway=True")
        self._own(handle)

    def _own(self, handle: c_void_p) -> None:
        self._handle = handle
        weakref.finalize(self, get, None, "mask_release", handle).atexit = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mask) and self._handle.value == other._handle.value

    def __hash__(self) -> int:
        return hash(self._handle.value)

    def __deepcopy__(self, _memo: object) -> "Mask":
        return self

    def __repr__(self) -> str:
        summary = output(_structs.MaskSummary)
        call("mask_summarise", self._handle, summary)
        return f"<Mask {text(summary.name)}>"


def mask_from(address: int) -> Mask:
    mask = Mask.__new__(Mask)
    get(None, "mask_retain", c_void_p(address))
    mask._own(c_void_p(address))
    return mask


def address_of(name: str, mask: Mask) -> int | None:
    if not isinstance(mask, Mask):
        raise ArgumentError(f"{name} must be a Mask, not {type(mask).__name__}")
    return mask._handle.value


@dataclass(frozen=True)
class Surface:
    """A start anywhere on a mask's surface, within `max_angle` of the `heading`: "in" or "out"
    along the normal, or along the "airway" where a scope of `scope_diameter` fits. `within` is a
    ball, as (centre, radius)."""
    mask: Mask
    heading: str
    max_angle: float
    smoothing: float = _DEFAULT.smoothing
    scope_diameter: float = 0.0
    within: tuple[ArrayLike, float] | None = None
    within_mask: Mask | None = None


def c_surface(surface: Surface) -> _structs.StartDef:
    if surface.heading not in _HEADINGS:
        raise ArgumentError(
            f"there is no heading {surface.heading!r}; choose from {', '.join(_HEADINGS)}")
    struct = defaults(_structs.StartDef, "start_def")
    assign(struct, surface=address_of("a surface's mask", surface.mask),
           heading=_HEADINGS.index(surface.heading), max_angle=surface.max_angle,
           smoothing=surface.smoothing, scope_diameter=surface.scope_diameter)
    if surface.within is not None:
        assign(struct, within_centre=numbers("within", surface.within[0]),
               within_radius=surface.within[1])
    if surface.within_mask is not None:
        struct.within_mask = address_of("within_mask", surface.within_mask)
    return struct


def surface_from(c: _structs.StartDef) -> Surface:
    ball = (tuple(c.within_centre), c.within_radius) if c.within_radius < math.inf else None
    return Surface(mask_from(c.surface), _HEADINGS[c.heading], c.max_angle, c.smoothing,
                   c.scope_diameter, ball, mask_from(c.within_mask) if c.within_mask else None)


class Site(NamedTuple):
    """`cost` is infinite if no plan from here is known, and `lower_bound` if none exists."""
    position: tuple[float, ...]
    cost: float
    lower_bound: float
