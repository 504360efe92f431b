//! Telling noise from a misfit that is a smooth function of the point.

use super::basis::Basis;
use super::cloud::Cloud;
use num_complex::Complex64;

/// The points whose nearest neighbour is looked up, and those among which it is sought.
const PROBES: usize = 400;
const SEARCHED: usize = 1600;

/// Points whose squared distance is below this differ only by rounding.
const SAME_POINT: f64 = 1e-24;

/// Whether neighbouring points are on one side of a polynomial's zero set more often than noise
/// would put them there. The polynomial is then near the points, but does not describe them.
pub(super) fn is_systematic(
    cloud: &Cloud<'_>,
    basis: &Basis,
    coefficients: &[f64],
    indices: &[usize],
) -> bool {
    // Neighbours are judged after a Newton step to the zero set. In a dense band of noise, the points
    // that are nearest as they stand are those with the same residual.
    let mut residuals = Vec::new();
    let mut feet = Vec::new();
    for &index in indices.iter().take(SEARCHED) {
        let at = basis.evaluate(coefficients, &basis.values(cloud.framed(index)));
        let slope: f64 = at.gradient.iter().map(Complex64::norm_sqr).sum();
        let step = if slope > 0.0 { at.value / slope } else { Complex64::ZERO };
        feet.extend(cloud.framed(index).zip(&at.gradient).map(|(z, g)| z - step * g.conj()));
        residuals.push(at.value);
    }
    let feet = feet.chunks_exact(cloud.points.dimension);
    let agreement = |(own, residual): (&[Complex64], &Complex64)| {
        let (mut nearest, mut product) = (f64::INFINITY, 0.0);
        for (foot, other) in feet.clone().zip(&residuals) {
            let distance: f64 = foot.iter().zip(own).map(|(a, b)| (a - b).norm_sqr()).sum();
            if distance > SAME_POINT && distance < nearest {
                (nearest, product) = (distance, (residual * other.conj()).re);
            }
        }
        if product == 0.0 { 0.0 } else { product.signum() }
    };
    let probes = residuals.len().min(PROBES);
    let mean =
        feet.clone().zip(&residuals).take(probes).map(agreement).sum::<f64>() / probes as f64;
    // For noise the mean is zero, with a standard deviation of about 1.3 / sqrt(probes).
    mean > (3.5 / (probes as f64).sqrt()).clamp(0.3, 0.75)
}
