//! Where a parametrization is sampled if it can only be evaluated, and the points that it gives.

use super::cloud::Points;
use crate::job::Job;
use crate::recipe::Recipe;
use implicitize_algebra::Monomials;
use implicitize_base::{Control, Error, Result, random};
use implicitize_evaluation::float::{Samples, Sampling, plain_samples};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;

/// The samples of a function: four for each column of the widest matrix of a default search.
const SAMPLES: usize = 6000;

/// The samples along each side of the grid of a curve and of a surface. That is about as many in all
/// as a fit looks at, and for a surface twice as many, so that its halves have enough.
const GRID_SIDES: [usize; 2] = [4097, 97];

/// A parameter with no range is drawn from `-reach..reach` for each of these in turn. The first
/// serves functions with a narrow domain, and the last those with a long period.
const REACHES: [f64; 3] = [1.0, 4.0, 16.0];

/// Real samples, one in each row, uniform in the range of each parameter.
pub fn real_samples(ranges: &[Option<[f64; 2]>], seed: u64) -> Result<DMatrix<Complex64>> {
    check_ranges(ranges.len(), ranges.iter().flatten())?;
    let mut random = random(seed, 6);
    Ok(DMatrix::from_fn(SAMPLES, ranges.len(), |k, v| {
        let reach = REACHES[k % REACHES.len()];
        let [low, high] = ranges[v].unwrap_or([-reach, reach]);
        random.random_range(low..=high).into()
    }))
}

/// An even grid on one or two ranges, with its edges. There is one sample in each column.
pub fn grid_samples(ranges: &[[f64; 2]]) -> Result<DMatrix<f64>> {
    check_ranges(ranges.len(), ranges.iter())?;
    let Some(&side) = GRID_SIDES.get(ranges.len() - 1) else {
        return Err(Error::input("only a function of one or two parameters can be approximated"));
    };
    Ok(DMatrix::from_fn(ranges.len(), side.pow(ranges.len() as u32), |v, k| {
        let fraction = (k / side.pow(v as u32) % side) as f64 / (side - 1) as f64;
        let [low, high] = ranges[v];
        (low + fraction * (high - low)).min(high)
    }))
}

fn check_ranges<'a>(
    parameters: usize,
    mut ranges: impl Iterator<Item = &'a [f64; 2]>,
) -> Result<()> {
    if parameters == 0 || !ranges.all(|[low, high]| low < high && (high - low).is_finite()) {
        return Err(Error::input(
            "a function needs parameters, each with a finite range that is not empty",
        ));
    }
    Ok(())
}

/// Complex samples, one in each row: on the unit circle, unless the recipe has chosen a strategy.
pub fn complex_samples(
    parameters: usize,
    recipe: &Recipe,
    seed: u64,
) -> Result<DMatrix<Complex64>> {
    if !(1..=SAMPLES).contains(&parameters) {
        return Err(Error::input(format!("a function needs from 1 to {SAMPLES} parameters")));
    }
    let strategy = recipe.strategy.as_deref().unwrap_or(&Sampling::UnitComplex);
    plain_samples(strategy, parameters, SAMPLES, seed)
}

/// The finite ones among the `values` of a function, and the `samples` that gave them.
pub fn finite_points(
    samples: &DMatrix<Complex64>,
    values: &[Vec<Complex64>],
    control: &Control,
) -> Result<(DMatrix<Complex64>, Points)> {
    let dimension = values.first().map_or(0, Vec::len);
    if values.len() != samples.nrows()
        || dimension == 0
        || values.iter().any(|p| p.len() != dimension)
    {
        return Err(Error::input(
            "the function must give as many coordinates at every sample, and at least one",
        ));
    }
    let is_finite = |&k: &usize| values[k].iter().all(|z| z.is_finite());
    let finite: Vec<usize> = (0..values.len()).filter(is_finite).collect();
    if finite.is_empty() {
        return Err(Error::no_answer("the function has no finite value at any sample")
            .with_help("give each parameter a range on which it is defined"));
    }
    control.detail(format_args!("{} of {} samples have finite values", finite.len(), values.len()));
    let values = finite.iter().flat_map(|&k| &values[k]).copied().collect();
    Ok((samples.select_rows(&finite), Points { dimension, values }))
}

/// The coordinates and constants of a rational map at the recipe's samples.
pub fn points_of_map(job: &Job<'_>) -> Result<Points> {
    let Job { map, recipe, seed, control, .. } = *job;
    let form = recipe.angles.of(map, control)?;
    let linear = Monomials::up_to_degree(map.ambient_size(), 1);
    let samples = Samples::draw(&form, recipe.strategy(), &linear, SAMPLES, seed, control)?;
    let rows = samples.points();
    let rows: Vec<Vec<Complex64>> =
        rows.row_iter().map(|row| row.iter().copied().collect()).collect();
    Ok(finite_points(&samples.values(), &rows, control)?.1)
}
