//! The members of a family of curves or surfaces, and an even choice among them.

use crate::framing::scattered;
use crate::function::Function;
use crate::grid::Grid;
use crate::{Bounds, Vector};
use implicitize_algebra::{IBig, Parameter, ParameterKind, Poly, System};
use implicitize_base::{Control, Result};
use nalgebra::{DVector, Point3};
use num_complex::Complex;
use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The values of one parameter among which members are chosen.
const CANDIDATES: usize = 1500;
/// The points at which a member is probed for a change of sign in the view.
const PROBES: usize = 300;
/// The cells of the grid on which a tie between two parameters is followed.
const TIE_CELLS: usize = 400;

/// A real polynomial in at most three variables.
#[derive(Clone, Debug)]
pub struct Member(Vec<([i32; 3], f64)>);

impl Member {
    /// `poly` in the `kept` variables, with `values` for all others. It must be real but for a
    /// constant factor, which is divided out.
    fn new(poly: &Poly, kept: std::ops::Range<usize>, values: &[Complex<f64>]) -> Self {
        let mut sums: BTreeMap<[i32; 3], Complex<f64>> = BTreeMap::new();
        for (exponents, coefficient) in poly.terms() {
            let others = (0..values.len()).filter(|k| !kept.contains(k));
            let factor: Complex<f64> = others.map(|k| values[k].powu(exponents[k])).product();
            let key = [0, 1, 2].map(|k| exponents[kept.clone()].get(k).map_or(0, |&e| e as i32));
            *sums.entry(key).or_default() += factor * coefficient.to_f64().value();
        }
        let largest = sums.values().copied().max_by(|a, b| a.norm().total_cmp(&b.norm()));
        Self(sums.iter().map(|(&key, sum)| (key, (sum / largest.unwrap_or_default()).re)).collect())
    }

    fn terms(&self, point: Vector) -> impl Iterator<Item = f64> {
        self.0
            .iter()
            .map(move |(e, c)| c * point.x.powi(e[0]) * point.y.powi(e[1]) * point.z.powi(e[2]))
    }
}

impl Function for Member {
    fn jet(&self, point: &Vector) -> (f64, Vector) {
        let partial = |k: usize| {
            let term = |(e, c): &([i32; 3], f64)| {
                let powers = (0..3).map(|j| point[j].powi(e[j] - i32::from(j == k)));
                c * f64::from(e[k]) * powers.product::<f64>()
            };
            self.0.iter().filter(|(e, _)| e[k] > 0).map(term).sum()
        };
        (self.terms(*point).sum(), Vector::from_fn(|k, _| partial(k)))
    }

    fn error(&self, point: &Vector) -> f64 {
        64.0 * f64::EPSILON * self.terms(*point).map(f64::abs).sum::<f64>()
    }

    fn values(&self, points: &[Point3<f64>], control: &Control) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(points.len());
        for chunk in points.chunks(1024) {
            control.check()?;
            values.extend(chunk.iter().map(|point| self.terms(point.coords).sum::<f64>()));
        }
        Ok(values)
    }
}

/// About `count` members of a family that pass through `view`, evenly spaced as they appear there.
///
/// The family has no constants. `ranges` may confine each parameter. There are no members unless
/// the parameters are one or two free ones, or two that are tied by one algebraic equation.
pub fn choose(
    family: &System,
    ranges: &[Option<[f64; 2]>],
    view: &Bounds,
    count: usize,
    control: &Control,
) -> Result<Vec<Member>> {
    let coordinates = family.parameters.len()..family.parameters.len() + family.variables.len();
    let (equations, ties): (Vec<&Poly>, Vec<&Poly>) =
        family.polynomials.iter().partition(|p| coordinates.clone().any(|k| p.degree_in(k) > 0));
    let [equation] = equations[..] else { return Ok(Vec::new()) };
    let spread = |k: usize, count| spread(&family.parameters[k], ranges[k], count);
    let is_plain = family.parameters.iter().all(|p| p.kind == ParameterKind::Power(1));
    let paths: Vec<Vec<[f64; 2]>> = match (family.parameters.len(), &ties[..]) {
        (1, []) => vec![spread(0, CANDIDATES).map(|t| [t, 0.0]).collect()],
        (2, []) => {
            let path = |s| spread(0, CANDIDATES / 4).map(|t| [t, s]).collect();
            spread(1, count.isqrt().max(2)).map(path).collect()
        }
        (2, [tie]) if is_plain => {
            vec![tied(&Member::new(tie, 0..2, &values(family, [0.0; 2])), ranges, view, control)?]
        }
        _ => Vec::new(),
    };
    let mut members = Vec::new();
    for path in &paths {
        let along =
            path.iter().map(|&at| Member::new(equation, coordinates.clone(), &values(family, at)));
        members.extend(evenly(along, view, count.div_ceil(paths.len()), control)?);
    }
    Ok(members)
}

/// The value of each variable of the family's ring at given parameters. Coordinates get zero.
fn values(family: &System, parameters: [f64; 2]) -> Vec<Complex<f64>> {
    let variable = |(parameter, t): (&Parameter, f64)| match parameter.kind {
        ParameterKind::Power(q) if t < 0.0 && q % 2 == 0 => f64::NAN.into(),
        ParameterKind::Power(q) => t.abs().powf(1.0 / f64::from(q)).copysign(t).into(),
        ParameterKind::Angle(q) => Complex::cis(t / f64::from(q)),
        ParameterKind::Turns(q) => Complex::cis(TAU * t / f64::from(q)),
        ParameterKind::Exponential(q) => (t / f64::from(q)).exp().into(),
    };
    let root = |radicand: &IBig| Complex::from(radicand.to_f64().value()).sqrt();
    let given = family.parameters.iter().zip(parameters).map(variable);
    let coordinates = family.variables.iter().map(|_| Complex::default());
    given.chain(coordinates).chain(family.radicands.iter().map(root)).collect()
}

/// `count` values over the range, or else over a period or all real numbers.
fn spread(
    parameter: &Parameter,
    range: Option<[f64; 2]>,
    count: usize,
) -> impl Iterator<Item = f64> + use<> {
    let range = range.or(match parameter.kind {
        ParameterKind::Angle(q) => Some([0.0, TAU * f64::from(q)]),
        ParameterKind::Turns(q) => Some([0.0, f64::from(q)]),
        _ => None,
    });
    let far = |fraction: f64| (fraction * PI - FRAC_PI_2).tan();
    let fractions = (0..count).map(move |k| (k as f64 + 0.5) / count as f64);
    fractions.map(move |fraction| {
        range.map_or(far(fraction), |[low, high]| low + fraction * (high - low))
    })
}

/// Points along the curve that `tie` makes of two parameters, which are sought at the view's scale.
fn tied(
    tie: &Member,
    ranges: &[Option<[f64; 2]>],
    view: &Bounds,
    control: &Control,
) -> Result<Vec<[f64; 2]>> {
    let reach = 4.0 * view.low.amax().max(view.high.amax()).max(1.0);
    let [a, b] = [0, 1].map(|k| ranges[k].unwrap_or([-reach, reach]));

    let zeros = Grid::new(&Bounds::from_ranges(&[a, b]), TIE_CELLS).zeros(&[tie], control)?;
    Ok(zeros.lines.iter().flatten().map(|point| [point.x, point.y]).collect())
}

/// Those of a run of members that show, at equal angles between their vectors of values in `view`.
fn evenly(
    run: impl Iterator<Item = Member>,
    view: &Bounds,
    count: usize,
    control: &Control,
) -> Result<Vec<Member>> {
    let probes: Vec<Point3<f64>> = (0..PROBES)
        .map(|k| (view.low + scattered(k).component_mul(&view.sides())).into())
        .collect();
    // Each member that shows, with the arc length of the run up to it.
    let mut seen = Vec::new();
    let mut last: Option<DVector<f64>> = None;
    let mut arc_length = 0.0;
    for member in run {
        let profile = DVector::from_vec(member.values(&probes, control)?).normalize();
        let shows = profile.min() < 0.0 && profile.max() > 0.0;
        if let Some(last) = last.as_ref().filter(|_| shows) {
            arc_length += profile.dot(last).abs().min(1.0).acos();
        }
        seen.extend(shows.then_some((arc_length, member)));
        last = shows.then_some(profile);
    }
    let target = |k: usize| arc_length * (k as f64 + 0.5) / count as f64;
    let mut chosen: Vec<usize> =
        (0..count).map(|k| seen.partition_point(|s| s.0 < target(k))).collect();
    chosen.dedup();
    Ok(chosen.into_iter().filter_map(|k| Some(seen.get(k)?.1.clone())).collect())
}
