//! The choices that [`equation`](crate::equation) takes.

use super::method::Method;
use crate::certificate::Certify;
use crate::svd::Recipe;
use implicitize_base::{Control, Error, Result, option};
use implicitize_support::Predictor;

/// Options of [`equation`](crate::equation). The defaults need no knowledge of the input.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) predictor: Predictor,
    pub(crate) certify: Certify,
    pub(crate) recipe: Recipe,
    /// Whether the caller chose the recipe.
    pub(crate) has_recipe: bool,
    pub(crate) max_degree: Option<u32>,
    pub(crate) minimal: bool,
    pub(crate) modulus: Option<u64>,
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

    /// Chooses the samples and scaling of [`Method::Svd`], which [`Method::Auto`] then stands for.
    ///
    /// Any other method leaves the recipe unused, and says so in a note.
    pub fn recipe(self, recipe: Recipe) -> Self {
        Self { recipe, has_recipe: true, ..self }
    }

    /// Refuses a recipe beside a method that takes none, as a slip in one typed call.
    #[doc(hidden)]
    pub fn refuse_unused_recipe(self) -> Result<Self> {
        if self.has_recipe && !matches!(self.method, Method::Auto | Method::Svd) {
            let method = self.method;
            let message = format!("the options of the matrix are for the method svd, not {method}");
            return Err(Error::input(message));
        }
        Ok(self)
    }

    /// Asks only for the equations up to this degree, which may not generate the whole ideal.
    pub fn max_degree(self, degree: u32) -> Self {
        Self { max_degree: Some(degree), ..self }
    }

    /// Asks for minimal generators of an ideal, in place of its Groebner basis.
    ///
    /// They are elements of that basis, and none lies in the ideal of the others. If the ideal is
    /// homogeneous under some positive weights, no generating set is smaller.
    pub fn minimal(self, minimal: bool) -> Self {
        Self { minimal, ..self }
    }

    /// Computes over the integers modulo this prime, of up to 62 bits.
    ///
    /// The image is then taken over the algebraic closure of that field. The polynomials are monic, and
    /// each coefficient is the integer of least size with its residue.
    pub fn modulus(self, prime: u64) -> Self {
        Self { modulus: Some(prime), ..self }
    }

    /// Refuses a modulus, for a computation in floating point.
    pub(crate) fn refuse_modulus(&self) -> Result<()> {
        if self.modulus.is_some() {
            let name = option("modulus");
            return Err(Error::input(format!("{name} does not go with a numerical equation")));
        }
        Ok(())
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
