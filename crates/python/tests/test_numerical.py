"""Points and functions as input to the floating-point route."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import implicitize as im
from implicitize.errors import InputError, NoAnswerError

TORUS = "data/points/torus.csv"


def test_a_file_an_array_and_a_frame_give_what_the_command_prints(command):
    printed = json.loads(command("equation", TORUS, "--format=json").stdout)
    frame = pd.read_csv(TORUS, converters=dict.fromkeys("xyz", float))
    for shape in TORUS, im.points(frame), im.points(frame.to_numpy()):
        found = im.numerical_equation(shape)
        assert str(found.recognized) == printed["recognized"]["text"]
        assert (found.degree, found.outliers, found.noise) == (4, [40, 151], printed["noise"])
        assert len(found.errors[0]) == len(printed["polynomials"][0]["terms"])
    assert pickle.loads(pickle.dumps(found)).recognized == found.recognized


def test_an_analytic_function_is_sampled_on_the_unit_circle():
    arguments = []

    def folium(t):
        arguments.append(t)
        return {"p": 3 * t / (1 + t**3), "q": 3 * t**2 / (1 + t**3)}

    assert str(im.numerical_equation(folium).recognized) == "p^3 + q^3 - 3*p*q"
    assert np.allclose(abs(arguments[-1]), 1) and np.iscomplexobj(arguments[-1])
    found = im.kernel(folium, sampling="roots-of-unity")
    assert found.corank == 1 and abs(found.matrix @ found.kernel).max() < 1e-12


@pytest.mark.parametrize(
    ("function", "domain", "expected"),
    [
        (lambda t: (t, np.abs(t)), None, "x^2 - y^2"),
        (lambda t: (t, np.hypot(t, 1)), None, "x^2 - y^2 + 1"),
        (lambda t: (t, np.abs(t)), (1, 2), "x - y"),
        (lambda u, v: np.stack([u, v, u * v], axis=1), {"u": (0, 1), "v": (0, 2)}, "x*y - z"),
    ],
)
def test_any_other_function_is_sampled_at_real_numbers(function, domain, expected):
    assert str(im.numerical_equation(function, domain=domain).recognized) == expected


def test_a_function_is_approximated_with_no_bound():
    fits = im.approx(lambda t: (t - np.sin(t), 1 - np.cos(t)), domain=(1, 5), degree=4)
    assert fits.bound is None and fits[0].distance(np.pi, 2) <= 1.1 * fits[0].sampled < 1e-5


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: im.numerical_equation(im.points([[0, 1], [1, 3]])), NoAnswerError, "too few"),
        (lambda: im.numerical_equation(im.points([[0, np.nan]])), InputError, "not finite"),
        (lambda: im.numerical_equation(lambda t: t), InputError, "each coordinate"),
        (lambda: im.numerical_equation(lambda t: (t, t), domain=(1, 1)), InputError, "not empty"),
        (lambda: im.approx(lambda t: (t, t * t)), InputError, "needs a `domain`"),
        (lambda: im.approx(lambda t: (t, 1j * t), domain=(0, 1)), InputError, "real values"),
    ],
)
def test_bad_points_and_functions_are_refused(call, error, words):
    with pytest.raises(error, match=words):
        call()
