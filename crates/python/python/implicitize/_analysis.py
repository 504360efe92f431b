"""`analyze`: dimension, properness, inversion, reparametrization and mu-basis."""

from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any, Unpack

from . import _native
from ._options import Symbols, given
from ._polynomial import LATEX_CHARACTERS, Polynomial
from ._result import Field, Result
from ._source import Input, source_of
from ._symbolic import Expr, variable


@dataclass(frozen=True)
class Fraction:
    """A rational function.

    Attributes:
        numerator: A polynomial.
        denominator: A polynomial in the same variables.
    """

    numerator: Polynomial
    denominator: Polynomial

    def to_sympy(self) -> Expr:
        """The function as an expression."""
        return self.numerator.to_sympy() / self.denominator.to_sympy()

    def __str__(self) -> str:
        return f"({self.numerator})/({self.denominator})"


Formulas = dict[str, Fraction]
"""The function that each name equals. A name may be such as `tan(t/2)`."""


@dataclass(frozen=True)
class Reparametrization:
    """A parametrization of the same image with independent parameters. A curve's is proper.

    Attributes:
        parameters: The names of the new parameters.
        substitution: The values of the redundant parameters, then a new parameter in terms of the
            old.
        formulas: Each coordinate in terms of the new parameters.
        map_degree: The number of values of the new parameters that reach a generic point.
        inversion: Each new parameter in terms of the coordinates, if the new map is proper.
    """

    parameters: list[str]
    substitution: Formulas
    formulas: Formulas
    map_degree: int
    inversion: Formulas | None


class Analysis(Result):
    """What `analyze` found. A part that does not apply is `None`."""

    coordinates = Field[list[str]]("The names of the coordinates.")
    parameters = Field[list[str]]("The names of the parameters.")
    dimension = Field[int]("The dimension of the image.")
    independent = Field[bool]("Whether the image has as many dimensions as there are parameters.")
    proper = Field[bool]("Whether a generic point of the image is reached just once.")
    map_degree = Field[int | None](
        "The number of parameter values that reach a generic point, if it is finite."
    )
    omitted = Field[list[str]]("The parts that apply but were too large without `complete`.")
    certificate = Field[dict[str, Any] | None](
        "The weakest of the checks that the formulas passed, if there was one to check."
    )

    @property
    def inversion(self) -> Formulas | None:
        """Each parameter of a proper map as a function of the coordinates."""
        saved = self._fields["inversion"]
        return None if saved is None else self._formulas(saved)

    @property
    def relations(self) -> list[Polynomial] | None:
        """For an improper map, the minimal polynomial of each parameter."""
        return self._polynomials(self._fields["relations"])

    @property
    def mu_basis(self) -> list[Polynomial] | None:
        """A curve's moving lines or hyperplanes of least degree."""
        return self._polynomials(self._fields["mu_basis"])

    @property
    def reparametrization(self) -> Reparametrization | None:
        """A better parametrization, if the parameters are dependent or a curve is improper."""
        if (saved := self._fields["reparametrization"]) is None:
            return None
        return Reparametrization(
            saved["parameters"],
            self._formulas(saved["substitution"]),
            self._formulas(saved["formulas"]),
            saved["map_degree"],
            None if saved["inversion"] is None else self._formulas(saved["inversion"]),
        )

    def _repr_latex_(self) -> str | None:
        """The facts and the inversion, if SymPy is there to typeset them."""
        if len(str(self)) > LATEX_CHARACTERS or not find_spec("sympy"):
            return None
        from sympy import latex

        degree = self.map_degree or r"\infty"
        lines = [rf"\text{{dimension }} {self.dimension},\quad \text{{map degree }} {degree}"]
        for name, value in (self.inversion or {}).items():
            lines.append(f"{latex(variable(name, self._symbols))} = {latex(value.to_sympy())}")
        return r"$$\begin{gathered}" + r" \\ ".join(lines) + r"\end{gathered}$$"

    def _formulas(self, saved: list[Any]) -> Formulas:
        def part(formula: Any, name: str) -> Polynomial:
            return Polynomial._read(formula[name], formula["variables"], self._symbols)

        return {f["name"]: Fraction(part(f, "numerator"), part(f, "denominator")) for f in saved}

    def _polynomials(self, saved: Any) -> list[Polynomial] | None:
        if saved is None:
            return None
        return [
            Polynomial._read(p, saved["variables"], self._symbols) for p in saved["polynomials"]
        ]


def analyze(
    shape: Input, *, complete: bool = False, piece: int | None = None, **options: Unpack[Symbols]
) -> Analysis:
    """The dimension and degree of a parametrization, its inverse, and a curve's mu-basis.

    Args:
        shape: The parametrization, in any form that `equation` takes.
        complete: Find every formula, however long that takes. Otherwise one that is too large is
            left out, and named in `omitted`.
        piece: The piece of a CAD file, counted from 0.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: The text is faulty.
        NoAnswerError: A parameter stands both inside and outside a function such as a sine.
        LimitError: Time or memory ran out.

    >>> analyze("x = t^2; y = t^4").map_degree
    2
    """
    source, engine = source_of(shape, options, piece=piece), given(options, complete=complete)
    return Analysis(_native.Parametrization(source, engine).analyze(engine), source.symbols)
