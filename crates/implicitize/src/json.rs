//! What the JSON forms of all results share.

use crate::Polynomial;
use implicitize_syntax::{Notation, decimal_terms};
use serde::{Serialize, Serializer};

/// The version in every object's `format` field.
pub(crate) const FORMAT: u32 = 1;

/// One line of JSON, without its line feed: `format`, then the fields of `body`.
pub(crate) fn line(body: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Versioned<T> {
        format: u32,
        #[serde(flatten)]
        body: T,
    }
    serde_json::to_string(&Versioned { format: FORMAT, body })
        .expect("results are maps with string keys")
}

/// Writes a value as the string that it displays as, for `#[serde(serialize_with)]`.
pub(crate) fn displayed<S: Serializer>(
    value: &impl std::fmt::Display,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_str(value)
}

/// The `text` and `terms` of one polynomial.
#[derive(Serialize)]
pub(crate) struct PolynomialJson<'a> {
    text: String,
    terms: Vec<TermJson<'a>>,
}

#[derive(Serialize)]
struct TermJson<'a> {
    exponents: &'a [u32],
    coefficient: String,
}

impl<'a> From<&'a Polynomial> for PolynomialJson<'a> {
    fn from(polynomial: &'a Polynomial) -> Self {
        let terms = decimal_terms(&polynomial.poly, polynomial.order);
        let borrowed =
            terms.iter().map(|(negative, digits, exponents)| (*negative, digits, *exponents));
        let text = Notation::PLAIN.sum(borrowed, &polynomial.variables, polynomial.coordinates);
        let term = |(negative, mut coefficient, exponents): (bool, String, _)| {
            coefficient.insert_str(0, if negative { "-" } else { "" });
            TermJson { exponents, coefficient }
        };
        Self { text, terms: terms.into_iter().map(term).collect() }
    }
}
