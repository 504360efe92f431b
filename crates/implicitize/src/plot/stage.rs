//! What all views share: the bounds, the colours, and the way from layers to a file.

use super::{Format, Options, Picture, View};
use crate::ranges::{assign, parse_ranges};
use crate::{Error, Result};
use implicitize_base::option;
use implicitize_plot::chart::Axis;
use implicitize_plot::{Bounds, Content, Layer, Mesh, Scene};

/// The colours of the parametric shape and of the zero set, as lines.
pub(super) const LINES: [&str; 2] = ["#0b5fa5", "#ffb85c"];
/// The same as surfaces, which shading darkens.
pub(super) const SURFACES: [&str; 2] = ["#4b9fe3", "#ffa63f"];
/// The colour of isolated points.
pub(super) const POINTS: &str = "#d1341f";
/// The margin round a shape, as a share of its longest side, in the plane and in space.
const MARGIN: [f64; 2] = [0.12, 0.08];
/// The usual azimuth and elevation.
const CAMERA: [f64; 2] = [-55.0, 25.0];

/// The part of the plane or of space that is shown.
pub(super) struct Stage<'a> {
    pub coordinates: &'a [String],
    pub view: Bounds,
    pub options: &'a Options,
}

impl<'a> Stage<'a> {
    /// Leaves a margin round `core`, except along the axes whose range the options give.
    pub fn new(coordinates: &'a [String], core: Bounds, options: &'a Options) -> Result<Self> {
        let view =
            implicitize_plot::view::padded(&core, coordinates.len(), MARGIN[coordinates.len() - 2]);
        Self::exactly(
            coordinates,
            if coordinates.len() == 2 { implicitize_plot::view::widened(&view, 0.7) } else { view },
            options,
        )
    }

    /// The same without a margin.
    pub fn exactly(
        coordinates: &'a [String],
        mut view: Bounds,
        options: &'a Options,
    ) -> Result<Self> {
        for (k, range) in
            assign(&parse_ranges(options.bounds.as_deref())?, coordinates)?.into_iter().enumerate()
        {
            [view.low[k], view.high[k]] = range.unwrap_or([view.low[k], view.high[k]]);
        }
        let shows = |k: usize| {
            let side = view.sides()[k];
            (1e-100..1e100).contains(&side) && side > 1e-13 * view.low[k].abs()
        };
        match (0..coordinates.len()).all(shows) {
            true => Ok(Self { coordinates, view, options }),
            false => Err(Error::limit("the view is too large or too small for floating point")
                .with_help(format!("choose other {}, or scale the shape", option("bounds")))),
        }
    }

    /// The cells along each axis for one of `count` things, if a single one has `usual`.
    pub fn cells(&self, usual: usize, count: usize) -> usize {
        /// Fewer cells would not show the form of a piece.
        const FEWEST: usize = 8;
        let shared = (2.0 * usual as f64 / (count as f64).sqrt()) as usize;
        self.options.resolution.map_or(shared.clamp(FEWEST, usual), |cells| cells as usize)
    }

    /// A scene with linear axes.
    pub fn scene(&self, title: String, layers: Vec<Layer>) -> Scene {
        let axis =
            |(k, name): (usize, &String)| Axis::linear(name, [self.view.low[k], self.view.high[k]]);
        let mut axes: Vec<Axis> = self.coordinates.iter().enumerate().map(axis).collect();
        if self.options.is_y_down && self.options.view != View::Newton {
            axes[1].range.reverse();
        }
        let title = self.options.title.clone().unwrap_or(title);
        Scene { title, bounds: self.view, axes, layers, scale: None }
    }

    /// The file in the chosen format. A mesh file holds the last surface of the scene.
    pub fn finish(&self, scene: &Scene) -> Result<Picture> {
        let Options { size, camera, ref control, .. } = *self.options;
        let camera = camera.unwrap_or(CAMERA);
        let usual = match scene.layers.iter().any(|layer| layer.content.is_surface()) {
            true => Format::Png,
            false => Format::Svg,
        };
        let format = self.options.format.unwrap_or(usual);
        if !format.is_mesh() && scene.layers.iter().all(|layer| layer.content.is_empty()) {
            control.note("no real point was found within the bounds");
        }
        let figure = || scene.figure(size.map(|side| side as usize), camera, control);
        let bytes = match format {
            Format::Svg => figure()?.svg()?,
            Format::Png => figure()?.png(control)?,
            Format::Obj => mesh(scene)?.obj(),
            Format::Stl => mesh(scene)?.stl(),
        };
        Ok(Picture { format, bytes })
    }
}

fn mesh(scene: &Scene) -> Result<&Mesh> {
    let last = scene.layers.iter().rev().find_map(|layer| match &layer.content {
        Content::Solid(mesh) | Content::Veil(mesh, _) => Some(mesh),
        _ => None,
    });
    match last {
        None => Err(Error::input("only a surface has a mesh").with_help("choose svg or png")),
        Some(mesh) if mesh.triangles.is_empty() => {
            Err(Error::no_answer("no surface was found within the bounds").with_help(format!(
                "choose other {}, or a higher {}",
                option("bounds"),
                option("resolution")
            )))
        }
        Some(mesh) => Ok(mesh),
    }
}

pub(super) fn layer(label: impl Into<String>, colour: &'static str, content: Content) -> Layer {
    Layer { label: label.into(), colour, content }
}

/// The count with the noun, as in "1 piece" or "2 pieces".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
