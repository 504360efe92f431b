//! The fraction behind one residue.

use crate::{IBig, UBig};
use dashu_base::{BitTest, DivRem, Gcd, UnsignedAbs};

/// The fraction `(numerator, denominator)` that equals `residue` modulo `modulus`, if there is one
/// whose two parts together are at least `slack` bits shorter than the modulus.
///
/// The parts may differ in size (Monagan's maximal quotient rule). A random residue passes with a
/// chance of about `2^-slack` times the bit length of the modulus.
pub fn rational_reconstruction(
    residue: &UBig,
    modulus: &UBig,
    slack: usize,
) -> Option<(IBig, UBig)> {
    let (mut r, mut next_r) = (modulus.clone(), residue % modulus);
    let (mut t, mut next_t) = (IBig::ZERO, IBig::ONE);
    let mut best = next_r.is_zero().then_some((IBig::ZERO, UBig::ONE));
    let mut widest = slack;
    while !next_r.is_zero() && r.bit_len() > widest {
        if let Some([a, b, c, d]) = small_steps(&r, &next_r, widest) {
            let (x, y) = (r.as_ibig(), next_r.as_ibig());
            (r, next_r) = ((x * a + y * b).unsigned_abs(), (x * c + y * d).unsigned_abs());
            (t, next_t) = (&t * a + &next_t * b, &t * c + &next_t * d);
            continue;
        }
        let (quotient, remainder) = r.div_rem(&next_r);
        if quotient.bit_len() > widest {
            widest = quotient.bit_len();
            best =
                Some((IBig::from_parts(next_t.sign(), next_r.clone()), (&next_t).unsigned_abs()));
        }
        t -= quotient * &next_t;
        std::mem::swap(&mut t, &mut next_t);
        r = std::mem::replace(&mut next_r, remainder);
    }
    best.filter(|(_, denominator)| denominator.gcd(modulus).is_one())
}

/// The matrix of the next steps of Euclid's algorithm, as far as the leading words decide them and
/// the quotients have at most `bits` bits (Lehmer 1938).
fn small_steps(r: &UBig, next_r: &UBig, bits: usize) -> Option<[i64; 4]> {
    let shift = r.bit_len().checked_sub(62).filter(|&shift| shift > 0)?;
    let (mut x, mut y) = (i64::try_from(r >> shift).ok()?, i64::try_from(next_r >> shift).ok()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >> bits.min(62) != 0 {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_of_unequal_parts_come_back() {
        let modulus = UBig::from(3u8).pow(2000);
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        for bits in (1..3000).step_by(97) {
            let (numerator, denominator) =
                (IBig::ONE - (IBig::ONE << bits), UBig::ONE << (3100 - bits));
            let residue =
                (ring.reduce(numerator.clone()) / ring.reduce(denominator.clone())).residue();
            assert_eq!(
                rational_reconstruction(&residue, &modulus, 40),
                Some((numerator, denominator))
            );
        }
    }
}
