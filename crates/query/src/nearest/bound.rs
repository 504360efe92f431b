//! Lower bounds on the distance from a point to a smooth cell.

use super::descent::Foot;
use crate::cell::Cell;
use crate::sheet::Sheet;
use implicitize_geometry::{Expansion, Spread, Vector, direction, length};

/// Covers the rounding in the few dozen operations of a bound.
const ROUNDING: f64 = 16.0 * f64::EPSILON;
/// A foot within this many radii of a cell's centre is a better point to expand about than the centre.
const NEIGHBOURHOOD: f64 = 3.0;

/// The local parameters at which the linear part of `expansion` is nearest to `target`.
pub(super) fn nearest_on_linear_part(expansion: &Expansion, target: &Vector) -> [f64; 2] {
    let scale = expansion.tangents[0].amax().max(expansion.tangents[1].amax());
    let [du, dv] = expansion.tangents.map(|tangent| tangent / scale);
    let offset = (target - expansion.point) / scale;
    let [uu, uv, vv] = [du.dot(&du), du.dot(&dv), dv.dot(&dv)];
    let [pull_u, pull_v] = [du.dot(&offset), dv.dot(&offset)];
    let inside = |x: f64| if x.is_nan() { 0.0 } else { x.clamp(-1.0, 1.0) };
    // For a convex quadratic on a square, clamping one parameter and then minimizing over each in
    // turn reaches the minimum.
    let u = inside((pull_u * vv - pull_v * uv) / (uu * vv - uv * uv));
    let v = inside((pull_v - uv * u) / vv);
    [inside((pull_u - uv * v) / uu), v]
}

/// The distance to a plane that has the whole cell on its far side. The plane faces the nearest
/// point of the linear part, so the bound falls short by the square of the cell's size.
pub(super) fn by_plane(expansion: &Expansion, target: &Vector) -> f64 {
    let [u, v] = nearest_on_linear_part(expansion, target);
    let offset = expansion.point - target;
    let normal = direction(&(offset + expansion.tangents[0] * u + expansion.tangents[1] * v));
    normal.dot(&offset) + expansion.extent(&normal)[0] - ROUNDING * normal.abs().dot(&offset.abs())
}

/// A diagonal matrix below the Hessian of half the squared distance to `target`, all over the cell.
/// If both entries are positive, the squared distance is convex there.
pub(super) fn least_curvatures(cell: &Cell, target: &Vector) -> Option<[f64; 2]> {
    let expansion = cell.enclosure.expansion()?;
    let bounds = cell.enclosure.bounds()?;
    let offsets = Spread { middle: bounds.centre() - target, radius: bounds.sides() / 2.0 };
    let second = expansion.second.as_ref()?;
    let entry = |i: usize, j: usize| {
        let [metric, metric_radius] = expansion.first[i].dot(&expansion.first[j]);
        let [bend, bend_radius] = offsets.dot(&second[i + j]);
        [metric + bend, metric_radius + bend_radius]
    };
    let [uu, vv] = [entry(0, 0), entry(1, 1)].map(|[middle, radius]| middle - radius);
    let [middle, radius] = entry(0, 1);
    let mixed = middle.abs() + radius;
    // 2 |u v| <= r u^2 + v^2 / r for any r, and this one keeps a definite matrix definite.
    let ratio = if uu > 0.0 && vv > 0.0 { (uu / vv).sqrt() } else { 1.0 };
    Some([uu - mixed * ratio, vv - mixed / ratio])
}

/// The bound from Taylor's theorem for the squared distance, about the point of the cell next to the
/// `best` foot. Where the squared distance is convex, that is the distance of the foot itself.
pub(super) fn by_curvature(
    sheet: &Sheet,
    cell: &Cell,
    target: &Vector,
    best: &Foot,
) -> Option<f64> {
    let expansion = cell.enclosure.expansion()?;
    let curvatures = least_curvatures(cell, target)?;
    let centre = cell.centre();
    let radii = [0, 1].map(|axis| cell.radius(axis));
    let local =
        [0, 1].map(|k| if radii[k] > 0.0 { (best.at[k] - centre[k]) / radii[k] } else { 0.0 });
    let remoteness = local[0].abs().max(local[1].abs());
    let is_convex = curvatures[0] >= 0.0 && curvatures[1] >= 0.0;
    let (base, offset, tangents) = if is_convex && remoteness <= NEIGHBOURHOOD {
        let base = local.map(|x| x.clamp(-1.0, 1.0));
        let at = [0, 1].map(|k| centre[k] + base[k] * radii[k]);
        let foot = if remoteness <= 1.0 { *best } else { Foot::new(sheet, at, target) };
        (base, -foot.offset, [0, 1].map(|k| foot.tangents[k] * radii[k]))
    } else {
        ([0.0; 2], expansion.point - target, expansion.tangents)
    };
    let least_change = |axis: usize| {
        let slope = offset.dot(&tangents[axis]);
        let change = |step: f64| step * (2.0 * slope + curvatures[axis] * step);
        let [back, forth] = [-1.0 - base[axis], 1.0 - base[axis]];
        let vertex = if curvatures[axis] > 0.0 { -slope / curvatures[axis] } else { 0.0 };
        change(back).min(change(forth)).min(change(vertex.max(back).min(forth)))
    };
    let square = offset.norm_squared() * (1.0 - ROUNDING) + least_change(0) + least_change(1);
    let is_in_range =
        offset.norm_squared().is_normal() && (curvatures[0] + curvatures[1]).is_finite();
    (is_in_range && square > 0.0).then(|| square.sqrt() - length(&expansion.noise))
}
