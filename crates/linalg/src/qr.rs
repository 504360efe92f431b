//! Householder QR without pivoting.
//!
//! faer's own QR drops what remains of a column once that is below `16 * rows * epsilon` of its
//! norm, which erases the small singular values that this workspace is about. This one is built on
//! faer's products: panels are factored recursively (Elmroth and Gustavson 2000), each while the
//! one before it is still being applied to the rest.

use crate::{accumulate, multiply, view, view_mut};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{MatMut, MatRef};
use nalgebra::DMatrix;
use rayon::prelude::*;

/// Columns in a panel: enough for products near their peak rate, and few enough to stay in cache.
const PANEL: usize = 64;

/// Columns that one thread updates at a time.
const STRIP: usize = 192;

/// The factors of `matrix = Q * R`.
#[derive(Clone, Debug)]
pub struct Qr {
    /// Within each panel, from its first diagonal entry down: the Householder vectors `V`.
    vectors: DMatrix<f64>,
    /// For each panel, the `T` with which its reflections multiply to `I - V T V'`.
    couplings: Vec<DMatrix<f64>>,
    r: DMatrix<f64>,
}

impl Qr {
    /// Factors `matrix`. One with fewer rows than columns is first made square with zero rows.
    pub fn new(matrix: DMatrix<f64>) -> Self {
        Self::interruptible(matrix, &|_| true).expect("nothing interrupts")
    }

    /// Like [`Qr::new`], but tells `proceed` of each group of finished columns, and gives up once
    /// it returns false.
    pub fn interruptible(
        mut matrix: DMatrix<f64>,
        proceed: &(dyn Fn(usize) -> bool + Sync),
    ) -> Option<Self> {
        let columns = matrix.ncols();
        if matrix.nrows() < columns {
            matrix = matrix.resize_vertically(columns, 0.0);
        }
        let (mut r, mut couplings) = (DMatrix::zeros(columns, columns), Vec::new());
        let width_at = |start: usize| PANEL.min(columns - start);
        let mut coupling = factor_panel(
            view_mut(&mut matrix).subcols_mut(0, width_at(0)),
            view_mut(&mut r).submatrix_mut(0, 0, width_at(0), width_at(0)),
        );
        for start in (0..columns).step_by(PANEL) {
            let (width, end) = (width_at(start), start + width_at(start));
            let (v, rest) = view_mut(&mut matrix).get_mut(start.., start..).split_at_col_mut(width);
            let next_r = view_mut(&mut r).submatrix_mut(end, end, width_at(end), width_at(end));
            let next = advance(v.rb(), view(&coupling), rest, next_r);
            couplings.push(std::mem::replace(&mut coupling, next));
            view_mut(&mut r)
                .get_mut(start..end, end..)
                .copy_from(view(&matrix).get(start..end, end..));
            if !proceed(width) {
                return None;
            }
        }
        Some(Self { vectors: matrix, couplings, r })
    }

    /// The square upper triangular factor. It has the singular values and the right singular
    /// vectors of the matrix.
    pub fn r(&self) -> &DMatrix<f64> {
        &self.r
    }

    /// The same, by value.
    pub fn into_r(self) -> DMatrix<f64> {
        self.r
    }

    /// The leading rows of `Q' * b`, one for each column of the matrix. Solving with `R` then gives
    /// the least-squares solution.
    pub fn project(&self, b: &DMatrix<f64>) -> DMatrix<f64> {
        let mut b = b.clone().resize_vertically(self.vectors.nrows(), 0.0);
        for (start, coupling) in (0..).step_by(PANEL).zip(&self.couplings) {
            let v = view(&self.vectors).get(start.., start..start + coupling.ncols());
            reflect(v, v.transpose(), view(coupling), view_mut(&mut b).get_mut(start.., ..));
        }
        b.resize_vertically(self.r.nrows(), 0.0)
    }
}

/// Applies one panel's reflections to `rest`, and factors the next panel, which leads it.
fn advance(
    v: MatRef<'_, f64>,
    coupling: MatRef<'_, f64>,
    rest: MatMut<'_, f64>,
    next_r: MatMut<'_, f64>,
) -> DMatrix<f64> {
    let (mut next, mut rest) = rest.split_at_col_mut(next_r.ncols());
    let factor_next = |transposed| {
        reflect(v, transposed, coupling, next.rb_mut());
        factor_panel(next.get_mut(v.ncols().., ..), next_r)
    };
    if rest.ncols() == 0 {
        return factor_next(v.transpose());
    }
    // A product is faster with a left factor that is stored by columns.
    let stored = v.transpose().to_owned();
    let transposed = stored.as_ref();
    let mut strips = Vec::new();
    while rest.ncols() > 0 {
        let width = STRIP.min(rest.ncols());
        let (strip, later) = rest.split_at_col_mut(width);
        strips.push(strip);
        rest = later;
    }
    let update = |strip| reflect(v, transposed, coupling, strip);
    rayon::join(|| factor_next(transposed), || strips.into_par_iter().for_each(update)).0
}

/// Multiplies `target` by the transpose of `I - V T V'`.
fn reflect(
    v: MatRef<'_, f64>,
    v_transposed: MatRef<'_, f64>,
    t: MatRef<'_, f64>,
    target: MatMut<'_, f64>,
) {
    let weights = multiply(t.transpose(), view(&multiply(v_transposed, target.rb())));
    accumulate(target, v, view(&weights), -1.0);
}

/// Replaces `panel` by its `V`, writes its triangular factor to `r`, and returns its `T`.
fn factor_panel(panel: MatMut<'_, f64>, r: MatMut<'_, f64>) -> DMatrix<f64> {
    let mut coupling = DMatrix::zeros(panel.ncols(), panel.ncols());
    if panel.ncols() > 0 {
        factor_halves(panel, r, view_mut(&mut coupling));
    }
    coupling
}

fn factor_halves(panel: MatMut<'_, f64>, mut r: MatMut<'_, f64>, mut t: MatMut<'_, f64>) {
    if panel.ncols() == 1 {
        (r[(0, 0)], t[(0, 0)]) = householder(panel);
        return;
    }
    let half = panel.ncols() / 2;
    let (mut left, mut right) = panel.split_at_col_mut(half);
    let (r_left, mut r_between, _, r_right) = r.split_at_mut(half, half);
    let (mut t_left, t_between, _, mut t_right) = t.split_at_mut(half, half);
    factor_halves(left.rb_mut(), r_left, t_left.rb_mut());
    reflect(left.rb(), left.rb().transpose(), t_left.rb(), right.rb_mut());
    let (mut above, mut below) = right.split_at_row_mut(half);
    r_between.copy_from(above.rb());
    above.fill(0.0);
    factor_halves(below.rb_mut(), r_right, t_right.rb_mut());
    let overlap = multiply(left.rb().get(half.., ..).transpose(), below.rb());
    accumulate(t_between, t_left.rb(), view(&multiply(view(&overlap), t_right.rb())), -1.0);
}

/// Replaces `column` by its Householder vector. Returns the entry that the reflection leaves, and
/// the reflection's coefficient.
fn householder(column: MatMut<'_, f64>) -> (f64, f64) {
    let norm = column.rb().col(0).norm_l2();
    let entries = column.col_mut(0).try_as_col_major_mut().expect("columns are contiguous");
    let entries = entries.as_slice_mut();
    let head = entries[0];
    let (image, coefficient, scale) = if norm < f64::MIN_POSITIVE {
        (head, 0.0, 0.0)
    } else {
        let image = -norm.copysign(head);
        (image, 1.0 - head / image, 1.0 / (head - image))
    };
    entries.iter_mut().for_each(|entry| *entry *= scale);
    entries[0] = 1.0;
    (image, coefficient)
}
