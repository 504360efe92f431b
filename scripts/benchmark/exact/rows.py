"""One input, measured on our engine and on some peers."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..harness import Bench, BenchmarkError, Run, memory, ratio, seconds, table
from ..harness.report import LEAST_CUT_OFF_RATIO
from ..harness.setup import instruction_sets
from .ideal import Map, UnsupportedError
from .peers import Peer

# A peer's limit comes from one run of ours before the race, whose median may be a fifth longer.
LEAST_FACTOR = 1.25 * LEAST_CUT_OFF_RATIO
# The least time that a peer gets.
LEAST_LIMIT = 2.0


@dataclass(frozen=True)
class Row:
    name: str
    degree: int
    terms: int
    ours: Run
    avx2: Run | None
    peers: dict[str, Run]

    @property
    def rival(self) -> Run | None:
        """The fastest peer. If none finished, the one whose limit says least."""
        runs = self.peers.values()
        return min(runs, key=lambda run: (run.seconds, bool(run.failure), run.limit), default=None)


def measure(
    bench: Bench,
    path: Path,
    peers: Sequence[Peer] = (),
    *,
    limit: float = LEAST_LIMIT,
    longest: float = 600.0,
    with_avx2: bool = True,
) -> Row:
    """Races us against the peers, and checks that all the answers are equal.

    A peer gets `limit` seconds, or a hundred times our time if that is more. Where that would be
    more than `longest`, it is not run.
    """
    entrants = {"ours": bench.us(path, threads=(2, 1) if peers else (2,))}
    # AVX2 gets a column of its own only where it is not the best that the processor has.
    if with_avx2 and "avx2" in instruction_sets()[1:]:
        entrants["avx2"] = bench.us(path, threads=(2, 1) if peers else (2,), simd="avx2")
    forms: dict[str, list[str]] = {}
    if peers:
        limit = max(limit, LEAST_FACTOR * bench.once(path).seconds)
    try:
        for peer in peers if limit <= longest or bench.peer_limit else ():
            for k, system in enumerate(peer.systems(Map(path))):
                entrants[f"{peer.name} {k}"] = bench.them(peer.commands(bench, system), limit)
                forms.setdefault(peer.name, []).append(f"{peer.name} {k}")
        runs = bench.race(entrants)
        ours, avx2 = runs["ours"], runs.get("avx2")
        bench.require(ours.finished, f"we {seconds(ours)}")
        bench.require(not avx2 or avx2.output == ours.output, "AVX2 gives another answer")
        best = {
            peer.name: peer.best([runs[name] for name in forms[peer.name]], Map(path), ours.output)
            for peer in peers
            if peer.name in forms
        }
    except (BenchmarkError, UnsupportedError) as error:
        raise BenchmarkError(f"{path.stem}: {error}") from error
    times = ", ".join(f"{name} {seconds(run)}" for name, run in {"ours": ours, **best}.items())
    bench.log(f"{path.stem}: {times}")
    return Row(path.stem, *size(ours.output), ours, avx2, best)


def size(polynomial: str) -> tuple[int, int]:
    """The total degree and the number of terms of a polynomial as we print it."""
    leading = polynomial[: polynomial.find(" ")].split("*")
    powers = [factor.partition("^")[2] or "1" for factor in leading if not factor.isdigit()]
    return sum(map(int, powers)), polynomial.count(" ") // 2 + 1


def publish(bench: Bench, region: str, rows: Sequence[Row]) -> None:
    if not rows:
        return
    peers = list(dict.fromkeys(name for row in rows for name in row.peers))
    has_avx2 = rows[0].avx2 is not None
    header = ["Input", "Degree", "Terms", "Time", *["With AVX2"] * has_avx2, "Memory", *peers]

    def line(row: Row) -> list[object]:
        cells: list[object] = [f"`{row.name}`", row.degree, f"{row.terms:,}", seconds(row.ours)]
        cells += [seconds(row.avx2)] if row.avx2 else []
        cells.append(memory(row.ours))
        cells += [seconds(row.peers[name]) if name in row.peers else "not run" for name in peers]
        return [*cells, *[ratio(row.rival, row.ours) if row.rival else "-"] * bool(peers)]

    bench.publish(region, table([*header, *["Times faster"] * bool(peers)], map(line, rows)))
