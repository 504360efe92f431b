//! Planes, cylinders, cones, spheres and tori, with the parameters of ISO 10303-42.

use super::Placement;
use implicitize_base::{Error, Result};
use implicitize_geometry::Vector;
use implicitize_spline::Jet;
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI};

/// Radii that agree to this fraction make a torus that touches its axis.
const HORN: f64 = 1e-9;

/// A surface with a closed form. All but the plane turn about the third axis, by the angle `u`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Analytic {
    /// A right-handed frame of scale 1.
    pub frame: Placement,
    /// The surface in that frame.
    pub primitive: Primitive,
}

/// The kind and size of an [`Analytic`] surface.
///
/// Only points whose [`profile`](Self::profile) has a positive distance from the axis count, so a
/// cone is one nappe, and a torus that crosses its axis is one of its two sheets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Primitive {
    /// `z = 0`, with `u = x` and `v = y`.
    Plane,
    /// `v` is the height.
    Cylinder {
        /// The distance from the axis.
        radius: f64,
    },
    /// `v` is the height.
    Cone {
        /// The radius at height zero.
        radius: f64,
        /// The growth of the radius with the height: the tangent of the half angle.
        slope: f64,
    },
    /// `v` is the latitude.
    Sphere {
        /// The distance from the origin.
        radius: f64,
    },
    /// `v` is the angle round the tube, from its outer equator.
    Torus {
        /// The radius of the tube's centre line. A negative one gives the inner sheet.
        major: f64,
        /// The radius of the tube.
        minor: f64,
    },
}

impl Primitive {
    /// The distance from the axis and the height at `v`, and then the derivatives of both.
    pub fn profile(&self, v: f64) -> [[f64; 2]; 2] {
        let circle = |centre: f64, radius: f64| {
            let (sine, cosine) = v.sin_cos();
            [[centre + radius * cosine, radius * sine], [-radius * sine, radius * cosine]]
        };
        match *self {
            Self::Plane => [[v, 0.0], [1.0, 0.0]],
            Self::Cylinder { radius } => [[radius, v], [0.0, 1.0]],
            Self::Cone { radius, slope } => [[radius + slope * v, v], [slope, 1.0]],
            Self::Sphere { radius } => circle(0.0, radius),
            Self::Torus { major, minor } => circle(major, minor),
        }
    }

    /// The values of `v`. A finite end lies on the axis, unless it is that of a [ring](Self::is_ring).
    pub fn range(&self) -> [f64; 2] {
        match *self {
            Self::Plane | Self::Cylinder { .. } => [f64::NEG_INFINITY, f64::INFINITY],
            Self::Cone { radius, slope } if slope > 0.0 => [-radius / slope, f64::INFINITY],
            Self::Cone { radius, slope } => [f64::NEG_INFINITY, -radius / slope],
            Self::Sphere { .. } => [-FRAC_PI_2, FRAC_PI_2],
            Self::Torus { major, minor } => {
                let end = if major >= minor { PI } else { (-major / minor).acos() };
                [-end, end]
            }
        }
    }

    /// Whether it is a torus with a hole.
    pub fn is_ring(&self) -> bool {
        matches!(*self, Self::Torus { major, minor } if major > minor * (1.0 + HORN))
    }
}

impl Analytic {
    pub(crate) fn check(&self) -> Result<()> {
        self.frame.check()?;
        let is_length = |length: f64| (1e-60..1e60).contains(&length);
        let is_sane = match self.primitive {
            Primitive::Plane => true,
            Primitive::Cylinder { radius } | Primitive::Sphere { radius } => is_length(radius),
            Primitive::Cone { radius, slope } => radius.abs() < 1e60 && is_length(slope.abs()),
            Primitive::Torus { major, minor } => is_length(minor) && is_length(major.abs()),
        };
        if is_sane && self.frame.scale == 1.0 && !self.frame.is_mirror() {
            return Ok(());
        }
        Err(Error::input("its surface has a radius or angle that is not positive"))
    }

    /// The image under `placement`. Its normal still points away from its axis or centre.
    pub fn placed(&self, placement: &Placement) -> Self {
        let mut frame = Placement { scale: 1.0, ..placement.after(&self.frame) };
        frame.y = frame.z.cross(&frame.x);
        let scale = placement.scale;
        let primitive = match self.primitive {
            Primitive::Plane => Primitive::Plane,
            Primitive::Cylinder { radius } => Primitive::Cylinder { radius: radius * scale },
            Primitive::Cone { radius, slope } => Primitive::Cone { radius: radius * scale, slope },
            Primitive::Sphere { radius } => Primitive::Sphere { radius: radius * scale },
            Primitive::Torus { major, minor } => {
                Primitive::Torus { major: major * scale, minor: minor * scale }
            }
        };
        Self { frame, primitive }
    }

    /// The surface at `distance` along the normal, with the same parameters.
    pub(crate) fn offset(&self, distance: f64) -> Self {
        let mut frame = self.frame;
        let primitive = match self.primitive {
            Primitive::Plane => {
                frame.origin += frame.z * distance;
                Primitive::Plane
            }
            Primitive::Cylinder { radius } => {
                Primitive::Cylinder { radius: (radius + distance).abs() }
            }
            Primitive::Cone { radius, slope } => {
                let outwards = distance / slope.hypot(1.0);
                frame.origin -= frame.z * (outwards * slope);
                Primitive::Cone { radius: radius + outwards, slope }
            }
            Primitive::Sphere { radius } => Primitive::Sphere { radius: (radius + distance).abs() },
            Primitive::Torus { major, minor } => {
                Primitive::Torus { major, minor: (minor + distance).abs() }
            }
        };
        Self { frame, primitive }
    }

    /// The other nappe of a cone, or the other sheet of a torus that crosses its axis.
    pub(crate) fn other_sheet(&self) -> Option<Self> {
        let primitive = match self.primitive {
            Primitive::Cone { radius, slope } => Primitive::Cone { radius: -radius, slope: -slope },
            Primitive::Torus { major, minor } if major.abs() < minor => {
                Primitive::Torus { major: -major, minor }
            }
            _ => return None,
        };
        Some(Self { primitive, ..*self })
    }

    /// The point and first derivatives at `[u, v]`.
    pub fn jet(&self, [u, v]: [f64; 2]) -> Jet {
        let Placement { origin, x, y, z, .. } = self.frame;
        if self.primitive == Primitive::Plane {
            return Jet { point: origin + x * u + y * v, derivatives: [x, y] };
        }
        let [[radius, height], [widening, rise]] = self.primitive.profile(v);
        let (sine, cosine) = u.sin_cos();
        let outwards = x * cosine + y * sine;
        Jet {
            point: origin + outwards * radius + z * height,
            derivatives: [(y * cosine - x * sine) * radius, outwards * widening + z * rise],
        }
    }

    /// The parameters of the point nearest to `point`.
    pub fn parameters(&self, point: &Vector) -> [f64; 2] {
        let local = self.frame.local_direction(&(point - self.frame.origin));
        let from_axis = local.xy().norm();
        let v = match self.primitive {
            Primitive::Plane => return [local.x, local.y],
            Primitive::Cylinder { .. } => local.z,
            Primitive::Cone { radius, slope } => {
                (local.z + slope * (from_axis - radius)) / (1.0 + slope * slope)
            }
            Primitive::Sphere { .. } => local.z.atan2(from_axis),
            Primitive::Torus { major, .. } => local.z.atan2(from_axis - major),
        };
        let [low, high] = self.primitive.range();
        [local.y.atan2(local.x), v.max(low).min(high)]
    }

    /// The signed distance from `point`, and the unit normal at its foot. The profile is taken to
    /// go on past the axis, so near a singular point the distance may be too small.
    pub fn height(&self, point: &Vector) -> (f64, Vector) {
        let local = self.frame.local_direction(&(point - self.frame.origin));
        let from_axis = local.xy().norm();
        let circle = |centre: f64, radius: f64| {
            let offset = nalgebra::Vector2::new(from_axis - centre, local.z);
            let direction = offset.try_normalize(0.0).unwrap_or_else(nalgebra::Vector2::x);
            (offset.norm() - radius, direction.into())
        };
        let (height, [outwards, upwards]) = match self.primitive {
            Primitive::Plane => return (local.z, self.frame.z),
            Primitive::Cylinder { radius } => (from_axis - radius, [1.0, 0.0]),
            Primitive::Cone { radius, slope } => {
                let cosine = 1.0 / (1.0 + slope * slope).sqrt();
                ((from_axis - radius - slope * local.z) * cosine, [cosine, -slope * cosine])
            }
            Primitive::Sphere { radius } => circle(0.0, radius),
            Primitive::Torus { major, minor } => circle(major, minor),
        };
        let radial = if from_axis > 0.0 { local.xy() / from_axis } else { nalgebra::Vector2::x() };
        (height, self.frame.direction(&(radial * outwards).push(upwards)))
    }
}
