//! Points whose convex hull holds a part of a face, and not much more.
//!
//! The control points of a long knot span can lie far from the surface. Those of its halves lie
//! about four times as near.

use crate::search::Tile;
use implicitize_geometry::{Bounds, Vector};

/// How far a control point may lie outside the box of the samples, as a fraction of its diagonal.
const SLACK: f64 = 0.02;
/// Three halvings of each parameter bring control points 64 times as near, which is within the
/// slack. Where a trimmed tile itself leaves the box, more would gain nothing.
const MAX_HALVINGS: usize = 6;

/// The control points of `tiles`, which are halved where they stray from the `samples` of the part.
pub(super) fn close_hull(tiles: &[Tile], samples: impl Iterator<Item = Vector>) -> Vec<Vector> {
    let sampled = Bounds::around(samples).unwrap_or(Bounds::point(Vector::zeros()));
    let slack = SLACK * sampled.sides().norm();
    let mut pending: Vec<_> = tiles.iter().map(|tile| (tile.bezier.clone(), 0)).collect();
    let mut hull = Vec::new();
    while let Some((patch, halvings)) = pending.pop() {
        let strays = patch.points().any(|point| sampled.distance(&point) > slack);
        if strays && halvings < MAX_HALVINGS {
            pending.extend(patch.halves(halvings % 2).map(|half| (half, halvings + 1)));
        } else {
            hull.extend(patch.points());
        }
    }
    hull
}
