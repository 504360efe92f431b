//! Points, directions and placements.

use super::file::File;
use super::syntax::Value;
use crate::model::Budget;
use implicitize_base::{Error, Result};
use implicitize_faces::brep::Placement;
use implicitize_geometry::Vector;

/// Reads the geometry of one context.
#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    pub file: &'a File<'a>,
    /// The unit of angle, in radians.
    pub radians: f64,
    pub budget: &'a Budget<'a>,
}

fn coordinates(list: &Value) -> Result<Vector> {
    match list.each(Value::real)?[..] {
        [x, y] => Ok(Vector::new(x, y, 0.0)),
        [x, y, z] => Ok(Vector::new(x, y, z)),
        _ => Err(Error::input("it needs 2 or 3 coordinates")),
    }
}

impl Geometry<'_> {
    pub fn point(&self, reference: &Value) -> Result<Vector> {
        self.file.parse(reference.reference()?, |point| {
            coordinates(&point.last::<1>("CARTESIAN_POINT")?[0])
        })
    }

    /// A unit vector.
    pub fn direction(&self, reference: &Value) -> Result<Vector> {
        self.file.parse(reference.reference()?, |direction| {
            let ratios = coordinates(&direction.last::<1>("DIRECTION")?[0])?;
            ratios.try_normalize(0.0).ok_or_else(|| Error::input("its direction is zero"))
        })
    }

    fn direction_or(&self, reference: &Value, default: Vector) -> Result<Vector> {
        if reference.word().is_some() { Ok(default) } else { self.direction(reference) }
    }

    pub fn vector(&self, reference: &Value) -> Result<Vector> {
        self.file.parse(reference.reference()?, |vector| {
            let [direction, magnitude] = vector.last("VECTOR")?;
            Ok(self.direction(direction)? * magnitude.real()?)
        })
    }

    /// An axis placement of any kind, or a Cartesian transformation.
    pub fn placement(&self, id: u64) -> Result<Placement> {
        const OPERATOR: &str = "CARTESIAN_TRANSFORMATION_OPERATOR_3D";
        self.file.parse(id, |instance| {
            let kind = instance.kind(&[
                "AXIS2_PLACEMENT_3D",
                "AXIS2_PLACEMENT_2D",
                "AXIS1_PLACEMENT",
                OPERATOR,
            ])?;
            let (origin, axis, reference) = match kind {
                "AXIS2_PLACEMENT_3D" => {
                    let [origin, axis, reference] = instance.last(kind)?;
                    (origin, self.direction_or(axis, Vector::z())?, Some(reference))
                }
                "AXIS2_PLACEMENT_2D" => {
                    let [origin, reference] = instance.last(kind)?;
                    (origin, Vector::z(), Some(reference))
                }
                "AXIS1_PLACEMENT" => {
                    let [origin, axis] = instance.last(kind)?;
                    (origin, self.direction_or(axis, Vector::z())?, None)
                }
                _ => return self.operator(instance.last(kind)?),
            };
            let default = if axis.x.abs() == 1.0 { Vector::y() } else { Vector::x() };
            let reference =
                reference.map_or(Ok(default), |value| self.direction_or(value, default))?;
            Placement::new(self.point(origin)?, axis, reference)
        })
    }

    /// Unlike an axis placement, a transformation may scale and mirror.
    fn operator(&self, [x, y, origin, scale, z]: &[Value; 5]) -> Result<Placement> {
        let (z, x) = (self.direction_or(z, Vector::z())?, self.direction_or(x, Vector::x())?);
        let mut placement = Placement::new(self.point(origin)?, z, x)?;
        if self.direction_or(y, placement.y)?.dot(&placement.y) < 0.0 {
            placement.y = -placement.y;
        }
        if scale.word() != Some("$") {
            placement.scale = scale.real()?;
        }
        placement.check().map(|()| placement)
    }
}
