//! A real point of the image, to any precision.
//!
//! The symbols that no polynomial relates keep their doubles, taken as exact: that is a point of the
//! variety next to the sample, and on the same branch. The roots are then computed with error bounds.

use super::ball::Ball;
use super::newton::shortest_step;
use implicitize_algebra::Fraction;
use implicitize_syntax::{AlgebraicMap, Meaning, Role, sides};

/// The logarithm of the relative error that a double from a transcendental function may have.
const DOUBLE_ERROR: f64 = -44.0;
/// The bits that one step of Newton's method with a Jacobian in doubles gains, at least.
const BITS_PER_STEP: usize = 24;

/// A value for each symbol, unless it is not real, or not known to be.
pub(super) type Values = Vec<Option<Ball>>;

pub(super) struct Refiner<'a> {
    pub map: &'a AlgebraicMap,
    pub bits: usize,
}

impl Refiner<'_> {
    fn quotient(&self, fraction: &Fraction, values: &[Option<Ball>]) -> Option<Ball> {
        let [above, below] = [&fraction.numerator, &fraction.denominator]
            .map(|poly| Ball::evaluate(poly, values, self.bits));
        above?.div(&below?)
    }

    /// The values near a `sample`, with or without the errors of the transcendental symbols.
    fn values(&self, sample: &[f64], has_errors: bool) -> Values {
        let ball = |(symbol, &value): (&implicitize_syntax::Symbol, &f64)| {
            let ball = Ball::near(value, 0, self.bits)?;
            let is_rounded = has_errors && !matches!(symbol.meaning, Meaning::Free(_));
            Some(if is_rounded { ball.with_error(value.abs().log2() + DOUBLE_ERROR) } else { ball })
        };
        let mut values: Values = self.map.symbols.iter().zip(sample).map(ball).collect();
        self.take_roots(&mut values, Role::Number);
        values
    }

    /// Computes the algebraic symbols of the role `least` and above from the others.
    fn take_roots(&self, values: &mut Values, least: Role) {
        for (v, symbol) in
            self.map.symbols.iter().enumerate().filter(|(_, symbol)| symbol.role >= least)
        {
            values[v] = match &symbol.meaning {
                Meaning::Root(radicand, index) => {
                    self.quotient(radicand, values).and_then(|r| r.root(*index as usize))
                }
                Meaning::Abs(inside) => self
                    .quotient(inside, values)
                    .and_then(|r| Some(if r.sign()? { r } else { r.negated() })),
                Meaning::Zero(relation, _) => self.simple_root(relation, v, values),
                _ => continue,
            };
        }
    }

    /// The root of `relation` next to the value of the symbol `v`, by Newton's method.
    fn simple_root(
        &self,
        relation: &implicitize_algebra::Poly,
        v: usize,
        values: &mut Values,
    ) -> Option<Ball> {
        let slope = relation.derivative(v);
        let mut error = 0.0;
        for _ in 0..self.bits.ilog2() {
            let here = values[v].take()?.with_error(f64::NEG_INFINITY);
            values[v] = Some(here.clone());
            let step = Ball::evaluate(relation, values, self.bits)?
                .div(&Ball::evaluate(&slope, values, self.bits)?)?;
            error = step.bound() + 2.0;
            values[v] = Some(here.add(&step.negated()));
        }
        Some(values[v].take()?.with_error(error))
    }

    /// Whether the formulas are real at the sample, and no radicand is near enough to zero for
    /// rounding to have put it on another branch.
    pub fn is_inside(&self, sample: &[f64]) -> bool {
        let values = self.values(sample, true);
        let is_positive = |condition| {
            self.quotient(condition, &values).and_then(|value| value.sign()) == Some(true)
        };
        let needed = self.map.needed();
        let mut moving = self
            .map
            .symbols
            .iter()
            .enumerate()
            .filter(|&(v, symbol)| needed[v] && symbol.role != Role::Number);
        self.map.conditions.iter().all(is_positive) && moving.all(|(v, _)| values[v].is_some())
    }

    /// The coordinates and then the symbols, at a point of the ties next to the sample.
    pub fn point(&self, sample: &[f64]) -> Option<Values> {
        let mut values = self.values(sample, false);
        if !self.map.ties.is_empty() {
            self.onto_ties(&mut values)?;
        }
        let coordinates: Option<Values> =
            self.map.fractions.iter().map(|f| self.quotient(f, &values).map(Some)).collect();
        Some([coordinates?, values].concat())
    }

    fn onto_ties(&self, values: &mut Values) -> Option<()> {
        let (map, bits) = (self.map, self.bits);
        let in_ties = map.reached(&sides(&map.ties), Meaning::is_algebraic);
        let is_moved = |&v: &usize| {
            in_ties[v]
                && !map.symbols[v].meaning.is_algebraic()
                && !matches!(map.symbols[v].meaning, Meaning::Abs(_))
        };
        let moved: Vec<usize> = (0..values.len()).filter(is_moved).collect();
        let residuals = |values: &Values| {
            map.ties.iter().map(|tie| self.quotient(tie, values)).collect::<Option<Vec<Ball>>>()
        };
        let shift = |values: &mut Values, v: usize, change: Ball| {
            values[v] = values[v].take().map(|value| value.add(&change));
        };
        let (mut here, delta) = (residuals(values)?, -(bits as isize) / 3);
        let mut rows = vec![Vec::new(); here.len()];
        for &v in &moved {
            let mut beside = values.clone();
            shift(&mut beside, v, Ball::near(1.0, delta, bits)?);
            self.take_roots(&mut beside, Role::Constant);
            for ((row, there), here) in rows.iter_mut().zip(residuals(&beside)?).zip(&here) {
                row.push(there.add(&here.negated()).scaled(delta));
            }
        }
        // A quarter of the bits is the margin for the condition of the ties.
        let goal = -0.75 * bits as f64;
        for _ in 0..bits / BITS_PER_STEP {
            let size = here.iter().map(Ball::size).fold(f64::NEG_INFINITY, f64::max);
            if size < goal {
                moved.iter().for_each(|&v| {
                    values[v] = values[v].take().map(|value| value.with_error(0.8 * goal))
                });
                self.take_roots(values, Role::Constant);
                return Some(());
            }
            let step = shortest_step(
                rows.clone(),
                here.iter().map(|residual| residual.scaled(size as isize)).collect(),
            );
            for (&v, change) in moved.iter().zip(step) {
                shift(values, v, Ball::near(change, size as isize, bits)?);
            }
            self.take_roots(values, Role::Constant);
            here = residuals(values)?;
        }
        None
    }
}
