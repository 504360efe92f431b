//! Algebraic maps that are rational in other parameters, as `(sqrt(t + 2), t)` is in `sqrt(t + 2)`.

use crate::naming::{reduced, square_of};
use crate::variety::{Dependent, Variety, dependent_constants};
use implicitize_algebra::{Fraction, IBig, Parameter, Poly, RationalMap, gcd};
use implicitize_base::{Control, Result};
use implicitize_syntax::AlgebraicMap;

/// A rational map with the same image as an algebraic one. Every method for rational maps applies.
#[derive(Clone, Debug)]
pub struct RationalForm {
    /// Its parameters and constants are named for what they stand for.
    pub map: RationalMap,
    variety: Variety,
}

impl RationalForm {
    /// The rational form, if no equation ties the parameters, the numbers are square roots, and each
    /// radicand can be solved for a parameter. The variety is then irreducible, so it has no branches to choose from.
    pub fn of(map: &AlgebraicMap, control: &Control) -> Result<Option<Self>> {
        if !map.ties.is_empty() || !dependent_constants(map).is_empty() {
            return Ok(None);
        }
        let needed = map.needed();
        let numbers = map
            .symbols
            .iter()
            .enumerate()
            .filter(|&(v, s)| needed[v] && s.role == implicitize_syntax::Role::Number);
        let Some(radicands) =
            numbers.map(|(_, symbol)| square_of(symbol)).collect::<Option<Vec<IBig>>>()
        else {
            return Ok(None);
        };
        let variety = Variety::new(map, Dependent::Freed, &[], control)?;
        let ring = gcd::Ring::new(&radicands, control);
        let mut fractions = variety.fractions.clone();
        fractions.extend(variety.roots.iter().map(|root| root.radicand.clone()));
        let mut solved = Vec::new();
        for (root, position) in variety.roots.iter().zip(variety.fractions.len()..) {
            let Fraction { numerator, denominator } = &fractions[position];
            let [numerator, denominator] =
                [numerator, denominator].map(|side| side.reduce_radicals(&radicands));
            let (numerator, denominator) = ring.cancel(&numerator, &denominator)?;
            let is_linear = |&v: &usize| numerator.degree_in(v).max(denominator.degree_in(v)) == 1;
            let Some(v) = (0..variety.parameters).find(is_linear) else { return Ok(None) };
            let power = Poly::variable(variety.symbols.len(), root.variable).pow(root.index);
            let parts = (&(&power * &denominator) - &numerator).coefficients_in(v);
            for fraction in &mut fractions {
                let degree = fraction.numerator.degree_in(v).max(fraction.denominator.degree_in(v));
                let [above, below] = [&fraction.numerator, &fraction.denominator].map(|side| {
                    side.substitute(v, &-&parts[0], &parts[1], degree).reduce_radicals(&radicands)
                });
                if below.is_zero() {
                    return Ok(None);
                }
                (fraction.numerator, fraction.denominator) = ring.cancel(&above, &below)?;
            }
            solved.push(v);
        }
        let kept: Vec<usize> = (0..variety.symbols.len()).filter(|v| !solved.contains(v)).collect();
        let shorten = |poly: &Poly| {
            Poly::new(&poly.monomials().project(&kept), poly.coefficients().to_vec())
                .reduce_radicals(&radicands)
        };
        let name = |&v: &usize| map.symbols[variety.symbols[v]].name.clone();
        let (parameters, others) = kept.split_at(variety.parameters - solved.len());
        let fractions = fractions[..map.coordinates.len()].iter();
        let map = RationalMap {
            coordinates: map.coordinates.clone(),
            parameters: parameters.iter().map(name).map(Parameter::plain).collect(),
            constants: others[..variety.constants].iter().map(name).collect(),
            fractions: fractions
                .map(|f| Fraction {
                    numerator: shorten(&f.numerator),
                    denominator: shorten(&f.denominator),
                })
                .collect(),
            radicands: radicands.clone(),
        };
        Ok(Some(Self { map, variety }))
    }

    /// An equation of the rational map, in the coordinates and the symbols of the `original`.
    pub fn restore(
        &self,
        original: &AlgebraicMap,
        equation: &Poly,
        control: &Control,
    ) -> Result<Poly> {
        reduced(original, &self.variety.in_symbols(equation, original.symbols.len()), control)
    }
}
