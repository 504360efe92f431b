//! Dense interpolation on a lower set, such as a simplex: one grid point for each monomial.
//!
//! The monomial with exponents `e` has the point `corner + e`. Newton's divided differences along
//! one axis read only earlier points, so they stay within the set, and so does the change from
//! Newton's basis to powers. Each is a triangular matrix, applied to every fibre along that axis.

use implicitize_algebra::{Field, Monomials, fingerprint, vector};
use rustc_hash::FxHashMap;

/// The monomials that differ only in one variable, side by side and longest first.
#[derive(Clone, Debug)]
pub(crate) struct Fibres {
    /// For each exponent of that variable, the position of its monomial in each fibre that has it.
    pub rows: Vec<Vec<u32>>,
}

impl Fibres {
    /// The fibres of `monomials` along `axis`. With any monomial, the list holds its quotient by it.
    pub fn new(monomials: &Monomials, axis: usize) -> Self {
        let mut numbers =
            FxHashMap::with_capacity_and_hasher(monomials.len() / 4, Default::default());
        let mut lengths: Vec<usize> = Vec::new();
        let mut base = vec![0; monomials.variables()];
        let mut fibre_of = Vec::with_capacity(monomials.len());
        for exponents in monomials.iter() {
            base.copy_from_slice(exponents);
            base[axis] = 0;
            let number = *numbers.entry(fingerprint(&base)).or_insert(lengths.len());
            lengths.resize(numbers.len(), 0);
            lengths[number] += 1;
            fibre_of.push(number);
        }
        let mut order: Vec<usize> = (0..lengths.len()).collect();
        order.sort_by_key(|&number| std::cmp::Reverse(lengths[number]));
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &number)| ranks[number] = rank);

        let width = |exponent: usize| order.partition_point(|&number| lengths[number] > exponent);
        let mut rows: Vec<Vec<u32>> = (0..lengths[order[0]]).map(|e| vec![0; width(e)]).collect();
        for (position, (exponents, number)) in monomials.iter().zip(fibre_of).enumerate() {
            rows[exponents[axis] as usize][ranks[number]] = position as u32;
        }
        Self { rows }
    }

    /// In each fibre, entry `j` becomes the sum of the entries from `first` on times `weights`, where
    /// `matrix_row(j)` gives those two.
    fn transform(
        &self,
        field: Field,
        values: &mut [u64],
        mut matrix_row: impl FnMut(usize) -> (usize, Vec<u64>),
    ) {
        let stride = self.rows[0].len();
        let mut entries = vec![0; stride * self.rows.len()];
        for (row, positions) in entries.chunks_mut(stride).zip(&self.rows) {
            row.iter_mut().zip(positions).for_each(|(entry, &i)| *entry = values[i as usize]);
        }
        let mut sums = vec![0; stride];
        for (j, positions) in self.rows.iter().enumerate() {
            let (first, weights) = matrix_row(j);
            let sums = &mut sums[..positions.len()];
            vector::combine(field, sums, &weights, &entries[first * stride..], stride);
            positions.iter().zip(sums).for_each(|(&i, sum)| values[i as usize] = *sum);
        }
    }

    /// From values at nodes that are one apart to divided differences.
    fn to_newton(&self, field: Field, values: &mut [u64]) {
        let mut inverse_factorials = vec![1; self.rows.len()];
        for n in 2..self.rows.len() {
            inverse_factorials[n] = field.mul(inverse_factorials[n - 1], n as u64);
        }
        field.invert_all(&mut inverse_factorials);
        let weight = |i: usize, rest: usize| {
            let size = field.mul(inverse_factorials[i], inverse_factorials[rest]);
            if rest % 2 == 1 { field.neg(size) } else { size }
        };
        self.transform(field, values, |j| (0, (0..=j).map(|i| weight(i, j - i)).collect()));
    }

    /// From the basis whose member `k` is the product of `x - node(i)` over `i < k`, to powers.
    fn to_powers(&self, field: Field, values: &mut [u64], node: impl Fn(usize) -> u64) {
        // For the power before j, its coefficient in each member from its own on.
        let mut lower = vec![0; self.rows.len()];
        self.transform(field, values, |j| {
            let mut weights = vec![1; self.rows.len() - j];
            for k in 1..weights.len() {
                weights[k] = field.sub(lower[k], field.mul(node(j + k - 1), weights[k - 1]));
            }
            lower.clone_from(&weights);
            (j, weights)
        });
    }

    /// Rewrites a polynomial in `x - origin` as one in `x`.
    pub fn shift(&self, field: Field, coefficients: &mut [u64], origin: u64) {
        self.to_powers(field, coefficients, |_| origin);
    }
}

/// Turns the values at the grid points into coefficients. The grid has one axis for each of `fibres`.
pub(crate) fn interpolate(field: Field, fibres: &[Fibres], corner: &[u64], values: &mut [u64]) {
    fibres.iter().for_each(|axis| axis.to_newton(field, values));
    for (axis, &start) in fibres.iter().zip(corner) {
        axis.to_powers(field, values, |i| field.add(start, i as u64));
    }
}

/// A lower set in descending grevlex order, with its fibres along every axis.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub monomials: Monomials,
    pub fibres: Vec<Fibres>,
}

impl Grid {
    /// The monomials up to a `total` degree, and up to the degree in `each` variable.
    pub fn new(total: usize, each: &[usize]) -> Self {
        let each = each.iter().map(|&degree| degree as u64).collect();
        let ascending =
            crate::region::Region::Bounds { total: total as u64, each }.least(usize::MAX);
        let monomials = ascending.select((0..ascending.len()).rev());
        let fibres = (0..monomials.variables()).map(|axis| Fibres::new(&monomials, axis)).collect();
        Self { monomials, fibres }
    }
}
