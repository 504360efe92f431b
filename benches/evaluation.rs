//! Times value and gradient at the points of a file, for `scripts/benchmark/evaluation.py`.
//!
//! Its arguments are an equation file and a file of doubles, three for each point. It prints its
//! best time in seconds, and then the value and gradient at the first points as JSON.

use implicitize::nalgebra::{Point3, Vector3};
use implicitize::query::Shape;
use implicitize::{Control, ParseOptions, Source};
use std::time::Instant;

const REPEATS: usize = 5;
const SHOWN: usize = 100;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: evaluation EQUATIONS POINTS".into());
    };
    let control = Control::new();
    let shape = Shape::read(&Source::open(input, &control)?, &ParseOptions::new(), None, &control)?;
    let evaluator = &shape.parts()[0].evaluators(&control)?[0];
    let bytes = std::fs::read(path)?;
    let numbers: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let points: Vec<Point3<f64>> = numbers.chunks_exact(3).map(Point3::from_slice).collect();
    let (mut best, mut shown) = (f64::INFINITY, Vec::new());
    for _ in 0..REPEATS {
        // Room for the results is part of the time, as it is for NumPy.
        let start = Instant::now();
        let (mut values, mut gradients) =
            (vec![0.0; points.len()], vec![Vector3::zeros(); points.len()]);
        evaluator.values_and_gradients(&points, &mut values, &mut gradients, &control)?;
        best = best.min(start.elapsed().as_secs_f64());
        let scale = (evaluator.exponent() as f64).exp2();
        let row = |(value, g): (&f64, &Vector3<f64>)| [*value, g.x, g.y, g.z].map(|x| x * scale);
        shown = values.iter().zip(&gradients).take(SHOWN).map(row).collect();
    }
    println!("{best}\n{shown:?}");
    Ok(())
}
