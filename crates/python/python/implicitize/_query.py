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

    point = Field[Reals]("The point that was asked about.", convert=_reals)
    status = Field[str](
        "`on`, `off`, `beyond` for a point of the zero set that the domain does not reach, or "
        "`undecided` if the tolerance lies between `lower_bound` and `distance`."
    )
    side = Field[int | None]("The sign of the polynomial. A curve in space has no sides.")
    exact = Field[bool](
        "Whether the status, side and places were decided exactly. Distances never are."
    )
    distance = Field[float | None]("The distance to the nearest point of the shape on its domain.")
    lower_bound = Field[float | None](
        "A distance within which the shape is proved to have no point."
    )
    zero_set_distance = Field[float | None]("An estimate of the distance to the whole zero set.")
    parameters = Field[list[list[float | None]]]("All the parameter values that reach the point.")
    places = Field[list[dict[str, Any]]]("The same, each with its piece.")
    nearest = Field[dict[str, Any] | None](
        "The nearest `point`, its `piece` and `parameters`, and whether we are `in_front` of it."
    )
    face = Field[int | None]("The number of the nearest face, on a model of faces.")
    inside = Field[bool | None](
        "Whether it is strictly inside a solid, or a filled shape of a drawing."
    )
    signed_distance = Field[float | None]("The distance, negative inside.")


class Placements(Results[Placement]):
    """The placement of each point, in order."""

    _csv: str | None = None

    @property
    def status(self) -> NDArray[np.str_]:
        """The status of each point."""
        return np.array([placement.status for placement in self], dtype=np.str_)

    @property
    def distance(self) -> Reals:
        """The distance of each point, which is NaN where there is none."""
        return _reals([placement.distance for placement in self])

    @property
    def signed_distance(self) -> Reals:
        """Negative inside, and NaN with no side. `FaceModel` is quicker for many points."""
        return _reals([placement.signed_distance for placement in self])

    @property
    def inside(self) -> NDArray[np.bool_]:
        """Whether each point is known to be inside a solid, or a filled shape of a drawing."""
        return np.array([bool(placement.inside) for placement in self], dtype=np.bool_)

    def to_csv(self) -> str:
        """A row for each point, under a header."""
        if self._csv is None:
            raise InputError("only the whole result of `locate` has a CSV form")
        return self._csv


class Intersection(Result):
    """A point, an overlap or a curve that two shapes share."""

    kind = Field[str](
        "`point`, `overlap`, `curve`, `tangent-curve`, or `undecided` for a range of parameters."
    )
    point = Field[Reals | None]("The point, or the first vertex.", convert=_reals)
    parameters = Field[list[list[float | None]]](
        "Its parameters on the first shape and on the second."
    )
    multiplicity = Field[int | None](
        "1 for a crossing, 2 for a plain tangency, and None for a numerical tangency."
    )
    exact = Field[bool]("Whether it was decided in exact arithmetic.")
    complete = Field[bool](
        "Whether the list that it came in is all: nothing is undecided or cut off."
    )
    pieces = Field[list[int | None]]("The Bezier piece of each shape.")
    closed = Field[bool | None]("Whether a curve ends where it starts.")
    cut_off = Field[bool | None]("Whether a curve goes on beyond a million, where the search ends.")
    vertices = Field[list[dict[str, Any]] | None](
        "The `point` and `parameters` of the ends of an overlap, or along a curve."
    )
    faces = Field[list[int | None] | None]("Its face on each shape that is a model of faces.")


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

    The nearest point is the global one. Rational points are decided exactly.

    Args:
        shape: Parametric or implicit equations, a CAD file, or a result of `equation`, `envelope`,
            `approx` or `faces`.
        points: One point, rows of them, or a table in a file. Coordinates may be fractions, SymPy
            numbers or texts, which stay exact.
        domain: The range of each parameter.
        piece: The piece of a CAD file, counted from 0.
        tolerance: A point within this distance counts as on the shape.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: The points and the shape differ in dimension, or a constant has no value.

    >>> found = locate("x = cos(t); y = sin(t)", [["3/5", "4/5"], [3, 4]])
    >>> found.status.tolist(), found.distance.round(6).tolist()
    (['on', 'off'], [0.0, 4.0])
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
    """All intersections of two shapes, of a shape with a ray, or of a shape with itself.

    A rational curve is decided exactly. Numerical work loses nothing in silence: what it cannot
    resolve has the kind `undecided`.

    Args:
        a: A shape, in any form that `locate` takes.
        b: The other shape. At most one of the two may be an implicit equation.
        ray: In place of `b`, an origin and a direction. With neither, `a` meets itself.
        domain: Ranges of parameters, for each shape that has a use for them.
        domain_a, domain_b: The same for one shape alone.
        piece_a, piece_b: The piece of each CAD file, counted from 0.
        tolerance: How far the chords of a traced curve may be from it.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: The shapes differ in their coordinates, or a constant has no value.

    >>> intersect("x = t; y = t^2", "x^2 + y^2 = 2").points.tolist()
    [[-1.0, 1.0], [1.0, 1.0]]
    >>> intersect("x = t^2 - 1; y = t^3 - t")[0].parameters
    [[-1.0], [1.0]]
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
