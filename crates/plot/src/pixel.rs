//! Places in a picture.

use nalgebra::Vector2;
use std::ops::Range;

/// A place in pixels from the top left corner.
pub(crate) type Pixel = [f64; 2];

/// The distance from `point` to the segment between two others.
pub(crate) fn distance_to_segment(point: Pixel, from: Pixel, to: Pixel) -> f64 {
    let [offset, segment] = [point, to].map(|pixel| Vector2::from(pixel) - Vector2::from(from));
    let fraction = offset.dot(&segment) / segment.norm_squared().max(f64::MIN_POSITIVE);
    (offset - segment * fraction.clamp(0.0, 1.0)).norm()
}

/// The whole pixels, out of `count`, that the interval touches.
pub(crate) fn span(low: f64, high: f64, count: usize) -> Range<usize> {
    low.floor() as usize..(high.ceil() as usize).min(count)
}
