"""The Python package, built for a benchmark."""

import importlib
import json
import shutil
import sys
from typing import Any

from .bench import Bench
from .setup import ROOT, call

NO_BINARIES = shutil.ignore_patterns("*.so")


def package(bench: Bench) -> Any:
    """The package, with a release build of its native module."""
    if "implicitize" in sys.modules:
        return sys.modules["implicitize"]
    flags = ["--release", "--message-format=json-render-diagnostics", "-p", "implicitize-cli"]
    messages = map(
        json.loads, call("cargo", "build", *flags, "-p", "implicitize-python").splitlines()
    )
    built = next(m for m in messages if m.get("target", {}).get("name") == "_native")
    folder = bench.scratch / "package/implicitize"
    shutil.copytree(ROOT / "crates/python/python/implicitize", folder, ignore=NO_BINARIES)
    shutil.copy(built["filenames"][0], folder / "_native.abi3.so")
    sys.path.insert(0, str(folder.parent))
    return importlib.import_module("implicitize")
