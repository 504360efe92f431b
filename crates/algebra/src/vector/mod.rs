//! Arithmetic on slices of residues, in SIMD lanes.
//!
//! Every value given is in `0..p`. An operand shorter than the slice that is written is a bug, and
//! panics.

mod elementwise;
mod inversion;
pub mod simd;
mod sums;
#[cfg(test)]
pub(crate) mod tests;

use crate::Field;
use elementwise::{AddProduct, AddScaled, Cross, Horner, Mul, MulAssign, Scale, SubProduct, map};

/// `out = a * b`.
pub fn mul(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    simd::run(field, map(Mul, out, [a, b]));
}

/// `a *= b`.
pub fn mul_assign(field: Field, a: &mut [u64], b: &[u64]) {
    simd::run(field, map(MulAssign, a, [b]));
}

/// `a *= c`.
pub fn scale(field: Field, a: &mut [u64], c: u64) {
    simd::run(field, map(Scale(c), a, []));
}

/// `a += c * b`.
pub fn add_scaled(field: Field, a: &mut [u64], c: u64, b: &[u64]) {
    simd::run(field, map(AddScaled(c), a, [b]));
}

/// `out += a * b`.
pub fn add_product(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    simd::run(field, map(AddProduct, out, [a, b]));
}

/// `out -= a * b`.
pub fn sub_product(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    simd::run(field, map(SubProduct, out, [a, b]));
}

/// `a = a * b + c`.
pub fn mul_add_scalar(field: Field, a: &mut [u64], b: &[u64], c: u64) {
    simd::run(field, map(Horner(c), a, [b]));
}

/// `a = a * x - b * y`.
pub fn cross(field: Field, a: &mut [u64], x: &[u64], b: &[u64], y: &[u64]) {
    simd::run(field, map(Cross, a, [x, b, y]));
}

/// The sum of the products of `a` and `b`, as far as the shorter goes.
pub fn dot(field: Field, a: &[u64], b: &[u64]) -> u64 {
    /// Shorter sums finish in scalar code before the lanes could be added up.
    const SCALAR_BELOW: usize = 48;
    if a.len().min(b.len()) < SCALAR_BELOW {
        return field.dot(a, b);
    }
    simd::run(field, sums::Dot { field, a, b })
}

/// Inverts every nonzero value, for one inversion and three products each. Zeros stay zero.
pub fn invert(field: Field, a: &mut [u64]) {
    simd::run(field, inversion::Invert { field, values: a });
}

/// `out[i]` becomes the sum over `k` of `coefficients[k] * rows[k * stride + i]`.
pub fn combine(field: Field, out: &mut [u64], coefficients: &[u64], rows: &[u64], stride: usize) {
    simd::run(field, sums::Combine { out, coefficients, rows, stride });
}
