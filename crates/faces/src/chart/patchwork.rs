//! A grid of Bezier patches.

use super::{End, Rectangle, Topology, Uv, descend, within};
use crate::brep::subdivided;
use crate::search::Tree;
use implicitize_geometry::{Bounds, Vector};
use implicitize_spline::{Bezier, Jet, SecondJet};

/// Opposite sides are one seam if they are within this fraction of the way across of each other.
const SEAM_GAP: f64 = 1e-5;
/// A side is a pole if it is shorter than this fraction of the longest line beside it.
const POLE_SIZE: f64 = 1e-6;
/// The search of the whole surface samples a patch this many times for each degree along each
/// parameter. One of high degree may wind round most of a turn.
const STARTS_PER_DEGREE: usize = 2;

/// Tensor-product patches over the cells of a grid of parameters.
#[derive(Clone, Debug)]
pub(crate) struct Patchwork {
    /// The lines of the grid along `u` and along `v`.
    pub breaks: [Vec<f64>; 2],
    /// The index along `v` runs fastest.
    pub patches: Vec<Bezier>,
    pub topology: Topology,
    tree: Tree,
}

impl Patchwork {
    /// The surface with `patch(i, j)` over each cell.
    pub fn new(breaks: [Vec<f64>; 2], patch: impl Fn(usize, usize) -> Bezier) -> Self {
        let [rows, columns] = breaks.each_ref().map(|breaks| breaks.len() - 1);
        let patches: Vec<Bezier> =
            (0..rows * columns).map(|k| patch(k / columns, k % columns)).collect();
        let boxes: Vec<Bounds> =
            patches.iter().map(Bezier::bounds).map(|[low, high]| Bounds { low, high }).collect();
        let domain = breaks.each_ref().map(|breaks| [breaks[0], breaks[breaks.len() - 1]]);
        let topology = Topology { domain, ends: [[End::Open; 2]; 2] };
        let mut patchwork = Self { breaks, patches, topology, tree: Tree::new(&boxes) };
        patchwork.topology.ends = [0, 1].map(|axis| patchwork.ends(axis));
        patchwork
    }

    /// Finds seams and poles from the points themselves, since the flags in files are unreliable.
    fn ends(&self, axis: usize) -> [End; 2] {
        let [low, high] = self.topology.domain[axis];
        let stops = subdivided(&self.breaks[1 - axis], 3);
        let line = |t: f64| -> Vec<Vector> {
            let at = |&s: &f64| if axis == 0 { [t, s] } else { [s, t] };
            stops.iter().map(|s| self.second_jet(at(s)).jet.point).collect()
        };
        let [first, middle, last] = [low, (low + high) / 2.0, high].map(line);
        let gap = |a: &[Vector], b: &[Vector]| {
            a.iter().zip(b).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
        };
        if gap(&first, &last) < SEAM_GAP * gap(&first, &middle) {
            return [End::Seam; 2];
        }
        let size = |line: &[Vector]| gap(line, &vec![line[0]; line.len()]);
        [first, last]
            .map(|side| if size(&side) < POLE_SIZE * size(&middle) { End::Pole } else { End::Open })
    }

    /// The parameters that the patch at `index` covers.
    pub fn cell(&self, index: usize) -> Rectangle {
        let [us, vs] = &self.breaks;
        let (i, j) = (index / (vs.len() - 1), index % (vs.len() - 1));
        [[us[i], us[i + 1]], [vs[j], vs[j + 1]]]
    }

    pub fn second_jet(&self, at: Uv) -> SecondJet {
        let at = self.topology.wrapped(at);
        let [i, j] = [0, 1].map(|axis| {
            let breaks = &self.breaks[axis];
            breaks[1..breaks.len() - 1].partition_point(|&t| t <= at[axis])
        });
        let index = i * (self.breaks[1].len() - 1) + j;
        let [[u0, u1], [v0, v1]] = self.cell(index);
        let [su, sv] = [1.0 / (u1 - u0), 1.0 / (v1 - v0)];
        let SecondJet { jet, second: [uu, uv, vv] } =
            self.patches[index].second_jet([(at[0] - u0) * su, (at[1] - v0) * sv]);
        let [du, dv] = jet.derivatives;
        SecondJet {
            jet: Jet { point: jet.point, derivatives: [du * su, dv * sv] },
            second: [uu * (su * su), uv * (su * sv), vv * (sv * sv)],
        }
    }

    /// The foot of `point` that is reached from `start`. It crosses seams, and so may lie outside
    /// the domain.
    pub fn project_from(&self, point: &Vector, start: Uv) -> (Uv, Jet) {
        let Topology { domain, ends } = self.topology;
        let endless = [f64::NEG_INFINITY, f64::INFINITY];
        let limits = [0, 1].map(|k| if ends[k][0] == End::Seam { endless } else { domain[k] });
        let stride = domain.map(|[low, high]| (high - low) / 4.0);
        descend(|at| self.second_jet(at), point, start, &limits, stride)
    }

    /// The foot of `point` on the whole surface, if one is nearer than `limit`.
    pub fn project(&self, point: &Vector, limit: f64) -> Option<(Uv, Jet)> {
        let mut best = None;
        self.tree.nearest(point, limit * limit, |index, squared| {
            let patch = &self.patches[index];
            let [rows, columns] = patch.layout().bidegree().map(|n| STARTS_PER_DEGREE * n + 1);
            let starts = (0..rows * columns).map(|k| {
                let at = [
                    ((k / columns) as f64 + 0.5) / rows as f64,
                    ((k % columns) as f64 + 0.5) / columns as f64,
                ];
                ((patch.point(at) - point).norm_squared(), at)
            });
            let start = starts.min_by(|a, b| a.0.total_cmp(&b.0)).map_or([0.5; 2], |start| start.1);
            let (at, jet) = self.project_from(point, within(&self.cell(index), start));
            let found = (jet.point - point).norm_squared();
            if found < squared {
                best = Some((at, jet));
            }
            found.min(squared)
        });
        best
    }
}
