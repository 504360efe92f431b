//! Parametrizations as real functions, for the numerical commands.

mod scalar;
mod tape;

pub use scalar::Scalar;

use crate::Symbols;
use crate::scope::Program;
use crate::tree::Id;
use implicitize_base::{Control, Result};
use tape::Tape;

/// Coordinates as elementary functions of the parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Functions {
    /// The name of each coordinate.
    pub coordinates: Vec<String>,
    /// The name of each parameter.
    pub parameters: Vec<String>,
    /// For each parameter, the finite range that the text gives, as in `0 <= t <= 2*pi`.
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
    let tape = Tape::new(&program, &program.roots, &program.parameters, control)?;
    let mut ranges = vec![None; program.parameters.len()];
    for interval in &program.intervals {
        let position = |name| program.parameters.iter().position(|p| p == name);
        let positions: Vec<usize> = interval.names.iter().filter_map(position).collect();
        let Some(ends) = interval.ends.filter(|_| !positions.is_empty()) else {
            control.note(format_args!("the range `{}` is not used", interval.span.quote(text)));
            continue;
        };
        if positions.iter().any(|&p| ranges[p].is_some()) {
            return Err(interval.span.error(text, "a second range for one parameter"));
        }
        let (low, high) = (value(&program, ends[0], control)?, value(&program, ends[1], control)?);
        if low >= high {
            return Err(interval.span.error(text, "this range is empty"));
        }
        positions.iter().for_each(|&p| ranges[p] = Some([low, high]));
    }
    let [coordinates, parameters] =
        [&program.coordinates, &program.parameters].map(|names| program.tree.names.spell(names));
    Ok(Functions { coordinates, parameters, ranges, tape })
}

/// The finite value of an expression such as `2*pi` or `1/3`.
pub fn parse_real(text: &str) -> Result<f64> {
    let control = Control::new();
    let program = Program::number(text, &control)?;
    value(&program, program.roots[0], &control)
}

fn value(program: &Program, root: Id, control: &Control) -> Result<f64> {
    let tape = Tape::new(program, &[root], &[], control)?;
    let value = tape.evaluate::<f64>(&[], &mut Vec::new()).find(|value| value.is_finite());
    value.ok_or_else(|| {
        program.error(root, format!("{} has no finite real value", program.quote(root)))
    })
}
