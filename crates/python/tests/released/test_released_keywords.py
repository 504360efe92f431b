"""Every released keyword, named choice, kind of input and class of exception."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
import sympy

import implicitize
from implicitize import errors

INPUTS = Path(__file__).resolve().parents[4] / "data/released/inputs"
ARCH = INPUTS / "arch.svg"
CUBIC = "x = t^2; y = t^3 + t"
PARABOLA = "x = t; y = t^2"
SCALED = "x = u; y = a*u^2; 0 <= u <= 1"
LINE = "x = t; y = t + 2"
SADDLE = "x = s; y = t; z = s*t"
SYSTEM = "x = t^2; y = t^3"

COMMON = {"seed": 7, "threads": 1, "timeout": 100.0, "max_memory": 1e9, "quiet": True}
SYMBOLS = COMMON | {"params": "u", "set": {"a": 2}}
MATRIX = {
    "predictor": "curve",
    "sampling": "annulus",
    "angles": "exponential",
    "rows": 2.5,
    "scaling": "raw",
    "columns": "predicted",
}
EXACT = {"method": "modular", "certify": "proof", "max_degree": 2}
SMALL_PLOT = {"size": (320, 320), "resolution": 16}


def uniform(count, variables, generator):
    """A sample strategy of the user's own."""
    return generator.uniform(1, 2, (count, variables))


CALLS = [
    ("equation", [SCALED], SYMBOLS | EXACT, "Equation"),
    ("equation", [CUBIC], MATRIX | {"refine": 10}, "Equation"),
    ("equation", [ARCH], {"piece": 1}, "Equation"),
    ("equations", [SCALED], SYMBOLS | EXACT, "Equations"),
    ("equations", [CUBIC], MATRIX | {"refine": 10}, "Equations"),
    ("numerical_equation", [SCALED], SYMBOLS | MATRIX | {"refine": 10}, "NumericalEquation"),
    ("numerical_equation", [ARCH], {"piece": 1}, "NumericalEquation"),
    ("support", [SCALED], SYMBOLS | {"points": False, "count": False}, "Support"),
    ("support", [ARCH], {"piece": 1, "peel": 1, "angles": "half-angle"}, "Support"),
    ("kernel", [SCALED], SYMBOLS | MATRIX | {"vectors": 2}, "Kernel"),
    ("kernel", [ARCH], {"piece": 1}, "Kernel"),
    ("kernel", [PARABOLA], {"support": [[2, 0], [0, 1]], "support_as": "vertices"}, "Kernel"),
    ("kernel", [PARABOLA], {"samples": [1, 2, 3j]}, "Kernel"),
    ("stability", [SCALED], SYMBOLS | MATRIX | {"refine": 10, "trials": 1}, "Report"),
    ("stability", [CUBIC, PARABOLA], {"labels": ["a", "b"], "max_columns": 100}, "Report"),
    ("stability", [PARABOLA], {"sampling": [uniform], "full": True, "trials": 1}, "Report"),
    ("approx", [SCALED], SYMBOLS | {"degree": 2, "method": "dokken"}, "Approximations"),
    ("approx", [CUBIC], {"domain": (0, 1), "peel": 0}, "Approximations"),
    ("approx", [ARCH], {"tolerance": 1e-3, "max_degree": 3, "max_parts": 8}, "Approximations"),
    ("approx", [ARCH], {"pieces": [0, 1], "joint": True}, "Approximations"),
    ("patches", [ARCH], COMMON, "Model"),
    ("locate", [SCALED, [1, 2]], SYMBOLS | {"domain": "0..2", "tolerance": 1e-6}, "Placements"),
    ("locate", [ARCH, INPUTS / "ellipse.csv"], {"piece": 0}, "Placements"),
    ("locate", [SADDLE, "1,1/2,1/2"], {"domain": {"s": (0, 2), "t": (0, 2)}}, "Placements"),
    ("intersect", [SCALED], SYMBOLS | {"ray": ([0, 1], [1, 0])}, "Intersections"),
    ("intersect", [PARABOLA, LINE], {"domain": (-3, 3), "tolerance": 1e-3}, "Intersections"),
    ("intersect", [PARABOLA, LINE], {"domain_a": (0, 3), "domain_b": (0, 3)}, "Intersections"),
    ("intersect", [ARCH, ARCH], {"piece_a": 0, "piece_b": 1}, "Intersections"),
    ("plot", [SCALED], SYMBOLS | SMALL_PLOT | {"bounds": (-2, 2), "title": "A"}, "Picture"),
    ("plot", [SADDLE], SMALL_PLOT | {"domain": [(0, 1), (0, 1)], "camera": (9, 9)}, "Picture"),
    ("plot", [ARCH], {"piece": 1, "view": "newton", "predictor": "box"}, "Picture"),
    ("analyze", [SCALED], SYMBOLS | {"complete": True}, "Analysis"),
    ("analyze", [ARCH], {"piece": 1}, "Analysis"),
    ("envelope", ["y = a*u*x - u^2"], SYMBOLS | {"variables": "x, y"}, "Envelope"),
    ("groebner", ["x = cos(u); y = a*sin(u)"], SYMBOLS, "Basis"),
    ("groebner", [SYSTEM], {"variables": ["t", "x", "y"], "eliminate": "t"}, "Basis"),
    ("bezier", [[[1, 0], [1, 1], [0, 1]]], {"weights": [1, 1, 2]}, "Spline"),
    ("nurbs", [[[0, 0], [1, 1]], [0, 0, 1, 1], 1], {"weights": [1, 2]}, "Spline"),
]
"""A function, its positional arguments, its keywords, and the class of its result."""

PREDICTORS = "auto curve resultant simplex box"

CHOICES = [
    ("equation", CUBIC, "method", "auto modular svd sylvester bezout mu-basis groebner"),
    ("equation", CUBIC, "certify", "probable proof"),
    ("equation", CUBIC, "predictor", PREDICTORS),
    ("support", CUBIC, "predictor", PREDICTORS),
    ("kernel", CUBIC, "sampling", "annulus unit-complex roots-of-unity integers coprime chebyshev"),
    ("kernel", CUBIC, "angles", "exponential half-angle"),
    ("kernel", CUBIC, "scaling", "equilibrated raw"),
    ("kernel", CUBIC, "columns", "terms predicted products"),
    ("approx", ARCH, "method", "gradient dokken"),
    ("approx", ARCH, "basis", "monomial bernstein"),
    ("plot", CUBIC, "view", "zero-set parametric newton"),
    ("plot", CUBIC, "format", "svg png"),
    ("plot", SADDLE, "format", "obj stl"),
    ("groebner", SYSTEM, "order", "grevlex lex"),
    ("groebner", SYSTEM, "certify", "probable proof"),
]
"""A function, an input, a keyword, and its values."""

EXCEPTIONS = {
    "Error": [Exception],
    "FileError": [errors.Error, OSError],
    "InputError": [errors.Error, ValueError],
    "NoAnswerError": [errors.Error],
    "LimitError": [errors.Error],
    "PartialError": [errors.NoAnswerError],
}
"""Each exception, and the classes by which it can be caught."""


@pytest.mark.parametrize(("function", "arguments", "keywords", "result"), CALLS)
def test_keywords_are_accepted(function, arguments, keywords, result):
    found = getattr(implicitize, function)(*arguments, **keywords)
    assert isinstance(found, getattr(implicitize, result))


@pytest.mark.parametrize(("function", "shape", "keyword", "values"), CHOICES)
def test_choices_are_accepted(function, shape, keyword, values):
    for value in values.split():
        assert str(getattr(implicitize, function)(shape, **{keyword: value}))


def test_the_dictionaries_of_options_keep_their_keys():
    assert {"Common", "Symbols"} <= set(implicitize.__all__)
    assert implicitize.Common.__optional_keys__ >= COMMON.keys()
    assert implicitize.Symbols.__optional_keys__ >= SYMBOLS.keys()


def test_the_version_is_a_text():
    assert isinstance(implicitize.__version__, str)


def test_an_executor_is_accepted():
    with ThreadPoolExecutor(1) as executor:
        assert str(implicitize.equation(PARABOLA, executor=executor)) == "x^2 - y"
        assert len(implicitize.equations(ARCH, executor=executor)) == 2
        assert len(implicitize.approx(ARCH, executor=executor)) == 2
        assert implicitize.stability(CUBIC, trials=1, executor=executor).rows


def test_every_kind_of_input_gives_the_parabola():
    t, x, y = sympy.symbols("t x y")
    net = [[0, 0], [0.5, 0], [1, 1]]
    inputs = [
        PARABOLA,
        PARABOLA.encode(),
        io.StringIO(PARABOLA),
        [t, t**2],
        {x: t, y: t**2},
        [sympy.Eq(x, t), sympy.Eq(y, t**2)],
        sympy.Matrix([t, t**2]),
        sympy.Curve((t, t**2), (t, 0, 1)),
        np.array(net),
        implicitize.bezier(net),
        implicitize.nurbs(net, [0, 0, 0, 1, 1, 1], 2),
        implicitize.patches(net),
        implicitize.patches(net)[0],
    ]
    for shape in inputs:
        assert implicitize.equation(shape).polynomial.terms == {(2, 0): 1, (0, 1): -1}, shape


def test_a_cloud_is_fitted():
    angles = np.linspace(0, 6, 40)
    circle = implicitize.cloud(np.column_stack([np.cos(angles), np.sin(angles)]))
    (fit,) = implicitize.approx(circle, degree=2)
    assert fit.distance([0.6, 0.8]) < 1e-6


@pytest.mark.parametrize("name", EXCEPTIONS)
def test_an_exception_keeps_its_bases(name):
    exception = getattr(implicitize, name)
    assert name in implicitize.__all__
    assert exception is getattr(errors, name)
    assert all(issubclass(exception, base) for base in EXCEPTIONS[name])
    assert exception("the cause").message == "the cause"


@pytest.mark.parametrize(
    ("shape", "keywords", "exception"),
    [
        (INPUTS / "missing.txt", {}, errors.FileError),
        ("x = t; y = (t", {}, errors.InputError),
        (CUBIC, {"method": "no-such-method"}, errors.InputError),
        (CUBIC, {"no_such_keyword": 1}, TypeError),
        ("x = s; y = t", {"params": "s, t"}, errors.NoAnswerError),
        ("x = t^30 + t; y = t^29 + 1", {"method": "svd", "max_memory": 1000}, errors.LimitError),
    ],
)
def test_a_failure_has_its_class(shape, keywords, exception):
    with pytest.raises(exception):
        implicitize.equation(shape, **keywords)


def test_an_error_has_its_place():
    with pytest.raises(errors.InputError) as raised:
        implicitize.equation("x = t\ny = t + )")
    line, column = raised.value.location
    assert line == 2
    assert isinstance(column, int)
    assert isinstance(raised.value.message, str)


def test_a_partial_error_has_the_other_results():
    # The first piece is a parabola. The second is a cubic, which no one conic follows.
    with pytest.raises(errors.PartialError) as raised:
        implicitize.approx(ARCH, tolerance=1e-6, max_degree=2, max_parts=1)
    assert [fit.piece for fit in raised.value.results] == [0]
    (failure,) = raised.value.failures
    assert isinstance(failure, errors.Error)
