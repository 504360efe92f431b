//! A shape, coloured by its distance to the zero set of its fit.

use super::stage::{LINES, Stage, layer};
use super::{Options, Picture, shape};
use crate::query::Shape;
use crate::{Error, Result};
use implicitize_plot::chart::Axis;
use implicitize_plot::{Content, Mesh, Vector};
use rayon::prelude::*;

pub(super) fn draw(shape: &Shape, options: &Options) -> Result<Picture> {
    let (parts, control) = (shape.parts(), &options.control);
    let fits: Option<Vec<_>> = parts.iter().map(|part| part.approximation()).collect();
    let fits = fits.ok_or_else(|| {
        Error::input("an error map needs a fit").with_help("give the saved JSON of `approx`")
    })?;
    if parts.iter().any(|part| part.sheet.is_none()) {
        return Err(Error::input("a fit to points has no parametric shape to colour"));
    }
    let stage = Stage::new(shape.coordinates(), shape::core(shape, control)?, options)?;
    let (mut lines, mut mesh) = (Vec::<Vec<(Vector, f64)>>::new(), Mesh::default());
    for (part, fit) in parts.iter().zip(&fits) {
        let distance = |point: Vector| control.check().map(|()| fit.distance(&point.into()));
        for line in shape::curves(std::slice::from_ref(part), &stage)? {
            lines.push(line.into_iter().map(|p| Ok((p, distance(p)?))).collect::<Result<_>>()?);
        }
        if let Some(mut patch) = shape::surface(part, parts.len(), &stage)? {
            let vertices = patch.vertices.par_iter_mut();
            vertices
                .try_for_each(|vertex| distance(vertex.point).map(|found| vertex.value = found))?;
            mesh.append(patch);
        }
    }
    let on_lines = lines.iter_mut().flatten().map(|(_, value)| value);
    let top =
        cap(on_lines.chain(mesh.vertices.iter_mut().map(|v| &mut v.value)).collect(), options);
    let degree = fits.iter().map(|fit| fit.degree()).max().unwrap_or(0);
    let title = format!("Error of the fit: degree {degree}, greatest sampled distance {top:.1e}");
    let mut layers = vec![layer("", LINES[0], Content::GradedLines(lines))];
    if parts.iter().any(|part| part.parameters().len() == 2) {
        layers.push(layer("", LINES[0], Content::GradedSolid(mesh)));
    }
    let mut scene = stage.scene(title, layers);
    let range = [0.0, if top > 0.0 { top } else { f64::EPSILON }];
    scene.scale = Some(Axis::linear("distance to the zero set", range));
    stage.finish(&scene)
}

/// The greatest finite distance, which also replaces those that are not finite.
fn cap(mut distances: Vec<&mut f64>, options: &Options) -> f64 {
    let top = distances.iter().map(|d| **d).filter(|d| d.is_finite()).fold(0.0, f64::max);
    distances.retain(|distance| !distance.is_finite());
    if !distances.is_empty() {
        options.control.note("no zero was found near some points: they have the top colour");
    }
    distances.into_iter().for_each(|distance| *distance = top);
    top
}
