//! Parametrizations as real functions, for the numerical commands.

mod scalar;
mod tape;

pub use scalar::Scalar;

use crate::names::Name;
use crate::scope::Program;
use crate::symbols::Symbols;
use crate::tree::Id;
use implicitize_base::{Control, Result};
use rustc_hash::FxHashMap;
use tape::Tape;

/// The range of a parameter that has none.
const ALL_REALS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Coordinates as elementary functions of the parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Functions {
    /// The name of each coordinate.
    pub coordinates: Vec<String>,
    /// The name of each parameter.
    pub parameters: Vec<String>,
    /// For each parameter, the range that the text gives, as in `0 <= t <= 2*pi`. One end may be
    /// infinite, as in `t > 0`.
    pub ranges: Vec<Option<[f64; 2]>>,
    tape: Tape,
}

impl Functions {
    /// The coordinates at `point`, which has a value for each parameter.
    ///
    /// `scratch` is working space that repeated calls can share.
    pub fn evaluate<'a, S: Scalar>(
        &'a self,
        point: &[S],
        scratch: &'a mut Vec<S>,
    ) -> impl ExactSizeIterator<Item = S> + use<'a, S> {
        self.tape.evaluate(point, scratch)
    }
}

/// The parametrization in `text`, which may use any function but no constant without a value.
pub fn parse_functions(text: &str, symbols: &Symbols, control: &Control) -> Result<Functions> {
    let program = Program::map(text, symbols, true, control)?;
    program.require_no_ties()?;
    let tape = Tape::new(&program, &program.roots, &program.parameters, control)?;
    let ranges = ranges(&program, control)?;
    let [coordinates, parameters] =
        [&program.coordinates, &program.parameters].map(|names| program.tree.names.spell(names));
    Ok(Functions { coordinates, parameters, ranges, tape })
}

/// The range of each parameter. Conditions such as `t > 0` and `t < 1` are taken together.
fn ranges(program: &Program, control: &Control) -> Result<Vec<Option<[f64; 2]>>> {
    let text = program.text;
    let mut ranges: Vec<Option<[f64; 2]>> = vec![None; program.parameters.len()];
    for interval in &program.intervals {
        let position = |name| program.parameters.iter().position(|p| p == name);
        let positions: Vec<usize> = interval.names.iter().filter_map(position).collect();
        let mut ends = ALL_REALS;
        for (end, root) in ends.iter_mut().zip(interval.ends).filter(|_| !positions.is_empty()) {
            match root.map(|root| value(program, root, control)) {
                Some(Ok(value)) => *end = value,
                // A condition such as `u < v` is no range.
                Some(Err(error)) if interval.is_bounded() => return Err(error),
                _ => {}
            }
        }
        if ends == ALL_REALS {
            control.note(format_args!("the range `{}` is not used", interval.span.quote(text)));
            continue;
        }
        for position in positions {
            let earlier = ranges[position].unwrap_or(ALL_REALS);
            if interval.is_bounded() && earlier.iter().all(|end| end.is_finite()) {
                return Err(interval.span.error(text, "a second range for one parameter"));
            }
            let [low, high] = [earlier[0].max(ends[0]), earlier[1].min(ends[1])];
            if low >= high {
                return Err(interval.span.error(text, "this range is empty"));
            }
            ranges[position] = Some([low, high]);
        }
    }
    Ok(ranges)
}

/// The range of each name that has one, with not-a-number for an end that holds a symbol.
pub(crate) fn lenient_ranges(program: &Program, control: &Control) -> FxHashMap<Name, [f64; 2]> {
    let mut ranges = FxHashMap::default();
    for interval in &program.intervals {
        let ends = interval.ends.map(|end| Some(value(program, end?, control).unwrap_or(f64::NAN)));
        for &name in interval.names.iter().filter(|_| ends != [None, None]) {
            let [low, high] = ranges.entry(name).or_insert(ALL_REALS);
            if let Some(end) = ends[0] {
                *low = if low.is_infinite() { end } else { low.max(end) };
            }
            if let Some(end) = ends[1] {
                *high = if high.is_infinite() { end } else { high.min(end) };
            }
        }
    }
    ranges
}

/// The finite value of an expression such as `2*pi` or `1/3`.
pub fn parse_real(text: &str) -> Result<f64> {
    let control = Control::new();
    let program = Program::number(text, &control)?;
    value(&program, program.roots[0], &control)
}

/// The real number that a variable of a result is, if its name is one such as `2^(1/3)` or `pi`.
pub fn number_named(name: &str) -> Option<f64> {
    // In a result, `e` is a constant of that name, and Euler's number is `exp(1)`.
    let has_e = name
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .any(|word| matches!(word, "e" | "E"));
    parse_real(name).ok().filter(|_| !has_e)
}

fn value(program: &Program, root: Id, control: &Control) -> Result<f64> {
    let tape = Tape::new(program, &[root], &[], control)?;
    let value = tape.evaluate::<f64>(&[], &mut Vec::new()).find(|value| value.is_finite());
    value.ok_or_else(|| {
        program.error(root, format!("{} has no finite real value", program.quote(root)))
    })
}
