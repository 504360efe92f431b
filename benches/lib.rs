//! Inputs and measurements that the benchmarks share.
//!
//! `cargo bench -p implicitize-benches` runs them all. `IMPLICITIZE_SIMD` chooses the instruction
//! set, and `RAYON_NUM_THREADS` the number of threads.

use implicitize_algebra::vector::simd::{self, Kernel, Lanes};
use implicitize_algebra::{Field, Primes};
use implicitize_base::random;
use implicitize_kernel::modular::Matrix;
use std::hint::black_box;

/// The field of the first working prime.
pub fn working_field() -> Field {
    Primes::new(&[]).next().expect("there are primes").field
}

/// Seeded random residues.
pub fn residues(field: Field, count: usize, stream: u64) -> Vec<u64> {
    let mut random = random(0, stream);
    (0..count).map(|_| field.random(&mut random)).collect()
}

/// A seeded random matrix.
pub fn random_matrix(field: Field, rows: usize, columns: usize) -> Matrix {
    Matrix::from_columns(rows, residues(field, rows * columns, 0))
}

/// Runs modular multiply-adds as fast as the selected instruction set can, and returns how many.
///
/// Their operands stay in the first-level cache, and their sums stay in registers and are never
/// reduced. No elimination can be faster unless it does fewer of them.
pub fn peak_multiply_adds(field: Field) -> u64 {
    simd::run(field, Peak)
}

struct Peak;

impl Peak {
    const STEPS: usize = 1 << 14;

    /// Adds to `N` independent sums: enough to hide the latency, and few enough for the registers.
    #[inline(always)]
    fn chains<L: Lanes, const N: usize>(lanes: L) -> u64 {
        // The factors are so small that no sum overflows.
        let left = black_box([lanes.splat(3); N]);
        let right = black_box([lanes.splat(5); 64]);
        let mut sums = [lanes.zero(); N];
        for _ in 0..Self::STEPS / right.len() {
            for &[b, c] in black_box(&right).as_chunks().0 {
                for (sum, &a) in sums.iter_mut().zip(&left) {
                    *sum = lanes.mul_add(lanes.mul_add(*sum, a, b), a, c);
                }
            }
        }
        black_box(sums);
        (Self::STEPS * N * L::WIDTH) as u64
    }
}

impl Kernel for Peak {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        match L::WIDTH {
            8 => Self::chains::<L, 8>(lanes),
            _ => Self::chains::<L, 4>(lanes),
        }
    }
}
