//! Polynomials to text.

use dashu_base::{BitTest, Sign, UnsignedAbs};
use implicitize_algebra::{MonomialOrder, Poly};
use rayon::prelude::*;
use std::fmt::Write;

/// So many bits of coefficients take about a millisecond to write, and are shared among threads.
const PARALLEL_BITS: usize = 1 << 19;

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
        terms: impl IntoIterator<Item = (bool, impl AsRef<str>, &'a [u32])>,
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
            if magnitude.as_ref() != "1" || exponents.iter().all(|&e| e == 0) {
                text += magnitude.as_ref();
            }
            for v in (coordinates..names.len()).chain(0..coordinates).filter(|&v| exponents[v] > 0)
            {
                if text.len() > start {
                    text += self.times;
                }
                // `2^(1/3)` needs brackets before an exponent of its own.
                if exponents[v] > 1 && is_power(&names[v]) {
                    let _ = write!(text, "({})", names[v]);
                } else {
                    text += &names[v];
                }
                if exponents[v] > 1 {
                    let _ = write!(text, "{}{}{}", self.power[0], exponents[v], self.power[1]);
                }
            }
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

/// Whether a name is an expression whose last operation is a power.
fn is_power(name: &str) -> bool {
    let root = name.strip_suffix(')').and_then(|name| name.rsplit_once("(1/"));
    root.is_some_and(|(base, index)| base.ends_with(['^', '*']) && index.parse::<u32>().is_ok())
}

/// The polynomial as plain text, terms descending in `order`. In each term the variables from
/// position `coordinates` on come first.
pub fn write_polynomial(
    poly: &Poly,
    names: &[String],
    coordinates: usize,
    order: MonomialOrder,
) -> String {
    Notation::PLAIN.sum(decimal_terms(poly, order), names, coordinates)
}

/// The terms as [`Notation::sum`] takes them, descending in `order`.
pub fn decimal_terms(poly: &Poly, order: MonomialOrder) -> Vec<(bool, String, &[u32])> {
    let term = |i: usize| {
        let (c, mut digits) = (&poly.coefficients()[i], String::new());
        digits.reserve(c.bit_len() / 3 + 2);
        let _ = write!(digits, "{}", c.unsigned_abs());
        (c.sign() == Sign::Negative, digits, &poly.monomials()[i])
    };
    let ranking = poly.monomials().ranking(order);
    if poly.coefficients().iter().map(BitTest::bit_len).sum::<usize>() < PARALLEL_BITS {
        ranking.into_iter().rev().map(term).collect()
    } else {
        ranking.into_par_iter().rev().map(term).collect()
    }
}
