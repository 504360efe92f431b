//! A proof that a polynomial in several variables is irreducible modulo a prime.
//!
//! A factor of degree `e` restricts to a factor of degree `e` on every line. So `e` is a sum of the
//! degrees of the irreducible factors on each line, and a few random lines leave no such `e`.

use crate::univariate::{derivative, div_rem, gcd, monic, sub_scaled};
use crate::{Field, vector};

/// The degrees that a factor of one polynomial may still have.
#[derive(Clone, Debug)]
pub struct FactorDegrees {
    possible: Vec<bool>,
}

impl FactorDegrees {
    /// For a polynomial of this total degree, about which nothing is known.
    pub fn new(degree: usize) -> Self {
        Self { possible: vec![true; degree + 1] }
    }

    /// Takes in the polynomial on one line. Returns false, and learns nothing, if that has a lower
    /// degree or a repeated root.
    pub fn restrict(&mut self, field: Field, on_line: &[u64]) -> bool {
        let has_degree = on_line.len() == self.possible.len() && on_line.len() > 1;
        if !has_degree || gcd(field, on_line, &derivative(field, on_line)).len() > 1 {
            return false;
        }
        let mut sums = vec![false; self.possible.len()];
        sums[0] = true;
        for degree in distinct_degrees(field, &monic(field, on_line)) {
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        self.possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
        true
    }

    /// Whether the lines so far prove that there is no proper factor.
    pub fn is_irreducible(&self) -> bool {
        self.possible.iter().filter(|&&possible| possible).count() == 2
    }
}

/// The degree of each irreducible factor of a monic squarefree polynomial.
///
/// The factors of degree `k` divide `x^(p^k) - x`. Raising to the power `p` is linear, so it is done
/// by a matrix (von zur Gathen and Shoup 1992).
fn distinct_degrees(field: Field, poly: &[u64]) -> Vec<usize> {
    let degree = poly.len() - 1;
    if degree == 1 {
        return vec![1];
    }
    let ring = Quotient::new(field, poly);
    let x: Vec<u64> = (0..degree).map(|i| u64::from(i == 1)).collect();
    let mut x_to_p = x.clone();
    for bit in (0..field.modulus().ilog2()).rev() {
        x_to_p = ring.mul(&x_to_p, &x_to_p);
        if field.modulus() >> bit & 1 == 1 {
            x_to_p = ring.mul(&x_to_p, &[0, 1]);
        }
    }
    let mut frobenius: Vec<u64> = (0..degree).map(|i| u64::from(i == 0)).collect();
    for row in 1..degree {
        frobenius.extend(ring.mul(&frobenius[(row - 1) * degree..], &x_to_p));
    }

    let mut degrees = Vec::new();
    let mut rest = poly.to_vec();
    let mut power = x.clone();
    for k in 1.. {
        if 2 * k >= rest.len() {
            break;
        }
        let previous = power.clone();
        vector::combine(field, &mut power, &previous, &frobenius, degree);
        let factor = gcd(field, &rest, &sub_scaled(field, &power, 1, &x));
        degrees.extend(std::iter::repeat_n(k, (factor.len() - 1) / k));
        rest = div_rem(field, &rest, &factor).0;
    }
    degrees.extend(Some(rest.len() - 1).filter(|&last| last > 0));
    degrees
}

/// The polynomials modulo a monic one, each with as many coefficients as its degree.
struct Quotient {
    field: Field,
    degree: usize,
    /// The remainder of each power of `x` from the degree on.
    remainders: Vec<u64>,
}

impl Quotient {
    fn new(field: Field, modulus: &[u64]) -> Self {
        let degree = modulus.len() - 1;
        let first: Vec<u64> = modulus[..degree].iter().map(|&c| field.neg(c)).collect();
        let mut remainders = first.clone();
        let mut row = first.clone();
        for _ in 1..degree {
            row.rotate_right(1);
            let top = std::mem::take(&mut row[0]);
            vector::add_scaled(field, &mut row, top, &first);
            remainders.extend(&row);
        }
        Self { field, degree, remainders }
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        // The product is a combination of shifted copies of `b`, which are windows of one padded row.
        let zeros = vec![0; self.degree];
        let padded = [&zeros[1..], b, &zeros[..]].concat();
        let reversed: Vec<u64> = a.iter().rev().copied().collect();
        let mut product = vec![0; self.degree + b.len() - 1];
        vector::combine(self.field, &mut product, &reversed, &padded, 1);
        let (low, high) = product.split_at(self.degree);
        let mut sum = vec![0; self.degree];
        vector::combine(self.field, &mut sum, high, &self.remainders, self.degree);
        sum.iter_mut().zip(low).for_each(|(s, &c)| *s = self.field.add(*s, c));
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::univariate::mul;

    #[test]
    fn planted_factors_have_their_degrees() {
        // Modulo 1000003, the number 2 is neither a square nor a cube.
        let field = Field::new(1_000_003);
        assert!(field.pow(2, 500_001) != 1 && field.pow(2, 333_334) != 1);
        let binomial =
            |n: usize| (0..=n).map(|i| [field.neg(2), 0][i.min(1)] + u64::from(i == n)).collect();
        let product = |degrees: &[usize]| {
            let factors = degrees.iter().map(|&n| binomial(n));
            factors.fold(vec![1], |product, factor: Vec<u64>| mul(field, &product, &factor))
        };
        assert_eq!(distinct_degrees(field, &product(&[9, 2, 3, 1])), [1, 2, 3, 9]);

        let mut degrees = FactorDegrees::new(9);
        assert!(!degrees.restrict(field, &product(&[3, 3, 2, 1])), "a repeated factor");
        assert!(degrees.restrict(field, &product(&[6, 3])) && !degrees.is_irreducible());
        assert!(degrees.restrict(field, &product(&[9])) && degrees.is_irreducible());
    }
}
