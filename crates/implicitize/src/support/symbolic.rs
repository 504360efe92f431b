//! The resultant polytope in the space of symbolic coefficients.

use super::{Options, Predictor, Support, uncounted};
use crate::{Error, Polynomial, Result};
use implicitize_algebra::{RationalMap, Variables};
use implicitize_support::{Coefficient, Prediction, SymbolicResultant};

/// One coefficient of `x g - f` as a polynomial in the parameters, for a coordinate `x = f / g`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// `c1_0` for the first coefficient of the second coordinate.
    pub name: String,
    /// The exponents of the parameters in the monomial that it multiplies.
    pub exponents: Vec<u32>,
    /// Its value, in the coordinates and the constants.
    pub value: Polynomial,
}

pub(super) fn support(map: &RationalMap, options: &Options) -> Result<Support> {
    if !matches!(options.common.predictor, Predictor::Auto | Predictor::Resultant) {
        return Err(Error::input("only the predictor `resultant` has a symbolic polytope"));
    }
    if options.peel > 0 {
        return Err(Error::input("a symbolic polytope cannot be peeled"));
    }
    let control = &options.common.control;
    let resultant = SymbolicResultant::new(map, control)?;
    let ring = Variables::new(&map.coordinates, &map.constants, &map.radicands);
    let named = |polys| Polynomial::all(polys, ring.clone());

    let systems = resultant.coefficients.chunk_by(|a, b| a.coordinate == b.coordinate);
    let values = named(resultant.coefficients.iter().map(|c| c.value.clone()).collect());
    let symbol = |((j, c), value): ((usize, &Coefficient), _)| Symbol {
        name: format!("c{}_{j}", c.coordinate),
        exponents: c.exponents.clone(),
        value,
    };
    let symbols: Vec<Symbol> =
        systems.flat_map(|system| system.iter().enumerate()).zip(values).map(symbol).collect();

    let variables = symbols.iter().map(|symbol| symbol.name.clone()).collect();
    let polytope = resultant.polytope.clone();
    let prediction = Prediction { polytope, predictor: Predictor::Resultant, exact: false };
    let listed = options.clone().points(options.count || options.points);
    let mut support = Support::new(variables, prediction, &listed).map_err(uncounted)?;
    if let Some(points) = &support.points {
        support.products = Some(named(resultant.specialize(points, control)?));
    }
    Ok(Support { symbols, points: support.points.filter(|_| options.points), ..support })
}
