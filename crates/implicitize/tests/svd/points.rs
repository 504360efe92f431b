//! Equations from points of shapes whose equations are known.

use implicitize::kernel::{self, kernel_of_points};
use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::svd::{NumericalEquation, Points, equation_of_points};
use implicitize::{Control, ErrorKind, Options, Result, Source};
use implicitize_base::{Random, random};
use rand::Rng;
use std::f64::consts::{PI, TAU};

const TORUS: &str =
    "x^4 + 2*x^2*y^2 + y^4 + 2*x^2*z^2 + 2*y^2*z^2 + z^4 - 10*x^2 - 10*y^2 + 6*z^2 + 9";

fn torus([u, v]: [f64; 2]) -> [f64; 3] {
    [(2.0 + u.cos()) * v.cos(), (2.0 + u.cos()) * v.sin(), u.sin()]
}

fn cardioid(t: f64) -> [f64; 2] {
    [2.0 * t.cos() - (2.0 * t).cos(), 2.0 * t.sin() - (2.0 * t).sin()]
}

/// Points at random angles, each coordinate off by an error whose standard deviation is `noise`.
fn table<const P: usize, const N: usize>(
    count: usize,
    noise: f64,
    random: &mut Random,
    shape: impl Fn([f64; P]) -> [f64; N],
) -> DMatrix<f64> {
    let point = |_| shape([(); P].map(|()| random.random_range(0.0..TAU)));
    let points: Vec<[f64; N]> = (0..count).map(point).collect();
    let error = noise * 3f64.sqrt();
    DMatrix::from_fn(count, N, |k, v| points[k][v] + error * random.random_range(-1.0..1.0))
}

fn solve<T: Copy + Into<Complex<f64>>>(rows: &DMatrix<T>) -> Result<NumericalEquation> {
    equation_of_points(&Points::from_rows(rows)?, &Options::new())
}

fn recognized(found: &NumericalEquation) -> Vec<String> {
    found.relations().iter().filter_map(|each| Some(each.recognized()?.to_string())).collect()
}

#[test]
fn the_degree_the_noise_and_the_integers_are_found() {
    for noise in [0.0, 1e-11, 1e-8, 1e-5] {
        let found = solve(&table(400, noise, &mut random(1, 0), torus)).unwrap();
        assert_eq!((found.degree(), recognized(&found)), (4, vec![TORUS.into()]));
        // The noise is a fraction of the size of the torus.
        let level = found.noise().unwrap() / noise.max(f64::EPSILON);
        assert!((0.05..2.0).contains(&level) && found.gap() > 1e3, "{found}");
        assert!(found.outliers().is_empty());
    }
}

#[test]
fn rounding_alone_leaves_no_tiny_term() {
    let dome = |[s, t]: [f64; 2]| [t.cos(), t.sin() + s.cos(), s.sin()];
    let equation = "x^4 + 2*x^2*y^2 + y^4 - 2*x^2*z^2 + 2*y^2*z^2 + z^4 - 4*y^2";
    for seed in 0..20 {
        let found = solve(&table(1000, 0.0, &mut random(seed, 0), dome)).unwrap();
        assert_eq!((found.terms().count(), recognized(&found)), (7, vec![equation.into()]));
    }
}

#[test]
fn errors_cover_the_true_coefficients_and_no_real_number_passes_for_a_fraction() {
    let mut random = random(2, 0);
    let mut missed = 0;
    for case in 0..60 {
        let [a, b] = [(); 2].map(|()| random.random_range(0.5..3.0));
        let noise = [1e-12, 1e-8, 1e-4][case % 3];
        let rows = table(100, noise, &mut random, |[t]| [a * t.cos(), b * t.sin()]);
        let found = solve(&rows).unwrap();
        assert!(found.recognized().is_none(), "{found}");
        let planted = [([2, 0], 1.0), ([0, 2], (a / b).powi(2)), ([0, 0], -a * a)];
        assert!(found.terms().map(|(e, _)| e).eq(planted.iter().map(|(e, _)| e)), "{found}");
        let errors = found.relations()[0].errors().unwrap();
        for (((_, value), (_, exact)), error) in found.terms().zip(planted).zip(errors) {
            assert!(*error < 100.0 * noise * exact.abs(), "{found}");
            missed += usize::from((value - exact).abs() > *error);
        }
    }
    // Three standard deviations miss one value in 370.
    assert!(missed <= 3, "{missed}");
}

#[test]
fn planted_integers_are_recognized_rightly_or_not_at_all() {
    let mut random = random(3, 0);
    let mut right = 0;
    for case in 0..60 {
        // The graph of d y = c0 + c1 x + c2 x^2 + x^3, with ever longer coefficients.
        let size = 10i32.pow(1 + case % 4);
        let [d, c0, c1, c2] = [(); 4].map(|()| random.random_range(2..size));
        let graph = |[t]: [f64; 1]| {
            let x = (t - PI) * f64::from(size).sqrt();
            [x, (((x + f64::from(c2)) * x + f64::from(c1)) * x + f64::from(c0)) / f64::from(d)]
        };
        let noise = [0.0, 1e-9, 1e-5][case as usize % 3];
        let found = solve(&table(150, noise, &mut random, graph));
        if let Some(polynomial) = found.ok().and_then(|found| recognized(&found).pop()) {
            assert_eq!(polynomial, format!("x^3 + {c2}*x^2 + {c1}*x - {d}*y + {c0}"));
            right += 1;
        }
    }
    assert!(right >= 25, "{right}");
}

#[test]
fn outliers_are_named_by_position_and_by_line() {
    let mut rows = table(300, 1e-7, &mut random(4, 0), torus);
    for (k, shift) in [(0, 0.01), (77, -1.0), (299, 1e3)] {
        rows[(k, k % 3)] += shift;
    }
    let line = |k: usize| format!("{},{},{}\n", rows[(k, 0)], rows[(k, 1)], rows[(k, 2)]);
    let text = String::from("x,y,z\n") + &String::from_iter((0..300).map(line));
    let points = Points::read(&Source::new(text), &Control::new()).unwrap();
    let found = equation_of_points(&points, &Options::new()).unwrap();
    assert_eq!((found.outliers(), recognized(&found)), (&[0, 77, 299][..], vec![TORUS.into()]));
    assert!(found.to_json().contains("\"outlier_lines\":[2,79,301]"));
}

#[test]
fn each_reason_for_no_answer_has_its_message() {
    let mut random = random(5, 0);
    for (rows, words) in [
        (table(12, 0.0, &mut random, |[t]| cardioid(t)), "too few points"),
        (table(200, 0.0, &mut random, |[t]| cardioid(1.0 + t / 600.0)), "too short an arc"),
        (table(200, 0.0, &mut random, |[t]| cardioid(1.0 + t / 20.0)), "too short an arc"),
        (table(200, 0.0, &mut random, |[t]| [t, t.sin()]), "no algebraic shape"),
        (table(400, 0.0, &mut random, |[s, t]| [s, t]), "satisfy no polynomial relation"),
    ] {
        let error = solve(&rows).unwrap_err();
        assert!(error.kind() == ErrorKind::NoAnswer && error.message().contains(words), "{error}");
    }
}

#[test]
fn the_smooth_errors_of_a_simulation_leave_the_relation() {
    let orbit = |[t]: [f64; 1]| [t.cos(), t.sin()].map(|x| x * (1.0 + 1e-8 * (7.3 * t).sin()));
    let found = solve(&table(300, 0.0, &mut random(6, 0), orbit)).unwrap();
    let coefficients: Vec<f64> =
        found.terms().map(|(_, c)| c.round()).filter(|&c| c != 0.0).collect();
    assert_eq!((found.degree(), coefficients), (2, vec![1.0, 1.0, -1.0]));
}

#[test]
fn any_dimension_and_codimension_is_taken() {
    let mut random = random(7, 0);
    let cubic = table(60, 1e-10, &mut random, |[t]| [1, 2, 3].map(|k| (t - PI).powi(k)));
    assert_eq!(recognized(&solve(&cubic).unwrap()), ["y^2 - x*z", "x*y - z", "x^2 - y"]);

    let minors = |m: [f64; 8]| {
        [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
            .map(|(i, j)| m[i] * m[4 + j] - m[j] * m[4 + i])
    };
    let lines = solve(&table(100, 0.0, &mut random, minors)).unwrap();
    assert_eq!(recognized(&lines), ["x3*x4 - x2*x5 + x1*x6"]);

    let ellipse = table(60, 0.0, &mut random, |[t]| [t.cos(), t.sin(), 1.0 + t.cos()]);
    assert_eq!(recognized(&solve(&ellipse).unwrap()), ["x - z + 1"]);
    let all =
        equation_of_points(&Points::from_rows(&ellipse).unwrap(), &Options::new().max_degree(3));
    assert_eq!(recognized(&all.unwrap()), ["x - z + 1", "y^2 + z^2 - 2*z"]);
}

#[test]
fn a_complex_point_counts_twice() {
    let t = |k: usize| Complex::from_polar(1.0 + k as f64 / 9.0, 0.7 + k as f64);
    let nodal = DMatrix::from_fn(9, 2, |k, v| (t(k) * t(k) - 1.0) * t(k).powi(v as i32));
    assert_eq!(recognized(&solve(&nodal).unwrap()), ["x^3 + x^2 - y^2"]);
}

#[test]
fn the_kernel_of_points_is_their_relation() {
    let rows = table(80, 1e-4, &mut random(8, 0), |[t]| [2.0 * t.cos(), t.sin()]);
    let points = Points::from_rows(&rows).unwrap();
    let found = kernel_of_points(&points, &kernel::Options::new()).unwrap();
    assert_eq!((found.matrix().shape(), found.corank()), ((80, 6), 1));

    let given = kernel::Options::new().support([[2, 0], [0, 2], [0, 0]]);
    let found = kernel_of_points(&points, &given).unwrap();
    let c = found.coefficients();
    assert!((c[1] / c[0] - 4.0).abs() < 1e-3 && (c[2] / c[0] + 4.0).abs() < 1e-3, "{found}");
    let none = kernel_of_points(&points, &kernel::Options::new().support([[1, 0], [0, 2], [0, 0]]));
    assert_eq!(none.unwrap_err().kind(), ErrorKind::NoAnswer);
}

#[test]
fn no_polynomial_is_threaded_through_random_points() {
    for (seed, count) in (0..12).zip([30, 60, 120, 250].into_iter().cycle()) {
        let found = solve(&table(count, 0.0, &mut random(9, seed), |[s, t]| [s, t]));
        assert!(found.is_err(), "{}", found.unwrap());
    }
}
