//! The real rational form of a trigonometric map.

use crate::{Fraction, IBig, Parameter, Poly, RationalMap, gcd};
use implicitize_base::{Control, Result};

impl RationalMap {
    /// The same map with real coefficients, in lowest terms, in which each angle variable
    /// `z = exp(i a)` has given way to `u = tan(a / 2)`, by `z = (1 + i u) / (1 - i u)`.
    ///
    /// Each `u` is a plain parameter with the name and the position of its `z`, and -1 is no longer
    /// a radicand. A map without angles is returned as it is.
    pub fn half_angle(&self, control: &Control) -> Result<Self> {
        let is_angle = |parameter: &Parameter| parameter.kind.is_angle();
        if !self.parameters.iter().any(is_angle) {
            return Ok(self.clone());
        }
        let plain = |p: &Parameter| if is_angle(p) { Parameter::plain(&p.name) } else { p.clone() };
        let fractions = self.fractions.iter().map(|f| self.half_angle_fraction(f, control));
        Ok(Self {
            parameters: self.parameters.iter().map(plain).collect(),
            radicands: self.real_radicands().to_vec(),
            fractions: fractions.collect::<Result<_>>()?,
            ..self.clone()
        })
    }

    fn half_angle_fraction(&self, fraction: &Fraction, control: &Control) -> Result<Fraction> {
        // The variable at `real` is `i`, whether or not the map had it.
        let real = self.parameters.len() + self.constants.len() + self.real_radicands().len();
        let size = real + 1;
        let mut parts = [&fraction.numerator, &fraction.denominator]
            .map(|poly| poly.map_exponents(size, |old, new| new[..old.len()].copy_from_slice(old)));
        for v in (0..self.parameters.len()).filter(|&v| self.parameters[v].kind.is_angle()) {
            let degree = parts[0].degree_in(v).max(parts[1].degree_in(v));
            let terms = (parts[0].term_count() + parts[1].term_count()) as f64;
            let length = f64::from(degree) + 1.0;
            let bytes = terms * length * (64.0 + length / 8.0);
            control.reserve(bytes, "the half-angle form")?;
            for part in &mut parts {
                *part = in_tangent(part, v, degree, control)?.reduce_radicals(&[IBig::NEG_ONE]);
            }
        }
        // A real quotient is also that of the real parts, and that of the imaginary parts.
        let power = parts[1].monomials().iter().map(|e| e[real]).min().unwrap_or(0);
        let [numerator, denominator] = parts.map(|part| {
            let kept = part.terms().filter(|(e, _)| e[real] == power);
            Poly::from_terms(real, kept.map(|(e, c)| (&e[..real], c.clone())))
        });
        let (numerator, denominator) = gcd::cancel(&numerator, &denominator, control)?;
        Ok(if denominator.coefficients()[0] < IBig::ZERO {
            Fraction { numerator: -&numerator, denominator: -&denominator }
        } else {
            Fraction { numerator, denominator }
        })
    }
}

/// `(1 - i u)^degree` times `poly` at `z = (1 + i u) / (1 - i u)`, where `z` and `u` are the
/// variable `v` and `i` is the last variable.
///
/// The coefficients of `(1 + w)^k (1 - w)^(degree - k)` are Krawtchouk polynomials, so a three-term
/// recurrence gives them without any product of polynomials.
fn in_tangent(poly: &Poly, v: usize, degree: u32, control: &Control) -> Result<Poly> {
    let mut terms = Vec::new();
    for (exponents, coefficient) in poly.terms() {
        control.check()?;
        let slope = 2 * i64::from(exponents[v]) - i64::from(degree);
        let (mut before, mut now) = (IBig::ZERO, coefficient.clone());
        for j in 0..=degree {
            let mut exponents = exponents.to_vec();
            exponents[v] = j;
            exponents[poly.variables() - 1] += j;
            terms.push((exponents, now.clone()));
            let next = (&now * slope - before * (degree - j + 1)) / (j + 1);
            before = std::mem::replace(&mut now, next);
        }
    }
    Ok(Poly::from_terms(poly.variables(), terms))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ParameterKind;

    fn fraction<const N: usize>(above: &[([u32; N], i64)], below: &[([u32; N], i64)]) -> Fraction {
        let poly = |terms: &[([u32; N], i64)]| {
            Poly::from_terms(N, terms.iter().map(|(e, c)| (e, IBig::from(*c))))
        };
        Fraction { numerator: poly(above), denominator: poly(below) }
    }

    #[test]
    fn cosine_sine_and_tangent_take_their_textbook_forms() {
        let map = RationalMap {
            coordinates: ["cos", "sin", "tan"].map(String::from).into(),
            parameters: vec![Parameter { name: "t".into(), kind: ParameterKind::Angle(1) }],
            constants: Vec::new(),
            radicands: vec![IBig::NEG_ONE],
            fractions: vec![
                fraction(&[([2, 0], 1), ([0, 0], 1)], &[([1, 0], 2)]),
                fraction(&[([2, 0], 1), ([0, 0], -1)], &[([1, 1], 2)]),
                fraction(&[([2, 0], 1), ([0, 0], -1)], &[([2, 1], 1), ([0, 1], 1)]),
            ],
        };
        let real = map.half_angle(&Control::new()).unwrap();
        let expected = [
            fraction(&[([0], 1), ([2], -1)], &[([0], 1), ([2], 1)]),
            fraction(&[([1], 2)], &[([0], 1), ([2], 1)]),
            fraction(&[([1], -2)], &[([0], -1), ([2], 1)]),
        ];
        assert_eq!(real.fractions, expected);
        assert_eq!((real.parameters, real.radicands), (vec![Parameter::plain("t")], Vec::new()));
    }
}
