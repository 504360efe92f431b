//! The released items of `implicitize::cad`.

use crate::assert_names;
use implicitize::cad::{
    ControlPoints, Format, InputKind, Model, Piece, PieceEquation, PieceKind, PointCloud,
};
use implicitize::nalgebra::{Point, Point3};
use implicitize::{Control, Equation, Named, Options, Parametrization, Result, Source};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;
use std::str::FromStr;

// `ControlPoints`

implements!(ControlPoints: Clone, Debug, PartialEq, Send, Sync);

fn control_points_new<const D: usize>(
    points: impl IntoIterator<Item = Point<f64, D>>,
) -> ControlPoints {
    ControlPoints::new(points)
}

fn control_points_weights(
    control_points: ControlPoints,
    weights: impl IntoIterator<Item = f64>,
) -> ControlPoints {
    ControlPoints::weights(control_points, weights)
}

// `PointCloud`

implements!(PointCloud: Clone, Debug, PartialEq, Send, Sync);
const _: fn(&Source, &Control) -> Result<PointCloud> = PointCloud::read;
const _: fn(&PointCloud) -> usize = PointCloud::dimension;
const _: fn(&PointCloud) -> &[Point3<f64>] = PointCloud::points;

// `PieceEquation`

implements!(PieceEquation: Clone, Debug, Display, Send, Sync);
const _: fn(&PieceEquation) -> &Piece = PieceEquation::piece;
const _: fn(&PieceEquation) -> &Equation = PieceEquation::equation;
const _: fn(&PieceEquation) -> String = PieceEquation::to_json;

// `Format`

implements!(Format: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Format: FromStr<Err = implicitize::Error>);

// `InputKind`

implements!(InputKind: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
const _: &[InputKind] = &[InputKind::Equations, InputKind::Points, InputKind::Saved];
const _: fn(Format) -> InputKind = InputKind::Cad;
const _: fn(&Source) -> InputKind = InputKind::of;

// `Model`

implements!(Model: Clone, Debug, Default, Display, Send, Sync);
const _: fn(&mut Model, &ControlPoints) -> Result<()> = Model::add_bezier_curve;
const _: fn(&mut Model, [usize; 2], &ControlPoints) -> Result<()> = Model::add_bezier_patch;
const _: fn(&mut Model, usize, &ControlPoints) -> Result<()> = Model::add_bezier_triangle;
const _: fn(&mut Model, usize, &[f64], &ControlPoints) -> Result<()> = Model::add_nurbs_curve;
const _: fn(&mut Model, [usize; 2], [&[f64]; 2], &ControlPoints) -> Result<()> =
    Model::add_nurbs_surface;
const _: fn() -> Model = Model::new;
const _: fn(&Source, &Control) -> Result<Model> = Model::read;
const _: fn(&Source, Format, &Control) -> Result<Model> = Model::read_as;
const _: fn(&Model) -> Option<Format> = Model::format;
const _: fn(&Model) -> usize = Model::objects;
const _: fn(&Model) -> usize = Model::len;
const _: fn(&Model) -> bool = Model::is_empty;
const _: fn(&Model, usize) -> Option<Piece> = Model::piece;
const _: fn(&Model) -> Option<&str> = Model::units;
const _: fn(&Model) -> Option<f64> = Model::unit_in_metres;
const _: fn(&Model) -> &[String] = Model::notes;
const _: fn(&Model, &Piece) -> String = Model::piece_to_json;

fn model_equations(
    model: &Model,
    options: &Options,
    each: impl FnMut(Result<PieceEquation>) -> Result<()> + Send,
) -> Result<()> {
    Model::equations(model, options, each)
}

fn model_equations_in(
    model: &Model,
    pieces: Range<usize>,
    options: &Options,
    each: impl FnMut(Result<PieceEquation>) -> Result<()> + Send,
) -> Result<()> {
    Model::equations_in(model, pieces, options, each)
}

fn model_pieces(model: &Model) -> impl ExactSizeIterator<Item = Piece> + DoubleEndedIterator + '_ {
    Model::pieces(model)
}

fn model_unused(model: &Model) -> impl Iterator<Item = (&str, usize)> {
    Model::unused(model)
}

// `Piece`

implements!(Piece: Clone, Debug, Display, PartialEq, Send, Sync);
const _: fn(&Piece) -> usize = Piece::index;
const _: fn(&Piece) -> usize = Piece::object;
const _: fn(&Piece) -> Option<&str> = Piece::name;
const _: fn(&Piece) -> &[[f64; 2]] = Piece::domain;
const _: fn(&Piece) -> PieceKind = Piece::kind;
const _: fn(&Piece) -> Vec<usize> = Piece::degrees;
const _: fn(&Piece) -> usize = Piece::dimension;
const _: fn(&Piece) -> bool = Piece::is_rational;
const _: fn(&Piece) -> Vec<Point3<f64>> = Piece::control_points;
const _: fn(&Piece) -> Vec<f64> = Piece::weights;
const _: fn(&Piece, &[f64]) -> Point3<f64> = Piece::point;
const _: fn(&Piece) -> Parametrization = Piece::parametrization;
const _: fn(&Piece) -> String = Piece::to_json;

// `PieceKind`

implements!(PieceKind: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(PieceKind: FromStr<Err = implicitize::Error>);

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Format::Bpt, "bpt"),
        (Format::Newell, "newell"),
        (Format::Step, "step"),
        (Format::Iges, "iges"),
        (Format::G2, "g2"),
        (Format::Geomdl, "geomdl"),
        (Format::Svg, "svg"),
    ]);
    assert_names(&[
        (PieceKind::Curve, "curve"),
        (PieceKind::Patch, "patch"),
        (PieceKind::Triangle, "triangle"),
    ]);
}
