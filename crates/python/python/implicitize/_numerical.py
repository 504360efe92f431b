"""`numerical_equation`, and the options of the floating-point route."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypedDict, Unpack

from ._numerical_points import Points, native_input, numerical_input
from ._options import Given, Symbols, split
from ._polynomial import Implicit, Polynomial
from ._result import Field
from ._source import Domain, Input, Source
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

    digits = Field[int]("An estimate of the correct digits of the least accurate coefficient.")
    degree = Field[int]("The total degree of the first polynomial.")
    gap = Field[float](
        "The ratio of the singular values on either side of the gap that sets the kernel apart."
    )
    noise = Field[float | None](
        "For points, the standard deviation of their noise, as a fraction of their size."
    )
    outliers = Field[list[int] | None](
        "For points, the rows that were left out as gross outliers, counted from 0."
    )
    stats = Field[dict[str, Any]](
        "The size of the matrix, its last singular values, and the steps of refinement."
    )
    _shape = None

    def __init__(self, write: Callable[[list[str]], list[str]], symbols: tuple[Expr, ...]) -> None:
        saved, text, self._latex = write(["json", "text", "latex"])
        super().__init__((saved, text), symbols)
        self._write = write

    @property
    def errors(self) -> list[list[float]] | None:
        """For points, three standard deviations of each coefficient of each polynomial."""
        if self.noise is None:
            return None
        return [[term["error"] for term in each["terms"]] for each in self._fields["polynomials"]]

    @property
    def all_recognized(self) -> list[Polynomial | None]:
        """For each polynomial, its form with integer coefficients, if the points leave no doubt."""
        saved = [each.get("recognized") for each in self._fields["polynomials"]]
        return [x and Polynomial._read(x, self.variables, self._symbols) for x in saved]

    @property
    def recognized(self) -> Polynomial | None:
        """The first of `all_recognized`. It is no proof."""
        return self.all_recognized[0]

    def _export(self, language: str) -> str:
        return self._latex if language == "latex" else self._write([language])[0]


def numerical_equation(
    shape: Input,
    *,
    piece: int | None = None,
    domain: Domain | None = None,
    max_degree: int | None = None,
    **options: Unpack[Numerical],
) -> NumericalEquation:
    """The implicit equation with floating-point coefficients. Nothing certifies it.

    Points and functions give the relations of least degree, with their `errors`, the `noise`, the
    `outliers`, and the `recognized` integer form where that is beyond reasonable doubt.

    Args:
        shape: Formulas with any functions, or a piece of a model. Or a table of points, in a file
            or in `points(...)`. Or a function that takes one array for each parameter, and returns
            the coordinates as a sequence or by name.
        piece: The piece of a CAD file, counted from 0.
        domain: The real ranges on which a function is sampled. With none, a function that accepts
            complex numbers is sampled on the unit circle, or as `sampling` says.
        max_degree: Gives the relations of every degree up to this.
        predictor: How the support is predicted: `auto`, `curve`, `resultant`, `simplex` or `box`.
        sampling: `annulus`, `unit-complex`, `roots-of-unity`, `integers`, `coprime` or `chebyshev`.
        angles: The variable of an angle: `exponential` for exp(i t), or `half-angle` for tan(t/2).
        rows: The rows of the matrix for each column; 2 by default.
        scaling: `equilibrated` or `raw`.
        columns: `predicted`, or the `terms` that the modular method finds.
        refine: The most steps of refinement.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        NoAnswerError: The points are too few, cover too short an arc, or have no relation.

    >>> import numpy as np
    >>> found = numerical_equation(lambda t: (2 * np.cos(t), np.sin(t)), domain=(0, 6))
    >>> found.recognized
    x^2 + 4*y^2 - 4
    """
    common, engine = split(options, Numerical)
    if max_degree is not None:
        engine["max_degree"] = max_degree
    read = numerical_input(shape, common, engine, piece, domain)
    symbols = read.symbols if isinstance(read, Source) else ()
    return NumericalEquation(partial(_numerical, read, engine), symbols)


def _numerical(shape: Source | Points, options: Given, formats: list[str]) -> list[str]:
    return native_input(shape, options).equation(formats, options)
