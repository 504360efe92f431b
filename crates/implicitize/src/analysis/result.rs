//! What an analysis finds.

use super::formula::Formula;
use crate::{Certificate, Parametrization, Polynomial};
use implicitize_elimination::analysis::{self as inner, Assignment, OnGraph};

/// The result of [`analyze`](super::analyze).
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(super) coordinates: Vec<String>,
    pub(super) parameters: Vec<String>,
    dimension: usize,
    map_degree: Option<u64>,
    inversion: Option<Vec<Formula>>,
    relations: Option<Vec<Polynomial>>,
    reparametrization: Option<Reparametrization>,
    mu_basis: Option<Vec<Polynomial>>,
    omitted: Vec<&'static str>,
    certificate: Option<Certificate>,
}

impl Analysis {
    pub(super) fn new(
        input: &Parametrization,
        found: inner::Analysis,
        certificate: Option<Certificate>,
    ) -> Self {
        Self {
            coordinates: input.coordinates().to_vec(),
            parameters: input.parameters(),
            dimension: found.dimension,
            map_degree: found.map_degree,
            inversion: found.inversion.map(formulas),
            relations: found.relations.map(polynomials),
            reparametrization: found.reparametrization.map(Reparametrization::new),
            mu_basis: found.mu_basis.map(polynomials),
            omitted: found.omitted,
            certificate,
        }
    }

    /// The dimension of the image.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether the image has as many dimensions as there are parameters.
    pub fn is_independent(&self) -> bool {
        self.map_degree.is_some()
    }

    /// Whether a generic point of the image is reached just once.
    pub fn is_proper(&self) -> bool {
        self.map_degree == Some(1)
    }

    /// The number of complex parameter values that reach a generic point, if it is finite.
    pub fn map_degree(&self) -> Option<u64> {
        self.map_degree
    }

    /// Each parameter of a proper map as a function of the coordinates, of the least degree.
    pub fn inversion(&self) -> Option<&[Formula]> {
        self.inversion.as_deref()
    }

    /// For an improper map with independent parameters, the minimal polynomial of each parameter
    /// over the coordinates and the parameters before it. The product of their degrees is the map's.
    pub fn relations(&self) -> Option<&[Polynomial]> {
        self.relations.as_deref()
    }

    /// A better parametrization, if the parameters are dependent or a curve is improper.
    pub fn reparametrization(&self) -> Option<&Reparametrization> {
        self.reparametrization.as_ref()
    }

    /// A curve's moving lines or hyperplanes of least degree, lowest first. The first variable of
    /// each is the parameter, with any redundant ones set as in the reparametrization.
    pub fn mu_basis(&self) -> Option<&[Polynomial]> {
        self.mu_basis.as_deref()
    }

    /// The JSON names of the parts that apply but were too large. See [`Options::complete`](super::Options::complete).
    pub fn omitted(&self) -> &[&'static str] {
        &self.omitted
    }

    /// The weakest of the checks by composition, if there was any formula to check.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }
}

/// A parametrization of the same image with independent parameters. That of a curve is proper.
#[derive(Clone, Debug)]
pub struct Reparametrization {
    parametrization: Parametrization,
    substitution: Vec<Formula>,
    formulas: Vec<Formula>,
    map_degree: u64,
    inversion: Option<Vec<Formula>>,
}

impl Reparametrization {
    fn new(found: inner::Reparametrization) -> Self {
        Self {
            parametrization: Parametrization::from_map(found.map),
            substitution: formulas(found.substitution),
            formulas: formulas(found.formulas),
            map_degree: found.map_degree,
            inversion: found.inversion.map(formulas),
        }
    }

    /// The new parametrization, as input for other functions.
    pub fn parametrization(&self) -> &Parametrization {
        &self.parametrization
    }

    /// The values of the redundant parameters, and then a new parameter in terms of the old.
    pub fn substitution(&self) -> &[Formula] {
        &self.substitution
    }

    /// Each coordinate in terms of the new parameters.
    pub fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    /// The number of values of the new parameters that reach a generic point.
    pub fn map_degree(&self) -> u64 {
        self.map_degree
    }

    /// Each new parameter as a function of the coordinates, if the new map is proper.
    pub fn inversion(&self) -> Option<&[Formula]> {
        self.inversion.as_deref()
    }
}

fn formulas(assignments: Vec<Assignment>) -> Vec<Formula> {
    assignments.into_iter().map(Formula::new).collect()
}

fn polynomials(OnGraph { polys, variables, order }: OnGraph) -> Vec<Polynomial> {
    let named = Polynomial::all(polys, variables);
    named.into_iter().map(|polynomial| Polynomial { order, ..polynomial }).collect()
}
