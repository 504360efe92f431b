"""The parameters of every released function and method, with their order and defaults.

These checks are frozen: see data/released/README.md.
"""

import inspect
from inspect import Parameter
from operator import attrgetter

import pytest

import implicitize


class Released:
    """The signature of each function, and of each class that users can construct."""

    def analyze(shape, *, complete=False, piece=None, **options): ...

    def approx(
        shape,
        *,
        degree=None,
        tolerance=None,
        max_degree=None,
        max_parts=None,
        peel=None,
        domain=None,
        pieces=None,
        joint=False,
        method="gradient",
        basis="monomial",
        executor=None,
        **options,
    ): ...

    def bezier(points, weights=None): ...

    def cloud(points): ...

    def envelope(family, *, variables=None, **options): ...

    def equation(shape, *, piece=None, executor=None, **options): ...

    def equations(model, *, executor=None, **options): ...

    def groebner(
        system, *, variables=None, order="grevlex", eliminate=(), certify="probable", **options
    ): ...

    def intersect(
        a,
        b=None,
        *,
        ray=None,
        domain=None,
        domain_a=None,
        domain_b=None,
        piece_a=None,
        piece_b=None,
        tolerance=None,
        **options,
    ): ...

    def kernel(shape, *, support=None, samples=None, piece=None, **options): ...

    def locate(shape, points, *, domain=None, piece=None, tolerance=None, **options): ...

    def numerical_equation(shape, *, piece=None, **options): ...

    def nurbs(points, knots, degree, weights=None): ...

    def patches(shape, **options): ...

    def plot(
        shape,
        *,
        view="zero-set",
        format=None,
        domain=None,
        piece=None,
        bounds=None,
        size=None,
        resolution=None,
        camera=None,
        title=None,
        predictor="auto",
        **options,
    ): ...

    def stability(
        *inputs,
        labels=None,
        sampling=None,
        angles=None,
        rows=None,
        scaling=None,
        refine=None,
        columns=None,
        predictor=None,
        full=False,
        trials=None,
        max_columns=None,
        executor=None,
        **options,
    ): ...

    def support(
        shape,
        *,
        predictor="auto",
        points=None,
        count=True,
        peel=0,
        symbolic=False,
        angles=None,
        piece=None,
        **options,
    ): ...

    def Fraction(numerator, denominator): ...

    def Picture(data, format, media_type): ...

    def Polynomial(variables, terms): ...

    def Reparametrization(parameters, substitution, formulas, map_degree, inversion): ...

    def Spline(points, degrees, knots, weights, trims=0): ...


FUNCTIONS = {name: stub for name, stub in vars(Released).items() if inspect.isfunction(stub)}

METHODS = {
    "Approximation.__call__": lambda *points, **constants: ...,
    "Approximation.distance": lambda *points: ...,
    "Approximation.export": lambda language: ...,
    "Approximation.gradient": lambda *points, **constants: ...,
    "Approximation.scaled": lambda *points, **constants: ...,
    "Approximation.to_sympy": lambda: ...,
    "Approximations.export": lambda language: ...,
    "Basis.__call__": lambda *points, **constants: ...,
    "Basis.export": lambda language: ...,
    "Basis.gradient": lambda *points, **constants: ...,
    "Basis.normal_form": lambda polynomial, **options: ...,
    "Basis.same_ideal": lambda other, **options: ...,
    "Basis.scaled": lambda *points, **constants: ...,
    "Basis.to_sympy": lambda: ...,
    "Envelope.__call__": lambda *points, **constants: ...,
    "Envelope.export": lambda language: ...,
    "Envelope.gradient": lambda *points, **constants: ...,
    "Envelope.scaled": lambda *points, **constants: ...,
    "Envelope.to_sympy": lambda: ...,
    "Equation.__call__": lambda *points, **constants: ...,
    "Equation.export": lambda language: ...,
    "Equation.gradient": lambda *points, **constants: ...,
    "Equation.scaled": lambda *points, **constants: ...,
    "Equation.to_sympy": lambda: ...,
    "Equations.export": lambda language: ...,
    "Fraction.to_sympy": lambda: ...,
    "Kernel.__call__": lambda *points, **constants: ...,
    "Kernel.export": lambda language, array=None: ...,
    "Kernel.gradient": lambda *points, **constants: ...,
    "Kernel.save": lambda path, array=None: ...,
    "Kernel.scaled": lambda *points, **constants: ...,
    "Kernel.to_sympy": lambda: ...,
    "NumericalEquation.__call__": lambda *points, **constants: ...,
    "NumericalEquation.export": lambda language: ...,
    "NumericalEquation.gradient": lambda *points, **constants: ...,
    "NumericalEquation.scaled": lambda *points, **constants: ...,
    "NumericalEquation.to_sympy": lambda: ...,
    "Picture.save": lambda path: ...,
    "Piece.__call__": lambda *parameters: ...,
    "Placements.to_csv": lambda: ...,
    "Polynomial.__call__": lambda *points, **constants: ...,
    "Polynomial.to_sympy": lambda: ...,
    "Report.export": lambda form: ...,
    "Report.to_pandas": lambda: ...,
}
"""Each lambda has the released signature of a method, without `self`."""

BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_KEYWORD = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def parameters_of(function):
    return list(inspect.signature(function).parameters.values())


def assert_compatible(current, released):
    """Checks that a call that fits the released parameters means the same with the current ones."""
    by_name = {parameter.name: parameter for parameter in current}
    for position, old in enumerate(released):
        if old.kind == Parameter.VAR_KEYWORD and old.name == "options":
            # These may become named parameters. test_released_keywords.py passes each of them.
            continue
        if old.kind in VARIADIC:
            assert any(new.kind == old.kind for new in current), f"{old} is gone"
            continue
        assert old.name in by_name, f"{old.name} is gone"
        new = by_name[old.name]
        assert new.kind in BY_KEYWORD, f"{old.name} is no keyword"
        if old.kind in BY_POSITION:
            assert new.kind in BY_POSITION and current[position] is new, f"{old.name} has moved"
        if old.default is not Parameter.empty:
            assert new.default == old.default, f"{old.name} has a new default"

    released_names = {parameter.name for parameter in released}
    for new in current:
        if new.name not in released_names and new.kind not in VARIADIC:
            assert new.default is not Parameter.empty, f"{new.name} is new, and has no default"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_keeps_its_signature(name):
    assert name in implicitize.__all__
    assert_compatible(parameters_of(getattr(implicitize, name)), parameters_of(FUNCTIONS[name]))


@pytest.mark.parametrize("name", METHODS)
def test_a_method_keeps_its_signature(name):
    _self, *current = parameters_of(attrgetter(name)(implicitize))
    assert_compatible(current, parameters_of(METHODS[name]))
