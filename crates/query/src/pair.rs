//! A cell on each side of a system, and the tests that rule out or isolate solutions in it.

use crate::cell::{Cell, REACH, centre, width};
use crate::system::{Region, State, System};
use implicitize_geometry::{Expansion, Spread, Vector, direction};
use nalgebra::Matrix3;
use std::array::from_fn;
use std::cmp::Reverse;
use std::sync::Arc;

/// A range of matrices is regular if a spectral radius is below 1 (Beeck 1975). This leaves room for
/// the rounding in it, and for Newton's method to converge.
const CONTRACTION: f64 = 0.9;
/// A map is linear as far as doubles can tell once its remainder is within this many times its noise.
const LINEAR: f64 = 4.0;
/// Two cells are of about one size if their lengths differ by less than this factor.
const BALANCE: f64 = 4.0;
/// A half-line that runs away from a bounded cell is followed until their boxes part, or this far.
const FARTHEST: f64 = 1e300;
/// Against a rough cell that cannot be halved, the other is halved to this depth, if the rough one's
/// box is infinite and if it is finite. An infinite one may meet every part of the other.
const DEPTHS_AGAINST_ROUGH: [u32; 2] = [12, 100];

#[derive(Clone)]
pub(crate) struct Pair(pub [Arc<Cell>; 2]);

impl Pair {
    /// The range of each unknown.
    pub fn region(&self) -> Region {
        from_fn(|k| self.0[k / 2].ranges[k % 2])
    }

    pub fn centre(&self) -> State {
        self.region().map(centre).into()
    }

    /// The unknowns that are not held fixed.
    pub fn unknowns(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let region = self.region();
        (0..4).filter(move |&k| width(region[k]) > 0.0)
    }

    /// The expansions of both cells, if both are smooth.
    pub fn expansions(&self) -> Option<[&Expansion; 2]> {
        Some([self.0[0].enclosure.expansion()?, self.0[1].enclosure.expansion()?])
    }

    /// Whether the cells are certain to share no point.
    ///
    /// Each is a segment or a parallelogram with a small remainder, so besides the coordinate planes
    /// the planes that two of their tangents span may separate them.
    pub fn is_apart(&self) -> bool {
        if !self.0[0].enclosure.may_meet(&self.0[1].enclosure) {
            return true;
        }
        let Some([a, b]) = self.expansions() else { return false };
        let gap = a.point - b.point;
        let separates = |normal: Vector| {
            let ([a_low, a_high], [b_low, b_high]) = (a.extent(&normal), b.extent(&normal));
            let rounding = 4.0 * f64::EPSILON * normal.abs().dot(&gap.abs());
            let height = normal.dot(&gap);
            height + a_low - b_high > rounding || height + a_high - b_low < -rounding
        };
        let tangents: [Vector; 4] = from_fn(|k| direction(&[a, b][k / 2].tangents[k % 2]));
        let present = || tangents.iter().filter(|tangent| **tangent != Vector::zeros());
        let mut spans =
            present().enumerate().flat_map(|(i, s)| present().take(i).map(|t| s.cross(t)));
        // Curves also need the plane through one tangent that faces the gap.
        let facing = |tangent: &Vector| direction(&tangent.cross(&gap).cross(tangent));
        let in_plane = |tangent: &Vector| tangent.cross(&Vector::z());
        spans.any(separates)
            || present().count() < 4
                && present().any(|t| separates(in_plane(t)) || separates(facing(t)))
    }

    /// A factor for each equation that makes them all change by about 1 over the pair.
    pub fn weights(&self) -> Option<Vector> {
        let change = |x: &Expansion| x.first[0].magnitude() + x.first[1].magnitude() + x.noise;
        let [a, b] = self.expansions()?;
        Some((change(a) + change(b)).map(|size| if size.is_normal() { 1.0 / size } else { 0.0 }))
    }

    /// Whether the Jacobian's columns for these unknowns are independent all over the pair. With the
    /// other unknowns fixed, the pair then holds at most one solution.
    pub fn is_regular(&self, unknowns: impl Iterator<Item = usize>) -> bool {
        let (Some(expansions), Some(weights)) = (self.expansions(), self.weights()) else {
            return false;
        };
        are_independent(unknowns.map(|k| expansions[k / 2].first[k % 2]), &weights)
    }

    /// Whether both cells are within `factor` times their noise of their linear parts.
    pub fn is_flat(&self, factor: f64) -> bool {
        self.expansions()
            .is_some_and(|[a, b]| a.remainder() + b.remainder() <= (a.noise + b.noise) * factor)
    }

    /// Whether halving can no longer sharpen the enclosures.
    pub fn is_linear(&self) -> bool {
        self.is_flat(LINEAR)
    }

    /// The unknown along which one cell is much longer than all of the other, if there is one.
    pub fn overlong(&self, system: &System<'_>) -> Option<usize> {
        let expansions = self.expansions().filter(|_| system.sheet(1).is_some())?;
        let length = |k: usize| expansions[k / 2].first[k % 2].magnitude().amax();
        let longest = self.divisible(system).max_by(|&i, &j| length(i).total_cmp(&length(j)))?;
        let other = 1 - longest / 2;
        let size = length(2 * other).max(length(2 * other + 1));
        let noise = (expansions[0].noise + expansions[1].noise).amax();
        (length(longest) > BALANCE * size.max(noise)).then_some(longest)
    }

    /// The unknowns that are wide enough to be halved.
    pub fn divisible(&self, system: &System<'_>) -> impl Iterator<Item = usize> + Clone {
        let domain = system.domain();
        let is_running_away = |side: usize| {
            system.sheet(1).is_some()
                && self.0[side].size().is_infinite()
                && self.0[1 - side].size().is_finite()
        };
        let reaches = [0, 1].map(|side| if is_running_away(side) { FARTHEST } else { REACH });
        (0..4).filter(move |&k| self.0[k / 2].can_halve(k % 2, domain[k], reaches[k / 2]))
    }

    /// The unknown whose halving sharpens the tests most, unless nothing can be halved.
    pub fn best_unknown(&self, system: &System<'_>) -> Option<usize> {
        let (Some(expansions), Some(weights)) = (self.expansions(), self.weights()) else {
            return self.best_rough_unknown(system);
        };
        // The tests are exact for linear maps, so only bending calls for a cut while there is any.
        let is_linear = self.is_linear();
        let need = |k: usize| {
            let expansion = expansions[k / 2];
            let first = &expansion.first[k % 2];
            let size = if is_linear { first.magnitude() } else { first.radius };
            size.component_mul(&weights).max()
        };
        self.divisible(system).max_by(|&i, &j| need(i).total_cmp(&need(j)))
    }

    /// With a rough cell only boxes can be compared, so the larger is halved.
    fn best_rough_unknown(&self, system: &System<'_>) -> Option<usize> {
        let rank = |side: usize| (self.0[side].size(), -f64::from(self.0[side].depth()));
        let larger = usize::from(rank(1) > rank(0));
        let unknown_of = |side: usize| {
            let unknowns = self.divisible(system).filter(|k| k / 2 == side);
            let cell = &self.0[side];
            let is_endless = |k: &usize| !cell.ranges[k % 2].is_finite();
            // Half-lines come first. Once one is cut off, nothing is gained across it.
            if (0..2).any(|axis| is_endless(&axis)) {
                return unknowns.filter(is_endless).min_by_key(|k| cell.depths[k % 2]);
            }
            // The best cut rules out a half. The next best cuts off a smooth one, as across a pole.
            let gain = |k: usize| {
                let of_half = |half: &Self| {
                    if half.is_apart() {
                        2
                    } else {
                        u8::from(half.0[side].enclosure.expansion().is_some())
                    }
                };
                self.halves(k, system).iter().map(of_half).sum::<u8>()
            };
            unknowns.max_by_key(|&k| (gain(k), Reverse(cell.depths[k % 2])))
        };
        let limit = DEPTHS_AGAINST_ROUGH[usize::from(self.0[larger].size().is_finite())];
        unknown_of(larger)
            .or_else(|| unknown_of(1 - larger).filter(|_| self.0[1 - larger].depth() < limit))
    }

    /// The two pairs that halving one unknown leaves.
    pub fn halves(&self, unknown: usize, system: &System<'_>) -> [Self; 2] {
        let side = unknown / 2;
        self.0[side].halves(unknown % 2, |ranges| system.enclose(side, ranges)).map(|half| {
            let other = self.0[1 - side].clone();
            Self(if side == 0 { [half, other] } else { [other, half] })
        })
    }

    /// Whether these are cells of one sheet that touch, so that equal parameters solve the system.
    pub fn is_on_diagonal(&self, system: &System<'_>) -> bool {
        system.is_self_intersection()
            && (0..2).all(|k| self.0[0].ranges[k].meets(self.0[1].ranges[k]))
    }

    /// Whether these are cells of one sheet that is one-to-one on a box around both.
    pub fn is_on_one_branch(&self, system: &System<'_>) -> bool {
        let [a, b] = &self.0;
        system.is_self_intersection() && {
            let around = system.first.enclose(from_fn(|k| a.ranges[k].hull(b.ranges[k])));
            let parameters = system.first.ranges().len();
            around.bounds().is_none()
                || around.expansion().is_some_and(|x| is_injective(x, parameters))
        }
    }

    /// What is left to search of a pair on the diagonal: nothing if the sheet is one-to-one on a box
    /// around both cells, or if they cannot be halved, as at a cusp; and otherwise smaller pairs.
    pub fn off_diagonal(&self, system: &System<'_>) -> Vec<Self> {
        let [a, b] = &self.0;
        if self.is_on_one_branch(system) {
            return Vec::new();
        }
        let Some(unknown) = self.divisible(system).min_by_key(|&k| self.0[k / 2].depths[k % 2])
        else {
            return Vec::new();
        };
        if !Arc::ptr_eq(a, b) {
            return self.halves(unknown, system).into();
        }
        // Each unordered pair is searched once.
        let [low, high] = a.halves(unknown % 2, |ranges| system.first.enclose(ranges));
        vec![
            Self([low.clone(), low.clone()]),
            Self([low, high.clone()]),
            Self([high.clone(), high]),
        ]
    }
}

/// Whether a cell with this many `parameters` is certain to take no point twice.
pub(crate) fn is_injective(expansion: &Expansion, parameters: usize) -> bool {
    let columns = &expansion.first[..parameters];
    // One coordinate that only rises is enough for a curve.
    let is_monotone = |axis: usize| columns[0].middle[axis].abs() > columns[0].radius[axis];
    let size = columns.iter().map(|column| column.magnitude().amax()).fold(0.0, f64::max);
    parameters == 1 && (0..3).any(is_monotone)
        || are_independent(columns.iter().copied(), &Vector::repeat(1.0 / size))
}

/// A left inverse of up to three columns: row `k` has the product 1 with column `k`, and 0 with the
/// others. It minimizes squares after each equation is multiplied by its weight.
pub(crate) fn left_inverse(columns: &[Vector], weights: &Vector) -> Option<Matrix3<f64>> {
    let weighted = |k: usize| columns[k].component_mul(weights);
    let scale = |k: usize| if k < columns.len() { weighted(k).amax() } else { 1.0 };
    let unit = |k: usize| weighted(k) / scale(k);
    // Directions at right angles complete the columns to a square matrix.
    let square = match columns.len() {
        1 => {
            let across = unit(0).cross(&Vector::ith(unit(0).iamin(), 1.0));
            [unit(0), across, unit(0).cross(&across)]
        }
        2 => [unit(0), unit(1), unit(0).cross(&unit(1))],
        3 => [unit(0), unit(1), unit(2)],
        _ => return None,
    };
    let inverse = Matrix3::from_columns(&square).try_inverse()?;
    let entry = |i: usize, j: usize| {
        if i < columns.len() { inverse[(i, j)] * weights[j] / scale(i) } else { 0.0 }
    };
    Some(Matrix3::from_fn(entry)).filter(|inverse| inverse.sum().is_finite())
}

/// Whether every choice of up to three columns from these ranges is linearly independent.
fn are_independent(columns: impl Iterator<Item = Spread>, weights: &Vector) -> bool {
    /// Any positive vector bounds a spectral radius (Collatz 1942), and a few products sharpen it.
    const POWER_STEPS: usize = 4;
    let mut middles = [Vector::zeros(); 3];
    let mut radii = [Vector::zeros(); 3];
    let mut count = 0;
    for column in columns {
        if count == 3 {
            return false;
        }
        middles[count] = column.middle;
        radii[count] = column.radius;
        count += 1;
    }
    let Some(inverse) = left_inverse(&middles[..count], weights) else { return false };
    let identity = Matrix3::from_fn(|i, j| f64::from(i == j && i < count));
    let deviation = (inverse * Matrix3::from_columns(&middles) - identity).abs()
        + inverse.abs() * Matrix3::from_columns(&radii);
    let mut vector = Vector::repeat(1.0);
    for _ in 0..POWER_STEPS {
        let image = deviation * vector;
        if image < vector * CONTRACTION {
            return true;
        }
        vector = image + vector * 0.1;
    }
    false
}
