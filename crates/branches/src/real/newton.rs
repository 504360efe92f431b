//! The step of Newton's method for fewer equations than unknowns.

/// The shortest change that cancels the `residuals` to first order, by Gram and Schmidt. `rows` has the
/// derivatives of each. A row that depends on earlier ones is passed over.
pub(super) fn shortest_step(mut rows: Vec<Vec<f64>>, mut residuals: Vec<f64>) -> Vec<f64> {
    /// A row is dependent if no more than this fraction of its squared length is new.
    const DEPENDENT: f64 = 1e-20;
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let lengths: Vec<f64> = rows.iter().map(|row| dot(row, row)).collect();
    let mut step = vec![0.0; rows.first().map_or(0, Vec::len)];
    for i in 0..rows.len() {
        let (row, residual) = (rows[i].clone(), residuals[i]);
        let length = dot(&row, &row);
        if length <= DEPENDENT * lengths[i] {
            continue;
        }
        step.iter_mut().zip(&row).for_each(|(s, r)| *s -= residual * r / length);
        for (later, own) in rows[i + 1..].iter_mut().zip(&mut residuals[i + 1..]) {
            let part = dot(later, &row) / length;
            later.iter_mut().zip(&row).for_each(|(l, r)| *l -= part * r);
            *own -= part * residual;
        }
    }
    step
}
