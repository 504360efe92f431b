//! The minimal polynomial of one rational function over the field that others generate.

use crate::budget::Budget;
use implicitize_algebra::blackbox::{self, point, random_for, unlucky};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Embedding, MapMod, MonomialOrder, Monomials, PRIME_BITS, Poly};
use implicitize_algebra::{RationalMap, total_degree};
use implicitize_base::Control;
use implicitize_base::{Random, Result};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, first_null_vector, null_space};

/// The polynomial of the given `degree` in the last coordinate of `map` that vanishes on the map,
/// with coefficients of the least degree in the other coordinates.
///
/// `degree` is that of the last coordinate over the field of the others. No coefficient vanishes on
/// the map unless it is zero. The variables are those of an implicit equation.
pub fn minimal_relation(
    ring: Ring<'_>,
    map: &RationalMap,
    degree: u32,
    budget: &Budget,
) -> Result<Poly> {
    let (control, constants) = (ring.control, map.constants.len());
    let mut random = implicitize_base::random(ring.seed, 0);
    let embedding = Embedding::random(PRIME_BITS, ring.radicands, &mut random);
    let values = point(embedding.field, constants, &mut random);
    let sample = map.modulo(&embedding).and_then(|map| with_constants(&map, &values));
    let sample = Sampler { map: sample.ok_or_else(unlucky)?, budget, control };
    let support = &sample.search(degree, &mut random)?;
    let parts = blackbox::numerators(ring, constants, constants, |embedding| {
        let map = map.modulo(embedding)?;
        Some(move |values: &[u64]| {
            let Some(map) = with_constants(&map, values) else { return Ok(None) };
            let mut random = random_for(map.field(), values);
            Sampler { map, budget, control }.relation(support, &mut random)
        })
    })?;
    let terms = support
        .iter()
        .zip(&parts)
        .flat_map(|(row, part)| part.terms().map(move |(e, c)| ([row, e].concat(), c.clone())));
    Ok(ring.normal(&Poly::from_terms(map.ambient_size() + ring.radicands.len(), terms)))
}

/// The map with numbers for its constants.
pub(crate) fn with_constants(map: &MapMod, values: &[u64]) -> Option<MapMod> {
    let open = std::iter::repeat_n(None, map.parameters());
    map.specialize(&open.chain(values.iter().copied().map(Some)).collect::<Vec<_>>())
}

/// Monomial matrices of a map without constants.
struct Sampler<'a> {
    map: MapMod,
    budget: &'a Budget,
    control: &'a Control,
}

impl Sampler<'_> {
    fn matrix(&self, support: &Monomials, random: &mut Random) -> Result<Matrix> {
        let size = support.len();
        self.budget.spend(size)?;
        self.control.reserve(16.0 * (size as f64).powi(2), "the matrix of a relation")?;
        let points = Points::random(&self.map, size, random);
        Ok(Matrix::from_columns(size, monomial_matrix(&points, 0..size, support)))
    }

    fn relation(&self, support: &Monomials, random: &mut Random) -> blackbox::Values {
        first_null_vector(self.map.field(), self.matrix(support, random)?, self.control)
    }

    /// For each monomial that depends on those before it, the positions in that dependency.
    fn dependencies(&self, support: &Monomials, random: &mut Random) -> Result<Vec<Vec<usize>>> {
        let basis = null_space(self.map.field(), self.matrix(support, random)?, self.control)?;
        Ok(basis.iter().map(|v| (0..v.len()).filter(|&j| v[j] != 0).collect()).collect())
    }

    /// The support of a short relation that has the given degree in the last coordinate, and the
    /// least degree in the others.
    ///
    /// Its coefficients are sought among monomials that are independent on the map, so that any
    /// relation that is found says something about the last coordinate.
    fn search(&self, degree: u32, random: &mut Random) -> Result<Monomials> {
        let size = self.map.outputs();
        let mut basis = Monomials::from_rows(size, [vec![0; size]]);
        loop {
            let with_powers = basis
                .iter()
                .flat_map(|row| (0..=degree).map(|e| [&row[..size - 1], &[e]].concat()));
            self.control
                .reserve(4.0 * (basis.len() * size) as f64 * f64::from(degree), "a relation")?;
            let support = Monomials::from_rows(size, with_powers);
            let relations = self.dependencies(&support, random)?;
            // Low degree comes first, then a simple leading coefficient, then few terms.
            let cost = |relation: &Monomials| {
                let degrees =
                    relation.iter().map(|row| (total_degree(&row[..size - 1]), row[size - 1]));
                let leading = degrees.clone().filter(|&(_, power)| power == degree).max();
                (degrees.map(|(others, _)| others).max(), leading, relation.len())
            };
            let supports = relations.into_iter().map(|positions| support.select(positions));
            if let Some(simplest) = supports.min_by_key(cost) {
                return Ok(simplest);
            }
            // Growth by a fixed ratio keeps the failed tries cheaper than the last.
            let (known, mut candidates) = (basis.len(), basis);
            while 2 * candidates.len() <= 3 * known {
                candidates = with_next_degree(&candidates);
            }
            let dependent = self.dependencies(&candidates, random)?;
            let mut kept = vec![true; candidates.len()];
            dependent
                .iter()
                .filter_map(|positions| positions.last())
                .for_each(|&j| kept[j] = false);
            basis = candidates.select((0..kept.len()).filter(|&j| kept[j]));
            if basis.len() == known {
                return Err(unlucky());
            }
        }
    }
}

/// The sorted monomials, with those of top degree also times each variable but the last.
fn with_next_degree(monomials: &Monomials) -> Monomials {
    let (mut larger, top) = (monomials.clone(), monomials.degree());
    for row in monomials.iter().filter(|row| total_degree(row) == top) {
        for v in 0..row.len() - 1 {
            larger.push(&[&row[..v], &[row[v] + 1], &row[v + 1..]].concat());
        }
    }
    larger.sorted(MonomialOrder::Grevlex)
}
