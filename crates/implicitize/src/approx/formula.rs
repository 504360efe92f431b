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
        let (parameters, coordinates) = (functions.parameters.len(), functions.coordinates.len());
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
        _ => Err(Error::input(format!("the parameter `{}` has no range with two ends", names[k]))
            .with_help(format!(
                "give one as with {}",
                option_set_to("domain", format_args!("{}=0..2*pi", names[k]))
            ))),
    };
    Ok(match names.len() {
        1 => Domain::Interval([ends(0)?]),
        _ => Domain::Rectangle([ends(0)?, ends(1)?]),
    })
}
