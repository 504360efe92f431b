//! A proved bound on the distance from a shape to a zero set.
//!
//! On a cell of a patch, Bernstein coefficients bound the polynomial by `M`, and its slope along
//! one direction from below by `G`. If the second derivative that way is at most `H` nearby and
//! `2 H M < G^2`, a zero lies within `2 M / (G + sqrt(G^2 - 2 H M))` of every point of the cell
//! (Kantorovich 1948). A space curve has two polynomials and two directions. Where sheets cross, no
//! slope is bounded, but the polynomial bends up along one direction and down along another, which
//! also forces a zero nearby. Failing both, a small cell is covered by a ball in which the sign
//! changes. The cell with the worst bound is halved until that bound is near the sampled distance.
//!
//! Sums that may cancel carry explicit error bounds. All other arithmetic has a small relative
//! error, which [`MARGIN`] covers.

use crate::cover::Net;
use crate::simplex::conversion_error;
use crate::{Form, Implicit, Point};
use implicitize_base::{Control, Result};
use implicitize_geometry::{Bernstein, Interval, round_up};
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Covers a few hundred roundings, and axes that are orthogonal to twelve digits only.
const MARGIN: f64 = 1.0 + 1e-9;
/// Cells are halved until the bound is within this many times the sampled distance.
const TIGHTNESS: f64 = 1.6;
/// The most coefficients made by halving for each net: about 6,000 cells of a bicubic at degree 4.
const WORK: usize = 3_000_000;
/// What a cell costs beside its coefficients, in the same measure.
const CELL_COST: usize = 300;
/// A cell is not halved more often than this, by when its sides are lost in rounding.
const MAX_DEPTH: u32 = 100;
/// A cell that is halved this often and still has no bounded slope is taken to hold a crossing.
const CROSSING_DEPTH: u32 = 12;

/// What a proof found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proof {
    /// The proved bound, which is infinite if there is none.
    pub bound: f64,
    /// The sampled distance, raised by what was seen on the way.
    pub sampled: f64,
}

/// Bounds distances to the zero set of one form.
pub(crate) struct Prover<'a> {
    pub form: &'a Form,
    /// Whether the bound must also hold for the polynomials as converted to the Bernstein basis.
    pub converted: bool,
    /// No bound above this is of use.
    pub tolerance: f64,
    pub control: &'a Control,
}

/// A box in local coordinates.
struct Region {
    centre: Point,
    radius: Point,
}

/// The polynomials composed with a part of a net, all homogeneous in its weight.
struct Cell {
    net: Net,
    /// For each polynomial: its value, then its three partial derivatives.
    jets: Vec<[Bernstein; 4]>,
    depth: u32,
}

/// A cell with its bound.
struct Bounded {
    bound: f64,
    /// The parameter to halve, unless halving would gain nothing.
    axis: Option<usize>,
    cell: Cell,
}

/// Orthonormal directions, and combinations of the polynomials that have them as gradients.
struct Slice {
    /// Steps of unit length in the model, in local coordinates.
    directions: Vec<Point>,
    /// One row for each direction, with a factor for each polynomial.
    mixes: [[f64; 2]; 2],
}

impl Prover<'_> {
    /// The bound for every point of the nets. `sampled` is the greatest distance seen so far.
    pub fn nets(&self, nets: &[Net], mut sampled: f64) -> Result<Proof> {
        let (mut proved, mut spare) = (0.0f64, WORK);
        if nets.iter().any(|net| net.error >= self.tolerance) {
            return Ok(Proof { bound: f64::INFINITY, sampled });
        }
        for net in nets {
            let first = self.bounded(self.compose(net)?);
            let size: usize =
                first.cell.jets.iter().flatten().map(|p| p.coefficients().len()).sum();
            let (mut open, mut work) = (BinaryHeap::from([first]), spare + WORK / 16);
            while let Some(Bounded { bound, axis, cell }) = open.pop() {
                self.control.check()?;
                let goal = |sampled: f64| (TIGHTNESS * sampled).min(self.tolerance).max(proved);
                if bound > goal(sampled) {
                    sampled = sampled.max(self.form.distance(&cell.net.corner()) - net.error);
                }
                let is_final = bound <= goal(sampled) || work == 0 || sampled > self.tolerance;
                match axis.filter(|_| !is_final) {
                    Some(axis) => open.extend(cell.halves(axis).map(|half| self.bounded(half))),
                    None => proved = proved.max(bound),
                }
                if is_final || proved > self.tolerance {
                    break;
                }
                work = work.saturating_sub(2 * (size + CELL_COST));
            }
            // Every cell left open has a smaller bound than the last one taken.
            spare = work.min(WORK);
            if proved > self.tolerance || proved.is_infinite() {
                return Ok(Proof { bound: f64::INFINITY, sampled });
            }
        }
        Ok(Proof { bound: proved, sampled })
    }

    /// The bound for points that are within `error` of the given local coordinates.
    pub fn points(&self, points: &[Point], error: f64) -> Result<f64> {
        let q = &self.form.polynomials[0];
        let (magnitudes, mut proved) = (q.magnitudes(), 0.0f64);
        for chunk in points.chunks(4096) {
            self.control.check()?;
            for point in chunk {
                let ((value, partials), (size, sizes)) =
                    (q.jet(point), magnitudes.jet(&point.abs()));
                let region = Region { centre: *point, radius: Point::zeros() };
                let regular = self.slice(&[partials]).map_or(f64::INFINITY, |slice| {
                    let (direction, mix) = (slice.directions[0], slice.mixes[0][0]);
                    let slope =
                        partials.dot(&direction) - 3.0 * q.rounding() * sizes.dot(&direction.abs());
                    self.kantorovich(
                        &region,
                        &slice,
                        mix * (value.abs() + q.rounding() * size),
                        mix * slope,
                    )
                    .0
                });
                let is_regular = regular.is_finite();
                proved = proved.max(if is_regular {
                    regular
                } else {
                    round_up(self.singular(&region, error).0)
                });
            }
        }
        Ok((proved + error) * MARGIN)
    }

    fn compose(&self, net: &Net) -> Result<Cell> {
        let degree = self.degree();
        let powers = net.powers(degree)?;
        let jet = |q: &Implicit| {
            let [x, y, z] =
                q.gradient().map(|partial| partial.composed(&net.position, &powers[..degree]));
            [q.composed(&net.position, &powers), x, y, z]
        };
        Ok(Cell {
            net: net.clone(),
            jets: self.form.polynomials.iter().map(jet).collect(),
            depth: 0,
        })
    }

    fn degree(&self) -> usize {
        self.form.polynomials.iter().map(Implicit::degree).max().unwrap_or(1)
    }

    fn bounded(&self, cell: Cell) -> Bounded {
        let sides = cell.net.enclosure();
        let region = Region {
            centre: Point::from_fn(|i, _| sides[i].middle()),
            radius: Point::from_fn(|i, _| sides[i].radius()),
        };
        let (mut bound, mut axis) = self.regular(&cell, &region);
        if bound.is_infinite() && region.radius.sum().is_finite() && cell.jets.len() == 1 {
            let (ball, can_shrink) = self.singular(&region, 0.0);
            let (value, lightest) = (&cell.jets[0][0], cell.net.weight_range().low.max(0.0));
            let size = value.range().magnitude();
            let crossing = self.crossing(&region, size / lightest.powi(self.degree() as i32));
            let is_settled = cell.depth >= CROSSING_DEPTH && size <= 3.0 * value.error();
            let can_shrink = if crossing < ball { !is_settled } else { can_shrink };
            bound = ball.min(crossing);
            axis = can_shrink.then(|| cell.net.longest(&self.form.frame.scales()));
        }
        let can_gain = cell.depth < MAX_DEPTH && bound > cell.net.error / 4.0;
        let axis = axis.filter(|&axis| can_gain && cell.net.position[0].degrees()[axis] > 0);
        Bounded { bound: round_up(bound + cell.net.error) * MARGIN, axis, cell }
    }

    /// The bound from values and slopes, and the parameter to halve for a better one.
    fn regular(&self, cell: &Cell, region: &Region) -> (f64, Option<usize>) {
        let longest = || Some(cell.net.longest(&Point::repeat(1.0)));
        let means: Vec<Point> =
            cell.jets.iter().map(|jet| Point::from_fn(|i, _| jet[i + 1].mean())).collect();
        let (weight, degree) = (cell.net.weight_range(), self.degree() as i32);
        let Some(slice) = self.slice(&means).filter(|_| weight.low > 0.0) else {
            return (f64::INFINITY, longest());
        };
        let mixed = |row: usize, factors: &[(usize, f64)]| {
            let terms = cell.jets.iter().zip(slice.mixes[row]).flat_map(|(jet, mix)| {
                factors.iter().map(move |&(part, factor)| (mix * factor, &jet[part]))
            });
            Bernstein::combination(&terms.collect::<Vec<_>>())
        };
        let (mut value, mut noise, mut diagonal, mut across) =
            (0.0f64, 0.0f64, Interval { low: f64::INFINITY, high: 0.0 }, 0.0f64);
        let mut changes = [0.0; 2];
        for row in 0..cell.jets.len() {
            let mut measure = |polynomial: Bernstein| {
                let range = polynomial.range();
                (0..2).for_each(|axis| {
                    changes[axis] += polynomial.variation(axis) / range.magnitude()
                });
                (range, polynomial.error())
            };
            let (range, error) = measure(mixed(row, &[(0, 1.0)]));
            (value, noise) = (value.hypot(range.magnitude()), noise.max(error));
            for (column, d) in slice.directions.iter().enumerate() {
                let slopes = mixed(row, &[(1, d.x), (2, d.y), (3, d.z)]);
                if column == row {
                    diagonal = diagonal.hull(measure(slopes).0)
                } else {
                    across = across.max(slopes.range().magnitude())
                }
            }
        }
        // The least singular value is at least the least diagonal entry less the others (Johnson
        // 1989).
        let slope = (diagonal.low - across * MARGIN) / weight.high.powi(degree - 1);
        let (bound, bend) =
            self.kantorovich(region, &slice, value / weight.low.powi(degree), slope);
        let is_even = diagonal.low > 0.3 * diagonal.high && weight.low > 0.8 * weight.high;
        match bound.is_finite() {
            true if value <= 3.0 * noise && is_even => (bound, None),
            true if bend < 0.3 && value > 3.0 * noise => {
                (bound, Some(usize::from(changes[1] > changes[0])))
            }
            _ => (bound, longest()),
        }
    }

    /// The slice for polynomials with these partial derivatives, if their gradients are
    /// independent.
    fn slice(&self, partials: &[Point]) -> Option<Slice> {
        let (axes, mut mixes) = (&self.form.frame.axes, [[0.0; 2]; 2]);
        let mut first = axes.tr_mul(&partials[0]);
        mixes[0][0] = 1.0 / first.try_normalize_mut(0.0)?;
        let mut directions = vec![axes * first];
        if let Some(second) = partials.get(1).map(|partials| axes.tr_mul(partials)) {
            let (overlap, least) = (second.dot(&first), 1e-5 * second.norm());
            let mut rest = second - first * overlap;
            let length = rest.try_normalize_mut(least)?;
            mixes[1] = [-overlap * mixes[0][0] / length, 1.0 / length];
            directions.push(axes * rest);
        }
        directions.iter().all(|d| d.sum().is_finite()).then_some(Slice { directions, mixes })
    }

    /// The distance within which the slice has a zero, given bounds on the mixed polynomials' value
    /// and slope at any point of `region`; and `2 H M / G^2`, which must be below 1.
    fn kantorovich(
        &self,
        region: &Region,
        slice: &Slice,
        mut value: f64,
        slope: f64,
    ) -> (f64, f64) {
        let spread: Point = slice.directions.iter().map(Point::abs).sum();
        let weights = [0, 1].map(|i| slice.mixes[0][i].abs() + slice.mixes[1][i].abs());
        let weighted = || self.form.polynomials.iter().zip(weights);
        let extent = region.centre.abs() + region.radius;
        let blur =
            |reach: &Point| weighted().map(|(q, weight)| weight * self.blur(q, reach)).sum::<f64>();
        // The zero is looked for no farther than this, which the last line confirms.
        let limit = 2.0 * MARGIN * (value + 2.0 * blur(&extent)) / slope;
        if !(0.0..f64::INFINITY).contains(&limit) || slope <= 0.0 {
            return (f64::INFINITY, f64::INFINITY);
        }
        let radius = (region.radius + spread * limit) * MARGIN;
        let reach = (region.centre.abs() + radius).map(|x| x.max(1.0));
        value += blur(&reach);
        let crude = |q: &Implicit| crude_second(q, spread.max(), &reach);
        let tight = |q: &Implicit| {
            let shifted = q.shifted(&region.centre);
            let firsts = slice.directions.iter().map(|d| shifted.derivative(d));
            let seconds =
                firsts.flat_map(|first| slice.directions.iter().map(move |d| first.derivative(d)));
            let entries = seconds.map(|second| second.majorant(&radius)).fold(0.0, f64::hypot);
            entries + second_rounding(q) * crude(q)
        };
        let bend_by = |second: &dyn Fn(&Implicit) -> f64| {
            let second: f64 = weighted().map(|(q, weight)| weight * second(q)).sum();
            2.0 * MARGIN * second * (value / slope) / slope
        };
        let bend =
            Some(bend_by(&crude)).filter(|&bend| bend < 0.02).unwrap_or_else(|| bend_by(&tight));
        let bound = 2.0 * (value / slope) / (1.0 + (1.0 - bend).sqrt());
        (if bound <= limit { bound } else { f64::INFINITY }, bend)
    }

    /// The bound from bending both ways, where the polynomial is at most `value` in size.
    ///
    /// With a second derivative of at least `h` along a line, the mean of the two values at a
    /// distance `s` is at least `h s^2 / 2 - value`, so one of them is positive from some `s` on.
    fn crossing(&self, region: &Region, value: f64) -> f64 {
        let (q, axes) = (&self.form.polynomials[0], &self.form.frame.axes);
        let hessian = axes.tr_mul(&(q.hessian(&region.centre) * axes));
        let Some(bends) = (hessian / hessian.amax()).try_symmetric_eigen(f64::EPSILON, 100) else {
            return f64::INFINITY;
        };
        let shifted = q.shifted(&region.centre);
        let distance = |k: usize, sign: f64| {
            let direction = axes * bends.eigenvectors.column(k).normalize();
            let second = shifted.derivative(&direction).derivative(&direction);
            let (middle, blur) = (
                sign * second.value(&Point::zeros()),
                self.blur(q, &(region.centre.abs() + region.radius)),
            );
            let limit = 3.0 * ((value + blur) / middle).sqrt();
            let radius = (region.radius + direction.abs() * limit) * MARGIN;
            let reach = (region.centre.abs() + radius).map(|x| x.max(1.0));
            let rounding = second_rounding(q) * crude_second(q, direction.amax(), &reach);
            let least = 2.0 * middle - MARGIN * (second.majorant(&radius) + rounding);
            let distance = (2.0 * (value + self.blur(q, &reach)) / least).sqrt();
            if least > 0.0 && distance <= limit { distance } else { f64::INFINITY }
        };
        distance(bends.eigenvalues.imax(), 1.0).max(distance(bends.eigenvalues.imin(), -1.0))
    }

    /// The bound from a change of sign near `region`, and whether the region's size is what limits
    /// it.
    fn singular(&self, region: &Region, least: f64) -> (f64, bool) {
        let (q, scales) = (&self.form.polynomials[0], self.form.frame.scales());
        let size = region.radius.component_div(&scales).norm();
        let guess =
            self.form.project(&region.centre).map_or(0.0, |way| way.norm().min(16.0 * size));
        let least = (1.05 * guess).max(size / 4.0).max(least).max(1e-10 / scales.min());
        let radius = self.form.sign_change(q, &region.centre, least, |reach| self.blur(q, reach));
        (size + radius, size > radius / 8.0 || size * scales.min() > 1e-2)
    }

    /// How far another reading of the printed polynomial can be from `q`, on a box about the
    /// origin.
    fn blur(&self, q: &Implicit, reach: &Point) -> f64 {
        if self.converted { conversion_error(q, reach) } else { 0.0 }
    }
}

/// A bound on second derivatives along steps of at most `step` in each coordinate, on a box about
/// the origin whose half-widths `reach` are 1 or more.
fn crude_second(q: &Implicit, step: f64, reach: &Point) -> f64 {
    (q.degree() as f64 * step).powi(2) * q.majorant(reach)
}

/// The rounding in a second derivative of a Taylor expansion, as a fraction of [`crude_second`].
fn second_rounding(q: &Implicit) -> f64 {
    (4 * q.degree() + 8) as f64 * f64::EPSILON
}

impl Cell {
    fn halves(&self, axis: usize) -> [Self; 2] {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        for jet in &self.jets {
            let [[a, b], [c, d], [e, f], [g, h]] = jet.each_ref().map(|part| part.halves(axis));
            lower.push([a, c, e, g]);
            upper.push([b, d, f, h]);
        }
        let ([low, high], depth) = (self.net.halves(axis), self.depth + 1);
        [Self { net: low, jets: lower, depth }, Self { net: high, jets: upper, depth }]
    }
}

impl Ord for Bounded {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for Bounded {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Bounded {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Bounded {}
