//! Lists of exponent vectors, and monomial orders.

use std::cmp::Ordering;
use std::ops::Index;

/// The sum of the exponents.
#[inline]
pub fn total_degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

/// A word that stands for an exponent vector. Two share one with a chance near 2^-64.
#[inline]
pub fn fingerprint(exponents: &[u32]) -> u64 {
    std::hash::BuildHasher::hash_one(&rustc_hash::FxBuildHasher, exponents)
}

/// A monomial order in which earlier variables are greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MonomialOrder {
    /// Lexicographic.
    Lex,
    /// Graded reverse lexicographic.
    Grevlex,
    /// Grevlex on this many leading variables, with ties broken by grevlex on the rest.
    Elimination(usize),
}

impl MonomialOrder {
    /// Compares two exponent vectors of one length.
    #[inline]
    pub fn compare(self, a: &[u32], b: &[u32]) -> Ordering {
        let grevlex = |a: &[u32], b: &[u32]| {
            total_degree(a).cmp(&total_degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
        };
        match self {
            Self::Lex => a.cmp(b),
            Self::Grevlex => grevlex(a, b),
            Self::Elimination(k) => {
                grevlex(&a[..k], &b[..k]).then_with(|| grevlex(&a[k..], &b[k..]))
            }
        }
    }
}

/// A list of exponent vectors of one length, stored flat. A support is one of these.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomials {
    variables: usize,
    len: usize,
    exponents: Vec<u32>,
}

impl Monomials {
    /// The empty list, for monomials in this many variables.
    pub fn new(variables: usize) -> Self {
        Self { variables, len: 0, exponents: Vec::new() }
    }

    /// The given exponent vectors, in their order.
    pub fn from_rows(variables: usize, rows: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Self {
        let mut list = Self::new(variables);
        rows.into_iter().for_each(|row| list.push(row.as_ref()));
        list
    }

    /// Every monomial of total degree at most `degree`, in ascending grevlex order.
    pub fn up_to_degree(variables: usize, degree: u32) -> Self {
        fn fill(list: &mut Monomials, row: &mut [u32], open: usize, degree: u32) {
            if open == 1 {
                row[0] = degree;
                return list.push(row);
            }
            for e in (0..=degree).rev() {
                row[open - 1] = e;
                fill(list, row, open - 1, degree - e);
            }
        }
        let (mut list, mut row) = (Self::new(variables), vec![0; variables]);
        match variables {
            0 => list.push(&[]),
            _ => (0..=degree).for_each(|d| fill(&mut list, &mut row, variables, d)),
        }
        list
    }

    /// The length of each exponent vector.
    #[inline]
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The number of monomials.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no monomials.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends one monomial.
    #[inline]
    pub fn push(&mut self, exponents: &[u32]) {
        assert_eq!(exponents.len(), self.variables);
        self.exponents.extend_from_slice(exponents);
        self.len += 1;
    }

    /// The exponent vectors, in order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        (0..self.len).map(|i| &self[i])
    }

    /// The monomials at the given positions.
    pub fn select(&self, positions: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(self.variables, positions.into_iter().map(|i| &self[i]))
    }

    /// Each monomial cut down to the listed variables. Repeats are kept.
    pub fn project(&self, variables: &[usize]) -> Self {
        let exponents = self.iter().flat_map(|row| variables.iter().map(|&v| row[v])).collect();
        Self { variables: variables.len(), len: self.len, exponents }
    }

    /// The positions of the monomials, from least to greatest. Repeats keep their order.
    pub fn ranking(&self, order: MonomialOrder) -> Vec<usize> {
        let mut positions: Vec<usize> = (0..self.len).collect();
        let bits = (u128::BITS / (self.variables as u32 + 1)).min(32);
        if order == MonomialOrder::Grevlex && self.degree() < 1 << bits {
            // The whole comparison fits in one integer.
            let pack = |key: u128, &e: &u32| (key << bits) + ((1 << bits) - 1 - u128::from(e));
            let keys: Vec<u128> =
                self.iter().map(|e| e.iter().rev().fold(total_degree(e).into(), pack)).collect();
            positions.sort_by_key(|&i| keys[i]);
            return positions;
        }
        positions.sort_by(|&i, &j| order.compare(&self[i], &self[j]));
        positions
    }

    /// The distinct monomials, from least to greatest.
    pub fn sorted(&self, order: MonomialOrder) -> Self {
        let mut positions = self.ranking(order);
        positions.dedup_by(|i, j| self[*i] == self[*j]);
        self.select(positions)
    }

    /// The greatest exponent of each variable.
    pub fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.variables];
        for row in self.iter() {
            degrees.iter_mut().zip(row).for_each(|(degree, &e)| *degree = e.max(*degree));
        }
        degrees
    }

    /// The greatest total degree, and zero for the empty list.
    pub fn degree(&self) -> u64 {
        self.iter().map(total_degree).max().unwrap_or(0)
    }
}

impl Index<usize> for Monomials {
    type Output = [u32];

    #[inline]
    fn index(&self, i: usize) -> &[u32] {
        &self.exponents[i * self.variables..][..self.variables]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grevlex_is_the_textbook_order() {
        let quadratic = [[0, 0, 2], [0, 1, 1], [1, 0, 1], [0, 2, 0], [1, 1, 0], [2, 0, 0]];
        let all = Monomials::up_to_degree(3, 2);
        assert_eq!(all.select(4..10), Monomials::from_rows(3, quadratic));
        assert_eq!(all.select((0..10).rev().chain(0..10)).sorted(MonomialOrder::Grevlex), all);
    }
}
