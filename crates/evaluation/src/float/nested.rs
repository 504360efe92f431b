//! Polynomials evaluated to any precision, from power tables.

use super::precise::Precise;
use dashu_base::BitTest;
use implicitize_algebra::{MonomialOrder, Monomials, Poly};

/// Bits of cancellation, beyond the size of the coefficients, at which a value is taken for zero.
const DEEPEST_CANCELLATION: usize = 4096;

/// Bits kept beyond those asked for, against rounding in long sums and high powers.
pub(super) const GUARD_BITS: usize = 40;

/// Distinct monomials, arranged so that those with the same leading exponents share their products.
#[derive(Clone, Debug)]
pub(super) struct Nested {
    /// The variable and exponent of each entry of a power table, in ascending order.
    powers: Vec<(usize, u32)>,
    /// For each monomial, the entries of the table whose product it is.
    pub factors: Vec<Vec<usize>>,
    /// The monomials in lexicographic order.
    order: Vec<usize>,
}

impl Nested {
    pub fn new(monomials: &Monomials) -> Self {
        let occurring = |e: &[u32]| -> Vec<(usize, u32)> {
            e.iter().copied().enumerate().filter(|&(_, e)| e > 0).collect()
        };
        let mut powers: Vec<_> = monomials.iter().flat_map(occurring).collect();
        powers.sort_unstable();
        powers.dedup();
        let entry = |power| powers.partition_point(|&other| other < power);
        let factors = monomials.iter().map(|e| occurring(e).into_iter().map(entry).collect());
        Self { factors: factors.collect(), order: monomials.ranking(MonomialOrder::Lex), powers }
    }

    /// Each power that occurs, at `point`.
    pub fn table(&self, point: &[Precise], bits: usize) -> Vec<Precise> {
        let mut table: Vec<Precise> = Vec::with_capacity(self.powers.len());
        for (i, &(v, exponent)) in self.powers.iter().enumerate() {
            table.push(match i.checked_sub(1).map(|i| (self.powers[i], &table[i])) {
                Some(((w, lower), before)) if w == v => {
                    before.times(&point[v].power(exponent - lower, bits), bits)
                }
                _ => point[v].power(exponent, bits),
            });
        }
        table
    }

    /// The combination of the monomials at `point`, with an error of a few units in the last of
    /// `bits` bits of its largest term.
    pub fn evaluate(&self, coefficients: &[Precise], point: &[Precise], bits: usize) -> Precise {
        self.sum(&self.order, 0, coefficients, &self.table(point, bits), bits)
    }

    /// The sum of `terms` without their first `depth` factors, which they share.
    fn sum(
        &self,
        terms: &[usize],
        depth: usize,
        coefficients: &[Precise],
        table: &[Precise],
        bits: usize,
    ) -> Precise {
        let factor = |term: usize| self.factors[term].get(depth);
        terms.chunk_by(|&a, &b| factor(a) == factor(b)).fold(Precise::default(), |sum, run| {
            let part = match (factor(run[0]), run) {
                (None, _) => coefficients[run[0]].clone(),
                (Some(&entry), &[term]) if self.factors[term].len() == depth + 1 => {
                    table[entry].times(&coefficients[term], bits)
                }
                (Some(&entry), _) => {
                    table[entry].times(&self.sum(run, depth + 1, coefficients, table, bits), bits)
                }
            };
            sum.plus(part, bits)
        })
    }
}

/// An integer polynomial whose values are accurate however much its terms cancel.
#[derive(Clone, Debug)]
pub(super) struct Accurate {
    poly: Poly,
    monomials: Nested,
    coefficients: Vec<Precise>,
}

impl Accurate {
    pub fn new(poly: &Poly) -> Self {
        let coefficients =
            poly.coefficients().iter().map(|c| Precise::real(c.clone(), 0)).collect();
        Self { poly: poly.clone(), monomials: Nested::new(poly.monomials()), coefficients }
    }

    /// The value to `bits` bits, at the point that `point` gives to any precision.
    pub fn evaluate(&self, point: &dyn Fn(usize) -> Vec<Precise>, bits: usize) -> Precise {
        let mut lost = GUARD_BITS;
        loop {
            let working = bits + lost + GUARD_BITS;
            let point = point(working);
            let value = self.monomials.evaluate(&self.coefficients, &point, working);
            if value.rounded().log2() >= self.largest_term(&point) - lost as f64 {
                return value;
            }
            if lost > DEEPEST_CANCELLATION + self.poly.height() {
                return Precise::default();
            }
            lost *= 4;
        }
    }

    /// The binary logarithm of the largest term.
    fn largest_term(&self, point: &[Precise]) -> f64 {
        let sizes: Vec<f64> = point.iter().map(|x| x.rounded().log2()).collect();
        let terms = self.poly.terms().map(|(exponents, c)| {
            let powers = exponents.iter().zip(&sizes).filter(|&(&e, _)| e > 0);
            c.bit_len() as f64 + powers.map(|(&e, size)| f64::from(e) * size).sum::<f64>()
        });
        terms.fold(f64::NEG_INFINITY, f64::max)
    }
}
