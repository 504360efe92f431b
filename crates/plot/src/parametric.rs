//! Lines and meshes that follow a parametrization.

use crate::{Bounds, Line, Mesh, Vector, Vertex};
use implicitize_base::{Control, Result, option};
use implicitize_geometry::is_finite;
use implicitize_query::Sheet;
use std::f64::consts::{FRAC_PI_2, PI};

/// The first intervals of a Bezier curve and of a formula.
const INTERVALS: [usize; 2] = [32, 2048];
/// How far a chord may stray, as a share of the view: about a tenth of a pixel.
const SAG: f64 = 2e-4;
/// The longest chord, as a share of the view. One that cannot be made so short spans a pole.
const CHORD: f64 = 0.02;
/// The most halvings of one interval.
const DEPTH: u32 = 40;
/// The most halvings of one curve, which may oscillate without end.
const HALVINGS: usize = 400_000;

/// The ends of `count` intervals along a parameter, as shares of its range.
///
/// They are even on a finite range, and even in the arc tangent on an infinite one.
pub(crate) fn steps(sheet: &Sheet, axis: usize, count: usize) -> Vec<f64> {
    let [low, high] = sheet.ranges()[axis];
    let share = |even: f64| {
        let target = match (low.is_finite(), high.is_finite()) {
            (_, true) => return even,
            (true, _) => low + (even * FRAC_PI_2).tan(),
            _ => (even * PI - FRAC_PI_2).tan(),
        };
        let halve = |share: f64, k: i32| {
            share + 0.5f64.powi(k) * (target - sheet.parameters_at([share; 2])[axis]).signum()
        };
        (2..54).fold(0.5, halve)
    };
    (0..=count).map(|k| share(k as f64 / count as f64)).collect()
}

/// The parts of a curve within `view`, broken at poles and where it is undefined.
pub fn trace(sheet: &Sheet, view: &Bounds, control: &Control) -> Result<Vec<Line>> {
    let sample = |share: f64| (share, sheet.point([share, 0.0]));
    let shares = steps(sheet, 0, INTERVALS[usize::from(!sheet.is_bezier())]);
    let mut ahead: Vec<_> = shares[1..].iter().rev().map(|&share| (sample(share), 0)).collect();
    let (mut from, mut halvings) = (sample(shares[0]), 0);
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
    Ok(crate::view::clip(view, &[line]))
}

/// The part of a surface within `view`, from `cells` steps along each parameter.
pub fn tessellate(sheet: &Sheet, cells: usize, view: &Bounds, control: &Control) -> Result<Mesh> {
    let side = cells + 1;
    control.reserve((side * side) as f64 * 400.0, "the mesh")?;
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
