//! A family with its envelope, and equations with no parameter at all.

use super::implicit::{self, Implicit};
use super::stage::{SURFACES, Stage, layer};
use super::{Format, Options, Picture, View};
use crate::envelope::{self, Family, Outcome};
use crate::ranges::{assign, parse_ranges};
use crate::{Error, Polynomial, Result};
use implicitize_base::{constant_set_to, option};
use implicitize_plot::{Bounds, Content, Grid, Layer, Vector, Zeros, members};

/// The members that are drawn of a family of curves, and of surfaces.
const MEMBERS: [usize; 2] = [40, 6];
/// The cells along each axis of the grid of a member, in the plane and in space.
const CELLS: [usize; 2] = [160, 48];

pub(super) fn draw(family: &Family, domain: Option<&str>, options: &Options) -> Result<Picture> {
    let (coordinates, parameters, control) =
        (family.coordinates(), family.parameters(), &options.control);
    check(family, domain, options)?;
    let (dimension, ranges) = (coordinates.len(), assign(&parse_ranges(domain)?, &parameters)?);
    let polynomials = match parameters.is_empty() {
        true => family.named(&family.system.polynomials),
        false => envelope_of(family, options)?,
    };
    let stage = Stage::new(coordinates, core(&polynomials, family, options)?, options)?;
    let zeros = Implicit::of(&polynomials, Some(&stage.view), control)?.on(&stage)?;
    let is_surface = dimension == 3 && polynomials.len() <= 1;
    let described = implicit::describe(&polynomials);
    if parameters.is_empty() {
        let layers = implicit::layers(zeros, "zero set", is_surface, true, &stage);
        return stage.finish(&stage.scene(described, layers.into()));
    }
    let mut layers = Vec::new();
    if !options.format.is_some_and(Format::is_mesh) {
        layers.push(members(family, &ranges, &stage)?);
    }
    let is_alone = !is_surface || layers.iter().all(|layer| layer.content.is_empty());
    layers.extend(implicit::layers(zeros, "envelope", is_surface, is_alone, &stage));
    let title = if polynomials.is_empty() {
        "A family with no envelope".into()
    } else {
        format!("Envelope: {}", described.replacen("An equation", "an equation", 1))
    };
    stage.finish(&stage.scene(title, layers))
}

fn check(family: &Family, domain: Option<&str>, options: &Options) -> Result<()> {
    let (dimension, has_parameters) = (family.coordinates().len(), !family.parameters().is_empty());
    if let Some(name) = family.constants().first() {
        return Err(Error::input(format!("the constant `{name}` has no value"))
            .with_help(format!("give it one, as with {}", constant_set_to(name, 1))));
    }
    let fault = match dimension {
        _ if options.view != View::ZeroSet => {
            format!("the view `{}` needs a parametrization", options.view)
        }
        _ if domain.is_some() && !has_parameters => {
            format!("there is no parameter for {}", option("domain")).into()
        }
        2 if !has_parameters && family.system.polynomials.len() > 1 => {
            "a plane curve has one equation".into()
        }
        _ if family.system.polynomials.iter().any(|p| p.is_constant()) => {
            "an equation has no unknown".into()
        }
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

/// The box of the zeros, with more room if there are members to show around them.
fn core(polynomials: &[Polynomial], family: &Family, options: &Options) -> Result<Bounds> {
    let dimension = family.coordinates().len();
    if polynomials.is_empty() {
        let corner = Vector::from_fn(|k, _| if k < dimension { 3.0 } else { 0.0 });
        return Ok(Bounds { low: -corner, high: corner });
    }
    let core = implicit::core(polynomials, dimension, &options.control)?;
    Ok(if family.parameters().is_empty() || dimension == 3 { core } else { core.scaled(1.15) })
}

fn members(family: &Family, ranges: &[Option<[f64; 2]>], stage: &Stage<'_>) -> Result<Layer> {
    let (kind, control) = (stage.coordinates.len() - 2, &stage.options.control);
    let chosen = members::choose(&family.system, ranges, &stage.view, MEMBERS[kind], control)?;
    if chosen.is_empty() {
        control.note("no member of the family is drawn");
    }
    let (grid, mut all) = (Grid::new(&stage.view, stage.cells(CELLS[kind], 1)), Zeros::default());
    for member in &chosen {
        all.append(grid.zeros(&[member], control)?);
    }
    let (label, Zeros { lines, mesh, .. }) = ("members of the family", all.within(&stage.view));
    Ok(match kind {
        0 => layer(label, "#6aa6d8", Content::Lines(lines, 0.9)),
        _ => layer(label, SURFACES[0], Content::Veil(mesh, 0.35)),
    })
}
