//! The released items of `implicitize::approx`.

use crate::assert_names;
use implicitize::approx::{
    Approximation, Basis, Geometry, LocalPolynomial, Method, Options, export,
};
use implicitize::cad::{Model, Piece, PointCloud};
use implicitize::export::Language;
use implicitize::nalgebra::{Matrix3, Point3, Vector3};
use implicitize::{Control, Named, ParseOptions, Result, Source};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&[Approximation], Language) -> Result<String> = export;

// `Approximation`

implements!(Approximation: Clone, Debug, Display, Send, Sync);
const _: fn(&Approximation) -> &[Piece] = Approximation::pieces;
const _: fn(&Approximation) -> Option<&[[f64; 2]]> = Approximation::domain;
const _: fn(&Approximation) -> Vec<String> = Approximation::coordinates;
const _: fn(&Approximation) -> Point3<f64> = Approximation::origin;
const _: fn(&Approximation) -> Matrix3<f64> = Approximation::axes;
const _: fn(&Approximation) -> u32 = Approximation::degree;
const _: fn(&Approximation, &Point3<f64>) -> f64 = Approximation::value;
const _: fn(&Approximation, &Point3<f64>) -> Vector3<f64> = Approximation::gradient;
const _: fn(&Approximation, &Point3<f64>) -> f64 = Approximation::distance;
const _: fn(&Approximation) -> f64 = Approximation::sampled;
const _: fn(&Approximation) -> Option<f64> = Approximation::bound;
const _: fn(&Approximation) -> f64 = Approximation::search_radius;
const _: fn(&Approximation) -> bool = Approximation::has_second_sheet;
const _: fn(&Approximation) -> bool = Approximation::has_singular_point;
const _: fn(&Approximation) -> Option<f64> = Approximation::angle;
const _: fn(&Approximation) -> &[f64] = Approximation::singular_values;
const _: fn(&Approximation) -> Vec<Point3<f64>> = Approximation::simplex;
const _: fn(&Approximation) -> usize = Approximation::dimension;
const _: fn(&Approximation) -> String = Approximation::to_json;
const _: fn(&str) -> Result<Approximation> = Approximation::from_json;

fn approximation_polynomials(
    approximation: &Approximation,
) -> impl ExactSizeIterator<Item = LocalPolynomial<'_>> + Clone {
    Approximation::polynomials(approximation)
}

// `LocalPolynomial`

implements!(LocalPolynomial<'static>: Clone, Copy, Debug, Send, Sync);

fn local_polynomial_degree(local_polynomial: &LocalPolynomial<'_>) -> u32 {
    LocalPolynomial::degree(local_polynomial)
}

fn local_polynomial_terms(local_polynomial: &LocalPolynomial<'_>) -> Vec<(Vec<u32>, f64)> {
    LocalPolynomial::terms(local_polynomial)
}

fn local_polynomial_bernstein_terms(
    local_polynomial: &LocalPolynomial<'_>,
) -> Vec<(Vec<u32>, f64)> {
    LocalPolynomial::bernstein_terms(local_polynomial)
}

fn local_polynomial_value(local_polynomial: &LocalPolynomial<'_>, point: &Point3<f64>) -> f64 {
    LocalPolynomial::value(local_polynomial, point)
}

fn local_polynomial_gradient(
    local_polynomial: &LocalPolynomial<'_>,
    point: &Point3<f64>,
) -> Vector3<f64> {
    LocalPolynomial::gradient(local_polynomial, point)
}

// `Geometry`

implements!(Geometry: Clone, Debug, Send, Sync);
implements!(Geometry: From<Model>);
implements!(Geometry: From<Piece>);
implements!(Geometry: From<PointCloud>);
const _: fn(&Source, &ParseOptions, Option<&str>, &Control) -> Result<Geometry> = Geometry::read;
const _: fn(&Geometry) -> usize = Geometry::len;
const _: fn(&Geometry) -> bool = Geometry::is_empty;
const _: fn(&Geometry, &Options) -> Result<Vec<Approximation>> = Geometry::approximations;

fn geometry_select(
    geometry: &Geometry,
    positions: impl IntoIterator<Item = usize>,
) -> Result<Geometry> {
    Geometry::select(geometry, positions)
}

fn geometry_approximate(
    geometry: &Geometry,
    options: &Options,
    each: impl FnMut(Result<Approximation>) -> Result<()> + Send,
) -> Result<()> {
    Geometry::approximate(geometry, options, each)
}

// `Basis`

implements!(Basis: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Basis: FromStr<Err = implicitize::Error>);

// `Method`

implements!(Method: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Method: FromStr<Err = implicitize::Error>);

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, u32) -> Options = Options::degree;
const _: fn(Options, f64) -> Options = Options::tolerance;
const _: fn(Options, u32) -> Options = Options::max_degree;
const _: fn(Options, usize) -> Options = Options::max_parts;
const _: fn(Options, u32) -> Options = Options::peel;
const _: fn(Options, bool) -> Options = Options::joint;
const _: fn(Options, Method) -> Options = Options::method;
const _: fn(Options, Basis) -> Options = Options::basis;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

#[test]
fn choices_keep_their_names() {
    assert_names(&[(Basis::Monomial, "monomial"), (Basis::Bernstein, "bernstein")]);
    assert_names(&[(Method::Gradient, "gradient"), (Method::Dokken, "dokken")]);
}
