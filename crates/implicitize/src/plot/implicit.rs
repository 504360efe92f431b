//! The zeros of an equation or a fit, and their layers.

use super::stage::{LINES, POINTS, SURFACES, Stage, layer};
use crate::query::Evaluator;
use crate::{Control, Polynomial, Result};
use implicitize_plot::{Bounds, Content, Function, Grid, Layer, Vector, Zeros, framing};
use nalgebra::Point3;

/// The usual cells along each axis in the plane, about one for each pixel, and in space.
const CELLS: [usize; 2] = [560, 88];
/// Isolated points are looked for in so many times the box of a curve.
const LOOKOUT: f64 = 5.0;
/// Polynomials longer than so many characters are described, not quoted.
const LONGEST_TITLE: usize = 72;

/// The width of a zero set that must show on both sides of a curve drawn over it.
pub(super) const HALO: f64 = 6.5;

/// The colour of a zero set that no curve is drawn over.
const ALONE: &str = "#e07400";

struct Compiled(Evaluator);

impl Function for Compiled {
    fn jet(&self, point: &Vector) -> (f64, Vector) {
        self.0.value_and_gradient(&(*point).into())
    }

    fn error(&self, point: &Vector) -> f64 {
        self.0.error_bound(&(*point).into())
    }

    fn values(&self, points: &[Point3<f64>], control: &Control) -> Result<Vec<f64>> {
        let mut values = vec![0.0; points.len()];
        self.0.values(points, &mut values, control).map(|()| values)
    }
}

/// Polynomials whose common zeros are drawn, those of least degree first. There may be none.
pub(super) struct Implicit(Vec<Compiled>);

impl Implicit {
    pub fn new(evaluators: &[Evaluator]) -> Self {
        let mut all: Vec<Compiled> = evaluators.iter().cloned().map(Compiled).collect();
        all.sort_by_key(|compiled| compiled.0.degree());
        Self(all)
    }

    /// Exact polynomials, made accurate within `near` or else around zero.
    pub fn of(
        polynomials: &[Polynomial],
        near: Option<&Bounds>,
        control: &Control,
    ) -> Result<Self> {
        // Four corners that span the box, so that it does not pass for flat.
        let corner = |b: &Bounds, mask: usize| {
            Point3::from(Vector::from_fn(
                |k, _| if mask >> k & 1 == 1 { b.high[k] } else { b.low[k] },
            ))
        };
        let near: Vec<_> =
            near.iter().flat_map(|b| [0, 3, 5, 6].map(|mask| corner(b, mask))).collect();
        let evaluators = polynomials.iter().map(|p| Evaluator::new(p, &near, control));
        Ok(Self::new(&evaluators.collect::<Result<Vec<_>>>()?))
    }

    fn functions(&self) -> Vec<&dyn Function> {
        self.0.iter().map(|compiled| compiled as &dyn Function).collect()
    }

    /// The number of polynomials.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn zeros(&self, grid: &Grid, control: &Control) -> Result<Zeros> {
        grid.zeros(&self.functions(), control)
    }

    /// The zeros all over the stage.
    pub fn on(&self, stage: &Stage<'_>) -> Result<Zeros> {
        self.zeros(&Grid::new(&stage.view, cells(stage, 1)), &stage.options.control)
    }

    /// The box `core` of a plane curve, grown to hold the isolated points not far from it.
    pub fn with_isolated_points(&self, core: Bounds, control: &Control) -> Result<Bounds> {
        let around =
            implicitize_plot::view::widened(&implicitize_plot::view::padded(&core, 2, 0.1), 1.0)
                .scaled(LOOKOUT);
        let points = self.zeros(&Grid::new(&around, CELLS[0] / 2), control)?.points;
        Ok(Bounds::around(points).map_or(core, |found| found.union(core)))
    }
}

/// The cells along each axis for one of `count` zero sets.
pub(super) fn cells(stage: &Stage<'_>, count: usize) -> usize {
    stage.cells(CELLS[stage.coordinates.len() - 2], count)
}

/// The part of the zero set of exact polynomials that is worth showing.
pub(super) fn core(
    polynomials: &[Polynomial],
    dimension: usize,
    control: &Control,
) -> Result<Bounds> {
    let radius = polynomials.iter().filter_map(balance).reduce(f64::max).unwrap_or(1.0);
    let implicit = Implicit::of(polynomials, None, control)?;
    framing::of_zeros(&implicit.functions(), dimension, radius, control)
}

/// The radius from which on the terms of top degree outweigh the others, if there are others.
fn balance(polynomial: &Polynomial) -> Option<f64> {
    let top = polynomial.degree();
    let sizes = || {
        polynomial.terms().map(|term| {
            let degree =
                implicitize_algebra::total_degree(&term.exponents[..polynomial.dimension()]);
            (top - degree, term.coefficient.to_f64().abs().min(f64::MAX).ln())
        })
    };
    let leading = sizes().filter(|size| size.0 == 0).map(|size| size.1).reduce(f64::max)?;
    let lower = sizes().filter(|size| size.0 > 0);
    lower.map(|(drop, size)| ((size - leading) / drop as f64).exp()).reduce(f64::max)
}

/// The equations if they are short, or else their size.
pub(super) fn describe(polynomials: &[Polynomial]) -> String {
    let terms: usize = polynomials.iter().map(|p| p.terms().len()).sum();
    let degree = polynomials.iter().map(Polynomial::degree).max().unwrap_or(0);
    let quoted = || polynomials.iter().map(|p| format!("{p} = 0")).collect::<Vec<_>>().join(", ");
    match (terms < LONGEST_TITLE).then(quoted).filter(|text| text.len() <= LONGEST_TITLE) {
        Some(text) => text,
        None if polynomials.len() == 1 => {
            format!("An equation of degree {degree} with {terms} terms")
        }
        None => format!("{} equations of degree up to {degree}", polynomials.len()),
    }
}

/// The layers of a zero set, which may be a surface, and may have to let other things show.
pub(super) fn layers(
    zeros: Zeros,
    label: &str,
    is_surface: bool,
    is_alone: bool,
    stage: &Stage<'_>,
) -> [Layer; 2] {
    /// A few doubtful signs, as at a singular point, leave no gap that can be seen.
    const DOUBTS: usize = 40;
    if zeros.doubts > DOUBTS {
        stage
            .options
            .control
            .note("parts of the zero set are left out, where rounding hides the sign");
    }
    let Zeros { lines, points, mesh, .. } = zeros.within(&stage.view);
    let main = match (is_surface, is_alone) {
        (true, true) => layer(label, SURFACES[1], Content::Solid(mesh)),
        (true, false) => layer(label, SURFACES[1], Content::Veil(mesh, 0.5)),
        (false, true) => layer(label, ALONE, Content::Curves(lines, 2.5)),
        (false, false) => layer(label, LINES[1], Content::Lines(lines, HALO)),
    };
    let label = if points.len() == 1 { "isolated point" } else { "isolated points" };
    [main, layer(label, POINTS, Content::Dots(points, 4.0))]
}
