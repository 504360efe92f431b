//! One face with its polynomials.

use super::fit::Fit;
use implicitize_faces::brep::{self, Analytic, Placement, Primitive, Surface};
use implicitize_formats::Unit;
use nalgebra::{Point3, Vector3};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A face as it is placed in its model, with the polynomials that stand for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    pub(super) index: usize,
    pub(super) solid: Option<usize>,
    pub(super) is_closed: Option<bool>,
    /// The surface that it is, exactly or within the tolerance, in the model's coordinates.
    pub(super) analytic: Option<Analytic>,
    pub(super) is_recognized: bool,
    pub(super) unit: Option<Unit>,
    pub(super) tolerance: f64,
    pub(super) fits: Vec<Fit>,
    pub(super) place: Place,
    pub(super) definition: Arc<brep::Face>,
}

/// Where a face stands in its model: all that is needed to put the model together again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Place {
    /// The number of the occurrence of its part.
    pub occurrence: usize,
    /// The number of its part, which all occurrences of that part share.
    pub part: usize,
    pub part_name: String,
    /// How many faces the part has, with any that were lost.
    pub part_faces: usize,
    pub placement: Placement,
}

impl Face {
    /// Its number among the placed faces of the model, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// What the file calls it, such as `#17` in STEP. The copies of a repeated face share a name.
    pub fn name(&self) -> &str {
        &self.definition.name
    }

    /// The number of the placed solid that it bounds, unless the file calls it part of none.
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }

    /// Whether that solid is closed. If it is not, or there is none, "outside" is only the side that
    /// the file's normal points to.
    pub fn is_closed(&self) -> Option<bool> {
        self.is_closed
    }

    /// What it is: `plane`, `cylinder`, `cone`, `sphere`, `torus` or `quadric`, exactly or within the
    /// tolerance. Any other face has the kind of its [`surface`](Self::surface).
    pub fn kind(&self) -> &'static str {
        match self.analytic {
            Some(analytic) => Surface::Analytic(analytic).kind(),
            None if self.is_recognized => "quadric",
            None => self.surface(),
        }
    }

    /// How the file gives it: as one of the five analytic kinds, or as a `spline`, `extrusion`,
    /// `revolution`, `ruled` or `offset` surface.
    pub fn surface(&self) -> &'static str {
        self.definition.surface.kind()
    }

    /// Whether its kind was recognized from its points, and so holds within the bound of its fit.
    pub fn is_recognized(&self) -> bool {
        self.is_recognized
    }

    /// A point of a plane or of a cylinder's axis, the apex of a cone, or the centre of a sphere or
    /// a torus.
    pub fn point(&self) -> Option<Point3<f64>> {
        let Analytic { frame, primitive } = self.analytic?;
        let height =
            if let Primitive::Cone { radius, slope } = primitive { -radius / slope } else { 0.0 };
        Some((frame.origin + frame.z * height).into())
    }

    /// The outward normal of a plane, or the unit axis of a cylinder, cone or torus. That of a cone
    /// points from the apex towards the face.
    pub fn axis(&self) -> Option<Vector3<f64>> {
        let Analytic { frame, primitive } = self.analytic?;
        let sign = match primitive {
            Primitive::Sphere { .. } => return None,
            Primitive::Plane => self.fits.first()?.gradient(&frame.origin.into()).dot(&frame.z),
            Primitive::Cone { slope, .. } => slope,
            _ => 1.0,
        };
        // Adding zero turns a negative zero into zero.
        Some((frame.z * sign.signum()).add_scalar(0.0))
    }

    /// The radius of a cylinder or a sphere, or the major radius of a torus.
    pub fn radius(&self) -> Option<f64> {
        match self.analytic?.primitive {
            Primitive::Cylinder { radius } | Primitive::Sphere { radius } => Some(radius),
            Primitive::Torus { major, .. } => Some(major.abs()),
            Primitive::Plane | Primitive::Cone { .. } => None,
        }
    }

    /// The radius of the tube of a torus.
    pub fn minor_radius(&self) -> Option<f64> {
        if let Primitive::Torus { minor, .. } = self.analytic?.primitive {
            Some(minor)
        } else {
            None
        }
    }

    /// The angle between a cone and its axis, in radians.
    pub fn half_angle(&self) -> Option<f64> {
        if let Primitive::Cone { slope, .. } = self.analytic?.primitive {
            Some(slope.abs().atan())
        } else {
            None
        }
    }

    /// One or more fits, which together cover the face.
    pub fn fits(&self) -> &[Fit] {
        &self.fits
    }

    /// The greatest [bound](Fit::bound) of its fits, if they all have one.
    pub fn bound(&self) -> Option<f64> {
        self.fits.iter().try_fold(0.0, |greatest: f64, fit| Some(greatest.max(fit.bound()?)))
    }

    /// The tolerance that it was fitted to.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The length of the model's unit in metres, if that is known.
    pub fn unit_in_metres(&self) -> Option<f64> {
        self.unit.as_ref()?.metres
    }
}
