//! The constant pi as a number, where the answer is numerical anyway.

use implicitize_algebra::{Fraction, IBig, Number, Poly, RationalMap};
use std::borrow::Cow;

/// The first digits of pi: more than refinement ever asks for in a numerical answer.
const DIGITS: &str =
    "31415926535897932384626433832795028841971693993751058209749445923078164062862";

/// `map` with a decimal in place of pi, which exact algebra takes for one more symbolic constant.
pub fn with_pi_as_number(map: &RationalMap) -> Cow<'_, RationalMap> {
    let variables = map.equation_variables();
    let is_pi = |&c: &usize| variables.number(map.coordinates.len() + c) == Some(Number::Pi);
    let Some(constant) = (0..map.constants.len()).find(is_pi) else { return Cow::Borrowed(map) };
    let pi = map.parameters.len() + constant;
    let above: IBig = DIGITS.parse().expect("these are digits");
    let below = IBig::from(10).pow(DIGITS.len() - 1);
    let kept: Vec<usize> = (0..map.ring_size()).filter(|&v| v != pi).collect();
    let substituted = |Fraction { numerator, denominator }: &Fraction| {
        // Both are multiplied by one power of ten, which leaves integers.
        let degree = numerator.degree_in(pi).max(denominator.degree_in(pi)) as usize;
        let [numerator, denominator] = [numerator, denominator].map(|poly| {
            let value = |(exponents, c): (&[u32], &IBig)| {
                let power = exponents[pi] as usize;
                c * above.pow(power) * below.pow(degree - power)
            };
            let values = poly.terms().map(value).collect();
            Poly::merging(&poly.monomials().project(&kept), values, |a, b| a + b)
        });
        Fraction { numerator, denominator }
    };
    let mut numerical = map.clone();
    numerical.constants.remove(constant);
    numerical.fractions = map.fractions.iter().map(substituted).collect();
    Cow::Owned(numerical)
}
