//! Taylor models: a polynomial on a box, and a proved bound on what it leaves out (Makino and Berz
//! 2003).

use crate::bernstein::Bernstein;
use crate::elementary::{angle, power};
use crate::interval::{Interval, round_up};
use implicitize_syntax::Scalar;
use std::f64::consts::FRAC_PI_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A function of one or two variables that each run from -1 to 1.
#[derive(Clone, Debug)]
pub struct Taylor {
    /// Higher powers of either variable are moved into the error.
    order: usize,
    degrees: [usize; 2],
    /// Of the powers of the variables, the second running fastest.
    coefficients: Vec<f64>,
    /// A bound on the difference between the function and the polynomial.
    error: f64,
    /// The function's values, by interval arithmetic. It serves where there is no series.
    values: Interval,
}

impl Taylor {
    /// A parameter that runs over `range` as variable `axis` runs from -1 to 1.
    pub fn variable(axis: usize, range: Interval, order: usize) -> Self {
        let degrees = [0, 1].map(|k| usize::from(k == axis));
        Self {
            order,
            degrees,
            coefficients: vec![range.middle(), range.radius()],
            error: 0.0,
            values: range,
        }
    }

    fn flat(values: Interval) -> Self {
        Self {
            order: 0,
            degrees: [0, 0],
            coefficients: vec![values.middle()],
            error: values.radius(),
            values,
        }
    }

    /// The polynomial's value at the centre.
    pub fn centre(&self) -> f64 {
        self.coefficients[0]
    }

    /// A bound on the difference between the function and the polynomial.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// About how far the polynomial is from its centre.
    pub fn spread(&self) -> f64 {
        self.coefficients[1..].iter().map(|c| c.abs()).sum()
    }

    /// The least degrees beyond which the terms add up to at most `negligible` for each variable.
    pub fn degrees_within(&self, negligible: f64) -> [usize; 2] {
        [0, 1].map(|axis| {
            let beyond = |degree| {
                self.terms().filter(|t| t.0[axis] > degree).map(|t| t.1.abs()).sum::<f64>()
            };
            (0..self.degrees[axis])
                .find(|&degree| beyond(degree) <= negligible)
                .unwrap_or(self.degrees[axis])
        })
    }

    /// The polynomial less its [`centre`](Self::centre), at the given degrees and with the box as
    /// the unit square; and a bound on its difference from the function less that centre.
    pub fn to_bernstein(&self, degrees: [usize; 2]) -> (Bernstein, f64) {
        let mut cut = self.resized(degrees);
        cut.coefficients[0] = 0.0;
        let horner = |axis: usize, parts: Vec<Bernstein>| {
            let along = |degree: usize| [0, 1].map(|k| if k == axis { degree } else { 0 });
            let variable = Bernstein::new(along(1), vec![-1.0, 1.0], 0.0);
            let step = |sum: Bernstein, part: Bernstein| {
                let raised =
                    part.product(&Bernstein::constant(along(sum.degrees()[axis] + 1), 1.0));
                Bernstein::combination(&[(1.0, &sum.product(&variable)), (1.0, &raised)])
            };
            parts.into_iter().rev().reduce(step).expect("there is a constant term")
        };
        let row =
            |row: &[f64]| horner(1, row.iter().map(|&c| Bernstein::constant([0, 0], c)).collect());
        let polynomial = horner(0, cut.coefficients.chunks(degrees[1] + 1).map(row).collect());
        let error = round_up(cut.error + polynomial.error());
        (polynomial, error)
    }

    fn terms(&self) -> impl Iterator<Item = ([usize; 2], f64)> {
        let rows = self.coefficients.chunks(self.degrees[1] + 1).enumerate();
        rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &c)| ([i, j], c)))
    }

    fn norm(&self) -> f64 {
        self.coefficients.iter().map(|c| c.abs()).sum()
    }

    /// The same function with a polynomial of other degrees.
    fn resized(&self, degrees: [usize; 2]) -> Self {
        let (mut coefficients, mut error) =
            (vec![0.0; (degrees[0] + 1) * (degrees[1] + 1)], self.error);
        for ([i, j], c) in self.terms() {
            if i <= degrees[0] && j <= degrees[1] {
                coefficients[i * (degrees[1] + 1) + j] = c
            } else {
                error += c.abs()
            }
        }
        Self { degrees, coefficients, error: round_up(error), ..*self }
    }

    /// The model for a function known to take only `values`, or just those if they say more.
    fn within(self, values: Interval) -> Self {
        let spread = self.spread() + self.error;
        let values = values.intersection(Interval::point(self.centre()).widened(round_up(spread)));
        let is_useful = (spread + self.centre()).is_finite() && self.error <= values.radius();
        if is_useful { Self { values, ..self } } else { Self::flat(values) }
    }

    /// A function of this one. `series(x, k)` holds its `k`-th Taylor coefficient at every point of
    /// `x`.
    fn compose(self, series: impl Fn(Interval, i32) -> Interval) -> Self {
        let (centre, order) = (Interval::point(self.centre()), self.order as i32);
        let (values, between) = (series(self.values, 0), self.values.hull(centre));
        let remainder =
            (series(between, order + 1) * (between - centre).powi(order + 1)).magnitude();
        if self.degrees == [0, 0] || remainder >= values.radius() {
            return Self::flat(values);
        }
        let mut offset = Self { values: self.values - centre, ..self };
        offset.coefficients[0] = 0.0;
        let step = |sum: Self, k| sum * offset.clone() + Self::flat(series(centre, k));
        let sum = (0..order).rev().fold(Self::flat(series(centre, order)), step);
        Self { error: round_up(sum.error + remainder), ..sum }.within(values)
    }

    /// A power with a real `exponent`, whose values `function` gives.
    fn powered(self, exponent: Interval, function: impl Fn(Interval) -> Interval) -> Self {
        let factor = |x, k: i32| (exponent - number(k)) / (number(k + 1) * x);
        self.compose(|x, k| (0..k).fold(function(x), |c, k| c * factor(x, k)))
    }

    /// The sine, moved on by this many quarter turns.
    fn wave(self, quarters: i32) -> Self {
        self.compose(|x, k| {
            let derivative = if (k + quarters) % 2 == 0 { x.sin() } else { x.cos() };
            over_factorial(if (k + quarters) % 4 < 2 { derivative } else { -derivative }, k)
        })
    }

    fn atan(self) -> Self {
        self.compose(|x, k| match k {
            0 => x.atan(),
            _ => {
                let turned = (number(k) * (Interval::constant(FRAC_PI_2, false) - x.atan())).sin();
                -turned / (number(k) * (-(number(1) + x.powi(2)).root(2)).powi(k))
            }
        })
    }
}

fn number(value: i32) -> Interval {
    Interval::point(value.into())
}

fn over_factorial(value: Interval, k: i32) -> Interval {
    (2..=k).fold(value, |value, factor| value / number(factor))
}

impl Add for Taylor {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let degrees = [0, 1].map(|axis| self.degrees[axis].max(other.degrees[axis]));
        let (mut sum, other) = (self.resized(degrees), other.resized(degrees));
        sum.coefficients.iter_mut().zip(&other.coefficients).for_each(|(sum, c)| *sum += c);
        let error = round_up(sum.error + other.error + f64::EPSILON / 2.0 * sum.norm());
        Self { order: sum.order.max(other.order), error, ..sum }.within(self.values + other.values)
    }
}

impl Neg for Taylor {
    type Output = Self;

    fn neg(mut self) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c = -*c);
        Self { values: -self.values, ..self }
    }
}

impl Sub for Taylor {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Taylor {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let degrees = [0, 1].map(|axis| self.degrees[axis] + other.degrees[axis]);
        let (width, order) = (degrees[1] + 1, self.order.max(other.order));
        let (mut coefficients, mut rounding) = (vec![0.0; (degrees[0] + 1) * width], 0.0);
        for ([i, j], factor) in self.terms().filter(|term| term.1 != 0.0) {
            for ([k, l], c) in other.terms().filter(|term| term.1 != 0.0) {
                let sum = &mut coefficients[(i + k) * width + j + l];
                *sum += factor * c;
                rounding += (factor * c).abs() + sum.abs();
            }
        }
        let inherited = self.values.magnitude() * other.error + other.norm() * self.error;
        let error = round_up((inherited + f64::EPSILON / 2.0 * rounding) * (1.0 + 1e-9));
        let values = self.values * other.values;
        Self { order, degrees, coefficients, error, values }
            .resized(degrees.map(|d| d.min(order)))
            .within(values)
    }
}

impl Div for Taylor {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.powi(-1))
    }
}

impl Scalar for Taylor {
    fn constant(value: f64, exact: bool) -> Self {
        Self::flat(Interval::constant(value, exact))
    }

    fn powi(self, exponent: i32) -> Self {
        let values = self.values.powi(exponent);
        let base = if exponent < 0 { self.powered(number(-1), |x| number(1) / x) } else { self };
        power(base, exponent.unsigned_abs()).within(values)
    }

    fn root(self, index: u32) -> Self {
        self.powered(number(1) / Interval::point(index.into()), |x| x.root(index))
    }

    fn exp(self) -> Self {
        self.compose(|x, k| over_factorial(x.exp(), k))
    }

    fn ln(self) -> Self {
        self.compose(|x, k| if k == 0 { x.ln() } else { -(-x).powi(-k) / number(k) })
    }

    fn sin(self) -> Self {
        self.wave(0)
    }

    fn cos(self) -> Self {
        self.wave(1)
    }

    fn atan2(self, x: Self) -> Self {
        let (sides, values) = ([x.values, self.values], self.values.atan2(x.values));
        angle([x, self], sides, Self::atan).map_or(Self::flat(values), |angle| angle.within(values))
    }

    fn abs(self) -> Self {
        match (self.values.low >= 0.0, self.values.high <= 0.0) {
            (true, _) => self,
            (_, true) => -self,
            _ => Self::flat(self.values.abs()),
        }
    }

    fn sign(self) -> Self {
        Self::flat(self.values.sign())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::Control;
    use implicitize_syntax::{Symbols, parse_functions};

    #[test]
    fn every_function_stays_within_its_error() {
        let formulas = [
            "sin(3*u)*cos(u + v)",
            "exp(u*v)/(2 + u)",
            "log(2 + u - v)",
            "sqrt(3 + u)*(v - 4)^(1/3)",
            "atan(u - 2*v)",
            "asin(u/2) + acos(v - 1)",
            "atan2(v, u - 3)",
            "tanh(u) + asinh(v)",
            "abs(u - 5)*(1 + v)^-3",
            "(1 + u)^v",
            "abs(u - 0.31) + sqrt(abs(v - 0.6))",
        ];
        for (index, formula) in formulas.iter().enumerate() {
            let text = format!("x = u; y = v; z = {formula}");
            let map = parse_functions(&text, &Symbols::default(), &Control::new()).unwrap();
            for radius in [0.5, 0.02] {
                let range = |middle: f64| Interval::new(middle - radius, middle + radius);
                let variables =
                    [Taylor::variable(0, range(0.3), 7), Taylor::variable(1, range(0.6), 7)];
                let model = map.evaluate(&variables, &mut Vec::new()).last().unwrap();
                let is_smooth = index + 1 < formulas.len();
                assert!(
                    radius > 0.1 || !is_smooth || model.error < 1e-10,
                    "{formula}: {}",
                    model.error
                );
                for [s, t] in [[-0.99, -0.99], [0.99, -0.99], [0.99, 0.99], [0.3, -0.7f64]] {
                    let at = [0.3 + radius * s, 0.6 + radius * t];
                    let value = map.evaluate(&at, &mut Vec::new()).last().unwrap();
                    let sum: f64 = model
                        .terms()
                        .map(|([i, j], c)| c * s.powi(i as i32) * t.powi(j as i32))
                        .sum();
                    assert!((value - sum).abs() <= model.error + 1e-15, "{formula} at {at:?}");
                }
            }
        }
    }
}
