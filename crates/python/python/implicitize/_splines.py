"""Control nets from NumPy, SciPy and geomdl, as the JSON that the engine reads."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import index
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError


@dataclass(frozen=True, eq=False)
class Spline:
    """A curve or a tensor-product surface, as `bezier` and `nurbs` make it.

    Attributes:
        points: The control points, with the coordinates along the last axis.
        degrees: One for each parameter.
        knots: One vector for each parameter.
        weights: One for each control point, or `None`.
        trims: The number of trimming curves that are left out.
        is_bezier: Whether it is one piece on the unit domain.
    """

    points: NDArray[np.float64]
    degrees: tuple[int, ...]
    knots: tuple[NDArray[np.float64], ...]
    weights: NDArray[np.float64] | None
    trims: int = 0
    is_bezier: bool = False

    def _fields(self) -> dict[str, Any]:
        net: dict[str, Any] = {"points": self.points.reshape(-1, self.points.shape[-1]).tolist()}
        if self.weights is not None:
            net["weights"] = self.weights.ravel().tolist()
        fields: dict[str, Any] = {"control_points": net, "trims": {"data": [None] * self.trims}}
        for axis, end in enumerate(("",) if len(self.degrees) == 1 else ("_u", "_v")):
            fields[f"degree{end}"] = self.degrees[axis]
            fields[f"size{end}"] = self.points.shape[axis]
            fields[f"knotvector{end}"] = self.knots[axis].tolist()
        return fields


def reals(values: ArrayLike, what: str) -> NDArray[np.float64]:
    """An array of finite doubles."""
    try:
        array = np.asarray(values)
        if array.dtype.kind != "c" and np.isfinite(doubles := array.astype(np.float64)).all():
            return doubles
    except (TypeError, ValueError) as cause:
        raise InputError(f"{what} are no array of numbers: {cause}") from None
    raise InputError(f"{what} must be real and finite")


def _net(points: ArrayLike) -> NDArray[np.float64]:
    net = reals(points, "the control points")
    if net.ndim not in (2, 3) or net.shape[-1] not in (2, 3) or min(net.shape[:-1]) < 2:
        raise InputError(
            f"the control points have the shape {net.shape}, not (n, 2) or (n, 3) for a curve "
            "or (m, n, 3) for a surface, with at least 2 points each way"
        )
    return net


def bezier(points: ArrayLike, weights: ArrayLike | None = None) -> Spline:
    """A Bezier curve of `(n, 2)` or `(n, 3)` control points, or a patch of `(m, n, 3)`.

    The points are not to be multiplied by the weights.
    """
    net = _net(points)
    sizes = net.shape[:-1]
    knots: list[Any] = [[0.0] * size + [1.0] * size for size in sizes]
    degrees = [size - 1 for size in sizes]
    made = nurbs(net, knots[0] if len(sizes) == 1 else knots, degrees, weights)
    return replace(made, is_bezier=True)


def nurbs(
    points: ArrayLike,
    knots: ArrayLike | Sequence[ArrayLike],
    degree: int | Sequence[int],
    weights: ArrayLike | None = None,
) -> Spline:
    """A B-spline or NURBS, with points as for `bezier`.

    A surface takes a pair of knot vectors, and a pair of degrees or one for both directions.
    """
    net = _net(points)
    rank = net.ndim - 1
    vectors: Any = [knots] if rank == 1 else knots
    arrays = tuple(reals(vector, "the knots") for vector in vectors)
    degrees = tuple(map(index, np.broadcast_to(degree, rank).tolist()))
    if [array.ndim for array in arrays] != [1] * rank:
        raise InputError("a curve takes one knot vector, and a surface a pair of them")
    factors = None if weights is None else reals(weights, "the weights")
    if factors is not None and factors.shape != net.shape[:-1]:
        raise InputError(f"the weights have the shape {factors.shape}, not {net.shape[:-1]}")
    return Spline(net, degrees, arrays, factors)


def splines_in(value: Any) -> list[Spline] | None:
    """The curves or surfaces that `value` is, or `None` if it is something else."""
    if isinstance(value, Spline):
        return [value]
    if all(hasattr(value, name) for name in "tck"):
        return [_from_scipy(value)]
    if hasattr(value, "knotvector") and hasattr(value, "ctrlpts"):
        return [_from_geomdl(value)]
    if _is_numbers(value):
        array = np.asarray(value)
        return [bezier(net) for net in array] if array.ndim == 4 else [bezier(array)]
    if isinstance(value, list | tuple) or hasattr(value, "pdimension"):
        parts = [splines_in(part) for part in value]
        if parts and None not in parts:
            return [spline for part in parts for spline in part or ()]
    return None


def _is_numbers(value: Any) -> bool:
    """Whether it is one array. A list of NumPy matrices is several curves, not a patch."""
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "iufc"
    if not isinstance(value, list | tuple) or any(getattr(v, "ndim", 0) > 1 for v in value):
        return False
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return False
    return array.ndim > 1 and _is_numbers(array)


def _from_scipy(spline: Any) -> Spline:
    """A `BSpline`, or an `NdBSpline` in two parameters, on its base interval."""
    is_curve = np.ndim(spline.k) == 0
    if np.ndim(spline.c) != (2 if is_curve else 3):
        raise InputError("a SciPy spline must have points of 2 or 3 coordinates as its values")
    # A `BSpline` may carry spare coefficients at the end.
    points = spline.c[: len(spline.t) - spline.k - 1] if is_curve else spline.c
    return nurbs(points, spline.t, spline.k)


def _from_geomdl(shape: Any) -> Spline:
    if shape.pdimension > 2:
        raise InputError("a geomdl volume has no implicit equation")
    is_curve = shape.pdimension == 1
    sizes = [len(shape.ctrlpts)] if is_curve else [shape.ctrlpts_size_u, shape.ctrlpts_size_v]
    weights = np.reshape(shape.weights, sizes) if shape.rational else None
    made = nurbs(np.reshape(shape.ctrlpts, [*sizes, -1]), shape.knotvector, shape.degree, weights)
    trims = len(getattr(shape, "trims", ()))
    return Spline(made.points, made.degrees, made.knots, made.weights, trims)


def splines_text(splines: Sequence[Spline]) -> str:
    """The JSON of geomdl. Python writes each double as the shortest decimal that rounds to it."""
    kinds = {"curve" if len(spline.degrees) == 1 else "surface" for spline in splines}
    if len(kinds) != 1:
        raise InputError("one input takes either curves or surfaces")
    return json.dumps({"shape": {"type": kinds.pop(), "data": [s._fields() for s in splines]}})
