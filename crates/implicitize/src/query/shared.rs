//! Options that several inputs share.

use super::shape::Shape;
use crate::cad::InputKind;
use crate::ranges::parse_ranges;
use crate::{Control, Error, ParseOptions, Result, Source};
use implicitize_query::Equations;
use implicitize_syntax::Symbols;
use serde::Deserialize;
use serde::de::IgnoredAny;

impl Shape {
    /// Reads several inputs, each with options and a domain of its own as in [`read`](Self::read).
    ///
    /// Each symbol of `shared`, and each range of `domain`, also goes to the inputs that have a use
    /// for it. One that none has a use for is refused.
    pub fn read_each(
        inputs: &[(&Source, &ParseOptions, Option<&str>)],
        shared: &ParseOptions,
        domain: Option<&str>,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let texts: Vec<Option<&str>> =
            inputs.iter().map(|(source, ..)| with_symbols(source)).collect();
        let uses = |k: usize, name: Option<&String>| {
            texts[k].is_some_and(|text| {
                name.map_or_else(|| has_parameters(text, control), |name| mentions(text, name))
            })
        };
        let (domain, shared) = (parse_ranges(domain)?, &shared.symbols);
        let names =
            shared.values.iter().map(|(name, _)| name).chain(shared.parameters.iter().flatten());
        let mut names = names.map(Some).chain(domain.iter().map(|range| range.name.as_ref()));
        if let Some(name) = names.find(|&name| !(0..inputs.len()).any(|k| uses(k, name))) {
            return Err(Error::input(match name {
                Some(name) => format!("no input has a symbol `{name}`"),
                None => "no input has parameters that take a domain".into(),
            }));
        }
        let read =
            |(k, &(source, options, own)): (usize, &(&Source, &ParseOptions, Option<&str>))| {
                let mut options = options.clone();
                let symbols = &mut options.symbols;
                symbols
                    .values
                    .extend(shared.values.iter().filter(|(name, _)| uses(k, Some(name))).cloned());
                for name in shared.parameters.iter().flatten().filter(|&name| uses(k, Some(name))) {
                    symbols.parameters.get_or_insert_default().push(name.clone());
                }
                let ranges = match own {
                    Some(_) => parse_ranges(own)?,
                    None => domain
                        .iter()
                        .filter(|range| uses(k, range.name.as_ref()))
                        .cloned()
                        .collect(),
                };
                Self::read_on(source, &options, &ranges, control)
            };
        inputs.iter().enumerate().map(read).collect()
    }
}

/// The text of equations, or of a result that was saved from equations.
fn with_symbols(source: &Source) -> Option<&str> {
    #[derive(Deserialize)]
    struct Saved {
        source: Option<IgnoredAny>,
    }
    let first =
        || serde_json::Deserializer::from_str(source.text()).into_iter::<Saved>().next()?.ok();
    match InputKind::of(source) {
        InputKind::Equations => Some(source.text()),
        InputKind::Saved => {
            first().is_some_and(|saved| saved.source.is_none()).then(|| source.text())
        }
        _ => None,
    }
}

/// Whether a text of equations, or of a saved result, is parametric.
fn has_parameters(text: &str, control: &Control) -> bool {
    if crate::json::looks_saved(text) {
        return text.contains("\"parametrization\"");
    }
    matches!(Equations::read(text, &Symbols::default(), &control.silent()), Ok(None))
}

/// Whether `name` stands in `text` as a word, outside comments. A number may stand right before it.
fn mentions(text: &str, name: &str) -> bool {
    text.lines().map(|line| line.split('#').next().unwrap_or("")).any(|line| {
        line.match_indices(name).any(|(start, _)| {
            !line[..start].ends_with(|c: char| c.is_alphabetic() || c == '_')
                && !line[start + name.len()..]
                    .starts_with(|c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_')
        })
    })
}
