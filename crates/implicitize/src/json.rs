//! What the JSON forms of all results share.

use crate::Polynomial;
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
    #[serde(serialize_with = "displayed")]
    text: &'a Polynomial,
    terms: Vec<TermJson<'a>>,
}

#[derive(Serialize)]
struct TermJson<'a> {
    exponents: &'a [u32],
    #[serde(serialize_with = "displayed")]
    coefficient: crate::Integer<'a>,
}

impl<'a> From<&'a Polynomial> for PolynomialJson<'a> {
    fn from(text: &'a Polynomial) -> Self {
        let terms =
            text.terms().map(|t| TermJson { exponents: t.exponents, coefficient: t.coefficient });
        Self { text, terms: terms.collect() }
    }
}
