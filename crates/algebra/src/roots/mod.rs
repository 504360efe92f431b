//! Roots of univariate polynomials modulo a prime (Cantor and Zassenhaus 1981).

mod batch;
mod power;
#[cfg(test)]
mod tests;

use crate::univariate::{div_rem, gcd, monic, mul, sub_scaled, trimmed};
use crate::{Field, Random};
pub use batch::one_root_each;
use rand::Rng;

/// The distinct roots of `poly`, in ascending order. The zero polynomial is given none.
pub fn all_roots(field: Field, poly: &[u64], random: &mut Random) -> Vec<u64> {
    let poly = monic(field, &trimmed(poly.to_vec()));
    if poly.len() < 2 {
        return Vec::new();
    }
    let frobenius = linear_power(field, 0, field.modulus(), &poly);
    let mut factors = vec![gcd(field, &poly, &sub_scaled(field, &frobenius, 1, &[0, 1]))];
    let mut roots = Vec::new();
    while let Some(factor) = factors.pop() {
        match factor[..] {
            [_] => {}
            [constant, _] => roots.push(field.neg(constant)),
            _ => {
                let shift = random.random_range(0..field.modulus());
                let power = linear_power(field, shift, field.modulus() / 2, &factor);
                let part = gcd(field, &factor, &sub_scaled(field, &power, 1, &[1]));
                factors.extend([div_rem(field, &factor, &part).0, part]);
            }
        }
    }
    roots.sort_unstable();
    roots
}

/// `(t + shift)^exponent` modulo `modulus`.
fn linear_power(field: Field, shift: u64, exponent: u64, modulus: &[u64]) -> Vec<u64> {
    (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
        let mut square = mul(field, &power, &power);
        if exponent >> bit & 1 == 1 {
            square = mul(field, &square, &[shift, 1]);
        }
        div_rem(field, &square, modulus).1
    })
}
