//! The certified equations of all hypersurfaces in the image of a variety, from first prime to last.

use crate::certificate::{Claim, certify};
use crate::components::{Image, Shortcut};
use crate::orbits::{Factor, Orbits};
use crate::variety::Variety;
use implicitize_algebra::{Field, Primes};
use implicitize_base::{Control, Error, Result, random};
use implicitize_evaluation::vanishing::Evidence;
use implicitize_interpolation::Work;
use rayon::prelude::*;

/// A polynomial of degree 7 with no symmetry splits modulo one prime in 5,040. This many primes in a
/// row that do not split are some seconds of work, and mean a higher degree.
const MAX_UNSPLIT: usize = 100_000;
/// The most primes in a row that may fail to show all components. Conjugate ones are all there modulo
/// one prime in the order of their Galois group.
const MAX_MISSES: usize = 400;
/// The most guesses that the certificate may refuse. One in 2^16 is wrong.
const MAX_REFUSALS: usize = 8;
/// Primes run side by side within these costs. Below, threads cost more than they save. Above, the
/// planes of one prime keep all threads busy.
const PARALLEL_COSTS: std::ops::Range<f64> = 2e5..1e8;
/// The bytes for each coefficient and prime: its residue, and its share of the integer and its digits.
const ANSWER_BYTES: f64 = 40.0;

/// The irreducible equations, in the coordinates and the symbols of the map.
pub(crate) struct Solution {
    pub factors: Vec<Factor>,
    pub evidence: Evidence,
    pub work: Work,
}

/// The equations of the components of the image that are hypersurfaces, of which there is at least one.
/// The map has this many `symbols`.
pub(crate) fn solve(
    variety: &Variety,
    symbols: usize,
    seed: u64,
    control: &Control,
) -> Result<Solution> {
    let mut primes = Primes::fourier(&[]).map(|embedding| embedding.field);
    let mut patterns: Vec<Orbits> = Vec::new();
    let mut shortcut: Option<Shortcut> = None;
    let mut work = Work::default();
    let (mut misses, mut refusals, mut cost) = (0, 0, 0.0);
    while misses < MAX_MISSES && refusals < MAX_REFUSALS {
        let mut next = || split_prime(variety, &mut primes, seed, control);
        let images: Vec<Option<Image>> = if let Some(shortcut) = &shortcut {
            let count =
                if PARALLEL_COSTS.contains(&cost) { rayon::current_num_threads() } else { 1 };
            let batch = (0..count).map(|_| next()).collect::<Result<Vec<_>>>()?;
            let image = |(field, embeddings): (Field, Vec<Vec<u64>>)| {
                shortcut.image(
                    variety,
                    field,
                    embeddings,
                    &mut random(seed, field.modulus()),
                    &control.silent(),
                )
            };
            if count == 1 {
                batch.into_iter().map(image).collect::<Result<_>>()?
            } else {
                batch.into_par_iter().map(image).collect::<Result<_>>()?
            }
        } else {
            let (field, embeddings) = next()?;
            let found = Image::search(
                variety,
                field,
                embeddings,
                &mut random(seed, field.modulus()),
                control,
            )?;
            vec![found.map(|(image, last)| {
                (work.route, cost) = (last.plan.route(), last.plan.cost());
                shortcut = image.has_one_component().then_some(last);
                image
            })]
        };
        for image in images {
            let Some(image) = image else {
                (misses, shortcut) = (misses + 1, None);
                work.unlucky_primes += 1;
                continue;
            };
            misses = 0;
            work.primes += 1;
            // Had an unlucky prime shown one component for several, no lift would ever settle.
            let is_due = work.primes > 8 && work.primes.is_power_of_two();
            if is_due && !image.is_complete(variety, &mut random(seed, 0), control)? {
                shortcut = None;
                continue;
            }
            work.columns = image.equations[0].iter().map(|equation| equation.term_count()).sum();
            control.reserve(
                ANSWER_BYTES * (work.columns * work.primes * variety.numbers.degree) as f64,
                "the equation",
            )?;
            let degrees = image.degrees();
            let place =
                patterns.iter().position(|known| known.degrees == degrees).unwrap_or_else(|| {
                    patterns.push(Orbits::new(degrees, cost));
                    patterns.len() - 1
                });
            let Some(mut factors) = patterns[place].add(image, &variety.numbers, control)? else {
                continue;
            };
            factors.iter_mut().for_each(|factor| {
                factor.equation = variety.in_symbols(&factor.equation.primitive(), symbols)
            });
            let equations: Vec<_> = factors.iter().map(|factor| factor.equation.clone()).collect();
            match certify(variety, &equations, Claim::Hypersurfaces, control)? {
                Some(evidence) => return Ok(Solution { factors, evidence, work }),
                None => (refusals, shortcut) = (refusals + 1, None),
            }
        }
        control.task("primes", None).advance(work.primes as u64)?;
    }
    Err(Error::no_answer("no prime showed all components of the image")
        .with_help("they may be conjugate over a field of high degree; `groebner` eliminates without parting them"))
}

/// The next prime that splits in the field of the numbers, and their values under each embedding.
fn split_prime(
    variety: &Variety,
    primes: &mut impl Iterator<Item = Field>,
    seed: u64,
    control: &Control,
) -> Result<(Field, Vec<Vec<u64>>)> {
    for field in primes.take(MAX_UNSPLIT) {
        control.check()?;
        let embeddings = variety.numbers.embeddings(field, &mut random(seed, field.modulus()));
        if embeddings.len() == variety.numbers.degree {
            return Ok((field, embeddings));
        }
    }
    Err(Error::limit(
        "the algebraic numbers have too few primes that split: their Galois group is too large",
    )
    .with_help("leave out the equation of a constant to get the answer for its general value"))
}
