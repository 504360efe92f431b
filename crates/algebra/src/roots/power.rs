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
        let mut scratch = vec![lanes.splat(0); (4 + degree) * degree];
        let (power, rest) = scratch.split_at_mut(degree);
        let (twice, rest) = rest.split_at_mut(degree);
        let (work, table) = rest.split_at_mut(2 * degree);
        let mut ring = Ring { lanes, degree, table, power, twice, work };
        for start in (0..self.moduli[0].len()).step_by(L::WIDTH) {
            for (k, coefficients) in self.moduli[..degree].iter().enumerate() {
                ring.table[k * degree] =
                    lanes.centre(lanes.neg(lanes.load(&coefficients[start..])));
                ring.power[k] = lanes.splat(u64::from(k == 1));
            }
            ring.complete_table();
            for bit in (0..self.exponent.ilog2()).rev() {
                if self.exponent >> bit & 1 == 1 { ring.square(1) } else { ring.square(0) }
            }
            for (&vector, out) in ring.power.iter().zip(&mut *powers) {
                lanes.store(vector, &mut out[start..]);
            }
        }
    }
}

/// The residue `power` modulo a polynomial.
struct Ring<'a, L: Lanes> {
    lanes: L,
    degree: usize,
    /// Entry `k * degree + j` is the coefficient of `t^k` in the residue of `t^(degree + j)`.
    table: &'a mut [L::Vector],
    power: &'a mut [L::Vector],
    twice: &'a mut [L::Vector],
    /// The new residue, and above it the upper coefficients of the square.
    work: &'a mut [L::Vector],
}

impl<L: Lanes> Ring<'_, L> {
    /// Derives the residues of the higher powers from that of `t^degree`.
    #[inline(always)]
    fn complete_table(&mut self) {
        let (lanes, degree) = (self.lanes, self.degree);
        for j in 1..degree {
            let (top, mut carry) = (self.table[(degree - 1) * degree + j - 1], lanes.zero());
            for row in self.table.chunks_exact_mut(degree) {
                row[j] = lanes.reduce_short(lanes.mul_add(carry, top, row[0]));
                carry = lanes.start(row[j - 1]);
            }
        }
    }

    /// Replaces `power` by `power^2 * t^shift`. With the table, no reduction waits for more than
    /// one other, where long division would chain them all.
    #[inline(always)]
    fn square(&mut self, shift: usize) {
        let (lanes, degree) = (self.lanes, self.degree);
        for k in 0..degree - 1 {
            self.twice[k] = lanes.double(self.power[k]);
        }
        let excess = degree - 1 + shift;
        for k in degree..degree + excess {
            let (sum, terms) = self.square_coefficient(k, shift);
            self.work[k] = if terms <= 4 { lanes.reduce_short(sum) } else { lanes.reduce(sum) };
        }
        for k in 0..degree {
            let (mut sum, mut terms) = self.square_coefficient(k, shift);
            for j in 0..excess {
                let residue = self.table[k * degree + j];
                sum = add_term(lanes, sum, &mut terms, self.work[degree + j], residue);
            }
            self.work[k] = if terms <= 4 { lanes.reduce_short(sum) } else { lanes.reduce(sum) };
        }
        self.power.copy_from_slice(&self.work[..degree]);
    }

    /// The coefficient of `t^k` in `power^2 * t^shift`, and the number of products in it.
    #[inline(always)]
    fn square_coefficient(&self, k: usize, shift: usize) -> (L::Sum, usize) {
        let (mut sum, mut terms) = (self.lanes.zero(), 0);
        if let Some(n) = k.checked_sub(shift) {
            for i in (n + 1).saturating_sub(self.degree)..n / 2 + 1 {
                let factor = if 2 * i == n { &self.power[i] } else { &self.twice[i] };
                sum = add_term(self.lanes, sum, &mut terms, *factor, self.power[n - i]);
            }
        }
        (sum, terms)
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
