//! The released items of `implicitize::groebner`.

use crate::assert_names;
use implicitize::groebner::{Basis, NormalForm, Options, Order, System, basis};
use implicitize::{
    Certificate, Certify, Control, Integer, Named, ParseOptions, Polynomial, Result, Source, Stats,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&System, &Options) -> Result<Basis> = basis;

// `NormalForm`

implements!(NormalForm: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
const _: fn(&NormalForm) -> &Polynomial = NormalForm::numerator;
const _: fn(&NormalForm) -> Integer<'_> = NormalForm::denominator;
const _: fn(&NormalForm) -> bool = NormalForm::is_zero;

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, Order) -> Options = Options::order;
const _: fn(Options, Certify) -> Options = Options::certify;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

fn options_eliminate(
    options: Options,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> Options {
    Options::eliminate(options, names)
}

// `Order`

implements!(Order: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Order: FromStr<Err = implicitize::Error>);

// `System`

implements!(System: Clone, Debug, Eq, PartialEq, Send, Sync);
implements!(System: FromStr<Err = implicitize::Error>);
const _: fn(&Source, &ParseOptions, &Control) -> Result<System> = System::read;
const _: fn(&[Polynomial]) -> Result<System> = System::from_polynomials;
const _: fn(&System) -> Vec<String> = System::variables;

// `Basis`

implements!(Basis: Clone, Debug, Display, Send, Sync);
const _: fn(&Basis, &Basis, &Control) -> Result<bool> = Basis::same_ideal;
const _: fn(&Basis) -> &[Polynomial] = Basis::polynomials;
const _: fn(&Basis) -> &[String] = Basis::variables;
const _: fn(&Basis) -> &[String] = Basis::eliminated;
const _: fn(&Basis) -> Order = Basis::order;
const _: fn(&Basis) -> &Certificate = Basis::certificate;
const _: fn(&Basis) -> &Stats = Basis::stats;
const _: fn(&Basis) -> String = Basis::to_json;

fn basis_normal_form(
    basis: &Basis,
    polynomial: impl Display,
    control: &Control,
) -> Result<NormalForm> {
    Basis::normal_form(basis, polynomial, control)
}

fn basis_contains(basis: &Basis, polynomial: impl Display, control: &Control) -> Result<bool> {
    Basis::contains(basis, polynomial, control)
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[(Order::Grevlex, "grevlex"), (Order::Lex, "lex")]);
}
