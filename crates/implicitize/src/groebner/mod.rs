//! Reduced Groebner bases over the rationals and prime fields, normal forms, membership and equality of ideals.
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
mod result;
mod system;

pub use membership::NormalForm;
pub use options::{Options, Order};
pub use result::Basis;
pub use system::System;

use crate::{Certificate, Certify, Error, Result, Stats};
use implicitize_algebra::Variables;
use implicitize_elimination::ideal::{Arranged, without_imaginary_unit};
use implicitize_groebner::finite::PrimeField;
use implicitize_groebner::{Goal, Ideal};
use result::named;
use std::sync::Arc;

/// The reduced Groebner basis of the ideal of `system`, or of its part that is free of the
/// variables that `options` eliminates.
///
/// By default the answer is compared with a whole new computation modulo a fresh prime, which is
/// strong evidence with no stated error bound. [`Certify::Proof`] proves it. The [module](self) has
/// an example.
///
/// # Errors
///
/// [`Input`](crate::ErrorKind::Input) if a variable to eliminate does not occur, or if the modulus is no
/// prime or divides a denominator.
/// [`NoAnswer`](crate::ErrorKind::NoAnswer) if an equation ties down a parameter that stands both
/// inside and outside a function.
/// [`Limit`](crate::ErrorKind::Limit) past a limit of the control, or on the degree.
pub fn basis(system: &System, options: &Options) -> Result<Basis> {
    let (seed, control) = (options.seed, &options.control);
    let modulus = options.modulus.or(system.modulus);
    if let Some(own) = system.modulus.filter(|&own| Some(own) != modulus) {
        return Err(Error::input(format!("the system is over the integers modulo {own}")));
    }
    let arranged = Arranged::new(&system.equations, &options.eliminated, control)?;
    let radicands = &system.equations.radicands;
    let ideal = Ideal { generators: &arranged.generators, radicands, seed, control };
    let goal = Goal::new(options.order.inner()).eliminate(arranged.dropped);
    let (lifted, certificate) = match (modulus, options.certify) {
        (Some(prime), _) => {
            let field = PrimeField::new(prime)?;
            let lifted = field.basis(&system.equations, &arranged.generators, goal, control)?;
            (lifted, Certificate::EXACT)
        }
        (None, Certify::Proof) => (ideal.proved_basis(goal)?, Certificate::EXACT),
        _ => (ideal.basis(goal)?, Certificate::agreement(1)),
    };
    if lifted.polys.is_empty() {
        control.note("the ideal is zero, so its basis is empty");
    }
    // Over a prime field, square roots have become numbers.
    let roots = if modulus.is_some() { &[] } else { &radicands[..] };
    let ring = Arc::new(Variables::real(&arranged.kept, &[], roots).modulo(modulus));
    let stats = Stats::of_lifted(&lifted, "f4");
    let polynomial = |poly| Ok(named(&ring, without_imaginary_unit(&ring, poly)?, options.order));
    let polynomials = lifted.polys.into_iter().map(polynomial).collect::<Result<_>>()?;
    let eliminated = arranged.eliminated;
    Ok(Basis { ring, eliminated, order: options.order, polynomials, certificate, stats })
}
