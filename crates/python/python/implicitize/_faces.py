"""`faces`: whole CAD models, with the polynomials of their faces, and inside and outside."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._options import Common, Given, given, listed
from ._plot import Pictured
from ._polynomial import Polynomial
from ._result import Field, Forms, Result, Results, Shown
from ._source import Input, Source, source_of
from ._spread import Executor, opened, spread
from .errors import Error, InputError

Reals = NDArray[np.float64]
Counts = NDArray[np.int64]

SHARES = 64
"""The faces are dealt into this many shares, which the tasks of an executor divide."""


def _in_space(points: ArrayLike, what: str = "points") -> Reals:
    table = np.asarray(points, dtype=np.float64)
    if table.shape[-1:] != (3,):
        raise InputError(f"the {what} have the shape {table.shape}, not (..., 3)")
    return table


def _rows(table: Reals) -> Reals:
    return np.ascontiguousarray(table.reshape(-1, 3))


class FaceFit:
    """A polynomial whose zero set follows a part of a face. It is positive outside the material.

    It is called on points of the model, with the shape `(..., 3)`.
    """

    degree = Field[int]("The total degree.")
    origin = Field[Reals]("The point whose local coordinates are zero.", convert=np.array)
    axes = Field[Reals]("The local coordinates are `axes @ (point - origin)`.", convert=np.array)
    box = Field[Reals]("The range of each coordinate over its part of the face.", convert=np.array)
    bound = Field[float | None](
        "A distance within which every point of that part is proved to have a zero.",
        path=["distance", "bound"],
    )
    sampled = Field[float](
        "The greatest distance at the samples: an estimate.", path=["distance", "sampled"]
    )
    shell = Field[float](
        "A distance from that part within which the zero set is proved to have no second sheet."
    )

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = fields

    @property
    def polynomial(self) -> Polynomial:
        """In the local coordinates `u1`, `u2` and `u3`."""
        return Polynomial._read(dict(self._fields), ["u1", "u2", "u3"])

    def __call__(self, points: ArrayLike) -> Reals:
        local = (_in_space(points) - self.origin) @ self.axes.T
        values = np.zeros(local.shape[:-1])
        for term in self._fields["terms"]:
            values += term["coefficient"] * (local ** term["exponents"]).prod(axis=-1)
        return values

    def __repr__(self) -> str:
        return f"FaceFit(degree={self.degree}, bound={self.bound})"


class Face(Pictured, Result):
    """A face as it is placed in its model, with its polynomials: a numerical result."""

    index = Field[int]("Its number among the placed faces, counted from 0.", path=["face"])
    name = Field[str]("What the file calls it. The copies of a repeated face share a name.")
    solid = Field[int | None]("The number of the placed solid that it bounds, if any.")
    closed = Field[bool | None]("Whether that solid is closed, so that it has an outside.")
    kind = Field[str](
        "`plane`, `cylinder`, `cone`, `sphere`, `torus`, `quadric`, or else its `surface`."
    )
    surface = Field[str]("How the file gives it, such as `cylinder`, `spline` or `revolution`.")
    recognized = Field[bool](
        "Whether its kind was recognized from its points, and so holds within its bound."
    )
    point = Field[Reals | None](
        "A point of a plane or of an axis, an apex, or a centre.", convert=np.array
    )
    axis = Field[Reals | None](
        "The outward normal of a plane, or the axis of a cylinder, cone or torus.", convert=np.array
    )
    radius = Field[float | None](
        "The radius of a cylinder or sphere, or the major radius of a torus."
    )
    minor_radius = Field[float | None]("The radius of the tube of a torus.")
    half_angle = Field[float | None]("The angle between a cone and its axis, in radians.")
    tolerance = Field[float]("The tolerance that it was fitted to.")
    unit_in_metres = Field[float | None]("The length of the model's unit.")
    fits = Field[list[FaceFit]](
        "One or more fits, which together cover the face.",
        convert=lambda fits: [FaceFit(fit) for fit in fits],
    )

    def export(self, language: str) -> str:
        """Its fits in the notation of another tool."""
        return Faces([self]).export(language)


class Faces(Pictured, Results[Face]):
    """The faces of a model, in order. Their JSON is a saved model, which all queries take."""

    _view = "kind"

    @property
    def bound(self) -> float | None:
        """The greatest proved distance, or `None` if some fit has no proof."""
        bounds = [fit.bound for face in self for fit in face.fits]
        proved = [bound for bound in bounds if bound is not None]
        return max(proved, default=0.0) if len(proved) == len(bounds) else None

    def export(self, language: str) -> str:
        """All the fits as one text, under distinct names."""
        if language == "json":
            return self.to_json() + "\n"
        return _native.export_faces([face.to_json() for face in self], language, {})


@dataclass(frozen=True)
class Locations:
    """Where points lie with respect to a model. Each array has one entry for each point.

    Attributes:
        distance: The distance to the nearest face.
        signed_distance: The same, negative inside. It is NaN where the side is unknown.
        inside: Whether the point is known to be strictly inside a solid.
        has_side: False if there is no closed solid, or if an open one might hold the point.
        face: The number of the nearest face.
        nearest: The nearest point of the model.
    """

    distance: Reals
    signed_distance: Reals
    inside: NDArray[np.bool_]
    has_side: NDArray[np.bool_]
    face: Counts
    nearest: Reals


@dataclass(frozen=True)
class Hits:
    """Where rays pass through faces, ray by ray and in order along each. One entry for each hit.

    Attributes:
        ray: The position of the ray among those given.
        face: The number of the face.
        t: The point is `origin + t * direction`.
        point: The point.
        normal: The unit normal there, which points out of the material.
    """

    ray: Counts
    face: Counts
    t: Reals
    point: Reals
    normal: Reals


class FaceModel(Pictured, Shown):
    """The trimmed and placed faces of a CAD file or a saved model, read once for many queries.

    >>> model = FaceModel("data/cad/washers.step")
    >>> model.locate([[7, 0, 0.5], [0, 0, 0]]).signed_distance
    array([-0.5,  4. ])
    """

    solids = Field[int]("The number of placed solids.")
    open_solids = Field[int](
        "How many of those have a missing face or a free edge, and so no inside."
    )
    bounds = Field[Reals]("The lowest and the highest corner of its box.", convert=np.array)
    size = Field[float]("The length of the diagonal of that box.")
    units = Field[str | None]("The unit of all its lengths, such as `mm`.")
    unit_in_metres = Field[float | None]("The length of that unit.")
    notes = Field[list[str]](
        "Remarks on how the file was read, such as the faces that were left out."
    )

    def __init__(self, model: Input, **options: Unpack[Common]) -> None:
        self._source = source_of(model, options)
        self._engine = _native.FaceModel(self._source, given(options))
        self._fields = self._engine.summary()

    @cached_property
    def _engine(self) -> _native.FaceModel:
        return _native.FaceModel(self._source, {"quiet": True})

    def locate(self, points: ArrayLike, **options: Unpack[Common]) -> Locations:
        """The nearest face, the signed distance and the side of points with the shape `(..., 3)`.

        The arrays keep the leading shape of `points`. One that is not finite is an `InputError`.
        """
        table = _in_space(points)
        found = self._engine.locate(_rows(table), given(options)) if table.size else bytearray()
        cells = np.frombuffer(found).reshape(*table.shape[:-1], 6)
        distance, side = cells[..., 0], cells[..., 1]
        return Locations(
            distance=distance,
            signed_distance=distance * (1 - 2 * side),
            inside=side == 1,
            has_side=~np.isnan(side),
            face=cells[..., 2].astype(np.int64),
            nearest=cells[..., 3:],
        )

    def cast_rays(
        self, origins: ArrayLike, directions: ArrayLike, **options: Unpack[Common]
    ) -> Hits:
        """All the hits of rays. The two arrays, of shape `(..., 3)`, are broadcast together."""
        rays = np.broadcast_arrays(
            _in_space(origins, "origins"), _in_space(directions, "directions")
        )
        starts, steps = map(_rows, rays)
        found = self._engine.cast(starts, steps, given(options)) if starts.size else bytearray()
        cells = np.frombuffer(found).reshape(-1, 9)
        ray, face = cells[:, :2].astype(np.int64).T
        return Hits(ray=ray, face=face, t=cells[:, 2], point=cells[:, 3:6], normal=cells[:, 6:])

    def __len__(self) -> int:
        return int(self._fields["faces"])

    def __str__(self) -> str:
        return str(self._fields["text"])

    def _as_source(self) -> Source:
        return self._source


def faces(
    model: Input,
    *,
    tolerance: float | None = None,
    max_degree: int | None = None,
    max_fits: int | None = None,
    faces: int | Iterable[int] | None = None,
    executor: Executor | None = None,
    **options: Unpack[Common],
) -> Faces:
    """Every placed face of a CAD file, with polynomials that are positive outside.

    An analytic face gets its own polynomial. A spline that is a plane, quadric or torus within the
    tolerance is recognized as one. Any other face gets a few fits over its trimmed region.

    Args:
        model: A CAD file, a `FaceModel`, or a saved model.
        tolerance: The greatest distance from a face to its zero set, in the model's unit. The
            default is 1e-5 of the model's size.
        max_degree: The highest degree of a fit to a free-form face; 6 by default.
        max_fits: The most fits for one face; 4096 by default.
        faces: Only the faces with these numbers.
        executor: A Dask client or an executor, which shares out the faces.
        **options: `seed`, `timeout`, `max_memory`, `threads` and `quiet`, as for `equation`.

    Raises:
        PartialError: Some faces could not be fitted. It holds the others.

    >>> [face.kind for face in faces("data/cad/washers.step")[:3]]
    ['cylinder', 'cylinder', 'plane']
    """
    chosen = None if faces is None else listed(faces)
    if any(face < 0 for face in chosen or []):
        raise InputError("faces are counted from 0")
    engine = given(
        options, tolerance=tolerance, max_degree=max_degree, max_fits=max_fits, faces=chosen
    )
    prepared = model if isinstance(model, FaceModel) else FaceModel(model, **options)
    if executor is None:
        return Faces._of(prepared._engine.faces(engine), Face)
    outcomes = spread(executor, partial(_shares, prepared._source), range(SHARES), engine)
    return Faces._of(sorted(outcomes, key=_position), Face)


def _shares(source: Source, options: Given, shares: Sequence[int]) -> list[Forms | Error]:
    model = opened(_native.FaceModel, source, options)
    return [
        found for share in shares for found in model.faces(options | {"share": (share, SHARES)})
    ]


def _position(outcome: Forms | Error) -> int:
    return -1 if isinstance(outcome, Error) else Face(outcome).index
