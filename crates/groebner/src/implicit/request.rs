//! What is asked of an implicit ideal.

use super::classes::Wanted;
use implicitize_base::Control;

/// The methods that may be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Whichever finishes first.
    Auto,
    /// Interpolation, with a proof of completeness.
    Interpolation,
    /// Elimination. It cannot stop at a degree.
    Elimination,
}

/// The choices of a caller.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The methods that may be used.
    pub strategy: Strategy,
    /// Whether to give minimal generators in place of the reduced grevlex basis.
    pub minimal: bool,
    /// The last degree to search, unless the whole ideal is wanted.
    pub max_degree: Option<u32>,
    /// The seed of all random choices.
    pub seed: u64,
    /// The limits.
    pub control: &'a Control,
}

impl Request<'_> {
    pub(crate) fn wanted(&self) -> Wanted {
        if self.minimal { Wanted::Generators } else { Wanted::Basis }
    }
}
