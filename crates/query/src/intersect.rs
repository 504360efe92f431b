//! Choosing how each pair of parts is intersected.

use crate::apart::near_pairs;
use crate::contact::{Contact, Kind};
use crate::evaluator::Evaluator;
use crate::exact::{Target, double_points, meet};
use crate::joints::is_joint;
use crate::merge::{Found, merge};
use crate::numerical::{ZeroSet, meet_itself, meet_sheets, meet_zeros};
use crate::operand::{Form, Operand, Settings, degree};
use crate::sheet::Sheet;
use implicitize_algebra::ParameterKind;
use implicitize_base::{Error, Result};
use implicitize_geometry::{Vector, is_finite};
use rayon::prelude::*;

/// The highest degree of a formula whose double points are found exactly. The resultant has twice
/// the square of that degree, and this one takes about a second.
const MAX_DEGREE_AGAINST_ITSELF: u64 = 12;
/// A shape is far from the origin if its coordinates are this many times its size.
const FAR: f64 = 4.0;
/// A point is vague if its error is above this fraction of its coordinates: a thousand roundings.
const VAGUE: f64 = 2e-13;

/// All contacts between the parts of two shapes. A point that neighbouring parts share comes once.
pub fn intersect<O: Operand>(shapes: [&[O]; 2], settings: &Settings) -> Result<Vec<Found>> {
    let pairs = near(shapes, settings)?;
    solve_all(shapes, &pairs, settings, |[i, j]| {
        contacts([&shapes[0][i], &shapes[1][j]], false, settings)
    })
}

/// Where a shape meets itself, other than where its parts are joined or it closes.
pub fn intersect_itself<O: Operand>(parts: &[O], settings: &Settings) -> Result<Vec<Found>> {
    let sheets: Option<Vec<&Sheet>> = parts.iter().map(O::sheet).collect();
    let sheets = sheets.ok_or_else(|| {
        Error::no_answer(
            "a self-intersection is two places on a parametrization, and this shape has none",
        )
        .with_help("give a second shape, or parametric equations")
    })?;
    let mut pairs = near([parts, parts], settings)?;
    pairs.retain(|[i, j]| i <= j);
    solve_all([parts, parts], &pairs, settings, |[i, j]| {
        let mut found = match &parts[i] {
            part if i == j => own_contacts(part, sheets[i], settings)?,
            // A fit stands for its piece, and those of neighbours cross near every joint.
            part if matches!(part.form(), Form::Fit { .. }) => {
                by_sheets([sheets[i], sheets[j]], true, settings)?
            }
            part => contacts([part, &parts[j]], true, settings)?,
        };
        found.retain(|contact| !is_joint(&sheets, [i, j], contact));
        Ok(found)
    })
}

fn near<O: Operand>(shapes: [&[O]; 2], settings: &Settings) -> Result<Vec<[usize; 2]>> {
    let widened = |part: &'_ O| 2.0 * part.form().slack();
    let lists = shapes
        .map(|parts| parts.iter().map(|part| (part.sheet(), widened(part))).collect::<Vec<_>>());
    near_pairs([&lists[0], &lists[1]], &settings.control)
}

fn solve_all<O: Operand>(
    shapes: [&[O]; 2],
    pairs: &[[usize; 2]],
    settings: &Settings,
    solve: impl Fn([usize; 2]) -> Result<Vec<Contact>> + Sync,
) -> Result<Vec<Found>> {
    let task = settings.control.task("pairs of pieces", Some(pairs.len() as u64));
    let of_pair = |&parts: &[usize; 2]| -> Result<Vec<Found>> {
        let contacts = solve(parts)?;
        task.advance(1)?;
        Ok(contacts.into_iter().map(|contact| Found { parts, contact }).collect())
    };
    // All pairs are finished before the first error is taken, so that it is always the same one.
    let found: Vec<Result<Vec<Found>>> = pairs.par_iter().map(of_pair).collect();
    let found = found.into_iter().collect::<Result<Vec<_>>>()?.concat();
    merge(found, |side, part| shapes[side][part].sheet(), &settings.control)
}

/// Whether `part` is only a point, or a surface that is only a curve. A note says so.
fn is_degenerate(part: &impl Operand, settings: &Settings) -> Result<bool> {
    let is_piece = part.sheet().is_some_and(Sheet::is_bezier) && part.form() == Form::Exact;
    let is_degenerate = is_piece
        && part.atlas(false, &settings.control)?.is_some_and(|atlas| atlas.is_degenerate());
    if is_degenerate {
        let label = part.label().unwrap_or_default();
        settings.control.note(format_args!("{label} has no length or area, and is left out"));
    }
    Ok(is_degenerate)
}

fn needs_ranges(what: &str) -> Error {
    Error::input(format!("{what} needs a finite domain to be intersected with itself")).with_help(
        format!("give one as with {}", implicitize_base::option_set_to("domain", "0..2")),
    )
}

fn own_contacts(part: &impl Operand, sheet: &Sheet, settings: &Settings) -> Result<Vec<Contact>> {
    let control = &settings.control;
    if is_degenerate(part, settings)? {
        return Ok(Vec::new());
    }
    if !sheet.is_curve() && !sheet.is_bounded() {
        return Err(needs_ranges("a surface"));
    }
    let is_cheap = part.map().is_none_or(|map| degree(map) <= MAX_DEGREE_AGAINST_ITSELF);
    let is_exact = sheet.is_curve() && part.form() == Form::Exact && is_cheap;
    if let Some(atlas) = if is_exact { part.atlas(false, control)? } else { None } {
        match double_points(atlas, sheet, settings.seed, control)? {
            Some(contacts) => return Ok(contacts),
            None if !sheet.is_bounded() => {
                return Err(needs_ranges("a curve that takes its points more than once"));
            }
            None => {}
        }
    }
    meet_itself(sheet, settings.tolerance, control)
}

/// The contacts of two parts. With `has_seams` they belong to one shape.
fn contacts<O: Operand>(
    parts: [&O; 2],
    has_seams: bool,
    settings: &Settings,
) -> Result<Vec<Contact>> {
    if is_degenerate(parts[0], settings)? || is_degenerate(parts[1], settings)? {
        return Ok(Vec::new());
    }
    let Some((lead, sheet)) = leader(parts) else {
        return Err(Error::no_answer("at least one of the shapes needs a parametrization")
            .with_help("`groebner` solves equations that are all implicit"));
    };
    let (own, other, control) = (parts[lead], parts[1 - lead], &settings.control);
    let is_exact = sheet.is_curve() && parts.iter().all(|part| part.form() == Form::Exact);
    let atlas = if is_exact { own.atlas(false, control)? } else { None };
    let found = match (atlas, other.sheet()) {
        (Some(curve), _) => {
            let domain = other.atlas(false, control)?.zip(other.sheet());
            meet(curve, &Target { zeros: other.zeros(control)?, domain }, settings.seed, control)
        }
        (_, Some(second)) if !prefers_equation(sheet, other, second) => {
            by_sheets([sheet, second], has_seams, settings)
        }
        _ => by_equation(sheet, other, settings),
    };
    let mut found = found.map_err(|error| other.named_in(error))?;
    // Two planes that do not meet nearby are parallel.
    if parts.iter().all(|part| is_affine(*part)) {
        found.retain(|contact| contact.kind != Kind::CutOff);
    }
    // The neighbouring parts of a fit agree only as nearly as it follows them.
    let slack =
        if sheet.is_curve() { 4.0 * (own.form().slack() + other.form().slack()) } else { 0.0 };
    let finish = |contact: Contact| {
        let contact = if slack > 0.0 { contact.within(slack) } else { contact };
        if lead == 1 { contact.swapped() } else { contact }
    };
    Ok(found.into_iter().map(finish).collect())
}

/// The part whose parametrization is put into the other, with that parametrization.
///
/// A curve comes before a surface, a bounded surface before another, and a fit last of its kind.
fn leader<O: Operand>(parts: [&O; 2]) -> Option<(usize, &Sheet)> {
    let sheets = (0..2).filter_map(|k| Some((k, parts[k].sheet()?)));
    sheets.min_by_key(|&(k, sheet)| {
        let is_fit = matches!(parts[k].form(), Form::Fit { .. });
        let is_exact = parts.iter().all(|part| part.form() == Form::Exact) && sheet.is_curve();
        // A line or a plane has the best equation, so it is the one that is put into.
        (
            !sheet.is_curve(),
            !sheet.is_curve() && !sheet.is_bounded(),
            is_fit,
            !is_exact && is_affine(parts[k]),
        )
    })
}

/// Whether `part` is a line or a plane with parameters of degree 1.
fn is_affine(part: &impl Operand) -> bool {
    part.map().is_some_and(|map| {
        let is_plain = map.parameters.iter().all(|p| p.kind == ParameterKind::Power(1));
        is_plain && degree(map) == 1 && map.fractions.iter().all(|f| f.denominator.is_constant())
    })
}

/// Whether `lead` is better put into the equation of `other` than solved against its sheet.
///
/// Two sheets keep rounding local, and need no equation. But the zeros of a fit are what is asked
/// about, and a surface without end is better known by its equation than by its far parameters.
fn prefers_equation(lead: &Sheet, other: &impl Operand, sheet: &Sheet) -> bool {
    let is_whole = sheet.ranges().iter().flatten().all(|end| end.is_infinite());
    let has_one_equation = !sheet.is_curve() || sheet.is_in_plane();
    match other.form() {
        Form::Fit { .. } => has_one_equation && lead.is_curve(),
        Form::Exact if sheet.is_curve() => is_whole && is_affine(other),
        Form::Exact => is_whole || !sheet.is_bounded() && !lead.is_bounded(),
        _ => false,
    }
}

fn by_sheets(
    [first, second]: [&Sheet; 2],
    has_seams: bool,
    settings: &Settings,
) -> Result<Vec<Contact>> {
    if !first.is_curve() && second.is_curve() {
        let found = by_sheets([second, first], has_seams, settings)?;
        return Ok(found.into_iter().map(Contact::swapped).collect());
    }
    meet_sheets(first, second, has_seams, settings.tolerance, &settings.control)
}

fn by_equation(sheet: &Sheet, other: &impl Operand, settings: &Settings) -> Result<Vec<Contact>> {
    let control = &settings.control;
    let mut zeros: ZeroSet<'_> = other.zero_set(control)?;
    if !sheet.is_curve() && zeros.equations.len() != 1 {
        return Err(Error::no_answer("a curve in space needs a parametrization to meet a surface"));
    }
    zeros.equations.sort_by_key(|equation| equation.degree());
    let can_move =
        !matches!(other.form(), Form::Fit { .. }) && zeros.equations.iter().any(|e| e.degree() > 1);
    let centred_on = |point: Vector| {
        let mut moved = other.equations_at(&point, control)?;
        moved.sort_by_key(Evaluator::degree);
        meet_zeros(
            sheet,
            &ZeroSet { equations: moved.iter().collect(), ..zeros },
            settings.tolerance,
            control,
        )
    };
    let typical = sheet.typical_bounds();
    let found = if can_move && typical.magnitude() > FAR * typical.sides().max() {
        centred_on(typical.centre())?
    } else {
        meet_zeros(sheet, &zeros, settings.tolerance, control)?
    };
    // The zero set may be a small feature far from the origin. The vaguest contact shows where.
    let Some((vagueness, point)) = vaguest(&found).filter(|_| can_move && sheet.is_curve()) else {
        return Ok(found);
    };
    let again = centred_on(point)?;
    Ok(if vaguest(&again).is_none_or(|(left, _)| left < vagueness) { again } else { found })
}

/// The error and the place of the contact that is known worst, if that is much worse than rounding.
fn vaguest(contacts: &[Contact]) -> Option<(f64, Vector)> {
    let vagueness = |contact: &Contact| {
        let point = contact.vertices[0].position();
        let error = if contact.kind == Kind::Undecided {
            f64::INFINITY
        } else {
            contact.error.unwrap_or(0.0)
        };
        (is_finite(&point) && error > VAGUE * point.amax()).then_some((error, point))
    };
    contacts.iter().filter_map(vagueness).max_by(|a, b| a.0.total_cmp(&b.0))
}
