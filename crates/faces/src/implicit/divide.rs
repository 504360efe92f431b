//! Few fits for a face with no closed form: one for all of it, or else fits for its halves.

use super::hull::close_hull;
use super::least_squares::{Ladder, Sample, farthest, terms};
use super::proof::Prover;
use super::{FaceFit, ImplicitFace, Settings, exact, recognize};
use crate::brep::{Analytic, Primitive};
use crate::chart::{Patchwork, Rectangle, unit_normal, within};
use crate::face::{TrimmedFace, cover};
use crate::search::Tile;
use crate::trim::{Overlap, hull};
use implicitize_base::{Control, Error, Result, option};
use implicitize_fit::Implicit;
use implicitize_geometry::{Bounds, Frame, Vector};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Samples for each monomial of the highest degree.
const SAMPLES_PER_TERM: usize = 4;
/// A fit goes on to its proof if its samples are within this fraction of the tolerance.
const HEADROOM: f64 = 0.75;
/// The weight of the slopes in the least squares, in tolerances.
const SLOPE_WEIGHT: f64 = 0.5;
/// The same for a true quadric, whose slope is not to be bent.
const QUADRIC_SLOPE_WEIGHT: f64 = 1e-4;
/// Tiles that the boundary crosses are halved down to this fraction of their part.
const TRIM_RESOLUTION: f64 = 1.0 / 12.0;
/// No part is halved more often: its parameters would run out of digits.
const MAX_HALVINGS: u32 = 60;
/// A cut moves to a knot within this fraction of the part from its middle, since creases lie there.
const KNOT_PULL: f64 = 0.3;
/// The thickest shell that is looked for, as a fraction of the size of a part.
const THICKEST: f64 = 0.25;

struct Divider<'a> {
    face: &'a TrimmedFace,
    patchwork: &'a Patchwork,
    settings: &'a Settings,
    control: &'a Control,
    parts: AtomicUsize,
}

/// What the face keeps of a rectangle of its parameters.
struct Part {
    window: Rectangle,
    tiles: Vec<Tile>,
    samples: Vec<Sample>,
}

/// A part with its fits before any proof.
struct Attempt {
    part: Part,
    ladder: Ladder,
    /// The sampled distance at the highest degree.
    distance: f64,
}

pub(super) fn implicit(
    face: &TrimmedFace,
    patchwork: &Patchwork,
    settings: &Settings,
    control: &Control,
) -> Result<ImplicitFace> {
    let divider = Divider { face, patchwork, settings, control, parts: AtomicUsize::new(1) };
    let whole = divider.part(&face.extent).ok_or_else(|| Error::no_answer("it has no area"))?;
    if let Some((analytic, fit)) = divider.recognized(&whole)? {
        return Ok(ImplicitFace { analytic, is_recognized: true, fits: vec![fit] });
    }
    let fits = divider.fits(divider.attempt(whole), 0)?;
    Ok(ImplicitFace { analytic: None, is_recognized: false, fits })
}

impl Divider<'_> {
    /// The part in `window`, unless nothing with a normal is kept there.
    fn part(&self, window: &Rectangle) -> Option<Part> {
        let tiles: Vec<Tile> = cover(self.patchwork, &self.face.region, window).collect();
        let window = tiles.iter().map(|tile| tile.rectangle).reduce(hull)?;
        let samples = self.samples(&self.cells(&tiles, &window));
        (!samples.is_empty()).then_some(Part { window, tiles, samples })
    }

    /// Rectangles that follow the trims more closely than the tiles do.
    fn cells(&self, tiles: &[Tile], window: &Rectangle) -> Vec<Rectangle> {
        let mut pending: Vec<Rectangle> = tiles.iter().map(|tile| tile.rectangle).collect();
        let mut cells = Vec::new();
        while let Some(cell) = pending.pop() {
            match self.face.region.overlap(&cell) {
                Overlap::None => {}
                Overlap::Whole => cells.push(cell),
                Overlap::Part(part) => {
                    let [u, v] = fractions(&part, window);
                    if u.max(v) <= TRIM_RESOLUTION {
                        cells.push(part);
                    } else {
                        let axis = usize::from(v > u);
                        pending.extend(cut(&part, axis, (part[axis][0] + part[axis][1]) / 2.0));
                    }
                }
            }
        }
        cells
    }

    /// Samples that are spread evenly over the cells, and more densely along the part's sides,
    /// where the error of a fit peaks.
    fn samples(&self, cells: &[Rectangle]) -> Vec<Sample> {
        let Some(window) = cells.iter().copied().reduce(hull) else { return Vec::new() };
        let area = |cell: &Rectangle| fractions(cell, &window).iter().product::<f64>();
        let kept: f64 = cells.iter().map(area).sum();
        let wanted = SAMPLES_PER_TERM * terms(self.settings.max_degree.max(4));
        let side = (wanted as f64 / kept.max(1e-3)).sqrt().ceil() as usize;
        // The lines lie halfway between even and Chebyshev spacing, and just within the sides.
        let node = |k: usize| {
            let t = k as f64 / (side - 1) as f64;
            ((t + (std::f64::consts::FRAC_PI_2 * t).sin().powi(2)) / 2.0).clamp(1e-4, 1.0 - 1e-4)
        };
        let lines = [0, 1]
            .map(|axis| (0..side).map(|k| within(&window, [node(k); 2])[axis]).collect::<Vec<_>>());
        let mut places = Vec::new();
        for cell in cells {
            let [us, vs] = [0, 1].map(|k| {
                let [first, last] = cell[k].map(|end| lines[k].partition_point(|&t| t < end));
                &lines[k][first..last]
            });
            places.extend(us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])));
            // A short knot span may hold a tight bend, and must not fall between the lines.
            if us.is_empty() || vs.is_empty() {
                places.push(within(cell, [0.5; 2]));
            }
        }
        let sample = |at| {
            let jet = self.patchwork.second_jet(at).jet;
            Sample { point: jet.point, normal: unit_normal(&jet) * self.face.outward }
        };
        places.into_iter().map(sample).filter(|sample| sample.normal.norm_squared() > 0.5).collect()
    }

    /// The analytic surface or general quadric that all of `part` is proved to lie near.
    fn recognized(&self, part: &Part) -> Result<Option<(Option<Analytic>, FaceFit)>> {
        let Settings { tolerance, max_degree, .. } = *self.settings;
        let ladder = Ladder::new(&part.samples, 2, QUADRIC_SLOPE_WEIGHT * tolerance);
        let from_quadric = farthest(&ladder.frame, &ladder.polynomial(2), &part.samples);
        for found in recognize::matches(&part.samples, HEADROOM * tolerance) {
            let analytic = found.analytic;
            let from_axis = |sample: &Sample| analytic.frame.local(&sample.point).xy().norm();
            let mean = part.samples.iter().map(from_axis).sum::<f64>() / part.samples.len() as f64;
            let (frame, polynomial) = exact::polynomial(&analytic, mean);
            // A small piece of any quadric is near some torus.
            let is_rather_a_quadric =
                polynomial.degree() > 2 && found.sampled > recognize::DECISIVE * from_quadric;
            if polynomial.degree() > max_degree || is_rather_a_quadric {
                continue;
            }
            let singular = exact::singular_points(&analytic);
            let polynomial = polynomial.scaled(found.sign);
            if let Some(mut fit) =
                self.proved(part, &frame, polynomial, &singular, found.sampled)?
            {
                // The closed form often gives a thicker shell than the proof does.
                let reach = exact::reach(&analytic.primitive);
                fit.shell = fit.shell.max(reach - fit.bound.unwrap_or(f64::INFINITY) - tolerance);
                return Ok(Some((Some(analytic), fit)));
            }
        }
        if max_degree < 2 {
            return Ok(None);
        }
        Ok(self.rung(part, &ladder, 2)?.map(|fit| (None, fit)))
    }

    fn attempt(&self, part: Part) -> Attempt {
        let Settings { tolerance, max_degree, .. } = *self.settings;
        let ladder = Ladder::new(&part.samples, max_degree, SLOPE_WEIGHT * tolerance);
        let distance = farthest(&ladder.frame, &ladder.polynomial(max_degree), &part.samples);
        Attempt { part, ladder, distance }
    }

    /// The fit of one degree, if it is proved to be within the tolerance.
    fn rung(&self, part: &Part, ladder: &Ladder, degree: usize) -> Result<Option<FaceFit>> {
        let polynomial = ladder.polynomial(degree);
        let sampled = farthest(&ladder.frame, &polynomial, &part.samples);
        if sampled > HEADROOM * self.settings.tolerance {
            return Ok(None);
        }
        self.proved(part, &ladder.frame, polynomial, &[], sampled)
    }

    fn proved(
        &self,
        part: &Part,
        frame: &Frame,
        polynomial: Implicit,
        singular: &[Vector],
        sampled: f64,
    ) -> Result<Option<FaceFit>> {
        let error = part.tiles.iter().map(|tile| tile.bezier.error()).fold(0.0, f64::max);
        let is_certain = error <= self.settings.tolerance / 2.0;
        let allowance = if is_certain { error } else { 0.0 };
        let prover = Prover {
            frame,
            polynomial: &polynomial,
            singular,
            region: &self.face.region,
            outward: self.face.outward,
            tolerance: self.settings.tolerance - allowance,
            control: self.control,
        };
        let around = Bounds::around(part.tiles.iter().flat_map(|tile| tile.bezier.points()));
        let size = around.map_or(0.0, |bounds| bounds.sides().norm());
        let Some(proof) = prover.prove(&part.tiles, THICKEST * size)? else { return Ok(None) };
        let bound = is_certain.then_some(proof.bound + error);
        let shell = (proof.shell - error).max(0.0);
        Ok(Some(FaceFit {
            frame: frame.clone(),
            polynomial,
            sampled: sampled.min(proof.bound),
            bound,
            shell,
            hull: close_hull(&part.tiles, part.samples.iter().map(|sample| sample.point)),
        }))
    }

    fn fits(
        &self,
        Attempt { part, ladder, distance }: Attempt,
        halvings: u32,
    ) -> Result<Vec<FaceFit>> {
        self.control.check()?;
        let Settings { tolerance, max_degree, max_fits } = *self.settings;
        for degree in 1..=max_degree {
            if let Some(fit) = self.rung(&part, &ladder, degree)? {
                return Ok(vec![fit]);
            }
        }
        if let Some(fit) = self.speck(&part)? {
            return Ok(vec![fit]);
        }
        if self.parts.fetch_add(1, Ordering::Relaxed) >= max_fits || halvings == MAX_HALVINGS {
            let message = format!(
                "{max_fits} fits of degree {max_degree} do not come within {tolerance:.1e}"
            );
            let options = ["tolerance", "max_degree", "max_fits"].map(option);
            return Err(
                Error::limit(message).with_help(format!("raise one of {}", options.join(", ")))
            );
        }
        let mut halves = self.best_cut(&part, distance).into_iter();
        drop((part, ladder));
        let solve = |half: Option<Attempt>| {
            half.map_or(Ok(Vec::new()), |half| self.fits(half, halvings + 1))
        };
        let (first, second) = (halves.next(), halves.next());
        let (first, second) = rayon::join(|| solve(first), || solve(second));
        Ok([first?, second?].concat())
    }

    /// A plane for a part that is thinner than the tolerance, whatever its normals do: a crease, a
    /// cusp or a fold ends in such parts.
    fn speck(&self, part: &Part) -> Result<Option<FaceFit>> {
        let points = || part.tiles.iter().flat_map(|tile| tile.bezier.points());
        let origin = part.samples[part.samples.len() / 2].point;
        let mean: Vector = part.samples.iter().map(|sample| sample.normal).sum();
        let frame = crate::brep::Placement::new(origin, mean, Vector::x());
        let Ok(frame) = frame else { return Ok(None) };
        let error = part.tiles.iter().map(|tile| tile.bezier.error()).fold(0.0, f64::max);
        let height = points().map(|point| frame.local(&point).z.abs()).fold(0.0, f64::max);
        let bound = height * (1.0 + 1e-9) + 16.0 * f64::EPSILON * origin.norm() + error;
        let is_certain = error <= self.settings.tolerance / 2.0;
        if (if is_certain { bound } else { height }) > self.settings.tolerance {
            return Ok(None);
        }
        let (frame, polynomial) =
            exact::polynomial(&Analytic { frame, primitive: Primitive::Plane }, 0.0);
        let bound = is_certain.then_some(bound);
        Ok(Some(FaceFit {
            frame,
            polynomial,
            sampled: height,
            bound,
            shell: height,
            hull: points().collect(),
        }))
    }

    /// The halves along the parameter that leaves less to do.
    fn best_cut(&self, part: &Part, distance: f64) -> Vec<Attempt> {
        let halves = |axis: usize| -> Vec<Attempt> {
            let windows = cut(&part.window, axis, self.place_of_cut(part.window[axis], axis));
            windows
                .iter()
                .filter_map(|window| self.part(window))
                .map(|half| self.attempt(half))
                .collect()
        };
        let (along_u, along_v) = rayon::join(|| halves(0), || halves(1));
        let tolerance = HEADROOM * self.settings.tolerance;
        // The parts that are needed grow about as this root of the distance.
        let need = |half: &Attempt| (half.distance / tolerance).clamp(0.5, 1e9).powf(0.25);
        let [u, v] = [&along_u, &along_v].map(|halves| halves.iter().map(need).sum::<f64>());
        // Where the samples say little, as when only the proof failed, the more curved way is cut.
        let is_telling = distance > tolerance && (u - v).abs() > 0.02 * u.min(v);
        let cuts_v = if is_telling { v < u } else { self.bend(part, 1) > self.bend(part, 0) };
        if cuts_v { along_v } else { along_u }
    }

    /// About how far a part strays from a straight line along one parameter.
    fn bend(&self, part: &Part, axis: usize) -> f64 {
        let along = |across: f64| {
            let jets: Vec<_> = (0..=8)
                .map(|k| 0.01 + 0.98 * f64::from(k) / 8.0)
                .map(|t| if axis == 0 { [t, across] } else { [across, t] })
                .map(|at| self.patchwork.second_jet(within(&part.window, at)).jet)
                .collect();
            let length: f64 =
                jets.windows(2).map(|pair| (pair[1].point - pair[0].point).norm()).sum();
            let turn: f64 = jets
                .windows(2)
                .map(|pair| (unit_normal(&pair[1]) - unit_normal(&pair[0])).norm())
                .sum();
            length * (turn + 0.02)
        };
        [0.1, 0.5, 0.9].map(along).iter().sum()
    }

    fn place_of_cut(&self, [low, high]: [f64; 2], axis: usize) -> f64 {
        let middle = (low + high) / 2.0;
        let knots = self.patchwork.breaks[axis].iter().copied();
        let nearest = knots.min_by(|a, b| (a - middle).abs().total_cmp(&(b - middle).abs()));
        nearest.filter(|knot| (knot - middle).abs() <= KNOT_PULL * (high - low)).unwrap_or(middle)
    }
}

/// The sides of `part`, as fractions of those of `whole`.
fn fractions(part: &Rectangle, whole: &Rectangle) -> [f64; 2] {
    [0, 1].map(|k| (part[k][1] - part[k][0]) / (whole[k][1] - whole[k][0]))
}

fn cut(rectangle: &Rectangle, axis: usize, at: f64) -> [Rectangle; 2] {
    let [mut first, mut second] = [*rectangle; 2];
    first[axis][1] = at;
    second[axis][0] = at;
    [first, second]
}
