//! What is fitted, and samples of it.

use crate::{Patch, Point};
use implicitize_base::Result;
use std::f64::consts::PI;

/// The fewest samples along one parameter of a patch.
const MIN_SIDE: usize = 7;
/// Normals are taken this far inside the domain, since a collapsed edge has none.
const INSET: f64 = 1e-4;

/// Something that one polynomial, or one pair, is fitted to.
#[derive(Clone, Debug)]
pub enum Target {
    /// At least one patch, all with the same number of coordinates.
    Patches(Vec<Patch>),
    /// At least one point of a plane curve, of a surface, or of a path.
    Points {
        /// 2 or 3.
        coordinates: usize,
        /// The points, all finite.
        points: Vec<Point>,
        /// Whether they follow a curve closely and in order, so that they show its tangents.
        is_path: bool,
    },
}

impl Target {
    /// 2 in the plane, 3 in space.
    pub fn coordinates(&self) -> usize {
        match self {
            Self::Patches(patches) => patches[0].coordinates(),
            Self::Points { coordinates, .. } => *coordinates,
        }
    }

    /// 1 for a curve, 2 for a surface.
    pub fn dimension(&self) -> usize {
        match self {
            Self::Patches(patches) => patches.iter().map(Patch::parameters).max().unwrap_or(1),
            Self::Points { is_path: true, .. } => 1,
            Self::Points { coordinates, .. } => coordinates - 1,
        }
    }

    /// The patches, of which a cloud has none.
    pub(crate) fn patches(&self) -> &[Patch] {
        match self {
            Self::Patches(patches) => patches,
            Self::Points { .. } => &[],
        }
    }

    /// The point that samples are measured from.
    pub(crate) fn anchor(&self) -> Point {
        match self {
            Self::Patches(patches) => patches[0].origin(),
            Self::Points { points, .. } => points[0],
        }
    }

    /// About `count` points, measured from the anchor, with every corner and edge among them.
    pub(crate) fn sample(&self, count: usize) -> Result<Vec<Point>> {
        let anchor = self.anchor();
        if let Self::Points { points, .. } = self {
            return Ok(scattered(points, count).map(|point| point - anchor).collect());
        }
        let mut points = Vec::new();
        for patch in self.patches() {
            let shift = patch.origin() - anchor;
            for at in self.grid(patch, count) {
                points.push(patch.finite_offset(at)? + shift);
            }
        }
        Ok(points)
    }

    /// The number of points that [`sample`](Self::sample) gives.
    pub(crate) fn sample_size(&self, count: usize) -> usize {
        let size = |patch: &Patch| self.side(patch, count).pow(patch.parameters() as u32);
        match self {
            Self::Patches(patches) => patches.iter().map(size).sum(),
            Self::Points { points, .. } => points.len().min(count),
        }
    }

    /// For each patch, the unit tangent of a curve or the unit normal of a surface at each of its
    /// samples. There are none for a cloud, a collapsed patch, or curves mixed with surfaces.
    pub(crate) fn directions(&self, count: usize) -> Option<Vec<Vec<Point>>> {
        if let Self::Points { points, is_path: true, .. } = self {
            return Some(vec![scattered(&tangents(points)?, count).copied().collect()]);
        }
        let dimension = self.dimension();
        let of_patch = |patch: &Patch| {
            let direction = |at: [f64; 2]| {
                let [du, dv] = patch.jet(at.map(|t| INSET + (1.0 - 2.0 * INSET) * t)).derivatives;
                let du = du.try_normalize(0.0).filter(|du| du.sum().is_finite())?;
                match dimension {
                    1 => Some(du),
                    _ => du.cross(&dv.try_normalize(0.0)?).try_normalize(1e-7),
                }
            };
            let found: Vec<Option<Point>> = (self.grid(patch, count))
                .map(|at| direction(at).filter(|direction| direction.sum().is_finite()))
                .collect();
            let mut last = *found.iter().flatten().next()?;
            let fill = |direction: &Option<Point>| {
                last = direction.unwrap_or(last);
                last
            };
            (2 * found.iter().flatten().count() > found.len())
                .then(|| found.iter().map(fill).collect())
        };
        self.patches()
            .iter()
            .map(of_patch)
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty())
    }

    fn side(&self, patch: &Patch, count: usize) -> usize {
        let share = count as f64 / (self.patches().len() as f64).sqrt();
        let side = share.powf(1.0 / patch.parameters() as f64).ceil() as usize;
        side.max(MIN_SIDE).max(patch.least_side())
    }

    /// Parameters halfway between even and Chebyshev spacing: errors peak closer together near edges.
    fn grid(&self, patch: &Patch, count: usize) -> impl Iterator<Item = [f64; 2]> + use<> {
        let side = self.side(patch, count);
        let node = |t: f64| (t + (PI * t / 2.0).sin().powi(2)) / 2.0;
        let nodes: Vec<f64> = (0..side).map(|i| node(i as f64 / (side - 1) as f64)).collect();
        let width = if patch.parameters() == 1 { 1 } else { side };
        (0..side * width).map(move |k| [nodes[k / width], nodes[k % width]])
    }
}

/// The direction of the chord around each point of a path, or the last one where the path rests.
fn tangents(path: &[Point]) -> Option<Vec<Point>> {
    let chord = |k: usize| path[(k + 1).min(path.len() - 1)] - path[k.saturating_sub(1)];
    let directions = (0..path.len()).map(|k| chord(k).try_normalize(0.0));
    let mut last = directions.clone().flatten().next()?;
    let fill = |direction: Option<Point>| {
        last = direction.unwrap_or(last);
        last
    };
    Some(directions.map(fill).collect())
}

/// The fractional part of `i` times the golden ratio: evenly spread, and in step with no grid.
pub(crate) fn golden(i: usize) -> f64 {
    ((i as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1u64 << 53) as f64
}

/// At most `count` of the items, one from each of as many equal runs.
pub(crate) fn scattered<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |k| {
        let [start, end] =
            [k, k + 1].map(|k| (k as u64 * items.len() as u64 / count as u64) as usize);
        &items[start + (golden(k) * (end - start) as f64) as usize]
    })
}
