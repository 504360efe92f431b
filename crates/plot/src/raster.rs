//! Marks as pixels. Text uses a built-in bitmap font that is in the public domain.

use crate::chart::{Anchor, CHARACTER_WIDTH};
use crate::colour::{Rgb, bytes, rgb};
use crate::pixel::{Pixel, distance_to_segment, span};
use embedded_graphics::mono_font::{MonoTextStyle, iso_8859_7};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{Dimensions, DrawTarget, Drawable, Point, Size};
use embedded_graphics::primitives::Rectangle;
use embedded_graphics::text::{Baseline, Text};
use implicitize_base::{Control, Error, Result};
use nalgebra::Vector2;
use rustc_hash::FxHashMap;
use std::convert::Infallible;

/// A segment is drawn in steps of this many pixels, so that few are tested in vain.
const STEP: f64 = 8.0;

/// What lies over a pixel: the light that it adds, and the fraction that it lets through.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tint {
    pub light: Rgb,
    pub transmittance: f32,
}

pub(crate) struct Raster {
    size: [usize; 2],
    pixels: Vec<Rgb>,
}

impl Raster {
    pub fn new(size: [usize; 2], control: &Control) -> Result<Self> {
        control.reserve((size[0] * size[1]) as f64 * 20.0, "the picture")?;
        Ok(Self { size, pixels: vec![Rgb::repeat(1.0); size[0] * size[1]] })
    }

    /// Paints all that is within `radius` of the line, with smooth edges.
    pub fn stroke(&mut self, line: &[Pixel], radius: f64, colour: &str) {
        // Each pixel is painted once, by its greatest coverage, so that joints are no darker.
        let mut covers: FxHashMap<usize, f64> = FxHashMap::default();
        for pair in line.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(Vector2::from);
            let steps = ((to - from).norm() / STEP).ceil();
            let reach = radius + STEP / 2.0 + 1.0;
            for step in 0..=steps as usize {
                let centre = from.lerp(&to, step as f64 / steps.max(1.0));
                let [xs, ys] =
                    [0, 1].map(|k| span(centre[k] - reach, centre[k] + reach, self.size[k]));
                for (x, y) in ys.flat_map(|y| xs.clone().map(move |x| (x, y))) {
                    let middle = [x, y].map(|k| k as f64 + 0.5);
                    let cover = radius + 0.5 - distance_to_segment(middle, pair[0], pair[1]);
                    if cover > 0.0 {
                        let known = covers.entry(y * self.size[0] + x).or_default();
                        *known = known.max(cover.min(1.0));
                    }
                }
            }
        }
        let colour = rgb(colour);
        for (index, cover) in covers {
            self.pixels[index] = self.pixels[index].lerp(&colour, cover as f32);
        }
    }

    pub fn rectangle(&mut self, [from, to]: [Pixel; 2], colour: &str) {
        let [xs, ys] = [0, 1].map(|k| span(from[k], to[k], self.size[k]));
        for y in ys.filter(|_| !xs.is_empty()) {
            self.pixels[y * self.size[0]..][xs.clone()].fill(rgb(colour));
        }
    }

    pub fn text(&mut self, [x, y]: Pixel, anchor: Anchor, text: &str, is_bold: bool) {
        let font = if is_bold { &iso_8859_7::FONT_7X13_BOLD } else { &iso_8859_7::FONT_7X13 };
        let style = MonoTextStyle::new(font, BinaryColor::On);
        let mut ink = Ink::default();
        let line = text.replace(char::is_control, " ");
        let Ok(_) =
            Text::with_baseline(&line, Point::zero(), style, Baseline::Middle).draw(&mut ink);
        let width = line.chars().count() as f64 * CHARACTER_WIDTH;
        for (along, down) in ink.0.iter().map(|point| (f64::from(point.x), f64::from(point.y))) {
            let [x, y] = match anchor {
                Anchor::Start => [x + along, y + down],
                Anchor::Middle => [x + along - width / 2.0, y + down],
                Anchor::End => [x + along - width, y + down],
                Anchor::Upwards => [x + down, y - along + width / 2.0],
            }
            .map(f64::floor);
            self.rectangle([[x, y], [x + 1.0, y + 1.0]], "#222222");
        }
    }

    pub fn overlay(&mut self, tints: &[Tint]) {
        for (pixel, tint) in self.pixels.iter_mut().zip(tints) {
            *pixel = *pixel * tint.transmittance + tint.light;
        }
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let [width, height] = self.size.map(|side| side as u32);
        let data: Vec<u8> = self.pixels.iter().flat_map(|&pixel| bytes(pixel)).collect();
        let mut encoder = png::Encoder::new(&mut file, width, height);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&data).and_then(|()| writer.finish()));
        written.map_err(|cause| Error::limit(format!("cannot encode the picture: {cause}")))?;
        Ok(file)
    }
}

/// The pixels that a text sets.
#[derive(Default)]
struct Ink(Vec<Point>);

impl Dimensions for Ink {
    fn bounding_box(&self) -> Rectangle {
        Rectangle::with_center(Point::zero(), Size::new_equal(1 << 16))
    }
}

impl DrawTarget for Ink {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, pixels: I) -> std::result::Result<(), Infallible>
    where
        I: IntoIterator<Item = embedded_graphics::Pixel<BinaryColor>>,
    {
        self.0.extend(pixels.into_iter().map(|pixel| pixel.0));
        Ok(())
    }
}
