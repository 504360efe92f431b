"""The wall time and peak memory of whole processes."""

import contextlib
import math
import os
import shlex
import signal
import statistics
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .setup import BenchmarkError

# The programs of a race take this many turns each, so that a drift of the machine hits all alike.
TURNS = 5
# Within a turn a program is repeated for this long, or this often.
TURN_SECONDS = 0.15
TURN_RUNS = 10
# A program takes no further turn once it has used this long in all.
PATIENCE_SECONDS = 8.0
CANNOT_EXECUTE = (126, 127)


@dataclass(frozen=True)
class Command:
    """A process to measure."""

    words: Sequence[str | Path]
    environment: Mapping[str, str] = field(default_factory=dict)
    self_timed: bool = False
    """It prints its own time in seconds as its first line, which leaves its start-up out."""


@dataclass(frozen=True)
class Entrant:
    """A program in a race."""

    settings: Sequence[Command]
    """The ways to run it, the likeliest best first. Only the fastest goes on."""
    limit: float


@dataclass(frozen=True)
class Run:
    """The median of several runs. One that did not finish has an infinite time."""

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


def best_setting(entrant: Entrant, scratch: Path) -> tuple[Command, Run]:
    """Tries each setting, and stops it once it is slower than an earlier one.

    These runs are under GNU time, since a child of Python would inherit Python's peak memory.
    """
    peak = scratch / "peak"
    trials: list[tuple[Command, Run]] = []
    for command in entrant.settings:
        # The extra time covers the start-up of a process that times itself.
        allowed = min([entrant.limit] + [run.seconds + 0.5 for _, run in trials])
        run = run_once(command, allowed, scratch, ["time", "--format=%M", f"--output={peak}"])
        if run.finished:
            run = replace(run, peak_bytes=1024 * int(peak.read_text()))
        if run.seconds < TURN_SECONDS:
            run = replace(run, seconds=statistics.median(turn(command, allowed, scratch)))
        trials.append((command, run))
    return min(trials, key=lambda trial: (trial[1].seconds, bool(trial[1].failure)))


def turn(command: Command, limit: float, scratch: Path) -> list[float]:
    """The times of one turn. A run that is cut off counts as infinite."""
    start, times = time.perf_counter(), list[float]()
    while not times or (len(times) < TURN_RUNS and time.perf_counter() - start < TURN_SECONDS):
        run = run_once(command, limit, scratch)
        if run.failure:
            raise BenchmarkError(run.failure)
        times.append(run.seconds)
    return times


def race(entrants: Mapping[str, Entrant], scratch: Path) -> dict[str, Run]:
    """The median time of each program at its best setting, from runs that take turns."""
    chosen = {name: best_setting(entrant, scratch) for name, entrant in entrants.items()}
    times = {name: [run.seconds] for name, (_, run) in chosen.items()}
    for _ in range(TURNS - 1):
        for name, (command, _) in chosen.items():
            if sum(times[name]) < PATIENCE_SECONDS:
                times[name] += turn(command, entrants[name].limit, scratch)
    return {
        name: replace(run, seconds=statistics.median(times[name]))
        for name, (_, run) in chosen.items()
    }


def measure(command: Command, limit: float, scratch: Path) -> Run:
    """The median time of one command by itself."""
    return race({"only": Entrant([command], limit)}, scratch)["only"]
