//! Dense univariate polynomials modulo a prime.
//!
//! A polynomial is its coefficients, constant first, with no zero at the end. Zero is empty.

use crate::Field;

/// The coefficients without their trailing zeros.
pub fn trimmed(mut a: Vec<u64>) -> Vec<u64> {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |degree| degree + 1));
    a
}

/// The value at `x`.
pub fn evaluate(field: Field, a: &[u64], x: u64) -> u64 {
    a.iter().rev().fold(0, |sum, &c| field.mul_add(sum, x, c))
}

/// `factor * a`.
pub fn scale(field: Field, a: &[u64], factor: u64) -> Vec<u64> {
    trimmed(a.iter().map(|&c| field.mul(c, factor)).collect())
}

/// `a - factor * b`.
pub fn sub_scaled(field: Field, a: &[u64], factor: u64, b: &[u64]) -> Vec<u64> {
    let at = |p: &[u64], i| p.get(i).copied().unwrap_or(0);
    let length = a.len().max(b.len());
    trimmed((0..length).map(|i| field.sub(at(a, i), field.mul(factor, at(b, i)))).collect())
}

/// `a` divided by its leading coefficient.
pub fn monic(field: Field, a: &[u64]) -> Vec<u64> {
    scale(field, a, a.last().map_or(0, |&leading| field.inv(leading)))
}

/// The derivative.
pub fn derivative(field: Field, a: &[u64]) -> Vec<u64> {
    trimmed(a.iter().zip(0..).skip(1).map(|(&c, e)| field.mul(c, field.reduce(e))).collect())
}

/// The product.
pub fn mul(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    if a.is_empty() || b.is_empty() {
        return Vec::new();
    }
    let reversed: Vec<u64> = b.iter().rev().copied().collect();
    let last = b.len() - 1;
    let coefficient =
        |k: usize| field.dot(&a[k.saturating_sub(last)..], &reversed[last.saturating_sub(k)..]);
    (0..a.len() + last).map(coefficient).collect()
}

/// Quotient and remainder by a nonzero `b`.
pub fn div_rem(field: Field, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let (&leading, tail) = b.split_last().expect("the divisor is nonzero");
    let inverse = if leading == 1 { 1 } else { field.inv(leading) };
    let mut rest = a.to_vec();
    for top in (tail.len()..a.len()).rev() {
        let factor = field.mul(rest[top], inverse);
        rest[top] = factor;
        if factor != 0 {
            crate::vector::add_scaled(
                field,
                &mut rest[top - tail.len()..top],
                field.neg(factor),
                tail,
            );
        }
    }
    let quotient = rest.split_off(tail.len().min(a.len()));
    (quotient, trimmed(rest))
}

/// The monic greatest common divisor.
pub fn gcd(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    let (mut a, mut b) = (a.to_vec(), b.to_vec());
    while !b.is_empty() {
        let remainder = div_rem(field, &a, &b).1;
        a = std::mem::replace(&mut b, remainder);
    }
    monic(field, &a)
}

/// `a` and `b` divided by their gcd. They are not both zero.
pub fn cancel(field: Field, a: &[u64], b: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let common = gcd(field, a, b);
    (div_rem(field, a, &common).0, div_rem(field, b, &common).0)
}

/// The polynomial of least degree with the given values at distinct nodes (Newton's form).
pub fn interpolate(field: Field, nodes: &[u64], values: &[u64]) -> Vec<u64> {
    let mut differences = values.to_vec();
    for order in 1..nodes.len() {
        let mut gaps: Vec<u64> =
            nodes[order..].iter().zip(nodes).map(|(&a, &b)| field.sub(a, b)).collect();
        field.invert_all(&mut gaps);
        for i in (order..nodes.len()).rev() {
            differences[i] =
                field.mul(field.sub(differences[i], differences[i - 1]), gaps[i - order]);
        }
    }
    for start in (0..nodes.len().saturating_sub(1)).rev() {
        for i in start..nodes.len() - 1 {
            differences[i] = field.sub(differences[i], field.mul(nodes[start], differences[i + 1]));
        }
    }
    trimmed(differences)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_common_factor_is_found() {
        let (field, mut random) = (Field::new((1 << 61) - 1), implicitize_base::random(4, 0));
        for length in 1..12 {
            let mut draw = |n| (0..n).map(|_| field.random(&mut random)).collect::<Vec<_>>();
            let (a, b, c) = (draw(length), draw(13 - length), monic(field, &draw(length)));
            let (ac, bc) = (mul(field, &a, &c), mul(field, &b, &c));
            assert_eq!(
                evaluate(field, &ac, 5),
                field.mul(evaluate(field, &a, 5), evaluate(field, &c, 5))
            );
            let nodes = draw(length + 2);
            let values: Vec<u64> = nodes.iter().map(|&x| evaluate(field, &a, x)).collect();
            assert_eq!(interpolate(field, &nodes, &values), a);
            assert_eq!(gcd(field, &ac, &bc), c);
            assert_eq!(cancel(field, &ac, &bc), (a, b));
        }
    }
}
