//! The numbers of a file, kept exactly.

use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_ratio::Relaxed;
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::{Error, Result, shorten};
use std::cmp::Ordering;

/// The most characters in one number. The exact expansion of a usual double has under 100.
const MAX_LENGTH: usize = 400;
/// Numbers are below ten to this power, so that a product of two is a finite double.
const MAX_EXPONENT: i64 = 150;
/// Numbers have at most this many decimal places. The smallest double needs 340.
const MAX_PLACES: i64 = 400;

/// An exact rational number that takes 16 bytes when it is a decimal of up to 18 digits.
#[derive(Clone, Debug)]
pub struct Number(Form);

#[derive(Clone, Debug)]
enum Form {
    /// `digits * 10^exponent`.
    Decimal {
        digits: i64,
        exponent: i16,
    },
    Ratio(Box<RBig>),
}

impl Number {
    /// Reads a decimal such as `-1.5`, `2.`, `.5e-3` or Fortran's `1.0D0`.
    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > MAX_LENGTH {
            return Err(Error::limit(format!(
                "a number is past the limit of {MAX_LENGTH} characters"
            )));
        }
        let Some(Parts { negative, whole, fraction, exponent }) = Parts::of(text) else {
            return Err(Error::input(format!("expected a number, found `{}`", shorten(text))));
        };
        let fraction = fraction.trim_end_matches('0');
        let digits =
            || whole.bytes().chain(fraction.bytes()).skip_while(|&b| b == b'0').map(|b| b - b'0');
        let (count, exponent) = (digits().count() as i64, exponent - fraction.len() as i64);
        if count == 0 {
            return Ok(0.into());
        }
        if count + exponent > MAX_EXPONENT || exponent < -MAX_PLACES {
            return Err(Error::limit(format!(
                "a number is past the limit of 1e{MAX_EXPONENT} in size or {MAX_PLACES} decimal places"
            )));
        }
        let (sign, exponent) = (if negative { -1 } else { 1 }, exponent as i16);
        if count <= 18 {
            let digits = sign * digits().fold(0, |n, d| 10 * n + i64::from(d));
            return Ok(Self(Form::Decimal { digits, exponent }));
        }
        Ok(decimal(sign * digits().fold(IBig::ZERO, |n, d| 10 * n + d), exponent).into())
    }

    /// Whether `text` is written as a decimal, of whatever size.
    pub fn is_decimal(text: &str) -> bool {
        Parts::of(text).is_some()
    }

    /// The shortest decimal that rounds to `value`: `0.1` is 1/10, as it is in a file.
    pub fn from_f64(value: f64) -> Result<Self> {
        Self::parse(zmij::Buffer::new().format(value))
    }

    /// A computed value, if it is within the size that a written one may have.
    pub fn bounded(value: RBig) -> Result<Self> {
        if ratio_to_f64(&value).abs() < 10f64.powi(MAX_EXPONENT as i32) {
            Ok(value.into())
        } else {
            Err(Error::limit(format!("a coordinate is past the limit of 1e{MAX_EXPONENT}")))
        }
    }

    /// The value.
    pub fn exact(&self) -> RBig {
        match &self.0 {
            Form::Decimal { digits, exponent } => decimal((*digits).into(), *exponent),
            Form::Ratio(ratio) => (**ratio).clone(),
        }
    }

    /// The value, with no gcd spent on lowest terms.
    pub(crate) fn unreduced(&self) -> Relaxed {
        match self.0 {
            Form::Decimal { digits, exponent: exponent @ -19..=0 } => {
                Relaxed::from_parts(digits.into(), 10u64.pow(exponent.unsigned_abs().into()).into())
            }
            _ => self.exact().relax(),
        }
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        match self.0 {
            // Both the digits and the power are doubles here, so there is only one rounding.
            Form::Decimal { digits, exponent }
                if digits.abs() < 1 << 53 && exponent.abs() <= 18 =>
            {
                let power = 10u64.pow(exponent.unsigned_abs().into()) as f64;
                if exponent < 0 { digits as f64 / power } else { digits as f64 * power }
            }
            _ => ratio_to_f64(&self.exact()),
        }
    }

    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        *self == 0.into()
    }
}

/// A decimal as it is written.
struct Parts<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    exponent: i64,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let signed =
            |text: &'a str| (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text));
        let all_digits = |text: &str| text.bytes().all(|b| b.is_ascii_digit());
        let (mantissa, power) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
        let ((negative, mantissa), (small, power)) = (signed(mantissa), signed(power));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let valid = whole.len() + fraction.len() > 0
            && !power.is_empty()
            && [whole, fraction, power].into_iter().all(all_digits);
        let power = i64::from(power.parse().unwrap_or(u32::MAX));
        valid.then_some(Self {
            negative,
            whole,
            fraction,
            exponent: if small { -power } else { power },
        })
    }
}

fn decimal(digits: IBig, exponent: i16) -> RBig {
    let power = UBig::from(10u8).pow(exponent.unsigned_abs().into());
    if exponent < 0 { RBig::from_parts(digits, power) } else { (digits * power).into() }
}

impl From<i64> for Number {
    fn from(digits: i64) -> Self {
        Self(Form::Decimal { digits, exponent: 0 })
    }
}

impl From<RBig> for Number {
    fn from(ratio: RBig) -> Self {
        let compact = || {
            let denominator = u64::try_from(ratio.denominator()).ok()?;
            let places = (0..=18).find(|&k| 10u64.pow(k).is_multiple_of(denominator))?;
            let factor = (10u64.pow(places) / denominator) as i64;
            let digits = i64::try_from(ratio.numerator()).ok()?.checked_mul(factor)?;
            Some(Form::Decimal { digits, exponent: -(places as i16) })
        };
        Self(compact().unwrap_or_else(|| Form::Ratio(Box::new(ratio))))
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (
                &Form::Decimal { digits: a, exponent: e },
                &Form::Decimal { digits: b, exponent: f },
            ) => {
                // A shift of 19 places already outweighs any 64-bit number.
                let shifted =
                    |digits: i64, by: i16| i128::from(digits) * 10i128.pow(by.clamp(0, 19) as u32);
                shifted(a, e - f).cmp(&shifted(b, f - e))
            }
            _ => self.exact().cmp(&other.exact()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number {}

/// The integers that are `values` times their least common denominator.
pub(crate) fn clear_denominators(values: &[RBig]) -> Vec<IBig> {
    over_one_denominator(values.iter().map(RBig::as_relaxed))
}

/// The integers that are `values` times the least common multiple of their denominators.
pub(crate) fn over_one_denominator<'a>(
    values: impl Iterator<Item = &'a Relaxed> + Clone,
) -> Vec<IBig> {
    let mut common = UBig::ONE;
    for denominator in values.clone().map(Relaxed::denominator) {
        if !(&common % denominator).is_zero() {
            common *= denominator / (&common).gcd(denominator);
        }
    }
    values.map(|value| value.numerator() * (&common / value.denominator())).collect()
}

/// The bits of the numerator or the denominator, whichever has more.
pub(crate) fn bits(value: &RBig) -> usize {
    value.numerator().bit_len().max(value.denominator().bit_len())
}

/// The value of a finite double.
pub fn dyadic(value: f64) -> RBig {
    RBig::try_from(value).unwrap_or_default()
}

/// The double nearest to a ratio.
pub fn ratio_to_f64(value: &RBig) -> f64 {
    quotient(value.numerator(), &value.denominator().clone().into())
}

/// The double nearest to a quotient with a positive denominator, unless that is subnormal.
pub(crate) fn quotient(numerator: &IBig, denominator: &IBig) -> f64 {
    let (top, bottom) = (numerator.unsigned_abs(), denominator.unsigned_abs());
    if top.is_zero() {
        return 0.0;
    }
    // Some 64 bits of the quotient, the last of them set if more follow, round as it does.
    let shift = 64 + bottom.bit_len() as isize - top.bit_len() as isize;
    let (leading, rest) =
        (top << shift.max(0) as usize).div_rem(bottom << (-shift).max(0) as usize);
    let leading = u128::try_from(leading).unwrap_or(u128::MAX) | u128::from(!rest.is_zero());
    let power = -shift.clamp(-2000, 2000) as i32;
    let size = leading as f64 * 2f64.powi(power / 2) * 2f64.powi(power - power / 2);
    if *numerator < IBig::ZERO { -size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::ErrorKind;
    use rand::Rng;

    #[test]
    fn every_spelling_is_exact() {
        for text in ["0.1", "+.1", "1.D-1", "100e-3", "0.1000000000000000000000000", "00.01E+01"] {
            assert_eq!(
                Number::parse(text).unwrap().exact(),
                RBig::from_parts(1.into(), 10u8.into())
            );
        }
        assert!(
            Number::parse("0.10000000000000000000001").unwrap() > Number::parse("0.1").unwrap()
        );
        assert!(Number::parse("-1e-300").unwrap() > Number::parse("-1e30").unwrap());
    }

    #[test]
    fn junk_and_giants_are_told_apart() {
        for text in ["", ".", "-", "1e", "nan", "inf", "1.2.3", "--1", "1e+-2", "0x10"] {
            assert_eq!(Number::parse(text).unwrap_err().kind(), ErrorKind::Input, "{text}");
        }
        for text in ["1e150", "1e-401", "1e99999999999999999999"] {
            assert_eq!(Number::parse(text).unwrap_err().kind(), ErrorKind::Limit, "{text}");
        }
    }

    #[test]
    fn rounding_agrees_with_the_standard_library() {
        let mut random = implicitize_base::random(1, 0);
        for _ in 0..2000 {
            let digits = random.random::<i128>() >> random.random_range(0..127);
            let text = format!("{digits}e{}", random.random_range(-250..100));
            assert_eq!(
                Number::parse(&text).unwrap().to_f64(),
                text.parse::<f64>().unwrap(),
                "{text}"
            );
        }
    }
}
