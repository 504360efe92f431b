//! A list of marks, which is written as SVG or as PNG.

use crate::chart::{Anchor, Stroke, Svg};
use crate::pixel::{Pixel, distance_to_segment};
use crate::raster::{Raster, Tint};
use implicitize_base::{Control, Error, Result};

/// A line is drawn through only as many points as keep it within this many pixels.
const SLACK: f64 = 0.08;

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

/// Douglas and Peucker's method: a chord is split at the farthest point until all are near it.
pub(crate) fn simplified(pixels: Vec<Pixel>) -> Vec<Pixel> {
    /// The first chords span this many points, which keeps the time linear.
    const RUN: usize = 256;
    let mut kept = Vec::from_iter(pixels.first().copied());
    let mut from = 0;
    let mut ahead: Vec<usize> = (1..pixels.len()).rev().step_by(RUN).collect();
    while let Some(&to) = ahead.last() {
        let gap = |k: usize| (distance_to_segment(pixels[k], pixels[from], pixels[to]), k);
        match (from + 1..to).map(gap).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((gap, farthest)) if gap > SLACK => ahead.push(farthest),
            _ => {
                kept.push(pixels[to]);
                ahead.pop();
                from = to;
            }
        }
    }
    kept
}
