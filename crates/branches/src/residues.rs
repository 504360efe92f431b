//! Polynomials in one variable over a prime field, modulo another: their arithmetic, roots and factors.

use implicitize_algebra::univariate::{div_rem, gcd, monic, mul, scale, sub_scaled, trimmed};
use implicitize_algebra::{Field, ModPoly, vector};
use implicitize_base::Random;

/// Coefficients, constant first, with no trailing zero.
pub(crate) type Dense = Vec<u64>;

/// The polynomials modulo one of positive degree. They form a field if that is irreducible.
#[derive(Clone, Debug)]
pub(crate) struct Residues {
    pub field: Field,
    pub modulus: Dense,
}

impl Residues {
    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn reduce(&self, a: &[u64]) -> Dense {
        if a.len() < self.modulus.len() {
            a.to_vec()
        } else {
            div_rem(self.field, a, &self.modulus).1
        }
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Dense {
        self.reduce(&mul(self.field, a, b))
    }

    /// `a d - b c`.
    pub fn cross(&self, [a, b]: [&[u64]; 2], [c, d]: [&[u64]; 2]) -> Dense {
        sub_scaled(self.field, &self.mul(a, d), 1, &self.mul(b, c))
    }

    pub fn pow(&self, a: &[u64], exponent: u64) -> Dense {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, a) } else { square }
        })
    }

    /// The inverse, by Euclid's algorithm, unless `a` shares a factor with the modulus.
    pub fn inverse(&self, a: &[u64]) -> Option<Dense> {
        let field = self.field;
        // Each remainder is its multiplier times `a`.
        let (mut old, mut new) = ((self.modulus.clone(), Vec::new()), (self.reduce(a), vec![1]));
        while new.0.len() > 1 {
            let (quotient, remainder) = div_rem(field, &old.0, &new.0);
            let multiplier = sub_scaled(field, &old.1, 1, &mul(field, &quotient, &new.1));
            old = std::mem::replace(&mut new, (remainder, multiplier));
        }
        Some(scale(field, &new.1, field.inv(*new.0.first()?)))
    }

    /// The value of `poly` where its variables have these `values`.
    pub fn evaluate(&self, poly: &ModPoly, values: &[Dense]) -> Dense {
        let field = self.field;
        if values.iter().all(|value| value.len() <= 1) {
            let point: Vec<u64> =
                values.iter().map(|value| value.first().copied().unwrap_or(0)).collect();
            return trimmed(vec![poly.evaluate(field, &point)]);
        }
        let table = |(value, degree): (&Dense, u32)| {
            let powers = std::iter::successors(Some(vec![1]), |power| Some(self.mul(power, value)));
            powers.take(degree as usize + 1).collect()
        };
        let powers: Vec<Vec<Dense>> =
            values.iter().zip(poly.monomials().degrees()).map(table).collect();
        poly.terms().fold(Vec::new(), |sum, (exponents, &coefficient)| {
            let factors = powers.iter().zip(exponents).filter(|&(_, &e)| e > 0);
            let term =
                factors.fold(vec![1], |term, (powers, &e)| self.mul(&term, &powers[e as usize]));
            sub_scaled(field, &sum, field.neg(coefficient), &term)
        })
    }

    /// The rank of a matrix over this field.
    pub fn rank(&self, mut rows: Vec<Vec<Dense>>) -> usize {
        let mut rank = 0;
        while let Some(pivot) = rows.pop() {
            let Some(column) = pivot.iter().position(|entry| !entry.is_empty()) else { continue };
            for row in rows.iter_mut().filter(|row| !row[column].is_empty()) {
                let lead = row[column].clone();
                for (entry, own) in row.iter_mut().zip(&pivot) {
                    *entry = self.cross([&pivot[column], own], [&lead, entry]);
                }
            }
            rank += 1;
        }
        rank
    }
}

/// The distinct roots of a nonzero polynomial, in a random order.
pub(crate) fn roots(field: Field, poly: &[u64], random: &mut Random) -> Vec<u64> {
    let mut linear = monic(field, poly);
    if linear.len() > 2 {
        let ring = Residues { field, modulus: linear };
        let frobenius = ring.pow(&[0, 1], field.modulus());
        linear = gcd(field, &ring.modulus, &sub_scaled(field, &frobenius, 1, &[0, 1]));
    }
    split(field, linear, 1, None, random).iter().map(|factor| field.neg(factor[0])).collect()
}

/// The monic irreducible factors of a squarefree polynomial. Those of degree `k` divide `x^(p^k) - x`.
pub(crate) fn factors(field: Field, poly: &[u64], random: &mut Random) -> Vec<Dense> {
    let mut rest = monic(field, poly);
    if rest.len() <= 2 {
        return vec![rest];
    }
    let frobenius = Frobenius::new(&Residues { field, modulus: rest.clone() });
    let (mut found, mut power, mut degree) = (Vec::new(), vec![0, 1], 1);
    while 2 * degree < rest.len() {
        power = frobenius.apply(&power);
        let part = gcd(field, &rest, &sub_scaled(field, &power, 1, &[0, 1]));
        rest = div_rem(field, &rest, &part).0;
        found.extend(split(field, part, degree, Some(&frobenius), random));
        degree += 1;
    }
    found.extend((rest.len() > 1).then_some(rest));
    found
}

/// Raising to the power `p` modulo a polynomial. It is linear, so it is done by a matrix.
struct Frobenius {
    field: Field,
    degree: usize,
    /// The image of each power of `x`, end to end.
    rows: Vec<u64>,
}

impl Frobenius {
    fn new(ring: &Residues) -> Self {
        let (field, degree) = (ring.field, ring.degree());
        let of_x = ring.pow(&[0, 1], field.modulus());
        let mut rows = vec![0; degree * degree];
        let images = std::iter::successors(Some(vec![1]), |image| Some(ring.mul(image, &of_x)));
        rows.chunks_mut(degree)
            .zip(images)
            .for_each(|(row, image)| row[..image.len()].copy_from_slice(&image));
        Self { field, degree, rows }
    }

    fn apply(&self, a: &[u64]) -> Dense {
        let mut image = vec![0; self.degree];
        vector::combine(self.field, &mut image, a, &self.rows, self.degree);
        trimmed(image)
    }
}

/// The factors of a monic product of distinct irreducible ones of one `degree` (Cantor and Zassenhaus 1981).
/// Above degree 1 it needs the `frobenius` map modulo a multiple of the product.
fn split(
    field: Field,
    product: Dense,
    degree: usize,
    frobenius: Option<&Frobenius>,
    random: &mut Random,
) -> Vec<Dense> {
    let (mut found, mut pending) = (Vec::new(), vec![product]);
    while let Some(modulus) = pending.pop() {
        if modulus.len() <= degree + 1 {
            found.extend((modulus.len() > 1).then_some(modulus));
            continue;
        }
        let ring = Residues { field, modulus };
        // The norm of a random element is a number modulo each factor, and a square for half of them.
        let mut conjugate: Dense = (0..ring.degree()).map(|_| field.random(random)).collect();
        let mut norm = conjugate.clone();
        for frobenius in std::iter::repeat_n(frobenius, degree - 1).flatten() {
            conjugate = ring.reduce(&frobenius.apply(&conjugate));
            norm = ring.mul(&norm, &conjugate);
        }
        let character = ring.pow(&norm, field.modulus() / 2);
        let squares = gcd(field, &ring.modulus, &sub_scaled(field, &character, 1, &[1]));
        pending.push(div_rem(field, &ring.modulus, &squares).0);
        pending.push(squares);
    }
    found
}
