//! Implicit ideals. Interpolation and elimination are unlike methods, so each checks the other.

use implicitize::{Certify, Equation, ErrorKind, Method, Options, equation};
use implicitize_algebra::{IBig, Primes};
use rand::Rng;

fn solve(text: &str, options: Options) -> Equation {
    equation(&text.parse().unwrap(), &options).unwrap()
}

fn assert_ideal(text: &str, expected: &[&str]) {
    for method in [Method::Auto, Method::Groebner] {
        let ideal = solve(text, Options::new().method(method).certify(Certify::Proof));
        assert_eq!(ideal.to_string(), expected.join("\n"), "{text} by {method}");
        assert!(ideal.is_complete() && ideal.certificate().is_proof());
    }
}

#[test]
fn curves_with_known_ideals() {
    let cubic = ["y^2 - x*z", "x*y - z", "x^2 - y"];
    assert_ideal("x = t; y = t^2; z = t^3", &cubic);
    assert_ideal("x = t + 1/t; y = (t + 1/t)^2; z = (t + 1/t)^3", &cubic);
    assert_ideal("params: s, t; x = s/t; y = s^2/t^2; z = s^3/t^3", &cubic);
    assert_ideal("x = t^3; y = t^4; z = t^5", &["y^2 - x*z", "x^2*y - z^2", "x^3 - y*z"]);
    let viviani = ["z^2 + 2*x - 4", "x^2 + y^2 - 2*x"];
    assert_ideal("x = 1 + cos(t); y = sin(t); z = 2*sin(t/2)", &viviani);
}

#[test]
fn a_late_generator_is_not_missed() {
    assert_ideal("x = t; y = t^2; z = t^2 + 1", &["y - z + 1", "x^2 - z + 1"]);
    assert_ideal("x = t; y = 0; z = t^23 + t", &["y", "x^23 + x - z"]);
    assert_ideal("x = t; y = 1/t; z = t^90", &["x*y - 1", "y^45*z - x^45", "x^46 - y^44*z"]);
}

#[test]
fn points_constants_and_roots() {
    assert_ideal("params: t; x = 1/2 + 0*t; y = 3; z = 0", &["z", "y - 3", "2*x - 1"]);
    assert_ideal("x = cos(t); y = sin(t); z = 0.25", &["4*z - 1", "x^2 + y^2 - 1"]);
    assert_ideal("params: t; x = a*cos(t); y = a*sin(t); z = b", &["z - b", "x^2 + y^2 - a^2"]);
    assert_ideal("params: t; x = 1/a + 0*t; y = a", &["y - a", "a*x - 1"]);
    let tilted = "x = cos(t); y = sqrt(2)*sin(t); z = sin(t)";
    assert_ideal(tilted, &["y - sqrt(2)*z", "x^2 + z^2 - 1"]);
}

#[test]
fn base_points_add_no_component() {
    assert_ideal(
        "params: s, t; x = s^2/t; y = t^2/s; z = s; w = 2*s",
        &["2*z - w", "8*x^2*y - w^3"],
    );
    let sphere = "x = 2*s/(1+s^2+t^2); y = 2*t/(1+s^2+t^2); z = (s^2+t^2-1)/(1+s^2+t^2)";
    let found = solve(sphere, Options::new().method(Method::Groebner));
    assert_eq!(found.to_string(), "x^2 + y^2 + z^2 - 1");
}

#[test]
fn interpolation_agrees_with_elimination_on_sparse_curves() {
    let mut random = implicitize_base::random(6, 0);
    for _ in 0..120 {
        let mut poly = |top: u32| {
            let (c, high) = (random.random_range(-3..4), random.random_range(1..=top));
            format!("(t^{high} + ({c})*t^{})", random.random_range(0..high))
        };
        let text =
            format!("x = {}; y = {}/{}; z = {}/{}", poly(7), poly(6), poly(2), poly(8), poly(1));
        let [a, b] =
            [Method::Modular, Method::Groebner].map(|m| solve(&text, Options::new().method(m)));
        assert_eq!(a.polynomials(), b.polynomials(), "{text}");
    }
}

/// Modulo `n` the first curve is plane, the second has a pole everywhere, and the third lacks a term.
#[test]
fn planted_unlucky_primes_are_dropped() {
    for (skipped, count) in [(0, 1), (0, 10), (1, 1), (1, 8)] {
        let primes = Primes::new(&[]).skip(skipped).take(count);
        let n: IBig = primes.map(|embedding| IBig::from(embedding.field.modulus())).product();
        let flat = [&format!("{n}*y^2 - x*z"), &format!("{n}*x*y - z"), "x^2 - y"];
        assert_ideal(&format!("x = t; y = t^2; z = {n}*t^3"), &flat);
        assert_ideal(&format!("x = t; y = t^2; z = 1/{n}"), &[&format!("{n}*z - 1"), "x^2 - y"]);
        let shifted = format!("x = t; y = t^2 + {n}; z = 0");
        assert_ideal(&shifted, &["z", &format!("x^2 - y + {n}")]);
    }
}

#[test]
fn a_degree_bound_cuts_the_basis() {
    let quartic = "params: s, t; x = s^4; y = s^3*t; z = s*t^3; w = t^4";
    let up_to = |degree| solve(quartic, Options::new().max_degree(degree));
    assert!(up_to(0).polynomials().is_empty() && up_to(1).polynomials().is_empty());
    assert_eq!(up_to(2).to_string(), "y*z - x*w");
    assert_eq!(up_to(6).polynomials(), solve(quartic, Options::new()).polynomials());
    assert!(!up_to(6).is_complete());
    let point = solve("params: t; x = 2 + 0*t; y = 3", Options::new().max_degree(9));
    assert_eq!(point.to_string(), "y - 3\nx - 2");
    let circle = solve("x = cos(t); y = sin(t)", Options::new().max_degree(u32::MAX));
    assert_eq!(circle.to_string(), "x^2 + y^2 - 1");
}

#[test]
fn tensors_of_rank_three_have_27_quartics() {
    let tensors = include_str!("../../../data/ideals/tensors-3x3x3.txt");
    let quartics = solve(tensors, Options::new().max_degree(4));
    let degrees: Vec<u64> = quartics.polynomials().iter().map(|p| p.degree()).collect();
    assert_eq!(degrees, [4; 27]);
}

#[test]
fn methods_for_hypersurfaces_say_that_they_do_not_apply() {
    let cubic = "x = t; y = t^2; z = t^3".parse().unwrap();
    for method in [Method::Svd, Method::Sylvester, Method::Bezout, Method::MuBasis] {
        let error = equation(&cubic, &Options::new().method(method)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAnswer);
        assert!(error.message().contains("does not apply"), "{error}");
    }
    let both = Options::new().method(Method::Groebner).max_degree(2);
    assert_eq!(equation(&cubic, &both).unwrap_err().kind(), ErrorKind::Input);
}
