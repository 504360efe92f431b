//! Equations over prime fields. Expected answers are worked out by hand, or come from elimination.

use implicitize::export::{self, Language};
use implicitize::query::Shape;
use implicitize::{
    Certify, Control, Equation, ErrorKind, Method, Options, Polynomial, Result, distributed,
    equation, svd,
};
use rand::Rng;

const LARGEST: u64 = (1 << 62) - 57;

fn solve(text: &str, prime: u64, options: Options) -> Result<Equation> {
    equation(&text.parse().unwrap(), &options.modulus(prime))
}

fn assert_answer(text: &str, prime: u64, expected: &str) {
    for certify in [Certify::Probable, Certify::Proof] {
        let found = solve(text, prime, Options::new().certify(certify)).unwrap();
        assert_eq!(found.to_string(), expected, "{text} modulo {prime}");
        assert!(found.certificate().error_bound().unwrap() <= 0.5f64.powi(100));
        assert!(certify == Certify::Probable || found.certificate().is_proof());
    }
}

#[test]
fn answers_are_monic_with_least_residues() {
    assert_answer("x = t^2; y = t^3", 2, "x^3 + y^2");
    assert_answer("x = t/3; y = t^2", 7, "x^2 + 3*y");
    assert_answer("x = t/2; y = t^2", LARGEST, &format!("x^2 - {}*y", LARGEST / 4 + 1));
    assert_answer("x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)", 5, "x^3 + y^3 + 2*a*x*y");
    assert_answer("x = cos(t); y = sin(t)", 3, "x^2 + y^2 - 1");
    assert_answer("x = t; y = sqrt(2) t", 7, "x + 2*y");
}

#[test]
fn the_prime_may_change_the_degree_or_the_dimension() {
    // The equations over the rationals are squares modulo 2.
    assert_answer("x = t^2; y = t^4 + 2t", 2, "x^2 + y");
    assert_answer("params: s, t; x = s^2; y = t^2; z = (s + t)^2", 2, "x + y + z");
    assert_answer("x = t^3; y = t^6 + t^3", 3, "x^2 + x - y");
    assert_answer("x = t^3 + t^2; y = t^2 + 32003 t^5 + t^3", 32003, "x - y");
    assert_answer("params: s, t; x = s; y = s^2 + 5t", 5, "x^2 - y");
    assert_answer("x = (t^2 + 3)/(t^2 + 1); y = t", 2, "x + 1");
    let fills = solve("params: s, t; x = s^2; y = t^2", 2, Options::new()).unwrap_err();
    assert!(fills.message().contains("fills the space"));
}

#[test]
fn interpolation_agrees_with_elimination() {
    let mut random = implicitize_base::random(9, 0);
    let primes = [2, 3, 5, 251, 32003, (1 << 31) - 1, LARGEST];
    for turn in 0..84 {
        let (prime, coordinates) = (primes[turn % 7], 3 + turn % 2);
        let mut poly = || {
            let [a, b, c, d] = [(); 4].map(|()| random.random_range(0..3));
            format!("(s^{a}*t^{b} + {}*s^{c}*t^{d} + s)", random.random_range(1..1 << 20))
        };
        let formulas: String = (0..coordinates).map(|i| format!("; x{i} = {}", poly())).collect();
        let text = format!("params: s, t{formulas}; y = 1/(t + 1)");
        let text = if turn % 3 == 0 { text } else { format!("params: s, t{formulas}") };
        let by = |method| solve(&text, prime, Options::new().method(method));
        let expected = by(Method::Groebner).unwrap();
        match by(Method::Modular) {
            Ok(found) => assert_eq!(found.polynomials(), expected.polynomials(), "{text} {prime}"),
            Err(error) => assert!(prime < 7 && error.message().contains("inseparable"), "{error}"),
        }
    }
}

#[test]
fn a_result_keeps_its_prime() {
    let cusp = solve("x = t^2; y = t^3 + 8", 7, Options::new()).unwrap();
    let saved = cusp.to_json();
    let read = Equation::from_json(&saved).unwrap();
    assert_eq!((read.modulus(), read.to_json()), (Some(7), saved.clone()));
    let polynomials = Polynomial::all_from_json(&saved).unwrap();
    assert_eq!((polynomials[0].modulus(), &polynomials[..]), (Some(7), cusp.polynomials()));
    for wrong in [r#""modulus":8"#, r#""modulus":2"#] {
        assert!(Equation::from_json(&saved.replace(r#""modulus":7"#, wrong)).is_err());
    }

    assert!(export::write(&polynomials, Language::Singular).unwrap().starts_with("ring R = 7,"));
    assert!(export::write(&polynomials, Language::Sympy).unwrap().contains("modulo 7"));
    assert!(export::write(&polynomials, Language::C).is_err());
    assert!(Shape::try_from(&cusp).unwrap_err().message().contains("modulo 7"));
    assert!(implicitize::query::Evaluator::new(&polynomials[0], &[], &Control::new()).is_err());
}

#[test]
fn what_needs_the_rationals_or_the_reals_is_refused() {
    let (cusp, options) = ("x = t^2; y = t^3".parse().unwrap(), Options::new().modulus(7));
    assert!(svd::numerical_equation(&cusp, &options).is_err());
    assert!(distributed::Job::new(&cusp, &options).is_err());
    assert!(equation(&cusp, &options.method(Method::Sylvester)).is_err());
    let error = solve("x = t; y = t^2/14", 7, Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.message().starts_with("`y` has a denominator"));
    assert!(solve("x = cos(t); y = sin(t)", 2, Options::new()).is_err());
}
