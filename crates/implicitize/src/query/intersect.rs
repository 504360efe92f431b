//! Intersections of two shapes, and of a shape with itself.

use super::intersection::Intersection;
use super::options::Options;
use super::shape::Shape;
use crate::{Control, Error, Result};
use implicitize_query::{Found, Kind, REACH};

/// All intersections of two shapes, within the domains of both.
///
/// A rational curve is decided exactly against any exact shape. Two surfaces, a fit, or functions
/// that are not rational give numerical results, by branch and bound on enclosures. What that cannot
/// resolve comes back with the kind [`Undecided`](super::IntersectionKind::Undecided), and with a
/// note to the options' control. A point that neighbouring pieces share comes once.
///
/// # Errors
///
/// The shapes must have the same coordinates, and at least one a parametrization.
///
/// ```
/// use implicitize::query::{Options, Shape, intersect};
/// use implicitize::{Control, ParseOptions, Source};
///
/// let read = |text| Shape::read(&Source::new(text), &ParseOptions::new(), None, &Control::new());
/// let growth = read("x = t; y = exp(t); 0 <= t <= 22")?;
/// let hits = intersect(&growth, &read("y = 2")?, &Options::new())?;
/// assert!((hits[0].vertices()[0].places()[0].parameters()[0] - 2f64.ln()).abs() < 1e-14);
/// # Ok::<(), implicitize::Error>(())
/// ```
pub fn intersect(a: &Shape, b: &Shape, options: &Options) -> Result<Vec<Intersection>> {
    options.check()?;
    let (a, b) = (&*a.beside(b.coordinates()), &*b.beside(a.coordinates()));
    check_coordinates(a, b)?;
    if a.model.is_some() || b.model.is_some() {
        return super::faces::intersect([a, b], &options.0);
    }
    let found = implicitize_query::intersect([&a.parts, &b.parts], &options.0)?;
    Ok(results([a, b], found, &options.0.control))
}

/// Where `shape` meets itself: one result for each pair of different places with the same point.
///
/// The place where a curve closes, a seam of a surface, and a joint between pieces are left out, as
/// is a cusp. Results are exact or numerical as for [`intersect`].
///
/// # Errors
///
/// The shape needs a parametrization, and a surface needs finite ranges.
///
/// ```
/// use implicitize::Parametrization;
/// use implicitize::query::{Options, Shape, self_intersections};
///
/// let node = Shape::try_from(&"x = t^2 - 1; y = t^3 - t".parse::<Parametrization>()?)?;
/// let crossings = self_intersections(&node, &Options::new())?;
/// assert_eq!(crossings[0].to_string(), "point (0, 0) at A: t = -1; B: t = 1");
/// # Ok::<(), implicitize::Error>(())
/// ```
pub fn self_intersections(shape: &Shape, options: &Options) -> Result<Vec<Intersection>> {
    options.check()?;
    if shape.model.is_some() {
        return Err(Error::no_answer(
            "a model of faces is not searched for places where it meets itself",
        )
        .with_help("give a second shape or a ray"));
    }
    let found = implicitize_query::intersect_itself(&shape.parts, &options.0)?;
    Ok(results([shape, shape], found, &options.0.control))
}

/// The public results, with notes about what is missing. What lies beyond the reach of the search is
/// a result of its own only if no other is there to say that the list is incomplete.
fn results(shapes: [&Shape; 2], mut found: Vec<Found>, control: &Control) -> Vec<Intersection> {
    let is_beyond = |found: &Found| found.contact.kind == Kind::CutOff;
    let undecided = found.iter().filter(|found| found.contact.kind == Kind::Undecided).count();
    let is_cut_off = found.iter().any(|found| is_beyond(found) || found.contact.is_cut_off);
    if undecided > 0 {
        let regions =
            if undecided == 1 { "1 region".into() } else { format!("{undecided} regions") };
        control.note(format_args!(
            "the shapes could not be told apart in {regions}, listed as undecided"
        ));
    }
    if is_cut_off {
        control.note(format_args!(
            "the search is cut off at {REACH:e}, along a parameter without end or towards a pole; the shapes may meet beyond that"
        ));
    }
    if !found.iter().all(is_beyond) {
        found.retain(|found| !is_beyond(found));
    }
    let is_complete = undecided == 0 && !is_cut_off;
    found.iter().map(|found| Intersection::new(shapes, found, is_complete)).collect()
}

fn check_coordinates(a: &Shape, b: &Shape) -> Result<()> {
    let (names, others) = (a.coordinates(), b.coordinates());
    let is_misplaced = |(k, name): (usize, &String)| {
        others.iter().position(|other| other == name).is_some_and(|j| j != k)
    };
    if names.len() == others.len() && !names.iter().enumerate().any(is_misplaced) {
        return Ok(());
    }
    let (names, others) = (names.join(", "), others.join(", "));
    Err(Error::input(format!(
        "the first shape has the coordinates {names}, but the second has {others}"
    ))
    .with_help("give both the same number of coordinates, in the same order"))
}
