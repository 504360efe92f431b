//! Surfaces made ready for work: a closed form where there is one, and Bezier patches otherwise.

mod descent;
mod offset;
mod patchwork;
mod simplify;
mod sweep;

pub(crate) use descent::descend;
pub(crate) use patchwork::Patchwork;
pub(crate) use sweep::analytic_patches;

use crate::brep::{Analytic, Primitive, Surface};
use implicitize_base::{Control, Result};
use implicitize_geometry::Vector;
use implicitize_spline::Jet;
use std::f64::consts::PI;

/// A pair of parameters.
pub(crate) type Uv = [f64; 2];
/// The range of `u` and the range of `v`.
pub(crate) type Rectangle = [[f64; 2]; 2];

/// A surface with parameters in which its trims are held.
#[derive(Clone, Debug)]
pub(crate) enum Chart {
    Analytic(Analytic),
    Patchwork(Patchwork),
}

/// What a surface does at one end of one parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// It stops, or goes on for ever.
    Open,
    /// It shrinks to a point.
    Pole,
    /// It joins the other end.
    Seam,
}

/// The parameters of a chart, and how their ends are glued.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Topology {
    pub domain: Rectangle,
    pub ends: [[End; 2]; 2],
}

impl Topology {
    /// The period of a parameter along which the surface is closed.
    pub fn period(&self, axis: usize) -> Option<f64> {
        let [low, high] = self.domain[axis];
        (self.ends[axis][0] == End::Seam).then_some(high - low)
    }

    /// The same point of the surface, by parameters within the domain.
    pub fn wrapped(&self, at: Uv) -> Uv {
        [0, 1].map(|axis| {
            let [low, high] = self.domain[axis];
            match self.period(axis) {
                Some(period) if !(low..=high).contains(&at[axis]) => {
                    low + (at[axis] - low).rem_euclid(period)
                }
                _ => at[axis],
            }
        })
    }

    /// The same point of the surface, by the parameters nearest to `near`.
    pub fn lifted(&self, at: Uv, near: Uv) -> Uv {
        [0, 1].map(|axis| match self.period(axis) {
            Some(period) => at[axis] + period * ((near[axis] - at[axis]) / period).round(),
            None => at[axis],
        })
    }
}

impl Chart {
    /// The chart of a face with the given points on its `boundary`, and whether its normal opposes
    /// that of `surface`. An offset is followed to within `accuracy`.
    pub fn new(
        surface: &Surface,
        boundary: &[Vector],
        accuracy: f64,
        control: &Control,
    ) -> Result<(Self, bool)> {
        if let Some((analytic, is_opposed)) = simplify::closed_form(surface, boundary) {
            analytic.check()?;
            return Ok((Self::Analytic(analytic), is_opposed));
        }
        Ok((Self::Patchwork(sweep::patchwork(surface, boundary, accuracy, control)?), false))
    }

    pub fn topology(&self) -> Topology {
        let primitive = match self {
            Self::Patchwork(patchwork) => return patchwork.topology,
            Self::Analytic(analytic) => analytic.primitive,
        };
        let range = primitive.range();
        if primitive == Primitive::Plane {
            return Topology { domain: [range; 2], ends: [[End::Open; 2]; 2] };
        }
        let finite_end = if primitive.is_ring() { End::Seam } else { End::Pole };
        let ends = range.map(|v| if v.is_finite() { finite_end } else { End::Open });
        Topology { domain: [[-PI, PI], range], ends: [[End::Seam; 2], ends] }
    }

    pub fn jet(&self, at: Uv) -> Jet {
        match self {
            Self::Analytic(analytic) => analytic.jet(at),
            Self::Patchwork(patchwork) => patchwork.second_jet(at).jet,
        }
    }

    /// The unit normal, or zero where there is none.
    pub fn normal(&self, at: Uv) -> Vector {
        match self {
            Self::Analytic(analytic) => analytic.height(&analytic.jet(at).point).1,
            Self::Patchwork(_) => unit_normal(&self.jet(at)),
        }
    }
}

/// The unit normal, or zero where there is none.
pub(crate) fn unit_normal(jet: &Jet) -> Vector {
    let [du, dv] = jet.derivatives;
    du.cross(&dv).try_normalize(0.0).unwrap_or_default()
}

/// The parameters at the given fractions of the sides of a rectangle.
pub(crate) fn within(rectangle: &Rectangle, fractions: Uv) -> Uv {
    implicitize_spline::Domain::Rectangle(*rectangle).at(fractions)
}
