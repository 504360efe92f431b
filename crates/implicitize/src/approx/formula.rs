//! Equations on a domain, as the numerical commands read them.

use crate::ranges::{Range, assign};
use crate::{Control, Error, Result, Source};
use implicitize_base::option_set_to;
use implicitize_fit::Patch;
use implicitize_spline::Domain;
use implicitize_syntax::{Functions, Symbols, parse_functions};
use std::sync::Arc;

/// A plane curve, space curve or surface that is given by any functions, on an interval or rectangle.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub source: Arc<Source>,
    pub symbols: Symbols,
    pub functions: Arc<Functions>,
    pub domain: Domain,
}

impl Formula {
    /// Reads equations. `ranges` come before any that the text gives.
    pub fn read(
        source: &Source,
        symbols: &Symbols,
        ranges: &[Range],
        control: &Control,
    ) -> Result<Self> {
        let functions = source.parse(|text| parse_functions(text, symbols, control))?;
        let parameters = functions.parameters.len();
        let coordinates = functions.coordinates.len();
        if !matches!((parameters, coordinates), (1, 2 | 3) | (2, 3)) {
            return Err(Error::input(format!(
                "these equations have {coordinates} coordinates in {parameters} parameters"
            ))
            .with_help("give a curve in the plane or in space, or a surface in space"));
        }
        let domain = domain(&functions, ranges)?;
        Ok(Self {
            source: source.clone().into(),
            symbols: symbols.clone(),
            functions: functions.into(),
            domain,
        })
    }

    pub fn patch(&self) -> Patch {
        Patch::Formula { functions: self.functions.clone(), domain: self.domain }
    }
}

/// One range for each parameter. Those that are given come before those of the text.
fn domain(functions: &Functions, ranges: &[Range]) -> Result<Domain> {
    let names = &functions.parameters;
    let given = assign(ranges, names)?;
    let ends = |k: usize| match given[k].or(functions.ranges[k]) {
        Some([low, high]) if low < high && (high - low).is_finite() => Ok([low, high]),
        range => Err(unbounded(&names[k], range)),
    };
    Ok(match names.len() {
        1 => Domain::Interval([ends(0)?]),
        _ => Domain::Rectangle([ends(0)?, ends(1)?]),
    })
}

/// The error for a parameter whose `range` is missing, or is infinite at an end.
fn unbounded(name: &str, range: Option<[f64; 2]>) -> Error {
    let (cause, example) = match range {
        Some([low, _]) if low.is_finite() => {
            (format!("the range of `{name}` has no upper end"), format!("{low}..{}", low + 1.0))
        }
        Some([_, high]) if high.is_finite() => {
            (format!("the range of `{name}` has no lower end"), format!("{}..{high}", high - 1.0))
        }
        _ => (format!("the parameter `{name}` has no range with two ends"), "0..2*pi".into()),
    };
    let example = option_set_to("domain", format_args!("{name}={example}"));
    Error::input(cause).with_help(format!("a fit needs a finite range: give one as with {example}"))
}
