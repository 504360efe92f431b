//! The choices that [`basis`](super::basis) takes.

use crate::{Certify, Control};
use implicitize_algebra::MonomialOrder;

implicitize_base::named_enum! {
    /// A monomial order in which earlier variables are greater.
    #[derive(Default)]
    pub enum Order "order" {
        /// Graded reverse lexicographic, which is the fastest.
        #[default]
        Grevlex = "grevlex",
        /// Lexicographic, which gives a triangular form.
        Lex = "lex",
    }
}

impl Order {
    pub(super) fn inner(self) -> MonomialOrder {
        match self {
            Self::Grevlex => MonomialOrder::Grevlex,
            Self::Lex => MonomialOrder::Lex,
        }
    }
}

/// Options of [`basis`](super::basis).
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) order: Order,
    pub(super) eliminated: Vec<String>,
    pub(super) certify: Certify,
    pub(super) modulus: Option<u64>,
    pub(super) seed: u64,
    pub(super) control: Control,
}

impl Options {
    /// The grevlex basis of the whole ideal.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the order on the variables that remain.
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Asks only for the polynomials of the ideal that are free of these variables.
    ///
    /// One that stands in an angle must be known when the text is read: name it with
    /// [`ParseOptions::eliminate`](crate::ParseOptions::eliminate) instead.
    pub fn eliminate(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { eliminated: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Chooses between a check modulo a fresh prime and a proof.
    pub fn certify(self, certify: Certify) -> Self {
        Self { certify, ..self }
    }

    /// Computes over the integers modulo this prime, of up to 62 bits. The basis is then monic, and exact.
    pub fn modulus(self, prime: u64) -> Self {
        Self { modulus: Some(prime), ..self }
    }

    /// Seeds the random primes. The basis does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}
