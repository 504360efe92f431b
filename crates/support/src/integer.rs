//! Exact arithmetic on machine integers. An overflow is an error, never a wrong value.

use dashu_base::Gcd;
use implicitize_algebra::IBig;
use implicitize_base::{Error, Result};
use std::cmp::Ordering;

#[cold]
pub(crate) fn overflow() -> Error {
    Error::limit("the exponents are too large for exact polytope arithmetic")
}

pub(crate) fn narrow(value: impl TryInto<i64>) -> Result<i64> {
    value.try_into().map_err(|_| overflow())
}

/// The bit length of the largest magnitude.
pub(crate) fn bits(values: impl IntoIterator<Item = i128>) -> u32 {
    128 - values.into_iter().fold(0, |all, value| all | value.unsigned_abs()).leading_zeros()
}

#[inline]
fn product(a: i128, b: i128) -> Option<i128> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Some(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b),
    }
}

#[inline]
pub(crate) fn dot(a: &[i128], b: &[i64]) -> Result<i128> {
    let add = |sum: i128, (&a, &b): (&i128, &i64)| sum.checked_add(product(a, b.into())?);
    a.iter().zip(b).try_fold(0, add).ok_or_else(overflow)
}

/// `a / b` rounded down, for a positive `b`. Most values are small, and divide much faster so.
#[inline]
pub(crate) fn floor_div(a: i128, b: i128) -> i128 {
    match (i64::try_from(a), i64::try_from(b)) {
        (_, Ok(1)) => a,
        (Ok(a), Ok(b)) => a.div_euclid(b).into(),
        _ => a.div_euclid(b),
    }
}

/// Compares `a * b` with `c * d`.
#[inline]
pub(crate) fn compare_products(a: i128, b: i128, c: i128, d: i128) -> Ordering {
    match (product(a, b), product(c, d)) {
        (Some(left), Some(right)) => left.cmp(&right),
        _ => (IBig::from(a) * b).cmp(&(IBig::from(c) * d)),
    }
}

/// `a * u - b * v`.
pub(crate) fn difference(a: i128, u: &[i128], b: i128, v: &[i128]) -> Result<Vec<i128>> {
    let entry = |(&u, &v)| product(a, u)?.checked_sub(product(b, v)?).filter(|&x| x != i128::MIN);
    u.iter().zip(v).map(entry).collect::<Option<_>>().ok_or_else(overflow)
}

/// `a * u - b * v` divided by the gcd of its entries, which are not all zero.
pub(crate) fn primitive_difference(a: i128, u: &[i128], b: i128, v: &[i128]) -> Result<Vec<i128>> {
    if let Ok(mut row) = difference(a, u, b, v) {
        let magnitudes = row.iter().map(|x| x.unsigned_abs()).filter(|&x| x != 0);
        let content = magnitudes.reduce(|g, x| if g == 1 { 1 } else { g.gcd(x) }).unwrap_or(1);
        row.iter_mut().for_each(|x| *x = floor_div(*x, content as i128));
        return Ok(row);
    }
    let row: Vec<IBig> =
        u.iter().zip(v).map(|(&u, &v)| IBig::from(a) * u - IBig::from(b) * v).collect();
    let nonzero = row.iter().filter(|x| !x.is_zero());
    let content = nonzero.fold(IBig::ZERO, |g, x| (&g).gcd(x).into());
    row.iter().map(|x| i128::try_from(x / &content).map_err(|_| overflow())).collect()
}
