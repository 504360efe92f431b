//! The released items of `implicitize::query`.

use crate::assert_names;
use implicitize::approx::Approximation;
use implicitize::cad::{Model, Piece};
use implicitize::nalgebra::{Point2, Point3, Vector3};
use implicitize::query::{
    Evaluator, Intersection, IntersectionKind, Options, Part, Place, Placement, Point, Shape,
    Status, Vertex, intersect,
};
use implicitize::{
    Control, Equation, Named, Parametrization, ParseOptions, Polynomial, Result, Source,
};
use std::cmp::Ordering;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&Shape, &Shape, &Options) -> Result<Vec<Intersection>> = intersect;

// `Evaluator`

implements!(Evaluator: Clone, Debug, Send, Sync);
const _: fn(&Polynomial, &[Point3<f64>], &Control) -> Result<Evaluator> = Evaluator::new;
const _: fn(&Evaluator) -> i64 = Evaluator::exponent;
const _: fn(&Evaluator) -> u32 = Evaluator::degree;
const _: fn(&Evaluator, &Point3<f64>) -> f64 = Evaluator::value;
const _: fn(&Evaluator, &Point3<f64>) -> (f64, Vector3<f64>) = Evaluator::value_and_gradient;
const _: fn(&Evaluator, &Point3<f64>) -> f64 = Evaluator::error_bound;
const _: fn(&Evaluator, &[Point3<f64>], &mut [f64], &Control) -> Result<()> = Evaluator::values;
const _: fn(&Evaluator, &[Point3<f64>], &mut [f64], &mut [Vector3<f64>], &Control) -> Result<()> =
    Evaluator::values_and_gradients;

// `Intersection`

implements!(Intersection: Clone, Debug, Display, PartialEq, Send, Sync);
const _: fn(&Intersection) -> IntersectionKind = Intersection::kind;
const _: fn(&Intersection) -> &[Vertex] = Intersection::vertices;
const _: fn(&Intersection) -> Option<u32> = Intersection::multiplicity;
const _: fn(&Intersection) -> bool = Intersection::is_exact;
const _: fn(&Intersection) -> bool = Intersection::is_closed;
const _: fn(&Intersection) -> String = Intersection::to_json;

// `IntersectionKind`

implements!(IntersectionKind: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(IntersectionKind: FromStr<Err = implicitize::Error>);

// `Vertex`

implements!(Vertex: Clone, Debug, Display, PartialEq, Send, Sync);
const _: fn(&Vertex) -> Option<Point3<f64>> = Vertex::point;
const _: fn(&Vertex) -> &[Place; 2] = Vertex::places;

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, f64) -> Options = Options::tolerance;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

// `Part`

implements!(Part: Clone, Debug, Default, Send, Sync);
const _: fn(&Part) -> Option<&Piece> = Part::piece;
const _: fn(&Part) -> Option<&Approximation> = Part::approximation;
const _: fn(&Part) -> Option<Parametrization> = Part::parametrization;
const _: fn(&Part) -> &[String] = Part::parameters;
const _: fn(&Part) -> &[[f64; 2]] = Part::domain;
const _: fn(&Part, &[f64]) -> Option<Point3<f64>> = Part::point;
const _: for<'a> fn(&'a Part, &Control) -> Result<&'a [Polynomial]> = Part::polynomials;
const _: for<'a> fn(&'a Part, &Control) -> Result<&'a [Evaluator]> = Part::evaluators;

// `Place`

implements!(Place: Clone, Debug, Display, PartialEq, Send, Sync);
const _: fn(&Place) -> usize = Place::part;
const _: fn(&Place) -> Option<usize> = Place::piece;
const _: fn(&Place) -> Option<usize> = Place::object;
const _: fn(&Place) -> Vec<f64> = Place::parameters;
const _: fn(&Place) -> bool = Place::is_free;

// `Placement`

implements!(Placement: Clone, Debug, Display, Send, Sync);
const _: fn(&Placement) -> &Point = Placement::point;
const _: fn(&Placement) -> Status = Placement::status;
const _: fn(&Placement) -> Option<Ordering> = Placement::side;
const _: fn(&Placement) -> bool = Placement::is_exact;
const _: fn(&Placement) -> &[Place] = Placement::places;
const _: fn(&Placement) -> f64 = Placement::distance;
const _: fn(&Placement) -> Option<f64> = Placement::zero_set_distance;
const _: fn(&Placement) -> Option<(Point3<f64>, &Place)> = Placement::nearest;
const _: fn(&Placement) -> Option<bool> = Placement::is_in_front;
const _: fn(&Placement) -> String = Placement::to_json;
const _: fn(usize) -> String = Placement::csv_header;
const _: fn(&Placement) -> String = Placement::to_csv;

// `Status`

implements!(Status: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Status: FromStr<Err = implicitize::Error>);

// `Point`

implements!(Point: Clone, Debug, PartialEq, Send, Sync);
implements!(Point: From<Point3<f64>>);
implements!(Point: From<Point2<f64>>);
implements!(Point: FromStr<Err = implicitize::Error>);
const _: fn(&Source, &Control) -> Result<Vec<Point>> = Point::read_all;
const _: fn(&Point) -> usize = Point::dimension;
const _: fn(&Point) -> Point3<f64> = Point::position;

// `Shape`

implements!(Shape: Clone, Debug, Send, Sync);
implements!(Shape: From<Piece>);
implements!(Shape: TryFrom<&'static Model, Error = implicitize::Error>);
implements!(Shape: From<Approximation>);
implements!(Shape: TryFrom<&'static Parametrization, Error = implicitize::Error>);
implements!(Shape: TryFrom<&'static Equation, Error = implicitize::Error>);
const _: fn(&Shape, &Point, &Options) -> Result<Placement> = Shape::locate;
const _: fn(&Source, &ParseOptions, Option<&str>, &Control) -> Result<Shape> = Shape::read;
const _: fn(&Point, &Point) -> Result<Shape> = Shape::ray;
const _: fn(&Shape) -> &[String] = Shape::coordinates;
const _: fn(&Shape) -> usize = Shape::dimension;
const _: fn(&Shape) -> &[Part] = Shape::parts;
const _: fn(
    &[(&Source, &ParseOptions, Option<&str>)],
    &ParseOptions,
    Option<&str>,
    &Control,
) -> Result<Vec<Shape>> = Shape::read_each;

fn shape_locate_all(
    shape: &Shape,
    points: &[Point],
    options: &Options,
    each: impl FnMut(Placement) -> Result<()> + Send,
) -> Result<()> {
    Shape::locate_all(shape, points, options, each)
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (IntersectionKind::Point, "point"),
        (IntersectionKind::Overlap, "overlap"),
        (IntersectionKind::Curve, "curve"),
        (IntersectionKind::TangentCurve, "tangent-curve"),
    ]);
    assert_names(&[(Status::On, "on"), (Status::Beyond, "beyond"), (Status::Off, "off")]);
}
