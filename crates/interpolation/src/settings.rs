//! What goes into an interpolation, and what is said of its work.

use implicitize_base::Control;
use implicitize_support::Predictor;

/// The size of the work behind an equation.
#[derive(Clone, Debug, Default)]
pub struct Work {
    /// The route that the primes after the first take.
    pub route: &'static str,
    /// The number of monomials that they solve for.
    pub columns: usize,
    /// The primes that the equation was lifted from.
    pub primes: usize,
    /// The primes that were dropped.
    pub unlucky_primes: usize,
}

/// How to interpolate.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    /// The prediction to start from.
    pub predictor: Predictor,
    /// The seed of the samples.
    pub seed: u64,
    /// Limits and reports.
    pub control: &'a Control,
}
