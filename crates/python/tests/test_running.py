"""The GIL, Ctrl-C, time limits, forks, and life without the optional packages."""

import ast
import inspect
import io
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import implicitize as im

# A dense surface of degree 162, which takes far longer than any of these tests waits.
ENDLESS = "; ".join(
    f"{name} = "
    + " + ".join(
        f"{pow(k + 2, 10 * i + j + 7, 101)} s^{i} t^{j}" for i in range(10) for j in range(10)
    )
    for k, name in enumerate("xyz")
)


def test_other_threads_run_until_the_time_limit():
    ticks, done = [], threading.Event()

    def tick():
        while not done.wait(0.01):
            ticks.append(time.monotonic())

    ticker = threading.Thread(target=tick)
    ticker.start()
    try:
        with pytest.raises(im.LimitError, match="time limit of 1s"):
            im.equation(ENDLESS, timeout=1, threads=1, max_memory=1e12)
    finally:
        done.set()
        ticker.join()
    assert len(ticks) > 10


@pytest.mark.parametrize(
    ("is_terminal", "quiet", "is_shown"), [(True, False, True), (True, True, False), (False,) * 3]
)
def test_progress_shows_only_to_a_person(is_terminal, quiet, is_shown, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    with pytest.raises(im.LimitError):
        im.stability("data/cardioid.txt", trials=20_000, timeout=2, threads=1, quiet=quiet)
    lines = screen.getvalue().split("\r")
    assert any(re.search(r"\] \d+/\d+", line) for line in lines) == is_shown
    assert not "".join(lines[-2:]).strip()


def test_ctrl_c_interrupts_within_a_second_and_stops_the_work():
    script = f"""
import time, implicitize
try:
    print("started", flush=True)
    implicitize.equation({ENDLESS!r}, max_memory=1e12)
except KeyboardInterrupt:
    print("interrupted", flush=True)
for _ in range(50):
    used = time.process_time()
    time.sleep(0.2)
    if time.process_time() - used < 0.002:
        print(implicitize.equation("(t, t^2)"))
        break
"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        text=True,
        # A shell starts background jobs with the signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "started\n"
            time.sleep(0.7)
            child.send_signal(signal.SIGINT)
            sent = time.monotonic()
            assert child.stdout.readline() == "interrupted\n"
            assert time.monotonic() - sent < 1
            assert child.stdout.read() == "x^2 - y\n"
        finally:
            child.kill()


def test_the_thread_count_changes_nothing():
    results = {im.approx("data/cad/vase.bpt", degree=2, pieces=range(4), threads=n) for n in (1, 3)}
    assert len(results) == 1


def test_only_numpy_is_needed():
    script = """
import sys
sys.modules.update(dict.fromkeys(["sympy", "pandas", "dask", "distributed", "scipy", "geomdl"]))
import implicitize
print(round(implicitize.equation([[0, 0], [0.5, 0], [1, 1]])([3, 1])))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60) == "8\n"


def test_the_stub_matches_the_native_module():
    def declared(body):
        for node in body:
            if isinstance(node, ast.ClassDef):
                yield from ((f"{node.name}.{name}", args) for name, args in declared(node.body))
            elif isinstance(node, ast.FunctionDef):
                yield node.name, [a.arg for a in node.args.args if a.arg not in ("self", "cls")]

    stub = ast.parse(Path(im.__file__).with_name("_native.pyi").read_text())
    signatures = dict(declared(stub.body))
    for path, arguments in signatures.items():
        function = im._native
        for name in path.removesuffix(".__new__").split("."):
            function = getattr(function, name)
        assert [p for p in inspect.signature(function).parameters if p != "self"] == arguments
    assert {path.split(".")[0] for path in signatures} == set(im._native.__all__) - {"VERSION"}
