//! Groebner bases through the public interface. Expected bases are planted or worked out directly.

use implicitize::groebner::{Basis, Options, Order, System, basis};
use implicitize::{Certify, Control, ErrorKind};
use implicitize_algebra::{IBig, Primes};
use std::time::Duration;

fn solve(text: &str, options: &Options) -> Basis {
    basis(&text.parse().unwrap(), options).unwrap()
}

/// Asserts the basis under both certificates.
fn assert_basis(text: &str, options: Options, expected: &[&str]) {
    for certify in [Certify::Probable, Certify::Proof] {
        let found = solve(text, &options.clone().certify(certify));
        assert_eq!(found.to_string(), expected.join("\n"), "{text}");
        assert_eq!(found.certificate().is_proof(), certify == Certify::Proof);
    }
}

fn lex() -> Options {
    Options::new().order(Order::Lex)
}

const CUBIC: &str = "vars: x, y, z; x^2 = y; x^3 = z";
const CYCLIC: &str = include_str!("../../../data/groebner/cyclic-7.txt");

#[test]
fn bases_over_prime_fields() {
    let modulo = |prime| Options::new().modulus(prime);
    let control = &Control::new();
    // 1/5 is 3 modulo 7, and modulo 5 the line is an asymptote of the circle.
    let line_and_circle = "x^2 + y^2 = 1; x = 2y";
    let points = solve(line_and_circle, &modulo(7));
    assert_eq!(points.to_string(), "x - 2*y\ny^2 - 3");
    assert!(points.certificate().is_proof() && points.to_json().contains(r#""modulus":7"#));
    assert_eq!(solve(line_and_circle, &modulo(5)).to_string(), "1");
    assert_eq!(solve("2x = 4y^2; y^2 + 3y", &modulo(2)).to_string(), "y^2 + y");
    assert_eq!(solve("x = sqrt(2)", &modulo(7)).to_string(), "x - 3");
    for prime in [3, 5] {
        let circle = solve("params: t; x = cos(t); y = sin(t)", &modulo(prime));
        assert_eq!(circle.to_string(), "x^2 + y^2 - 1");
    }

    assert_eq!(points.normal_form("x^2/2 + 7y", control).unwrap().to_string(), "-1");
    assert!(points.normal_form("x/7", control).is_err());
    assert!(points.same_ideal(&solve(line_and_circle, &lex().modulus(7)), control).unwrap());
    assert!(points.same_ideal(&solve(line_and_circle, &Options::new()), control).is_err());
    let again = System::from_polynomials(points.polynomials()).unwrap();
    assert_eq!(basis(&again, &Options::new()).unwrap().modulus(), Some(7));
    assert!(basis(&again, &modulo(11)).is_err());

    let refusals = [
        ("x", 1, "not a prime"),
        ("x", 91, "not a prime"),
        ("x", u64::MAX, "62 bits"),
        ("x; y/14 = 1", 7, "equation 2 has a denominator"),
        ("x = sqrt(3)", 7, "does not exist"),
    ];
    for (text, prime, cause) in refusals {
        let error = basis(&text.parse().unwrap(), &modulo(prime)).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn the_twisted_cubic_in_each_order() {
    assert_basis(CUBIC, Options::new(), &["y^2 - x*z", "x*y - z", "x^2 - y"]);
    assert_basis(CUBIC, lex(), &["y^3 - z^2", "x*z - y^2", "x*y - z", "x^2 - y"]);
    assert_basis(CUBIC, Options::new().eliminate(["x"]), &["y^3 - z^2"]);
    assert_basis(CUBIC, lex().eliminate(["y"]), &["x^3 - z"]);
}

#[test]
fn the_zero_ideal_and_the_whole_ring() {
    assert_basis("vars: x, y; x*y = 1; x = 0", lex(), &["1"]);
    assert_basis("vars: x; x = x", Options::new(), &[]);
    assert_basis("vars: x; 2 = 3", Options::new(), &["1"]);
    assert_basis(CUBIC, Options::new().eliminate(["z", "x"]), &[]);
    assert_basis("vars: x; x = 1; x = 2", Options::new().eliminate(["x"]), &["1"]);
}

#[test]
fn square_roots_are_numbers() {
    let text = "vars: x, y; sqrt(2)*x = y; x^2 + y^2 = 3*sqrt(3)";
    assert_basis(text, Options::new(), &["2*x - sqrt(2)*y", "y^2 - 2*sqrt(3)"]);
}

#[test]
fn denominators_and_angles_add_no_false_solutions() {
    let text = "vars: s, t, x, y, z; x = s^2/t; y = t^2/s; z = s";
    assert_basis(text, Options::new().eliminate(["s", "t"]), &["x^2*y - z^3"]);
    assert_basis("params: t; vars: x, y; x = cos(t); y = sin(t)", lex(), &["x^2 + y^2 - 1"]);
}

/// Each system is special modulo `n`, which is made of the primes that the engine tries first.
#[test]
fn planted_unlucky_primes_are_dropped() {
    for (skipped, count) in [(0, 1), (0, 2), (0, 12), (1, 1), (1, 9)] {
        let primes = Primes::new(&[]).skip(skipped).take(count);
        let n: IBig = primes.map(|embedding| IBig::from(embedding.field.modulus())).product();
        let m = &n + 1;
        for (text, expected) in [
            (format!("{n}*x = 1; y = x"), [format!("{n}*y - 1"), format!("{n}*x - 1")]),
            (format!("x + y = 0; x + {m}*y = 0"), ["y".into(), "x".into()]),
            (format!("x + y = 0; x + {m}*y = 1"), [format!("{n}*y - 1"), format!("{n}*x + 1")]),
            (format!("y = 1; x + y = {m}"), ["y - 1".into(), format!("x - {n}")]),
        ] {
            let text = format!("vars: x, y; {text}");
            assert_basis(&text, lex(), &[&expected[0], &expected[1]]);
            let is_noticed = solve(&text, &lex()).stats().unlucky_primes > 0;
            assert!(is_noticed || skipped > 0, "{text}");
        }
    }
}

#[test]
fn a_hidden_triangular_system_comes_back() {
    let [h, g, f] = ["z^7 - 3*z^2 + 5", "7*y - z^6 + 2*z", "3*x - 4*z^5 + z^3 - 1"];
    let first = format!("({f}) + (x*y - z^2)*({g})");
    let second = format!("({g}) + (x^2 + y + 3)*({h})");
    let text = format!("vars: x, y, z; {first} = 0; {second} = 0; {h} + (y - z)*({first}) = 0");
    assert_basis(&text, lex(), &[h, g, f]);
}

/// Three surfaces meet in a curve of degree 2 * 2 * 3, and so does its general projection.
#[test]
fn a_curve_in_lex_starts_with_its_projection() {
    let text = "vars: x, y, z, w; x^2 + y*z + 3*w*x = 1; y^2 - 2*x*z + w^2 = -5; \
                z^3 + x*y*w + 7*w^2 = y";
    let curve = solve(text, &lex());
    assert_eq!(curve.polynomials()[0].degree(), 12);
    assert!(curve.contains("x^2 + y*z + 3*w*x - 1", &Control::new()).unwrap());
}

#[test]
fn cyclic_7_has_as_many_elements_as_msolve_finds() {
    assert_eq!(solve(CYCLIC, &Options::new()).polynomials().len(), 209);
}

#[test]
fn normal_forms_and_membership() {
    let control = Control::new();
    let points = solve("vars: x, y; 2*x = 3*y; 5*y^2 = 1", &lex());
    let form = |text: &str| points.normal_form(text, &control).unwrap().to_string();
    assert_eq!(form("x^3 + 1/2"), "(27*y + 20)/40");
    assert_eq!(form("-20*x^2"), "-9");
    assert_eq!(form("x/(1 + sqrt(2))"), "(3*sqrt(2)*y - 3*y)/2");
    assert!(points.contains("x*y = 0.3", &control).unwrap());
    assert!(!points.contains("x*y", &control).unwrap());
    for bad in ["x + q", "1/x", "x; y", "x +", ""] {
        assert_eq!(points.contains(bad, &control).unwrap_err().kind(), ErrorKind::Input, "{bad}");
    }
    let roots = solve("vars: x, y; x = sqrt(2); y = sqrt(3)", &lex());
    assert!(roots.contains("x*y - sqrt(6)", &control).unwrap());
    assert!(!roots.contains("x*y + sqrt(6)", &control).unwrap());
}

#[test]
fn equality_ignores_generators_and_orders() {
    let (control, cubic) = (Control::new(), solve(CUBIC, &lex()));
    let same = |other: Basis| cubic.same_ideal(&other, &control).unwrap();
    assert!(same(solve("vars: z, y, x, w; z = x*y; y = x^2", &Options::new())));
    assert!(same(solve("vars: x, y, z; z = x*y; y = x^2", &lex())));
    assert!(!same(solve("vars: x, y, z; y^2 = x*z; y = x^2", &Options::new())));
    assert!(!same(solve("vars: x, y, w; w = x*y; y = x^2", &lex())));

    let curve = "x = t; y = t^2; z = t^3".parse().unwrap();
    let ideal = implicitize::equation(&curve, &implicitize::Options::new()).unwrap();
    let system = System::from_polynomials(ideal.polynomials()).unwrap();
    assert!(same(basis(&system, &Options::new()).unwrap()));
}

#[test]
fn limits_are_obeyed() {
    let kind = |text: &str, control| {
        basis(&text.parse().unwrap(), &Options::new().control(control)).unwrap_err().kind()
    };
    assert_eq!(kind(CYCLIC, Control::new().max_memory(1 << 20)), ErrorKind::Limit);
    assert_eq!(kind(CYCLIC, Control::new().timeout(Duration::from_millis(1))), ErrorKind::Limit);
    let steep = "vars: x, y; x^20000*y = 1; x*y^20000 = 2";
    assert_eq!(kind(steep, Control::new()), ErrorKind::Limit);
}
