//! Plane curves without a matrix.
//!
//! The equation of a properly parametrized curve is the resultant of its two moving lines of least
//! degree (Cox, Sederberg and Chen 1998). It is evaluated on a triangular grid, by Euclid's
//! algorithm in every SIMD lane at once, and interpolated. Degree `n` costs `n^4 / 8`
//! multiplications, against `n^6 / 24` for the matrix.

use crate::staircase::Staircase;
use implicitize_algebra::moving_lines::PlaneCurve;
use implicitize_algebra::{Field, MapMod, vector};
use implicitize_base::{Control, Random, Result};
use rayon::prelude::*;

/// Grid points that go through Euclid's algorithm together. Their remainders fit in the cache up
/// to degree 400 or so.
const LANES: usize = 256;
/// The multiplications from which one prime's grid is shared among threads.
const PARALLEL_WORK: usize = 1 << 22;

/// The bytes that [`solve`] needs: six words for each point of the grid.
pub(crate) fn memory(map: &MapMod) -> f64 {
    48.0 * map
        .fractions()
        .iter()
        .map(|(f, g)| f.degree().max(g.degree()) as f64 + 1.0)
        .product::<f64>()
}

/// The equation of the plane curve `map`, which has no constants. `None` means that the image is a
/// point, or that the random grid was unlucky.
pub(crate) fn solve(
    map: &MapMod,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Staircase>> {
    let field = map.field();
    control.reserve(memory(map), "the grid of the curve")?;
    let Some(curve) = PlaneCurve::new(map).made_proper(random) else { return Ok(None) };
    let lines = curve.moving_lines();
    let degree = lines.iter().map(|line| line.len() - 1).sum::<usize>();
    // The degree in x is that of y(t), and the reverse.
    let [y_degree, x_degree] = curve.degrees();
    let widths: Vec<usize> = (0..=y_degree).map(|j| x_degree.min(degree - j) + 1).collect();

    let corner = [field.random(random), field.random(random)];
    let grid =
        widths.iter().zip(0..).flat_map(|(&width, j)| (0..width as u64).map(move |i| [i, j]));
    let grid: Vec<[u64; 2]> =
        grid.map(|[i, j]| [field.add(corner[0], i), field.add(corner[1], j)]).collect();
    let task = control.task("grid points", Some(grid.len() as u64));
    let batch = |points: &[[u64; 2]]| {
        task.advance(points.len() as u64).map(|()| resultants(field, &lines, points))
    };
    let lanes = grid.len().div_ceil(grid.len().div_ceil(LANES)).next_multiple_of(8);
    let batches: Option<Vec<Vec<u64>>> =
        match grid.len() * lines[0].len() * lines[1].len() < PARALLEL_WORK {
            true => grid.chunks(lanes).map(batch).collect::<Result<_>>()?,
            false => grid.par_chunks(lanes).map(batch).collect::<Result<_>>()?,
        };
    let Some(values) = batches else { return Ok(None) };
    let equation = Staircase::interpolate(field, corner, widths, &values.concat());
    let point = map.random_point(random).1;
    Ok((equation.evaluate(field, point[0], point[1]) == 0).then_some(equation))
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
