"""The programs that we are measured against. Each gives its settings, the likeliest best first."""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ..harness import Bench, Command, Run, msolve
from .ideal import Map, System


@dataclass(frozen=True)
class Peer:
    name: str
    commands: Callable[[Bench, System], list[Command]]
    answer: Callable[[str], list[str]] = lambda output: [output]
    """The polynomials in its output."""
    takes_resultants: bool = False

    def first_setting(self) -> "Peer":
        """For inputs where every setting would run into the time limit."""
        return replace(self, commands=lambda bench, system: self.commands(bench, system)[:1])

    def measure(self, bench: Bench, source: Map, ours: str, limit: float) -> Run:
        """Its best time on any form of the system that gives the right answer, which is ours."""
        systems = source.systems()[: 1 if self.takes_resultants else None]
        runs: list[Run] = []
        for system in systems:
            run = bench.peer(self.commands(bench, system), min([limit, *map(allowance, runs)]))
            if run.finished:
                found = [source.polynomial(text) for text in self.answer(run.output)]
                if found != [source.polynomial(ours)]:
                    bench.require(system is not systems[-1], f"{self.name} has another answer")
                    continue
            runs.append(run)
        return min(runs, key=lambda run: run.seconds)


def allowance(earlier: Run) -> float:
    """How long a later attempt may take before it has clearly lost."""
    return earlier.seconds + 0.1


def msolve_commands(bench: Bench, system: System) -> list[Command]:
    lines = [",".join(system.eliminated + system.kept), "0", ",\n".join(system.equations)]
    path = bench.file("input.ms", "\n".join(lines) + "\n")
    words: list[str | Path] = [msolve(), "-g", "2", "-e", str(len(system.eliminated)), "-f", path]
    return [Command([*words, "-t", threads]) for threads in "21"]


def msolve_answer(output: str) -> list[str]:
    basis = re.sub(r"#.*", "", output).strip().strip("[]:")
    return basis.split(",") if basis.strip() else []


def singular_commands(bench: Bench, system: System) -> list[Command]:
    script = f"""
        ring ambient = 0, ({",".join(system.eliminated + system.kept)}), dp;
        short = 0;
        ideal given = {",".join(system.equations)};
        print(string(eliminate(given, {"*".join(system.eliminated)})));
        quit;
    """
    flags = ["--quiet", "--no-rc", "--no-tty", "--no-stdlib"]
    return [Command(["Singular", *flags, bench.file("input.sing", script)])]


def pari_commands(bench: Bench, system: System) -> list[Command]:
    # The first variable to be named has the highest priority, as the eliminated one should.
    variables = ",".join(f'{x}=varlower("{x}")' for x in system.eliminated + system.kept)
    arguments = ",".join([*system.equations, *system.eliminated])
    commands = []
    for algorithm, threads in (0, 2), (0, 1), (2, 1):
        script = f"[{variables}];\nprint(polresultant({arguments},{algorithm}));\nquit\n"
        path = bench.file(f"input-{algorithm}.gp", script)
        flags = ["--quiet", "--fast", "--stacksize", "1G", "--default", f"nbthreads={threads}"]
        commands.append(Command(["gp", *flags, path]))
    return commands


def flint_commands(bench: Bench, system: System) -> list[Command]:
    lines = [" ".join(system.eliminated + system.kept), *system.equations]
    path = bench.file("input.flint", "\n".join(lines))
    script = Path(__file__).with_name("flint_resultant.py")
    return [Command([sys.executable, script, threads, path], self_timed=True) for threads in "21"]


MSOLVE = Peer("msolve", msolve_commands, msolve_answer)
SINGULAR = Peer("Singular", singular_commands, lambda output: output.split(","))
PARI = Peer("PARI", pari_commands, takes_resultants=True)
FLINT = Peer("FLINT", flint_commands, takes_resultants=True)
