#!/usr/bin/env python3
"""Compare Groebner bases and implicit ideals of seeded random inputs with those of Singular.

Reduced bases are unique, so the two answers must be equal up to the scale of each polynomial.
Minimal generators must generate Singular's ideal, and none may lie in the ideal of the others.
An input that Singular does not finish in time is replaced by the next one, and is counted.
"""

import argparse
import re
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random


@dataclass(frozen=True)
class Case:
    """A command of ours, and the same question as an elimination."""

    arguments: list[str]
    generators: list[str]
    dropped: list[str]
    kept: list[str]
    order: str = "dp"
    max_degree: int | None = None
    minimal: bool = False
    modulus: int = 0


def polynomial(random: Random, names: Sequence[str], degree: int, terms: int) -> str:
    """A sum of distinct monomials with nonzero coefficients, one of which has the full degree."""
    sizes = [degree] + [random.randint(0, degree) for _ in range(terms - 1)]
    monomials = sorted({tuple(sorted(random.choices(names, k=size))) for size in sizes})
    coefficients = [c for c in range(-9, 10) if c]
    products = ("*".join([f"({random.choice(coefficients)})", *m]) for m in monomials)
    return "(" + " + ".join(products) + ")"


def system(random: Random, order: str, dropped: int = 0, factor: str = "") -> Case:
    names = ["x", "y", "z", "u"][: random.randint(dropped + 2, 4)]
    degree = 3 if len(names) < 4 and not factor else 2
    count = random.randint(max(2, dropped + 1), len(names))
    generators = [polynomial(random, names, random.randint(2, degree), 5) for _ in range(count)]
    generators[0] += factor and f" + {factor}*{random.choice(names)}"
    gone = random.sample(names, dropped)
    text = "; ".join(["vars: " + ", ".join(names), *(f"{g} = 0" for g in generators)])
    arguments = ["groebner", text, "--order", order]
    arguments += ["--eliminate", ",".join(gone)] if gone else []
    arguments += ["--certify", random.choice(["probable", "proof"])]
    kept = [name for name in names if name not in gone]
    return Case(arguments, generators, gone, kept, {"lex": "lp", "grevlex": "dp"}[order])


def image(
    fractions: Sequence[tuple[str, str]], parameters: list[str], constants: Sequence[str] = ()
) -> Case:
    names = [f"x{i}" for i in range(len(fractions))]
    pairs = list(zip(names, fractions, strict=True))
    lines = ["params: " + ", ".join(parameters), *(f"{x} = ({f})/({g})" for x, (f, g) in pairs)]
    poles = "*".join(sorted({f"({g})" for _, g in fractions}))
    generators = [*(f"({g})*{x} - ({f})" for x, (f, g) in pairs), f"w*{poles} - 1"]
    constants = [name for name in constants if any(name in f + g for f, g in fractions)]
    return Case(["equation", "; ".join(lines)], generators, ["w", *parameters], names + constants)


def curve_fractions(random: Random, size: int, degree: int, t: str = "t") -> list[tuple[str, str]]:
    def draw(top: int) -> str:
        return polynomial(random, [t], top, 4)

    common = draw(random.randint(0, degree))
    return [
        (draw(random.randint(1, degree)), random.choice([common, common, "1", draw(1)]))
        for _ in range(size)
    ]


def curve(random: Random) -> Case:
    return image(curve_fractions(random, random.randint(3, 4), 4), ["t"])


def improper_curve(random: Random) -> Case:
    inner, parameters = random.choice([("(t^2 + t)", ["t"]), ("(s*t + s)", ["s", "t"])])
    return image(curve_fractions(random, 3, 2, inner), parameters)


def curve_with_root(random: Random) -> Case:
    (f, g), *rest = curve_fractions(random, 3, 2)
    return image([(f"{f} + sqrt(2)*t^3", g), *rest], ["t"])


def curve_with_constant(random: Random) -> Case:
    (f, g), *rest = curve_fractions(random, 3, 2)
    return image([(f"{f} + a*t^{random.randint(0, 2)}", g), *rest], ["t"], ["a"])


def trigonometric_curve(random: Random) -> Case:
    """Singular gets the sine and cosine as two variables on a circle."""
    waves = {
        "cos(t)": "c",
        "sin(t)": "s",
        "cos(2*t)": "(c^2 - s^2)",
        "sin(2*t)": "2*c*s",
        "sin(3*t)": "(3*s - 4*s^3)",
    }
    denominator = random.choice(["1", "1", "2 + cos(t)"])
    case = image([(polynomial(random, list(waves), 1, 3), denominator) for _ in range(3)], ["t"])
    plain = [re.sub(r"(sin|cos)\(.*?\)", lambda m: waves[m[0]], g) for g in case.generators]
    return replace(case, generators=[*plain, "c^2 + s^2 - 1"], dropped=["w", "c", "s"])


def surface(random: Random, size: int) -> Case:
    """Every numerator and the denominator vanish at the origin, which is a base point."""

    def draw() -> str:
        return " + ".join(f"{v}*{polynomial(random, ['s', 't'], 1, 2)}" for v in "st")

    common = random.choice([draw(), draw(), "1"])
    return image([(draw(), common) for _ in range(size)], ["s", "t"])


def by_elimination(case: Case) -> Case:
    return replace(case, arguments=[*case.arguments, "--method", "groebner"])


def truncated(random: Random) -> Case:
    case, degree = random.choice([curve(random), surface(random, 5)]), random.randint(2, 3)
    return replace(case, arguments=[*case.arguments, f"--max-degree={degree}"], max_degree=degree)


def sparse_map(random: Random, homogeneous: bool = False) -> Case:
    """Monomials and binomials in two or three parameters, whose image is no hypersurface."""
    parameters = ["r", "s", "t"][: random.randint(2 + homogeneous, 3)]

    def monomial() -> str:
        return "*".join(random.choices(parameters, k=2 if homogeneous else random.randint(1, 3)))

    def draw() -> str:
        return monomial() + random.choice(["", "", f" + ({random.randint(-3, 3)})*{monomial()}"])

    return image([(draw(), "1") for _ in range(len(parameters) + random.randint(2, 3))], parameters)


def by_interpolation(case: Case) -> Case:
    return replace(case, arguments=[*case.arguments, "--method", "modular"])


def minimal(case: Case) -> Case:
    return replace(case, arguments=[*case.arguments, "--minimal"], minimal=True)


SMALL_PRIMES = [2, 2, 3, 3, 5, 7]
PRIMES = [*SMALL_PRIMES, 11, 101, 32003, 65537, 2**31 - 1, 2**49 - 81, 2**62 - 57]


def modulo(random: Random, case: Case, primes: Sequence[int] = PRIMES) -> Case:
    prime = random.choice(primes)
    return replace(case, arguments=[*case.arguments, f"--modulus={prime}"], modulus=prime)


def inseparable(random: Random) -> Case:
    """A curve in a power of its parameter, or a surface in which one parameter is such a power."""
    prime = random.choice(SMALL_PRIMES[:5])
    if random.random() < 0.5:
        case = image(curve_fractions(random, random.randint(2, 3), 2, f"t^{prime}"), ["t"])
    else:
        names = [f"s^{prime}", "t"]
        case = image([(polynomial(random, names, 2, 3), "1") for _ in range(3)], ["s", "t"])
    return modulo(random, case, [prime])


def losing_dimension(random: Random) -> Case:
    """A map in which one parameter has only coefficients that vanish."""
    prime, size = random.choice(PRIMES), random.randint(2, 3)
    pairs = [
        (f"{f} + {prime}*s*t^{i}", g) for i, (f, g) in enumerate(curve_fractions(random, size, 2))
    ]
    return modulo(random, image(pairs, ["s", "t"]), [prime])


KINDS: dict[str, Callable[[Random], Case]] = {
    "grevlex": lambda random: system(random, "grevlex"),
    "lex": lambda random: system(random, "lex"),
    "elimination": lambda random: system(random, "grevlex", random.randint(1, 2)),
    "elimination, then lex": lambda random: system(random, "lex", 1),
    "system with a root": lambda random: system(random, "grevlex", 0, "sqrt(2)"),
    "curve": curve,
    "curve by elimination": lambda random: by_elimination(curve(random)),
    "improper curve": improper_curve,
    "curve with a root": curve_with_root,
    "curve with a constant": curve_with_constant,
    "trigonometric curve": trigonometric_curve,
    "surface in 4-space": lambda random: surface(random, 4),
    "surface by elimination": lambda random: by_elimination(surface(random, 3)),
    "plane curve by elimination": lambda r: by_elimination(image(curve_fractions(r, 2, 5), ["t"])),
    "up to a degree": truncated,
    "sparse map by interpolation": lambda random: by_interpolation(sparse_map(random)),
    "surface by interpolation": lambda random: by_interpolation(surface(random, 4)),
    "minimal, of a curve": lambda random: minimal(image(curve_fractions(random, 3, 3), ["t"])),
    "minimal, of a sparse map": lambda random: minimal(sparse_map(random)),
    "minimal, of a cone": lambda random: minimal(by_interpolation(sparse_map(random, True))),
    "mod p: grevlex": lambda random: modulo(random, system(random, "grevlex")),
    "mod p: lex": lambda random: modulo(random, system(random, "lex"), PRIMES[:-2]),
    "mod p: elimination": lambda random: modulo(random, system(random, "grevlex", 1)),
    "mod p: plane curve": lambda r: modulo(r, image(curve_fractions(r, 2, 6), ["t"])),
    "mod p: surface": lambda random: modulo(random, surface(random, 3)),
    "mod p: space curve": lambda random: modulo(random, curve(random)),
    "mod p: improper curve": lambda random: modulo(random, improper_curve(random)),
    "mod p: curve with a constant": lambda random: modulo(random, curve_with_constant(random)),
    "mod p: trigonometric curve": lambda r: modulo(r, trigonometric_curve(r), PRIMES[2:]),
    "mod p: surface in 4-space": lambda random: modulo(random, surface(random, 4)),
    "mod p: minimal": lambda random: modulo(random, minimal(sparse_map(random))),
    "mod p: up to a degree": lambda random: modulo(random, truncated(random)),
    "mod p: by interpolation": lambda r: modulo(r, by_interpolation(sparse_map(r)), PRIMES[-5:]),
    "mod p: inseparable": inseparable,
    "mod p: losing a dimension": losing_dimension,
}


class UndefinedError(Exception):
    """A denominator of the input is zero modulo its prime, as it is written."""


def singular_program(case: Case, answer: Sequence[str]) -> str:
    """A program that prints `equal` if `answer` is the basis, or minimal generators."""
    has_root = any("sqrt(2)" in generator for generator in case.generators)
    field, relation = ("(0, q)", "minpoly = q^2 - 2;") if has_root else (str(case.modulus), "")
    if case.modulus >= 2**31:
        field = f"(integer, {case.modulus})"
    bound = "1" if case.max_degree is None else f"deg(G[i]) <= {case.max_degree}"
    is_basis = f"""
        for (i = 1; i <= ncols(G); i++) {{ if (G[i] != 0 && {bound}) {{
            wanted++;
            for (j = 1; j <= ncols(A); j++) {{
                if (A[j] != 0 && leadcoef(A[j]) * G[i] == leadcoef(G[i]) * A[j])
                    {{ found++; break; }}
            }}
        }} }}
    """
    is_minimal = """
        wanted = size(A) + size(reduce(G, std(A))) + size(reduce(A, G));
        ideal others;
        for (i = 1; i <= ncols(A); i++) {
            others = A; others[i] = 0;
            if (reduce(A[i], std(others)) != 0) { found++; }
        }
    """
    return f"""
        option(redSB); option(redTail);
        ring R = {field}, ({", ".join(case.dropped + case.kept)}), dp; {relation}
        ideal I = std(ideal({", ".join(case.generators)}));
        if (deg(I[1]) == 0 && {int("w" in case.dropped)}) {{ "undefined"; quit; }}
        {f"I = eliminate(I, {'*'.join(case.dropped)});" if case.dropped else ""}
        ring S = {field}, ({", ".join(case.kept)}), {case.order}; {relation}
        ideal G = {"std" if case.modulus else "groebner"}(imap(R, I));
        ideal A = {", ".join(answer) or "0"};
        int i; int j; int wanted; int found;
        {is_minimal if case.minimal else is_basis}
        if (found == wanted && found == {len(answer)}) {{ "equal"; }} else {{ G; }}
        quit;
    """.replace("sqrt(2)", "q")


def singular_objects(case: Case, answer: Sequence[str], limit: float) -> str:
    """What Singular says against an answer, or nothing. It may time out, or find no map."""
    program = singular_program(case, answer)
    words = ["Singular", "--quiet", "--no-rc"]
    run = subprocess.run(words, input=program, capture_output=True, text=True, timeout=limit)
    if run.stdout.strip() == "undefined":
        raise UndefinedError
    return "" if run.stdout.strip() == "equal" else f"Singular says: {run.stdout[:400]}"


def compare(
    binary: str, count: int, seed: int, limit: float, kinds: Sequence[str] = tuple(KINDS)
) -> tuple[list[str], Counter[str]]:
    """The disagreements, and how many inputs of each kind were compared or were too slow."""
    faults: list[str] = []
    tally: Counter[str] = Counter()
    for index in range(count):
        kind = kinds[index % len(kinds)]
        random = Random(f"{seed} {index}")
        while True:
            case = KINDS[kind](random)
            words = [binary, *case.arguments, "--timeout=60"]
            run = subprocess.run(words, capture_output=True, text=True)
            try:
                answer = [line for line in run.stdout.splitlines() if not line.startswith("#")]
                # Singular must agree that the image fills its space, or that there is no map.
                is_judged = re.search("no polynomial equation|is zero modulo", run.stderr)
                has_failed = run.returncode and not is_judged
                fault = run.stderr if has_failed else singular_objects(case, answer, limit)
                break
            except subprocess.TimeoutExpired:
                tally["replaced, as Singular was too slow"] += 1
            except UndefinedError:
                tally["replaced, as a denominator vanishes"] += 1
        tally[kind] += 1
        faults += [f"{shlex.join(words)}\n  {fault}"] if fault else []
    return faults, tally


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default="target/release/implicitize")
    parser.add_argument("--count", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--limit", type=float, default=20, help="seconds for each run of Singular")
    parser.add_argument("--kinds", default="", help="only the kinds of input that match this")
    arguments = parser.parse_args()
    kinds = [kind for kind in KINDS if re.search(arguments.kinds, kind)]
    faults, tally = compare(arguments.bin, arguments.count, arguments.seed, arguments.limit, kinds)
    print(*faults, *(f"{count:5} {kind}" for kind, count in tally.items()), sep="\n")
    print(f"{arguments.count - len(faults)} agree, {len(faults)} differ")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
