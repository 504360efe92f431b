//! Parametric curves and surfaces over their zero sets.

use crate::colour::{CURVE, SURFACE, ZERO_CURVE};
use crate::grid::{Grid, Zeros};
use crate::mesh::{Mesh, TRIANGLE_BYTES};
use crate::scene::{Content, Layer};
use crate::stage::Stage;
use crate::zero_set::{self, HALO, Style};
use crate::{Bounds, Canvas, Picture, ZeroSet, framing, parametric, viewport};
use implicitize_base::Result;
use implicitize_query::Sheet;

/// How far from its curve one of many zero sets is shown, as a fraction of the curve's diagonal.
const PLANE_REACH: f64 = 0.3;
/// The same in space, where a wider band would hide the other pieces.
const SPACE_REACH: f64 = 0.08;

/// A zero set, and the piece that it is cut to the neighbourhood of, if any.
pub struct Form<'a> {
    /// The equation or fit.
    pub zero_set: ZeroSet,
    /// A bounded curve or surface.
    pub near: Option<&'a Sheet>,
}

/// Draws `sheets` over the zero sets of `forms`. Either may be empty. `core` is the box to show.
pub fn draw(
    sheets: &[&Sheet],
    forms: &[Form<'_>],
    mut core: Bounds,
    title: String,
    canvas: &Canvas,
) -> Result<Picture> {
    let control = &canvas.control;
    if let [form] = forms
        && canvas.ranges == [None, None]
    {
        core = form.zero_set.with_isolated_points(core, control)?;
    }
    let stage = Stage::around(core, canvas)?;
    let has_equations = |count: usize| forms.iter().any(|form| form.zero_set.equations() == count);
    if has_equations(0) {
        control
            .note("the functions have no implicit equation, so only the parametric shape is drawn");
    }
    let is_surface = canvas.dimension() == 3 && has_equations(1);
    let style = Style { is_surface, is_alone: sheets.is_empty() };
    let mut zeros = zeros(forms, &stage)?;

    // The mesh of a zero set holds nothing else.
    let sheets = if is_surface && canvas.wants_mesh() { &[] } else { sheets };
    let mut layers = Vec::new();
    if sheets.iter().any(|sheet| !sheet.is_curve()) {
        let mut mesh = Mesh::default();
        for sheet in sheets.iter().filter(|sheet| !sheet.is_curve()) {
            mesh.append(parametric::surface(sheet, sheets.len(), &stage)?);
        }
        layers.push(Layer::new("parametric surface", SURFACE, Content::Solid(mesh)));
    }
    // A model may hold space curves beside its surfaces.
    if is_surface && !zeros.lines.is_empty() {
        let lines = viewport::clip(&stage.view, &std::mem::take(&mut zeros.lines));
        layers.push(Layer::new("", ZERO_CURVE, Content::Lines(lines, HALO)));
    }
    let mut curves = Vec::new();
    for sheet in sheets.iter().filter(|sheet| sheet.is_curve()) {
        curves.extend(parametric::trace(sheet, &stage.view, control)?);
    }
    let label = match (is_surface && !style.is_alone, forms.len()) {
        (true, 1) => "rest of the zero set",
        (true, _) => "rest of each zero set, near its piece",
        (false, 1) => "zero set",
        (false, _) => "zero sets, each near its piece",
    };
    let [zero_set, points] = zero_set::layers(zeros, label, style, &stage);
    let curves = Layer::new("parametric curve", CURVE, Content::Curves(curves, 2.0));
    layers.extend([zero_set, curves, points]);
    stage.finish(&stage.scene(title, layers))
}

fn zeros(forms: &[Form<'_>], stage: &Stage<'_>) -> Result<Zeros> {
    let control = stage.control();
    let dimension = stage.canvas.dimension();
    let cells = zero_set::cells(stage, forms.len());
    let reach = if dimension == 2 { PLANE_REACH } else { SPACE_REACH };
    let task = control.task("zero sets", Some(forms.len() as u64));
    let mut all = Zeros::default();
    for Form { zero_set, near } in forms {
        let band = near.and_then(|sheet| {
            let radius = reach * framing::of_sheet(sheet)?.sides().norm();
            let grid = Grid::around(sheet, dimension, radius, cells).filter(|_| radius > 0.0)?;
            Some((sheet, radius, grid))
        });
        all.append(match band {
            Some((sheet, radius, grid)) => zero_set.on(&grid, control)?.near(sheet, radius),
            None => zero_set.on(&Grid::new(&stage.view, cells), control)?,
        });
        control.reserve(all.mesh.triangles.len() as f64 * TRIANGLE_BYTES, "the mesh")?;
        task.advance(1)?;
    }
    Ok(all)
}
