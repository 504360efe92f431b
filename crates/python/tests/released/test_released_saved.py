"""The files in data/released, read back by every function that takes them."""

import json
from pathlib import Path

import numpy as np
import pytest

import implicitize

SAVED = Path(__file__).resolve().parents[4] / "data/released"
SHAPES = json.loads((SAVED / "shapes.json").read_text())
CROSSED = [shape for shape in SHAPES if shape["crossed_by"]]
TOLERANCE = 0.01
"""The points in `shapes.json` are nearer than this to their shapes."""
CUBIC = "x = t^2; y = t^3 + t"
"""The curve of the saved supports and kernels."""
CUBIC_SUPPORT = [[0, 2], [1, 0], [1, 1], [2, 0], [3, 0]]
"""The lattice points of its Newton polygon, sorted."""


def file_of(shape):
    return shape["file"]


@pytest.mark.parametrize("shape", SHAPES, ids=file_of)
def test_locate_reads_a_shape(shape):
    path, points = SAVED / shape["file"], [*shape["on"], shape["off"]]
    for source in (path, path.read_text()):
        found = implicitize.locate(source, points, set=shape["set"], tolerance=TOLERANCE)
        assert found.status.tolist() == ["on"] * len(shape["on"]) + ["off"]


@pytest.mark.parametrize("shape", CROSSED, ids=file_of)
def test_intersect_reads_a_shape(shape):
    found = implicitize.intersect(SAVED / shape["file"], shape["crossed_by"], set=shape["set"])
    assert np.linalg.norm(found.points - shape["on"][0], axis=1).min() < TOLERANCE


@pytest.mark.parametrize("shape", SHAPES, ids=file_of)
def test_plot_reads_a_shape(shape):
    small = {"format": "png", "size": (320, 320), "resolution": 16}
    for view in shape["views"]:
        picture = implicitize.plot(SAVED / shape["file"], view=view, set=shape["set"], **small)
        assert picture.data.startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "file", ["support-vertices.json", "support-points.json", "kernel.json", "kernel-support.csv"]
)
def test_kernel_reads_a_support(file):
    found = implicitize.kernel(CUBIC, support=SAVED / file)
    assert sorted(found.support.tolist()) == CUBIC_SUPPORT


@pytest.mark.parametrize("file", ["kernel.json", "kernel-samples.csv"])
def test_kernel_reads_samples(file):
    found = implicitize.kernel(CUBIC, samples=SAVED / file)
    with np.load(SAVED / "kernel.npz") as saved:
        np.testing.assert_allclose(found.samples, saved["samples"])


def test_kernel_takes_the_arrays_of_a_saved_npz():
    with np.load(SAVED / "kernel.npz") as saved:
        found = implicitize.kernel(CUBIC, support=saved["support"], samples=saved["samples"])
        np.testing.assert_array_equal(found.support, saved["support"])
        np.testing.assert_allclose(found.points, saved["points"])
        assert found.equations == saved["equations"]


@pytest.mark.parametrize(
    ("file", "columns"), [("kernel.npz", "predicted"), ("kernel-products.npz", "products")]
)
def test_a_new_npz_has_the_released_arrays(file, columns, tmp_path):
    implicitize.kernel(CUBIC, columns=columns).save(tmp_path / file)
    with np.load(SAVED / file) as saved, np.load(tmp_path / file) as new:
        assert set(saved) <= set(new)
        for name in saved:
            # The type of a text, unlike its dtype, does not depend on its length.
            assert new[name].dtype.type == saved[name].dtype.type, name
            assert new[name].ndim == saved[name].ndim, name
