//! Monomials packed into words, so that a product is a sum and a division test a subtraction.
//!
//! A word has four lanes of 16 bits. The first lane holds the total degree and the others the
//! exponents. The top bit of every lane is clear, and catches borrows.

use implicitize_algebra::{Monomials, total_degree};
use implicitize_base::{Error, Result};

/// The highest total degree of any monomial that the computation of a basis may meet.
pub const MAX_DEGREE: u32 = (1 << 15) - 1;

const GUARDS: u64 = 0x8000_8000_8000_8000;
const LANE: u64 = 0xffff;

/// The number of words of a monomial in this many variables.
pub fn width(variables: usize) -> usize {
    variables / 4 + 1
}

/// Fails for a degree that does not fit a lane.
pub fn check_degree(degree: u64) -> Result<()> {
    if degree <= MAX_DEGREE.into() {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the Groebner basis reaches degree {degree}, past the limit of {MAX_DEGREE}"
    )))
}

/// Appends the packed form of `exponents` to `words`.
pub fn pack(exponents: &[u32], words: &mut Vec<u64>) -> Result<()> {
    let (start, degree) = (words.len(), total_degree(exponents));
    check_degree(degree)?;
    words.resize(start + width(exponents.len()), 0);
    words[start] = degree;
    for (lane, &e) in (1..).zip(exponents) {
        words[start + lane / 4] |= u64::from(e) << (lane % 4 * 16);
    }
    Ok(())
}

/// The exponents of the monomials that lie one after another in `words`.
pub fn unpack(variables: usize, words: &[u64]) -> Monomials {
    let (mut list, mut exponents) = (Monomials::new(variables), vec![0; variables]);
    for monomial in words.chunks_exact(width(variables)) {
        for (lane, e) in (1..).zip(&mut exponents) {
            *e = (monomial[lane / 4] >> (lane % 4 * 16) & LANE) as u32;
        }
        list.push(&exponents);
    }
    list
}

#[inline]
pub fn degree(monomial: &[u64]) -> u32 {
    (monomial[0] & LANE) as u32
}

/// Whether `a` divides `b`.
#[inline(always)]
pub fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(&a, &b)| ((b | GUARDS) - a) & GUARDS == GUARDS)
}

/// Writes the least common multiple. Its degree may pass [`MAX_DEGREE`], but fits its lane.
#[inline]
pub fn lcm(a: &[u64], b: &[u64], out: &mut [u64]) {
    let mut sums = 0;
    for (i, out) in out.iter_mut().enumerate() {
        let at_least = ((a[i] | GUARDS) - b[i]) & GUARDS;
        let from_a = at_least - (at_least >> 15);
        *out = (a[i] & from_a | b[i] & !from_a) & if i == 0 { !LANE } else { !0 };
        sums += *out;
    }
    out[0] |= sums.wrapping_mul(GUARDS >> 15) >> 48;
}

/// A set of monomials, numbered in the order of their arrival.
pub struct Table {
    width: usize,
    words: Vec<u64>,
    len: u32,
    /// Open addressing. At most a quarter is filled, so that a first probe seldom misses.
    slots: Vec<u32>,
}

impl Table {
    const EMPTY: u32 = u32::MAX;

    pub fn new(width: usize) -> Self {
        Self { width, words: Vec::new(), len: 0, slots: vec![Self::EMPTY; 64] }
    }

    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// The monomials, one after another.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    pub fn get(&self, number: usize) -> &[u64] {
        &self.words[number * self.width..][..self.width]
    }

    /// Appends to `numbers` the number of `factor` times each monomial in `terms`.
    pub fn insert_products(&mut self, factor: &[u64], terms: &[u64], numbers: &mut Vec<u32>) {
        // A width that the compiler knows unrolls every inner loop.
        match self.width {
            1 => self.insert_with(&mut [0; 1], factor, terms, numbers),
            2 => self.insert_with(&mut [0; 2], factor, terms, numbers),
            3 => self.insert_with(&mut [0; 3], factor, terms, numbers),
            4 => self.insert_with(&mut [0; 4], factor, terms, numbers),
            width => self.insert_with(&mut vec![0; width], factor, terms, numbers),
        }
    }

    #[inline(always)]
    fn insert_with(
        &mut self,
        product: &mut [u64],
        factor: &[u64],
        terms: &[u64],
        numbers: &mut Vec<u32>,
    ) {
        let width = product.len();
        let (factor, start, count) = (&factor[..width], numbers.len(), terms.len() / width);
        self.make_room(count);
        numbers.resize(start + count, 0);
        let mask = self.slots.len() - 1;
        for (number, term) in numbers[start..].iter_mut().zip(terms.chunks_exact(width)) {
            (0..width).for_each(|i| product[i] = factor[i] + term[i]);
            let mut slot = hash(product) & mask;
            *number = loop {
                let found = self.slots[slot];
                if found == Self::EMPTY {
                    self.words.extend_from_slice(product);
                    self.slots[slot] = self.len;
                    self.len += 1;
                    break self.len - 1;
                }
                let known = &self.words[found as usize * width..][..width];
                if (0..width).fold(0, |difference, i| difference | known[i] ^ product[i]) == 0 {
                    break found;
                }
                slot = (slot + 1) & mask;
            };
        }
    }

    fn make_room(&mut self, extra: usize) {
        let needed = 4 * (self.len() + extra);
        if needed <= self.slots.len() {
            return;
        }
        self.slots = vec![Self::EMPTY; 2 * needed.next_power_of_two()];
        let mask = self.slots.len() - 1;
        for (number, monomial) in (0..).zip(self.words.chunks_exact(self.width)) {
            let mut slot = hash(monomial) & mask;
            while self.slots[slot] != Self::EMPTY {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = number;
        }
    }
}

/// Mixes by folded multiplication, so that every lane reaches the low bits.
#[inline(always)]
fn hash(monomial: &[u64]) -> usize {
    let fold = |state: u64, &word: &u64| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    monomial.iter().fold(0x243f_6a88_85a3_08d3, fold) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    #[test]
    fn packed_operations_match_exponent_vectors() {
        let mut random = implicitize_base::random(1, 0);
        for variables in (1..10).cycle().take(2000) {
            let top = [2, MAX_DEGREE / variables as u32][random.random_range(0..2)];
            let [a, b]: [Vec<u32>; 2] = std::array::from_fn(|_| {
                (0..variables).map(|_| random.random_range(0..=top)).collect()
            });
            let (mut x, mut y, mut z) = (Vec::new(), Vec::new(), vec![0; width(variables)]);
            pack(&a, &mut x).and(pack(&b, &mut y)).unwrap();
            assert_eq!(divides(&x, &y), a.iter().zip(&b).all(|(a, b)| a <= b));
            lcm(&x, &y, &mut z);
            let greatest: Vec<u32> = a.iter().zip(&b).map(|(a, b)| *a.max(b)).collect();
            assert_eq!(unpack(variables, &z)[0], greatest);
            assert_eq!(degree(&z), greatest.iter().sum());
        }
    }
}
