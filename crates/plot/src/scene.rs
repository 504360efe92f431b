//! Layers of geometry, with axes, a legend and a colour bar.

use crate::camera::{ABOVE, BELOW, Camera};
use crate::chart::{Anchor, Axis, CHARACTER_WIDTH, LINE_HEIGHT, Stroke};
use crate::colour::{BANDS, band, graded, rgb};
use crate::figure::Figure;
use crate::mesh::Mesh;
use crate::pixel::Pixel;
use crate::shading::Shader;
use crate::{Bounds, Line, Vector};
use implicitize_base::{Control, Result};

/// The pixels to the right of the axes that a colour bar takes.
const BAR_ROOM: f64 = 104.0;
/// The pixels between the edge of the picture and the legend.
const INSET: f64 = 16.0;
/// The fraction of its light that the darkest part of a solid loses.
const SHADOW: f32 = 0.62;
/// The same on a graded solid, where faint shadows keep the colours true to the bar.
const GRADED_SHADOW: f32 = 0.35;

/// The geometry of a [`Layer`].
#[derive(Clone, Debug)]
pub enum Content {
    /// Lines of a width in pixels.
    Lines(Vec<Line>, f64),
    /// The same, with a shadow on the floor if they are in space.
    Curves(Vec<Line>, f64),
    /// Discs of a radius in pixels.
    Dots(Vec<Vector>, f64),
    /// An opaque surface.
    Solid(Mesh),
    /// A surface of some opacity. It is not drawn where it coincides with a solid.
    Translucent(Mesh, f32),
    /// Lines with a value at each point, in the colours of the scale.
    GradedLines(Vec<Vec<(Vector, f64)>>),
    /// An opaque surface in the colours of the scale.
    GradedSolid(Mesh),
}

impl Content {
    /// Whether there is nothing to draw.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Lines(lines, _) | Self::Curves(lines, _) => lines.is_empty(),
            Self::Dots(points, _) => points.is_empty(),
            Self::Solid(mesh) | Self::Translucent(mesh, _) | Self::GradedSolid(mesh) => {
                mesh.triangles.is_empty()
            }
            Self::GradedLines(lines) => lines.is_empty(),
        }
    }

    /// Whether it is a surface.
    pub fn is_surface(&self) -> bool {
        matches!(self, Self::Solid(_) | Self::Translucent(..) | Self::GradedSolid(_))
    }
}

/// One kind of thing in a picture.
#[derive(Clone, Debug)]
pub struct Layer {
    /// The entry in the legend, or nothing for none.
    pub label: String,
    /// The colour, as `#rrggbb`.
    pub colour: &'static str,
    /// What is drawn. It must lie within the bounds of the scene.
    pub content: Content,
}

impl Layer {
    pub fn new(label: impl Into<String>, colour: &'static str, content: Content) -> Self {
        Self { label: label.into(), colour, content }
    }
}

/// All that a picture shows.
#[derive(Clone, Debug)]
pub struct Scene {
    /// The heading.
    pub title: String,
    /// The part of the plane or of space that is shown.
    pub bounds: Bounds,
    /// One axis for each of the two or three coordinates.
    pub axes: Vec<Axis>,
    /// Later layers lie over earlier ones.
    pub layers: Vec<Layer>,
    /// The scale of graded layers, which starts at zero.
    pub scale: Option<Axis>,
}

impl Scene {
    /// Draws the scene at a size in pixels. Space is seen from an azimuth and an elevation.
    pub fn figure(&self, size: [usize; 2], angles: [f64; 2], control: &Control) -> Result<Figure> {
        let mut figure = Figure::new(size, &self.title);
        let [width, height] = size.map(|side| side as f64);
        // The box gets what the heading, the legend, the labels and any colour bar leave.
        let bottom = self.legend([width, height], &mut figure) - 50.0;
        let ticks = self.axes[1..].iter().flat_map(|axis| &axis.ticks);
        let left =
            46.0 + ticks.map(|tick| tick.1.len()).max().unwrap_or(0) as f64 * CHARACTER_WIDTH;
        let right = width - if self.scale.is_some() { BAR_ROOM + 30.0 } else { 36.0 };
        let angles = match &self.axes[..] {
            [_, y] if y.range[0] > y.range[1] => BELOW,
            [_, _] => ABOVE,
            _ => angles,
        };
        let camera =
            Camera::new(&self.bounds, angles, [[left, 42.0], [right.max(left + 50.0), bottom]]);
        camera.axes(&self.axes, &mut figure);
        if self.layers.iter().any(|layer| layer.content.is_surface() && !layer.content.is_empty()) {
            self.surfaces(&camera, size, &mut figure, control)?;
        }
        self.shadows(&camera, &mut figure);
        for layer in &self.layers {
            control.check()?;
            self.marks(layer, &camera, &mut figure);
        }
        if let Some(scale) = &self.scale {
            colour_bar(scale, [width - BAR_ROOM, 70.0], bottom - 100.0, &mut figure);
        }
        Ok(figure)
    }

    fn fraction(&self, value: f64) -> f64 {
        self.scale.as_ref().map_or(0.0, |scale| value / scale.range[1])
    }

    fn surfaces(
        &self,
        camera: &Camera,
        size: [usize; 2],
        figure: &mut Figure,
        control: &Control,
    ) -> Result<()> {
        let mut shader = Shader::new(camera, size, control)?;
        for Layer { colour, content, .. } in &self.layers {
            let colour = rgb(colour);
            match content {
                Content::Solid(mesh) => shader.solid(mesh, |_| colour, SHADOW)?,
                Content::GradedSolid(mesh) => {
                    shader.solid(mesh, |v| graded(self.fraction(v)), GRADED_SHADOW)?
                }
                _ => {}
            }
        }
        for Layer { colour, content, .. } in &self.layers {
            if let Content::Translucent(mesh, opacity) = content {
                shader.translucent(mesh, rgb(colour), *opacity)?;
            }
        }
        figure.shading(shader.tints());
        Ok(())
    }

    fn shadows(&self, camera: &Camera, figure: &mut Figure) {
        for layer in self.layers.iter().filter(|_| self.axes.len() == 3) {
            let Content::Curves(lines, _) = &layer.content else { continue };
            for line in lines {
                let floor = line.iter().map(|&point| camera.pixel(&camera.on_wall(point, 2, true)));
                figure.line(floor, Stroke::solid("#c4c4c4", 1.5));
            }
        }
    }

    fn marks(&self, layer: &Layer, camera: &Camera, figure: &mut Figure) {
        match &layer.content {
            Content::Lines(lines, width) | Content::Curves(lines, width) => {
                for line in lines {
                    let pixels = line.iter().map(|point| camera.pixel(point));
                    figure.line(pixels, Stroke::solid(layer.colour, *width));
                }
            }
            Content::Dots(points, radius) => {
                points.iter().for_each(|p| figure.dot(camera.pixel(p), *radius, layer.colour));
            }
            Content::GradedLines(lines) => {
                for pair in lines.iter().flat_map(|line| line.windows(2)) {
                    let [from, to] = [0, 1].map(|k| camera.pixel(&pair[k].0));
                    let colour = band(self.fraction((pair[0].1 + pair[1].1) / 2.0));
                    figure.line([from, to], Stroke::solid(colour, 4.0));
                    figure.dot(to, 2.0, colour);
                }
            }
            _ => {}
        }
    }

    /// Writes the legend in rows at the bottom, and returns where they start.
    fn legend(&self, [width, height]: Pixel, figure: &mut Figure) -> f64 {
        let mut entries = Vec::new();
        let mut left = INSET;
        let mut row = 0.0;
        for layer in self.layers.iter().filter(|l| !l.label.is_empty() && !l.content.is_empty()) {
            let room = 44.0 + layer.label.chars().count() as f64 * CHARACTER_WIDTH;
            if left + room > width && left > INSET {
                left = INSET;
                row += LINE_HEIGHT;
            }
            entries.push((layer, left, row));
            left += room;
        }
        let top = height - INSET - row;
        for (Layer { label, colour, content }, x, row) in entries {
            let y = top + row;
            match content {
                Content::Lines(_, width) | Content::Curves(_, width) => {
                    figure.line([[x, y], [x + 22.0, y]], Stroke::solid(colour, *width));
                }
                Content::Dots(_, radius) => {
                    figure.dot([x + 14.0, y], radius.clamp(3.0, 7.0), colour)
                }
                _ => figure.rectangle([[x + 6.0, y - 6.0], [x + 22.0, y + 6.0]], colour),
            }
            figure.text([x + 28.0, y], Anchor::Start, label);
        }
        top - LINE_HEIGHT / 2.0
    }
}

fn colour_bar(scale: &Axis, [left, top]: Pixel, height: f64, figure: &mut Figure) {
    let right = left + 16.0;
    let level = |fraction: f64| top + height * (1.0 - fraction);
    for low in (0..BANDS).map(|k| k as f64 / BANDS as f64) {
        // Each band reaches to the top, so that no seams show.
        figure.rectangle([[left, top], [right, level(low)]], band(low));
    }
    for (value, text) in &scale.ticks {
        let y = level(value / scale.range[1]);
        figure.line([[right, y], [right + 4.0, y]], Stroke::solid("#555555", 1.0));
        figure.text([right + 8.0, y], Anchor::Start, text);
    }
    figure.text([left + BAR_ROOM - INSET, level(0.5)], Anchor::Upwards, &scale.label);
}
