//! The views of a model of trimmed faces.

use super::options::{Options, View};
use crate::faces::{self, Face, Model};
use crate::{Error, Result};
use implicitize_plot::Picture;
use implicitize_plot::chart::counted;
use implicitize_plot::views::model::{self, Colouring};
use implicitize_plot::views::section::{self, Plane};

pub(super) fn draw(model: &Model, coordinates: &[String], options: &Options) -> Result<Picture> {
    if options.view == View::Section || options.section.is_some() {
        let plane = Plane::read(options.section.as_deref(), coordinates, &model.bounds)?;
        let canvas = options.canvas(&plane.axes().map(|axis| coordinates[axis].clone()))?;
        return section::draw(&model.assembly, &model.bounds, &plane, &canvas);
    }
    let mut title =
        format!("{} in {}", counted(model.len(), "face"), counted(model.solids(), "solid"));
    let colouring = match options.view {
        View::Kind => Colouring::Kinds(fitted(model, options)?.iter().map(Face::kind).collect()),
        View::Bound | View::Error => {
            let faces = fitted(model, options)?;
            let tolerance = faces[0].tolerance();
            title = format!("Proved bound of each face, at the tolerance {tolerance:.1e}");
            Colouring::Bounds(faces.iter().map(|face| face.bound().unwrap_or(tolerance)).collect())
        }
        View::Newton => return Err(Error::input("a model has no Newton polytope")),
        _ => Colouring::Plain,
    };
    model::draw(&model.assembly, model.bounds, &colouring, title, &options.canvas(coordinates)?)
}

/// The saved faces, or else the faces at the default tolerance.
fn fitted(model: &Model, options: &Options) -> Result<Vec<Face>> {
    match &model.saved {
        Some(faces) => Ok(faces.to_vec()),
        None => model.faces(&faces::Options::new().control(options.control.clone())),
    }
}
