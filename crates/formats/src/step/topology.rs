//! Solids, shells, faces and their loops.

use super::curves::Extent;
use super::file::Entry;
use super::geometry::Geometry;
use super::splines::Form;
use super::syntax::{Instance, Value};
use crate::FaceDocument;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{
    Analytic, Curve, Face, Loop, Part, Placement, Primitive, Surface, Trimming,
};
use implicitize_geometry::Vector;
use rayon::prelude::*;
use std::collections::HashSet;

pub const FACES: [&str; 3] = ["ADVANCED_FACE", "FACE_SURFACE", "FACE"];
const SOLIDS: [&str; 4] =
    ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "FACETED_BREP_AND_BREP_WITH_VOIDS"];
/// Entities that list faces, or other such lists.
const COLLECTIONS: [&str; 7] = [
    "CLOSED_SHELL",
    "OPEN_SHELL",
    "CONNECTED_FACE_SET",
    "SHELL_BASED_SURFACE_MODEL",
    "FACE_BASED_SURFACE_MODEL",
    "GEOMETRIC_SET",
    "CONNECTED_FACE_SUB_SET",
];
/// Entities that stand for another, perhaps with its other side out.
const ORIENTED: [&str; 3] = ["ORIENTED_CLOSED_SHELL", "ORIENTED_OPEN_SHELL", "ORIENTED_FACE"];
/// Surfaces that are faces by themselves when a geometric set lists them.
const BOUNDED_SURFACES: [&str; 3] =
    ["RECTANGULAR_TRIMMED_SURFACE", "CURVE_BOUNDED_SURFACE", "OFFSET_SURFACE"];
/// Closed surfaces, which need no bounds to be faces.
const CLOSED_SURFACES: [&str; 2] = ["SPHERICAL_SURFACE", "TOROIDAL_SURFACE"];

/// Whether an item of a representation may hold faces.
pub fn holds_faces(entry: &Entry) -> bool {
    entry.is(&SOLIDS) || entry.is(&COLLECTIONS) || entry.is(&ORIENTED) || is_face(entry)
}

fn is_face(entry: &Entry) -> bool {
    let is_spline_surface =
        Form::is_spline(entry) && entry.names().any(|name| name.contains("SURFACE"));
    entry.is(&FACES)
        || entry.is(&BOUNDED_SURFACES)
        || entry.is(&CLOSED_SURFACES)
        || is_spline_surface
}

impl Geometry<'_> {
    /// The faces of one item of a representation.
    pub fn part(&self, id: u64, model: &mut FaceDocument) -> Part {
        let mut part =
            Part { name: format!("#{id}"), is_solid: self.file.is(id, &SOLIDS), ..Part::default() };
        let mut faces = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![(id, false)];
        while let Some((id, is_turned)) = pending.pop() {
            let Some(entry) = self.file.entry(id) else {
                model.keep(
                    Err(Error::input(format!("#{id}, which {} lists, is missing", part.name))),
                    &mut part,
                );
                continue;
            };
            if is_face(entry) {
                model.is_model |= !Form::is_spline(entry);
                faces.push((id, is_turned));
            } else if holds_faces(entry) && seen.insert(id) {
                let is_opposed = entry.is(&ORIENTED)
                    && self.file.instance(id).is_ok_and(|instance| {
                        instance
                            .parts
                            .iter()
                            .any(|(_, values)| values.last().is_some_and(|flag| !flag.is_true()))
                    });
                pending
                    .extend(entry.references.iter().rev().map(|&id| (id, is_turned != is_opposed)));
            } else if part.is_solid && !holds_faces(entry) {
                model.keep(
                    Err(Error::input(format!("#{id} of {} is no face that is read", part.name))),
                    &mut part,
                );
            }
        }
        let read = |&(id, is_turned): &(u64, bool)| {
            let face = self.face(id).map_err(|error| error.within(format_args!("face #{id}")))?;
            Ok(if is_turned { face.turned_over() } else { face })
        };
        let faces: Vec<Result<Face>> = faces.par_iter().map(read).collect();
        faces.into_iter().for_each(|face| model.keep(face, &mut part));
        part
    }

    fn face(&self, id: u64) -> Result<Face> {
        let instance = self.file.instance(id)?;
        if instance.kind(&FACES).is_ok() {
            self.bounded_face(&instance)
        } else {
            self.bare_surface(&instance)
        }
    }

    fn bounded_face(&self, instance: &Instance) -> Result<Face> {
        // A complex entity spreads the bounds, the surface and the sense over its parts.
        let values: Vec<&Value> = instance.parts.iter().flat_map(|part| &part.1).collect();
        let bounds = values.iter().find(|value| value.list().is_ok());
        let bounds = bounds.ok_or_else(|| Error::input("it lists no bounds"))?;
        let mut loops = bounds.each(|bound| self.bound(bound))?;
        loops.retain(|boundary| *boundary != Loop::default());
        let name = format!("#{}", instance.id);
        let Some(position) = values.iter().position(|value| value.reference().is_ok()) else {
            let surface = plane_through(&loops)?;
            return Ok(Face { name, surface, is_reversed: false, trimming: Trimming::Left, loops });
        };
        let sheet = self.sheet(values[position].reference()?, reach(&loops), 0)?;
        self.to_radians(&mut loops, &sheet.surface);
        let is_reversed =
            sheet.is_reversed == values.get(position + 1).is_none_or(|sense| sense.is_true());
        Ok(Face { name, surface: sheet.surface, is_reversed, trimming: Trimming::Left, loops })
    }

    /// A surface that a geometric set lists.
    fn bare_surface(&self, instance: &Instance) -> Result<Face> {
        let mut loops = Vec::new();
        let mut trimming = Trimming::Holes;
        if instance.part("CURVE_BOUNDED_SURFACE").is_some() {
            let [_, boundaries, is_outer_implicit] = instance.last("CURVE_BOUNDED_SURFACE")?;
            loops = boundaries
                .each(|curve| self.chain(curve.reference()?, Extent::Whole(f64::NAN), 0))?;
            if is_outer_implicit.word() != Some(".T.") {
                trimming = Trimming::Left;
            }
        }
        let sheet = self.sheet(instance.id, reach(&loops), 0)?;
        self.to_radians(&mut loops, &sheet.surface);
        if let Some(rectangle) = sheet.rectangle.filter(|_| trimming == Trimming::Holes) {
            loops.insert(0, Loop::rectangle(rectangle));
            trimming = Trimming::Outer;
        }
        let name = format!("#{}", instance.id);
        Ok(Face { name, surface: sheet.surface, is_reversed: sheet.is_reversed, trimming, loops })
    }

    /// A loop, with the face on its left. That of a single vertex is empty.
    fn bound(&self, reference: &Value) -> Result<Loop> {
        self.file.parse(reference.reference()?, |bound| {
            let [path, sense] = bound.last(bound.kind(&["FACE_BOUND", "FACE_OUTER_BOUND"])?)?;
            let mut boundary = self.file.parse(path.reference()?, |path| {
                match path.kind(&["PATH", "EDGE_LOOP", "POLY_LOOP", "VERTEX_LOOP"])? {
                    "VERTEX_LOOP" => Ok(Loop::default()),
                    kind @ "POLY_LOOP" => {
                        let corners = path.last::<1>(kind)?[0].each(|point| self.point(point))?;
                        self.budget.spend(corners.len())?;
                        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
                        Ok(Loop {
                            space: sides.map(|(a, b)| Curve::segment(*a, *b)).collect(),
                            parametric: Vec::new(),
                        })
                    }
                    kind => {
                        let edges = path.last::<1>(kind)?[0]
                            .each(|edge| self.edge(edge.reference()?, 0))?;
                        let is_lacking = |part: fn(&Loop) -> bool| edges.iter().any(part);
                        if is_lacking(|edge| edge.space.is_empty())
                            && is_lacking(|edge| edge.parametric.is_empty())
                        {
                            return Err(Error::no_answer(
                                "some of its edges are given in space and some are not",
                            ));
                        }
                        Ok(Loop::from_edges(edges))
                    }
                }
            })?;
            if !sense.is_true() {
                boundary.reverse();
            }
            Ok(boundary)
        })
    }

    fn edge(&self, id: u64, depth: usize) -> Result<Loop> {
        let depth = self.budget.deeper(depth)?;
        self.file.parse(id, |edge| {
            if edge.kind(&["ORIENTED_EDGE", "EDGE_CURVE"])? == "ORIENTED_EDGE" {
                let [inner, sense] = edge.last("ORIENTED_EDGE")?;
                let mut chain = self.edge(inner.reference()?, depth)?;
                if !sense.is_true() {
                    chain.reverse();
                }
                return Ok(chain);
            }
            let [start, end, curve, sense] = edge.last("EDGE_CURVE")?;
            let ends = [self.vertex(start)?, self.vertex(end)?];
            self.chain(curve.reference()?, Extent::Between(ends, sense.is_true()), 0)
        })
    }

    fn vertex(&self, reference: &Value) -> Result<Vector> {
        self.file.parse(reference.reference()?, |vertex| {
            self.point(&vertex.last::<1>("VERTEX_POINT")?[0])
        })
    }
}

/// How far the loops reach from zero, or 1 if they are not given in space.
fn reach(loops: &[Loop]) -> f64 {
    let curves = loops.iter().flat_map(|boundary| &boundary.space);
    let points = curves.flat_map(|curve| {
        [curve.range[0], (curve.range[0] + curve.range[1]) / 2.0].map(|t| curve.carrier.point(t))
    });
    points.map(|point| 2.0 * point.norm()).reduce(f64::max).unwrap_or(1.0)
}

/// The plane of a facet that names no surface, with the normal of its area (Newell's method).
fn plane_through(loops: &[Loop]) -> Result<Surface> {
    let sides: Vec<[Vector; 2]> =
        loops.iter().flat_map(|boundary| &boundary.space).map(Curve::ends).collect();
    let origin = sides.first().map_or(Vector::zeros(), |side| side[0]);
    let normal = sides.iter().map(|[a, b]| (a - origin).cross(&(b - origin))).sum();
    Ok(Surface::Analytic(Analytic {
        frame: Placement::new(origin, normal, Vector::x())?,
        primitive: Primitive::Plane,
    }))
}
