//! Point queries.

use super::placement::Nearest;
use super::{Options, Part, Place, Placement, Point, Shape, Status};
use crate::{Error, Result};
use implicitize_base::in_order;
use implicitize_query::{Evaluator, Foot, Site, Vector, may_contain, preimages};
use std::cmp::Ordering;

/// The points of one task.
const BATCH: usize = 64;
/// The tolerance of a point or a shape that is not exact, as a share of their size.
const ROUNDING: f64 = 1e-11;

impl Shape {
    /// Where `point` lies. A rational point gets an exact answer from an exact equation.
    pub fn locate(&self, point: &Point, options: &Options) -> Result<Placement> {
        self.accept(point).and(options.check())?;
        Query { shape: self, point, is_rational: point.is_rational(), options }.placement()
    }

    /// Locates the points in parallel, and gives the answers to `each` in their order.
    pub fn locate_all(
        &self,
        points: &[Point],
        options: &Options,
        mut each: impl FnMut(Placement) -> Result<()> + Send,
    ) -> Result<()> {
        points.iter().try_for_each(|point| self.accept(point))?;
        let batches: Vec<&[Point]> = points.chunks(BATCH).collect();
        let work = |k: usize| batches[k].iter().map(|point| self.locate(point, options)).collect();
        in_order("points", batches.len(), &options.control, work, |batch: Result<Vec<_>>| {
            batch?.into_iter().try_for_each(&mut each)
        })
    }

    fn accept(&self, point: &Point) -> Result<()> {
        match (point.dimension(), self.dimension()) {
            (given, needed) if given == needed => point.check_finite(),
            (given, needed) => Err(Error::input(format!(
                "the point has {given} coordinates, but the shape has {needed}: {}",
                self.coordinates.join(", ")
            ))),
        }
    }
}

struct Query<'a> {
    shape: &'a Shape,
    point: &'a Point,
    is_rational: bool,
    options: &'a Options,
}

/// How a point lies to one part.
struct Verdict {
    part: usize,
    status: Status,
    /// The sign of the first polynomial that does not vanish.
    sign: Option<Ordering>,
    exact: bool,
    sites: Vec<Site>,
}

impl Query<'_> {
    fn placement(&self) -> Result<Placement> {
        let (shape, at) = (self.shape, &self.point.rounded);
        let gaps: Vec<f64> = shape.parts.iter().map(|part| gap(part, at)).collect();
        let (nearest, foot) = self.nearest(&gaps)?;
        let is_candidate =
            |&k: &usize| k == nearest || gaps[k] <= self.tolerance(&shape.parts[k]).unwrap_or(0.0);
        let verdicts = (0..gaps.len()).filter(is_candidate).map(|k| self.judge(k, k == nearest));
        let mut verdicts: Vec<Verdict> =
            verdicts.filter_map(Result::transpose).collect::<Result<_>>()?;
        // An exact hit outweighs those within the tolerance.
        let rank = |v: &Verdict| {
            if v.status == Status::On { 2 + u8::from(v.exact) } else { u8::from(v.part == nearest) }
        };
        let best = verdicts.iter().map(rank).max();
        verdicts.retain(|verdict| Some(rank(verdict)) == best);
        let Verdict { part, status, sign, exact, .. } = verdicts[0];
        let evaluators = shape.parts[part].approximate(&self.options.control)?.evaluators;
        let is_zero = exact && status != Status::Off;
        // The shape is part of its zero set, and may be nearer than where Newton's method ends.
        let at_most = foot.map_or(f64::INFINITY, |foot| foot.distance + shape.parts[part].slack());
        let distance =
            || if is_zero { 0.0 } else { Evaluator::distance(&evaluators, at).min(at_most) };
        let places = verdicts
            .iter()
            .flat_map(|v| v.sites.iter().map(|site| Place::new(shape, v.part, site)));
        let places: Vec<Place> = places.collect();
        let nearest = match places.first().filter(|_| exact && status == Status::On) {
            Some(place) => Some(Nearest {
                place: place.clone(),
                point: (*at).into(),
                distance: 0.0,
                in_front: None,
            }),
            None => foot.and_then(|foot| self.describe(nearest, foot)),
        };
        Ok(Placement {
            point: self.point.clone(),
            status,
            side: sign.filter(|_| evaluators.len() == 1),
            exact,
            places,
            nearest,
            zero_set_distance: (!evaluators.is_empty()).then(distance),
        })
    }

    /// The nearest part, with its nearest point if it has a parametrization.
    fn nearest(&self, gaps: &[f64]) -> Result<(usize, Option<Foot>)> {
        let (at, control) = (&self.point.rounded, &self.options.control);
        let mut order: Vec<usize> = (0..gaps.len()).collect();
        order.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
        let (mut least, mut best) = (f64::INFINITY, (order[0], None));
        for k in order {
            if gaps[k] > least {
                break;
            }
            let part = &self.shape.parts[k];
            let foot = part.sheet.as_ref().and_then(|sheet| sheet.feet(at).first().copied());
            let distance = match foot {
                Some(foot) => foot.distance,
                None => {
                    Evaluator::distance(&part.approximate(control)?.evaluators, at).max(gaps[k])
                }
            };
            if distance < least {
                (least, best) = (distance, (k, foot));
            }
        }
        Ok(best)
    }

    fn describe(&self, part: usize, foot: Foot) -> Option<Nearest> {
        let sheet = self.shape.parts[part].sheet.as_ref()?;
        // The normal is taken a little inside, since an edge may be collapsed.
        let height = sheet
            .normal(foot.at.map(|s| s.clamp(1e-6, 1.0 - 1e-6)))
            .dot(&(self.point.rounded - foot.point));
        let has_sides = sheet.ranges().len() + 1 == self.shape.dimension();
        Some(Nearest {
            place: Place::new(self.shape, part, &sheet.site(foot.at)),
            point: foot.point.into(),
            distance: foot.distance,
            in_front: (has_sides && height.abs() > 0.0).then_some(height > 0.0),
        })
    }

    /// The distance within which the point counts as on `part`, unless only an exact hit does.
    fn tolerance(&self, part: &Part) -> Option<f64> {
        let size =
            || self.point.rounded.amax() + part.sheet.as_ref().map_or(1.0, |sheet| sheet.size());
        let is_exact = self.is_rational && part.is_exact();
        self.options.tolerance.or_else(|| (!is_exact).then(|| part.slack() + ROUNDING * size()))
    }

    /// The verdict of one part. Unless it is the nearest, only a hit is worth its equation.
    fn judge(&self, index: usize, is_nearest: bool) -> Result<Option<Verdict>> {
        let (part, at) = (&self.shape.parts[index], &self.point.rounded);
        let tolerance = self.tolerance(part);
        let mut verdict = Verdict {
            part: index,
            status: Status::Off,
            sign: None,
            exact: false,
            sites: Vec::new(),
        };
        if !is_nearest
            && tolerance.is_none()
            && part.sheet.as_ref().is_some_and(|sheet| !may_contain(sheet, at))
        {
            return Ok(None);
        }
        if self.is_rational && part.is_exact() {
            self.judge_exactly(part, &mut verdict)?;
        }
        if let Some(tolerance) = tolerance.filter(|_| verdict.status != Status::On) {
            self.judge_within(part, tolerance, &mut verdict)?;
        }
        Ok(Some(verdict))
    }

    fn judge_exactly(&self, part: &Part, verdict: &mut Verdict) -> Result<()> {
        let (at, control) = (self.point.position(), &self.options.control);
        let first = &part.evaluators(control)?[0];
        let sign = match first.value(&at) {
            value if value.abs() > first.error_bound(&at) => value.total_cmp(&0.0),
            _ => part.zeros(control)?.sign(&self.point.exact()?, control)?,
        };
        (verdict.exact, verdict.sign) = (true, Some(sign));
        for (extended, status) in [(false, Status::On), (true, Status::Beyond)] {
            if sign.is_ne() || !verdict.sites.is_empty() {
                break;
            }
            verdict.status = status;
            let Some(atlas) = part.atlas(extended, control)? else { break };
            verdict.sites = preimages(atlas, &self.point.exact()?, self.options.seed, control)?;
            verdict.sites.sort_by(|a, b| {
                let order = |k: usize| a.parameters[k].value.total_cmp(&b.parameters[k].value);
                order(0).then(order(a.parameters.len() - 1))
            });
        }
        Ok(())
    }

    fn judge_within(&self, part: &Part, tolerance: f64, verdict: &mut Verdict) -> Result<()> {
        let (at, zeros) = (&self.point.rounded, part.approximate(&self.options.control)?);
        let feet = zeros.sheet.iter().flat_map(|sheet| {
            sheet.feet_within(at, tolerance).into_iter().map(|foot| sheet.site(foot.at))
        });
        let sites: Vec<Site> = feet.collect();
        let is_zero =
            !zeros.evaluators.is_empty() && Evaluator::distance(&zeros.evaluators, at) <= tolerance;
        let is_inside = || zeros.bounds.is_none_or(|bounds| distance_to(&bounds, at) <= tolerance);
        let status = match zeros.sheet {
            Some(_) if !sites.is_empty() => Status::On,
            None if is_zero && is_inside() => Status::On,
            _ if is_zero => Status::Beyond,
            _ => Status::Off,
        };
        if !verdict.exact || status != Status::Off && status != verdict.status {
            let value = zeros.evaluators.first().map(|first| first.value(at));
            let sign = value.and_then(|value| {
                if status == Status::Off { value.partial_cmp(&0.0) } else { Some(Ordering::Equal) }
            });
            *verdict = Verdict { part: verdict.part, status, sign, exact: false, sites };
        }
        Ok(())
    }
}

/// A lower bound on the distance from `point` to `part`.
fn gap(part: &Part, point: &Vector) -> f64 {
    let bounds = part.sheet.as_ref().map(|sheet| sheet.bounds()).or_else(|| part.cloud_bounds());
    bounds.map_or(0.0, |bounds| distance_to(&bounds, point))
}

fn distance_to([low, high]: &[Vector; 2], point: &Vector) -> f64 {
    (low - point).sup(&(point - high)).sup(&Vector::zeros()).norm()
}
