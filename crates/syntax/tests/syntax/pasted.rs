//! Sessions of other systems, and formulas with what a book prints around them.

use crate::{map, noted, try_map};
use implicitize_algebra::System;
use implicitize_base::{Control, ErrorKind, Result};
use implicitize_syntax::{Purpose, Symbols, parse_ideal, parse_map, parse_system};
use std::fmt::Debug;

fn ideal(text: &str) -> Result<System> {
    parse_system(text, &Symbols::default(), Purpose::Ideal, &Control::new())
}

fn family(text: &str) -> Result<System> {
    parse_system(text, &Symbols::default(), Purpose::Family, &Control::new())
}

/// Each text is read as the plain one is. All faults are reported together.
pub fn assert_read_as<T: Debug + PartialEq>(
    read: fn(&str) -> Result<T>,
    plain: &str,
    texts: &[&str],
) {
    let expected = Ok(read(plain).unwrap());
    let fault = |text: &&str| match read(text) {
        read if read == expected => None,
        Ok(read) => Some(format!("{text}\n  gave {read:?}\n")),
        Err(error) => Some(format!("{text}\n  {error}\n")),
    };
    let faults: String = texts.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults}");
}

/// Each text is refused with these words, and is read once it is mended as the advice says.
fn assert_refused<T: Debug>(read: fn(&str) -> Result<T>, table: &[(&str, &str, &str)]) {
    for (text, words, mended) in table {
        let error = read(text).expect_err(text);
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(words), "{error}");
        read(mended).unwrap_or_else(|error| panic!("{mended}\n{error}"));
    }
}

#[test]
fn numbers_and_labels_of_equations_are_passed_over() {
    assert_read_as(
        try_map,
        "x = t^2; y = t^3",
        &[
            "x = t^2    (3.1)\ny = t^3\t(3.2)",
            "x = t^2, y = t^3, 0 ≤ t ≤ 2π.  (2.5)",
            "x = t^2 (1)\ny = t^3 (2)",
            "x = t^2, (4a)\ny = t^3. (4b)",
            "x = t^2 ..... (A.7)\ny = t^3 ---(ii)",
            "x = t^2\n(12)\ny = t^3",
            "(5) x = t^2\n(6) y = t^3",
            "1. x = t^2\n2) y = t^3",
            r"x &= t^2 \qquad (3) \\ y &= t^3 \eqno(7)",
            "e1 := x = t^2;\ne2 := y = t^3;",
            "e1 := x = t^2: e2 := y = t^3: sys := {e1, e2};",
            "eq1 = x == t^2; eq2 = y == t^3",
            "C: x = t^2, y = t^3",
            "Cusp:\nx = t^2\ny = t^3",
        ],
    );
    assert_eq!(map("x = t (0.5); y = t^2"), map("x = t/2; y = t^2"));
}

#[test]
fn sessions_give_their_parametrization() {
    assert_read_as(
        try_map,
        "x = t^2; y = t^3",
        &[
            "(%i1) x: t^2$\n(%i2) y: t^3$ /* a cusp */",
            "[Eq(x, t**2), Eq(y, t**3)]",
            "x = S(1)*t**2; y = 2*S.Half*expand(t**3)",
            "Eliminate[{x == t^2, y == t^3}, t]",
            "restart: with(plots): e1 := x = t^2: e2 := y = t^3: eliminate({e1, e2}, t);",
            "plot([t^2, t^3, t = -1..1], scaling = constrained, view = [-1..1, -1..1]);",
            r#"ParametricPlot[{t^2, t^3}, {t, 0, 1}, PlotRange -> All, PlotLabel -> "a cusp"]"#,
            "In[1]:= r[t_] := {t^2, t^3}\nIn[2]:= ParametricPlot[r[t], {t, 0, Pi}]",
            "var('t')\nparametric_plot((t^2, t^3), (t, 0, 1), color='red')",
            "p = plot_parametric(t**2, t**3, (t, 0, 1), show=False)",
            "R.<t> = QQ[]\nx = t^2; y = t^3",
            "clear; clc\nt = 0:0.01:1; % steps\nx = t.^2;\ny = t ...\n .* t.^2;\nplot(x, y, 'r-')\naxis equal",
            "x = @(t) t.^2; y = @(t) t.^3; fplot(x, y)",
            "x = t**2\ny = t**3\nfig, ax = plt.subplots()\nax.plot(x, y, lw=2)\nprint(x)",
            "x = t^2 // the first one\ny = t^3 -- and the second",
        ],
    );
    assert_eq!(map("x = cos(t + %pi/2); y = %e^t"), map("x = -sin(t); y = exp(t)"));
    assert_eq!(map("t\n0\nt^2"), map("x = t; y = 0; z = t^2"));
}

#[test]
fn indices_are_part_of_a_name() {
    assert_read_as(
        try_map,
        "x = v_i t + a1_2; y = p1 t^2 + t^3",
        &[
            "x = v[i]*t + a[1, 2]; y = p[[1]] t^2 + t[t^2]",
            "x = v[i] t + a[1][2]; y = p[1] t^2 + t^3",
        ],
    );
    assert_eq!(map("r[q_] := q^2; x = r[q]; y = q"), map("x = q^2; y = q"));
    assert_eq!(map("x = v[0] t; y = v[0] t - t^2").constants, ["v0"]);
}

#[test]
fn unit_vectors_give_the_coordinates() {
    assert_read_as(
        try_map,
        "x = 2cos(t); y = -sin(t)",
        &[
            "r(t) = 2cos(t) i - sin(t) j",
            "2 cos t i - sin t j",
            "r = -j sin t + i cos t + cos(t) i",
            "k = 2; r = k*(cos(t) i - sin(t) j/2)",
            r"\vec r(t) = 2\cos t\,\hat{\imath} - \sin t\,\hat{\mathbf{j}}",
            r"\mathbf{r}(t) = (2\cos t)\mathbf{i} - (\sin t)\vec{j}",
            "r(t) = 2 cos t î − sin t ĵ",
            "r = 2 cos(t) e_1 - sin(t) e_2",
        ],
    );
    assert_eq!(map("t i + t^2 k"), map("x = t; y = 0; z = t^2"));
    assert_eq!(map("p = i t + j; q = t^2").constants, ["i", "j"]);
}

#[test]
fn a_helper_in_the_other_case_is_substituted() {
    assert_eq!(map("X = t^2; x = X + 1; y = t X"), map("x = t^2 + 1; y = t^3"));
    assert_eq!(map("x = t; y = t^2; X = x + y; Y = x - y"), map("X = t + t^2; Y = t - t^2"));
    for text in ["z = 1 + t^2; x = t/z; y = 1/z", "a = 2; x = t; y = t^2"] {
        let (_, notes) = noted(|control| parse_map(text, &Symbols::default(), control));
        assert!(notes.contains("the coordinates are"), "{text}");
    }
}

#[test]
fn sessions_give_their_system() {
    assert_read_as(
        ideal,
        "vars: y, x; x^2 + y^2 - 1; 2x - y",
        &[
            "GroebnerBasis[{x^2 + y^2 - 1, 2 x - y}, {y, x}, MonomialOrder -> Lexicographic]",
            "polys = {x^2 + y^2 == 1, 2 x == y}; vars = {y, x}; GroebnerBasis[polys, vars]",
            "R = QQ[y,x]\n-- a circle and a line\nI = ideal(x^2+y^2-1,2*x-y)\ngens gb I",
            "ring r = 0,(y,x),dp; poly f = x2+y2; ideal i = f-1,2x\n-y; option(redSB); i = std(i); i;",
            "R.<y,x> = PolynomialRing(QQ, 2)\nf = x^2+y^2-1\nI = R.ideal([f, 2*x-y])\nI.groebner_basis()",
            "G = groebner([x**2 + y**2\n  - 1, 2*x - y], y, x, order='lex')\nprint(G)",
            "with(Groebner): F := [x^2+y^2-1, 2*x-y]: Basis(F, plex(y, x));",
            "vars: y, x\nf1 := x^2+y^2-1; f2 := 2*x-y;",
            "vars: y, x\n(1) x^2 + y^2 = 1\n(2) 2x - y = 0",
            "vars: y, x\nx^2 + y^2\n-1,\n2x\n-y",
            "x,y\n0\nx^2+y^2-1,\n2*x-y\nvars: y, x",
            "y,x\n0\nx^2+y^2\n-1,\n2*x-y",
        ],
    );
    assert_read_as(
        ideal,
        "params: t; x1 - t^2; x2 - t^3",
        &[
            "Eliminate[x1 == t^2 && x2 == t^3, {t}]",
            "GroebnerBasis[{x1 - t^2, x2 - t^3}, {x1, x2}, {t}]",
            "load(grobner)$ eliminate([x1 = t^2, x2 = t^3], [t]);",
            "i1 : R = QQ[t, x1..x2];\ni2 : I = ideal(x1 - t^2, x2 - t^3);\ni3 : eliminate(t, I)",
            "ring r = 0,(t,x(1..2)),dp; ideal I = x(1)-t2, x(2)-t3; eliminate(I, t);",
            "sage: R.<t,x1,x2> = QQ[]\nsage: I = Ideal(x1-t^2, x2-t^3)\nsage: I.elimination_ideal([t])",
        ],
    );
}

#[test]
fn names_to_eliminate_are_declared() {
    let names = ["theta", "dt"].map(String::from);
    let read = parse_ideal("x = dt cos θ", &Symbols::default(), &names, &Control::new());
    assert_eq!(read, ideal("params: dt, θ; x = dt cos θ"));
}

#[test]
fn a_named_family_is_its_equation() {
    assert_read_as(
        family,
        "(x - t)^2 + y^2 - 4",
        &[
            "F(x, y, t) = (x - t)^2 + y^2 - 4",
            "F = (x - t)^2 + y^2 - 4 = 0",
            "f := (x - t)^2 + y^2 - 4; f = 0",
            "r = 2; (x - t)^2 + y^2 = r^2",
        ],
    );
}

#[test]
fn the_parameters_of_a_family_are_as_many_as_an_envelope_needs() {
    for (text, expected) in [
        ("y = m x + 1/m", "m"),
        ("x cos(alpha) + y sin(alpha) = p", "alpha"),
        ("y = x tan(theta) - g x^2/(2 v^2 cos(theta)^2)", "theta"),
        ("x = v0 cos(theta) t; y = v0 sin(theta) t - g t^2/2", "t theta"),
        ("x(t) = u t cos(a); y(t) = u t sin(a) - g t^2/2", "t a"),
        ("x/a + y/b = 1; a + b = c", "a b"),
        ("y = m x + a/m; 1 < m < 2", "m"),
        ("y = 2 x0 x - x0^2", "x0"),
        ("(x - a)^2 + (y - b)^2 + z^2 = 1", "a b"),
    ] {
        let names = implicitize_algebra::Parameter::names(&family(text).unwrap().parameters);
        assert_eq!(names.join(" "), expected, "{text}");
    }
}

#[test]
fn doubtful_text_is_refused_with_advice_that_works() {
    assert_refused(
        try_map,
        &[
            ("x = t^2 (3.1)\ny = t", "`(3.1)`", "x = t^2*(3.1)\ny = t"),
            ("x = p(1) t; y = t", "`p_1`", "x = p_1 t; y = t"),
            ("x = a[i+1] t; y = t", "`a*(i+1)`", "x = a*(i+1) t; y = t"),
            ("r = ti + t^2 j", "`t*i`", "r = t*i + t^2 j"),
            ("r = t i + t^2 j + 1", "unit vector", "r = t i + t^2 j + 1 j"),
            ("x = t; y = t // 2", "unexpected", "x = t; y = t / 2"),
            ("x = %i*t; y = t", "two coordinates", "x = 0; y = t"),
            ("parms: t\nx = t; y = t", "`params:`", "params: t\nx = t; y = t"),
            ("ideal(x - t^2, y - t^3)", "`groebner`", "x = t^2; y = t^3"),
        ],
    );
    assert_refused(
        ideal,
        &[
            ("x,y\n257\nx^2+y,\nx*y", "finite field", "x,y\n0\nx^2+y,\nx*y"),
            ("ring r = 7,(x,y),dp; x;", "finite field", "ring r = 0,(x,y),dp; x;"),
            ("R = ZZ/7[x,y]; ideal(x)", "finite field", "R = QQ[x,y]; ideal(x)"),
            ("GroebnerBasis[{x}, {x}, Modulus -> 7]", "finite field", "GroebnerBasis[{x}, {x}]"),
            ("ring r = (0,a),(x),dp; a*x;", "not supported", "ring r = 0,(x,a),dp; a*x;"),
            ("2\nx^2 - y;\nx - 1;", "remove it", "x^2 - y;\nx - 1;"),
            ("x, y\nx^2 + y^2 - 1", "`vars: x, y`", "vars: x, y\nx^2 + y^2 - 1"),
            ("xy - 1; x - 2", "`vars:`", "vars: xy, x; xy - 1; x - 2"),
            ("x - 1; ideal(y)", "move its", "ideal(x - 1, y)"),
            ("I = ideal(x^2); J = radical I", "remove it", "I = ideal(x^2)"),
            ("I = ideal(x^2); I[2] = y; gb I", "remove it", "I = ideal(x^2, y); gb I"),
            ("f = x; g = f y; f = y; ideal(g)", "its own", "f = x; g = f y; h = y; ideal(g)"),
            ("(x + 0,5 y)", "`0.5`", "(x + 0.5 y)"),
        ],
    );
    assert_refused(
        family,
        &[
            ("y = m x + a/m", "set to `m`", "params: m; y = m x + a/m"),
            ("(x - c)^2 + y^2 + z^2 = r^2", "set to `c`", "params: c; (x - c)^2 + y^2 + z^2 = r^2"),
            ("params: m; y = mx + m^3", "`m*x`", "params: m; y = m*x + m^3"),
            (
                "Y - y = 2x*(X - x); y = x^2",
                "`vars: X, Y`",
                "vars: X, Y; Y - y = 2x*(X - x); y = x^2",
            ),
        ],
    );
}
