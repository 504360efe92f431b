//! Fast values and gradients.

use crate::{Control, Error, Polynomial, Result};
use implicitize_algebra::IBig;
use implicitize_base::option;
use implicitize_query::no_value;
use nalgebra::{Point3, Vector3};

/// An implicit polynomial in two or three coordinates, ready for floating point: a numerical tool.
///
/// An exact polynomial is rewritten exactly in coordinates that suit its shape, and only then
/// rounded. So coefficients of any length neither overflow nor cancel to noise near the shape.
/// Results are divided by two to the power [`exponent`](Self::exponent). In the plane `z` is unused.
#[derive(Clone, Debug)]
pub struct Evaluator(pub(crate) implicitize_query::Evaluator);

impl Evaluator {
    /// Prepares `polynomial` to be accurate around the points `near`, or around zero without any.
    ///
    /// [`Part::evaluators`](super::Part::evaluators) chooses the points by itself.
    pub fn new(polynomial: &Polynomial, near: &[Point3<f64>], control: &Control) -> Result<Self> {
        require_real(polynomial.modulus())?;
        check_dimension(polynomial.dimension())?;
        let near: Vec<_> = near.iter().map(|point| point.coords).collect();
        implicitize_query::Evaluator::new(&polynomial.poly, &radicands(polynomial)?, &near, control)
            .map(Self)
    }

    /// The polynomial's true values are those given here times two to this power. It is 0 for a fit.
    pub fn exponent(&self) -> i64 {
        self.0.exponent()
    }

    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.0.degree()
    }

    /// The value at `point`.
    pub fn value(&self, point: &Point3<f64>) -> f64 {
        self.0.value(&point.coords)
    }

    /// The value and the gradient at `point`.
    pub fn value_and_gradient(&self, point: &Point3<f64>) -> (f64, Vector3<f64>) {
        self.0.jet(&point.coords)
    }

    /// A bound on the rounding error of the value at `point`. A larger value has the right sign.
    pub fn error_bound(&self, point: &Point3<f64>) -> f64 {
        self.0.error(&point.coords)
    }

    /// Writes the value at each point, with SIMD and, for thousands of points, threads.
    pub fn values(
        &self,
        points: &[Point3<f64>],
        values: &mut [f64],
        control: &Control,
    ) -> Result<()> {
        check_length(points, values.len())?;
        self.0.fill(points, values, &mut [], control)
    }

    /// Writes the value and the gradient at each point, in the same way.
    pub fn values_and_gradients(
        &self,
        points: &[Point3<f64>],
        values: &mut [f64],
        gradients: &mut [Vector3<f64>],
        control: &Control,
    ) -> Result<()> {
        check_length(points, values.len())?;
        check_length(points, gradients.len())?;
        self.0.fill(points, values, gradients, control)
    }
}

fn check_length(points: &[Point3<f64>], length: usize) -> Result<()> {
    if points.len() == length {
        return Ok(());
    }
    Err(Error::input(format!("there are {} points, but room for {length}", points.len())))
}

/// The numbers under the square roots of a polynomial. One with a constant is refused.
pub(super) fn radicands(polynomial: &Polynomial) -> Result<Vec<IBig>> {
    match polynomial.variables.constants() {
        [] => Ok(polynomial.variables.radicands().to_vec()),
        [constant, ..] => Err(no_value(constant)),
    }
}

/// Refuses a result over a prime field, whose zeros are no real points.
pub(super) fn require_real(modulus: Option<u64>) -> Result<()> {
    let Some(prime) = modulus else { return Ok(()) };
    Err(Error::input(format!(
        "this result is over the integers modulo {prime}, so it has no real points"
    ))
    .with_help(format!("compute it without {}", option("modulus"))))
}

pub(super) fn check_dimension(coordinates: usize) -> Result<()> {
    match coordinates {
        2 | 3 => Ok(()),
        _ => Err(Error::input(format!("queries take 2 or 3 coordinates, not {coordinates}"))),
    }
}
