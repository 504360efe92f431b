"""Whole models from Python, against the closed form of two washers."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import implicitize

CAD = Path(__file__).resolve().parents[3] / "data" / "cad"
WASHERS = CAD / "washers.step"


def washer(from_axis, height):
    a, b = abs(from_axis - 7) - 3, abs(height - 0.5) - 0.5
    return np.hypot(a.clip(0), b.clip(0)) + np.maximum(a, b).clip(max=0)


def test_signed_distances_of_a_whole_array():
    points = np.random.default_rng(0).uniform([-12, -12, -1], [18, 12, 4], (40, 50, 3))
    x, y, z = np.moveaxis(points, -1, 0)
    expected = np.minimum(washer(np.hypot(x, y), z), washer(np.hypot(y, z - 10), x - 15))
    saved = implicitize.faces(WASHERS)
    for model in [WASHERS, saved]:
        found = pickle.loads(pickle.dumps(implicitize.FaceModel(model))).locate(points)
        assert found.signed_distance == pytest.approx(expected, abs=1e-5)
        assert (found.inside == (expected < 0)).all()
    assert implicitize.locate(saved, points[0]).signed_distance == pytest.approx(
        expected[0], abs=1e-5
    )


def test_part_of_a_solid_has_no_side():
    found = implicitize.FaceModel(implicitize.faces(WASHERS, faces=[4, 6])).locate([20, 0, 30])
    assert found.face == 4 and not found.has_side and np.isnan(found.signed_distance)


def test_faces_know_their_kind_and_their_outside():
    outer, bore, _, top = implicitize.faces(WASHERS)[:4]
    assert (outer.kind, outer.radius, bore.radius) == ("cylinder", 10, 4)
    assert (top.kind, top.surface, top.recognized) == ("plane", "spline", True)
    assert np.sign(bore.fits[0]([[3, 0, 0], [5, 0, 0]])).tolist() == [1, -1]
    assert bore.fits[0].polynomial.exponents.sum(axis=1).max() == 2


def test_rays_are_broadcast():
    hits = implicitize.FaceModel(WASHERS).cast_rays([[0, 0, 5], [7, 0, 5]], [0, 0, -2])
    assert (hits.ray.tolist(), hits.face.tolist()) == ([1, 1], [3, 2])
    assert hits.t == pytest.approx([2, 2.5])


def test_an_executor_gives_the_same_faces():
    with ThreadPoolExecutor(2) as executor:
        assert implicitize.faces(CAD / "vase.bpt", executor=executor) == implicitize.faces(
            CAD / "vase.bpt"
        )


def test_surfaces_keep_their_numbers():
    forms = CAD / "forms.step"
    numbers = [piece.piece for piece in implicitize.patches(forms) if piece.kind == "patch"]
    assert [fit.piece for fit in implicitize.approx(forms, surfaces=True)] == numbers
    assert [
        found.piece for found in implicitize.equations(forms, pieces=[1, 9], surfaces=True)
    ] == [1]
    assert [piece.piece for piece in implicitize.patches(forms, pieces=[9, 1])] == [9, 1]
