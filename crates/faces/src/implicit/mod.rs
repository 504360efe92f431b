//! The polynomials of a face, positive outside the material.
//!
//! An analytic face has its own (`exact`). Any other is first compared with planes, quadrics and
//! tori (`recognize`). Failing that, its parameters are halved until a polynomial fits each part
//! (`divide`, `least_squares`). Either way a proof bounds the distance and finds a shell (`proof`).

mod divide;
mod exact;
mod hull;
mod least_squares;
mod proof;
mod recognize;

use crate::brep::{Analytic, Placement};
use crate::chart::Chart;
use crate::face::TrimmedFace;
use implicitize_base::{Control, Result};
use implicitize_fit::Implicit;
use implicitize_geometry::{Bounds, Frame, Vector};

/// Roundings of a coordinate in placing a fit, with room for a nesting of placements.
const PLACING_ROUNDINGS: f64 = 32.0;

/// What is asked of the fits of a face.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The greatest distance from the face to a zero set, in the unit of the face's part.
    pub tolerance: f64,
    /// The highest degree of a fit.
    pub max_degree: usize,
    /// The most fits for one face.
    pub max_fits: usize,
}

/// The implicit form of a face, in the coordinates of its part.
#[derive(Clone, Debug)]
pub struct ImplicitFace {
    /// The plane, cylinder, cone, sphere or torus that it is, exactly or within the tolerance.
    pub analytic: Option<Analytic>,
    /// Whether that surface, or a general quadric, was recognized from the face's points.
    pub is_recognized: bool,
    /// One or more fits, which cover the face.
    pub fits: Vec<FaceFit>,
}

/// A polynomial whose zero set follows a part of a face.
#[derive(Clone, Debug, PartialEq)]
pub struct FaceFit {
    /// The coordinates of the polynomial.
    pub frame: Frame,
    /// It is positive outside the material, and its gradient on the face is about 1.
    pub polynomial: Implicit,
    /// The greatest distance from a sample of the part to the zero set.
    pub sampled: f64,
    /// A proved bound on that distance at every point. Only an offset with a pole has none.
    pub bound: Option<f64>,
    /// Within this distance of the part, the zero set is proved to be a single smooth sheet.
    pub shell: f64,
    /// Points whose convex hull holds the part. There are none if it is a whole analytic face.
    hull: Vec<Vector>,
}

impl TrimmedFace {
    /// The polynomials of the face.
    pub fn implicit(&self, settings: &Settings, control: &Control) -> Result<ImplicitFace> {
        match &self.chart {
            Chart::Analytic(analytic) => {
                let fits = vec![exact::fit(self, analytic)];
                Ok(ImplicitFace { analytic: Some(*analytic), is_recognized: false, fits })
            }
            Chart::Patchwork(patchwork) => divide::implicit(self, patchwork, settings, control),
        }
    }
}

impl FaceFit {
    /// A fit whose figures were found before, and are taken as they stand.
    pub fn restored(
        frame: Frame,
        polynomial: Implicit,
        sampled: f64,
        bound: Option<f64>,
        shell: f64,
    ) -> Self {
        Self { frame, polynomial, sampled, bound, shell, hull: Vec::new() }
    }

    /// This fit of `face` in the coordinates of the model, and a box that holds its part.
    pub fn placed(&self, face: &TrimmedFace, placement: &Placement) -> (Self, Bounds) {
        let scale = placement.scale;
        let around = Bounds::around(self.hull.iter().map(|point| placement.point(point)));
        let bounds = around.unwrap_or_else(|| face.bounds(placement).grown(face.gap * scale));
        let frame = Frame {
            origin: placement.point(&self.frame.origin),
            axes: self.frame.axes * placement.rotation().transpose() / scale,
        };
        let reach = bounds.magnitude() + frame.origin.amax() + placement.origin.amax();
        let rounding = PLACING_ROUNDINGS * f64::EPSILON * reach;
        // A power of two keeps the gradient near 1, and rounds no coefficient.
        let polynomial = self.polynomial.clone().scaled(scale.log2().round().exp2());
        let bound = self.bound.map(|bound| bound * scale + rounding);
        let shell = (self.shell * scale - rounding).max(0.0);
        (
            Self::restored(frame, polynomial, self.sampled * scale, bound, shell),
            bounds.grown(rounding),
        )
    }
}
