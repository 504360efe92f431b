"""Runs the command in $IMPLICITIZE. These checks are frozen: see data/released/README.md."""

import json
import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
SAVED = ROOT / "data/released"
BINARY = Path(os.environ.get("IMPLICITIZE", ROOT / "target/debug/implicitize")).resolve()

INPUTS = {
    "CIRCLE": "x = cos(t); y = sin(t)",
    "CUBIC": "x = t^2; y = t^3 + t",
    "PARABOLA": "x = t; y = t^2",
    "SCALED": "x = u; y = a*u^2",
    "LINE": "x = t; y = t + 2",
    "TWISTED": "x = t; y = t^2; z = t^3",
    "SADDLE": "x = s; y = t; z = s*t",
    "FAMILY": "params: t; vars: x, y; y = 2*t*x - t^2",
    "SYSTEM": "vars: t, x, y; x = t^2; y = t^3",
}
"""In a command line of these checks, each of these words stands for its equations."""


def run(line, stdin=b"", environment=None):
    """The finished process of a command line, which runs in the folder of the saved files."""
    words = [INPUTS.get(word, word) for word in shlex.split(line)]
    return subprocess.run(
        [BINARY, *words],
        input=stdin,
        cwd=SAVED,
        env=os.environ | (environment or {}),
        capture_output=True,
        timeout=120,
        check=False,
    )


def output(line, **options):
    """The bytes that a command line prints. It must succeed."""
    process = run(line, **options)
    assert process.returncode == 0, (line, process.stderr.decode())
    return process.stdout


def results(line):
    """The JSON of each result of a command line."""
    return [json.loads(text) for text in output(f"{line} --format json").splitlines()]
