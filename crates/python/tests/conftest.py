"""The tests import the installed package, and compare it with the command in $IMPLICITIZE."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
BINARY = Path(os.environ.get("IMPLICITIZE", ROOT / "target/debug/implicitize")).resolve()


@pytest.fixture(autouse=True)
def in_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def command():
    """Runs the command line, and gives the finished process."""

    def run(*words):
        return subprocess.run([BINARY, *words], capture_output=True, timeout=60, check=False)

    return run
