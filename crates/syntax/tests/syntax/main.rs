//! The readers, against values that the tests compute on their own.

mod damaged;
mod domains;
mod limits;
mod pasted;
mod saved;
mod systems;
mod typed;
mod values;

use implicitize_algebra::RationalMap;
use implicitize_base::{Control, Event, Result};
use implicitize_syntax::{Symbols, parse_map};
use std::sync::{Arc, Mutex};

/// The result of `run`, and its notes on one line each.
fn noted<T>(run: impl FnOnce(&Control) -> T) -> (T, String) {
    let notes = Arc::new(Mutex::new(String::new()));
    let shared = notes.clone();
    let result = run(&Control::new().observe(move |event| {
        if let Event::Note(note) = event {
            *shared.lock().unwrap() += &format!("{note}\n");
        }
    }));
    (result, notes.lock().unwrap().clone())
}

fn try_map(text: &str) -> Result<RationalMap> {
    parse_map(text, &Symbols::default(), &Control::new())
}

fn map(text: &str) -> RationalMap {
    try_map(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}
