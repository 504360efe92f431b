//! Where the parts of one shape are joined, which is no self-intersection.

use crate::contact::{Contact, Kind};
use crate::sheet::Sheet;
use implicitize_geometry::Vector;

/// The ends of two curves are one point if they agree to this fraction of their coordinates.
const SAME_END: f64 = 1e-12;

/// Whether `contact`, between the two `parts` of `sheets`, only joins them or closes a loop.
///
/// For surfaces that is any contact between two borders. A chain of curves can also cross itself
/// where pieces end, so there only neighbours count, and the loose ends of chains.
pub(crate) fn is_joint(sheets: &[&Sheet], parts: [usize; 2], contact: &Contact) -> bool {
    let is_on_borders = contact
        .vertices
        .iter()
        .all(|vertex| (0..2).all(|side| sheets[parts[side]].is_on_border(&vertex.sites[side])));
    if !parts.iter().all(|&part| sheets[part].is_curve()) {
        return is_on_borders
            && matches!(contact.kind, Kind::Point | Kind::Curve | Kind::TangentCurve);
    }
    if !is_on_borders || contact.kind != Kind::Point {
        return false;
    }
    let [first, second] = parts;
    let [is_first_at_end, is_second_at_end] = [0, 1].map(|side| {
        let [low, high] = sheets[parts[side]].ranges()[0];
        let t = contact.vertices[0].sites[side].at()[0];
        t >= high || high - t < t - low
    });
    let is_dot = |sheet: &&Sheet| {
        is_same(&end(sheet, false), &end(sheet, true))
            && is_same(&end(sheet, false), &sheet.point([0.4, 0.0]))
    };
    let are_neighbours = first < second
        && is_first_at_end
        && !is_second_at_end
        && sheets[first + 1..second].iter().all(is_dot);
    let is_loose = |part: usize, is_at_end: bool| {
        let mut onwards: Box<dyn Iterator<Item = &&Sheet>> = if is_at_end {
            Box::new(sheets[part + 1..].iter())
        } else {
            Box::new(sheets[..part].iter().rev())
        };
        let next = onwards.find(|sheet| !is_dot(sheet));
        next.is_none_or(|next| !is_same(&end(next, !is_at_end), &end(sheets[part], is_at_end)))
    };
    are_neighbours || is_loose(first, is_first_at_end) && is_loose(second, is_second_at_end)
}

/// The last point of a curve, or the first.
fn end(sheet: &Sheet, is_last: bool) -> Vector {
    sheet.point([f64::from(is_last), 0.0])
}

fn is_same(a: &Vector, b: &Vector) -> bool {
    (a - b).amax() <= SAME_END * a.amax().max(b.amax())
}
