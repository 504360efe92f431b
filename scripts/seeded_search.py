"""What the searches for wrong equations share: one judged run, the options, and the tally."""

import argparse
import subprocess
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

Finished = subprocess.CompletedProcess[str]
Verdict = tuple[str, str]
"""The kind of an input, and what is wrong with its answer. That is empty if nothing is."""
Check = Callable[[int, Sequence[str], float], Verdict]
"""Takes a seed, the command and its time limit in seconds."""


def judged_run(
    seed: int,
    command: Sequence[str],
    seconds: float,
    text: str,
    judge: Callable[[Finished], Verdict],
) -> Verdict:
    """Runs the command on `text`. A fault comes back with all that is needed to repeat it."""
    arguments = [*command, "--format", "json", "--seed", str(seed), text]
    try:
        run = subprocess.run(
            arguments, capture_output=True, text=True, timeout=seconds, check=False
        )
    except subprocess.TimeoutExpired:
        return "unfinished", f"seed {seed}: no answer in {seconds} s\n  {text}"
    kind, fault = judge(run)
    return kind, fault and f"seed {seed}, {kind}: {fault}\n  {text}\n  {run.stderr.strip()}"


def search(check: Check, description: str, noun: str, count: int) -> int:
    """Checks the seeds that the command line asks for, and returns the exit status.

    `noun` is what one input is called, and `count` is the default number of them.
    """
    parser = argparse.ArgumentParser(description=description.splitlines()[0])
    default = Path(__file__).resolve().parents[1] / "target" / "release" / "implicitize"
    parser.add_argument("--binary", default=str(default))
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--first", type=int, default=0, help=f"the seed of the first {noun}")
    parser.add_argument("--timeout", type=float, default=60, help=f"seconds for each {noun}")
    parser.add_argument("options", nargs="*", help="options for `equation`, after `--`")
    arguments = parser.parse_args()
    command = [arguments.binary, "equation", *arguments.options]
    kinds: Counter[str] = Counter()
    failures = 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        kind, report = check(seed, command, arguments.timeout)
        kinds[kind] += 1
        if report:
            failures += 1
            print(report, flush=True)
    tally = ", ".join(f"{number} {kind}" for kind, number in kinds.most_common())
    print(f"{arguments.count} {noun}s ({tally}): {failures} failed")
    return int(failures > 0)
