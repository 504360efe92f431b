//! The parameters at which a chart reaches a point of a curve.
//!
//! Both are projected along a random direction, which leaves as many equations as parameters of a
//! hypersurface. Their real solutions are candidates, and the last coordinate tells which are real
//! preimages. No answer depends on the direction.

use super::chart::Chart;
use super::point::{FIRST_BITS, PATIENT_BITS, Point};
use super::polynomials::{linear, resultant, specialize};
use super::zeros::{compose, degree};
use super::{FREE, T, U, V};
use dashu_base::{Abs, UnsignedAbs};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly, RBig};
use implicitize_base::{Error, Result};
use rand::Rng;

/// The slopes of a projection. Larger ones are more surely generic, and lengthen every number.
const SLOPES: std::ops::Range<u32> = 1 << 9..1 << 12;

/// Values of `t` and of the chart's parameters that give one point.
pub(super) struct Preimage<'a> {
    pub point: Point<'a>,
    /// Whether it stands for a whole curve of parameters.
    pub free: bool,
}

pub(super) struct Fibre<'a, 'b> {
    pub ring: Ring<'a>,
    /// The homogeneous coordinates of the curve in `t`, or of a single point.
    pub curve: &'b [Poly],
    pub chart: &'b Chart,
    /// The chart's equation, if it is a hypersurface.
    pub implicit: Option<&'b Poly>,
    /// The projected coordinates agree, and then the last one does.
    pub equations: Vec<Poly>,
    slopes: Vec<IBig>,
    /// The projected equations of a surface without `v`.
    eliminant: Option<Poly>,
    /// The derivative of `implicit` along the projection, on the curve.
    derivative: Option<Poly>,
}

impl<'a, 'b> Fibre<'a, 'b> {
    pub fn new(
        ring: Ring<'a>,
        curve: &'b [Poly],
        chart: &'b Chart,
        implicit: Option<&'b Poly>,
    ) -> Self {
        let last = curve.len() - 2;
        let gap = |k: usize| {
            &ring.mul(&chart.polys[k], &curve[last + 1]) - &ring.mul(&curve[k], chart.weight())
        };
        let mut random = implicitize_base::random(ring.seed, 1);
        let slopes: Vec<IBig> = (0..last).map(|_| random.random_range(SLOPES).into()).collect();
        let height = gap(last);
        let mut equations: Vec<Poly> =
            (0..last).map(|k| &gap(k) + &height.scale(&slopes[k])).collect();
        equations.push(height);
        Self { ring, curve, chart, implicit, equations, slopes, eliminant: None, derivative: None }
    }

    pub fn is_surface(&self) -> bool {
        self.chart.axes.len() == 2
    }

    /// All preimages of the curve's point at `at`, which is finite and a zero of `implicit`.
    pub fn solve(&mut self, at: &mut Point<'a>) -> Result<Vec<Preimage<'a>>> {
        if !self.is_surface() {
            return self.lift(at);
        }
        let eliminant = match self.eliminant.take() {
            Some(known) => known,
            None => self.eliminate(&self.equations[0], &self.equations[1])?,
        };
        let Some(candidates) = at.roots(self.eliminant.insert(eliminant))? else {
            return self.contracted(at);
        };
        self.lift_all(candidates)
    }

    fn eliminate(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        let found = resultant(self.ring, a, b, V)?;
        if found.is_zero() { Ok(found) } else { self.ring.squarefree_part(&found) }
    }

    fn lift_all(&mut self, candidates: Vec<Point<'a>>) -> Result<Vec<Preimage<'a>>> {
        let lifted = candidates.into_iter().map(|mut candidate| self.lift(&mut candidate));
        Ok(lifted.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The preimages that extend `at` by the last parameter.
    fn lift(&mut self, at: &mut Point<'a>) -> Result<Vec<Preimage<'a>>> {
        for k in 0..self.equations.len() {
            let Some(roots) = at.roots(&self.equations[k])? else { continue };
            let mut found = Vec::new();
            for mut point in roots {
                if self.satisfies(&mut point, k + 1)? {
                    found.push(Preimage { point, free: false });
                }
            }
            return Ok(found);
        }
        // Every value will do, unless the weight vanishes, which it does at no more than its degree.
        for denominator in 0..self.chart.weight().degree() + 2 {
            let value = RBig::from_parts(denominator.min(1).into(), (denominator + 1).into());
            let mut point = at.with_rational(value);
            if !point.vanishes(self.chart.weight())? {
                return Ok(vec![Preimage { point, free: true }]);
            }
        }
        Ok(Vec::new())
    }

    /// Whether `point` is no pole, and a solution of the equations from `first` on.
    fn satisfies(&mut self, point: &mut Point<'a>, first: usize) -> Result<bool> {
        let last = self.equations.len() - 1;
        for equation in &self.equations[first..] {
            if !point.may_vanish(equation, FIRST_BITS)? {
                return Ok(false);
            }
        }
        if point.vanishes(self.chart.weight())?
            || !point.all_vanish(&self.equations[first.min(last)..last])?
        {
            return Ok(false);
        }
        Ok(first > last || self.is_separated(point)? || point.vanishes(&self.equations[last])?)
    }

    /// Whether the points of the curve and of the chart are so close that they must be one.
    ///
    /// Both are zeros of `implicit` on one line of the projection. If they differed, its derivative
    /// along that line would vanish between them, and so be small at the first. This spares the gcd
    /// over two algebraic numbers that is otherwise the greatest cost.
    fn is_separated(&mut self, point: &mut Point<'a>) -> Result<bool> {
        let Some(implicit) = self.implicit.filter(|_| point.rational(T).is_none()) else {
            return Ok(false);
        };
        let (n, last) = (degree(implicit), self.slopes.len());
        let derivative = match self.derivative.take() {
            Some(known) => known,
            None => {
                let less =
                    |sum: Poly, k: usize| &sum - &implicit.derivative(k).scale(&self.slopes[k]);
                compose(self.ring, &(0..last).fold(implicit.derivative(last), less), self.curve, n)?
            }
        };
        // It bounds the second derivative between the two points, times the weight to the `n`.
        let reach: IBig = self.curve.iter().map(|x| self.mass(x)).max().unwrap_or_default() * 2;
        let curvature = self.mass(implicit) * (IBig::from(SLOPES.end) * n).pow(2) * reach.pow(n);
        let factors =
            [&*self.derivative.insert(derivative), &self.curve[last + 1], self.chart.weight()];
        for bits in [PATIENT_BITS, 4 * PATIENT_BITS, 16 * PATIENT_BITS] {
            let [low, high] = point.bounds(&self.equations[last], bits)?;
            if low > IBig::ZERO || high < IBig::ZERO {
                break;
            }
            let mut least = IBig::ONE;
            for factor in factors {
                let [low, high] = point.bounds(factor, bits)?;
                least *= low.max(-high).max(IBig::ZERO);
            }
            if least > (low.abs().max(high) * &curvature) << (2 * bits) {
                return Ok(true);
            } else if point.vanishes(factors[0])? {
                break;
            }
        }
        Ok(false)
    }

    /// A bound on `poly` in the unit cube.
    fn mass(&self, poly: &Poly) -> IBig {
        let term = |(e, c): (&[u32], &IBig)| {
            let roots = self.ring.radicands.iter().zip(&e[FREE..]).filter(|(_, e)| **e > 0);
            roots.fold(IBig::from(c.unsigned_abs()), |product, (radicand, _)| product * radicand)
        };
        poly.terms().map(term).sum()
    }

    /// The preimages of a point that a whole curve of parameters goes to, real or not.
    ///
    /// Each component of that curve in the unit square has a leftmost point, which is on the border
    /// or has a vertical tangent. Those values of `u` join the candidates of the other solutions.
    fn contracted(&self, at: &mut Point<'a>) -> Result<Vec<Preimage<'a>>> {
        let (ring, fixed) = (self.ring, self.fixed_point(at)?);
        let mut fibre = Fibre::new(ring, &fixed, self.chart, None);
        let equations: Vec<Poly> = fibre.equations.iter().map(|e| at.simplify(e)).collect();
        let (variables, half) = (fixed[0].variables(), RBig::from_parts(1.into(), 2u8.into()));
        let mut factors = [RBig::ZERO, half, RBig::ONE].map(|u| linear(variables, U, &u)).to_vec();
        let common = ring.gcd_all(variables, &equations)?;
        let curve = if common.is_zero() { common.clone() } else { ring.squarefree_part(&common)? };
        let rest: Vec<Poly> =
            equations.iter().filter(|e| !e.is_zero()).map(|e| ring.quotient(e, &common)).collect();
        let mut isolated = Poly::zero(variables);
        for (a, b) in (0..rest.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            isolated = ring.gcd(&isolated, &self.eliminate(&rest[a], &rest[b])?)?;
        }
        factors.extend([isolated, resultant(ring, &curve, &curve.derivative(V), V)?]);
        for end in [RBig::ZERO, RBig::ONE] {
            let edge = ring.cancel(&curve, &linear(variables, V, &end))?.0;
            factors.push(specialize(&edge, V, &end));
        }
        let nonzero = factors.iter().filter(|factor| !factor.is_zero());
        let product =
            nonzero.fold(Poly::constant(variables, 1), |all, factor| ring.mul(&all, factor));
        let mut found = Vec::new();
        for Preimage { mut point, free } in
            fibre.lift_all(at.roots(&product)?.unwrap_or_default())?
        {
            let is_smooth = !point.all_vanish(&[U, V].map(|k| curve.derivative(k)))?;
            found.push(Preimage { free: free || is_smooth && point.vanishes(&curve)?, point });
        }
        Ok(found)
    }

    /// Homogeneous coordinates of the curve's point at `at` that hold no irrational `t`.
    fn fixed_point(&self, at: &mut Point<'a>) -> Result<Vec<Poly>> {
        if at.rational(T).is_some() {
            return Ok(self.curve.to_vec());
        }
        let (coordinates, weight) = self.curve.split_at(self.curve.len() - 1);
        let mut values = Vec::new();
        for x in coordinates {
            values.push(at.quotient(x, &weight[0])?.exact.ok_or_else(|| {
                Error::no_answer(
                    "the curve meets a collapsed edge at an irrational point and parameter",
                )
            })?);
        }
        Ok(homogeneous_point(&values, weight[0].variables()))
    }
}

/// Constant polynomials that are homogeneous coordinates of `point`.
pub(super) fn homogeneous_point(point: &[RBig], variables: usize) -> Vec<Poly> {
    let weight = point.iter().fold(IBig::ONE, |weight, x| weight * x.denominator());
    let scaled = point.iter().map(|x| x.numerator() * &weight / x.denominator());
    scaled.chain([weight.clone()]).map(|c| Poly::constant(variables, c)).collect()
}
