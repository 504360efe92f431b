"""Makes the pictures in docs/images from the samples in data.

Usage: python scripts/pictures.py [BINARY]

The default binary is $IMPLICITIZE, or else target/release/implicitize.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SIZE = "560x480"
MAX_BYTES = 150_000
HYPOTROCHOID = "x = 2cos t + cos(2t)/2; y = 2sin t - sin(2t)/2"
CARDIOID = "x = 2cos t - cos 2t; y = 2sin t - sin 2t"

# For each file: the arguments of `plot`, and of a command whose JSON it reads from standard input.
PICTURES: dict[str, tuple[list[str], list[str]]] = {
    "curve.svg": (["data/plot/cubic-arc.txt", "--bounds=-2..4"], []),
    "surface.png": (["data/enneper.txt", "--domain=-1.2..1.2"], []),
    "error.png": (["-", "--view=error"], ["approx", "data/cad/vase.bpt", "--degree=3"]),
    "tutorial-curve.svg": ([HYPOTROCHOID], []),
    "tutorial-kinds.png": (["data/cad/knob.step", "--view=kind"], []),
    "tutorial-section.png": (["data/cad/knob.step", "--section=y=0"], []),
    "tutorial-polygon.svg": ([CARDIOID, "--view=newton"], []),
}


def run(binary: str, arguments: list[str], given: bytes = b"") -> bytes:
    """The output of one command, which must succeed."""
    command = [binary, *arguments]
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, cwd=ROOT, check=True).stdout


def main() -> None:
    """Writes every picture, and fails if one is too large to commit."""
    usual = os.environ.get("IMPLICITIZE", str(ROOT / "target/release/implicitize"))
    binary = str(Path(sys.argv[1] if len(sys.argv) > 1 else usual).resolve())
    folder = ROOT / "docs/images"
    folder.mkdir(exist_ok=True)
    for name, (arguments, before) in PICTURES.items():
        saved = run(binary, [*before, "--format=json"]) if before else b""
        run(
            binary,
            ["plot", *arguments, "--size", SIZE, "--output", str(folder / name)],
            saved,
        )
        size = (folder / name).stat().st_size
        if size > MAX_BYTES:
            sys.exit(f"{name} has {size} bytes, more than {MAX_BYTES}")
        print(f"docs/images/{name}: {size} bytes")


if __name__ == "__main__":
    main()
