//! A parametrization from equations or from a CAD file.

use super::options::ParseOptions;
use super::value::Parametrization;
use crate::cad::{InputKind, Model};
use crate::{Control, Error, Result, Source};
use implicitize_base::option;
use implicitize_syntax::{Symbols, parse_parametrization};
use std::str::FromStr;

impl Parametrization {
    /// Reads equations such as `x = cos(t); y = sin(t)`, or one piece of a CAD file.
    /// [`str::parse`] is the short form.
    ///
    /// Where the text can be read in two ways, `control` gets a note of the reading taken. Ranges
    /// such as `0 <= t <= 1` are kept: a shape or a saved equation has them.
    ///
    /// # Errors
    ///
    /// [`Input`](crate::ErrorKind::Input), with the place and advice, if the text is faulty, has two
    /// likely readings, or has a function with no polynomial form.
    /// [`Limit`](crate::ErrorKind::Limit) past a limit on size, or a limit of `control`.
    ///
    /// ```
    /// use implicitize::{Control, Parametrization, ParseOptions, Source};
    ///
    /// let source = Source::new("x = a cos(n q); y = sin(q)");
    /// let options = ParseOptions::new().parameters(["q"]).set("n", "2");
    /// let curve = Parametrization::read(&source, &options, &Control::new())?;
    /// assert_eq!(curve.constants(), ["a"]);
    /// # Ok::<(), implicitize::Error>(())
    /// ```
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
                .parse(|text| parse_parametrization(text, &options.symbols, control))
                .map(|(reading, wording)| Self::from_reading(reading, wording)),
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
                let index = options.piece.or((model.len() == 1).then_some(0));
                match index.and_then(|index| model.piece(index)) {
                    Some(piece) => Ok(piece.parametrization()),
                    None => refuse(
                        &format!("the model has {} pieces, counted from 0", model.len()),
                        &format!("choose one with {}; `patches` lists them", option("piece")),
                    ),
                }
            }
        }
    }
}

impl FromStr for Parametrization {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&Source::new(text), &ParseOptions::new(), &Control::new())
    }
}
