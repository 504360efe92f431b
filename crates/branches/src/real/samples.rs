//! Real values of the parameters, from every piece on which the formulas are real and analytic.
//!
//! The pieces end where a radicand or a condition is zero. So lines along the axes are scanned at all
//! scales, and each zero or dip that shows is closed in on and sampled from both sides. A line starts
//! from a point of the one before, and from the nearest miss while no real point is known.

use super::newton::shortest_step;
use super::values::{complete, evaluate, number_values, quotient};
use implicitize_algebra::{Fraction, Poly};
use implicitize_base::{Control, Random, Result};
use implicitize_syntax::{AlgebraicMap, Meaning, Role, sides};
use rand::Rng;
use rand::seq::IndexedRandom;
use std::ops::ControlFlow;

/// The evenly spaced points of a line: on its range, or within `CENTRE` of zero or of its one end.
const EVEN_POINTS: usize = 48;
/// It holds a whole turn on either side.
const CENTRE: f64 = 8.0;
/// The other points are at the powers of two between these from zero, or from an end.
const SCALES: std::ops::Range<i32> = -24..44;
/// The lines along each axis, when there are several.
const SWEEPS: usize = 8;
/// The most dips of one function on one line. A wave has many, all alike.
const MAX_DIPS: usize = 24;
/// Each of these steps shrinks a dip's interval to two thirds: to 1e-14 of it in all.
const DIP_STEPS: usize = 80;
/// The distances of the samples from a zero, as fractions of the interval that it was found in.
const OFFSETS: [f64; 4] = [1e-1, 1e-3, 1e-6, 1e-9];
/// A dip is a zero if it is this much lower than its neighbours.
const DEEP: f64 = 1e-3;
/// One in this many points of the grid is a sample.
const THINNING: usize = 4;
/// The random points that are moved onto the ties, and the steps for each.
const STARTS: usize = 400;
const NEWTON_STEPS: usize = 40;

pub(super) struct Sampler<'a> {
    map: &'a AlgebraicMap,
    /// The free symbols that matter, with their ranges.
    free: Vec<(usize, [f64; 2])>,
    /// What must be positive.
    conditions: Vec<&'a Fraction>,
    /// The polynomials whose zeros may end a piece.
    boundaries: Vec<&'a Poly>,
    /// The values of the numbers.
    blank: Vec<f64>,
}

impl<'a> Sampler<'a> {
    pub fn new(map: &'a AlgebraicMap) -> Self {
        let used = sides(map.fractions.iter().chain(&map.ties).chain(&map.conditions));
        let is_reached = map.reached(&used, |_| true);
        let mut free = Vec::new();
        let conditions: Vec<&Fraction> = map.conditions.iter().collect();
        let mut boundaries = sides(&map.conditions);
        for (v, symbol) in map.symbols.iter().enumerate().filter(|&(v, _)| is_reached[v]) {
            match &symbol.meaning {
                Meaning::Free(ends) => {
                    let [low, high] = ends.map(f64::from);
                    let is_assumed =
                        symbol.role == Role::Constant && low.is_infinite() && high.is_infinite();
                    free.push((v, [if is_assumed { 0.0 } else { low }, high]));
                }
                Meaning::Root(radicand, _) => boundaries.extend(sides([radicand])),
                _ => {}
            }
        }
        boundaries.retain(|poly| !poly.is_constant());
        boundaries.dedup();
        let real =
            |value: num_complex::Complex64| if value.im == 0.0 { value.re } else { f64::NAN };
        Self {
            map,
            free,
            conditions,
            boundaries,
            blank: number_values(map).into_iter().map(real).collect(),
        }
    }

    /// Shows `visit` real points, as the values of all symbols, until it has seen enough.
    pub fn visit(
        &self,
        random: &mut Random,
        control: &Control,
        visit: &mut dyn FnMut(&[f64]) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let mut base = self.random_point(random);
        if !self.map.ties.is_empty() {
            for _ in 0..STARTS {
                control.check()?;
                let point = self
                    .onto_ties(self.random_point(random))
                    .filter(|point| self.miss(point) == 0.0);
                if point.map_or(Ok(false), |point| visit(&point).map(|flow| flow.is_break()))? {
                    break;
                }
            }
            return Ok(());
        }
        if self.miss(&base) == 0.0 && visit(&base)?.is_break() {
            return Ok(());
        }
        let sweeps = if self.free.len() > 1 { SWEEPS } else { 1 };
        for &(axis, range) in std::iter::repeat_n(&self.free, sweeps).flatten() {
            control.check()?;
            let points = self.scan(&base, axis, range, random);
            let (real, misses): (Vec<_>, Vec<_>) =
                points.into_iter().partition(|point| self.miss(point) == 0.0);
            for point in &real {
                if visit(point)?.is_break() {
                    return Ok(());
                }
            }
            // A base far out would hide all that happens near the origin from the next line.
            let near: Vec<&Vec<f64>> =
                real.iter().filter(|point| point[axis].abs() < CENTRE).collect();
            let nearest_miss = misses.iter().min_by(|a, b| self.miss(a).total_cmp(&self.miss(b)));
            base = match near.choose(random).copied().or(real.choose(random)).or(nearest_miss) {
                Some(point) if self.miss(point).is_finite() => point.clone(),
                _ => self.random_point(random),
            };
        }
        Ok(())
    }

    fn random_point(&self, random: &mut Random) -> Vec<f64> {
        let mut point = self.blank.clone();
        for &(v, range) in &self.free {
            let [low, high] = central(range);
            // Squaring favours the middle, where most curves of a textbook are.
            let place = random.random::<f64>() * 2.0 - 1.0;
            let place =
                if range.iter().all(|end| end.is_infinite()) { place * place.abs() } else { place };
            point[v] = low.midpoint(high) + place * (high - low) / 2.0;
        }
        complete(self.map, &mut point);
        point
    }

    /// By how much the conditions fail at a point. It is zero where the formulas are real.
    fn miss(&self, point: &[f64]) -> f64 {
        let shortfall = |condition: &&Fraction| match quotient(condition, point) {
            value if value > 0.0 => 0.0,
            // A condition that has no value depends on another that fails.
            value if value.is_nan() => 1.0,
            value => f64::MIN_POSITIVE - value,
        };
        let is_inside = |&(v, [low, high]): &(usize, [f64; 2])| low < point[v] && point[v] < high;
        if self.free.iter().all(is_inside) {
            self.conditions.iter().map(shortfall).sum()
        } else {
            f64::INFINITY
        }
    }

    /// Points on the line through `base` along the symbol `axis`.
    fn scan(
        &self,
        base: &[f64],
        axis: usize,
        range: [f64; 2],
        random: &mut Random,
    ) -> Vec<Vec<f64>> {
        let at = |position: f64| {
            let mut point = base.to_vec();
            point[axis] = position;
            complete(self.map, &mut point);
            point
        };
        let grid: Vec<Vec<f64>> = grid(range, random).into_iter().map(at).collect();
        let mut points: Vec<Vec<f64>> = grid.iter().step_by(THINNING).cloned().collect();
        for boundary in &self.boundaries {
            let height = |point: &[f64]| {
                Some(evaluate(boundary, point).abs())
                    .filter(|h| !h.is_nan())
                    .unwrap_or(f64::INFINITY)
            };
            let heights: Vec<f64> = grid.iter().map(|point| height(point)).collect();
            let is_dip = |&k: &usize| heights[k] < heights[k - 1] && heights[k] <= heights[k + 1];
            let mut dips: Vec<usize> = (1..grid.len().saturating_sub(1)).filter(is_dip).collect();
            // Where the grid is far finer or coarser than 1, a dip is more likely to be noise.
            let oddity = |k: usize| (grid[k + 1][axis] - grid[k - 1][axis]).ln().abs();
            dips.sort_by(|&a, &b| oddity(a).total_cmp(&oddity(b)));
            for k in dips.into_iter().take(MAX_DIPS) {
                let (mut low, mut high) = (grid[k - 1][axis], grid[k + 1][axis]);
                let width = high - low;
                for _ in 0..DIP_STEPS {
                    let [left, right] = [1.0, 2.0].map(|thirds| low + thirds * (high - low) / 3.0);
                    if height(&at(left)) < height(&at(right)) { high = right } else { low = left }
                }
                let bottom = at(low);
                if height(&bottom) < DEEP * heights[k - 1].max(heights[k + 1]) {
                    points.extend(
                        OFFSETS.iter().flat_map(|offset| {
                            [at(low - offset * width), at(low + offset * width)]
                        }),
                    );
                }
                // Where the boundary is not reached, this is the nearest miss.
                points.push(at(low + OFFSETS[1] * width));
            }
        }
        points
    }

    /// A point of the ties near `point`, by Newton's method in the free symbols.
    fn onto_ties(&self, mut point: Vec<f64>) -> Option<Vec<f64>> {
        /// The step of a finite difference, and the step that is small enough to stop at.
        const SMALL: f64 = 1e-7;
        let residuals = |point: &[f64]| -> Vec<f64> {
            self.map.ties.iter().map(|tie| quotient(tie, point)).collect()
        };
        for _ in 0..NEWTON_STEPS {
            let here = residuals(&point);
            let mut rows = vec![Vec::new(); here.len()];
            for &(v, _) in &self.free {
                let (mut moved, delta) = (point.clone(), SMALL * (1.0 + point[v].abs()));
                moved[v] += delta;
                complete(self.map, &mut moved);
                for ((row, there), here) in rows.iter_mut().zip(residuals(&moved)).zip(&here) {
                    row.push((there - here) / delta);
                }
            }
            let is_near = here.iter().all(|residual| residual.abs() < SMALL.sqrt());
            let step = shortest_step(rows, here);
            self.free.iter().zip(&step).for_each(|(&(v, _), change)| point[v] += change);
            complete(self.map, &mut point);
            if step.iter().any(|change| !change.is_finite()) {
                return None;
            }
            if is_near && step.iter().all(|change| change.abs() < SMALL) {
                return Some(point);
            }
        }
        None
    }
}

/// The finite part of a range that is sampled evenly.
fn central([low, high]: [f64; 2]) -> [f64; 2] {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => [low, high],
        (true, false) => [low, low + CENTRE],
        (false, true) => [high - CENTRE, high],
        (false, false) => [-CENTRE, CENTRE],
    }
}

/// Ascending positions within a range, none of them a round number.
fn grid(range: [f64; 2], random: &mut Random) -> Vec<f64> {
    let [low, high] = central(range);
    let mut even =
        |k: usize| low + (high - low) * (k as f64 + random.random::<f64>()) / EVEN_POINTS as f64;
    let mut positions: Vec<f64> = (0..EVEN_POINTS).map(&mut even).collect();
    for origin in [range[0], 0.0, range[1]].into_iter().filter(|origin| origin.is_finite()) {
        for scale in SCALES {
            let distance = (f64::from(scale) + random.random::<f64>()).exp2();
            positions.extend([origin - distance, origin + distance]);
        }
    }
    positions.retain(|&position| range[0] < position && position < range[1]);
    positions.sort_by(f64::total_cmp);
    positions
}
