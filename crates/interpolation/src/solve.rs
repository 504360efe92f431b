//! One equation on this machine, from its first prime to its last.

use crate::job::Job;
use crate::learner::{FirstRoute, Lesson, learners};
use crate::settings::{Settings, Work};
use implicitize_algebra::{
    Embedding, Field, IBig, Monomials, PRIME_BITS, Poly, Primes, RationalMap,
};
use implicitize_base::{Result, random};
use rand::Rng;
use rayon::prelude::*;

/// A random prime with many roots of unity is one of this many, which all have at least 2^36.
const FOURIER_CHOICES: usize = 128;

/// The equation of the hypersurface `map`, whose parameters are independent.
///
/// Candidates go to `certify` until it accepts one. A candidate is irreducible modulo some prime, or
/// has no more than the degree of a section. So if it vanishes on the image, it is the minimal equation.
pub fn equation<T>(
    map: &RationalMap,
    settings: Settings<'_>,
    mut certify: impl FnMut(Poly, &Work) -> Result<Option<T>>,
) -> Result<T> {
    let control = settings.control;
    let silent = control.silent();
    let mut job = Job::new(map, settings)?;
    loop {
        let batch: Vec<Embedding> =
            (0..job.batch_size(control)).map(|_| job.next_prime()).collect();
        let plan = job.images.plan();
        let outcomes: Vec<_> = if let [embedding] = &batch[..] {
            vec![job.image(embedding.clone(), plan, control)?]
        } else {
            // Until the support is known, the stages of one prime are the best measure of progress.
            let reporter =
                |position| if plan.is_none() && position == 0 { control } else { &silent };
            let image = |(position, embedding)| job.image(embedding, plan, reporter(position));
            batch.into_par_iter().enumerate().map(image).collect::<Result<_>>()?
        };
        for outcome in outcomes {
            if let Some(candidate) = job.add(outcome, control)?
                && let Some(certified) = certify(candidate, job.work())?
            {
                let Work { route, columns, primes, unlucky_primes } = job.work();
                control.detail(format_args!(
                    "{route} route on {columns} monomials: {primes} primes, {unlucky_primes} unlucky"
                ));
                return Ok(certified);
            }
        }
        let done = job.work().primes as u64;
        let expected = Some(job.expected_primes() as u64).filter(|&expected| expected > done);
        control.task("primes", expected).advance(done)?;
    }
}

impl Settings<'_> {
    /// The first polynomial that `check` takes among those that the routes find modulo one given prime.
    ///
    /// The prime may be unlucky, so `check` answers for the result. `None` means that it took none, or
    /// that the equation over the rationals is the quicker way.
    pub fn equation_modulo<T>(
        self,
        map: &RationalMap,
        field: Field,
        mut check: impl FnMut(Poly, &Work) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        /// The tries of one route. Each fails with a chance near its degree over the prime.
        const ATTEMPTS: u64 = 3;
        /// The black box needs roots of unity of a power of two up to about this one.
        const FOURIER_BITS: u32 = 32;
        /// Input with coefficients of up to this many bits needs only a few primes.
        const SHORT_BITS: usize = 8;

        let embedding = Embedding { field, roots: Vec::new() };
        for learner in learners(map, self)? {
            let is_black_box = matches!(learner.route, FirstRoute::BlackBox { .. });
            if is_black_box && field.two_adicity() < FOURIER_BITS {
                if map.polynomials().all(|poly| poly.height() <= SHORT_BITS) {
                    return Ok(None);
                }
                continue;
            }
            let Some(modular) = learner.map().modulo(&embedding) else { return Ok(None) };
            for attempt in 0..ATTEMPTS {
                let random = &mut random(self.seed, attempt);
                let (plan, residues) = match learner.learn(&modular, random, self.control)? {
                    Lesson::Learned(plan, residues) => (plan, residues),
                    Lesson::TooDense => break,
                    Lesson::BadLuck => continue,
                };
                let found =
                    Poly::new(&plan.support, residues.into_iter().map(IBig::from).collect());
                let columns = plan.support.len();
                let work = Work { route: plan.name(), columns, primes: 1, unlucky_primes: 0 };
                if let Some(accepted) = check(learner.reduction.restore(found), &work)? {
                    return Ok(Some(accepted));
                }
            }
        }
        Ok(None)
    }
}

/// The support of the equation of `map` as one random prime shows it, in descending grevlex order.
/// An unlucky prime would show less, or the support of a factor.
pub fn support(map: &RationalMap, settings: Settings<'_>) -> Result<Monomials> {
    let mut job = Job::new(map, settings)?;
    let random = &mut random(settings.seed, 0);
    loop {
        let embedding = if job.learner().needs_fourier_primes() {
            let mut primes = Primes::fourier(&map.radicands);
            primes.nth(random.random_range(0..FOURIER_CHOICES)).expect("there are thousands")
        } else {
            Embedding::random(PRIME_BITS, &map.radicands, random)
        };
        let outcome = job.image(embedding, None, settings.control)?;
        job.add(outcome, &settings.control.silent())?;
        if let Some(plan) = job.images.plan() {
            let ones = Poly::new(&plan.support, vec![IBig::ONE; plan.support.len()]);
            return Ok(job.learner().reduction.restore(ones).into_parts().0);
        }
    }
}
