"""Problem files, read by libbevel_scene."""
import os
import warnings
import weakref
from ctypes import byref, c_size_t, c_void_p
from dataclasses import dataclass, field

from . import _library, _structs
from ._errors import FileError, InputWarning
from ._library import c_text, scene_call, scene_get, scene_texts
from ._query import Query, query_from
from ._world import World


class _Handle(c_void_p):
    """Destroys its problem when it goes."""

    def own(self) -> None:
        weakref.finalize(self, scene_get, None, "problem_destroy",
                         c_void_p(self.value)).atexit = False


@dataclass(frozen=True)
class Problem:
    world: World
    queries: dict[str, Query]
    warnings: tuple[str, ...] = ()
    _handle: _Handle | None = field(default=None, repr=False, compare=False)


def _query(handle: c_void_p, index: int) -> Query:
    struct = _library.output(_structs.Query)
    scene_call("problem_query", handle, c_size_t(index), struct)
    return query_from(struct)


def load_problem(path: str | os.PathLike[str], *, strict: bool = False) -> Problem:
    """Reads a problem file and the files that it names. Each likely slip in them is an
    InputWarning or, if `strict`, part of a FileError."""
    handle = _Handle()
    scene_call("problem_read", c_text(path), byref(handle))
    handle.own()
    scene_call("problem_load", handle, 0)
    slips = scene_texts(handle, "problem_warning_count", "problem_warning")
    if strict and slips:
        raise FileError("\n".join(slips))
    for slip in slips:
        warnings.warn(slip, InputWarning, stacklevel=2)
    shared = c_void_p(scene_get(c_void_p, "problem_world", handle))
    _library.get(None, "world_retain", shared)
    world = World.__new__(World)
    world._own(shared, finished=True)
    names = scene_texts(handle, "problem_query_count", "problem_query_name")
    return Problem(world, {name: _query(handle, index) for index, name in enumerate(names)},
                   tuple(slips), handle)
