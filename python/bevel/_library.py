"""Finds the shared libraries and calls into them. ctypes releases the GIL for each call."""
import ctypes
import functools
import itertools
import os
from ctypes import byref, c_char_p, c_double, c_int, c_size_t, sizeof
from pathlib import Path
from typing import Any, TypeVar

from ._errors import BY_CODE, ArgumentError, Error

Struct = TypeVar("Struct", bound=ctypes.Structure)


@functools.cache
def library(name: str = "bevel") -> ctypes.CDLL:
    file = f"lib{name}.so.1"
    path = Path(os.environ.get("BEVEL_LIBRARY_DIR") or Path(__file__).parent) / file
    try:
        return ctypes.CDLL(str(path) if path.exists() else file)
    except OSError as error:
        raise ImportError(f"{error}; set BEVEL_LIBRARY_DIR to the folder with {file}") from error


def get(returns: Any, name: str, *arguments: Any, within: str = "bevel") -> Any:
    """Calls bevel_NAME. A float goes as a double, and a struct by reference."""
    function = library(within)[f"bevel_{name}"]
    function.restype = returns
    return function(*(c_double(value) if isinstance(value, float)
                      else byref(value) if isinstance(value, ctypes.Structure)
                      else value for value in arguments))


def call(name: str, *arguments: Any, within: str = "bevel",
         raised: list[BaseException] | None = None) -> None:
    """Calls a function that can fail. `raised` is where its callbacks leave their exceptions."""
    why = ctypes.create_string_buffer(1024)
    code = get(c_int, name, *arguments, why, within=within)
    if code == 0:
        return
    cause = raised.pop() if raised else None
    if cause is not None and not isinstance(cause, Exception):
        raise cause
    raise BY_CODE.get(code, Error)(text(why.value)) from cause


scene_call = functools.partial(call, within="bevel_scene")
scene_get = functools.partial(get, within="bevel_scene")


def scene_texts(handle: ctypes.c_void_p, count: str, item: str) -> list[str]:
    return [text(scene_get(c_char_p, item, handle, c_size_t(index)))
            for index in range(scene_get(c_size_t, count, handle))]


def c_text(value: str | os.PathLike[str]) -> bytes:
    """A name or a path, which C would cut short at a NUL."""
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ArgumentError(f"{value!r} holds a NUL")
    return encoded


def text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")


def version() -> str:
    return text(get(c_char_p, "version"))


def name_of(kind: str, value: int) -> str:
    return text(get(c_char_p, f"{kind}_name", value))


def value_of(kind: str, name: str, *, bits: bool = False) -> int:
    values = (1 << n if bits else n for n in itertools.count())
    known = {name_of(kind, value): value
             for value in itertools.takewhile(lambda value: name_of(kind, value), values)}
    if name not in known:
        raise ArgumentError(f"there is no {kind} {name!r}; choose from {', '.join(known)}")
    return known[name]


def defaults(kind: type[Struct], name: str) -> Struct:
    struct = kind()
    get(None, f"{name}_init", struct, c_size_t(sizeof(kind)))
    return struct


def output(kind: type[Struct]) -> Struct:
    return kind(sizeof(kind))


def assign(struct: ctypes.Structure, **values: Any) -> None:
    """Sets the fields that are not None. ctypes alone would wrap an integer that doesn't fit."""
    for name, value in values.items():
        if value is not None:
            try:
                setattr(struct, name, value)
            except TypeError as error:
                raise ArgumentError(f"{name} cannot be {value!r}: {error}") from error
            if isinstance(value, int) and getattr(struct, name) != value:
                raise ArgumentError(f"{name} is {value}, which is out of range")
