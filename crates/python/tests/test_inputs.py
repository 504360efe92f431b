"""Each kind of input, against answers that are known beforehand."""

import io
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from geomdl import NURBS, multi
from scipy.interpolate import BSpline, NdBSpline

import implicitize as im

a, s, t, x, y, z = sp.symbols("a s t x y z")
CIRCLE = "x^2 + y^2 - 1"
PARABOLA = np.array([[0, 0], [0.5, 0], [1, 1]])
# z = x*y over the unit square.
SADDLE = np.array([[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]])
# A quarter of the unit circle, with rational weights.
ARC, ARC_WEIGHTS = [[1, 0], [1, 1], [0, 1]], [1, 1, 2]


@pytest.mark.parametrize(
    "circle",
    [
        "x = cos(t); y = sin(t)",
        "data/circle.txt",
        Path("data/circle.txt"),
        io.StringIO("x = cos t\ny = sin t"),
        io.BytesIO("x = cos θ\r\ny = sin θ".encode("utf-16")),
        b"x = cos t; y = sin t",
        ["cos(t)", "sin(t)"],
        ["x = cos(t)", "y = sin(t)"],
        {"x": "cos(t)", "y": "sin(t)"},
        (sp.cos(t), sp.sin(t)),
        {x: (1 - t**2) / (1 + t**2), y: 2 * t / (1 + t**2)},
        [sp.Eq(x, sp.cos(t)), sp.Eq(y, sp.sin(t))],
        [sp.Eq(sp.Function("x")(t), sp.cos(t)), sp.Eq(sp.Function("y")(t), sp.sin(t))],
        sp.Matrix([sp.cos(t), sp.sin(t)]),
        sp.Tuple(sp.cos(t), sp.sin(t)),
        np.array([sp.cos(t), sp.sin(t)]),
        sp.Curve((sp.cos(t), sp.sin(t)), (t, 0, sp.pi)),
        im.bezier(ARC, ARC_WEIGHTS),
        im.nurbs(ARC, [2, 2, 2, 5, 5, 5], 2, ARC_WEIGHTS),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_circle_in_every_form(circle):
    assert im.equation(circle).to_sympy() == x**2 + y**2 - 1


def test_sympy_numbers_are_exact():
    assert str(im.equation([0.1 * t, t / 3])) == "10*x - 3*y"
    assert im.equation([sp.sqrt(2) * t, t**2 + t]).to_sympy() == x**2 + sp.sqrt(2) * x - 2 * y
    assert im.equation([sp.exp(t), sp.E ** (2 * t)]).to_sympy() == x**2 - y
    assert im.equation([sp.sqrt(t), t ** sp.Rational(3, 2)]).to_sympy() == x**3 - y


def test_integers_of_any_length_go_in_and_out():
    huge = 7**6000
    assert im.equation([t, huge * t]).polynomial.terms == {(1, 0): huge, (0, 1): -1}


def test_results_are_in_the_callers_symbols():
    r = sp.Symbol("r", positive=True)
    assert im.equation([r * sp.cos(t), r * sp.sin(t)]).to_sympy() == x**2 + y**2 - r**2


@pytest.mark.parametrize(
    "entry",
    [
        sp.I * t,
        sp.oo * t,
        sp.Symbol("e") ** t,
        sp.Symbol("a+b") * t,
        sp.Function("f")(t + 1),
        sp.Symbol("t", real=True),
    ],
    ids=str,
)
def test_sympy_that_would_be_misread_is_refused(entry):
    with pytest.raises(im.InputError):
        im.equation([t**2, entry])


def test_parameters_and_values():
    assert str(im.equation([a * s, s**2], params=s, set={a: Fraction(1, 2)})) == "4*x^2 - y"
    assert str(im.equation("x = a*s; y = a^2", params="a", set={"s": 3})) == "x^2 - 9*y"


def test_systems_from_sympy():
    basis = im.groebner([x**2 + y**2 - 1, sp.Eq(x, y)], variables=[y, x], order="lex")
    assert basis.to_sympy() == [2 * x**2 - 1, y - x]
    assert str(im.envelope(x * sp.cos(t) + y * sp.sin(t) - 1)) == CIRCLE


def test_a_result_is_a_system():
    cubic = im.equation([t, t**2, t**3])
    for system in cubic, cubic.polynomials:
        assert im.groebner(system, eliminate=x).to_sympy() == [y**3 - z**2]


def test_control_nets():
    assert im.equation(PARABOLA).to_sympy() == x**2 - y
    assert im.equation(PARABOLA.tolist()).to_sympy() == x**2 - y
    assert im.equation(SADDLE * [2, 1, 1]).to_sympy() == x * y - 2 * z
    both = [x * y - z, x * y - 2 * z]
    assert [each.to_sympy() for each in im.equations([SADDLE, 2 * SADDLE])] == both
    assert [each.to_sympy() for each in im.equations(np.stack([SADDLE, 2 * SADDLE]))] == both
    assert len(im.patches([PARABOLA, PARABOLA + 1])) == 2


def test_scipy_curves_and_surfaces_keep_their_points():
    generator = np.random.default_rng(1)
    curve = BSpline(np.arange(9.0), generator.normal(size=(6, 2)), 3)
    model = im.patches(curve)
    assert [piece.domain for piece in model] == [[[3, 4]], [[4, 5]]]
    np.testing.assert_allclose(model[1]([0, 0.25]), curve([4, 4.25]), atol=1e-14)

    knots = (np.array([0, 0, 0, 1, 2, 2, 2.0]), np.array([0, 0, 1, 1.0]))
    surface = NdBSpline(knots, generator.normal(size=(4, 2, 3)), (2, 1))
    np.testing.assert_allclose(im.patches(surface)[1](0.5, 0.2), surface([1.5, 0.2]), atol=1e-14)


def test_geomdl_curves_surfaces_and_containers():
    curve = NURBS.Curve()
    curve.degree, curve.ctrlptsw = 2, [[1, 0, 1], [1, 1, 1], [0, 2, 2]]
    curve.knotvector = [0, 0, 0, 1, 1, 1]
    assert im.equation(curve).to_sympy() == x**2 + y**2 - 1
    assert len(im.equations(multi.CurveContainer(curve, curve))) == 2

    cylinder = NURBS.Surface()
    cylinder.degree_u, cylinder.degree_v = 2, 1
    cylinder.ctrlpts2d = [[[p, q, h * w, w] for h in (0, 1)] for p, q, w in curve.ctrlptsw]
    cylinder.knotvector_u, cylinder.knotvector_v = curve.knotvector, [0, 0, 1, 1]
    assert im.equation(cylinder).to_sympy() == x**2 + y**2 - 1
    point = im.patches(cylinder)[0](0.3, 0.6)
    np.testing.assert_allclose(point, cylinder.evaluate_single((0.3, 0.6)), atol=1e-14)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: np.zeros((3, 5)), "shape"),
        (lambda: [[0, 0], [1, np.nan]], "finite"),
        (lambda: PARABOLA * 1j, "real"),
        (lambda: [PARABOLA, SADDLE], "either curves or surfaces"),
        (lambda: im.bezier(PARABOLA, [1, 1]), "weights"),
        (lambda: im.nurbs(PARABOLA, [0, 0, 1, 1], 2), "knots"),
        (lambda: BSpline([0, 0, 1, 1], [0, 1], 1), "2 or 3 coordinates"),
    ],
)
def test_bad_nets_are_refused(make, cause):
    with pytest.raises(im.InputError, match=cause) as caught:
        im.equation(make())
    assert caught.value.location is None


def test_a_cloud_of_points():
    angles = np.linspace(0, 6, 40)
    (fit,) = im.approx(im.cloud(np.c_[2 * np.cos(angles), np.sin(angles)]), degree=2)
    assert fit.distance([[2, 0], [0, -1]]).max() < 1e-9


@pytest.mark.parametrize("domain", ["0..pi", (0, sp.pi), [(0.0, np.pi)], {t: (0, "pi")}], ids=str)
def test_domains(domain):
    (fit,) = im.approx([t - sp.sin(t), 1 - sp.cos(t)], domain=domain, degree=3)
    assert fit.domain == [[0, np.pi]]


def test_pasted_text_is_no_file_name() -> None:
    assert str(im.equation("ParametricPlot[{Cos[t], Sin[t]}, {t, 0, Pi}]")) == CIRCLE
    assert str(im.equation("cos(t) i + sin(t) j")) == CIRCLE
    with pytest.raises(im.FileError):
        im.equation("no such part (2).step")


def test_an_angle_is_eliminated() -> None:
    equations = [x - sp.cos(s), y - sp.cos(t), s - 2 * t]
    assert str(im.groebner(equations, eliminate=[s, t])) == "2*y^2 - x - 1"


def test_a_doubtful_family_asks_for_its_parameters() -> None:
    with pytest.raises(im.InputError, match='params="m"'):
        im.envelope("y = m x + a/m")
    assert str(im.envelope("y = m x + a/m", params="m")) == "y^2 - 4*a*x"


def test_many_curves_as_arrays_give_what_the_general_reader_gives():
    nets = np.random.default_rng(3).normal(size=(6, 4, 2))
    mixed = [nets[0], nets[1][:3], nets[2][:2], np.array([[0, 0], [1, 1], [2, 2], [7, 7]])]
    weighted = [im.bezier(nets[0], [1, 2, 3, 0.5]), im.bezier(nets[1])]
    for curves in list(nets), mixed, weighted:
        found = im.equations(curves)
        assert found == im.equations(im.patches(curves))
        assert pickle.loads(pickle.dumps(found))[1:] == found[1:]
    assert im.equations(nets) == im.equations(list(nets))
    assert str(im.equations(mixed)[-1].polynomial) == "x - y"


def test_a_faulty_curve_among_many_is_refused_with_the_cause():
    with pytest.raises(im.InputError, match="real and finite"):
        im.equations([np.zeros((4, 2)), np.full((4, 2), np.nan)])
