//! Single precision, which is all that GLSL has.

/// The binary exponents that a number may have. They stop short of the ends of the format, to leave
/// room for derivatives and powers.
pub(crate) const SINGLE_RANGE: usize = 100;

/// Whether the value is below the normal floats, and so is zero to a graphics processor.
pub(crate) fn underflows(value: f64) -> bool {
    value.abs() < f64::from(f32::MIN_POSITIVE)
}

/// Whether the largest of some numbers is within the range. Beside it, any that underflow are noise.
pub(crate) fn fits_single(numbers: impl IntoIterator<Item = f64>) -> bool {
    let largest = numbers.into_iter().map(f64::abs).fold(0.0, f64::max);
    largest.log2().abs() <= SINGLE_RANGE as f64
}
