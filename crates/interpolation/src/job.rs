//! One equation in the making: the primes to try, and the images so far.

use crate::images::{self, Images, Outcome};
use crate::learner::{FirstRoute, Learner, learners};
use crate::plan::{Plan, Route};
use crate::routes::dense;
use crate::routes::slices::PARALLEL_COLUMNS;
use crate::settings::{Settings, Work};
use implicitize_algebra::{Embedding, PRIME_BITS, Poly, Primes, RationalMap};
use implicitize_base::{Control, Error, Result, option, random};
use std::sync::Arc;

/// Primes run side by side once one costs this much, about 50 microseconds.
const PARALLEL_COST: f64 = 5e5;
/// The first primes run side by side once the degree bounds allow this many monomials.
const PARALLEL_SIZE: f64 = 300.0;
/// The largest block of slices is about a fifth of the work of a prime, so this many threads can share one.
const THREADS_PER_SLICED_PRIME: usize = 4;
/// The primes by which the estimate from the degrees falls short, as a factor: the common denominator
/// takes 10 to 35% more bits than the answer has.
const DENOMINATOR_OVERHEAD: f64 = 1.2;
/// A batch holds up to one in this many of the primes so far.
const BATCH_FRACTION: usize = 12;
/// An equation that this many primes in a row do not find is not where it was predicted.
const MAX_MISSES: usize = 4;
/// The bytes for each coefficient and prime: its residue, its share of the lifted integer, and the
/// decimal digits of that.
const ANSWER_BYTES: f64 = 40.0;
/// An answer that is expected to have this many digits is announced.
const LONG_ANSWER: f64 = 2e6;
/// Coefficients of this many bits in the input are taken for decimals that stand for doubles.
const DOUBLE_BITS: usize = 40;

/// The interpolation of one hypersurface, a prime at a time.
pub(crate) struct Job {
    /// The learners in the order in which they are tried, and the position of the current one.
    pub learners: Vec<Learner>,
    pub current: usize,
    pub images: Images,
    pub seed: u64,
    primes: Primes,
    misses: usize,
    has_announced: bool,
}

impl Job {
    /// Prepares the hypersurface `map`, whose parameters are independent.
    pub fn new(map: &RationalMap, settings: Settings<'_>) -> Result<Self> {
        let learners = learners(map, settings)?;
        let dropped = learners[0].reduction.dropped();
        if dropped > 0 {
            settings.control.detail(format_args!(
                "{dropped} of the variables are absent or follow from a grading"
            ));
        }
        let primes = if learners[0].needs_fourier_primes() { Primes::fourier } else { Primes::new };
        Ok(Self {
            learners,
            current: 0,
            images: Images::default(),
            seed: settings.seed,
            primes: primes(&map.radicands),
            misses: 0,
            has_announced: false,
        })
    }

    pub fn learner(&self) -> &Learner {
        &self.learners[self.current]
    }

    /// The work so far.
    pub fn work(&self) -> &Work {
        &self.images.work
    }

    /// Roughly how many primes the equation needs.
    pub fn expected_primes(&self) -> usize {
        (DENOMINATOR_OVERHEAD * self.learner().height() / f64::from(PRIME_BITS)) as usize + 1
    }

    pub fn next_prime(&mut self) -> Embedding {
        self.primes.next().expect("the primes outlast any memory")
    }

    /// How many primes to run side by side: no more than seem to be needed, or than fit in memory.
    pub fn batch_size(&self, control: &Control) -> usize {
        let Some((threads_per_prime, memory)) = self.sharing() else { return 1 };
        let done = self.work().primes;
        // Once the estimate is passed, the batches grow with the primes so far.
        let wanted = self.expected_primes().saturating_sub(done).max(done / 4).max(2);
        let affordable = (control.memory_limit() as f64 / (2.0 * memory)) as usize;
        let at_once = rayon::current_num_threads().div_ceil(threads_per_prime);
        // Longer batches spare the threads some waiting, and waste a few per cent of the primes.
        let rounds = if threads_per_prime == 1 && at_once <= affordable {
            (done / (BATCH_FRACTION * at_once)).max(1)
        } else {
            1
        };
        wanted.min(at_once).min(affordable).max(1) * rounds
    }

    /// The threads that one prime keeps busy and the bytes that it needs, if primes should run side by
    /// side at all. Where one prime can use every thread, no last prime is wasted.
    fn sharing(&self) -> Option<(usize, f64)> {
        let for_slices = |columns: f64| {
            if columns < PARALLEL_COLUMNS as f64 { 1 } else { THREADS_PER_SLICED_PRIME }
        };
        let Some(plan) = self.images.plan() else {
            return match &self.learner().route {
                FirstRoute::Search(search) => {
                    let region = search.bounded();
                    let section = region.section(0).size();
                    let is_worthwhile = self.expected_primes() > 2 && region.size() > PARALLEL_SIZE;
                    is_worthwhile.then(|| (for_slices(section), dense::memory(section)))
                }
                FirstRoute::Determinant(determinant) => {
                    (determinant.cost() > PARALLEL_COST).then(|| (1, determinant.memory()))
                }
                _ => None,
            };
        };
        let threads = match &plan.route {
            Route::Slices(layout) => for_slices(layout.bases.len() as f64),
            Route::Planes(..) | Route::Peeling(_) => return None,
            Route::Dense | Route::Curve { .. } | Route::Determinant(_) => 1,
        };
        (plan.cost > PARALLEL_COST).then(|| (threads, plan.memory()))
    }

    /// The equation modulo one prime.
    pub fn image(
        &self,
        embedding: Embedding,
        plan: Option<&Arc<Plan>>,
        control: &Control,
    ) -> Result<Outcome> {
        let random = &mut random(self.seed, embedding.field.modulus());
        images::image(self.learner(), plan, embedding, random, control)
    }

    /// Takes in one prime, and returns a candidate for the equation if the primes seem to be enough.
    pub fn add(&mut self, outcome: Outcome, control: &Control) -> Result<Option<Poly>> {
        self.misses = if matches!(outcome, Outcome::Missing) { self.misses + 1 } else { 0 };
        let gives_up = matches!(outcome, Outcome::TooDense) || self.misses >= MAX_MISSES;
        if gives_up && self.current + 1 < self.learners.len() {
            control.detail("the equation is too dense for the black box");
            (self.current, self.misses, self.images) = (self.current + 1, 0, Images::default());
            return Ok(None);
        }
        if gives_up {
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
        self.announce_length(control);
        let roots = self.learner().map().real_radicands().len();
        let Work { columns, primes, .. } = *self.work();
        control.reserve(ANSWER_BYTES * ((columns * primes) << roots) as f64, "the equation")?;
        let candidate = self.images.reconstruct(roots);
        Ok(candidate.map(|candidate| self.learner().reduction.restore(candidate)))
    }

    /// Says once, as soon as the terms are known, if long coefficients will make the answer huge.
    fn announce_length(&mut self, control: &Control) {
        let map = self.learner().map();
        let has_doubles = map.polynomials().any(|poly| poly.height() >= DOUBLE_BITS);
        let digits = self.learner().height() * std::f64::consts::LOG10_2;
        let terms = self.work().columns;
        if !self.has_announced && has_doubles && digits * terms as f64 >= LONG_ANSWER {
            let advice = if map.coordinates.len() <= 3 {
                "; `approx` gives a short one with a proved distance"
            } else {
                ""
            };
            control.note(format_args!(
                "the exact equation will be about {:.0} MB long, with {terms} terms of up to {digits:.0} digits{advice}",
                digits * terms as f64 / 1e6,
            ));
        }
        self.has_announced = true;
    }
}
