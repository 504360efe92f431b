"""Ten thousand plane cubics of doubles in one Python call, beside a loop over FLINT's resultant."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import flint
import numpy as np

from .harness import Bench, seconds
from .harness.package import package
from .harness.report import figure

PIP = ["numpy", "python-flint"]

COUNT = 10_000
TURNS = 7
RING = flint.fmpz_mpoly_ctx.get(["t", "x", "y"], "lex")


def by_flint(curves: list[Any], ratio_of: Callable[[float], tuple[int, int]]) -> list[Any]:
    """The resultant of each curve, which is its equation but for a scalar."""

    def relation(coordinate: Any, values: list[float]) -> Any:
        ratios = [*map(ratio_of, values)]
        scale = max(below for _, below in ratios)
        a, b, c, d = (above * (scale // below) for above, below in ratios)
        powers = {(0, 0, 0): a, (1, 0, 0): 3 * (b - a), (2, 0, 0): 3 * (a - 2 * b + c)}
        return RING.from_dict(powers | {(3, 0, 0): d - a + 3 * (b - c), coordinate: -scale})

    columns = (curve.T.tolist() for curve in curves)
    return [relation((0, 1, 0), xs).resultant(relation((0, 0, 1), ys), "t") for xs, ys in columns]


def as_decimal(value: float) -> tuple[int, int]:
    """The shortest decimal that rounds to a double, which is what we take it for."""
    whole, _, fraction = np.format_float_positional(value).partition(".")
    return int(whole + fraction), 10 ** len(fraction)


def run(bench: Bench) -> None:
    if not bench.wants("cubics"):
        return
    implicitize = package(bench)
    curves = list(np.random.default_rng(1).uniform(-10, 10, (COUNT, 4, 2)))
    for ours, theirs in zip(
        implicitize.equations(curves[:50]), by_flint(curves[:50], as_decimal), strict=True
    ):
        found = RING.from_dict({(0, *powers): c for powers, c in ours.polynomial.terms.items()})
        bench.require(theirs.primitive()[1] in (found, -found), "FLINT has another equation")

    # FLINT is timed on the binary fractions, which Python gets far sooner than the decimals.
    entrants: dict[str, Callable[[], object]] = {
        "ours": lambda: implicitize.equations(curves),
        "flint": lambda: by_flint(curves, float.as_integer_ratio),
    }
    times: dict[str, list[float]] = {name: [] for name in entrants}
    for _ in range(TURNS):
        for name, work in entrants.items():
            start = time.perf_counter()
            work()
            times[name].append(time.perf_counter() - start)
    ours, theirs = (statistics.median(times[name]) for name in entrants)
    bench.publish(
        "cubics",
        f"{COUNT:,} plane cubics of doubles take {seconds(ours)} in one call of `equations` from "
        f"Python. A loop over FLINT's resultant takes {seconds(theirs)}, or "
        f"{figure(theirs / ours)} times as long.",
    )
