"""Polynomials, and results that are callable on points."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._result import Field, Result, Shown
from ._symbolic import Expr, text_of, variable
from .errors import Error, InputError

Array = NDArray[Any]

Evaluation = tuple[Array, Array, int]
"""Values and gradients at rows of points, and the power of two that they were divided by."""

LATEX_CHARACTERS = 20_000
"""A notebook shows a longer result as text, since browsers typeset it too slowly."""


@dataclass(frozen=True, repr=False)
class Polynomial(Shown):
    """A polynomial with Python integers as coefficients, or with floats if it is numerical.

    Attributes:
        variables: The name of each entry of an exponent vector.
        terms: The coefficient of each exponent vector.
        modulus: The prime that the coefficients are taken modulo, or `None`.
    """

    variables: tuple[str, ...]
    terms: Mapping[tuple[int, ...], Any] = field(hash=False)
    _text: str | None = field(default=None, compare=False)
    _symbols: tuple[Expr, ...] = field(default=(), compare=False)
    modulus: int | None = field(default=None, kw_only=True)

    @classmethod
    def _read(
        cls,
        fields: Mapping[str, Any],
        variables: Iterable[str],
        symbols: tuple[Expr, ...] = (),
        modulus: int | None = None,
    ) -> Self:
        def number(saved: str | float) -> float:
            # `int` refuses texts of thousands of digits.
            return int(Decimal(saved)) if isinstance(saved, str) else saved

        terms = {tuple(term["exponents"]): number(term["coefficient"]) for term in fields["terms"]}
        return cls(tuple(variables), terms, fields.get("text"), symbols, modulus=modulus)

    @property
    def exponents(self) -> NDArray[np.int64]:
        """One row for each term."""
        return np.array(list(self.terms), dtype=np.int64).reshape(-1, len(self.variables))

    @property
    def coefficients(self) -> list[Any]:
        """In the order of `exponents`."""
        return list(self.terms.values())

    def to_sympy(self) -> Expr:
        """The polynomial as an expression."""
        return self._at([variable(name, self._symbols) for name in self.variables])

    def _at(self, values: Sequence[Expr]) -> Expr:
        from sympy import Add, Mul

        return Add(*(Mul(c, *map(pow, values, powers)) for powers, c in self.terms.items()))

    def __call__(self, *points: ArrayLike, **constants: ArrayLike) -> Array:
        """The values at points, given as for `Equation`. Variables not given by name come first."""
        free = [
            name for name in self.variables if name not in constants and not _native.number(name)
        ]
        table = _table(points, free)
        values, _, exponent = self._evaluate(_columns(self.variables, free, table, constants), 0)
        return _unscaled(values, exponent).reshape(table.shape[:-1])[()]

    def _evaluate(self, columns: Sequence[Array], derivatives: int) -> Evaluation:
        """Sums the terms as they stand, with the derivatives in this many leading variables."""
        if self.modulus is not None:
            raise InputError(f"a polynomial modulo {self.modulus} has no values at real points")
        bits = max((c.bit_length() for c in self.terms.values() if isinstance(c, int)), default=0)
        exponent = max(0, bits - 512)
        sums = np.zeros((1 + derivatives, len(columns[0])), np.result_type(*columns, float))
        for powers, coefficient in self.terms.items():
            scaled = coefficient / (1 << exponent)
            sums[0] += scaled * math.prod(map(pow, columns, powers))
            for k in (k for k in range(derivatives) if powers[k]):
                lowered = (power - (j == k) for j, power in enumerate(powers))
                sums[1 + k] += scaled * powers[k] * math.prod(map(pow, columns, lowered))
        return sums[0], sums[1:].T, exponent

    def __str__(self) -> str:
        def term(powers: tuple[int, ...], coefficient: float) -> str:
            factors = zip(self.variables, powers, strict=True)
            monomial = (name if k == 1 else f"{name}^{k}" for name, k in factors if k)
            return "*".join([text_of(coefficient), *monomial])

        return self._text or " + ".join(map(term, self.terms, self.terms.values())) or "0"


class Implicit(Result):
    """A result that is the zero set of polynomials.

    Points are an array whose last axis holds the coordinates, or one array for each coordinate.
    Constants are given by name: `f(points, a=2)`. With several polynomials, the answers have an
    axis for them after those of the points.
    """

    variables = Field[list[str]]("The coordinates, then the constants, then any square roots.")
    coordinates = Field[list[str]]("The names of the coordinates.")

    @cached_property
    def polynomials(self) -> list[Polynomial]:
        """One for a hypersurface, and otherwise the generators of the ideal."""
        read, saved = Polynomial._read, self._fields["polynomials"]
        modulus = self._fields.get("modulus")
        return [read(fields, self.variables, self._symbols, modulus) for fields in saved]

    @property
    def polynomial(self) -> Polynomial:
        """The one polynomial of a hypersurface."""
        if len(self.polynomials) != 1:
            raise InputError(f"there are {len(self.polynomials)} polynomials: use `polynomials`")
        return self.polynomials[0]

    def to_sympy(self) -> Expr:
        """The expression of the one polynomial, or a list if there are more or none."""
        expressions = self._expressions()
        return expressions[0] if len(expressions) == 1 else expressions

    def _expressions(self) -> list[Expr]:
        return [polynomial.to_sympy() for polynomial in self.polynomials]

    def export(self, language: str) -> str:
        """The result as `text`, `json`, `latex`, `sympy`, `singular`, `c`, `glsl`, and so on."""
        if language in ("text", "json"):
            return (str(self) if language == "text" else self.to_json()) + "\n"
        return self._export(language)

    def _export(self, language: str) -> str:
        return _native.export_polynomials([self.to_json()], language, {})

    def _repr_latex_(self) -> str | None:
        return typeset(self)

    def __call__(self, *points: ArrayLike, **constants: ArrayLike) -> Array:
        """The values in double precision. One past that range is infinite: see `scaled`."""
        shape, found = self._evaluate(points, constants, gradients=False)
        return _stacked([_unscaled(values, exponent) for values, _, exponent in found], shape, ())

    def scaled(self, *points: ArrayLike, **constants: ArrayLike) -> Array:
        """The values over a fixed power of two, so that long coefficients do not overflow."""
        shape, found = self._evaluate(points, constants, gradients=False)
        return _stacked([values for values, _, _ in found], shape, ())

    def gradient(self, *points: ArrayLike, **constants: ArrayLike) -> Array:
        """The derivatives in the coordinates, along the last axis."""
        shape, found = self._evaluate(points, constants, gradients=True)
        gradients = [_unscaled(gradients, exponent) for _, gradients, exponent in found]
        return _stacked(gradients, shape, (len(self.coordinates),))

    @cached_property
    def _shape(self) -> _native.Shape | None:
        """The engine's fast and stable evaluator, if the result is a shape that it takes."""
        try:
            shape = _native.Shape(self._as_source(), {"quiet": True})
            return shape if shape.polynomial_count({}) == len(self.polynomials) else None
        except Error:
            return None

    def _evaluate(
        self, points: Sequence[ArrayLike], constants: Mapping[str, ArrayLike], gradients: bool
    ) -> tuple[tuple[int, ...], list[Evaluation]]:
        table, dimension = _table(points, self.coordinates), len(self.coordinates)
        if constants or table.dtype.kind == "c" or self._shape is None:
            return table.shape[:-1], self._summed(table, constants, dimension * gradients)
        found = self._shape.evaluate(table.reshape(-1, dimension), gradients, {})
        return table.shape[:-1], [
            (np.frombuffer(values), np.frombuffer(slopes).reshape(-1, 3)[:, :dimension], exponent)
            for values, slopes, exponent in found
        ]

    def _summed(
        self, table: Array, constants: Mapping[str, ArrayLike], derivatives: int
    ) -> list[Evaluation]:
        columns = _columns(self.variables, self.coordinates, table, constants)
        return [polynomial._evaluate(columns, derivatives) for polynomial in self.polynomials]


def typeset(result: Any) -> str | None:
    """The LaTeX export of a result, for a notebook."""
    if len(str(result)) > LATEX_CHARACTERS:
        return None
    lines = [line for line in result.export("latex").splitlines() if not line.startswith("%")]
    if modulus := getattr(result, "modulus", None):
        lines = [line.replace("= 0", rf"\equiv 0 \pmod{{{modulus}}}") for line in lines]
    return "\n".join([r"$$\begin{gathered}", *lines, r"\end{gathered}$$"]) if lines else None


def _floats(values: ArrayLike) -> Array:
    array = np.asarray(values)
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def _table(points: Sequence[ArrayLike], coordinates: Sequence[str]) -> Array:
    """The points, with the coordinates along the last axis."""
    if len(points) == len(coordinates):
        return np.stack(np.broadcast_arrays(*map(_floats, points)), axis=-1)
    if len(points) == 1 and (table := _floats(points[0])).shape[-1:] == (len(coordinates),):
        return table
    raise InputError(f"expected points with the coordinates {', '.join(coordinates)}")


def _columns(
    variables: Sequence[str], free: Sequence[str], table: Array, constants: Mapping[str, ArrayLike]
) -> list[Array]:
    """The value of each variable at each point."""
    for name in constants.keys() - (set(variables) - set(free)):
        raise InputError(f"there is no constant `{name}`")
    known = dict(zip(free, np.moveaxis(table, -1, 0), strict=True)) | dict(constants)
    columns = []
    for name in variables:
        if (value := known.get(name, _native.number(name))) is None:
            raise InputError(f"the constant `{name}` needs a value, as in `f(points, {name}=1)`")
        columns.append(np.broadcast_to(_floats(value), table.shape[:-1]).ravel())
    return columns


def _unscaled(values: Array, exponent: int) -> Array:
    with np.errstate(over="ignore"):
        parts = np.ldexp(np.ascontiguousarray(values).view(np.float64), exponent)
    return np.asarray(parts).view(values.dtype)


def _stacked(arrays: Sequence[Array], shape: tuple[int, ...], last: tuple[int, ...]) -> Array:
    if len(arrays) == 1:
        return arrays[0].reshape(shape + last)[()]
    stack = np.stack(arrays, axis=1) if arrays else np.empty(0)
    return stack.reshape((*shape, len(arrays), *last))
