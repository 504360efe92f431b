//! Pictures and meshes of curves, surfaces, fits, Newton polygons and families.
//!
//! ```
//! use implicitize::plot::{Options, plot_source};
//! use implicitize::{Error, ParseOptions, Source};
//!
//! let cubic = Source::new("x = t^2 + 1; y = t^3 + t");
//! let picture = plot_source(&cubic, &ParseOptions::new(), None, &Options::new())?;
//! assert_eq!(picture.media_type(), "image/svg+xml");
//! assert!(String::from_utf8_lossy(picture.bytes()).contains("isolated point"));
//! # Ok::<(), implicitize::Error>(())
//! ```

mod family;
mod implicit;
mod model;
mod newton;
mod options;
mod shape;

pub use implicitize_plot::{Format, Picture};
pub use options::{Options, View};

use crate::cad::InputKind;
use crate::envelope::{Family, Form};
use crate::query::Shape;
use crate::{Error, ParseOptions, Result, Source};
use implicitize_plot::Canvas;
use implicitize_syntax::parse_map;

/// A picture or mesh of all the parts of `shape`.
///
/// A zero set is found from the signs on a grid, so features finer than a cell may be missing.
/// The [module](self) has an example.
///
/// # Errors
///
/// [`Input`](crate::ErrorKind::Input) if the view or the format does not suit the shape, as for a
/// mesh of a curve. A view that needs the equation fails as [`equation`](crate::equation()) does.
pub fn plot(shape: &Shape, options: &Options) -> Result<Picture> {
    options.check()?;
    if let Some(model) = shape.faces() {
        return model::draw(model, shape.coordinates(), options);
    }
    let canvas = Canvas { is_y_down: shape.is_y_down(), ..options.canvas(shape.coordinates())? };
    match options.view {
        _ if options.section.is_some() => Err(needs_faces()),
        View::ZeroSet | View::Parametric => shape::draw(shape, options.view, &canvas),
        View::Error => shape::draw_error(shape, &canvas),
        View::Newton => newton::draw(shape, options, &canvas),
        View::Kind | View::Bound | View::Section => Err(needs_faces()),
    }
}

/// Some members of `family` with its envelope, or the zero set of equations without parameters.
///
/// `domain` confines the members, as in `t=0..1`. The envelope is always that of the whole family.
pub fn plot_family(family: &Family, domain: Option<&str>, options: &Options) -> Result<Picture> {
    options.check()?;
    if options.needs_faces() {
        return Err(needs_faces());
    }
    family::draw(family, domain, options)
}

/// Draws what [`Shape::read`] reads or, if the text is no parametrization, what [`Family::read`] does.
pub fn plot_source(
    source: &Source,
    symbols: &ParseOptions,
    domain: Option<&str>,
    options: &Options,
) -> Result<Picture> {
    options.check()?;
    if options.needs_faces()
        && matches!(InputKind::of(source), InputKind::Cad(_))
        && symbols.piece.is_none()
    {
        return plot(&crate::faces::Model::read(source, &options.control)?.into(), options);
    }
    let shape = Shape::read(source, symbols, domain, &options.control);
    let is_parametric = shape.as_ref().is_ok_and(|shape| shape.typed.is_none());
    if !is_parametric && is_family(source, symbols, options) {
        return plot_family(&Family::read(source, symbols, &options.control)?, domain, options);
    }
    plot(&shape?, options)
}

fn needs_faces() -> Error {
    Error::input("only a model of faces has a section, or can be coloured by kind or bound")
        .with_help("give a CAD file, or the saved JSON of `faces`")
}

/// Whether the text is one family, or implicit equations, and not a faulty parametrization.
fn is_family(source: &Source, symbols: &ParseOptions, options: &Options) -> bool {
    let control = options.control.silent();
    let is_map = || {
        parse_map(source.text(), &symbols.symbols, &control)
            .is_ok_and(|map| map.coordinates.len() > 1)
    };
    let is_single = |family: Family| {
        let system = match &family.form {
            Form::Polynomial(system) => system,
            Form::Algebraic(map, _) => return map.ties.len() == 1 && !map.parameters.is_empty(),
        };
        let coordinates = system.parameters.len()..system.parameters.len() + system.variables.len();
        let moving =
            system.polynomials.iter().filter(|p| coordinates.clone().any(|k| p.degree_in(k) > 0));
        system.parameters.is_empty() || moving.count() == 1
    };
    matches!(InputKind::of(source), InputKind::Equations)
        && symbols.piece.is_none()
        && !is_map()
        && Family::read(source, symbols, &control).is_ok_and(is_single)
}
