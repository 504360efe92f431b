//! The least polynomial that one power series satisfies, when its degrees are not known.
//!
//! This is Hermite-Pade approximation by an order basis (Beckermann and Labahn 1994). Each row of the
//! basis is a polynomial in `a` and `y`, at first a power of `y`, and its residual is its value on
//! the series. At each order, the row of least degree whose residual starts there cancels that
//! coefficient in the other rows, and is then multiplied by `a`. A true relation never has to.

use implicitize_algebra::{Field, univariate, vector};
use implicitize_base::{Control, Result};

/// Orders beyond the unknowns. A false relation survives each with a chance of one in the prime.
const SPARE_ORDERS: usize = 3;

/// A polynomial in `a` and `y`.
#[derive(Clone, Debug)]
pub(crate) struct Relation {
    /// Entry `j` is the coefficient of `y^j`, a polynomial in `a`. The last is not zero.
    pub coefficients: Vec<Vec<u64>>,
}

impl Relation {
    pub fn degree_in_y(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The greatest number that divides every exponent of `y`.
    pub fn period_in_y(&self) -> usize {
        let divides_all = |period: &usize| {
            self.coefficients.iter().enumerate().all(|(j, c)| c.is_empty() || j % period == 0)
        };
        (1..=self.degree_in_y()).rev().find(divides_all).unwrap_or(0)
    }

    pub fn degree(&self) -> usize {
        let terms = self.coefficients.iter().enumerate().filter(|(_, c)| !c.is_empty());
        terms.map(|(j, c)| j + c.len() - 1).max().unwrap_or(0)
    }

    /// The coefficient of `a^i`, as a polynomial in `y`.
    pub fn coefficient_of(&self, i: usize) -> Vec<u64> {
        self.coefficients.iter().map(|c| c.get(i).copied().unwrap_or(0)).collect()
    }
}

/// The length of series that finds any relation of `degree` with fewer than `rows` for its degree in `y`.
pub(crate) fn length_for(degree: usize, rows: usize) -> usize {
    (0..rows.min(degree + 1)).map(|j| degree + 1 - j).sum::<usize>() + SPARE_ORDERS
}

/// The multiplications of [`least_relation`]. Those of the basis are reduced at once, and count for five.
pub(crate) fn cost(length: usize, rows: usize) -> f64 {
    rows as f64 * length as f64 * (3.0 * length as f64 + 400.0)
}

/// One order of the basis: `factors` times the row `pivot` were added to the rows, and it was raised.
struct Step {
    pivot: usize,
    factors: Vec<u64>,
}

/// The least relation of the series `y` among its first `rows` powers, if it is long enough to show one.
pub(crate) fn least_relation(
    field: Field,
    y: &[u64],
    rows: usize,
    control: &Control,
) -> Result<Option<Relation>> {
    let mut residuals = powers(field, y, rows, control)?;
    let mut degrees: Vec<usize> = (0..rows).collect();
    let mut steps = Vec::new();
    for order in 0..y.len() {
        control.check()?;
        let starting = (0..rows).filter(|&row| residuals[row][order] != 0);
        let Some(pivot) = starting.min_by_key(|&row| degrees[row]) else { continue };
        let mut own = std::mem::take(&mut residuals[pivot]);
        let scale = field.neg(field.inv(own[order]));
        let mut factors = vec![0; rows];
        for (row, residual) in residuals.iter_mut().enumerate().filter(|&(row, _)| row != pivot) {
            factors[row] = field.mul(residual[order], scale);
            vector::add_scaled(field, &mut residual[order..], factors[row], &own[order..]);
        }
        own.copy_within(order..y.len() - 1, order + 1);
        residuals[pivot] = own;
        degrees[pivot] += 1;
        steps.push(Step { pivot, factors });
    }
    let least = (0..rows).min_by_key(|&row| degrees[row]).unwrap_or(0);
    let is_true = length_for(degrees[least], rows) <= y.len();
    Ok(is_true.then(|| retrace(field, &steps, least, rows, degrees[least])))
}

/// `1, y, ..., y^(count - 1)`, each as long as `y`.
fn powers(field: Field, y: &[u64], count: usize, control: &Control) -> Result<Vec<Vec<u64>>> {
    let reversed: Vec<u64> = y.iter().rev().copied().collect();
    let mut powers = vec![(0..y.len()).map(|k| u64::from(k == 0)).collect::<Vec<u64>>()];
    while powers.len() < count {
        control.check()?;
        let last = &powers[powers.len() - 1];
        let coefficient = |k: usize| vector::dot(field, &last[..=k], &reversed[y.len() - 1 - k..]);
        powers.push((0..y.len()).map(coefficient).collect());
    }
    Ok(powers)
}

/// The final row `row` of the basis in terms of the first rows, by undoing the steps.
fn retrace(field: Field, steps: &[Step], row: usize, rows: usize, degree: usize) -> Relation {
    let width = degree + 1;
    let mut multipliers = vec![0; rows * width];
    multipliers[row * width] = 1;
    let mut sum = vec![0; width];
    for Step { pivot, factors } in steps.iter().rev() {
        vector::combine(field, &mut sum, factors, &multipliers, width);
        let own = &mut multipliers[pivot * width..][..width];
        sum[1..].iter_mut().zip(&*own).for_each(|(s, &c)| *s = field.add(*s, c));
        own.copy_from_slice(&sum);
    }
    let mut coefficients: Vec<Vec<u64>> =
        multipliers.chunks(width).map(|c| univariate::trimmed(c.to_vec())).collect();
    while coefficients.last().is_some_and(Vec::is_empty) {
        coefficients.pop();
    }
    Relation { coefficients }
}
