//! A parametric shape over its zero set, or coloured by the error of its fit.

use super::implicit;
use super::options::View;
use crate::approx::subject::Subject;
use crate::query::{Part, Shape};
use crate::{Control, Error, Result};
use implicitize_base::{option, option_set_to};
use implicitize_plot::chart::counted;
use implicitize_plot::views::error_map;
use implicitize_plot::views::shape::{self, Form};
use implicitize_plot::{Bounds, Canvas, Picture, Vector, ZeroSet, framing};
use rayon::prelude::*;

/// The most equations whose zero sets one picture shows.
const MAX_EQUATIONS: usize = 5_000;

pub(super) fn draw(shape: &Shape, view: View, canvas: &Canvas) -> Result<Picture> {
    let control = &canvas.control;
    let parts = shape.parts();
    let sheets: Vec<_> = parts.iter().flat_map(|part| &part.sheet).collect();
    let implicit_parts = match view {
        View::Parametric if sheets.is_empty() => {
            return Err(Error::input("this input has an implicit form, but no parametrization"));
        }
        View::Parametric => Vec::new(),
        _ => distinct_forms(parts)?,
    };
    let core = core(shape, control)?;
    let task = control.task("equations", Some(implicit_parts.len() as u64));
    let mut forms = Vec::new();
    for part in &implicit_parts {
        let evaluators = part.evaluators(control)?.iter().map(|evaluator| evaluator.0.clone());
        let is_joint = part.approximation().is_some_and(|fit| fit.pieces().len() > 1);
        let is_one_of_many = implicit_parts.len() > 1 && !is_joint;
        let near = part.sheet.as_ref().filter(|sheet| is_one_of_many && sheet.is_bounded());
        forms.push(Form { zero_set: ZeroSet::new(evaluators), near });
        task.advance(1)?;
    }
    shape::draw(&sheets, &forms, core, title(parts, &implicit_parts, control)?, canvas)
}

pub(super) fn draw_error(shape: &Shape, canvas: &Canvas) -> Result<Picture> {
    let fits: Option<Vec<_>> = shape.parts().iter().map(Part::approximation).collect();
    let fits = fits.ok_or_else(|| {
        Error::input("an error map needs a fit").with_help("give the saved JSON of `approx`")
    })?;
    let sheets: Option<Vec<_>> = shape.parts().iter().map(|part| part.sheet.as_ref()).collect();
    let sheets =
        sheets.ok_or_else(|| Error::input("a fit to points has no parametric shape to colour"))?;
    let distance = |position: usize, point: &Vector| fits[position].distance(&(*point).into());
    let degree = fits.iter().map(|fit| fit.degree()).max().unwrap_or(0);
    error_map::draw(&sheets, &distance, degree, core(shape, &canvas.control)?, canvas)
}

/// One part for each implicit form. The pieces of a joint fit share theirs.
fn distinct_forms(parts: &[Part]) -> Result<Vec<&Part>> {
    let mut forms: Vec<&Part> = parts.iter().collect();
    forms.dedup_by(|a, b| {
        a.approximation().zip(b.approximation()).is_some_and(|(a, b)| std::ptr::eq(a, b))
    });
    let count = forms.len();
    if count > MAX_EQUATIONS {
        let one = option("piece");
        let alone = option_set_to("view", "parametric");
        return Err(Error::limit(format!(
            "{count} zero sets are past the limit of {MAX_EQUATIONS}"
        ))
        .with_help(format!("draw one with {one}, or the shape alone with {alone}")));
    }
    Ok(forms)
}

/// The box of what is worth showing of all the parts.
fn core(shape: &Shape, control: &Control) -> Result<Bounds> {
    let of_part = |part: &Part| {
        control.check()?;
        match (&part.sheet, part.approximation().map(|fit| &fit.subject)) {
            (Some(sheet), _) => Ok(framing::of_sheet(sheet)),
            (None, Some(Subject::Cloud(cloud))) => Ok(Some(Bounds::from_ranges(&cloud.bounds))),
            _ => implicit::core(part.polynomials(control)?, shape.dimension(), control).map(Some),
        }
    };
    let boxes = shape.parts().par_iter().map(of_part).collect::<Result<Vec<_>>>()?;
    let all = boxes.into_iter().flatten().reduce(Bounds::union);
    all.ok_or_else(|| Error::no_answer("the parametrization has no real point on its domain"))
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
