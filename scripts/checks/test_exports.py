"""Each export, loaded in the real tool, is the polynomial that the JSON output describes.

Needs SymPy, Singular, Macaulay2, gcc, glslangValidator and rustc.
"""

import functools
import json
import math
import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest
import sympy

DATA = Path(__file__).resolve().parents[2] / "data"

# Each is reserved in some target, is not ASCII, or is a name that exports like to use themselves.
AWKWARD = "I E gamma float lambda θ ring res R f f1 h1 u1 x2 a_1 fn linux vec2 gradient größe"
EXACT = {
    "folium": ["equation", DATA / "folium.txt"],
    "roots": ["equation", "x = sqrt(2)*cos(t) + 1; y = sqrt(3)*sin(t + pi/4)"],
    "ideal": ["equation", "x = t; y = t^2; z = t^3"],
    "absent": ["equation", "x = 3; y = t"],
    "five": ["groebner", "vars: a, b, c, d, k; a^37*b - c^5 + 2*d*k^4 = 0"],
    "lex": ["groebner", "--order", "lex", "x^2 + y^2 = 1; x = y^3"],
    "long": ["groebner", "vars: x, y, z; (x + 2*y - z + 1)^12 + x = 0"],
    "names": [
        "groebner",
        f"vars: x {AWKWARD}\n-x = "
        + " + ".join(f"{i}*{n}^2" for i, n in enumerate(AWKWARD.split(), 2)),
    ],
}
NUMERICAL = {
    "curve": ["approx", "x = 5 + t - sin(t); y = 1 - cos(t)", "--domain", "1..3", "--degree", "3"],
    "surface": [
        "approx",
        "x = u; y = v - 2; z = exp(u*v)",
        "--domain",
        "u=0..1,v=0..1",
        "--degree",
        "3",
    ],
}
CASES = EXACT | NUMERICAL


def run(*command, cwd=None):
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=cwd, timeout=120, input="", check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@functools.cache
def export(case, language):
    return run(os.environ["IMPLICITIZE"], *CASES[case], "--format", language)


class Expected:
    """The polynomials of a case, built from its JSON, and a point at which to compare."""

    def __init__(self, case):
        result = json.loads(export(case, "json"))
        if case in NUMERICAL:
            self.symbols = sympy.symbols("x y z")[: len(result["origin"])]
            offset = sympy.Matrix(self.symbols) - sympy.Matrix(result["origin"])
            values, lists = list(sympy.Matrix(result["axes"]) * offset), [result["terms"]]
            self.point = [round(origin + 0.25, 2) for origin in result["origin"]]
            self.dimension = len(self.symbols)
        else:
            roots = {n: sympy.sympify(n) for n in result["variables"] if n.startswith("sqrt(")}
            values = [roots.get(name) or sympy.Symbol(name) for name in result["variables"]]
            lists = [polynomial["terms"] for polynomial in result["polynomials"]]
            self.symbols = values[: len(values) - len(roots)]
            self.point = [0.75 + 0.125 * i for i in range(len(self.symbols))]
            self.dimension = len(result["coordinates"])
        self.terms = lists
        self.polynomials = [sympy.Add(*(term(t, values) for t in terms)) for terms in lists]

    def at_point(self, polynomial):
        return float(
            polynomial.xreplace(
                dict(zip(self.symbols, map(sympy.Rational, self.point), strict=False))
            )
        )

    def values_and_gradients(self):
        for polynomial in self.polynomials:
            yield self.at_point(polynomial)
            yield from (self.at_point(polynomial.diff(s)) for s in self.symbols[: self.dimension])


def term(entry, values):
    powers = (value**e for value, e in zip(values, entry["exponents"], strict=True))
    return sympy.Mul(sympy.sympify(entry["coefficient"]), *powers)


expected = functools.cache(Expected)


def function_names(case):
    stem, count = "g" if case == "names" else "f", len(expected(case).polynomials)
    return [stem] if count == 1 else [f"{stem}{i + 1}" for i in range(count)]


def load_python(script, folder):
    (folder / "export.py").write_text(script)
    return runpy.run_path(str(folder / "export.py"))


def assert_close(numbers, wanted, tolerance=1e-9):
    for number, value in zip(numbers, wanted, strict=True):
        assert math.isclose(float(number), value, rel_tol=tolerance, abs_tol=tolerance)


@pytest.mark.parametrize("case", CASES)
def test_sympy(case, tmp_path):
    script = export(case, "sympy")
    scope = load_python(script, tmp_path)
    back = {
        sympy.Symbol(new): sympy.Symbol(old)
        for old, new in re.findall(r"# (\S+) is renamed (\w+)", script)
    }
    for name, wanted in zip(function_names(case), expected(case).polynomials, strict=True):
        difference = scope[name].xreplace(back) - wanted
        if case in EXACT:
            assert difference == 0
        else:
            assert_close([expected(case).at_point(difference)], [0])


def test_sympy_takes_long_sums_and_long_integers(tmp_path):
    text = "vars: x, y; (1 + x)^70*(1 + y)^70 + 10^5000 = 0"
    script = run(os.environ["IMPLICITIZE"], "groebner", text, "--format", "sympy")
    terms = load_python(script, tmp_path)["f"].as_coefficients_dict()
    assert len(terms) == 71**2 and terms[1] == 10**5000 + 1


def term_lists(output):
    """The terms of each polynomial, from lines `= coefficient exponents` after a line `next`."""
    numbers = (re.findall(r"^= (.*)", part, re.MULTILINE) for part in output.split("next")[1:])
    return [
        sorted([int(n) for n in re.findall(r"-?\d+", line)] for line in lines) for lines in numbers
    ]


def assert_loaded(case, output):
    if case in EXACT:
        rows = [
            sorted([int(t["coefficient"]), *t["exponents"]] for t in ts)
            for ts in expected(case).terms
        ]
        assert term_lists(output) == rows
    else:
        numbers = [
            re.sub(r"p\d+|[()]", "", n) for n in re.findall(r"^= (.*)", output, re.MULTILINE)
        ]
        assert_close(numbers, map(expected(case).at_point, expected(case).polynomials))


@pytest.mark.parametrize("case", CASES)
def test_singular(case, tmp_path):
    script = export(case, "singular") + "int position;\n"
    for name in function_names(case):
        if case in EXACT:
            script += f"""print("next"); for (position = 1; position <= size({name}); position++)
            {{ print("= " + string(leadcoef({name}[position])) + " "
                + string(leadexp({name}[position]))); }}\n"""
        else:
            pairs = ", ".join(f"var({i + 1}), {x}" for i, x in enumerate(expected(case).point))
            script += f'print("= " + string(subst({name}, {pairs})));\n'
    (tmp_path / "load.sing").write_text(script + "quit;\n")
    output = run("Singular", "-q", tmp_path / "load.sing")
    assert "?" not in output and "**" not in output
    assert_loaded(case, output)


def test_macaulay2(tmp_path):
    """One session takes all the cases, since Macaulay2 is slow to start."""
    # The awkward names go first, before other cases give values to `R` and `f`.
    script, cases = "", sorted(CASES, key=lambda case: case != "names")
    for case in cases:
        script += 'print "case";\n' + export(case, "macaulay2")
        for name in function_names(case):
            if case in EXACT:
                terms = (
                    f"listForm lift({name}, ambient ring {name})"
                    if case == "roots"
                    else f"listForm {name}"
                )
                line = '"= " | toString p#1 | " " | toString p#0'
                script += f'print "next"; scan({terms}, p -> print({line}));\n'
            else:
                point = ", ".join(f"{x}p200" for x in expected(case).point)
                script += f'print("= " | toExternalString sub({name}, matrix {{{{{point}}}}}));\n'
    (tmp_path / "load.m2").write_text(script)
    output = run(
        "M2",
        "--silent",
        "--stop",
        "-q",
        "--no-readline",
        "-e",
        'load "load.m2"; exit 0',
        cwd=tmp_path,
    )
    for case, part in zip(cases, output.split("case\n")[1:], strict=True):
        assert_loaded(case, part)


@pytest.mark.parametrize("case", CASES)
def test_c(case, tmp_path):
    point, size = ", ".join(map(str, expected(case).point)), expected(case).dimension
    calls = "".join(
        f"""printf("%.17g ", {name}({point})); {name}_gradient({point}, out);
        for (int i = 0; i < {size}; i++) {{ printf("%.17g ", out[i]); }}\n"""
        for name in function_names(case)
    )
    headers = "#include <complex.h>\n#include <math.h>\n#include <stdio.h>\n"
    main = f"int main(void) {{ double out[{size}];\n{calls}}}\n"
    (tmp_path / "main.c").write_text(headers + export(case, "c") + main)
    run("gcc", "-Wall", "-Wextra", "-Werror", "-pedantic", "main.c", cwd=tmp_path)
    assert_close(run(tmp_path / "a.out").split(), expected(case).values_and_gradients())


def test_rust(tmp_path):
    modules, calls = "", ""
    for case in CASES:
        modules += f"mod {case} {{\n{export(case, 'rust')}}}\n"
        point = ", ".join(map(str, expected(case).point))
        for name in function_names(case):
            both = f"{case}::{name}({point}), {case}::{name}_gradient({point})"
            calls += f'println!("{{}} {{:?}}", {both});\n'
    (tmp_path / "main.rs").write_text(f"{modules}fn main() {{\n{calls}}}\n")
    run("rustc", "--edition", "2024", "-D", "warnings", "main.rs", cwd=tmp_path)
    wanted = [number for case in CASES for number in expected(case).values_and_gradients()]
    assert_close(re.sub(r"[][,]", " ", run(tmp_path / "main")).split(), wanted)


@pytest.mark.parametrize("case", CASES)
def test_glsl(case, tmp_path):
    """The shader must compile. Its arithmetic is then run as C++, which has the same syntax."""
    code, point = export(case, "glsl"), ", ".join(map(str, expected(case).point))
    for number, header in enumerate(
        ["#version 450\n", "#version 300 es\nprecision highp float;\n"]
    ):
        (tmp_path / f"{number}.frag").write_text(f"{header}{code}void main() {{}}\n")
    run("glslangValidator", "0.frag", cwd=tmp_path)
    run("glslangValidator", "1.frag", cwd=tmp_path)
    size = expected(case).dimension
    vector = f"struct Vector {{ double at[{size}]; }};\n"
    code = re.sub(
        r"return (?:vec\d|float\[\d+\])\((.*?)\);", r"return {{\1}};", code, flags=re.DOTALL
    )
    code = re.sub(r"^(vec\d|float\[\d+\])", "Vector", code, flags=re.MULTILINE)
    calls = "".join(
        f"""__builtin_printf("%.17g ", {name}({point}));
        for (double d : {name}_gradient({point}).at) __builtin_printf("%.17g ", d);\n"""
        for name in function_names(case)
    )
    (tmp_path / "main.cpp").write_text(f"{vector}{code}int main() {{\n{calls}}}\n")
    run("g++", "-std=c++17", "-Dfloat=double", "main.cpp", cwd=tmp_path)
    assert_close(run(tmp_path / "a.out").split(), expected(case).values_and_gradients())


def test_plain_text_pastes_into_each_system(tmp_path):
    text = export("folium", "text").strip()
    assert sympy.sympify(text) == expected("folium").polynomials[0]
    script = f"ring r = 0, (x, y, a), dp; ({text}) == x3 + y3 - 3axy; quit;"
    assert run("Singular", "-q", "-c", script).strip() == "1"
    (tmp_path / "text.m2").write_text(f"QQ[x, y, a]; print(({text}) == x^3 + y^3 - 3*a*x*y)")
    assert run("M2", "--script", tmp_path / "text.m2").strip() == "true"
