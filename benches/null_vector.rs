//! Times the numerical null vector of a matrix, for `scripts/benchmark/numeric.py`.
//!
//! Arguments: the number of rows, and a file of native doubles stored by columns. It prints its
//! best time, and then the vector.

use implicitize_base::Control;
use implicitize_kernel::svd::Factored;
use nalgebra::DMatrix;
use std::error::Error;
use std::time::Instant;

const RUNS: usize = 5;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, rows, path] = &arguments[..] else { return Err("expected ROWS FILE".into()) };
    let (rows, bytes) = (rows.parse::<usize>()?, std::fs::read(path)?);
    let entries = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes);
    let matrix = DMatrix::from_iterator(rows, bytes.len() / 8 / rows, entries);
    let (mut best, mut vector) = (f64::INFINITY, Vec::new());
    for _ in 0..RUNS {
        let start = Instant::now();
        let factored = Factored::new(matrix.clone(), &Control::new())?.ok_or("overflow")?;
        vector = factored.null_vector(matrix.ncols()).ok_or("overflow")?.entries().to_vec();
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!("{best}\n{vector:?}");
    Ok(())
}
