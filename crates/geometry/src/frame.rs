//! Local coordinates, and the principal axes from which they are chosen.

use crate::Vector;
use nalgebra::Matrix3;

/// Jacobi's method converges quadratically, and three columns seldom need more than five sweeps.
const MAX_SWEEPS: usize = 12;
/// Two columns count as orthogonal when their cosine is below this, which is a few roundings.
const ORTHOGONAL: f64 = 1e-14;

/// The map `point -> axes * (point - origin)`. In the plane the third axis is `z`, and unused.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The point with local coordinates zero.
    pub origin: Vector,
    /// One row for each local coordinate.
    pub axes: Matrix3<f64>,
}

impl Frame {
    /// The local coordinates of `point`.
    #[inline]
    pub fn local(&self, point: &Vector) -> Vector {
        self.axes * (point - self.origin)
    }

    /// Replaces points that are measured from `anchor` by their local coordinates.
    pub fn localize(&self, anchor: &Vector, mut points: Vec<Vector>) -> Vec<Vector> {
        let shift = anchor - self.origin;
        points.iter_mut().for_each(|point| *point = self.axes * (*point + shift));
        points
    }

    /// The displacement in the model that changes the local coordinates by `step`. The axes must
    /// be orthogonal.
    pub fn displacement(&self, step: &Vector) -> Vector {
        self.axes.tr_mul(&step.component_div(&self.scales().map(|scale| scale * scale)))
    }

    /// Local units per model unit, along each axis.
    pub fn scales(&self) -> Vector {
        Vector::from_fn(|i, _| self.axes.row(i).norm())
    }

    /// Whether the axes are orthogonal to twelve digits, as proofs assume.
    pub fn is_orthogonal(&self) -> bool {
        let scales = self.scales();
        let rotation = Matrix3::from_fn(|i, j| self.axes[(i, j)] / scales[i]);
        (rotation * rotation.transpose() - Matrix3::identity()).norm() < 1e-12
    }
}

/// The directions in which some points spread most, less and least.
#[derive(Clone, Debug, PartialEq)]
pub struct PrincipalAxes {
    /// A rotation with the directions as rows. In the plane the third is `z`.
    pub rotation: Matrix3<f64>,
    /// The root mean square of the offsets along each direction.
    pub spreads: Vector,
}

impl PrincipalAxes {
    /// The axes of finite `points` about `centre`, in `dimension` 2 or 3.
    ///
    /// One-sided Jacobi rotations (Hestenes 1958) make the columns of the offsets orthogonal. The
    /// eigenvectors of the covariance would lose half the digits of a thin shape's thickness.
    pub fn new(points: &[Vector], centre: &Vector, dimension: usize) -> Self {
        let size = points.iter().map(|p| (p - centre).amax()).fold(f64::MIN_POSITIVE, f64::max);
        let mut offsets: Vec<Vector> = points.iter().map(|p| (p - centre) / size).collect();
        let mut rotation = Matrix3::identity();
        let planes: &[[usize; 2]] =
            if dimension == 2 { &[[0, 1]] } else { &[[0, 1], [0, 2], [1, 2]] };
        for _ in 0..MAX_SWEEPS {
            let before = rotation;
            for &plane in planes {
                if let Some(turn) = jacobi_rotation(&offsets, plane) {
                    offsets.iter_mut().for_each(|offset| *offset = turn * *offset);
                    rotation = turn * rotation;
                }
            }
            if rotation == before {
                break;
            }
        }
        let squares: Vector = offsets.iter().map(|offset| offset.component_mul(offset)).sum();
        let mut order = [0, 1, 2];
        order[..dimension].sort_by(|&i, &j| squares[j].total_cmp(&squares[i]));
        // Each direction's greatest entry is made positive, so that the result is repeatable.
        let direction = |rank: usize| {
            let row: Vector = rotation.row(order[rank]).transpose();
            row.normalize() * row[row.iamax()].signum()
        };
        let first = direction(0);
        let third =
            if dimension == 2 { Vector::z() } else { first.cross(&direction(1)).normalize() };
        Self {
            rotation: Matrix3::from_columns(&[first, third.cross(&first), third]).transpose(),
            spreads: order.map(|k| size * (squares[k] / points.len() as f64).sqrt()).into(),
        }
    }
}

/// The rotation that makes coordinates `i` and `j` of the offsets uncorrelated, unless they are.
fn jacobi_rotation(offsets: &[Vector], [i, j]: [usize; 2]) -> Option<Matrix3<f64>> {
    let moments: Vector =
        offsets.iter().map(|d| Vector::new(d[i] * d[i], d[j] * d[j], d[i] * d[j])).sum();
    let [ii, jj, ij] = moments.into();
    if ij.abs() <= ORTHOGONAL * ii.sqrt() * jj.sqrt() {
        return None;
    }
    let (sine, cosine) = ((2.0 * ij / (ii - jj)).atan() / 2.0).sin_cos();
    let mut turn = Matrix3::identity();
    turn[(i, i)] = cosine;
    turn[(i, j)] = sine;
    turn[(j, i)] = -sine;
    turn[(j, j)] = cosine;
    Some(turn)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_axes_of_a_very_thin_box_are_found() {
        let planted = nalgebra::Rotation3::from_euler_angles(0.3, -1.1, 2.0);
        let sides = Vector::new(3.0, 1e-5, 1e-11);
        let corner = |mask: usize| Vector::from_fn(|k, _| sides[k] * [-1.0, 1.0][mask >> k & 1]);
        let points: Vec<Vector> = (0..8).map(|mask| planted * corner(mask)).collect();
        let found = PrincipalAxes::new(&points, &Vector::zeros(), 3);
        assert!(((found.rotation * planted).abs() - Matrix3::identity()).norm() < 1e-9);
        assert!((found.spreads - sides).amax() < 1e-14);
    }
}
