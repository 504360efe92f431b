//! Closures, and formulas that have no exact form.

use implicitize::approx::{self, Geometry};
use implicitize::nalgebra::Point3;
use implicitize::svd::{Input, NumericalEquation, Points, Recipe, Sampling, equation_of_points};
use implicitize::{ErrorKind, Options, ParseOptions, Result, Source};
use std::f64::consts::{E, LN_2, PI};

fn float(text: &str) -> Result<NumericalEquation> {
    let options = Options::new();
    Input::read(&Source::new(text), &ParseOptions::new(), &options)?.equation(&options)
}

/// How far the terms are from cancelling at `point`, as a fraction of their size.
fn misfit(found: &NumericalEquation, point: &[f64]) -> f64 {
    let term = |(exponents, c): (&[u32], f64)| {
        point.iter().zip(exponents).fold(c, |product, (x, &e)| product * x.powi(e as i32))
    };
    found.terms().map(term).sum::<f64>().abs() / found.terms().map(|t| term(t).abs()).sum::<f64>()
}

#[test]
fn real_constants_go_into_the_coefficients() {
    let t: f64 = 0.7;
    for (text, degree, point) in [
        ("x = pi*cos(t); y = 2sin(t)", 2, [PI * t.cos(), 2.0 * t.sin()]),
        ("x = log(2)*cos(t); y = exp(1)*sin(t)", 2, [LN_2 * t.cos(), E * t.sin()]),
        ("x = pi*t^7 + t; y = t^9 - log(2)*t^2", 9, [PI * t.powi(7) + t, t.powi(9) - LN_2 * t * t]),
        ("x = log(2)*cosh(3t); y = exp(2t)", 6, [LN_2 * (3.0 * t).cosh(), (2.0 * t).exp()]),
    ] {
        let found = float(text).unwrap();
        assert_eq!(found.variables(), ["x", "y"]);
        assert!(found.degree() == degree && misfit(&found, &point) < 1e-11, "{text}: {found}");
    }
}

#[test]
fn functions_with_branches_are_sampled_on_their_real_ranges() {
    for (text, expected) in [
        ("x = sin(arctan(t)); y = cos(arctan(t))", "x^2 + y^2 - 1"),
        ("x = t; y = tanh(log(t))", "x^2*y - x^2 + y + 1"),
        ("x = t; y = abs(t + log(2)) - log(2); t > 0", "x - y"),
    ] {
        assert_eq!(float(text).unwrap().recognized().unwrap().to_string(), expected);
    }
}

#[test]
fn formulas_with_no_equation_get_none() {
    for (text, kind) in [
        ("x = t; y = log(2)*sin(t)", ErrorKind::NoAnswer),
        ("x = t; y = arctan(t)", ErrorKind::NoAnswer),
        ("x = t^100000000000; y = t", ErrorKind::Limit),
        ("x = t; y = 1/0", ErrorKind::Input),
    ] {
        assert_eq!(float(text).unwrap_err().kind(), kind, "{text}");
    }
}

#[test]
fn a_complex_closure_is_sampled_on_the_circle_or_at_roots_of_unity() {
    for sampling in [Sampling::UnitComplex, Sampling::RootsOfUnity] {
        let options = Options::new().recipe(Recipe::new().sampling(sampling));
        let umbrella = Points::of_complex_function(2, &options, |p| {
            assert!(p.iter().all(|z| (z.norm() - 1.0).abs() < 1e-15));
            [p[0] * p[1], p[0], p[1] * p[1]]
        });
        let found = equation_of_points(&umbrella.unwrap(), &options).unwrap();
        assert_eq!(found.recognized().unwrap().to_string(), "y^2*z - x^2");
    }
}

#[test]
fn a_closure_is_approximated_with_no_bound() {
    let helix = |t: f64| [t.cos(), t.sin(), t / 4.0];
    let curve = Geometry::of_function([0.0..=3.0], |t| helix(t[0])).unwrap();
    let fits = curve.approximations(&approx::Options::new().degree(2).tolerance(1e-6)).unwrap();
    assert!(fits.len() > 1 && fits.iter().all(|fit| fit.polynomials().count() == 2));
    assert!(fits.iter().all(|fit| fit.bound().is_none() && fit.sampled() <= 1e-6));
    for t in [0.0, 0.123456, 1.5, 2.999] {
        assert!(fits.iter().any(|fit| fit.distance(&Point3::from(helix(t))) < 2e-6));
    }

    let wave = |p: &[f64]| [p[0], p[1], p[0].sin() * p[1].exp()];
    let surface = Geometry::of_function([0.0..=1.0, 0.0..=1.0], wave).unwrap();
    let fits = surface.approximations(&approx::Options::new().degree(3)).unwrap();
    let distance = fits[0].distance(&Point3::from(wave(&[0.317, 0.9])));
    assert!(fits[0].bound().is_none() && distance <= 1.1 * fits[0].sampled() && distance < 1e-3);

    let pole = Geometry::of_function([0.0..=1.0], |t| [t[0], t[0].recip()]).unwrap_err();
    assert!(pole.message().contains("at (0)"), "{pole}");
}
