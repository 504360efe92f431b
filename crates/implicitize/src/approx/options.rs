//! The choices of an approximation.

use crate::{Control, Error, Result};
use implicitize_base::option;
use implicitize_fit::Support;

/// The degree when neither a degree nor a tolerance is given.
const DEGREE: u32 = 4;
/// The highest degree that a tolerance tries, unless another is given.
const MAX_DEGREE: u32 = 6;
/// The most parts that a tolerance cuts one piece into, unless another limit is given.
const MAX_PARTS: usize = 4096;

implicitize_base::named_enum! {
    /// How the polynomial is chosen.
    #[derive(Default)]
    pub enum Method "method" {
        /// The least largest distance, with values weighted by the gradient.
        #[default]
        Gradient = "gradient",
        /// Dokken's smallest singular vector in the Bernstein basis: the classical baseline.
        Dokken = "dokken",
    }
}

implicitize_base::named_enum! {
    /// The basis that a result is written in.
    #[derive(Default)]
    pub enum Basis "basis" {
        /// Monomials in the local coordinates.
        #[default]
        Monomial = "monomial",
        /// Those, and also Bernstein polynomials on a simplex around the shape. The bound covers
        /// both.
        Bernstein = "bernstein",
    }
}

/// Options of [`Geometry::approximate`](super::Geometry::approximate).
///
/// The default is one polynomial of degree 4 for each piece.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) degree: Option<u32>,
    pub(super) tolerance: Option<f64>,
    max_degree: Option<u32>,
    max_parts: Option<usize>,
    pub(super) peel: Option<u32>,
    pub(super) joint: bool,
    pub(super) method: Method,
    pub(super) basis: Basis,
    pub(super) seed: u64,
    pub(super) control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fits at this degree. A shape that has a lower degree to within rounding gets that one.
    pub fn degree(self, degree: u32) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Takes the lowest degree whose proved bound is at most `distance`, in the model's units, and
    /// halves a piece where none is. With [`degree`](Self::degree), only that degree is tried.
    pub fn tolerance(self, distance: f64) -> Self {
        Self { tolerance: Some(distance), ..self }
    }

    /// The highest degree that a tolerance tries. The default is 6.
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// The most parts that a tolerance cuts one piece into. The default is 4096.
    pub fn max_parts(self, parts: usize) -> Self {
        Self { max_parts: Some(parts), ..self }
    }

    /// In place of a degree, takes the monomials that are left of the predicted Newton polytope
    /// after peeling this many layers from it.
    pub fn peel(self, layers: u32) -> Self {
        Self { peel: Some(layers), ..self }
    }

    /// Whether to fit one polynomial to all the pieces together.
    pub fn joint(self, joint: bool) -> Self {
        Self { joint, ..self }
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the basis.
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// Seeds the prediction that [`peel`](Self::peel) starts from.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The highest degree to try.
    pub(super) fn top_degree(&self) -> usize {
        let default = if self.tolerance.is_some() { MAX_DEGREE } else { DEGREE };
        self.degree.or(self.max_degree).unwrap_or(default) as usize
    }

    pub(super) fn part_limit(&self) -> usize {
        if self.joint { 1 } else { self.max_parts.unwrap_or(MAX_PARTS) }
    }

    /// Fails if a value is out of range, or one choice would be ignored for another.
    pub(super) fn check(&self) -> Result<()> {
        let sizes = [self.degree, self.max_degree, self.peel].iter().flatten().count();
        let has_limits = self.max_degree.is_some() || self.max_parts.is_some();
        let faults = [
            (self.top_degree() == 0, "the degree must be at least 1".into()),
            (self.max_parts == Some(0), format!("{} must be at least 1", option("max_parts"))),
            (
                self.tolerance.is_some_and(|e| e <= 0.0 || !e.is_finite()),
                "the tolerance must be a positive number".into(),
            ),
            (
                sizes > 1,
                format!(
                    "only one of {}, {} and {} can be given",
                    option("degree"),
                    option("max_degree"),
                    option("peel")
                ),
            ),
            (
                has_limits && self.tolerance.is_none(),
                format!(
                    "{} and {} need {}",
                    option("max_degree"),
                    option("max_parts"),
                    option("tolerance")
                ),
            ),
            (
                self.joint && self.max_parts.is_some(),
                format!(
                    "{} gives one polynomial, so it takes no {}",
                    option("joint"),
                    option("max_parts")
                ),
            ),
            (
                self.peel.is_some() && self.method == Method::Dokken,
                format!("Dokken's method uses every monomial, so it takes no {}", option("peel")),
            ),
        ];
        match faults.into_iter().find(|fault| fault.0) {
            Some(fault) => Err(Error::input(fault.1)),
            None => Support::check(self.top_degree(), 0),
        }
    }
}
