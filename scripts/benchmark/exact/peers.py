"""The programs that we are measured against. Each gives its settings, the likeliest best first."""

import re
import sys
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..harness import Bench, BenchmarkError, Command, Run, msolve
from .ideal import Map, System


@dataclass(frozen=True)
class Peer:
    name: str
    commands: Callable[[Bench, System], list[Command]]
    answer: Callable[[str], list[str]] = lambda output: [output]
    """The polynomials in its output."""
    takes_resultants: bool = False

    def systems(self, source: Map) -> list[System]:
        """The forms in which it can be given the problem."""
        return source.systems()[: 1 if self.takes_resultants else None]

    def best(self, runs: Sequence[Run], source: Map, ours: str) -> Run:
        """The fastest of its runs on those forms, among those that give our answer or none."""
        expected = [source.polynomial(ours)]

        def is_right(run: Run) -> bool:
            return (
                not run.finished or [*map(source.polynomial, self.answer(run.output))] == expected
            )

        # With base points only the last form has the right answer.
        if not is_right(runs[-1]):
            raise BenchmarkError(f"{self.name} has another answer")
        return min(filter(is_right, runs), key=lambda run: (run.seconds, bool(run.failure)))


def input_file(bench: Bench, suffix: str, text: str) -> Path:
    """A file whose name differs for each text, since the runs on several inputs take turns."""
    return bench.file(f"{zlib.crc32(text.encode())}.{suffix}", text)


def msolve_commands(bench: Bench, system: System) -> list[Command]:
    lines = [",".join(system.eliminated + system.kept), "0", ",\n".join(system.equations)]
    path = input_file(bench, "ms", "\n".join(lines) + "\n")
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
    return [Command(["Singular", *flags, input_file(bench, "sing", script)])]


def macaulay2_commands(bench: Bench, system: System) -> list[Command]:
    # An underscore is an operator in Macaulay2, and a dollar sign is a letter.
    def spelled(texts: list[str]) -> str:
        return ",".join(texts).replace("_", "$")

    script = f"""
        ambientRing = QQ[{spelled(system.eliminated + system.kept)}];
        given = ideal({spelled(system.equations)});
        found = elapsedTiming eliminate({{{spelled(system.eliminated)}}}, given);
        print toString found#0;
        print demark(",", apply(flatten entries gens found#1, toString));
    """
    return [Command(["M2", "--script", input_file(bench, "m2", script)], self_timed=True)]


def pari_commands(bench: Bench, system: System) -> list[Command]:
    # The first variable to be named has the highest priority, as the eliminated one should.
    variables = ",".join(f'{x}=varlower("{x}")' for x in system.eliminated + system.kept)
    arguments = ",".join([*system.equations, *system.eliminated])
    commands = []
    for algorithm, threads in (0, 2), (0, 1), (2, 1):
        script = f"[{variables}];\nprint(polresultant({arguments},{algorithm}));\nquit\n"
        path = input_file(bench, "gp", script)
        flags = ["--quiet", "--fast", "--stacksize", "1G", "--default", f"nbthreads={threads}"]
        commands.append(Command(["gp", *flags, path]))
    return commands


def flint_commands(bench: Bench, system: System) -> list[Command]:
    lines = [" ".join(system.eliminated + system.kept), *system.equations]
    path = input_file(bench, "flint", "\n".join(lines))
    script = Path(__file__).with_name("flint_resultant.py")
    return [Command([sys.executable, script, threads, path], self_timed=True) for threads in "21"]


MSOLVE = Peer("msolve", msolve_commands, msolve_answer)
SINGULAR = Peer("Singular", singular_commands, lambda output: output.split(","))
MACAULAY2 = Peer(
    "Macaulay2", macaulay2_commands, lambda output: output.replace("$", "_").split(",")
)
PARI = Peer("PARI", pari_commands, takes_resultants=True)
FLINT = Peer("FLINT", flint_commands, takes_resultants=True)
