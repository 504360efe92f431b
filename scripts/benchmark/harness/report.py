"""Figures and tables in Markdown, and the marked regions of a page that hold them."""

import math
import re
from collections.abc import Iterable, Sequence

from .timing import Run

# A peer that was cut off sooner than this many times our own time shows too little for a ratio.
LEAST_CUT_OFF_RATIO = 100


def figure(value: float) -> str:
    """Three significant digits, or all those before the point."""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def seconds(value: Run | float) -> str:
    if isinstance(value, Run):
        if value.finished:
            return seconds(value.seconds)
        return "failed" if value.failure else f"did not finish in {value.limit:.3g} s"
    return f"{figure(value * 1000)} ms" if value < 1 else f"{figure(value)} s"


def memory(run: Run) -> str:
    return f"{figure(run.peak_bytes / 2**20)} MiB" if run.finished else "-"


def speedup(peer: Run, ours: Run) -> float:
    """How many times faster we are: at least, if the peer did not finish. NaN if it failed."""
    return math.nan if peer.failure else min(peer.seconds, peer.limit) / ours.seconds


def ratio(peer: Run, ours: Run) -> str:
    if peer.failure or not ours.finished:
        return "-"
    if not peer.finished and speedup(peer, ours) < LEAST_CUT_OFF_RATIO:
        return "-"
    return ("" if peer.finished else "over ") + figure(speedup(peer, ours))


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def with_region(page: str, name: str, text: str) -> str:
    """The page with new text between the marks of a region, which is appended if it is missing."""
    opening, closing = f"<!-- benchmark:{name} -->", f"<!-- /benchmark:{name} -->"
    region = f"{opening}\n{text.strip()}\n{closing}"
    pattern = re.compile(f"{re.escape(opening)}.*?{re.escape(closing)}", re.DOTALL)
    page, count = pattern.subn(lambda _: region, page)
    return page if count else f"{page.rstrip()}\n\n{region}\n"
