//! Bounds on the degrees of the implicit equation, from volumes and mixed volumes.

use crate::Point;
use crate::budget::Budget;
use crate::lattice::{in_own_lattice, steps};
use crate::mixed::{Configuration, mixed_volume};
use crate::prune::{corners, prune};
use crate::resultant::Oracle;
use implicitize_algebra::gcd::{cancel, quotient};
use implicitize_algebra::{Fraction, Poly, RationalMap, total_degree};
use implicitize_base::{Control, Error, Result};

/// The work after which a volume gives way to a coarser bound: a third of a second.
const VOLUME_WORK: u64 = 300_000_000;
/// The work of one product of two terms, in a common denominator.
const TERM_PRODUCT_WORK: usize = 200;

/// Upper bounds on the degrees of a hypersurface's implicit equation. They saturate at `u64::MAX`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DegreeBounds {
    /// The total degree in the coordinates.
    pub total: u64,
    /// The degree in each coordinate, and then in each constant.
    pub each: Vec<u64>,
}

impl DegreeBounds {
    /// Lets the total and the degrees in this many `coordinates` bound each other.
    pub(crate) fn reconcile(&mut self, coordinates: usize) {
        let each = &mut self.each[..coordinates];
        self.total = self.total.min(each.iter().fold(0, |sum, &d| d.saturating_add(sum)));
        each.iter_mut().for_each(|degree| *degree = self.total.min(*degree));
    }
}

/// The degree bounds of a hypersurface with independent parameters (Emiris and Kotsireas 2003).
///
/// The degree in a coordinate is at most the mixed volume of the other coordinates' polynomials,
/// and the total degree at most the resultant's, and at most the volume of all supports over a
/// common denominator. Where those are too costly, Bézout's bounds stand in.
/// It fails only if `control` says stop.
pub fn degree_bounds(map: &RationalMap, control: &Control) -> Result<DegreeBounds> {
    degree_bounds_within(map, VOLUME_WORK, control).map(|(bounds, _)| bounds)
}

/// Like [`degree_bounds`], with about `work` nanoseconds for each volume. It also tells whether
/// more work could tighten them.
pub fn degree_bounds_within(
    map: &RationalMap,
    work: u64,
    control: &Control,
) -> Result<(DegreeBounds, bool)> {
    let attempt = || Budget::new(work.min(VOLUME_WORK), control);
    let mixed = attempt().attempt(|budget| mixed_bounds(map, budget))?;
    // The resultant's degree is that of generic coefficients, unless denominators share factors.
    let may_share = map.fractions.iter().filter(|f| f.denominator.term_count() > 1).count() > 1;
    let needs_volume = may_share || mixed.is_none();
    let mut gave_up = mixed.is_none();
    let mut bounds = mixed.unwrap_or_else(|| bezout_bounds(map));
    if needs_volume {
        let matter = map.fractions.iter().zip(&bounds.each).filter(|&(_, &degree)| degree > 0);
        let fractions: Vec<&Fraction> = matter.map(|(fraction, _)| fraction).collect();
        let volume =
            attempt().attempt(|budget| volume(&fractions, map.parameters.len(), budget))?;
        gave_up |= volume.is_none();
        bounds.total = bounds.total.min(volume.unwrap_or(u64::MAX));
    }
    bounds.reconcile(map.coordinates.len());
    Ok((bounds, gave_up && work < VOLUME_WORK))
}

fn mixed_bounds(map: &RationalMap, budget: &Budget) -> Result<DegreeBounds> {
    let (mut oracle, coordinates) = (Oracle::of_map(map, budget)?, map.coordinates.len());
    let mut each = vec![0; map.ambient_size()];
    oracle.degrees().for_each(|(coordinate, degree)| each[coordinate] = degree);
    let direction: Vec<i128> = (0..each.len()).map(|v| (v < coordinates).into()).collect();
    let top = oracle.extreme(&direction, budget)?;
    let total = top[..coordinates].iter().fold(0, |sum, e| e.unsigned_abs().saturating_add(sum));
    for (v, degree) in each.iter_mut().enumerate().skip(coordinates) {
        *degree = oracle.limit(v, 1, budget)?.abs_diff(oracle.limit(v, -1, budget)?);
    }
    Ok(DegreeBounds { total, each })
}

fn bezout_bounds(map: &RationalMap) -> DegreeBounds {
    let (parameters, coordinates) = (map.parameters.len(), map.coordinates.len());
    let bound = |v: usize| {
        let unknowns = parameters + if v < coordinates { 0 } else { map.constants.len() };
        let degree = |f: &Fraction| {
            let terms = f.numerator.monomials().iter().chain(f.denominator.monomials().iter());
            terms.map(|e| total_degree(&e[..unknowns])).max().unwrap_or(0)
        };
        let others = map.fractions.iter().enumerate().filter(|&(i, _)| i != v);
        others.fold(1, |product, (_, f)| degree(f).max(1).saturating_mul(product))
    };
    DegreeBounds { total: u64::MAX, each: (0..map.ambient_size()).map(bound).collect() }
}

/// The degree of the toric variety of which the image is a linear projection.
fn volume(fractions: &[&Fraction], parameters: usize, budget: &Budget) -> Result<u64> {
    let (denominator, cofactors) = common_denominator(fractions, budget)?;
    let one = Poly::constant(denominator.variables(), 1);
    let products = fractions.iter().map(|f| &f.numerator).zip(&cofactors);
    let (mut points, mut lattice) = (Vec::<Point>::new(), Vec::new());
    for (left, right) in products.chain([(&one, &denominator)]) {
        lattice.extend([steps(left, parameters)?, steps(right, parameters)?].concat());
        let (left, right) = (corners(left, parameters), corners(right, parameters));
        budget.spend(left.len() * right.len() * TERM_PRODUCT_WORK)?;
        let sum = |a: &[u32], b: &[u32]| {
            a.iter().zip(b).map(|(&a, &b)| i64::from(a) + i64::from(b)).collect()
        };
        points.extend(left.iter().flat_map(|a| right.iter().map(move |b| sum(a, b))));
    }
    let (dimension, sets) = in_own_lattice(vec![points], lattice)?;
    let points = prune(sets[0].iter().map(Vec::as_slice).collect());
    let points: Vec<Point> = points.into_iter().map(Vec::from).collect();
    let copies = Configuration::new(dimension, &vec![points; dimension])?;
    Ok(mixed_volume(&copies.first_cells(&(0..dimension).collect::<Vec<_>>(), budget)?))
}

/// The least common multiple of the denominators and its quotient by each, all up to integers.
pub(crate) fn common_denominator(
    fractions: &[&Fraction],
    budget: &Budget,
) -> Result<(Poly, Vec<Poly>)> {
    let denominators: Vec<Poly> = fractions.iter().map(|f| f.denominator.primitive()).collect();
    let mut multiple = denominators.first().ok_or_else(|| Error::input("no coordinates"))?.clone();
    for next in &denominators {
        if !next.is_constant() && *next != multiple {
            budget.spend(next.term_count() * multiple.term_count() * TERM_PRODUCT_WORK)?;
            multiple = &multiple * &cancel(next, &multiple, budget.control)?.0;
        }
    }
    let cofactor = |denominator: &Poly| match denominator {
        _ if denominator.is_constant() => multiple.clone(),
        _ if *denominator == multiple => Poly::constant(multiple.variables(), 1),
        _ => quotient(&multiple, denominator),
    };
    let cofactors = denominators.iter().map(cofactor).collect();
    Ok((multiple, cofactors))
}
