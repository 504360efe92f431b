//! The ranges of `--domain` and `--bounds`.

use crate::{Error, Result};
use implicitize_syntax::parse_real;

/// The two ends of a parameter, which may be named.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Range {
    pub name: Option<String>,
    pub ends: [f64; 2],
}

/// The ranges in a text such as `0..2*pi`, `u=0:1, v=-1:1` or `[0, 1] x [0, pi]`.
pub(crate) fn parse_ranges(text: Option<&str>) -> Result<Vec<Range>> {
    let Some(text) = text else { return Ok(Vec::new()) };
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

/// The range, if any, of each of the `names`. A single range with no name serves for all.
pub(crate) fn assign(ranges: &[Range], names: &[String]) -> Result<Vec<Option<[f64; 2]>>> {
    let mut given = vec![None; names.len()];
    for (position, &Range { ref name, ends: [low, high] }) in ranges.iter().enumerate() {
        let position = name.as_ref().map_or(Some(position), |n| names.iter().position(|p| p == n));
        let slot = position.and_then(|position| given.get_mut(position));
        if slot.is_none_or(|slot| slot.replace([low, high]).is_some()) {
            return Err(Error::input(format!(
                "give at most one range for each of: {}",
                names.join(", ")
            )));
        }
        if !(low < high && (high - low).is_finite() == high.is_finite()) {
            return Err(Error::input(format!("a range must go upwards, not from {low} to {high}")));
        }
    }
    if let [Range { name: None, ends }] = ranges {
        given.fill(Some(*ends));
    }
    Ok(given)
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
            let ends: Vec<_> =
                parse_ranges(Some(text)).unwrap().iter().map(|range| range.ends).collect();
            assert_eq!(ends, [[0.0, 1.0], [-2.0, 0.5]], "{text}");
        }
        for text in ["", "1", "t=", "0..a", "0..1..2", "0...5", "t=0..s=1"] {
            assert!(parse_ranges(Some(text)).is_err(), "{text}");
        }
    }
}
