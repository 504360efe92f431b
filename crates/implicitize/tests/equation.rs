//! The exact equation of hypersurfaces, through the front door.

use implicitize::distributed::{Job, Residues};
use implicitize::{
    Certify, Control, Equation, ErrorKind, Method, Options, Parametrization, degree, equation,
};
use implicitize_algebra::Primes;
use implicitize_base::random;
use rand::Rng;

fn solve_with(text: &str, options: &Options) -> implicitize::Result<Equation> {
    equation(&text.parse::<Parametrization>()?, options)
}

fn solve(text: &str) -> Equation {
    solve_with(text, &Options::new()).unwrap()
}

/// `Method::Auto` finds the smallest curves with no primes at all.
fn by_primes(text: &str) -> Equation {
    solve_with(text, &Options::new().method(Method::Modular)).unwrap()
}

#[test]
fn textbook_equations() {
    for (input, expected) in [
        ("x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)", "x^3 + y^3 - 3*a*x*y"),
        ("x = 5*cosh(t); y = sinh(t)", "x^2 - 25*y^2 - 25"),
        ("x = 0.5*t; y = 0.25*t^2 + 1.5", "2*x^2 - 2*y + 3"),
        ("x = s*t; y = s; z = t^2", "y^2*z - x^2"),
        ("x = cos(u)*cos(v); y = sin(u)*cos(v); z = sin(v)", "x^2 + y^2 + z^2 - 1"),
        ("x = sqrt(2)*t; y = t + sqrt(3)", "sqrt(2)*x - 2*y + 2*sqrt(3)"),
    ] {
        let found = solve(input).to_string();
        assert!(same_up_to_a_factor(&found, expected), "{input}: {found}");
    }
}

/// Compares two polynomials in `x, y, z, a` by their values, through the parser alone.
fn same_up_to_a_factor(a: &str, b: &str) -> bool {
    let text = format!("params: x, y, z, a; quotient = ({a})/({b}); pad = 0*(x + y + z + a)");
    let map = implicitize_syntax::parse_map(&text, &Default::default(), &Control::new()).unwrap();
    map.independent_parameters(&mut random(0, 0)).is_empty()
}

#[test]
fn degenerate_maps_give_the_minimal_equation() {
    for (input, expected) in [
        ("x = sqrt(2)*t; y = t + sqrt(3)", "x - sqrt(2)*y + sqrt(2)*sqrt(3)"),
        ("x = t^6; y = t^9", "x^3 - y^2"),
        ("x = (t^2 + 1/t)^2; y = t^2 + 1/t", "y^2 - x"),
        ("x = (s + t)^2; y = (s + t)^3", "x^3 - y^2"),
        ("params: t; x = 7; y = t^5", "x - 7"),
        ("x = 0; y = s*t; z = s + t", "x"),
        ("params: t; x = a/b; y = t", "b*x - a"),
        ("x = s^2; y = s^3; z = t + s", "x^3 - y^2"),
        ("x = s^2; y = s*t; z = t^2", "y^2 - x*z"),
        ("x = t^100000; y = t^99999", "y^100000 - x^99999"),
        ("params: t; x = (a + 1)*t; y = (a + 1)*t^2", "x^2 - a*y - y"),
    ] {
        assert_eq!(solve(input).to_string(), expected, "{input}");
    }
}

#[test]
fn a_planted_graph_comes_back_from_behind_a_change_of_parameters() {
    let random = &mut random(7, 0);
    for degree in 1..9 {
        let monomials = (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j)));
        let terms = monomials
            .map(|(i, j)| format!("({}*10^25 + 1)*x^{i}*y^{j}", random.random_range(-99..99)));
        let graph = terms.collect::<Vec<_>>().join(" + ");
        let (x, y) = ("((s^2 + t)/(s - 2*t + 1))", "((s*t - 3)/(s - 2*t + 1))");
        let found =
            solve(&format!("x = {x}; y = {y}; z = {}", graph.replace('x', x).replace('y', y)));
        assert!(
            same_up_to_a_factor(&found.to_string(), &format!("z - ({graph})")),
            "degree {degree}"
        );
    }
}

#[test]
fn coefficients_of_very_unequal_sizes_come_back() {
    assert!(same_up_to_a_factor(&solve("x = t; y = 7^6000*t").to_string(), "7^6000*x - y"));
}

#[test]
fn a_cubic_with_eight_symbolic_coefficients_has_the_resultants_size() {
    let found =
        solve("params: t; x = a0 + a1*t + a2*t^2 + a3*t^3; y = b0 + b1*t + b2*t^2 + b3*t^3");
    // The resultant of two cubics has 34 terms (Gelfand, Kapranov and Zelevinsky).
    let without_coordinates =
        found.polynomials()[0].terms().filter(|term| term.exponents[..2] == [0, 0]);
    assert_eq!(without_coordinates.count(), 34);
}

#[test]
fn planted_unlucky_primes_are_dropped() {
    let primes: Vec<u64> =
        Primes::new(&[]).take(8).map(|embedding| embedding.field.modulus()).collect();
    for chosen in [&primes[..1], &primes[1..2], &primes[..3], &primes[2..], &primes[..]] {
        let p = chosen.iter().map(u64::to_string).collect::<Vec<_>>().join("*");
        for (input, expected) in [
            // The leading term dies, another term dies, a denominator dies, the map turns improper.
            ("x = t; y = P*t^3 + t^2 + 1", "P*x^3 + x^2 + 1 - y"),
            ("x = t; y = t^3 + P*t^2 + 1", "x^3 + P*x^2 + 1 - y"),
            ("x = t/P; y = t^2 + t", "P^2*x^2 + P*x - y"),
            ("x = t^2; y = t^4 + P*t", "(y - x^2)^2 - P^2*x"),
            // The image collapses, and a surface loses all but a plane.
            ("x = P*t + 1; y = P*t^2 + 2", "(x - 1)^2 - P*(y - 2)"),
            ("x = s + t; y = s - t; z = P*(s + t)^9*(s - t)^4 + s", "2*z - 2*P*x^9*y^4 - x - y"),
        ] {
            let [input, expected] =
                [input, expected].map(|text| text.replace('P', &format!("({p})")));
            assert!(same_up_to_a_factor(&by_primes(&input).to_string(), &expected), "{input}");
        }
    }
    let found = by_primes(&format!("x = t; y = {}*t^3 + t^2 + 1", primes[0]));
    assert_eq!(found.stats().unlucky_primes, 1);
}

#[test]
fn small_curves_agree_with_the_primes() {
    let random = &mut random(11, 0);
    let mut taken = 0;
    for _ in 0..400 {
        // So few values make base points, lines and double covers common.
        let degree = random.random_range(1..=3);
        let mut polynomial = || {
            let terms = (0..=degree).map(|k| format!("({})*t^{k}", random.random_range(-1..=1)));
            terms.collect::<Vec<_>>().join(" + ")
        };
        let [p, q, w] = [(); 3].map(|()| polynomial());
        let text = format!("params: t; x = 0.3*({p})/({w}); y = 10^20*({q})/({w})");
        let Ok(found) = solve_with(&text, &Options::new()) else { continue };
        if found.stats().route == "small-curve" {
            assert_eq!(found.polynomials(), by_primes(&text).polynomials(), "{text}");
            taken += 1;
        }
    }
    assert!(taken > 150, "only {taken} curves took the route");
}

/// The polynomials of degree `n` with a double root, in the coordinates `c0, c1, ...`.
fn with_a_double_root(n: usize) -> String {
    let q = |k: usize, less: usize| match k.checked_sub(less) {
        Some(k) if k <= n - 2 => format!("q{k}"),
        _ => "0".into(),
    };
    let lines =
        (0..=n).map(|k| format!("c{k} = t^2*{} - 2*t*{} + {}\n", q(k, 0), q(k, 1), q(k, 2)));
    let names: Vec<String> = (0..=n - 2).map(|k| q(k, 0)).collect();
    format!("params: t, {}\n{}", names.join(", "), lines.collect::<String>())
}

#[test]
fn discriminants_have_their_published_sizes() {
    // OEIS A007878.
    for (n, terms) in [(4, 16), (5, 59), (6, 246), (7, 1103)] {
        let found = solve(&with_a_double_root(n));
        let polynomial = &found.polynomials()[0];
        assert_eq!((polynomial.degree(), polynomial.terms().len()), (2 * n as u64 - 2, terms));
    }
}

#[test]
fn the_degrees_of_an_equation_too_large_to_write_are_measured() {
    let map = with_a_double_root(20).parse().unwrap();
    let found = degree::degree(&map, &degree::Options::new()).unwrap();
    assert_eq!((found.total(), found.each()[0], found.each()[7]), (38, 19, 20));
}

#[test]
fn a_refusal_gives_the_measured_degree() {
    let options = Options::new().control(Control::new().max_memory(1 << 22));
    let refusal = solve_with(&with_a_double_root(14), &options).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
    assert!(refusal.message().contains("degree 26"), "{refusal}");
}

#[test]
fn the_black_box_runs_as_tasks() {
    let text = with_a_double_root(8);
    let (map, options) = (text.parse().unwrap(), Options::new());
    let mut job = Job::new(&map, &options).unwrap();
    let mut tasks = 0;
    let answer = loop {
        tasks += 1;
        let residues = job.next_task().run(&map, &options).unwrap();
        if let Some(answer) = job.add(residues).unwrap() {
            break answer;
        }
    };
    assert_eq!(answer.polynomials()[0].terms().len(), 5247);
    assert!(tasks > answer.stats().primes, "{tasks} tasks");
}

#[test]
fn both_certificates_keep_their_promise() {
    for input in ["x = a*cos(t); y = sqrt(2)*sin(3*t)", "x = s/(1 + t^2); y = s^2 + t; z = s*t - 4"]
    {
        assert!(solve(input).certificate().error_bound().unwrap() <= 0.5f64.powi(100));
        let proved = solve_with(input, &Options::new().certify(Certify::Proof)).unwrap();
        assert!(proved.certificate().is_proof());
        assert_eq!(proved.polynomials(), solve(input).polynomials());
    }
}

#[test]
fn the_bicubic_has_its_published_size_for_any_seed() {
    let bicubic = include_str!("../../../data/bicubic.txt");
    let first = solve(bicubic);
    assert_eq!((first.polynomials()[0].degree(), first.polynomials()[0].terms().len()), (18, 715));
    assert_eq!(
        solve_with(bicubic, &Options::new().seed(99)).unwrap().polynomials(),
        first.polynomials()
    );
}

#[test]
fn refusals_have_their_kinds() {
    let kind = |text: &str, control| {
        solve_with(text, &Options::new().control(control)).unwrap_err().kind()
    };
    assert_eq!(kind("params: s, t; x = s + t; y = s*t", Control::new()), ErrorKind::NoAnswer);
    assert_eq!(kind("x = t - sin(t); y = 1 - cos(t)", Control::new()), ErrorKind::NoAnswer);
    let large = "x = (s + t + 1)^30 + s; y = (s - t + 2)^30 + t; z = (2*s + t + 3)^30";
    assert_eq!(kind(large, Control::new().max_memory(1 << 20)), ErrorKind::Limit);
    let cancelled = Control::new();
    cancelled.cancel();
    assert_eq!(kind(large, cancelled), ErrorKind::Cancelled);
}

#[test]
fn tasks_may_be_lost_repeated_or_late_but_not_foreign() {
    let text = "x = s^3 + 10^9*t + sqrt(2); y = t^3 - s*t; z = s^2*t^2 + 77*s";
    let (surface, options) = (text.parse().unwrap(), Options::new());
    let mut job = Job::new(&surface, &options).unwrap();
    let first = job.next_task();
    assert!(first.run(&"x = t^2; y = t^3".parse().unwrap(), &options).is_err());
    let late = first.run(&surface, &options).unwrap();
    let mut damaged = late.to_bytes();
    damaged[100] ^= 1;
    assert!(job.add(Residues::from_bytes(&damaged).unwrap()).is_err());
    let answer = loop {
        job.next_task();
        let residues = job.next_task().run(&surface, &options).unwrap();
        if let Some(answer) = job.add(residues).unwrap().or_else(|| job.add(late.clone()).unwrap())
        {
            break answer;
        }
    };
    assert_eq!(answer.polynomials(), solve(text).polynomials());
}
