"""`kernel`: the sampled matrix and its null vectors, as NumPy arrays."""

import io
import os
from functools import cached_property
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._numerical import Matrix
from ._numerical_points import Points, native_input, numerical_input
from ._options import Given, Symbols, split
from ._polynomial import Implicit, Polynomial
from ._result import Field, Result
from ._source import Domain, Input, Source, source_of
from .errors import InputError

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]


class Sampled(Symbols, Matrix, total=False):
    """The keyword arguments of `kernel`."""

    predictor: str
    support_as: str
    """Whether a given support lists the `points` or the `vertices` of their polytope."""
    vectors: int
    """Take the vectors of this many least singular values, whatever the corank is."""


class Kernel(Implicit):
    """A sampled matrix with its singular values and kernel vectors, all in floating point.

    It is callable as the polynomials of its vectors. The arrays cannot be written to.
    """

    support = Field[Integers]("The exponents of each monomial, in `variables`.")
    samples = Field[NDArray[np.complex128]]("The parameters and constants at each sample.")
    points = Field[NDArray[np.complex128]]("The coordinates and constants at each sample.")
    matrix = Field[Reals]("The real matrix, with its rows and columns scaled.")
    singular_values = Field[Reals]("One for each column, greatest first.")
    kernel = Field[Reals]("One vector in each column, so that `matrix @ kernel` is near zero.")
    coefficients = Field[Reals](
        "The same vectors with the scaling undone: coefficients of the monomials of `support`."
    )
    products = Field[Reals | None](
        "The coefficient of each monomial in each column, if the columns are products."
    )
    row_samples = Field[Integers]("The sample that each row comes from.")
    row_parts = Field[Integers]("0 for a row of real parts, 1 for one of imaginary parts.")
    row_scaling = Field[Integers]("The binary logarithm of each row's factor.")
    column_scaling = Field[Integers]("The binary logarithm of each column's factor.")
    column_names = Field[list[str]]("The monomial or product of each column, as text.")
    corank = Field[int](
        "The numerical corank, read from the gap in the singular values.", convert=int
    )
    equations = Field[int]("The exact number of independent equations on the support.", convert=int)
    _shape = None

    def __init__(self, source: Source | Points, options: Given) -> None:
        parsed = native_input(source, options)
        self._npz, text = parsed.kernel(["npz", "text"], options)
        super().__init__(("", text.decode()), source.symbols if isinstance(source, Source) else ())
        self._source, self._options, self._coordinates = source, options, parsed.coordinates()

    @cached_property
    def _fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {"coordinates": self._coordinates}
        with np.load(io.BytesIO(self._npz)) as arrays:
            for name, array in arrays.items():
                array.flags.writeable = False
                fields[name] = array.tolist() if array.dtype.kind == "U" else array
        return fields

    @cached_property
    def polynomials(self) -> list[Polynomial]:
        """The polynomial of each vector, with all its terms, however small."""
        monomials = [tuple(row) for row in self.support.tolist()]
        vectors = (dict(zip(monomials, c, strict=True)) for c in self.coefficients.T.tolist())
        return [Polynomial(tuple(self.variables), terms, None, self._symbols) for terms in vectors]

    def to_json(self) -> str:
        """Everything, as one line of JSON."""
        return self._written("json", None).decode()

    def export(self, language: str, array: str | None = None) -> str:
        """Everything as `text`, `json` or `csv`, or one `array` as `mtx` or `csv`."""
        if language == "npz":
            raise InputError("npz is not text: use `save`")
        return self._written(language, array).decode().removesuffix("\n") + "\n"

    def save(self, path: str | os.PathLike[str], array: str | None = None) -> None:
        """Writes the `.npz`, `.mtx`, `.csv` or `.json` file that the command line would."""
        Path(path).write_bytes(self._written(Path(path).suffix[1:].lower(), array))

    def _written(self, form: str, array: str | None) -> bytes:
        """Forms other than the two at hand cost a second run, with the same seed."""
        if array is None and form in ("npz", "text"):
            return self._npz if form == "npz" else self._text.encode()
        options = self._options | {"array": array, "quiet": True}
        return native_input(self._source, options).kernel([form], options)[0]

    def _repr_latex_(self) -> str:
        rows, columns = self.matrix.shape
        shown = sorted({0, max(0, columns - self.corank - 1), columns - max(1, self.corank)})
        values = (rf"\sigma_{{{k + 1}}} = \text{{{self.singular_values[k]:.1e}}}" for k in shown)
        facts = [rf"M \in \mathbb{{R}}^{{{rows} \times {columns}}}", *values]
        return "$$" + r",\quad ".join([*facts, rf"\dim\ker M \approx {self.corank}"]) + "$$"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Kernel) and other._npz == self._npz

    def __hash__(self) -> int:
        return hash(self._npz)


def kernel(
    shape: Input,
    *,
    support: ArrayLike | Result | os.PathLike[str] | None = None,
    samples: ArrayLike | Kernel | os.PathLike[str] | None = None,
    piece: int | None = None,
    domain: Domain | None = None,
    **options: Unpack[Sampled],
) -> Kernel:
    """Fills the monomial matrix of a parametrization, and takes its singular value decomposition.

    The vectors are neither refined nor certified.

    Args:
        shape: A parametrization. It may also be points or a function, as for `numerical_equation`.
            Their columns are all monomials up to the least degree of a relation.
        support: Your own exponent vectors, one in each row: an array, a file or an earlier result.
        samples: Your own values of the parameters and then the constants, given likewise.
        piece: The piece of a CAD file, counted from 0.
        domain: The ranges on which a function is sampled.
        support_as: Whether `support` lists the `points` or the `vertices` of their polytope.
        vectors: Take the vectors of this many least singular values, whatever the corank is.
        predictor, sampling, angles, rows, scaling, columns: As for `numerical_equation`.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        NoAnswerError: The support holds no equation, and `vectors` was not given.
        LimitError: The matrix does not fit in memory.

    >>> found = kernel("x = cos t; y = sin t", support=[(0, 0), (2, 0), (0, 2)])
    >>> (found.coefficients[:, 0] / found.coefficients[1, 0]).round(9).tolist()
    [-1.0, 1.0, 1.0]
    """
    common, engine = split(options, Sampled)
    if engine.get("vectors") == 0:
        raise InputError("invalid value for `vectors`: expected a positive number")
    for name, value, replaced in (
        ("support", support, ("predictor", "columns")),
        ("samples", samples, ("sampling", "rows")),
    ):
        if value is None:
            continue
        for other in engine.keys() & replaced:
            raise InputError(f"`{name}` cannot be used with `{other}`")
        value = getattr(value, name) if isinstance(value, Kernel) else value
        if isinstance(value, str | os.PathLike | Result):
            engine[f"{name}_file"] = source_of(value, {})
        elif name == "support":
            engine[name] = np.asarray(value).tolist()
        else:
            table = np.array(value, dtype=np.complex128, order="C", ndmin=1)
            if table.ndim > 2:
                raise InputError(f"the samples have the shape {table.shape}, not one in each row")
            engine[name] = (table[:, None] if table.ndim == 1 else table).view(np.float64)
    return Kernel(numerical_input(shape, common, engine, piece, domain), engine)
