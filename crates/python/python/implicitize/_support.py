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

    variables = Field[list[str]]()
    predictor = Field[str]()
    exact = Field[bool]()
    """Whether it is known to be the Newton polytope itself."""
    dimension = Field[int]()
    vertex_count = Field[int]()
    lattice_point_count = Field[int | None]()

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
    **options: Unpack[Symbols],
) -> Support:
    """The predicted Newton polytope of a hypersurface.

    Its lattice points are listed unless `points` or `count` is false. `peel` takes an inner offset.
    `symbolic` gives the whole resultant polytope, with a variable for each coefficient.
    """
    points = count if points is None else points
    engine = given(options, predictor=predictor, points=points, count=count, peel=peel)
    engine |= {"symbolic": symbolic, "angles": angles}
    source = source_of(shape, options, piece=piece)
    return Support(_native.Parametrization(source, engine).support(engine), source.symbols)
