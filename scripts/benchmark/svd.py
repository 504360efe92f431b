"""The floating-point route from formulas and from points, beside a null space in FLINT."""

import json
import math
import random
import sys
from pathlib import Path

from .exact import cases
from .harness import Bench, Command, Run, memory, seconds, table
from .harness.report import figure

PIP = ["python-flint"]

SURFACES = ["bicubic", "triangle-4", "tensor-3x3", "teapot-spout17", "triangle-5", "tensor-4x4"]
POINTS = 1_000_000
TORUS = "x^4 + 2*x^2*y^2 + y^4 + 2*x^2*z^2 + 2*y^2*z^2 + z^4 - 10*x^2 - 10*y^2 + 6*z^2 + 9"
# The yardstick, which prints its time: a null space of 1330 columns modulo a prime of 62 bits.
FLINT = """
import random, time
import flint

prime = 2**62 - 57
matrix = flint.nmod_mat(1329, 1330, [random.randrange(prime) for _ in range(1329 * 1330)], prime)
start = time.perf_counter()
matrix.nullspace()
print(time.perf_counter() - start)
"""


def torus(bench: Bench) -> Path:
    generator, lines = random.Random(1), ["x,y,z"]
    for _ in range(POINTS):
        u, v = generator.uniform(0, math.tau), generator.uniform(0, math.tau)
        radius = 2 + math.cos(u)
        lines.append(f"{radius * math.cos(v)!r},{radius * math.sin(v)!r},{math.sin(u)!r}")
    return bench.file("torus.csv", "\n".join(lines))


def row(name: str, ours: Run, yardstick: Run) -> list[str]:
    columns = json.loads(ours.output)["stats"]["columns"]
    times = figure(ours.seconds / yardstick.seconds)
    return [name, f"{columns:,}", seconds(ours), memory(ours), times]


def run(bench: Bench) -> None:
    paths = {path.stem: path for path in cases.named(bench, SURFACES)}
    options = ["--method=svd", "--columns=predicted", "--format=json"]
    # A second setting would double the time of the largest case.
    entrants = {name: bench.us(path, *options, threads=[2]) for name, path in paths.items()}
    if bench.wants("points"):
        entrants["points"] = bench.us(torus(bench), "--format=json", threads=[2])
    if not entrants:
        return
    flint = bench.them([Command([sys.executable, "-c", FLINT], self_timed=True)], 60)
    runs = bench.race(entrants | {"flint": flint})
    rows = []
    for name, path in paths.items():
        modular = json.loads(bench.ours(path, "--format=json", threads=[2]).output)
        found = json.loads(runs[name].output)
        bench.require(found["polynomials"] == modular["polynomials"], f"{name}: the routes differ")
        rows.append(row(name, runs[name], runs["flint"]))
    if "points" in runs:
        recognized = json.loads(runs["points"].output)["recognized"] or {}
        bench.require(recognized.get("text") == TORUS, "the torus was not recognized")
        rows.append(row(f"{POINTS:,} points of a torus", runs["points"], runs["flint"]))
    yardstick = f"Time over FLINT's null space of 1330 columns ({seconds(runs['flint'])})"
    bench.publish("svd", table(["Input", "Columns", "Time", "Memory", yardstick], rows))
