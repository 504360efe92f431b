"""The numerical kernel vector of a generic bicubic patch, with 1330 columns, beside NumPy's SVD."""

import json
import random
import sys
from pathlib import Path

import numpy as np

from .harness import Bench, Command, build, seconds, table
from .harness.report import figure

PIP = ["numpy"]

COLUMNS = 1330
LIMIT = 60.0
# Like our program, it prints its best time and then the vector.
NUMPY = """
import sys, timeit
import numpy as np

matrix = np.fromfile(sys.argv[2]).reshape(-1, int(sys.argv[1])).T
found = []
work = lambda: found.append(np.linalg.svd(matrix, full_matrices=False).Vh[-1].tolist())
print(min(timeit.repeat(work, number=1, repeat=3)), found[0], sep="\\n")
"""


def patch() -> str:
    generator = random.Random(1)
    monomials = [f"s^{i}*t^{j}" for i in range(4) for j in range(4)]
    coefficients = [c for c in range(-9, 10) if c]
    return "; ".join(
        f"{name} = " + " + ".join(f"({generator.choice(coefficients)})*{m}" for m in monomials)
        for name in "xyz"
    )


def row(bench: Bench, program: Path, rows_per_column: int) -> list[str]:
    saved, path = bench.scratch / "bicubic.npz", bench.scratch / "matrix"
    options = ["--predictor=simplex", f"--rows={rows_per_column}", f"--output={saved}"]
    bench.ours("kernel", patch(), *options, threads=[2])
    matrix = np.load(saved)["matrix"]
    bench.require(matrix.shape[1] == COLUMNS, f"the matrix has {matrix.shape[1]} columns")
    matrix.T.tofile(path)
    entrants = {}
    for name, start, variable in (
        ("ours", [str(program)], "RAYON_NUM_THREADS"),
        ("numpy", [sys.executable, "-c", NUMPY], "OPENBLAS_NUM_THREADS"),
    ):
        words = [*start, str(len(matrix)), str(path)]
        commands = [Command(words, {variable: count}, self_timed=True) for count in "21"]
        entrants[name] = bench.them(commands, LIMIT)
    runs = bench.race(entrants).values()
    bench.require(all(run.finished for run in runs), "a null vector was not found in time")
    times = [run.seconds for run in runs]
    vectors = [np.array(json.loads(run.output.splitlines()[-1])) for run in runs]
    bench.require(abs(vectors[0] @ vectors[1]) > 1 - 1e-6, "NumPy has another vector")
    residuals = [f"{np.linalg.norm(matrix @ vector):.0e}" for vector in vectors]
    size = f"{len(matrix)} x {COLUMNS}"
    return [size, *map(seconds, times), *residuals, figure(times[1] / times[0])]


def run(bench: Bench) -> None:
    if not bench.wants("numeric"):
        return
    program = build("implicitize-benches", "null-vector")
    header = [
        "Matrix",
        "Ours",
        f"NumPy {np.__version__}",
        "Our residual",
        "NumPy's residual",
    ]
    rows = [row(bench, program, rows_per_column) for rows_per_column in (1, 2)]
    bench.publish("numeric", table([*header, "Times faster"], rows))
