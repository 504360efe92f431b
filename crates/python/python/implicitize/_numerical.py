"""`numerical_equation`, and the options of the floating-point route."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypedDict, Unpack

from . import _native
from ._options import Given, Symbols, split
from ._polynomial import Implicit
from ._result import Field
from ._source import Input, Source, source_of
from ._symbolic import Expr


class Matrix(TypedDict, total=False):
    """How a floating-point matrix is made, under the names of the command line's options."""

    sampling: str
    angles: str
    rows: float
    scaling: str
    columns: str


class Numerical(Symbols, Matrix, total=False):
    """The keyword arguments of the numerical route."""

    predictor: str
    """`auto`, `curve`, `resultant`, `simplex` or `box`."""
    refine: int
    """The most steps of refinement."""


class NumericalEquation(Implicit):
    """An implicit equation with floating-point coefficients, which nothing certifies."""

    digits = Field[int]()
    """An estimate of the correct digits of the least accurate coefficient."""
    stats = Field[dict[str, Any]]()
    _shape = None

    def __init__(self, write: Callable[[list[str]], list[str]], symbols: tuple[Expr, ...]) -> None:
        saved, text, self._latex = write(["json", "text", "latex"])
        super().__init__((saved, text), symbols)
        self._write = write

    def _export(self, language: str) -> str:
        return self._latex if language == "latex" else self._write([language])[0]


def numerical_equation(
    shape: Input, *, piece: int | None = None, **options: Unpack[Numerical]
) -> NumericalEquation:
    """The SVD's floating-point polynomial, as `equation --float` shows it. It is not certified."""
    common, engine = split(options, Numerical)
    source = source_of(shape, common, piece=piece)
    return NumericalEquation(partial(_numerical, source, engine), source.symbols)


def _numerical(source: Source, options: Given, formats: list[str]) -> list[str]:
    return _native.numerical_equation(_native.Parametrization(source, options), formats, options)
