//! What all views share: the box that is shown, and the way from layers to a file.

use crate::chart::Axis;
use crate::mesh::Mesh;
use crate::picture::{Format, Picture};
use crate::scene::{Content, Layer, Scene};
use crate::{Bounds, viewport};
use implicitize_base::{Control, Error, Result, option};

/// The margin round a plane shape, as a fraction of its longest side.
const PLANE_MARGIN: f64 = 0.12;
/// The same in space, where the slanted box already leaves room.
const SPACE_MARGIN: f64 = 0.08;
/// A plane view is at least this fraction as high as wide, and as wide as high.
const LEAST_ASPECT: f64 = 0.7;
/// The usual azimuth and elevation, in degrees. No two axes overlap from there.
const CAMERA: [f64; 2] = [-55.0, 25.0];
/// A grid with fewer cells along an axis would not show the form of a piece.
const FEWEST_CELLS: usize = 8;

/// What the user chose for a picture.
#[derive(Clone, Debug)]
pub struct Canvas {
    /// The names of the two or three axes.
    pub coordinates: Vec<String>,
    /// The range of each, where it was given.
    pub ranges: Vec<Option<[f64; 2]>>,
    /// The kind of file. The default is PNG for surfaces and SVG for all else.
    pub format: Option<Format>,
    /// The width and height in pixels.
    pub size: [u32; 2],
    /// The cells along each axis of a grid.
    pub resolution: Option<u32>,
    /// The azimuth and elevation in degrees.
    pub camera: Option<[f64; 2]>,
    /// A heading to use in place of the view's own.
    pub title: Option<String>,
    /// Whether the second axis runs downwards, as in an SVG drawing.
    pub is_y_down: bool,
    /// The limits, and where notes go.
    pub control: Control,
}

impl Canvas {
    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    pub(crate) fn wants_mesh(&self) -> bool {
        self.format.is_some_and(Format::is_mesh)
    }
}

/// A canvas with the part of the plane or of space that it shows.
pub(crate) struct Stage<'a> {
    pub canvas: &'a Canvas,
    pub view: Bounds,
}

impl<'a> Stage<'a> {
    /// Leaves a margin round `core`, except along the axes whose range is given.
    pub fn around(core: Bounds, canvas: &'a Canvas) -> Result<Self> {
        let view = if canvas.dimension() == 2 {
            viewport::widened(&viewport::padded(&core, 2, PLANE_MARGIN), LEAST_ASPECT)
        } else {
            viewport::padded(&core, 3, SPACE_MARGIN)
        };
        Self::exactly(view, canvas)
    }

    /// The same without a margin.
    pub fn exactly(mut view: Bounds, canvas: &'a Canvas) -> Result<Self> {
        for (axis, range) in canvas.ranges.iter().enumerate() {
            if let Some([low, high]) = *range {
                view.low[axis] = low;
                view.high[axis] = high;
            }
        }
        // Squares of a side must not overflow, and its pixels must be distinct doubles.
        let is_drawable = |axis: usize| {
            let side = view.sides()[axis];
            (1e-100..1e100).contains(&side) && side > 1e-13 * view.low[axis].abs()
        };
        if !(0..canvas.dimension()).all(is_drawable) {
            return Err(Error::limit("the view is too large or too small for floating point")
                .with_help(format!("choose other {}, or scale the shape", option("bounds"))));
        }
        Ok(Self { canvas, view })
    }

    pub fn control(&self) -> &'a Control {
        &self.canvas.control
    }

    /// The cells along each axis for one of `count` things, if a single one has `usual`. Together
    /// they take about four times the work of that one.
    pub fn cells(&self, usual: usize, count: usize) -> usize {
        let shared = (2.0 * usual as f64 / (count as f64).sqrt()) as usize;
        self.canvas.resolution.map_or(shared.clamp(FEWEST_CELLS, usual), |cells| cells as usize)
    }

    /// A scene with linear axes.
    pub fn scene(&self, title: String, layers: Vec<Layer>) -> Scene {
        let axis =
            |(k, name): (usize, &String)| Axis::linear(name, [self.view.low[k], self.view.high[k]]);
        let mut axes: Vec<Axis> = self.canvas.coordinates.iter().enumerate().map(axis).collect();
        if self.canvas.is_y_down {
            axes[1].range.reverse();
        }
        let title = self.canvas.title.clone().unwrap_or(title);
        Scene { title, bounds: self.view, axes, layers, scale: None }
    }

    /// The file in the chosen format. A mesh file holds the last surface of the scene.
    pub fn finish(&self, scene: &Scene) -> Result<Picture> {
        let control = self.control();
        let has_surface = scene.layers.iter().any(|layer| layer.content.is_surface());
        let format =
            self.canvas.format.unwrap_or(if has_surface { Format::Png } else { Format::Svg });
        if !format.is_mesh() && scene.layers.iter().all(|layer| layer.content.is_empty()) {
            control.note("no real point was found within the bounds");
        }
        let size = self.canvas.size.map(|side| side as usize);
        let figure = || scene.figure(size, self.canvas.camera.unwrap_or(CAMERA), control);
        let bytes = match format {
            Format::Svg => figure()?.svg()?,
            Format::Png => figure()?.png(control)?,
            Format::Obj => last_surface(scene)?.obj(),
            Format::Stl => last_surface(scene)?.stl(),
        };
        Ok(Picture { format, bytes })
    }
}

fn last_surface(scene: &Scene) -> Result<&Mesh> {
    let last = scene.layers.iter().rev().find_map(|layer| match &layer.content {
        Content::Solid(mesh) | Content::Translucent(mesh, _) => Some(mesh),
        _ => None,
    });
    let mesh = last
        .ok_or_else(|| Error::input("only a surface has a mesh").with_help("choose svg or png"))?;
    if mesh.triangles.is_empty() {
        let help =
            format!("choose other {}, or a higher {}", option("bounds"), option("resolution"));
        return Err(Error::no_answer("no surface was found within the bounds").with_help(help));
    }
    Ok(mesh)
}
