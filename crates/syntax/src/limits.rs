//! The limits on text. Each is far above real use, and refusing past it takes no time.

use implicitize_base::{Error, Result};

/// The largest input of any kind, in bytes.
pub const MAX_INPUT_BYTES: u64 = 1 << 30;

/// The largest text of equations, in bytes.
pub(crate) const MAX_TEXT_BYTES: usize = 64 << 20;

/// The deepest nesting of brackets, powers and functions.
pub(crate) const MAX_NESTING: usize = 2_000;

/// The most coordinates, and the most free symbols.
pub(crate) const MAX_DIMENSION: usize = 8_192;

/// The largest exponent, degree in one variable, and common denominator of angles or powers.
pub(crate) const MAX_DEGREE: i64 = 100_000;

/// The most independent square roots. Each doubles the degree of the coefficient field.
pub(crate) const MAX_RADICANDS: usize = 12;

/// The most bits by which a computed number may be longer than the text.
pub(crate) const MAX_COMPUTED_BITS: usize = 1 << 20;

/// The most products of terms that multiplying out may take, which is a few seconds.
pub(crate) const MAX_EXPANSION: f64 = 3e7;

/// Further products allowed for each byte, so that length alone never exhausts the allowance.
pub(crate) const EXPANSION_PER_BYTE: f64 = 16.0;

/// The most nodes that derivatives and functions at other arguments may copy.
pub(crate) const MAX_DERIVED_NODES: usize = 2_000_000;

/// Steps between two looks at the clock.
pub(crate) const CHECK_INTERVAL: usize = 1 << 12;

pub(crate) fn past_degree_limit() -> Error {
    Error::limit(format!("the degree is past the limit of {MAX_DEGREE}"))
}

/// Fails if there are too many of `what`.
pub(crate) fn check_dimension(count: usize, what: &str) -> Result<()> {
    if count > MAX_DIMENSION {
        let message = format!("the number of {what} is past the limit of {MAX_DIMENSION}");
        return Err(Error::limit(message));
    }
    Ok(())
}

pub(crate) fn too_many_nodes() -> Error {
    Error::limit(format!("writing this out is past the limit of {MAX_DERIVED_NODES} operations"))
}

pub(crate) fn too_deep() -> Error {
    Error::limit(format!("the nesting is past the limit of {MAX_NESTING} levels"))
}
