"""`approx`: low-degree implicit polynomials with a distance bound."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._model import OfPiece
from ._numerical_points import function_geometry, is_function
from ._options import Given, Symbols, given, listed
from ._plot import Pictured
from ._polynomial import Array, Evaluation, Implicit, Polynomial, _table
from ._result import Field, Forms, Results
from ._source import Domain, Input, Source, source_of
from ._spread import Executor, opened, spread
from ._symbolic import Expr, variable
from .errors import Error, InputError

Reals = NDArray[np.float64]


class Approximation(Implicit, OfPiece):
    """A zero set that passes near a curve, a surface or points: a numerical result.

    It is called, and goes to SymPy, in the model's coordinates. Its `polynomials`, one or two for a
    space curve, are in the local coordinates `axes @ (point - origin)`. Distances are in the
    model's units, from the shape to the zero set.
    """

    degree = Field[int]("The highest total degree that is used.")
    origin = Field[Reals]("The point whose local coordinates are zero.", convert=np.array)
    axes = Field[Reals]("The local coordinates are `axes @ (point - origin)`.", convert=np.array)
    bound = Field[float | None](
        "A distance within which every point of the shape is proved to have a zero.",
        path=["distance", "bound"],
    )
    sampled = Field[float](
        "The greatest distance at the samples: an estimate.", path=["distance", "sampled"]
    )
    singular_values = Field[Reals](
        "Those of the monomials' sample matrix, greatest first.", convert=np.array
    )
    second_sheet = Field[bool](
        "Whether a search, which is no proof, found another sheet near the shape.",
        path=["nearby", "second_sheet"],
    )
    singular_point = Field[bool](
        "Whether that search found a singular point near the shape.",
        path=["nearby", "singular_point"],
    )
    bernstein = Field[dict[str, Any] | None](
        'The simplex and the coefficients on it, with `basis="bernstein"`.'
    )

    @cached_property
    def _shape(self) -> _native.Shape:
        return _native.Shape(self._as_source(), {"quiet": True})

    @cached_property
    def _fields(self) -> dict[str, Any]:
        coordinates = self._shape.coordinates()
        return self.to_dict() | {"coordinates": coordinates, "variables": coordinates}

    @cached_property
    def polynomials(self) -> list[Polynomial]:
        """In the local coordinates `u1`, `u2` and `u3`."""
        local = [f"u{k + 1}" for k in range(len(self.coordinates))]
        saved = [self._fields, *filter(None, [self._fields.get("second")])]
        return [Polynomial._read(fields, local) for fields in saved]

    def distance(self, *points: ArrayLike) -> Reals:
        """An estimate of the distance from each point to the zero set, by Newton's method."""
        table = _table(points, self.coordinates).astype(np.float64, casting="safe")
        found = _native.distances(self._json, table.reshape(-1, table.shape[-1]), {})
        return np.frombuffer(found).reshape(table.shape[:-1])[()]

    def _expressions(self) -> list[Expr]:
        """Not expanded, since that would cancel many digits."""
        names = [variable(name, self._symbols) for name in self.coordinates]
        offsets = [x - at for x, at in zip(names, self.origin.tolist(), strict=True)]
        local = [
            sum(a * x for a, x in zip(row, offsets, strict=True)) for row in self.axes.tolist()
        ]
        return [polynomial._at(local) for polynomial in self.polynomials]

    def _summed(
        self, table: Array, constants: Mapping[str, ArrayLike], derivatives: int
    ) -> list[Evaluation]:
        raise InputError("an approximation takes real points and no constants")

    def _export(self, language: str) -> str:
        return Approximations([self]).export(language)


class Approximations(Pictured, Results[Approximation]):
    """The fits of a shape's pieces, or of their parts, in order."""

    _view = "zero-set"

    @property
    def bound(self) -> float | None:
        """The greatest proved distance, or `None` if some fit has no proof."""
        bounds = [fit.bound for fit in self if fit.bound is not None]
        return max(bounds, default=0.0) if len(bounds) == len(self) else None

    def export(self, language: str) -> str:
        """All the fits as one text, under distinct names."""
        if language in ("text", "json"):
            return "".join(fit.export(language) for fit in self)
        return _native.export_approximations([fit.to_json() for fit in self], language, {})


def approx(
    shape: Input,
    *,
    degree: int | None = None,
    tolerance: float | None = None,
    max_degree: int | None = None,
    max_parts: int | None = None,
    peel: int | None = None,
    domain: Domain | None = None,
    pieces: int | Iterable[int] | None = None,
    surfaces: bool = False,
    joint: bool = False,
    method: str = "gradient",
    basis: str = "monomial",
    executor: Executor | None = None,
    **options: Unpack[Symbols],
) -> Approximations:
    """A polynomial of low degree for each piece of a shape, with a proved distance.

    Args:
        shape: A CAD file, a spline, equations with any functions, or a `cloud` of points. It may
            also be a function that takes one array for each parameter and returns the coordinates.
            The distances of a function are measured on a grid, and its fits have no `bound`.
        degree: The degree of each fit; 4 by default.
        tolerance: Takes the lowest degree, and subdivides, until the bound is at most this.
        max_degree: The highest degree that `tolerance` tries; 6 by default.
        max_parts: The most parts that it cuts one piece into; 4096 by default.
        peel: In place of a degree, the monomials of this inner offset of the Newton polytope.
        domain: The range of each parameter of equations or of a function, such as `(0, 1)`.
        pieces: Only the pieces with these numbers.
        surfaces: Whether to pass over the curves of a CAD file.
        joint: Whether to fit one polynomial to all the pieces.
        method: `gradient`, or `dokken` as a baseline.
        basis: `bernstein` adds the coefficients on a simplex around the shape.
        executor: A Dask client or an executor, which shares out the pieces.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: Equations have no domain, or a constant has no value.
        PartialError: Some pieces failed or missed the tolerance. It holds the other fits.

    >>> fits = approx("x = t - sin t; y = 1 - cos t", domain=(1, 5), tolerance=1e-4)
    >>> fits.bound <= 1e-4
    True
    """
    engine = given(options, degree=degree, tolerance=tolerance, max_degree=max_degree, peel=peel)
    engine |= {"max_parts": max_parts, "joint": joint, "method": method, "basis": basis}
    if is_function(shape):
        source, geometry, executor = Source(""), function_geometry(shape, domain), None
    else:
        source = source_of(shape, options, domain=domain)
        geometry = _native.Geometry(source, engine)
    pieces = source.piece if pieces is None else pieces
    chosen = list(range(len(geometry))) if pieces is None else listed(pieces)
    if any(piece < 0 for piece in chosen):
        raise InputError("pieces are counted from 0")
    if surfaces:
        chosen = geometry.surfaces(chosen)
    if executor is None or joint:
        outcomes = geometry.approximate(chosen, engine)
    else:
        outcomes = spread(executor, partial(_pieces, source), chosen, engine)
    return Approximations._of(outcomes, lambda forms: Approximation(forms, source.symbols))


def _pieces(source: Source, options: Given, pieces: Sequence[int]) -> list[Forms | Error]:
    return opened(_native.Geometry, source, options).approximate(pieces, options)
