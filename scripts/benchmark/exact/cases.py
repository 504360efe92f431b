"""The inputs: the repository's examples, seeded random families, and an optional folder."""

import itertools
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


def generate(name: str) -> str | None:
    """A dense map with one-digit coefficients, if `name` is of one of these forms.

    `curve-D` is a rational plane curve. `triangle-D` is a polynomial surface of total degree D.
    `tensor-MxN` has degrees M and N, and `tensor-MxN-rational` has a common denominator too.
    """
    family, _, shape = name.partition("-")
    size, _, rational = shape.partition("-")
    if family not in ("curve", "triangle", "tensor") or not size.replace("x", "").isdigit():
        return None
    degrees = [int(word) for word in size.split("x")]
    if family == "curve":
        parameters, coordinates = "t", "xy"
        monomials = [f"t^{i}" for i in range(degrees[0] + 1)]
    else:
        parameters, coordinates = "s, t", "xyz"
        box = itertools.product(range(degrees[0] + 1), range(degrees[-1] + 1))
        monomials = [f"s^{i}*t^{j}" for i, j in box if family == "tensor" or i + j <= degrees[0]]
    generator = random.Random(f"{SEED} {name}")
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
        folders = ["generic", "large", "public", "papers"]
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
