//! Meeting a tolerance: the lowest degree that does, on parts that are small enough.

use crate::fitter::Fitter;
use crate::{Fit, Point, Settings, Support, Target};
use implicitize_base::{Control, Error, Result};
use rayon::prelude::*;
use std::ops::RangeInclusive;

/// No part is halved more often: its parameters would run out of digits.
const MAX_HALVINGS: u32 = 48;
/// So many parts may fail only their proof, and one more for each success, before such parts are
/// given up. An apex takes one for each halving, and a line of poles ever more.
const UNPROVED: usize = 48;
/// Part of a cloud is given up after this many halvings that did not help: what is left is noise.
const PATIENCE: u32 = 6;
/// A halving helps if it leaves at most this fraction of the distance.
const HELPS: f64 = 0.7;
/// The work stops at once when the parts are predicted to pass their limit this many times.
const HOPELESS: f64 = 4.0;

/// Something whose parts can be fitted.
pub trait Divisible: Sized + Send + Sync {
    /// Its geometry.
    fn target(&self) -> Target;

    /// The ways to cut it in two: one for each parameter, or none.
    fn cuts(&self) -> Vec<[Self; 2]>;
}

/// A part that does not meet the tolerance.
#[derive(Debug)]
pub struct Miss<T> {
    /// The part.
    pub part: T,
    /// Why not.
    pub cause: Error,
}

/// The parts of one shape, in the order of their parameters.
pub type Parts<T> = Vec<std::result::Result<(T, Fit), Miss<T>>>;

/// What came of fitting one part.
enum Outcome {
    Met(Box<Fit>),
    Missed(Shortfall),
    Failed(Error),
}

#[derive(Clone, Copy)]
struct Shortfall {
    /// The highest degree that was open to the part.
    degree: usize,
    /// About the least distance that any fit of that degree has.
    distance: f64,
    /// Whether a fit was close enough at the samples, and only its proof was not.
    is_unproved: bool,
    /// Whether the part is a cloud, whose noise no halving removes.
    is_cloud: bool,
    /// The size of the part.
    unit: f64,
    /// About how many parts it must be cut into.
    need: f64,
}

/// A part and how it came about.
struct Node<T> {
    part: T,
    outcome: Option<Outcome>,
    halvings: u32,
    /// The last distance that was an improvement, and the halvings since.
    record: (f64, u32),
}

/// Cuts `whole` into at most `max_parts`, each with a fit of the lowest of the degrees from
/// `lowest` to that of `settings` whose proved bound is at most `tolerance`.
///
/// It fails only when stopped. A part that cannot be done comes back as a [`Miss`].
pub fn subdivide<T: Divisible>(
    whole: T,
    settings: &Settings,
    lowest: usize,
    tolerance: f64,
    max_parts: usize,
    control: &Control,
) -> Result<Parts<T>> {
    let search = Search { settings, degrees: lowest..=settings.degree, tolerance, control };
    let mut nodes =
        vec![Node { part: whole, outcome: None, halvings: 0, record: (f64::INFINITY, 0) }];
    let mut unproved = 0;
    let task = control.task("parts", None);
    while nodes.iter().any(|node| node.outcome.is_none()) {
        nodes.par_iter_mut().filter(|node| node.outcome.is_none()).try_for_each(|node| {
            node.outcome =
                Some(search.attempt(&node.part.target()).unwrap_or_else(Outcome::Failed));
            task.advance(1)
        })?;
        let needs =
            nodes.iter().map(|node| node.shortfall().map_or(1.0, |shortfall| shortfall.need));
        let (least, predicted) =
            (nodes.len() + nodes.iter().filter_map(Node::shortfall).count(), needs.sum::<f64>());
        if least > max_parts || predicted > HOPELESS * max_parts as f64 {
            break;
        }
        unproved += nodes.iter().filter_map(Node::shortfall).filter(|s| s.is_unproved).count();
        let met = nodes.iter().filter(|node| matches!(node.outcome, Some(Outcome::Met(_)))).count();
        let is_patient = unproved <= UNPROVED + met;
        nodes =
            nodes.into_par_iter().flat_map_iter(|node| search.divide(node, is_patient)).collect();
        control.check()?;
    }
    let crowded = |shortfall: Shortfall| match max_parts {
        1 => search.verdict(shortfall),
        _ => Error::limit(format!(
            "{}, and it would take more than {max_parts} parts",
            search.verdict(shortfall).message()
        )),
    };
    let finish = |Node { part, outcome, .. }| match outcome? {
        Outcome::Met(fit) => Some(Ok((part, *fit))),
        Outcome::Missed(shortfall) => Some(Err(Miss { part, cause: crowded(shortfall) })),
        Outcome::Failed(cause) => Some(Err(Miss { part, cause })),
    };
    Ok(nodes.into_iter().filter_map(finish).collect())
}

impl<T> Node<T> {
    fn shortfall(&self) -> Option<Shortfall> {
        match self.outcome {
            Some(Outcome::Missed(shortfall)) => Some(shortfall),
            _ => None,
        }
    }
}

struct Search<'a> {
    settings: &'a Settings,
    degrees: RangeInclusive<usize>,
    tolerance: f64,
    control: &'a Control,
}

impl Search<'_> {
    fn attempt(&self, target: &Target) -> Result<Outcome> {
        let fitter = Fitter::new(target, self.settings, Some(self.tolerance), self.control)?;
        let floor = 2.0 * f64::EPSILON * fitter.placement.frame.origin.norm()
            + 1e-15 * fitter.placement.unit;
        if self.tolerance < floor {
            return Err(Error::no_answer(format!(
                "the tolerance is below the rounding in its coordinates, {floor:.1e}"
            )));
        }
        let (top, is_cloud) = (fitter.support.degree(), target.patches().is_empty());
        // A polynomial passes through as many points as it has terms, whatever they are.
        let is_determined = |degree| {
            !is_cloud
                || degree == 1
                || fitter.points.len() >= 2 * fitter.support.up_to(degree).len()
        };
        let (mut distance, mut is_unproved) = (f64::INFINITY, false);
        let top = (1..=top).rfind(|&degree| is_determined(degree)).unwrap_or(1);
        for degree in 1..=top {
            distance = fitter.least_error(degree);
            let is_wanted =
                degree >= top.min(*self.degrees.start()) || fitter.is_true_degree(degree);
            if !is_wanted || distance > self.tolerance {
                continue;
            }
            match fitter.fit(degree)? {
                Some(fit) if fit.bound.is_some_and(|bound| bound <= self.tolerance) => {
                    return Ok(Outcome::Met(fit.into()));
                }
                // A proof that fails at two degrees is held up by the shape.
                Some(fit) if fit.sampled <= self.tolerance && is_unproved => break,
                Some(fit) => is_unproved |= fit.sampled <= self.tolerance,
                None => {}
            }
        }
        let need = (distance / self.tolerance)
            .powf(target.dimension() as f64 / order(&fitter.support, target.dimension()));
        let unit = fitter.placement.unit;
        Ok(Outcome::Missed(Shortfall {
            degree: top,
            distance,
            is_unproved,
            is_cloud,
            unit,
            need: need.max(2.0),
        }))
    }

    /// The node's halves if it missed and halving may help, and otherwise the node.
    fn divide<T: Divisible>(&self, mut node: Node<T>, is_patient: bool) -> Vec<Node<T>> {
        let Some(shortfall) = node.shortfall() else { return vec![node] };
        let record = if shortfall.is_cloud && shortfall.distance > HELPS * node.record.0 {
            (node.record.0, node.record.1 + 1)
        } else {
            (shortfall.distance, 0)
        };
        let is_lost = node.halvings >= MAX_HALVINGS
            || record.1 >= PATIENCE
            || (shortfall.is_unproved && !is_patient);
        let cuts = if is_lost { Vec::new() } else { node.part.cuts() };
        let Some(halves) = self.best_cut(cuts, shortfall) else {
            node.outcome = Some(Outcome::Failed(self.verdict(shortfall)));
            return vec![node];
        };
        halves.map(|part| Node { part, outcome: None, halvings: node.halvings + 1, record }).into()
    }

    /// The cut whose halves fit best or, where that says little, whose halves are smallest.
    fn best_cut<T: Divisible>(&self, mut cuts: Vec<[T; 2]>, whole: Shortfall) -> Option<[T; 2]> {
        if cuts.len() < 2 {
            return cuts.pop();
        }
        let cost = |half: &T| {
            let target = half.target();
            let Ok(fitter) = Fitter::new(&target, self.settings, None, self.control) else {
                return f64::INFINITY;
            };
            let distance = fitter.least_error(fitter.support.degree()).max(self.tolerance / 4.0);
            let size = (Point::repeat(1.0).component_div(&fitter.placement.frame.scales())
                / whole.unit)
                .norm();
            if whole.is_unproved { size } else { (distance / self.tolerance).sqrt() * size.sqrt() }
        };
        let costs = cuts.into_iter().map(|halves| (halves.iter().map(cost).sum::<f64>(), halves));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    }

    fn verdict(&self, shortfall: Shortfall) -> Error {
        let degree = shortfall.degree;
        Error::no_answer(if shortfall.is_unproved {
            "the samples are within the tolerance, but no such bound could be proved".into()
        } else {
            format!(
                "degree {degree} leaves a distance of about {:.1e} or more",
                shortfall.distance.max(self.tolerance)
            )
        })
    }
}

/// The power of a part's size with which the distance falls: the order of contact that this many
/// coefficients can buy (Dokken 1997).
fn order(support: &Support, dimension: usize) -> f64 {
    let freedom = support.len().max(3) as f64 - 1.0;
    if dimension == 1 { freedom } else { (2.0 * freedom + 0.25).sqrt() - 0.5 }
}
