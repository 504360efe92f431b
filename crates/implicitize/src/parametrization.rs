//! The input of the exact commands.

use crate::{Control, Error, Result, Source};
use implicitize_algebra::RationalMap;
use implicitize_syntax::{Symbols, parse_map};
use std::str::FromStr;

/// What to take the symbols of an equation file for.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    pub(crate) symbols: Symbols,
}

impl ParseOptions {
    /// Leaves everything to the text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the parameters. The other free symbols are constants.
    pub fn parameters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.symbols.parameters = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Replaces the constant `name` by `value`, such as `2` or `1/3`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.symbols.values.push((name.into(), value.into()));
        self
    }
}

/// A parametric curve, surface or higher variety, with exact coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    pub(crate) map: RationalMap,
}

impl Parametrization {
    /// Reads equations such as `x = cos(t); y = sin(t)`. [`str::parse`] is the short form.
    ///
    /// Where the text can be read in two ways, `control` gets a note of the reading taken.
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        source.parse(|text| parse_map(text, &options.symbols, control)).map(|map| Self { map })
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

impl FromStr for Parametrization {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&Source::new(text), &ParseOptions::new(), &Control::new())
    }
}
