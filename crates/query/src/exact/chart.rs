//! A rational map on its domain, as a few maps on the unit interval or square.

use super::FREE;
use super::axis::Axis;
use super::point::Point;
use super::radicals::embed;
use crate::Site;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly, RationalMap};
use implicitize_base::{Control, Result};

/// A curve or surface with exact coefficients, on a domain.
#[derive(Clone, Debug)]
pub struct Atlas {
    /// Their variables are the parameters and then the square roots.
    charts: Vec<Chart>,
    pub(super) radicands: Vec<IBig>,
    is_degenerate: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Chart {
    /// The homogeneous coordinates, without a common factor, the weight last.
    pub polys: Vec<Poly>,
    pub axes: Vec<Axis>,
    /// The variable of the first parameter.
    first: usize,
}

impl Atlas {
    /// The image of `map`, which has no constants, with a range for each of its parameters.
    ///
    /// A `triangle` is taken as the square that `v -> (1 - u) v` folds onto it.
    pub fn new(
        map: &RationalMap,
        ranges: &[[f64; 2]],
        triangle: bool,
        control: &Control,
    ) -> Result<Self> {
        let real = map.half_angle(control)?;
        let mut polys = homogeneous(Ring::new(&real.radicands, control), &real)?;
        let variables = real.ring_size();
        if triangle {
            let [one, u, v] = [
                Poly::constant(variables, 1),
                Poly::variable(variables, 0),
                Poly::variable(variables, 1),
            ];
            polys = substituted(&polys, 1, [&(&one - &u) * &v, one], control)?;
        }
        let mut charts = vec![Chart { polys, axes: Vec::new(), first: 0 }];
        for (k, (parameter, &range)) in map.parameters.iter().zip(ranges).enumerate() {
            let axes = Axis::cover(parameter.kind, range);
            let pairs = charts.iter().flat_map(|chart| axes.iter().map(move |axis| (chart, axis)));
            let longer = pairs.map(|(chart, axis)| {
                let polys = substituted(&chart.polys, k, axis.substitution(variables, k), control)?;
                Ok(Chart {
                    polys,
                    axes: chart.axes.iter().chain([axis]).cloned().collect(),
                    first: 0,
                })
            });
            charts = longer.collect::<Result<_>>()?;
        }
        let rank = map.independent_parameters(&mut implicitize_base::random(0, 0)).len();
        Ok(Self { charts, radicands: real.radicands, is_degenerate: rank < ranges.len() })
    }

    /// Whether it is a curve that is only a point, or a surface that is only a curve.
    pub fn is_degenerate(&self) -> bool {
        self.is_degenerate
    }

    /// The charts in the variables of `ring`, with the parameters from `first` on.
    pub(super) fn charts(&self, ring: Ring<'_>, first: usize) -> Vec<Chart> {
        let moved = |chart: &Chart| {
            let places: Vec<usize> = (first..first + chart.axes.len()).collect();
            let polys = chart.polys.iter().map(|p| embed(ring, p, &places, &self.radicands));
            Chart { polys: polys.collect(), axes: chart.axes.clone(), first }
        };
        self.charts.iter().map(moved).collect()
    }
}

/// The coordinates over their least common denominator, and then that denominator.
fn homogeneous(ring: Ring<'_>, map: &RationalMap) -> Result<Vec<Poly>> {
    let (mut polys, mut weight) = (Vec::<Poly>::new(), Poly::constant(map.ring_size(), 1));
    for fraction in &map.fractions {
        let (above, below) = ring.cancel(&fraction.numerator, &fraction.denominator)?;
        let (lacked, missing) = ring.cancel(&weight, &below)?;
        polys.iter_mut().for_each(|poly| *poly = ring.mul(poly, &missing));
        polys.push(ring.mul(&above, &lacked));
        weight = ring.mul(&weight, &missing);
    }
    polys.push(weight);
    Ok(polys)
}

/// The same point with a quotient in the place of `variable`.
fn substituted(
    polys: &[Poly],
    variable: usize,
    [above, below]: [Poly; 2],
    control: &Control,
) -> Result<Vec<Poly>> {
    let degree = polys.iter().map(|poly| poly.degree_in(variable)).max().unwrap_or(0);
    let length = f64::from(degree) + 1.0;
    let others = polys
        .iter()
        .map(|poly| {
            f64::from(
                (0..poly.variables())
                    .filter(|&k| k != variable)
                    .map(|k| poly.degree_in(k))
                    .sum::<u32>()
                    + 1,
            )
        })
        .sum::<f64>();
    let bits = length * (above.height() + below.height()) as f64;
    control.reserve(length * others * (64.0 + bits / 8.0), "the map on its domain")?;
    let each =
        |poly: &Poly| control.check().map(|()| poly.substitute(variable, &above, &below, degree));
    polys.iter().map(each).collect()
}

impl Chart {
    pub fn weight(&self) -> &Poly {
        &self.polys[self.polys.len() - 1]
    }

    /// Whether `point` belongs to this chart rather than to a neighbour.
    pub fn keeps(&self, point: &Point<'_>) -> bool {
        self.axes.iter().zip(self.first..FREE).all(|(axis, k)| axis.keeps(point, k))
    }

    /// The parameters at `point`.
    pub fn site(&self, point: &mut Point<'_>, free: bool) -> Result<Site> {
        let variables = self.weight().variables();
        let each = self
            .axes
            .iter()
            .zip(self.first..FREE)
            .map(|(axis, k)| axis.parameter(point, variables, k));
        Ok(Site { parameters: each.collect::<Result<_>>()?, free })
    }
}
