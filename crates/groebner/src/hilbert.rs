//! Hilbert series of monomial ideals, by pivoting on powers of a variable (Bigatti 1997).

use crate::budget::Budget;
use crate::system::divides;
use implicitize_algebra::{Monomials, total_degree};
use implicitize_base::Result;
use std::collections::BTreeMap;

/// The numerator of a series over `(1 - z)^variables`, as its nonzero coefficients.
///
/// They are kept modulo 2^64. The only one that is ever read counts elements of a basis.
type Numerator = BTreeMap<u64, i64>;

/// What a growing monomial ideal lacks to have the Hilbert series of a given one.
pub struct Deficit {
    generators: Vec<Vec<u32>>,
    /// The series of the quotient by `generators`, less the series that is aimed at.
    excess: Numerator,
}

impl Deficit {
    /// What the zero ideal lacks of the ideal of `leads`.
    pub fn new(leads: &Monomials, budget: &Budget<'_>) -> Result<Self> {
        let mut excess = Numerator::from([(0, 1)]);
        subtract_series(&mut excess, leads.iter().map(Vec::from).collect(), 0, budget)?;
        Ok(Self { generators: Vec::new(), excess })
    }

    /// The least degree in which monomials are missing, and their number.
    pub fn first(&self) -> Option<(u64, usize)> {
        self.excess.first_key_value().map(|(&degree, &count)| (degree, count as usize))
    }

    /// Adds a generator. The monomials that it removes are its multiples by the quotient ring of
    /// the colon ideal.
    pub fn add(&mut self, monomial: &[u32], budget: &Budget<'_>) -> Result<()> {
        let colon = self.generators.iter().map(|g| quotient(g, monomial)).collect();
        self.generators.push(monomial.into());
        subtract_series(&mut self.excess, colon, total_degree(monomial), budget)
    }
}

/// `a / gcd(a, b)`.
fn quotient(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| a.saturating_sub(*b)).collect()
}

/// Subtracts `z^shift` times the numerator of the quotient by `generators`.
fn subtract_series(
    sum: &mut Numerator,
    generators: Vec<Vec<u32>>,
    shift: u64,
    budget: &Budget<'_>,
) -> Result<()> {
    let mut ideals = vec![(generators, shift)];
    while let Some((generators, shift)) = ideals.pop() {
        // Each generator is copied, and compared with the others.
        let variables = generators.first().map_or(0, Vec::len);
        budget.spend((generators.len() * (100 + 4 * variables + 2 * generators.len())) as f64)?;
        let mut generators = minimal(generators);
        if let Some(pivot) = pivot(&generators) {
            let colon = generators.iter().map(|g| quotient(g, &pivot)).collect();
            ideals.push((colon, shift + total_degree(&pivot)));
            generators.push(pivot);
            ideals.push((generators, shift));
            continue;
        }
        // Coprime generators are a regular sequence.
        let mut product = Numerator::from([(shift, 1)]);
        for generator in &generators {
            let factor = product.clone();
            subtract(&mut product, &factor, total_degree(generator));
        }
        subtract(sum, &product, 0);
    }
    Ok(())
}

fn subtract(sum: &mut Numerator, other: &Numerator, shift: u64) {
    for (degree, &coefficient) in other {
        let entry = sum.entry(degree + shift).or_default();
        *entry = entry.wrapping_sub(coefficient);
        if *entry == 0 {
            sum.remove(&(degree + shift));
        }
    }
}

fn minimal(mut generators: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    generators.sort_by_cached_key(|g| total_degree(g));
    let mut kept: Vec<Vec<u32>> = Vec::new();
    for generator in generators {
        if !kept.iter().any(|known| divides(known, &generator)) {
            kept.push(generator);
        }
    }
    kept
}

/// The median power of the commonest variable, unless the generators are pairwise coprime.
fn pivot(generators: &[Vec<u32>]) -> Option<Vec<u32>> {
    let variables = generators.first()?.len();
    let count = |v: usize| generators.iter().filter(|g| g[v] > 0).count();
    let v = (0..variables).max_by_key(|&v| count(v)).filter(|&v| count(v) > 1)?;
    let mixed = generators.iter().filter(|g| g[v] > 0 && u64::from(g[v]) < total_degree(g));
    let mut exponents: Vec<u32> = mixed.map(|g| g[v]).collect();
    exponents.sort_unstable();
    let mut power = vec![0; variables];
    power[v] = exponents[exponents.len() / 2];
    Some(power)
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::Control;
    use rand::Rng;

    #[test]
    fn the_deficit_counts_the_missing_monomials() {
        let (mut random, control) = (implicitize_base::random(3, 0), Control::new());
        let budget = Budget::unlimited(&control);
        let all = Monomials::up_to_degree(4, 12);
        for _ in 0..30 {
            let rows: Vec<[u32; 4]> =
                (0..9).map(|_| std::array::from_fn(|_| random.random_range(0..4))).collect();
            let mut deficit = Deficit::new(&Monomials::from_rows(4, &rows), &budget).unwrap();
            for added in 1..=rows.len() {
                deficit.add(&rows[added - 1], &budget).unwrap();
                let first = |m: &[u32]| rows.iter().position(|row| divides(row, m));
                let missing = all.iter().filter(|m| first(m).is_some_and(|i| i >= added));
                let degrees: Vec<u64> = missing.map(total_degree).collect();
                let least = degrees.chunk_by(u64::eq).next().map(|run| (run[0], run.len()));
                assert_eq!(deficit.first(), least);
            }
        }
    }
}
