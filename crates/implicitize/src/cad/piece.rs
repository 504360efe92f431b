//! One Bezier piece of a model.

use crate::Parametrization;
use implicitize_formats::Cut;
use implicitize_spline::{Bezier, Domain, Layout};
use nalgebra::{Point3, Vector3};

implicitize_base::named_enum! {
    /// The form of a Bezier piece.
    pub enum PieceKind "kind of piece" {
        /// A curve on `[0, 1]`.
        Curve = "curve",
        /// A tensor-product patch on the unit square.
        Patch = "patch",
        /// A triangular patch on `u, v >= 0` and `u + v <= 1`.
        Triangle = "triangle",
    }
}

/// A Bezier curve or patch with exact control points. One in the plane has `z = 0`.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub(super) index: usize,
    pub(super) cut: Cut,
    /// Whether it comes from an SVG drawing, whose `y` runs downwards.
    pub(crate) is_y_down: bool,
}

impl Piece {
    /// Its position among the model's pieces, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The number of the curve or surface that it was cut from, counted from 0 in file order.
    pub fn object(&self) -> usize {
        self.cut.object
    }

    /// What the file calls that object, such as `#42` in STEP.
    pub fn name(&self) -> Option<&str> {
        self.cut.name.as_deref()
    }

    /// The interval that it covers in each parameter of its object, or a triangle's three corners.
    pub fn domain(&self) -> &[[f64; 2]] {
        self.cut.domain.pairs()
    }

    /// Whether it is a curve, a patch or a triangle.
    pub fn kind(&self) -> PieceKind {
        match self.cut.net.layout() {
            Layout::Curve(_) => PieceKind::Curve,
            Layout::Tensor(..) => PieceKind::Patch,
            Layout::Triangle(_) => PieceKind::Triangle,
        }
    }

    /// The degrees in `u` and `v` of a patch, and otherwise the one degree.
    pub fn degrees(&self) -> Vec<usize> {
        self.cut.net.layout().degrees()
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.cut.net.dimension()
    }

    /// Whether its weights differ.
    pub fn is_rational(&self) -> bool {
        self.cut.net.is_rational()
    }

    /// The control points, rounded to nearest, with the index along `v` running fastest.
    pub fn control_points(&self) -> Vec<Point3<f64>> {
        self.cut.net.points().map(Point3::from).collect()
    }

    /// The weights, scaled so that the largest is 1.
    pub fn weights(&self) -> Vec<f64> {
        self.bezier().homogeneous().iter().map(|p| p.w).collect()
    }

    /// The point at the piece's own parameters, `[t]` or `[u, v]`, which run from 0 to 1.
    ///
    /// A parameter that is not given is 0.
    pub fn point(&self, parameters: &[f64]) -> Point3<f64> {
        self.bezier().point([0, 1].map(|k| parameters.get(k).copied().unwrap_or(0.0))).into()
    }

    /// The piece as exact equations in its own parameters.
    pub fn parametrization(&self) -> Parametrization {
        Parametrization::from_map(self.cut.net.to_map())
    }

    /// What messages call it, such as `piece 7 (object 2, #42)`.
    pub(crate) fn label(&self) -> String {
        let name = self.name().map(|name| format!(", {name}")).unwrap_or_default();
        format!("piece {} (object {}{name})", self.index, self.object())
    }

    /// Where it lies in the parameters of its object.
    pub(crate) fn region(&self) -> Domain {
        self.cut.domain
    }

    /// The piece in floating point.
    pub(crate) fn bezier(&self) -> Bezier {
        self.cut.net.round(&Vector3::zeros())
    }

    /// A point near the middle, and the piece less that point. The error of the result is relative
    /// to the size of the piece, however far from zero it lies.
    pub(crate) fn centered(&self) -> (Vector3<f64>, Bezier) {
        let [low, high] = self.bezier().bounds();
        let origin = (low + high) / 2.0;
        (origin, self.about(&origin))
    }

    /// The piece less `origin`, rounded after the subtraction.
    pub(crate) fn about(&self, origin: &Vector3<f64>) -> Bezier {
        self.cut.net.round(origin)
    }

    /// The exact part over `inner`, a part of the piece's own unit domain.
    pub(crate) fn part(&self, inner: &Domain) -> Self {
        let (domain, net) = (self.cut.domain.part(inner), self.cut.net.restrict(inner));
        let cut = Cut { object: self.cut.object, name: self.cut.name.clone(), domain, net };
        Self { cut, ..*self }
    }
}

/// One line: its place, its form and its domain.
impl std::fmt::Display for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let degrees: Vec<String> = self.degrees().iter().map(usize::to_string).collect();
        let rational = if self.is_rational() { "rational " } else { "" };
        let plane = if self.dimension() == 2 { "plane " } else { "" };
        let (label, kind, degrees) = (self.label(), self.kind(), degrees.join(" x "));
        write!(f, "{label}: {rational}{plane}{kind} of degree {degrees} on {}", self.region())
    }
}
