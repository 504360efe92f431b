//! Expressions that `exact` has no polynomial form for, as fractions in symbols with known relations.
//!
//! The `evaluator` goes through the text with the `arithmetic` of fractions. `roots` and `functions`
//! bring in new symbols, which the `table` keeps. The result is an [`AlgebraicMap`].

mod arithmetic;
mod cyclotomic;
mod evaluator;
mod functions;
mod map;
mod roots;
mod table;

pub use map::{AlgebraicMap, Meaning, Real, Role, Symbol, sides};

use crate::exact::{Ring, untie};
use crate::functions::lenient_ranges;
use crate::names::Name;
use crate::scope::Program;
use crate::tree::{Function, Id, Node, Operator};
use arithmetic::Arithmetic;
use evaluator::Evaluator;
use implicitize_algebra::{Fraction, Poly};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashMap;
use table::Table;

/// Room for this many roots and functions at first. It doubles as often as it has to.
const FIRST_ROOM: usize = 4;
/// The most symbols for roots and functions.
const MAX_ROOM: usize = 512;

/// The map of a parametrization, and the parameters with no range that were taken not to be negative.
///
/// A system becomes the identity on its variables, with its equations for ties.
pub(crate) fn algebraic_map(
    program: &Program,
    control: &Control,
) -> Result<(AlgebraicMap, Vec<Name>)> {
    let untied = untie(program, control)?;
    let program = untied.as_ref().unwrap_or(program);
    let imaginary_unit = imaginary_unit(program)?;
    let (names, free) = free_symbols(program, imaginary_unit, control);
    let mut table = Table::new(free.len() + FIRST_ROOM, free.clone());
    let mut splits_roots = false;
    let mut may_assume = true;
    loop {
        table.is_stale = false;
        let arithmetic = Arithmetic {
            ring: Ring::new(table.capacity, Vec::new(), program.text, control),
            table: &mut table,
            control,
            notes: Vec::new(),
            conditions: Vec::new(),
            signs: FxHashMap::default(),
            assumed_positive: Vec::new(),
            may_assume,
            radicands: FxHashMap::default(),
            splits_roots: &mut splits_roots,
        };
        let positions = names.iter().copied().zip(0..).collect();
        let mut evaluator = Evaluator { program, arithmetic, positions, imaginary_unit };
        let map = evaluate(&mut evaluator);
        let arithmetic = &mut evaluator.arithmetic;
        let room = arithmetic.table.capacity - free.len();
        if arithmetic.table.is_full && room >= MAX_ROOM {
            return Err(Error::limit(format!(
                "the number of roots and functions is past the limit of {MAX_ROOM}"
            )));
        } else if arithmetic.table.is_full {
            table = Table::new(free.len() + 2 * room, free.clone());
        } else if map.is_err() && !arithmetic.assumed_positive.is_empty() {
            // Beside `sqrt(-t)`, reading `sqrt(t^2)` as `t` would leave nothing real.
            may_assume = false;
        } else if !arithmetic.table.is_stale {
            let map = compacted(map?);
            refuse_hidden_relations(&map)?;
            if arithmetic.table.has_split_units() {
                arithmetic.note(
                    "functions of numbers with no simple ratio are taken to be unrelated".into(),
                );
            }
            arithmetic.give_notes();
            return Ok((map, arithmetic.assumed_positive.iter().map(|&v| names[v]).collect()));
        }
    }
}

/// `i` or `I`, if it is a constant that stands in an exponent: nobody means another number by that.
fn imaginary_unit(program: &Program) -> Result<Option<Name>> {
    let exponent = |&id: &Id| match program.tree.nodes[id] {
        Node::Call(Function::Exp, exponent) | Node::Binary(Operator::Power, _, exponent) => {
            Some(exponent)
        }
        _ => None,
    };
    let exponents: Vec<Id> = program.order.iter().filter_map(exponent).collect();
    let is_unit = |name: &Name| {
        matches!(&program.tree.names[*name], "i" | "I") && !program.declared.contains(name)
    };
    Ok(program.symbols_in(&exponents)?.into_iter().find(is_unit))
}

/// The names that stand for themselves, and their symbols: the variables, parameters and constants.
fn free_symbols(
    program: &Program,
    imaginary_unit: Option<Name>,
    control: &Control,
) -> (Vec<Name>, Vec<Symbol>) {
    let ranges = lenient_ranges(program, control);
    let moving =
        program.variables.iter().chain(&program.parameters).map(|&name| (name, Role::Parameter));
    let all = moving.chain(program.constants.iter().map(|&name| (name, Role::Constant)));
    let symbol = |(name, role): (Name, Role)| {
        let all_reals = [f64::NEG_INFINITY, f64::INFINITY];
        let ends = ranges.get(&name).unwrap_or(&all_reals);
        // An end that holds a symbol becomes a condition.
        let ends = [0, 1].map(|k| if ends[k].is_nan() { all_reals[k] } else { ends[k] }.into());
        (name, Symbol { name: program.tree.names[name].into(), role, meaning: Meaning::Free(ends) })
    };
    all.filter(|&(name, _)| Some(name) != imaginary_unit).map(symbol).unzip()
}

/// The map in all the variables of the table.
fn evaluate(evaluator: &mut Evaluator<'_>) -> Result<AlgebraicMap> {
    let program = evaluator.program;
    let names = &program.tree.names;
    if let Some(unit) = evaluator.imaginary_unit {
        evaluator.arithmetic.note(format!("`{}` is read as the imaginary unit", &names[unit]));
    }
    let (coordinates, fractions, ties);
    if program.is_system() {
        coordinates = names.spell(&program.variables);
        let itself = |v| evaluator.arithmetic.whole(evaluator.arithmetic.monomial(v));
        fractions = (0..coordinates.len()).map(itself).collect();
        ties = evaluator.run(&program.roots)?;
    } else {
        coordinates = names.spell(&program.coordinates);
        let open = evaluator.state_numbers(&program.ties)?;
        let mut values = evaluator.run(&[&program.roots[..], &open].concat())?;
        ties = values.split_off(program.roots.len());
        fractions = values;
    }
    let mut conditions = range_conditions(evaluator)?;
    conditions.append(&mut evaluator.arithmetic.conditions);
    let is_moving = |name: &&Name| Some(**name) != evaluator.imaginary_unit;
    let parameters =
        program.parameters.iter().filter(is_moving).map(|&name| names[name].into()).collect();
    let symbols = evaluator.arithmetic.table.symbols.clone();
    Ok(AlgebraicMap { coordinates, parameters, symbols, fractions, ties, conditions })
}

/// What ranges with symbols in their ends, such as `0 <= t <= a`, say is positive.
fn range_conditions(evaluator: &mut Evaluator<'_>) -> Result<Vec<Fraction>> {
    let program = evaluator.program;
    let mut conditions = Vec::new();
    for interval in &program.intervals {
        for (end, is_lower) in interval.ends.into_iter().zip([true, false]) {
            let symbols = program.symbols_in(end.as_slice())?;
            if symbols.is_empty()
                || symbols.iter().any(|name| !evaluator.positions.contains_key(name))
            {
                continue;
            }
            let end = evaluator.run(end.as_slice())?.remove(0);
            for &v in interval.names.iter().filter_map(|name| evaluator.positions.get(name)) {
                let above =
                    &(&evaluator.arithmetic.monomial(v) * &end.denominator) - &end.numerator;
                conditions.push(Fraction {
                    numerator: if is_lower { above } else { -&above },
                    ..end.clone()
                });
            }
        }
    }
    Ok(conditions)
}

/// The map without the symbols that earlier evaluations left behind, or that have cancelled.
fn compacted(map: AlgebraicMap) -> AlgebraicMap {
    let used = sides(map.fractions.iter().chain(&map.ties).chain(&map.conditions));
    let is_reached = map.reached(&used, |_| true);
    let is_stated = |symbol: &Symbol| matches!(symbol.meaning, Meaning::Zero(_, None));
    let is_kept = |&v: &usize| {
        let Symbol { name, meaning, .. } = &map.symbols[v];
        let has_become_number =
            map.symbols.iter().any(|other| is_stated(other) && other.name == *name);
        is_reached[v] || matches!(meaning, Meaning::Free(_)) && !has_become_number
    };
    let kept: Vec<usize> = (0..map.symbols.len()).filter(is_kept).collect();
    let shorten =
        |poly: &Poly| Poly::new(&poly.monomials().project(&kept), poly.coefficients().to_vec());
    let symbols = kept.iter().map(|&v| map.symbols[v].clone()).collect();
    AlgebraicMap { symbols, ..map }.rewritten(shorten)
}

/// Refuses a map whose symbols may be related in a way that no polynomial here shows.
fn refuse_hidden_relations(map: &AlgebraicMap) -> Result<()> {
    let (needed, size) = (map.needed(), map.symbols.len());
    let independent: Vec<usize> =
        (0..size).filter(|&v| needed[v] && !map.symbols[v].meaning.is_algebraic()).collect();
    // `asin(t) + acos(t)` is a constant, and `asin(1/2)` is a part of pi.
    let mut angles =
        independent.iter().filter(|&&v| matches!(map.symbols[v].meaning, Meaning::Angle(_)));
    if angles.next().is_some_and(|&v| map.symbols[v].role < Role::Parameter)
        || angles.next().is_some()
    {
        return Err(Error::input("an inverse circular function here has no exact polynomial form")
            .with_help("write a new symbol in its place"));
    }
    // `1/(t^2 + t)` is a sum of `1/t` and `1/(t + 1)`, which multiplying out does not show.
    let mut denominators: Vec<Poly> = Vec::new();
    for &v in &independent {
        if let Meaning::Exp(argument) | Meaning::HalfTangent(argument, _) = &map.symbols[v].meaning
        {
            let below = argument.denominator.primitive();
            denominators.extend(
                (below.term_count() > 1 && !denominators.contains(&below)).then_some(below),
            );
        }
    }
    if denominators.len() > 1 {
        return Err(Error::input("angles and exponents have sums in more than one denominator")
            .with_help("write a new symbol in the place of each such quotient"));
    }
    let in_ties = map.reached(&sides(&map.ties), Meaning::is_algebraic);
    let origins = |&v: &usize| (v, map.reached(&[&Poly::variable(size, v)], |_| true));
    let origins: Vec<(usize, Vec<bool>)> = independent.iter().map(origins).collect();
    for (v, symbol) in map.symbols.iter().enumerate() {
        let made_of_it: Vec<usize> =
            origins.iter().filter(|(_, from)| from[v]).map(|&(w, _)| w).collect();
        let is_parameter =
            symbol.role == Role::Parameter && matches!(symbol.meaning, Meaning::Free(_));
        if is_parameter && made_of_it.len() > 1 && made_of_it.iter().any(|&w| in_ties[w]) {
            let [first, second] = [0, 1].map(|k| &map.symbols[made_of_it[k]].name);
            return Err(Error::no_answer(format!(
                "`{}` is tied by an equation, and stands inside a function: no polynomial relates {first} to {second}",
                symbol.name
            ))
            .with_help("linear relations among angles, such as `s = 2t + pi/3`, are the only ones that can be used"));
        }
    }
    Ok(())
}
