//! Arithmetic modulo a word-sized prime.

use crate::IBig;
use dashu_base::Sign;
use implicitize_base::Random;
use rand::Rng;

/// The integers modulo a prime below 2^62. Elements are plain `u64` values in `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    p: u64,
    /// The shift that sets the top bit of `p`.
    shift: u32,
    /// The reciprocal of the shifted prime (Möller and Granlund 2011).
    reciprocal: u64,
}

impl Field {
    /// The field with `p` elements.
    pub fn new(p: u64) -> Self {
        assert!(p == 2 || p % 2 == 1 && (3..1 << 62).contains(&p), "a prime below 2^62");
        let shift = p.leading_zeros();
        Self { p, shift, reciprocal: (u128::MAX / u128::from(p << shift)) as u64 }
    }

    /// The prime.
    #[inline]
    pub fn modulus(self) -> u64 {
        self.p
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.p))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    /// `-a`.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a * b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_shifted(u128::from(a << self.shift) * u128::from(b))
    }

    /// `a * b + c`.
    #[inline]
    pub fn mul_add(self, a: u64, b: u64, c: u64) -> u64 {
        self.add(self.mul(a, b), c)
    }

    /// The residue of `x >> shift`, for an `x` whose high word is below the shifted prime.
    #[inline]
    fn reduce_shifted(self, x: u128) -> u64 {
        let divisor = self.p << self.shift;
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let r = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let r = std::hint::select_unpredictable(r > estimate as u64, r.wrapping_add(divisor), r);
        r.min(r.wrapping_sub(divisor)) >> self.shift
    }

    /// The residue of `high * 2^64 + low`, for `high` in the field.
    #[inline]
    fn reduce_pair(self, high: u64, low: u64) -> u64 {
        self.reduce_shifted((u128::from(high) << 64 | u128::from(low)) << self.shift)
    }

    /// The residue of any word.
    #[inline]
    pub fn reduce(self, x: u64) -> u64 {
        self.reduce_pair(0, x)
    }

    /// The residue of any double word.
    #[inline]
    pub fn reduce_wide(self, x: u128) -> u64 {
        let high = (x >> 64) as u64;
        self.reduce_pair(if high < self.p { high } else { self.reduce(high) }, x as u64)
    }

    /// The residue of an integer of any size.
    pub fn reduce_big(self, x: &IBig) -> u64 {
        let (sign, words) = x.as_sign_words();
        let residue = words.iter().rev().fold(0, |high, &low| self.reduce_pair(high, low));
        if sign == Sign::Negative { self.neg(residue) } else { residue }
    }

    /// The sum of the products of `a` and `b`, as far as the shorter goes.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        // So many products fit in a double word beside one residue.
        let run = 1 << (2 * self.shift - 1).min(20);
        a.chunks(run).zip(b.chunks(run)).fold(0, |sum, (a, b)| {
            let products = a.iter().zip(b).map(|(&a, &b)| u128::from(a) * u128::from(b));
            self.reduce_wide(products.sum::<u128>() + u128::from(sum))
        })
    }

    /// `base^exponent`, with `0^0 = 1`.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = if exponent & 1 == 1 { base } else { 1 };
        while exponent > 1 {
            exponent >>= 1;
            base = self.mul(base, base);
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// `1, x, ..., x^degree`.
    pub fn powers(self, x: u64, degree: usize) -> Vec<u64> {
        std::iter::successors(Some(1), |&power| Some(self.mul(power, x))).take(degree + 1).collect()
    }

    /// `1 / a`, and zero for zero.
    pub fn inv(self, a: u64) -> u64 {
        let (mut r, mut next_r, mut t, mut next_t) = (self.p, a, 0i64, 1i64);
        while next_r != 0 {
            (t, next_t) = (next_t, t - (r / next_r) as i64 * next_t);
            (r, next_r) = (next_r, r % next_r);
        }
        if t < 0 { self.p - t.unsigned_abs() } else { t as u64 }
    }

    /// Inverts every nonzero value at the cost of one inversion. Zeros stay zero.
    pub fn invert_all(self, values: &mut [u64]) {
        let mut product = 1;
        let prefixes: Vec<u64> = (values.iter())
            .map(|&value| {
                let extended = self.mul(product, value.max(1));
                std::mem::replace(&mut product, extended)
            })
            .collect();
        let mut inverse = self.inv(product);
        for (value, prefix) in values.iter_mut().zip(prefixes).rev().filter(|(v, _)| **v != 0) {
            (*value, inverse) = (self.mul(inverse, prefix), self.mul(inverse, *value));
        }
    }

    /// A uniformly random nonzero element.
    #[inline]
    pub fn random(self, random: &mut Random) -> u64 {
        random.random_range(1..self.p)
    }

    /// The greatest `k` for which `2^k` divides `p - 1`.
    pub fn two_adicity(self) -> u32 {
        (self.p - 1).trailing_zeros()
    }

    /// An element of order exactly `2^bits`, for `bits` up to the [two-adicity](Self::two_adicity).
    /// Each of these is the square of the next.
    pub fn root_of_unity(self, bits: u32) -> u64 {
        assert!(bits <= self.two_adicity(), "the field has such roots");
        let is_non_square = |&x: &u64| self.pow(x, self.p / 2) == self.p - 1;
        let non_square =
            (2..self.p).find(is_non_square).expect("half the residues are not squares");
        self.pow(non_square, (self.p - 1) >> bits)
    }

    /// The residue of a signed integer.
    pub fn reduce_signed(self, x: i64) -> u64 {
        let residue = self.reduce(x.unsigned_abs());
        if x < 0 { self.neg(residue) } else { residue }
    }

    /// The integer of least size with the residue `a`.
    pub fn signed(self, a: u64) -> i64 {
        if a > self.p / 2 { a as i64 - self.p as i64 } else { a as i64 }
    }

    /// The smaller square root of `a`, if it has one (Tonelli and Shanks).
    pub fn sqrt(self, a: u64) -> Option<u64> {
        if self.p == 2 {
            return Some(a);
        }
        let is_square = |x| self.pow(x, self.p / 2) != self.p - 1;
        if a == 0 || !is_square(a) {
            return (a == 0).then_some(0);
        }
        let mut order = (self.p - 1).trailing_zeros();
        let odd = self.p >> order;
        let mut generator = self.pow((2..self.p).find(|&x| !is_square(x))?, odd);
        let (mut root, mut error) = (self.pow(a, odd.div_ceil(2)), self.pow(a, odd));
        while error != 1 {
            let steps = (1..order).find(|&i| self.pow(error, 1 << i) == 1)?;
            let correction = self.pow(generator, 1 << (order - steps - 1));
            (order, generator) = (steps, self.mul(correction, correction));
            (root, error) = (self.mul(root, correction), self.mul(error, generator));
        }
        Some(root.min(self.p - root))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_match_wide_integers() {
        let mut random = implicitize_base::random(1, 0);
        for p in [2, 3, 97, (1 << 31) - 1, (1 << 49) - 81, (1 << 62) - 57] {
            let field = Field::new(p);
            let wide = |x: u128| (x % u128::from(p)) as u64;
            let mut values = vec![0, 1, p - 1];
            values.extend((0..60).map(|_| field.random(&mut random)));
            for &a in &values {
                for &b in &values {
                    let (x, y) = (u128::from(a), u128::from(b));
                    assert_eq!(field.mul(a, b), wide(x * y));
                    assert_eq!(field.add(a, b), wide(x + y));
                    assert_eq!(field.sub(a, b), wide(x + u128::from(p) - y));
                    assert_eq!(field.reduce_wide(!(x << 64 | y)), wide(!(x << 64 | y)));
                }
                assert_eq!(field.mul(a, field.inv(a)), u64::from(a != 0));
                assert_eq!(field.sqrt(field.mul(a, a)), Some(a.min(field.neg(a))));
            }
            let mut inverses = values.clone();
            field.invert_all(&mut inverses);
            assert_eq!(field.dot(&values, &inverses), wide(values.len() as u128 - 1));
            assert_eq!(field.reduce_big(&(IBig::from(p).pow(5) * -7 - 1)), p - 1);
        }
    }
}
