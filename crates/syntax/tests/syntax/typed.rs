//! Text as people type and paste it.

use crate::pasted::assert_read_as;
use crate::{map, noted, try_map};
use implicitize_base::{Control, ErrorKind};
use implicitize_syntax::{Symbols, parse_map};

fn assert_same(plain: &str, texts: &[&str]) {
    assert_read_as(try_map, plain, texts);
}

#[test]
fn layouts_of_one_circle() {
    assert_same(
        "x = cos(t); y = sin(t)",
        &[
            "x = cos t, y = sin t.",
            "\u{feff}x\t=\tcos(t)\r\n\r\ny = sin(t) # upper half first\r\n",
            "x = cos t and y = sin t, t ≠ -1",
            "x := cos(t): y := sin(t):",
            "restart; with(plots):\n> x := t -> cos(t);\n> y := t -> sin(t);",
            "plot([cos(t), sin(t), t = 0..2*Pi]);",
            "{x == Cos[t], y == Sin[t]}",
            "x == Cos[t] && y == Sin[t]",
            "x[t_] := Cos[t]; (* next *) y[t_] := Sin[t]",
            "ParametricPlot[{Cos[t], Sin[t]}, {t, 0, 2 Pi}]",
            "import numpy as np\nt = np.linspace(0, 2*np.pi, 100)\nx = np.cos(t)\ny = np.sin(t)",
            ">>> from sympy import *\n>>> t = symbols('t')\n>>> Matrix([cos(t), sin(t)])",
            "x = lambda t: math.cos(t)\ny = lambda t: math.sin(t)",
            "x, y = cos(t), sin(t)",
            "(x, y) = (cos t, sin t)",
            "syms t\n% a circle\n[cos(t); sin(t)]",
            "r(t) = <cos t, sin t>",
            "γ(t) = (x(t), y(t)) = ⟨cos t, sin t⟩, t ∈ [0, 2π)",
            "t ↦ (cos t, sin t)",
            "cos(t), sin(t)",
            "x = x(t) = cos(t); y(t) = sin(t)",
            "x = cos t, y = sin t (0 ≤ t < 2π)",
            "x = cos t; y = sin t for t in [0,1]",
            "𝑥 = cos 𝑡; 𝑦 = sin\u{2061}(𝑡)",
            "params = t\nx = COS(t)\ny = SIN(t)",
            r"$x = \cos t$, $y = \sin{t}$",
            r"\[ x = \cos\left(t\right), \qquad y = \sin\,t, \quad 0 \le t \le 2\pi. \]",
            "\\begin{align*}\nx &= \\cos t \\label{a} \\\\[2mm]\ny &= \\sin t % last\n\\end{align*}",
            r"\begin{cases} x(t) = \cos t, \\ y(t) = \sin t, \end{cases} \text{for } t \in \mathbb{R}",
            r"\left\{ \begin{array}{l} x = \cos t \\ y = \sin t \end{array} \right.",
            r"\mathbf{r}(t) = \begin{pmatrix} \cos t \\ \sin t \end{pmatrix}",
            r"\vec r(t) = \langle \cos t, \operatorname{sin} t \rangle",
        ],
    );
}

#[test]
fn spellings_of_one_expression() {
    let table: &[(&str, &[&str])] = &[
        ("3*a*t^2/(1+t^3)", &["3a t²/(1+t³)", r"\frac{3at^2}{1+t^{3}}", "3·a×t**2 ÷ [1+t.^3]"]),
        ("(1/2)*t", &["t/2", ".5t", "5e-1 t", "5*^-1 t", "½t", r"\frac12 t", r"\frac t2", "1/2 t"]),
        ("(1/2)*t", &["Rational(1,2)*t", r"\tfrac{1}2t", r"0.5 \cdot t", "t^1/2"]),
        ("1/t^2", &["t^-2", "t⁻²", "t^{-2}", "pow(t, -2)", "Power[t, -2]", "1/t/t"]),
        ("0 - t*t", &["-t^2", "−t²", "t*-t", "- - -t^2"]),
        ("t^8", &["t^2^3", "(t^2)^4", "t^(2*4)", "t^7t"]),
        ("t - t^2", &["t(1-t)", "(1-t)t", "t\n - t^2", "t -\n t^2", "t \\\n - t^2", "(t\n-t^2)"]),
        ("t - t^2", &[r"t \\ &\quad - t^2", r"\bigl(1-t\bigr)\,t"]),
        (
            "cos(t)^2",
            &[
                "cos^2 t",
                "cos^2(t)",
                "cos²t",
                r"\cos^{2}t",
                "(1 + cos 2t)/2",
                "1/sec(t)^2",
                "cos^n(t); n = 2",
            ],
        ),
        ("sin(2*t)", &["2 sin t cos t", "sin 2t", r"2\sin t\cos t", "1/csc(2 t)"]),
        ("cos(t)*(1+cos(t))", &["cos t (1 + cos t)", "cos t(1+cos t)"]),
        ("cos(2*pi*t)", &["cos 2πt", r"\cos 2\pi t", "Cos[2 Pi t]", "cos(2*math.pi*t)"]),
        ("cos(t + pi/6)", &["cos(t + 30°)", r"\cos(t + 30^{\circ})", "Cos[t + 30 Degree]"]),
        ("exp(-2*t)", &["e^(-2t)", r"\mathrm{e}^{-2t}", "E^(-2 t)", "e⁻²ᵗ", "1/exp(t)^2"]),
        (
            "2*sqrt(2)*t",
            &["Sqrt[8] t", "2√2 t", r"2\sqrt2\,t", "2^(3/2) t", "4t/sqrt(2)", "2^1.5*t"],
        ),
        ("t^(1/3)", &[r"\sqrt[3]{t}", "∛t", "cbrt(8t)/2"]),
        ("t^(1/4)", &["sqrt(sqrt(t))", "t^0.25"]),
        ("a_1*t", &[r"a_{1}t", r"\, a_1t\left(1\right)"]),
        ("a1*t", &["a₁t", "a[1]*t"]),
        ("alpha*t", &[r"\alpha t", r"\[Alpha] t"]),
        ("t + 1", &["(t^2 - 1)/(t - 1)", "(t^3 + 1)/(t^2 - t + 1)"]),
    ];
    for (plain, spellings) in table {
        let wrap = |text: &str| format!("x = {text}\ny = t");
        let texts: Vec<String> = spellings.iter().map(|text| wrap(text)).collect();
        assert_same(&wrap(plain), &texts.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[test]
fn named_parts_are_substituted() {
    assert_same(
        "x = 2*(1+t^2); y = t*(1+t^2)",
        &[
            "a = 2; r = 1 + t^2; x = a r; y = t r",
            "x = 2w, y = t w where w = 1 + t^2",
            "r(t) = 1 + t^2; x(t) = 2 r(t); y(t) = t r(t)",
            "x = 2 + 2t^2; y = t x/2",
            "x0 = 2; x = x0 + 2t^2; y = t + t^3",
            "vars: x, y\ny = t z; z = 1 + t^2; x = 2z",
        ],
    );
}

#[test]
fn parameters_follow_the_documented_rule() {
    for (text, parameters, constants) in [
        ("x = q; y = q^2", "q", ""),
        ("x = b*t; y = a*t^2", "t", "a b"),
        ("x = r cos θ; y = r sin theta; z = r", "θ r", ""),
        ("x = a10*t2; y = a2*t1; z = t1*t2", "t1 t2", "a2 a10"),
        ("x = p; y = q", "p q", ""),
        ("x(q) = t*q; y(q) = q^2", "q", "t"),
        ("params: v u\nx = u; y = v; z = w", "v u", "w"),
        ("constants: a\nx = a*t; y = t^2; z = t^3", "t", "a"),
        ("constants: at\nx = at*t; y = t^2", "t", "at"),
        ("x = a*q; y = q^2; 0 <= q <= 1", "q", "a"),
        ("x = a*t; y = t^2; 0 < a < 1", "t", "a"),
        ("x = u; y = v; z = a; 0 <= u, v <= 1", "u v", "a"),
        ("x = radius*t + cx; y = pi*t^2", "t", "cx radius pi"),
        ("x = e^2*t; y = t^2", "t", "e"),
    ] {
        let map = map(text);
        let read = (map.parameter_names().join(" "), map.constants.join(" "));
        assert_eq!(read, (parameters.into(), constants.into()), "{text}");
    }
}

#[test]
fn options_override_the_text() {
    let read = |text, parameters: &[&str], values: &[(&str, &str)]| {
        let parameters =
            (!parameters.is_empty()).then(|| parameters.iter().map(|&p| p.into()).collect());
        let values = values.iter().map(|&(name, value)| (name.into(), value.into())).collect();
        parse_map(text, &Symbols { parameters, values }, &Control::new())
    };
    let text = "n = 5; x = cos(n θ + a); y = θ^k";
    let values = [("n", "2"), ("a", "pi/2"), ("k", "1/3")];
    assert_eq!(read(text, &["theta"], &values), Ok(map("x = -sin(2θ); y = θ^(1/3)")));
    assert_eq!(read("params: t\nx = a*t; y = a", &["a"], &[]).unwrap().constants, ["t"]);
    for (parameters, values, cause) in [
        (&["q"][..], &[][..], "`q` does not occur"),
        (&["1"], &[], "not a name"),
        (&[], &[("b", "1")], "not a constant"),
        (&[], &[("a", "1"), ("a", "2")], "two values"),
        (&[], &[("a", "0,5")], "decimal comma"),
        (&[], &[("a", "")], "found nothing"),
        (&[], &[("a", "a+1")], "in terms of itself"),
        (&[], &[("a", "1/0")], "division by zero"),
    ] {
        let error = read("x = a*t; y = t^2", parameters, values).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn faults_name_their_place_and_cause() {
    let mut faults = String::new();
    for (x, column, words) in [
        ("3at", 6, "`a*t`"),
        ("a1t", 5, "`a1*t`"),
        ("cost", 5, "`cos(t)`"),
        ("rsin2t", 5, "`r*sin(2*t)`"),
        ("rcos(t)", 5, "`r*cos(...)`"),
        ("cos(2pit)", 10, "`pi*t`"),
        ("1/2t", 5, "`(1/2)*t` or `1/(2*t)`"),
        ("1/(1+t)(2+t)", 5, "two ways"),
        ("0,5*t", 5, "`0.5`"),
        ("2*(1,5+t)", 8, "`1.5`"),
        ("sin t/2", 5, "`sin(t/2)` or `sin(t)/2`"),
        ("sin 2*t", 5, "`sin(2*t)`"),
        ("sin^-1(t)", 5, "`arcsin(t)`"),
        ("e^2t", 5, "`exp(2*t)`"),
        ("1 000 t", 7, "operator is missing"),
        ("1_000*t", 5, "plain decimal"),
        ("f(t)", 5, "unknown function `f`"),
        ("r(t); r = 2", 5, "without arguments"),
        ("r(2t, 1); r(t) = t", 5, "defined as `r(t)`"),
        ("erf(2t)", 5, "unknown function"),
        ("(t + 1", 5, "never closed"),
        ("(t + 1]", 11, "does not match"),
        ("t)", 6, "closes nothing"),
        ("t +", 7, "after `+`"),
        ("t y = 2", 9, "second `=`"),
        ("t % 2", 7, "unexpected character"),
        ("x + t", 5, "itself"),
        ("1/(sin(t)^2 + cos(t)^2 - 1)", 8, "division by zero"),
        ("1/(sqrt(2)*sqrt(3) - sqrt(6))", 8, "division by zero"),
        ("t*tan(pi/2)", 7, "division by zero"),
        ("cos(k*t)", 5, r#"set("k", "2")"#),
        ("cos(w*t)", 5, "`set`"),
        ("exp(I*t)", 5, "coordinates are real"),
        ("t^n", 5, r#"set("n", "2")"#),
        ("cos(t^2)", 5, "approx"),
        ("cos(t + 1)", 5, "pi/12"),
        ("log(t)", 5, "approx"),
        ("acos(t)", 5, "approx"),
        ("sqrt(1 - t^2)", 5, "approx"),
        ("sqrt(-2)*t", 5, "negative"),
        (r"\int t", 5, "unknown command"),
    ] {
        match try_map(&format!("y = t\nx = {x}")) {
            Err(error)
                if error.kind() == ErrorKind::Input
                    && error.location().is_some_and(|l| (l.line, l.column) == (2, column))
                    && error.to_string().contains(words) => {}
            Err(error) => faults += &format!("{x}: {error}\n"),
            Ok(_) => faults += &format!("{x} was read\n"),
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_chosen_reading_is_stated() {
    for (text, note) in [
        ("x = 1/2 t; y = t", "`(1/2)*t`"),
        ("x = t^1/2; y = t", "the power is `t^1`"),
        ("x = a(1 + t); y = t", "product"),
        ("x = t2; y = t; z = 1", "not as `t^2`"),
        ("x = sqrt(t^2); y = t", "t >= 0"),
        ("x = √2t; y = t", "ending with `√2`"),
        ("x = ab*t; y = t", "one name"),
        ("x = t; y = t^2; 0 < t < 1", "not used"),
        ("a = 2; x = a t; y = t", "substituting a"),
        ("(1,5t,t^2)", "3 coordinates"),
        (r"x = \frac{at}{2}; y = t", "`a*t`"),
        (r"x = 2\frac12 t; y = t", "mixed number"),
        (r"x = \cos^23t; y = t", "`23`"),
    ] {
        let (map, notes) = noted(|control| parse_map(text, &Symbols::default(), control));
        assert!(map.is_ok() && notes.contains(note), "{text}: {map:?} {notes}");
    }
    let plain = "x = u(1 - v); y = sin v/cos v; z = 1/2*u";
    assert_eq!(noted(|control| parse_map(plain, &Symbols::default(), control)).1, "");
}
