//! A shape, coloured by its distance to the zero set of its fit.

use crate::chart::Axis;
use crate::colour::CURVE;
use crate::mesh::Mesh;
use crate::scene::{Content, Layer, Scene};
use crate::stage::Stage;
use crate::{Bounds, Canvas, Picture, Vector, parametric};
use implicitize_base::{Control, Result};
use implicitize_query::Sheet;
use rayon::prelude::*;

/// Draws `sheets`, whose fits have at most this `degree`. `distance` takes the position of a sheet
/// and a point of it, and is infinite where no zero is found.
pub fn draw(
    sheets: &[&Sheet],
    distance: &(dyn Fn(usize, &Vector) -> f64 + Sync),
    degree: u32,
    core: Bounds,
    canvas: &Canvas,
) -> Result<Picture> {
    let control = &canvas.control;
    let stage = Stage::around(core, canvas)?;
    let mut lines: Vec<Vec<(Vector, f64)>> = Vec::new();
    let mut mesh = Mesh::default();
    for (position, sheet) in sheets.iter().enumerate() {
        let measure = |point: Vector| control.check().map(|()| (point, distance(position, &point)));
        if sheet.is_curve() {
            for line in parametric::trace(sheet, &stage.view, control)? {
                lines.push(line.into_iter().map(measure).collect::<Result<_>>()?);
            }
        } else {
            let mut patch = parametric::surface(sheet, sheets.len(), &stage)?;
            let vertices = patch.vertices.par_iter_mut();
            vertices.try_for_each(|vertex| measure(vertex.point).map(|at| vertex.value = at.1))?;
            mesh.append(patch);
        }
    }
    let on_lines = lines.iter_mut().flatten().map(|(_, value)| value);
    let on_mesh = mesh.vertices.iter_mut().map(|vertex| &mut vertex.value);
    let top = cap(on_lines.chain(on_mesh).collect(), control);
    let title = format!("Error of the fit: degree {degree}, greatest sampled distance {top:.1e}");
    let mut layers = vec![Layer::new("", CURVE, Content::GradedLines(lines))];
    if sheets.iter().any(|sheet| !sheet.is_curve()) {
        layers.push(Layer::new("", CURVE, Content::GradedSolid(mesh)));
    }
    let range = [0.0, if top > 0.0 { top } else { f64::EPSILON }];
    let scale = Some(Axis::linear("distance to the zero set", range));
    stage.finish(&Scene { scale, ..stage.scene(title, layers) })
}

/// The greatest finite distance, which also replaces those that are not finite.
fn cap(mut distances: Vec<&mut f64>, control: &Control) -> f64 {
    let top = distances.iter().map(|d| **d).filter(|d| d.is_finite()).fold(0.0, f64::max);
    distances.retain(|distance| !distance.is_finite());
    if !distances.is_empty() {
        control.note("no zero was found near some points: they have the top colour");
    }
    for distance in distances {
        *distance = top;
    }
    top
}
