//! Singular values and symmetric eigenvalues.

use crate::{Qr, view, view_mut};
use faer::Par;
use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::svd::{ComputeSvdVectors, svd_scratch};
use nalgebra::DMatrix;

/// Singular values or eigenvalues, with their vectors.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// One value for each column of the matrix, greatest first.
    pub values: Vec<f64>,
    /// Orthonormal columns, in the order of the values.
    pub vectors: DMatrix<f64>,
}

/// The singular values and the right singular vectors. A wide matrix gets zeros for the rest.
///
/// There are none if an entry is not finite or the iteration does not converge.
pub fn svd(matrix: &DMatrix<f64>) -> Option<Spectrum> {
    let mut vectors = DMatrix::zeros(matrix.ncols(), matrix.ncols());
    let values = decompose(matrix, Some(&mut vectors))?;
    all_finite(vectors.as_slice()).then_some(Spectrum { values, vectors })
}

/// The values of [`svd`] alone, which cost less.
pub fn singular_values(matrix: &DMatrix<f64>) -> Option<Vec<f64>> {
    decompose(matrix, None)
}

/// The eigenvalues and eigenvectors of a symmetric matrix, or none as for [`svd`].
pub fn symmetric_eigen(matrix: &DMatrix<f64>) -> Option<Spectrum> {
    let size = matrix.ncols();
    let (matrix, scale) = normalized(matrix)?;
    let (mut values, mut vectors) = (vec![0.0; size], DMatrix::zeros(size, size));
    if size > 0 {
        let wanted = ComputeEigenvectors::Yes;
        let scratch = self_adjoint_evd_scratch::<f64>(size, wanted, Par::Seq, Default::default());
        self_adjoint_evd(
            view(&matrix),
            DiagMut::from_slice_mut(&mut values),
            Some(view_mut(&mut vectors).reverse_cols_mut()),
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        )
        .ok()?;
    }
    let values: Vec<f64> = values.iter().rev().map(|value| value * scale).collect();
    (all_finite(&values) && all_finite(vectors.as_slice())).then_some(Spectrum { values, vectors })
}

fn decompose(matrix: &DMatrix<f64>, vectors: Option<&mut DMatrix<f64>>) -> Option<Vec<f64>> {
    let size = matrix.ncols();
    let (matrix, scale) = normalized(matrix)?;
    let square = if matrix.is_square() { matrix } else { Qr::new(matrix).into_r() };
    let mut values = vec![0.0; size];
    if size > 0 {
        let no = ComputeSvdVectors::No;
        let wanted = if vectors.is_some() { ComputeSvdVectors::Full } else { no };
        let scratch = svd_scratch::<f64>(size, size, no, wanted, Par::Seq, Default::default());
        faer::linalg::svd::svd(
            view(&square),
            DiagMut::from_slice_mut(&mut values),
            None,
            vectors.map(view_mut),
            Par::Seq,
            MemStack::new(&mut MemBuffer::new(scratch)),
            Default::default(),
        )
        .ok()?;
    }
    values.iter_mut().for_each(|value| *value *= scale);
    all_finite(&values).then_some(values)
}

/// The matrix divided by a power of two near its largest entry, and that power.
fn normalized(matrix: &DMatrix<f64>) -> Option<(DMatrix<f64>, f64)> {
    let largest = matrix.as_slice().iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
    let scale = f64::from_bits(largest.to_bits() >> 52 << 52);
    all_finite(matrix.as_slice()).then(|| (matrix / scale, scale))
}

fn all_finite(entries: &[f64]) -> bool {
    entries.iter().all(|entry| entry.is_finite())
}
