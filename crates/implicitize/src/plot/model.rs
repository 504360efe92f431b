//! A model of trimmed faces: as it looks, by the kind or bound of each face, or in section.

use super::options::{Format, Options, View};
use super::picture::Picture;
use super::stage::{SURFACES, Stage, counted, layer};
use crate::faces::{self, Face, Model};
use crate::{Error, Result};
use implicitize_base::option_set_to;
use implicitize_plot::chart::Axis;
use implicitize_plot::{Bounds, Content, Layer, Mesh, Vector, Vertex};
use rayon::prelude::*;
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
const FREE_FORM: &str = "#f0803c";
const EDGES: &str = "#1c2733";
/// The radius of the tube that stands for an edge, in pixels or so. Unlike a line, it can be hidden.
const EDGE_PIXELS: f64 = 0.8;
/// The cells along the longer side of a section.
const SECTION_CELLS: usize = 360;
/// The bytes of a triangle, with its share of the vertices and of their shading.
const TRIANGLE_BYTES: f64 = 300.0;

pub(super) fn draw(model: &Model, coordinates: &[String], options: &Options) -> Result<Picture> {
    if options.view == View::Section || options.section.is_some() {
        return section(model, coordinates, options);
    }
    let stage = Stage::new(coordinates, model.bounds, options)?;
    let (meshes, edges) = meshes(model, &stage)?;
    let mut title =
        format!("{} in {}", counted(model.len(), "face"), counted(model.solids(), "solid"));
    let mut scale = None;
    let mut layers = match options.view {
        View::Kind => by_kind(&fitted(model, options)?, meshes),
        View::Bound | View::Error => {
            let faces = fitted(model, options)?;
            title =
                format!("Proved bound of each face, at the tolerance {:.1e}", faces[0].tolerance());
            let (mesh, axis) = by_bound(&faces, meshes);
            scale = Some(axis);
            vec![layer("", SURFACES[0], Content::GradedSolid(mesh))]
        }
        View::Newton => return Err(Error::input("a model has no Newton polytope")),
        _ => vec![layer("", SURFACES[0], Content::Solid(joined(meshes)))],
    };
    if !options.format.is_some_and(Format::is_mesh) {
        layers.push(layer("", EDGES, Content::Solid(edges)));
    }
    stage.finish(&implicitize_plot::Scene { scale, ..stage.scene(title, layers) })
}

/// The saved faces, or else the faces at the default tolerance.
fn fitted(model: &Model, options: &Options) -> Result<Vec<Face>> {
    match &model.saved {
        Some(faces) => Ok(faces.to_vec()),
        None => model.faces(&faces::Options::new().control(options.control.clone())),
    }
}

fn joined(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
    let mut all = Mesh::default();
    meshes.into_iter().for_each(|mesh| all.append(mesh));
    all
}

/// The mesh of each face, and one of all the edges.
fn meshes(model: &Model, stage: &Stage<'_>) -> Result<(Vec<Mesh>, Mesh)> {
    let control = &stage.options.control;
    let radius = EDGE_PIXELS * stage.view.sides().norm() / f64::from(stage.options.size[0]);
    let (mut faces, mut edges) = (Vec::new(), Mesh::default());
    let mut triangles = 0;
    for position in 0..model.len() {
        control.check()?;
        let (face, occurrence) = model.assembly.face(position);
        let placement = &occurrence.placement;
        let mut found = face.triangles();
        if placement.is_mirror() {
            found.corners.iter_mut().for_each(|corners| corners.reverse());
        }
        let vertex = |[point, normal]: &[Vector; 2]| Vertex {
            point: placement.point(point),
            normal: placement.direction(normal),
            value: 0.0,
        };
        triangles += found.corners.len();
        faces.push(
            Mesh {
                vertices: found.vertices.iter().map(vertex).collect(),
                triangles: found.corners,
            }
            .within(&stage.view),
        );
        for line in face.outlines(4.0 * radius / placement.scale) {
            line.windows(2).for_each(|ends| {
                edges.append(tube([0, 1].map(|k| placement.point(&ends[k])), radius))
            });
        }
        control.reserve((triangles + edges.triangles.len()) as f64 * TRIANGLE_BYTES, "the mesh")?;
    }
    Ok((faces, edges.within(&stage.view)))
}

/// A tube with four sides.
fn tube([start, end]: [Vector; 2], radius: f64) -> Mesh {
    let Some(along) = (end - start).try_normalize(0.0) else { return Mesh::default() };
    let first = along.cross(&Vector::ith(along.iamin(), 1.0)).normalize();
    let second = along.cross(&first);
    let ends = |normal: Vector| {
        [start, end].map(|point| Vertex { point: point + normal * radius, normal, value: 0.0 })
    };
    let vertices = [first, second, -first, -second].into_iter().flat_map(ends).collect();
    Mesh { vertices, triangles: (0..8).map(|k| [k, (k + 1) % 8, (k + 2) % 8]).collect() }
}

fn by_kind(faces: &[Face], meshes: Vec<Mesh>) -> Vec<Layer> {
    let mut groups = BTreeMap::<usize, Vec<Mesh>>::new();
    for (face, mesh) in faces.iter().zip(meshes) {
        let group = KINDS.iter().position(|kind| kind.0 == face.kind()).unwrap_or(KINDS.len());
        groups.entry(group).or_default().push(mesh);
    }
    let layer_of = |(group, meshes): (usize, Vec<Mesh>)| {
        let (name, colour) = KINDS.get(group).copied().unwrap_or(("free-form", FREE_FORM));
        layer(format!("{name} ({})", meshes.len()), colour, Content::Solid(joined(meshes)))
    };
    groups.into_iter().map(layer_of).collect()
}

/// The faces on a logarithmic scale of their bounds. One that has none is at the top.
fn by_bound(faces: &[Face], mut meshes: Vec<Mesh>) -> (Mesh, Axis) {
    let exponent = |face: &Face| face.bound().unwrap_or(face.tolerance()).max(1e-300).log10();
    let low = faces.iter().map(exponent).fold(f64::INFINITY, f64::min).floor();
    let high = faces.iter().map(exponent).fold(low + 1.0, f64::max).ceil();
    for (face, mesh) in faces.iter().zip(&mut meshes) {
        mesh.vertices.iter_mut().for_each(|vertex| vertex.value = exponent(face) - low);
    }
    let mut axis = Axis::logarithmic("proved bound", [low, high]);
    axis.ticks.iter_mut().for_each(|tick| tick.0 -= low);
    (joined(meshes), Axis { range: [0.0, high - low], ..axis })
}

/// The axis across a section and its place along that axis. By default it halves the thinnest side.
fn plane_of(model: &Model, coordinates: &[String], text: Option<&str>) -> Result<(usize, f64)> {
    let Some(text) = text else {
        let axis = model.bounds.sides().imin();
        return Ok((axis, model.bounds.centre()[axis]));
    };
    let (name, value) =
        text.split_once('=').map_or((text, None), |(name, value)| (name, Some(value)));
    let plane = coordinates.iter().position(|known| known == name.trim()).and_then(|axis| {
        let level =
            value.map_or(Some(model.bounds.centre()[axis]), |value| value.trim().parse().ok())?;
        f64::is_finite(level).then_some((axis, level))
    });
    plane.ok_or_else(|| {
        Error::input("a section is a coordinate, with or without a value")
            .with_help(format!("write it as in {}", option_set_to("section", "z=2.5")))
    })
}

fn section(model: &Model, coordinates: &[String], options: &Options) -> Result<Picture> {
    if options.format.is_some_and(Format::is_mesh) {
        return Err(Error::input("a section is a picture, not a mesh"));
    }
    let (across, level) = plane_of(model, coordinates, options.section.as_deref())?;
    let shown = [[1, 2], [0, 2], [0, 1]][across];
    let names = shown.map(|axis| coordinates[axis].clone());
    let core =
        Bounds::from_ranges(&shown.map(|axis| [model.bounds.low[axis], model.bounds.high[axis]]));
    let stage = Stage::new(&names, core, options)?;
    let sides = stage.view.sides();
    let longer = options.resolution.map_or(SECTION_CELLS, |cells| cells as usize);
    let [columns, rows] =
        [0, 1].map(|k| (longer as f64 * sides[k] / sides.max()).ceil() as usize + 1);
    options.control.reserve((2 * columns * rows) as f64 * TRIANGLE_BYTES, "the section")?;
    let vertex = |index: usize| {
        options.control.check()?;
        let fractions = Vector::new(
            (index % columns) as f64 / (columns - 1) as f64,
            (index / columns) as f64 / (rows - 1) as f64,
            0.0,
        );
        let point = stage.view.low + sides.component_mul(&fractions);
        let mut in_space = Vector::repeat(level);
        (0..2).for_each(|k| in_space[shown[k]] = point[k]);
        let found = model.locate(&in_space.into())?;
        let value = found.signed_distance().unwrap_or(found.distance());
        Ok((Vertex { point, normal: Vector::z(), value }, found.inside().is_some()))
    };
    let (vertices, has_sides): (Vec<_>, Vec<bool>) = (0..columns * rows)
        .into_par_iter()
        .map(vertex)
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .unzip();
    let corners = (0..columns * (rows - 1)).filter(|k| k % columns + 1 < columns);
    let triangles = corners
        .flat_map(|k| [[k, k + 1, k + columns], [k + 1, k + columns + 1, k + columns]])
        .collect();
    let mut mesh = Mesh { vertices, triangles };
    let outline = zero_contour(&mesh);
    let quantity = if has_sides.contains(&true) { "signed distance" } else { "distance" };
    if has_sides.contains(&false) {
        options
            .control
            .note("where no closed solid gives a side, the distance is shown without a sign");
    }
    let scale = Some(two_sided(&mut mesh, quantity));
    let layers = vec![
        layer("", SURFACES[0], Content::GradedSolid(mesh)),
        layer("", "#000000", Content::Lines(outline, 1.5)),
    ];
    let title = format!("The {quantity} at {} = {}", coordinates[across], level as f32);
    stage.finish(&implicitize_plot::Scene { scale, ..stage.scene(title, layers) })
}

/// A segment for each triangle in which the value changes sign.
fn zero_contour(mesh: &Mesh) -> Vec<Vec<Vector>> {
    let segment = |corners: &[usize; 3]| {
        let sides = (0..3).map(|k| [k, (k + 1) % 3].map(|k| &mesh.vertices[corners[k]]));
        let crossed = sides.filter(|[a, b]| (a.value < 0.0) != (b.value < 0.0));
        crossed
            .map(|[a, b]| a.point.lerp(&b.point, a.value / (a.value - b.value)))
            .collect::<Vec<_>>()
    };
    mesh.triangles.iter().map(segment).filter(|segment| !segment.is_empty()).collect()
}

/// Gives the negative and the positive values half of the colours each, since walls are often thin.
fn two_sided(mesh: &mut Mesh, label: &str) -> Axis {
    let values = || mesh.vertices.iter().map(|vertex| vertex.value);
    let deepest = -values().fold(0.0, f64::min);
    let farthest = values().fold(f64::MIN_POSITIVE, f64::max);
    let zero = if deepest > 0.0 { 0.5 } else { 0.0 };
    let place = |value: f64| {
        if value < 0.0 {
            zero * (1.0 + value / deepest)
        } else {
            zero + (1.0 - zero) * value / farthest
        }
    };
    let ranges = [[-deepest, 0.0], [0.0, farthest]].into_iter().filter(|[low, high]| low < high);
    let ticks = ranges
        .flat_map(|range| Axis::linear("", range).ticks)
        .map(|(value, text)| (place(value), text));
    let axis = Axis { label: label.into(), range: [0.0, 1.0], ticks: ticks.collect() };
    mesh.vertices.iter_mut().for_each(|vertex| vertex.value = place(vertex.value));
    axis
}
