"""SymPy expressions, in and out. SymPy is imported only when it is asked for."""

import re
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Integral, Real
from typing import Any

from .errors import InputError

Expr = Any
"""A SymPy expression."""


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def is_formula(value: object) -> bool:
    """Whether it is a text, a real number, an expression, or one of our own polynomials."""
    return isinstance(value, str | Real | Decimal) or is_sympy(value) or hasattr(value, "terms")


def text_of(value: object) -> str:
    """A text, number or expression as the engine reads it. A float is its shortest decimal."""
    if is_sympy(value):
        return _expression_text(value)
    if isinstance(value, Integral):
        # `str` refuses integers of thousands of digits.
        return f"{Decimal(int(value)):f}"
    if isinstance(value, Fraction):
        return f"{text_of(value.numerator)}/{text_of(value.denominator)}"
    if isinstance(value, Real | Decimal) and not Decimal(str(value)).is_finite():
        raise InputError(f"{value} is not a finite number")
    if is_formula(value):
        return str(value)
    raise TypeError(f"expected a text, a real number or a SymPy expression, not {value!r}")


def _expression_text(expression: Expr) -> str:
    import sympy
    from sympy.core.function import AppliedUndef

    if isinstance(expression, sympy.Equality):
        left = expression.lhs
        is_definition = isinstance(left, AppliedUndef)
        return f"{left if is_definition else text_of(left)} = {text_of(expression.rhs)}"
    if isinstance(expression, sympy.Poly):
        expression = expression.as_expr()
    if not isinstance(expression, sympy.Expr):
        raise InputError(f"`{expression}` is neither an expression nor an equation")
    # The engine would take each of these for something else, such as `I` for a constant.
    for atom in expression.atoms() | expression.atoms(AppliedUndef):
        is_name = atom.is_Symbol and atom.name.isidentifier() and atom.name not in ("pi", "Pi")
        if not (is_name or atom.is_Rational or atom.is_Float or atom in (sympy.pi, sympy.E)):
            raise InputError(f"`{atom}` is not a real number or a symbol with a plain name")
    for power in expression.atoms(sympy.Pow):
        if str(power.base) in ("e", "E") and not power.exp.is_Integer:
            raise InputError(f"`{power}` has a symbol as its base\nhelp: write `exp({power.exp})`")
    return str(_printer().doprint(expression))


@cache
def _printer() -> Any:
    from sympy.printing.str import StrPrinter

    def decimal(_: Any, number: Expr) -> str:
        """A double is read like a Python float, and a longer number with all its digits."""
        return repr(float(number)) if number._prec == 53 and float(number) else str(number)

    methods = {
        "_print_Exp1": lambda _, number: "exp(1)",
        "_print_Dummy": lambda _, symbol: symbol.name,
        "_print_Float": decimal,
        "_print_Integer": lambda _, number: text_of(number.p),
        "_print_Rational": lambda _, number: text_of(Fraction(number.p, number.q)),
    }
    return type("Printer", (StrPrinter,), methods)({"order": "none"})


def symbols_in(values: Iterable[object]) -> tuple[Expr, ...]:
    """The symbols of the expressions among `values`, so that results can be in the same ones."""
    found: dict[str, Expr] = {}
    expressions: list[Expr] = [value for value in values if is_sympy(value)]
    for symbol in (symbol for value in expressions for symbol in value.free_symbols):
        if found.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different symbols are called `{symbol.name}`")
    return tuple(found.values())


def variable(name: str, known: Iterable[Expr]) -> Expr:
    """What a variable of a result stands for: a symbol, or such as `sqrt(2)` or `tan(t/2)`."""
    import sympy

    by_name = {symbol.name: symbol for symbol in known} | {"pi": sympy.pi}
    if name.startswith("exp(2*pi*I/"):
        return sympy.sympify(name)
    if re.fullmatch(r"[\w']+", name):
        return by_name.get(name, sympy.Symbol(name))
    inner = {word: variable(word, known) for word in re.findall(r"\b[^\W\d]\w*\b(?!\()", name)}
    return sympy.sympify(name, locals=inner)
