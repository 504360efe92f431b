//! The surfaces of ISO 10303-42.

use super::curves::Extent;
use super::geometry::Geometry;
use super::splines::{self, Form};
use super::syntax::Instance;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{Analytic, Carrier, Conic, Curve, Loop, Primitive, Surface};
use nalgebra::{Matrix4, Vector3};
use std::f64::consts::TAU;

const KINDS: [&str; 12] = [
    "PLANE",
    "CYLINDRICAL_SURFACE",
    "CONICAL_SURFACE",
    "SPHERICAL_SURFACE",
    "DEGENERATE_TOROIDAL_SURFACE",
    "TOROIDAL_SURFACE",
    "SURFACE_OF_LINEAR_EXTRUSION",
    "SURFACE_OF_REVOLUTION",
    "OFFSET_SURFACE",
    "RECTANGULAR_TRIMMED_SURFACE",
    "CURVE_BOUNDED_SURFACE",
    "SURFACE_REPLICA",
];

/// A surface, with what the entities between it and its face say.
pub struct Sheet {
    pub surface: Surface,
    /// The part of its parameters that is kept, if that is given.
    pub rectangle: Option<[[f64; 2]; 2]>,
    /// Whether the normal of the entity opposes that of the surface.
    pub is_reversed: bool,
}

impl Geometry<'_> {
    /// The surface of a face that lies within `reach` of zero.
    pub fn sheet(&self, id: u64, reach: f64, depth: usize) -> Result<Sheet> {
        let depth = self.budget.deeper(depth)?;
        let whole = |surface| Ok(Sheet { surface, rectangle: None, is_reversed: false });
        self.file.parse(id, |instance| {
            if Form::of(instance).is_some_and(|(_, parameters, _)| parameters == 2) {
                return whole(Surface::Spline(
                    self.budget.nurbs(splines::read(instance, self.file)?.rounded()?)?,
                ));
            }
            let profile = |id: u64, reach: f64| {
                Ok::<_, Error>(self.chain(id, Extent::Whole(reach), depth)?.space)
            };
            match instance.kind(&KINDS)? {
                kind @ "SURFACE_OF_LINEAR_EXTRUSION" => {
                    let [curve, direction] = instance.last(kind)?;
                    let direction = self.vector(direction)?;
                    whole(Surface::Extrusion {
                        profile: profile(curve.reference()?, reach)?,
                        direction,
                    })
                }
                kind @ "SURFACE_OF_REVOLUTION" => {
                    let [curve, axis] = instance.last(kind)?;
                    let frame = self.placement(axis.reference()?)?;
                    let profile = profile(curve.reference()?, reach + 2.0 * frame.origin.norm())?;
                    whole(Surface::Revolution { profile, frame, angles: [0.0, TAU] })
                }
                kind @ "OFFSET_SURFACE" => {
                    let [basis, distance, _] = instance.last(kind)?;
                    let basis =
                        self.sheet(basis.reference()?, reach + distance.real()?.abs(), depth)?;
                    let distance = distance.real()? * if basis.is_reversed { -1.0 } else { 1.0 };
                    Ok(Sheet { surface: basis.surface.offset(distance), ..basis })
                }
                kind @ "SURFACE_REPLICA" => {
                    let [parent, operator] = instance.last(kind)?;
                    let placement = self.placement(operator.reference()?)?;
                    let parent = self.sheet(
                        parent.reference()?,
                        (reach + placement.origin.norm()) / placement.scale,
                        depth,
                    )?;
                    Ok(Sheet {
                        surface: parent.surface.transformed(&placement.matrix())?,
                        ..parent
                    })
                }
                kind @ "CURVE_BOUNDED_SURFACE" => {
                    self.sheet(instance.last::<3>(kind)?[0].reference()?, reach, depth)
                }
                "RECTANGULAR_TRIMMED_SURFACE" => self.rectangular(instance, reach, depth),
                kind => whole(Surface::Analytic(self.analytic(instance, kind)?)),
            }
        })
    }

    fn analytic(&self, instance: &Instance, kind: &str) -> Result<Analytic> {
        let (position, primitive) = match kind {
            "PLANE" => (&instance.last::<1>(kind)?[0], Primitive::Plane),
            "CYLINDRICAL_SURFACE" => {
                let [position, radius] = instance.last(kind)?;
                (position, Primitive::Cylinder { radius: radius.real()? })
            }
            "SPHERICAL_SURFACE" => {
                let [position, radius] = instance.last(kind)?;
                (position, Primitive::Sphere { radius: radius.real()? })
            }
            "CONICAL_SURFACE" => {
                let [position, radius, angle] = instance.last(kind)?;
                let (radius, slope) = (radius.real()?, (angle.real()? * self.radians).tan());
                (
                    position,
                    if slope == 0.0 {
                        Primitive::Cylinder { radius }
                    } else {
                        Primitive::Cone { radius, slope }
                    },
                )
            }
            "TOROIDAL_SURFACE" => {
                let [position, major, minor] = instance.last(kind)?;
                (position, torus(major.real()?, minor.real()?))
            }
            _ => {
                let [position, major, minor, is_outer] = instance.last(kind)?;
                (
                    position,
                    torus(
                        major.real()? * if is_outer.is_true() { 1.0 } else { -1.0 },
                        minor.real()?,
                    ),
                )
            }
        };
        Ok(Analytic { frame: self.placement(position.reference()?)?, primitive })
    }

    fn rectangular(&self, instance: &Instance, reach: f64, depth: usize) -> Result<Sheet> {
        let [basis, u1, u2, v1, v2, u_sense, v_sense] =
            instance.last("RECTANGULAR_TRIMMED_SURFACE")?;
        let basis = self.sheet(basis.reference()?, reach, depth)?;
        let is_angle = angles(&basis.surface);
        let range = |axis: usize, [first, second]: [f64; 2], is_forwards: bool| {
            if !is_angle[axis] {
                return [first.min(second), first.max(second)];
            }
            let [start, end] = if is_forwards { [first, second] } else { [second, first] }
                .map(|t| t * self.radians);
            [start, if end > start { end } else { end + TAU }]
        };
        let us = range(0, [u1.real()?, u2.real()?], u_sense.is_true());
        let vs = range(1, [v1.real()?, v2.real()?], v_sense.is_true());
        let is_reversed = basis.is_reversed != (u_sense.is_true() != v_sense.is_true());
        Ok(Sheet { surface: basis.surface, rectangle: Some([us, vs]), is_reversed })
    }

    /// Changes the angles in the parameter-space curves of `loops` to radians.
    pub fn to_radians(self, loops: &mut [Loop], surface: &Surface) {
        let [u, v] = angles(surface).map(|is_angle| if is_angle { self.radians } else { 1.0 });
        let map = Matrix4::new_nonuniform_scaling(&Vector3::new(u, v, 1.0));
        for Loop { parametric, .. } in loops {
            *parametric = parametric.drain(..).map(|curve| curve.transformed(&map)).collect();
        }
    }
}

fn torus(major: f64, minor: f64) -> Primitive {
    if major == 0.0 {
        Primitive::Sphere { radius: minor }
    } else {
        // A negative radius marks the inner sheet, which only a torus that crosses its axis has.
        Primitive::Torus { major: if -major >= minor { -major } else { major }, minor }
    }
}

/// Which of the parameters of a surface are angles.
fn angles(surface: &Surface) -> [bool; 2] {
    let is_round = |profile: &[Curve]| {
        matches!(profile, [Curve { carrier: Carrier::Conic { kind: Conic::Ellipse, .. }, .. }])
    };
    match surface {
        Surface::Analytic(analytic) => match analytic.primitive {
            Primitive::Plane => [false; 2],
            Primitive::Cylinder { .. } | Primitive::Cone { .. } => [true, false],
            Primitive::Sphere { .. } | Primitive::Torus { .. } => [true; 2],
        },
        Surface::Extrusion { profile, .. } => [is_round(profile), false],
        Surface::Revolution { profile, .. } => [true, is_round(profile)],
        Surface::Offset { basis, .. } => angles(basis),
        Surface::Spline(_) | Surface::Ruled(_) => [false; 2],
    }
}
