//! What an exact result says of the work behind it.

use implicitize_groebner::Lifted;
use serde::{Deserialize, Serialize};

/// The size of the work behind an answer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// The algorithm that ran, within the method.
    pub route: String,
    /// The number of columns of the matrix, or zero if there was none.
    pub columns: usize,
    /// The number of primes that the answer was computed modulo.
    pub primes: usize,
    /// The number of further primes that were found to be unlucky and dropped.
    pub unlucky_primes: usize,
}

impl Stats {
    /// The work behind a basis that was lifted from primes.
    pub(crate) fn of_lifted(lifted: &Lifted, route: &str) -> Self {
        let &Lifted { work, primes, unlucky_primes, .. } = lifted;
        Self { route: route.into(), columns: work.columns, primes, unlucky_primes }
    }
}
