//! The least singular vector by inverse iteration on the triangular factor.

use implicitize_base::random;
use implicitize_linalg::{Qr, product, solve_upper, solve_upper_transposed, transposed_product};
use nalgebra::DMatrix;
use rand::Rng;

/// The most steps of inverse iteration. Each divides the error by the square of the gap, and with
/// a gap so narrow that these are too few, the vector means nothing anyway.
const STEPS: usize = 12;

/// Steps for a singular value that is wanted within a small factor only.
const ROUGH_STEPS: usize = 3;

/// Estimates of the two least singular values, as shares of the greatest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// The last: `sigma_m / sigma_1`.
    pub least: f64,
    /// The one before: `sigma_(m-1) / sigma_1`, and 1 if there is only one column.
    pub next: f64,
}

impl Gap {
    /// About how far rounding errors can turn the null vector. Near 1, it is not determined at all.
    pub fn uncertainty(self) -> f64 {
        (self.least.max(f64::EPSILON) / self.next).min(1.0)
    }
}

/// The least right singular vector `v` of a matrix `A`, and the means to correct it.
#[derive(Clone, Debug)]
pub struct NullVector<'a> {
    qr: &'a Qr,
    vector: DMatrix<f64>,
    gap: Gap,
    /// The largest entry of the triangular factor, by which it has been divided.
    scale: f64,
    /// An estimate of the greatest singular value of `A`.
    pub(super) norm: f64,
    /// The triangular factor of `A` with `v` as one more row, which makes it regular.
    deflated: DMatrix<f64>,
    /// The cosine and sine that merged each entry of that row.
    rotations: Vec<(f64, f64)>,
}

impl<'a> NullVector<'a> {
    pub(super) fn new(qr: &'a Qr, columns: usize) -> Option<Self> {
        let (mut r, scale) = leading_triangle(qr.r(), columns);
        let mut random = random(0, 0);
        let mut start = || DMatrix::from_fn(columns, 1, |_, _| random.random_range(-1.0..1.0));
        let greatest = greatest_value(&r, start()).max(1.0);
        let (least, vector) = least_pair(&r, start(), STEPS)?;
        let rotations = append_row(&mut r, &(&vector * greatest));
        let (next, _) = least_pair(&r, start(), ROUGH_STEPS)?;
        let gap = Gap { least: least / greatest, next: next.max(least) / greatest };
        Some(Self { qr, vector, gap, scale, norm: greatest * scale, deflated: r, rotations })
    }

    /// The vector, of norm 1.
    pub fn entries(&self) -> &[f64] {
        self.vector.as_slice()
    }

    /// How well the vector stands apart from the next.
    pub fn gap(&self) -> Gap {
        self.gap
    }

    /// The `d` orthogonal to the vector for which `A d` is nearest to `residual`.
    pub(super) fn correction(&self, residual: Vec<f64>) -> DMatrix<f64> {
        let residual = DMatrix::from_vec(residual.len(), 1, residual) / self.scale;
        let mut right = self.qr.project(&residual).resize_vertically(self.vector.len(), 0.0);
        rotate(&self.rotations, right.as_mut_slice(), 0.0);
        solve_upper(&self.deflated, &mut right);
        right
    }
}

/// The leading block of `r` over its largest entry, and that entry. A diagonal entry that is below
/// the rounding error of its column is raised to that, so that one can solve with the block.
fn leading_triangle(r: &DMatrix<f64>, size: usize) -> (DMatrix<f64>, f64) {
    let column = |j: usize| &r.as_slice()[j * r.nrows()..][..=j];
    let largest: Vec<f64> =
        (0..size).map(|j| column(j).iter().fold(0.0, |most, x| x.abs().max(most))).collect();
    let scale = largest.iter().copied().reduce(f64::max).filter(|&x| x > 0.0).unwrap_or(1.0);
    let mut block = vec![0.0; size * size];
    for (j, target) in block.chunks_mut(size).enumerate() {
        target.iter_mut().zip(column(j)).for_each(|(entry, x)| *entry = x / scale);
        let floor = f64::EPSILON / 16.0 * if largest[j] > 0.0 { largest[j] / scale } else { 1.0 };
        target[j] = target[j].abs().max(floor).copysign(target[j]);
    }
    (DMatrix::from_vec(size, size, block), scale)
}

/// Scales `x` to norm 1 and returns the norm that it had, unless that is zero or not finite.
fn normalize(x: &mut DMatrix<f64>) -> Option<f64> {
    let largest = x.amax();
    *x /= largest;
    Some(largest * x.normalize_mut()).filter(|norm| norm.is_finite())
}

fn greatest_value(r: &DMatrix<f64>, mut x: DMatrix<f64>) -> f64 {
    let mut value = 0.0;
    for _ in 0..ROUGH_STEPS {
        x = transposed_product(r, &product(r, &x).normalize());
        value = x.normalize_mut();
    }
    value
}

fn least_pair(r: &DMatrix<f64>, mut x: DMatrix<f64>, steps: usize) -> Option<(f64, DMatrix<f64>)> {
    let mut value = 0.0;
    for _ in 0..steps {
        let before = x.clone();
        solve_upper_transposed(r, &mut x);
        normalize(&mut x)?;
        solve_upper(r, &mut x);
        value = 1.0 / normalize(&mut x)?;
        if (before - &x).amax() <= 4.0 * f64::EPSILON {
            break;
        }
    }
    Some((value, x))
}

/// Makes `r` the triangular factor of itself with `row` below it, by Givens rotations.
fn append_row(r: &mut DMatrix<f64>, row: &DMatrix<f64>) -> Vec<(f64, f64)> {
    let mut rotations = Vec::with_capacity(row.len());
    for (j, column) in r.as_mut_slice().chunks_mut(row.len()).enumerate() {
        let below = rotate(&rotations, column, row[j]);
        let length = column[j].hypot(below);
        rotations.push((column[j] / length, below / length));
        column[j] = length;
    }
    rotations
}

/// Rotates each leading entry of `column` against the entry `below`, and returns what remains there.
fn rotate(rotations: &[(f64, f64)], column: &mut [f64], mut below: f64) -> f64 {
    for (entry, &(cos, sin)) in column.iter_mut().zip(rotations) {
        (*entry, below) = (cos * *entry + sin * below, cos * below - sin * *entry);
    }
    below
}
