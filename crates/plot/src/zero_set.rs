//! The zeros of an equation or a fit, and their layers.

use crate::colour::{ISOLATED_POINT, LONE_ZERO_CURVE, ZERO_CURVE, ZERO_SURFACE};
use crate::function::Function;
use crate::grid::{Grid, Zeros};
use crate::scene::{Content, Layer};
use crate::stage::Stage;
use crate::{Bounds, framing, viewport};
use implicitize_algebra::{Poly, total_degree};
use implicitize_base::{Control, Result};
use implicitize_query::Evaluator;

/// The usual cells along each axis in the plane: about one for each pixel.
const PLANE_CELLS: usize = 560;
/// The same in space, which makes about twice as many nodes in all.
const SPACE_CELLS: usize = 88;
/// Isolated points are looked for in a box this many times as large as that of a curve.
const LOOKOUT: f64 = 5.0;
/// This many doubtful signs, as at a singular point, leave no gap that can be seen.
const INVISIBLE_DOUBTS: usize = 40;
/// The width in pixels of a zero set that must show on both sides of a curve drawn over it.
pub(crate) const HALO: f64 = 6.5;

/// The common zeros of some polynomials. With no polynomial, nothing is drawn.
pub struct ZeroSet {
    /// Those of least degree come first, since the first one is meshed.
    polynomials: Vec<Evaluator>,
}

/// How a zero set is drawn.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub is_surface: bool,
    /// Whether nothing else has to show through it or over it.
    pub is_alone: bool,
}

impl ZeroSet {
    /// The zeros that `polynomials` have in common.
    pub fn new(polynomials: impl IntoIterator<Item = Evaluator>) -> Self {
        let mut polynomials: Vec<Evaluator> = polynomials.into_iter().collect();
        polynomials.sort_by_key(Evaluator::degree);
        Self { polynomials }
    }

    /// The part that is worth showing. `exact` are its polynomials, whose first `dimension`
    /// variables are the coordinates.
    pub fn core<'a>(
        &self,
        exact: impl Iterator<Item = &'a Poly>,
        dimension: usize,
        control: &Control,
    ) -> Result<Bounds> {
        let radii = exact.filter_map(|poly| balancing_radius(poly, dimension));
        let radius = radii.reduce(f64::max).unwrap_or(1.0);
        framing::of_zeros(&self.functions(), dimension, radius, control)
    }

    /// The number of polynomials.
    pub(crate) fn equations(&self) -> usize {
        self.polynomials.len()
    }

    fn functions(&self) -> Vec<&dyn Function> {
        self.polynomials.iter().map(|polynomial| polynomial as &dyn Function).collect()
    }

    pub(crate) fn on(&self, grid: &Grid, control: &Control) -> Result<Zeros> {
        grid.zeros(&self.functions(), control)
    }

    /// The box `core` of a plane curve, grown to hold the isolated points not far from it.
    pub(crate) fn with_isolated_points(&self, core: Bounds, control: &Control) -> Result<Bounds> {
        let square = viewport::widened(&viewport::padded(&core, 2, 0.1), 1.0);
        let points = self.on(&Grid::new(&square.scaled(LOOKOUT), PLANE_CELLS / 2), control)?.points;
        Ok(Bounds::around(points).map_or(core, |found| found.union(core)))
    }
}

/// The cells along each axis for one of `count` zero sets.
pub(crate) fn cells(stage: &Stage<'_>, count: usize) -> usize {
    stage.cells(if stage.canvas.dimension() == 2 { PLANE_CELLS } else { SPACE_CELLS }, count)
}

/// The radius from which on the terms of top degree outweigh the others, if there are others.
/// In one variable this is Fujiwara's bound on the roots, without its factor of 2.
fn balancing_radius(poly: &Poly, dimension: usize) -> Option<f64> {
    // The degree of each term, and the logarithm of its coefficient.
    let terms: Vec<(u64, f64)> = (poly.terms())
        .map(|(exponents, coefficient)| {
            let size = coefficient.to_f64().value().abs().min(f64::MAX);
            (total_degree(&exponents[..dimension]), size.ln())
        })
        .collect();
    let top = terms.iter().map(|term| term.0).max()?;
    let leading = terms.iter().filter(|term| term.0 == top).map(|term| term.1).reduce(f64::max)?;
    let lower = terms.iter().filter(|term| term.0 < top);
    lower.map(|(degree, size)| ((size - leading) / (top - degree) as f64).exp()).reduce(f64::max)
}

/// The layer of a zero set, and that of its isolated points.
pub(crate) fn layers(zeros: Zeros, label: &str, style: Style, stage: &Stage<'_>) -> [Layer; 2] {
    if zeros.doubts > INVISIBLE_DOUBTS {
        stage.control().note("parts of the zero set are left out, where rounding hides the sign");
    }
    let Zeros { lines, points, mesh, .. } = zeros.within(&stage.view);
    let (colour, content) = match (style.is_surface, style.is_alone) {
        (true, true) => (ZERO_SURFACE, Content::Solid(mesh)),
        (true, false) => (ZERO_SURFACE, Content::Translucent(mesh, 0.5)),
        (false, true) => (LONE_ZERO_CURVE, Content::Curves(lines, 2.5)),
        (false, false) => (ZERO_CURVE, Content::Lines(lines, HALO)),
    };
    let of_points = if points.len() == 1 { "isolated point" } else { "isolated points" };
    [
        Layer::new(label, colour, content),
        Layer::new(of_points, ISOLATED_POINT, Content::Dots(points, 4.0)),
    ]
}
