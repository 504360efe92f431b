//! What every task of this crate starts from.

use crate::recipe::{Angles, Recipe};
use implicitize_algebra::{Monomials, RationalMap};
use implicitize_base::{Control, Result, random};
use implicitize_support::{Polytope, Predictor, predict};

/// A map, and the choices that make its matrices.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The map as it was given. It may have redundant parameters.
    pub map: &'a RationalMap,
    /// How it is sampled.
    pub recipe: &'a Recipe,
    /// How its support is predicted.
    pub predictor: Predictor,
    /// Finds the terms of its equation modulo a prime, for [`Columns::Terms`](crate::Columns::Terms).
    pub terms: &'a dyn Fn() -> Result<Monomials>,
    /// The seed of the samples.
    pub seed: u64,
    /// Limits and reports.
    pub control: &'a Control,
}

impl Job<'_> {
    /// The predicted Newton polytope of a hypersurface.
    pub(crate) fn polytope(&self) -> Result<Polytope> {
        let map = self.independent(self.recipe.angles)?;
        Ok(predict(&map, self.predictor, self.seed, self.control)?.polytope)
    }

    /// The map with its angles in the given form, and with its redundant parameters fixed.
    pub(crate) fn independent(&self, angles: Angles) -> Result<RationalMap> {
        let map = angles.of(self.map, self.control)?;
        let mut random = random(self.seed, u64::MAX);
        let independent = map.independent_parameters(&mut random);
        Ok(map.keep_parameters(&independent, &mut random).0)
    }
}
