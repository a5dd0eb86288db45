"""Bevel, a motion planner for steerable needles. Research software, not a medical device.

Units are millimetres, radians and seconds, in RAS. docs/python.md is the manual.
"""
from ._assumptions import Assumptions, Condition, assumptions
from ._check import Approach, Clearance, Verdict, approaches, check, clearance, duty_cycle
from ._errors import (ArgumentError, CallbackError, Error, FileError, InputWarning, InvariantError,
                      LimitError, OutOfMemoryError, StateError, ThreadError)
from ._files import export, read_results, write_entry_map, write_report, write_results
from ._forecast import Forecast, Share, Uncertainty
from ._geometry import Arc, Pose
from ._library import version as _version
from ._problem import Problem, load_problem
from ._query import Entry, Goal, MaskGoal, Needle, Query
from ._reach import Reach, reach
from ._regions import Mask, Site, Surface
from ._relax import Relaxation, Relaxed, relax
from ._result import Result
from ._search import Options, Search, plan
from ._steering import Command, Controller, Simulation, TruePath, simulate
from ._world import World

__version__ = _version()
__all__ = [
    "Arc", "ArgumentError", "Assumptions", "CallbackError", "Condition", "Entry", "Error",
    "FileError", "Goal", "InvariantError", "LimitError", "Needle", "Options", "OutOfMemoryError",
    "Pose", "Problem", "Query", "Result", "Search", "StateError", "ThreadError", "Verdict",
    "World", "assumptions", "check", "duty_cycle", "load_problem", "plan",
    "Clearance", "InputWarning", "clearance", "export", "read_results", "write_report",
    "write_results",
    "Command", "Controller", "Forecast", "Share", "Simulation", "TruePath", "Uncertainty",
    "simulate",
    "Approach", "Mask", "MaskGoal", "Site", "Surface", "approaches", "write_entry_map",
    "Reach", "Relaxation", "Relaxed", "reach", "relax",
]
