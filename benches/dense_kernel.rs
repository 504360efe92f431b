//! Times the dense modular kernel for `scripts/benchmark`, and prints one line of JSON.
//!
//! The arguments are a prime, a number of rows, and a file of residues, column by column, as words
//! in the machine's byte order.

use implicitize_algebra::Field;
use implicitize_base::Control;
use implicitize_benches::peak_multiply_adds;
use implicitize_kernel::modular::{Matrix, null_space};
use std::error::Error;
use std::time::Instant;

const REPEATS: usize = 5;
const PEAK_REPEATS: usize = 500;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [prime, rows, path] = &arguments[..] else {
        return Err("usage: dense-kernel PRIME ROWS FILE".into());
    };
    let (field, bytes) = (Field::new(prime.parse()?), std::fs::read(path)?);
    let entries = bytes.as_chunks().0.iter().map(|&word| field.reduce(u64::from_ne_bytes(word)));
    let matrix = Matrix::from_columns(rows.parse()?, entries.collect());
    let (mut seconds, mut basis) = (f64::INFINITY, Vec::new());
    for _ in 0..REPEATS {
        let (copy, start) = (matrix.clone(), Instant::now());
        basis = null_space(field, copy, &Control::new())?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    let rate = |_| {
        let start = Instant::now();
        peak_multiply_adds(field) as f64 / start.elapsed().as_secs_f64()
    };
    let peak = (0..PEAK_REPEATS).map(rate).fold(0.0, f64::max);
    let vector = basis.first().ok_or("the columns are independent")?;
    println!(r#"{{"seconds": {seconds}, "peak": {peak}, "vector": {vector:?}}}"#);
    Ok(())
}
