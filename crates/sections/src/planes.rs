//! The equation on many planes through one point: a black box for it.
//!
//! Write `F` as the sum of `F_j y^j`. All the planes hold the line through the point along the axis of
//! `y`. So the same scaling on that line makes every section's equation the same multiple of `F`.

use crate::hypersurface::Hypersurface;
use crate::measure::Degrees;
use crate::pade::{Profile, Solver};
use crate::point::SmoothPoint;
use crate::relation::{least_relation, length_for};
use crate::series::{Expansion, Lifter};
use implicitize_algebra::Field;
use implicitize_algebra::vector::simd::{
    self, Kernel, Lanes, Zeros, gather, invert_lanes, scatter,
};
use implicitize_base::{Control, Random, Result};
use rayon::prelude::*;

/// The multiplications in one thread's share of the planes: about a millisecond, against some tens
/// of microseconds to set up its room.
const SHARE_COST: f64 = 1e7;
/// Shares hold a multiple of this many planes, which fills the widest vectors.
const LANES: usize = 8;

/// The planes through one point that hold one axis, and that leave some variables fixed.
#[derive(Clone, Debug)]
pub struct Planes {
    expansion: Expansion,
    profile: Profile,
    moving: Vec<usize>,
}

impl Planes {
    /// The planes along `axis` whose other direction changes only the variables `moving`.
    ///
    /// The section on which the rest are fixed must be irreducible. `None` means that the equation
    /// does not have its `degrees` modulo this prime.
    pub fn new<'a>(
        surface: impl Into<Hypersurface<'a>>,
        degrees: &Degrees,
        axis: usize,
        moving: &[usize],
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Self>> {
        let surface = surface.into();
        let field = surface.map.field();
        let point = SmoothPoint::random(surface, random, control)?;
        let Some(point) = point.filter(|point| point.normal[axis] != 0) else { return Ok(None) };
        let expansion = Expansion::new(surface, &point, &[axis], control)?;
        let mut direction = vec![0; point.output.len()];
        moving.iter().for_each(|&v| direction[v] = field.random(random));
        let rows = degrees.each[axis] + 1;
        let series = expansion.series(&direction, length_for(degrees.total, rows), control)?;
        let relation = least_relation(field, &series[0], rows, control)?;
        let profile = relation.as_ref().map(Profile::of);
        let profile = profile.filter(|p| p.degree_in_y() + 1 == rows && p.rows.len() > 1);
        Ok(profile.map(|profile| Self { expansion, profile, moving: moving.to_vec() }))
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.expansion.point.field
    }

    /// The point that all the planes pass through.
    pub fn point(&self) -> &[u64] {
        &self.expansion.point.output
    }

    /// Each `j` for which `F_j` is not zero, with its degree in the moving variables. Results list
    /// the `F_j` in this order.
    pub fn layers(&self) -> &[(usize, usize)] {
        &self.profile.rows
    }

    /// About the multiplications for one plane.
    pub fn cost(&self) -> f64 {
        self.expansion.cost(self.profile.size()) + self.profile.cost()
    }

    /// For each direction `U` in the moving variables, the coefficients of `F_j(x0 + a U)`: for each
    /// power of `a`, one for each layer. `None` marks a plane that is too special.
    pub fn sections(
        &self,
        directions: &[Vec<u64>],
        control: &Control,
    ) -> Result<Vec<Option<Vec<u64>>>> {
        self.solve(directions, Wanted::Coefficients, control)
    }

    /// The value of each `F_j` at each point, which is given by its moving variables. `None` marks a
    /// point whose plane is too special.
    pub fn values(&self, points: &[Vec<u64>], control: &Control) -> Result<Vec<Option<Vec<u64>>>> {
        let origin = self.moving.iter().map(|&v| self.point()[v]);
        let direction = |point: &Vec<u64>| {
            point.iter().zip(origin.clone()).map(|(&x, x0)| self.field().sub(x, x0)).collect()
        };
        self.solve(&points.iter().map(direction).collect::<Vec<_>>(), Wanted::Sums, control)
    }

    fn solve(
        &self,
        directions: &[Vec<u64>],
        wanted: Wanted,
        control: &Control,
    ) -> Result<Vec<Option<Vec<u64>>>> {
        let share = ((SHARE_COST / self.cost()) as usize + 1).next_multiple_of(LANES);
        let run = |directions| {
            simd::run(self.field(), Share { planes: self, directions, wanted, control })
        };
        if directions.len() <= share {
            return run(directions);
        }
        let shares: Vec<_> = directions.par_chunks(share).map(run).collect::<Result<_>>()?;
        Ok(shares.into_iter().flatten().collect())
    }
}

#[derive(Clone, Copy)]
enum Wanted {
    Coefficients,
    /// The coefficients summed over the powers of `a`: the values at `a = 1`.
    Sums,
}

struct Share<'a> {
    planes: &'a Planes,
    directions: &'a [Vec<u64>],
    wanted: Wanted,
    control: &'a Control,
}

impl Kernel for Share<'_> {
    type Output = Result<Vec<Option<Vec<u64>>>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Planes { expansion, profile, moving } = self.planes;
        let field = self.planes.field();
        let layers = profile.rows.len();
        let leading = (0..layers).max_by_key(|&row| profile.rows[row].0).unwrap_or(0);
        let mut lifter = Lifter::new(lanes, expansion, 0, profile.size());
        let mut solver = Solver::new(lanes, field, profile);
        let mut direction = vec![lanes.splat(0); expansion.point.output.len()];
        let mut results = Vec::with_capacity(self.directions.len());
        for batch in self.directions.chunks(L::WIDTH) {
            for (position, &v) in moving.iter().enumerate() {
                direction[v] = gather(lanes, batch.iter().map(|direction| direction[position]));
            }
            let mut failed = Zeros::default();
            let relation = solver.run(lifter.run(&direction, self.control)?, &mut failed);
            // At a = 0 the leading coefficient in y is the same number on every plane.
            let scale = invert_lanes(lanes, field, relation[leading], &mut failed);
            let width = match self.wanted {
                Wanted::Coefficients => relation.len(),
                Wanted::Sums => layers,
            };
            let mut values = vec![vec![0; width]; batch.len()];
            for position in 0..width {
                let mut total = lanes.splat(0);
                for &coefficient in relation[position..].iter().step_by(width) {
                    total =
                        lanes.reduce_short(lanes.mul_add(lanes.start(total), coefficient, scale));
                }
                values.iter_mut().zip(scatter(lanes, total)).for_each(|(v, x)| v[position] = x);
            }
            results.extend(
                values.into_iter().enumerate().map(|(lane, v)| (!failed.has(lane)).then_some(v)),
            );
        }
        Ok(results)
    }
}
