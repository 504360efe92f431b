//! The curves of ISO 10303-42.

use super::geometry::Geometry;
use super::splines::{self, Form};
use super::syntax::{Instance, Value};
use crate::model::directed;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{Carrier, Conic, Curve, Loop};
use implicitize_geometry::Vector;
use implicitize_spline::Nurbs;

/// Curves in space that also name the surfaces that they lie on.
const SURFACE_CURVES: [&str; 4] =
    ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"];
const COMPOSITES: [&str; 4] =
    ["COMPOSITE_CURVE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE", "COMPOSITE_CURVE_ON_SURFACE"];
const SEGMENTS: [&str; 2] = ["COMPOSITE_CURVE_SEGMENT", "REPARAMETRISED_COMPOSITE_CURVE_SEGMENT"];
const CONICS: [&str; 5] = ["LINE", "CIRCLE", "ELLIPSE", "PARABOLA", "HYPERBOLA"];

/// Which part of a curve is wanted.
#[derive(Clone, Copy)]
pub enum Extent {
    /// All of it. An endless one is cut off beyond this distance from zero.
    Whole(f64),
    /// The way between two of its points, along its direction or against it.
    Between([Vector; 2], bool),
}

impl Geometry<'_> {
    /// A curve as a chain: in space or, if that is all the file gives, in a surface's parameters.
    pub fn chain(&self, id: u64, extent: Extent, depth: usize) -> Result<Loop> {
        let depth = self.budget.deeper(depth)?;
        let in_space = |space| Loop { space, parametric: Vec::new() };
        self.file.parse(id, |curve| {
            if let Ok(kind) = curve.kind(&SURFACE_CURVES) {
                return self.chain(curve.last::<3>(kind)?[0].reference()?, extent, depth);
            }
            if let Ok(kind) = curve.kind(&["PCURVE", "BOUNDED_PCURVE"]) {
                let holder = self.file.entry(curve.last::<1>(kind)?[0].reference()?);
                let item = holder.and_then(|holder| holder.references.first());
                let item = item.ok_or_else(|| Error::input("it holds no curve"))?;
                let parametric = self.chain(*item, Extent::Whole(f64::NAN), depth)?.space;
                return Ok(follow(extent, Loop { space: Vec::new(), parametric }));
            }
            if let Ok(kind) = curve.kind(&COMPOSITES) {
                let segments =
                    curve.last::<2>(kind)?[0].each(|segment| self.segment(segment, depth))?;
                return Ok(follow(extent, Loop::from_edges(segments)));
            }
            if curve.part("CURVE_REPLICA").is_some() {
                let [parent, operator] = curve.last("CURVE_REPLICA")?;
                let placement = self.placement(operator.reference()?)?;
                let extent = match extent {
                    Extent::Between(ends, sense) => {
                        Extent::Between(ends.map(|end| placement.local(&end)), sense)
                    }
                    whole => whole,
                };
                let curves = self.chain(parent.reference()?, extent, depth)?.space;
                return Ok(in_space(
                    curves.into_iter().map(|c| c.transformed(&placement.matrix())).collect(),
                ));
            }
            if curve.part("TRIMMED_CURVE").is_some() {
                let [basis, _, _, sense, _] = curve.last("TRIMMED_CURVE")?;
                return match extent {
                    // The vertices of an edge outrank the trims of its curve.
                    Extent::Between(ends, forwards) => self.chain(
                        basis.reference()?,
                        Extent::Between(ends, forwards == sense.is_true()),
                        depth,
                    ),
                    Extent::Whole(_) => {
                        self.trimmed(curve, self.basis(basis.reference()?, depth)?).map(in_space)
                    }
                };
            }
            let carrier = self.carrier(curve)?;
            Ok(in_space(match extent {
                Extent::Whole(reach) => {
                    let from_zero = carrier.point(0.0).norm();
                    vec![carrier.whole(2.0 * (reach + from_zero))]
                }
                Extent::Between(ends, forwards) => {
                    let range = ends.map(|end| carrier.parameter(&end));
                    directed(carrier, range, forwards)
                }
            }))
        })
    }

    fn segment(&self, reference: &Value, depth: usize) -> Result<Loop> {
        self.file.parse(reference.reference()?, |segment| {
            let values = segment.part(segment.kind(&SEGMENTS)?).unwrap_or_default();
            let [_, sense, parent, ..] = values else {
                return Err(Error::input("it has too few attributes"));
            };
            let mut chain = self.chain(parent.reference()?, Extent::Whole(f64::NAN), depth)?;
            if !sense.is_true() {
                chain.reverse();
            }
            Ok(chain)
        })
    }

    /// The whole curve under a trimmed one.
    fn basis(&self, id: u64, depth: usize) -> Result<Carrier> {
        let depth = self.budget.deeper(depth)?;
        self.file.parse(id, |curve| match curve.kind(&SURFACE_CURVES) {
            Ok(kind) => self.basis(curve.last::<3>(kind)?[0].reference()?, depth),
            _ if curve.part("TRIMMED_CURVE").is_some() => {
                self.basis(curve.last::<5>("TRIMMED_CURVE")?[0].reference()?, depth)
            }
            _ => self.carrier(curve),
        })
    }

    /// What a `TRIMMED_CURVE` keeps of its basis.
    pub fn trimmed(&self, curve: &Instance, basis: Carrier) -> Result<Vec<Curve>> {
        let [_, first, second, sense, preference] = curve.last("TRIMMED_CURVE")?;
        let is_angle = matches!(basis, Carrier::Conic { kind: Conic::Ellipse, .. });
        // A point is safer than an angle, which some writers give in the wrong unit.
        let prefers_point = is_angle || preference.word() == Some(".CARTESIAN.");
        let parameter = |trim: &Value| {
            let point = trim.list()?.iter().find(|value| value.reference().is_ok());
            let number = trim.list()?.iter().find(|value| value.reference().is_err());
            match (point, number) {
                (Some(point), _) if prefers_point || number.is_none() => {
                    Ok(basis.parameter(&self.point(point)?))
                }
                (_, Some(number)) => Ok(number.real()? * if is_angle { self.radians } else { 1.0 }),
                _ => Err(Error::input("one of its trims is empty")),
            }
        };
        let range = [parameter(first)?, parameter(second)?];
        Ok(directed(basis, range, sense.is_true()))
    }

    fn carrier(&self, curve: &Instance) -> Result<Carrier> {
        if Form::of(curve).is_some_and(|(_, parameters, _)| parameters == 1) {
            return self
                .budget
                .nurbs(splines::read(curve, self.file)?.rounded()?)
                .map(Carrier::Spline);
        }
        if let Some([.., points]) = curve.part("POLYLINE") {
            return self
                .budget
                .nurbs(Nurbs::polyline(&points.each(|point| self.point(point))?)?)
                .map(Carrier::Spline);
        }
        let name = curve.kind(&CONICS)?;
        if name == "LINE" {
            let [origin, x] = curve.last(name)?;
            let (origin, x) = (self.point(origin)?, self.vector(x)?);
            // Some writers give the direction no length.
            let x = if x == Vector::zeros() { self.direction_of(curve)? } else { x };
            return Ok(Carrier::Conic { kind: Conic::Line, origin, x, y: Vector::zeros() });
        }
        let (position, sizes) = if matches!(name, "CIRCLE" | "PARABOLA") {
            let [position, size] = curve.last(name)?;
            (position, [size.real()?; 2])
        } else {
            let [position, first, second] = curve.last(name)?;
            (position, [first.real()?, second.real()?])
        };
        let (kind, stretch) = match name {
            "PARABOLA" => (Conic::Parabola, 2.0),
            "HYPERBOLA" => (Conic::Hyperbola, 1.0),
            _ => (Conic::Ellipse, 1.0),
        };
        let frame = self.placement(position.reference()?)?;
        Ok(Carrier::Conic {
            kind,
            origin: frame.origin,
            x: frame.x * sizes[0],
            y: frame.y * (stretch * sizes[1]),
        })
    }

    /// The unit direction of a line.
    fn direction_of(&self, line: &Instance) -> Result<Vector> {
        let [vector] = line.last("LINE")?;
        self.file
            .parse(vector.reference()?, |vector| self.direction(&vector.last::<2>("VECTOR")?[0]))
    }
}

/// A chain that has ends of its own, in the direction that `extent` asks for.
fn follow(extent: Extent, mut chain: Loop) -> Loop {
    if let Extent::Between(_, false) = extent {
        chain.reverse();
    }
    chain
}
