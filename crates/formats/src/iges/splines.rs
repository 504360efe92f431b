//! The four types of spline: rational B-splines, and piecewise cubics in the power basis.

use super::records::{Entity, File, Parameters};
use crate::grid::transpose;
use implicitize_algebra::RBig;
use implicitize_base::Result;
use implicitize_spline::{Knots, Number, Points, Spline};

pub const CURVES: [usize; 2] = [112, 126];
pub const SURFACES: [usize; 2] = [114, 128];
/// How far a parameter range may pass the knots, relative to their extent, as mere rounding.
const RANGE_SLACK: f64 = 1e-6;

/// The spline of an entity of one of those types, and whether its range passed its knots.
pub fn read(file: &File, entity: Entity) -> Result<(Spline, bool)> {
    file.parse(entity, |list| match entity.kind {
        112 => Ok((cubic_curve(list)?, false)),
        114 => Ok((cubic_surface(list)?, false)),
        kind => b_spline(list, if kind == 126 { 1 } else { 2 }, Range::Stated),
    })
}

/// The surface of a face. Some writers leave its range empty, since its trims say what is kept.
pub fn surface(file: &File, entity: Entity) -> Result<Spline> {
    let (spline, _) = read(file, entity).or_else(|error| match entity.kind {
        128 => file.parse(entity, |list| b_spline(list, 2, Range::Whole)).map_err(|_| error),
        _ => Err(error),
    })?;
    Ok(spline)
}

/// Which part of a B-spline is read.
#[derive(PartialEq)]
enum Range {
    Stated,
    Whole,
}

fn b_spline(list: &mut Parameters, parameters: usize, range: Range) -> Result<(Spline, bool)> {
    let mut each = || (0..parameters).map(|_| list.count()).collect::<Result<Vec<_>>>();
    let (last_indices, degrees) = (each()?, each()?);
    // The flags for planar, closed, polynomial and periodic only describe the data that follow.
    list.skip(3 + parameters)?;
    let mut knots = Vec::new();
    for (last, degree) in last_indices.into_iter().zip(degrees) {
        let values = list.numbers(last.saturating_add(degree).saturating_add(2))?;
        knots.push(Knots::new(degree, last + 1, values)?);
    }
    let count = knots.iter().map(Knots::count).fold(1, usize::saturating_mul);
    let weights = transpose(&list.numbers(count)?, knots[0].count(), 1);
    let coordinates = transpose(&list.numbers(3 * count)?, knots[0].count(), 3);
    let mut was_cut_back = false;
    if range == Range::Stated && !list.is_finished() {
        for knots in &mut knots {
            let range = [list.number()?, list.number()?];
            let [low, high] = knots.range().each_ref().map(Number::to_f64);
            let [start, end] = range.each_ref().map(Number::to_f64);
            was_cut_back |= (low - start).max(end - high) > RANGE_SLACK * (high - low);
            *knots = knots.clone().within(range)?;
        }
    }
    Ok((Spline::nurbs(knots, Points::new(3, coordinates, Some(weights))?)?, was_cut_back))
}

/// Knots that make each span a cubic Bezier piece of its own, and the length of each span.
fn separate_spans(list: &mut Parameters, spans: usize) -> Result<(Knots, Vec<RBig>)> {
    let breaks = list.numbers(spans.saturating_add(1))?;
    let lengths = breaks.windows(2).map(|ends| ends[1].exact() - ends[0].exact()).collect();
    let knots = breaks.iter().flat_map(|knot| std::iter::repeat_n(knot.clone(), 4)).collect();
    Ok((Knots::new(3, 4 * spans, knots)?, lengths))
}

/// The Bezier coefficients of `a + b s + c s^2 + d s^3` for `s` from 0 to `length`.
fn bezier([a, b, c, d]: [RBig; 4], length: &RBig) -> [RBig; 4] {
    let (b, c, d) = (b * length, c * length * length, d * length * length * length);
    let third = |x: RBig| x / RBig::from(3);
    [a.clone(), &a + third(b.clone()), &a + third(&b + &b + &c), a + b + c + d]
}

fn cubic(list: &mut Parameters, length: &RBig) -> Result<[RBig; 4]> {
    let coefficients = list.numbers(4)?;
    Ok(bezier(std::array::from_fn(|k| coefficients[k].exact()), length))
}

fn points(coordinates: Vec<RBig>) -> Result<Points> {
    Points::new(3, coordinates.into_iter().map(Number::bounded).collect::<Result<_>>()?, None)
}

fn cubic_curve(list: &mut Parameters) -> Result<Spline> {
    list.skip(3)?;
    let spans = list.count()?;
    let (knots, lengths) = separate_spans(list, spans)?;
    let mut coordinates = Vec::new();
    for length in &lengths {
        let by_axis = [cubic(list, length)?, cubic(list, length)?, cubic(list, length)?];
        coordinates.extend(transpose(by_axis.as_flattened(), 4, 1));
    }
    Spline::nurbs(vec![knots], points(coordinates)?)
}

fn cubic_surface(list: &mut Parameters) -> Result<Spline> {
    list.skip(2)?;
    let spans = [list.count()?, list.count()?];
    let (u_knots, u_lengths) = separate_spans(list, spans[0])?;
    let (v_knots, v_lengths) = separate_spans(list, spans[1])?;
    let mut coordinates = Vec::new();
    for (index, u_length) in u_lengths.iter().enumerate() {
        // Each row of patches is followed by one that only fills a place.
        list.skip(if index > 0 { 48 } else { 0 })?;
        let mut rows: [Vec<RBig>; 4] = Default::default();
        for v_length in &v_lengths {
            let mut by_axis = Vec::new();
            for _ in 0..3 {
                let along_u = (0..4).map(|_| cubic(list, u_length)).collect::<Result<Vec<_>>>()?;
                by_axis.push(
                    [0, 1, 2, 3]
                        .map(|i| bezier(std::array::from_fn(|j| along_u[j][i].clone()), v_length)),
                );
            }
            for (i, row) in rows.iter_mut().enumerate() {
                row.extend((0..4).flat_map(|j| by_axis.iter().map(move |net| net[i][j].clone())));
            }
        }
        coordinates.extend(rows.concat());
    }
    Spline::nurbs(vec![u_knots, v_knots], points(coordinates)?)
}
