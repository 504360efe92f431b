//! Surfaces, each with the parameters that CAD formats give it.

use super::{Analytic, Curve, Placement, Primitive, vector};
use implicitize_base::{Error, Result};
use implicitize_geometry::Vector;
use implicitize_spline::Nurbs;
use nalgebra::{Matrix4, Rotation3};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// The step of the central differences for a normal. Their error is about its square.
const STEP: f64 = 1e-5;

/// A surface. Its normal is the derivative by `u` crossed with that by `v`.
///
/// The parameter of a profile starts as that of its first curve, and runs on through the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Surface {
    /// A plane, cylinder, cone, sphere or torus.
    Analytic(Analytic),
    /// A NURBS surface.
    Spline(Nurbs),
    /// The points `profile(u) + v direction`.
    Extrusion {
        /// The curve that is swept.
        profile: Vec<Curve>,
        /// The sweep, with its length.
        #[serde(with = "vector")]
        direction: Vector,
    },
    /// The point `profile(v)`, turned by the angle `u`.
    Revolution {
        /// The curve that is swept.
        profile: Vec<Curve>,
        /// A right-handed frame whose third axis is that of the turn.
        frame: Placement,
        /// The range of `u`.
        angles: [f64; 2],
    },
    /// The lines between the points at the fraction `u` of the parameters of two curves.
    Ruled([Curve; 2]),
    /// The points of another surface, moved along its normal.
    Offset {
        /// The other surface.
        basis: Box<Surface>,
        /// How far they move.
        distance: f64,
    },
}

impl Surface {
    /// What kind of surface the file calls it.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Analytic(analytic) => match analytic.primitive {
                Primitive::Plane => "plane",
                Primitive::Cylinder { .. } => "cylinder",
                Primitive::Cone { .. } => "cone",
                Primitive::Sphere { .. } => "sphere",
                Primitive::Torus { .. } => "torus",
            },
            Self::Spline(_) => "spline",
            Self::Extrusion { .. } => "extrusion",
            Self::Revolution { .. } => "revolution",
            Self::Ruled(_) => "ruled",
            Self::Offset { .. } => "offset",
        }
    }

    /// The surface at `distance` along the normal. Offsets of offsets add up.
    pub fn offset(self, distance: f64) -> Self {
        match self {
            Self::Offset { basis, distance: first } => {
                Self::Offset { basis, distance: first + distance }
            }
            basis => Self::Offset { basis: basis.into(), distance },
        }
    }

    /// The image under an affine map. Only a spline, extrusion or ruled surface may be stretched.
    pub fn transformed(self, map: &Matrix4<f64>) -> Result<Self> {
        let moved = |curves: Vec<Curve>| curves.into_iter().map(|c| c.transformed(map)).collect();
        let handedness = map.determinant().signum();
        Ok(match self {
            Self::Analytic(analytic) => {
                Self::Analytic(analytic.placed(&Placement::from_matrix(map)?))
            }
            Self::Spline(nurbs) => Self::Spline(nurbs.transformed(map)),
            Self::Extrusion { profile, direction } => Self::Extrusion {
                profile: moved(profile),
                direction: map.transform_vector(&direction),
            },
            Self::Revolution { profile, frame, angles } => {
                let frame = Placement::from_matrix(map)?.after(&frame);
                let frame = Placement::new(frame.origin, frame.z * handedness, frame.x)?;
                Self::Revolution { profile: moved(profile), frame, angles }
            }
            Self::Ruled(rails) => Self::Ruled(rails.map(|rail| rail.transformed(map))),
            Self::Offset { basis, distance } => {
                let scale = Placement::from_matrix(map)?.scale;
                basis.transformed(map)?.offset(distance * scale * handedness)
            }
        })
    }

    /// Fails unless its data are consistent. The methods that evaluate it assume so.
    pub fn check(&self) -> Result<()> {
        let check_profile = |profile: &[Curve], is_sweep: bool| {
            if profile.is_empty() || !is_sweep {
                return Err(Error::input("its surface sweeps nothing"));
            }
            profile.iter().try_for_each(Curve::check)
        };
        match self {
            Self::Analytic(analytic) => analytic.check(),
            Self::Spline(nurbs) => nurbs.check(2),
            Self::Extrusion { profile, direction } => {
                check_profile(profile, direction.norm_squared().is_normal())
            }
            Self::Revolution { profile, frame, angles: [start, end] } => {
                frame.check()?;
                check_profile(profile, start < end && end - start < 2.0 * TAU)
            }
            Self::Ruled(rails) => check_profile(rails, true),
            Self::Offset { basis, distance } => {
                if matches!(**basis, Self::Offset { .. })
                    || distance.is_nan()
                    || distance.abs() > 1e60
                {
                    return Err(Error::input("its offset is not a single, finite one"));
                }
                basis.check()
            }
        }
    }

    /// The ranges of the parameters of a surface that ends by itself. An extrusion is taken to run
    /// along its direction once.
    pub fn domain(&self) -> Option<[[f64; 2]; 2]> {
        let range = |profile: &[Curve]| {
            let start = profile.first()?.range[0];
            Some([start, start + profile.iter().map(length).sum::<f64>()])
        };
        match self {
            Self::Analytic(Analytic { primitive, .. }) => {
                let range = primitive.range();
                range.iter().all(|v| v.is_finite()).then_some([[-PI, PI], range])
            }
            Self::Spline(nurbs) => Some([nurbs.axes[0].range, nurbs.axes[1].range]),
            Self::Extrusion { profile, .. } => Some([range(profile)?, [0.0, 1.0]]),
            Self::Revolution { profile, angles, .. } => Some([*angles, range(profile)?]),
            Self::Ruled(_) => Some([[0.0, 1.0]; 2]),
            Self::Offset { basis, .. } => basis.domain(),
        }
    }

    /// The point at `[u, v]`.
    pub fn point(&self, [u, v]: [f64; 2]) -> Vector {
        match self {
            Self::Analytic(analytic) => analytic.jet([u, v]).point,
            Self::Spline(nurbs) => nurbs.point([u, v]),
            Self::Extrusion { profile, direction } => along(profile, u) + direction * v,
            Self::Revolution { profile, frame, .. } => {
                let turn = Rotation3::new(frame.z * u);
                frame.origin + turn * (along(profile, v) - frame.origin)
            }
            Self::Ruled(rails) => {
                let [first, second] = rails
                    .each_ref()
                    .map(|Curve { carrier, range: [a, b] }| carrier.point(a + u * (b - a)));
                first.lerp(&second, v)
            }
            Self::Offset { basis, distance } => {
                basis.point([u, v]) + basis.normal([u, v]) * *distance
            }
        }
    }

    /// The unit normal at `[u, v]` by central differences, or zero where there is none.
    pub fn normal(&self, [u, v]: [f64; 2]) -> Vector {
        let [du, dv] =
            self.domain().map_or([STEP; 2], |domain| domain.map(|[a, b]| STEP * (b - a)));
        let along_u = self.point([u + du, v]) - self.point([u - du, v]);
        let along_v = self.point([u, v + dv]) - self.point([u, v - dv]);
        along_u.cross(&along_v).try_normalize(0.0).unwrap_or_default()
    }
}

/// The length of a curve's range of parameters.
fn length(curve: &Curve) -> f64 {
    (curve.range[1] - curve.range[0]).abs()
}

/// The point of a profile at `t`.
fn along(profile: &[Curve], t: f64) -> Vector {
    let mut rest = t - profile[0].range[0];
    let mut index = 0;
    while index + 1 < profile.len() && rest > length(&profile[index]) {
        rest -= length(&profile[index]);
        index += 1;
    }
    let Curve { carrier, range: [start, end] } = &profile[index];
    carrier.point(start + rest * (end - start).signum())
}
