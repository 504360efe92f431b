"""Checks `implicitize equation` on seeded random maps, with python-flint as the judge.

An answer for a hypersurface must vanish on the map and be irreducible, which together make it the
minimal equation. Each generator of an ideal must vanish. A map that fills its space must be
refused. The dimension comes from the rank of the Jacobian, computed here.

    python scripts/random_maps.py --count 10000
"""

import json
import random
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import flint

from seeded_search import Finished, Verdict, judged_run, search

RING: Any = flint.fmpz_mpoly_ctx.get(("s", "t", "a"), "lex")
S, T, A = RING.gens()
ONE = RING.constant(1)
POINTS = 3
POINT_RANGE = 10**9


@dataclass(frozen=True)
class Value:
    """An expression as text, and as a quotient in which angles are half-angle tangents."""

    text: str
    above: Any
    below: Any = field(default_factory=lambda: ONE)

    def __add__(self, other: "Value") -> "Value":
        above = self.above * other.below + other.above * self.below
        return reduced(f"{self.text} + {other.text}", above, self.below * other.below)

    def __mul__(self, other: "Value") -> "Value":
        text = f"({self.text})*({other.text})"
        return reduced(text, self.above * other.above, self.below * other.below)

    def __truediv__(self, other: "Value") -> "Value":
        if other.above == 0:
            return self
        text = f"({self.text})/({other.text})"
        return reduced(text, self.above * other.below, self.below * other.above)

    def __pow__(self, exponent: int) -> "Value":
        above, below = (self.above, self.below) if exponent >= 0 else (self.below, self.above)
        return Value(f"({self.text})^({exponent})", above ** abs(exponent), below ** abs(exponent))

    def slope(self, variable: int, point: Sequence[int]) -> Any:
        """The partial derivative at the point, times the square of the denominator."""
        above, below = self.above, self.below
        return (above.derivative(variable) * below - above * below.derivative(variable))(*point)


def reduced(text: str, above: Any, below: Any) -> Value:
    common = above.gcd(below)
    return Value(text, above / common, below / common)


PLAIN = (Value("t", T), Value("s", S))


def number(n: int) -> Value:
    return Value(str(n), RING.constant(n))


def combination(rng: random.Random, parts: Sequence[Value]) -> Value:
    """Mostly small coefficients, which make coincidences likely, and now and then a long one."""
    size = rng.choice([1, 1, 2, 9, 9, 9, 10**12])
    terms = [number(rng.choice([-1, 1]) * rng.randint(1, size)) * part for part in parts]
    return sum(terms[1:], terms[0])


def polynomial(
    rng: random.Random, variables: Sequence[Value], degree: int, terms: int, least: int = 0
) -> Value:
    parts = []
    for _ in range(rng.randint(1, terms)):
        part, left = number(1), degree
        for variable in rng.sample(variables, len(variables)):
            exponent = rng.randint(least, left)
            part, left = part * variable**exponent, left - max(exponent, 0)
        parts.append(part)
    return combination(rng, parts)


def wave(rng: random.Random, multiples: Sequence[int]) -> Value:
    """The sine or cosine of a sum of multiples of t and s."""
    cos, sin, below = ONE, 0 * ONE, ONE
    for k, u in zip(multiples, (T, S), strict=False):
        c, s = 1 - u * u, (2 if k > 0 else -2) * u
        for _ in range(abs(k)):
            cos, sin, below = cos * c - sin * s, sin * c + cos * s, below * (1 + u * u)
    angle = " + ".join(f"{k}*{name}" for k, name in zip(multiples, "ts", strict=False))
    return rng.choice([Value(f"cos({angle})", cos, below), Value(f"sin({angle})", sin, below)])


def sparse(rng: random.Random, dimension: int) -> list[Value]:
    degree, least = (12, rng.choice([0, -4])) if dimension == 1 else (3, rng.choice([0, 0, -1]))
    return [polynomial(rng, PLAIN[:dimension], degree, 3, least) for _ in range(dimension + 1)]


def quotients(rng: random.Random, variables: Sequence[Value], degree: int) -> list[Value]:
    shared = polynomial(rng, variables, degree, 4)
    below = [shared if rng.random() < 0.7 else polynomial(rng, variables, 1, 3) for _ in "xyz"]
    return [polynomial(rng, variables, degree, 5) / q for q in below[: len(variables) + 1]]


def rational(rng: random.Random, dimension: int) -> list[Value]:
    return quotients(rng, PLAIN[:dimension], 7 if dimension == 1 else 2)


def trigonometric(rng: random.Random, dimension: int) -> list[Value]:
    reach = 4 if dimension == 1 else 1

    def series(terms: int) -> Value:
        angles = [[rng.randint(-reach, reach) for _ in range(dimension)] for _ in range(terms)]
        return combination(rng, [wave(rng, angle) for angle in angles])

    below = series(2) if rng.random() < 0.3 / dimension else number(1)
    return [series(rng.randint(1, 4 - dimension)) / below for _ in range(dimension + 1)]


def improper(rng: random.Random, dimension: int) -> list[Value]:
    """A map composed with another, which may also have more parameters than it needs."""
    sources = PLAIN[: rng.randint(dimension, 2)]
    inner = [
        polynomial(rng, sources, 4 - dimension, 3) / polynomial(rng, sources, 1, 2)
        for _ in range(dimension)
    ]
    inner = [value if value.above != 0 else PLAIN[0] for value in inner]
    return quotients(rng, inner, 4 if dimension == 1 else 2)


def base_points(rng: random.Random, dimension: int) -> list[Value]:
    """All numerators and the denominator lie in one ideal, so they have common zeros."""
    variables = PLAIN[:dimension]
    ideal = [polynomial(rng, variables, 2, 3) for _ in variables]

    def member() -> Value:
        return combination(
            rng, [g * polynomial(rng, variables, 5 - 2 * dimension, 3) for g in ideal]
        )

    below = member()
    return [member() / below for _ in range(dimension + 1)]


def symbolic(rng: random.Random, dimension: int) -> list[Value]:
    variables = [*PLAIN[:dimension], Value("a", A)]
    below = polynomial(rng, variables, 1, 2)
    return [polynomial(rng, variables, 6 - 2 * dimension, 3) / below for _ in range(dimension + 1)]


FAMILIES: list[Callable[[random.Random, int], list[Value]]] = [
    sparse,
    rational,
    trigonometric,
    improper,
    base_points,
    symbolic,
]


def regular_point(rng: random.Random, values: Sequence[Value]) -> list[int]:
    while True:
        point = [rng.randint(-POINT_RANGE, POINT_RANGE) for _ in range(3)]
        if all(value.below(*point) != 0 for value in values):
            return point


def fault_in(polynomial: Any, names: list[str], values: list[Value], rng: random.Random) -> str:
    """Why the polynomial does not vanish on the map, or nothing."""
    degrees = polynomial.degrees()
    for _ in range(POINTS):
        point = regular_point(rng, values)
        image = dict(zip("xyz", values, strict=False)) | {"a": Value("a", A)}
        powers = []
        for name, degree in zip(names, degrees, strict=True):
            above, below = image[name].above(*point), image[name].below(*point)
            powers.append([above**e * below ** (degree - e) for e in range(degree + 1)])
        total = 0
        for exponents, term in polynomial.terms():
            for table, e in zip(powers, exponents, strict=True):
                term *= table[e]
            total += term
        if total != 0:
            return "does not vanish"
    return ""


def judge(values: list[Value], status: int, output: str, rng: random.Random) -> tuple[str, str]:
    """The kind of image, and what is wrong with the answer if anything is."""
    point = regular_point(rng, values)
    rank = flint.fmpz_mat([[value.slope(v, point) for v in (0, 1)] for value in values]).rank()
    kind = ("full", "hypersurface", "ideal", "ideal")[len(values) - rank]
    if status != 0 or kind == "full":
        return kind, "" if (kind, status) == ("full", 3) else f"exit status {status}"
    answer = json.loads(output)
    ring: Any = flint.fmpz_mpoly_ctx.get(tuple(answer["variables"]), "lex")
    polynomials = [
        ring.from_dict({tuple(term["exponents"]): int(term["coefficient"]) for term in p["terms"]})
        for p in answer["polynomials"]
    ]
    if len(polynomials) < len(values) - rank or any(p == 0 for p in polynomials):
        return kind, "too few polynomials"
    if kind == "hypersurface":
        content, factors = polynomials[0].factor()
        if len(polynomials) > 1 or abs(content) != 1 or [power for _, power in factors] != [1]:
            return kind, "not one irreducible polynomial"
    faults = (fault_in(p, answer["variables"], values, rng) for p in polynomials)
    return kind, next(filter(None, faults), "")


def check(seed: int, command: Sequence[str], seconds: float) -> Verdict:
    """Runs the map of this seed. Returns its kind, and a report if it failed."""
    rng = random.Random(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    values = family(rng, rng.choice([1, 1, 2]))
    text = "; ".join(f"{name} = {value.text}" for name, value in zip("xyz", values, strict=False))
    text = ("params: s, t; " if re.search(r"\bs\b", text) else "params: t; ") + text

    def verdict(run: Finished) -> Verdict:
        return judge(values, run.returncode, run.stdout, rng)

    return judged_run(seed, command, seconds, text, verdict)


if __name__ == "__main__":
    sys.exit(search(check, __doc__, "map", count=10_000))
