//! Equations on a domain, as the numerical commands read them.

use crate::{Control, Error, Result, Source};
use implicitize_fit::Patch;
use implicitize_spline::Domain;
use implicitize_syntax::{Functions, Symbols, parse_functions, parse_real};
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

/// The two ends of a parameter, which may be named.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Range {
    pub name: Option<String>,
    pub ends: [f64; 2],
}

/// The ranges in a text such as `0..2*pi`, `u=0:1, v=-1:1` or `[0, 1] x [0, pi]`.
pub(crate) fn parse_ranges(text: &str) -> Result<Vec<Range>> {
    let fault = |cause: &str| {
        Error::input(format!("cannot read the domain `{text}`: {cause}"))
            .with_help("write it as in `0..2*pi` or `u=0..1,v=-1..1`")
    };
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && ",;:[]".contains(c)
    };
    if text.contains("...") {
        return Err(fault("three dots could be read in two ways"));
    }
    let spaced = text.replace("..", ":");
    let words =
        spaced.split(is_separator).map(str::trim).filter(|word| !["", "x", "×"].contains(word));
    let (mut ranges, mut name, mut low) = (Vec::new(), None, None);
    for mut word in words {
        if let (Some((before, after)), None, None) = (word.split_once('='), &name, low) {
            (name, word) = (Some(before.trim().to_owned()), after.trim());
        }
        if word.is_empty() {
            continue;
        }
        let value = parse_real(word).map_err(|error| fault(error.message()))?;
        match low.take() {
            None => low = Some(value),
            Some(low) => ranges.push(Range { name: name.take(), ends: [low, value] }),
        }
    }
    match (low, name, ranges.is_empty()) {
        (None, None, false) => Ok(ranges),
        _ => Err(fault("each range needs two ends")),
    }
}

/// One range for each parameter. A single range with no name serves for all.
fn domain(functions: &Functions, ranges: &[Range]) -> Result<Domain> {
    let names = &functions.parameters;
    let mut given = vec![None; names.len()];
    for (position, range) in ranges.iter().enumerate() {
        let position = match &range.name {
            None => Some(position).filter(|&position| position < names.len()),
            Some(name) => names.iter().position(|parameter| parameter == name),
        };
        if position.is_none_or(|position| given[position].replace(range.ends).is_some()) {
            let names = names.join(", ");
            return Err(Error::input(format!(
                "the domain must give one range for each of the parameters: {names}"
            )));
        }
    }
    if let [Range { name: None, ends }] = ranges {
        given.fill(Some(*ends));
    }
    let ends = |k: usize| match given[k].or(functions.ranges[k]) {
        Some([low, high]) if low < high && (high - low).is_finite() => Ok([low, high]),
        Some([low, high]) => Err(Error::input(format!(
            "the range of `{}` must go upwards, not from {low} to {high}",
            names[k]
        ))),
        None => Err(Error::input(format!("the parameter `{}` has no range", names[k]))
            .with_help(format!("give one as with `--domain {}=0..2*pi`", names[k]))),
    };
    Ok(match names.len() {
        1 => Domain::Interval([ends(0)?]),
        _ => Domain::Rectangle([ends(0)?, ends(1)?]),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_spellings_agree() {
        for text in [
            "0..1,-2..1/2",
            "0:1; -2:0.5",
            "[0, 1] x [-2, 0.5]",
            "0,1,-2,.5",
            "u=[0,1], v=-2..2^(-1)",
        ] {
            let ends: Vec<_> = parse_ranges(text).unwrap().iter().map(|range| range.ends).collect();
            assert_eq!(ends, [[0.0, 1.0], [-2.0, 0.5]], "{text}");
        }
        for text in ["", "1", "t=", "0..a", "0..1..2", "0...5", "t=0..s=1"] {
            assert!(parse_ranges(text).is_err(), "{text}");
        }
    }
}
