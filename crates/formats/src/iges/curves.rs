//! The curves of IGES, with the parameters that the standard gives them.

use super::pieces::name;
use super::records::{Entity, File, Parameters};
use super::splines;
use super::structure::{COMPOSITE_CURVE, CURVE_ON_SURFACE, chain};
use crate::model::Budget;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{Carrier, Conic, Curve};
use implicitize_geometry::Vector;
use implicitize_spline::Nurbs;
use nalgebra::{Matrix2, Matrix4, Vector2};
use std::f64::consts::TAU;

const POINT: usize = 116;
const CONNECT_POINT: usize = 132;
/// A conic is a parabola if one of its two curvatures is below this fraction of the other.
const PARABOLIC: f64 = 1e-12;

/// Reads geometry. Each entity comes with its own transform applied, and no other.
#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    pub file: &'a File<'a>,
    pub budget: &'a Budget<'a>,
}

pub fn unread(entity: Entity) -> Error {
    Error::no_answer(format!(
        "D{}, a {} (type {}), is not read here",
        entity.pointer,
        name(entity.kind),
        entity.kind
    ))
}

impl Geometry<'_> {
    pub fn transform(&self, entity: Entity) -> Result<Matrix4<f64>> {
        if entity.transform == 0 {
            return Ok(Matrix4::identity());
        }
        Ok(chain(self.file, entity.transform)?.rounded())
    }

    /// A curve as a chain. A pointer of zero gives an empty one.
    pub fn curve(&self, pointer: usize, depth: usize) -> Result<Vec<Curve>> {
        if pointer == 0 {
            return Ok(Vec::new());
        }
        let depth = self.budget.deeper(depth)?;
        let entity = self.file.entity(pointer)?;
        let curves = match entity.kind {
            kind if splines::CURVES.contains(&kind) => {
                vec![Curve::spline(
                    self.budget.nurbs(splines::read(self.file, entity)?.0.rounded()?)?,
                )]
            }
            POINT | CONNECT_POINT => Vec::new(),
            _ => self.file.parse(entity, |list| match entity.kind {
                100 => Ok(circular_arc(list.reals()?)),
                104 => conic_arc(list.reals()?),
                106 => Ok(vec![Curve::spline(self.budget.nurbs(polyline(list)?)?)]),
                110 => Ok(vec![Curve::segment(list.reals()?.into(), list.reals()?.into())]),
                CURVE_ON_SURFACE => list.skip(3).and_then(|()| self.curve(list.count()?, depth)),
                COMPOSITE_CURVE => {
                    let members =
                        list.pointers()?.into_iter().map(|member| self.curve(member, depth));
                    Ok(members.collect::<Result<Vec<_>>>()?.concat())
                }
                _ => Err(unread(entity)),
            })?,
        };
        Ok(moved(curves, &self.transform(entity)?))
    }
}

pub fn moved(curves: Vec<Curve>, map: &Matrix4<f64>) -> Vec<Curve> {
    curves.into_iter().map(|curve| curve.transformed(map)).collect()
}

/// The stretch of an ellipse between two points. It starts at an angle from 0 to 2 pi.
fn anticlockwise(ellipse: Carrier, ends: [Vector; 2]) -> Vec<Curve> {
    let [start, end] = ends.map(|end| ellipse.parameter(&end));
    // A start just below the first axis is a rounded zero.
    ellipse.between(if start < -1e-9 { start + TAU } else { start }, end)
}

fn circular_arc([z, x, y, x1, y1, x2, y2]: [f64; 7]) -> Vec<Curve> {
    let [origin, start, end] = [[x, y, z], [x1, y1, z], [x2, y2, z]].map(Vector::from);
    let radius = (start - origin).norm();
    let circle = Carrier::Conic {
        kind: Conic::Ellipse,
        origin,
        x: Vector::x() * radius,
        y: Vector::y() * radius,
    };
    anticlockwise(circle, [start, end])
}

/// An arc of `a x^2 + b x y + c y^2 + d x + e y + f = 0`.
fn conic_arc([a, b, c, d, e, f, z, x1, y1, x2, y2]: [f64; 11]) -> Result<Vec<Curve>> {
    let ends = [[x1, y1, z], [x2, y2, z]].map(Vector::from);
    // Along these two axes there is no mixed term.
    let (sine, cosine) = if b == 0.0 { (0.0, 1.0) } else { (b.atan2(a - c) / 2.0).sin_cos() };
    let axes = [Vector2::new(cosine, sine), Vector2::new(-sine, cosine)];
    let squares = axes.map(|axis| axis.dot(&(Matrix2::new(a, b / 2.0, b / 2.0, c) * axis)));
    let linear = axes.map(|axis| axis.dot(&Vector2::new(d, e)));
    let axes = axes.map(|axis| axis.push(0.0));
    let centre = [0, 1].map(|k| -linear[k] / (2.0 * squares[k]));
    let open = |carrier: Carrier| {
        let range = ends.map(|end| carrier.parameter(&end));
        Ok(vec![Curve { carrier, range }])
    };
    if let Some(flat) = (0..2).find(|&k| squares[k].abs() <= PARABOLIC * squares[1 - k].abs()) {
        let bent = 1 - flat;
        let vertex = (squares[bent] * centre[bent].powi(2) - f) / linear[flat];
        let origin = axes[bent] * centre[bent] + axes[flat] * vertex + Vector::z() * z;
        let x = axes[flat] * (-squares[bent] / linear[flat]);
        return open(Carrier::Conic { kind: Conic::Parabola, origin, x, y: axes[bent] });
    }
    let origin = axes[0] * centre[0] + axes[1] * centre[1] + Vector::z() * z;
    let level = squares[0] * centre[0].powi(2) + squares[1] * centre[1].powi(2) - f;
    let radii = [0, 1].map(|k| axes[k] * (level / squares[k]).abs().sqrt());
    match squares.map(|square| level / square > 0.0) {
        [true, true] => Ok(anticlockwise(
            Carrier::Conic { kind: Conic::Ellipse, origin, x: radii[0], y: radii[1] },
            ends,
        )),
        [false, false] => Err(Error::input("its conic has no real points")),
        [is_first_real, _] => {
            let real = usize::from(!is_first_real);
            let x = radii[real] * (ends[0] - origin).dot(&radii[real]).signum();
            open(Carrier::Conic { kind: Conic::Hyperbola, origin, x, y: radii[1 - real] })
        }
    }
}

fn polyline(list: &mut Parameters) -> Result<Nurbs> {
    let (layout, count) = (list.count()?, list.count()?);
    let height = if layout == 1 { Some(list.real()?) } else { None };
    let mut point = || {
        let point =
            Vector::new(list.real()?, list.real()?, height.map_or_else(|| list.real(), Ok)?);
        // The third layout has a vector after each point.
        list.skip(if layout == 3 { 3 } else { 0 }).map(|()| point)
    };
    Nurbs::polyline(&(0..count).map(|_| point()).collect::<Result<Vec<_>>>()?)
}
