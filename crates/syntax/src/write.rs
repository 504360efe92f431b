//! Polynomials to text.

use dashu::base::{Sign, UnsignedAbs};
use implicitize_algebra::{MonomialOrder, Poly};
use std::fmt::Write;

/// How a notation writes products and powers.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// What stands between two factors.
    pub times: &'static str,
    /// What stands before and after an exponent.
    pub power: [&'static str; 2],
}

impl Notation {
    /// `3*x^2*y`.
    pub const PLAIN: Self = Self { times: "*", power: ["^", ""] };

    /// The sum of terms, each given by its sign, the text of its magnitude and its exponents.
    ///
    /// In each term the variables from position `coordinates` on come first.
    pub fn sum<'a>(
        self,
        terms: impl IntoIterator<Item = (bool, String, &'a [u32])>,
        names: &[String],
        coordinates: usize,
    ) -> String {
        let mut text = String::new();
        for (negative, magnitude, exponents) in terms {
            text += match (text.is_empty(), negative) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            let start = text.len();
            if magnitude != "1" || exponents.iter().all(|&e| e == 0) {
                text += &magnitude;
            }
            for v in (coordinates..names.len()).chain(0..coordinates).filter(|&v| exponents[v] > 0)
            {
                if text.len() > start {
                    text += self.times;
                }
                text += &names[v];
                if exponents[v] > 1 {
                    let _ = write!(text, "{}{}{}", self.power[0], exponents[v], self.power[1]);
                }
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// The polynomial as plain text, terms descending in `order`. In each term the variables from
/// position `coordinates` on come first.
pub fn write_polynomial(
    poly: &Poly,
    names: &[String],
    coordinates: usize,
    order: MonomialOrder,
) -> String {
    let terms = poly.monomials().ranking(order).into_iter().rev().map(|i| {
        let c = &poly.coefficients()[i];
        (c.sign() == Sign::Negative, c.unsigned_abs().to_string(), &poly.monomials()[i])
    });
    Notation::PLAIN.sum(terms, names, coordinates)
}
