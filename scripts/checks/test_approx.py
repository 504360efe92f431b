"""The bounds of `approx` against rational arithmetic on the numbers as they are printed.

A bound is confirmed at a point by finding the other sign of the polynomial within that distance.
"""

import json
import math
import os
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[2] / "data" / "cad"
GRID = [Fraction(0), Fraction(3, 37), Fraction(5, 11), Fraction(1)]


def approx(path, *options):
    command = [os.environ["IMPLICITIZE"], "approx", str(path), "--format", "json", *options]
    output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
    return [json.loads(line, parse_float=Fraction) for line in output.splitlines()]


def patch_point(source, u, v):
    def basis(n, t):
        return [math.comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)]

    m, n = source["degrees"]
    weights = [a * b for a in basis(m, u) for b in basis(n, v)]
    *point, weight = (
        sum(w * int(entry) for w, entry in zip(weights, column, strict=True))
        for column in zip(*source["net"], strict=True)
    )
    return [x / weight for x in point]


def local(fit, point):
    offset = [x - o for x, o in zip(point, fit["origin"], strict=True)]
    return [sum(a * x for a, x in zip(axis, offset, strict=True)) for axis in fit["axes"]]


def monomial_form(fit, point):
    at = local(fit, point)
    return sum(t["coefficient"] * math.prod(map(pow, at, t["exponents"])) for t in fit["terms"])


def bernstein_form(fit, point):
    at = [(x + 1) / 6 for x in local(fit, point)]
    at.append(1 - sum(at))
    return sum(
        t["coefficient"]
        * math.prod(x**e / math.factorial(e) for x, e in zip(at, t["exponents"], strict=True))
        for t in fit["bernstein"]["terms"]
    )


def has_zero_near(form, fit, point):
    def moved(step):
        return form(fit, [x + s for x, s in zip(point, step, strict=True)])

    bound, value = fit["distance"]["bound"], form(fit, point)
    slopes = [float(moved([bound * (i == k) for i in range(3)]) - value) for k in range(3)]
    length = math.hypot(*slopes) * (1 + 1e-12)
    step = [bound * Fraction(slope / length) * (-1 if value > 0 else 1) for slope in slopes]
    return moved(step) * value <= 0


def assert_bounds(fits, form=monomial_form):
    assert fits
    for fit in fits:
        points = (patch_point(fit["source"], u, v) for u in GRID for v in GRID)
        assert all(has_zero_near(form, fit, point) for point in points)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plane.g2", []),
        ("sphere.g2", []),
        ("torus.g2", ["--pieces", "0,6"]),
        ("vase.bpt", ["--degree", "5", "--pieces", "0,5"]),
        ("vase.bpt", ["--tolerance", "1e-9", "--pieces", "0"]),
        ("wave.json", ["--pieces", "0"]),
    ],
)
def test_bounds_hold_exactly(name, options):
    assert_bounds(approx(SAMPLES / name, *options))


def test_bounds_hold_for_the_bernstein_form():
    fits = approx(SAMPLES / "torus.g2", "--pieces", "0", "--basis", "bernstein")
    assert_bounds(fits, bernstein_form)


def test_bounds_hold_far_from_the_origin(tmp_path):
    rows = [(i, j, i * i - j * j) for i in range(3) for j in range(3)]
    lines = (" ".join(f"{10**6 + x}.123456789012345" for x in row) for row in rows)
    path = tmp_path / "far.bpt"
    path.write_text("1\n2 2\n" + "\n".join(lines) + "\n")
    (fit,) = approx(path)
    assert fit["degree"] == 2
    assert fit["distance"]["bound"] < 2e-9
    assert_bounds([fit])
