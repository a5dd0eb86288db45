"""An exception for each bevel_error."""


class Error(Exception):
    """Any failure that Bevel reports."""


class ArgumentError(Error, ValueError):
    """A malformed, non-finite or out-of-range argument."""


class StateError(Error, RuntimeError):
    """A call in the wrong order."""


class OutOfMemoryError(Error, MemoryError):
    """The machine refused an allocation."""


class ThreadError(Error, RuntimeError):
    """The machine refused a thread."""


class CallbackError(Error):
    """A callback raised, which is then the cause, or returned an impossible value."""


class InvariantError(Error):
    """A checked invariant does not hold: a bug in Bevel."""


class LimitError(Error, ValueError):
    """An input is past a documented limit."""


class FileError(Error, OSError):
    """A file is missing or malformed, or could not be written."""


class InputWarning(UserWarning):
    """Input that is legal, but probably a slip."""


BY_CODE: dict[int, type[Error]] = {
    1: ArgumentError, 2: StateError, 3: OutOfMemoryError, 4: ThreadError, 5: CallbackError,
    6: InvariantError, 7: LimitError, 8: FileError, 9: FileError,
}
