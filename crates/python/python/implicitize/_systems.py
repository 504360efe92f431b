"""`envelope` and `groebner`, which read systems of equations."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Unpack

from . import _native
from ._equation import Certified
from ._options import Common, Given, Symbols, given, names
from ._polynomial import Polynomial
from ._source import Input, Source, source_of
from ._symbolic import Expr, text_of
from .errors import InputError

Names = str | Iterable[Any]


class Envelope(Certified):
    """The envelope of a family. Its polynomial is squarefree and may be reducible."""

    @property
    def members(self) -> Polynomial | None:
        """The critical components that are members of the family, and so are set apart."""
        return next(iter(self._polynomials(self._fields["members"])), None)

    @property
    def points(self) -> list[list[Polynomial]]:
        """The equations of each critical set of lower dimension, which is set apart too."""
        return [self._polynomials(saved) for saved in self._fields["points"]]

    def _polynomials(self, saved: list[Any]) -> list[Polynomial]:
        return [Polynomial._read(fields, self.variables, self._symbols) for fields in saved]


class Basis(Certified):
    """A reduced Groebner basis. `polynomial in basis` tests membership of its ideal.

    After pickling, the first question about the ideal computes the basis again.
    """

    _shape = None

    def __init__(self, source: Source, options: Given) -> None:
        self._source, self._options = source, options
        super().__init__(self._engine.forms(options), source.symbols)

    @cached_property
    def _engine(self) -> _native.Basis:
        return _native.Basis(self._source, self._options)

    def to_sympy(self) -> list[Expr]:
        """The list of expressions."""
        return self._expressions()

    def normal_form(self, polynomial: Any, **options: Unpack[Common]) -> str:
        """The remainder of a text, an expression or a `Polynomial` on division by the basis."""
        return self._engine.normal_form(text_of(polynomial), given(options))

    def __contains__(self, polynomial: Any) -> bool:
        return self.normal_form(polynomial) == "0"

    def same_ideal(self, other: "Basis", **options: Unpack[Common]) -> bool:
        """Whether both generate one ideal. Variables match by name, and the orders may differ."""
        return self._engine.same_ideal(other._engine, given(options))


def _system(equations: Input, variables: Names | None, options: Symbols) -> Source:
    source = source_of(equations, options, is_system=True)
    if variables is None:
        return source
    # At the end, so that errors keep their line numbers.
    return replace(source, text=f"{source.text}\nvars: {', '.join(names(variables))}")


def envelope(
    family: Input, *, variables: Names | None = None, **options: Unpack[Symbols]
) -> Envelope:
    """The curve or surface that the members of a family touch.

    Args:
        family: An equation such as `x cos(t) + y sin(t) = 1`, as text, in SymPy or in a file.
            Further equations may tie the parameters together.
        variables: The coordinates, if they are not x, y and z.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: The text is faulty, or it is not clear which symbols are the parameters.
        NoAnswerError: The family has no envelope, or is not algebraic.
        LimitError: There are more than six parameters, or time or memory ran out.

    >>> print(envelope("y = m x + a/m", params="m"))
    y^2 - 4*a*x
    """
    source = _system(family, variables, options)
    return Envelope(_native.envelope(source, given(options)), source.symbols)


def groebner(
    system: Input,
    *,
    variables: Names | None = None,
    order: str = "grevlex",
    eliminate: Names = (),
    certify: str = "probable",
    modulus: int | None = None,
    **options: Unpack[Symbols],
) -> Basis:
    """The reduced Groebner basis of equations, over the rationals or a prime field.

    Args:
        system: Equations, or polynomials that are to be zero: as text, a list, SymPy expressions,
            a file, or an earlier result.
        variables: The variables, greatest first. Other symbols follow them.
        order: `"grevlex"`, or `"lex"` for a triangular form.
        eliminate: Only the polynomials free of these names are kept. They may stand in angles.
        certify: `"probable"` repeats the work modulo a fresh prime, and `"proof"` proves the basis.
        modulus: A prime of up to 62 bits to compute modulo. Earlier results bring their own.
        **options: `set` gives values to symbols, and `params` are eliminated too. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        InputError: The text is faulty, or a name to eliminate does not occur.
        NoAnswerError: An equation ties down a parameter that is both in an angle and outside one.
        LimitError: Time or memory ran out.

    >>> print(groebner("x = t^2; y = t^3", eliminate="t"))
    x^3 - y^2
    """
    source = replace(_system(system, variables, options), eliminated=names(eliminate))
    parts = system if isinstance(system, list | tuple) else [system]
    primes = {modulus, *(getattr(part, "modulus", None) for part in parts)} - {None}
    if len(primes) > 1:
        raise InputError("the polynomials and `modulus` are not all over one field")
    prime = next(iter(primes), None)
    return Basis(source, given(options, order=order, certify=certify, modulus=prime))
