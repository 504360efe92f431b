"""Checks `implicitize equation` on seeded random algebraic input, with python-flint as the judge.

The input has roots, absolute values, ties, constants in angles and exponents, logarithms, algebraic
numbers, or is a polar, complex or vector formula. Points of its trace are computed here in ball
arithmetic, with principal real roots. The answer must vanish at all of them. Each of its factors
over the rationals must be simple, and must vanish at some. An answer with one component must also
have the least degree that its points allow, which judges it over the field of its numbers too.

    python scripts/random_algebraic.py --count 2000
"""

import ast
import json
import math
import random
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, product
from typing import Any

import flint

from seeded_search import Finished, Verdict, judged_run, search

Ball = Any
Values = dict[str, Ball]

PRECISION = 1200
# A value is zero if its ball holds zero, and is this much narrower than the terms are large.
NARROW = flint.arb(2) ** -300
POINTS = 60
# Draws for a trace that has shown no point yet, or none on some factor.
MANY_DRAWS = 6000
# The most monomials of the test of the least degree.
MAX_COLUMNS = 70


class NotRealError(Exception):
    """The formulas have no real value here."""


def power(base: Ball, exponent: Ball, is_real: bool) -> Ball:
    """The principal power. With `is_real`, an odd root of a negative number is negative."""
    if not isinstance(exponent, flint.fmpq):
        return flint.acb(base) ** exponent
    base, above, index = flint.acb(base), int(exponent.p), int(exponent.q)
    if index > 1 and is_real and base.imag.contains(0):
        if base.real < 0 and index % 2 == 1:
            return (-flint.acb((-base.real).root(index))) ** above
        if not base.real > 0:
            raise NotRealError
    return base.root(index) ** above if index > 1 else base**above


def call(name: str, argument: Ball) -> Ball:
    argument = flint.acb(argument)
    if name == "abs":
        return flint.acb(abs(argument))
    if name == "log" and not argument.real > 0:
        raise NotRealError
    return getattr(argument, name)()


def evaluate(text: str, values: Values, is_real: bool = True) -> Ball:
    """The value of a formula. The square root of a negative rational number is imaginary."""

    def visit(node: Any) -> Ball:
        match node:
            case ast.Constant(value=int(number)):
                return flint.fmpq(number)
            case ast.Name(id=name):
                return (values | {"pi": flint.acb.pi(), "I": flint.acb(0, 1)})[name]
            case ast.UnaryOp(op=ast.USub()):
                return -visit(node.operand)
            case ast.Call(func=ast.Name(id="sqrt")):
                radicand = visit(node.args[0])
                may_be_imaginary = isinstance(radicand, flint.fmpq)
                return power(radicand, flint.fmpq(1, 2), is_real and not may_be_imaginary)
            case ast.Call(func=ast.Name(id=name)):
                return call(name, visit(node.args[0]))
        a, b = visit(node.left), visit(node.right)
        match node.op:
            case ast.Add():
                return a + b
            case ast.Sub():
                return a - b
            case ast.Mult():
                return a * b
            case ast.Div():
                return a / b
        return power(a, b, is_real)

    return flint.acb(visit(ast.parse(text.replace("^", "**"), mode="eval").body))


@dataclass(frozen=True)
class Case:
    """An input, and what it means in plain formulas."""

    formulas: list[str]
    text: str = ""
    """What the program is given, if that is not the formulas."""
    parameters: str = "t"
    interval: tuple[int, int] | None = None
    tie: list[str] = field(default_factory=list)
    """The coefficients of a monic equation for `q`, constant first."""
    number: list[int] = field(default_factory=list)
    """The coefficients of the minimal polynomial of `k`."""

    def written(self) -> str:
        lines = [f"params: {', '.join(self.parameters + 'q' * bool(self.tie))}"]
        lines += [self.text or "; ".join(map("{} = {}".format, "xyz", self.formulas))]
        for name, coefficients in ("q", self.tie), ("k", self.number):
            if coefficients:
                lines += [
                    " + ".join(f"({c})*{name}^{e}" for e, c in enumerate(coefficients)) + " = 0"
                ]
        if self.interval:
            lines += ["{} <= t <= {}".format(*self.interval)]
        return "; ".join(lines)


def small(rng: random.Random) -> int:
    return rng.choice([-5, -4, -3, -2, -1, 1, 2, 3, 4, 5])


def polynomial(rng: random.Random, degree: int, x: str = "t") -> str:
    """One of this exact degree, with some terms missing."""
    powers = [e for e in range(degree) if rng.random() < 0.7] + [degree]
    return "(" + " + ".join(f"({small(rng)})*{x}^{e}" for e in powers) + ")"


def some_root(rng: random.Random, radicand: str) -> str:
    form = rng.choice(["sqrt({})"] * 4 + ["({})^(1/3)", "({})^(2/3)", "({})^(1/4)", "({})^(-1/2)"])
    return form.format(radicand)


def some_interval(rng: random.Random) -> tuple[int, int] | None:
    low = rng.randint(-4, 3)
    return rng.choice([None, (low, low + rng.randint(1, 4))])


def roots(rng: random.Random) -> Case:
    first, second = (some_root(rng, polynomial(rng, rng.randint(1, 2))) for _ in range(2))
    x = rng.choice([polynomial(rng, rng.randint(1, 2)), f"{polynomial(rng, 1)} + {second}"])
    y = f"{polynomial(rng, 1)} + {polynomial(rng, rng.randint(0, 1))}*{first}"
    return Case([x, y], interval=some_interval(rng))


def nested_roots(rng: random.Random) -> Case:
    f, g = polynomial(rng, 1), polynomial(rng, rng.randint(1, 2))
    plain = some_root(rng, f"{g} + {small(rng)}*sqrt({f})")
    # This one is the sum or the difference of two roots.
    hidden = f"sqrt({f} + {g} + {rng.choice([-2, 2])}*sqrt({f}*{g}))"
    x = rng.choice(["t", f"t + sqrt({f})"])
    return Case([x, rng.choice([plain, hidden])], interval=some_interval(rng))


def dependent_roots(rng: random.Random) -> Case:
    f, g = polynomial(rng, rng.randint(1, 2)), polynomial(rng, 1)
    factor = rng.randint(1, 12)
    other = rng.choice(
        [f"{factor}*{f}", f"{f}*{g}^2", f"{factor}*{f}*{g}", f"{factor}*{g}^2", f"{f}^3"]
    )
    x = rng.choice([f"t + sqrt({f})", f"sqrt({f})", f"sqrt({f}) + sqrt({g})"])
    return Case([x, f"{polynomial(rng, 1)} + sqrt({other})"], interval=some_interval(rng))


def absolute_values(rng: random.Random) -> Case:
    f, g = (f"abs({polynomial(rng, rng.randint(1, 3))})" for _ in range(2))
    x = rng.choice([polynomial(rng, 1), f"t/7 + {g}"])
    y = rng.choice([f, f"{f} + t*{g}", f"abs({f} - {rng.randint(1, 4)})", f"sqrt({f})"])
    return Case([x, y], interval=some_interval(rng))


def roots_of_waves(rng: random.Random) -> Case:
    wave = f"({small(rng)} + {small(rng)}*{rng.choice(['cos', 'sin'])}({rng.randint(1, 2)}*t))"
    y = rng.choice([f"sin(t)*sqrt({wave})", f"abs({wave})", "sqrt(1 - cos(t)) + sin(t/2)"])
    return Case(
        [f"{small(rng)}*cos(t) + {rng.randint(0, 2)}*sin(t)", y], interval=some_interval(rng)
    )


def surfaces_and_space_curves(rng: random.Random) -> Case:
    f, g = polynomial(rng, 2), polynomial(rng, rng.randint(1, 2), "s")
    if rng.random() < 0.4:
        root = rng.choice([f"sqrt({f})", f"abs({f})", f"sqrt({f}^2 + 2*{f} + 1)"])
        return Case(
            [polynomial(rng, 1), f"t + {root}", polynomial(rng, 2)], interval=some_interval(rng)
        )
    z = rng.choice(
        [f"sqrt({f} + {g})", f"sqrt({f}) + abs({g})", f"s*({f} + {g})^(1/3)", f"abs({f} + {g})"]
    )
    return Case([f"s + {small(rng)}*t", rng.choice(["t", "s*t"]), z], parameters="st")


def ties(rng: random.Random) -> Case:
    a, b, c = polynomial(rng, rng.randint(1, 3)), polynomial(rng, 1), polynomial(rng, 1)
    tie = rng.choice([[a, b, "1"], [a, "0", b, "1"], [f"{b}*{c}", f"{b} + {c}", "1"]])
    x = f"{polynomial(rng, 1)} + {small(rng)}*q"
    y = rng.choice([f"t*q + {polynomial(rng, 2)}", f"q/(t^2 + {rng.randint(1, 4)})", "a*q^2 + t"])
    return Case([x, y], tie=tie)


def constant_angles(rng: random.Random) -> Case:
    angles = [
        "delta",
        "3/10",
        "1",
        "pi/7",
        "2*pi/9",
        "pi/8",
        "pi/5",
        "2*delta + pi/3",
        "delta - 1/2",
    ]
    phase, turn = rng.choice(angles), rng.choice(angles[:7])
    time, m, n = rng.choice(["t", "w*t"]), rng.randint(1, 2), rng.randint(1, 3)
    if rng.random() < 0.5:
        return Case(
            [f"{small(rng)}*sin({m}*{time} + {phase})", f"{rng.choice('a2')}*cos({n}*{time})"]
        )
    f, g = rng.choice([(polynomial(rng, 1), polynomial(rng, 2)), ("3*cos(t)", f"sin({n}*t) + 1")])
    return Case([f"{f}*cos({turn}) - {g}*sin({turn})", f"{f}*sin({turn}) + {g}*cos({turn})"])


def exponents_and_logarithms(rng: random.Random) -> Case:
    base, m, n = rng.choice(["2", "3", "6", "(2/3)", "a"]), rng.randint(1, 3), rng.randint(1, 3)
    f, g = f"(t^2 + {rng.randint(1, 5)})", f"(t + {rng.randint(1, 5)})"
    choices = [
        [f"{base}^({m}*t + {small(rng)}) + 1", f"({base}^{n})^t + {base}^(-t)"],
        [f"exp({m}*w*t + {rng.choice('1a')})", f"cosh({n}*w*t)"],
        [f"{base}^(t/2 + 1/2)", f"{base}^(t/3) + {small(rng)}"],
        [f"log({f}*{g})", f"({m}*log({f}) + log({g}^{m}) + log({n + 1}))^2"],
        [f"exp({m}*log({g})/{n})", polynomial(rng, 2)],
    ]
    return Case(rng.choice(choices), interval=(-4, 4))


def algebraic_numbers(rng: random.Random) -> Case:
    numbers = ["2^(1/3)", "3^(1/4)", "12^(2/3)", "sqrt(-3)", "exp(2*pi*I/5)", "sqrt(2 + sqrt(2))"]
    numbers += ["sqrt(3 + 2*sqrt(2))", "cos(pi/7)", "sqrt(a)", "sqrt(a^2 + 1)", "k", "k"]
    k, other = rng.choice(numbers), rng.choice(["1", "1", "sqrt(2)"])
    minimal = rng.choice([[-1, -1, 0, 1], [1, 1, 1], [-1, 3, 0, 0, 1]]) if k == "k" else []
    shifted = f"(t + {k})"
    choices = [
        [f"{k}*{polynomial(rng, 1)} + t^2", f"{polynomial(rng, 3)}*{other}"],
        # This map is improper, which only the relation of the number may show.
        [f"{shifted}^2", f"{shifted}^4*{other} + t^2 + 2*{k}*t"],
        [f"{k}*t", f"{other}*sqrt({polynomial(rng, 2)})"],
    ]
    return Case(rng.choice(choices), number=minimal)


def usual_ways(rng: random.Random) -> Case:
    a, b, n = small(rng), small(rng), rng.randint(1, 3)
    kind = rng.randrange(4)
    if kind == 0:
        r = rng.choice(
            [f"{a} + {b}*cos({n}*t)", f"{a}/(6 + {b}*sin(t))", f"sqrt({a}*cos(2*t) + 1)"]
        )
        return Case([f"({r})*cos(t)", f"({r})*sin(t)"], f"r(t) = {r}")
    if kind == 1:
        z = f"({a} + I)*exp(I*t) + {b}/(exp({n}*I*t) + 2)"
        conjugate = z.replace("I", "(-I)")
        return Case([f"({z} + {conjugate})/2", f"({z} - ({conjugate}))/(2*I)"], f"z = {z}")
    points = [(small(rng), small(rng)), (6 + n, small(rng)), (small(rng), 6 + n)]
    text = "".join(f"P{i} = ({x}, {y}); " for i, (x, y) in enumerate(points))
    text += "B(t) = (1 - t)^2 P0 + 2t(1 - t) P1 + t^2 P2; "
    axes = list(zip(*points, strict=True))
    x, y = (f"((1 - t)^2*({p}) + 2*t*(1 - t)*({q}) + t^2*({r}))" for p, q, r in axes)
    dx, dy = (f"(2*(1 - t)*({q - p}) + 2*t*({r - q}))" for p, q, r in axes)
    square = f"({dx}^2 + {dy}^2)"
    if kind == 2:
        offset = [f"{x} - {n}*{dy}/sqrt{square}", f"{y} + {n}*{dx}/sqrt{square}"]
        return Case(offset, text + f"B(t) + {n} perp(unit(B'(t)))")
    along = f"({x}*{dx} + {y}*{dy})/{square}"
    pedal = [f"{x} - {along}*{dx}", f"{y} - {along}*{dy}"]
    return Case(pedal, text + "T = diff(B, t); B - dot(B, T)/dot(T, T) T")


FAMILIES: list[Callable[[random.Random], Case]] = [
    roots,
    nested_roots,
    dependent_roots,
    absolute_values,
    roots_of_waves,
    surfaces_and_space_curves,
    ties,
    constant_angles,
    exponents_and_logarithms,
    algebraic_numbers,
    usual_ways,
]


def trace(
    case: Case, constants: Values, rng: random.Random, least: float
) -> Iterator[Values | None]:
    """For each draw of parameters above `least`, a point of the trace or None."""
    while True:
        values = dict(constants)
        for name in case.parameters:
            anywhere = rng.choice([rng.uniform(-6, 6), math.tan(rng.uniform(-1.56, 1.56))])
            value = rng.uniform(*case.interval) if case.interval else anywhere
            values[name] = flint.acb(value if value > least else -value)
        if case.tie:
            tie = flint.acb_poly([evaluate(c, values) for c in case.tie])
            if tie.degree() == 2:
                width = rng.choice([-1, 1]) * (tie[1] ** 2 - 4 * tie[0]).sqrt()
                values["q"] = (width - tie[1]) / 2
            else:
                values["q"] = rng.choice(tie.roots(tol=2.0**-1000, maxprec=4 * PRECISION))
        try:
            coordinates = [evaluate(formula, values) for formula in case.formulas]
        except NotRealError:
            yield None
        else:
            yield constants | dict(zip("xyz", coordinates, strict=False))


def vanishes(poly: Any, point: list[Ball]) -> bool:
    terms = [
        math.prod(
            (x ** int(e) for x, e in zip(point, powers, strict=True) if e), start=flint.acb(c)
        )
        for powers, c in poly.terms()
    ]
    value = sum(terms, start=flint.acb(0))
    return bool(value.contains(0) and value.rad() <= NARROW * (1 + sum(map(abs, terms))))


def has_least_degree(degree: int, points: list[list[Ball]]) -> bool:
    """Whether no polynomial of a lower degree vanishes at the points, if that is cheap to tell."""
    monomials = [e for e in product(range(degree), repeat=len(points[0])) if sum(e) < degree]
    if len(monomials) > min(MAX_COLUMNS, len(points)):
        return True
    rows = [
        [
            math.prod((x**k for x, k in zip(point, e, strict=True)), start=flint.acb(1))
            for e in monomials
        ]
        for point in points[: len(monomials)]
    ]
    return not flint.acb_mat(rows).det().contains(0)


def judge(case: Case, status: int, output: str, notes: str, rng: random.Random) -> tuple[str, str]:
    """The kind of answer, and what is wrong with it if anything is."""
    flint.ctx.prec = PRECISION
    constants = {name: flint.acb(rng.uniform(0.5, 2.5)) for name in ("a", "w", "delta")}
    if case.number:
        constants["k"] = rng.choice(flint.fmpz_poly(case.number).complex_roots())[0]
    is_real = any(islice(trace(case, constants, random.Random(0), -math.inf), POINTS))
    if "the answer goes beyond it" in notes and not is_real:
        # Where the only roots are those of `t` itself, a range need not hold a real point.
        case = replace(case, interval=None)
    draws = trace(case, constants, rng, 0 if "is read for t >= 0" in notes else -math.inf)

    def real_points(count: int) -> Iterator[Values]:
        return filter(None, (next(draws) for _ in range(count)))

    if status != 0:
        is_empty = status == 3 and next(real_points(MANY_DRAWS // 10), None) is None
        return "nowhere real", "" if is_empty else f"exit status {status}"
    answer = json.loads(output)
    names, space = answer["variables"], len(answer["coordinates"])
    ring: Any = flint.fmpz_mpoly_ctx.get(("v", len(names)), "lex")
    polynomials = [
        ring.from_dict({tuple(term["exponents"]): int(term["coefficient"]) for term in p["terms"]})
        for p in answer["polynomials"]
    ]
    others = [evaluate(name, constants, is_real=False) for name in names[space:]]

    def points(draws: int) -> Iterator[list[Ball]]:
        return ([point[x] for x in names[:space]] + others for point in real_points(draws))

    first = [point for _, point in zip(range(POINTS), points(MANY_DRAWS), strict=False)]
    kind = "hypersurface" if len(polynomials) == 1 else "ideal"
    if not first:
        return kind, "an answer, though nothing is real"
    if len(polynomials) < space - len(case.parameters):
        return kind, "too few polynomials"
    missed = sum(not all(vanishes(p, point) for p in polynomials) for point in first)
    if missed and ("lower dimension" not in notes or missed == len(first)):
        return kind, "does not vanish"
    if kind == "ideal":
        return kind, ""
    content, factors = polynomials[0].factor()
    if abs(content) != 1 or any(multiplicity > 1 for _, multiplicity in factors):
        return kind, "a repeated factor"
    for factor, _ in factors:
        own = [point for point in first if vanishes(factor, point)]
        if not own and not any(vanishes(factor, point) for point in points(MANY_DRAWS)):
            return kind, f"the extra factor {factor}"
        degree = int(max(sum(powers[:space]) for powers in factor.monoms()))
        is_one_piece = "components" not in notes
        if is_one_piece and not has_least_degree(degree, [point[:space] for point in own]):
            return kind, "a polynomial of lower degree vanishes too"
    if len(factors) > 1 and "components" not in notes:
        return kind, "several components, and no note of them"
    return "several components" if len(factors) > 1 else kind, ""


def check(seed: int, command: Sequence[str], seconds: float) -> Verdict:
    """Runs the input of this seed. Returns its kind, and a report if it failed."""
    rng = random.Random(seed)
    case = FAMILIES[seed % len(FAMILIES)](rng)
    text = case.written()

    def verdict(run: Finished) -> Verdict:
        return judge(case, run.returncode, run.stdout, run.stderr, rng)

    return judged_run(seed, command, seconds, text, verdict)


if __name__ == "__main__":
    sys.exit(search(check, __doc__, "input", count=2000))
