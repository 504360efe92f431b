//! The released items of `implicitize::support`.

use crate::assert_names;
use implicitize::support::{Constraint, Options, Predictor, Support, Symbol, support};
use implicitize::svd::Angles;
use implicitize::{Control, Named, Parametrization, Polynomial, Result};
use serde::Serialize;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&Parametrization, &Options) -> Result<Support> = support;

// `Predictor`

implements!(Predictor: Clone, Copy, Debug, Default, Display);
implements!(Predictor: Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Predictor: FromStr<Err = implicitize::Error>);

// `Symbol`

implements!(Symbol: Clone, Debug, Eq, PartialEq, Send, Sync);

fn symbol_fields(symbol: Symbol) {
    let _: String = symbol.name;
    let _: Vec<u32> = symbol.exponents;
    let _: Polynomial = symbol.value;
}

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, Predictor) -> Options = Options::predictor;
const _: fn(Options, Angles) -> Options = Options::angles;
const _: fn(Options, bool) -> Options = Options::symbolic;
const _: fn(Options, u32) -> Options = Options::peel;
const _: fn(Options, bool) -> Options = Options::count;
const _: fn(Options, bool) -> Options = Options::points;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

// `Constraint`

implements!(Constraint: Clone, Debug, Eq, PartialEq, Serialize, Send, Sync);

fn constraint_fields(constraint: Constraint) {
    let _: Vec<i128> = constraint.normal;
    let _: i128 = constraint.offset;
}

// `Support`

implements!(Support: Clone, Debug, Display, Send, Sync);
const _: fn(&Support) -> String = Support::to_json;
const _: fn(&Support) -> &[String] = Support::variables;
const _: fn(&Support) -> Predictor = Support::predictor;
const _: fn(&Support) -> bool = Support::is_exact;
const _: fn(&Support) -> usize = Support::dimension;
const _: fn(&Support) -> &[Vec<i64>] = Support::vertices;
const _: fn(&Support) -> Vec<Constraint> = Support::facets;
const _: fn(&Support) -> Vec<Constraint> = Support::equations;
const _: fn(&Support, &[u32]) -> bool = Support::contains;
const _: fn(&Support) -> Option<u64> = Support::lattice_point_count;
const _: fn(&Support) -> &[Symbol] = Support::symbols;
const _: fn(&Support) -> Option<&[Polynomial]> = Support::products;

fn support_points(support: &Support) -> Option<impl ExactSizeIterator<Item = &[u32]>> {
    Support::points(support)
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Predictor::Auto, "auto"),
        (Predictor::Curve, "curve"),
        (Predictor::Resultant, "resultant"),
        (Predictor::Simplex, "simplex"),
        (Predictor::Box, "box"),
    ]);
}
