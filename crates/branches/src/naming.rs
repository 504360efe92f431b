//! Polynomials in the symbols of a map, as the user is to see them.
//!
//! Roots of constants are reduced by their radicands, and the tangent of half a constant angle gives
//! way to the cosine and sine of the whole.

use crate::variety::dependent_constants;
use implicitize_algebra::{IBig, Poly, Variables, gcd};
use implicitize_base::{Control, Result};
use implicitize_syntax::{AlgebraicMap, Meaning, Role, Symbol};

/// A polynomial in the coordinates and the symbols, with the lowest degree in each dependent constant.
/// It is the same equation for general constants, or zero if their relations make it so.
pub(crate) fn reduced(map: &AlgebraicMap, poly: &Poly, control: &Control) -> Result<Poly> {
    let coordinates = map.coordinates.len();
    let widen = |relation: &Poly| {
        relation.map_exponents(poly.variables(), |old, new| new[coordinates..].copy_from_slice(old))
    };
    let without_content = |poly: &Poly| {
        gcd::Ring::new(&[], control).primitive_in(poly, &(0..coordinates).collect::<Vec<_>>())
    };
    let mut relations = dependent_constants(map);
    let is_abs = |&v: &usize| matches!(map.symbols[v].meaning, Meaning::Abs(_));
    relations
        .extend((0..map.symbols.len()).filter(is_abs).filter_map(|v| Some((v, map.relation(v)?))));
    if relations.is_empty() {
        return Ok(poly.clone());
    }
    let mut poly = poly.clone();
    // `sqrt(a) x - a y` shows its common factor only with `a` as the square of its root.
    for &(v, _) in &relations {
        if let Meaning::Root(radicand, index) = &map.symbols[v].meaning
            && let Some(base) =
                (0..v).find(|&w| radicand.numerator == Poly::variable(map.symbols.len(), w))
            && radicand.denominator == Poly::constant(map.symbols.len(), 1)
        {
            poly = poly.map_exponents(poly.variables(), |old, new| {
                new.copy_from_slice(old);
                new[coordinates + v] += index * std::mem::take(&mut new[coordinates + base]);
            });
        }
    }
    if !poly.is_zero() {
        poly = without_content(&poly)?;
    }
    relations.sort_by_key(|&(v, _)| v);
    for (v, relation) in relations.iter().rev() {
        control.check()?;
        poly = pseudo_remainder(poly, &widen(relation), coordinates + v);
    }
    poly = with_small_powers(map, poly);
    if poly.is_zero() { Ok(poly) } else { without_content(&poly) }
}

/// A multiple of `poly` in which each number has a lower degree than in its own polynomial. One that is
/// linear there is a short name for a long expression, and stays.
pub(crate) fn with_small_powers(map: &AlgebraicMap, mut poly: Poly) -> Poly {
    let coordinates = map.coordinates.len();
    for v in (0..map.symbols.len()).rev().filter(|&v| map.symbols[v].role == Role::Number) {
        if let Some(relation) = map.relation(v).filter(|relation| relation.degree_in(v) > 1) {
            let relation = relation.map_exponents(poly.variables(), |old, new| {
                new[coordinates..].copy_from_slice(old)
            });
            poly = pseudo_remainder(poly, &relation, coordinates + v);
        }
    }
    poly
}

fn pseudo_remainder(mut poly: Poly, divisor: &Poly, variable: usize) -> Poly {
    let degree = divisor.degree_in(variable);
    let lead = divisor.coefficients_in(variable).swap_remove(degree as usize);
    while let Some(excess) = poly.degree_in(variable).checked_sub(degree) {
        let top = poly.coefficients_in(variable).swap_remove((degree + excess) as usize);
        let shifted = &top * &Poly::variable(poly.variables(), variable).pow(excess);
        poly = &(&poly * &lead) - &(&shifted * divisor);
    }
    poly
}

/// The polynomials, which are in the coordinates and the symbols of the map, with the variables of
/// an answer: the coordinates, the constants of the text, and the functions and numbers that occur.
pub fn named(map: &AlgebraicMap, polys: &[Poly]) -> (Vec<Poly>, Variables) {
    let (coordinates, count) = (map.coordinates.len(), map.symbols.len());
    // Each symbol has a second place, for the sine of an angle.
    let mut polys: Vec<Poly> = polys
        .iter()
        .map(|poly| {
            poly.map_exponents(coordinates + 2 * count, |old, new| {
                new[..old.len()].copy_from_slice(old)
            })
        })
        .collect();
    let of_text = map.constants();
    let (mut constants, mut functions, mut roots) = (Vec::new(), Vec::new(), Vec::new());
    for (place, symbol) in
        (coordinates..).zip(&map.symbols).filter(|(_, symbol)| symbol.role != Role::Parameter)
    {
        match (&symbol.meaning, square_of(symbol)) {
            (_, Some(radicand)) => roots.push((place, radicand)),
            (Meaning::HalfTangent(_, angle), _) => {
                polys
                    .iter_mut()
                    .for_each(|poly| *poly = in_cosine_and_sine(poly, [place, place + count]));
                functions.extend([
                    (place, format!("cos({angle})")),
                    (place + count, format!("sin({angle})")),
                ]);
            }
            _ if of_text.contains(&symbol.name) => constants.push((place, symbol.name.clone())),
            _ => functions.push((place, symbol.name.clone())),
        }
    }
    let occurs = |place: usize| polys.iter().any(|poly| poly.degree_in(place) > 0);
    constants.extend(functions.into_iter().filter(|&(place, _)| occurs(place)));
    roots.retain(|&(place, _)| occurs(place));
    roots.sort_by(|a, b| a.1.cmp(&b.1));
    let (mut places, names): (Vec<usize>, Vec<String>) = constants.into_iter().unzip();
    let (root_places, radicands): (Vec<usize>, Vec<IBig>) = roots.into_iter().unzip();
    places = (0..coordinates).chain(places).chain(root_places).collect();
    let shorten = |poly: &Poly| {
        Poly::new(&poly.monomials().project(&places), poly.coefficients().to_vec())
            .reduce_radicals(&radicands)
            .primitive()
    };
    (polys.iter().map(shorten).collect(), Variables::new(&map.coordinates, &names, &radicands))
}

/// The integer above 1 that the symbol is the square root of.
pub(crate) fn square_of(symbol: &Symbol) -> Option<IBig> {
    let Meaning::Root(radicand, 2) = &symbol.meaning else { return None };
    let is_integer = radicand.numerator.is_constant()
        && radicand.denominator.is_constant()
        && radicand.denominator.coefficients()[0].is_one();
    is_integer.then(|| radicand.numerator.coefficients()[0].clone()).filter(|n| *n > IBig::ONE)
}

/// The least multiple of a polynomial in `tan(a/2)` that is one in `cos(a)` and `sin(a)`, with the
/// square of whichever makes it shorter.
fn in_cosine_and_sine(poly: &Poly, places: [usize; 2]) -> Poly {
    let in_cosines = homogenized_in_angle(poly, places, poly.degree_in(places[0]));
    let [cos, sin] = places.map(|place| Poly::variable(poly.variables(), place).pow(2));
    let circle = &(&cos + &sin) - &Poly::constant(poly.variables(), 1);
    let in_sines = pseudo_remainder(in_cosines.clone(), &circle, places[0]);
    if in_sines.term_count() < in_cosines.term_count() { in_sines } else { in_cosines }
}

/// A polynomial of at most this `degree` in `tan(a/2)`, times the power of `1 + cos(a)` that makes all
/// such polynomials ones in `cos(a)` and `sin(a)`. The tangent and the cosine have the first place.
pub(crate) fn homogenized_in_angle(poly: &Poly, [first, second]: [usize; 2], degree: u32) -> Poly {
    let size = poly.variables();
    let (one, cos, sin) =
        (Poly::constant(size, 1), Poly::variable(size, first), Poly::variable(size, second));
    // With S and C for the sine and cosine of the half, 2 S^2 = 1 - cos, 2 C^2 = 1 + cos and 2 S C = sin.
    let half = degree.div_ceil(2);
    let mut sum = Poly::zero(size);
    for (power, part) in (0u32..).zip(poly.coefficients_in(first)) {
        let squares = &(&one - &cos).pow(power / 2) * &(&one + &cos).pow(half - power.div_ceil(2));
        sum = &sum + &(&part * &(&squares * &sin.pow(power % 2)));
    }
    sum
}
