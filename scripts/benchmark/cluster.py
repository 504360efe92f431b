"""The tasks that the Python package gives a cluster, and the number of workers that they feed."""

import importlib
import pickle
import statistics
import time
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .exact.cases import generate
from .harness import ROOT, Bench, seconds, table
from .harness.package import package
from .harness.report import figure

PIP = ["dask[distributed]", "numpy"]

ROWS = ["pieces-fit", "pieces-exact", "trials-bicubic", "primes-tensor-4x4", "primes-tensor-5x5"]
EMPTY_TASKS = 1000
PIECES = 256


@dataclass
class Meter:
    """An executor that runs each task at once, and records its CPU time and its answer's size."""

    times: list[float] = field(default_factory=list)
    sizes: list[int] = field(default_factory=list)
    _max_workers: int = 1

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:
        start = time.process_time()
        answer = function(*arguments)
        self.times.append(time.process_time() - start)
        self.sizes.append(len(pickle.dumps(answer)))
        future: Future[Any] = Future()
        future.set_result(answer)
        return future


def scheduler_cost() -> float:
    """The time for each empty task, when a local Dask cluster does nothing else."""
    dask = importlib.import_module("dask.distributed")
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    cluster = dask.LocalCluster(
        2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=quiet
    )
    with cluster, dask.Client(cluster) as client:
        start = time.perf_counter()
        for future in [client.submit(abs, k, pure=False) for k in range(EMPTY_TASKS)]:
            future.result()
        return (time.perf_counter() - start) / EMPTY_TASKS


def row(name: str, work: Callable[..., object], cost: float) -> list[object]:
    """Measures each piece, trial or prime as one task, and applies the model of clusters.md."""
    is_bundled = not name.startswith("primes")
    meter = Meter(_max_workers=PIECES if is_bundled else 1)
    start = time.process_time()
    work(executor=meter, threads=1, quiet=True)
    shared, count, longest = sum(meter.times), len(meter.times), max(meter.times)
    serial = time.process_time() - start - shared
    spread = importlib.import_module("implicitize._spread")

    def predicted(workers: int) -> float:
        tasks = spread.task_count(count, workers) if is_bundled else count
        return float(serial + max(shared / workers, longest, tasks * cost))

    best = min(range(1, count + 1), key=predicted)
    times = map(seconds, (statistics.median(meter.times), longest, serial))
    size = f"{figure(statistics.median(meter.sizes) / 1024)} KiB"
    return [name, count, *times, size, best, figure((shared + serial) / predicted(best))]


def workloads(implicitize: Any) -> dict[str, Callable[..., object]]:
    numpy = importlib.import_module("numpy")
    grid = numpy.stack([*numpy.mgrid[:4, :4], numpy.zeros((4, 4))], axis=-1)
    nets = (grid + numpy.random.default_rng(1).uniform(-0.3, 0.3, (PIECES, 4, 4, 3))).round(2)
    study = partial(implicitize.stability, ROOT / "data/bicubic.txt", rows=2, trials=5)
    return {
        "pieces-fit": partial(implicitize.approx, nets, degree=4),
        "pieces-exact": partial(implicitize.equations, nets),
        "trials-bicubic": study,
    } | {
        f"primes-{name}": partial(implicitize.equation, generate(name))
        for name in ("tensor-4x4", "tensor-5x5")
    }


def run(bench: Bench) -> None:
    if not (names := list(filter(bench.wants, ROWS))):
        return
    loads, cost = workloads(package(bench)), scheduler_cost()
    header = ["Work", "Units", "Median unit", "Longest unit", "Caller", "Median answer"]
    rows = [row(name, loads[name], cost) for name in names]
    figures = table([*header, "Useful workers", "Predicted speed-up"], rows)
    bench.publish("cluster", f"{figures}\n\nDask takes {seconds(cost)} for each empty task.")
