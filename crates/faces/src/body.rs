//! The faces of one part: the nearest of them, the crossings of a ray, and the side of a point.

use crate::brep::{Face, Part, Placement};
use crate::chart::{Chart, Uv, unit_normal};
use crate::face::{TrimmedFace, boundary_points};
use crate::search::{Edge, Ray, Tree};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bounds, Vector};
use rayon::prelude::*;
use std::collections::HashMap;
use std::ops::Range;

/// Trims and edges are resolved to this fraction of the size of their part.
const ACCURACY: f64 = 1e-7;
/// The edges of two faces are one if they are within this fraction of the part of each other.
const SEWING: f64 = 2e-4;
/// A side is settled once this many more rays are for it than against it. A single ray may slip
/// through the gap between two faces.
const LEAD: i32 = 2;
/// A side that is not settled by this many rays is unknown.
const MAX_RAYS: usize = 16;
/// A face is turned over only if this many rays from it all contradict the file.
const CONTRADICTIONS: usize = 4;
/// A foot tells the side if the cosine between its normal and the way to the point is above this.
const PERPENDICULAR: f64 = 1.0 - 1e-6;

/// Whether a part has an inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closure {
    /// The file does not call it a solid.
    Sheet,
    /// A solid whose faces all meet.
    Closed,
    /// A solid with a missing face or a free edge.
    Broken,
}

/// A part, ready for queries in its own coordinates.
#[derive(Clone, Debug)]
pub struct Body {
    /// What the file calls it.
    pub name: String,
    /// Its faces, without those that are damaged.
    pub faces: Vec<TrimmedFace>,
    /// How many of its faces are damaged or missing.
    pub lost: usize,
    /// Whether it has an inside.
    pub closure: Closure,
    /// A box that holds it.
    pub(crate) bounds: Bounds,
    /// Each piece of an edge once, with one of its faces.
    edges: Vec<(Edge, u32)>,
    edge_tree: Tree,
    /// Each analytic face, and each tile of any other, as the numbers of the face and the tile.
    surfaces: Vec<[u32; 2]>,
    surface_tree: Tree,
}

/// The point of a body that is nearest to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Foot {
    pub face: usize,
    pub point: Vector,
    pub squared_distance: f64,
    /// The outward normal, if the foot is within its face and so tells the side.
    pub normal: Option<Vector>,
}

/// Where a ray passes through a face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub t: f64,
    pub face: usize,
    pub at: Uv,
}

impl Body {
    /// Prepares a part. `notes` gets what was wrong with it.
    pub(crate) fn new(part: Part, notes: &mut Vec<String>, control: &Control) -> Result<Self> {
        let boundary = |face: &Face| face.check().and_then(|()| boundary_points(face));
        let boundaries: Vec<Result<Vec<Vector>>> = part.faces.par_iter().map(boundary).collect();
        let around = Bounds::around(boundaries.iter().flatten().flatten().copied());
        let size =
            around.map_or(0.0, |around| around.sides().norm().max(1e-7 * around.magnitude()));
        let trim = |(face, boundary): (Face, &Result<Vec<Vector>>)| {
            let name = format!("face {}", face.name);
            let points = boundary.as_ref().map_err(Error::clone);
            let trimmed =
                points.and_then(|points| TrimmedFace::new(face, points, ACCURACY * size, control));
            trimmed.map_err(|error| error.within(name))
        };
        let outcomes: Vec<_> = part.faces.into_par_iter().zip(&boundaries).map(trim).collect();
        control.check()?;
        let mut faces = Vec::new();
        let mut damaged = Vec::new();
        for (outcome, boundary) in outcomes.into_iter().zip(&boundaries) {
            match outcome {
                Ok(face) => faces.push(face),
                Err(error) => {
                    notes.push(format!("left out: {}", error.message()));
                    damaged.push(boundary.as_ref().ok());
                }
            }
        }
        let sewing = SEWING * size;
        let (mut body, unpaired) = Self::indexed(part.name, faces, ACCURACY * size);
        // A face that lies along the edges of others is no loss by itself. It is either a sliver with
        // no area, or it leaves those edges free.
        let is_along_edges =
            |points: &Vec<Vector>| points.iter().all(|p| body.distance_to_edges(p) <= sewing);
        let missed = damaged.iter().filter(|points| !points.is_some_and(is_along_edges)).count();
        let free = unpaired.iter().filter(|&curve| part.is_solid && body.is_free(curve, sewing));
        let free = free.count();
        if part.is_solid && part.lost + missed + free == 0 && !body.faces.is_empty() {
            body.close(notes, control)?;
            return Ok(body);
        }
        body.lost = part.lost + damaged.len();
        if part.is_solid {
            body.closure = Closure::Broken;
            let Self { name, lost, .. } = &body;
            let counts = format!("missing faces: {lost}, free edges: {free}");
            notes.push(format!("solid {name} is open, and has no inside ({counts})"));
        }
        Ok(body)
    }

    /// The body as a sheet, and the ranges of its edges that are those of a single face's curve.
    fn indexed(name: String, faces: Vec<TrimmedFace>, grid: f64) -> (Self, Vec<Range<usize>>) {
        let mut edges = Vec::new();
        let mut surfaces = Vec::new();
        let mut boxes = Vec::new();
        let mut uses = HashMap::new();
        for (index, face) in (0u32..).zip(&faces) {
            for curve in &face.edges {
                let (_, count) = uses.entry(fingerprint(curve, grid)).or_insert_with(|| {
                    edges.extend(curve.iter().map(|&edge| (edge, index)));
                    (edges.len() - curve.len()..edges.len(), 0)
                });
                *count += 1;
            }
            if let Chart::Analytic(_) = face.chart {
                surfaces.push([index, 0]);
                boxes.push(face.bounds(&Placement::identity()).grown(2.0 * face.gap));
            }
            for (number, tile) in (0..).zip(&face.tiles) {
                surfaces.push([index, number]);
                boxes.push(tile.bounds().grown(face.gap));
            }
        }
        let edge_boxes: Vec<Bounds> = edges.iter().map(|(edge, _)| edge.bounds()).collect();
        let bounds = boxes.iter().chain(&edge_boxes).copied().reduce(Bounds::union);
        let body = Self {
            name,
            faces,
            lost: 0,
            closure: Closure::Sheet,
            bounds: bounds.unwrap_or(Bounds::point(Vector::zeros())),
            edges,
            edge_tree: Tree::new(&edge_boxes),
            surfaces,
            surface_tree: Tree::new(&boxes),
        };
        let mut unpaired: Vec<_> =
            uses.into_values().filter(|(_, count)| *count == 1).map(|used| used.0).collect();
        unpaired.sort_by_key(|range| range.start);
        (body, unpaired)
    }

    /// Takes the faces to enclose a volume, and turns those over that face into it.
    fn close(&mut self, notes: &mut Vec<String>, control: &Control) -> Result<()> {
        self.closure = Closure::Closed;
        let ask = |index| control.check().map(|()| self.faces_inwards(index));
        let inwards: Vec<bool> =
            (0..self.faces.len()).into_par_iter().map(ask).collect::<Result<_>>()?;
        let mut turned = Vec::new();
        for (face, _) in self.faces.iter_mut().zip(inwards).filter(|(_, is_inwards)| *is_inwards) {
            face.outward = -face.outward;
            turned.push(face.source.name.clone());
        }
        if let Some(first) = turned.first() {
            let name = &self.name;
            let count = turned.len();
            let what = "faces that pointed into the material were turned over";
            notes.push(format!("solid {name}: {what}: {count}, the first {first}"));
        }
        Ok(())
    }

    /// Whether the middle of a curve is far from every other edge.
    fn is_free(&self, curve: &Range<usize>, sewing: f64) -> bool {
        let pieces = &self.edges[curve.clone()];
        let length: f64 = pieces.iter().map(|(edge, _)| edge.bounds().sides().norm()).sum();
        let Some((middle, _)) = pieces.get(pieces.len() / 2).filter(|_| length > 4.0 * sewing)
        else {
            return false;
        };
        let point = middle.middle();
        let mut is_free = true;
        self.edge_tree.nearest(&point, sewing * sewing, |index, limit| {
            is_free &= curve.contains(&index)
                || (self.edges[index].0.nearest(&point) - point).norm() > sewing;
            limit
        });
        is_free
    }

    /// Whether rays along the normal of a face keep crossing the solid an odd number of times.
    fn faces_inwards(&self, index: usize) -> bool {
        let face = &self.faces[index];
        let near = 10.0 * face.gap;
        let mut contradictions = 0;
        for (k, at) in face.inner_points(3 * CONTRADICTIONS).enumerate() {
            let direction = (face.normal(at) * 2.0 + scattered_direction(k)).normalize();
            let ray =
                Ray { origin: face.chart.jet(at).point, direction, range: [-near, f64::INFINITY] };
            let crossings = self.crossings(&ray, false);
            // Where another face passes through the start, the count says nothing.
            if crossings.iter().filter(|crossing| crossing.t <= near).count() != 1 {
                continue;
            }
            if crossings.len() % 2 == 1 {
                return false;
            }
            contradictions += 1;
            if contradictions == CONTRADICTIONS {
                return true;
            }
        }
        false
    }

    pub(crate) fn distance_to_edges(&self, point: &Vector) -> f64 {
        self.edge_foot(point, f64::INFINITY)
            .map_or(f64::INFINITY, |foot| foot.squared_distance.sqrt())
    }

    /// The nearest point of an edge, if its squared distance is below `limit`.
    fn edge_foot(&self, point: &Vector, limit: f64) -> Option<Foot> {
        let mut best: Option<Foot> = None;
        self.edge_tree.nearest(point, limit, |index, limit| {
            let (edge, face) = &self.edges[index];
            let nearest = edge.nearest(point);
            let squared_distance = (nearest - point).norm_squared();
            if squared_distance >= limit {
                return limit;
            }
            best =
                Some(Foot { face: *face as usize, point: nearest, squared_distance, normal: None });
            squared_distance
        });
        best
    }

    /// The nearest point, if its squared distance is below `limit`.
    pub(crate) fn foot(&self, point: &Vector, limit: f64) -> Option<Foot> {
        let mut best = self.edge_foot(point, limit);
        self.surface_tree.nearest(
            point,
            best.map_or(limit, |foot| foot.squared_distance),
            |index, limit| {
                let Some(foot) = self.inner_foot(self.surfaces[index], point, limit) else {
                    return limit;
                };
                best = Some(foot);
                foot.squared_distance
            },
        );
        best
    }

    /// The nearest point of an analytic face or a tile, unless it is trimmed away or past `limit`.
    /// If it is trimmed away, the nearest point of that face is on an edge.
    #[inline]
    fn inner_foot(&self, [index, tile]: [u32; 2], point: &Vector, limit: f64) -> Option<Foot> {
        let face = &self.faces[index as usize];
        let (nearest, normal) = match &face.chart {
            Chart::Analytic(analytic) => {
                let (height, normal) = analytic.height(point);
                if height * height >= limit {
                    return None;
                }
                let at = Some(analytic.parameters(point)).filter(|&at| face.holds(at))?;
                let is_pole = analytic.primitive.range().contains(&at[1]);
                (if is_pole { analytic.jet(at).point } else { point - normal * height }, normal)
            }
            Chart::Patchwork(_) => {
                let tile = &face.tiles[tile as usize];
                if tile.hull.squared_distance(point) >= limit {
                    return None;
                }
                let (at, jet) = tile.nearest(point);
                if (jet.point - point).norm_squared() >= limit || !face.region.contains(at) {
                    return None;
                }
                (jet.point, unit_normal(&jet))
            }
        };
        let squared_distance = (point - nearest).norm_squared();
        let is_square =
            (point - nearest).dot(&normal).abs() >= PERPENDICULAR * squared_distance.sqrt();
        let normal = is_square.then_some(normal * face.outward);
        (squared_distance < limit).then_some(Foot {
            face: index as usize,
            point: nearest,
            squared_distance,
            normal,
        })
    }

    /// The crossings of a ray, in order. If `is_generous`, each face reaches past its edges by its
    /// gap, so that no ray slips between two.
    pub(crate) fn crossings(&self, ray: &Ray, is_generous: bool) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        self.surface_tree.along(ray, |item, stretch| {
            let [index, tile] = self.surfaces[item].map(|k| k as usize);
            let face = &self.faces[index];
            let mut offer = |t: f64, at: Uv| {
                let is_held =
                    if is_generous { face.holds_generously(at) } else { face.region.contains(at) };
                if is_held {
                    crossings.push(Crossing { t, face: index, at });
                }
            };
            match &face.chart {
                Chart::Analytic(analytic) => {
                    ray.crossings(analytic, stretch, |t| {
                        offer(t, analytic.parameters(&ray.point(t)))
                    });
                }
                Chart::Patchwork(_) => face.tiles[tile].crossings(ray, &mut offer),
            }
        });
        crossings.sort_by(|a, b| a.t.total_cmp(&b.t));
        // Neighbouring tiles both report a crossing on their common side.
        let rounding = 1e-9 * self.bounds.sides().norm();
        crossings.dedup_by(|a, b| {
            a.face == b.face && a.t - b.t <= rounding && !self.faces[a.face].tiles.is_empty()
        });
        crossings
    }

    /// Whether `point` is inside a closed body, by the parity of rays. `None` if they disagree.
    pub(crate) fn holds(&self, point: &Vector) -> Option<bool> {
        let mut lead = 0;
        // The rays leave through the nearest side of the box, which keeps them short.
        let offset = self.bounds.fractions(point).add_scalar(-0.5).map(f64::signum);
        let depths = (point - self.bounds.low).inf(&(self.bounds.high - point));
        let exit = Vector::ith(depths.imin(), offset[depths.imin()]);
        for k in 0..MAX_RAYS {
            let direction =
                (scattered_direction(k) + exit * (2.0 / (1 + k / 2) as f64)).normalize();
            let ray = Ray { origin: *point, direction, range: [0.0, f64::INFINITY] };
            lead += if self.crossings(&ray, false).len() % 2 == 1 { 1 } else { -1 };
            if i32::abs(lead) == LEAD {
                return Some(lead > 0);
            }
        }
        None
    }
}

/// What tells a curve from others, whichever way it runs: its ends and its middle, on a `grid`.
/// Two copies that round apart are merely both kept.
fn fingerprint(curve: &[Edge], grid: f64) -> [[i64; 3]; 3] {
    let (Some(first), Some(last)) = (curve.first(), curve.last()) else { return [[0; 3]; 3] };
    let snap = |point: Vector| <[f64; 3]>::from(point).map(|x| (x / grid).round() as i64);
    let [before, after] = [(curve.len() - 1) / 2, curve.len() / 2].map(|k| curve[k].middle());
    let [start, end] = [first.ends()[0], last.ends()[1]].map(snap);
    [start.min(end), start.max(end), snap(before + after)]
}

/// Unit vectors that are evenly spread, and along no axis or diagonal (Roberts 2018).
fn scattered_direction(k: usize) -> Vector {
    let [height, turn] =
        [0.754_877_666_2, 0.569_840_291].map(|step| (0.3 + step * (k + 1) as f64).fract());
    let z = 2.0 * height - 1.0;
    let (sine, cosine) = (std::f64::consts::TAU * turn).sin_cos();
    Vector::new(cosine * (1.0 - z * z).sqrt(), sine * (1.0 - z * z).sqrt(), z)
}
