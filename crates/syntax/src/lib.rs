//! Text to rational maps and polynomial systems, and polynomials to text.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
//!
//! Every reader takes the same first steps: `read` builds expression trees, and `scope` decides
//! what each name is. Then `exact` makes polynomials of the trees, or `functions` a tape.

mod assemble;
mod decode;
mod exact;
mod functions;
mod limits;
mod names;
mod read;
mod scope;
mod tree;
mod write;
mod write_map;

pub use assemble::{Quotient, assemble_map};
pub use decode::decode;
pub use functions::{Functions, Scalar, parse_functions, parse_real};
pub use limits::MAX_INPUT_BYTES;
pub use names::{GREEK, spelled_out, split_index};
pub use scope::Purpose;
pub use write::{Notation, decimal_terms, write_polynomial};
pub use write_map::{Wording, write_map};

use exact::Exact;
use implicitize_algebra::{Poly, RBig, RationalMap, System};
use implicitize_base::{Control, Result};
use scope::Program;

/// What the caller knows about the symbols of a text.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// The parameters, overriding the text.
    pub parameters: Option<Vec<String>>,
    /// Constants to replace, each with the text of its value.
    pub values: Vec<(String, String)>,
}

/// The parametrization in `text`, with common factors cancelled.
///
/// Coordinates keep their order, and constants are sorted by name. A `pi` outside an angle is the
/// last constant: it is transcendental, so an equation is minimal for it as for a symbol.
pub fn parse_map(text: &str, symbols: &Symbols, control: &Control) -> Result<RationalMap> {
    let program = Program::map(text, symbols, false, control)?;
    let mut exact = Exact::new(&program, false, control)?;
    exact.cancel(control)?;
    exact.drop_unused_roots();
    let Exact { parameters, constants, radicands, fractions, .. } = exact;
    let coordinates = program.tree.names.spell(&program.coordinates);
    Ok(RationalMap { coordinates, parameters, constants, radicands, fractions })
}

/// The equations in `text`, with denominators cleared.
///
/// A name that is both a parameter and under `vars:` is a parameter.
pub fn parse_system(
    text: &str,
    symbols: &Symbols,
    purpose: Purpose,
    control: &Control,
) -> Result<System> {
    let program = Program::system(text, symbols, purpose, control)?;
    let mut exact = Exact::new(&program, true, control)?;
    exact.cancel(control)?;
    exact.drop_unused_roots();
    let Exact { parameters, constants, radicands, fractions, mut divisors } = exact;
    let variables = program.tree.names.spell(&program.variables);
    let unknowns = parameters.len() + variables.len() + constants.len();
    divisors.retain(|divisor| (0..unknowns).any(|v| divisor.degree_in(v) > 0));
    let (polynomials, denominators) =
        fractions.into_iter().map(|f| (f.numerator, f.denominator)).unzip();
    Ok(System { parameters, variables, constants, radicands, polynomials, denominators, divisors })
}

/// The value of an expression such as `1/3` or `2.5e-3`, if it is rational.
pub fn parse_rational(text: &str) -> Result<RBig> {
    let control = Control::new();
    let program = Program::number(text, &control)?;
    let exact = Exact::new(&program, false, &control)?;
    let value = |poly: &Poly| {
        poly.is_constant()
            .then(|| RBig::from(poly.coefficients().first().cloned().unwrap_or_default()))
    };
    let quotient =
        exact.fractions.first().and_then(|f| Some(value(&f.numerator)? / value(&f.denominator)?));
    let root = program.roots[0];
    quotient.ok_or_else(|| {
        program.error(root, format!("{} is not a rational number", program.quote(root)))
    })
}
