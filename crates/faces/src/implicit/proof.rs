//! A proved bound on the distance from a face to a zero set, and a shell free of a second sheet.
//!
//! Take a cell of the face, a box around it, and the direction of the gradient at its middle. If
//! the slope of the polynomial that way is at least `G > 0` throughout the box, no line that way
//! meets the zero set twice in it, and no zero in it is singular. If also the polynomial is at most
//! `M` on the cell, and the box reaches `M / G` past the cell, a zero lies within `M / G` of every
//! point. `M` comes from Bernstein coefficients and `G` from a Taylor expansion. The shell is how
//! far the box can be grown before `G` is lost. Cells are halved until all this holds.

use crate::chart::{Rectangle, unit_normal};
use crate::search::{OrientedBox, Tile};
use crate::trim::{Overlap, Region};
use implicitize_base::{Control, Result};
use implicitize_fit::Implicit;
use implicitize_geometry::{Bernstein, Frame, Vector};
use implicitize_spline::{Bezier, Domain};

/// Covers the roundings that do not cancel, and axes that are orthogonal to twelve digits only.
const MARGIN: f64 = 1.0 + 1e-9;
/// A cell is halved until its least slope is this fraction of that at its middle, which leaves
/// room for a shell.
const EVEN: f64 = 0.4;
/// The most cells for each tile, beyond a fixed allowance.
const CELLS_PER_TILE: usize = 200;
const SPARE_CELLS: usize = 6000;
/// A cell is not halved more often than this. Only the apex of a cone takes this many.
const MAX_HALVINGS: u32 = 60;
/// The most that the degrees of a composition may add up to, so that its binomials fit in a double.
const MAX_COMPOSED_DEGREE: usize = 600;
/// What all the length of a cell counts for, beside a relative change of 1 in the gradient.
const LENGTH_WEIGHT: f64 = 0.1;
/// Each thickness that is tried for a shell is this fraction of the last.
const THINNING: f64 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(super) struct Proof {
    pub bound: f64,
    pub shell: f64,
}

pub(super) struct Prover<'a> {
    pub frame: &'a Frame,
    pub polynomial: &'a Implicit,
    /// Points of the zero set where the gradient vanishes.
    pub singular: &'a [Vector],
    pub region: &'a Region,
    /// 1 if the polynomial should grow along the normal of the tiles, and otherwise -1.
    pub outward: f64,
    pub tolerance: f64,
    pub control: &'a Control,
}

/// A part of a tile, and the polynomial on it times a power of its weight.
struct Cell {
    patch: Bezier,
    rectangle: Rectangle,
    values: Bernstein,
    halvings: u32,
}

/// The derivative of the polynomial along one direction, about the centre of a box.
struct Slope<'a> {
    frame: &'a Frame,
    hull: OrientedBox,
    expansion: Implicit,
    /// The value and the partial derivatives at the centre.
    jet: (f64, Vector),
    /// The derivative before the shift with positive coefficients, and the shift: they bound
    /// rounding.
    magnitudes: Implicit,
    centre: Vector,
}

enum Verdict {
    Proved(Proof),
    Halve(usize),
    Refuted,
}

impl Prover<'_> {
    /// The bound for the tiles as they are rounded, if one within the tolerance can be proved. No
    /// shell thicker than `thickest` is looked for.
    pub fn prove(&self, tiles: &[Tile], thickest: f64) -> Result<Option<Proof>> {
        let mut proof = Proof { bound: 0.0, shell: thickest };
        let mut budget = SPARE_CELLS + CELLS_PER_TILE * tiles.len();
        let magnitudes = self.polynomial.magnitudes();
        for tile in tiles {
            let Some(values) = self.compose(&tile.bezier) else { return Ok(None) };
            let patch = tile.bezier.clone().with_error(0.0);
            let mut pending = vec![Cell { patch, rectangle: tile.rectangle, values, halvings: 0 }];
            while let Some(cell) = pending.pop() {
                self.control.check()?;
                match self.judge(&cell, &magnitudes, proof.shell) {
                    Verdict::Proved(Proof { bound, shell }) => {
                        proof = Proof { bound: proof.bound.max(bound), shell }
                    }
                    Verdict::Halve(axis) if budget > 0 && cell.halvings < MAX_HALVINGS => {
                        budget -= 1;
                        let is_kept =
                            |half: &Cell| self.region.overlap(&half.rectangle) != Overlap::None;
                        pending.extend(cell.halves(axis).into_iter().filter(is_kept));
                    }
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some(proof))
    }

    fn compose(&self, patch: &Bezier) -> Option<Bernstein> {
        let (degrees, degree) = (patch.layout().bidegree(), self.polynomial.degree());
        if degree * (degrees[0] + degrees[1]) > MAX_COMPOSED_DEGREE {
            return None;
        }
        let points = patch.homogeneous();
        let local: Vec<Vector> =
            points.iter().map(|p| self.frame.axes * (p.xyz() - self.frame.origin * p.w)).collect();
        let position =
            [0, 1, 2].map(|k| Bernstein::new(degrees, local.iter().map(|p| p[k]).collect(), 0.0));
        let weight = Bernstein::new(degrees, points.iter().map(|p| p.w).collect(), 0.0);
        let mut powers = vec![Bernstein::constant([0, 0], 1.0)];
        for k in 1..=degree {
            let constant = || Bernstein::constant(degrees.map(|n| k * n), 1.0);
            powers.push(if patch.is_rational() {
                powers[k - 1].product(&weight)
            } else {
                constant()
            });
        }
        Some(self.polynomial.composed(&position, &powers))
    }

    fn judge(&self, cell: &Cell, magnitudes: &Implicit, thickest: f64) -> Verdict {
        let middle = cell.patch.jet([0.5; 2]);
        // The move to local coordinates rounded the cell, and so did each halving.
        let rounding = cell.patch.error()
            + 16.0 * f64::EPSILON * (middle.point.norm() + self.frame.origin.norm());
        let gradient = self.gradient(&middle.point);
        let hull = OrientedBox::around(&cell.patch, &gradient);
        let to_apex = self
            .singular
            .iter()
            .map(|apex| (apex - hull.centre).norm())
            .fold(f64::INFINITY, f64::min);
        let by_apex = MARGIN * (to_apex + hull.radii.norm()) + rounding;
        if by_apex <= self.tolerance / 4.0 {
            return Verdict::Proved(Proof { bound: by_apex, shell: 0.0 });
        }
        let value = self.polynomial.value(&self.frame.local(&middle.point));
        let is_wrong = value.abs() > self.tolerance * gradient.norm()
            || self.outward * gradient.dot(&unit_normal(&middle)) < 0.0;
        if is_wrong && self.region.contains(crate::chart::within(&cell.rectangle, [0.5; 2])) {
            return Verdict::Refuted;
        }
        let slope = Slope::new(self.frame, self.polynomial, magnitudes, hull);
        if slope.least(rounding) <= EVEN * slope.jet.0.abs() {
            return Verdict::Halve(self.steeper_axis(&cell.patch));
        }
        let weights = cell.patch.homogeneous().iter().map(|p| p.w);
        let lightest = weights.fold(f64::INFINITY, f64::min);
        let largest =
            cell.values.range().magnitude() / lightest.powi(self.polynomial.degree() as i32);
        // The zero is looked for this far away, which the bound must confirm.
        let reach = 2.0 * largest / slope.least(rounding);
        let least = slope.least(reach + rounding);
        let bound = MARGIN * largest / least;
        if !(least > 0.0 && bound <= reach && bound + rounding <= self.tolerance) {
            let along = [0, 1].map(|axis| cell.values.variation(axis));
            // Every fourth cut goes by the shape, in case the variation misleads.
            let by_value = usize::from(along[1] > along[0]);
            return Verdict::Halve(if cell.halvings % 4 == 3 {
                self.steeper_axis(&cell.patch)
            } else {
                by_value
            });
        }
        let mut shell = thickest;
        while shell > reach && slope.least(shell + rounding) <= 0.0 {
            shell = (shell * THINNING).max(reach);
        }
        Verdict::Proved(Proof { bound: bound + rounding, shell })
    }

    fn gradient(&self, point: &Vector) -> Vector {
        self.frame.axes.tr_mul(&self.polynomial.jet(&self.frame.local(point)).1)
    }

    /// The parameter along which the gradient changes more. Length counts a little, since the
    /// Taylor expansion loses its grip on a long cell even where the gradient is constant.
    fn steeper_axis(&self, patch: &Bezier) -> usize {
        let lines = [[[0.0, 0.5], [0.5, 0.5], [1.0, 0.5]], [[0.5, 0.0], [0.5, 0.5], [0.5, 1.0]]];
        let [u, v] = lines.map(|line| {
            let points = line.map(|at| patch.point(at));
            let [a, b, c] = points.map(|point| self.gradient(&point));
            let change = ((b - a).norm() + (c - b).norm()) / b.norm();
            (change, (points[1] - points[0]).norm() + (points[2] - points[1]).norm())
        });
        let [along_u, along_v] =
            [u, v].map(|(change, length)| change + LENGTH_WEIGHT * length / (u.1 + v.1));
        usize::from(along_v > along_u)
    }
}

impl Cell {
    fn halves(self, axis: usize) -> [Self; 2] {
        let [first, second] = Domain::Rectangle(self.rectangle)
            .halves(axis)
            .map(|half| [half.pairs()[0], half.pairs()[1]]);
        let [lower_patch, upper_patch] = self.patch.halves(axis);
        let [lower_values, upper_values] = self.values.halves(axis);
        let halvings = self.halvings + 1;
        [
            Self { patch: lower_patch, rectangle: first, values: lower_values, halvings },
            Self { patch: upper_patch, rectangle: second, values: upper_values, halvings },
        ]
    }
}

impl<'a> Slope<'a> {
    /// The slope along the third axis of `hull`.
    fn new(
        frame: &'a Frame,
        polynomial: &Implicit,
        magnitudes: &Implicit,
        hull: OrientedBox,
    ) -> Self {
        let step = frame.axes * hull.normal();
        let centre = frame.local(&hull.centre);
        let expansion = polynomial.derivative(&step).shifted(&centre);
        let jet = expansion.jet(&Vector::zeros());
        Self { frame, hull, expansion, jet, magnitudes: magnitudes.derivative(&step.abs()), centre }
    }

    /// A lower bound on the slope within `margin` of the box.
    fn least(&self, margin: f64) -> f64 {
        let (value, partials) = self.jet;
        let gradient = self.frame.axes.tr_mul(&partials);
        let linear =
            (self.hull.axes * gradient).abs().dot(&self.hull.radii) + gradient.norm() * margin;
        // The higher terms are bounded on the box along the local axes that holds the grown hull.
        let spread = (self.frame.axes * self.hull.axes.transpose()).abs() * self.hull.radii;
        let radii = (spread + self.frame.scales() * margin) * MARGIN;
        let higher = self.expansion.majorant(&radii) - value.abs() - partials.abs().dot(&radii);
        let steps = 8 * self.expansion.degree() + 32;
        let rounding =
            steps as f64 * f64::EPSILON * self.magnitudes.majorant(&(self.centre.abs() + radii));
        value - MARGIN * (linear + higher.max(0.0)) - rounding
    }
}
