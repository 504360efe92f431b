//! Where a point lies relative to the parts of a shape.

use crate::contact::Site;
use crate::evaluator::Evaluator;
use crate::exact::preimages;
use crate::nearest::{Foot, feet_within, may_contain, nearest, nearest_zero};
use crate::operand::{Form, Operand, Settings};
use crate::sheet::Sheet;
use implicitize_algebra::RBig;
use implicitize_base::Result;
use implicitize_geometry::{Vector, direction, length};
use std::cmp::Ordering;

/// Without a tolerance, a zero set holds a point whose coordinates are off by this fraction, as
/// twelve printed digits are.
const PRINTED: f64 = 1e-11;
/// An equation cancels at a point if its rounding moves its zeros by this fraction of the coordinates.
const CANCELLING: f64 = 1e-13;
/// The normal at a foot is taken this far inside the domain, as a fraction, since an edge may be collapsed.
const INSET: f64 = 1e-6;

implicitize_base::named_enum! {
    /// Whether a point is on a shape.
    pub enum Status "status" {
        /// Parameters in the domain reach it, or it is a zero of a shape without parameters.
        On = "on",
        /// It satisfies the equation, but no parameter in the domain reaches it.
        Beyond = "beyond",
        /// It does not satisfy the equation.
        Off = "off",
        /// The tolerance lies between the bounds on its distance.
        Undecided = "undecided",
    }
}

/// A point that is asked about.
pub struct Question<'a> {
    /// The point, rounded.
    pub point: Vector,
    /// 2 or 3.
    pub dimension: usize,
    /// Gives its exact coordinates, if they are rational.
    pub exact: Option<&'a dyn Fn() -> Result<Vec<RBig>>>,
}

/// The answer. Off a shape of several parts, it is about the nearest one.
#[derive(Clone, Debug)]
pub struct Location {
    /// Whether the point is on the shape.
    pub status: Status,
    /// The sign of the polynomial, if there is just one.
    pub side: Option<Ordering>,
    /// Whether the status, side and places were decided exactly.
    pub is_exact: bool,
    /// The part and the site of each place that reaches the point.
    pub places: Vec<(usize, Site)>,
    /// The nearest point of the shape.
    pub nearest: Option<Closest>,
    /// The distance to it, which is infinite if none was found.
    pub distance: f64,
    /// No point of the shape is nearer than this.
    pub lower_bound: f64,
    /// An estimate of the distance to the whole zero set, if there is one.
    pub zero_set_distance: Option<f64>,
}

/// The nearest point of a shape.
#[derive(Clone, Debug)]
pub struct Closest {
    /// The position of its part.
    pub part: usize,
    /// Its place on that part.
    pub site: Site,
    /// The point.
    pub point: Vector,
    /// Whether the normal there points towards the point that was asked about.
    pub is_in_front: Option<bool>,
}

/// What is known of the distance to one part.
#[derive(Clone, Copy)]
struct Proximity {
    part: usize,
    /// The nearest point found, with its parameters if the part has any.
    point: Option<Vector>,
    foot: Option<Foot>,
    distance: f64,
    lower_bound: f64,
}

/// How the point lies to one part.
struct Verdict {
    part: usize,
    status: Status,
    /// The sign of the first polynomial that does not vanish.
    sign: Option<Ordering>,
    is_exact: bool,
    sites: Vec<Site>,
}

/// Where the point of `question` lies among `parts`, of which there is at least one.
pub fn locate<O: Operand>(
    parts: &[O],
    question: &Question<'_>,
    settings: &Settings,
) -> Result<Location> {
    let gap = |part: &O| {
        let bounds = part.sheet().map(Sheet::bounds).or(part.form().bounds());
        bounds.map_or(0.0, |bounds| bounds.distance(&question.point))
    };
    Query { parts, question, settings, gaps: parts.iter().map(gap).collect() }.location()
}

struct Query<'a, O> {
    parts: &'a [O],
    question: &'a Question<'a>,
    settings: &'a Settings,
    /// The distance to each part's box.
    gaps: Vec<f64>,
}

impl<O: Operand> Query<'_, O> {
    fn location(&self) -> Result<Location> {
        let (closest, lower_bound) = self.closest()?;
        let verdicts = self.best_verdicts(&closest)?;
        let Verdict { part, status, sign, is_exact, .. } = verdicts[0];
        let places: Vec<(usize, Site)> = verdicts
            .iter()
            .flat_map(|v| v.sites.iter().map(|site| (v.part, site.clone())))
            .collect();
        let point = self.question.point;
        let is_exact_zero = is_exact && status != Status::Off;
        let is_exact_hit = is_exact && status == Status::On;
        let zeros = self.parts[part].zero_set(&self.settings.control)?;
        // The shape is part of its zero set, and may be nearer than where Newton's method ends.
        let estimate =
            || Evaluator::distance(&zeros.equations, &point).min(closest.distance + zeros.slack);
        let nearest = if is_exact_hit {
            let (part, site) = places.first().cloned().unwrap_or((part, Site::default()));
            Some(Closest { part, site, point, is_in_front: None })
        } else {
            self.describe(&closest)
        };
        Ok(Location {
            status,
            side: sign.filter(|_| zeros.equations.len() == 1),
            is_exact,
            places,
            nearest,
            distance: if is_exact_hit { 0.0 } else { closest.distance },
            lower_bound: if is_exact_hit { 0.0 } else { lower_bound },
            zero_set_distance: (!zeros.equations.is_empty())
                .then(|| if is_exact_zero { 0.0 } else { estimate() }),
        })
    }

    /// The nearest part, and a lower bound on the distance to all of them.
    fn closest(&self) -> Result<(Proximity, f64)> {
        let mut order: Vec<usize> = (0..self.parts.len()).collect();
        order.sort_by(|&a, &b| self.gaps[a].total_cmp(&self.gaps[b]));
        let mut best = self.proximity(order[0], f64::INFINITY)?;
        let mut lower_bound = best.lower_bound;
        for &part in &order[1..] {
            if self.gaps[part] >= best.distance {
                break;
            }
            let found = self.proximity(part, best.distance)?;
            lower_bound = lower_bound.min(found.lower_bound);
            if found.distance < best.distance {
                best = found;
            }
        }
        Ok((best, lower_bound.min(best.distance)))
    }

    /// The distance to one part, which need not be found if it is beyond `ceiling`.
    fn proximity(&self, part: usize, ceiling: f64) -> Result<Proximity> {
        let Settings { tolerance, control, .. } = self.settings;
        let (operand, target) = (&self.parts[part], &self.question.point);
        if let Some(sheet) = operand.sheet() {
            let found = nearest(sheet, target, ceiling, *tolerance, control)?;
            let distance = found.foot.map_or(f64::INFINITY, |foot| foot.distance);
            let point = found.foot.map(|foot| foot.point);
            return Ok(Proximity {
                part,
                point,
                foot: found.foot,
                distance,
                lower_bound: found.lower_bound,
            });
        }
        let equations = operand.equations(control)?;
        if let Form::Fit { .. } = operand.form() {
            // Only the box says where the points of the fit were, so it gives the only lower bound.
            let distance = Evaluator::distance(&equations, target).max(self.gaps[part]);
            return Ok(Proximity {
                part,
                point: None,
                foot: None,
                distance,
                lower_bound: self.gaps[part],
            });
        }
        let centred = self.centred(part)?;
        let equations = if centred.is_empty() { equations } else { centred.iter().collect() };
        let found = nearest_zero(&equations, self.question.dimension, target, *tolerance, control)?;
        Ok(Proximity {
            part,
            point: found.point,
            foot: None,
            distance: found.distance,
            lower_bound: found.lower_bound,
        })
    }

    /// The equations of a part without a parametrization, centred on the point if they cancel there.
    /// Otherwise there are none.
    fn centred(&self, part: usize) -> Result<Vec<Evaluator>> {
        let (operand, point, control) =
            (&self.parts[part], &self.question.point, &self.settings.control);
        let cancels = |equation: &&Evaluator| {
            equation.error(point) > CANCELLING * point.amax() * length(&equation.jet(point).1)
        };
        let is_needed =
            operand.form() == Form::Exact && operand.equations(control)?.iter().any(cancels);
        if is_needed { operand.equations_at(point, control) } else { Ok(Vec::new()) }
    }

    fn describe(&self, closest: &Proximity) -> Option<Closest> {
        let (part, point) = (closest.part, closest.point?);
        let Some((sheet, foot)) = self.parts[part].sheet().zip(closest.foot) else {
            return Some(Closest { part, site: Site::default(), point, is_in_front: None });
        };
        let inside = [0, 1].map(|axis| {
            let [low, high] = sheet.ranges().get(axis).copied().unwrap_or_default();
            let inset = INSET * (high - low).min(1.0);
            foot.at[axis].clamp(low + inset, high - inset)
        });
        let [du, dv] =
            if inside == foot.at { foot.tangents } else { sheet.jet(inside).derivatives };
        let across = if sheet.is_curve() { Vector::z() } else { direction(&dv) };
        let height = direction(&du).cross(&across).dot(&foot.offset);
        let has_sides = sheet.ranges().len() + 1 == self.question.dimension;
        let is_in_front = (has_sides && height.abs() > 0.0).then_some(height > 0.0);
        Some(Closest { part, site: sheet.site(foot.at), point, is_in_front })
    }

    /// The verdicts that decide: the exact hits, or else the hits within the tolerance, or else one
    /// that is undecided, or else that of the nearest part.
    fn best_verdicts(&self, closest: &Proximity) -> Result<Vec<Verdict>> {
        let usual = self.default_tolerance(closest)?;
        let mut verdicts = Vec::new();
        for (part, operand) in self.parts.iter().enumerate() {
            let is_exact = self.question.exact.is_some() && operand.form() == Form::Exact;
            let tolerance =
                self.settings.tolerance.or((!is_exact).then(|| operand.form().slack() + usual));
            if part != closest.part && self.gaps[part] > tolerance.unwrap_or(0.0) {
                continue;
            }
            // Unless it is the nearest, only a part that may be hit is worth its equation.
            let proximity = match tolerance {
                _ if part == closest.part => *closest,
                Some(tolerance) => self.proximity(part, tolerance.next_up())?,
                None => Proximity { part, lower_bound: 0.0, ..*closest },
            };
            let is_missed = || match tolerance {
                Some(tolerance) => proximity.lower_bound > tolerance,
                None => {
                    operand.sheet().is_some_and(|sheet| !may_contain(sheet, &self.question.point))
                }
            };
            if part == closest.part || !is_missed() {
                let exact = self
                    .question
                    .exact
                    .filter(|_| is_exact)
                    .map(|exact| self.judge_exactly(part, exact));
                verdicts.push(self.judge_within(exact.transpose()?, &proximity, tolerance)?);
            }
        }
        let rank = |verdict: &Verdict| match verdict.status {
            Status::On => 3 + u8::from(verdict.is_exact),
            Status::Undecided => 2,
            _ => u8::from(verdict.part == closest.part),
        };
        let best = verdicts.iter().map(rank).max();
        verdicts.retain(|verdict| Some(rank(verdict)) == best);
        Ok(verdicts)
    }

    /// The distance that rounding accounts for, at the point and at the nearest part.
    fn default_tolerance(&self, closest: &Proximity) -> Result<f64> {
        let (operand, target) = (&self.parts[closest.part], &self.question.point);
        let is_needless = self.settings.tolerance.is_some()
            || self.question.exact.is_some()
                && self.parts.iter().all(|part| part.form() == Form::Exact);
        if is_needless {
            return Ok(0.0);
        }
        if let Some(sheet) = operand.sheet() {
            return Ok(closest.foot.map_or(0.0, |foot| foot.default_tolerance(sheet, target)));
        }
        let rounding = if let Form::Rounded(fraction) = operand.form() {
            fraction / f64::EPSILON
        } else {
            1.0
        };
        let blur = |equation: &&Evaluator| {
            let gradient = equation.jet(target).1;
            let printed = PRINTED * direction(&gradient).abs().dot(&target.abs());
            // At a critical point the first-order estimate is infinite, and says nothing.
            let of_value = equation.error(target) * rounding.max(1.0) / length(&gradient);
            printed + of_value.min(f64::EPSILON.sqrt() * rounding.max(1.0).sqrt() * target.amax())
        };
        let centred = self.centred(closest.part)?;
        let equations = if centred.is_empty() {
            operand.equations(&self.settings.control)?
        } else {
            centred.iter().collect()
        };
        Ok(equations.iter().map(blur).fold(f64::MIN_POSITIVE, f64::max))
    }

    fn judge_exactly(&self, part: usize, exact: &dyn Fn() -> Result<Vec<RBig>>) -> Result<Verdict> {
        let (operand, point, control) =
            (&self.parts[part], &self.question.point, &self.settings.control);
        let first = operand.equations(control)?[0];
        let value = first.value(point);
        let sign = if value.abs() > first.error(point) {
            value.total_cmp(&0.0)
        } else {
            operand.zeros(control)?.sign(&exact()?, control)?
        };
        let mut verdict = Verdict {
            part,
            status: Status::Off,
            sign: Some(sign),
            is_exact: true,
            sites: Vec::new(),
        };
        // A zero is sought in the domain first, and then among all real parameters.
        for (extended, status) in [(false, Status::On), (true, Status::Beyond)] {
            if sign.is_ne() || !verdict.sites.is_empty() {
                break;
            }
            verdict.status = status;
            let Some(atlas) = operand.atlas(extended, control)? else { break };
            verdict.sites = preimages(atlas, &exact()?, self.settings.seed, control)?;
        }
        verdict
            .sites
            .sort_by(|a, b| a.at()[0].total_cmp(&b.at()[0]).then(a.at()[1].total_cmp(&b.at()[1])));
        Ok(verdict)
    }

    /// The `exact` verdict, unless there is none or the `tolerance` makes the point nearer than it says.
    fn judge_within(
        &self,
        exact: Option<Verdict>,
        proximity: &Proximity,
        tolerance: Option<f64>,
    ) -> Result<Verdict> {
        let exact = match exact {
            Some(verdict) if tolerance.is_none() || verdict.status == Status::On => {
                return Ok(verdict);
            }
            other => other,
        };
        let tolerance = tolerance.unwrap_or(0.0);
        let (part, point, control) = (proximity.part, &self.question.point, &self.settings.control);
        let zeros = self.parts[part].zero_set(control)?;
        let is_zero = || {
            !zeros.equations.is_empty()
                && Evaluator::project(&zeros.equations, point)
                    .is_some_and(|way| length(&way) <= tolerance)
        };
        let has_lower_bound = zeros.sheet.is_some() || zeros.bounds.is_none();
        let status = if proximity.distance <= tolerance {
            Status::On
        } else if has_lower_bound && proximity.lower_bound <= tolerance {
            Status::Undecided
        } else if is_zero() {
            Status::Beyond
        } else {
            Status::Off
        };
        if let Some(verdict) =
            exact.filter(|verdict| status == Status::Off || status == verdict.status)
        {
            return Ok(verdict);
        }
        let mut sites = Vec::new();
        if let (Status::On, Some(sheet), Some(foot)) = (status, zeros.sheet, proximity.foot) {
            sites.extend(
                feet_within(sheet, point, foot, tolerance, control)?
                    .iter()
                    .map(|foot| sheet.site(foot.at)),
            );
        }
        let sign = zeros.equations.first().and_then(|first| match status {
            Status::Off => first.value(point).partial_cmp(&0.0),
            Status::Undecided => None,
            _ => Some(Ordering::Equal),
        });
        Ok(Verdict { part, status, sign, is_exact: false, sites })
    }
}
