"""Thousands of Bezier curves in one call, handed to the engine as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._result import Forms
from ._splines import Spline

R = TypeVar("R")


@dataclass(frozen=True)
class Curves:
    """The control points of all the curves, one after the other."""

    points: NDArray[np.float64]
    weights: NDArray[np.float64] | None
    sizes: list[int]
    """The number of points of each curve."""


def curves_in(value: Any) -> Curves | None:
    """The curves of a list of control polygons or of Bezier curves, or `None` for anything else.

    Faulty data give `None` too, so that the general reader says what is wrong with them.
    """
    if not isinstance(value, list | tuple) or not value:
        return None
    kinds = set(map(type, value))
    polygons, weights = value, None
    if kinds == {Spline} and all(spline.is_bezier for spline in value):
        polygons = [spline.points for spline in value]
        if any(spline.weights is not None for spline in value):
            each = [np.ones(len(s.points)) if s.weights is None else s.weights for s in value]
            weights = np.concatenate(each, axis=None)
    elif kinds != {np.ndarray}:
        return None
    try:
        points = np.concatenate(polygons)
    except ValueError:
        return None
    is_real_table = points.dtype.kind in "iuf" and points.shape[1:] in ((2,), (3,))
    if not is_real_table:
        return None
    return Curves(points.astype(np.float64, copy=False), weights, list(map(len, polygons)))


class Unwritten(Sequence[R]):
    """Results that the engine holds. Each becomes a Python object when it is first used."""

    def __init__(self, engine: _native.CurveEquations, make: Callable[[Forms], R]) -> None:
        self._engine, self._make = engine, make
        self._made: dict[int, R] = {}

    def __len__(self) -> int:
        return len(self._engine)

    @overload
    def __getitem__(self, index: int) -> R: ...
    @overload
    def __getitem__(self, index: slice) -> list[R]: ...
    def __getitem__(self, index: int | slice) -> R | list[R]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[k] for k in chosen]
        if chosen not in self._made:
            self._made[chosen] = self._make(self._engine.forms(chosen))
        return self._made[chosen]

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)
