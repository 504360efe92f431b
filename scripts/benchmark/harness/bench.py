"""The handle that a topic measures and publishes through."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from .report import with_region
from .setup import ROOT, BenchmarkError
from .timing import Command, Entrant, Run, race, run_once

PAGE = ROOT / "docs/performance.md"
THREADS = (2, 1)
OUR_LIMIT = 600.0


@dataclass(frozen=True)
class Bench:
    binary: Path
    scratch: Path
    """A folder that is removed at the end."""
    cases: Path | None
    model: Path | None
    models: Path | None
    rows: list[str]
    peer_limit: float | None
    writes: bool
    """Whether files in the repository may change."""

    def wants(self, row: str) -> bool:
        """Whether --rows selects this row."""
        return any(fnmatch(row, pattern) for pattern in self.rows)

    def log(self, text: str) -> None:
        print(text, file=sys.stderr, flush=True)

    def file(self, name: str, text: str) -> Path:
        """Writes a scratch file."""
        path = self.scratch / name
        path.write_text(text)
        return path

    def us(
        self, *arguments: str | Path, threads: Iterable[int] = THREADS, simd: str = "avx512"
    ) -> Entrant:
        """Our binary, with each thread count as a setting."""
        commands = [
            Command([self.binary, *arguments, f"--threads={count}"], {"IMPLICITIZE_SIMD": simd})
            for count in threads
        ]
        return Entrant(commands, OUR_LIMIT)

    def them(self, settings: Iterable[Command], limit: float) -> Entrant:
        """A peer, under its own time limit unless --limit gives another."""
        return Entrant(list(settings), self.peer_limit or limit)

    def race(self, entrants: Mapping[str, Entrant]) -> dict[str, Run]:
        """The medians of interleaved runs. Every ratio comes from one race."""
        runs = race(entrants, self.scratch)
        for name, run in runs.items():
            if run.failure:
                is_ours = entrants[name].settings[0].words[0] == self.binary
                self.require(not is_ours, run.failure)
                self.log(run.failure)
        return runs

    def ours(
        self, *arguments: str | Path, threads: Iterable[int] = THREADS, simd: str = "avx512"
    ) -> Run:
        """Our binary alone, on its better thread count. It must not fail."""
        return self.race({"ours": self.us(*arguments, threads=threads, simd=simd)})["ours"]

    def once(self, *arguments: str | Path) -> Run:
        """One run of our binary, for its output or for a rough time."""
        run = run_once(self.us(*arguments).settings[0], OUR_LIMIT, self.scratch)
        self.require(not run.failure, run.failure)
        return run

    def require(self, condition: bool, message: str) -> None:
        """Stops the benchmark unless a check, such as the equality of two answers, holds."""
        if not condition:
            raise BenchmarkError(message)

    def publish(self, region: str, text: str) -> None:
        """Prints Markdown, and puts it in the region of that name in the performance page."""
        print(text, end="\n\n", flush=True)
        if self.writes:
            PAGE.parent.mkdir(exist_ok=True)
            page = PAGE.read_text() if PAGE.exists() else "# Performance\n"
            PAGE.write_text(with_region(page, region, text))

    def image(self, name: str) -> Path:
        """Where to save a picture that the page shows as images/NAME."""
        folder = PAGE.parent / "images" if self.writes else self.scratch
        folder.mkdir(parents=True, exist_ok=True)
        return folder / name
