"""`support`: the predicted Newton polytope."""

from typing import Any, Unpack

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._options import Symbols, given
from ._polynomial import Polynomial
from ._result import Field, Result
from ._source import Input, source_of

SHOWN_VERTICES = 40
"""A notebook shows a polytope with more as text."""


class Support(Result):
    """A polytope that holds the Newton polytope of the implicit equation times some monomial."""

    variables = Field[list[str]](
        "The coordinates, then the constants: one for each entry of an exponent vector."
    )
    predictor = Field[str]("The predictor that gave it, or `auto` for an intersection of several.")
    exact = Field[bool]("Whether it is known to be the Newton polytope itself.")
    dimension = Field[int](
        "That of the polytope, which is less than the number of variables under a grading."
    )
    vertex_count = Field[int]("The number of vertices.")
    lattice_point_count = Field[int | None](
        "The number of lattice points, unless `count` was false."
    )

    @property
    def vertices(self) -> NDArray[np.int64]:
        """One row of exponents for each vertex."""
        return self._rows(self._fields["vertices"])

    @property
    def points(self) -> NDArray[np.int64] | None:
        """One row for each lattice point, if they were listed."""
        return self._rows(self._fields["points"]) if "points" in self._fields else None

    @property
    def facets(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """`A` and `b` of the inequalities `A @ exponents <= b`."""
        return self._constraints(self._fields["facets"])

    @property
    def equations(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """`A` and `b` of the equations `A @ exponents == b` of a flat polytope."""
        return self._constraints(self._fields["equations"])

    @property
    def symbols(self) -> dict[str, Polynomial]:
        """The value of each variable of a symbolic polytope."""
        listed = self._fields.get("symbols", [])
        return {symbol["name"]: self._polynomial(symbol["value"]) for symbol in listed}

    @property
    def products(self) -> list[Polynomial]:
        """What the listed points of a symbolic polytope become when the symbols take values."""
        return [self._polynomial(fields) for fields in self._fields.get("products", [])]

    def _rows(self, rows: list[list[int]]) -> NDArray[np.int64]:
        return np.array(rows, dtype=np.int64).reshape(len(rows), len(self.variables))

    def _constraints(self, saved: list[Any]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        offsets = np.array([each["offset"] for each in saved], dtype=np.int64)
        return self._rows([each["normal"] for each in saved]), offsets

    def _polynomial(self, fields: Any) -> Polynomial:
        return Polynomial._read(fields, self._fields["value_variables"], self._symbols)

    def _repr_latex_(self) -> str | None:
        if self.vertex_count > SHOWN_VERTICES:
            return None
        vertices = r",\ ".join(str(tuple(vertex)) for vertex in self._fields["vertices"])
        return rf"$$\operatorname{{conv}}\left\{{{vertices}\right\}}$$"


def support(
    shape: Input,
    *,
    predictor: str = "auto",
    points: bool | None = None,
    count: bool = True,
    peel: int = 0,
    symbolic: bool = False,
    angles: str | None = None,
    piece: int | None = None,
    exact: bool = False,
    **options: Unpack[Symbols],
) -> Support:
    """The predicted or the true Newton polytope of a hypersurface's equation.

    Args:
        shape: A hypersurface, in any form that `equation` takes.
        predictor: `auto`, `curve`, `resultant`, `simplex` or `box`.
        points: Whether to list the lattice points. By default they are, if they are counted.
        count: Whether to count them.
        peel: The layers of an inner offset.
        symbolic: Gives the whole resultant polytope, with a variable for each coefficient.
        angles: `exponential` or `half-angle`.
        piece: The piece of a CAD model, counted from 0.
        exact: Gives the true polytope, from the terms of the equation.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        NoAnswerError: The image is no hypersurface.
        LimitError: The polytope is too complex, or has too many points to count.

    >>> support("x = t^2; y = t^3").vertex_count
    2
    """
    points = count if points is None else points
    engine = given(options, predictor=predictor, points=points, count=count, peel=peel)
    engine |= {"symbolic": symbolic, "angles": angles, "exact": exact}
    source = source_of(shape, options, piece=piece)
    return Support(_native.Parametrization(source, engine).support(engine), source.symbols)
