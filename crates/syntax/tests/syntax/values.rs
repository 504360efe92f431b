//! Maps and tapes take the values of the text that they were read from.

use crate::{map, try_map};
use implicitize_algebra::{IBig, ParameterKind, Poly, RBig, RationalMap};
use implicitize_base::{Control, Random};
use implicitize_syntax::{Symbols, parse_functions, parse_rational, parse_real};
use num_complex::Complex64;
use rand::Rng;
use std::f64::consts::PI;

const S: f64 = 0.83;
const T: f64 = 1.37;

/// The first coordinate at `S` and `T`, with a bound on its rounding error.
fn first_coordinate(map: &RationalMap) -> (Complex64, f64) {
    let parameters = map.parameters.iter().map(|parameter| {
        let t = if parameter.name == "s" { S } else { T };
        match parameter.kind {
            ParameterKind::Power(q) => t.powf(1.0 / f64::from(q)).into(),
            ParameterKind::Angle(q) => Complex64::cis(t / f64::from(q)),
            ParameterKind::Turns(q) => Complex64::cis(2.0 * PI * t / f64::from(q)),
            ParameterKind::Exponential(q) => (t / f64::from(q)).exp().into(),
        }
    });
    let roots = map.radicands.iter().map(|n| Complex64::from(n.to_f64().value()).sqrt());
    let point: Vec<Complex64> =
        parameters.chain(map.constants.iter().map(|_| PI.into())).chain(roots).collect();
    let at = |poly: &Poly| {
        poly.terms().fold((Complex64::ZERO, 0.0), |(sum, size), (exponents, c)| {
            let powers = point.iter().zip(exponents).map(|(x, &e)| x.powu(e));
            let term = powers.product::<Complex64>() * c.to_f64().value();
            (sum + term, size + term.norm())
        })
    };
    let (above, below) = (at(&map.fractions[0].numerator), at(&map.fractions[0].denominator));
    let value = above.0 / below.0;
    (value, 1e-12 * (above.1 + value.norm() * below.1) / below.0.norm())
}

fn on_tape(text: &str) -> f64 {
    let text = format!("params: s, t\nx = {text}");
    let functions = parse_functions(&text, &Symbols::default(), &Control::new()).unwrap();
    functions.evaluate(&[S, T], &mut Vec::new()).next().unwrap()
}

fn random_leaf(random: &mut Random) -> (String, f64) {
    let [p, q, k] = [-3..4, 1..4, -24..25].map(|range| f64::from(random.random_range(range)));
    let (angle, a) = (format!("{p}t/{q} + s + {k}pi/12"), p * T / q + S + k * PI / 12.0);
    match random.random_range(0..12) {
        0 => (format!("{k}/{q}"), k / q),
        1 => (format!("sqrt({}/{q})", k.abs()), (k.abs() / q).sqrt()),
        2 => (format!("(2t)^({p}/2)"), (2.0 * T).powf(p / 2.0)),
        3 => (format!("s^({p}/{q})"), S.powf(p / q)),
        4 => (format!("sin({angle})"), a.sin()),
        5 => (format!("cos({angle})"), a.cos()),
        6 => (format!("cot({angle})"), 1.0 / a.tan()),
        7 => (format!("sec(pi(t - {k}/4))"), 1.0 / (PI * (T - k / 4.0)).cos()),
        8 => (format!("tanh({p}t - s/{q})"), (p * T - S / q).tanh()),
        9 => (format!("e^({p}t/{q}) - csch s"), (p * T / q).exp() - 1.0 / S.sinh()),
        10 => (format!("cos({k}pi/5)"), (k * PI / 5.0).cos()),
        _ => ("pi t".into(), PI * T),
    }
}

fn random_expression(depth: u32, random: &mut Random) -> (String, f64) {
    if depth == 0 {
        return random_leaf(random);
    }
    let [(a, x), (b, y)] =
        [(); 2].map(|()| random_expression(random.random_range(0..depth), random));
    match random.random_range(0..5) {
        0 => (format!("{a} + {b}"), x + y),
        1 => (format!("{a} - ({b})"), x - y),
        2 if y.abs() > 0.01 => (format!("({a})/({b})"), x / y),
        3 => (format!("-({a})^2"), -x * x),
        _ => (format!("({a})({b})"), x * y),
    }
}

#[test]
fn random_expressions_keep_their_value() {
    let mut random = implicitize_base::random(1, 0);
    for _ in 0..400 {
        let (text, expected) = random_expression(3, &mut random);
        let slack = 1e-9 * (1.0 + expected.abs());
        let (value, error) = first_coordinate(&map(&format!("params: s, t\nx = {text}")));
        assert!((value - expected).norm() <= error + slack, "{text}: {value}, not {expected}");
        assert!((on_tape(&text) - expected).abs() <= slack, "{text}");
    }
}

#[test]
fn tapes_take_any_elementary_function() {
    for (text, expected) in [
        ("t - sin(t^2 + 1)", T - (T * T + 1.0).sin()),
        ("log(t) + log2(t) + log_{10} s", T.ln() + T.log2() + S.log10()),
        ("asin(s) + 2 arccos(-s) + ArcTan[t]", S.asin() + 2.0 * (-S).acos() + T.atan()),
        ("asinh(-t) + acosh(t) + atanh(s)", (-T).asinh() + T.acosh() + S.atanh()),
        (
            "sinh t + cosh s + coth t + sech t",
            T.sinh() + S.cosh() + 1.0 / T.tanh() + 1.0 / T.cosh(),
        ),
        ("atan2(-s, -t) + tan t + csc t", (-S).atan2(-T) + T.tan() + 1.0 / T.sin()),
        ("sign(s - 9) + 2 sgn t + 4 Sign[t - t]", 1.0),
        ("|s - 2*|t - 1|| + 2^t + t^pi + e", 0.09 + T.exp2() + T.powf(PI) + 1f64.exp()),
        ("(-t)^(1/3) + (-t)^(2/5) + (-t)^3", -T.cbrt() + T.powf(0.4) - T.powi(3)),
    ] {
        assert!((on_tape(text) - expected).abs() < 1e-13, "{text}");
    }
}

#[test]
fn functions_have_ranges_and_no_constants() {
    let read = |text| parse_functions(text, &Symbols::default(), &Control::new());
    let ranges = read("x = u; y = v; z = w; L = 2; 1 >= v >= -L; u = 0..pi; w > 0").unwrap().ranges;
    assert_eq!(ranges, [Some([0.0, PI]), Some([-2.0, 1.0]), Some([0.0, f64::INFINITY])]);
    let ranges = read("x = u; y = v; (u, v) ∈ [0, 1] × [2, 3)").unwrap().ranges;
    assert_eq!(ranges, [Some([0.0, 1.0]), Some([2.0, 3.0])]);
    assert_eq!(read("x = t\ny = t^2\n-1 <= t <= 1").unwrap().ranges, [Some([-1.0, 1.0])]);
    assert!(read("x = a t; y = t^2").unwrap_err().to_string().contains(r#"set("a", "2")"#));
    assert!(read("x = t; y = t^2; 1 < t < 0").unwrap_err().message().contains("empty"));
}

#[test]
fn numbers_are_read_exactly_or_rounded() {
    assert_eq!(parse_real("2pi"), Ok(2.0 * PI));
    assert_eq!(parse_real("-0.1"), Ok(-0.1));
    assert_eq!(parse_rational("2.5e-3 - 1/3"), Ok(RBig::from_parts((-397).into(), 1200u16.into())));
    assert_eq!(parse_rational("sqrt(2) sqrt(8) cos(pi/3)"), Ok(2.into()));
    for text in ["", "t", "1/0", "1,5", "sqrt(-1)", "erf(1)"] {
        assert!(parse_real(text).is_err() && parse_rational(text).is_err(), "{text}");
    }
    assert!(parse_real("1e400").is_err() && parse_rational("pi").is_err());
}

#[test]
fn radicands_are_coprime_and_needed() {
    for (x, radicands) in [
        ("sqrt(6) t", &[6][..]),
        ("sqrt(6) t + sqrt(10)", &[2, 3, 5]),
        ("sqrt(12) t + sqrt(1/3)", &[3]),
        ("sqrt(1031^2 * 2) t + sqrt(2)", &[2]),
        ("sqrt(2)^2 t + sqrt(9)", &[]),
        ("tan(t + pi/4)", &[-1]),
    ] {
        let expected: Vec<IBig> = radicands.iter().map(|&n| n.into()).collect();
        assert_eq!(try_map(&format!("x = {x}; y = 1")).unwrap().radicands, expected, "{x}");
    }
}
