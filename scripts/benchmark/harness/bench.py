"""The handle that a topic measures and publishes through."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from .report import with_region
from .setup import ROOT, BenchmarkError
from .timing import Command, Run, measure

PAGE = ROOT / "docs/performance.md"
THREADS = (2, 1)
OUR_LIMIT = 120.0


@dataclass(frozen=True)
class Bench:
    binary: Path
    scratch: Path
    """A folder that is removed at the end."""
    cases: Path | None
    model: Path | None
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

    def ours(
        self, *arguments: str | Path, threads: Iterable[int] = THREADS, simd: str = "avx512"
    ) -> Run:
        """Our binary on its better thread count. It must not fail."""
        commands = (
            Command([self.binary, *arguments, f"--threads={count}"], {"IMPLICITIZE_SIMD": simd})
            for count in threads
        )
        runs = [measure(command, OUR_LIMIT, self.scratch) for command in commands]
        for run in runs:
            self.require(not run.failure, run.failure)
        return min(runs, key=lambda run: run.seconds)

    def peer(self, commands: Iterable[Command], limit: float) -> Run:
        """The fastest of a peer's settings. Each is stopped once it is slower than an earlier."""
        limit = self.peer_limit or limit
        runs: list[Run] = []
        for command in commands:
            # The extra time covers the start-up of a process that times itself.
            allowed = min([limit] + [run.seconds + 0.5 for run in runs])
            runs.append(measure(command, allowed, self.scratch))
            if runs[-1].failure:
                self.log(runs[-1].failure)
        return min(runs, key=lambda run: (run.seconds, bool(run.failure)))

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
