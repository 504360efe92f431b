//! The determinant of a matrix of conics at many points, one in each lane.

use implicitize_algebra::Field;
use implicitize_algebra::vector::simd::{
    self, Group, Kernel, Lanes, Zeros, gather, invert_lanes, scatter,
};
use implicitize_base::{Control, Result};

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
        // Four vectors share each inversion, and hide each other's latency.
        let lanes = Group(single);
        let mut lower = vec![lanes.splat(0); self.size * self.size / 2];
        let mut upper = vec![lanes.splat(0); self.size];
        let mut values = Vec::with_capacity(self.points.len());
        let mut zeros = Zeros::default();
        for points in self.points.chunks(Group::<L>::WIDTH) {
            self.control.check()?;
            let y = gather(lanes, points.iter().map(|point| point[0]));
            let z = gather(lanes, points.iter().map(|point| point[1]));
            let monomials = [y, z, lanes.mul(y, y), lanes.mul(y, z), lanes.mul(z, z)];
            let room = Room { entries: &entries, monomials, lower: &mut lower, upper: &mut upper };
            let determinant = room.eliminate(lanes, self.field, &mut zeros);
            values.extend(scatter(lanes, determinant).take(points.len()));
        }
        Ok((zeros == Zeros::default()).then_some(values))
    }
}

struct Room<'a, V> {
    /// The coefficients of each entry, column by column, in the internal form of the lanes.
    entries: &'a [[u64; PLANE_TERMS]],
    /// The value of each monomial but the first.
    monomials: [V; PLANE_TERMS - 1],
    /// The rows of L below the diagonal, negated and end to end.
    lower: &'a mut [V],
    /// The current column of U.
    upper: &'a mut [V],
}

impl<V: Copy> Room<'_, V> {
    /// The product of the pivots of a left-looking LU factorization. Each entry of the matrix is
    /// evaluated within the one sum that eliminates it, so the matrix is never stored.
    #[inline(always)]
    fn eliminate<L: Lanes<Vector = V>>(self, lanes: L, field: Field, zeros: &mut Zeros) -> V {
        let size = self.upper.len();
        let run = lanes.depth() - PLANE_TERMS;
        let mut determinant = lanes.splat(1);
        for (j, column) in self.entries.chunks(size).enumerate() {
            let mut scale = determinant;
            for (i, entry) in column.iter().enumerate() {
                let mut sum = lanes.start(lanes.splat_raw(entry[0]));
                for (&word, &monomial) in entry[1..].iter().zip(&self.monomials) {
                    sum = lanes.mul_add(sum, lanes.splat_raw(word), monomial);
                }
                let row = i * i.saturating_sub(1) / 2;
                let mut factors = &self.lower[row..row + i.min(j)];
                let mut above = &self.upper[..i.min(j)];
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
                if i < j {
                    self.upper[i] = value;
                } else if i > j {
                    self.lower[row + j] = lanes.mul(value, scale);
                } else {
                    determinant = lanes.mul(determinant, value);
                    if j + 1 < size {
                        scale = lanes.neg(invert_lanes(lanes, field, value, zeros));
                    }
                }
            }
        }
        determinant
    }
}
