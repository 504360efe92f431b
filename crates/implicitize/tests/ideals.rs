//! Implicit ideals. Interpolation and elimination are unlike methods, so each checks the other.

use implicitize::{Certify, Equation, ErrorKind, Method, Options, equation};
use implicitize_algebra::{IBig, Primes};
use implicitize_base::Random;
use rand::Rng;
use rand::seq::IndexedRandom;

fn solve(text: &str, options: Options) -> Equation {
    equation(&text.parse().unwrap(), &options).unwrap()
}

fn assert_ideal(text: &str, expected: &[&str]) {
    for method in [Method::Auto, Method::Modular, Method::Groebner] {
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
    assert_eq!(degrees(&quartics), [4; 27]);
}

fn degrees(equation: &Equation) -> Vec<u64> {
    equation.polynomials().iter().map(|polynomial| polynomial.degree()).collect()
}

/// The text of a map in the `parameters` with these coordinates.
fn map_of(parameters: &[impl AsRef<str>], formulas: impl IntoIterator<Item = String>) -> String {
    let names: Vec<&str> = parameters.iter().map(AsRef::as_ref).collect();
    let lines = formulas.into_iter().enumerate().map(|(i, formula)| format!("\nx{i} = {formula}"));
    format!("params: {}{}", names.join(", "), lines.collect::<String>())
}

/// A monomial or a binomial in `names`, whose terms have one of the `degrees`.
fn sparse(names: &[&str], degrees: &[usize], random: &mut Random) -> String {
    let monomial = |random: &mut Random| {
        let degree = *degrees.choose(random).unwrap();
        (0..degree).map(|_| *names.choose(random).unwrap()).collect::<Vec<_>>().join("*")
    };
    let coefficient = [0, 0, 1, -1, 2].choose(random).unwrap();
    format!("({} + ({coefficient})*{})", monomial(random), monomial(random))
}

/// A sparse, a graded, a symmetric or an improper map, by turns.
fn random_map(turn: usize, random: &mut Random) -> String {
    let mut draw = |count, names: &[&str], degrees: &[usize]| -> Vec<String> {
        (0..count).map(|_| sparse(names, degrees, random)).collect()
    };
    match turn % 4 {
        0 => map_of(&["s", "t"], draw(4, &["s", "t"], &[1, 2, 3])),
        1 => map_of(&["r", "s", "t"], draw(5, &["r", "s", "t"], &[2])),
        2 => {
            let turned = |f: &String| {
                f.replace('r', "R").replace('t', "r").replace('s', "t").replace('R', "s")
            };
            let orbit = |f: String| [turned(&turned(&f)), turned(&f), f];
            map_of(&["r", "s", "t"], draw(2, &["r", "s", "t"], &[1, 2]).into_iter().flat_map(orbit))
        }
        _ => map_of(&["r", "s", "t"], draw(4, &["(r*s + r)", "(t^2 + 1/t)"], &[1, 2])),
    }
}

#[test]
fn interpolation_with_its_proof_agrees_with_elimination() {
    let mut random = implicitize_base::random(7, 0);
    for turn in 0..80 {
        let text = random_map(turn, &mut random);
        // The symmetric maps have no grading, which makes their minimal generators slow to prove.
        for minimal in [false, true].into_iter().filter(|&minimal| !minimal || turn % 4 != 2) {
            let by = |method| solve(&text, Options::new().method(method).minimal(minimal));
            let (found, expected) = (by(Method::Modular), by(Method::Groebner));
            assert_eq!(found.polynomials(), expected.polynomials(), "{text}");
            assert!(found.is_complete() && found.method() == Method::Modular);
        }
    }
}

/// Such maps have many classes in few orbits, and their bases are not symmetric.
#[test]
fn orbits_of_classes_give_what_elimination_gives() {
    let parameters = ["a0", "a1", "a2", "a3", "b0", "b1", "b2", "b3"];
    let entries = ["aI*bJ", "aI*aJ", "aI*bJ + aJ*bI", "aI/aJ"].map(|entry| (entry, "aI*bI"));
    for (entry, extra) in entries.into_iter().chain([("aI*bJ", "aI^2"), ("-aI*aJ", "aI^2")]) {
        let pairs = (0..4).flat_map(|i| (0..4).map(move |j| (i, j)));
        let formula =
            |(i, j): (u8, u8)| entry.replace('I', &i.to_string()).replace('J', &j.to_string());
        let extras = (0..4).map(|i: u8| extra.replace('I', &i.to_string()));
        let text = map_of(&parameters, pairs.filter(|(i, j)| i != j).map(formula).chain(extras));
        let whole = solve(&text, Options::new().method(Method::Groebner));
        let low: Vec<_> = whole.polynomials().iter().filter(|f| f.degree() <= 4).cloned().collect();
        assert_eq!(solve(&text, Options::new().max_degree(4)).polynomials(), low, "{text}");
        let by = |method| solve(&text, Options::new().method(method).minimal(true));
        assert_eq!(by(Method::Modular).polynomials(), by(Method::Groebner).polynomials(), "{text}");
    }
}

#[test]
fn minimal_generators_of_known_ideals() {
    let minimal = |text| solve(text, Options::new().minimal(true));
    assert_eq!(minimal("x = t; y = t^2; z = t^3").to_string(), "x*y - z\nx^2 - y");
    assert_eq!(degrees(&minimal("x = t^3; y = t^4; z = t^5")), [2, 3, 3]);
    assert_eq!(minimal("x = t; y = t^2 + t + 1; z = t^3 + 2").polynomials().len(), 2);
    assert_eq!(minimal("x = cos(t); y = sin(t)").to_string(), "x^2 + y^2 - 1");
    // Drton, Sturmfels and Sullivant (2007) give five cubics and six pentads.
    let factors = minimal(include_str!("../../../data/ideals/two-factors.txt"));
    assert_eq!(degrees(&factors), [[3; 5].as_slice(), &[5; 6]].concat());
    assert!(factors.is_complete());
}

/// The first generators cut out the image and more, or the image with a component embedded in it.
#[test]
fn a_proof_waits_for_the_last_generator() {
    let by_interpolation = |text| solve(text, Options::new().method(Method::Modular).minimal(true));
    let curve = "params: s, t; x = s^7; y = s^6*t; z = s*t^6; w = t^7";
    assert_eq!(degrees(&by_interpolation(curve)), [2, 6, 6, 6, 6, 6, 6]);
    let graph = "params: s, t; x = s; y = t; z = s*t; w = s^9 + t";
    assert_eq!(degrees(&by_interpolation(graph)), [2, 9]);
}

#[test]
fn thousands_of_coordinates() {
    let formulas = (0..4096).map(|i| format!("a{}*b{}", i / 64, i % 64));
    let names = (0..64).flat_map(|i| [format!("a{i}"), format!("b{i}")]);
    let text = map_of(&names.collect::<Vec<_>>(), formulas.chain(["2*a0*b0 - a1*b1".into()]));
    let found = solve(&text, Options::new().max_degree(1).minimal(true));
    assert_eq!(found.to_string(), "2*x0 - x65 - x4096");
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
