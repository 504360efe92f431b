//! Sets of a few intervals, for formulas with poles, jumps and gaps in their definition.

use crate::interval::Interval;
use crate::jet::Real;
use implicitize_syntax::Scalar;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Enough for the three values of a sign, or for both sides of a pole.
const CAPACITY: usize = 3;

/// A union of disjoint intervals, which holds every value that a formula takes where it is defined.
///
/// It is empty if the formula is defined nowhere. Beside a pole it is two half-lines, where a single
/// interval would be the whole line and rule out nothing.
#[derive(Clone, Copy, Debug)]
pub struct Union {
    /// In rising order. The last is spare room.
    parts: [Interval; CAPACITY + 1],
    count: usize,
}

impl Union {
    const EMPTY: Self = Self { parts: [Interval::ENTIRE; CAPACITY + 1], count: 0 };

    /// The intervals, in rising order.
    pub fn parts(&self) -> &[Interval] {
        &self.parts[..self.count]
    }

    /// The least interval that holds it, unless it is empty.
    pub fn hull(&self) -> Option<Interval> {
        self.parts().iter().copied().reduce(Interval::hull)
    }

    /// Its part within `bounds`.
    pub fn within(self, bounds: Interval) -> Self {
        self.flat_map(|part| part.meets(bounds).then(|| part.intersection(bounds)))
    }

    fn insert(&mut self, part: Interval) {
        self.parts[self.count] = part;
        self.count += 1;
        self.parts[..self.count].sort_by(|a, b| a.low.total_cmp(&b.low));
        // Close the narrowest gap while it is no gap at all, or while there are too many parts.
        while self.count > 1 {
            let gap = |k: usize| self.parts[k].low - self.parts[k - 1].high;
            let k = (1..self.count).min_by(|&i, &j| gap(i).total_cmp(&gap(j))).unwrap_or(1);
            if gap(k) > 0.0 && self.count <= CAPACITY {
                break;
            }
            self.parts[k - 1] = self.parts[k - 1].hull(self.parts[k]);
            self.parts.copy_within(k + 1.., k);
            self.count -= 1;
        }
    }

    fn flat_map<I: IntoIterator<Item = Interval>>(self, image: impl Fn(Interval) -> I) -> Self {
        let mut result = Self::EMPTY;
        self.parts().iter().flat_map(|&part| image(part)).for_each(|part| result.insert(part));
        result
    }

    fn map(self, image: impl Fn(Interval) -> Interval) -> Self {
        self.flat_map(|part| [image(part)])
    }

    fn combine(self, other: Self, operation: fn(Interval, Interval) -> Interval) -> Self {
        self.flat_map(|a| other.parts().iter().map(move |&b| operation(a, b)))
    }

    fn reciprocal(self) -> Self {
        let of_positive = |x: Interval| {
            (x.high > 0.0).then(|| {
                let high = if x.low > 0.0 { (1.0 / x.low).next_up() } else { f64::INFINITY };
                Interval::new((1.0 / x.high).next_down().max(0.0), high)
            })
        };
        self.flat_map(|x| of_positive(x).into_iter().chain(of_positive(-x).map(Neg::neg)))
    }
}

impl From<Interval> for Union {
    fn from(interval: Interval) -> Self {
        Self { parts: [interval; CAPACITY + 1], count: 1 }
    }
}

impl Add for Union {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.combine(other, Add::add)
    }
}

impl Neg for Union {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(Neg::neg)
    }
}

impl Sub for Union {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.combine(other, Sub::sub)
    }
}

impl Mul for Union {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combine(other, Interval::unbounded_product)
    }
}

impl Div for Union {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.reciprocal())
    }
}

impl Scalar for Union {
    fn constant(value: f64, exact: bool) -> Self {
        Interval::constant(value, exact).into()
    }

    fn powi(self, exponent: i32) -> Self {
        let base = if exponent < 0 { self.reciprocal() } else { self };
        base.map(|x| x.powi(exponent.saturating_abs()))
    }

    fn root(self, index: u32) -> Self {
        self.flat_map(|x| (index % 2 == 1 || x.high >= 0.0).then(|| x.root(index)))
    }

    fn exp(self) -> Self {
        self.map(Scalar::exp)
    }

    fn ln(self) -> Self {
        self.flat_map(|x| (x.high > 0.0).then(|| x.ln()))
    }

    fn sin(self) -> Self {
        self.map(Scalar::sin)
    }

    fn cos(self) -> Self {
        self.map(Scalar::cos)
    }

    fn atan2(self, x: Self) -> Self {
        let angles = |y: Interval, x: Interval| {
            if Interval::zero_off_the_cut(x, y).is_finite() {
                return [y.atan2(x); 2];
            }
            // Below the cut the angle is minus that of the mirror image.
            [-Interval::new(0.0, -y.low).atan2(x), Interval::new(0.0, y.high).atan2(x)]
        };
        self.flat_map(|y| x.parts().iter().flat_map(move |&x| angles(y, x)))
    }

    fn abs(self) -> Self {
        self.map(Scalar::abs)
    }

    fn sign(self) -> Self {
        let taken =
            |x: Interval| [-1.0, 0.0, 1.0].into_iter().filter(move |&s| x.sign().contains(s));
        self.flat_map(|x| taken(x).map(Interval::point))
    }

    fn sinh(self) -> Self {
        self.map(Scalar::sinh)
    }

    fn tanh(self) -> Self {
        self.map(Scalar::tanh)
    }

    fn asinh(self) -> Self {
        self.map(Scalar::asinh)
    }
}
