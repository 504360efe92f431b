//! A proof on a grid that is larger than the degree, modulo primes whose product passes the height.
//!
//! Each prime is used with every choice of signs for the roots, so it divides each coefficient of
//! `N` as an algebraic integer. One that is smaller than its divisor in every embedding is zero.

use super::Evidence;
use super::bounds::Bounds;
use crate::modular::Points;
use implicitize_algebra::{Embedding, ModPoly, PRIME_BITS, Poly, Primes, RationalMap};
use implicitize_base::{Control, Result, Task, random};
use rayon::prelude::*;

/// Points that are evaluated together.
const LANES: u64 = 256;

/// The outcome on part of a grid, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Vanishes,
    HitsPole,
    Nonzero,
}

pub(super) struct Grid<'a> {
    map: &'a RationalMap,
    polys: &'a [Poly],
    /// The number of values of each input.
    sides: Vec<u64>,
    primes: u64,
}

impl<'a> Grid<'a> {
    pub fn new(map: &'a RationalMap, polys: &'a [Poly]) -> Self {
        let Bounds { degrees, height } = Bounds::new(map, polys);
        let sides = degrees.iter().map(|&degree| degree as u64 + 1).collect();
        Self { map, polys, sides, primes: (height / f64::from(PRIME_BITS - 1)) as u64 + 1 }
    }

    fn points(&self) -> f64 {
        let conjugates = 2f64.powi(self.map.radicands.len() as i32);
        self.sides.iter().map(|&side| side as f64).product::<f64>()
            * self.primes as f64
            * conjugates
    }

    /// About how many multiplications the proof takes.
    pub fn work(&self) -> f64 {
        let terms: usize =
            self.polys.iter().chain(self.map.polynomials()).map(Poly::term_count).sum();
        3.0 * self.points() * terms as f64
    }

    pub fn test(&self, control: &Control) -> Result<Option<Evidence>> {
        let points = self.points() as u64;
        let task = control.task("proof", Some(points));
        let mut proved = 0;
        for embedding in Primes::new(&self.map.radicands) {
            let mut outcomes = (0..1 << self.map.radicands.len())
                .map(|signs| self.modulo(&embedding.conjugate(signs), &task));
            match outcomes.try_fold(Outcome::Vanishes, |worst, outcome| {
                outcome.map(|outcome| worst.max(outcome))
            })? {
                Outcome::Vanishes => proved += 1,
                Outcome::HitsPole => {}
                Outcome::Nonzero => return Ok(None),
            }
            if proved == self.primes {
                break;
            }
        }
        Ok(Some(Evidence { error_bits: None, primes: proved, points }))
    }

    fn modulo(&self, embedding: &Embedding, task: &Task<'_>) -> Result<Outcome> {
        let field = embedding.field;
        let Some(map) = self.map.modulo(embedding) else { return Ok(Outcome::HitsPole) };
        let mut values = vec![None; map.outputs()];
        values.extend(embedding.roots[..self.map.real_radicands().len()].iter().copied().map(Some));
        let polys: Vec<ModPoly> =
            self.polys.iter().map(|poly| poly.modulo(field).specialize(field, &values)).collect();
        let corner = map.random_point(&mut random(0, field.modulus())).0;
        let size: u64 = self.sides.iter().product();
        let batch = |number: u64| {
            let mut indices: Vec<u64> = (number * LANES..size.min((number + 1) * LANES)).collect();
            task.advance(indices.len() as u64)?;
            let digits = |(&start, &side): (&u64, &u64)| {
                let digit = |index: &mut u64| {
                    field.add(start, std::mem::replace(index, *index / side) % side)
                };
                indices.iter_mut().map(digit).collect()
            };
            let inputs = corner.iter().zip(&self.sides).map(digits).collect();
            Ok(match Points::at(&map, indices.len(), inputs) {
                Some(points) if polys.iter().all(|poly| points.satisfy(poly)) => Outcome::Vanishes,
                Some(_) => Outcome::Nonzero,
                None => Outcome::HitsPole,
            })
        };
        (0..size.div_ceil(LANES))
            .into_par_iter()
            .map(batch)
            .try_reduce(|| Outcome::Vanishes, |a, b| Ok(a.max(b)))
    }
}
