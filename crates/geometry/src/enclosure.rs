//! What is certain about a curve or surface on a box of its parameters.

use crate::Vector;
use crate::bounds::{Bounds, length};
use crate::expansion::Expansion;
use crate::growth::Growth;
use crate::interval::Interval;
use crate::jet::Jet;
use crate::union::Union;
use implicitize_syntax::{Functions, Scalar};
use std::array::from_fn;

/// A set that holds every point of a map on a box, rounding included.
#[derive(Clone, Debug)]
pub enum Enclosure {
    /// The map is defined and Lipschitz on the whole box.
    Smooth {
        /// A box around its points.
        bounds: Bounds,
        /// Its linear part, with a remainder.
        expansion: Expansion,
    },
    /// The box has no end, or may hold a pole, a jump or an edge of definition. These are the values
    /// of each coordinate.
    Rough([Union; 3]),
}

impl Enclosure {
    /// The constant map to `point`, give or take `noise`.
    pub fn point(point: Vector, noise: Vector) -> Self {
        let bounds = Bounds { low: point - noise, high: point + noise };
        let expansion =
            Expansion { point, noise, second: Some(Default::default()), ..Expansion::default() };
        Self::Smooth { bounds, expansion }
    }

    /// From the coordinates' jets at the centre and on the whole box, if they are finite.
    pub fn from_jets<const N: usize>(
        centre: &[Jet<Interval, N, 0>; 3],
        whole: &[Jet<Interval, N, N>; 3],
    ) -> Option<Self> {
        let expansion = Expansion::new(centre, whole)?;
        let ranges = from_fn(|axis| whole[axis].value.intersection(expansion.range(axis)));
        let is_finite = ranges.iter().all(|range| range.is_finite());
        is_finite.then(|| Self::Smooth { bounds: Bounds::from_intervals(ranges), expansion })
    }

    /// Of `functions` on a range for each of their `N` parameters.
    pub fn of_formula<const N: usize>(functions: &Functions, ranges: [Interval; N]) -> Self {
        let is_bounded = ranges.iter().all(|range| range.is_finite());
        if is_bounded {
            let variable = |k: usize| (Interval::point(ranges[k].middle()), ranges[k].radius());
            let centre: [_; N] = from_fn(|k| Jet::variable(k, variable(k).0, variable(k).1));
            let whole: [_; N] = from_fn(|k| Jet::variable(k, ranges[k], variable(k).1));
            let centre = coordinates(functions, &centre);
            if let Some(smooth) = Self::from_jets::<N>(&centre, &coordinates(functions, &whole)) {
                return smooth;
            }
        }
        let mut values = coordinates(functions, &ranges.map(Union::from));
        if !is_bounded {
            let tails: [_; N] = from_fn(|k| Growth::variable(k, ranges[k]));
            let growths = coordinates(functions, &tails);
            values = from_fn(|axis| values[axis].within(growths[axis].values()));
        }
        Self::Rough(values)
    }

    /// The linear part and remainder, if it is smooth.
    #[inline]
    pub fn expansion(&self) -> Option<&Expansion> {
        match self {
            Self::Smooth { expansion, .. } => Some(expansion),
            Self::Rough(_) => None,
        }
    }

    /// A box around it, unless the map is defined nowhere here.
    pub fn bounds(&self) -> Option<Bounds> {
        match self {
            Self::Smooth { bounds, .. } => Some(*bounds),
            Self::Rough([x, y, z]) => {
                Some(Bounds::from_intervals([x.hull()?, y.hull()?, z.hull()?]))
            }
        }
    }

    /// The values of one coordinate.
    pub fn values(&self, axis: usize) -> Union {
        match self {
            Self::Smooth { bounds, .. } => bounds.interval(axis).into(),
            Self::Rough(values) => values[axis],
        }
    }

    /// False only if some coordinate alone keeps the two apart.
    #[inline]
    pub fn may_meet(&self, other: &Self) -> bool {
        if let (Self::Smooth { bounds: a, .. }, Self::Smooth { bounds: b, .. }) = (self, other) {
            return a.meets(b);
        }
        (0..3).all(|axis| {
            let others = other.values(axis);
            self.values(axis).parts().iter().any(|a| others.parts().iter().any(|&b| a.meets(b)))
        })
    }

    /// A lower bound on the distance from `point`, by the coordinates alone.
    #[inline]
    pub fn distance(&self, point: &Vector) -> f64 {
        match self {
            Self::Smooth { bounds, .. } => bounds.distance(point),
            Self::Rough(values) => length(&Vector::from_fn(|axis, _| {
                let gap = |part: &Interval| (part.low - point[axis]).max(point[axis] - part.high);
                values[axis].parts().iter().map(gap).fold(f64::INFINITY, f64::min).max(0.0)
            })),
        }
    }
}

/// The values of two or three `functions` at `parameters`. In the plane the third is zero.
pub fn coordinates<S: Scalar>(functions: &Functions, parameters: &[S]) -> [S; 3] {
    /// Room for the steps of a usual formula, so that the scratch space seldom grows.
    const USUAL_STEPS: usize = 32;
    let mut scratch = Vec::with_capacity(USUAL_STEPS);
    let mut values = functions.evaluate(parameters, &mut scratch);
    from_fn(|_| values.next().unwrap_or_else(|| S::constant(0.0, true)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::Control;
    use implicitize_syntax::{Symbols, parse_functions};
    use rand::Rng;

    fn graph(formula: &str) -> Functions {
        let text = format!("params: u, v; x = u; y = v; z = {formula}");
        parse_functions(&text, &Symbols::default(), &Control::new()).unwrap()
    }

    fn heights(formula: &str, [low, high]: [f64; 2]) -> Union {
        Enclosure::of_formula(&graph(formula), [Interval::new(low, high); 2]).values(2)
    }

    #[test]
    fn every_sampled_point_is_enclosed() {
        let mut random = implicitize_base::random(1, 0);
        for formula in [
            "sin(3 u) cos(u + v)",
            "exp(u v)/(1 + u)",
            "sin(log(u - v))",
            "sqrt(1 - u^2 - v^2) + (u - v)^(1/3)",
            "atan2(v, u) + asin(u/2)",
            "tanh(9 u) + asinh(v) sinh(u)",
            "abs(u - 0.3) v^-3 + sign(u v)",
            "tan(u + 2 v) + u^v",
        ] {
            let functions = graph(formula);
            for _ in 0..300 {
                let centre = [(); 2].map(|()| random.random_range(-2.0..2.0));
                let radius = 10f64.powf(random.random_range(-5.0..0.0));
                let ranges = centre.map(|c| Interval::new(c - radius, c + radius));
                let enclosure = Enclosure::of_formula(&functions, ranges);
                let at = centre.map(|c| c + radius * random.random_range(-1.0..1.0));
                let point = Vector::from(coordinates(&functions, &at));
                if point.z.is_nan() {
                    assert!(enclosure.expansion().is_none(), "{formula} at {at:?}");
                    continue;
                }
                assert_eq!(enclosure.distance(&point), 0.0, "{formula} at {at:?}");
                if let Some(expansion) = enclosure.expansion() {
                    let normal = expansion.tangents[0].cross(&expansion.tangents[1]);
                    let [low, high] = expansion.extent(&normal);
                    let height = normal.dot(&(point - expansion.point));
                    assert!((low..=high).contains(&height), "{formula} at {at:?}");
                }
            }
        }
    }

    #[test]
    fn poles_gaps_and_tails_still_rule_out_values() {
        let beside_pole = heights("tan(u)", [1.5, 1.6]);
        assert!(beside_pole.parts().iter().all(|part| part.mignitude() > 14.0));
        assert!(heights("sqrt(u)", [-2.0, -1.0]).hull().is_none());
        assert_eq!(heights("sign(u)", [-1.0, 1.0]).parts().len(), 3);
        assert!(heights("u^3 - u", [2.0, f64::INFINITY]).hull().unwrap().low > 5.9);
        let limit = heights("(1 - u^2)/(1 + u^2)", [1e3, f64::INFINITY]).hull().unwrap();
        assert!(limit.contains(-1.0) && limit.radius() < 1e-5);
    }
}
