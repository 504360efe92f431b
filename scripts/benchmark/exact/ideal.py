"""A case file as the polynomial system that a user would hand to an elimination program.

It shares no code with the engine. An angle becomes a cosine and a sine on the unit circle, an
exponential becomes a variable, and symbolic constants are variables that are kept.
"""

import ast
import math
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from flint import fmpq_mpoly, fmpq_mpoly_ctx

CIRCULAR = {"sin", "cos", "tan"}
HYPERBOLIC = {"exp", "sinh", "cosh"}
DECIMAL = re.compile(r"(?<![\w.])(\d+\.\d*(?:e[-+]?\d+)?|\d+e[-+]?\d+)")
INVERSE = "inverse"

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]


class UnsupportedError(Exception):
    """The case uses notation that is not translated for the peers."""

    def __init__(self, notation: str) -> None:
        super().__init__(f"no translation of {notation} for the peers")


@dataclass(frozen=True)
class System:
    """Integer polynomials, from which some variables are to be eliminated."""

    eliminated: list[str]
    kept: list[str]
    equations: list[str]


def linear_form(node: ast.expr) -> dict[str, Fraction]:
    """The multiple of each symbol in an angle. The key "" holds the constant term."""
    match node:
        case ast.Name(id=name):
            return {name: Fraction(1)}
        case ast.Constant(value=int(value)):
            return {"": Fraction(value)}
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return {name: -k for name, k in linear_form(operand).items()}
        case ast.BinOp(left=left, op=operator, right=right):
            a, b = linear_form(left), linear_form(right)
            if isinstance(operator, ast.Add | ast.Sub):
                sign = 1 if isinstance(operator, ast.Add) else -1
                return {x: a.get(x, Fraction(0)) + sign * b.get(x, Fraction(0)) for x in a | b}
            if isinstance(operator, ast.Mult) and {""} in (set(a), set(b)):
                return {x + y: a[x] * b[y] for x in a for y in b}
            if isinstance(operator, ast.Div) and set(b) == {""}:
                return {name: k / b[""] for name, k in a.items()}
    raise UnsupportedError(ast.unparse(node))


def parse(formula: str) -> ast.expr:
    exact = DECIMAL.sub(lambda number: f"({Fraction(number[1])})", formula)
    try:
        return ast.parse(exact.replace("^", "**").strip(), mode="eval").body
    except SyntaxError as error:
        raise UnsupportedError(formula) from error


class Map:
    """The coordinates of a case, as quotients of polynomials."""

    def __init__(self, path: Path) -> None:
        text = re.sub(r"#.*", "", path.read_text())
        declared = re.search(r"^params: (.*)$", text, re.MULTILINE)
        if not declared:
            raise UnsupportedError("a file without `params:`")
        formulas = {x: parse(f) for x, f in re.findall(r"^(\w+) = (.*)$", text, re.MULTILINE)}
        nodes = [node for formula in formulas.values() for node in ast.walk(formula)]
        self.parameters = re.findall(r"\w+", declared[1])
        # For each symbol in an angle or exponent, the number of its steps that make one.
        self.steps: dict[str, int] = {}
        self.angles: set[str] = set()
        for node in nodes:
            if isinstance(node, ast.Call):
                self.note_argument(ast.unparse(node.func), linear_form(node.args[0]))
        symbols = {node.id for node in nodes if isinstance(node, ast.Name)}
        self.kept = [*formulas, *sorted(symbols - {*self.parameters} - CIRCULAR - HYPERBOLIC)]
        self.eliminated = [
            variable
            for name in self.parameters
            for variable in ([f"{name}c", f"{name}s"] if name in self.angles else [name])
        ]
        self.ring = fmpq_mpoly_ctx.get([INVERSE, *self.eliminated, *self.kept], "lex")
        self.one = self.ring.constant(1)
        self.coordinates = {x: self.evaluate(formula) for x, formula in formulas.items()}

    def note_argument(self, function: str, form: dict[str, Fraction]) -> None:
        if function not in CIRCULAR | HYPERBOLIC or not set(form) <= set(self.parameters):
            raise UnsupportedError(function)
        for name, multiple in form.items():
            self.steps[name] = math.lcm(self.steps.get(name, 1), multiple.denominator)
            if function in CIRCULAR:
                self.angles.add(name)

    def variable(self, name: str) -> fmpq_mpoly:
        return self.ring.gen(self.ring.variable_to_index(name))

    def evaluate(self, node: ast.expr) -> Quotient:
        numerator, denominator = self.expand(node)
        common = numerator.gcd(denominator)
        return numerator / common, denominator / common

    def expand(self, node: ast.expr) -> Quotient:
        match node:
            case ast.Constant(value=int(value)):
                return self.one * value, self.one
            case ast.Name(id=name) if name not in self.steps:
                return self.variable(name), self.one
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                f, g = self.evaluate(operand)
                return -f, g
            case ast.Call(func=ast.Name(id=function), args=[argument]):
                multiples = {x: int(k * self.steps[x]) for x, k in linear_form(argument).items()}
                rule = self.circular if function in CIRCULAR else self.hyperbolic
                return rule(multiples)[function]
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                (f, g), power = self.evaluate(left), linear_form(right).get("")
                if power is not None and power.denominator == 1:
                    n = int(power)
                    return (f**n, g**n) if n >= 0 else (g**-n, f**-n)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub() | ast.Mult() | ast.Div()):
                (f, g), (p, q) = self.evaluate(left), self.evaluate(node.right)
                return {
                    ast.Add: (f * q + p * g, g * q),
                    ast.Sub: (f * q - p * g, g * q),
                    ast.Mult: (f * p, g * q),
                    ast.Div: (f * q, g * p),
                }[type(node.op)]
        raise UnsupportedError(ast.unparse(node))

    def circular(self, multiples: dict[str, int]) -> dict[str, Quotient]:
        cosine, sine = self.one, self.one * 0
        for name, multiple in multiples.items():
            c, s = self.variable(f"{name}c"), self.variable(f"{name}s")
            for turn in [s] * multiple + [-s] * -multiple:
                cosine, sine = cosine * c - sine * turn, sine * c + cosine * turn
            # Powers of the sine give way to those of the cosine, as in Chebyshev's polynomials.
            square = self.one - c * c
            cosine, sine = (without_square(f, s, square) for f in (cosine, sine))
        return {"cos": (cosine, self.one), "sin": (sine, self.one), "tan": (sine, cosine)}

    def hyperbolic(self, multiples: dict[str, int]) -> dict[str, Quotient]:
        f, g = self.one, self.one
        for name, k in multiples.items():
            f, g = f * self.variable(name) ** max(k, 0), g * self.variable(name) ** max(-k, 0)
        return {
            "exp": (f, g),
            "cosh": (f * f + g * g, 2 * f * g),
            "sinh": (f * f - g * g, 2 * f * g),
        }

    def systems(self) -> list[System]:
        """The plain system, and then one that excludes the poles if there are any.

        The plain one is often faster, but with base points its answer is wrong.
        """
        equations = [self.variable(x) * g - f for x, (f, g) in self.coordinates.items()]
        for name in sorted(self.angles):
            equations.append(self.variable(f"{name}c") ** 2 + self.variable(f"{name}s") ** 2 - 1)
        plain = System(self.eliminated, self.kept, [with_integers(f) for f in equations])
        poles = self.one
        for _, denominator in self.coordinates.values():
            poles *= denominator / denominator.gcd(poles)
        if poles.is_constant():
            return [plain]
        excluded = with_integers(self.variable(INVERSE) * poles - 1)
        return [plain, System([INVERSE, *self.eliminated], self.kept, [*plain.equations, excluded])]

    def polynomial(self, text: str) -> fmpq_mpoly:
        """The monic multiple of a printed polynomial."""
        f = fmpq_mpoly(re.sub(r"\s", "", text), self.ring)
        return f if f.is_zero() else f / f.leading_coefficient()


def without_square(f: fmpq_mpoly, root: fmpq_mpoly, square: fmpq_mpoly) -> fmpq_mpoly:
    """`f` with `square` in place of `root` squared."""
    quotient, remainder = divmod(f, root * root)
    return f if quotient.is_zero() else remainder + without_square(quotient * square, root, square)


def with_integers(f: fmpq_mpoly) -> str:
    scale = math.lcm(*(int(coefficient.q) for coefficient in f.coeffs()))
    return str(f * scale).replace(" ", "")
