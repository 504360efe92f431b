//! Polynomials that vanish on samples and rise steadily through them.
//!
//! Values alone would be met best by a polynomial with a second sheet close by. So its slope along
//! the normal is also drawn towards 1, a little outside the face and a little inside, as in the 3L
//! algorithm (Blane, Lei, Civi and Cooper 2000). Those rows weigh little, and the problem is linear.

use implicitize_fit::{Exponents, Implicit};
use implicitize_geometry::{Bounds, Frame, PrincipalAxes, Vector};
use implicitize_linalg::{Qr, solve_upper};
use nalgebra::{DMatrix, Matrix3};

/// How far from the face the slopes are taken, as a fraction of its half-width.
const LAYER: f64 = 0.04;
/// No axis of the frame is stretched to less than this fraction of the half-width.
const THINNEST: f64 = 0.1;
/// A coefficient of 1 costs as much as an error of this fraction of the weight of the slopes. It
/// settles what the samples leave open.
const RIDGE: f64 = 1e-4;

/// A point of a face, and the unit normal out of the material.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: Vector,
    pub normal: Vector,
}

/// The fits of every degree up to some limit, from one factorization.
pub(super) struct Ladder {
    pub frame: Frame,
    exponents: Vec<Exponents>,
    r: DMatrix<f64>,
    projected: DMatrix<f64>,
}

/// The number of monomials in three variables up to a degree.
pub(super) fn terms(degree: usize) -> usize {
    (degree + 1) * (degree + 2) * (degree + 3) / 6
}

impl Ladder {
    /// A slope that is off by 1 costs as much as a value of `slope_weight`.
    pub fn new(samples: &[Sample], degree: usize, slope_weight: f64) -> Self {
        let (frame, width) = frame_of(samples);
        let exponents: Vec<Exponents> = (0..=degree)
            .flat_map(|d| (0..=d).flat_map(move |i| (0..=d - i).map(move |j| [i, j, d - i - j])))
            .collect();
        let count = samples.len();
        let mut columns = DMatrix::zeros(exponents.len(), 2 * count + exponents.len());
        let mut powers = vec![Vector::repeat(1.0); degree + 1];
        let raise = |powers: &mut [Vector], point: Vector| {
            let local = frame.local(&point);
            (1..=degree).for_each(|k| powers[k] = powers[k - 1].component_mul(&local));
        };
        for (index, Sample { point, normal }) in samples.iter().enumerate() {
            raise(&mut powers, *point);
            for (entry, &[i, j, k]) in columns.column_mut(index).iter_mut().zip(&exponents) {
                *entry = powers[i].x * powers[j].y * powers[k].z;
            }
            // The samples take turns on the two sides, in an order that follows no grid.
            let side = if (index as f64 * 0.618_033_988_75).fract() < 0.5 { -LAYER } else { LAYER };
            raise(&mut powers, point + normal * (side * width));
            let step = frame.axes * normal * slope_weight;
            let slope =
                |e: usize, axis: usize| e as f64 * powers[e.saturating_sub(1)][axis] * step[axis];
            for (entry, &[i, j, k]) in columns.column_mut(count + index).iter_mut().zip(&exponents)
            {
                let [x, y, z] = [powers[i].x, powers[j].y, powers[k].z];
                *entry = slope(i, 0) * y * z + x * (slope(j, 1) * z + y * slope(k, 2));
            }
        }
        let ridge = RIDGE * slope_weight / width * (count as f64).sqrt();
        columns.columns_mut(2 * count, exponents.len()).fill_diagonal(ridge);
        let is_slope = |row: usize| (count..2 * count).contains(&row);
        let wanted =
            DMatrix::from_fn(
                columns.ncols(),
                1,
                |row, _| if is_slope(row) { slope_weight } else { 0.0 },
            );
        let factors = Qr::new(columns.transpose());
        Self { frame, exponents, projected: factors.project(&wanted), r: factors.into_r() }
    }

    /// The fit of one degree. Its problem is a leading block of the whole.
    pub fn polynomial(&self, degree: usize) -> Implicit {
        let size = terms(degree);
        let mut coefficients = self.projected.rows(0, size).into_owned();
        solve_upper(&self.r.view((0, 0), (size, size)).into_owned(), &mut coefficients);
        Implicit::new(self.exponents.iter().copied().zip(coefficients.iter().copied()))
    }
}

/// A frame along the principal axes of the samples, and half their middle extent.
fn frame_of(samples: &[Sample]) -> (Frame, f64) {
    let points: Vec<Vector> = samples.iter().map(|sample| sample.point).collect();
    let mean = points.iter().sum::<Vector>() / points.len() as f64;
    let rotation = PrincipalAxes::new(&points, &mean, 3).rotation;
    let turned = Bounds::around(points.iter().map(|point| rotation * (point - mean)));
    let turned = turned.unwrap_or(Bounds::point(Vector::zeros()));
    let radii = turned.sides() / 2.0;
    let width = radii.y.max(1e-6 * radii.x).max(1e-14 * mean.norm()).max(1e-100);
    let scales = radii.map(|radius| 1.0 / radius.max(THINNEST * width));
    let origin = mean + rotation.tr_mul(&turned.centre());
    (Frame { origin, axes: Matrix3::from_diagonal(&scales) * rotation }, width)
}

/// The greatest distance from a sample to the zero set, to first order. It is infinite if the
/// gradient anywhere is far from the normal.
pub(super) fn farthest(frame: &Frame, polynomial: &Implicit, samples: &[Sample]) -> f64 {
    let distance = |sample: &Sample| {
        let (value, partials) = polynomial.jet(&frame.local(&sample.point));
        let gradient = frame.axes.tr_mul(&partials);
        let slope = gradient.dot(&sample.normal);
        if slope > super::recognize::AGREEMENT * gradient.norm() {
            value.abs() / slope
        } else {
            f64::INFINITY
        }
    };
    samples.iter().map(distance).fold(0.0, f64::max)
}
