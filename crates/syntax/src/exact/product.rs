//! One value of the ring, before it is multiplied out.

use implicitize_algebra::RBig;
use std::collections::BTreeMap;

/// `scale` times a Laurent monomial times powers of polynomials. It is zero only if `scale` is.
#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub scale: RBig,
    /// Each variable that occurs, ascending, with its exponent. A text may have thousands of
    /// variables, of which a term has few.
    pub exponents: Vec<(usize, i64)>,
    /// The nonzero exponent of each factor, by its index in the ring.
    pub factors: BTreeMap<usize, i64>,
}

impl Product {
    /// Multiplies by a power of `variable`.
    pub fn raise(&mut self, variable: usize, exponent: i64) {
        match self.exponents.binary_search_by_key(&variable, |&(v, _)| v) {
            Ok(place) if self.exponents[place].1 == -exponent => drop(self.exponents.remove(place)),
            Ok(place) => self.exponents[place].1 += exponent,
            Err(_) if exponent == 0 => {}
            Err(place) => self.exponents.insert(place, (variable, exponent)),
        }
    }
}
