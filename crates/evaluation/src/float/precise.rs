//! Complex numbers that neither overflow nor underflow, in double or in any precision.

use dashu_base::{BitTest, FloatEncoding, Sign, SquareRoot, UnsignedAbs};
use dashu_int::Word;
use implicitize_algebra::IBig;
use num_complex::Complex64;

/// `x * 2^exponent`, which is infinite or zero only if the result is out of range.
#[inline]
pub fn times_power_of_two(x: f64, exponent: i64) -> f64 {
    let power = |e: i64| f64::from_bits(((e + 1023) as u64) << 52);
    if exponent.abs() <= 1000 {
        return x * power(exponent);
    }
    let exponent = exponent.clamp(-3000, 3000);
    x * power(exponent / 3) * power(exponent / 3) * power(exponent - exponent / 3 * 2)
}

/// `count` bits of the magnitude of `value` from bit `lowest` up, with its sign. `count` is below 64.
#[inline]
pub(super) fn bits_at(value: &IBig, lowest: i64, count: u32) -> i64 {
    let (sign, words) = value.as_sign_words();
    let width = i64::from(Word::BITS);
    let mut bits = 0u64;
    for index in lowest.div_euclid(width).max(0)..=(lowest + i64::from(count)).div_euclid(width) {
        let word = words.get(index as usize).map_or(0, |&word| u128::from(word));
        let shift = index * width - lowest;
        bits |= if shift >= 0 { word << shift } else { word >> -shift } as u64;
    }
    let magnitude = (bits & ((1 << count) - 1)) as i64;
    if sign == Sign::Negative { -magnitude } else { magnitude }
}

/// `mantissa * 2^exponent`, with a mantissa that is zero or not far from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    pub mantissa: Complex64,
    pub exponent: i64,
}

impl Wide {
    pub const ONE: Self = Self { mantissa: Complex64::ONE, exponent: 0 };

    /// `mantissa * 2^exponent`, for a mantissa that is zero or a normal double.
    pub fn new(mantissa: Complex64, exponent: i64) -> Self {
        let size = mantissa.re.abs().max(mantissa.im.abs());
        if size == 0.0 {
            return Self { mantissa, exponent: 0 };
        }
        let shift = (size.to_bits() >> 52) as i64 - 1022;
        Self { mantissa: mantissa * times_power_of_two(1.0, -shift), exponent: exponent + shift }
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }

    /// The value times `2^shift`, as a double.
    #[inline]
    pub fn shifted(self, shift: i64) -> Complex64 {
        let part = |x| times_power_of_two(x, self.exponent + shift);
        Complex64::new(part(self.mantissa.re), part(self.mantissa.im))
    }

    /// The binary logarithm of the modulus.
    pub fn log2(self) -> f64 {
        self.mantissa.norm_sqr().log2() / 2.0 + self.exponent as f64
    }
}

/// `(re + i im) * 2^exponent`. Each operation is told how many bits of the modulus to keep.
#[derive(Clone, Debug, Default)]
pub(super) struct Precise {
    pub re: IBig,
    pub im: IBig,
    pub exponent: i64,
}

impl Precise {
    pub fn real(mantissa: IBig, exponent: i64) -> Self {
        Self { re: mantissa, im: IBig::ZERO, exponent }
    }

    /// The exact value of a finite double.
    pub fn exactly(z: Complex64) -> Self {
        let [(re, a), (im, b)] = [z.re, z.im].map(|x| match x.decode() {
            Ok((mantissa, exponent)) => (IBig::from(mantissa), i64::from(exponent)),
            Err(_) => (IBig::ZERO, 0),
        });
        // No two doubles are further apart than this many bits.
        Self::real(re, a).plus(Self { re: IBig::ZERO, im, exponent: b }, 2200)
    }

    /// The root with a positive real or imaginary part.
    pub fn square_root(radicand: &IBig, bits: usize) -> Self {
        let root = IBig::from((radicand.unsigned_abs() << (2 * bits)).sqrt());
        let (re, im) = if *radicand < IBig::ZERO { (IBig::ZERO, root) } else { (root, IBig::ZERO) };
        Self { re, im, exponent: -(bits as i64) }
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    pub fn negated(self) -> Self {
        Self { re: -self.re, im: -self.im, exponent: self.exponent }
    }

    pub fn plus(self, other: Self, bits: usize) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let lowest_kept = self.top().max(other.top()) - bits as i64;
        let exponent = self.exponent.min(other.exponent).max(lowest_kept);
        let (a, b) = (self.with_exponent(exponent), other.with_exponent(exponent));
        Self { re: a.re + b.re, im: a.im + b.im, exponent }
    }

    pub fn times(&self, other: &Self, bits: usize) -> Self {
        let (mut re, mut im) = (&self.re * &other.re, &self.im * &other.re);
        if !other.im.is_zero() {
            re -= &self.im * &other.im;
            im += &self.re * &other.im;
        }
        Self { re, im, exponent: self.exponent + other.exponent }.shortened(bits)
    }

    /// The quotient by a number that is not zero.
    pub fn over(&self, other: &Self, bits: usize) -> Self {
        let norm = &other.re * &other.re + &other.im * &other.im;
        let shift = bits + other.length() + 2;
        let inverse = Self {
            re: (&other.re << shift) / &norm,
            im: -(&other.im << shift) / &norm,
            exponent: -other.exponent - shift as i64,
        };
        self.times(&inverse, bits)
    }

    #[cfg(test)]
    pub fn power(&self, exponent: u32, bits: usize) -> Self {
        match exponent {
            0 => Self::real(IBig::ONE, 0),
            1 => self.clone(),
            _ => {
                let half = self.power(exponent / 2, bits);
                let square = half.times(&half, bits);
                if exponent % 2 == 1 { square.times(self, bits) } else { square }
            }
        }
    }

    pub fn rounded(&self) -> Wide {
        const HALF: u32 = 56;
        let lowest = self.length() as i64 - 2 * i64::from(HALF);
        let leading = |part: &IBig| {
            let high = i128::from(bits_at(part, lowest + i64::from(HALF), HALF)) << HALF;
            (high + i128::from(bits_at(part, lowest, HALF))) as f64
        };
        Wide::new(Complex64::new(leading(&self.re), leading(&self.im)), self.exponent + lowest)
    }

    /// The value times `2^shift`.
    pub fn shifted(self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, ..self }
    }

    /// The value times `2^shift`, as the nearest doubles and what they leave.
    pub fn paired(&self, shift: i64) -> [Complex64; 2] {
        let high = self.rounded().shifted(shift);
        let rest = self.clone().shifted(shift).plus(Self::exactly(-high), 192);
        [high, rest.rounded().shifted(0)]
    }

    fn length(&self) -> usize {
        self.re.bit_len().max(self.im.bit_len())
    }

    /// The position just above the highest bit.
    pub fn top(&self) -> i64 {
        self.exponent + self.length() as i64
    }

    fn shortened(self, bits: usize) -> Self {
        let exponent = self.exponent.max(self.top() - bits as i64);
        self.with_exponent(exponent)
    }

    fn with_exponent(self, exponent: i64) -> Self {
        let shift = self.exponent.abs_diff(exponent) as usize;
        match exponent < self.exponent {
            _ if shift == 0 => self,
            true => Self { re: self.re << shift, im: self.im << shift, exponent },
            false => Self { re: self.re >> shift, im: self.im >> shift, exponent },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_keeps_the_bits_asked_for() {
        let z = Precise::exactly(Complex64::new(0.3, -1e-7));
        let root = Precise::square_root(&IBig::from(-7), 300);
        let quotient = z.times(&root, 300).power(2000, 300).over(&z.power(2000, 300), 300);
        let error = quotient.over(&Precise::real(IBig::from(7).pow(1000), 0), 300);
        assert!(error.plus(Precise::real(IBig::NEG_ONE, 0), 300).rounded().log2() < -280.0);
    }

    #[test]
    fn doubles_come_back_unchanged() {
        for z in [(1.0, 0.0), (0.0, -5e-324), (-1e300, 3e299), (0.1, 0.7), (0.0, 0.0)] {
            let z = Complex64::new(z.0, z.1);
            assert_eq!(Precise::exactly(z).rounded().shifted(0), z);
        }
    }
}
