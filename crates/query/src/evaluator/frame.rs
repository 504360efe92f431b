//! Coordinates in which a polynomial does not cancel near some points.
//!
//! The equation of a nearly flat patch has many sheets close to its plane. Its terms cancel to
//! noise unless one coordinate measures the height above that plane. A shear with short dyadic
//! entries does that as well as a rotation, and is cheap to apply exactly.

use crate::Vector;
use dashu_base::BitTest;
use implicitize_algebra::{IBig, Poly, RBig};
use implicitize_base::{Control, Result};
use implicitize_geometry::{Frame, PrincipalAxes};
use nalgebra::Matrix3;

/// Points are flat if their least spread is below this fraction of their greatest.
const FLAT: f64 = 0.316;
/// Slopes are multiples of this, and no axis is scaled below this fraction of the longest.
const GRAIN: f64 = 1.0 / (1u64 << 20) as f64;

/// The local coordinates `(point - origin) / scales`, with the slopes first taken off the height.
pub(super) struct Placement {
    origin: Vector,
    scales: Vector,
    /// The axis that serves as the height.
    height: usize,
    /// The rise of the points' plane along each other axis.
    slopes: Vector,
}

impl Placement {
    pub fn around(points: &[Vector], dimension: usize) -> Self {
        let mut placed = Self {
            origin: Vector::zeros(),
            scales: Vector::repeat(1.0),
            height: 0,
            slopes: Vector::zeros(),
        };
        let mean = points.iter().sum::<Vector>() / points.len() as f64;
        let size = points.iter().map(|p| (p - mean).amax()).fold(0.0, f64::max);
        if !(1e-280..1e280).contains(&size) || !mean.sum().is_finite() {
            return placed;
        }
        let offsets = || points.iter().map(|p| (p - mean) / size);
        placed.lay_flat(&PrincipalAxes::new(points, &mean, dimension), dimension);
        for k in (0..dimension).filter(|&k| k != placed.height).chain([placed.height]) {
            let slopes = if k == placed.height { placed.slopes } else { Vector::zeros() };
            let extent = offsets().map(|d| (d[k] - slopes.dot(&d)).abs()).fold(GRAIN, f64::max);
            placed.scales[k] = (extent * size).log2().ceil().exp2();
            let (centre, grain) =
                (mean[k] + slopes.dot(&(placed.origin - mean)), placed.scales[k] / 16.0);
            placed.origin[k] = (centre / grain).round() * grain;
        }
        placed
    }

    /// Measures the height from the points' own line or plane, if they lie close to one.
    fn lay_flat(&mut self, axes: &PrincipalAxes, dimension: usize) {
        if axes.spreads[dimension - 1] < FLAT * axes.spreads[0] {
            let normal = axes.rotation.row(dimension - 1).transpose();
            self.height = normal.iamax();
            self.slopes = normal.map(|n| (-n / normal[self.height] / GRAIN).round() * GRAIN);
            self.slopes[self.height] = 0.0;
        }
    }

    pub fn frame(&self) -> Frame {
        let entry = |i: usize, j: usize| {
            (f64::from(i == j) - f64::from(i == self.height) * self.slopes[j]) / self.scales[i]
        };
        Frame { origin: self.origin, axes: Matrix3::from_fn(entry) }
    }

    /// `2^n` times `poly` in the local coordinates, and `n`.
    pub fn express(
        &self,
        mut poly: Poly,
        dimension: usize,
        control: &Control,
    ) -> Result<(Poly, usize)> {
        let exact = |x: f64| RBig::try_from(x).unwrap_or_default();
        let (variables, mut gained) = (poly.variables(), 0);
        for k in [self.height].into_iter().chain((0..dimension).filter(|&k| k != self.height)) {
            control.check()?;
            let mut constant = exact(self.origin[k]);
            let mut terms = vec![(Poly::variable(variables, k), exact(self.scales[k]))];
            for j in (0..dimension).filter(|_| k == self.height) {
                constant -= exact(self.slopes[j]) * exact(self.origin[j]);
                terms.push((Poly::variable(variables, j), exact(self.slopes[j])));
            }
            terms.push((Poly::constant(variables, 1), constant));
            let bits = terms.iter().map(|(_, c)| c.denominator().bit_len() - 1).max().unwrap_or(0);
            let above = terms.iter().fold(Poly::zero(variables), |sum, (term, c)| {
                &sum + &term.scale(&((c.numerator() << bits) / c.denominator()))
            });
            let degree = poly.degree_in(k);
            poly =
                poly.substitute(k, &above, &Poly::constant(variables, IBig::ONE << bits), degree);
            gained += bits * degree as usize;
        }
        Ok((poly, gained))
    }
}
