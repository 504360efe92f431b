//! Reduced bases over the rationals, with any square roots adjoined.

use crate::budget::Budget;
use crate::lift::{Lift, Lifted, Method, Work};
use crate::route::{Goal, Route};
use crate::system::System;
use implicitize_algebra::{Embedding, IBig, ModPoly, PRIME_BITS, Poly};
use implicitize_base::{Control, Result};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// An ideal of polynomials over the rationals and some square roots.
#[derive(Clone, Copy)]
pub struct Ideal<'a> {
    /// The generators. Their last variables are the square roots.
    pub generators: &'a [Poly],
    /// The numbers under the roots, no product of which is a square.
    pub radicands: &'a [IBig],
    /// The seed of the random primes.
    pub seed: u64,
    /// The limits.
    pub control: &'a Control,
}

impl Ideal<'_> {
    /// The reduced basis, checked against a whole new computation modulo a fresh random prime.
    ///
    /// A wrong answer passes only if that prime is one of the finitely many that are unlucky for the
    /// ideal, or that divide the error. No useful bound on their number is known.
    pub fn basis(self, goal: Goal) -> Result<Lifted> {
        self.lift(goal, |candidate| Ok(self.agrees(goal, &candidate.polys)?.then_some(candidate)))
    }

    /// The number of variables, without the square roots.
    pub(crate) fn variables(self) -> usize {
        self.generators.first().map_or(0, |poly| poly.variables() - self.radicands.len())
    }

    /// The first candidate that `accept` takes.
    pub(crate) fn lift(
        self,
        goal: Goal,
        accept: impl FnMut(Lifted) -> Result<Option<Lifted>>,
    ) -> Result<Lifted> {
        let Self { radicands, seed, control, .. } = self;
        if self.generators.iter().all(Poly::is_zero) {
            return Ok(Lifted::default());
        }
        let lift =
            Lift { radicands, roots: radicands.len(), has_fixed_primes: true, seed, control };
        lift.run(&(self, goal), accept)
    }

    fn modulo(self, embedding: &Embedding) -> System {
        System::of(self.variables(), self.generators.iter().map(|poly| embedding.reduce(poly)))
    }

    fn agrees(self, goal: Goal, candidate: &[Poly]) -> Result<bool> {
        // The prime depends on the input and the answer, and is shorter than the working ones.
        let stream = FxBuildHasher.hash_one((self.generators, candidate));
        let mut random = implicitize_base::random(self.seed, stream);
        let embedding = Embedding::random(PRIME_BITS - 1, self.radicands, &mut random);
        let field = embedding.field;
        let budget = Budget::unlimited(self.control);
        let (basis, _) = Route::learn(field, self.modulo(&embedding), goal, &budget)?;
        let monic = |poly: &ModPoly| {
            let inverse = poly.coefficients().first().map_or(0, |&lead| field.inv(lead));
            poly.map(|&c| field.mul(c, inverse))
        };
        let expected = basis.polys().into_iter().map(|poly| monic(&poly));
        Ok(expected.eq(candidate.iter().map(|poly| monic(&embedding.reduce(poly)))))
    }
}

impl Method for (Ideal<'_>, Goal) {
    type Plan = Route;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Route)>> {
        let (ideal, goal) = *self;
        let budget = Budget::unlimited(ideal.control);
        Route::learn(embedding.field, ideal.modulo(embedding), goal, &budget).map(Some)
    }

    fn replay(&self, route: &Route, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        route.replay(embedding.field, self.0.modulo(embedding), self.0.control)
    }

    fn work(route: &Route) -> Work {
        Work { columns: route.columns(), is_interpolated: false }
    }
}
