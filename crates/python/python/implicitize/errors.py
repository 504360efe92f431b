"""The exceptions. Each has the message that the command line would show."""

from collections.abc import Sequence
from typing import Any

__all__ = ["Error", "FileError", "InputError", "LimitError", "NoAnswerError", "PartialError"]


class Error(Exception):
    """The base of the others. `str()` gives the place, the cause and any advice."""

    message: str
    """The cause alone."""
    location: tuple[int, int] | None = None
    """The line and column of a fault in the input, counted from 1."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.message = text


class FileError(Error, OSError):
    """A file could not be read."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, self.__dict__


class InputError(Error, ValueError):
    """The input or the options are wrong."""


class NoAnswerError(Error):
    """The input is valid, but it has no answer, or the method could not certify one."""


class LimitError(Error):
    """The work would pass a limit on size, memory or time."""


class PartialError(NoAnswerError):
    """Some pieces of a model failed. The work on the others is not lost."""

    results: Sequence[Any] = ()
    """What the call would have returned, without the pieces that failed."""
    failures: Sequence[Error] = ()
    """The error of each piece that failed, in order."""
