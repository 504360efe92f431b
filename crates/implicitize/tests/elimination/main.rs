//! The classical methods, analyses and envelopes, against answers that are known or planted.

mod analysis;
mod classical;
mod envelope;
mod trochoids;

use implicitize::{Control, Event, Method, Options, Parametrization, Polynomial, equation};
use implicitize_algebra::gcd::Ring;
use implicitize_syntax::{Purpose, Symbols, parse_system};
use std::sync::{Arc, Mutex};

const CLASSICAL: [Method; 3] = [Method::Sylvester, Method::Bezout, Method::MuBasis];

fn parse(text: &str) -> Parametrization {
    text.parse().unwrap()
}

fn implicit(text: &str, method: Method) -> Polynomial {
    let answer = equation(&parse(text), &Options::new().method(method));
    answer.unwrap_or_else(|error| panic!("{method} on {text}: {error}")).polynomials()[0].clone()
}

/// Asserts that two polynomials differ by a nonzero scalar.
#[track_caller]
fn assert_proportional(found: impl ToString, expected: impl ToString) {
    let (found, expected, control) = (found.to_string(), expected.to_string(), Control::new());
    let text = format!("{found} = 0\n{expected} = 0");
    let system = parse_system(&text, &Symbols::default(), Purpose::Ideal, &control).unwrap();
    let normal = |i: usize| Ring::new(&system.radicands, &control).normal(&system.polynomials[i]);
    assert!(normal(0) == normal(1), "found {found}, expected {expected}");
}

/// The lines that `work` reports to its control.
fn details(work: impl FnOnce(Control)) -> Vec<String> {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let sink = lines.clone();
    work(Control::new().observe(move |event| {
        if let Event::Detail(text) | Event::Note(text) = event {
            sink.lock().unwrap().push(text.to_string());
        }
    }));
    std::mem::take(&mut lines.lock().unwrap())
}
