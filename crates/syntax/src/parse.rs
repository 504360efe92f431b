//! The exact readers: of a parametrization, a system of equations, and a number.

use crate::algebraic::{AlgebraicMap, algebraic_map};
use crate::exact::{Exact, Sign, Signs, untie};
use crate::functions::lenient_ranges;
use crate::notes::Notes;
use crate::scope::Program;
use crate::symbols::{Purpose, Symbols};
use crate::tree::{Function, Id, Node, Operator};
use crate::wording::Wording;
use implicitize_algebra::{Poly, RBig, RationalMap, System};
use implicitize_base::{Control, Error, ErrorKind, Event, Result};
use std::sync::{Arc, Mutex};

/// The parametrization in `text`, with common factors cancelled.
///
/// Coordinates keep their order, and constants are sorted by name. A `pi` outside an angle is the
/// last constant: it is transcendental, so an equation is minimal for it as for a symbol.
///
/// `sqrt(t^2)` is `t` or `-t` as the range of `t` decides. With no range it is `t`, with a note.
pub fn parse_map(text: &str, symbols: &Symbols, control: &Control) -> Result<RationalMap> {
    let program = Program::map(text, symbols, false, control)?;
    rational_map(&program, control).map(|(map, _)| map)
}

/// A text in the plainest form that holds it.
#[derive(Clone, Debug)]
pub enum Reading<T> {
    /// Polynomials in free parameters and constants, with square roots of integers.
    Plain(T),
    /// Anything else, and why it is not plain.
    Algebraic(Box<AlgebraicMap>, Error),
}

/// Like [`parse_map`], for roots of expressions, tied parameters and functions of constants too, and
/// with what the text says beyond the map.
pub fn parse_parametrization(
    text: &str,
    symbols: &Symbols,
    control: &Control,
) -> Result<(Reading<RationalMap>, Wording)> {
    let program = Program::map(text, symbols, false, control)?;
    match plainly(control, |control| rational_map(&program, control))? {
        Ok((map, wording)) => Ok((Reading::Plain(map), wording)),
        Err(obstacle) => {
            let (map, assumed_positive) = algebraic_map(&program, control)?;
            let wording = Wording::new(&program, true, &assumed_positive)?;
            Ok((Reading::Algebraic(map.into(), obstacle), wording))
        }
    }
}

/// What a plain reader gives, or its reason why the text is not plain. Its notes count only if it succeeds.
fn plainly<T>(control: &Control, read: impl FnOnce(&Control) -> Result<T>) -> Result<Result<T>> {
    let notes = Arc::new(Mutex::new(Vec::new()));
    let held = notes.clone();
    let holding = control.silent().observe(move |event| {
        if let (Event::Note(note), Ok(mut notes)) = (event, held.lock()) {
            notes.push(note.to_string());
        }
    });
    match read(&holding) {
        Ok(plain) => {
            notes.lock().iter().flat_map(|notes| notes.iter()).for_each(|note| control.note(note));
            Ok(Ok(plain))
        }
        Err(error) if error.kind() == ErrorKind::Input => Ok(Err(error)),
        Err(error) => Err(error),
    }
}

fn rational_map(program: &Program, control: &Control) -> Result<(RationalMap, Wording)> {
    program.require_no_ties()?;
    let exact = Exact::new(program, &stated_signs(program, control), false, control)?;
    note_ranges(program, &exact, control);
    let wording = Wording::new(program, exact.has_even_roots, &exact.assumed_positive)?;
    Ok((into_map(program, exact, control)?, wording))
}

/// The map that equals the functions of `text` wherever they are real on their ranges.
///
/// `domain` gives ranges by name, which come before those of the text. A parameter with neither
/// takes all real values. Where no map will do, as for `sqrt(t^2)` across 0, the error is of the kind
/// `Input`.
pub fn parse_map_on(
    text: &str,
    symbols: &Symbols,
    domain: &[(String, [f64; 2])],
    control: &Control,
) -> Result<RationalMap> {
    let program = Program::map(text, symbols, false, control)?;
    program.require_no_ties()?;
    let mut signs = stated_signs(&program, control);
    for (name, range) in domain {
        signs.extend(program.tree.names.find(name).zip(Sign::of(*range)));
    }
    for &name in &program.parameters {
        signs.entry(name).or_insert(Sign::Both);
    }
    into_map(&program, Exact::new(&program, &signs, false, control)?, control)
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
    into_system(&Program::system(text, symbols, &[], purpose, control)?, control)
}

/// The generators of an ideal, in which the names `eliminated` are parameters too.
pub fn parse_ideal(
    text: &str,
    symbols: &Symbols,
    eliminated: &[String],
    control: &Control,
) -> Result<System> {
    into_system(&Program::system(text, symbols, eliminated, Purpose::Ideal, control)?, control)
}

/// Like [`parse_system`], for roots of expressions and functions of constants too. The names
/// `eliminated` are further parameters.
///
/// An algebraic system is the identity on its variables, with its equations for ties.
pub fn parse_equations(
    text: &str,
    symbols: &Symbols,
    eliminated: &[String],
    purpose: Purpose,
    control: &Control,
) -> Result<Reading<System>> {
    let program = Program::system(text, symbols, eliminated, purpose, control)?;
    match plainly(control, |control| into_system(&program, control))? {
        Ok(system) => Ok(Reading::Plain(system)),
        Err(obstacle) if has_transcendental_variable(&program)? => Err(obstacle),
        Err(obstacle) => {
            Ok(Reading::Algebraic(algebraic_map(&program, control)?.0.into(), obstacle))
        }
    }
}

/// Whether an unknown stands in an angle, an exponent or a logarithm, where no polynomial can hold it.
fn has_transcendental_variable(program: &Program) -> Result<bool> {
    let argument = |&id: &Id| match program.tree.nodes[id] {
        Node::Call(Function::Abs | Function::Sign, _) => None,
        Node::Call(_, argument) | Node::Binary(Operator::Power, _, argument) => Some(argument),
        _ => None,
    };
    let arguments: Vec<Id> = program.order.iter().filter_map(argument).collect();
    Ok(program.symbols_in(&arguments)?.iter().any(|name| program.variables.contains(name)))
}

/// The value of an expression such as `1/3` or `2.5e-3`, if it is rational.
pub fn parse_rational(text: &str) -> Result<RBig> {
    let control = Control::new();
    let program = Program::number(text, &control)?;
    let exact = Exact::new(&program, &Signs::default(), false, &control)?;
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

/// The sign of each parameter whose range tells it.
fn stated_signs(program: &Program, control: &Control) -> Signs {
    let ranges = lenient_ranges(program, control).into_iter();
    ranges.filter_map(|(name, range)| Some((name, Sign::of(range)?))).collect()
}

fn note_ranges(program: &Program, exact: &Exact, control: &Control) {
    let mut notes = Notes::new(control);
    for interval in &program.intervals {
        let range = interval.span.quote(program.text);
        notes.once(if exact.has_even_roots {
            format!("the range `{range}` only decides signs under roots: the answer goes beyond it")
        } else {
            format!("the range `{range}` is not used: the answer holds for all values")
        });
    }
}

fn into_map(program: &Program, mut exact: Exact, control: &Control) -> Result<RationalMap> {
    exact.cancel(control)?;
    exact.drop_unused_roots();
    let Exact { parameters, constants, radicands, fractions, .. } = exact;
    let coordinates = program.tree.names.spell(&program.coordinates);
    Ok(RationalMap { coordinates, parameters, constants, radicands, fractions })
}

fn into_system(program: &Program, control: &Control) -> Result<System> {
    let signs = stated_signs(program, control);
    let untied = untie(program, control)?.map(|untied| Exact::new(&untied, &signs, true, control));
    let mut exact = match untied {
        // A tie such as `t = 1` gives an angle with no exact cosine, and then stays an equation.
        Some(Err(error)) if error.kind() == ErrorKind::Input => {
            Exact::new(program, &signs, true, control)?
        }
        Some(exact) => exact?,
        None => Exact::new(program, &signs, true, control)?,
    };
    note_ranges(program, &exact, control);
    exact.cancel(control)?;
    exact.drop_unused_roots();
    let Exact { parameters, constants, radicands, fractions, mut divisors, .. } = exact;
    let variables = program.tree.names.spell(&program.variables);
    let unknowns = parameters.len() + variables.len() + constants.len();
    divisors.retain(|divisor| (0..unknowns).any(|v| divisor.degree_in(v) > 0));
    let (polynomials, denominators) =
        fractions.into_iter().map(|f| (f.numerator, f.denominator)).unzip();
    Ok(System { parameters, variables, constants, radicands, polynomials, denominators, divisors })
}
