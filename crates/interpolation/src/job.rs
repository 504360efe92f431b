//! One equation in the making: the primes to try, and the images so far.

use crate::images::{self, Images, Outcome};
use crate::learn::Learner;
use crate::plan::Plan;
use crate::reduction::Reduction;
use crate::slices::PARALLEL_COLUMNS;
use crate::{Settings, Work, dense};
use implicitize_algebra::{Embedding, PRIME_BITS, Poly, Primes, RationalMap};
use implicitize_base::{Control, Error, Result, option, random};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Primes run side by side once one costs this much, about 50 microseconds.
const PARALLEL_COST: f64 = 5e5;
/// The first primes run side by side once the degree bounds allow so many monomials.
const PARALLEL_SIZE: f64 = 300.0;
/// The largest block is about a fifth of the work of a prime, so this many threads can share one.
const THREADS_PER_PRIME: usize = 4;
/// An equation that so many primes in a row do not find is not where it was predicted.
const MAX_MISSES: usize = 4;
/// The bytes for each coefficient and prime: its residue, its share of the lifted integer, and the
/// decimal digits of that.
const ANSWER_BYTES: f64 = 64.0;

/// The interpolation of one hypersurface, a prime at a time.
pub struct Job {
    pub(crate) reduction: Reduction,
    pub(crate) learner: Learner,
    pub(crate) images: Images,
    pub(crate) seed: u64,
    /// The primes that other processes have answered for.
    pub(crate) replied: FxHashSet<u64>,
    primes: Primes,
    misses: usize,
}

impl Job {
    /// Prepares the hypersurface `map`, whose parameters are independent.
    pub fn new(
        map: &RationalMap,
        Settings { predictor, seed, control }: Settings<'_>,
    ) -> Result<Self> {
        let reduction = Reduction::new(map, &mut random(seed, u64::MAX - 1), control)?;
        if reduction.dropped() > 0 {
            control.detail(format_args!(
                "{} of the variables are absent or follow from a grading",
                reduction.dropped()
            ));
        }
        let learner = Learner::new(&reduction.map, predictor, seed, control)?;
        Ok(Self {
            reduction,
            learner,
            images: Images::default(),
            seed,
            replied: FxHashSet::default(),
            primes: Primes::new(&map.radicands),
            misses: 0,
        })
    }

    /// The work so far.
    pub fn work(&self) -> &Work {
        &self.images.work
    }

    /// Roughly how many primes the equation needs.
    pub fn expected_primes(&self) -> usize {
        (1.2 * self.learner.height() / f64::from(PRIME_BITS)) as usize + 1
    }

    pub(crate) fn next_prime(&mut self) -> Embedding {
        self.primes.next().expect("the primes outlast any memory")
    }

    /// How many primes to run side by side: no more than seem to be needed, or than fit in memory.
    pub(crate) fn batch_size(&self, control: &Control) -> usize {
        let region = self.learner.bounded();
        let section = region.section(0).size();
        let (is_worthwhile, memory, section) = match self.images.plan() {
            Some(plan) => (plan.cost > PARALLEL_COST, plan.memory(), plan.section()),
            None => (
                self.expected_primes() > 2 && region.size() > PARALLEL_SIZE,
                dense::memory(section),
                section,
            ),
        };
        if !is_worthwhile {
            return 1;
        }
        let done = self.work().primes;
        let wanted = self.expected_primes().saturating_sub(done).max(done / 4).max(2);
        let affordable = (control.memory_limit() as f64 / (2.0 * memory)) as usize;
        // Large slices keep threads busy within one prime, and then no last prime is wasted.
        let per_prime = if section < PARALLEL_COLUMNS as f64 { 1 } else { THREADS_PER_PRIME };
        wanted.min(rayon::current_num_threads().div_ceil(per_prime)).min(affordable).max(1)
    }

    pub(crate) fn image(
        &self,
        embedding: Embedding,
        plan: Option<&Arc<Plan>>,
        control: &Control,
    ) -> Result<Outcome> {
        let random = &mut random(self.seed, embedding.field.modulus());
        images::image(&self.learner, plan, embedding, random, control)
    }

    /// Takes in one prime, and returns a candidate for the equation if the primes seem to be enough.
    pub(crate) fn add(&mut self, outcome: Outcome, control: &Control) -> Result<Option<Poly>> {
        self.misses = if matches!(outcome, Outcome::Missing) { self.misses + 1 } else { 0 };
        if self.misses >= MAX_MISSES {
            return Err(Error::no_answer("the predicted support holds no equation")
                .with_help(format!("try another {}", option("predictor"))));
        }
        let Outcome::Found(image) = outcome else {
            self.images.work.unlucky_primes += 1;
            return Ok(None);
        };
        if !self.images.add(image) {
            return Ok(None);
        }
        let (roots, work) = (self.learner.map.real_radicands().len(), self.work());
        control.reserve(
            ANSWER_BYTES * ((work.columns * work.primes) << roots) as f64,
            "the equation",
        )?;
        Ok(self.images.reconstruct(roots).map(|candidate| self.reduction.restore(candidate)))
    }
}
