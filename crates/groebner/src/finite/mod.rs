//! Groebner bases and implicit ideals over a prime field that the user chose.
//!
//! Nothing is lifted here, and no prime can be dropped as unlucky. So every step must hold in small
//! fields too, and for inseparable maps.

mod certificate;
mod coefficients;
mod hypersurface;
mod implicit;

pub use coefficients::PrimeField;
pub use implicit::{Answer, ideal};
