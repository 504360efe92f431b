//! Boxes of parameters with their enclosures: the nodes of every branch and bound here.

use implicitize_geometry::{Enclosure, Interval};
use std::sync::{Arc, OnceLock};

/// How far numerical work follows a parameter that has no end, or a surface towards a pole.
pub const REACH: f64 = 1e6;
/// A range is not halved below this many roundings of its ends, by when padding has doubled it...
const FINEST_ROUNDINGS: f64 = 8.0;
/// ...nor below this fraction of its domain, or of 1 if that is less. That ends the work near zero.
const FINEST_FRACTION: f64 = 1e-24;
/// The end of a range stands for any number within this many roundings, as `2 pi` does.
const END_ROUNDINGS: f64 = 3.0;
/// A half-line is cut at this many times its end, so that a million takes four cuts.
const TAIL_RATIO: f64 = 32.0;

/// A range for each of two parameters. One that is absent, or held fixed, is a single number.
pub(crate) type Ranges = [Interval; 2];

/// A map on a box of its parameters.
#[derive(Debug)]
pub(crate) struct Cell {
    pub ranges: Ranges,
    pub enclosure: Enclosure,
    /// How often each parameter has been halved.
    pub depths: [u32; 2],
    /// For how many more generations the halves are kept once they are made.
    kept: u32,
    halves: [OnceLock<[Arc<Cell>; 2]>; 2],
}

impl Cell {
    /// A cell that keeps `kept` generations of its descendants.
    pub fn new(ranges: Ranges, enclosure: Enclosure, kept: u32) -> Arc<Self> {
        Arc::new(Self { ranges, enclosure, depths: [0; 2], kept, halves: Default::default() })
    }

    /// The two parts along `axis`. `enclose` must be the same map each time.
    pub fn halves(&self, axis: usize, enclose: impl Fn(Ranges) -> Enclosure) -> [Arc<Self>; 2] {
        let make = || {
            let Interval { low, high } = self.ranges[axis];
            let cut = cut(self.ranges[axis]);
            [Interval { low, high: cut }, Interval { low: cut, high }].map(|range| {
                let mut ranges = self.ranges;
                let mut depths = self.depths;
                ranges[axis] = range;
                depths[axis] += 1;
                let kept = self.kept.saturating_sub(1);
                let halves = Default::default();
                Arc::new(Self { ranges, enclosure: enclose(ranges), depths, kept, halves })
            })
        };
        if self.kept == 0 { make() } else { self.halves[axis].get_or_init(make).clone() }
    }

    /// The middle, or the finite end of a half-line.
    pub fn centre(&self) -> [f64; 2] {
        self.ranges.map(centre)
    }

    /// The length of a parameter for one unit of the enclosure's local parameter.
    pub fn radius(&self, axis: usize) -> f64 {
        padded(self.ranges[axis]).radius()
    }

    /// The number of halvings in all.
    pub fn depth(&self) -> u32 {
        self.depths[0] + self.depths[1]
    }

    /// The longest side of the box around its points.
    pub fn size(&self) -> f64 {
        self.enclosure.bounds().map_or(0.0, |bounds| bounds.sides().max())
    }

    /// Whether the parameter `axis`, which has this `domain`, is still wide enough to be halved.
    /// A half-line is followed as far as `reach`.
    pub fn can_halve(&self, axis: usize, domain: Interval, reach: f64) -> bool {
        let range = self.ranges[axis];
        if range.is_finite() {
            width(range) > resolution(range.magnitude(), domain)
        } else {
            range.mignitude() < reach
        }
    }
}

pub(crate) fn width(range: Interval) -> f64 {
    range.high - range.low
}

/// The least difference that counts between parameters of about this `magnitude` in `domain`.
pub(crate) fn resolution(magnitude: f64, domain: Interval) -> f64 {
    FINEST_ROUNDINGS * f64::EPSILON * magnitude.abs() + FINEST_FRACTION * width(domain).min(1.0)
}

/// The range with its ends moved out, so that it holds the numbers that they stand for.
pub(crate) fn padded(Interval { low, high }: Interval) -> Interval {
    let slack = END_ROUNDINGS * f64::EPSILON;
    Interval { low: low - slack * low.abs(), high: high + slack * high.abs() }
}

/// The number of `range` that is nearest to `value`.
pub(crate) fn clamp(value: f64, range: Interval) -> f64 {
    value.clamp(range.low, range.high)
}

/// The middle of a finite range, or else its number nearest to zero.
pub(crate) fn centre(range: Interval) -> f64 {
    clamp(range.middle(), range)
}

/// Where a range is halved.
fn cut(range: Interval) -> f64 {
    let outwards = |end: f64| if end < 0.0 { 0.0 } else { (TAIL_RATIO * end).max(1.0) };
    match (range.low.is_finite(), range.high.is_finite()) {
        (true, false) => outwards(range.low),
        (false, true) => -outwards(-range.high),
        _ => range.middle(),
    }
}
