"""Fits and exact equations of a model's patches, and their growth with its size."""

import json
import statistics
from pathlib import Path
from typing import Any

from .harness import ROOT, Bench, Run, memory, seconds, table
from .harness.report import figure

DEFAULT_MODEL = ROOT / "data/cad/vase.bpt"
DEGREES = (3, 4, 5, 6)
TOLERANCE = 1e-4
COPIES = (1, 10, 100)


def results(run: Run) -> list[Any]:
    return [json.loads(line) for line in run.output.splitlines()]


def fit(bench: Bench, model: Path, *options: str) -> Run:
    return bench.ours("approx", model, "--format=json", *options)


def accuracy_row(bench: Bench, name: str, run: Run) -> list[str]:
    distances = [result["distance"] for result in results(run)]
    bench.require(all(d["bound"] is not None for d in distances), f"{name}: a bound is missing")
    sampled = [max(d["sampled"], 1e-16) for d in distances]
    slack = statistics.median(d["bound"] / s for d, s in zip(distances, sampled, strict=True))
    mean, worst = statistics.geometric_mean(sampled), max(d["bound"] for d in distances)
    return [name, str(len(distances)), seconds(run), f"{mean:.2e}", f"{worst:.1e}", figure(slack)]


def repeated(bench: Bench, model: Path, copies: int) -> Path:
    """A .bpt file with every patch of the model so many times."""
    lines = (line.split("#")[0].strip() for line in model.read_text().splitlines())
    count, *patches = filter(None, lines)
    text = "\n".join([str(int(count) * copies), *patches * copies])
    return bench.file(f"copies-{copies}.bpt", text + "\n")


def growth_rows(bench: Bench, model: Path) -> list[list[str]]:
    rows = []
    for copies in COPIES:
        path = repeated(bench, model, copies)
        run = bench.ours("approx", path, "--format=json", threads=[2])
        count, size = run.output.count("\n"), f"{figure(path.stat().st_size / 1024)} KiB"
        rows.append([str(count), size, seconds(run), seconds(run.seconds / count), memory(run)])
    return rows


def run(bench: Bench) -> None:
    if not bench.wants("cad"):
        return
    model = bench.model or DEFAULT_MODEL
    bench.require(model.suffix.lower() == ".bpt", f"{model} is not a .bpt file")
    fits = {degree: fit(bench, model, f"--degree={degree}") for degree in DEGREES}
    exact = bench.ours("equation", model, "--format=json")
    one_thread = bench.ours("approx", model, "--format=json", "--degree=4", threads=[1])
    runs = {f"`--degree {degree}`": run for degree, run in fits.items()}
    runs[f"`--tolerance {TOLERANCE:g}`"] = fit(bench, model, f"--tolerance={TOLERANCE}")
    accuracy = [accuracy_row(bench, name, run) for name, run in runs.items()]
    distances = ["Sampled, geometric mean", "Largest bound", "Bound over sampled, median"]
    growth = ["Patches", "File", "Time at degree 4", "For each patch", "Peak memory"]
    tables = [
        f"`{model.name}` has {len(results(exact))} patches. Their exact equations take "
        f"{seconds(exact)}. On one thread, fits of degree 4 take {seconds(one_thread)}.",
        table(["Option", "Polynomials", "Time", *distances], accuracy),
        table(growth, growth_rows(bench, model)),
    ]
    bench.publish("cad", "\n\n".join(tables))
