//! The colours of things, the colour map, and colours as numbers.

use std::sync::LazyLock;

/// Red, green and blue, each from 0 to 1.
pub(crate) type Rgb = nalgebra::Vector3<f32>;

/// A parametric curve, and the terms of an equation.
pub(crate) const CURVE: &str = "#0b5fa5";
/// A parametric surface. It is lighter than a curve, since shading darkens it.
pub(crate) const SURFACE: &str = "#4b9fe3";
/// A curve of a family.
pub(crate) const MEMBER_CURVE: &str = "#6aa6d8";
/// A zero set under a curve, and predicted terms.
pub(crate) const ZERO_CURVE: &str = "#ffb85c";
/// A zero set that no curve is drawn over.
pub(crate) const LONE_ZERO_CURVE: &str = "#e07400";
pub(crate) const ZERO_SURFACE: &str = "#ffa63f";
pub(crate) const ISOLATED_POINT: &str = "#d1341f";

/// The colours between which the map runs. Their lightness rises evenly.
const STOPS: [&str; 5] = ["#3a2a7a", "#2f6c9e", "#23a08c", "#7ccb55", "#fbe22b"];
/// The flat colours that stand for the map in lines and bars.
pub(crate) const BANDS: usize = 64;

/// The colour that `#rrggbb` names.
pub(crate) fn rgb(name: &str) -> Rgb {
    let [_, r, g, b] = u32::from_str_radix(&name[1..], 16).unwrap_or(0).to_be_bytes();
    Rgb::new(r.into(), g.into(), b.into()) / 255.0
}

/// The colour at a `fraction` of the map.
pub(crate) fn graded(fraction: f64) -> Rgb {
    static COLOURS: LazyLock<[Rgb; 5]> = LazyLock::new(|| STOPS.map(rgb));
    let place = fraction.clamp(0.0, 1.0) as f32 * (STOPS.len() - 1) as f32;
    let stop = (place as usize).min(STOPS.len() - 2);
    COLOURS[stop].lerp(&COLOURS[stop + 1], place - stop as f32)
}

/// The name of the band that holds a `fraction` of the map.
pub(crate) fn band(fraction: f64) -> &'static str {
    static NAMES: LazyLock<[String; BANDS]> = LazyLock::new(|| {
        std::array::from_fn(|k| {
            let [r, g, b] = bytes(graded((k as f64 + 0.5) / BANDS as f64));
            format!("#{r:02x}{g:02x}{b:02x}")
        })
    });
    &NAMES[((fraction * BANDS as f64) as usize).min(BANDS - 1)]
}

pub(crate) fn bytes(colour: Rgb) -> [u8; 3] {
    colour.map(|x| (x * 255.0).round() as u8).into()
}
