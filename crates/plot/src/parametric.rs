//! Lines and meshes that follow a parametrization.

use crate::mesh::{Mesh, TRIANGLE_BYTES, Vertex};
use crate::stage::Stage;
use crate::{Bounds, Line, Vector};
use implicitize_base::{Control, Result, option};
use implicitize_geometry::is_finite;
use implicitize_query::Sheet;
use std::f64::consts::{FRAC_PI_2, PI};

/// The first intervals of a Bezier curve, which bends only a few times.
const BEZIER_INTERVALS: usize = 32;
/// Those of a formula, which may hide a narrow feature anywhere.
const FORMULA_INTERVALS: usize = 2048;
/// The usual cells along each parameter of a formula's surface: one for every two or three pixels.
const FORMULA_CELLS: usize = 240;
/// Those of a Bezier patch, which is smooth and has no poles.
const BEZIER_CELLS: usize = 120;
/// How far a chord may stray, as a fraction of the view: about a tenth of a pixel.
const SAG: f64 = 2e-4;
/// The longest chord, as a fraction of the view. One that cannot be made so short spans a pole.
const CHORD: f64 = 0.02;
/// The most halvings of one interval.
const DEPTH: u32 = 40;
/// The most halvings of one curve, which may oscillate without end.
const HALVINGS: usize = 400_000;

/// The ends of `count` intervals along a parameter, as fractions of its range.
///
/// They are even on a finite range, and even in the arc tangent on an infinite one.
pub(crate) fn steps(sheet: &Sheet, axis: usize, count: usize) -> Vec<f64> {
    let [low, high] = sheet.ranges()[axis];
    let fraction = |even: f64| {
        let target = match (low.is_finite(), high.is_finite()) {
            (true, true) => return even,
            (true, false) => low + (even * FRAC_PI_2).tan(),
            (false, true) => high - ((1.0 - even) * FRAC_PI_2).tan(),
            (false, false) => (even * PI - FRAC_PI_2).tan(),
        };
        // The sheet spaces an infinite range in its own way, which bisection inverts.
        let halve = |fraction: f64, k: i32| {
            fraction + 0.5f64.powi(k) * (target - sheet.parameters_at([fraction; 2])[axis]).signum()
        };
        (2..54).fold(0.5, halve)
    };
    (0..=count).map(|k| fraction(k as f64 / count as f64)).collect()
}

/// The parts of a curve within `view`, broken at poles and where it is undefined.
pub fn trace(sheet: &Sheet, view: &Bounds, control: &Control) -> Result<Vec<Line>> {
    let sample = |fraction: f64| (fraction, sheet.point([fraction, 0.0]));
    let intervals = if sheet.is_bezier() { BEZIER_INTERVALS } else { FORMULA_INTERVALS };
    let fractions = steps(sheet, 0, intervals);
    // The ends of the intervals that are still to do, the next one last, each with its depth.
    let mut ahead: Vec<_> =
        fractions[1..].iter().rev().map(|&fraction| (sample(fraction), 0)).collect();
    let mut from = sample(fractions[0]);
    let mut halvings = 0;
    let mut line = vec![from.1];
    while let Some((to, depth)) = ahead.pop() {
        control.check()?;
        let middle = sample((from.0 + to.0) / 2.0);
        let points = [from.1, middle.1, to.1];
        let [a, m, b] = points.map(|point| view.fractions(&point));
        let length = (m - a).amax() + (b - m).amax();
        let is_unseen = points.iter().all(|p| !is_finite(p) || view.excess(p) > length);
        let is_fine = length < CHORD && (m - (a + b) / 2.0).norm() < SAG;
        if !is_unseen && !is_fine && depth < DEPTH && halvings < HALVINGS {
            ahead.extend([(to, depth + 1), (middle, depth + 1)]);
            halvings += 1;
            continue;
        }
        line.extend((length >= CHORD).then_some(Vector::repeat(f64::NAN)));
        line.push(to.1);
        from = to;
    }
    if halvings == HALVINGS {
        control.note(format!(
            "the curve winds too often to be drawn in full: choose a smaller {}",
            option("domain")
        ));
    }
    Ok(crate::viewport::clip(view, &[line]))
}

/// The mesh of a surface on a stage that shows `count` sheets.
pub(crate) fn surface(sheet: &Sheet, count: usize, stage: &Stage<'_>) -> Result<Mesh> {
    let cells = stage.cells(if sheet.is_bezier() { BEZIER_CELLS } else { FORMULA_CELLS }, count);
    stage.control().reserve((count * cells * cells) as f64 * TRIANGLE_BYTES, "the mesh")?;
    tessellate(sheet, cells, &stage.view, stage.control())
}

/// The part of a surface within `view`, from `cells` steps along each parameter.
fn tessellate(sheet: &Sheet, cells: usize, view: &Bounds, control: &Control) -> Result<Mesh> {
    let side = cells + 1;

    let [us, vs] = [0, 1].map(|axis| steps(sheet, axis, cells));
    let mut mesh = Mesh::default();
    for &v in &vs {
        control.check()?;
        mesh.vertices.extend(us.iter().map(|&u| Vertex::at(sheet.point([u, v]))));
    }
    for j in 0..cells {
        control.check()?;
        for i in 0..cells {
            let first = j * side + i;
            let [a, b, c, d] = [first, first + 1, first + side + 1, first + side];
            let centre = || sheet.point([(us[i] + us[i + 1]) / 2.0, (vs[j] + vs[j + 1]) / 2.0]);
            let corners = [a, b, c, d].map(|k| view.fractions(&mesh.vertices[k].point));
            if sheet.is_bezier() || is_whole(corners, view.fractions(&centre())) {
                mesh.triangles.extend([[a, b, c], [a, c, d]]);
            }
        }
    }
    mesh.smooth();
    Ok(mesh.within(view))
}

/// Whether a cell is finite and spans no pole, which would throw its centre outside its corners.
fn is_whole(corners: [Vector; 4], centre: Vector) -> bool {
    let mean = corners.iter().sum::<Vector>() / 4.0;
    let radius = corners.iter().map(|corner| (corner - mean).norm()).fold(0.0, f64::max);
    (centre - mean).norm() <= CHORD.max(0.4 * radius) && radius < 3.0
}
