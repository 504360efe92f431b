//! Arguments that several commands share.

use crate::session::Session;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use implicitize::export::Language;
use implicitize::{Named, Parametrization, ParseOptions, Source};

/// A parser for one of the library's named choices.
pub fn choice<T: Named>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.name())).try_map(|name| {
        T::ALL.iter().copied().find(|choice| choice.name() == name).ok_or("unknown")
    })
}

// How the symbols of an equation file are read.
#[derive(clap::Args)]
pub struct SymbolArgs {
    /// The parameters; other free symbols are constants
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    params: Option<Vec<String>>,
    /// Replace a constant by a value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl SymbolArgs {
    pub fn options(&self) -> ParseOptions {
        let mut options = ParseOptions::new();
        for (name, value) in &self.set {
            options = options.set(name, value);
        }
        match &self.params {
            Some(names) => options.parameters(names.iter().map(|name| name.trim())),
            None => options,
        }
    }
}

// An input that stands for one parametrization.
#[derive(clap::Args)]
pub struct MapArgs {
    /// An equation file or CAD file, `-` for standard input, or the equations themselves
    pub input: String,
    #[command(flatten)]
    symbols: SymbolArgs,
    /// Only this piece of a CAD file, counted from 0
    #[arg(long, value_name = "N")]
    piece: Option<usize>,
}

impl MapArgs {
    /// Whether nothing is chosen within the input.
    pub fn is_whole(&self) -> bool {
        self.piece.is_none() && self.symbols.params.is_none() && self.symbols.set.is_empty()
    }

    pub fn parse(
        &self,
        source: &Source,
        session: &Session,
    ) -> implicitize::Result<Parametrization> {
        Parametrization::read(source, &self.options(), &session.control)
    }

    pub fn options(&self) -> ParseOptions {
        let mut options = self.symbols.options();
        if let Some(index) = self.piece {
            options = options.piece(index);
        }
        options
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as a=2")?;
    Ok((name.trim().into(), value.trim().into()))
}

/// The `--format` of a command whose result is polynomials.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PolynomialFormat {
    Json,
    Language(Language),
}

impl PolynomialFormat {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let names = Language::ALL.iter().map(|language| language.name()).chain(["json"]);
        PossibleValuesParser::new(names).map(|name| name.parse().map_or(Self::Json, Self::Language))
    }
}

/// The `--format` of a command whose result is a report.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
}
