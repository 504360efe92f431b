"""Every kind of input as one: a text, and how to read it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._options import Given, given, listed, names
from ._splines import reals, splines_in, splines_text
from ._symbolic import Expr, is_formula, is_sympy, symbols_in, text_of
from .errors import InputError

Input: TypeAlias = Any
"""Equations as text or in SymPy, a path, an open file, control nets, splines, or a result."""

Range: TypeAlias = tuple[Any, Any]
Domain: TypeAlias = str | Range | Iterable[Range] | Mapping[Any, Range]
"""`"0..2*pi"`, `(0, 1)`, a range for each parameter in order, or ranges by name."""


@dataclass(frozen=True, repr=False)
class Source:
    """An input that is ready for the engine, and for sending to another process."""

    text: str
    name: str | None = None
    params: tuple[str, ...] | None = None
    values: tuple[tuple[str, str], ...] = ()
    piece: int | None = None
    domain: str | None = None
    symbols: tuple[Expr, ...] = field(default=(), compare=False)
    """The caller's own SymPy symbols."""
    eliminated: tuple[str, ...] = ()
    """The names that a system eliminates."""


def cloud(points: ArrayLike) -> Source:
    """`(n, 2)` or `(n, 3)` points for `approx` to fit. A bare array would be a control net."""
    table = reals(points, "the points")
    if table.ndim != 2 or table.shape[1] not in (2, 3):
        raise InputError(f"the points have the shape {table.shape}, not (n, 2) or (n, 3)")
    rows = ["xyz"[: table.shape[1]], *table.tolist()]
    return Source("\n".join(",".join(map(str, row)) for row in rows), "points.csv")


def source_of(
    value: Input,
    options: Mapping[str, Any],
    *,
    piece: int | None = None,
    domain: Domain | None = None,
    is_system: bool = False,
) -> Source:
    """Reads `value`. In a system, each expression of a list is an equation, not a coordinate."""
    source = _read(value, given(options), is_system)
    params, values = options.get("params"), options.get("set") or {}
    if params is not None:
        source = replace(source, params=names(params))
    if piece is not None:
        if piece < 0:
            raise InputError(f"there is no piece {piece}: pieces are counted from 0")
        source = replace(source, piece=piece)
    if domain is not None:
        source = replace(source, domain=ranges_text(domain))
    assigned = tuple((str(name), text_of(number)) for name, number in values.items())
    return replace(source, values=source.values + assigned)


def _read(value: Input, limits: Given, is_system: bool) -> Source:
    if isinstance(value, Source):
        return value
    if is_system and hasattr(value, "polynomials"):
        return Source(";\n".join(map(text_of, value.polynomials)), symbols=value._symbols)
    if hasattr(value, "_as_source"):
        return _read(value._as_source(), limits, is_system)
    if isinstance(value, str) and _native.is_text(value):
        return Source(value)
    if isinstance(value, str | os.PathLike):
        return Source(_native.read_file(os.fsdecode(value), limits), os.fsdecode(value))
    if isinstance(value, bytes | bytearray):
        return Source(_native.decode(bytes(value), "the bytes", limits))
    if hasattr(value, "read"):
        content, name = value.read(), str(getattr(value, "name", "the file"))
        text = content if isinstance(content, str) else _native.decode(content, name, limits)
        return Source(text, name)
    if isinstance(value, list | tuple) and value and all(hasattr(v, "to_json") for v in value):
        sources = [result._as_source() for result in value]
        if any(source.piece is not None for source in sources):
            raise InputError("a list of pieces is no input\nhelp: `approx` takes `pieces=`")
        return Source("\n".join(source.text for source in sources))
    splines = None if is_sympy(value) else splines_in(value)
    if splines is not None:
        return _checked(Source(splines_text(splines)), limits)
    return _expressions(value, is_system)


def _checked(source: Source, limits: Given) -> Source:
    """Raises any fault of a control net without its place, in a text that nobody wrote."""
    try:
        _native.Model(source, limits | {"quiet": True})
    except InputError as error:
        raise InputError(error.message) from None
    return source


def _expressions(value: Input, is_system: bool) -> Source:
    if is_sympy(value) and hasattr(value, "functions") and hasattr(value, "limits"):
        parameter, low, high = value.limits
        curve = _expressions(value.functions, is_system)
        text = f"{curve.text}; {text_of(low)} <= {parameter} <= {text_of(high)}"
        return replace(curve, text=text, params=(str(parameter),))
    if isinstance(value, Mapping):
        lines = [f"{name} = {text_of(formula)}" for name, formula in value.items()]
        if not is_system:
            lines.append("vars: " + ", ".join(str(name).partition("(")[0] for name in value))
        return Source(";\n".join(lines), symbols=symbols_in([*value, *value.values()]))
    # SymPy's matrices can be indexed, but do not count as iterable.
    items = list(value) if getattr(value, "is_Matrix", False) else listed(value)
    if not items or not all(map(is_formula, items)):
        raise TypeError(f"cannot take this {type(value).__name__} for equations or a shape")
    lines = [text_of(item) for item in items]
    is_tuple = not is_system and not any("=" in line for line in lines)
    text = f"({', '.join(lines)})" if is_tuple else ";\n".join(lines)
    return Source(text, symbols=symbols_in(items))


def ranges_text(domain: Domain) -> str:
    def ends(pair: Iterable[Any]) -> str:
        return " .. ".join(map(text_of, pair))

    if isinstance(domain, str):
        return domain
    if isinstance(domain, Mapping):
        return ", ".join(f"{name}={ends(pair)}" for name, pair in domain.items())
    items = list(domain)
    if all(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
        return ", ".join(map(ends, items))
    return ends(items)
