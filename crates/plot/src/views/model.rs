//! A model of trimmed faces: as it looks, or by the kind or the bound of each face.

use crate::chart::Axis;
use crate::colour::SURFACE;
use crate::mesh::{Mesh, TRIANGLE_BYTES, Vertex};
use crate::scene::{Content, Layer, Scene};
use crate::stage::Stage;
use crate::{Bounds, Canvas, Picture, Vector};
use implicitize_base::Result;
use implicitize_faces::Assembly;
use std::collections::BTreeMap;

/// The colour of each kind of face.
const KINDS: [(&str, &str); 6] = [
    ("plane", "#b9c2cc"),
    ("cylinder", "#4b9fe3"),
    ("cone", "#3fbf94"),
    ("sphere", "#f2d53c"),
    ("torus", "#cc79a7"),
    ("quadric", "#8f7be0"),
];
const FREE_FORM: (&str, &str) = ("free-form", "#f0803c");
const EDGE_COLOUR: &str = "#1c2733";
/// The radius of the tube that stands for an edge, in pixels or so. Unlike a line, it can be hidden.
const EDGE_PIXELS: f64 = 0.8;
/// The points of an edge are at least this many radii of its tube apart.
const EDGE_SPACING: f64 = 4.0;

/// What the colour of a face tells. A list has one entry for each face.
pub enum Colouring {
    /// Nothing.
    Plain,
    /// Its kind, such as `cylinder`.
    Kinds(Vec<&'static str>),
    /// Its proved bound, on a logarithmic scale.
    Bounds(Vec<f64>),
}

/// Draws the faces of `assembly`, whose box is `core`, with their edges.
pub fn draw(
    assembly: &Assembly,
    core: Bounds,
    colouring: &Colouring,
    title: String,
    canvas: &Canvas,
) -> Result<Picture> {
    let stage = Stage::around(core, canvas)?;
    let faces = faces(assembly, &stage)?;
    let mut scale = None;
    let mut layers = match colouring {
        Colouring::Plain => vec![Layer::new("", SURFACE, Content::Solid(joined(faces)))],
        Colouring::Kinds(kinds) => by_kind(kinds, faces),
        Colouring::Bounds(bounds) => {
            let (mesh, axis) = by_bound(bounds, faces);
            scale = Some(axis);
            vec![Layer::new("", SURFACE, Content::GradedSolid(mesh))]
        }
    };
    if !canvas.wants_mesh() {
        layers.push(Layer::new("", EDGE_COLOUR, Content::Solid(edges(assembly, &stage)?)));
    }
    stage.finish(&Scene { scale, ..stage.scene(title, layers) })
}

fn joined(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
    let mut all = Mesh::default();
    meshes.into_iter().for_each(|mesh| all.append(mesh));
    all
}

/// The mesh of each face.
fn faces(assembly: &Assembly, stage: &Stage<'_>) -> Result<Vec<Mesh>> {
    let mut meshes = Vec::new();
    let mut count = 0;
    for (face, occurrence) in (0..assembly.faces()).map(|position| assembly.face(position)) {
        stage.control().check()?;
        let placement = &occurrence.placement;
        let mut found = face.triangles();
        if placement.is_mirror() {
            found.corners.iter_mut().for_each(|corners| corners.reverse());
        }
        count += found.corners.len();
        stage.control().reserve(count as f64 * TRIANGLE_BYTES, "the mesh")?;
        let vertex = |[point, normal]: &[Vector; 2]| Vertex {
            normal: placement.direction(normal),
            ..Vertex::at(placement.point(point))
        };
        let vertices = found.vertices.iter().map(vertex).collect();
        meshes.push(Mesh { vertices, triangles: found.corners }.within(&stage.view));
    }
    Ok(meshes)
}

/// One mesh of thin tubes along all the edges.
fn edges(assembly: &Assembly, stage: &Stage<'_>) -> Result<Mesh> {
    let radius = EDGE_PIXELS * stage.view.sides().norm() / f64::from(stage.canvas.size[0]);
    let mut mesh = Mesh::default();
    for (face, occurrence) in (0..assembly.faces()).map(|position| assembly.face(position)) {
        stage.control().check()?;
        let placement = &occurrence.placement;
        for line in face.outlines(EDGE_SPACING * radius / placement.scale) {
            for ends in line.windows(2) {
                mesh.append(tube([0, 1].map(|k| placement.point(&ends[k])), radius));
            }
        }
        stage.control().reserve(mesh.triangles.len() as f64 * TRIANGLE_BYTES, "the mesh")?;
    }
    Ok(mesh.within(&stage.view))
}

/// A tube with four sides.
fn tube([start, end]: [Vector; 2], radius: f64) -> Mesh {
    let Some(along) = (end - start).try_normalize(0.0) else { return Mesh::default() };
    let first = along.cross(&Vector::ith(along.iamin(), 1.0)).normalize();
    let second = along.cross(&first);
    let ends = |normal: Vector| {
        [start, end].map(|point| Vertex { normal, ..Vertex::at(point + normal * radius) })
    };
    let vertices = [first, second, -first, -second].into_iter().flat_map(ends).collect();
    Mesh { vertices, triangles: (0..8).map(|k| [k, (k + 1) % 8, (k + 2) % 8]).collect() }
}

fn by_kind(kinds: &[&str], meshes: Vec<Mesh>) -> Vec<Layer> {
    let mut groups = BTreeMap::<usize, Vec<Mesh>>::new();
    for (kind, mesh) in kinds.iter().zip(meshes) {
        let group = KINDS.iter().position(|known| known.0 == *kind).unwrap_or(KINDS.len());
        groups.entry(group).or_default().push(mesh);
    }
    let layer = |(group, meshes): (usize, Vec<Mesh>)| {
        let (name, colour) = KINDS.get(group).copied().unwrap_or(FREE_FORM);
        Layer::new(format!("{name} ({})", meshes.len()), colour, Content::Solid(joined(meshes)))
    };
    groups.into_iter().map(layer).collect()
}

/// The faces with the logarithms of their bounds as values, and the scale, both shifted to start at 0.
fn by_bound(bounds: &[f64], mut meshes: Vec<Mesh>) -> (Mesh, Axis) {
    let exponents = || bounds.iter().map(|bound| bound.max(f64::MIN_POSITIVE).log10());
    let low = exponents().fold(f64::INFINITY, f64::min).floor();
    let high = exponents().fold(low + 1.0, f64::max).ceil();
    for (exponent, mesh) in exponents().zip(&mut meshes) {
        mesh.vertices.iter_mut().for_each(|vertex| vertex.value = exponent - low);
    }
    let mut axis = Axis::logarithmic("proved bound", [low, high]);
    axis.ticks.iter_mut().for_each(|tick| tick.0 -= low);
    (joined(meshes), Axis { range: [0.0, high - low], ..axis })
}
