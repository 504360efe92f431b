//! From bases modulo primes to a basis over the rationals, or over their square roots.

use crate::system::System;
use implicitize_algebra::{
    Embedding, Field, IBig, Lifter, Monomials, PRIME_BITS, Poly, Primes, conjugates,
};
use implicitize_base::{Control, Error, Result};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// So many primes in a row that do not follow a plan show that the plan's own prime was unlucky.
const PATIENCE: usize = 3;
/// The most plans that are tried. All but the first come from random primes.
const ATTEMPTS: usize = 8;
/// Each round adds this fraction of the primes so far, which bounds both the surplus of primes and
/// the number of failed reconstructions.
const GROWTH: usize = 8;

/// A way to find a reduced basis modulo a prime. `None` means that the prime is unfit.
pub trait Method: Sync {
    /// What the first prime teaches the others.
    type Plan: Sync;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Self::Plan)>>;

    /// The coefficients of the basis on the monomials that were learnt.
    fn replay(&self, plan: &Self::Plan, embedding: &Embedding) -> Result<Option<Vec<u64>>>;

    fn work(plan: &Self::Plan) -> Work;
}

/// What the first prime took.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    /// The columns of the largest matrix.
    pub columns: usize,
    /// Whether the polynomials came from interpolation, and not from F4 alone.
    pub is_interpolated: bool,
}

/// A basis with integer coefficients, and the work behind it.
#[derive(Clone, Debug, Default)]
pub struct Lifted {
    /// Primitive polynomials by ascending leading monomial, each with a positive integer there.
    /// Square roots are the last variables.
    pub polys: Vec<Poly>,
    /// The primes whose images were used.
    pub primes: usize,
    /// The primes that were dropped.
    pub unlucky_primes: usize,
    /// What the first prime took.
    pub work: Work,
    /// That prime. Modulo it, the polynomials are multiples of those that were found there.
    pub(crate) first: Option<Embedding>,
}

/// The field of a lift, and its limits.
#[derive(Clone, Copy)]
pub struct Lift<'a> {
    /// The radicands that must have roots modulo each prime.
    pub radicands: &'a [IBig],
    /// So many of their roots may occur in the result.
    pub roots: usize,
    /// Whether the first attempt takes the working primes in their order. Otherwise they are random.
    pub has_fixed_primes: bool,
    pub seed: u64,
    pub control: &'a Control,
}

impl Lift<'_> {
    /// Lifts candidates until `accept` takes one.
    ///
    /// A candidate has the leading monomials of the basis that [`Method::learn`] found, and agrees
    /// with a prime that had no part in its reconstruction. So a refusal means an unlucky plan.
    pub fn run<M: Method, T>(
        self,
        method: &M,
        mut accept: impl FnMut(Lifted) -> Result<Option<T>>,
    ) -> Result<T> {
        let (mut random, mut seen) = (implicitize_base::random(self.seed, 1), FxHashSet::default());
        let draw = || Embedding::random(PRIME_BITS, self.radicands, &mut random);
        let mut drawn = std::iter::repeat_with(draw).filter(|e| seen.insert(e.field.modulus()));
        let (mut fixed, mut spent) = (Primes::new(self.radicands), 0);
        for attempt in 0..ATTEMPTS {
            let primes: &mut dyn Iterator<Item = _> =
                if attempt == 0 && self.has_fixed_primes { &mut fixed } else { &mut drawn };
            if let Some(mut lifted) = self.attempt(method, &mut primes.inspect(|_| spent += 1))? {
                lifted.unlucky_primes = spent - lifted.primes;
                if let Some(accepted) = accept(lifted)? {
                    return Ok(accepted);
                }
            }
            self.control.detail("the first prime was unlucky: starting again from a random one");
        }
        Err(Error::no_answer(format!("no basis passed the check in {ATTEMPTS} attempts")))
    }

    fn attempt<M: Method>(
        self,
        method: &M,
        primes: &mut dyn Iterator<Item = Embedding>,
    ) -> Result<Option<Lifted>> {
        let Some(first) = primes.next() else { return Ok(None) };
        let Some((mut basis, plan)) = method.learn(&first)? else { return Ok(None) };
        let learnt = std::mem::take(&mut basis.values);
        let ranges: Vec<_> = basis.ranges().collect();
        let image = |embedding: &Embedding, mut known: Option<Vec<u64>>| {
            let conjugate = |signs| match known.take() {
                None => method.replay(&plan, &embedding.conjugate(signs)),
                known => Ok(known),
            };
            let images: Result<Option<_>> = (0..1 << self.roots).map(conjugate).collect();
            Ok(images?.map(|images| Image::new(embedding, images)))
        };
        let Some(start) = image(&first, Some(learnt))? else { return Ok(None) };
        let mut parts: Vec<_> = ranges.into_iter().map(|r| Part::new(r, self.roots)).collect();
        let (mut images, mut misfits) = (vec![start], 0);
        let task = self.control.task("primes", None);
        while !parts.iter().all(|part| part.integers.is_some()) {
            let count = if images.len() == 1 { 1 } else { (images.len() / GROWTH / 2 + 1) * 2 };
            let bytes = 24 * (images.len() + count) * images[0].coordinates.len();
            self.control.reserve(bytes as f64, "the coefficients of the basis")?;
            let batch: Vec<Embedding> = primes.take(count).collect();
            let replay = |embedding| task.advance(1).and_then(|()| image(embedding, None));
            for found in batch.par_iter().map(replay).collect::<Result<Vec<_>>>()? {
                misfits = if found.is_some() { 0 } else { misfits + 1 };
                images.extend(found);
            }
            if misfits >= PATIENCE {
                return Ok(None);
            }
            self.reconstruct(&mut parts, &images)?;
        }
        let poly = |(part, support): (Part, _)| part.into_poly(support);
        let polys = parts.into_par_iter().zip(&basis.supports).map(poly).collect();
        Ok(Some(Lifted {
            polys,
            primes: images.len(),
            unlucky_primes: 0,
            work: M::work(&plan),
            first: Some(first),
        }))
    }

    /// Tries the open polynomials in growing groups, and stops at a group with a failure.
    fn reconstruct(self, parts: &mut [Part], images: &[Image]) -> Result<()> {
        let mut open: Vec<_> = parts.iter_mut().filter(|part| part.integers.is_none()).collect();
        let (mut rest, mut size) = (&mut open[..], 1);
        while !rest.is_empty() {
            let (group, later) = rest.split_at_mut(size.min(rest.len()));
            let attempt =
                |part: &mut &mut Part| self.control.check().map(|()| part.attempt(images));
            group.par_iter_mut().try_for_each(attempt)?;
            if group.iter().any(|part| part.integers.is_none()) {
                break;
            }
            (rest, size) = (later, 2 * size);
        }
        Ok(())
    }
}

/// The whole basis modulo one prime, as coordinates on the products of the square roots.
struct Image {
    field: Field,
    terms: usize,
    coordinates: Vec<u64>,
}

impl Image {
    fn new(embedding: &Embedding, conjugates: Vec<Vec<u64>>) -> Self {
        let (field, terms) = (embedding.field, conjugates[0].len());
        Self { field, terms, coordinates: conjugates::coordinates(embedding, conjugates) }
    }

    fn part(&self, terms: &Range<usize>) -> Vec<u64> {
        self.coordinates.chunks(self.terms).flat_map(|all| &all[terms.clone()]).copied().collect()
    }
}

/// One polynomial on its way to the integers. Each has its own denominator.
struct Part {
    terms: Range<usize>,
    roots: usize,
    lifter: Lifter,
    pushed: usize,
    integers: Option<Vec<IBig>>,
}

impl Part {
    fn new(terms: Range<usize>, roots: usize) -> Self {
        Self { lifter: Lifter::new(terms.len() << roots), terms, roots, pushed: 0, integers: None }
    }

    /// Reconstructs from all images but the last, and keeps the result if the last agrees.
    /// The first must agree too, since what was proved was proved of it.
    fn attempt(&mut self, images: &[Image]) {
        let [used @ .., witness] = images else { return };
        if used.len() == self.pushed {
            return;
        }
        for image in &used[std::mem::replace(&mut self.pushed, used.len())..] {
            self.lifter.push(image.field, &image.part(&self.terms));
        }
        let fits = |integers: &[IBig], image: &Image| {
            let (field, expected) = (image.field, image.part(&self.terms));
            let lead = field.reduce_big(&integers[0]);
            let agrees = |(n, x)| field.reduce_big(n) == field.mul(lead, x);
            lead != 0 && integers.iter().zip(expected).all(agrees)
        };
        let candidate = self.lifter.reconstruct();
        self.integers = candidate.filter(|found| fits(found, witness) && fits(found, &images[0]));
    }

    fn into_poly(self, support: &Monomials) -> Poly {
        let integers = self.integers.unwrap_or_default();
        let poly = conjugates::polynomial(support, self.roots, integers).primitive();
        let lead = [&support[0], &vec![0; self.roots][..]].concat();
        let negative = poly.terms().any(|(e, c)| e == lead && *c < IBig::ZERO);
        if negative { -&poly } else { poly }
    }
}
