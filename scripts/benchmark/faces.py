"""The faces of whole CAD models, and signed distances beside Open CASCADE and libigl."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .harness import ROOT, Bench, memory, seconds, table
from .harness.package import package
from .harness.report import figure
from .solids.peers import Libigl, OpenCascade, Reals, read

PIP = ["numpy", "cadquery-ocp", "libigl"]
APT = ["libgl1"]

OUR_OWN = [ROOT / "data/cad/washers.step"]
SUFFIXES = (".step", ".stp", ".iges", ".igs")
POINTS = 100_000
# Open CASCADE takes milliseconds for each point, so it gets only the first of them.
FEW_POINTS = 40
TURNS = 3
# The points fill the model's box, and this fraction of each side beyond it.
MARGIN = 0.1
# How near the mesh is to the faces, as a fraction of the size: the default tolerance of `faces`.
DEFLECTION = 1e-5
# Two distances agree within this fraction of the size, which allows for gaps between faces.
AGREEMENT = 1e-4


@dataclass(frozen=True)
class Distances:
    """The seconds for each point."""

    ours: float
    open_cascade: float
    libigl: float


def time_distances(bench: Bench, path: Path, model: Any) -> Distances:
    low, high = model.bounds
    fractions = np.random.default_rng(0).uniform(-MARGIN, 1 + MARGIN, (POINTS, 3))
    points = low + (high - low) * fractions
    millimetres = 1000 * model.unit_in_metres
    scaled, shape = points * millimetres, read(path)

    def by_open_cascade(peer: OpenCascade) -> Callable[[], Reals]:
        return lambda: np.array([peer.signed_distance(row) for row in scaled[:FEW_POINTS]])

    mesh = Libigl(read(path), DEFLECTION * model.size * millimetres)
    entrants: dict[str, Callable[[], Reals]] = {
        "ours": lambda: model.locate(points).distance,
        "serial": by_open_cascade(OpenCascade(shape, is_parallel=False)),
        "parallel": by_open_cascade(OpenCascade(shape, is_parallel=True)),
        "libigl": lambda: mesh.signed_distances(scaled),
    }
    times: dict[str, list[float]] = {name: [] for name in entrants}
    found: dict[str, Reals] = {}
    for _ in range(TURNS):
        for name, work in entrants.items():
            start = time.perf_counter()
            found[name] = work()
            times[name].append((time.perf_counter() - start) / len(found[name]))

    # Each peer misses a face here and there, so either may confirm a distance.
    ours = found["ours"][:FEW_POINTS] * millimetres
    gaps = [abs(abs(found[name][:FEW_POINTS]) - ours) for name in ("serial", "libigl")]
    agree = np.all(np.minimum(*gaps) <= AGREEMENT * model.size * millimetres)
    bench.require(bool(agree), f"{path.name}: both peers have other distances")
    median = {name: statistics.median(values) for name, values in times.items()}
    return Distances(median["ours"], min(median["serial"], median["parallel"]), median["libigl"])


def run(bench: Bench) -> None:
    paths = sorted(bench.models.iterdir()) if bench.models else OUR_OWN
    paths = [path for path in paths if path.suffix.lower() in SUFFIXES and bench.wants(path.stem)]
    if not paths:
        return
    implicitize = package(bench)
    rows, all_distances = [], []
    for path in paths:
        bench.log(path.name)
        fitted = bench.ours("faces", path, "--format=json", "--quiet", threads=[2])
        model = implicitize.FaceModel(path, quiet=True)
        each = time_distances(bench, path, model)
        all_distances.append(each)
        row = [f"`{path.name}`", len(model), seconds(fitted), memory(fitted)]
        gains = [figure(peer / each.ours) for peer in (each.open_cascade, each.libigl)]
        rows.append([*row, f"{figure(each.ours * 1e6)} µs", *gains])
    header = ["Model", "Faces", "Time of `faces`", "Memory", "A signed distance"]
    header += ["Times faster than Open CASCADE", "Times faster than libigl"]
    open_cascade = statistics.geometric_mean(d.open_cascade / d.ours for d in all_distances)
    libigl = statistics.geometric_mean(d.libigl / d.ours for d in all_distances)
    means = (
        f"As geometric means, a signed distance comes {figure(open_cascade)} times as fast as from "
        f"Open CASCADE, and {figure(libigl)} times as fast as from libigl."
    )
    bench.publish("faces", f"{table(header, rows)}\n\n{means}")
