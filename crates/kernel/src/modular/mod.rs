//! Elimination modulo a prime.

mod matrix;

use implicitize_algebra::{Control, Field, Result, vector};
pub use matrix::Matrix;

/// The product `a * b`.
pub fn mul(field: Field, a: &Matrix, b: &Matrix) -> Matrix {
    let mut product = Matrix::zeros(a.rows(), b.columns());
    for j in 0..b.columns() {
        vector::combine(field, product.column_mut(j), b.column(j), a.data(), a.rows());
    }
    product
}

/// The relation that ends, with coefficient 1, at the first dependent column.
pub fn first_null_vector(
    field: Field,
    matrix: Matrix,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    Ok(null_space(field, matrix, control)?.into_iter().next())
}

/// The reduced basis of the null space: a vector for each dependent column, which it ends at.
pub fn null_space(field: Field, matrix: Matrix, control: &Control) -> Result<Vec<Vec<u64>>> {
    Ok(eliminate(field, matrix, control)?.0)
}

/// The determinant of a square matrix.
pub fn determinant(field: Field, matrix: Matrix, control: &Control) -> Result<u64> {
    Ok(eliminate(field, matrix, control)?.1)
}

fn eliminate(field: Field, mut matrix: Matrix, control: &Control) -> Result<(Vec<Vec<u64>>, u64)> {
    let (mut pivots, mut basis, mut determinant) = (Vec::new(), Vec::new(), 1);
    for j in 0..matrix.columns() {
        control.check()?;
        let (rank, mut column) = (pivots.len(), matrix.column(j).to_vec());
        let Some(row) = (rank..matrix.rows()).find(|&i| column[i] != 0) else {
            let mut relation = vec![0; j];
            pivots.iter().zip(column).for_each(|(&k, c)| relation[k] = field.neg(c));
            relation.push(1);
            basis.push(relation);
            determinant = 0;
            continue;
        };
        column.swap(rank, row);
        let sign = if row == rank { 1 } else { field.neg(1) };
        determinant = field.mul(determinant, field.mul(sign, column[rank]));
        let inverse = field.inv(column[rank]);
        for k in j + 1..matrix.columns() {
            let later = matrix.column_mut(k);
            later.swap(rank, row);
            let factor = field.mul(later[rank], inverse);
            vector::add_scaled(field, later, field.neg(factor), &column);
            later[rank] = factor;
        }
        pivots.push(j);
    }
    Ok((basis, determinant))
}
