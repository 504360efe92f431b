//! What a parametrization is like: its dimension, its degree, its inverse and its moving lines.
//!
//! The questions are those of Gao and Chou (1992).
//!
//! ```
//! use implicitize::analysis::{Options, analyze};
//!
//! let folium = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)".parse()?;
//! let analysis = analyze(&folium, &Options::new())?;
//! assert_eq!(analysis.map_degree(), Some(1));
//! assert_eq!(analysis.inversion().unwrap()[0].to_string(), "t = y/x");
//! # Ok::<(), implicitize::Error>(())
//! ```

mod analyzer;
mod formula;
mod report;

pub use formula::Formula;

use crate::{Certificate, Control, Parametrization, Polynomial, Result};

/// Options of [`analyze`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    complete: bool,
    seed: u64,
    control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Finds every formula, however large. By default one that would take more than some seconds is
    /// left out, and listed in [`Analysis::omitted`].
    pub fn complete(self, complete: bool) -> Self {
        Self { complete, ..self }
    }

    /// Seeds the random samples. Only the values given to redundant parameters depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// Analyzes a parametrization, for generic values of its constants.
///
/// Every formula in the result has been checked by composition with the input. An angle `t` is read
/// through `tan(t/2)`, so the results are those of one period.
pub fn analyze(parametrization: &Parametrization, options: &Options) -> Result<Analysis> {
    analyzer::analyze(&parametrization.map, options)
}

/// The result of [`analyze`].
#[derive(Clone, Debug)]
pub struct Analysis {
    coordinates: Vec<String>,
    parameters: Vec<String>,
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

    /// The JSON names of the parts that apply but were too large. See [`Options::complete`].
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
