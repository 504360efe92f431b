//! The box that a picture shows: its margins, its proportions, and clipping to it.

use crate::Line;
use implicitize_geometry::{Bounds, Vector};

/// A side below this fraction of the longest has a scale of its own, since it would show nothing.
const THIN: f64 = 0.02;
/// The length at which such a side is drawn, as a fraction of the longest.
const THIN_AS_DRAWN: f64 = 0.7;
/// A side below this fraction of the coordinates is only rounding, and one below `FLAT` of the
/// longest side belongs to a flat shape. Neither is magnified.
const ROUNDING: f64 = 1e-11;
const FLAT: f64 = 1e-9;

/// `bounds` with a `margin` all round, as a fraction of the longest side. No side is left empty.
pub fn padded(bounds: &Bounds, dimension: usize, margin: f64) -> Bounds {
    let sides = bounds.sides();
    let rounding = ROUNDING * bounds.magnitude();
    let longest = if sides.max() > rounding { sides.max() } else { bounds.low.amax().max(1.0) };
    bounds.with_sides(Vector::from_fn(|axis, _| match sides[axis] {
        _ if axis >= dimension => 0.0,
        side if side < THIN * longest && side > rounding.max(FLAT * longest) => {
            side * (1.0 + 2.0 * margin)
        }
        side => side + 2.0 * margin * longest,
    }))
}

/// `bounds` with each side that is not thin at least `fraction` of the longest.
pub fn widened(bounds: &Bounds, fraction: f64) -> Bounds {
    let longest = bounds.sides().max();
    let widen = |side: f64| if side < THIN * longest { side } else { side.max(fraction * longest) };
    bounds.with_sides(bounds.sides().map(widen))
}

/// The sides as they are drawn, the longest being 1: to scale, unless one is thin.
pub(crate) fn proportions(view: &Bounds) -> Vector {
    let to_scale = view.sides() / view.sides().max();
    to_scale.map(|side| if side < 2.0 * THIN { THIN_AS_DRAWN } else { side })
}

/// The parts of the lines that lie within `view`. A point that is not finite breaks a line.
pub fn clip(view: &Bounds, lines: &[Line]) -> Vec<Line> {
    let mut parts: Vec<Line> = Vec::new();
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        let Some([from, to]) = view.clip_segment(pair[0], pair[1]) else { continue };
        match parts.last_mut().filter(|part| part.last() == Some(&from)) {
            Some(part) => part.push(to),
            None => parts.push(vec![from, to]),
        }
    }
    parts
}
