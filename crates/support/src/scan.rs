//! The lattice points of a polytope, line by line.
//!
//! The work is done in the polytope's own lattice, where it is never flat. Each coordinate is
//! bounded by the shadow on the coordinates so far, so the search meets few dead ends.

use crate::Point;
use crate::budget::{Budget, MAX_WORK};
use crate::hull::{Facet, Side, shadow};
use crate::integer::{dot, floor_div, narrow, overflow};
use crate::lattice::Lattice;
use implicitize_algebra::{MonomialOrder, Monomials};
use implicitize_base::{Error, Result, random};
use rand::Rng;
use std::ops::RangeInclusive;

/// An estimate is an exact count if that takes no more work than this.
const EXACT_ESTIMATE_WORK: u64 = 300_000;
/// Random descents behind an estimate. They bring it within about a fifth in five dimensions.
const DESCENTS: usize = 400;

type Line = RangeInclusive<i64>;

/// A search through the points `origin + y . basis`.
pub(crate) struct Scan {
    origin: Point,
    basis: Vec<Point>,
    /// The range of each `y` on the polytope.
    ranges: Vec<Line>,
    /// For each `y`, inequalities in it and those before it.
    levels: Vec<Vec<Facet>>,
}

impl Scan {
    /// The search in the polytope with these `vertices` and `facets`, whose edges span `lattice`.
    pub fn new(
        vertices: &[Point],
        facets: &[Facet],
        lattice: Lattice,
        budget: &Budget,
    ) -> Result<Self> {
        let origin = vertices[0].clone();
        let vertices = vertices.iter().map(|v| lattice.coordinates(v, &origin));
        let vertices = vertices.collect::<Result<Vec<Point>>>()?;
        let range = |j: usize| {
            let (low, high) = vertices.iter().fold((0, 0), |(l, h), v| (v[j].min(l), v[j].max(h)));
            low..=high
        };
        // The longest lines come last, where they cost nothing.
        let mut order: Vec<usize> = (0..lattice.rank()).collect();
        order.sort_by_cached_key(|&j| length(&range(j)));
        let basis = lattice.basis()?;
        let mut scan = Self {
            origin,
            basis: order.iter().map(|&j| basis[j].clone()).collect(),
            ranges: order.iter().map(|&j| range(j)).collect(),
            levels: vec![Vec::new(); order.len()],
        };
        if order.is_empty() {
            // A single point is a line of length one.
            (scan.basis, scan.ranges) = (vec![vec![0; scan.origin.len()]], vec![0..=0]);
            scan.levels.push(Vec::new());
        }
        let vertices: Vec<Point> =
            vertices.iter().map(|v| order.iter().map(|&j| v[j]).collect()).collect();
        budget.spend(vertices.len() * facets.len() * order.len())?;
        let side = |facet| Side::new(scan.in_own_terms(facet)?, &vertices);
        let mut sides = facets.iter().map(side).collect::<Result<Vec<_>>>()?;
        for level in (1..order.len()).rev() {
            let facets = sides.iter().map(|side| &side.facet);
            scan.levels[level] = facets.filter(|f| f.normal()[level] != 0).cloned().collect();
            if level > 1 {
                sides = shadow(&sides, level + 1, budget)?;
            }
        }
        Ok(scan)
    }

    fn in_own_terms(&self, facet: &Facet) -> Result<Facet> {
        let normal = self.basis.iter().map(|vector| dot(facet.normal(), vector));
        Ok(Facet::new(normal.collect::<Result<Vec<_>>>()?, facet.slack(&self.origin)?))
    }

    /// Leaves out the points that break one more inequality.
    pub fn cut(&mut self, inequality: &Facet) -> Result<()> {
        let own = self.in_own_terms(inequality)?;
        let mut offset = own.offset();
        for (level, range) in self.ranges.iter().enumerate().rev() {
            self.levels[level].push(Facet::new(own.normal()[..=level].iter().copied(), offset));
            let weight = own.normal()[level];
            let least = dot(&[weight], &[if weight > 0 { *range.start() } else { *range.end() }])?;
            offset = offset.checked_sub(least).ok_or_else(overflow)?;
        }
        Ok(())
    }

    /// The values that the next `y` can take after `prefix`.
    fn line(&self, prefix: &[i64]) -> Result<Line> {
        let level = prefix.len();
        let range = &self.ranges[level];
        let (mut low, mut high) = (i128::from(*range.start()), i128::from(*range.end()));
        for facet in &self.levels[level] {
            let slack = facet.slack(prefix)?;
            match facet.normal()[level] {
                0 if slack < 0 => high = i128::MIN,
                0 => {}
                weight @ 1.. => high = high.min(floor_div(slack, weight)),
                weight => low = low.max(-floor_div(slack, -weight)),
            }
        }
        Ok(if low > high { Line::new(1, 0) } else { low as i64..=high as i64 })
    }

    /// The work of one call of [`Scan::line`].
    fn cost(&self, level: usize) -> usize {
        20 + self.levels[level].len() * (2 * level + 6)
    }

    /// Calls `visit` with every nonempty line of points that extends `prefix`.
    fn walk(
        &self,
        prefix: &mut Point,
        budget: &Budget,
        visit: &mut impl FnMut(&[i64], Line) -> Result<()>,
    ) -> Result<()> {
        budget.spend(self.cost(prefix.len()))?;
        let line = self.line(prefix)?;
        if prefix.len() + 1 == self.levels.len() {
            return if line.is_empty() { Ok(()) } else { visit(prefix, line) };
        }
        for y in line {
            prefix.push(y);
            self.walk(prefix, budget, visit)?;
            prefix.pop();
        }
        Ok(())
    }

    /// The point at `last` on the line after `prefix`.
    fn point(&self, prefix: &[i64], last: i64) -> Point {
        let mut point = self.origin.clone();
        // The sum lies in the polytope, so it is right even if its terms wrap.
        for (&y, vector) in prefix.iter().chain([&last]).zip(&self.basis) {
            point.iter_mut().zip(vector).for_each(|(x, v)| *x = x.wrapping_add(y.wrapping_mul(*v)));
        }
        point
    }

    /// The count, unless it takes more than the `budget`.
    fn tally(&self, budget: &Budget) -> Result<u64> {
        let mut count = 0u64;
        self.walk(&mut Vec::new(), budget, &mut |_, line| {
            count = count.checked_add(length(&line)).ok_or_else(overflow)?;
            Ok(())
        })?;
        Ok(count)
    }

    /// Estimates of the points and of the work of a walk, by random descents (Knuth 1975).
    /// Later choices favour no part of a line, and the first is spread evenly.
    fn sample(&self, budget: &Budget) -> Result<(f64, f64)> {
        let (mut random, mut points, mut work) = (random(0, 0), 0.0, 0.0);
        for descent in 0..DESCENTS {
            let (mut prefix, mut weight) = (Vec::new(), 1.0 / DESCENTS as f64);
            while prefix.len() < self.levels.len() && weight > 0.0 {
                budget.spend(self.cost(prefix.len()))?;
                work += weight * self.cost(prefix.len()) as f64;
                let line = self.line(&prefix)?;
                let mut place: f64 = random.random();
                if prefix.is_empty() {
                    place = (place + descent as f64) / DESCENTS as f64;
                }
                weight *= length(&line) as f64;
                prefix.push(line.start() + (place * length(&line) as f64) as i64);
            }
            points += weight;
        }
        Ok((points, work))
    }

    /// The exact count if it is quick.
    fn quick_count(&self, budget: &Budget) -> Result<Option<u64>> {
        Budget::new(EXACT_ESTIMATE_WORK, budget.control).attempt(|budget| self.tally(budget))
    }

    pub fn estimate(&self, budget: &Budget) -> Result<f64> {
        match self.quick_count(budget)? {
            Some(count) => Ok(count as f64),
            None => Ok(self.sample(budget)?.0),
        }
    }

    pub fn count(&self, budget: &Budget) -> Result<u64> {
        if let Some(count) = self.quick_count(budget)? {
            return Ok(count);
        }
        match self.sample(budget)? {
            (points, work) if work > MAX_WORK as f64 / 4.0 => Err(Error::limit(format!(
                "the polytope has about {points:.1e} lattice points, too many to count"
            ))),
            _ => self.tally(budget),
        }
    }

    /// The points as exponent vectors, in ascending grevlex order.
    pub fn list(&self, budget: &Budget) -> Result<Monomials> {
        let reserve = |count: f64| {
            let bytes = count * (12 * self.origin.len() + 16) as f64;
            budget.control.reserve(bytes, format_args!("a support of about {count:.0} monomials"))
        };
        reserve(self.estimate(budget)?)?;
        let (mut points, mut row) = (Monomials::new(self.origin.len()), vec![0; self.origin.len()]);
        self.walk(&mut Vec::new(), budget, &mut |prefix, line| {
            reserve(points.len() as f64 + length(&line) as f64)?;
            for y in line {
                budget.spend(50)?;
                for (e, x) in row.iter_mut().zip(self.point(prefix, y)) {
                    *e = x.try_into().map_err(|_| overflow())?;
                }
                points.push(&row);
            }
            Ok(())
        })?;
        Ok(points.sorted(MonomialOrder::Grevlex))
    }

    /// The ends of all lines. They have the same hull as all the points.
    pub fn ends(&self, budget: &Budget) -> Result<Vec<Point>> {
        let mut ends = Vec::new();
        self.walk(&mut Vec::new(), budget, &mut |prefix, line| {
            ends.extend([self.point(prefix, *line.start()), self.point(prefix, *line.end())]);
            let bytes = narrow(ends.len() * (8 * self.origin.len() + 72))?;
            budget.control.reserve(bytes as f64, "the boundary of the polytope")?;
            budget.spend(1000)
        })?;
        Ok(ends)
    }
}

fn length(line: &Line) -> u64 {
    if line.is_empty() { 0 } else { line.end().abs_diff(*line.start()) + 1 }
}
