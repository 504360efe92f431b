//! Real numbers in fixed point, each with a bound on its error.

use dashu_base::{BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, Poly, RBig};

/// Added to the logarithm of each bound, which covers the rounding of the logarithms themselves.
const SAFETY: f64 = 1e-6;

/// The number `middle / 2^bits`, give or take `2^error`.
#[derive(Clone, Debug)]
pub(super) struct Ball {
    middle: IBig,
    bits: usize,
    error: f64,
}

/// A bound on the logarithm of a sum, from those of its terms.
fn log_sum(terms: &[f64]) -> f64 {
    let largest = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    if largest.is_infinite() {
        return largest;
    }
    largest + terms.iter().map(|term| (term - largest).exp2()).sum::<f64>().log2() + SAFETY
}

impl Ball {
    pub fn integer(value: &IBig, bits: usize) -> Self {
        Self { middle: value << bits, bits, error: f64::NEG_INFINITY }
    }

    /// The multiple of `2^-bits` next to `value * 2^shift`, taken as exact.
    pub fn near(value: f64, shift: isize, bits: usize) -> Option<Self> {
        let (above, below) = RBig::try_from(value).ok()?.into_parts();
        let places = bits as isize + shift;
        let scaled =
            if places < 0 { above >> places.unsigned_abs() } else { above << places as usize };
        Some(Self { middle: scaled / below, bits, error: f64::NEG_INFINITY })
    }

    /// The same middle with the error `2^error`.
    pub fn with_error(self, error: f64) -> Self {
        Self { error, ..self }
    }

    /// The middle divided by `2^shift`.
    pub fn scaled(&self, shift: isize) -> f64 {
        let dropped = self.middle.bit_len().saturating_sub(60);
        (&self.middle >> dropped).to_f64().value()
            * ((dropped as isize - self.bits as isize - shift) as f64).exp2()
    }

    /// The logarithm of the size of the middle.
    pub fn size(&self) -> f64 {
        let shift = self.middle.bit_len() as isize - self.bits as isize;
        self.scaled(shift).abs().log2() + shift as f64
    }

    /// The logarithm of a bound on the size of the number.
    pub fn bound(&self) -> f64 {
        log_sum(&[self.size(), self.error])
    }

    /// Whether the number is positive or negative, if it is at least twice its error.
    pub fn sign(&self) -> Option<bool> {
        (self.size() > self.error + 1.0).then(|| self.middle > IBig::ZERO)
    }

    fn rounded(&self, middle: IBig, errors: [f64; 2]) -> Self {
        Self {
            middle,
            bits: self.bits,
            error: log_sum(&[errors[0], errors[1], -(self.bits as f64)]),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        Self {
            middle: &self.middle + &other.middle,
            bits: self.bits,
            error: log_sum(&[self.error, other.error]),
        }
    }

    pub fn negated(&self) -> Self {
        Self { middle: -&self.middle, ..*self }
    }

    pub fn mul(&self, other: &Self) -> Self {
        self.rounded(
            (&self.middle * &other.middle) >> self.bits,
            [self.error + other.bound(), other.error + self.bound()],
        )
    }

    /// The quotient, unless the divisor may be zero.
    pub fn div(&self, other: &Self) -> Option<Self> {
        other.sign()?;
        // The divisor is at least half its middle.
        let least = other.size() - 1.0;
        let errors = [self.error - least, other.error + self.size() - 2.0 * least];
        Some(self.rounded((&self.middle << self.bits) / &other.middle, errors))
    }

    /// The principal real root, unless the number may be zero or has none.
    pub fn root(&self, index: usize) -> Option<Self> {
        let is_positive = self.sign().filter(|&is_positive| is_positive || index % 2 == 1)?;
        let size = IBig::from(
            ((&self.middle).unsigned_abs() << (self.bits * (index - 1))).nth_root(index),
        );
        // A root has no greater relative error than its radicand.
        let error = self.error - self.size() + self.size() / index as f64 + 1.0;
        Some(self.rounded(if is_positive { size } else { -size }, [error, f64::NEG_INFINITY]))
    }

    /// The value of `poly`, unless a variable that occurs has none.
    pub fn evaluate(poly: &Poly, values: &[Option<Self>], bits: usize) -> Option<Self> {
        let mut powers: Vec<Vec<Self>> = Vec::new();
        for (value, degree) in values.iter().zip(poly.monomials().degrees()) {
            let first = if degree == 0 { None } else { Some(value.clone()?) };
            let all = std::iter::successors(first, |power| Some(power.mul(value.as_ref()?)));
            powers.push(all.take(degree as usize).collect());
        }
        let mut sum = Self::integer(&IBig::ZERO, bits);
        for (exponents, coefficient) in poly.terms() {
            let factors = powers.iter().zip(exponents).filter(|&(_, &e)| e > 0);
            let term = factors.fold(Self::integer(coefficient, bits), |term, (powers, &e)| {
                term.mul(&powers[e as usize - 1])
            });
            sum = sum.add(&term);
        }
        Some(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_identity_holds_within_the_error_and_a_near_one_does_not() {
        let number = |value: i64| Ball::integer(&value.into(), 200);
        let root = number(-2).div(&number(3)).unwrap().root(3).unwrap();
        let zero = root.mul(&root).mul(&root).mul(&number(3)).add(&number(2));
        assert_eq!(zero.sign(), None);
        assert_eq!(zero.add(&Ball::near(-1.0, -180, 200).unwrap()).sign(), Some(false));
    }
}
