"""The classical methods, `analyze` and `envelope` on seeded random input, against Singular.

ELIMINATION_SEEDS sets the number of inputs of each kind.
"""

import json
import os
import random
import subprocess
from pathlib import Path

import pytest

SEEDS = range(int(os.environ.get("ELIMINATION_SEEDS", "8")))
PRIME = 32003  # Decompositions over the rationals can take minutes.
PRELUDE = """
LIB "primdec.lib";
proc same(poly f, poly g) { return(f*leadcoef(g) == g*leadcoef(f) && f != 0); }
"""


def run(*arguments):
    """The JSON answer, or the message of a refusal with status 3."""
    command = [
        os.environ["IMPLICITIZE"],
        *arguments,
        "--format",
        "json",
        "--timeout",
        "120",
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode in (0, 3), done.stderr
    return done.stderr if done.returncode else json.loads(done.stdout)


def singular(script):
    done = subprocess.run(
        ["Singular", "-q", "--no-rc"],
        input=PRELUDE + script + "quit;",
        capture_output=True,
        text=True,
        check=True,
        timeout=20,
    )
    return done.stdout.split()


def polynomial(generator, names, degree, terms):
    """A sparse polynomial in which each name occurs."""

    def term(factors):
        return "*".join([f"({generator.choice([-3, -2, -1, 1, 2, 3])})", *factors])

    monomials = [generator.choices(names, k=generator.randint(0, degree)) for _ in range(terms)]
    monomials += [[name] * generator.randint(1, degree) for name in names]
    distinct = sorted({tuple(sorted(monomial)) for monomial in monomials})
    return "(" + "+".join(map(term, distinct)) + ")"


def random_map(generator, parameters):
    """Numerators and denominators of a hypersurface, often improper or with base points."""
    names, degree = list(parameters), 4 - len(parameters)
    if generator.random() < 0.4:
        names[0] = generator.choice([f"({names[0]}^2)", f"({names[0]}^2+{names[-1]})"])
    common = generator.choice(["1", polynomial(generator, names, degree, 1)])
    return [
        (
            polynomial(generator, names, degree, 2),
            generator.choice([common, common, polynomial(generator, names, 1, 1)]),
        )
        for _ in range(len(parameters) + 1)
    ]


def as_text(parameters, fractions):
    lines = [f"{x} = {f}/({g})" for x, (f, g) in zip("xyz", fractions, strict=False)]
    return "; ".join([f"params: {', '.join(parameters)}", *lines])


def graph(fractions, values="xyz"):
    """The equations of the graph away from the poles, in the inverse w."""
    levels = [f"({g})*({x})-{f}" for x, (f, g) in zip(values, fractions, strict=False)]
    poles = "*".join(sorted({f"({g})" for _, g in fractions}))
    return ",".join([*levels, f"w*{poles}-1"])


@pytest.mark.parametrize("parameters", ["t", "st"])
@pytest.mark.parametrize("seed", SEEDS)
def test_classical_methods_give_the_irreducible_equation(parameters, seed):
    fractions = random_map(random.Random(seed), parameters)
    methods = ["sylvester", "bezout"] + ["mu-basis"] * (parameters == "t")
    answers = [run(as_text(parameters, fractions), "--method", method) for method in methods]
    if isinstance(answers[0], str):
        assert "does not apply" in answers[0]
        assert run("analyze", as_text(parameters, fractions))["dimension"] < len(parameters)
        return
    texts = {answer["polynomials"][0]["text"] for answer in answers}
    assert len(texts) == 1
    values = ",".join(f"number({f})/number({g})" for f, g in fractions)
    script = f"""
        ring r = 0,({",".join("xyz"[: len(fractions)])}),dp; poly f = {texts.pop()};
        list factors = factorize(f, 2); size(factors[1]); factors[2][1];
        ring image = (0,s,t),k,dp; map substitution = r,{values}; substitution(f);
    """
    assert singular(script) == ["1", "1", "0"]


@pytest.mark.parametrize("parameters", ["t", "st"])
@pytest.mark.parametrize("seed", SEEDS)
def test_analysis_counts_the_fibre_and_inverts(parameters, seed):
    fractions = random_map(random.Random(1000 + seed), parameters)
    answer = run("analyze", as_text(parameters, fractions))
    at = "subst({},s,1234567,t,7654321)"
    values = [f"number({at.format(f)})/number({at.format(g)})" for f, g in fractions]
    fibre = f"""
        ring r = 2147483647,(w,{",".join(parameters)}{",s" * (parameters == "t")}),dp;
        vdim(std(ideal({graph(fractions, values)}{",s" * (parameters == "t")})));
    """
    assert singular(fibre) == [str(answer["map_degree"] or -1)]

    # Each formula must be an identity in the field of the parameters.
    numbers = zip("xyz", fractions, strict=False)
    script = "ring r = (0,s,t),k,dp;"
    script += "".join(f"number {x} = number({f})/number({g});" for x, (f, g) in numbers)
    zeros = [f"{f['name']}-{quotient(f)}" for f in answer["inversion"] or []]
    for part in ("relations", "mu_basis") if answer["independent"] else ():
        zeros += [p["text"] for p in (answer[part] or {"polynomials": []})["polynomials"]]
    if answer["independent"] and answer["reparametrization"]:
        new = answer["reparametrization"]
        script += f"number u = {quotient(new['substitution'][0])};"
        formulas = [*new["formulas"], *new["inversion"]]
        zeros += [f"{f['name']}-{quotient(f)}".replace("s", "u") for f in formulas]
    assert zeros or not answer["independent"]
    assert singular(script + "".join(f"{zero};" for zero in zeros)) == ["0"] * len(zeros)


def quotient(formula):
    return f"number({formula['numerator']['text']})/number({formula['denominator']['text']})"


def assert_envelope(text, script):
    """Compares with a script that sorts the critical hypersurfaces into `moving` and `staying`."""
    answer = run("envelope", text)
    if isinstance(answer, str):
        assert "no envelope" in answer
        members = answer.partition("members of the family: ")[2].partition(" = 0")[0] or "1"
        found = "1"
    else:
        found = answer["polynomials"][0]["text"]
        members = answer["members"][0]["text"] if answer["members"] else "1"
    # A moving component is set apart too when it is a whole member.
    script += f"""
        poly found = {found}; poly members = {members};
        same(found*members, moving*staying/gcd(moving, staying));
        same(gcd(found, moving), found);
        deg(gcd(members, moving)) <= deg(f, coordinates);
    """
    assert singular(script) == ["1", "1", "1"], text


def sorted_components(parameters, equations, space):
    """Decomposes the critical set. A component stays if the member is the same all along it."""
    count = len(parameters)
    return f"""
        intvec coordinates = {",".join(["0"] * (count + 1) + ["1"] * len(space))};
        list parts = minAssGTZ(ideal({equations})); poly moving = 1; poly staying = 1;
        matrix terms = coef(f, {"*".join(space)}); poly above; poly below; int i;
        for (i = 1; i <= ncols(terms); i++) {{
            above = above + (i^3 + 11)*terms[2,i]; below = below + (7^i + 2)*terms[2,i];
        }}
        for (i = 1; i <= size(parts); i++) {{
            ideal part = std(parts[i]);
            ideal shadow = eliminate(part, w*{"*".join(parameters)});
            if (size(shadow) == 1 && deg(shadow[1]) > 0 && reduce(below, part) != 0) {{
                ideal labels = eliminate(part + (w*below - above),
                    {"*".join([*parameters, *space])});
                if (size(labels) == 0) {{ moving = moving*shadow[1]/gcd(moving, shadow[1]); }}
                else {{ staying = staying*shadow[1]/gcd(staying, shadow[1]); }}
                kill labels;
            }}
            kill part, shadow;
        }}
    """


def random_family(generator, parameters, degree, shapes):
    chosen = ["1", *shapes[0], *generator.sample(shapes[1], generator.randint(0, 1))]
    factors = [polynomial(generator, generator.sample(parameters, 1), degree, 1) for _ in chosen]
    factors[generator.randrange(len(factors))] = "1"
    return "+".join(f"{factor}*{shape}" for factor, shape in zip(factors, chosen, strict=True))


@pytest.mark.parametrize("seed", SEEDS)
def test_envelopes_of_polynomial_families(seed):
    family = random_family(random.Random(seed), ["t"], 3, ("xy", ["x^2", "x*y", "(x^2+y^2)"]))
    script = f"ring r = {PRIME},(w,t,x,y),dp; poly f = {family};"
    script += sorted_components("t", "f,diff(f,t)", "xy")
    assert_envelope(f"params: t; {family} = 0", script)


@pytest.mark.parametrize("seed", SEEDS)
def test_envelopes_of_trigonometric_families(seed):
    family = random_family(random.Random(seed), ["c", "s"], 2, ("xy", ["x^2", "(x^2+y^2)"]))
    script = f"ring r = {PRIME},(w,c,s,x,y),dp; poly f = {family};"
    script += sorted_components("cs", "f,c*diff(f,s)-s*diff(f,c),c^2+s^2-1", "xy")
    text = family.replace("s", "sin(t)").replace("c", "cos(t)")
    assert_envelope(f"params: t; {text} = 0", script)


@pytest.mark.parametrize("seed", SEEDS)
def test_envelopes_of_two_parameter_families(seed):
    generator = random.Random(seed)
    family = random_family(generator, ["s", "t"], 2, ("xyz", ["x^2", "z^2"]))
    family += f"+s*t*{generator.choice('1xyz')}"
    script = f"ring r = {PRIME},(w,s,t,x,y,z),dp; poly f = {family};"
    script += sorted_components("st", "f,diff(f,s),diff(f,t)", "xyz")
    assert_envelope(f"params: s, t; {family} = 0", script)


def test_the_sweep_of_trochoids():
    script = Path(__file__).parents[1] / "trochoids.py"
    subprocess.run([script, "--bin", os.environ["IMPLICITIZE"], "--up-to", "4"], check=True)
