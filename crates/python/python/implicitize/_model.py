"""`patches`: the Bezier pieces of a CAD model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Unpack, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._options import Common, Given, given, listed
from ._plot import Pictured
from ._result import Field, Result, Shown
from ._source import Input, Source, source_of
from .errors import InputError


class OfPiece(Result):
    """A result that may belong to one piece of a model. Otherwise these attributes are `None`."""

    piece = Field[int | None](
        "The position among the model's pieces, counted from 0.", path=["source", "piece"]
    )
    object = Field[int | None](
        "The curve or surface that the piece was cut from.", path=["source", "object"]
    )
    domain = Field[list[list[float]] | None](
        "What it covers in each parameter of that object, or a triangle's corners.",
        path=["source", "domain"],
    )


class Piece(Pictured, OfPiece):
    """A Bezier curve or patch. As an input it has its exact control points."""

    kind = Field[str]("`curve`, `patch` or `triangle`.", path=["source", "kind"])
    degrees = Field[list[int]](
        "The degrees in `u` and `v` of a patch, and otherwise the one degree.",
        path=["source", "degrees"],
    )
    rational = Field[bool]("Whether its weights differ.")

    def __init__(self, model: "Model", index: int) -> None:
        super().__init__(model._engine.piece(index))
        self._model, self._index = model, index

    @property
    def points(self) -> NDArray[np.float64]:
        """The control points, rounded: `(n, d)`, or `(m, n, 3)` for a patch."""
        return self._net("points")

    @property
    def weights(self) -> NDArray[np.float64]:
        """The weight of each control point."""
        return self._net("weights")

    def _net(self, name: str) -> NDArray[np.float64]:
        flat = np.array(self._fields[name], dtype=np.float64)
        sizes = [degree + 1 for degree in self.degrees] if self.kind == "patch" else [len(flat)]
        return flat.reshape((*sizes, *flat.shape[1:]))

    def __call__(self, *parameters: ArrayLike) -> NDArray[np.float64]:
        """The points at `t`, or at `u` and `v`, which run from 0 to 1 over the piece."""
        if len(parameters) != (count := 1 if self.kind == "curve" else 2):
            raise InputError(f"a {self.kind} takes {count} arrays of parameters")
        table = np.stack(np.broadcast_arrays(*parameters), axis=-1).astype(np.float64)
        found = self._model._engine.points(self._index, table.reshape(-1, count), {})
        return np.frombuffer(found).reshape(*table.shape[:-1], 3)[..., : self.points.shape[-1]]

    def _as_source(self) -> Source:
        return replace(self._model._source, piece=self._index)


class Model(Pictured, Shown, Sequence[Piece]):
    """The pieces of a model, in file order. `str()` is a summary."""

    objects = Field[int]("The number of curves and surfaces.")
    units = Field[str | None]("The unit of length, such as `mm`, if the file states one.")
    unit_in_metres = Field[float | None]("The length of that unit.")
    unused = Field[dict[str, int]](
        "The count of each kind of thing in the file that gave no piece.", convert=dict
    )

    def __init__(self, source: Source, engine: _native.Model, numbers: Sequence[int]) -> None:
        self._source, self._engine, self._fields = source, engine, engine.summary()
        self._numbers = numbers

    @cached_property
    def _engine(self) -> _native.Model:
        return _native.Model(self._source, {"quiet": True})

    @overload
    def __getitem__(self, index: int) -> Piece: ...
    @overload
    def __getitem__(self, index: slice) -> list[Piece]: ...
    def __getitem__(self, index: int | slice) -> Piece | list[Piece]:
        chosen = self._numbers[index]
        return Piece(self, chosen) if isinstance(chosen, int) else [Piece(self, k) for k in chosen]

    def __len__(self) -> int:
        return len(self._numbers)

    def __str__(self) -> str:
        return str(self._fields["text"])

    def to_json(self) -> str:
        """One line of JSON for each piece."""
        return "\n".join(piece.to_json() for piece in self)

    def _as_source(self) -> Source:
        if len(self) != len(self._engine):
            raise InputError("a choice of pieces is no input\nhelp: give `pieces=` to the function")
        return self._source


def choice(pieces: int | Iterable[int] | None, surfaces: bool) -> Given:
    """The options that choose pieces, as the native module takes them."""
    numbers = None if pieces is None else listed(pieces)
    if any(number < 0 for number in numbers or []):
        raise InputError("pieces are counted from 0")
    return {"pieces": numbers, "surfaces": surfaces}


def patches(
    shape: Input,
    *,
    pieces: int | Iterable[int] | None = None,
    surfaces: bool = False,
    **options: Unpack[Common],
) -> Model:
    """The Bezier pieces of a CAD file, of control nets or of splines.

    They are whole splines, each in the frame of its own part; `faces` trims and places them.

    Args:
        shape: A CAD file, or what `bezier` and `nurbs` make.
        pieces: Only the pieces with these numbers.
        surfaces: Whether to pass over curves. The surfaces keep their numbers.
        **options: `seed`, `timeout`, `max_memory`, `threads` and `quiet`, as for `equation`.

    Raises:
        NoAnswerError: The file holds no Bezier or NURBS curve or surface.

    >>> len(patches("data/cad/vase.bpt"))
    12
    """
    source = replace(source_of(shape, options), piece=None)
    engine = _native.Model(source, given(options))
    is_whole = pieces is None and not surfaces
    numbers = range(len(engine)) if is_whole else engine.choose(choice(pieces, surfaces))
    return Model(source, engine, numbers)
