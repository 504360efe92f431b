//! Single precision, which is all that GLSL has.

/// The binary exponents that a number may have. They stop short of the ends of the format, to leave
/// room for derivatives and powers.
pub(crate) const SINGLE_RANGE: usize = 100;

/// The nearest float, or zero below the normal ones, which graphics processors flush to zero.
pub(crate) fn single(value: f64) -> f32 {
    let rounded = value as f32;
    if rounded.is_subnormal() { 0.0 } else { rounded }
}

/// Whether the largest of some numbers is within the range. Beside it, any that underflow are noise.
pub(crate) fn fits_single(numbers: impl IntoIterator<Item = f64>) -> bool {
    let largest = numbers.into_iter().map(f64::abs).fold(0.0, f64::max);
    largest.log2().abs() <= SINGLE_RANGE as f64
}
