"""The files in data/released, read back by every command that takes them."""

import csv
import io
import json

import numpy as np
import pytest
from released_command import SAVED, output, results

SHAPES = json.loads((SAVED / "shapes.json").read_text())
CROSSED = [shape for shape in SHAPES if shape["crossed_by"]]
TOLERANCE = 0.01
"""The points in `shapes.json` are nearer than this to their shapes."""
CUBIC_SUPPORT = [[0, 2], [1, 0], [1, 1], [2, 0], [3, 0]]
"""The lattice points of the Newton polygon of CUBIC, sorted."""

each_shape = pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape["file"])


def arguments(shape):
    """The file of a shape, and the values of its constants."""
    values = [f"--set {name}={value}" for name, value in shape["set"].items()]
    return " ".join([shape["file"], *values])


def text(point):
    return ",".join(map(str, point))


@each_shape
def test_locate_reads_a_shape(shape):
    points = " ".join(f"--point {text(point)}" for point in [*shape["on"], shape["off"]])
    found = results(f"locate {arguments(shape)} {points} --tolerance {TOLERANCE}")
    assert [result["status"] for result in found] == ["on"] * len(shape["on"]) + ["off"]


@pytest.mark.parametrize("shape", CROSSED, ids=lambda shape: shape["file"])
def test_intersect_reads_a_shape(shape):
    target = shape["on"][0]
    found = results(f"intersect {arguments(shape)} '{shape['crossed_by']}'")
    assert any(result["point"] == pytest.approx(target, abs=TOLERANCE) for result in found)


@each_shape
def test_plot_reads_a_shape(shape):
    for view in shape["views"]:
        line = f"plot {arguments(shape)} --view {view} --size 320x320 --resolution 16 --format png"
        assert output(line).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "file", ["support-vertices.json", "support-points.json", "kernel.json", "kernel-support.csv"]
)
def test_kernel_reads_a_support(file):
    (result,) = results(f"kernel CUBIC --support {file}")
    assert sorted(result["support"]) == CUBIC_SUPPORT


@pytest.mark.parametrize("file", ["kernel.json", "kernel-samples.csv"])
def test_kernel_reads_samples(file):
    saved = json.loads((SAVED / "kernel.json").read_text())
    (result,) = results(f"kernel CUBIC --samples {file}")
    for part in ("real", "imag"):
        np.testing.assert_allclose(result["samples"][part], saved["samples"][part])


@pytest.mark.parametrize(
    ("file", "flags"), [("kernel.npz", ""), ("kernel-products.npz", "--columns products")]
)
def test_a_new_npz_has_the_released_arrays(file, flags):
    written = output(f"kernel CUBIC {flags} --format npz")
    with np.load(SAVED / file) as saved, np.load(io.BytesIO(written)) as new:
        assert set(saved) <= set(new)
        for name in saved:
            # The type of a text, unlike its dtype, does not depend on its length.
            assert new[name].dtype.type == saved[name].dtype.type, name
            assert new[name].ndim == saved[name].ndim, name


def test_a_new_csv_has_the_released_arrays():
    def arrays(table):
        return {row["array"] for row in csv.DictReader(table.splitlines())}

    written = output("kernel CUBIC --format csv").decode()
    assert arrays((SAVED / "kernel.csv").read_text()) <= arrays(written)


def test_a_new_matrix_market_file_has_the_released_header():
    saved = (SAVED / "kernel-matrix.mtx").read_bytes()
    assert output("kernel CUBIC --format mtx").splitlines()[0] == saved.splitlines()[0]
