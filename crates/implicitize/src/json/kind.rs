//! The two fields that start every result: `format` and `result`.

use serde::{Deserialize, Serialize};

/// The version in the field `format`. New fields and new kinds of result do not change it.
pub(super) const FORMAT: u32 = 1;

/// What a result is: the value of its field `result`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Analysis,
    Approximation,
    Basis,
    Degree,
    Envelope,
    Equation,
    Face,
    Intersection,
    Kernel,
    NumericalEquation,
    Outcome,
    Piece,
    Placement,
    Stability,
    Support,
    Trial,
}

impl Kind {
    /// For files saved before there was a field `result`: the first of these fields that a result
    /// has tells its kind.
    const TELLTALE_FIELDS: [(&str, Self); 14] = [
        ("axes", Self::Approximation),
        ("numerical", Self::NumericalEquation),
        ("members", Self::Envelope),
        ("order", Self::Basis),
        ("polynomials", Self::Equation),
        ("convention", Self::Kernel),
        ("summaries", Self::Stability),
        ("seconds", Self::Outcome),
        ("rows_per_column", Self::Trial),
        ("predictor", Self::Support),
        ("proper", Self::Analysis),
        ("status", Self::Placement),
        ("multiplicity", Self::Intersection),
        ("source", Self::Piece),
    ];

    /// The kind of a result that does not state it, from the names of its fields.
    pub(super) fn of_unlabelled(has_field: impl Fn(&str) -> bool) -> Option<Self> {
        Self::TELLTALE_FIELDS.iter().find(|(field, _)| has_field(field)).map(|&(_, kind)| kind)
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}
