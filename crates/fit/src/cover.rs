//! Patches as Bezier nets in a frame, each with a proved distance to what it stands for.

use crate::Point;
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bernstein, Frame, Interval, Patch, Taylor, round_up};
use implicitize_spline::Domain;
use implicitize_syntax::Functions;
use nalgebra::Vector4;

/// The order of the Taylor models of a curve and of a surface. A surface's proof costs its cube.
const ORDERS: [usize; 2] = [12, 7];
/// The most nets for a curve and for a surface given by formulas.
const MAX_NETS: [usize; 2] = [2048, 256];
/// Taylor models are not asked to be closer than this fraction of the coordinates.
const FINEST: f64 = 5e-14;
/// A tile is not halved below this fraction of the domain, where its ends run out of digits.
const NARROWEST: f64 = 1e-16;
/// The most that the degrees of a composition add up to, so that its binomials fit in a double.
const MAX_COMPOSED_DEGREE: usize = 600;

/// A Bezier piece in local coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Net {
    /// The local coordinates, times the weight.
    pub position: [Bernstein; 3],
    /// The weight, unless it is 1.
    weight: Option<Bernstein>,
    /// Every point that the net stands for is within this distance of it, in the model's units.
    pub error: f64,
}

/// Nets that together stand for all of `patch`. Formulas are followed to about `accuracy`.
pub(crate) fn cover(
    patch: &Patch,
    frame: &Frame,
    accuracy: f64,
    control: &Control,
) -> Result<Vec<Net>> {
    match patch {
        Patch::Bezier { origin, bezier } => {
            let degrees = bezier.layout().degrees();
            let degrees = [degrees[0], degrees.get(1).copied().unwrap_or(0)];
            Ok(vec![Net::new(frame, origin, degrees, bezier.homogeneous(), bezier.error())])
        }
        Patch::Formula { functions, domain } => {
            let accuracy =
                accuracy.max(FINEST * (frame.origin.norm() + 1.0 / frame.scales().min()));
            let tiles = tiles(functions, domain, accuracy, control)?;
            Ok(tiles.iter().map(|tile| tile.net(frame, accuracy)).collect())
        }
    }
}

impl Net {
    /// The net with homogeneous `points` measured from `origin`. Its error also covers the rounding
    /// here, and one rounding in each number of the frame.
    fn new(
        frame: &Frame,
        origin: &Point,
        degrees: [usize; 2],
        points: &[Vector4<f64>],
        error: f64,
    ) -> Self {
        let shift = origin - frame.origin;
        let local: Vec<Point> =
            points.iter().map(|p| frame.axes * (p.xyz() + shift * p.w)).collect();
        let reach = points.iter().map(|p| p.xyz().norm() / p.w).fold(0.0, f64::max) + shift.norm();
        let position =
            [0, 1, 2].map(|i| Bernstein::new(degrees, local.iter().map(|p| p[i]).collect(), 0.0));
        let weight = (points.iter().any(|p| p.w != 1.0))
            .then(|| Bernstein::new(degrees, points.iter().map(|p| p.w).collect(), 0.0));
        Self {
            position,
            weight,
            error: round_up(error + f64::EPSILON * (8.0 * reach + frame.origin.norm() / 2.0)),
        }
    }

    /// The powers of the weight from 0 to `top`, each at the degree of that power of the position.
    pub fn powers(&self, top: usize) -> Result<Vec<Bernstein>> {
        let degrees = self.position[0].degrees();
        if top * (degrees[0] + degrees[1]) > MAX_COMPOSED_DEGREE {
            return Err(Error::limit(format!(
                "the degrees of the piece times that of the fit are past the limit of {MAX_COMPOSED_DEGREE}"
            )));
        }
        let mut powers = vec![Bernstein::constant([0, 0], 1.0)];
        for k in 1..=top {
            powers.push(match &self.weight {
                Some(weight) => powers[k - 1].product(weight),
                None => Bernstein::constant(degrees.map(|degree| k * degree), 1.0),
            });
        }
        Ok(powers)
    }

    pub fn weight_range(&self) -> Interval {
        self.weight.as_ref().map_or(Interval::point(1.0), Bernstein::range)
    }

    /// A box that holds the net: that of its control points.
    pub fn enclosure(&self) -> [Interval; 3] {
        let Some(weight) = &self.weight else {
            return self.position.each_ref().map(Bernstein::range);
        };
        self.position.each_ref().map(|x| {
            let entry = |of: &Bernstein, k: usize| {
                Interval::point(of.coefficients()[k]).widened(of.error())
            };
            let points = (0..x.coefficients().len()).map(|k| entry(x, k) / entry(weight, k));
            points.reduce(Interval::hull).unwrap_or(Interval::ENTIRE)
        })
    }

    /// The control point at position `k`.
    fn point(&self, k: usize) -> Point {
        let weight = self.weight.as_ref().map_or(1.0, |weight| weight.coefficients()[k]);
        Point::from_fn(|i, _| self.position[i].coefficients()[k] / weight)
    }

    /// The point at parameters zero.
    pub fn corner(&self) -> Point {
        self.point(0)
    }

    /// The parameter along which the net is longest, with local coordinates divided by `scales`.
    pub fn longest(&self, scales: &Point) -> usize {
        let [rows, columns] = self.position[0].degrees();
        let step = |from: usize, to: usize| {
            (self.point(to) - self.point(from)).component_div(scales).norm()
        };
        let length = |start: usize, stride: usize, steps: usize| -> f64 {
            (0..steps).map(|k| step(start + k * stride, start + (k + 1) * stride)).sum()
        };
        let down = [0, columns / 2, columns].map(|j| length(j, columns + 1, rows));
        let across = [0, rows / 2, rows].map(|i| length(i * (columns + 1), 1, columns));
        usize::from(across.into_iter().fold(0.0, f64::max) > down.into_iter().fold(0.0, f64::max))
    }

    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let [[a, b], [c, d], [e, f]] = self.position.each_ref().map(|x| x.halves(axis));
        let [low, high] = self.weight.as_ref().map_or([None, None], |w| w.halves(axis).map(Some));
        [([a, c, e], low), ([b, d, f], high)].map(|(position, weight)| Self {
            position,
            weight,
            error: self.error,
        })
    }
}

/// The Taylor models of the coordinates on part of a domain.
struct Tile {
    domain: Domain,
    models: Vec<Taylor>,
    error: f64,
}

/// Tiles of `whole`. The worst is halved until all are within `accuracy`, or there are too many,
/// or halving it does not help: at a pole, or where only rounding is left. The worst comes first.
fn tiles(
    functions: &Functions,
    whole: &Domain,
    accuracy: f64,
    control: &Control,
) -> Result<Vec<Tile>> {
    let parameters = whole.pairs().len();
    let mut tiles = vec![Tile::new(functions, *whole)];
    while tiles.len() < MAX_NETS[parameters - 1] && tiles[tiles.len() - 1].error > accuracy {
        control.check()?;
        let worst = &tiles[tiles.len() - 1];
        let fraction = |axis: usize| {
            let [part, all] =
                [&worst.domain, whole].map(|d| d.pairs()[axis][1] - d.pairs()[axis][0]);
            part / all
        };
        let cut = |axis: usize| {
            let halves = worst.domain.halves(axis).map(|half| Tile::new(functions, half));
            // Where neither cut helps yet, the longer side is taken.
            let error = |tile: &Tile| tile.error.min(1e200);
            ((error(&halves[0]) + error(&halves[1])) / fraction(axis).powf(0.02), halves)
        };
        let cuts = (0..parameters).filter(|&axis| fraction(axis) > NARROWEST).map(cut);
        let Some((_, halves)) = cuts.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        let is_rounding = worst.error < 1e-7 * worst.models.iter().map(Taylor::spread).sum::<f64>();
        // One cut of a surface may leave an error that the next cut removes.
        if parameters == 1 && is_rounding && halves.iter().any(|h| h.error > 0.8 * worst.error) {
            break;
        }
        tiles.pop();
        for half in halves {
            tiles.insert(tiles.partition_point(|tile| tile.error < half.error), half);
        }
    }
    tiles.reverse();
    Ok(tiles)
}

impl Tile {
    fn new(functions: &Functions, domain: Domain) -> Self {
        let order = ORDERS[domain.pairs().len() - 1];
        let variable = |(axis, &[low, high]): (usize, &[f64; 2])| {
            Taylor::variable(axis, Interval::new(low, high), order)
        };
        let variables: Vec<Taylor> = domain.pairs().iter().enumerate().map(variable).collect();
        let models: Vec<Taylor> = functions.evaluate(&variables, &mut Vec::new()).collect();
        Self { domain, error: models.iter().map(Taylor::error).sum(), models }
    }

    fn net(&self, frame: &Frame, accuracy: f64) -> Net {
        let each = self.models.iter().map(|model| model.degrees_within(accuracy / 8.0));
        let degrees = each.fold([0, 0], |most, degrees| [0, 1].map(|k| most[k].max(degrees[k])));
        let mut points = vec![Vector4::w(); (degrees[0] + 1) * (degrees[1] + 1)];
        let (mut origin, mut error) = (Point::zeros(), 0.0);
        for (i, model) in self.models.iter().enumerate() {
            let (polynomial, left_out) = model.to_bernstein(degrees);
            points.iter_mut().zip(polynomial.coefficients()).for_each(|(point, &c)| point[i] = c);
            (origin[i], error) = (model.centre(), left_out.hypot(error));
        }
        Net::new(frame, &origin, degrees, &points, error)
    }
}
