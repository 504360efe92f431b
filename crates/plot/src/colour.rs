//! The colour map, and colours as numbers.

use std::sync::LazyLock;

/// Red, green and blue, each from 0 to 1.
pub(crate) type Rgb = nalgebra::Vector3<f32>;

/// The colours between which the map runs. Their lightness rises evenly.
const STOPS: [&str; 5] = ["#3a2a7a", "#2f6c9e", "#23a08c", "#7ccb55", "#fbe22b"];
/// The flat colours that stand for the map in lines and bars.
pub(crate) const BANDS: usize = 64;

/// The colour that `#rrggbb` names.
pub(crate) fn rgb(name: &str) -> Rgb {
    let [_, r, g, b] = u32::from_str_radix(&name[1..], 16).unwrap_or(0).to_be_bytes();
    Rgb::new(r.into(), g.into(), b.into()) / 255.0
}

/// The colour at a `share` of the map.
pub(crate) fn graded(share: f64) -> Rgb {
    static COLOURS: LazyLock<[Rgb; 5]> = LazyLock::new(|| STOPS.map(rgb));
    let place = share.clamp(0.0, 1.0) as f32 * (STOPS.len() - 1) as f32;
    let stop = (place as usize).min(STOPS.len() - 2);
    COLOURS[stop].lerp(&COLOURS[stop + 1], place - stop as f32)
}

/// The name of the band that holds a `share` of the map.
pub(crate) fn band(share: f64) -> &'static str {
    static NAMES: LazyLock<[String; BANDS]> = LazyLock::new(|| {
        std::array::from_fn(|k| {
            let [r, g, b] = bytes(graded((k as f64 + 0.5) / BANDS as f64));
            format!("#{r:02x}{g:02x}{b:02x}")
        })
    });
    &NAMES[((share * BANDS as f64) as usize).min(BANDS - 1)]
}

pub(crate) fn bytes(colour: Rgb) -> [u8; 3] {
    colour.map(|x| (x * 255.0).round() as u8).into()
}
