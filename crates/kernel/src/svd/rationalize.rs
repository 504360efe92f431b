//! From a vector of approximate ratios to integers with one common denominator.

use dashu_base::{BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, RBig, UBig};

/// A fraction is believed if a random number would come as near to one that is no more complex
/// with a chance of about `2^-CONFIDENCE_BITS`. A wrong guess only costs a failed certificate.
const CONFIDENCE_BITS: usize = 4;

/// The least integers proportional to `entries[j] * 2^exponents[j]`, where each entry may be off by
/// `tolerance`. Entries within it of zero are zero.
///
/// The values are divided by the smallest. A continued fraction is needed only for a value that the
/// denominator so far does not make an integer, and the best known values come first. So the later
/// ones need only as many digits as they have, and not twice as many.
pub(super) fn rationalize(
    entries: &[IBig],
    exponents: &[i64],
    tolerance: &UBig,
) -> Option<Vec<IBig>> {
    let length = |j: usize| entries[j].bit_len() as i64;
    let mut nonzero: Vec<usize> =
        (0..entries.len()).filter(|&j| (&entries[j]).unsigned_abs() > *tolerance).collect();
    let pivot = nonzero.iter().copied().min_by_key(|&j| length(j) + exponents[j])?;
    let unit = (&entries[pivot]).unsigned_abs();
    nonzero.retain(|&j| j != pivot);
    nonzero.sort_by_key(|&j| length(j).max(length(pivot)) + exponents[j]);
    let mut integers = vec![IBig::ZERO; entries.len()];
    integers[pivot] = entries[pivot].signum();
    for j in nonzero {
        let shift = exponents[j] - exponents[pivot];
        if shift > length(pivot) {
            return None;
        }
        let (up, down) = (shift.max(0) as usize, (-shift).max(0) as usize);
        let denominator = (&integers[pivot]).unsigned_abs() << up;
        let error = tolerance * ((&entries[j]).unsigned_abs() / &unit + 2u8);
        let (integer, extra) =
            simplest(&entries[j] * &denominator, error * denominator, &unit << down)?;
        if !extra.is_one() {
            integers.iter_mut().for_each(|integer| *integer *= &extra);
        }
        integers[j] = integer;
    }
    Some(integers)
}

/// The simplest fraction within `error / unit` of `value / unit`, if it can be believed.
fn simplest(value: IBig, error: UBig, unit: UBig) -> Option<(IBig, UBig)> {
    let is_believed = |denominator: &UBig| (denominator.sqr() * &error) << CONFIDENCE_BITS < unit;
    if !is_believed(&UBig::ONE) {
        return None;
    }
    let nearest = (&value + value.signum() * (&unit >> 1)) / &unit;
    if (&nearest * &unit - &value).unsigned_abs() <= error {
        return Some((nearest, UBig::ONE));
    }
    let ends = [&value - &error, &value + &error];
    let [low, high] = ends.map(|end| RBig::from_parts(end, unit.clone()));
    Some(RBig::simplest_in(low, high).into_parts()).filter(|(_, q)| is_believed(q))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::{Monomials, Poly};
    use implicitize_base::random;
    use rand::Rng;

    #[test]
    fn planted_integers_come_back_from_noisy_multiples() {
        let mut random = random(5, 0);
        for _ in 0..300 {
            let mut planted: Vec<IBig> = (0..9)
                .map(|_| IBig::from(random.random_range(-9..10)).pow(random.random_range(1..20)))
                .collect();
            planted[4] = IBig::from(11).pow(random.random_range(0..18));
            let exponents: Vec<i64> = (0..9).map(|_| random.random_range(-50..=0)).collect();
            let factor = IBig::from(random.random::<u64>() | 1 << 63).pow(4);
            let noisy = planted
                .iter()
                .zip(&exponents)
                .map(|(c, &e)| ((c * &factor) << -e as usize) + random.random_range(-1000..=1000));
            let found = rationalize(&noisy.collect::<Vec<_>>(), &exponents, &UBig::from(1000u32));
            let poly = |coefficients| Poly::new(&Monomials::up_to_degree(1, 8), coefficients);
            assert_eq!(poly(found.unwrap()).primitive(), poly(planted).primitive());
        }
    }

    #[test]
    fn the_golden_ratio_is_no_fraction() {
        let entries = [1_000_000_000_000i64, 1_618_033_988_750].map(IBig::from);
        assert_eq!(rationalize(&entries, &[0, 0], &UBig::ONE), None);
    }
}
