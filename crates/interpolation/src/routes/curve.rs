//! Plane curves without a matrix.
//!
//! The equation of a properly parametrized curve is the resultant of its two moving lines of least
//! degree (Cox, Sederberg and Chen 1998). It is evaluated on a triangular grid, by Euclid's
//! algorithm in every SIMD lane at once, and interpolated. Degree `n` costs `n^4 / 8`
//! multiplications, against `n^6 / 24` for the matrix.

use crate::cost;
use crate::grid::{self, Grid};
use implicitize_algebra::moving_lines::PlaneCurve;
use implicitize_algebra::{Field, MapMod, vector};
use implicitize_base::{Control, Random, Result};
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// Grid points that go through Euclid's algorithm together. Their remainders fit in the cache up
/// to degree 400 or so.
const LANES: usize = 256;
/// The multiplications from which one prime's grid is shared among threads.
const PARALLEL_WORK: usize = 1 << 22;

/// The bytes that [`solve`] needs: ten words for each point of the grid.
pub(crate) fn memory(map: &MapMod) -> f64 {
    80.0 * map
        .fractions()
        .iter()
        .map(|(f, g)| f.degree().max(g.degree()) as f64 + 1.0)
        .product::<f64>()
}

/// The cost of [`solve`], or infinity if `map` is no plane curve without constants.
pub(crate) fn cost(map: &MapMod) -> f64 {
    let [(f0, g0), (f1, g1)] = map.fractions() else { return f64::INFINITY };
    if map.constants() > 0 {
        return f64::INFINITY;
    }
    let [x, y] = [(f0, g0), (f1, g1)].map(|(f, g)| f.degree().max(g.degree()) as f64 + 1.0);
    // A common denominator makes the grid a triangle, and halves the degrees of the moving lines.
    let points = if g0 == g1 { 0.5 * x * y } else { x * y };
    let euclid = if g0 == g1 { x.max(y).powi(2) / 4.0 } else { x * y };
    cost::REDUCED_PRODUCT * points * (euclid + 4.0 * (x + y)) + cost::SETUP
}

/// The grid of one curve, which is the same for all its lucky primes.
#[derive(Debug, Default)]
pub(crate) struct CachedGrid(OnceLock<([usize; 3], Arc<Grid>)>);

impl CachedGrid {
    fn get(&self, shape @ [total, x, y]: [usize; 3]) -> Arc<Grid> {
        let make = || Arc::new(Grid::new(total, &[x, y]));
        let (first_shape, grid) = self.0.get_or_init(|| (shape, make()));
        if *first_shape == shape { grid.clone() } else { make() }
    }
}

/// The grid of the plane curve `map`, and the coefficients of its equation there. `None` means that
/// the image is a point, or that the random grid was unlucky.
pub(crate) fn solve(
    map: &MapMod,
    cache: &CachedGrid,
    random: &mut Random,
    control: &Control,
) -> Result<Option<(Arc<Grid>, Vec<u64>)>> {
    let field = map.field();
    control.reserve(memory(map), "the grid of the curve")?;
    let Some(curve) = PlaneCurve::new(map).made_proper(random) else { return Ok(None) };
    let lines = curve.moving_lines();
    let degree = lines.iter().map(|line| line.len() - 1).sum::<usize>();
    // The degree in x is that of y(t), and the reverse.
    let [y_degree, x_degree] = curve.degrees();
    let grid = cache.get([degree, x_degree, y_degree]);

    let corner = [field.random(random), field.random(random)];
    let point = |e: &[u32]| [0, 1].map(|v| field.add(corner[v], e[v].into()));
    let points: Vec<[u64; 2]> = grid.monomials.iter().map(point).collect();
    let task = control.task("grid points", Some(points.len() as u64));
    let batch = |points: &[[u64; 2]]| {
        task.advance(points.len() as u64).map(|()| resultants(field, &lines, points))
    };
    // Batches are equally long, and fill whole vectors.
    let lanes = points.len().div_ceil(points.len().div_ceil(LANES)).next_multiple_of(8);
    let is_parallel = points.len() * lines[0].len() * lines[1].len() >= PARALLEL_WORK;
    let batches: Option<Vec<Vec<u64>>> = if is_parallel {
        points.par_chunks(lanes).map(batch).collect::<Result<_>>()?
    } else {
        points.chunks(lanes).map(batch).collect::<Result<_>>()?
    };
    let Some(mut values) = batches.map(|batches| batches.concat()) else { return Ok(None) };
    grid::interpolate(field, &grid.fibres, &corner, &mut values);

    // Batches whose remainders had different degrees would disagree in sign. One point shows that.
    let [x, y] = map.random_point(random).1[..] else { return Ok(None) };
    let (x_powers, y_powers) = (field.powers(x, x_degree), field.powers(y, y_degree));
    let monomial = |e: &[u32]| field.mul(x_powers[e[0] as usize], y_powers[e[1] as usize]);
    let at_point: Vec<u64> = grid.monomials.iter().map(monomial).collect();
    Ok((vector::dot(field, &values, &at_point) == 0).then_some((grid, values)))
}

/// The resultant of the moving lines at each point, up to one sign.
///
/// At general points the remainders have the same degrees in every lane. `None` means that they did
/// not.
fn resultants(field: Field, lines: &[Vec<[u64; 3]>; 2], points: &[[u64; 2]]) -> Option<Vec<u64>> {
    let lanes = points.len();
    let homogeneous: Vec<u64> =
        (0..3).flat_map(|v| points.iter().map(move |p| p.get(v).copied().unwrap_or(1))).collect();
    let [mut b, mut a] = [0, 1].map(|which| {
        let mut values = vec![0; lines[which].len() * lanes];
        for (row, line) in values.chunks_mut(lanes).zip(&lines[which]) {
            vector::combine(field, row, line, &homogeneous, lanes);
        }
        values
    });
    let (mut resultant, mut inverse, mut quotient) =
        (vec![1; lanes], vec![0; lanes], vec![0; lanes]);
    // Res(a, b) = ±lc(b)^(deg a - deg r) Res(b, r) for the remainder r.
    loop {
        let length = a.len();
        let (tail, leading) = b.split_at(b.len().checked_sub(lanes)?);
        if leading.contains(&0) {
            return None;
        }
        if tail.is_empty() {
            (1..length / lanes).for_each(|_| vector::mul_assign(field, &mut resultant, leading));
            return Some(resultant);
        }
        inverse.copy_from_slice(leading);
        vector::invert(field, &mut inverse);
        while a.len() >= b.len() {
            let top = a.len() - lanes;
            vector::mul(field, &mut quotient, &a[top..], &inverse);
            for (row, factor) in a[top - tail.len()..top].chunks_mut(lanes).zip(tail.chunks(lanes))
            {
                vector::sub_product(field, row, &quotient, factor);
            }
            a.truncate(top);
        }
        a.truncate(
            a.iter().rposition(|&c| c != 0).map_or(0, |last| (last + 1).next_multiple_of(lanes)),
        );
        (a.len()..length)
            .step_by(lanes)
            .for_each(|_| vector::mul_assign(field, &mut resultant, leading));
        std::mem::swap(&mut a, &mut b);
    }
}
