"""Value and gradient at a million points, beside SymPy's lambdify on NumPy."""

import json
import sys
from pathlib import Path

import numpy as np

from .harness import ROOT, Bench, Command, build, seconds, table
from .harness.report import figure
from .harness.timing import Run

PIP = ["numpy", "sympy"]

POINTS = 1_000_000
SHAPES = ["bicubic", "enneper"]
LIMIT = 300.0
# Like our program, it prints its best time and then its first results. Making the function is not
# timed. The plain form is the polynomial as it is printed; it would take minutes, so it gets a 50th
# of the points, and 50 times its time. The tuned one is nested by Horner's rule, has its common
# subexpressions taken out, and gets the points in the better of one block and blocks that fit the
# cache.
SYMPY = """
import json, sys, time
import numpy as np
import sympy

saved = json.load(open(sys.argv[1]))
names = sympy.symbols(saved["variables"])
terms = {tuple(t["exponents"]): int(t["coefficient"]) for t in saved["polynomials"][0]["terms"]}
exact = sympy.Poly.from_dict(terms, names)
polys = [p.set_domain(sympy.RR) for p in (exact, *map(exact.diff, names))]
tuned = sys.argv[3] == "tuned"
forms = [sympy.horner(p) if tuned else p.as_expr() for p in polys]
function = sympy.lambdify(names, forms, "numpy", cse=tuned)
columns = np.ascontiguousarray(np.fromfile(sys.argv[2]).reshape(-1, 3).T)
share = 1 if tuned else 50
count, times = columns.shape[1] // share, []
for size in (count, 16384, 16384) if tuned else (count,):
    start = time.perf_counter()
    results = [function(*columns[:, k : k + size]) for k in range(0, count, size)]
    times.append(share * (time.perf_counter() - start))
print(min(times), np.array(results[0]).T[:100].tolist(), sep="\\n")
"""


def results(run: Run) -> np.ndarray:
    return np.array(json.loads(run.output.splitlines()[-1]))


def row(bench: Bench, program: Path, name: str, points: Path) -> list[str]:
    source = ROOT / f"data/{name}.txt"
    line = bench.ours("equation", source, "--format=json", threads=[2]).output
    saved = bench.file("equation.json", line)
    commands = [
        *(Command([program, source, points], {"RAYON_NUM_THREADS": n}, True) for n in "12"),
        *(
            Command([sys.executable, "-c", SYMPY, saved, points, form], self_timed=True)
            for form in ("plain", "tuned")
        ),
    ]
    entrants = {str(k): bench.them([command], LIMIT) for k, command in enumerate(commands)}
    runs = list(bench.race(entrants).values())
    bench.require(all(run.finished for run in runs), f"an evaluation of {name} did not finish")
    ours = results(runs[0])
    for run in runs:
        agree = np.allclose(results(run), ours, rtol=1e-6, atol=1e-9 * abs(ours).max())
        bench.require(agree, f"SymPy has other values on {name}")
    best = min(run.seconds for run in runs[:2])
    gains = [run.seconds / best for run in runs[2:]]
    terms = len(json.loads(line)["polynomials"][0]["terms"])
    times = [seconds(run) for run in runs]
    return [name, str(terms), *times, *map(figure, gains)]


def run(bench: Bench) -> None:
    names = [name for name in SHAPES if bench.wants(f"evaluation-{name}")]
    if not names:
        return
    program, points = build("implicitize-benches", "evaluation"), bench.scratch / "points"
    np.random.default_rng(0).uniform(-1, 1, (POINTS, 3)).tofile(points)
    header = ["Polynomial", "Terms", "Ours, 1 thread", "Ours, 2 threads"]
    header += ["Plain `lambdify`, from a 50th of the points", "With Horner, `cse` and blocks"]
    header += ["Ratio", "Ratio to that"]
    rows = [row(bench, program, name, points) for name in names]
    bench.publish("evaluation", table(header, rows))
