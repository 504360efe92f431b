//! The terms of the equation, hashed into bins.
//!
//! At the points `base * w^(s i)`, for a root of unity `w` of order `r`, a term with exponents `e` is
//! its value at `base` times `w^(i (s . e))`. So a Fourier transform of `r` values gives, for each
//! residue of `s . e` modulo `r`, the sum at `base` of the terms that have it.

use super::fourier::inverse_transform;
use super::progression::Progression;
use implicitize_algebra::Field;
use implicitize_base::Random;
use rand::RngCore;
use rayon::prelude::*;

/// The table size from which its layers are transformed side by side: a millisecond for each.
const PARALLEL_SIZE: usize = 1 << 14;

/// The hash function `s . e` modulo `size`.
#[derive(Clone, Debug)]
pub(super) struct Hash {
    /// One for each variable, and zero for those that are not free.
    multipliers: Vec<u64>,
    /// A power of two.
    pub size: usize,
}

impl Hash {
    pub fn random(variables: usize, free: &[usize], size: usize, random: &mut Random) -> Self {
        let mut multipliers = vec![0; variables];
        free.iter().for_each(|&v| multipliers[v] = random.next_u64());
        Self { multipliers, size }
    }

    pub fn of(&self, exponents: &[u32]) -> usize {
        let products =
            self.multipliers.iter().zip(exponents).map(|(s, &e)| s.wrapping_mul(e.into()));
        products.fold(0, u64::wrapping_add) as usize % self.size
    }

    /// All the points, for a `base` in all the variables.
    pub fn points(&self, field: Field, base: &[u64], free: &[usize]) -> Progression {
        let root = field.root_of_unity(self.size.ilog2());
        let ratio =
            free.iter().map(|&v| field.pow(root, self.multipliers[v] % self.size as u64)).collect();
        Progression { start: free.iter().map(|&v| base[v]).collect(), ratio, count: self.size }
    }

    /// The points with an odd `i`. The others are those of the same hash at half the size.
    pub fn odd_points(&self, field: Field, base: &[u64], free: &[usize]) -> Progression {
        let Progression { start, ratio, count } = self.points(field, base, free);
        Progression {
            start: start.iter().zip(&ratio).map(|(&x, &r)| field.mul(x, r)).collect(),
            ratio: ratio.iter().map(|&r| field.mul(r, r)).collect(),
            count: count / 2,
        }
    }
}

/// For each layer, the sum in each bin. `values` holds the layers at each point in turn.
pub(super) fn sums(field: Field, values: &[u64], layers: usize) -> Vec<Vec<u64>> {
    let transform = |layer: usize| {
        let own: Vec<u64> = values[layer..].iter().step_by(layers).copied().collect();
        inverse_transform(field, &own)
    };
    if values.len() < PARALLEL_SIZE * layers {
        (0..layers).map(transform).collect()
    } else {
        (0..layers).into_par_iter().map(transform).collect()
    }
}

/// The bins of one hash function in every layer. A bin has a few words, side by side in memory.
#[derive(Debug)]
pub(super) struct Table {
    pub hash: Hash,
    words: usize,
    bins: Vec<u64>,
    /// Whether each bin waits to be looked at.
    pub is_queued: Vec<bool>,
}

impl Table {
    /// The table whose bins start with the sums at each base, and have zeros for their other `words`.
    pub fn new(hash: Hash, words: usize, sums: &[Vec<Vec<u64>>]) -> Self {
        let count = sums[0].len() * hash.size;
        let mut bins = vec![0; count * words];
        for (word, layers) in sums.iter().enumerate() {
            bins[word..]
                .iter_mut()
                .step_by(words)
                .zip(layers.iter().flatten())
                .for_each(|(bin, &sum)| *bin = sum);
        }
        Self { hash, words, bins, is_queued: vec![false; count] }
    }

    /// The bin of a term.
    pub fn bin_of(&self, layer: usize, exponents: &[u32]) -> usize {
        layer * self.hash.size + self.hash.of(exponents)
    }

    pub fn bin(&self, bin: usize) -> &[u64] {
        &self.bins[bin * self.words..][..self.words]
    }

    pub fn bin_mut(&mut self, bin: usize) -> &mut [u64] {
        &mut self.bins[bin * self.words..][..self.words]
    }

    pub fn is_empty(&self, bin: usize) -> bool {
        self.bin(bin).iter().all(|&word| word == 0)
    }

    /// The most bins of any layer that are not empty.
    pub fn fullest(&self) -> usize {
        let size = self.hash.size;
        let occupied =
            |first: usize| (first..first + size).filter(|&bin| !self.is_empty(bin)).count();
        (0..self.is_queued.len()).step_by(size).map(occupied).max().unwrap_or(0)
    }
}

/// The number of terms that are expected to leave `occupied` of `size` bins not empty. If none is
/// empty, it is the number that would leave half a bin, which is more likely too low than too high.
pub(super) fn terms_in(occupied: usize, size: usize) -> f64 {
    let empty = ((size - occupied) as f64).max(0.5);
    size as f64 * (size as f64 / empty).ln()
}
