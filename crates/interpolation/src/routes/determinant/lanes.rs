//! The determinant of a matrix of conics at many points, one in each lane.

use implicitize_algebra::Field;
use implicitize_algebra::vector::simd::{
    self, Group, Kernel, Lanes, Zeros, gather, invert_lanes, scatter,
};
use implicitize_base::{Control, Result};
use std::cmp::Ordering;

/// Batches are eliminated in lockstep, to share their inversions, as far as their factors fit in this
/// many bytes of the second-level cache. With eight of them the inversions no longer show in a profile.
const LOCKSTEP_BYTES: usize = 400 << 10;
const MAX_LOCKSTEP: usize = 8;

/// The monomials of a conic: `1, y, z, y^2, y z, z^2`.
pub(super) const PLANE_TERMS: usize = 6;

/// The determinant at each of `points`, unless a leading minor vanishes at one.
pub(super) fn determinants(
    field: Field,
    size: usize,
    terms: &[Vec<u64>; PLANE_TERMS],
    points: &[[u64; 2]],
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    simd::run(field, Determinants { field, size, terms, points, control })
}

struct Determinants<'a> {
    field: Field,
    size: usize,
    terms: &'a [Vec<u64>; PLANE_TERMS],
    points: &'a [[u64; 2]],
    control: &'a Control,
}

impl Kernel for Determinants<'_> {
    type Output = Result<Option<Vec<u64>>>;

    #[inline(always)]
    fn run<L: Lanes>(self, single: L) -> Self::Output {
        let mut entries = vec![[0; PLANE_TERMS]; self.size * self.size];
        let mut words = vec![0; L::WIDTH];
        for (monomial, term) in self.terms.iter().enumerate() {
            for (entries, values) in entries.chunks_mut(L::WIDTH).zip(term.chunks(L::WIDTH)) {
                single.store_raw(single.centre(single.load(values)), &mut words);
                entries.iter_mut().zip(&words).for_each(|(entry, &word)| entry[monomial] = word);
            }
        }
        // Four vectors hide each other's latency.
        let lanes = Group(single);
        let (size, width) = (self.size, Group::<L>::WIDTH);
        let triangle = size * size / 2;
        let at_once = (LOCKSTEP_BYTES / (8 * width * triangle)).clamp(1, MAX_LOCKSTEP);
        let mut lower =
            vec![lanes.splat(0); at_once.min(self.points.len().div_ceil(width)) * triangle];
        let mut upper = vec![lanes.splat(0); size];
        let mut values = Vec::with_capacity(self.points.len());
        let mut zeros = Zeros::default();
        for points in self.points.chunks(at_once * width) {
            self.control.check()?;
            let mut batches = Vec::with_capacity(at_once);
            for (points, lower) in points.chunks(width).zip(lower.chunks_mut(triangle)) {
                batches.push(Batch::new(lanes, points, lower));
            }
            for (j, column) in entries.chunks(size).enumerate() {
                for batch in &mut batches {
                    batch.eliminate(lanes, j, column, &mut upper);
                }
                if j + 1 < size {
                    divide_by_pivots(lanes, self.field, &mut batches, j, size, &mut zeros);
                }
            }
            for (batch, points) in batches.iter().zip(points.chunks(width)) {
                values.extend(scatter(lanes, batch.determinant).take(points.len()));
            }
        }
        Ok((zeros == Zeros::default()).then_some(values))
    }
}

/// A left-looking LU factorization at one point in each lane.
struct Batch<'a, V> {
    /// The value of each monomial but the first.
    monomials: [V; PLANE_TERMS - 1],
    /// The rows of L below the diagonal, negated and end to end.
    lower: &'a mut [V],
    /// The last pivot, and the product of all so far.
    pivot: V,
    determinant: V,
    /// The product of the last pivots of the batches before this one.
    earlier: V,
}

/// Where row `i` of L starts.
#[inline(always)]
fn row_start(i: usize) -> usize {
    i * i.saturating_sub(1) / 2
}

impl<'a, V: Copy> Batch<'a, V> {
    #[inline(always)]
    fn new<L: Lanes<Vector = V>>(lanes: L, points: &[[u64; 2]], lower: &'a mut [V]) -> Self {
        let y = gather(lanes, points.iter().map(|point| point[0]));
        let z = gather(lanes, points.iter().map(|point| point[1]));
        let monomials = [y, z, lanes.mul(y, y), lanes.mul(y, z), lanes.mul(z, z)];
        let one = lanes.splat(1);
        Self { monomials, lower, pivot: one, determinant: one, earlier: one }
    }

    /// Finds column `j` of U, the pivot, and column `j` of L times the pivot.
    ///
    /// `column` has the coefficients of each entry, in the internal form of the lanes. An entry is
    /// evaluated within the one sum that eliminates it, so the matrix is never stored.
    #[inline(always)]
    fn eliminate<L: Lanes<Vector = V>>(
        &mut self,
        lanes: L,
        j: usize,
        column: &[[u64; PLANE_TERMS]],
        upper: &mut [V],
    ) {
        let run = lanes.depth() - PLANE_TERMS;
        for (i, entry) in column.iter().enumerate() {
            let mut sum = lanes.start(lanes.splat_raw(entry[0]));
            for (&word, &monomial) in entry[1..].iter().zip(&self.monomials) {
                sum = lanes.mul_add(sum, lanes.splat_raw(word), monomial);
            }
            let mut factors = &self.lower[row_start(i)..][..i.min(j)];
            let mut above = &upper[..i.min(j)];
            loop {
                let count = factors.len().min(run);
                for (&l, &u) in factors[..count].iter().zip(&above[..count]) {
                    sum = lanes.mul_add(sum, l, u);
                }
                (factors, above) = (&factors[count..], &above[count..]);
                if factors.is_empty() {
                    break;
                }
                sum = lanes.fold(sum);
            }
            let value = lanes.reduce(sum);
            match i.cmp(&j) {
                Ordering::Less => upper[i] = value,
                Ordering::Equal => self.pivot = value,
                Ordering::Greater => self.lower[row_start(i) + j] = value,
            }
        }
        self.determinant = lanes.mul(self.determinant, self.pivot);
    }
}

/// Divides column `j` of each batch by its pivot, negated, for one inversion in all (Montgomery 1987).
#[inline(always)]
fn divide_by_pivots<L: Lanes>(
    lanes: L,
    field: Field,
    batches: &mut [Batch<'_, L::Vector>],
    j: usize,
    size: usize,
    zeros: &mut Zeros,
) {
    let mut product = lanes.splat(1);
    for batch in batches.iter_mut() {
        batch.earlier = product;
        product = lanes.mul(product, batch.pivot);
    }
    let mut inverse = lanes.neg(invert_lanes(lanes, field, product, zeros));
    for batch in batches.iter_mut().rev() {
        let scale = lanes.mul(inverse, batch.earlier);
        inverse = lanes.mul(inverse, batch.pivot);
        for i in j + 1..size {
            let entry = &mut batch.lower[row_start(i) + j];
            *entry = lanes.mul(*entry, scale);
        }
    }
}
