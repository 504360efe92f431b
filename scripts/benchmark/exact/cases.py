"""The inputs: the repository's examples, seeded random families, and an optional folder."""

import itertools
import math
import random
from collections.abc import Iterable
from pathlib import Path

from ..harness import ROOT, Bench
from .ideal import Map, UnsupportedError

SEED = 1
DIGITS = [digit for digit in range(-9, 10) if digit]


def random_polynomial(monomials: Iterable[str], generator: random.Random) -> str:
    terms = (f"{generator.choice(DIGITS)}*{monomial}" for monomial in monomials)
    return " + ".join(terms).replace("+ -", "- ")


def discriminant(degree: int) -> str:
    """The coefficients of `(X + t)^2 q(X)`."""
    lines = [f"params: t, {', '.join(f'q{k}' for k in range(degree - 1))}"]
    for k in range(degree + 1):
        factors = enumerate(["t^2*", "2*t*", ""])
        terms = [f"{factor}q{k - j}" for j, factor in factors if 0 <= k - j < degree - 1]
        lines.append(f"c{k} = {' + '.join(terms)}")
    return "\n".join(lines) + "\n"


def patch_of_doubles(m: int, n: int, generator: random.Random) -> str:
    """A rational Bezier patch whose control points and weights have 17 digits."""
    basis = [
        f"{math.comb(m, i) * math.comb(n, j)}*s^{i}*(1-s)^{m - i}*t^{j}*(1-t)^{n - j}"
        for i, j in itertools.product(range(m + 1), range(n + 1))
    ]
    weighted = [f"{generator.uniform(0.8, 1.2):.16f}*{function}" for function in basis]
    lines = ["params: s, t"]
    for name in "xyz":
        numerator = " + ".join(f"{generator.uniform(1, 9):.16f}*{term}" for term in weighted)
        lines.append(f"{name} = ({numerator})/({' + '.join(weighted)})")
    return "\n".join(lines) + "\n"


def generate(name: str) -> str | None:
    """The map of this name, if it is of one of these forms.

    `curve-D` is a rational plane curve. `triangle-D` is a polynomial surface of total degree D.
    `tensor-MxN` has degrees M and N, and `tensor-MxN-rational` has a common denominator too.
    These are dense, with one-digit coefficients. The others are `patch-MxN` and `discriminant-D`.
    """
    family, _, shape = name.partition("-")
    size, _, rational = shape.partition("-")
    families = "curve", "triangle", "tensor", "patch", "discriminant"
    if family not in families or not size.replace("x", "").isdigit():
        return None
    degrees = [int(word) for word in size.split("x")]
    generator = random.Random(f"{SEED} {name}")
    if family == "discriminant":
        return discriminant(degrees[0])
    if family == "patch":
        return patch_of_doubles(degrees[0], degrees[-1], generator)
    if family == "curve":
        parameters, coordinates = "t", "xy"
        monomials = [f"t^{i}" for i in range(degrees[0] + 1)]
    else:
        parameters, coordinates = "s, t", "xyz"
        box = itertools.product(range(degrees[0] + 1), range(degrees[-1] + 1))
        monomials = [f"s^{i}*t^{j}" for i, j in box if family == "tensor" or i + j <= degrees[0]]
    formulas = [random_polynomial(monomials, generator) for _ in coordinates]
    if rational or family == "curve":
        denominator = random_polynomial(monomials, generator)
        formulas = [f"({formula})/({denominator})" for formula in formulas]
    lines = (f"{x} = {formula}\n" for x, formula in zip(coordinates, formulas, strict=True))
    return f"params: {parameters}\n" + "".join(lines)


def named(bench: Bench, names: Iterable[str]) -> list[Path]:
    """The wanted cases of these names. Those in the folder of --cases come before our own."""
    paths = []
    for name in filter(bench.wants, names):
        folders = ["generic", "large", "public", "papers", "doubles"]
        given = [bench.cases / folder / f"{name}.txt" for folder in folders if bench.cases]
        if path := next(filter(Path.exists, [*given, ROOT / f"data/{name}.txt"]), None):
            paths.append(path)
        elif text := generate(name):
            paths.append(bench.file(f"{name}.txt", text))
        else:
            bench.log(f"{name} is left out: only --cases can supply it")
    return paths


def given(bench: Bench, *folders: str) -> list[Path]:
    """The wanted cases in some subfolders of --cases."""
    paths = (path for name in folders if bench.cases for path in bench.cases.glob(f"{name}/*.txt"))
    return sorted(path for path in paths if bench.wants(path.stem))


def examples(bench: Bench) -> list[Path]:
    """The wanted examples of the repository that are hypersurfaces in a notation for the peers."""
    paths = []
    for path in sorted(path for path in ROOT.glob("data/*.txt") if bench.wants(path.stem)):
        try:
            source = Map(path)
        except UnsupportedError as error:
            bench.log(f"{path.stem} is left out: {error}")
            continue
        if len(source.coordinates) == len(source.parameters) + 1:
            paths.append(path)
    return paths


def distinct(paths: Iterable[Path]) -> list[Path]:
    """The first case of each name."""
    first: dict[str, Path] = {}
    for path in paths:
        first.setdefault(path.stem, path)
    return list(first.values())
