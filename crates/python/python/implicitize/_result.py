"""What all results share: their JSON and text, pickling, and collections of them."""

import json
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, Generic, Self, TypeVar, overload

from ._source import Source
from ._symbolic import Expr
from .errors import Error, PartialError

T = TypeVar("T")

Forms = tuple[str, str]
"""The JSON and the text of a result."""

SHOWN_CHARACTERS = 2000
"""`repr` cuts a longer text short. `str` never does."""
LISTED_FAILURES = 10


class Shown:
    """Shows as its text, and pickles without what it has cached."""

    def __repr__(self) -> str:
        text = str(self)
        return text if len(text) <= SHOWN_CHARACTERS else text[:SHOWN_CHARACTERS] + " ..."

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }


class Result(Shown):
    """One result. `str()` and `to_json()` give what the command line prints."""

    def __init__(self, forms: Forms, symbols: tuple[Expr, ...] = ()) -> None:
        self._json, self._text = forms
        self._symbols = symbols

    def to_json(self) -> str:
        """One line of JSON."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The fields of the JSON."""
        return dict(json.loads(self.to_json()))

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return self.to_dict()

    def _as_source(self) -> Source:
        return Source(self.to_json(), symbols=self._symbols)

    def __str__(self) -> str:
        return self._text

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other._json == self._json

    def __hash__(self) -> int:
        return hash(self._json)


class Field(Generic[T]):
    """An attribute that is the field of the same name in `_fields`, or the one at `path`.

    It is `None` where the result has no such field. `help()` shows its `description`.
    """

    def __init__(
        self,
        description: str,
        *,
        path: Sequence[str] = (),
        convert: Callable[[Any], T] | None = None,
    ) -> None:
        self.__doc__ = description
        self._path = path
        self._convert = convert

    def __set_name__(self, owner: type, name: str) -> None:
        self._path = self._path or (name,)

    def __get__(self, result: Any, owner: type | None = None) -> T:
        value: Any = self
        if result is not None:
            value = result._fields
            for name in self._path:
                value = None if value is None else value.get(name)
            if self._convert and value is not None:
                value = self._convert(value)
        found: T = value
        return found

    def __set__(self, result: Any, value: T) -> None:
        raise AttributeError("a result cannot be changed")


R = TypeVar("R", bound=Result)


class Results(Shown, Sequence[R]):
    """The results of one call, in order."""

    def __init__(self, results: Iterable[R]) -> None:
        self._results: Sequence[R] = tuple(results)

    @classmethod
    def _over(cls, results: Sequence[R]) -> Self:
        """The results of a sequence that makes them on demand."""
        made = cls(())
        made._results = results
        return made

    @classmethod
    def _of(cls, outcomes: Sequence[Forms | Error], make: Callable[[Forms], R]) -> Self:
        """The results of a model's pieces. If any failed, an error carries the others."""
        results = cls(make(forms) for forms in outcomes if not isinstance(forms, Error))
        failures = [outcome for outcome in outcomes if isinstance(outcome, Error)]
        if not failures:
            return results
        if len(outcomes) == 1:
            raise failures[0]
        lines = [str(failure) for failure in failures[:LISTED_FAILURES]]
        if len(failures) > LISTED_FAILURES:
            lines.append(f"and {len(failures) - LISTED_FAILURES} more pieces")
        error = PartialError("\n".join(lines))
        error.results, error.failures = results, failures
        raise error

    @overload
    def __getitem__(self, index: int) -> R: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: int | slice) -> R | Self:
        return (
            type(self)(self._results[index]) if isinstance(index, slice) else self._results[index]
        )

    def __len__(self) -> int:
        return len(self._results)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and tuple(other) == tuple(self)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __str__(self) -> str:
        return "\n".join(map(str, self))

    def to_json(self) -> str:
        """One line of JSON for each result."""
        return "\n".join(result.to_json() for result in self)

    def _as_source(self) -> Source:
        return Source(self.to_json())
