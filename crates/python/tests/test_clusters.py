"""Pieces, trials and primes on executors and on a real Dask cluster give the local results."""

import contextlib
import multiprocessing
import os
import re
import signal
import sys
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from dask.distributed import Client, LocalCluster, WorkerPlugin

import implicitize as im

CURVES = im.patches(list(np.random.default_rng(0).integers(-99, 99, size=(40, 4, 2))))
# Its long coefficients need dozens of primes.
SURFACE = "x = 3^40 s^2 + t + s t; y = 5^30 t^2 - s + 7; z = s^2 t^2 + 7^25 s t - t"

WORK = {
    "equations": lambda **options: im.equations(CURVES, **options),
    "fits": lambda **options: im.approx(CURVES, degree=2, **options),
    "trials": lambda **options: im.stability(
        "data/folium.txt", "data/cardioid.txt", rows=2, trials=3, **options
    ),
    "primes": lambda **options: im.equation(SURFACE, **options),
}


def timeless(result):
    return re.sub(r'"seconds":[^,}]+', "", result.to_json())


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.mark.parametrize("kind", WORK)
def test_threads(kind):
    with ThreadPoolExecutor(3) as executor:
        assert timeless(WORK[kind](executor=executor)) == timeless(WORK[kind]())


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_processes_that_are_forked_after_the_engine_has_run():
    expected = {kind: timeless(work(threads=1)) for kind, work in WORK.items()}
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as executor:
        found = {kind: timeless(work(executor=executor, timeout=60)) for kind, work in WORK.items()}
    assert found == expected


def test_what_has_no_primes_to_share_runs_as_one_task():
    with ThreadPoolExecutor(2) as executor:
        assert im.equation("(t, t^2, t^3)", executor=executor) == im.equation("(t, t^2, t^3)")
        assert im.equation(SURFACE, executor=executor).stats["primes"] > 12
        with pytest.raises(im.NoAnswerError, match="fills the space"):
            im.equation("params: s, t; x = s; y = t", executor=executor)


def test_the_evaluations_of_a_sparse_equation_are_shared_out(client):
    found = im.equation("data/research/discriminant-8.txt", executor=client)
    assert len(found.polynomial.terms) == 5247
    assert found.polynomial == im.equation("data/research/discriminant-8.txt").polynomial
    assert im.degree("data/research/discriminant-8.txt").degree == 14


def test_a_time_limit_cancels_the_waiting_tasks():
    futures = []

    class Stalled:
        def submit(self, *_):
            futures.append(Future())
            return futures[-1]

    with pytest.raises(im.LimitError, match="time limit"):
        im.equations(CURVES, executor=Stalled(), timeout=0.5)
    assert futures and all(future.cancelled() for future in futures)


def test_errors_come_back_from_a_cluster(client):
    options = {"tolerance": 1e-9, "max_degree": 1, "max_parts": 1, "pieces": [0, 1]}
    messages = []
    for executor in None, client:
        with pytest.raises(im.PartialError) as caught:
            im.approx(CURVES, executor=executor, **options)
        messages.append(str(caught.value))
    assert messages[0] == messages[1]
    with pytest.raises(im.InputError, match="unknown method"):
        im.approx(CURVES, method="guess", executor=client)


class KillMidway(WorkerPlugin):
    """Kills outright the first worker process to start a third task, and writes its number down."""

    def __init__(self, record):
        self.record, self.started = record, 0

    def transition(self, key, start, finish, **_):
        self.started += finish == "executing"
        if self.started == 3:
            with contextlib.suppress(FileExistsError):
                self.record.symlink_to(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)


@pytest.mark.parametrize("kind", ["fits", "trials", "primes"])
def test_nothing_is_lost_when_one_of_two_workers_is_killed(client, kind, tmp_path):
    client.wait_for_workers(2, timeout=60)
    addresses = {str(pid): address for address, pid in client.run(os.getpid).items()}
    assert len({*addresses, str(os.getpid())}) == 3
    client.register_plugin(KillMidway(tmp_path / "killed"), name="kill")
    found = WORK[kind](executor=client, timeout=100)
    assert addresses[os.readlink(tmp_path / "killed")] not in client.nthreads()
    assert timeless(found) == timeless(WORK[kind]())
