//! The polynomials of roots of unity and of multiple angles, in one variable of a ring.

use implicitize_algebra::{Poly, gcd};

/// The minimal polynomial of a primitive root of unity of this order: `z^order - 1` without those
/// of the lower orders.
pub(super) fn cyclotomic(z: &Poly, order: u32) -> Poly {
    let one = Poly::constant(z.variables(), 1);
    let mut known: Vec<(u32, Poly)> = Vec::new();
    for n in (1..=order).filter(|&n| order.is_multiple_of(n)) {
        let lower = known.iter().filter(|(d, _)| n.is_multiple_of(*d));
        let own = lower.fold(&z.pow(n) - &one, |rest, (_, factor)| gcd::quotient(&rest, factor));
        known.push((n, own));
    }
    known.pop().map_or(one, |(_, own)| own)
}

/// `cos(k a)` and `sin(k a)/sin(a)` for `k` from 0 to `last`, as polynomials in `cos(a)`: those of
/// Chebyshev.
pub(super) fn multiples(cos: &Poly, last: usize) -> Vec<[Poly; 2]> {
    let [zero, one] = [0, 1].map(|value| Poly::constant(cos.variables(), value));
    let mut all = vec![[one.clone(), zero], [cos.clone(), one]];
    let twice = cos.scale(&2.into());
    for k in 2..=last {
        all.push([0, 1].map(|kind| &(&twice * &all[k - 1][kind]) - &all[k - 2][kind]));
    }
    all.truncate(last + 1);
    all
}

/// The minimal polynomial of the real part of a primitive root of unity, of an order above 2.
///
/// That of the root is symmetric, and `z^k + z^-k` is twice the cosine of `k` times its angle.
pub(super) fn of_cosine(variables: usize, v: usize, order: u32) -> Poly {
    let cos = Poly::variable(variables, v);
    let coefficients = cyclotomic(&cos, order).coefficients_in(v);
    let middle = coefficients.len() / 2;
    let cosines = multiples(&cos, middle);
    let term = |k: usize| (&coefficients[middle + k] * &cosines[k][0]).scale(&2.into());
    (1..=middle).fold(coefficients[middle].clone(), |sum, k| &sum + &term(k)).primitive()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cosine_of_a_seventh_turn_has_its_textbook_polynomial() {
        let terms = [([3], 8), ([2], 4), ([1], -4), ([0], -1)];
        assert_eq!(of_cosine(1, 0, 7), Poly::from_terms(1, terms.map(|(e, c)| (e, c.into()))));
    }
}
