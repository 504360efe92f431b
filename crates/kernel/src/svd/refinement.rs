//! Iterative refinement of a null vector.
//!
//! The residual is computed in high precision and the correction with the double-precision factors.
//! Each step costs a square of the size, and gains the digits of the gap.

use super::rationalize::rationalize;
use super::{Gap, NullVector};
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::Result;

/// Bits kept below the error. A correction is good to 53 of them at most, and the condition number
/// of a matrix that can be refined takes up to 53 more.
const SPARE_BITS: f64 = 128.0;

/// The bits of a double after its leading one.
const DOUBLE_BITS: f64 = 52.0;

/// A cheap residual will do if the step can gain this many bits with it.
const LEAST_GAIN: f64 = 6.0;

/// Bits by which an estimate of the error is widened.
const MARGIN_BITS: f64 = 4.0;

/// What a step needs: the exact matrix times an integer vector.
#[derive(Clone, Copy, Debug)]
pub struct Request<'a> {
    /// The vector, whose norm is about `2^scale`.
    pub vector: &'a [IBig],
    /// It never falls from one step to the next.
    pub scale: usize,
    /// The bits of the vector that are right.
    pub known: f64,
    /// The fewest bits of each row's largest term that must survive in the product.
    pub least: f64,
}

/// A null vector in fixed point, with an estimate of its error.
#[derive(Clone, Debug)]
pub struct Refinement<'a> {
    start: NullVector<'a>,
    /// The vector times `2^bits`.
    entries: Vec<IBig>,
    bits: usize,
    /// The binary logarithm of the largest error of an entry.
    error: f64,
    /// The binary logarithm of the size of each correction so far.
    corrections: Vec<f64>,
    /// The binary logarithm of the factor by which a step shrinks the error.
    rate: f64,
    /// Whether the last step was held back by the bits of its residual, and so says nothing of the rate.
    was_limited: bool,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Converging,
    /// The corrections have stopped shrinking.
    Stalled,
    /// They shrink and the residual does not: the matrix is only nearly singular.
    NoKernel,
}

impl<'a> Refinement<'a> {
    /// Starts from the double-precision vector.
    pub fn new(start: NullVector<'a>) -> Self {
        let bits = SPARE_BITS as usize;
        let entries = start.entries().iter().map(|x| integer(x * SPARE_BITS.exp2())).collect();
        let error = start.gap().uncertainty().log2();
        Self {
            start,
            entries,
            bits,
            error,
            corrections: Vec::new(),
            rate: error,
            was_limited: false,
            state: State::Converging,
        }
    }

    /// Takes one step, unless the corrections have stopped shrinking.
    ///
    /// `residual` gives the product that is requested, and the bits that survive in it.
    pub fn step(
        &mut self,
        residual: impl FnOnce(Request<'_>) -> Result<(Vec<f64>, f64)>,
    ) -> Result<bool> {
        let more = ((SPARE_BITS - self.error) as usize).saturating_sub(self.bits);
        self.entries.iter_mut().for_each(|entry| *entry <<= more);
        self.bits += more;
        // The correction magnifies an error of the residual by the condition number.
        let magnified = DOUBLE_BITS + self.start.gap().uncertainty().log2();
        let known = -self.error;
        let least = known + (magnified + LEAST_GAIN).min(DOUBLE_BITS);
        let request = Request { vector: &self.entries, scale: self.bits, known, least };
        let (residual, precision) = residual(request)?;
        let least_error = residual.iter().fold(0.0, |most, r| r.abs().max(most)) / self.start.norm;
        let correction = self.start.correction(residual);
        let size = correction.norm().max(1.0).log2() - self.bits as f64;
        // One slow step is allowed, since the error may still be turning to its slowest direction.
        let bound = self.corrections.iter().rev().nth(1).map_or(0.0, |earlier| earlier - 2.0);
        if !correction.iter().all(|x| x.is_finite()) || size > bound {
            self.state = State::Stalled;
            return Ok(false);
        }
        // The residual of a vector near the kernel is the matrix times its error.
        if least_error.log2() - self.bits as f64 > size.max(-precision) + MARGIN_BITS {
            self.state = State::NoKernel;
            return Ok(false);
        }
        self.entries.iter_mut().zip(correction.iter()).for_each(|(x, &d)| *x -= integer(d));
        if let Some(last) = self.corrections.last().filter(|_| !self.was_limited) {
            self.rate = (size - last).clamp(-DOUBLE_BITS, 0.0);
        }
        let limit = magnified - precision.min(self.bits as f64);
        self.was_limited = limit > size + self.rate;
        self.error = (size + self.rate).max(limit).min(0.0);
        self.corrections.push(size);
        Ok(true)
    }

    /// How well the double-precision vector stood apart from the next.
    pub fn gap(&self) -> Gap {
        self.start.gap()
    }

    /// The number of steps taken.
    pub fn steps(&self) -> usize {
        self.corrections.len()
    }

    /// The vector, up to a factor.
    pub fn entries(&self) -> &[IBig] {
        &self.entries
    }

    /// The error of each of [`Refinement::entries`], if the corrections go on shrinking as they do.
    pub fn error(&self) -> UBig {
        self.in_units(self.error)
    }

    /// A cautious form of [`Refinement::error`], for numbers that nothing will certify.
    ///
    /// Small corrections prove nothing if they stop shrinking, or if there is no gap: they may
    /// belong to a direction in which the matrix is only nearly singular.
    pub fn cautious_error(&self) -> UBig {
        let unrefined = self.start.gap().uncertainty().log2();
        self.in_units(match self.state {
            State::Converging if unrefined < -1.0 => self.error,
            State::Converging | State::Stalled => unrefined,
            State::NoKernel => 0.0,
        })
    }

    /// The integers that are proportional to entry `j` times `2^exponents[j]`, if the digits so far
    /// seem to determine them. It is a guess, which the caller certifies.
    pub fn rationalize(&self, exponents: &[i64]) -> Option<Vec<IBig>> {
        rationalize(&self.entries, exponents, &self.error())
    }

    fn in_units(&self, error: f64) -> UBig {
        UBig::ONE << (error + MARGIN_BITS + self.bits as f64).ceil() as usize
    }
}

fn integer(x: f64) -> IBig {
    RBig::try_from(x).map_or(IBig::ZERO, |x| x.round())
}
