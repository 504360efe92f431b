//! A list of marks, which is written as SVG or as PNG.

use crate::chart::{Anchor, Stroke, Svg};
use crate::raster::{Raster, Tint};
use implicitize_base::{Control, Error, Result};
use nalgebra::Vector2;

/// A line is drawn through only as many points as keep it within so many pixels.
const SLACK: f64 = 0.08;

/// A place in pixels from the top left corner.
pub(crate) type Pixel = [f64; 2];

#[derive(Clone, Debug)]
enum Mark {
    Line(Vec<Pixel>, Stroke),
    Dot(Pixel, f64, &'static str),
    Rectangle([Pixel; 2], &'static str),
    Text(Pixel, Anchor, String),
    Heading(Pixel, String),
    /// A tint for each pixel, row by row.
    Shading(Vec<Tint>),
}

/// A finished drawing.
#[derive(Clone, Debug)]
pub struct Figure {
    size: [usize; 2],
    title: String,
    marks: Vec<Mark>,
}

impl Figure {
    pub(crate) fn new(size: [usize; 2], title: &str) -> Self {
        let marks = vec![Mark::Heading([16.0, 20.0], title.into())];
        Self { size, title: title.into(), marks }
    }

    pub(crate) fn line(&mut self, pixels: impl IntoIterator<Item = Pixel>, stroke: Stroke) {
        self.marks.push(Mark::Line(simplified(pixels.into_iter().collect()), stroke));
    }

    pub(crate) fn dot(&mut self, centre: Pixel, radius: f64, colour: &'static str) {
        self.marks.push(Mark::Dot(centre, radius, colour));
    }

    /// Fills from the top left to the bottom right corner.
    pub(crate) fn rectangle(&mut self, corners: [Pixel; 2], colour: &'static str) {
        self.marks.push(Mark::Rectangle(corners, colour));
    }

    pub(crate) fn text(&mut self, pixel: Pixel, anchor: Anchor, text: &str) {
        self.marks.push(Mark::Text(pixel, anchor, text.into()));
    }

    pub(crate) fn shading(&mut self, tints: Vec<Tint>) {
        self.marks.push(Mark::Shading(tints));
    }

    /// The SVG file. A figure with a shaded surface has none.
    pub fn svg(&self) -> Result<Vec<u8>> {
        let mut svg = Svg::new(self.size.map(|side| side as f64), &self.title);
        for mark in &self.marks {
            match mark {
                Mark::Line(pixels, stroke) => svg.line(pixels.iter().copied(), *stroke),
                Mark::Dot(centre, radius, colour) => svg.dot(*centre, *radius, colour),
                Mark::Rectangle([from, to], colour) => svg.rectangle(*from, *to, colour),
                Mark::Text(pixel, anchor, text) => svg.text(*pixel, *anchor, text),
                Mark::Heading(pixel, text) => svg.heading(*pixel, text),
                Mark::Shading(_) => {
                    return Err(Error::input("a shaded surface cannot be written as SVG")
                        .with_help("choose png for a picture, or obj or stl for a mesh"));
                }
            }
        }
        Ok(svg.to_string().into_bytes())
    }

    /// The PNG file.
    pub fn png(&self, control: &Control) -> Result<Vec<u8>> {
        let mut raster = Raster::new(self.size, control)?;
        for mark in &self.marks {
            control.check()?;
            match mark {
                Mark::Line(pixels, stroke) => {
                    raster.stroke(pixels, stroke.width / 2.0, stroke.colour)
                }
                Mark::Dot(centre, radius, colour) => raster.stroke(&[*centre; 2], *radius, colour),
                Mark::Rectangle(corners, colour) => raster.rectangle(*corners, colour),
                Mark::Text(pixel, anchor, text) => raster.text(*pixel, *anchor, text, false),
                Mark::Heading(pixel, text) => raster.text(*pixel, Anchor::Start, text, true),
                Mark::Shading(tints) => raster.overlay(tints),
            }
        }
        raster.png()
    }
}

/// The distance from `point` to the segment between two others.
pub(crate) fn gap(point: Pixel, from: Pixel, to: Pixel) -> f64 {
    let [offset, way] = [point, to].map(|pixel| Vector2::from(pixel) - Vector2::from(from));
    let share = offset.dot(&way) / way.norm_squared().max(f64::MIN_POSITIVE);
    (offset - way * share.clamp(0.0, 1.0)).norm()
}

/// Douglas and Peucker's method, on runs that are short enough to keep its time linear.
fn simplified(pixels: Vec<Pixel>) -> Vec<Pixel> {
    const RUN: usize = 256;
    let (mut kept, mut from) = (Vec::from_iter(pixels.first().copied()), 0);
    let mut ahead: Vec<usize> = (1..pixels.len()).rev().step_by(RUN).collect();
    while let Some(&to) = ahead.last() {
        let gaps = (from + 1..to).map(|k| (gap(pixels[k], pixels[from], pixels[to]), k));
        match gaps.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gap, farthest)) if gap > SLACK => ahead.push(farthest),
            _ => {
                kept.extend(ahead.pop().map(|k| pixels[k]));
                from = to;
            }
        }
    }
    kept
}
