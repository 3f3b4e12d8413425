"""The exceptions. A store remains usable after each of them."""
import inspect
import warnings


class Error(Exception):
    """The base of all that the engine raises. Where a text is at fault, the message has its line with a caret."""
    file: str | None = None
    line: int | None = None
    column: int | None = None


class BadInputError(Error, ValueError):
    """Bad data, a bad query or a bad store, or something that is not supported."""


class ParseError(SyntaxError, BadInputError):
    """Bad input at a known place. It is a SyntaxError, as in pyoxigraph."""


class UsageError(Error, ValueError):
    """Arguments that make no sense, or use after `close` or a fork."""


class LimitError(Error):
    """The time limit, the memory limit or another was passed."""


class IoError(Error, OSError):
    """The operating system or the network failed."""


class RemoteError(IoError):
    """An endpoint or a web server that was asked has failed."""


class InternalError(Error):
    """An invariant of the engine is broken."""


class CancelledError(Error):
    """The result is being read after its query was cancelled."""


class EngineWarning(UserWarning):
    """Something was accepted that may be a mistake."""


# In the order of the library's ErrorKind.
KINDS: list[type[Error]] = [BadInputError, UsageError, LimitError, IoError, InternalError, CancelledError, RemoteError]


def from_engine(kind: int, message: str, place: tuple[str, int, int] | None) -> Error:
    error = ParseError(message) if place and KINDS[kind] is BadInputError else KINDS[kind](message)
    if place:
        error.file, error.line, error.column = place
    return error


def warn(message: str) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, EngineWarning, level)
