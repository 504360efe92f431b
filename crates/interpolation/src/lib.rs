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
mod layout;
mod learn;
mod plan;
mod reduction;
mod region;
mod slices;
mod staircase;
#[cfg(test)]
mod tests;

use images::{Images, Outcome};
use implicitize_algebra::{
    Control, Error, IBig, Monomials, PRIME_BITS, Poly, Primes, RationalMap, Result, random,
};
use implicitize_support::Predictor;
use learn::Learner;
use rayon::prelude::*;
use reduction::Reduction;

/// Primes run side by side once one costs this much, about 50 microseconds.
const PARALLEL_COST: f64 = 5e5;
/// The first primes run side by side once the degree bounds allow so many monomials.
const PARALLEL_SIZE: f64 = 300.0;
/// An equation that so many primes in a row do not find is not where it was predicted.
const MAX_MISSES: usize = 4;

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
    Settings { predictor, seed, control }: Settings<'_>,
    mut certify: impl FnMut(Poly, &Work) -> Result<Option<T>>,
) -> Result<T> {
    let reduction = reduce(map, seed, control)?;
    let (map, roots) = (&reduction.map, map.real_radicands().len());
    let learner = Learner::new(map, predictor, seed, control)?;
    let mut primes = Primes::new(&map.radicands).zip(0..);
    let (mut images, mut misses) = (Images::default(), 0);
    let (task, silent) = (control.task("primes", None), control.silent());
    loop {
        let batch: Vec<_> = primes.by_ref().take(batch_size(&learner, &images, control)).collect();
        let (plan, first) = (images.plan().cloned(), batch[0].1);
        let image = |(embedding, stream)| {
            // Until the support is known, the stages of one prime are the best measure of progress.
            let control = if plan.is_none() && stream == first { control } else { &silent };
            images::image(
                map,
                &learner,
                plan.as_ref(),
                embedding,
                &mut random(seed, stream),
                control,
            )
        };
        let outcomes: Vec<Outcome> = match batch.len() {
            1 => batch.into_iter().map(image).collect::<Result<_>>()?,
            _ => batch.into_par_iter().map(image).collect::<Result<_>>()?,
        };
        for outcome in outcomes {
            task.advance(1)?;
            misses = if matches!(outcome, Outcome::Missing) { misses + 1 } else { 0 };
            if misses == MAX_MISSES {
                return Err(not_found());
            }
            let Outcome::Found(image) = outcome else {
                images.work.unlucky_primes += 1;
                continue;
            };
            if images.add(image)
                && let Some(candidate) = images.reconstruct(roots)
                && let Some(certified) = certify(reduction.restore(candidate), &images.work)?
            {
                let Work { route, columns, primes, unlucky_primes } = images.work;
                control.detail(format_args!("{route} route on {columns} monomials: {primes} primes, {unlucky_primes} unlucky"));
                return Ok(certified);
            }
            // The residues, the lifted integers and their decimal digits.
            let Work { columns, primes, .. } = images.work;
            control.reserve(64.0 * ((columns * primes) << roots) as f64, "the equation")?;
        }
    }
}

/// The support of the equation of `map` as one prime shows it, in descending grevlex order. An
/// unlucky prime would show less, or the support of a factor.
pub fn support(
    map: &RationalMap,
    Settings { predictor, seed, control }: Settings<'_>,
) -> Result<Monomials> {
    let reduction = reduce(map, seed, control)?;
    let learner = Learner::new(&reduction.map, predictor, seed, control)?;
    let random = &mut random(seed, 0);
    for _ in 0..MAX_MISSES {
        let embedding = implicitize_algebra::Embedding::random(PRIME_BITS, &map.radicands, random);
        let Some(reduced) = reduction.map.modulo(&embedding) else { continue };
        if let Some(learned) = learner.learn(&reduced, random, control)? {
            return Ok(reduction.restore(learned.poly.map(|_| IBig::ONE)).monomials().clone());
        }
    }
    Err(not_found())
}

fn reduce(map: &RationalMap, seed: u64, control: &Control) -> Result<Reduction> {
    let reduction = Reduction::new(map, &mut random(seed, u64::MAX - 1), control)?;
    if reduction.dropped() > 0 {
        control.detail(format_args!(
            "{} of the variables are absent or follow from a grading",
            reduction.dropped()
        ));
    }
    Ok(reduction)
}

fn not_found() -> Error {
    Error::no_answer("the predicted support holds no equation").with_help("try another --predictor")
}

/// How many primes to run side by side: no more than seem to be needed, or than fit in memory.
fn batch_size(learner: &Learner<'_>, images: &Images, control: &Control) -> usize {
    let (is_worthwhile, memory) = match images.plan() {
        Some(plan) => (plan.cost > PARALLEL_COST, plan.memory()),
        None => {
            let region = learner.bounded();
            let is_tall = learner.height() > 2.0 * f64::from(PRIME_BITS);
            (is_tall && region.size() > PARALLEL_SIZE, dense::memory(region.section(0).size()))
        }
    };
    if !is_worthwhile {
        return 1;
    }
    let expected = (1.2 * learner.height() / f64::from(PRIME_BITS)) as usize;
    let done = images.work.primes;
    let wanted = expected.saturating_sub(done).max(done / 4).max(2);
    wanted
        .min(rayon::current_num_threads())
        .min((control.memory_limit() as f64 / (2.0 * memory)) as usize)
        .max(1)
}
