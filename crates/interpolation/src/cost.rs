//! The unit of the cost model, and the costs that several routes share.
//!
//! A cost counts the multiply-adds of a large matrix product, which one core with AVX-512 does ten
//! times in a nanosecond. The ratios come from profiles of the benchmark's surfaces and curves.

/// The cost of one nanosecond.
pub(crate) const NANOSECOND: f64 = 10.0;
/// A product that is reduced at once, as in a loop over slices.
pub(crate) const REDUCED_PRODUCT: f64 = 6.0;
/// The fixed cost of one elimination.
pub(crate) const SETUP: f64 = 2e4;
/// The extra cost of each entry of a matrix, in the thin panels of its elimination.
const PANEL: f64 = 30.0;

/// Filling and eliminating a square matrix.
pub(crate) fn matrix(columns: f64) -> f64 {
    columns.powi(3) / 3.0 + (PANEL + 2.0 * REDUCED_PRODUCT) * columns.powi(2) + SETUP
}

/// One sample that needs a root of a polynomial of this degree.
pub(crate) fn root(degree: u32) -> f64 {
    // A linear equation takes one batched inversion. Any other takes a power of about 49 squarings
    // modulo the polynomial, and a second try one time in three.
    let products = if degree == 1 { 20.0 } else { 80.0 * f64::from(degree).powi(2) };
    REDUCED_PRODUCT * products
}
