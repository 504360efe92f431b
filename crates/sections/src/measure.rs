//! The degrees of an equation, from its sections.
//!
//! A general plane that holds the axis of a variable has an irreducible section (Bertini), with the
//! total degree of the equation and its degree in that variable. A section can only show less than
//! the truth, and does so by a coincidence modulo the prime.

use crate::hypersurface::Hypersurface;
use crate::point::SmoothPoint;
use crate::relation::{self, Relation, least_relation, length_for};
use crate::series::Expansion;
use implicitize_algebra::{Field, MapMod, univariate};
use implicitize_base::{Control, Random, Result};
use rayon::prelude::*;

/// The series of the first try holds any quintic.
const FIRST_LENGTH: usize = 24;
/// Each try is longer by this factor. The cost grows as the length to the power 2.5, so the last
/// try costs at most three times what was needed, and all the earlier ones half as much as the
/// last.
const GROWTH: f64 = 1.6;
/// The series of a whole vector cost as much as this many single ones.
const LANES: usize = 8;
/// The multiplications from which the axes are shared among threads: about 0.2 ms.
const PARALLEL_COST: f64 = 2e6;

/// The degrees of an equation in all the outputs of a map: the coordinates, and then the constants.
#[derive(Clone, Debug)]
pub struct Degrees {
    /// The total degree.
    pub total: usize,
    /// The total degree in the coordinates alone.
    pub in_coordinates: usize,
    /// The degree in each output.
    pub each: Vec<usize>,
    /// For each output, the greatest number that divides all its exponents, or 0 if it does not occur.
    pub periods: Vec<usize>,
    field: Field,
    /// Its product with the weights of any grading is the equation's weight, modulo the prime.
    class: Vec<u64>,
}

impl Degrees {
    /// Whether the sections of `map`, which is the same map modulo another prime, have these
    /// degrees.
    pub fn confirm(&self, map: &MapMod, random: &mut Random, control: &Control) -> Result<bool> {
        let surface = map.into();
        let Some(point) = SmoothPoint::random(surface, random, control)? else { return Ok(false) };
        let axes: Vec<usize> = (0..map.outputs()).filter(|&v| point.normal[v] != 0).collect();
        if !axes.iter().copied().eq((0..map.outputs()).filter(|&v| self.each[v] > 0)) {
            return Ok(false);
        }
        let direction: Vec<u64> = (0..map.outputs()).map(|_| map.field().random(random)).collect();
        let rows = self.each.iter().max().map_or(1, |highest| highest + 1);
        let mut meter =
            Meter { surface, point: &point, spent: 0.0, may_spend: &mut |_| Ok(true), control };
        let Some(sections) = meter.known_degree(&axes, &direction, self.total, rows)? else {
            return Ok(false);
        };
        let agrees = |(&axis, section): (&usize, &Relation)| {
            (section.degree(), section.degree_in_y()) == (self.total, self.each[axis])
        };
        Ok(axes.iter().zip(&sections).all(agrees))
    }

    /// The weight of every term, for `weights` under which the equation is homogeneous.
    pub fn weight(&self, weights: &[i64]) -> i64 {
        let residues: Vec<u64> = weights.iter().map(|&w| self.field.reduce_signed(w)).collect();
        self.field.signed(self.field.dot(&residues, &self.class))
    }
}

/// The degrees of the equation of a hypersurface.
///
/// Before each step, `may_spend` is asked about the multiplications up to its end. `None` means
/// that it said no, or that the prime is unlucky.
pub fn measure<'a>(
    surface: impl Into<Hypersurface<'a>>,
    may_spend: &mut dyn FnMut(f64) -> Result<bool>,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Degrees>> {
    let surface = surface.into();
    let (map, field) = (surface.map, surface.map.field());
    let Some(point) = SmoothPoint::random(surface, random, control)? else { return Ok(None) };
    let direction: Vec<u64> = (0..map.outputs()).map(|_| field.random(random)).collect();
    let axes: Vec<usize> = (0..map.outputs()).filter(|&v| point.normal[v] != 0).collect();
    let mut meter = Meter { surface, point: &point, spent: 0.0, may_spend, control };

    // The coordinate whose own formula has the highest degree tends to have the lowest in the
    // equation.
    let complexity = |&v: &usize| map.fractions().get(v).map(|(f, g)| f.degree().max(g.degree()));
    let Some(first) = axes.iter().copied().max_by_key(complexity) else { return Ok(None) };
    let Some(section) = meter.unknown_degree(first, &direction)? else { return Ok(None) };
    let total = section.degree();
    let rows = section.degree_in_y() + 1;
    let others: Vec<usize> = axes.iter().copied().filter(|&v| v != first).collect();
    let Some(sections) = meter.known_degree(&others, &direction, total, rows)? else {
        return Ok(None);
    };
    let mut sections: Vec<(usize, Relation)> = others.into_iter().zip(sections).collect();
    sections.push((first, section));

    let mut each = vec![0; map.outputs()];
    sections.iter().for_each(|(axis, section)| each[*axis] = section.degree_in_y());
    let mut periods = vec![0; map.outputs()];
    sections.iter().for_each(|(axis, section)| periods[*axis] = section.period_in_y());
    let mut in_coordinates = total;
    if map.constants() > 0 {
        let mut direction = direction.clone();
        direction[map.fractions().len()..].fill(0);
        let Some(section) = meter.known_degree(&[first], &direction, total, rows)? else {
            return Ok(None);
        };
        in_coordinates = section[0].degree();
    }
    Ok(Some(Degrees {
        total,
        in_coordinates,
        each,
        periods,
        field,
        class: class(&point, &direction, &sections),
    }))
}

/// The vector that gives the equation's weight under any grading.
///
/// Euler's identity for the weights `w` is `sum w_i x_i F_i = k F`. Its derivative along `U` at the
/// point is `sum w_i (x_i F_iU + U_i F_i) = k F_U`, and each section shows its `F_iU / F_i`.
fn class(point: &SmoothPoint, direction: &[u64], sections: &[(usize, Relation)]) -> Vec<u64> {
    let field = point.field;
    let scale = field.inv(field.dot(&point.normal, direction));
    let mut class = vec![0; direction.len()];
    for (axis, section) in sections {
        let (x, u) = (point.output[*axis], direction[*axis]);
        let at_point = |poly: &[u64]| univariate::evaluate(field, poly, x);
        let slope = univariate::derivative(field, &section.coefficient_of(0));
        let mixed = at_point(&univariate::derivative(field, &section.coefficient_of(1)));
        // The plane's direction is U without its part along the axis, which is added back here.
        let along_u = field.mul_add(u, at_point(&univariate::derivative(field, &slope)), mixed);
        let ratio = field.mul(along_u, field.inv(at_point(&slope)));
        class[*axis] = field.mul(field.mul_add(x, ratio, u), field.mul(point.normal[*axis], scale));
    }
    class
}

/// Finds sections through one point while a budget lasts.
struct Meter<'a> {
    surface: Hypersurface<'a>,
    point: &'a SmoothPoint,
    spent: f64,
    may_spend: &'a mut dyn FnMut(f64) -> Result<bool>,
    control: &'a Control,
}

impl Meter<'_> {
    /// Pays for work, and tells whether the budget and the memory allow it.
    fn afford(&mut self, cost: f64, bytes: f64) -> Result<bool> {
        self.spent += cost;
        Ok(bytes <= self.control.memory_limit() as f64 && (self.may_spend)(self.spent)?)
    }

    /// The section along one axis, from ever longer series.
    fn unknown_degree(&mut self, axis: usize, direction: &[u64]) -> Result<Option<Relation>> {
        let expansion = Expansion::new(self.surface, self.point, &[axis], self.control)?;
        let mut length = FIRST_LENGTH;
        while self.afford(LANES as f64 * expansion.cost(length), expansion.memory(length))? {
            let series = expansion.series(direction, length, self.control)?.remove(0);
            // Few rows reach a high degree that is low in this variable, and the most rows reach
            // any.
            let most = (2 * length).isqrt();
            for rows in (0..most.ilog2()).rev().map(|halvings| most.div_ceil(1 << halvings)) {
                if !self.afford(relation::cost(length, rows), 16.0 * (length * rows) as f64)? {
                    return Ok(None);
                }
                if let Some(found) = least_relation(self.point.field, &series, rows, self.control)?
                {
                    return Ok(Some(found));
                }
            }
            length = (length as f64 * GROWTH) as usize;
        }
        Ok(None)
    }

    /// The sections along `axes`, of at most the `total` degree. The first try has this many
    /// `rows`.
    fn known_degree(
        &mut self,
        axes: &[usize],
        direction: &[u64],
        total: usize,
        mut rows: usize,
    ) -> Result<Option<Vec<Relation>>> {
        let (surface, point, control) = (self.surface, self.point, self.control);
        let mut sections: Vec<Option<Relation>> = vec![None; axes.len()];
        loop {
            let open: Vec<usize> = (0..axes.len()).filter(|&i| sections[i].is_none()).collect();
            let expand = |part: &[usize]| {
                Expansion::new(
                    surface,
                    point,
                    &part.iter().map(|&i| axes[i]).collect::<Vec<_>>(),
                    control,
                )
            };
            let expansions: Vec<Expansion> =
                open.chunks(LANES).map(expand).collect::<Result<_>>()?;
            let length = length_for(total, rows);
            let cost = expansions.iter().map(|e| LANES as f64 * e.cost(length)).sum::<f64>()
                + open.len() as f64 * relation::cost(length, rows);
            if !self.afford(cost, expansions.iter().map(|e| e.memory(length)).sum())? {
                return Ok(None);
            }
            let solve = |expansion: &Expansion| -> Result<Vec<Option<Relation>>> {
                let series = expansion.series(direction, length, control)?;
                let relation = |y: &Vec<u64>| least_relation(point.field, y, rows, control);
                if cost < PARALLEL_COST {
                    series.iter().map(relation).collect()
                } else {
                    series.par_iter().map(relation).collect()
                }
            };
            let found: Vec<_> = if cost < PARALLEL_COST {
                expansions.iter().map(solve).collect::<Result<_>>()?
            } else {
                expansions.par_iter().map(solve).collect::<Result<_>>()?
            };
            open.into_iter()
                .zip(found.into_iter().flatten())
                .for_each(|(i, found)| sections[i] = found);
            if rows > total || sections.iter().all(Option::is_some) {
                return Ok(sections.into_iter().collect());
            }
            rows = ((rows as f64 * GROWTH) as usize).min(total + 1);
        }
    }
}
