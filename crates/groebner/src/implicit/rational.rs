//! Implicit ideals over the rationals: the choice of a method, and the lift of its result.

use super::classes::{Classes, Wanted, Weights};
use super::curve::is_modest_curve;
use super::elimination::Graph;
use super::minimal;
use super::request::{Request, Strategy};
use super::staircase::Staircase;
use super::whole::Whole;
use crate::Lifted;
use crate::lift::{Lift, Method};
use implicitize_algebra::RationalMap;
use implicitize_algebra::grading::Grading;
use implicitize_base::{ErrorKind, Result};
use implicitize_evaluation::vanishing::challenge;
use rand::Rng;

/// Up to a degree, listing only the standard monomials pays where they are a small part of all: in
/// an image of at most this dimension, or past this degree.
const LOW_DIMENSION: usize = 4;
const HIGH_DEGREE: u32 = 8;
/// Those are held as exponent vectors, which is too slow in more variables than this.
const FEW_VARIABLES: usize = 64;

/// The first candidate for the ideal of `original` that `accept` takes, which must check that it
/// vanishes. The map `independent` has the same image, and independent parameters.
pub fn ideal<T>(
    original: &RationalMap,
    independent: &RationalMap,
    request: Request<'_>,
    mut accept: impl FnMut(Lifted) -> Result<Option<T>>,
) -> Result<T> {
    let Request { strategy, max_degree, seed, control, .. } = request;
    let job = Job { map: original, request };
    let dimension = independent.parameters.len() + independent.constants.len();
    let is_principal = dimension + 1 == original.ambient_size();
    let is_curve = (independent.parameters.len(), dimension) == (1, 1);
    let has_few_variables = original.ambient_size() <= FEW_VARIABLES;
    let by_staircase = |accept: &mut dyn FnMut(Lifted) -> Result<Option<T>>| {
        // Fixing the redundant parameters hides gradings that the map as given shows.
        let grading = &Grading::of(original);
        job.run(&Staircase { map: independent, grading, max_degree, seed, control }, false, accept)
    };
    let suits_staircase = match (max_degree, strategy) {
        (Some(degree), _) => dimension <= LOW_DIMENSION || degree > HIGH_DEGREE,
        (None, Strategy::Auto) => is_modest_curve(independent),
        (None, Strategy::Interpolation) => is_curve,
        (None, Strategy::Elimination) => {
            return job.run(&Graph::new(independent, is_principal, control)?, false, &mut accept);
        }
    };
    if suits_staircase && (has_few_variables || max_degree.is_none()) {
        return by_staircase(&mut accept);
    }

    let weights =
        &Weights::of(original, dimension, &mut implicitize_base::random(seed, 2), control)?;
    let wanted = request.wanted();
    let last = max_degree.unwrap_or(u32::MAX);
    let classes =
        Classes { map: original, weights, wanted, max_degree: last, is_principal, seed, control };
    if max_degree.is_some() {
        return match job.run(&classes, true, &mut accept) {
            // There may be far fewer standard monomials than monomials.
            Err(error) if error.kind() == ErrorKind::Limit && control.check().is_ok() => {
                by_staircase(&mut accept).or_else(|_| control.check().and(Err(error)))
            }
            result => result,
        };
    }
    let graph =
        (strategy == Strategy::Auto).then(|| Graph::new(independent, is_principal, control));
    let classes = Classes { wanted: Wanted::Generators, ..classes };
    job.run(&Whole { classes, dimension, graph: graph.transpose()?, wanted }, true, &mut accept)
}

struct Job<'a> {
    map: &'a RationalMap,
    request: Request<'a>,
}

impl Job<'_> {
    /// Lifts the result of `method`. If it `sifts`, what it interpolates are minimal generators of the
    /// homogenized ideal, whenever those are asked for.
    fn run<M: Method, T>(
        &self,
        method: &M,
        sifts: bool,
        accept: &mut dyn FnMut(Lifted) -> Result<Option<T>>,
    ) -> Result<T> {
        let (map, Request { minimal, mut seed, control, .. }) = (self.map, self.request);
        if minimal {
            // No certificate would notice a generator too many, so no input may be fitted to the primes.
            seed ^= challenge(map.polynomials(), &map.radicands).random::<u64>();
        }
        // The image is real, so only the real square roots reach its equations.
        let real = map.real_radicands();
        let radicands = &map.radicands;
        let lift = Lift { radicands, roots: real.len(), has_fixed_primes: !minimal, seed, control };
        lift.run(method, |lifted| {
            if !minimal {
                return accept(lifted);
            }
            let sifted = sifts && lifted.work.is_interpolated;
            minimal::reduce(lifted, sifted, real, seed, control)?.map_or(Ok(None), &mut *accept)
        })
    }
}
