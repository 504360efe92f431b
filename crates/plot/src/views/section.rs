//! The signed distance of a model in a plane across one axis.

use crate::chart::Axis;
use crate::colour::SURFACE;
use crate::mesh::{Mesh, TRIANGLE_BYTES, Vertex};
use crate::scene::{Content, Layer, Scene};
use crate::stage::Stage;
use crate::{Bounds, Canvas, Line, Picture, Vector};
use implicitize_base::{Error, Result, option_set_to};
use implicitize_faces::Assembly;
use rayon::prelude::*;

/// The cells along the longer side: about one for every two pixels.
const CELLS: usize = 360;

/// The plane in which one coordinate is constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Plane {
    axis: usize,
    name: String,
    level: f64,
}

impl Plane {
    /// Reads `z=2.5`, or `z` for the middle of `bounds`. By default it halves the thinnest side.
    pub fn read(text: Option<&str>, coordinates: &[String], bounds: &Bounds) -> Result<Self> {
        let text = text.unwrap_or(&coordinates[bounds.sides().imin()]);
        let fault = || {
            Error::input("a section is a coordinate, with or without a value")
                .with_help(format!("write it as in {}", option_set_to("section", "z=2.5")))
        };
        let mut words = text.splitn(2, '=').map(str::trim);
        let name = words.next().unwrap_or_default();
        let axis = coordinates.iter().position(|known| known == name).ok_or_else(fault)?;
        let level = match words.next() {
            Some(value) => value.parse().ok().filter(|level| f64::is_finite(*level)),
            None => Some(bounds.centre()[axis]),
        };
        Ok(Self { axis, name: name.into(), level: level.ok_or_else(fault)? })
    }

    /// The two axes that lie in it.
    pub fn axes(&self) -> [usize; 2] {
        [[1, 2], [0, 2], [0, 1]][self.axis]
    }

    /// The point of space that a point of the picture stands for.
    fn in_space(&self, point: &Vector) -> Vector {
        let mut in_space = Vector::repeat(self.level);
        let [first, second] = self.axes();
        in_space[first] = point.x;
        in_space[second] = point.y;
        in_space
    }
}

/// Draws the section of `assembly`, whose box is `bounds`. The canvas has the plane's two axes.
pub fn draw(
    assembly: &Assembly,
    bounds: &Bounds,
    plane: &Plane,
    canvas: &Canvas,
) -> Result<Picture> {
    if canvas.wants_mesh() {
        return Err(Error::input("a section is a picture, not a mesh"));
    }
    let control = &canvas.control;
    let core = Bounds::from_ranges(&plane.axes().map(|axis| [bounds.low[axis], bounds.high[axis]]));
    let stage = Stage::around(core, canvas)?;
    let sides = stage.view.sides();
    let cells = stage.cells(CELLS, 1) as f64;
    let [columns, rows] = [0, 1].map(|k| (cells * sides[k] / sides.max()).ceil() as usize + 1);
    control.reserve((2 * columns * rows) as f64 * TRIANGLE_BYTES, "the section")?;
    let node = |index: usize| {
        control.check()?;
        let across = (index % columns) as f64 / (columns - 1) as f64;
        let up = (index / columns) as f64 / (rows - 1) as f64;
        let point = stage.view.low + sides.component_mul(&Vector::new(across, up, 0.0));
        let found = assembly.locate(&plane.in_space(&point))?;
        let value = if found.inside == Some(true) { -found.distance } else { found.distance };
        Ok((Vertex { point, normal: Vector::z(), value }, found.inside.is_some()))
    };
    let nodes: Vec<_> = (0..columns * rows).into_par_iter().map(node).collect::<Result<_>>()?;
    let (vertices, has_sides): (Vec<Vertex>, Vec<bool>) = nodes.into_iter().unzip();
    let corners = (0..columns * (rows - 1)).filter(|k| k % columns + 1 < columns);
    let halves = |k: usize| [[k, k + 1, k + columns], [k + 1, k + columns + 1, k + columns]];
    let mut mesh = Mesh { vertices, triangles: corners.flat_map(halves).collect() };

    if has_sides.contains(&false) {
        control.note("where no closed solid gives a side, the distance is shown without a sign");
    }
    let quantity = if has_sides.contains(&true) { "signed distance" } else { "distance" };
    let outline = zero_contour(&mesh);
    let scale = Some(two_sided_scale(&mut mesh, quantity));
    let layers = vec![
        Layer::new("", SURFACE, Content::GradedSolid(mesh)),
        Layer::new("", "#000000", Content::Lines(outline, 1.5)),
    ];
    let title = format!("The {quantity} at {} = {}", plane.name, plane.level as f32);
    stage.finish(&Scene { scale, ..stage.scene(title, layers) })
}

/// A segment for each triangle in which the value changes sign.
fn zero_contour(mesh: &Mesh) -> Vec<Line> {
    let segment = |corners: &[usize; 3]| -> Line {
        let sides = (0..3).map(|k| [k, (k + 1) % 3].map(|k| &mesh.vertices[corners[k]]));
        let crossed = sides.filter(|[a, b]| (a.value < 0.0) != (b.value < 0.0));
        crossed.map(|[a, b]| a.point.lerp(&b.point, a.value / (a.value - b.value))).collect()
    };
    mesh.triangles.iter().map(segment).filter(|segment| !segment.is_empty()).collect()
}

/// Gives the negative and the positive values half of the colours each, since walls are often thin.
/// The values of `mesh` become fractions of that scale.
fn two_sided_scale(mesh: &mut Mesh, label: &str) -> Axis {
    let values = || mesh.vertices.iter().map(|vertex| vertex.value);
    let deepest = -values().fold(0.0, f64::min);
    let farthest = values().fold(f64::MIN_POSITIVE, f64::max);
    let zero = if deepest > 0.0 { 0.5 } else { 0.0 };
    let fraction = |value: f64| {
        if value < 0.0 {
            zero * (1.0 + value / deepest)
        } else {
            zero + (1.0 - zero) * value / farthest
        }
    };
    let ranges = [[-deepest, 0.0], [0.0, farthest]].into_iter().filter(|[low, high]| low < high);
    let ticks = ranges.flat_map(|range| Axis::linear("", range).ticks);
    let ticks = ticks.map(|(value, text)| (fraction(value), text)).collect();
    mesh.vertices.iter_mut().for_each(|vertex| vertex.value = fraction(vertex.value));
    Axis { label: label.into(), range: [0.0, 1.0], ticks }
}
