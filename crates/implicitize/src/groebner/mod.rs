//! Reduced Groebner bases over the rationals, normal forms, membership and equality of ideals.
//!
//! ```
//! use implicitize::Control;
//! use implicitize::groebner::{Options, Order, basis};
//!
//! let system = "vars: x, y, z; x^2 = y; x^3 = z".parse()?;
//! let cubic = basis(&system, &Options::new().order(Order::Lex))?;
//! assert_eq!(cubic.polynomials()[0].to_string(), "y^3 - z^2");
//! assert!(cubic.contains("x^6 - y^3", &Control::new())?);
//! # Ok::<(), implicitize::Error>(())
//! ```

mod membership;
mod options;
mod system;

use crate::json::{self, PolynomialJson};
use crate::{Certificate, Certify, Error, Method, Polynomial, Result, Stats};
use implicitize_algebra::{MonomialOrder, Poly, Variables};
use implicitize_groebner::{Goal, Ideal};
pub use membership::NormalForm;
pub use options::{Options, Order};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;
pub use system::System;

/// The reduced Groebner basis of the ideal of `system`, or of its part that is free of the
/// variables that `options` eliminates.
///
/// By default the answer is compared with a whole new computation modulo a fresh prime, which is
/// strong evidence with no stated error bound. [`Certify::Proof`] proves it.
pub fn basis(system: &System, options: &Options) -> Result<Basis> {
    let (seed, control) = (options.seed, &options.control);
    let arranged = system.arrange(&options.eliminated, control)?;
    let radicands = &system.equations.radicands;
    let ideal = Ideal { generators: &arranged.generators, radicands, seed, control };
    let goal = Goal::new(options.order.inner()).eliminate(arranged.dropped);
    let (lifted, certificate) = match options.certify {
        Certify::Proof => (ideal.proved_basis(goal)?, Certificate::EXACT),
        _ => (ideal.basis(goal)?, Certificate::agreement(1)),
    };
    if lifted.polys.is_empty() {
        control.note("the ideal is zero, so its basis is empty");
    }
    let ring = Arc::new(Variables::real(&arranged.kept, &[], radicands));
    let stats = Stats::of_lifted(&lifted, "f4");
    let polynomial = |poly| Ok(named(&ring, without_i(&ring, poly)?, options.order));
    let polynomials = lifted.polys.into_iter().map(polynomial).collect::<Result<_>>()?;
    let (order, eliminated) = (options.order, arranged.eliminated);
    Ok(Basis { ring, eliminated, order, polynomials, certificate, stats })
}

/// A polynomial of `ring`, without the last variable `i` that angles bring in.
fn without_i(ring: &Variables, poly: Poly) -> Result<Poly> {
    let size = ring.count();
    if poly.variables() == size {
        return Ok(poly);
    }
    if poly.degree_in(size) > 0 {
        return Err(Error::no_answer("the basis is not real"));
    }
    Ok(poly.map_exponents(size, |old, new| new.copy_from_slice(&old[..size])))
}

/// A polynomial of `ring` that lists its terms in `order`.
fn named(ring: &Arc<Variables>, poly: Poly, order: Order) -> Polynomial {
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
    ring: Arc<Variables>,
    eliminated: Vec<String>,
    order: Order,
    polynomials: Vec<Polynomial>,
    certificate: Certificate,
    stats: Stats,
}

impl Basis {
    /// The polynomials by ascending leading monomial, each primitive with a positive leading term.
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
