"""The options that every function takes."""

from collections.abc import Iterable, Mapping
from typing import Any, TypedDict

Given = dict[str, Any]
"""Options by name, as the native module takes them."""


class Common(TypedDict, total=False):
    """Keyword arguments of every function."""

    seed: int
    """The seed of all random choices; 0 by default."""
    threads: int
    """One for each core by default, and one in each task of an executor."""
    timeout: float
    """Seconds after which the call raises `LimitError`."""
    max_memory: float
    """Bytes past which work is refused; 4 GiB by default."""
    quiet: bool
    """Whether to log no notes and show no progress."""


class Symbols(Common, total=False):
    """Those, and how the symbols of equations are read."""

    params: str | Iterable[Any]
    """The parameters, as names or SymPy symbols. The other free symbols are constants."""
    set: Mapping[Any, Any]
    """Values for constants, such as `{"a": 2, "b": "1/3"}`."""


def given(common: Mapping[str, Any], **options: Any) -> Given:
    """All the options of a call, once the names of the common ones are checked."""
    for name in common.keys() - Symbols.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return {name: common[name] for name in common.keys() & Common.__optional_keys__} | options


def split(options: Any, own: Any) -> tuple[dict[str, Any], Given]:
    """The options that every function takes, and all that the engine is to get."""
    common = {k: v for k, v in options.items() if k not in own.__optional_keys__}
    common |= {k: v for k, v in options.items() if k in Symbols.__optional_keys__}
    return common, given(common, **{k: v for k, v in options.items() if k not in common})


def names(symbols: str | Iterable[Any]) -> tuple[str, ...]:
    """The names in `"s, t"`, of one SymPy symbol, or of a list of names or symbols."""
    if isinstance(symbols, str):
        return tuple(symbols.replace(",", " ").split())
    return tuple(map(str, listed(symbols)))


def listed(values: object) -> list[Any]:
    """A list of the one value or the many."""
    if values is None:
        return []
    if isinstance(values, Iterable) and not isinstance(values, str):
        return list(values)
    return [values]
