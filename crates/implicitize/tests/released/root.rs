//! The released items at the root of `implicitize`.

use crate::assert_names;
use implicitize::support::Predictor;
use implicitize::svd::Recipe;
use implicitize::{
    Certificate, Certify, Control, Equation, Error, ErrorKind, Event, Integer, Location, Method,
    Named, Options, Parametrization, ParseOptions, Polynomial, Result, Source, Stats, Term,
    equation,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;
use std::time::Duration;

const _: fn(&Parametrization, &Options) -> Result<Equation> = equation;

// `Certificate`

implements!(Certificate: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
const _: fn(&Certificate) -> bool = Certificate::is_proof;
const _: fn(&Certificate) -> Option<f64> = Certificate::error_bound;

// `Certify`

implements!(Certify: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Certify: FromStr<Err = implicitize::Error>);

// `Equation`

implements!(Equation: Clone, Debug, Display, Send, Sync);
const _: fn(&Equation) -> &[Polynomial] = Equation::polynomials;
const _: fn(&Equation) -> &[String] = Equation::variables;
const _: fn(&Equation) -> &[String] = Equation::coordinates;
const _: fn(&Equation) -> &[String] = Equation::parameters;
const _: fn(&Equation) -> Method = Equation::method;
const _: fn(&Equation) -> &Certificate = Equation::certificate;
const _: fn(&Equation) -> &Stats = Equation::stats;
const _: fn(&Equation) -> bool = Equation::is_complete;
const _: fn(&Equation) -> String = Equation::to_json;
const _: fn(&str) -> Result<Equation> = Equation::from_json;

// `Stats`

implements!(Stats: Clone, Debug, Default, DeserializeOwned, Eq, PartialEq, Serialize, Send, Sync);

fn stats_fields(stats: Stats) {
    let _: String = stats.route;
    let _: usize = stats.columns;
    let _: usize = stats.primes;
    let _: usize = stats.unlucky_primes;
}

// `Control`

implements!(Control: Clone, Debug, Default, Send, Sync);
const _: fn() -> Control = Control::new;
const _: fn(Control, Duration) -> Control = Control::timeout;
const _: fn(Control, u64) -> Control = Control::max_memory;
const _: fn(&Control) = Control::cancel;

fn control_observe(
    control: Control,
    observer: impl Fn(Event<'_>) + Send + Sync + 'static,
) -> Control {
    Control::observe(control, observer)
}

// `Error`

implements!(Error: Clone, Debug, Display, Eq, PartialEq, std::error::Error, Send, Sync);
const _: fn(&Error) -> ErrorKind = Error::kind;
const _: fn(&Error) -> &str = Error::message;
const _: fn(&Error) -> Option<&Location> = Error::location;
const _: fn(&Error) -> Option<&str> = Error::help;

fn error_new(kind: ErrorKind, message: impl Into<String>) -> Error {
    Error::new(kind, message)
}

// `ErrorKind`

implements!(ErrorKind: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
const _: &[ErrorKind] =
    &[ErrorKind::Io, ErrorKind::Input, ErrorKind::NoAnswer, ErrorKind::Limit, ErrorKind::Cancelled];

// `Event`

implements!(Event<'static>: Clone, Copy, Debug, Send, Sync);
const _: fn(&'static str) -> Event<'static> = Event::Note;
const _: fn(&'static str) -> Event<'static> = Event::Detail;

fn event_progress<'a>(event: Event<'a>) -> Option<(&'a str, u64, Option<u64>)> {
    match event {
        Event::Progress { stage, done, total, .. } => Some((stage, done, total)),
        _ => None,
    }
}

// `Location`

implements!(Location: Clone, Debug, Eq, PartialEq, Send, Sync);

fn location_fields(location: Location) {
    let _: usize = location.line;
    let _: usize = location.column;
}

// `Method`

implements!(Method: Clone, Copy, Debug, Default, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Method: FromStr<Err = implicitize::Error>);

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, Method) -> Options = Options::method;
const _: fn(Options, Predictor) -> Options = Options::predictor;
const _: fn(Options, Certify) -> Options = Options::certify;
const _: fn(Options, Recipe) -> Options = Options::recipe;
const _: fn(Options, u32) -> Options = Options::max_degree;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

// `Parametrization`

implements!(Parametrization: Clone, Debug, Eq, PartialEq, Send, Sync);
implements!(Parametrization: FromStr<Err = implicitize::Error>);
const _: fn(&Source, &ParseOptions, &Control) -> Result<Parametrization> = Parametrization::read;
const _: fn(&Parametrization) -> &[String] = Parametrization::coordinates;
const _: fn(&Parametrization) -> Vec<String> = Parametrization::parameters;
const _: fn(&Parametrization) -> &[String] = Parametrization::constants;

// `ParseOptions`

implements!(ParseOptions: Clone, Debug, Default, Send, Sync);
const _: fn() -> ParseOptions = ParseOptions::new;
const _: fn(ParseOptions, usize) -> ParseOptions = ParseOptions::piece;

fn parse_options_parameters(
    parse_options: ParseOptions,
    names: impl IntoIterator<Item = impl Into<String>>,
) -> ParseOptions {
    ParseOptions::parameters(parse_options, names)
}

fn parse_options_set(
    parse_options: ParseOptions,
    name: impl Into<String>,
    value: impl Into<String>,
) -> ParseOptions {
    ParseOptions::set(parse_options, name, value)
}

// `Integer`

implements!(Integer<'static>: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);

fn integer_to_i128(integer: Integer<'_>) -> Option<i128> {
    Integer::to_i128(integer)
}

fn integer_to_f64(integer: Integer<'_>) -> f64 {
    Integer::to_f64(integer)
}

fn integer_to_le_bytes(integer: Integer<'_>) -> Vec<u8> {
    Integer::to_le_bytes(integer)
}

// `Polynomial`

implements!(Polynomial: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
const _: fn(&Polynomial) -> &[String] = Polynomial::variables;
const _: fn(&Polynomial) -> u64 = Polynomial::degree;
const _: fn(&str) -> Result<Vec<Polynomial>> = Polynomial::all_from_json;

fn polynomial_terms(polynomial: &Polynomial) -> impl ExactSizeIterator<Item = Term<'_>> {
    Polynomial::terms(polynomial)
}

// `Term`

implements!(Term<'static>: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);

fn term_fields<'a>(term: Term<'a>) {
    let _: &'a [u32] = term.exponents;
    let _: Integer<'a> = term.coefficient;
}

// `Source`

implements!(Source: Clone, Debug, Send, Sync);
const _: fn(&Source) -> Option<&str> = Source::name;
const _: fn(&Source) -> &str = Source::text;

fn source_new(text: impl Into<String>) -> Source {
    Source::new(text)
}

fn source_open(path: impl AsRef<Path>, control: &Control) -> Result<Source> {
    Source::open(path, control)
}

fn source_read(reader: impl Read, name: impl Into<String>, control: &Control) -> Result<Source> {
    Source::read(reader, name, control)
}

// `Result`

const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |result| result;

// `Named`, which a user may implement with these items alone.

#[derive(Clone, Copy)]
struct OwnChoice;

impl Named for OwnChoice {
    const ALL: &'static [Self] = &[Self];

    fn name(self) -> &'static str {
        "own"
    }
}

fn named_supertraits(choice: impl Named) -> impl Copy + Send + Sync + 'static {
    choice
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[(Certify::Probable, "probable"), (Certify::Proof, "proof")]);
    assert_names(&[
        (Method::Auto, "auto"),
        (Method::Modular, "modular"),
        (Method::Svd, "svd"),
        (Method::Sylvester, "sylvester"),
        (Method::Bezout, "bezout"),
        (Method::MuBasis, "mu-basis"),
        (Method::Groebner, "groebner"),
    ]);
}
