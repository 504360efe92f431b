//! Triangle meshes, and their files.

use crate::{Bounds, Vector};
use implicitize_geometry::{direction, is_finite};
use rustc_hash::FxHashMap;
use std::fmt::Write;

/// The bytes of a triangle, with its part of the vertices and of the copies made in clipping.
pub(crate) const TRIANGLE_BYTES: f64 = 300.0;

/// A corner of some triangles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    /// Where it is.
    pub point: Vector,
    /// The unit normal, or zero where there is none.
    pub normal: Vector,
    /// The quantity that a colour map shows.
    pub value: f64,
}

impl Vertex {
    pub(crate) fn at(point: Vector) -> Self {
        Self { point, normal: Vector::zeros(), value: 0.0 }
    }

    fn towards(&self, other: &Self, fraction: f64) -> Self {
        Self {
            point: self.point.lerp(&other.point, fraction),
            normal: direction(&self.normal.lerp(&other.normal, fraction)),
            value: self.value + (other.value - self.value) * fraction,
        }
    }
}

/// Triangles that share their vertices.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    /// The vertices.
    pub vertices: Vec<Vertex>,
    /// The corners of each triangle, anticlockwise as seen from where its normals point.
    pub triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// Adds the triangles of `other`.
    pub fn append(&mut self, other: Self) {
        let shift = self.vertices.len();
        self.triangles.extend(other.triangles.iter().map(|corners| corners.map(|k| k + shift)));
        self.vertices.extend(other.vertices);
    }

    /// The normal of a triangle, whose length is twice the area.
    fn cross(&self, corners: [usize; 3]) -> Vector {
        let [a, b, c] = corners.map(|k| self.vertices[k].point);
        (b - a).cross(&(c - a))
    }

    /// Gives each vertex the mean normal of its triangles.
    pub(crate) fn smooth(&mut self) {
        for index in 0..self.triangles.len() {
            let corners = self.triangles[index];
            let normal = self.cross(corners);
            corners.into_iter().for_each(|k| self.vertices[k].normal += normal);
        }
        self.vertices.iter_mut().for_each(|vertex| vertex.normal = direction(&vertex.normal));
    }

    /// The part within `bounds`.
    pub fn within(self, bounds: &Bounds) -> Self {
        (0..3).fold(self, |mesh, k| {
            mesh.clip(|point| point[k] - bounds.low[k]).clip(|point| bounds.high[k] - point[k])
        })
    }

    /// The part where `depth` is not negative. Vertices that are unused or not finite are dropped.
    pub(crate) fn clip(mut self, depth: impl Fn(&Vector) -> f64) -> Self {
        let depth = |v: &Vertex| if is_finite(&v.point) { depth(&v.point) } else { f64::NAN };
        let depths: Vec<f64> = self.vertices.iter().map(depth).collect();
        // The new vertex on each cut edge, which both its triangles share.
        let mut cuts = FxHashMap::default();
        let mut kept = Vec::new();
        // What is left of one triangle (Sutherland and Hodgman 1974).
        let mut ring = Vec::new();
        for corners in self.triangles.iter().filter(|t| t.iter().all(|&k| depths[k].is_finite())) {
            ring.clear();
            for (a, b) in [0, 1, 2].map(|k| (corners[k], corners[(k + 1) % 3])) {
                ring.extend((depths[a] >= 0.0).then_some(a));
                if depths[a].min(depths[b]) < 0.0 && depths[a].max(depths[b]) > 0.0 {
                    ring.push(*cuts.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                        let fraction = depths[a] / (depths[a] - depths[b]);
                        self.vertices.push(self.vertices[a].towards(&self.vertices[b], fraction));
                        self.vertices.len() - 1
                    }));
                }
            }
            kept.extend((2..ring.len()).map(|k| [ring[0], ring[k - 1], ring[k]]));
        }
        // The vertices that are still in use are numbered afresh.
        let mut places = vec![None; self.vertices.len()];
        let mut vertices = Vec::new();
        for corner in kept.iter_mut().flatten() {
            *corner = *places[*corner].get_or_insert_with(|| {
                vertices.push(self.vertices[*corner]);
                vertices.len() - 1
            });
        }
        Self { vertices, triangles: kept }
    }

    /// The mesh as a Wavefront OBJ file.
    pub fn obj(&self) -> Vec<u8> {
        let mut text = String::from("# A numerical mesh from implicitize\n");
        for Vertex { point, normal, .. } in &self.vertices {
            let _ = writeln!(text, "v {:?} {:?} {:?}", point.x, point.y, point.z);
            let _ = writeln!(text, "vn {:.4} {:.4} {:.4}", normal.x, normal.y, normal.z);
        }
        for [a, b, c] in self.triangles.iter().map(|corners| corners.map(|k| k + 1)) {
            let _ = writeln!(text, "f {a}//{a} {b}//{b} {c}//{c}");
        }
        text.into_bytes()
    }

    /// The mesh as a binary STL file, which has single precision.
    pub fn stl(&self) -> Vec<u8> {
        let mut bytes = format!("{:80}", "A numerical mesh from implicitize").into_bytes();
        bytes.extend((self.triangles.len() as u32).to_le_bytes());
        for &corners in &self.triangles {
            let [a, b, c] = corners.map(|k| self.vertices[k].point);
            let vectors = [direction(&self.cross(corners)), a, b, c];
            bytes.extend(vectors.iter().flatten().flat_map(|&x| (x as f32).to_le_bytes()));
            bytes.extend([0, 0]);
        }
        bytes
    }
}
