//! A basis, as text and as JSON.

use super::options::Order;
use crate::json::{self, PolynomialJson};
use crate::{Certificate, Method, Polynomial, Stats};
use implicitize_algebra::{MonomialOrder, Poly, Variables};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;

/// A polynomial of `ring` that lists its terms in `order`.
pub(super) fn named(ring: &Arc<Variables>, poly: Poly, order: Order) -> Polynomial {
    let order = match order {
        // Square roots belong to the coefficients, so they must not count towards the degree.
        Order::Grevlex if !ring.radicands().is_empty() => {
            MonomialOrder::Elimination(ring.symbols().len())
        }
        order => order.inner(),
    };
    Polynomial { poly, variables: ring.clone(), order }
}

/// A reduced Groebner basis.
#[derive(Clone, Debug)]
pub struct Basis {
    pub(super) ring: Arc<Variables>,
    pub(super) eliminated: Vec<String>,
    pub(super) order: Order,
    pub(super) polynomials: Vec<Polynomial>,
    pub(super) certificate: Certificate,
    pub(super) stats: Stats,
}

impl Basis {
    /// The polynomials by ascending leading monomial, each primitive with a positive leading term.
    /// Over a prime field they are monic, and each coefficient is the integer of least size for its residue.
    ///
    /// Equations with no solution have the one polynomial 1, and the zero ideal has none.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The variables that remain, greatest first, and then any square roots.
    pub fn variables(&self) -> &[String] {
        self.ring.names()
    }

    /// The variables that were eliminated.
    pub fn eliminated(&self) -> &[String] {
        &self.eliminated
    }

    /// The monomial order.
    pub fn order(&self) -> Order {
        self.order
    }

    /// The prime that the coefficients are taken modulo, unless they are rational.
    pub fn modulus(&self) -> Option<u64> {
        self.ring.modulus()
    }

    /// The evidence that this is the reduced basis.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The size of the work.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Fields<'a, C> {
            variables: &'a [String],
            coordinates: &'a [String],
            parameters: &'a [String],
            #[serde(skip_serializing_if = "Option::is_none")]
            modulus: Option<u64>,
            polynomials: Vec<PolynomialJson<'a>>,
            #[serde(serialize_with = "json::displayed")]
            order: Order,
            #[serde(serialize_with = "json::displayed")]
            method: Method,
            certificate: C,
            stats: &'a Stats,
        }
        json::line(
            json::Kind::Basis,
            &Fields {
                variables: self.variables(),
                coordinates: self.ring.coordinates(),
                parameters: &self.eliminated,
                modulus: self.modulus(),
                polynomials: self.polynomials.iter().map(Into::into).collect(),
                order: self.order,
                method: Method::Groebner,
                certificate: self.certificate.json(),
                stats: &self.stats,
            },
        )
    }
}

/// One polynomial per line.
impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.polynomials.iter().map(Polynomial::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}
