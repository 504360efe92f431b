//! The type that every exact command takes.

use implicitize_algebra::RationalMap;
use implicitize_base::{Error, Result};
use implicitize_syntax::{AlgebraicMap, Reading, Wording, write_algebraic, write_map};

/// A parametric curve, surface or higher variety, with exact coefficients.
///
/// It is [read](Self::read) from equations or a CAD file, or [built](Self::builder) from coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    pub(crate) form: Form,
    /// What the input says beyond the map, such as its ranges.
    pub(crate) wording: Wording,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Rational(RationalMap),
    /// A map with roots, ties or functions of constants.
    Algebraic {
        map: Box<AlgebraicMap>,
        constants: Vec<String>,
        /// What keeps it from being rational.
        obstacle: String,
    },
}

impl Parametrization {
    /// The parametrization that is `map` for all values of its parameters.
    pub(crate) fn from_map(map: RationalMap) -> Self {
        Self { form: Form::Rational(map), wording: Wording::default() }
    }

    pub(crate) fn from_reading(reading: Reading<RationalMap>, wording: Wording) -> Self {
        let form = match reading {
            Reading::Plain(map) => Form::Rational(map),
            Reading::Algebraic(map, obstacle) => Form::Algebraic {
                constants: map.constants(),
                map,
                obstacle: obstacle.message().into(),
            },
        };
        Self { form, wording }
    }

    /// The map, for work that needs a rational one.
    pub(crate) fn rational(&self) -> Result<&RationalMap> {
        match &self.form {
            Form::Rational(map) => Ok(map),
            Form::Algebraic { obstacle, .. } => {
                Err(Error::input(format!("this needs a rational map, but {obstacle}"))
                    .with_help("`equation` and `degree` take the input as it is"))
            }
        }
    }

    /// One line of text that reads back as this parametrization, with its ranges.
    pub(crate) fn to_text(&self) -> String {
        match &self.form {
            Form::Rational(map) => write_map(map, &self.wording),
            Form::Algebraic { map, .. } => write_algebraic(map, &self.wording),
        }
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        match &self.form {
            Form::Rational(map) => &map.coordinates,
            Form::Algebraic { map, .. } => &map.coordinates,
        }
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> Vec<String> {
        match &self.form {
            Form::Rational(map) => map.parameter_names(),
            Form::Algebraic { map, .. } => map.parameters.clone(),
        }
    }

    /// The names of the symbols that stay in the answer.
    pub fn constants(&self) -> &[String] {
        match &self.form {
            Form::Rational(map) => &map.constants,
            Form::Algebraic { constants, .. } => constants,
        }
    }
}
