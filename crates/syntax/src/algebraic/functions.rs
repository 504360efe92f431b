//! Exponentials, logarithms and circular functions of any argument.
//!
//! An argument is multiplied out, and each of its terms gets a symbol: `exp(w t + delta)` is
//! `exp(w t)` times `exp(delta)`. Distinct terms are linearly independent, so no polynomial relates
//! their symbols (Ax 1971). For numbers such as `e` and `cos(1)` that is Schanuel's conjecture. An
//! angle is known by the tangent of its half, which keeps everything real.

use super::arithmetic::Arithmetic;
use super::cyclotomic::{cyclotomic, multiples, of_cosine};
use super::map::{Meaning, Role};
use super::roots::not_real;
use super::table::{Family, rational_gcd};
use crate::exact::{Product, cosine, small};
use crate::limits::MAX_DEGREE;
use crate::tree::{Function, Ratio};
use dashu_base::UnsignedAbs;
use implicitize_algebra::{Fraction, IBig, Poly, RBig};
use implicitize_base::{Error, Result};
use std::f64::consts::PI;

/// `cos(0.37)` and `cos(1.1)` are polynomials in `cos(0.01)`, of no use to anyone. Multiples of one
/// constant share a symbol only while they are at most this many of its units.
const MAX_CONSTANT_MULTIPLE: i64 = 24;
/// The highest order of a root of unity. It holds every whole degree, whose order divides 360.
const MAX_ORDER: i64 = 720;

/// A cosine and a sine.
type Direction = [Product; 2];

impl Arithmetic<'_> {
    pub(super) fn pi(&mut self) -> Result<usize> {
        self.table.symbol(Meaning::Pi, |_| "pi".into())
    }

    pub(super) fn imaginary_unit(&mut self) -> Result<Product> {
        self.number_root(&RBig::NEG_ONE, 2)
    }

    pub(super) fn call(&mut self, function: Function, a: Product) -> Result<Product> {
        let (one, half) = (self.number(1), RBig::ONE / RBig::from(2));
        // sqrt(p + q a^2)
        let root = |this: &mut Self, p: i32, q: i32| {
            let square = this.whole_power(a.clone(), 2)?;
            let square = this.multiply(square, &this.number(q))?;
            let radicand = this.add(this.number(p), square)?;
            this.rational_power(radicand, &half, "")
        };
        match function {
            Function::Circular(ratio) => {
                let direction = self.direction(a)?;
                self.ratio(ratio, direction)
            }
            Function::Hyperbolic(ratio) => {
                let up = self.exp(a)?;
                let down = self.whole_power(up.clone(), -1)?;
                let mut pair = [self.add(up.clone(), down.clone())?, self.subtract(up, down)?];
                pair.iter_mut().for_each(|part| part.scale *= &half);
                self.ratio(ratio, pair)
            }
            Function::Exp => self.exp(a),
            Function::Log => self.log(a),
            Function::Log2 | Function::Log10 => {
                let base = self.number(if function == Function::Log2 { 2 } else { 10 });
                let (above, below) = (self.log(a)?, self.log(base)?);
                self.divide(above, below)
            }
            Function::Abs => self.abs(a),
            Function::Sign if a.scale.is_zero() => Ok(a),
            Function::Sign => {
                let size = self.abs(a.clone())?;
                self.divide(size, a)
            }
            Function::Asin => root(self, 1, -1).and_then(|cos| self.angle([cos, a])),
            Function::Acos => root(self, 1, -1).and_then(|sin| self.angle([a, sin])),
            Function::Atan => self.atan2(a, one),
            Function::Asinh | Function::Acosh => {
                let other = root(self, if function == Function::Asinh { 1 } else { -1 }, 1)?;
                let sum = self.add(a, other)?;
                self.log(sum)
            }
            Function::Atanh => {
                let (above, below) = (self.add(one.clone(), a.clone())?, self.subtract(one, a)?);
                let quotient = self.divide(above, below)?;
                let twice = self.log(quotient)?;
                self.multiply(twice, &self.number(half))
            }
        }
    }

    fn ratio(&mut self, ratio: Ratio, [cos, sin]: Direction) -> Result<Product> {
        match ratio {
            Ratio::Sin => Ok(sin),
            Ratio::Cos => Ok(cos),
            Ratio::Tan => self.divide(sin, cos),
            Ratio::Cot => self.divide(cos, sin),
            Ratio::Sec => self.whole_power(cos, -1),
            Ratio::Csc => self.whole_power(sin, -1),
        }
    }

    pub(super) fn atan2(&mut self, y: Product, x: Product) -> Result<Product> {
        let squares = [self.whole_power(x.clone(), 2)?, self.whole_power(y.clone(), 2)?];
        let sum = self.ring.sum(squares.into())?;
        let length = self.rational_power(sum, &(RBig::ONE / RBig::from(2)), "")?;
        let direction = [self.divide(x, length.clone())?, self.divide(y, length)?];
        self.angle(direction)
    }

    /// The angle of a direction, as a symbol whose cosine and sine are known.
    fn angle(&mut self, [cos, sin]: Direction) -> Result<Product> {
        let pair = [self.fraction(cos)?, self.fraction(sin)?];
        let name = format!("atan2({}, {})", self.table.text(&pair[1]), self.table.text(&pair[0]));
        let v = self.table.symbol(Meaning::Angle(pair), |_| name)?;
        Ok(self.variable(v))
    }

    /// The argument as rational multiples of distinct terms.
    fn terms(&mut self, a: Product) -> Result<Vec<(RBig, Fraction)>> {
        let Fraction { mut numerator, denominator } = self.fraction(a)?;
        let below = denominator.primitive();
        let mut scale = RBig::from(below.coefficients()[0].clone())
            / RBig::from(denominator.coefficients()[0].clone());
        let (lead, lead_coefficient) = (&below.monomials()[0], &below.coefficients()[0]);
        let mut terms = Vec::new();
        // Long division, so that `(2t + 3)/(t + 1)` shows its constant term.
        while !numerator.is_zero() {
            self.control.check()?;
            let (exponents, c) =
                (numerator.monomials()[0].to_vec(), numerator.coefficients()[0].clone());
            let common: Vec<u32> = exponents.iter().zip(lead).map(|(e, l)| *e.min(l)).collect();
            let without_common =
                |e: &[u32]| e.iter().zip(&common).map(|(e, c)| e - c).collect::<Vec<_>>();
            if common == lead || below.term_count() == 1 {
                let [above, under] =
                    [&exponents[..], lead].map(|e| Poly::term(&without_common(e), 1));
                let multiple = if common == lead {
                    (&above * &below).scale(&c)
                } else {
                    Poly::term(&exponents, c.clone())
                };
                numerator = &numerator.scale(lead_coefficient) - &multiple;
                scale /= RBig::from(lead_coefficient.clone());
                terms.push((
                    &scale * RBig::from(c),
                    Fraction { numerator: above, denominator: under },
                ));
            } else {
                numerator = &numerator - &Poly::term(&exponents, c.clone());
                let term =
                    Fraction { numerator: Poly::term(&exponents, 1), denominator: below.clone() };
                terms.push((&scale * RBig::from(c), term));
            }
        }
        Ok(terms)
    }

    /// The symbol that `term` is, if it is one.
    fn lone_symbol(&self, term: &Fraction) -> Option<usize> {
        let is_lone = term.denominator.is_constant() && term.numerator.degree() == 1;
        self.table.occurring(&term.numerator).map(|(v, _)| v).next().filter(|_| is_lone)
    }

    fn lone_meaning(&self, term: &Fraction) -> Option<Meaning> {
        self.lone_symbol(term).map(|v| self.table.symbols[v].meaning.clone())
    }

    /// The unit of `term` in a family, and how many of it `multiple` times the term is.
    fn in_units(
        &mut self,
        family: Family,
        multiple: &RBig,
        term: &Fraction,
    ) -> Result<(Fraction, i64)> {
        if self.is_complex(&term.numerator) || self.is_complex(&term.denominator) {
            return Err(not_real());
        }
        let role = self.table.role(&term.numerator).max(self.table.role(&term.denominator));
        let most = if role == Role::Parameter { i64::MAX } else { MAX_CONSTANT_MULTIPLE };
        let unit = self.table.unit(family, term, multiple, most);
        let count = small((multiple / &unit).numerator())?;
        Ok((scaled(term, &unit), count))
    }

    pub(super) fn exp(&mut self, a: Product) -> Result<Product> {
        let mut value = self.number(1);
        for (multiple, term) in self.terms(a)? {
            let factor = if let Some(angle) = self.without_imaginary_unit(&term) {
                self.turn(&multiple, &angle)?
            } else if let Some(Meaning::Log(inside)) = self.lone_meaning(&term) {
                let size = self.abs_power(&inside.numerator, 1)?;
                self.rational_power(size, &multiple, "")?
            } else {
                let (unit, count) = self.in_units(Family::Exponential, &multiple, &term)?;
                let name = format!("exp({})", self.table.text(&unit));
                let v = self.table.symbol(Meaning::Exp(unit), |_| name)?;
                self.whole_power(self.variable(v), count)?
            };
            value = self.multiply(value, &factor)?;
        }
        Ok(value)
    }

    /// `term` divided by the imaginary unit, if it has that factor.
    fn without_imaginary_unit(&self, term: &Fraction) -> Option<Fraction> {
        let unit = Meaning::Root(self.whole(Poly::constant(self.table.capacity, -1)), 2);
        let (v, _) =
            self.table.occurring(&term.numerator).find(|(_, symbol)| symbol.meaning == unit)?;
        Some(Fraction { numerator: term.numerator.divide(&self.monomial(v))?, ..term.clone() })
    }

    /// `exp(i * multiple * term)`.
    fn turn(&mut self, multiple: &RBig, term: &Fraction) -> Result<Product> {
        let is_quarter = (multiple * RBig::from(2)).denominator().is_one();
        if self.lone_meaning(term) != Some(Meaning::Pi) || is_quarter {
            let [cos, sin] = self.term_direction(multiple, term)?;
            let unit = self.imaginary_unit()?;
            let imaginary = self.multiply(unit, &sin)?;
            return self.add(cos, imaginary);
        }
        let turns = multiple / RBig::from(2);
        let unit = self.table.unit(
            Family::RootOfUnity,
            term,
            &rational_gcd(&turns, &RBig::ONE),
            MAX_DEGREE,
        );
        let order = order_of(&unit)?;
        let angle = 2.0 * PI / f64::from(order);
        let name = format!("exp(2*pi*I/{order})");
        let v = self.zero(name, [angle.cos(), angle.sin()], |size, v| {
            cyclotomic(&Poly::variable(size, v), order)
        })?;
        let count = small(&((turns / unit).numerator() % IBig::from(order)))?;
        self.whole_power(self.variable(v), count.rem_euclid(order.into()))
    }

    /// The number with this name and value. `relation` is given the number of variables and its position.
    fn zero(
        &mut self,
        name: String,
        value: [f64; 2],
        relation: impl FnOnce(usize, usize) -> Poly,
    ) -> Result<usize> {
        if let Some(known) = self.table.zero_named(&name) {
            return Ok(known);
        }
        let relation = relation(self.table.capacity, self.table.next_position()?);
        self.table.symbol(Meaning::Zero(relation, Some(value.map(Into::into))), |_| name)
    }

    pub(super) fn log(&mut self, a: Product) -> Result<Product> {
        let a = self.reduced(a)?;
        if a.scale.is_zero() {
            return Err(Error::input("this is the logarithm of zero"));
        }
        let mut factors = self.factors(&a)?;
        if factors.iter().any(|(factor, _)| self.is_complex(factor)) {
            return Err(not_real());
        }
        self.require_positive(a.scale < RBig::ZERO, &factors)?;
        factors.extend(self.number_factors(&a.scale)?);
        let mut terms = Vec::new();
        for (factor, exponent) in factors {
            let inside = self.whole(factor);
            let lone = self.lone_meaning(&inside).filter(|_| inside.numerator.term_count() == 1);
            let logarithm = match lone {
                Some(Meaning::Exp(argument)) => self.of_fraction(&argument)?,
                Some(Meaning::Root(radicand, index)) => {
                    // The square is positive, whatever the sign under an odd root.
                    let radicand = self.of_fraction(&radicand)?;
                    let square = self.ring.power(radicand, 2)?;
                    let twice = self.log(square)?;
                    self.multiply(twice, &self.number(RBig::ONE / RBig::from(2 * index)))?
                }
                _ => {
                    let text = self.table.text(&inside);
                    let is_constant = self.table.role(&inside.numerator) < Role::Parameter;
                    let name = if is_constant && self.sign(&inside.numerator) != Some(true) {
                        format!("log(abs({text}))")
                    } else {
                        format!("log({text})")
                    };
                    let v = self.table.symbol(Meaning::Log(inside), |_| name)?;
                    self.variable(v)
                }
            };
            terms.push(self.multiply(logarithm, &self.number(exponent))?);
        }
        self.ring.sum(terms)
    }

    /// The cosine and the sine, by the addition formulas.
    fn direction(&mut self, a: Product) -> Result<Direction> {
        let mut sum = [self.number(1), self.number(0)];
        for (multiple, term) in self.terms(a)? {
            let direction = self.term_direction(&multiple, &term)?;
            sum = self.turned(sum, &direction)?;
        }
        Ok(sum)
    }

    fn turned(&mut self, [c, s]: Direction, [cos, sin]: &Direction) -> Result<Direction> {
        let cosines =
            [self.multiply(c.clone(), cos)?, self.multiply(self.negated(s.clone()), sin)?];
        let sines = [self.multiply(s, cos)?, self.multiply(c, sin)?];
        Ok([self.ring.sum(cosines.into())?, self.ring.sum(sines.into())?])
    }

    fn term_direction(&mut self, multiple: &RBig, term: &Fraction) -> Result<Direction> {
        let (unit, count) = match self.lone_meaning(term) {
            Some(Meaning::Pi) => return self.part_of_pi(multiple, term),
            Some(Meaning::Angle([cos, sin])) if multiple.denominator().is_one() => {
                ([self.of_fraction(&cos)?, self.of_fraction(&sin)?], small(multiple.numerator())?)
            }
            Some(Meaning::Angle(_)) => {
                return Err(Error::input(
                    "only whole multiples of an inverse function can stand in an angle",
                ));
            }
            _ => {
                let (angle, count) = self.in_units(Family::Angle, multiple, term)?;
                let half = self.table.text(&scaled(&angle, &(RBig::ONE / RBig::from(2))));
                let text = self.table.text(&angle);
                let v = self
                    .table
                    .symbol(Meaning::HalfTangent(angle, text), |_| format!("tan({half})"))?;
                let (one, tangent) = (Poly::constant(self.table.capacity, 1), self.monomial(v));
                let denominator = &one + &tangent.pow(2);
                let [cos, sin] = [&one - &tangent.pow(2), tangent.scale(&2.into())]
                    .map(|numerator| Fraction { numerator, denominator: denominator.clone() });
                ([self.of_fraction(&cos)?, self.of_fraction(&sin)?], count)
            }
        };
        let mut power = [self.number(1), self.number(0)];
        for bit in (0..u64::BITS - count.unsigned_abs().leading_zeros()).rev() {
            power = self.turned(power.clone(), &power)?;
            if count.unsigned_abs() >> bit & 1 == 1 {
                power = self.turned(power, &unit)?;
            }
        }
        power[1].scale *= RBig::from(count.signum());
        Ok(power)
    }

    /// The direction of `half_turns` times pi.
    fn part_of_pi(&mut self, half_turns: &RBig, pi: &Fraction) -> Result<Direction> {
        let complement = RBig::ONE / RBig::from(2) - half_turns;
        if let [Some(cos), Some(sin)] = [half_turns, &complement].map(cosine) {
            let mut surd = |terms: Vec<(RBig, _)>| {
                let mut sum = Vec::new();
                for (coefficient, radicand) in terms {
                    let root = self.number_root(&RBig::from(radicand), 2)?;
                    sum.push(self.multiply(root, &self.number(coefficient))?);
                }
                self.ring.sum(sum)
            };
            return Ok([surd(cos)?, surd(sin)?]);
        }
        let half_turns = half_turns - RBig::from((half_turns / RBig::from(2)).round() * 2);
        let unit = self.table.unit(Family::Angle, pi, &half_turns, MAX_DEGREE);
        let turns = &unit / RBig::from(2);
        let order = order_of(&turns)?;
        let (text, angle) = (self.table.text(&scaled(pi, &unit)), PI * unit.to_f64().value());
        let cos = self.zero(format!("cos({text})"), [angle.cos(), 0.0], |size, v| {
            of_cosine(size, v, order)
        })?;
        let cos = self.monomial(cos);
        let sin = self.zero(format!("sin({text})"), [angle.sin(), 0.0], |size, v| {
            let sin = Poly::variable(size, v);
            // If a quarter turn is a multiple of the angle, the sine is the cosine of a multiple too.
            let steps = turns.numerator().unsigned_abs() % order;
            let is_complement =
                |&k: &u32| order % 4 == 0 && (k * steps + order / 4) % order == steps;
            match (0..order).find(is_complement).map(|k| k.min(order - k) as usize) {
                Some(k) => &sin - &multiples(&cos, k)[k][0],
                None => &(&sin.pow(2) + &cos.pow(2)) - &Poly::constant(size, 1),
            }
        })?;
        let count = small((half_turns / unit).numerator())?;
        let last = count.unsigned_abs() as usize;
        let [of_cos, of_sin] = multiples(&cos, last).swap_remove(last);
        let sine = (&of_sin * &self.monomial(sin)).scale(&count.signum().into());
        Ok([self.ring.product_of(of_cos)?, self.ring.product_of(sine)?])
    }
}

/// The order of the root of unity that is this many `turns` around the circle.
fn order_of(turns: &RBig) -> Result<u32> {
    let order = i64::try_from(turns.denominator()).ok().filter(|&order| order <= MAX_ORDER);
    order.map(|order| order as u32).ok_or_else(|| {
        Error::limit(format!("this angle is finer than the limit of 1/{MAX_ORDER} of a turn"))
            .with_help(
                "write a constant in its place, whose cosine and sine then stay in the answer",
            )
    })
}

fn scaled(term: &Fraction, factor: &RBig) -> Fraction {
    let ratio =
        factor * RBig::from_parts(term.numerator.content().into(), term.denominator.content());
    Fraction {
        numerator: term.numerator.primitive().scale(ratio.numerator()),
        denominator: term.denominator.primitive().scale(&ratio.denominator().clone().into()),
    }
}
