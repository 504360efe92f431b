//! Choosing how each pair of parts is intersected.

use super::{Intersection, Options, Part, Shape};
use crate::{Error, Result};
use implicitize_query::{
    Contact, Found, Sheet, Target, crossings, meet, merge, near_pairs, trace, trace_zeros,
};
use rayon::prelude::*;

/// Numerical points of different pieces are one if they agree to this share of the pieces' size.
const AGREEMENT: f64 = 1e-6;

/// All intersections of two shapes, within the domains of both.
///
/// A rational curve is decided exactly against any exact shape. Two surfaces, a fit, or functions
/// that are not rational give numerical results. A point that neighbouring pieces share comes once.
pub fn intersect(a: &Shape, b: &Shape, options: &Options) -> Result<Vec<Intersection>> {
    options.check().and(check_coordinates(a, b))?;
    let (shapes, control) = ([a, b], &options.control);
    let lists = shapes.map(|shape| {
        shape.parts.iter().map(|part| (part.sheet.as_ref(), 2.0 * part.slack())).collect::<Vec<_>>()
    });
    let pairs = near_pairs([&lists[0], &lists[1]], control)?;
    let task = control.task("pairs of pieces", Some(pairs.len() as u64));
    let solve = |&indices: &[usize; 2]| -> Result<Vec<Found>> {
        let parts = [0, 1].map(|side| &shapes[side].parts[indices[side]]);
        let (contacts, error) = contacts(parts, options)?;
        task.advance(1)?;
        Ok(contacts.into_iter().map(|contact| Found { parts: indices, contact, error }).collect())
    };
    let found: Vec<Result<Vec<Found>>> = pairs.par_iter().map(solve).collect();
    let found = found.into_iter().collect::<Result<Vec<_>>>()?.concat();
    let merged = merge(found, |side, part| lists[side][part].0, control)?;
    Ok(merged.into_iter().map(|found| Intersection::new(shapes, found)).collect())
}

fn check_coordinates(a: &Shape, b: &Shape) -> Result<()> {
    let (names, others) = (a.coordinates(), b.coordinates());
    let is_misplaced = |(k, name): (usize, &String)| {
        others.iter().position(|other| other == name).is_some_and(|j| j != k)
    };
    match names.len() != others.len() || names.iter().enumerate().any(is_misplaced) {
        true => Err(Error::input(format!(
            "the first shape has the coordinates {}, but the second has {}",
            names.join(", "),
            others.join(", ")
        ))
        .with_help("give both the same number of coordinates, in the same order")),
        false => Ok(()),
    }
}

/// The contacts of two parts, and how far they may be off unless they are exact.
fn contacts(parts: [&Part; 2], options: &Options) -> Result<(Vec<Contact>, Option<f64>)> {
    let control = &options.control;
    for part in parts {
        if part.atlas(false, control)?.is_some_and(|atlas| atlas.is_degenerate()) {
            let label = part.piece().map(|piece| piece.label()).unwrap_or_default();
            control.note(format_args!("{label} has no length or area, and is left out"));
            return Ok((Vec::new(), None));
        }
    }
    let Some((lead, sheet)) = leader(parts) else {
        return Err(Error::no_answer(
            "one shape needs a parametrization, and the other an implicit form",
        )
        .with_help("the saved JSON of `approx` is an implicit form of any curve or surface"));
    };
    let (own, other) = (parts[lead], parts[1 - lead]);
    let size =
        parts.iter().flat_map(|part| &part.sheet).map(Sheet::size).fold(f64::INFINITY, f64::min);
    let mut error = Some(AGREEMENT * size + 4.0 * (own.slack() + other.slack()));
    let found = match (own.atlas(false, control)?, &other.sheet) {
        (Some(curve), _) if sheet.is_curve() && other.is_exact() => {
            let domain = other.atlas(false, control)?.zip(other.sheet.as_ref());
            error = None;
            meet(curve, &Target { zeros: other.zeros(control)?, domain }, options.seed, control)
        }
        _ if sheet.is_curve() => crossings(sheet, &other.approximate(control)?, control),
        (_, Some(other)) if sheet.is_bounded() && other.is_bounded() => {
            error = Some(AGREEMENT * size);
            trace(sheet, other, options.tolerance, control)
        }
        _ => {
            let zeros = other.approximate(control)?;
            if zeros.evaluators.len() != 1 {
                return Err(Error::no_answer(
                    "a curve in space needs a parametrization to meet a surface",
                ));
            }
            trace_zeros(sheet, &zeros, options.tolerance, control)
        }
    };
    let found = found.map_err(|error| other.named_in(error))?.into_iter();
    Ok((found.map(|contact| if lead == 1 { contact.swapped() } else { contact }).collect(), error))
}

/// The part whose parametrization is put into the other, with that parametrization.
///
/// A curve comes before a surface, a bounded surface before another, and a fit last of its kind.
fn leader(parts: [&Part; 2]) -> Option<(usize, &Sheet)> {
    let is_surface = |part: &Part| part.sheet.as_ref().is_some_and(|sheet| !sheet.is_curve());
    let is_traced =
        parts.iter().all(|part| is_surface(part) && part.sheet.iter().all(Sheet::is_bounded));
    let can_lead = |&(k, sheet): &(usize, &Sheet)| {
        let other = parts[1 - k];
        let is_in_order = sheet.is_curve() || other.sheet.is_none() || is_surface(other);
        is_traced || is_in_order && (other.is_exact() || other.fit.is_some())
    };
    let sheets = (0..2).filter_map(|k| Some((k, parts[k].sheet.as_ref()?)));
    sheets.filter(can_lead).min_by_key(|&(k, sheet)| {
        (!sheet.is_curve() && !sheet.is_bounded(), parts[k].fit.is_some())
    })
}
