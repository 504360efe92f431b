"""Every released class of results, with the types of its attributes and what it can do."""

import json
import pickle
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from types import NoneType

import numpy as np
import pytest
import sympy

import implicitize
from implicitize import Polynomial, Reparametrization

INPUTS = Path(__file__).resolve().parents[4] / "data/released/inputs"
ARCH = INPUTS / "arch.svg"
CUBIC = "x = t^2; y = t^3 + t"
PARABOLA = "x = t; y = t^2"

EXAMPLES = {
    "Analysis": lambda: implicitize.analyze("x = t^2; y = t^4"),
    "Approximation": lambda: example("Approximations")[0],
    "Approximations": lambda: implicitize.approx(ARCH, degree=3, basis="bernstein"),
    "Basis": lambda: implicitize.groebner("vars: x, y; y = x^2"),
    "Envelope": lambda: implicitize.envelope("params: t; vars: x, y; y = t*(x - t)^2"),
    "Equation": lambda: example("Equations")[0],
    "Equations": lambda: implicitize.equations(ARCH),
    "Fraction": lambda: implicitize.analyze(CUBIC).inversion["t"],
    "Intersection": lambda: example("Intersections")[0],
    "Intersections": lambda: implicitize.intersect(PARABOLA, "x = t; y = t + 2"),
    "Kernel": lambda: implicitize.kernel(CUBIC, columns="products"),
    "Model": lambda: implicitize.patches(INPUTS / "forms.step"),
    "NumericalEquation": lambda: implicitize.numerical_equation(CUBIC),
    "Picture": lambda: implicitize.plot(CUBIC, format="svg", resolution=16),
    "Piece": lambda: example("Model")[0],
    "Placement": lambda: example("Placements")[0],
    "Placements": lambda: implicitize.locate(PARABOLA, [[1, 2], [1, 1]]),
    "Polynomial": lambda: implicitize.equation(PARABOLA).polynomial,
    "Reparametrization": lambda: example("Analysis").reparametrization,
    "Report": lambda: implicitize.stability(CUBIC, trials=1),
    "Spline": lambda: implicitize.bezier([[1, 0], [1, 1], [0, 1]], [1, 1, 2]),
    "Support": lambda: implicitize.support(CUBIC, symbolic=True),
}
"""How to get one instance of each class."""

# An array is given as its dtype and its rank.
INTEGERS = (np.int64, 1)
INTEGER_TABLE = (np.int64, 2)
REALS = (np.float64, 1)
REAL_TABLE = (np.float64, 2)
COMPLEX_TABLE = (np.complex128, 2)

IMPLICIT = {"variables": list, "coordinates": list, "polynomials": list, "polynomial": Polynomial}
CERTIFIED = IMPLICIT | {"parameters": list, "method": str, "certificate": dict, "stats": dict}
OF_PIECE = {"piece": int, "object": int, "domain": list}

ATTRIBUTES = {
    "Analysis": {
        "coordinates": list,
        "parameters": list,
        "dimension": int,
        "independent": bool,
        "proper": bool,
        "map_degree": int,
        "omitted": list,
        "certificate": dict,
        "inversion": NoneType,
        "relations": list,
        "mu_basis": list,
        "reparametrization": Reparametrization,
    },
    "Approximation": {
        **IMPLICIT,
        **OF_PIECE,
        "degree": int,
        "origin": REALS,
        "axes": REAL_TABLE,
        "bound": float,
        "sampled": float,
        "singular_values": REALS,
        "second_sheet": bool,
        "singular_point": bool,
        "bernstein": dict,
    },
    "Approximations": {"bound": float},
    "Basis": CERTIFIED,
    "Envelope": CERTIFIED | {"members": Polynomial, "points": list},
    "Equation": CERTIFIED | OF_PIECE | {"complete": bool, "degree": int},
    "Equations": {},
    "Fraction": {"numerator": Polynomial, "denominator": Polynomial},
    "Intersection": {
        "kind": str,
        "point": REALS,
        "parameters": list,
        "multiplicity": int,
        "exact": bool,
        "pieces": list,
        "closed": NoneType,
        "vertices": NoneType,
    },
    "Intersections": {"points": REAL_TABLE},
    "Kernel": {
        **IMPLICIT,
        "support": INTEGER_TABLE,
        "samples": COMPLEX_TABLE,
        "points": COMPLEX_TABLE,
        "matrix": REAL_TABLE,
        "singular_values": REALS,
        "kernel": REAL_TABLE,
        "coefficients": REAL_TABLE,
        "products": REAL_TABLE,
        "row_samples": INTEGERS,
        "row_parts": INTEGERS,
        "row_scaling": INTEGERS,
        "column_scaling": INTEGERS,
        "column_names": list,
        "corank": int,
        "equations": int,
    },
    "Model": {"objects": int, "units": str, "unit_in_metres": float, "unused": dict},
    "NumericalEquation": IMPLICIT | {"digits": int, "stats": dict},
    "Picture": {"data": bytes, "format": str, "media_type": str},
    "Piece": {
        **OF_PIECE,
        "kind": str,
        "degrees": list,
        "rational": bool,
        "points": (np.float64, 3),
        "weights": REAL_TABLE,
    },
    "Placement": {
        "point": REALS,
        "status": str,
        "side": int,
        "exact": bool,
        "distance": float,
        "zero_set_distance": float,
        "parameters": list,
        "places": list,
        "nearest": dict,
    },
    "Placements": {"status": (np.str_, 1), "distance": REALS},
    "Polynomial": {
        "variables": tuple,
        "terms": Mapping,
        "exponents": INTEGER_TABLE,
        "coefficients": list,
    },
    "Reparametrization": {
        "parameters": list,
        "substitution": dict,
        "formulas": dict,
        "map_degree": int,
        "inversion": dict,
    },
    "Report": {"outcomes": list, "overall": list, "recommendation": dict, "rows": list},
    "Spline": {
        "points": REAL_TABLE,
        "degrees": tuple,
        "knots": tuple,
        "weights": REALS,
        "trims": int,
    },
    "Support": {
        "variables": list,
        "predictor": str,
        "exact": bool,
        "dimension": int,
        "vertex_count": int,
        "lattice_point_count": int,
        "vertices": INTEGER_TABLE,
        "points": INTEGER_TABLE,
        "facets": tuple,
        "equations": tuple,
        "symbols": dict,
        "products": list,
    },
}
"""The type of each attribute, in the example of its class."""

ZERO_SETS = ["Approximation", "Basis", "Envelope", "Equation", "Kernel", "NumericalEquation"]
SINGLE = [*ZERO_SETS, "Analysis", "Intersection", "Piece", "Placement", "Report", "Support"]
SEQUENCES = {
    "Approximations": "Approximation",
    "Equations": "Equation",
    "Intersections": "Intersection",
    "Model": "Piece",
    "Placements": "Placement",
}

LANGUAGES = "text json latex sympy singular macaulay2 maple mathematica c glsl rust"
EXPORTS = {
    "Approximation": LANGUAGES,
    "Approximations": LANGUAGES,
    "Basis": LANGUAGES,
    "Envelope": LANGUAGES,
    "Equation": LANGUAGES,
    "Equations": LANGUAGES,
    "NumericalEquation": LANGUAGES,
    "Kernel": "text json csv mtx",
    "Report": "text json csv svg",
}

NOTEBOOK_METHODS = {
    "_repr_latex_": [*ZERO_SETS, "Analysis", "Equations", "Support"],
    "_repr_mimebundle_": ["Approximations", "Model", "Picture", "Piece"],
    "_repr_svg_": ["Report"],
}


@cache
def example(name):
    return EXAMPLES[name]()


@pytest.mark.parametrize("name", EXAMPLES)
def test_attributes_keep_their_types(name):
    assert name in implicitize.__all__
    assert isinstance(example(name), getattr(implicitize, name))
    for attribute, released in ATTRIBUTES[name].items():
        value = getattr(example(name), attribute)
        if isinstance(released, tuple):
            assert (value.dtype.type, value.ndim) == released, attribute
        else:
            assert isinstance(value, released), attribute


def test_an_overlap_has_vertices():
    (overlap,) = implicitize.intersect(PARABOLA, PARABOLA, domain_a=(0, 2), domain_b=(1, 3))
    assert overlap.closed is False
    ends = sorted(vertex["point"] for vertex in overlap.vertices)
    np.testing.assert_allclose(ends, [[1, 1], [2, 4]])


@pytest.mark.parametrize("name", SINGLE)
def test_a_result_gives_its_json(name):
    assert example(name).to_dict() == json.loads(example(name).to_json())


@pytest.mark.parametrize("name", SINGLE)
def test_a_result_pickles_compares_and_hashes(name):
    copy = pickle.loads(pickle.dumps(example(name)))
    assert copy == example(name)
    assert hash(copy) == hash(example(name))


@pytest.mark.parametrize(("name", "item"), SEQUENCES.items())
def test_a_collection_is_a_sequence(name, item):
    collection = example(name)
    assert isinstance(collection, Sequence)
    assert isinstance(collection[-1], getattr(implicitize, item))
    assert len(collection[:1]) == 1
    assert collection.to_json().splitlines() == [each.to_json() for each in collection]


@pytest.mark.parametrize("name", ZERO_SETS)
def test_a_zero_set_is_evaluated(name):
    points = np.ones((5, 2))
    assert example(name)(points).shape == (5,)
    assert example(name).scaled(points).shape == (5,)
    assert example(name).gradient(points).shape == (5, 2)
    assert isinstance(example(name).to_sympy(), list if name == "Basis" else sympy.Expr)


@pytest.mark.parametrize("name", EXPORTS)
def test_a_result_is_exported(name):
    for form in EXPORTS[name].split():
        text = example(name).export(form)
        assert isinstance(text, str) and text, form


@pytest.mark.parametrize("method", NOTEBOOK_METHODS)
def test_a_notebook_can_show_a_result(method):
    for name in NOTEBOOK_METHODS[method]:
        assert callable(getattr(example(name), method)), name


def test_constants_are_given_by_name():
    circle = implicitize.equation("x = r*cos(t); y = r*sin(t)")
    assert circle(3, 4, r=5) == pytest.approx(0)
    assert circle.polynomial([3, 4], r=5) == pytest.approx(0)


def test_polynomials_and_fractions_go_to_sympy():
    x, y = sympy.symbols("x y")
    assert example("Polynomial").to_sympy() == x**2 - y
    assert example("Fraction").to_sympy().subs({x: 4, y: 10}) == 2


def test_a_basis_answers_questions():
    basis = example("Basis")
    assert "x^4 - y^2" in basis
    assert basis.normal_form("x^2", seed=1) == "y"
    assert basis.same_ideal(implicitize.groebner("2*y = 2*x^2"), seed=1) is True


def test_a_piece_is_evaluated():
    np.testing.assert_allclose(implicitize.patches(ARCH)[0](0.5), [1, 1])


def test_tables_are_given():
    assert list(example("Report")) == example("Report").rows
    assert len(example("Report").to_pandas()) == len(example("Report").rows)
    assert example("Placements").to_csv().startswith("x,y,status,")


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("Kernel", "a.npz"),
        ("Kernel", "a.mtx"),
        ("Kernel", "a.csv"),
        ("Kernel", "a.json"),
        ("Picture", "a.svg"),
    ],
)
def test_a_result_is_saved(name, file, tmp_path):
    example(name).save(tmp_path / file)
    assert (tmp_path / file).read_bytes()
