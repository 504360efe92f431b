//! The released items of `implicitize::envelope`.

use implicitize::envelope::{Envelope, Family, Options, envelope};
use implicitize::{Certificate, Control, ParseOptions, Polynomial, Result, Source};
use std::fmt::{Debug, Display};
use std::str::FromStr;

const _: fn(&Family, &Options) -> Result<Envelope> = envelope;

// `Family`

implements!(Family: Clone, Debug, Send, Sync);
implements!(Family: FromStr<Err = implicitize::Error>);
const _: fn(&Source, &ParseOptions, &Control) -> Result<Family> = Family::read;
const _: fn(&Family) -> &[String] = Family::coordinates;
const _: fn(&Family) -> Vec<String> = Family::parameters;
const _: fn(&Family) -> &[String] = Family::constants;

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

// `Envelope`

implements!(Envelope: Clone, Debug, Display, Send, Sync);
const _: fn(&Envelope) -> &Polynomial = Envelope::polynomial;
const _: fn(&Envelope) -> Option<&Polynomial> = Envelope::members;
const _: fn(&Envelope) -> &[Vec<Polynomial>] = Envelope::points;
const _: fn(&Envelope) -> &Certificate = Envelope::certificate;
const _: fn(&Envelope) -> String = Envelope::to_json;
