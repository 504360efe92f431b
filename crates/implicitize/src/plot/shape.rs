//! A parametric shape over its zero set.

use super::implicit::{self, Implicit};
use super::stage::{LINES, SURFACES, Stage, counted, layer};
use super::{Format, Options, Picture, View};
use crate::approx::subject::Subject;
use crate::query::{Part, Shape};
use crate::{Control, Error, Result};
use implicitize_base::{option, option_set_to};
use implicitize_plot::{
    Bounds, Content, Grid, Layer, Line, Mesh, Vector, Zeros, framing, parametric,
};
use rayon::prelude::*;

/// The most equations whose zero sets one picture shows.
const MAX_EQUATIONS: usize = 5_000;
/// How far from its piece one of many zero sets is shown, as a share of the piece's diagonal, in
/// the plane and in space.
const REACH: [f64; 2] = [0.3, 0.08];
/// The usual cells along each parameter of a surface.
const CELLS: usize = 240;

pub(super) fn draw(shape: &Shape, options: &Options) -> Result<Picture> {
    let (parts, control) = (shape.parts(), &options.control);
    let has_sheets = parts.iter().any(|part| part.sheet.is_some());
    let forms = match options.view {
        View::Parametric if !has_sheets => {
            return Err(Error::input("this input has an implicit form, but no parametrization"));
        }
        View::Parametric => Vec::new(),
        _ => distinct_forms(parts)?,
    };
    let mut core = core(shape, control)?;
    if let ([part], 2, None) = (&forms[..], shape.dimension(), &options.bounds) {
        core = Implicit::new(part.evaluators(control)?).with_isolated_points(core, control)?;
    }
    let stage = Stage::new(shape.coordinates(), core, options)?;
    let (mut zeros, counts) = zeros(&forms, &stage)?;
    if counts.contains(&0) {
        control
            .note("the functions have no implicit equation, so only the parametric shape is drawn");
    }
    let is_surface = shape.dimension() == 3 && counts.contains(&1);
    let needs_sheets = !(is_surface && options.format.is_some_and(Format::is_mesh));
    let (mut below, above) = match needs_sheets {
        true => (Vec::from_iter(surfaces(parts, &stage)?.map(solid)), curves(parts, &stage)?),
        false => (Vec::new(), Vec::new()),
    };
    if is_surface && !zeros.lines.is_empty() {
        let lines = implicitize_plot::view::clip(&stage.view, &std::mem::take(&mut zeros.lines));
        below.push(layer("", LINES[1], Content::Lines(lines, implicit::HALO)));
    }
    let label = match (is_surface && has_sheets, forms.len()) {
        (true, 1) => "rest of the zero set",
        (true, _) => "rest of each zero set, near its piece",
        (false, 1) => "zero set",
        (false, _) => "zero sets, each near its piece",
    };
    let [zero_set, points] = implicit::layers(zeros, label, is_surface, !has_sheets, &stage);
    let curves = layer("parametric curve", LINES[0], Content::Curves(above, 2.0));
    below.extend([zero_set, curves, points]);
    stage.finish(&stage.scene(title(parts, &forms, control)?, below))
}

fn solid(mesh: Mesh) -> Layer {
    layer("parametric surface", SURFACES[0], Content::Solid(mesh))
}

/// One part for each implicit form. The pieces of a joint fit share theirs.
fn distinct_forms(parts: &[Part]) -> Result<Vec<&Part>> {
    let mut forms: Vec<&Part> = parts.iter().collect();
    forms.dedup_by(|a, b| {
        a.approximation().zip(b.approximation()).is_some_and(|(a, b)| std::ptr::eq(a, b))
    });
    match forms.len() {
        0..=MAX_EQUATIONS => Ok(forms),
        count => {
            Err(Error::limit(format!("{count} zero sets are past the limit of {MAX_EQUATIONS}"))
                .with_help(format!(
                    "draw one with {}, or the shape alone with {}",
                    option("piece"),
                    option_set_to("view", "parametric")
                )))
        }
    }
}

/// The box of what is worth showing of all the parts.
pub(super) fn core(shape: &Shape, control: &Control) -> Result<Bounds> {
    let of_part = |part: &Part| -> Result<Option<Bounds>> {
        control.check()?;
        Ok(match (&part.sheet, part.approximation().map(|fit| &fit.subject)) {
            (Some(sheet), _) => framing::of_sheet(sheet),
            (None, Some(Subject::Cloud(cloud))) => Bounds::around(
                [0, 1]
                    .map(|end| Vector::from_fn(|k, _| cloud.bounds.get(k).map_or(0.0, |r| r[end]))),
            ),
            (None, _) => {
                Some(implicit::core(part.polynomials(control)?, shape.dimension(), control)?)
            }
        })
    };
    let boxes = shape.parts().par_iter().map(of_part).collect::<Result<Vec<_>>>()?;
    let all = boxes.into_iter().flatten().reduce(Bounds::union);
    all.ok_or_else(|| Error::no_answer("the parametrization has no real point on its domain"))
}

/// The zeros of all the forms, and the number of polynomials of each.
fn zeros(forms: &[&Part], stage: &Stage<'_>) -> Result<(Zeros, Vec<usize>)> {
    let (control, dimension) = (&stage.options.control, stage.coordinates.len());
    let (task, cells) =
        (control.task("zero sets", Some(forms.len() as u64)), implicit::cells(stage, forms.len()));
    let (mut all, mut counts) = (Zeros::default(), Vec::new());
    for part in forms {
        let implicit = Implicit::new(part.evaluators(control)?);
        let is_joint = part.approximation().is_some_and(|fit| fit.pieces().len() > 1);
        let near =
            part.sheet.as_ref().filter(|sheet| forms.len() > 1 && sheet.is_bounded() && !is_joint);
        let band = near.and_then(|sheet| {
            let radius = REACH[dimension - 2] * framing::of_sheet(sheet)?.sides().norm();
            Some((
                sheet,
                radius,
                Grid::around(sheet, dimension, radius, cells).filter(|_| radius > 0.0)?,
            ))
        });
        all.append(match band {
            Some((sheet, radius, grid)) => implicit.zeros(&grid, control)?.near(sheet, radius),
            None => implicit.zeros(&Grid::new(&stage.view, cells), control)?,
        });
        counts.push(implicit.count());
        control.reserve(all.mesh.triangles.len() as f64 * 300.0, "the mesh")?;
        task.advance(1)?;
    }
    Ok((all, counts))
}

/// The parametric curves among the parts.
pub(super) fn curves(parts: &[Part], stage: &Stage<'_>) -> Result<Vec<Line>> {
    let sheets = parts.iter().flat_map(|part| &part.sheet).filter(|sheet| sheet.is_curve());
    let lines = sheets.map(|sheet| parametric::trace(sheet, &stage.view, &stage.options.control));
    Ok(lines.collect::<Result<Vec<_>>>()?.concat())
}

/// The parametric surfaces among the parts, if there are any.
fn surfaces(parts: &[Part], stage: &Stage<'_>) -> Result<Option<Mesh>> {
    let mut all = None::<Mesh>;
    for part in parts {
        if let Some(mesh) = surface(part, parts.len(), stage)? {
            all.get_or_insert_default().append(mesh);
        }
    }
    Ok(all)
}

/// The mesh of one of `count` parts, if it is a parametric surface.
pub(super) fn surface(part: &Part, count: usize, stage: &Stage<'_>) -> Result<Option<Mesh>> {
    let Some(sheet) = part.sheet.as_ref().filter(|sheet| !sheet.is_curve()) else {
        return Ok(None);
    };
    let usual = if sheet.is_bezier() { CELLS / 2 } else { CELLS };
    let (cells, control) = (stage.cells(usual, count), &stage.options.control);
    control.reserve((count * cells * cells) as f64 * 300.0, "the mesh")?;
    parametric::tessellate(sheet, cells, &stage.view, control).map(Some)
}

fn title(parts: &[Part], forms: &[&Part], control: &Control) -> Result<String> {
    let fits = || forms.iter().filter_map(|part| part.approximation());
    if let Some(degree) = fits().map(|fit| fit.degree()).max() {
        let distance = fits().map(|fit| fit.sampled()).fold(0.0, f64::max);
        let what = match fits().count() {
            1 => format!("Fit of degree {degree}"),
            count => format!("{count} fits of degree up to {degree}"),
        };
        return Ok(format!("{what}, sampled distance {distance:.1e}"));
    }
    Ok(match forms {
        [part] if !part.polynomials(control)?.is_empty() => {
            implicit::describe(part.polynomials(control)?)
        }
        _ if parts.len() > 1 => counted(parts.len(), "piece"),
        _ if parts[0].parameters().len() == 1 => "Parametric curve".into(),
        _ => "Parametric surface".into(),
    })
}
