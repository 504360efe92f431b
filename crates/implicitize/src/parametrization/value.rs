//! The type that every exact command takes.

use implicitize_algebra::RationalMap;
use implicitize_syntax::{Wording, write_map};

/// A parametric curve, surface or higher variety, with exact coefficients.
///
/// It is [read](Self::read) from equations or a CAD file, or [built](Self::builder) from coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    pub(crate) map: RationalMap,
    /// What the input says beyond the map, such as its ranges.
    pub(crate) wording: Wording,
}

impl Parametrization {
    /// The parametrization that is `map` for all values of its parameters.
    pub(crate) fn from_map(map: RationalMap) -> Self {
        Self { map, wording: Wording::default() }
    }

    /// One line of text that reads back as this parametrization, with its ranges.
    pub(crate) fn to_text(&self) -> String {
        write_map(&self.map, &self.wording)
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.map.coordinates
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> Vec<String> {
        self.map.parameter_names()
    }

    /// The names of the symbols that stay in the answer.
    pub fn constants(&self) -> &[String] {
        &self.map.constants
    }
}
