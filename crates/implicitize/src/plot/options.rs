//! What to draw, and how.

use crate::ranges::{assign, parse_ranges};
use crate::support::Predictor;
use crate::{Control, Error, Result};
use implicitize_plot::{Canvas, Format};
use std::ops::RangeInclusive;

/// The width and height that a picture may have, in pixels.
const SIDES: RangeInclusive<u32> = 320..=4096;
/// The cells that a grid may have along one axis.
const RESOLUTIONS: RangeInclusive<u32> = 4..=4096;

implicitize_base::named_enum! {
    /// What a picture shows.
    #[derive(Default)]
    pub enum View "view" {
        /// The parametric shape over the zero set of its equation or fit, or a family with its
        /// envelope. A mesh holds the zero set alone.
        #[default]
        ZeroSet = "zero-set",
        /// The parametric shape alone. No equation is computed.
        Parametric = "parametric",
        /// The shape, coloured by its distance to the zero set of a fit.
        Error = "error",
        /// The predicted Newton polygon or polytope, with the terms of the equation.
        Newton = "newton",
        /// The faces of a model, coloured by what they are or were recognized to be.
        Kind = "kind",
        /// The faces of a model, coloured by the proved bounds of their fits.
        Bound = "bound",
        /// The signed distance of a model in the plane of [`Options::section`].
        Section = "section",
    }
}

/// Options of [`plot`](super::plot). The defaults need no knowledge of the input.
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) view: View,
    pub(super) format: Option<Format>,
    pub(super) bounds: Option<String>,
    pub(super) size: [u32; 2],
    pub(super) resolution: Option<u32>,
    pub(super) camera: Option<[f64; 2]>,
    pub(super) title: Option<String>,
    pub(super) section: Option<String>,

    pub(super) predictor: Predictor,
    pub(super) seed: u64,
    pub(super) control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            view: View::default(),
            format: None,
            bounds: None,
            size: [720, 600],
            resolution: None,
            camera: None,
            title: None,
            section: None,

            predictor: Predictor::default(),
            seed: 0,
            control: Control::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses what is shown.
    pub fn view(self, view: View) -> Self {
        Self { view, ..self }
    }

    /// Chooses the kind of file. The default is PNG for surfaces and SVG for all else.
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Sets the ranges of coordinates, as in `-2..2` for all or `x=0..1,z=-pi..pi` for some.
    pub fn bounds(self, ranges: impl Into<String>) -> Self {
        Self { bounds: Some(ranges.into()), ..self }
    }

    /// Sets the size in pixels, each from 320 to 4096. The default is 720 by 600.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// Sets the cells along each axis of the grid on which a zero set is found, from 4 to 4096.
    pub fn resolution(self, cells: u32) -> Self {
        Self { resolution: Some(cells), ..self }
    }

    /// Looks at space from these angles in degrees: around the third axis from the first, and
    /// above the plane of the first two. The default is -55 and 25, or 33 and 21 for a polytope.
    pub fn camera(self, azimuth: f64, elevation: f64) -> Self {
        Self { camera: Some([azimuth, elevation]), ..self }
    }

    /// Shows the signed distance of a model in a plane such as `z=2.5`, or `z` for the middle one.
    /// [`View::Section`] alone halves the thinnest side of the model.
    pub fn section(self, plane: impl Into<String>) -> Self {
        Self { section: Some(plane.into()), ..self }
    }

    pub(super) fn needs_faces(&self) -> bool {
        self.section.is_some() || matches!(self.view, View::Kind | View::Bound | View::Section)
    }

    /// Replaces the heading.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: Some(title.into()), ..self }
    }

    /// Chooses the prediction of [`View::Newton`].
    pub fn predictor(self, predictor: Predictor) -> Self {
        Self { predictor, ..self }
    }

    /// Seeds the random samples behind a prediction or an envelope.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The canvas whose axes are these coordinates.
    pub(super) fn canvas(&self, coordinates: &[String]) -> Result<Canvas> {
        Ok(Canvas {
            coordinates: coordinates.to_vec(),
            ranges: assign(&parse_ranges(self.bounds.as_deref())?, coordinates)?,
            format: self.format,
            size: self.size,
            resolution: self.resolution,
            camera: self.camera,
            title: self.title.clone(),
            is_y_down: false,
            control: self.control.clone(),
        })
    }

    pub(super) fn check(&self) -> Result<()> {
        let within = |what: &str, value: u32, range: RangeInclusive<u32>| {
            let (low, high) = (range.start(), range.end());
            let fault =
                || Error::input(format!("{what} must be from {low} to {high}, not {value}"));
            range.contains(&value).then_some(()).ok_or_else(fault)
        };
        within("the width", self.size[0], SIDES)?;
        within("the height", self.size[1], SIDES)?;
        self.resolution.map_or(Ok(()), |cells| within("the resolution", cells, RESOLUTIONS))?;
        if !self.camera.is_none_or(|[around, up]| around.is_finite() && up.abs() <= 90.0) {
            return Err(Error::input(
                "the camera needs an azimuth, and an elevation within 90 degrees",
            ));
        }
        let is_coloured =
            matches!(self.view, View::Error | View::Newton | View::Kind | View::Bound);
        if is_coloured && self.format.is_some_and(Format::is_mesh) {
            return Err(Error::input(format!("the view `{}` is a picture, not a mesh", self.view)));
        }
        Ok(())
    }
}
