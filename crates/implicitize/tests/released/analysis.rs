//! The released items of `implicitize::analysis`.

use implicitize::analysis::{Analysis, Formula, Options, Reparametrization, analyze};
use implicitize::{Certificate, Control, Parametrization, Polynomial, Result};
use std::fmt::{Debug, Display};

const _: fn(&Parametrization, &Options) -> Result<Analysis> = analyze;

// `Formula`

implements!(Formula: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
const _: fn(&Formula) -> &str = Formula::name;
const _: fn(&Formula) -> &Polynomial = Formula::numerator;
const _: fn(&Formula) -> &Polynomial = Formula::denominator;

// `Options`

implements!(Options: Clone, Debug, Default, Send, Sync);
const _: fn() -> Options = Options::new;
const _: fn(Options, bool) -> Options = Options::complete;
const _: fn(Options, u64) -> Options = Options::seed;
const _: fn(Options, Control) -> Options = Options::control;

// `Analysis`

implements!(Analysis: Clone, Debug, Display, Send, Sync);
const _: fn(&Analysis) -> String = Analysis::to_json;
const _: fn(&Analysis) -> usize = Analysis::dimension;
const _: fn(&Analysis) -> bool = Analysis::is_independent;
const _: fn(&Analysis) -> bool = Analysis::is_proper;
const _: fn(&Analysis) -> Option<u64> = Analysis::map_degree;
const _: fn(&Analysis) -> Option<&[Formula]> = Analysis::inversion;
const _: fn(&Analysis) -> Option<&[Polynomial]> = Analysis::relations;
const _: fn(&Analysis) -> Option<&Reparametrization> = Analysis::reparametrization;
const _: fn(&Analysis) -> Option<&[Polynomial]> = Analysis::mu_basis;
const _: fn(&Analysis) -> &[&'static str] = Analysis::omitted;
const _: fn(&Analysis) -> Option<&Certificate> = Analysis::certificate;

// `Reparametrization`

implements!(Reparametrization: Clone, Debug, Send, Sync);
const _: fn(&Reparametrization) -> &Parametrization = Reparametrization::parametrization;
const _: fn(&Reparametrization) -> &[Formula] = Reparametrization::substitution;
const _: fn(&Reparametrization) -> &[Formula] = Reparametrization::formulas;
const _: fn(&Reparametrization) -> u64 = Reparametrization::map_degree;
const _: fn(&Reparametrization) -> Option<&[Formula]> = Reparametrization::inversion;
