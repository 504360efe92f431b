//! Triangles of a face, for pictures.
//!
//! The region is cut into trapezoids between its arcs, and those along a grid. Neighbouring faces do
//! not share their vertices.

use crate::brep::{Primitive, subdivided};
use crate::chart::{Chart, Uv};
use crate::face::TrimmedFace;
use crate::search::Edge;
use implicitize_geometry::Vector;
use std::collections::BTreeMap;

/// The angle that one step of the grid may turn through, in radians.
const STEP_ANGLE: f64 = 0.1;
/// The most steps of the grid in one patch, along one parameter.
const MAX_STEPS: usize = 32;

/// A mesh of one face.
#[derive(Clone, Debug, Default)]
pub struct Triangles {
    /// Each point with its outward unit normal.
    pub vertices: Vec<[Vector; 2]>,
    /// The corners of each triangle, anticlockwise as seen from outside.
    pub corners: Vec<[usize; 3]>,
}

/// The lower or upper side of a trapezoid: an arc with its number of periods, or an end of the extent.
type Side = (Option<u32>, i64);

impl TrimmedFace {
    /// Triangles that cover the face.
    pub fn triangles(&self) -> Triangles {
        let [us, vs] = [0, 1].map(|axis| self.grid(axis));
        let mut stops: Vec<f64> =
            self.region.corners().filter(|u| (us[0]..us[us.len() - 1]).contains(u)).collect();
        stops.extend(&us);
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let mut mesh = Triangles::default();
        // A trapezoid grows through the slabs for as long as it has the same two sides.
        let mut open: BTreeMap<[Side; 2], [Uv; 4]> = BTreeMap::new();
        for slab in stops.windows(2) {
            let is_grid_line = us.binary_search_by(|u| u.total_cmp(&slab[0])).is_ok();
            let mut next = BTreeMap::new();
            for (sides, mut corners) in self.trapezoids([slab[0], slab[1]]) {
                if !is_grid_line && let Some(before) = open.remove(&sides) {
                    [corners[0], corners[3]] = [before[0], before[3]];
                }
                next.insert(sides, corners);
            }
            std::mem::replace(&mut open, next)
                .values()
                .for_each(|corners| self.add(corners, &vs, &mut mesh));
        }
        open.values().for_each(|corners| self.add(corners, &vs, &mut mesh));
        mesh
    }

    /// The lines of the grid along one parameter, from end to end of the extent.
    fn grid(&self, axis: usize) -> Vec<f64> {
        let [low, high] = self.extent[axis];
        let mut lines = match &self.chart {
            Chart::Analytic(analytic) => {
                let is_angle = match analytic.primitive {
                    Primitive::Plane => false,
                    Primitive::Cylinder { .. } | Primitive::Cone { .. } => axis == 0,
                    Primitive::Sphere { .. } | Primitive::Torus { .. } => true,
                };
                subdivided(
                    &[low, high],
                    if is_angle { ((high - low) / STEP_ANGLE) as usize + 1 } else { 1 },
                )
            }
            Chart::Patchwork(patchwork) => {
                let breaks = &patchwork.breaks[axis];
                let mut steps = vec![1; breaks.len()];
                for tile in &self.tiles {
                    let [start, end] = tile.rectangle[axis];
                    let span = breaks
                        .partition_point(|&t| t < (start + end) / 2.0)
                        .clamp(1, breaks.len() - 1);
                    let turn = tile.turns[axis] * (breaks[span] - breaks[span - 1]) / (end - start);
                    steps[span] =
                        steps[span].max(((turn / STEP_ANGLE).ceil() as usize).min(MAX_STEPS));
                }
                (1..breaks.len()).flat_map(|k| subdivided(&breaks[k - 1..=k], steps[k])).collect()
            }
        };
        lines.retain(|t| low < *t && *t < high);
        lines.dedup();
        [low].into_iter().chain(lines).chain([high]).collect()
    }

    /// The parts of the face in a slab in which no arc ends, each with its anticlockwise corners.
    fn trapezoids(&self, [left, right]: [f64; 2]) -> Vec<([Side; 2], [Uv; 4])> {
        let middle = (left + right) / 2.0;
        let [low, high] = self.extent[1];
        let mut sides = vec![((None, 0), [low; 3]), ((None, 1), [high; 3])];
        for (number, arc) in self.region.arcs_at(middle) {
            let heights = [left, middle, right].map(|u| arc.across(0, u));
            for shift in self.region.shifts([heights[1]; 2], [low, high]) {
                sides.push(((Some(number), shift.to_bits() as i64), heights.map(|v| v + shift)));
            }
        }
        sides.sort_by(|a, b| a.1[1].total_cmp(&b.1[1]));
        let kept = sides.windows(2).filter(|pair| {
            let [below, above] = [pair[0].1[1], pair[1].1[1]];
            above > below && self.region.contains([middle, (below + above) / 2.0])
        });
        kept.map(|pair| {
            let [(lower, below), (upper, above)] = [pair[0], pair[1]];
            (
                [lower, upper],
                [[left, below[0]], [right, below[2]], [right, above[2]], [left, above[0]]],
            )
        })
        .collect()
    }

    /// Adds a trapezoid, cut along the `lines` of `v`.
    fn add(&self, corners: &[Uv; 4], lines: &[f64], mesh: &mut Triangles) {
        for band in lines.windows(2) {
            let polygon = clipped(&clipped(corners, band[0], 1.0), band[1], -1.0);
            if polygon.len() < 3 {
                continue;
            }
            let first = mesh.vertices.len();
            let centre =
                [0, 1].map(|k| polygon.iter().map(|at| at[k]).sum::<f64>() / polygon.len() as f64);
            for at in &polygon {
                // The normal is taken a little within, since a pole or a crease has none.
                let within = [0, 1].map(|k| at[k] + 1e-3 * (centre[k] - at[k]));
                mesh.vertices.push([self.chart.jet(*at).point, self.normal(within)]);
            }
            for k in first + 2..mesh.vertices.len() {
                mesh.corners.push(if self.outward > 0.0 {
                    [first, k - 1, k]
                } else {
                    [first, k, k - 1]
                });
            }
        }
    }

    /// Lines along its edges, whose inner points are at least `spacing` apart.
    pub fn outlines(&self, spacing: f64) -> impl Iterator<Item = Vec<Vector>> {
        self.edges.iter().map(move |curve| {
            let points = curve.iter().flat_map(|edge| {
                let [start, end] = edge.ends();
                let steps = if matches!(edge, Edge::Segment(_)) { 1 } else { 8 };
                (0..=steps)
                    .map(move |k| edge.nearest(&start.lerp(&end, f64::from(k) / f64::from(steps))))
            });
            let mut line: Vec<Vector> = points.collect();
            let end = line.pop();
            line.dedup_by(|next, kept| (*next - *kept).norm() < spacing);
            line.extend(end);
            line
        })
    }
}

/// The part of a convex polygon where `sign (v - level)` is not negative.
fn clipped(polygon: &[Uv], level: f64, sign: f64) -> Vec<Uv> {
    let mut kept = Vec::new();
    for (a, b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        let [here, there] = [a, b].map(|at| sign * (at[1] - level));
        if here >= 0.0 {
            kept.push(*a);
        }
        if here * there < 0.0 {
            kept.push([a[0] + (b[0] - a[0]) * here / (here - there), level]);
        }
    }
    kept
}
