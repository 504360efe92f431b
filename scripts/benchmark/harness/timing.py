"""The wall time and peak memory of whole processes."""

import contextlib
import math
import os
import shlex
import signal
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .setup import BenchmarkError

# A command is repeated until it has used this long or run this often, and its best time counts.
REPEAT_SECONDS = 0.6
REPEAT_COUNT = 25
CANNOT_EXECUTE = (126, 127)


@dataclass(frozen=True)
class Command:
    """A process to measure."""

    words: Sequence[str | Path]
    environment: Mapping[str, str] = field(default_factory=dict)
    self_timed: bool = False
    """It prints its own time in seconds as its first line, which leaves its start-up out."""


@dataclass(frozen=True)
class Run:
    """The best of several runs. One that did not finish has an infinite time."""

    seconds: float
    limit: float
    peak_bytes: int = 0
    output: str = ""
    failure: str = ""
    """What the process said, if it ended with an error."""

    @property
    def finished(self) -> bool:
        return math.isfinite(self.seconds)


def kill_groups(leaders: list[int]) -> None:
    for leader in leaders:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(leader, signal.SIGKILL)


def spawn(words: list[str], command: Command, limit: float, scratch: Path) -> tuple[int, float]:
    """Runs a process, with its output in files, and returns its status and time."""
    with (scratch / "stdout").open("w") as output, (scratch / "stderr").open("w") as errors:
        streams = [
            (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
            (os.POSIX_SPAWN_DUP2, output.fileno(), 1),
            (os.POSIX_SPAWN_DUP2, errors.fileno(), 2),
        ]
        environment = {**os.environ, **command.environment}
        running: list[int] = []
        timer = threading.Timer(limit, kill_groups, [running])
        timer.start()
        try:
            start = time.perf_counter()
            running.append(
                os.posix_spawnp(words[0], words, environment, file_actions=streams, setpgroup=0)
            )
            status = os.waitpid(running[0], 0)[1]
            running.clear()
            return os.waitstatus_to_exitcode(status), time.perf_counter() - start
        except OSError as error:
            raise BenchmarkError(f"cannot run {words[0]}: {error}") from error
        finally:
            timer.cancel()
            kill_groups(running)


def run_once(command: Command, limit: float, scratch: Path, prefix: Sequence[str] = ()) -> Run:
    words = list(map(str, command.words))
    status, elapsed = spawn([*prefix, *words], command, limit, scratch)
    if status == -signal.SIGKILL and elapsed >= 0.9 * limit - 0.01:
        return Run(math.inf, limit)
    if status:
        said = (scratch / "stderr").read_text(errors="replace").strip()[-400:]
        failure = f"{shlex.join(words)} ended with status {status}: {said}"
        if status in CANNOT_EXECUTE:
            raise BenchmarkError(failure)
        return Run(math.inf, limit, failure=failure)
    output = (scratch / "stdout").read_text()
    if command.self_timed:
        first, _, output = output.partition("\n")
        elapsed = float(first)
    return Run(elapsed, limit, output=output)


def measure(command: Command, limit: float, scratch: Path) -> Run:
    """The first run is under GNU time, since a child of Python would inherit Python's peak."""
    start, peak = time.perf_counter(), scratch / "peak"
    best = run_once(command, limit, scratch, ["time", "--format=%M", f"--output={peak}"])
    if not best.finished:
        return best
    best = replace(best, peak_bytes=1024 * int(peak.read_text()))
    for _ in range(REPEAT_COUNT - 1):
        if time.perf_counter() - start > REPEAT_SECONDS:
            break
        again = run_once(command, limit, scratch)
        if again.failure:
            return again
        best = replace(best, seconds=min(best.seconds, again.seconds))
    return best
