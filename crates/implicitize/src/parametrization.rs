//! The input of the exact commands.

use crate::cad::{InputKind, Model};
use crate::{Control, Error, Result, Source};
use implicitize_algebra::RationalMap;
use implicitize_base::option;
use implicitize_syntax::{Symbols, parse_map, write_map};
use std::str::FromStr;

/// What to take the symbols of an equation file for, or which piece of a CAD file to take.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    pub(crate) symbols: Symbols,
    pub(crate) piece: Option<usize>,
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

    /// Chooses the piece that [`Parametrization::read`] takes from a CAD file, counted from 0.
    pub fn piece(self, index: usize) -> Self {
        Self { piece: Some(index), ..self }
    }
}

/// A parametric curve, surface or higher variety, with exact coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization {
    pub(crate) map: RationalMap,
}

impl Parametrization {
    /// Reads equations such as `x = cos(t); y = sin(t)`, or one piece of a CAD file.
    /// [`str::parse`] is the short form.
    ///
    /// Where the text can be read in two ways, `control` gets a note of the reading taken.
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let refuse = |message: &str, help: &str| {
            source.parse(|_| Err(Error::input(message).with_help(help)))
        };
        let Symbols { parameters, values } = &options.symbols;
        match InputKind::of(source) {
            InputKind::Equations if options.piece.is_some() => {
                refuse("equations have no pieces", &format!("leave out {}", option("piece")))
            }
            InputKind::Equations => source
                .parse(|text| parse_map(text, &options.symbols, control))
                .map(|map| Self { map }),
            InputKind::Points => refuse(
                "a table of points has no parametrization",
                "`approx` fits a polynomial to points",
            ),
            InputKind::Saved => refuse(
                "a saved result has no parametrization",
                "`locate`, `intersect` and `plot` read it",
            ),
            InputKind::Cad(_) if parameters.is_some() || !values.is_empty() => refuse(
                "a CAD file has no symbols",
                &format!("leave out {} and {}", option("params"), option("set")),
            ),
            InputKind::Cad(_) => {
                let model = Model::read(source, control)?;
                match options
                    .piece
                    .or((model.len() == 1).then_some(0))
                    .and_then(|index| model.piece(index))
                {
                    Some(piece) => Ok(piece.parametrization()),
                    None => refuse(
                        &format!("the model has {} pieces, counted from 0", model.len()),
                        &format!("choose one with {}; `patches` lists them", option("piece")),
                    ),
                }
            }
        }
    }

    /// One line of text that reads back as this parametrization.
    pub(crate) fn to_text(&self) -> String {
        write_map(&self.map)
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
