//! The resultant polytope in the space of symbolic coefficients, and the products that its lattice
//! points specialize to (Emiris, Kalinka and Konaxis 2011, sections 3.1 and 4.1).

use crate::Polytope;
use crate::budget::Budget;
use crate::prune::widen;
use crate::resultant::{Oracle, Terms};
use implicitize_algebra::{IBig, Monomials, Poly, RationalMap};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// The most symbolic coefficients. The polytope has a dimension for each but a few, and it is out
/// of reach long before this unless almost all of them are idle.
const MAX_COEFFICIENTS: usize = 200;
/// The work of one product of two terms.
const TERM_PRODUCT_WORK: usize = 150;

/// The coefficient of one monomial of the parameters in `x g - f`, for a coordinate `x = f / g`.
#[derive(Clone, Debug)]
pub struct Coefficient {
    /// The index of the coordinate.
    pub coordinate: usize,
    /// The exponents of the parameters.
    pub exponents: Vec<u32>,
    /// A polynomial in the coordinates, the constants and the map's square roots.
    pub value: Poly,
}

/// The sparse resultant of a hypersurface, with a symbol for each coefficient.
#[derive(Clone, Debug)]
pub struct SymbolicResultant {
    /// The symbols, by coordinate and then by ascending exponents.
    pub coefficients: Vec<Coefficient>,
    /// The Newton polytope of the irreducible resultant in those symbols.
    pub polytope: Polytope,
    radicands: Vec<IBig>,
}

impl SymbolicResultant {
    /// The resultant polytope of a hypersurface whose parameters are independent.
    pub fn new(map: &RationalMap, control: &Control) -> Result<Self> {
        let coefficients: Vec<Coefficient> =
            (0..map.coordinates.len()).flat_map(|i| coefficients(map, i)).collect();
        let count = coefficients.len();
        if count > MAX_COEFFICIENTS {
            return Err(Error::limit(format!(
                "the resultant has {count} symbolic coefficients, past the limit of {MAX_COEFFICIENTS}"
            )));
        }
        let mut system: Vec<_> =
            (0..map.coordinates.len()).map(|i| (i, Terms::default())).collect();
        for (k, coefficient) in coefficients.iter().enumerate() {
            let terms = &mut system[coefficient.coordinate].1;
            terms.eliminated.push(widen(&coefficient.exponents));
            terms.kept.push((0..count).map(|j| i64::from(j == k)).collect());
        }
        let budget = Budget::full(control);
        let polytope = Oracle::new(system, &budget)?.polytope(&budget)?;
        Ok(Self { coefficients, polytope, radicands: map.radicands.clone() })
    }

    /// The distinct polynomials that the lattice points become when each symbol takes its value,
    /// in the variables of [`Coefficient::value`].
    ///
    /// A multiple of the implicit equation lies in their span, unless base points make the
    /// resultant vanish. As in the paper, two of them may differ only by a number.
    pub fn products(&self, control: &Control) -> Result<Vec<Poly>> {
        self.specialize(&self.polytope.lattice_points(control)?, control)
    }

    /// [`SymbolicResultant::products`] of the given `points` alone.
    pub fn specialize(&self, points: &Monomials, control: &Control) -> Result<Vec<Poly>> {
        let budget = Budget::full(control);
        let task = control.task("products", Some(points.len() as u64));
        let (mut seen, mut products, mut bytes) = (FxHashSet::default(), Vec::new(), 0);
        for point in points.iter() {
            task.advance(1)?;
            let product = self.expand(point, &budget)?;
            if seen.insert(product.clone()) {
                let term = 4 * product.variables() + 32 + product.height() / 8;
                bytes += 2 * product.term_count() * term;
                control.reserve(bytes as f64, "the list of products")?;
                products.push(product);
            }
        }
        Ok(products)
    }

    fn expand(&self, powers: &[u32], budget: &Budget) -> Result<Poly> {
        let mut product = Poly::constant(self.coefficients[0].value.variables(), 1);
        for (Coefficient { value, .. }, &power) in self.coefficients.iter().zip(powers) {
            let (factor, times) = match value.term_count() {
                1 => (&value.pow(power), power.min(1)),
                _ => (value, power),
            };
            for _ in 0..times {
                let words = 1 + product.height() / 256;
                budget.spend(
                    product.term_count() * factor.term_count() * words * TERM_PRODUCT_WORK,
                )?;
                product = &product * factor;
            }
            if !self.radicands.is_empty() {
                product = product.reduce_radicals(&self.radicands);
            }
        }
        Ok(product)
    }
}

fn coefficients(map: &RationalMap, coordinate: usize) -> impl Iterator<Item = Coefficient> {
    let (fraction, parameters) = (&map.fractions[coordinate], map.parameters.len());
    let (coordinates, variables) =
        (map.coordinates.len(), map.ambient_size() + map.radicands.len());
    let mut groups = BTreeMap::<&[u32], Vec<(Vec<u32>, IBig)>>::new();
    for (poly, power, sign) in [(&fraction.denominator, 1, 1), (&fraction.numerator, 0, -1)] {
        for (exponents, c) in poly.terms() {
            let (eliminated, rest) = exponents.split_at(parameters);
            let own = (0..coordinates).map(|j| if j == coordinate { power } else { 0 });
            groups
                .entry(eliminated)
                .or_default()
                .push((own.chain(rest.to_vec()).collect(), c * sign));
        }
    }
    groups.into_iter().map(move |(exponents, terms)| Coefficient {
        coordinate,
        exponents: exponents.to_vec(),
        value: Poly::from_terms(variables, terms),
    })
}
