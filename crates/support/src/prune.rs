//! A cheap way to drop most of the points that are not vertices.

use implicitize_algebra::Poly;

/// Only this many axes are paired, since the pairs of many cost more than the points they drop.
const MOST_PAIRED_AXES: usize = 16;

/// Drops each point that lies between two others on a line along an axis, or along the difference
/// of two axes. The hull stays the same, and dense supports keep little but their vertices.
pub(crate) fn prune<T: Copy + Into<i64>>(mut points: Vec<&[T]>) -> Vec<&[T]> {
    let Some(&first) = points.first() else { return points };
    let varies = |&v: &usize| points.iter().any(|p| p[v].into() != first[v].into());
    let axes: Vec<usize> = (0..first.len()).filter(varies).collect();
    let pairs = axes
        .iter()
        .enumerate()
        .take(MOST_PAIRED_AXES)
        .flat_map(|(k, &i)| axes[..k].iter().map(move |&j| (i, j)));
    for (i, j) in axes.iter().map(|&i| (i, i)).chain(pairs) {
        if points.len() <= axes.len() + 1 {
            break;
        }
        // The same for all points of one line.
        let key = |p: &[T], v: usize| match v {
            _ if v == i => 0,
            _ if v == j => p[i].into() + p[j].into(),
            _ => p[v].into(),
        };
        let by_line =
            |p: &[T], q: &[T]| axes.iter().map(|&v| key(p, v)).cmp(axes.iter().map(|&v| key(q, v)));
        points.sort_unstable_by(|p, q| by_line(p, q).then(p[i].into().cmp(&q[i].into())));
        let lines = points.chunk_by(|p, q| by_line(p, q).is_eq());
        points =
            lines.flat_map(|line| line.iter().step_by((line.len() - 1).max(1))).copied().collect();
    }
    points
}

/// Exponents of `poly` in its first this many variables, among them all vertices of their hull.
pub(crate) fn corners(poly: &Poly, variables: usize) -> Vec<&[u32]> {
    prune(poly.monomials().iter().map(|e| &e[..variables]).collect())
}

/// An exponent vector as a point.
pub(crate) fn widen(exponents: &[u32]) -> crate::Point {
    exponents.iter().map(|&e| e.into()).collect()
}
