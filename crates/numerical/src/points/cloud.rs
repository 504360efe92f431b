//! Points, and the frame in which their monomials are well scaled.

use implicitize_base::random;
use num_complex::Complex64;
use rand::Rng;
use rustc_hash::FxHashSet;

/// The most points that are drawn from a table for fitting. The others only confirm the result.
const MOST_DRAWN: usize = 50_000;

/// A coordinate that varies by less than this fraction of its size is constant but for rounding.
const CONSTANT: f64 = 1e-14;

/// The spread of a coordinate is at most this many times its median distance from the middle, so that
/// values over many orders of magnitude do not leave half of the points in a speck.
const HEAVY_TAIL: f64 = 30.0;

/// Finite points with real or complex coordinates.
#[derive(Clone, Debug)]
pub struct Points {
    /// The number of coordinates, at least 1.
    pub dimension: usize,
    /// The coordinates, point by point.
    pub values: Vec<Complex64>,
}

impl Points {
    /// The number of points.
    pub fn count(&self) -> usize {
        self.values.len() / self.dimension
    }

    /// The point at `index`.
    pub fn point(&self, index: usize) -> &[Complex64] {
        &self.values[index * self.dimension..][..self.dimension]
    }

    /// The positions of distinct points in random order. A repeated point would confirm itself, and
    /// so would its conjugate.
    pub(crate) fn draw(&self, seed: u64) -> Vec<usize> {
        let mut random = random(seed, 3);
        let mut order: Vec<usize> = (0..self.count()).collect();
        let mut seen = FxHashSet::default();
        let mut drawn = Vec::new();
        for k in 0..order.len() {
            order.swap(k, random.random_range(k..self.count()));
            let point = self.point(order[k]);
            let sign = point.iter().find(|z| z.im != 0.0).map_or(1.0, |z| z.im.signum());
            // Adding zero makes -0 and 0 one number.
            let bits = point.iter().map(|z| [z.re, sign * z.im].map(|x| (x + 0.0).to_bits()));
            if seen.insert(bits.collect::<Vec<_>>()) {
                drawn.push(order[k]);
            }
            if drawn.len() == MOST_DRAWN {
                break;
            }
        }
        drawn
    }
}

/// Points with a frame, in which coordinate `x` becomes `x / scale - shift`.
#[derive(Clone)]
pub(super) struct Cloud<'a> {
    pub points: &'a Points,
    /// Powers of two, near the spread of each coordinate.
    pub scales: Vec<f64>,
    /// Zero, unless the points lie to one side of the origin.
    pub shifts: Vec<f64>,
}

impl<'a> Cloud<'a> {
    /// The frame that the points at `sample` suggest, with no scale below `least_scale`.
    pub fn new(points: &'a Points, sample: &[usize], least_scale: f64) -> Self {
        let mut cloud = Self { points, scales: Vec::new(), shifts: Vec::new() };
        for v in 0..points.dimension {
            let values = || sample.iter().map(|&index| points.point(index)[v]);
            let middle = quantile(values().map(|z| z.re).collect(), 0.5);
            let distances: Vec<f64> = values().map(|z| (z - middle).norm()).collect();
            let [half, most, all] =
                [0.5, 0.8, 1.0].map(|fraction| quantile(distances.clone(), fraction));
            let spreads = [most.min(HEAVY_TAIL * half), most, all];
            let spread = spreads.into_iter().find(|&spread| spread > CONSTANT * middle.abs());
            let spread = spread.unwrap_or(if middle == 0.0 { 1.0 } else { middle.abs() });
            let scale = spread.max(least_scale).log2().ceil().clamp(-1000.0, 1000.0).exp2();
            // A shift fills in the terms that an equation lacks, so it is made only where needed.
            let shift = middle / scale;
            cloud.shifts.push(if shift.abs() > 0.75 { (4.0 * shift).round() / 4.0 } else { 0.0 });
            cloud.scales.push(scale);
        }
        cloud
    }

    /// The point at `index`, in the frame.
    pub fn framed(&self, index: usize) -> impl Iterator<Item = Complex64> + Clone {
        let frame = self.scales.iter().zip(&self.shifts);
        self.points.point(index).iter().zip(frame).map(|(z, (scale, shift))| z / scale - shift)
    }

    /// The rows that a point gives. A relation has real coefficients, so a complex point gives two.
    pub fn rows_of(&self, index: usize) -> usize {
        // Solvers leave real solutions with imaginary parts that are only rounding.
        const NEARLY_REAL: f64 = 1e-6;
        if self.framed(index).any(|z| z.im.abs() > NEARLY_REAL) { 2 } else { 1 }
    }

    pub fn row_count(&self, indices: &[usize]) -> usize {
        indices.iter().map(|&index| self.rows_of(index)).sum()
    }

    pub fn largest_scale(&self) -> f64 {
        self.scales.iter().copied().fold(0.0, f64::max)
    }
}

/// The value that this `fraction` of the values, of which there is at least one, do not exceed.
pub(super) fn quantile(mut values: Vec<f64>, fraction: f64) -> f64 {
    let place = (fraction * (values.len() - 1) as f64).round() as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
