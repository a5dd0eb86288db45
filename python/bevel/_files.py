"""Results files, reports and exports, written by libbevel_scene."""
import os
from contextlib import contextmanager
from ctypes import byref, c_size_t, c_void_p
from typing import Iterator, Mapping

from . import _structs
from ._errors import ArgumentError, StateError
from ._geometry import c_arcs, c_pose
from ._library import c_text, output, scene_call, scene_get, scene_texts
from ._problem import Problem
from ._regions import Mask
from ._result import Result, c_result, c_sites, result_from
from ._search import Search

Path = str | os.PathLike[str]
Results = Mapping[str, Result | Search]

_FORMATS = {"slicer": ".json", "vtk": ".vtk", "csv": ".csv"}  # as in bevel_export_format
_SPACES = ["RAS", "LPS"]


@contextmanager
def _c_results(results: Results, problem: Problem | None) -> Iterator[c_void_p]:
    handle = c_void_p()
    scene_call("results_create", None, byref(handle))
    try:
        for warning in problem.warnings if problem else ():
            scene_call("results_add_warning", handle, c_text(warning))
        for name, found in results.items():
            if isinstance(found, Search):
                with found._alone():
                    scene_call("results_add_search", handle, c_text(name), found._handle)
            else:
                scene_call("results_add", handle, c_text(name), c_result(found))
        yield handle
    finally:
        scene_get(None, "results_destroy", handle)


def _output_path(path: Path, problem: Problem | None) -> bytes:
    if problem and problem._handle:
        scene_call("problem_check_output", problem._handle, c_text(path))
    return c_text(path)


def write_results(path: Path, results: Results, *, problem: Problem | None = None,
                  certificates: bool = False) -> None:
    """Writes a results file, with an entry for each name. A Search also gives its alternatives and
    ranked starts. The `problem` gives its warnings, and its files are never overwritten. With
    `certificates`, bevel-verify can prove lower bounds and infeasibility from the file."""
    with _c_results(results, problem) as handle:
        if certificates:
            scene_call("results_enable_certificates", handle)
        scene_call("results_write", handle, _output_path(path, problem))


def read_results(path: Path) -> dict[str, Result]:
    """The entries of a results file, by name."""
    handle, results = c_void_p(), {}
    scene_call("results_read", c_text(path), byref(handle))
    try:
        for index, name in enumerate(scene_texts(handle, "results_count", "results_name")):
            struct = output(_structs.Result)
            scene_call("results_get", handle, c_size_t(index), struct)
            results[name] = result_from(struct)
    finally:
        scene_get(None, "results_destroy", handle)
    return results


def write_report(path: Path, problem: Problem, results: Results, *,
                 image: Path | None = None) -> int:
    """Writes the page that `bevel report` does, for results named as the problem's queries are.
    `image` is a CT's file. Returns how many of the plans are not valid."""
    if not problem._handle:
        raise ArgumentError("a report needs a problem from load_problem, whose files it draws")
    invalid, options = c_size_t(), output(_structs.ReportOptions)
    options.image = None if image is None else c_text(image)
    with _c_results(results, problem) as handle:
        scene_call("report_write_with", problem._handle, handle, options,
                   _output_path(path, problem), byref(invalid))
    return invalid.value


def _named_plan(name: str, found: Result | Search, problem: Problem | None) -> _structs.NamedPlan:
    result = found.result if isinstance(found, Search) else found
    if not result.solved:
        raise StateError(f"{name} has no plan: the status is {result.status}")
    entry = problem.queries[name].entry if problem and name in problem.queries else None
    return _structs.NamedPlan(c_text(name), c_pose(result.start), *c_arcs(result.arcs),
                              entry.inserted if entry else 0)


def export(path: Path, results: Results, *, format: str | None = None, space: str = "RAS",
           step: float = 1, problem: Problem | None = None) -> None:
    """Writes plans as curves, as `bevel export` does. `format` is "slicer", "vtk" or "csv", and by
    default follows from the name's ending. With `problem`, a replanned curve's depths count from
    the entry."""
    matches = [index for index, (name, ending) in enumerate(_FORMATS.items())
               if (name == format if format else os.fspath(path).lower().endswith(ending))]
    if not matches or space not in _SPACES:
        raise ArgumentError(f"format must be one of {', '.join(_FORMATS)}, and space RAS or LPS")
    plans = [_named_plan(name, found, problem) for name, found in results.items()]
    scene_call("export", (_structs.NamedPlan * len(plans))(*plans), c_size_t(len(plans)),
               matches[0], _SPACES.index(space), float(step), _output_path(path, problem))


def write_entry_map(path: Path, surface: Mask, result: Result) -> None:
    """Writes the volume that `bevel plan --entry-map` does, on the grid of the `surface`."""
    scene_call("entry_map_write", surface._handle, c_sites(result.entry_map),
               c_size_t(len(result.entry_map)), c_text(path))
