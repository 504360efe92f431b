//! The table reader. The first byte picks the columns that are wanted, and what they may hold.

#![no_main]

use implicitize_base::Control;
use implicitize_syntax::{decode, parse_real};
use implicitize_table::{Entries, Table, Wanted, looks_like_table};
use std::time::Duration;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let control = Control::new().timeout(Duration::from_millis(200)).max_memory(256 << 20);
    let Ok(text) = decode(rest.to_vec(), &control) else { return };
    looks_like_table(&text);
    let names = ["x", "y"].map(String::from);
    let (wanted, entries) = match choice % 4 {
        0 => (Wanted::Coordinates, Entries::Real),
        1 => (Wanted::All, Entries::Complex),
        2 => (Wanted::Named(&names), Entries::Exponents),
        _ => (Wanted::Named(&names[..1]), Entries::Expressions(|cell| parse_real(cell).ok())),
    };
    if let Ok(table) = Table::read(&text, wanted, entries, &control) {
        assert!(table.rows().len() > 0 && table.values.iter().all(|value| value.is_finite()));
    }
});
