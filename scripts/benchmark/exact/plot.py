"""The plot of time against degree."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ..harness import Run
from .rows import Row

PEER_COLOURS = {"msolve": "#D55E00", "Singular": "#CC79A7", "PARI": "#E69F00", "FLINT": "#009E73"}
OUR_COLOUR = "#0072B2"


def draw_series(
    axes: Axes, rows: Sequence[Row], pick: Callable[[Row], Run | None], label: str, style: str
) -> None:
    colour = PEER_COLOURS.get(label, OUR_COLOUR)
    runs = [(row.degree, run) for row in rows if (run := pick(row)) and not run.failure]
    if not runs:
        return
    done = [(degree, run.seconds) for degree, run in runs if run.finished]
    cut = [(degree, run.limit) for degree, run in runs if not run.finished]
    axes.plot([x for x, _ in done], [y for _, y in done], style, color=colour, label=label)
    axes.plot([x for x, _ in cut], [y for _, y in cut], "^", color=colour, fillstyle="none", ms=9)


def draw_family(axes: Axes, title: str, rows: Sequence[Row]) -> None:
    rows = sorted(rows, key=lambda row: row.degree)
    draw_series(axes, rows, lambda row: row.ours, "implicitize", "o-")
    draw_series(axes, rows, lambda row: row.avx2, "implicitize, AVX2", ".--")
    for name in PEER_COLOURS:

        def of_peer(row: Row, name: str = name) -> Run | None:
            return row.peers.get(name)

        draw_series(axes, rows, of_peer, name, "s-")
    degrees = [row.degree for row in rows]
    axes.set(title=title, xscale="log", yscale="log", xlabel="degree of the equation")
    axes.set_xticks(degrees, [str(degree) for degree in degrees])
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right", fontsize="small")


def save(path: Path, families: Mapping[str, Sequence[Row]]) -> None:
    """Draws a panel for each family that has rows."""
    families = {title: rows for title, rows in families.items() if rows}
    if not families:
        return
    figure = Figure(figsize=(4 * len(families), 4), layout="constrained")
    panels = figure.subplots(1, len(families), sharey=True, squeeze=False)[0]
    for axes, (title, rows) in zip(panels, families.items(), strict=True):
        draw_family(axes, title, rows)
    panels[0].set_ylabel("seconds")
    figure.supxlabel("An open triangle marks a time limit that was reached.", fontsize="small")
    with mpl.rc_context({"svg.hashsalt": "implicitize", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})
