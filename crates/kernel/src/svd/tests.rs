//! Matrices with planted kernels.

use super::*;
use implicitize_algebra::IBig;
use implicitize_base::{Random, random};
use rand::Rng;

/// Small integers, with a planted rank.
fn planted(rows: usize, columns: usize, rank: usize, random: &mut Random) -> DMatrix<f64> {
    let mut entry = |_, _| f64::from(random.random_range(-99..100));
    DMatrix::from_fn(rows, rank, &mut entry) * DMatrix::from_fn(rank, columns, &mut entry)
}

fn factored(matrix: &DMatrix<f64>) -> Factored {
    Factored::new(matrix.clone(), &Control::new()).unwrap().unwrap()
}

#[test]
fn every_corank_is_read_from_the_gap() {
    let mut random = random(1, 0);
    for (rows, columns) in [(1, 1), (3, 9), (12, 12), (90, 70)] {
        for rank in 0..=rows.min(columns) {
            let factored = factored(&planted(rows, columns, rank, &mut random));
            assert_eq!(factored.corank(&factored.singular_values().unwrap(), 0.0), columns - rank);
            assert_eq!(
                factored.first_dependency(ROUNDING, &Control::new()),
                Ok(columns.min(rank + 1))
            );
        }
    }
}

#[test]
fn inverse_iteration_agrees_with_the_full_decomposition() {
    let factored = factored(&planted(200, 100, 99, &mut random(2, 0)));
    let (full, fast) = (factored.spectrum().unwrap(), factored.null_vector(100).unwrap());
    let overlap: f64 = full.vectors.column(99).iter().zip(fast.entries()).map(|(a, b)| a * b).sum();
    assert!((overlap.abs() - 1.0).abs() < 1e-13);
    assert!(fast.gap().least < 1e-15);
    assert!((0.5..2.0).contains(&(fast.gap().next * full.values[0] / full.values[98])));
}

/// A bidiagonal matrix, whose kernel is made of products of dozens of its entries.
#[test]
fn refinement_reaches_integers_far_longer_than_a_double() {
    const SIZE: usize = 40;
    let weights = |k: usize| (k as i64 + 1001, -(k as i64 * 37 % 1000 + 600));
    let matrix = DMatrix::from_fn(SIZE - 1, SIZE, |k, j| match j.wrapping_sub(k) {
        0 => weights(k).0 as f64,
        1 => weights(k).1 as f64,
        _ => 0.0,
    });
    let times = |x: &[IBig]| -> Vec<IBig> {
        (0..SIZE - 1).map(|k| &x[k] * weights(k).0 + &x[k + 1] * weights(k).1).collect()
    };
    let factored = factored(&matrix);
    let vector = factored.null_vector(SIZE).unwrap();
    let mut refinement = Refinement::new(vector);
    let integers = loop {
        let guess = refinement.rationalize(&[0; SIZE]);
        if let Some(integers) = guess.filter(|x| times(x).iter().all(IBig::is_zero)) {
            break integers;
        }
        let residual = |request: Request<'_>| {
            Ok((times(request.vector).iter().map(|r| r.to_f64().value()).collect(), f64::INFINITY))
        };
        assert!(refinement.step(residual).unwrap() && refinement.steps() < 20);
    };
    assert!(integers[0].to_string().len() > 40);
}

#[test]
fn refinement_stops_when_there_is_no_kernel() {
    let matrix = planted(20, 10, 10, &mut random(3, 0));
    let factored = factored(&matrix);
    let vector = factored.null_vector(10).unwrap();
    let mut refinement = Refinement::new(vector);
    let residual = |Request { vector: x, .. }: Request<'_>| {
        let row = |i| x.iter().enumerate().map(|(j, x)| x * matrix[(i, j)] as i64).sum::<IBig>();
        Ok(((0..20).map(|i| row(i).to_f64().value()).collect(), f64::INFINITY))
    };
    while refinement.step(residual).unwrap() {
        assert!(refinement.steps() < 10);
    }
}
