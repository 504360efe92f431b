//! The reduced grevlex basis of the ideal of all polynomials that vanish on the image of a map.
//!
//! Both methods hand candidates to a caller, who checks that they vanish on the map. That is all
//! it takes. A candidate has the leading monomials of the ideal modulo a prime, and monomials that
//! are independent modulo a prime are independent over the rationals. So once the candidate lies in
//! the ideal, the ideal has no further leading monomials.

mod curve;
mod elimination;
mod interpolation;

pub use curve::is_modest_curve;
pub use elimination::eliminate;
pub use interpolation::Interpolation;

use crate::lift::Lift;
use implicitize_algebra::RationalMap;
use implicitize_base::Control;

/// The image is real, so only the real square roots reach its equations.
fn lift<'a>(map: &'a RationalMap, seed: u64, control: &'a Control) -> Lift<'a> {
    Lift { radicands: &map.radicands, roots: map.real_radicands().len(), seed, control }
}
