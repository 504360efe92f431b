//! The ideal of an image that plane sections do not reach, by elimination.

use crate::variety::{Variety, dependent_constants};
use implicitize_algebra::{MonomialOrder, Poly};
use implicitize_base::{Control, Result};
use implicitize_groebner::{Goal, Ideal, Lifted};
use implicitize_syntax::AlgebraicMap;

/// The equations of a variety whose dependent constants are freed, with their relations and those of
/// the numbers.
pub(crate) fn all_equations(map: &AlgebraicMap, variety: &Variety) -> Vec<Poly> {
    let size = variety.symbols.len();
    let arrange = |(_, poly): (usize, Poly)| variety.arranged(&poly);
    let of_numbers = variety.numbers.relations.iter().chain(&variety.numbers.selector);
    let widen = |poly: &Poly| {
        poly.map_exponents(size, |old, new| new[size - old.len()..].copy_from_slice(old))
    };
    variety
        .equations()
        .into_iter()
        .chain(dependent_constants(map).into_iter().map(arrange))
        .chain(of_numbers.map(widen))
        .collect()
}

/// The reduced basis in `order` of the ideal of the image, in the coordinates and the symbols of the
/// map. The relations among the constants and numbers alone are left out, unless they say 1 = 0.
pub(crate) fn eliminate(
    map: &AlgebraicMap,
    variety: &Variety,
    order: MonomialOrder,
    seed: u64,
    control: &Control,
) -> Result<Lifted> {
    // The variables are the inverse of each pole, the parameters, the coordinates, and the others.
    let (inverses, coordinates) = (variety.poles.len(), variety.fractions.len());
    let eliminated = inverses + variety.parameters;
    let size = inverses + coordinates + variety.symbols.len();
    let embed = |poly: &Poly| {
        poly.map_exponents(size, |old, new| {
            new[inverses..eliminated].copy_from_slice(&old[..variety.parameters]);
            new[eliminated + coordinates..].copy_from_slice(&old[variety.parameters..]);
        })
    };
    let times = |v: usize, poly: &Poly| &Poly::variable(size, v) * &embed(poly);
    let mut generators: Vec<Poly> = all_equations(map, variety).iter().map(embed).collect();
    generators.extend(
        variety
            .poles
            .iter()
            .enumerate()
            .map(|(v, pole)| &times(v, pole) - &Poly::constant(size, 1)),
    );
    generators.extend(
        (eliminated..)
            .zip(&variety.fractions)
            .map(|(x, f)| &times(x, &f.denominator) - &embed(&f.numerator)),
    );
    // Where the numbers only break ties, the basis is one over their field.
    let order = match order {
        MonomialOrder::Grevlex if variety.numbers.degree > 1 => {
            MonomialOrder::Elimination(coordinates + variety.constants)
        }
        order => order,
    };
    let mut lifted = Ideal { generators: &generators, radicands: &[], seed, control }
        .basis(Goal::new(order).eliminate(eliminated))?;
    lifted
        .polys
        .retain(|poly| poly.is_constant() || (0..coordinates).any(|x| poly.degree_in(x) > 0));
    lifted.polys.iter_mut().for_each(|poly| *poly = variety.in_symbols(poly, map.symbols.len()));
    Ok(lifted)
}
