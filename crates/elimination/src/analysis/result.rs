//! What an analysis finds.

use implicitize_algebra::{Fraction, MonomialOrder, Poly, RationalMap, Variables};

/// A name and the rational function that it equals.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// The left side.
    pub name: String,
    /// The right side.
    pub value: Fraction,
    /// The variables of the right side.
    pub variables: Variables,
}

/// Polynomials in the parameters and the coordinates of a map, which vanish on its graph.
#[derive(Clone, Debug)]
pub struct OnGraph {
    /// Each has a positive leading term in `order`.
    pub polys: Vec<Poly>,
    /// The parameters, and then the variables of an implicit equation.
    pub variables: Variables,
    /// The order that lists terms by their powers of the parameters.
    pub order: MonomialOrder,
}

/// A map of the same image with independent parameters. That of a curve is proper.
#[derive(Clone, Debug)]
pub struct Reparametrization {
    /// The new map.
    pub map: RationalMap,
    /// The values of the redundant parameters, and then a new parameter in terms of the old.
    pub substitution: Vec<Assignment>,
    /// Each coordinate in terms of the new parameters.
    pub formulas: Vec<Assignment>,
    /// The number of values of the new parameters that reach a generic point.
    pub map_degree: u64,
    /// The inverse of the new map, if that is proper.
    pub inversion: Option<Vec<Assignment>>,
}

/// The parts of an analysis. One that does not apply, or is omitted, is `None`.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// The dimension of the image.
    pub dimension: usize,
    /// The number of parameter values that reach a generic point, if it is finite.
    pub map_degree: Option<u64>,
    /// Each parameter of a proper map in terms of the coordinates.
    pub inversion: Option<Vec<Assignment>>,
    /// For an improper map, the minimal polynomial of each parameter over the coordinates and the
    /// parameters before it.
    pub relations: Option<OnGraph>,
    /// A better map, if the parameters are dependent or a curve is improper.
    pub reparametrization: Option<Reparametrization>,
    /// The moving hyperplanes of a curve.
    pub mu_basis: Option<OnGraph>,
    /// The names of the parts that were past the budget.
    pub omitted: Vec<&'static str>,
}
