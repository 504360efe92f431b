//! Arithmetic on slices of residues, element by element. Slices of one call are equally long.

use crate::Field;

/// `out = a * b`.
pub fn mul(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    (0..out.len()).for_each(|i| out[i] = field.mul(a[i], b[i]));
}

/// `a *= b`.
pub fn mul_assign(field: Field, a: &mut [u64], b: &[u64]) {
    (0..a.len()).for_each(|i| a[i] = field.mul(a[i], b[i]));
}

/// `a *= c`.
pub fn scale(field: Field, a: &mut [u64], c: u64) {
    a.iter_mut().for_each(|a| *a = field.mul(*a, c));
}

/// `a += c * b`.
pub fn add_scaled(field: Field, a: &mut [u64], c: u64, b: &[u64]) {
    (0..a.len()).for_each(|i| a[i] = field.mul_add(c, b[i], a[i]));
}

/// `out += a * b`.
pub fn add_product(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    (0..out.len()).for_each(|i| out[i] = field.mul_add(a[i], b[i], out[i]));
}

/// `out -= a * b`.
pub fn sub_product(field: Field, out: &mut [u64], a: &[u64], b: &[u64]) {
    (0..out.len()).for_each(|i| out[i] = field.sub(out[i], field.mul(a[i], b[i])));
}

/// `a = a * b + c`.
pub fn mul_add_scalar(field: Field, a: &mut [u64], b: &[u64], c: u64) {
    (0..a.len()).for_each(|i| a[i] = field.mul_add(a[i], b[i], c));
}

/// `a = a * x - b * y`.
pub fn cross(field: Field, a: &mut [u64], x: &[u64], b: &[u64], y: &[u64]) {
    (0..a.len()).for_each(|i| a[i] = field.sub(field.mul(a[i], x[i]), field.mul(b[i], y[i])));
}

/// The sum of the products of `a` and `b`.
pub fn dot(field: Field, a: &[u64], b: &[u64]) -> u64 {
    field.dot(a, b)
}

/// Inverts every nonzero value. Zeros stay zero.
pub fn invert(field: Field, a: &mut [u64]) {
    field.invert_all(a);
}

/// `out[i]` becomes the sum over `k` of `coefficients[k] * rows[k * stride + i]`.
pub fn combine(field: Field, out: &mut [u64], coefficients: &[u64], rows: &[u64], stride: usize) {
    out.fill(0);
    for (k, &c) in coefficients.iter().enumerate() {
        add_scaled(field, out, c, &rows[k * stride..][..out.len()]);
    }
}
