//! Horner's rule in three variables, written once for any kind of lanes.

use super::Evaluator;
use crate::Vector;
use implicitize_syntax::Scalar;
use nalgebra::Point3;

/// The most points in one block.
const MAX_BLOCK: usize = 32;

/// Several doubles that are worked on at once.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    fn splat(value: f64) -> Self;
    /// The first `WIDTH` values.
    fn load(values: &[f64]) -> Self;
    fn store(self, values: &mut [f64]);
    /// `self * a + b`.
    fn times_plus(self, a: Self, b: Self) -> Self;
}

impl Lanes for f64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        values[0]
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        values[0] = self;
    }

    #[inline(always)]
    fn times_plus(self, a: Self, b: Self) -> Self {
        self * a + b
    }
}

/// Two independent sets of lanes, so that one hides the latency of the other.
impl<L: Lanes> Lanes for (L, L) {
    const WIDTH: usize = 2 * L::WIDTH;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        (L::splat(value), L::splat(value))
    }

    #[inline(always)]
    fn load(values: &[f64]) -> Self {
        (L::load(values), L::load(&values[L::WIDTH..]))
    }

    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        self.0.store(values);
        self.1.store(&mut values[L::WIDTH..]);
    }

    #[inline(always)]
    fn times_plus(self, a: Self, b: Self) -> Self {
        (self.0.times_plus(a.0, b.0), self.1.times_plus(a.1, b.1))
    }
}

/// Coefficients by the power of `z`, then of `y`, then of `x`, each from zero up.
#[derive(Clone, Debug)]
pub(super) struct Table(Vec<Vec<Vec<f64>>>);

impl Table {
    pub fn new(terms: Vec<([usize; 3], f64)>) -> Self {
        fn entry<T: Default>(list: &mut Vec<T>, index: usize) -> &mut T {
            list.resize_with(list.len().max(index + 1), T::default);
            &mut list[index]
        }
        let mut layers: Vec<Vec<Vec<f64>>> = Vec::new();
        for ([i, j, k], coefficient) in terms {
            *entry(entry(entry(&mut layers, k), j), i) += coefficient;
        }
        Self(layers)
    }

    pub fn magnitudes(&self) -> Self {
        let mut table = self.clone();
        table.0.iter_mut().flatten().flatten().for_each(|c| *c = c.abs());
        table
    }

    /// The value in any arithmetic. Each coefficient stands for the numbers that round to it.
    pub fn enclose<S: Scalar + Copy>(&self, [x, y, z]: [S; 3]) -> S {
        fn horner<S: Scalar + Copy>(variable: S, parts: impl DoubleEndedIterator<Item = S>) -> S {
            parts.rev().reduce(|sum, part| sum * variable + part).unwrap_or(S::constant(0.0, true))
        }
        let row = |row: &Vec<f64>| horner(x, row.iter().map(|&c| S::constant(c, c == 0.0)));
        horner(z, self.0.iter().map(|rows| horner(y, rows.iter().map(row))))
    }

    /// The value and, if `SLOPES`, the partial derivatives at one point.
    pub fn at<const SLOPES: bool>(&self, local: &Vector) -> (f64, Vector) {
        let [value, dx, dy, dz] = self.jet::<f64, SLOPES>([local.x, local.y, local.z]);
        (value, Vector::new(dx, dy, dz))
    }

    #[inline(always)]
    fn jet<L: Lanes, const SLOPES: bool>(&self, [x, y, z]: [L; 3]) -> [L; 4] {
        let zero = L::splat(0.0);
        let [mut value, mut dx, mut dy, mut dz] = [zero; 4];
        for rows in self.0.iter().rev() {
            let [mut layer, mut layer_dx, mut layer_dy] = [zero; 3];
            for row in rows.iter().rev() {
                let (&top, rest) = row.split_last().unwrap_or((&0.0, &[]));
                let (mut line, mut line_dx) = (L::splat(top), zero);
                for &coefficient in rest.iter().rev() {
                    if SLOPES {
                        line_dx = line_dx.times_plus(x, line);
                    }
                    line = line.times_plus(x, L::splat(coefficient));
                }
                if SLOPES {
                    layer_dx = layer_dx.times_plus(y, line_dx);
                    layer_dy = layer_dy.times_plus(y, layer);
                }
                layer = layer.times_plus(y, line);
            }
            if SLOPES {
                dx = dx.times_plus(z, layer_dx);
                dy = dy.times_plus(z, layer_dy);
                dz = dz.times_plus(z, value);
            }
            value = value.times_plus(z, layer);
        }
        [value, dx, dy, dz]
    }
}

/// The sum of three vectors of lanes, each times its factor.
#[inline(always)]
fn combine<L: Lanes>([a, b, c]: [L; 3], [p, q, r]: [f64; 3]) -> L {
    a.times_plus(L::splat(p), b.times_plus(L::splat(q), c.times_plus(L::splat(r), L::splat(0.0))))
}

/// [`Evaluator::fill`] on one thread. It has no closure around lanes, since only inlined code is
/// compiled for the caller's instruction set.
#[inline(always)]
pub(super) fn fill<L: Lanes>(
    evaluator: &Evaluator,
    points: &[Point3<f64>],
    values: &mut [f64],
    gradients: &mut [Vector],
) {
    let origin: [f64; 3] = evaluator.frame.origin.into();
    let columns: [[f64; 3]; 3] = evaluator.frame.axes.into();
    let rows: [[f64; 3]; 3] = evaluator.frame.axes.transpose().into();
    let mut block = [[0.0; MAX_BLOCK]; 4];
    for (number, points) in points.chunks(L::WIDTH).enumerate() {
        let places = number * L::WIDTH..number * L::WIDTH + points.len();
        for (lane, point) in points.iter().enumerate() {
            block[0][lane] = point.x - origin[0];
            block[1][lane] = point.y - origin[1];
            block[2][lane] = point.z - origin[2];
        }
        let at = [L::load(&block[0]), L::load(&block[1]), L::load(&block[2])];
        let local = [combine(at, rows[0]), combine(at, rows[1]), combine(at, rows[2])];
        if gradients.is_empty() {
            evaluator.table.jet::<L, false>(local)[0].store(&mut block[3]);
        } else {
            let [value, dx, dy, dz] = evaluator.table.jet::<L, true>(local);
            value.store(&mut block[3]);
            for (lanes, column) in block.iter_mut().zip(columns) {
                combine([dx, dy, dz], column).store(lanes);
            }
            for (lane, gradient) in gradients[places.clone()].iter_mut().enumerate() {
                *gradient = Vector::new(block[0][lane], block[1][lane], block[2][lane]);
            }
        }
        values[places].copy_from_slice(&block[3][..points.len()]);
    }
}
