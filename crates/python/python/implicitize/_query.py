"""`locate` and `intersect`."""

import os
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._options import Given, Symbols, given
from ._result import Field, Result, Results
from ._source import Domain, Input, Source, source_of
from ._symbolic import text_of
from .errors import InputError

Reals = NDArray[np.float64]


def _reals(values: Any) -> Reals:
    return np.array(values, dtype=np.float64)


class Placement(Result):
    """Where a point lies. Off a shape of several parts, it is about the nearest one."""

    point = Field[Reals](convert=_reals)
    status = Field[str]()
    """`on`, `off`, or `beyond` for a point of the zero set that the domain does not reach."""
    side = Field[int | None]()
    """The sign of the polynomial. A curve in space has no sides."""
    exact = Field[bool]()
    """Whether the status, side and places were decided exactly. Distances never are."""
    distance = Field[float | None]()
    """An estimate of the distance to the shape on its domain."""
    zero_set_distance = Field[float | None]()
    parameters = Field[list[list[float | None]]]()
    """All the parameter values that reach the point."""
    places = Field[list[dict[str, Any]]]()
    """The same, each with its piece."""
    nearest = Field[dict[str, Any] | None]()


class Placements(Results[Placement]):
    """The placement of each point, in order."""

    _csv: str | None = None

    @property
    def status(self) -> NDArray[np.str_]:
        """`on`, `off` or `beyond` for each point."""
        return np.array([placement.status for placement in self], dtype=np.str_)

    @property
    def distance(self) -> Reals:
        """The estimate for each point, which is NaN where there is none."""
        return _reals([placement.distance for placement in self])

    def to_csv(self) -> str:
        """A row for each point, under a header."""
        if self._csv is None:
            raise InputError("only the whole result of `locate` has a CSV form")
        return self._csv


class Intersection(Result):
    """A point, an overlap or a curve that two shapes share."""

    kind = Field[str]()
    """`point`, `overlap`, `curve` or `tangent-curve`."""
    point = Field[Reals | None](convert=_reals)
    """The point, or the first vertex."""
    parameters = Field[list[list[float | None]]]()
    """Its parameters on the first shape and on the second."""
    multiplicity = Field[int | None]()
    exact = Field[bool]()
    pieces = Field[list[int | None]]()
    closed = Field[bool | None]()
    vertices = Field[list[dict[str, Any]] | None]()
    """The `point` and `parameters` of the ends of an overlap, or along a curve."""


class Intersections(Results[Intersection]):
    """All that two shapes share."""

    @property
    def points(self) -> Reals:
        """One row for each intersection that is a single point."""
        return _reals([each.point for each in self if each.kind == "point"])


def _point_text(point: str | Iterable[Any]) -> str:
    return point if isinstance(point, str) else ", ".join(map(text_of, point))


def _asked(points: Any, options: Symbols) -> Given:
    """The points, under the name of the option that the native module takes them by."""
    if isinstance(points, str) and any(sign in points for sign in ",; "):
        points = points if os.path.exists(points) else [points]
    if isinstance(points, str | os.PathLike | Source) or hasattr(points, "read"):
        return {"table": source_of(points, given(options))}
    table = points if isinstance(points, np.ndarray) else np.array(points, dtype=object)
    if table.ndim == 1 and all(isinstance(row, str) and "," in row for row in table):
        return {"typed": table.tolist()}
    if table.ndim not in (1, 2) or table.shape[-1] not in (2, 3):
        raise InputError(f"the points have the shape {table.shape}, not (n, 2) or (n, 3)")
    table = np.atleast_2d(table)
    if table.dtype == np.float64:
        return {"array": table}
    return {"typed": [_point_text(row) for row in table]}


def locate(
    shape: Input,
    points: Any,
    *,
    domain: Domain | None = None,
    piece: int | None = None,
    tolerance: float | None = None,
    **options: Unpack[Symbols],
) -> Placements:
    """Where points lie: on the shape or on which side, how far away, and at which parameters.

    `points` is one point, rows of them, or a table in a file. Coordinates may be fractions, SymPy
    numbers or texts, which stay exact. A point within `tolerance` counts as on the shape.
    """
    engine = given(options, tolerance=tolerance) | _asked(points, options)
    parsed = _native.Shape(source_of(shape, options, piece=piece, domain=domain), engine)
    forms, csv = _native.locate(parsed, engine)
    placements = Placements(map(Placement, forms))
    placements._csv = csv
    return placements


def intersect(
    a: Input,
    b: Input | None = None,
    *,
    ray: tuple[Any, Any] | None = None,
    domain: Domain | None = None,
    domain_a: Domain | None = None,
    domain_b: Domain | None = None,
    piece_a: int | None = None,
    piece_b: int | None = None,
    tolerance: float | None = None,
    **options: Unpack[Symbols],
) -> Intersections:
    """All intersections of two shapes, or of one with a `ray` of an origin and a direction.

    `domain`, `params` and `set` go to each shape that has a use for them. `tolerance` is how far
    the chords of a traced curve may be from it.
    """
    limits = given(options)
    inputs = [source_of(a, limits, piece=piece_a, domain=domain_a)]
    if b is not None:
        inputs.append(source_of(b, limits, piece=piece_b, domain=domain_b))
    elif piece_b is not None or domain_b is not None:
        raise InputError("`piece_b` and `domain_b` need a second shape")
    engine = limits | {"tolerance": tolerance}
    engine["ray"] = None if ray is None else [_point_text(point) for point in ray]
    shared = source_of(Source(""), options, domain=domain)
    return Intersections(map(Intersection, _native.intersect(inputs, shared, engine)))
