//! Any text that has a numerical equation.

use super::numerical::{equation_of_points, numerical_equation};
use super::points::Points;
use super::result::NumericalEquation;
use crate::cad::InputKind;
use crate::{Error, ErrorKind, Options, Parametrization, ParseOptions, Result, Source};
use implicitize_base::option;

/// What a text is to the floating-point route.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Input {
    /// Formulas that have an exact form, or a piece of a CAD file.
    Exact(Parametrization),
    /// A table, or the samples of formulas that have no exact form.
    Points(Points),
}

impl Input {
    /// Reads a table of points, a piece of a CAD file, or formulas with any functions.
    ///
    /// Formulas with no exact form are sampled at complex parameters. One that stands under a root,
    /// a logarithm or the like stays real: in the range that the text gives, or else between -16 and
    /// 16. `options` give the seed, the control and perhaps a strategy.
    pub fn read(source: &Source, reading: &ParseOptions, options: &Options) -> Result<Self> {
        let control = &options.control;
        let kind = InputKind::of(source);
        if kind == InputKind::Points {
            let symbols = &reading.symbols;
            if reading.piece.is_some() || symbols.parameters.is_some() || !symbols.values.is_empty()
            {
                let [params, set, piece] = ["params", "set", "piece"].map(option);
                return Err(Error::input("a table of points has no symbols and no pieces")
                    .with_help(format!("leave out {params}, {set} and {piece}")));
            }
            return Points::read(source, control).map(Self::Points);
        }
        let may_be_sampled = kind == InputKind::Equations && reading.piece.is_none();
        // What has roots or ties is sampled too, since the matrix is built from a rational map.
        let rational = |found: Parametrization| match found.rational() {
            Ok(_) => Ok(found),
            Err(obstacle) => Err(obstacle),
        };
        match Parametrization::read(source, reading, control).and_then(rational) {
            Err(refusal) if may_be_sampled && refusal.kind() != ErrorKind::Limit => {
                control.check()?;
                let points = match Points::of_formulas(source, reading, options) {
                    // There is no finite value, and the exact reader has said why.
                    Err(error) if error.kind() == ErrorKind::NoAnswer => {
                        return Err(refusal.with_help(error.message()));
                    }
                    points => points?,
                };
                control.detail(refusal.message());
                control.note(
                    "the formulas have no exact form, so relations are sought among their samples",
                );
                Ok(Self::Points(points))
            }
            exact => exact.map(Self::Exact),
        }
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        match self {
            Self::Exact(parametrization) => parametrization.coordinates(),
            Self::Points(points) => points.coordinates(),
        }
    }

    /// The [`numerical_equation`] or the [`equation_of_points`].
    pub fn equation(&self, options: &Options) -> Result<NumericalEquation> {
        match self {
            Self::Exact(parametrization) => numerical_equation(parametrization, options),
            Self::Points(points) => equation_of_points(points, options),
        }
    }
}
