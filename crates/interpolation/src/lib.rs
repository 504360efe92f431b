//! The equation of a hypersurface by structured interpolation modulo primes.
//!
//! The first prime learns the support (`learn`). The others solve on it by the cheapest route
//! (`plan`): one dense matrix, a block-triangular one on slices, or resultants for a plane curve.
//! The images are lifted as soon as they are enough, and the caller certifies the result.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod curve;
mod dense;
mod images;
mod job;
mod layout;
mod learn;
mod plan;
mod reduction;
mod region;
mod remote;
mod samples;
mod slices;
mod staircase;
#[cfg(test)]
mod tests;

use implicitize_algebra::{Embedding, IBig, Monomials, PRIME_BITS, Poly, RationalMap};
use implicitize_base::{Control, Result, random};
use implicitize_support::Predictor;
pub use job::Job;
use rayon::prelude::*;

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

/// The equation of the hypersurface `map`, whose parameters are independent.
///
/// Candidates go to `certify` until it accepts one. A candidate is irreducible modulo the primes
/// that it came from, so if it vanishes on the image it is the minimal equation.
pub fn equation<T>(
    map: &RationalMap,
    settings @ Settings { control, .. }: Settings<'_>,
    mut certify: impl FnMut(Poly, &Work) -> Result<Option<T>>,
) -> Result<T> {
    let mut job = Job::new(map, settings)?;
    let (task, silent) = (control.task("primes", None), control.silent());
    loop {
        let batch: Vec<_> = (0..job.batch_size(control)).map(|_| job.next_prime()).collect();
        let plan = job.images.plan();
        let image = |(position, embedding)| {
            // Until the support is known, the stages of one prime are the best measure of progress.
            job.image(
                embedding,
                plan,
                if plan.is_none() && position == 0 { control } else { &silent },
            )
        };
        let outcomes: Vec<_> = match batch.len() {
            1 => batch.into_iter().enumerate().map(image).collect::<Result<_>>()?,
            _ => batch.into_par_iter().enumerate().map(image).collect::<Result<_>>()?,
        };
        for outcome in outcomes {
            task.advance(1)?;
            if let Some(candidate) = job.add(outcome, control)?
                && let Some(certified) = certify(candidate, job.work())?
            {
                let Work { route, columns, primes, unlucky_primes } = job.work();
                control.detail(format_args!("{route} route on {columns} monomials: {primes} primes, {unlucky_primes} unlucky"));
                return Ok(certified);
            }
        }
    }
}

/// The support of the equation of `map` as one random prime shows it, in descending grevlex order.
/// An unlucky prime would show less, or the support of a factor.
pub fn support(map: &RationalMap, settings: Settings<'_>) -> Result<Monomials> {
    let (mut job, random) = (Job::new(map, settings)?, &mut random(settings.seed, 0));
    loop {
        let outcome = job.image(
            Embedding::random(PRIME_BITS, &map.radicands, random),
            None,
            settings.control,
        )?;
        job.add(outcome, settings.control)?;
        if let Some(plan) = job.images.plan() {
            let ones = Poly::new(&plan.support, vec![IBig::ONE; plan.support.len()]);
            return Ok(job.reduction.restore(ones).monomials().clone());
        }
    }
}
