//! The values of the symbols in double precision, with every root the principal one.

use implicitize_algebra::{Fraction, Poly};
use implicitize_syntax::{AlgebraicMap, Meaning, Role};
use num_complex::Complex64;

/// The value of `poly`. It is not a number if one of its variables is not.
pub(super) fn evaluate(poly: &Poly, values: &[f64]) -> f64 {
    let term = |(exponents, coefficient): (&[u32], &implicitize_algebra::IBig)| {
        let powers = values.iter().zip(exponents).filter(|&(_, &e)| e > 0);
        powers.fold(coefficient.to_f64().value(), |term, (value, &e)| term * value.powi(e as i32))
    };
    poly.terms().map(term).sum()
}

pub(super) fn quotient(fraction: &Fraction, values: &[f64]) -> f64 {
    evaluate(&fraction.numerator, values) / evaluate(&fraction.denominator, values)
}

/// Gives every symbol that is neither free nor a number its value, or not-a-number where it is not real.
pub(super) fn complete(map: &AlgebraicMap, values: &mut [f64]) {
    for (v, symbol) in
        map.symbols.iter().enumerate().filter(|(_, symbol)| symbol.role != Role::Number)
    {
        let of = |fraction| quotient(fraction, values);
        values[v] = match &symbol.meaning {
            Meaning::Free(_) | Meaning::Zero(..) => continue,
            Meaning::Pi => std::f64::consts::PI,
            Meaning::Exp(f) => of(f).exp(),
            Meaning::Log(f) => of(f).abs().ln(),
            Meaning::HalfTangent(f, _) => (of(f) / 2.0).tan(),
            Meaning::Angle([cos, sin]) => of(sin).atan2(of(cos)),
            Meaning::Abs(f) => of(f).abs(),
            Meaning::Root(f, index) => real_root(of(f), *index),
        };
    }
}

fn real_root(radicand: f64, index: u32) -> f64 {
    let size = radicand.abs().powf(1.0 / f64::from(index));
    if radicand < 0.0 && index.is_multiple_of(2) { f64::NAN } else { size.copysign(radicand) }
}

/// The value of each symbol that is a number. One with a stated polynomial is its largest real root.
pub(crate) fn number_values(map: &AlgebraicMap) -> Vec<Complex64> {
    let mut real = vec![f64::NAN; map.symbols.len()];
    let mut values = vec![Complex64::from(f64::NAN); real.len()];
    for (v, symbol) in
        map.symbols.iter().enumerate().filter(|(_, symbol)| symbol.role == Role::Number)
    {
        values[v] = match &symbol.meaning {
            Meaning::Zero(_, Some([re, im])) => Complex64::new((*re).into(), (*im).into()),
            Meaning::Zero(relation, None) => {
                let coefficients: Vec<f64> =
                    relation.coefficients_in(v).iter().map(|c| evaluate(c, &real)).collect();
                real_roots(&coefficients).pop().unwrap_or(f64::NAN).into()
            }
            // No root is taken of a number that is not real.
            Meaning::Root(radicand, index) => match quotient(radicand, &real) {
                radicand if radicand < 0.0 && index % 2 == 0 => {
                    Complex64::from(radicand).powf(1.0 / f64::from(*index))
                }
                radicand => real_root(radicand, *index).into(),
            },
            _ => continue,
        };
        real[v] = if values[v].im == 0.0 { values[v].re } else { f64::NAN };
    }
    values
}

/// The simple real roots, ascending. One at most lies between two of the derivative.
fn real_roots(coefficients: &[f64]) -> Vec<f64> {
    let [others @ .., lead] = coefficients else { return Vec::new() };
    if others.is_empty() {
        return Vec::new();
    }
    let bound = 1.0 + others.iter().map(|c| (c / lead).abs()).fold(0.0, f64::max);
    let derivative: Vec<f64> =
        coefficients.iter().enumerate().skip(1).map(|(k, c)| c * k as f64).collect();
    let cuts = [vec![-bound], real_roots(&derivative), vec![bound]].concat();
    let is_positive = |x: f64| coefficients.iter().rev().fold(0.0, |sum, c| sum * x + c) > 0.0;
    let bisect = |pair: &[f64]| {
        let (mut low, mut high) = (pair[0], pair[1]);
        while let Some(middle) =
            Some(low.midpoint(high)).filter(|middle| low < *middle && *middle < high)
        {
            *(if is_positive(middle) == is_positive(low) { &mut low } else { &mut high }) = middle;
        }
        low
    };
    cuts.windows(2)
        .filter(|pair| is_positive(pair[0]) != is_positive(pair[1]))
        .map(bisect)
        .collect()
}
