"""`stability`: sample strategies compared."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._options import Given, Symbols, given, listed
from ._result import Field, Result
from ._source import Input, Source, source_of
from ._spread import Executor, opened, spread
from .errors import InputError

Strategy: TypeAlias = Callable[[int, int, np.random.Generator], ArrayLike]
"""Your own samples: `(count, variables, generator)` gives an array of `(count, variables)`.

The variable of an angle `t` is `exp(i t)`, or `tan(t/2)` with `angles="half-angle"`.
"""

RATIOS = ("sigma_1_over_sigma_m", "sigma_1_over_sigma_m_minus_1")


class Report(Result):
    """The result of a study. It iterates over its rows, so `pandas.DataFrame(report)` works."""

    outcomes = Field[list[dict[str, Any]]]("One row for each trial, with all its singular values.")
    overall = Field[list[dict[str, Any]]]("One row for each recipe, over all the inputs.")
    recommendation = Field[dict[str, Any] | None](
        "The recipe that certifies most often and has the most digits."
    )

    def __init__(self, outcomes: list[str]) -> None:
        saved, text, self._csv, self._svg = _native.report(outcomes, {})
        super().__init__((saved, text))

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One row for each input and recipe, with medians over its trials."""
        # JSON has no infinity, and writes it like a ratio that was not measured.
        return [
            row | {k: math.inf for k in RATIOS if row[k] is None and row["corank"] is not None}
            for row in self._fields["summaries"]
        ]

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.rows)

    def to_pandas(self) -> Any:
        """The rows as a `DataFrame`."""
        import pandas

        return pandas.DataFrame(self.rows)

    def export(self, form: str) -> str:
        """The report as `text`, `json`, `csv` or `svg`."""
        lines = {"text": f"{self}\n", "json": f"{self._json}\n", "csv": self._csv, "svg": self._svg}
        if form not in lines:
            raise InputError(f"unknown format `{form}`\nhelp: choose from {', '.join(lines)}")
        return lines[form]

    def _repr_svg_(self) -> str:
        return self._svg


@dataclass(frozen=True)
class _Sampler:
    """A strategy as the native module calls it."""

    strategy: Strategy

    def __call__(self, count: int, variables: int, seed: int) -> NDArray[np.float64]:
        drawn = self.strategy(count, variables, np.random.default_rng(seed))
        table = np.array(drawn, dtype=np.complex128, order="C")
        if table.shape != (count, variables):
            raise InputError(f"a strategy gave the shape {table.shape}, not {(count, variables)}")
        return table.view(np.float64)


def _strategies(sampling: Any) -> list[tuple[str, _Sampler | None]]:
    named: list[tuple[str, _Sampler | None]] = [
        (each, None) if isinstance(each, str) else (each.__name__, _Sampler(each))
        for each in listed(sampling)
    ]
    if len(dict(named)) < len(named):
        raise InputError("the strategies must have different names")
    return named


def stability(
    *inputs: Input,
    labels: Sequence[str] | None = None,
    sampling: str | Strategy | Iterable[str | Strategy] | None = None,
    angles: str | Iterable[str] | None = None,
    rows: float | Iterable[float] | None = None,
    scaling: str | Iterable[str] | None = None,
    refine: int | Iterable[int] | None = None,
    columns: str | Iterable[str] | None = None,
    predictor: str | Iterable[str] | None = None,
    noise: float | Iterable[float] | None = None,
    full: bool = False,
    trials: int | None = None,
    max_columns: int | None = None,
    executor: Executor | None = None,
    **options: Unpack[Symbols],
) -> Report:
    """Compares recipes of the numerical route on hypersurfaces, over seeded trials.

    Each strategy runs with every combination of the lists that are given. If none is, the first
    also runs with each choice changed alone.

    Args:
        *inputs: The parametrizations.
        labels: What the report calls them.
        sampling: Names of strategies, or functions of `(count, variables, generator)` that return
            an array of `(count, variables)`. By default all the built-in ones run.
        angles, rows, scaling, refine, columns, predictor: One value or a list of them, as for
            `numerical_equation`.
        noise: Levels of relative noise to put on the points, such as `[0, 1e-12, 1e-9]`. The
            picture of the report then shows the correct digits against the noise.
        full: Whether to combine all usual values of the lists that are not given.
        trials: The trials of each recipe; 5 by default.
        max_columns: A matrix with more columns is not built; 1500 by default.
        executor: A Dask client or an executor, which shares out the trials.
        **options: `params` names the parameters, and `set` gives values to constants. `seed`,
            `timeout`, `max_memory`, `threads` and `quiet` are as for `equation`.

    Raises:
        NoAnswerError: An input is no hypersurface. A trial that fails is a result, not an error.

    >>> report = stability("x = t^2; y = t^3", sampling="chebyshev", rows=2, trials=3)
    >>> [(row["sampling"], row["certified"]) for row in report]
    [('chebyshev', 1.0)]
    """
    if labels is None:
        labels = [
            os.fspath(shape) if isinstance(shape, str | os.PathLike) else f"input {k}"
            for k, shape in enumerate(inputs)
        ]
    if len(labels) != len(inputs):
        raise InputError(f"there are {len(inputs)} inputs, but {len(labels)} labels")
    engine = given(options, full=full, trials=trials, max_columns=max_columns)
    engine |= {"sampling": _strategies(sampling), "angles": listed(angles), "rows": listed(rows)}
    engine |= {"scaling": listed(scaling), "refine": listed(refine), "columns": listed(columns)}
    engine |= {"predictor": listed(predictor), "noise": listed(noise)}
    sources = [(label, source_of(x, options)) for label, x in zip(labels, inputs, strict=True)]
    parsed = [(label, _native.Parametrization(source, engine)) for label, source in sources]
    if executor is None:
        return Report(_native.run_study(parsed, engine))
    plan = _native.plan_trials(parsed, engine)
    return Report(spread(executor, partial(_trials, sources), plan, engine))


def _trials(sources: list[tuple[str, Source]], options: Given, trials: Sequence[str]) -> list[str]:
    parsed = [(label, opened(_native.Parametrization, x, options)) for label, x in sources]
    return _native.run_trials(parsed, trials, options)
