//! Offset surfaces, which are not rational, as Bezier patches with a proved error.
//!
//! On each patch the unit normal is interpolated by a polynomial field `n`. The true normal is along
//! a polynomial field `m`, so Bernstein coefficients bound both the angle between the two and the
//! length of `n`.

use super::{Patchwork, unit_normal};
use crate::brep::subdivided;
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bernstein, Vector};
use implicitize_spline::{Bezier, Domain, Layout};
use nalgebra::{SMatrix, Vector4};
use std::f64::consts::PI;

/// The degree of the interpolated normal in each parameter. Halving a patch gains 2^5.
const DEGREE: usize = 4;
const NODES: usize = DEGREE + 1;
/// Patches are halved only while there are fewer than this.
const MAX_PATCHES: usize = 2048;
/// The highest degree of a basis: the proof works at four times as much.
const MAX_BASIS_DEGREE: usize = 25;

type Field = [Bernstein; 3];
type Square = SMatrix<f64, NODES, NODES>;

/// The offset of `basis`, with the same parameters. A patch with a pole has an infinite error.
pub(super) fn patchwork(
    basis: &Patchwork,
    distance: f64,
    accuracy: f64,
    control: &Control,
) -> Result<Patchwork> {
    if basis.patches.iter().flat_map(|p| p.layout().bidegree()).any(|n| n > MAX_BASIS_DEGREE) {
        return Err(Error::limit(format!(
            "the basis of its offset is past degree {MAX_BASIS_DEGREE}"
        )));
    }
    let columns = basis.breaks[1].len() - 1;
    let part = |parts: [usize; 2], i: usize, j: usize| {
        let range =
            |k: usize, parts: usize| [k % parts, k % parts + 1].map(|k| k as f64 / parts as f64);
        let whole = &basis.patches[i / parts[0] * columns + j / parts[1]];
        whole.restrict(&Domain::Rectangle([range(i, parts[0]), range(j, parts[1])]))
    };
    let mut parts = [1, 1];
    while basis.patches.len() * parts[0] * parts[1] < MAX_PATCHES {
        let width = columns * parts[1];
        let mut misses = [0.0f64; 2];
        for k in 0..basis.patches.len() * parts[0] * parts[1] {
            control.check()?;
            let found = sampled_misses(&part(parts, k / width, k % width));
            misses = [0, 1].map(|axis| misses[axis].max(found[axis]));
        }
        if (misses[0] + misses[1]) * distance.abs() <= accuracy {
            break;
        }
        parts[usize::from(misses[1] > misses[0])] *= 2;
    }
    let breaks = [0, 1].map(|axis| subdivided(&basis.breaks[axis], parts[axis]));
    Ok(Patchwork::new(breaks, |i, j| offset(&part(parts, i, j), distance)))
}

/// The Chebyshev nodes, which keep clear of poles on the sides.
fn node(k: usize) -> f64 {
    (1.0 - (PI * (k as f64 + 0.5) / NODES as f64).cos()) / 2.0
}

/// The control points of the polynomial field that agrees with the unit normal at the nodes.
fn interpolated_normals(patch: &Bezier) -> Bezier {
    const BINOMIALS: [f64; NODES] = [1.0, 4.0, 6.0, 4.0, 1.0];
    let values = Square::from_fn(|k, i| {
        BINOMIALS[i] * node(k).powi(i as i32) * (1.0 - node(k)).powi((DEGREE - i) as i32)
    });
    let inverse = values.try_inverse().unwrap_or_else(Square::identity);
    let layout = Layout::Tensor(DEGREE, DEGREE);
    let normals: Vec<Vector> =
        layout.indices().map(|(i, j)| unit_normal(&patch.jet([node(i), node(j)]))).collect();
    let [x, y, z] = [0, 1, 2]
        .map(|k| inverse * Square::from_fn(|i, j| normals[i * NODES + j][k]) * inverse.transpose());
    Bezier::new(
        layout,
        3,
        layout.indices().map(|at| Vector4::new(x[at], y[at], z[at], 1.0)).collect(),
        0.0,
    )
}

/// How far the interpolated normal is from the true one between the nodes along `u`, and along `v`.
fn sampled_misses(patch: &Bezier) -> [f64; 2] {
    let field = interpolated_normals(patch);
    let miss = |at: [f64; 2]| (field.point(at) - unit_normal(&patch.jet(at))).norm();
    [0, 1].map(|axis| {
        let samples =
            [0.1, 0.35, 0.65, 0.9].into_iter().flat_map(|t| [0, DEGREE].map(|k| [t, node(k)]));
        samples.map(|at| miss([at[axis], at[1 - axis]])).fold(0.0, f64::max)
    })
}

/// The homogeneous coordinates of a curve or patch.
pub(super) fn coordinates(piece: &Bezier) -> [Bernstein; 4] {
    let coordinate = |k: usize| piece.homogeneous().iter().map(|p| p[k]).collect();
    [0, 1, 2, 3].map(|k| Bernstein::new(piece.layout().bidegree(), coordinate(k), 0.0))
}

fn offset(patch: &Bezier, distance: f64) -> Bezier {
    let [x, y, z, weight] = coordinates(patch);
    let position = [x, y, z];
    let [x, y, z, one] = coordinates(&interpolated_normals(patch));
    let normal = [x, y, z];
    let moved = [0, 1, 2].map(|k| {
        Bernstein::combination(&[
            (1.0, &position[k].product(&one)),
            (distance, &normal[k].product(&weight)),
        ])
    });
    let raised = weight.product(&one);
    let point = |index: usize| {
        let weight = if patch.is_rational() { raised.coefficients()[index] } else { 1.0 };
        Vector::from_fn(|k, _| moved[k].coefficients()[index]).push(weight)
    };
    let layout = Layout::Tensor(raised.degrees()[0], raised.degrees()[1]);
    let result = Bezier::new(layout, 3, (0..layout.size()).map(point).collect(), 0.0);
    let rounding = result.rounding_error(2 * NODES * NODES + 16);
    let miss = proved_miss(&position, patch.is_rational().then_some(&weight), &normal);
    result.with_error(patch.error() + rounding + 1.001 * distance.abs() * miss)
}

/// A bound on the distance between `normal` and the unit normal of `position / weight`.
fn proved_miss(position: &Field, weight: Option<&Bernstein>, normal: &Field) -> f64 {
    let tangent = |axis: usize| {
        position.each_ref().map(|x| match weight {
            Some(weight) => difference(
                &derivative(x, axis).product(weight),
                &x.product(&derivative(weight, axis)),
            ),
            None => derivative(x, axis),
        })
    };
    let truth = cross(&tangent(0), &tangent(1));
    let across = cross(normal, &truth).iter().map(|x| x.range().magnitude()).fold(0.0, f64::hypot);
    let along = dot(normal, &truth).range().low;
    let squared_length = dot(normal, normal).range();
    let stretch = (squared_length.high - 1.0).max(1.0 - squared_length.low);
    // An angle is at most its tangent, and a length is nearer to 1 than its square is.
    if along > 0.0 { across / along + stretch } else { f64::INFINITY }
}

/// A positive multiple of the derivative along `axis`.
fn derivative(polynomial: &Bernstein, axis: usize) -> Bernstein {
    let mut degrees = polynomial.degrees();
    let width = degrees[1] + 1;
    let step = if axis == 0 { width } else { 1 };
    degrees[axis] -= 1;
    let c = polynomial.coefficients();
    let indices = Layout::Tensor(degrees[0], degrees[1]).indices().map(|(i, j)| i * width + j);
    let differences: Vec<f64> = indices.map(|k| c[k + step] - c[k]).collect();
    let rounding = f64::EPSILON * differences.iter().fold(0.0, |size: f64, d| size.max(d.abs()));
    Bernstein::new(degrees, differences, 2.0 * polynomial.error() + rounding)
}

fn difference(a: &Bernstein, b: &Bernstein) -> Bernstein {
    Bernstein::combination(&[(1.0, a), (-1.0, b)])
}

fn cross(a: &Field, b: &Field) -> Field {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| difference(&a[i].product(&b[j]), &a[j].product(&b[i])))
}

fn dot(a: &Field, b: &Field) -> Bernstein {
    let [x, y, z] = [0, 1, 2].map(|k| a[k].product(&b[k]));
    Bernstein::combination(&[(1.0, &x), (1.0, &y), (1.0, &z)])
}
