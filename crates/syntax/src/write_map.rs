//! A rational map as the text of an equation file.

use crate::algebraic::AlgebraicMap;
use crate::names::is_letter;
use crate::wording::Wording;
use crate::write::Notation;
use dashu_base::UnsignedAbs;
use implicitize_algebra::{Fraction, IBig, Parameter, ParameterKind, Poly, RationalMap};
use std::collections::BTreeMap;

/// One line of text that is read back as the same functions of the same parameters, on the same
/// ranges.
pub fn write_map(map: &RationalMap, wording: &Wording) -> String {
    let definitions = || {
        let definitions = map.coordinates.iter().zip(&map.fractions);
        definitions.map(|(name, f)| format!("{name} = {}", fraction(map, f))).collect()
    };
    write_statements(
        [&map.parameter_names(), &map.constants, &map.coordinates],
        wording,
        definitions,
    )
}

/// Like [`write_map`]. The wording of an algebraic map holds its formulas.
pub fn write_algebraic(map: &AlgebraicMap, wording: &Wording) -> String {
    write_statements([&map.parameters, &map.constants(), &map.coordinates], wording, Vec::new)
}

fn write_statements(
    [parameters, constants, coordinates]: [&[String]; 3],
    wording: &Wording,
    definitions: impl FnOnce() -> Vec<String>,
) -> String {
    let mut statements = Vec::new();
    let mut declare = |heading: &str, names: &[String]| {
        statements.extend((!names.is_empty()).then(|| format!("{heading}: {}", names.join(", "))));
    };
    declare("params", parameters);
    // Undeclared, a name such as `at` would be refused as a product.
    let words = constants.iter().filter(|name| !is_letter(name) && *name != "pi");
    declare("constants", &words.cloned().collect::<Vec<_>>());
    if wording.coordinates.is_some() || !wording.parts.is_empty() {
        declare("vars", coordinates);
    }
    statements.extend(wording.parts.iter().cloned());
    statements.extend(wording.coordinates.clone().unwrap_or_else(definitions));
    statements.extend(wording.ranges.iter().cloned());
    statements.join("; ")
}

/// A real quotient is also that of the real parts, and that of the imaginary parts, after any
/// common factor. The power of each `exp(i t)` in the middle of the denominator keeps them short.
fn fraction(map: &RationalMap, Fraction { numerator, denominator }: &Fraction) -> String {
    let middle = |k: usize| {
        let least = denominator.monomials().iter().map(|e| e[k]).min().unwrap_or(0);
        i64::from(least + denominator.degree_in(k)) / 2
    };
    let centre: Vec<i64> = (0..map.parameters.len()).map(middle).collect();
    let parts = |turns| [numerator, denominator].map(|poly| real_part(map, poly, &centre, turns));
    let [above, below] =
        Some(parts(0)).filter(|[_, below]| below != "0").unwrap_or_else(|| parts(1));
    if below == "1" { above } else { format!("({above})/({below})") }
}

/// The real part of `i^turns` times `poly`, with each angle's exponent counted from `centre`.
fn real_part(map: &RationalMap, poly: &Poly, centre: &[i64], turns: u32) -> String {
    let real = map.parameters.len() + map.constants.len() + map.real_radicands().len();
    let is_angle = |k: usize| map.parameters.get(k).is_some_and(|p| p.kind.is_angle());
    let mut sums = BTreeMap::<(Vec<i64>, bool), IBig>::new();
    for (e, c) in poly.terms() {
        let power = |k: usize| i64::from(e[k]) - if is_angle(k) { centre[k] } else { 0 };
        let mut powers: Vec<i64> = (0..real).map(power).collect();
        let turns = turns + e.get(real).copied().unwrap_or(0);
        let (is_sine, mut negated) = (turns == 1, turns > 0);
        match (0..real).find(|&k| is_angle(k) && powers[k] != 0) {
            None if is_sine => continue,
            Some(first) if powers[first] < 0 => {
                (0..real).filter(|&k| is_angle(k)).for_each(|k| powers[k] = -powers[k]);
                negated ^= is_sine;
            }
            _ => {}
        }
        *sums.entry((powers, is_sine)).or_default() += if negated { -c } else { c.clone() };
    }
    let terms = sums.iter().rev().filter(|(_, c)| !c.is_zero()).map(|((powers, is_sine), c)| {
        let mut factors = factors(map, powers, *is_sine);
        if factors.is_empty() || !c.unsigned_abs().is_one() {
            factors.insert(0, c.unsigned_abs().to_string());
        }
        (*c < IBig::ZERO, factors.join("*"), &[][..])
    });
    Notation::PLAIN.sum(terms, &[], 0)
}

/// The factors of one term, with all its angles inside one sine or cosine.
fn factors(map: &RationalMap, powers: &[i64], is_sine: bool) -> Vec<String> {
    let power = |name: &str, e: i64| if e == 1 { name.into() } else { format!("{name}^{e}") };
    let multiple = |name: &str, e: i64, q: u32| {
        let times = if e == 1 { name.into() } else { format!("{e}*{name}") };
        if q == 1 { times } else { format!("{times}/{q}") }
    };
    let (mut factors, mut angles) = (Vec::<String>::new(), Vec::new());
    let variables = map.equation_variables();
    let named =
        variables.names()[map.coordinates.len()..].iter().zip(&powers[map.parameters.len()..]);
    factors.extend(named.filter(|(_, e)| **e != 0).map(|(name, &e)| power(name, e)));
    for (Parameter { name, kind }, &e) in
        map.parameters.iter().zip(powers).filter(|(_, e)| **e != 0)
    {
        match *kind {
            ParameterKind::Power(1) => factors.push(power(name, e)),
            ParameterKind::Power(q) => factors.push(format!("{name}^({e}/{q})")),
            ParameterKind::Exponential(q) => factors.push(format!("exp({})", multiple(name, e, q))),
            ParameterKind::Angle(q) => angles.push(multiple(name, e, q)),
            ParameterKind::Turns(q) => angles.push(multiple(&format!("pi*{name}"), 2 * e, q)),
        }
    }
    if !angles.is_empty() {
        let angle = angles.join(" + ").replace("+ -", "- ");
        factors.push(format!("{}({angle})", if is_sine { "sin" } else { "cos" }));
    }
    factors
}
