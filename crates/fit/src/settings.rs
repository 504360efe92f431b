//! The choices of one fit.

use crate::Support;

/// What kind of fit is wanted.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The highest degree.
    pub degree: usize,
    /// Monomials in the model's own axes, to use in place of all those up to `degree`.
    pub support: Option<Support>,
    /// Whether to use Dokken's method.
    pub dokken: bool,
    /// Whether the bound must also cover [`bernstein_terms`](crate::bernstein_terms).
    pub converted: bool,
}
