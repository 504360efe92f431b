//! The readers of saved JSON, and a query on each shape that they accept.

#![no_main]

use implicitize::approx::Approximation;
use implicitize::query::{Options, Point, Shape};
use implicitize::stability::{Outcome, Trial};
use implicitize::{Control, Equation, ParseOptions, Source};
use std::time::Duration;

libfuzzer_sys::fuzz_target!(|text: &str| {
    // Any other text would be read as equations, which have a target of their own.
    if !text.starts_with("{\"") {
        return;
    }
    let _ = (Equation::from_json(text), Approximation::from_json(text));
    let _ = (Trial::from_json(text), Outcome::from_json(text));
    let control = Control::new().timeout(Duration::from_millis(200)).max_memory(256 << 20);
    let Ok(shape) = Shape::read(&Source::new(text), &ParseOptions::new(), None, &control) else {
        return;
    };
    let options = Options::new().control(control);
    for point in ["1,2", "1,2,3"] {
        let _ = shape.locate(&point.parse::<Point>().unwrap(), &options);
    }
});
