//! Value and gradient of an implicit polynomial in floating point.

mod frame;
mod horner;
mod simd;

use crate::Vector;
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use horner::Table;
use implicitize_algebra::vector::simd::InstructionSet;
use implicitize_algebra::{IBig, Poly};
use implicitize_base::{Control, Result};
use implicitize_fit::Form;
use implicitize_geometry::{Frame, Projection, newton_step};
use implicitize_syntax::Scalar;
use nalgebra::Point3;
use rayon::prelude::*;

/// The points of one task: few enough to share out evenly, and to stop within a moment.
const CHUNK: usize = 4096;
/// The bits to which a square root is taken before the coefficients are rounded.
const ROOT_BITS: usize = 512;
/// Convergence is quadratic, so a last step of a millionth leaves twelve digits of a distance.
const PROJECTION: Projection = Projection { max_steps: 60, relative: 1e-6, absolute: 0.0 };

/// A polynomial in two or three coordinates, rounded once in a frame of its own.
#[derive(Clone, Debug)]
pub struct Evaluator {
    frame: Frame,
    table: Table,
    /// The magnitudes of the coefficients, which bound the rounding.
    majorant: Table,
    degree: u32,
    exponent: i64,
}

impl Evaluator {
    /// Prepares `poly`, whose variables are the coordinates and then a square root for each of the
    /// `radicands`, to be accurate near the points `near`.
    ///
    /// The change of frame is exact, so each coefficient is rounded only once.
    pub fn new(
        poly: &Poly,
        radicands: &[IBig],
        near: &[Vector],
        control: &Control,
    ) -> Result<Self> {
        let dimension = poly.variables() - radicands.len();
        let side = poly.degree() as f64 + 1.0;
        let terms = match near {
            [] => side * poly.term_count() as f64,
            _ => side.powi(dimension as i32),
        };
        control.reserve(terms * (64.0 + poly.height() as f64 / 8.0 + 4.0 * side), "evaluation")?;
        let (mut poly, mut shift) = (poly.clone(), 0);
        for (k, radicand) in radicands.iter().enumerate() {
            let root = (radicand.unsigned_abs() << (2 * ROOT_BITS)).sqrt();
            let [above, below] = [root.into(), IBig::ONE << ROOT_BITS]
                .map(|value: IBig| Poly::constant(poly.variables(), value));
            poly = poly.substitute(dimension + k, &above, &below, 1);
            shift += ROOT_BITS;
        }
        let placement = frame::Placement::around(near, dimension);
        let (local, gained) = placement.express(poly, dimension, control)?;
        let height = local.height();
        let terms = local.terms().map(|(e, c)| {
            ([0, 1, 2].map(|k| if k < dimension { e[k] as usize } else { 0 }), scaled(c, height))
        });
        let exponent = height as i64 - (shift + gained) as i64;
        Ok(Self::from_terms(placement.frame(), terms.collect(), exponent))
    }

    /// One evaluator for each polynomial of a fit.
    pub fn of_fit(form: &Form) -> Vec<Self> {
        form.polynomials
            .iter()
            .map(|q| Self::from_terms(form.frame.clone(), q.terms(), 0))
            .collect()
    }

    fn from_terms(frame: Frame, terms: Vec<([usize; 3], f64)>, exponent: i64) -> Self {
        let degree = terms.iter().map(|(e, _)| e.iter().sum::<usize>()).max().unwrap_or(0) as u32;
        let table = Table::new(terms);
        Self { frame, majorant: table.magnitudes(), table, degree, exponent }
    }

    /// Values and gradients are those of the polynomial divided by two to this power.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The value at `point`.
    pub fn value(&self, point: &Vector) -> f64 {
        self.table.at::<false>(&self.frame.local(point)).0
    }

    /// The value and the gradient at `point`.
    pub fn jet(&self, point: &Vector) -> (f64, Vector) {
        let (value, partials) = self.table.at::<true>(&self.frame.local(point));
        (value, self.frame.axes.tr_mul(&partials))
    }

    /// The value at a point in any arithmetic, such as intervals or jets.
    pub(crate) fn enclose<S: Scalar + Copy>(&self, point: [S; 3]) -> S {
        let Frame { origin, axes } = &self.frame;
        let number = |value: f64| S::constant(value, true);
        let offset =
            |k: usize| if origin[k] == 0.0 { point[k] } else { point[k] - number(origin[k]) };
        let local = |row: usize| {
            let terms = (0..3)
                .filter(|&k| axes[(row, k)] != 0.0)
                .map(|k| offset(k) * number(axes[(row, k)]));
            terms.reduce(|sum, term| sum + term).unwrap_or(number(0.0))
        };
        self.table.enclose([0, 1, 2].map(local))
    }

    /// A bound on the error of a value. It covers one rounding in each coordinate of `point` too.
    pub fn error(&self, point: &Vector) -> f64 {
        let reach = point.abs() + (point - self.frame.origin).abs() * 4.0;
        let blur = self.frame.axes.abs() * reach * f64::EPSILON;
        let corner = self.frame.local(point).abs() + blur;
        let (size, slope) = self.majorant.at::<true>(&corner);
        // Coefficients that underflowed are missing from the majorant.
        let lost = f64::MIN_POSITIVE * (2.0 * corner.amax().max(1.0)).powi(self.degree as i32);
        f64::from(2 * self.degree + 8) * f64::EPSILON * size + 2.0 * slope.dot(&blur) + lost
    }

    /// Fills in the value at each point and, unless `gradients` is empty, the gradient.
    ///
    /// It uses SIMD lanes, and threads if there are many points.
    pub fn fill(
        &self,
        points: &[Point3<f64>],
        values: &mut [f64],
        gradients: &mut [Vector],
        control: &Control,
    ) -> Result<()> {
        let run = |points, values, gradients| {
            simd::fill(InstructionSet::selected(), self, points, values, gradients);
            control.check()
        };
        if points.len() <= CHUNK {
            return run(points, values, gradients);
        }
        let chunks = points.par_chunks(CHUNK).zip(values.par_chunks_mut(CHUNK));
        if gradients.is_empty() {
            chunks.try_for_each(|(points, values)| run(points, values, &mut []))
        } else {
            (chunks.zip(gradients.par_chunks_mut(CHUNK)))
                .try_for_each(|((points, values), gradients)| run(points, values, gradients))
        }
    }

    /// An estimate of the distance from `point` to the common zeros of `all`: the length of the
    /// [projection](Self::project) or, if that does not converge, of its first step.
    pub fn distance(all: &[&Self], point: &Vector) -> f64 {
        let first_step = || newton_step(all.iter().map(|evaluator| evaluator.jet(point)));
        let length = Self::project(all, point).unwrap_or_else(first_step).norm();
        if length.is_nan() { f64::INFINITY } else { length }
    }

    /// The displacement by which Newton's method gets from `point` to the common zeros of `all`.
    pub fn project(all: &[&Self], point: &Vector) -> Option<Vector> {
        let projection = Projection { absolute: f64::EPSILON * point.norm(), ..PROJECTION };
        projection.displacement(|displacement| {
            newton_step(all.iter().map(|evaluator| evaluator.jet(&(point + displacement))))
        })
    }
}

/// `value / 2^bits`, rounded.
fn scaled(value: &IBig, bits: usize) -> f64 {
    let dropped = value.unsigned_abs().bit_len().saturating_sub(100);
    let power = (dropped as i64 - bits as i64).clamp(-2000, 0) as i32;
    (value >> dropped).to_f64().value() * 2f64.powi(power / 2) * 2f64.powi(power - power / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_values_worked_by_hand() {
        let terms = [([2, 0, 1], 2), ([0, 2, 0], -3), ([1, 1, 0], 1), ([0, 0, 0], 5)];
        let poly = Poly::from_terms(3, terms.map(|(e, c)| (e, IBig::from(c))));
        let points: Vec<_> =
            (0..77).map(f64::from).map(|k| Point3::new(k, k % 7.0, 2.0 * k - k % 2.0)).collect();
        let near: Vec<Vector> = points.iter().map(|p| p.coords).collect();
        let evaluator = Evaluator::new(&poly, &[], &near, &Control::new()).unwrap();
        let scale = 2f64.powi(evaluator.exponent() as i32);
        for set in InstructionSet::available() {
            let (mut values, mut gradients) = (vec![0.0; 77], vec![Vector::zeros(); 77]);
            simd::fill(set, &evaluator, &points, &mut values, &mut gradients);
            for ((p, value), gradient) in near.iter().zip(values).zip(gradients) {
                let expected = 2.0 * p.x * p.x * p.z - 3.0 * p.y * p.y + p.x * p.y + 5.0;
                let slope = Vector::new(4.0 * p.x * p.z + p.y, p.x - 6.0 * p.y, 2.0 * p.x * p.x);
                assert!((value - expected / scale).abs() <= evaluator.error(p), "{set:?}");
                assert!((gradient * scale - slope).norm() < 1e-7, "{set:?}");
            }
        }
    }
}
