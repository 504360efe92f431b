//! Signed distances and rays.

use super::model::Model;
use crate::{Control, Result};
use implicitize_faces::{Located, in_parallel};
use nalgebra::{Point3, Vector3};

/// Where a point lies with respect to a [`Model`]: a numerical result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Location {
    located: Located,
    solid: Option<usize>,
}

/// Where a ray passes through a face: a numerical result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    hit: implicitize_faces::Hit,
    solid: Option<usize>,
}

impl Location {
    /// The [number](super::Face::index) of the nearest face. At an edge it is one of those there.
    pub fn face(&self) -> usize {
        self.located.face
    }

    /// The number of that face's solid, if it has one.
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }

    /// The nearest point of the model.
    pub fn nearest(&self) -> Point3<f64> {
        self.located.nearest.into()
    }

    /// The distance to it.
    pub fn distance(&self) -> f64 {
        self.located.distance
    }

    /// Whether the point is strictly inside a solid, and so in no void of it. There is no answer if
    /// the model has no closed solid, or if an open one might hold the point.
    pub fn inside(&self) -> Option<bool> {
        self.located.inside
    }

    /// The distance, negative inside.
    pub fn signed_distance(&self) -> Option<f64> {
        self.inside().map(|inside| if inside { -self.distance() } else { self.distance() })
    }
}

impl Hit {
    /// The [number](super::Face::index) of the face.
    pub fn face(&self) -> usize {
        self.hit.face
    }

    /// The number of that face's solid, if it has one.
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }

    /// The `t` for which the point is `origin + t * direction`.
    pub fn parameter(&self) -> f64 {
        self.hit.t
    }

    /// The point.
    pub fn point(&self) -> Point3<f64> {
        self.hit.point.into()
    }

    /// The unit normal there, which points out of the material.
    pub fn normal(&self) -> Vector3<f64> {
        self.hit.normal
    }
}

impl Model {
    /// The nearest face, the distance to it, and whether `point` is inside.
    ///
    /// The distance is to the trimmed and placed faces themselves, not to their fits. It is right to
    /// about 1e-7 of the size of the part, or to the gaps in the file if those are wider.
    ///
    /// # Errors
    ///
    /// The point must be finite.
    pub fn locate(&self, point: &Point3<f64>) -> Result<Location> {
        let located = self.assembly.locate(&point.coords)?;
        let (face, solid) = self.numbers(located.face);
        Ok(Location { located: Located { face, ..located }, solid })
    }

    /// [Locates](Self::locate) many points in parallel. An error names the point, counted from 0.
    pub fn locate_all(&self, points: &[Point3<f64>], control: &Control) -> Result<Vec<Location>> {
        in_parallel(points, "point", control, |point| self.locate(point))
    }

    /// Where the ray `origin + t * direction`, for `t >= 0`, passes through faces, in order.
    ///
    /// A ray through an edge hits one of the faces there. One that only lies in a face, or touches
    /// it, does not hit it. Where two solids touch, each gives a hit.
    ///
    /// # Errors
    ///
    /// Both arguments must be finite, and the direction not zero.
    pub fn cast_ray(&self, origin: &Point3<f64>, direction: &Vector3<f64>) -> Result<Vec<Hit>> {
        let numbered = |hit: implicitize_faces::Hit| {
            let (face, solid) = self.numbers(hit.face);
            Hit { hit: implicitize_faces::Hit { face, ..hit }, solid }
        };
        Ok(self.assembly.cast(&origin.coords, direction)?.into_iter().map(numbered).collect())
    }

    /// [Casts](Self::cast_ray) many rays in parallel, each an origin and a direction.
    pub fn cast_rays(
        &self,
        rays: &[(Point3<f64>, Vector3<f64>)],
        control: &Control,
    ) -> Result<Vec<Vec<Hit>>> {
        in_parallel(rays, "ray", control, |(origin, direction)| self.cast_ray(origin, direction))
    }
}
