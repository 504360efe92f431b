"""The files of `kernel` and `stability`, read by NumPy, SciPy and Python's own parsers."""

import csv
import io
import json
import os
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.io

CARDIOID = "x = a*(2cos(θ) - cos(2θ)); y = a*(2sin(θ) - sin(2θ))"
EQUATION = {
    (4, 0, 0): 1,
    (2, 2, 0): 2,
    (0, 4, 0): 1,
    (2, 0, 2): -6,
    (0, 2, 2): -6,
    (1, 0, 3): 8,
    (0, 0, 4): -3,
}
ARRAYS = [
    "support",
    "samples",
    "points",
    "row_samples",
    "row_parts",
    "row_scaling",
    "column_scaling",
    "matrix",
    "singular_values",
    "kernel",
    "coefficients",
]


def run(*arguments):
    command = [os.environ["IMPLICITIZE"], *map(str, arguments)]
    return subprocess.run(command, capture_output=True, check=True, timeout=20).stdout


def kernel(*arguments):
    return run("kernel", CARDIOID, *arguments)


@pytest.fixture(scope="module")
def saved():
    return np.load(io.BytesIO(kernel("--format=npz")))


def test_the_kernel_is_the_equation(saved):
    assert np.abs(saved["matrix"] @ saved["kernel"]).max() < 1e-14
    values = np.linalg.svd(saved["matrix"], compute_uv=False)
    assert np.allclose(values, saved["singular_values"], rtol=0, atol=1e-14)
    expected = np.array([EQUATION.get(tuple(exponents), 0) for exponents in saved["support"]])
    (found,) = saved["coefficients"].T
    assert np.allclose(found * 8 / found[expected.argmax()], expected, rtol=0, atol=1e-10)
    assert (saved["corank"], saved["equations"]) == (1, 1)
    assert list(saved["sample_names"]) == ["θ", "a"]


def test_the_matrix_can_be_rebuilt_from_the_samples(saved):
    t, a = saved["samples"].T
    points = np.stack(
        [a * (2 * np.cos(t) - np.cos(2 * t)), a * (2 * np.sin(t) - np.sin(2 * t)), a],
        axis=1,
    )
    assert np.allclose(points, saved["points"])
    values = (points[saved["row_samples"], None] ** saved["support"]).prod(axis=2)
    parts = np.where(saved["row_parts"][:, None], values.imag, values.real)
    scaled = parts * 2.0 ** (saved["row_scaling"][:, None] + saved["column_scaling"])
    assert np.allclose(scaled, saved["matrix"], rtol=0, atol=1e-12)
    unscaled = 2.0 ** saved["column_scaling"][:, None] * saved["kernel"]
    assert np.array_equal(unscaled, saved["coefficients"])


@pytest.mark.parametrize("name", ARRAYS)
def test_every_format_holds_the_same_numbers(saved, name):
    expected = saved[name].reshape(len(saved[name]), -1)

    field = json.loads(kernel("--format=json"))[name]
    if isinstance(field, dict):
        field = np.array(field["real"]) + 1j * np.array(field["imag"])
    assert np.array_equal(field, saved[name])

    market = scipy.io.mmread(io.BytesIO(kernel("--format=mtx", "--array", name)))
    assert np.array_equal(market, expected)

    header, *rows = csv.reader(kernel("--format=csv", "--array", name).decode().splitlines())
    start = header[0] == "name"
    assert np.array_equal([[complex(cell) for cell in row[start:]] for row in rows], expected)

    entries = np.full(expected.shape, np.nan, complex)
    for line in csv.DictReader(kernel("--format=csv").decode().splitlines()):
        if line["array"] == name:
            place = int(line["row"]), int(line["column"])
            entries[place] = complex(float(line["real"]), float(line["imag"] or 0))
    assert np.array_equal(entries, expected)


def test_what_numpy_saves_is_read_as_support_and_samples(saved, tmp_path):
    support, samples, output = (tmp_path / name for name in ("support", "samples", "out.NPZ"))
    np.savetxt(support, saved["support"][::-1])
    values = (
        np.random.default_rng(1).uniform(0.5, 2, (30, 2)) * np.exp(0.3j * np.arange(30))[:, None]
    )
    np.savetxt(samples, values)
    kernel("--support", support, "--samples", samples, "--output", output)
    found = np.load(output)
    assert np.array_equal(found["support"], saved["support"][::-1])
    assert np.array_equal(found["samples"], values)
    assert np.abs(found["matrix"] @ found["kernel"]).max() < 1e-14


def test_products_expand_to_the_equation():
    found = np.load(io.BytesIO(kernel("--set=a=1", "--columns=products", "--format=npz")))
    assert np.abs(found["matrix"] @ found["kernel"]).max() < 1e-13
    unscaled = 2.0 ** found["column_scaling"][:, None] * found["kernel"]
    assert np.allclose(found["products"] @ unscaled, found["coefficients"])
    terms = {exponents[:2]: value for exponents, value in EQUATION.items()}
    expected = np.array([terms.get(tuple(exponents), 0) for exponents in found["support"]])
    first = found["coefficients"][:, 0]
    assert np.allclose(first * 8 / first[expected.argmax()], expected, rtol=0, atol=1e-8)


def test_a_study_reads_alike_in_every_format():
    study = ["stability", CARDIOID, "x = t^2; y = t^3 - t", "--trials=2"]
    summaries = json.loads(run(*study, "--format=json"))["summaries"]
    lines = list(csv.DictReader(run(*study, "--format=csv").decode().splitlines()))
    for summary, line in zip(summaries, lines, strict=True):
        assert sorted(summary) == sorted(line)
        assert (line["input"], float(line["digits"])) == (
            summary["input"],
            summary["digits"],
        )
    texts = [element.text for element in ElementTree.fromstring(run(*study, "--format=svg"))]
    assert {CARDIOID, "unit-complex", "annulus, raw"} <= set(texts)
