//! Small operations on polynomials.

use super::FREE;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly, RBig};
use implicitize_base::{Control, Result};
use implicitize_elimination::Formula;

/// `poly` with `variable` set to `value`, times a positive number.
pub(super) fn specialize(poly: &Poly, variable: usize, value: &RBig) -> Poly {
    let degree = poly.degree_in(variable) as usize;
    let weight = |e: usize| value.numerator().pow(e) * value.denominator().pow(degree - e);
    let weights: Vec<IBig> = (0..=degree).map(weight).collect();
    let terms = poly.terms().map(|(exponents, c)| {
        let mut exponents = exponents.to_vec();
        let power = std::mem::take(&mut exponents[variable]);
        (exponents, c * &weights[power as usize])
    });
    Poly::from_terms(poly.variables(), terms)
}

/// `b x - a` for the value `a / b`, where `x` is `variable`.
pub(super) fn linear(variables: usize, variable: usize, value: &RBig) -> Poly {
    &Poly::variable(variables, variable).scale(&value.denominator().clone().into())
        - &Poly::constant(variables, value.numerator().clone())
}

/// Whether no variable but `variable`, and square roots, occurs.
pub(super) fn is_univariate(poly: &Poly, variable: usize) -> bool {
    (0..FREE).all(|k| k == variable || poly.degree_in(k) == 0)
}

/// The coefficient of the highest power of `variable`.
pub(super) fn leading(poly: &Poly, variable: usize) -> Poly {
    poly.coefficients_in(variable).pop().unwrap_or_else(|| poly.clone())
}

/// The polynomial with these coefficients in `variable`, constant first.
pub(super) fn assemble(variables: usize, parts: &[Poly], variable: usize) -> Poly {
    let terms = parts.iter().zip(0..).flat_map(|(part, power)| {
        part.terms().map(move |(exponents, c)| {
            let mut exponents = exponents.to_vec();
            exponents[variable] = power;
            (exponents, c.clone())
        })
    });
    Poly::from_terms(variables, terms)
}

/// The pseudo-remainder of `a` by `b` in `variable`. The pseudo-quotient goes to `quotient`.
pub(super) fn pseudo_divide(
    a: &Poly,
    b: &Poly,
    variable: usize,
    mut quotient: Option<&mut Vec<Poly>>,
    control: &Control,
) -> Result<Poly> {
    let (mut rest, divisor) = (a.coefficients_in(variable), b.coefficients_in(variable));
    let (lead, tail) = (&divisor[divisor.len() - 1], &divisor[..divisor.len() - 1]);
    while let Some(top) = (rest.len() > tail.len()).then(|| rest.pop()).flatten() {
        for part in &mut rest {
            control.check()?;
            *part = &*part * lead;
        }
        let start = rest.len() - tail.len();
        rest[start..].iter_mut().zip(tail).for_each(|(part, c)| *part = &*part - &(&top * c));
        if let Some(parts) = &mut quotient {
            parts.iter_mut().for_each(|part| *part = &*part * lead);
            parts.insert(0, top);
        }
    }
    Ok(assemble(a.variables(), &rest, variable))
}

/// The resultant in `variable`, which is zero if either polynomial is.
///
/// Two polynomials without that variable give their gcd, which still vanishes where both do.
pub(super) fn resultant(ring: Ring<'_>, a: &Poly, b: &Poly, variable: usize) -> Result<Poly> {
    match [a, b].into_iter().find(|p| p.is_zero()) {
        Some(zero) => Ok(zero.clone()),
        None if a.degree_in(variable) + b.degree_in(variable) == 0 => ring.gcd(a, b),
        None => implicitize_elimination::resultant(ring, Formula::Euclid, a, b, variable),
    }
}

/// The derivative along `variable` of the point with homogeneous coordinates `point`, the weight
/// last, times the square of the weight.
pub(super) fn tangent(ring: Ring<'_>, point: &[Poly], variable: usize) -> Vec<Poly> {
    let (coordinates, weight) = (&point[..point.len() - 1], &point[point.len() - 1]);
    let slope = weight.derivative(variable);
    let each = |x: &Poly| &ring.mul(&x.derivative(variable), weight) - &ring.mul(x, &slope);
    coordinates.iter().map(each).collect()
}
