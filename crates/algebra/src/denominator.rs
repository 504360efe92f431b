//! The common denominator of several residues, by lattice reduction.
//!
//! One fraction of `h`-bit integers needs a modulus of `2h` bits. But `k` fractions over one
//! denominator make a short vector in a lattice of dimension `k + 1`, which stands out once the
//! modulus has `h + h/k` bits (Bright and Storjohann 2011). The basis is kept reduced as primes
//! arrive, so each step works on word-sized numbers.

use crate::{Field, IBig, UBig};
use dashu_base::{BitTest, UnsignedAbs};

/// How much shorter than the rest of the lattice the wanted vector must be.
const GAP: f64 = 16.0;
/// Lovász's constant.
const DELTA: f64 = 0.9;
/// A reduction takes a few hundred steps. One that takes this many has lost its precision.
const MAX_STEPS: usize = 20_000;

/// A reduced basis of the vectors that are multiples of every image so far.
#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    basis: Vec<Vec<IBig>>,
    found: bool,
}

impl Lattice {
    pub fn new(dimension: usize) -> Self {
        let row = |i| (0..dimension).map(|j| IBig::from(i == j)).collect();
        Self { basis: (0..dimension).map(row).collect(), found: false }
    }

    /// The first entry of the vector that stands out, if one does.
    pub fn denominator(&self) -> Option<UBig> {
        Some((&self.basis[0][0]).unsigned_abs()).filter(|d| self.found && !d.is_zero())
    }

    /// Keeps the multiples of `image` modulo a new prime. `None` means that double precision was
    /// not enough, which takes entries with small linear relations.
    pub fn refine(mut self, field: Field, image: &[u64]) -> Option<Self> {
        let direction = self.solve(field, image)?;
        if self.found && direction[1..].iter().all(|&c| c == 0) {
            return Some(self);
        }
        // In the old basis, the new lattice is spanned by `direction` and by p times anything.
        let (p, size) = (field.modulus() as i64, self.basis.len());
        let unit = direction.iter().rposition(|&c| c != 0)?;
        let inverse = field.inv(direction[unit]);
        let mut rows =
            vec![direction.iter().map(|&c| field.mul(c, inverse) as i64).collect::<Vec<_>>()];
        rows.extend(
            (0..size)
                .filter(|&i| i != unit)
                .map(|i| (0..size).map(|j| p * i64::from(i == j)).collect()),
        );

        let lengths = reduce(&mut rows, &self.rounded())?;
        self.found = lengths[1..].iter().all(|&length| length > lengths[0] * GAP * GAP);
        let entry =
            |row: &[i64], j: usize| row.iter().zip(&self.basis).map(|(&c, b)| &b[j] * c).sum();
        self.basis = rows.iter().map(|row| (0..size).map(|j| entry(row, j)).collect()).collect();
        Some(self)
    }

    /// A multiple of the coordinates of `image` in the basis, modulo the prime.
    fn solve(&self, field: Field, image: &[u64]) -> Option<Vec<u64>> {
        let size = self.basis.len();
        let equation = |j: usize| {
            self.basis.iter().map(|b| field.reduce_big(&b[j])).chain([image[j]]).collect()
        };
        let mut rows: Vec<Vec<u64>> = (0..size).map(equation).collect();
        for v in 0..size {
            let found = (v..size).find(|&i| rows[i][v] != 0)?;
            rows.swap(v, found);
            let pivot = rows[v].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != v) {
                let factor = row[v];
                for (a, &b) in row.iter_mut().zip(&pivot) {
                    *a = field.sub(field.mul(*a, pivot[v]), field.mul(b, factor));
                }
            }
        }
        let mut inverses: Vec<u64> = (0..size).map(|v| rows[v][v]).collect();
        field.invert_all(&mut inverses);
        Some(
            rows.iter().zip(inverses).map(|(row, inverse)| field.mul(row[size], inverse)).collect(),
        )
    }

    /// The basis in double precision, scaled by a power of two.
    fn rounded(&self) -> Vec<Vec<f64>> {
        let bits = self.basis.iter().flatten().map(BitTest::bit_len).max().unwrap_or(0);
        let round = |x: &IBig| (x >> bits.saturating_sub(120)).to_f64().value();
        self.basis.iter().map(|row| row.iter().map(round).collect()).collect()
    }
}

/// LLL-reduces the integer combinations `rows` of the vectors `frame` (Schnorr and Euchner's
/// floating-point variant), and returns the squared lengths of the orthogonalized vectors.
fn reduce(rows: &mut [Vec<i64>], frame: &[Vec<f64>]) -> Option<Vec<f64>> {
    let size = rows.len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let add = |a: &mut [f64], factor: f64, b: &[f64]| {
        a.iter_mut().zip(b).for_each(|(a, b)| *a += factor * b)
    };
    let (mut orthogonal, mut mu) = (vec![vec![0.0; size]; size], vec![vec![0.0; size]; size]);
    let (mut lengths, mut k) = (vec![0.0; size], 0);
    for _ in 0..MAX_STEPS {
        let (earlier, [vector, ..]) = orthogonal.split_at_mut(k) else { return Some(lengths) };
        let (earlier_mu, [own_mu, ..]) = mu.split_at_mut(k) else { return None };
        let (earlier_rows, [row, ..]) = rows.split_at_mut(k) else { return None };
        vector.fill(0.0);
        row.iter().zip(frame).for_each(|(&c, b)| add(vector, c as f64, b));
        for j in 0..k {
            own_mu[j] = dot(vector, &earlier[j]) / lengths[j];
            add(vector, -own_mu[j], &earlier[j]);
        }
        lengths[k] = dot(vector, vector);
        let mut largest = 0f64;
        for j in (0..k).rev() {
            let factor = own_mu[j].round_ties_even();
            if factor != 0.0 {
                for (a, b) in row.iter_mut().zip(&earlier_rows[j]) {
                    *a = a.checked_sub((factor as i64).checked_mul(*b)?)?;
                }
                add(&mut own_mu[..j], -factor, &earlier_mu[j]);
                own_mu[j] -= factor;
                largest = largest.max(factor.abs());
            }
        }
        if largest > 1e4 {
            // So much has cancelled that the vector is worked out again.
            continue;
        }
        if k > 0 && lengths[k] < (DELTA - own_mu[k - 1].powi(2)) * lengths[k - 1] {
            rows.swap(k - 1, k);
            k -= 1;
        } else {
            k += 1;
        }
    }
    None
}
