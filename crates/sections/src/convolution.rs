//! Products of power series, with one series in each lane.
//!
//! Coefficients are found [`TILE`] at a time, so that each one that is loaded serves that many
//! products. The series of a large problem lie in the second-level cache, which could not feed the
//! multiplier otherwise.

use implicitize_algebra::vector::simd::Lanes;

/// Four sums of two registers each leave AVX2 room for the operands.
pub(crate) const TILE: usize = 4;

/// Entry `r` is the sum of `a[i] * b[a.len() - 1 - i + r]`. `b` has `TILE - 1` more entries than `a`.
#[inline(always)]
pub(crate) fn tile<L: Lanes>(lanes: L, a: &[L::Vector], b: &[L::Vector]) -> [L::Sum; TILE] {
    let mut sums = [lanes.zero(); TILE];
    let mut end = b.len();
    for part in a.chunks(lanes.depth()) {
        let windows = b[end + 1 - part.len() - TILE..end].windows(TILE).rev();
        for (&x, window) in part.iter().zip(windows) {
            for r in 0..TILE {
                sums[r] = lanes.mul_add(sums[r], x, window[r]);
            }
        }
        end -= part.len();
        // The caller adds up to 2 * TILE + 2 more products.
        if part.len() + 2 * TILE + 2 > lanes.depth() {
            for sum in &mut sums {
                *sum = lanes.fold(*sum);
            }
        }
    }
    sums
}

/// The coefficients from `start` on of the square of `a`, for half the work of a product.
/// `start` is a multiple of [`TILE`].
#[inline(always)]
pub(crate) fn square_tile<L: Lanes>(lanes: L, a: &[L::Vector], start: usize) -> [L::Sum; TILE] {
    let half = start / 2;
    let mut sums = tile(lanes, &a[..half], &a[half + 1..start + TILE]);
    for (r, sum) in sums.iter_mut().enumerate() {
        // The products with one factor below `half` come twice, and those in the middle remain.
        *sum = lanes.start(lanes.double(lanes.reduce(*sum)));
        for i in 0..=r {
            *sum = lanes.mul_add(*sum, a[half + i], a[half + r - i]);
        }
    }
    sums
}
