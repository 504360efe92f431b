//! Polynomials with integer coefficients.

use crate::{Field, IBig, ModPoly, MonomialOrder, Monomials, Sparse, UBig, total_degree};
use dashu_base::{DivRem, Gcd, Sign};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial over the integers. `+`, `-` and `*` work on references.
///
/// Exponents are `u32`. Whoever reads input bounds them, so that products cannot overflow.
pub type Poly = Sparse<IBig>;

impl Poly {
    /// A constant.
    pub fn constant(variables: usize, value: impl Into<IBig>) -> Self {
        Self::term(&vec![0; variables], value)
    }

    /// The variable at `index`.
    pub fn variable(variables: usize, index: usize) -> Self {
        Self::term(&(0..variables).map(|v| u32::from(v == index)).collect::<Vec<_>>(), 1)
    }

    /// One term.
    pub fn term(exponents: &[u32], coefficient: impl Into<IBig>) -> Self {
        let mut poly = Self::zero(exponents.len());
        poly.push_least(exponents, coefficient.into());
        poly
    }

    /// The sum of the given terms, which may repeat and come in any order.
    pub fn from_terms<E: AsRef<[u32]>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, IBig)>,
    ) -> Self {
        let (mut monomials, mut coefficients) = (Monomials::new(variables), Vec::new());
        for (exponents, coefficient) in terms {
            monomials.push(exponents.as_ref());
            coefficients.push(coefficient);
        }
        Self::merging(&monomials, coefficients, |a, b| a + b)
    }

    /// The polynomial in `variables` variables with each exponent vector rewritten by `f`, which
    /// receives the old vector and a new one full of zeros.
    pub fn map_exponents(&self, variables: usize, mut f: impl FnMut(&[u32], &mut [u32])) -> Self {
        let (mut monomials, mut row) = (Monomials::new(variables), vec![0; variables]);
        for exponents in self.monomials().iter() {
            row.fill(0);
            f(exponents, &mut row);
            monomials.push(&row);
        }
        Self::merging(&monomials, self.coefficients().to_vec(), |a, b| a + b)
    }

    /// The product with an integer.
    pub fn scale(&self, factor: &IBig) -> Self {
        self.map(|c| c * factor)
    }

    /// The power.
    pub fn pow(&self, exponent: u32) -> Self {
        let one = Self::constant(self.variables(), 1);
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(one, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        let mut derivative = Self::zero(self.variables());
        for (exponents, c) in self.terms().filter(|(e, _)| e[variable] > 0) {
            let mut lowered = exponents.to_vec();
            lowered[variable] -= 1;
            derivative.push_least(&lowered, c * exponents[variable]);
        }
        derivative
    }

    /// The coefficients of the powers of `variable`, constant first, in the same variables.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut parts = vec![Self::zero(self.variables()); self.degree_in(variable) as usize + 1];
        for (exponents, c) in self.terms() {
            let mut rest = exponents.to_vec();
            let power = std::mem::take(&mut rest[variable]);
            parts[power as usize].push_least(&rest, c.clone());
        }
        parts
    }

    /// `denominator^degree` times the polynomial at `variable = numerator / denominator`, for a
    /// `degree` that is at least the degree in that variable.
    pub fn substitute(
        &self,
        variable: usize,
        numerator: &Self,
        denominator: &Self,
        degree: u32,
    ) -> Self {
        let mut weight = denominator.pow(degree - self.degree_in(variable));
        let mut parts = self.coefficients_in(variable);
        let leading =
            parts.pop().map_or_else(|| Self::zero(self.variables()), |part| &part * &weight);
        parts.iter().rev().fold(leading, |sum, part| {
            weight = &weight * denominator;
            &(&sum * numerator) + &(part * &weight)
        })
    }

    /// The remainder by `v^2 = radicand`, for each of the last variables and its radicand.
    pub fn reduce_radicals(&self, radicands: &[IBig]) -> Self {
        let first = self.variables() - radicands.len();
        let reduced = self.terms().map(|(exponents, c)| {
            let (mut exponents, mut c) = (exponents.to_vec(), c.clone());
            for (e, radicand) in exponents[first..].iter_mut().zip(radicands) {
                c *= radicand.pow(*e as usize / 2);
                *e %= 2;
            }
            (exponents, c)
        });
        Self::from_terms(self.variables(), reduced)
    }

    /// The gcd of the coefficients, and zero for the zero polynomial.
    pub fn content(&self) -> UBig {
        let mut content = UBig::ZERO;
        for c in self.coefficients() {
            content = (&content).gcd(c);
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// The polynomial without its content, and with a positive leading coefficient.
    pub fn primitive(&self) -> Self {
        let sign = self.coefficients().first().map_or(Sign::Positive, IBig::sign);
        let divisor = IBig::from_parts(sign, self.content());
        if divisor.is_one() { self.clone() } else { self.map(|c| c / &divisor) }
    }

    /// The bit length of the largest coefficient.
    pub fn height(&self) -> usize {
        let bits = |c: &IBig| {
            let words = c.as_sign_words().1;
            words.last().map_or(0, |top| 64 * words.len() - top.leading_zeros() as usize)
        };
        self.coefficients().iter().map(bits).max().unwrap_or(0)
    }

    /// The image modulo a prime.
    pub fn modulo(&self, field: Field) -> ModPoly {
        self.map(|c| field.reduce_big(c))
    }

    /// The quotient, if `divisor` is nonzero and divides exactly over the integers.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        // Keys that add like exponents and sort like grevlex.
        let key = |e: &[u32]| -> Vec<i64> {
            let reversed = e.iter().rev().map(|&e| -i64::from(e));
            std::iter::once(total_degree(e) as i64).chain(reversed).collect()
        };
        let divisor: Vec<_> = divisor.terms().map(|(e, c)| (key(e), c)).collect();
        let ((leading_key, leading), tail) = divisor.split_first()?;
        let mut rest: BTreeMap<_, _> = self.terms().map(|(e, c)| (key(e), c.clone())).collect();
        let mut quotient = Self::zero(self.variables());
        while let Some((top, c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            let shift: Vec<i64> = top.iter().zip(leading_key).map(|(a, b)| a - b).collect();
            let exponents: Option<Vec<u32>> =
                shift[1..].iter().rev().map(|&e| (-e).try_into().ok()).collect();
            let (factor, remainder) = c.div_rem(*leading);
            let exponents = exponents.filter(|_| remainder.is_zero())?;
            for (key, c) in tail {
                let key = key.iter().zip(&shift).map(|(a, b)| a + b).collect();
                *rest.entry(key).or_default() -= &factor * *c;
            }
            quotient.push_least(&exponents, factor);
        }
        Some(quotient)
    }

    /// The sum with `sign` times `other`, by merging the two sorted lists.
    fn add_signed(&self, other: &Self, sign: Sign) -> Self {
        assert_eq!(self.variables(), other.variables());
        let mut sum = Self::zero(self.variables());
        let mut left = self.terms().peekable();
        for (e, c) in other.terms() {
            let greater =
                |(f, _): &(&[u32], _)| MonomialOrder::Grevlex.compare(f, e) == Ordering::Greater;
            while let Some((f, d)) = left.next_if(greater) {
                sum.push_least(f, d.clone());
            }
            let c = c.clone() * sign;
            sum.push_least(
                e,
                if let Some((_, d)) = left.next_if(|(f, _)| *f == e) { c + d } else { c },
            );
        }
        left.for_each(|(f, d)| sum.push_least(f, d.clone()));
        sum
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: Self) -> Poly {
        self.add_signed(other, Sign::Positive)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: Self) -> Poly {
        self.add_signed(other, Sign::Negative)
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        self.map(|c| -c)
    }
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: Self) -> Poly {
        assert_eq!(self.variables(), other.variables());
        // The products with a single term are distinct, so they need no table.
        let is_plain = self.term_count().min(other.term_count()) <= 1;
        let keys = if is_plain { None } else { product_keys(self.monomials(), other.monomials()) };
        let mut positions = FxHashMap::<u128, usize>::default();
        let (mut monomials, mut sums) = (Monomials::new(self.variables()), Vec::<IBig>::new());
        let mut row = vec![0; self.variables()];
        for (i, (e, a)) in self.terms().enumerate() {
            for (j, (f, b)) in other.terms().enumerate() {
                if let Some([left, right]) = &keys {
                    let position = *positions.entry(left[i] + right[j]).or_insert(sums.len());
                    if let Some(sum) = sums.get_mut(position) {
                        *sum += a * b;
                        continue;
                    }
                }
                row.iter_mut().zip(e.iter().zip(f)).for_each(|(sum, (e, f))| *sum = e + f);
                monomials.push(&row);
                sums.push(a * b);
            }
        }
        Poly::merging(&monomials, sums, |a, b| a + b)
    }
}

/// A number for each monomial of two factors, such that sums of them tell the products apart
/// (Kronecker's substitution), if a double word can hold those.
fn product_keys(a: &Monomials, b: &Monomials) -> Option<[Vec<u128>; 2]> {
    let radices: Vec<u128> = a
        .degrees()
        .iter()
        .zip(b.degrees())
        .map(|(&d, e)| u128::from(d) + u128::from(e) + 1)
        .collect();
    radices.iter().try_fold(1u128, |size, &radix| size.checked_mul(radix))?;
    let key =
        |e: &[u32]| e.iter().zip(&radices).fold(0, |key, (&e, radix)| key * radix + u128::from(e));
    Some([a, b].map(|monomials| monomials.iter().map(key).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    fn random_poly(random: &mut implicitize_base::Random) -> Poly {
        let terms = (0..random.random_range(1..8)).map(|_| {
            let exponents: [u32; 3] = std::array::from_fn(|_| random.random_range(0..4));
            (exponents, IBig::from(random.random_range(-9..10)).pow(23))
        });
        Poly::from_terms(3, terms.collect::<Vec<_>>())
    }

    #[test]
    fn arithmetic_commutes_with_evaluation() {
        let (field, mut random) = (Field::new((1 << 61) - 1), implicitize_base::random(2, 0));
        for _ in 0..200 {
            let [a, b, c] = std::array::from_fn(|_| random_poly(&mut random));
            let mut point: [u64; 3] = std::array::from_fn(|_| field.random(&mut random));
            let at = |p: &Poly, point: &[u64]| p.modulo(field).evaluate(field, point);
            let [x, y, z] = [&a, &b, &c].map(|p| at(p, &point));
            let expected = field.sub(field.mul_add(x, y, z), field.pow(x, 3));
            assert_eq!(at(&(&(&(&a * &b) + &c) - &a.pow(3)), &point), expected);
            if z != 0 {
                let composed = at(&a.substitute(1, &b, &c, 4), &point);
                point[1] = field.mul(y, field.inv(z));
                assert_eq!(composed, field.mul(at(&a, &point), field.pow(z, 4)));
            }
        }
    }

    #[test]
    fn division_undoes_multiplication_and_nothing_else() {
        let mut random = implicitize_base::random(3, 0);
        for _ in 0..200 {
            let (a, b) = (random_poly(&mut random), random_poly(&mut random));
            if !b.is_constant() {
                assert_eq!((&a * &b).divide(&b), Some(a.clone()));
                assert_eq!((&(&a * &b) + &Poly::constant(3, 1)).divide(&b), None);
            }
        }
    }
}
