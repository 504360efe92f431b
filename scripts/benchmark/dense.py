"""The dense modular kernel alone, on one thread, beside FLINT and the machine's peak."""

import array
import functools
import json
import random
import statistics
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import flint

from .harness import Bench, Command, build, seconds, table
from .harness.report import figure
from .harness.setup import instruction_sets
from .harness.timing import measure

PIP = ["python-flint"]

ROWS, COLUMNS = 1329, 1330
UNIT_PRIME = 2**62 - 57
WORKING_PRIME = 2**49 - 81
# Gaussian elimination of a square matrix takes a third of the cube of its size.
MULTIPLY_ADDS = ROWS**3 / 3
LIMIT = 60.0
NAMES = {"avx512": "AVX-512", "avx2": "AVX2", "portable": "portable"}


@dataclass(frozen=True)
class Reference:
    """A random matrix, by columns, with FLINT's null vector and median time."""

    prime: int
    entries: Sequence[int]
    vector: list[int]
    seconds: float


@functools.cache
def reference(prime: int) -> Reference:
    generator = random.Random(prime)
    entries = array.array("Q", (generator.randrange(prime) for _ in range(ROWS * COLUMNS)))
    matrix = flint.nmod_mat(COLUMNS, ROWS, list(entries), prime).transpose()
    flint.ctx.threads = 1
    times = []
    for _ in range(5):
        start = time.perf_counter()
        basis, _ = matrix.nullspace()
        times.append(time.perf_counter() - start)
    vector = [int(basis[i, 0] / basis[COLUMNS - 1, 0]) for i in range(COLUMNS)]
    return Reference(prime, entries, vector, statistics.median(times))


def unit() -> float:
    """U: the time of FLINT's null space of a 1329 by 1330 matrix modulo a 62-bit prime."""
    return reference(UNIT_PRIME).seconds


def per_bit(time_taken: float, prime: int) -> float:
    """How many times faster than U, for each bit of the modulus."""
    return unit() / UNIT_PRIME.bit_length() / (time_taken / prime.bit_length())


def our_row(bench: Bench, program: Path, simd: str, prime: int) -> list[str]:
    problem, path = reference(prime), bench.scratch / "matrix"
    path.write_bytes(array.array("Q", problem.entries).tobytes())
    environment = {"IMPLICITIZE_SIMD": simd, "RAYON_NUM_THREADS": "1"}
    run = measure(
        Command([program, str(prime), str(ROWS), path], environment), LIMIT, bench.scratch
    )
    bench.require(run.finished, run.failure or f"the dense kernel {seconds(run)}")
    found = json.loads(run.output)
    bench.require(found["vector"] == problem.vector, "FLINT has another null vector")
    rate, gain = MULTIPLY_ADDS / found["seconds"], per_bit(found["seconds"], prime)
    return [
        f"Ours, {NAMES[simd]}",
        str(prime.bit_length()),
        seconds(found["seconds"]),
        figure(rate / 1e9),
        f"{rate / found['peak']:.0%} of {figure(found['peak'] / 1e9)}",
        figure(gain),
    ]


def flint_row(prime: int) -> list[str]:
    time_taken = reference(prime).seconds
    name = f"FLINT {flint.__FLINT_VERSION__}"
    rate, gain = figure(MULTIPLY_ADDS / time_taken / 1e9), figure(per_bit(time_taken, prime))
    return [name, str(prime.bit_length()), seconds(time_taken), rate, "-", gain]


def run(bench: Bench) -> None:
    if not bench.wants("dense"):
        return
    program = build("implicitize-benches", "dense-kernel")
    rows = [flint_row(UNIT_PRIME), flint_row(WORKING_PRIME)]
    rows += [our_row(bench, program, simd, WORKING_PRIME) for simd in instruction_sets()]
    rows.append(our_row(bench, program, "portable", UNIT_PRIME))
    header = ["Kernel", "Bits", "Time", "10^9 multiply-adds a second", "Share of the peak"]
    bench.publish("dense", table([*header, "Speed for each bit"], rows))
