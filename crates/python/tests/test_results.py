"""What comes out: exact terms, arrays, tables, values at points, pickles and notebook forms."""

import io
import pickle
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy.io import mmread

import implicitize as im

a, t, x, y, z = sp.symbols("a t x y z")
FOLIUM = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)"
FOLIUM_TERMS = {(3, 0): 1, (0, 3): 1, (1, 1): -3}
POINTS = np.random.default_rng(0).uniform(-2, 2, size=(4, 5, 2))
X, Y = np.moveaxis(POINTS, -1, 0)


def test_exact_terms_are_python_integers():
    folium = im.equation(FOLIUM)
    assert folium.polynomial.terms == FOLIUM_TERMS
    assert {type(c) for c in folium.polynomial.coefficients} == {int}
    assert folium.polynomial.exponents.tolist() == [[3, 0], [0, 3], [1, 1]]
    assert (folium.degree, folium.coordinates, folium.parameters) == (3, ["x", "y"], ["t"])
    assert im.equation(FOLIUM, certify="proof").certificate["kind"] == "proof"


def test_values_and_gradients_at_arrays_of_points():
    folium, expected = im.equation(FOLIUM), X**3 + Y**3 - 3 * X * Y
    for values in folium(POINTS), folium(X, Y), folium.polynomial(POINTS):
        np.testing.assert_allclose(values, expected, atol=1e-12)
    gradient = np.stack([3 * X**2 - 3 * Y, 3 * Y**2 - 3 * X], axis=-1)
    np.testing.assert_allclose(folium.gradient(POINTS), gradient, atol=1e-12)
    assert folium([1, 2]) == folium(1, 2) == pytest.approx(3)
    assert folium(1j, 0) == pytest.approx(-1j)
    assert folium(np.empty((0, 2))).shape == (0,)
    with pytest.raises(im.InputError, match="coordinates x, y"):
        folium(np.ones((2, 3)))


def test_values_with_constants_roots_and_several_polynomials():
    folium = im.equation("data/folium.txt")
    np.testing.assert_allclose(folium(POINTS, a=2), X**3 + Y**3 - 6 * X * Y, atol=1e-12)
    np.testing.assert_allclose(folium.gradient(1, 2, a=2), [-9, 6])
    with pytest.raises(im.InputError, match="`a` needs a value"):
        folium(POINTS)
    with pytest.raises(im.InputError, match="no constant `b`"):
        folium(POINTS, a=1, b=2)
    root = im.equation("x = sqrt(2) t; y = t^2 + t")
    np.testing.assert_allclose(root(POINTS), X**2 + 2**0.5 * X - 2 * Y, atol=1e-12)
    for curve in "(t, t^2, t^3)", "(t, t^2, t^3, t^4)":
        ideal = im.equation(curve)
        point = [2, 3, 5, 7][: len(ideal.coordinates)]
        at = dict(zip(ideal.coordinates, point, strict=True))
        expected = [float(polynomial.subs(at)) for polynomial in ideal.to_sympy()]
        np.testing.assert_allclose(ideal([point]), [expected], atol=1e-9)
        assert ideal.gradient([point]).shape == (1, len(expected), len(point))


def test_long_coefficients_overflow_only_unscaled():
    line = im.equation("x = t; y = (1 + 10^-400) t")
    assert line(1, 2) == -np.inf
    assert line.scaled(1, 3) == pytest.approx(2 * line.scaled(1, 2))


def test_support_arrays():
    found = im.support(FOLIUM)
    assert sorted(map(tuple, found.vertices)) == sorted(FOLIUM_TERMS)
    assert len(found.points) == found.lattice_point_count == 5
    normals, offsets = found.facets
    assert ((found.vertices @ normals.T == offsets).sum(axis=0) == 2).all()
    assert im.support(FOLIUM, count=False).points is None


def test_kernel_arrays(tmp_path):
    found = im.kernel(FOLIUM)
    assert abs(found.matrix @ found.kernel).max() < 1e-12
    np.testing.assert_allclose(found.singular_values, np.linalg.svd(found.matrix).S, atol=1e-12)
    planted = [FOLIUM_TERMS.get(tuple(row), 0) for row in found.support]
    scale = found.coefficients[planted.index(1), 0]
    np.testing.assert_allclose(found.coefficients[:, 0] / scale, planted, atol=1e-10)
    np.testing.assert_allclose(found(POINTS) / scale, X**3 + Y**3 - 3 * X * Y, atol=1e-9)
    found.save(tmp_path / "matrix.mtx")
    assert (mmread(tmp_path / "matrix.mtx") == found.matrix).all()


def test_kernel_on_given_support_and_samples():
    samples = np.array([0.5, 2, 3, 1 + 1j])
    found = im.kernel(FOLIUM, support=np.array(list(FOLIUM_TERMS)), samples=samples)
    assert (found.samples[:, 0] == samples).all()
    np.testing.assert_allclose(found.coefficients[:, 0] / found.coefficients[0, 0], [1, 1, -3])
    assert (im.kernel(FOLIUM, support=found, samples=found).matrix == found.matrix).all()
    assert len(im.kernel(FOLIUM, support=im.support(FOLIUM)).support) == 5


def test_stability_rows_load_into_pandas():
    def constant(count, variables, generator):
        return np.full((count, variables), 0.5)

    report = im.stability(FOLIUM, sampling=["unit-complex", constant], rows=2, trials=2)
    frame = pd.DataFrame(report)
    assert frame.equals(report.to_pandas())
    assert dict(zip(frame.sampling, frame.certified, strict=True)) == {
        "unit-complex": 1,
        "constant": 0,
    }
    assert len(pd.DataFrame(report.outcomes)) == 4
    assert report.recommendation["sampling"] == "unit-complex"


def test_the_exception_of_a_strategy_comes_through():
    with pytest.raises(ZeroDivisionError):
        im.stability(FOLIUM, sampling=lambda *_: 1 / 0, trials=1)
    with pytest.raises(im.InputError, match="shape"):
        im.stability(FOLIUM, sampling=lambda *_: [1], trials=1)


def test_fits_stay_within_their_bounds():
    piece = im.patches("data/cad/vase.bpt")[5]
    (fit,) = im.approx(piece, degree=3)
    points = piece(*np.random.default_rng(0).uniform(size=(2, 50)))
    assert fit.piece == 5
    assert 0 < fit.distance(points).max() <= fit.bound
    local = (points - fit.origin) @ fit.axes.T
    np.testing.assert_allclose(fit(points), fit.polynomial(local), atol=1e-12)
    function = sp.lambdify([x, y, z], fit.to_sympy())
    np.testing.assert_allclose(fit(points), function(*points.T), atol=1e-10)


def test_results_are_shapes_for_queries():
    folium = im.equation(FOLIUM)
    found = im.locate(folium, np.array([[1.5, 1.5], [1, 1], [0.1, 2]]))
    assert (found.status.tolist(), found[0].parameters) == (["on", "off", "off"], [[1]])
    assert [placement.side for placement in found] == [0, -1, 1]
    assert found.distance[0] < 1e-12 < found.distance[1]
    assert len(pd.read_csv(io.StringIO(found.to_csv()))) == 3
    assert im.locate(folium, (Fraction(2, 3), sp.Rational(4, 3)))[0].parameters == [[2]]

    arch = im.bezier([[0, 0], [1, 2], [2, 0]])
    (touch,) = im.intersect(im.equation(arch), im.bezier([[0, 1], [4, 1]]))
    assert (touch.point.tolist(), touch.parameters) == ([1, 1], [[0.5], [0.25]])
    assert touch.multiplicity == 2
    hits = im.intersect(im.approx(arch, degree=2), ray=([0, 0.75], [1, 0]))
    np.testing.assert_allclose(hits.points, [[0.5, 0.75], [1.5, 0.75]])


def test_analysis_in_sympy():
    found = im.analyze("x = t^2; y = t^3")
    assert found.proper
    assert found.inversion["t"].to_sympy() == y / x
    assert all(p.to_sympy().subs({x: t**2, y: t**3}) == 0 for p in found.mu_basis)
    better = im.analyze("x = t^2; y = t^4 + t^2").reparametrization
    new_x, new_y = (better.formulas[name].to_sympy() for name in "xy")
    assert better.map_degree == 1
    assert sp.cancel(new_x**2 + new_x - new_y) == 0


def test_questions_to_a_basis():
    basis = pickle.loads(pickle.dumps(im.groebner("vars: x, y; x^2 = y; x y = 1")))
    assert y**3 - 1 in basis
    assert "x - y" not in basis
    assert basis.normal_form("x^3 + 1") == "2"
    assert basis.same_ideal(im.groebner("x = y^2; y^3 = 1", order="lex"))


MAKERS = {
    "equation": lambda: im.equation(FOLIUM),
    "ideal": lambda: im.equation("(t, t^2, t^3)"),
    "equations": lambda: im.equations("data/cad/cylinder.g2"),
    "numerical": lambda: im.numerical_equation(FOLIUM),
    "support": lambda: im.support(FOLIUM),
    "kernel": lambda: im.kernel(FOLIUM),
    "stability": lambda: im.stability(FOLIUM, sampling="annulus", rows=2, trials=1),
    "approx": lambda: im.approx(FOLIUM, domain=(0, 1), degree=2),
    "fit": lambda: im.approx(FOLIUM, domain=(0, 1), degree=2)[0],
    "model": lambda: im.patches("data/cad/badge.svg"),
    "piece": lambda: im.patches("data/cad/badge.svg")[-1],
    "analyze": lambda: im.analyze(FOLIUM),
    "envelope": lambda: im.envelope("y = 2t x - t^2"),
    "groebner": lambda: im.groebner("x^2 = y; x y = 1", order="lex"),
}


@pytest.mark.parametrize("kind", MAKERS)
def test_results_pickle(kind):
    result = MAKERS[kind]()
    values = result(POINTS) if callable(result) and kind not in ("ideal", "piece") else None
    copy = pickle.loads(pickle.dumps(result))
    assert (str(copy), copy.to_json()) == (str(result), result.to_json())
    if values is not None:
        assert (copy(POINTS) == values).all()
    if hasattr(result, "export"):
        form = "csv" if kind in ("kernel", "stability") else "sympy"
        assert copy.export(form) == result.export(form)


@pytest.mark.parametrize("kind", MAKERS)
def test_results_show_in_a_notebook(kind):
    result = MAKERS[kind]()
    if hasattr(result, "_repr_mimebundle_"):
        assert ElementTree.fromstring(result._repr_mimebundle_()["image/svg+xml"]).tag.endswith(
            "svg"
        )
    elif hasattr(result, "_repr_svg_"):
        assert ElementTree.fromstring(result._repr_svg_()).tag.endswith("svg")
    else:
        latex = result._repr_latex_()
        assert latex.startswith("$$") and latex.endswith("$$")
        assert latex.count("{") == latex.count("}")


def test_the_latex_of_an_equation():
    assert "x^{3} + y^{3} - 3 x y = 0" in im.equation(FOLIUM)._repr_latex_()
