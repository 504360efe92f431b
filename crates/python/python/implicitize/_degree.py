"""`degree`: the degrees of an implicit equation."""

from typing import Any, Unpack

from . import _native
from ._options import Symbols, given
from ._result import Field, Result
from ._source import Input, source_of


class Degrees(Result):
    """The degrees of the implicit equation of a hypersurface."""

    degree = Field[int]("The total degree in the coordinates.")
    degrees = Field[list[int]]("The degree in each of `variables`.")
    variables = Field[list[str]]("The coordinates, then the constants.")
    coordinates = Field[list[str]]("The variables that count towards `degree`.")
    certificate = Field[dict[str, Any]]("The evidence: two primes agree.")


def degree(shape: Input, *, piece: int | None = None, **options: Unpack[Symbols]) -> Degrees:
    """The true degrees of the implicit equation, also if that is too large to write down.

    Args:
        shape: A hypersurface, in any form that `equation` takes.
        piece: The piece of a CAD model, counted from 0.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        NoAnswerError: The image is no hypersurface.
        LimitError: The degree is too high to measure, or the time is up.

    >>> degree("x = s t; y = s t^2; z = s^2").degrees
    [4, 2, 1]
    """
    engine = given(options)
    source = source_of(shape, options, piece=piece)
    return Degrees(_native.Parametrization(source, engine).degree(engine), source.symbols)
