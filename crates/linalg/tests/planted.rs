//! Factorizations of matrices whose spectra are planted.

use approx::assert_abs_diff_eq;
use implicitize_linalg::*;
use nalgebra::{DMatrix, DVector};

/// Orthonormal columns of the discrete sine transform.
fn sines(rows: usize, columns: usize) -> DMatrix<f64> {
    let period = 2 * (rows + 1);
    DMatrix::from_fn(rows, columns, |i, j| {
        let turns = ((i + 1) * (j + 1) % period) as f64 / period as f64;
        (std::f64::consts::TAU * turns).sin() * (4.0 / period as f64).sqrt()
    })
}

fn planted(rows: usize, values: &[f64]) -> DMatrix<f64> {
    let diagonal = DMatrix::from_diagonal(&DVector::from_column_slice(values));
    product(&product(&sines(rows, values.len()), &diagonal), &sines(values.len(), values.len()))
}

#[test]
fn small_singular_values_survive() {
    for (rows, columns) in [(2, 2), (9, 5), (200, 64), (150, 150), (700, 331)] {
        let values: Vec<f64> =
            (0..columns).map(|j| 1e-14f64.powf(j as f64 / (columns - 1) as f64)).collect();
        let matrix = planted(rows, &values);
        let found = svd(&matrix).unwrap();
        let (alone, images) = (singular_values(&matrix).unwrap(), product(&matrix, &found.vectors));
        for (j, value) in values.into_iter().enumerate() {
            for found in [found.values[j], alone[j], images.column(j).norm()] {
                assert_abs_diff_eq!(found, value, epsilon = 4e-15 + 1e-13 * value);
            }
        }
    }
}

#[test]
fn least_squares_finds_a_planted_solution_on_any_number_of_threads() {
    let matrix = planted(600, &(1..=400).map(f64::from).collect::<Vec<_>>());
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Qr::new(matrix.clone()))
    };
    let (qr, expected) = (on(1), sines(400, 2));
    assert_eq!(qr.r(), on(3).r());
    let right = product(&matrix, &expected);
    let (mut direct, mut normal) = (qr.project(&right), transposed_product(&matrix, &right));
    solve_upper_transposed(qr.r(), &mut normal);
    assert!((normal - &direct).amax() < 1e-10);
    solve_upper(qr.r(), &mut direct);
    assert!((direct - expected).amax() < 1e-12);
}

#[test]
fn eigenvalues_come_greatest_first() {
    for size in [1, 3, 40, 150] {
        let values: Vec<f64> = (0..size).map(|j| 2.0 - j as f64).collect();
        let found = symmetric_eigen(&planted(size, &values)).unwrap();
        assert_abs_diff_eq!(found.values[..], values[..], epsilon = 1e-11);
        let overlaps = transposed_product(&found.vectors, &sines(size, size));
        assert!(overlaps.diagonal().iter().all(|x| (x.abs() - 1.0).abs() < 1e-10));
    }
}

#[test]
fn odd_matrices_cause_no_panic() {
    for (rows, columns) in [(0, 0), (0, 3), (3, 0), (2, 5), (140, 140), (300, 70)] {
        for entry in [0.0, 1.0, 1e300, 1e-300] {
            let found = svd(&DMatrix::from_element(rows, columns, entry)).unwrap();
            let norm = entry * ((rows * columns) as f64).sqrt();
            let expected: Vec<f64> =
                (0..columns).map(|j| if j == 0 { norm } else { 0.0 }).collect();
            assert_abs_diff_eq!(found.values[..], expected[..], epsilon = 1e-13 * norm);
        }
    }
    let broken = DMatrix::from_element(3, 3, f64::NAN);
    assert!(svd(&broken).is_none() && symmetric_eigen(&broken).is_none());
    assert!(Qr::new(broken).r()[(0, 0)].is_nan());
    assert!(symmetric_eigen(&DMatrix::zeros(0, 0)).unwrap().values.is_empty());
}
