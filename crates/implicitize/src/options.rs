//! The choices that [`equation`](crate::equation) takes.

use crate::support::Predictor;
use crate::svd::Recipe;
use crate::{Certify, Control};

implicitize_base::named_enum! {
    /// How the implicit equation is found. Every method gives the same certified answer.
    #[derive(Default)]
    pub enum Method "method" {
        /// The fastest method that applies.
        #[default]
        Auto = "auto",
        /// Interpolation modulo primes.
        Modular = "modular",
        /// A floating-point kernel vector, refined and rationalized.
        Svd = "svd",
        /// Sylvester resultants, iterated when there are several parameters.
        Sylvester = "sylvester",
        /// Bezout's matrix.
        Bezout = "bezout",
        /// The resultant of a plane curve's mu-basis.
        MuBasis = "mu-basis",
        /// Elimination by a Groebner basis.
        Groebner = "groebner",
    }
}

/// Options of [`equation`](crate::equation). The defaults need no knowledge of the input.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) predictor: Predictor,
    pub(crate) certify: Certify,
    pub(crate) recipe: Recipe,
    pub(crate) max_degree: Option<u32>,
    pub(crate) seed: u64,
    pub(crate) control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses how the support is predicted.
    pub fn predictor(self, predictor: Predictor) -> Self {
        Self { predictor, ..self }
    }

    /// Chooses the kind of certificate.
    pub fn certify(self, certify: Certify) -> Self {
        Self { certify, ..self }
    }

    /// Chooses the samples and scaling of [`Method::Svd`].
    pub fn recipe(self, recipe: Recipe) -> Self {
        Self { recipe, ..self }
    }

    /// Asks only for the equations up to this degree, which may not generate the whole ideal.
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Seeds the random samples. An exact answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
