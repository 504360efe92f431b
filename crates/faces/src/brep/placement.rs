//! Maps that keep shapes: a rotation or reflection, a scale and a shift.

use super::vector;
use implicitize_base::{Error, Result};
use implicitize_geometry::{Bounds, Vector, is_finite};
use nalgebra::{Matrix3, Matrix4};
use serde::{Deserialize, Serialize};

/// How far from orthogonal a matrix may be. Files give rotations with as few as five digits.
const SKEW: f64 = 1e-3;

/// The map `p -> origin + scale * (p.x x + p.y y + p.z z)`, with orthonormal `x`, `y` and `z`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// The image of zero.
    #[serde(with = "vector")]
    pub origin: Vector,
    /// The direction of the first axis.
    #[serde(with = "vector")]
    pub x: Vector,
    /// The direction of the second axis.
    #[serde(with = "vector")]
    pub y: Vector,
    /// The direction of the third axis.
    #[serde(with = "vector")]
    pub z: Vector,
    /// The factor of all lengths.
    pub scale: f64,
}

impl Placement {
    /// The map that moves nothing.
    pub fn identity() -> Self {
        Self::scaling(1.0)
    }

    /// A change of unit.
    pub fn scaling(scale: f64) -> Self {
        Self { origin: Vector::zeros(), x: Vector::x(), y: Vector::y(), z: Vector::z(), scale }
    }

    /// The right-handed frame with the third axis along `axis`, and the first as near to `reference`
    /// as can be. If the two are parallel, any first axis is taken.
    pub fn new(origin: Vector, axis: Vector, reference: Vector) -> Result<Self> {
        let z = axis.try_normalize(0.0).filter(is_finite);
        let z = z.ok_or_else(|| Error::input("an axis has no direction"))?;
        let y = z.cross(&reference).try_normalize(1e-9 * reference.norm()).filter(is_finite);
        let y = y.unwrap_or_else(|| z.cross(&Vector::ith(z.iamin(), 1.0)));
        let x = y.cross(&z).normalize();
        Ok(Self { origin, x, y: z.cross(&x), z, scale: 1.0 })
    }

    /// The placement nearest to an affine map, unless that map shears or stretches.
    pub fn from_matrix(map: &Matrix4<f64>) -> Result<Self> {
        let [x, y, z, origin] = [0, 1, 2, 3].map(|k| map.column(k).xyz());
        let mut placement = Self::new(origin, z, x)?;
        placement.scale = (x.norm() + y.norm() + z.norm()) / 3.0;
        if placement.y.dot(&y) < 0.0 {
            placement.y = -placement.y;
        }
        if (placement.matrix() - map).amax() <= SKEW * placement.scale {
            return placement.check().map(|()| placement);
        }
        Err(Error::input("its placement shears or stretches it"))
    }

    /// Fails unless the axes are orthonormal and all numbers are of a sane size.
    pub fn check(&self) -> Result<()> {
        let skew = self.rotation().tr_mul(&self.rotation()) - Matrix3::identity();
        if skew.norm() < 1e-12 && (1e-30..1e30).contains(&self.scale) && self.origin.norm() < 1e60 {
            return Ok(());
        }
        Err(Error::input("a placement needs orthonormal axes, and a scale and origin of sane size"))
    }

    /// The axes as columns.
    pub fn rotation(&self) -> Matrix3<f64> {
        Matrix3::from_columns(&[self.x, self.y, self.z])
    }

    /// The homogeneous matrix.
    pub fn matrix(&self) -> Matrix4<f64> {
        (self.rotation() * self.scale).to_homogeneous().append_translation(&self.origin)
    }

    /// Whether it turns a right hand into a left one.
    pub fn is_mirror(&self) -> bool {
        self.x.cross(&self.y).dot(&self.z) < 0.0
    }

    /// The map that applies `inner` first, and then this one.
    pub fn after(&self, inner: &Self) -> Self {
        let [x, y, z] = [inner.x, inner.y, inner.z].map(|axis| self.direction(&axis));
        Self { origin: self.point(&inner.origin), x, y, z, scale: self.scale * inner.scale }
    }

    /// The map back.
    pub fn inverse(&self) -> Self {
        let [x, y, z] = [0, 1, 2].map(|k| self.local_direction(&Vector::ith(k, 1.0)));
        Self { origin: self.local(&Vector::zeros()), x, y, z, scale: 1.0 / self.scale }
    }

    /// The image of a point.
    #[inline]
    pub fn point(&self, local: &Vector) -> Vector {
        self.origin + self.direction(local) * self.scale
    }

    /// The image of a direction, at the same length.
    #[inline]
    pub fn direction(&self, local: &Vector) -> Vector {
        self.x * local.x + self.y * local.y + self.z * local.z
    }

    /// The point whose image is `point`.
    #[inline]
    pub fn local(&self, point: &Vector) -> Vector {
        self.local_direction(&(point - self.origin)) / self.scale
    }

    /// The direction whose image is `direction`.
    #[inline]
    pub fn local_direction(&self, direction: &Vector) -> Vector {
        Vector::new(self.x.dot(direction), self.y.dot(direction), self.z.dot(direction))
    }

    /// A box around the image of a box.
    pub fn bounds(&self, local: &Bounds) -> Bounds {
        let sides = self.rotation().abs() * local.sides() * self.scale;
        Bounds::point(self.point(&local.centre())).with_sides(sides)
    }
}
