//! A family with its envelope, and equations with no parameter at all.

use super::implicit;
use super::options::{Options, View};
use crate::envelope::{self, Family, Outcome};
use crate::ranges::{assign, parse_ranges};
use crate::{Error, Polynomial, Result};
use implicitize_base::{constant_set_to, option};
use implicitize_plot::views::family::{self, Members};
use implicitize_plot::{Picture, Vector};

pub(super) fn draw(family: &Family, domain: Option<&str>, options: &Options) -> Result<Picture> {
    check(family, domain, options)?;
    let control = &options.control;
    let canvas = options.canvas(family.coordinates())?;
    let ranges = assign(&parse_ranges(domain)?, &family.parameters())?;
    let moving = family.system().filter(|_| !ranges.is_empty());
    let members = moving.map(|system| Members { system, ranges: &ranges });
    let polynomials = match family.system() {
        Some(system) if ranges.is_empty() => family.named(&system.polynomials),
        Some(_) => envelope_of(family, options)?,
        None => {
            control.note("the members of a family with roots are not drawn, only its envelope");
            envelope_of(family, options)?
        }
    };
    let mut title = implicit::describe(&polynomials);
    let mut core = None;
    if polynomials.is_empty() {
        title = "A family with no envelope".into();
    } else {
        core = Some(implicit::core(&polynomials, canvas.dimension(), control)?);
        if !ranges.is_empty() {
            title = format!("Envelope: {}", title.replacen("An equation", "an equation", 1));
        }
    }
    let accurate_near = |points: &[Vector]| implicit::zero_set(&polynomials, points, control);
    family::draw(accurate_near, members, core, title, &canvas)
}

fn check(family: &Family, domain: Option<&str>, options: &Options) -> Result<()> {
    let dimension = family.coordinates().len();
    let has_parameters = !family.parameters().is_empty();
    if let Some(name) = family.constants().first() {
        return Err(Error::input(format!("the constant `{name}` has no value"))
            .with_help(format!("give it one, as with {}", constant_set_to(name, 1))));
    }
    let equations = family.system().map_or(&[][..], |system| &system.polynomials);
    let fault = match dimension {
        _ if options.view != View::ZeroSet => {
            format!("the view `{}` needs a parametrization", options.view)
        }
        _ if domain.is_some() && !has_parameters => {
            format!("there is no parameter for {}", option("domain"))
        }
        2 if !has_parameters && equations.len() > 1 => "a plane curve has one equation".into(),
        _ if equations.iter().any(|p| p.is_constant()) => "an equation has no unknown".into(),
        2 | 3 => return Ok(()),
        _ => {
            return Err(Error::input(format!(
                "a picture takes 2 or 3 coordinates, not {dimension}"
            ))
            .with_help("name them as in `vars: x, y`"));
        }
    };
    Err(Error::input(fault))
}

/// The equation of the envelope, or none and a note if the family has none.
fn envelope_of(family: &Family, options: &Options) -> Result<Vec<Polynomial>> {
    let asked = envelope::Options::new().seed(options.seed).control(options.control.clone());
    match envelope::search(family, &asked)? {
        Outcome::Found(found) => Ok(vec![found.polynomial().clone()]),
        Outcome::Absent(explanation) => {
            options.control.note(explanation);
            Ok(Vec::new())
        }
    }
}
