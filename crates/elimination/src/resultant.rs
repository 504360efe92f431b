//! Resultants: of numbers modulo a prime by three formulas, and of polynomials by interpolation.

use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Field, Poly, blackbox, vector};
use implicitize_base::{Control, Result};
use implicitize_kernel::modular::{Matrix, determinant};

/// A way to compute a resultant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formula {
    /// The determinant of Sylvester's matrix.
    Sylvester,
    /// The determinant of Bezout's matrix, without the leading coefficients that unequal degrees
    /// bring in.
    Bezout,
    /// The product that Euclid's algorithm gives. It needs no matrix and is the quickest.
    Euclid,
}

impl Formula {
    /// The number of rows and columns of the matrix for degrees `m` and `n`.
    pub(crate) fn size(self, m: usize, n: usize) -> usize {
        match self {
            Self::Sylvester => m + n,
            Self::Bezout => m.max(n),
            Self::Euclid => 0,
        }
    }

    /// The resultant of `a` and `b`, up to a sign that depends only on their lengths.
    ///
    /// Both are dense, constant first, and not empty. Zeros at the end count towards the degree,
    /// though Bezout's formula needs the longer one to end without.
    pub(crate) fn value(
        self,
        field: Field,
        a: &[u64],
        b: &[u64],
        control: &Control,
    ) -> Result<u64> {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        match self {
            Self::Sylvester => determinant(field, sylvester(a, b), control),
            Self::Bezout => {
                let excess = field.pow(long[long.len() - 1], (long.len() - short.len()) as u64);
                let whole = determinant(field, bezout(field, long, short), control)?;
                Ok(field.mul(whole, field.inv(excess)))
            }
            Self::Euclid => control.check().map(|()| euclid(field, a.to_vec(), b.to_vec())),
        }
    }
}

/// The matrix of `(u, v) -> u a + v b`.
fn sylvester(a: &[u64], b: &[u64]) -> Matrix {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let mut matrix = Matrix::zeros(m + n, m + n);
    (0..n).for_each(|j| matrix.column_mut(j)[j..=j + m].copy_from_slice(a));
    (0..m).for_each(|j| matrix.column_mut(n + j)[j..=j + n].copy_from_slice(b));
    matrix
}

/// The coefficients of `(a(s) b(t) - a(t) b(s)) / (s - t)`, for a `b` that is no longer than `a`.
fn bezout(field: Field, a: &[u64], b: &[u64]) -> Matrix {
    let (size, b) = (a.len() - 1, padded(b.to_vec(), a.len() - 1));
    let (mut matrix, mut column) = (Matrix::zeros(size, size), vec![0; size]);
    for j in 0..size {
        column.remove(0);
        column.push(0);
        vector::add_scaled(field, &mut column, b[j], &a[1..]);
        vector::add_scaled(field, &mut column, field.neg(a[j]), &b[1..]);
        matrix.column_mut(j).copy_from_slice(&column);
    }
    matrix
}

/// Sylvester's determinant by pseudo-division, with one inversion in all.
fn euclid(field: Field, mut a: Vec<u64>, mut b: Vec<u64>) -> u64 {
    let (mut above, mut below, mut odd) = (1, 1, false);
    loop {
        if a.len() < b.len() {
            odd ^= (a.len() - 1) * (b.len() - 1) % 2 == 1;
            std::mem::swap(&mut a, &mut b);
        }
        let (m, n) = (a.len() - 1, b.len() - 1);
        if n == 0 {
            let value = field.mul(field.mul(above, field.pow(b[0], m as u64)), field.inv(below));
            return if odd { field.neg(value) } else { value };
        }
        if b[n] == 0 {
            above = field.mul(above, a[m]);
            b.pop();
            continue;
        }
        let top = a.pop().unwrap_or(0);
        odd ^= n % 2 == 1;
        if top == 0 {
            above = field.mul(above, b[n]);
        } else {
            vector::scale(field, &mut a, b[n]);
            vector::add_scaled(field, &mut a[m - n..], field.neg(top), &b[..n]);
            below = field.mul(below, field.pow(b[n], n as u64 - 1));
        }
    }
}

/// The coefficients with zeros up to the given degree.
pub(crate) fn padded(mut a: Vec<u64>, degree: usize) -> Vec<u64> {
    a.resize(degree + 1, 0);
    a
}

/// The normal form of the resultant of `a` and `b` in `variable`, which stays in the ring.
///
/// It is interpolated, and so is wrong with a chance near `2^-40`.
pub fn resultant(
    ring: Ring<'_>,
    formula: Formula,
    a: &Poly,
    b: &Poly,
    variable: usize,
) -> Result<Poly> {
    let degrees = [a, b].map(|p| p.degree_in(variable) as usize);
    resultant_of_degrees(ring, formula, [a, b], degrees, variable)
}

/// Like [`resultant`], for polynomials that are taken to have degrees at least their own.
pub(crate) fn resultant_of_degrees(
    ring: Ring<'_>,
    formula: Formula,
    inputs: [&Poly; 2],
    degrees: [usize; 2],
    variable: usize,
) -> Result<Poly> {
    let size = formula.size(degrees[0], degrees[1]);
    let bytes = 8.0 * (size as f64).powi(2) * rayon::current_num_threads() as f64;
    ring.control.reserve(bytes, format_args!("a {size} x {size} matrix for each thread"))?;
    let found = blackbox::polynomials(ring, ring.free(inputs[0]), |embedding| {
        let (field, images) = (embedding.field, inputs.map(|p| embedding.reduce(p)));
        Some(move |point: &[u64]| {
            let [a, b] =
                [0, 1].map(|i| padded(images[i].on_line(field, variable, point), degrees[i]));
            Ok(Some(vec![formula.value(field, &a, &b, ring.control)?]))
        })
    })?;
    Ok(ring.normal(&found[0]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::univariate;
    use implicitize_base::random;

    #[test]
    fn each_formula_gives_the_product_over_the_roots() {
        let (field, mut random) = (Field::new((1 << 49) - 81), random(1, 0));
        for (m, n) in (0..7).flat_map(|m| (0..7).map(move |n| (m, n))) {
            let [roots, b] = [m, n + 1].map(|length| blackbox::point(field, length, &mut random));
            let a =
                roots.iter().fold(vec![3], |a, &r| univariate::mul(field, &a, &[field.neg(r), 1]));
            let values = roots.iter().map(|&r| univariate::evaluate(field, &b, r));
            let expected = values.fold(field.pow(3, n as u64), |all, v| field.mul(all, v));
            for formula in [Formula::Sylvester, Formula::Bezout, Formula::Euclid] {
                let found = formula.value(field, &a, &b, &Control::new()).unwrap();
                assert!(found == expected || found == field.neg(expected), "{formula:?} {m} {n}");
            }
        }
    }

    #[test]
    fn euclid_keeps_the_sign_when_coefficients_vanish() {
        let field = Field::new((1 << 49) - 81);
        let bits = |n: u64, length| (0..length).map(|i| (n >> i & 1) * (i + 2)).collect::<Vec<_>>();
        for (i, j) in (0..32).flat_map(|i| (0..16).map(move |j| (i, j))) {
            for (a, b) in [(bits(i, 5), bits(j, 4)), (bits(j, 4), bits(i, 4))] {
                // Euclid's sign is that of the matrix with the leading coefficients first.
                let expected = determinant(field, sylvester(&b, &a), &Control::new()).unwrap();
                assert_eq!(euclid(field, a, b), expected);
            }
        }
    }
}
