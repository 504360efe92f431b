//! Plane curves of degree 3 or less, straight in integers.
//!
//! Fonts and drawings hold thousands of these, and for them the bookkeeping of primes would cost ten
//! times the algebra. The curve `(p : q : w)` of degree `n` has a symmetric Bezout matrix of size `n`,
//! whose entries are linear in `x` and `y` (Sederberg, Anderson and Goldman 1984). Its determinant is
//! zero if `p`, `q` and `w` share a factor, and otherwise a power `F^k` of the equation, where
//! `k deg F = n`. For `n` up to 3 that leaves two cases: `k = 1`, or `F` is a line.

use dashu_base::Gcd;
use implicitize_algebra::{Fraction, IBig, Poly, RationalMap};

const MAX_DEGREE: usize = 3;

/// The coefficients of `1, t, t^2, t^3`.
type Cubic = [IBig; MAX_DEGREE + 1];
/// A line, as the coefficients of `x`, `y` and 1.
type Line = [IBig; 3];
/// A polynomial whose coefficient of `x^i y^j` is at `[i][j]`.
type Table = [[IBig; MAX_DEGREE + 1]; MAX_DEGREE + 1];

/// The minimal equation of `map`, up to a scalar, if that is a line, a conic or a cubic traced once.
pub fn small_curve(map: &RationalMap) -> Option<Poly> {
    let [x, y] = &map.fractions[..] else { return None };
    let is_small = |poly: &Poly| poly.degree() <= MAX_DEGREE as u64;
    if (map.parameters.len(), map.ring_size()) != (1, 1) || !map.polynomials().all(is_small) {
        return None;
    }
    let curve = over_one_denominator(x, y)?;
    let degree = (1..=MAX_DEGREE).rfind(|&k| curve.iter().any(|part| !part[k].is_zero()))?;
    // The line through the control points `i` and `j` of the power basis.
    let line = |i: usize, j: usize| -> Line {
        let minor = |a: &Cubic, b: &Cubic| &a[i] * &b[j] - &a[j] * &b[i];
        let [p, q, w] = &curve;
        [minor(q, w), minor(w, p), minor(p, q)]
    };
    let table = match degree {
        1 => times_line(&one(), &line(1, 0)),
        2 => minor([&line(2, 1), &line(1, 0)], [&line(2, 0), &line(2, 0)]),
        _ => {
            let [a, b, c, e, f] = [(3, 2), (3, 1), (3, 0), (2, 0), (1, 0)].map(|(i, j)| line(i, j));
            let middle = line(2, 1);
            let d: Line = std::array::from_fn(|k| &c[k] + &middle[k]);
            symmetric_determinant([&a, &b, &c, &d, &e, &f])
        }
    };
    let terms =
        (0u32..).zip(table).flat_map(|(i, row)| (0u32..).zip(row).map(move |(j, c)| ([i, j], c)));
    let equation = Poly::from_terms(2, terms.filter(|(_, c)| !c.is_zero()));
    let is_power = degree > 1 && lies_on_a_line(&curve);
    (!equation.is_constant() && !is_power).then_some(equation)
}

/// The curve as `(p : q : w)`, if the two denominators differ by no more than a scalar.
fn over_one_denominator(x: &Fraction, y: &Fraction) -> Option<[Cubic; 3]> {
    let (below_x, below_y) = (&x.denominator, &y.denominator);
    let (lead_x, lead_y) = (below_x.coefficients().first()?, below_y.coefficients().first()?);
    let common = IBig::from(lead_x.gcd(lead_y));
    let (for_x, for_y) = (lead_y / &common, lead_x / &common);
    let scaled = |poly: &Poly, factor: &IBig| {
        let mut cubic = Cubic::default();
        for (exponents, c) in poly.terms() {
            cubic[exponents[0] as usize] = c * factor;
        }
        cubic
    };
    let w = scaled(below_x, &for_x);
    (w == scaled(below_y, &for_y))
        .then(|| [scaled(&x.numerator, &for_x), scaled(&y.numerator, &for_y), w])
}

/// Whether `p`, `q` and `w` are linearly dependent.
fn lies_on_a_line([p, q, w]: &[Cubic; 3]) -> bool {
    let minor = |i: usize, j: usize| &q[i] * &w[j] - &q[j] * &w[i];
    [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]].into_iter().all(|[i, j, k]| {
        (&p[i] * minor(j, k) - &p[j] * minor(i, k) + &p[k] * minor(i, j)).is_zero()
    })
}

/// The determinant of the matrix with the rows `a b c`, `b d e` and `c e f`.
fn symmetric_determinant([a, b, c, d, e, f]: [&Line; 6]) -> Table {
    let mut sum = times_line(&minor([d, f], [e, e]), a);
    add_times_line(&mut sum, &minor([c, e], [b, f]), b);
    add_times_line(&mut sum, &minor([b, e], [c, d]), c);
    sum
}

/// `a b - c d`.
fn minor([a, b]: [&Line; 2], [c, d]: [&Line; 2]) -> Table {
    let mut difference = Table::default();
    for (s, [i, j]) in POWERS.into_iter().enumerate() {
        for (t, [k, l]) in POWERS.into_iter().enumerate() {
            difference[i + k][j + l] += &a[s] * &b[t] - &c[s] * &d[t];
        }
    }
    difference
}

/// The powers of `x` and `y` that go with the coefficients of a [`Line`].
const POWERS: [[usize; 2]; 3] = [[1, 0], [0, 1], [0, 0]];

fn one() -> Table {
    let mut table = Table::default();
    table[0][0] = IBig::ONE;
    table
}

fn times_line(factor: &Table, line: &Line) -> Table {
    let mut product = Table::default();
    add_times_line(&mut product, factor, line);
    product
}

/// Adds `factor` times `line` to `sum`. The factor has degree 2 at most.
fn add_times_line(sum: &mut Table, factor: &Table, line: &Line) {
    for (coefficient, [k, l]) in line.iter().zip(POWERS).filter(|(c, _)| !c.is_zero()) {
        for i in 0..MAX_DEGREE {
            for j in (0..MAX_DEGREE - i).filter(|&j| !factor[i][j].is_zero()) {
                sum[i + k][j + l] += coefficient * &factor[i][j];
            }
        }
    }
}
