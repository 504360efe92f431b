//! Powers of `t` modulo many monic polynomials of one degree, a polynomial in each lane.

use crate::vector::simd::{Group, Kernel, Lanes};

/// `t^exponent` modulo each polynomial, in the same layout: `[k][lane]` belongs to `t^k`.
pub(super) struct Power<'a> {
    /// The coefficients below the leading 1. There are at least two.
    pub moduli: &'a [Vec<u64>],
    pub exponent: u64,
}

impl Kernel for Power<'_> {
    type Output = Vec<Vec<u64>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Vec<u64>> {
        let (degree, count) = (self.moduli.len(), self.moduli[0].len());
        let mut powers = vec![vec![0; count]; degree];
        if count <= L::WIDTH {
            self.fill(lanes, degree, &mut powers);
            return powers;
        }
        // A constant degree unrolls the loops, which matters most for the smallest.
        match degree {
            2 => self.fill(Group(lanes), 2, &mut powers),
            3 => self.fill(Group(lanes), 3, &mut powers),
            _ => self.fill(Group(lanes), degree, &mut powers),
        }
        powers
    }
}

impl Power<'_> {
    #[inline(always)]
    fn fill<L: Lanes>(&self, lanes: L, degree: usize, powers: &mut [Vec<u64>]) {
        let mut scratch = vec![lanes.splat(0); 5 * degree];
        let (tail, rest) = scratch.split_at_mut(degree);
        let (power, rest) = rest.split_at_mut(degree);
        let (twice, work) = rest.split_at_mut(degree);
        let mut ring = Ring { lanes, degree, tail, power, twice, work };
        for start in (0..self.moduli[0].len()).step_by(L::WIDTH) {
            for (k, coefficients) in self.moduli[..degree].iter().enumerate() {
                ring.tail[k] = lanes.centre(lanes.neg(lanes.load(&coefficients[start..])));
                ring.power[k] = lanes.splat(u64::from(k == 1));
            }
            for bit in (0..self.exponent.ilog2()).rev() {
                if self.exponent >> bit & 1 == 1 { ring.square(1) } else { ring.square(0) }
            }
            for (&vector, out) in ring.power.iter().zip(&mut *powers) {
                lanes.store(vector, &mut out[start..]);
            }
        }
    }
}

/// The residue `power` in the ring where `t^degree` equals `tail`.
struct Ring<'a, L: Lanes> {
    lanes: L,
    degree: usize,
    tail: &'a mut [L::Vector],
    power: &'a mut [L::Vector],
    twice: &'a mut [L::Vector],
    /// The remainder, and above it the quotient.
    work: &'a mut [L::Vector],
}

impl<L: Lanes> Ring<'_, L> {
    /// Replaces `power` by `power^2 * t^shift`. Squaring and division run together from the top
    /// coefficient down, so that each coefficient is reduced once.
    #[inline(always)]
    fn square(&mut self, shift: usize) {
        let (lanes, degree) = (self.lanes, self.degree);
        for k in 0..degree - 1 {
            self.twice[k] = lanes.double(self.power[k]);
        }
        let top = 2 * degree - 2 + shift;
        for k in (0..top + 1).rev() {
            let (mut sum, mut terms) = (lanes.zero(), 0);
            if let Some(n) = k.checked_sub(shift) {
                for i in (n + 1).saturating_sub(degree)..n / 2 + 1 {
                    let factor = if 2 * i == n { self.power[i] } else { self.twice[i] };
                    sum = add_term(lanes, sum, &mut terms, factor, self.power[n - i]);
                }
            }
            for j in (degree.max(k + 1)..top.min(k + degree) + 1).rev() {
                sum = add_term(lanes, sum, &mut terms, self.work[j], self.tail[k + degree - j]);
            }
            self.work[k] = if terms <= 4 { lanes.reduce_short(sum) } else { lanes.reduce(sum) };
        }
        for k in 0..degree {
            self.power[k] = self.work[k];
        }
    }
}

/// `sum + a * b`, where `terms` counts the products that the sum holds.
#[inline(always)]
fn add_term<L: Lanes>(
    lanes: L,
    mut sum: L::Sum,
    terms: &mut usize,
    a: L::Vector,
    b: L::Vector,
) -> L::Sum {
    if *terms == lanes.depth() {
        (sum, *terms) = (lanes.fold(sum), 0);
    }
    *terms += 1;
    lanes.mul_add(sum, a, b)
}
