//! The irreducible factors of a polynomial in one variable over the integers (Zassenhaus 1969).

use crate::residues::{Dense, Residues, factors};
use dashu_base::{BitTest, Gcd, RemEuclid, UnsignedAbs};
use implicitize_algebra::univariate::{derivative, div_rem, gcd, trimmed};
use implicitize_algebra::{Field, IBig, Primes, UBig};
use implicitize_base::{Control, Error, Random, Result};

/// The primes to choose from. Each factor less modulo the prime halves the search.
const TRIED_PRIMES: usize = 5;
/// Short primes make short powers, and still lift many bits at a step.
const PRIME_BITS: u32 = 30;
/// The most subsets of modular factors to try: some seconds.
const MAX_SUBSETS: usize = 1 << 21;

/// Coefficients, constant first.
pub(crate) type Integers = Vec<IBig>;

pub(crate) fn modulo(field: Field, poly: &[IBig]) -> Dense {
    trimmed(poly.iter().map(|c| field.reduce_big(c)).collect())
}

/// The primitive factors of a squarefree polynomial of positive degree.
pub(crate) fn factor(
    poly: &[IBig],
    random: &mut Random,
    control: &Control,
) -> Result<Vec<Integers>> {
    let is_lucky = |field: &Field| {
        let image = modulo(*field, poly);
        image.len() == poly.len() && gcd(*field, &image, &derivative(*field, &image)).len() == 1
    };
    // No more primes are unlucky than the discriminant has words.
    let bits = poly.iter().map(BitTest::bit_len).max().unwrap_or(0) + poly.len();
    let primes = Primes::with_bits(PRIME_BITS, &[]).take(TRIED_PRIMES + bits * poly.len());
    let mut best: Option<(Field, Vec<Dense>)> = None;
    for field in primes.map(|embedding| embedding.field).filter(is_lucky).take(TRIED_PRIMES) {
        control.check()?;
        let parts = factors(field, &modulo(field, poly), random);
        if parts.len() == 1 {
            return Ok(vec![primitive(poly.to_vec())]);
        }
        best = best.filter(|(_, known)| known.len() <= parts.len()).or(Some((field, parts)));
    }
    let (field, parts) =
        best.ok_or_else(|| Error::no_answer("a polynomial has a repeated factor"))?;
    // Mignotte's bound on a factor, times the leading coefficient.
    let (modulus, lifted) = lift(poly, field, &parts, 2 * bits + 2, control)?;
    recombine(poly.to_vec(), lifted, &modulus, control)
}

/// A power of the prime with at least `bits` bits, and the monic factors modulo it (Hensel's lemma).
fn lift(
    poly: &[IBig],
    field: Field,
    parts: &[Dense],
    bits: usize,
    control: &Control,
) -> Result<(IBig, Vec<Integers>)> {
    // An error splits into partial fractions, whose numerators correct the factors.
    let image = modulo(field, poly);
    let cofactor = |part: &Dense| {
        let ring = Residues { field, modulus: part.clone() };
        let inverse = ring.inverse(&div_rem(field, &image, part).0).unwrap_or_default();
        (ring, inverse)
    };
    let cofactors: Vec<(Residues, Dense)> = parts.iter().map(cofactor).collect();
    let mut lifted: Vec<Integers> =
        parts.iter().map(|part| part.iter().map(|&c| c.into()).collect()).collect();
    let mut modulus = IBig::from(field.modulus());
    while modulus.bit_len() <= bits {
        control.check()?;
        let next = &modulus * field.modulus();
        let product = product_modulo(&poly[poly.len() - 1], lifted.iter(), &next);
        let error: Integers = poly.iter().zip(product).map(|(a, b)| (a - b) / &modulus).collect();
        let error = modulo(field, &error);
        for (factor, (ring, inverse)) in lifted.iter_mut().zip(&cofactors) {
            factor
                .iter_mut()
                .zip(ring.mul(&error, inverse))
                .for_each(|(c, step)| *c += &modulus * step);
        }
        modulus = next;
    }
    Ok((modulus, lifted))
}

/// Tries ever larger subsets of the modular factors for one whose product is a true factor.
fn recombine(
    mut rest: Integers,
    mut parts: Vec<Integers>,
    modulus: &IBig,
    control: &Control,
) -> Result<Vec<Integers>> {
    let (mut found, mut subset, mut tries) = (Vec::new(), vec![0], 0);
    while 2 * subset.len() <= parts.len() {
        tries += 1;
        control.check()?;
        if tries > MAX_SUBSETS {
            return Err(Error::limit(
                "there are too many roots or branches to tell which depend on each other",
            ));
        }
        let lead = &rest[rest.len() - 1];
        // The constant term alone rules out nearly every subset.
        let constant = subset.iter().fold(lead.clone(), |c, &i| centred(c * &parts[i][0], modulus));
        let is_possible =
            rest[0].is_zero() || !constant.is_zero() && (lead * &rest[0] % constant).is_zero();
        let candidate = is_possible
            .then(|| primitive(product_modulo(lead, subset.iter().map(|&i| &parts[i]), modulus)));
        if let Some((quotient, factor)) = candidate.and_then(|c| Some((divide(&rest, &c)?, c))) {
            found.push(factor);
            rest = quotient;
            subset.iter().rev().for_each(|&i| drop(parts.remove(i)));
            subset = (0..subset.len()).collect();
            continue;
        }
        let size = subset.len();
        match (0..size).rev().find(|&k| subset[k] < parts.len() - size + k) {
            Some(k) => {
                let first = subset[k] + 1;
                subset.splice(k.., first..first + size - k);
            }
            None => subset = (0..=size).collect(),
        }
    }
    found.push(primitive(rest));
    Ok(found)
}

/// The residue of least size.
fn centred(value: IBig, modulus: &IBig) -> IBig {
    let residue = IBig::from(value.rem_euclid(modulus));
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

fn product_modulo<'a>(
    lead: &IBig,
    factors: impl Iterator<Item = &'a Integers>,
    modulus: &IBig,
) -> Integers {
    factors.fold(vec![lead.clone()], |left, right| {
        let mut product = vec![IBig::ZERO; left.len() + right.len() - 1];
        for (i, a) in left.iter().enumerate() {
            product[i..].iter_mut().zip(right).for_each(|(sum, b)| *sum += a * b);
        }
        product.into_iter().map(|c| centred(c, modulus)).collect()
    })
}

fn primitive(poly: Integers) -> Integers {
    let nonzero = poly.iter().filter(|c| !c.is_zero());
    let content = nonzero.fold(UBig::ZERO, |content, c| content.gcd(c.unsigned_abs()));
    poly.into_iter().map(|c| c / &content).collect()
}

/// The quotient, if it is exact.
fn divide(poly: &[IBig], divisor: &[IBig]) -> Option<Integers> {
    let mut rest = poly.to_vec();
    let mut quotient = vec![IBig::ZERO; poly.len() + 1 - divisor.len()];
    for (shift, digit) in quotient.iter_mut().enumerate().rev() {
        let top = shift + divisor.len() - 1;
        *digit = &rest[top] / &divisor[divisor.len() - 1];
        rest[shift..].iter_mut().zip(divisor).for_each(|(c, d)| *c -= d * &*digit);
        if !rest[top].is_zero() {
            return None;
        }
    }
    rest.iter().all(IBig::is_zero).then_some(quotient)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planted_factors_come_back() {
        // The first is irreducible, and splits modulo every prime.
        let planted: [&[i64]; 4] = [&[1, 0, -10, 0, 1], &[0, 1], &[-7, 3], &[-1_000_003, 5, 0, 12]];
        let planted: Vec<Integers> =
            planted.iter().map(|f| f.iter().map(|&c| c.into()).collect()).collect();
        let product = product_modulo(&IBig::ONE, planted.iter(), &(IBig::ONE << 200));
        let found = factor(&product, &mut implicitize_base::random(1, 0), &Control::new()).unwrap();
        assert_eq!(found.len(), planted.len());
        assert!(planted.iter().all(|factor| found.contains(factor)));
    }
}
