"""One input, measured on our engine and on some peers."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..harness import Bench, BenchmarkError, Run, seconds
from ..harness.setup import instruction_sets
from .ideal import Map, UnsupportedError
from .peers import Peer


@dataclass(frozen=True)
class Row:
    name: str
    degree: int
    terms: int
    ours: Run
    avx2: Run | None
    peers: dict[str, Run]

    @property
    def rival(self) -> Run:
        """The fastest peer. If none finished, the one whose limit says least."""
        return min(self.peers.values(), key=lambda run: (run.seconds, bool(run.failure), run.limit))


def measure(
    bench: Bench, path: Path, peers: Iterable[tuple[Peer, float]], *, with_avx2: bool = True
) -> Row:
    """Measures each peer under its time limit, and checks that all the answers are equal."""
    ours = bench.ours(path)
    bench.require(ours.finished, f"{path.stem}: we {seconds(ours)}")
    avx2 = bench.ours(path, simd="avx2") if with_avx2 and "avx2" in instruction_sets() else None
    if avx2 and avx2.finished:
        bench.require(avx2.output == ours.output, f"{path.stem}: AVX2 gives another answer")
    try:
        source = Map(path)
        runs = {peer.name: peer.measure(bench, source, ours.output, limit) for peer, limit in peers}
    except (BenchmarkError, UnsupportedError) as error:
        raise BenchmarkError(f"{path.stem}: {error}") from error
    times = ", ".join(f"{name} {seconds(run)}" for name, run in {"ours": ours, **runs}.items())
    bench.log(f"{path.stem}: {times}")
    answer = source.polynomial(ours.output)
    return Row(path.stem, int(answer.total_degree()), len(answer), ours, avx2, runs)
