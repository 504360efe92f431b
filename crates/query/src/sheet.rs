//! A parametric curve or surface in floating point: its points, and enclosures of them.

use crate::cell::{Cell, REACH, Ranges, clamp, padded, width};
use crate::contact::{Number, Site};
use implicitize_geometry::{
    self as geometry, Bounds, Enclosure, Interval, Union, Vector, bezier_noise, coordinates,
    is_finite,
};
use implicitize_spline::{Bezier, Domain, Jet};
use implicitize_syntax::Functions;
use std::sync::{Arc, OnceLock};

/// The intervals between samples along each parameter of a Bezier curve and of a Bezier patch.
const BEZIER_GRID: [usize; 2] = [32, 12];
/// The same for a formula, whose form is unknown.
const FORMULA_GRID: [usize; 2] = [1024, 64];
/// The generations of cells that a Bezier piece and a formula keep for later queries. A cell takes
/// about 600 bytes, and a model may have thousands of pieces.
const KEPT_GENERATIONS: [u32; 2] = [10, 14];
/// Samples are typical within this many times the median distance from the median point. That keeps
/// all of an ordinary shape, and leaves out the run towards a pole.
const TYPICAL_SPREAD: f64 = 8.0;
/// A parameter this near to an end, as a fraction of its range, is on the border. Traced curves
/// reach a collapsed edge about this closely.
const BORDER: f64 = 1e-8;

/// A curve or surface on a range for each parameter. A curve ignores the second.
#[derive(Clone, Debug)]
pub struct Sheet {
    map: Map,
    /// The range of each parameter, which may be infinite.
    ranges: Vec<[f64; 2]>,
    samples: OnceLock<Vec<Vector>>,
    typical: OnceLock<Bounds>,
    root: OnceLock<Arc<Cell>>,
}

#[derive(Clone, Debug)]
enum Map {
    /// `origin + bezier` on the unit interval or square, which covers `region` of its object.
    Bezier {
        origin: Vector,
        bezier: Bezier,
        noise: Vector,
        region: Domain,
    },
    Formula(Arc<Functions>),
}

impl Sheet {
    /// The piece `origin + bezier`, which covers `region` of its object. A triangle becomes a square
    /// with one collapsed edge.
    pub fn bezier(origin: Vector, bezier: &Bezier, region: Domain) -> Self {
        let bezier = bezier.to_tensor();
        let ranges = vec![[0.0, 1.0]; bezier.layout().parameters()];
        let noise = bezier_noise(&origin, &bezier);
        Self::new(Map::Bezier { origin, bezier, noise, region }, ranges)
    }

    /// Functions of one or two parameters, each with a range that may be infinite.
    pub fn formula(functions: Arc<Functions>, ranges: Vec<[f64; 2]>) -> Self {
        Self::new(Map::Formula(functions), ranges)
    }

    fn new(map: Map, ranges: Vec<[f64; 2]>) -> Self {
        Self {
            map,
            ranges,
            samples: OnceLock::new(),
            typical: OnceLock::new(),
            root: OnceLock::new(),
        }
    }

    /// The range of each of its own parameters.
    pub fn ranges(&self) -> &[[f64; 2]] {
        &self.ranges
    }

    /// The same as intervals. The second of a curve is zero.
    pub(crate) fn domain(&self) -> Ranges {
        [0, 1].map(|axis| {
            let [low, high] = self.ranges.get(axis).copied().unwrap_or_default();
            Interval { low, high }
        })
    }

    /// Whether every range is finite.
    pub fn is_bounded(&self) -> bool {
        self.ranges.iter().flatten().all(|end| end.is_finite())
    }

    /// Whether it is a curve.
    pub fn is_curve(&self) -> bool {
        self.ranges.len() == 1
    }

    /// Whether it is a Bezier piece, and so smooth and without poles.
    pub fn is_bezier(&self) -> bool {
        matches!(self.map, Map::Bezier { .. })
    }

    /// Whether it lies in the plane rather than in space.
    pub fn is_in_plane(&self) -> bool {
        match &self.map {
            Map::Bezier { bezier, .. } => bezier.dimension() == 2,
            Map::Formula(functions) => functions.coordinates.len() == 2,
        }
    }

    /// Its own parameters at these fractions of their ranges. An infinite range is followed to
    /// [`REACH`], evenly over the powers of ten.
    pub fn parameters_at(&self, fractions: [f64; 2]) -> [f64; 2] {
        let far = |fraction: f64| (fraction * REACH.asinh()).sinh();
        let domain = self.domain();
        [0, 1].map(|axis| {
            let (Interval { low, high }, fraction) = (domain[axis], fractions[axis]);
            match (low.is_finite(), high.is_finite()) {
                (true, true) => (1.0 - fraction) * low + fraction * high,
                (true, false) => low + far(fraction),
                (false, true) => high - far(1.0 - fraction),
                (false, false) => far(2.0 * fraction - 1.0),
            }
        })
    }

    /// The point at these fractions of the ranges. It is not finite where a formula is undefined.
    pub fn point(&self, fractions: [f64; 2]) -> Vector {
        self.value(self.parameters_at(fractions))
    }

    /// The point at its own parameters.
    pub fn value(&self, at: [f64; 2]) -> Vector {
        match &self.map {
            Map::Bezier { origin, bezier, .. } => origin + bezier.point(at),
            Map::Formula(functions) => coordinates(functions, &at).into(),
        }
    }

    /// The point and its derivatives at its own parameters.
    pub fn jet(&self, at: [f64; 2]) -> Jet {
        match &self.map {
            Map::Bezier { origin, bezier, .. } => {
                let jet = bezier.jet(at);
                Jet { point: origin + jet.point, ..jet }
            }
            Map::Formula(functions) => {
                let variables = [0, 1].map(|k| geometry::Jet::<f64, 2, 0>::variable(k, at[k], 1.0));
                let values = coordinates(functions, &variables);
                let derivatives = [0, 1].map(|k| values.map(|x| x.first[k]).into());
                Jet { point: values.map(|x| x.value).into(), derivatives }
            }
        }
    }

    /// A bound on the error in each coordinate of the [`value`](Self::value) at `at`.
    pub(crate) fn noise(&self, at: [f64; 2]) -> Vector {
        match &self.map {
            Map::Bezier { noise, .. } => *noise,
            Map::Formula(functions) => {
                coordinates(functions, &at.map(Interval::point)).map(width).into()
            }
        }
    }

    /// A box around the points of all parameters that round to about `at`, if there are any. That
    /// finds the point at an edge of definition, which no double may hit.
    pub(crate) fn around(&self, at: [f64; 2]) -> Option<Bounds> {
        match &self.map {
            Map::Bezier { noise, .. } => {
                Some(Bounds::point(self.value(at)).with_sides(noise * 2.0))
            }
            Map::Formula(functions) => {
                let parameters =
                    at.map(|t| Union::from(padded(padded(padded(Interval::point(t))))));
                Enclosure::Rough(coordinates(functions, &parameters)).bounds()
            }
        }
    }

    /// What is certain about it on `ranges`.
    pub(crate) fn enclose(&self, ranges: Ranges) -> Enclosure {
        let [u, v] = ranges.map(padded);
        match &self.map {
            Map::Bezier { origin, bezier, noise, .. } if self.is_curve() => {
                Enclosure::of_bezier(origin, bezier, noise, [u])
            }
            Map::Bezier { origin, bezier, noise, .. } => {
                Enclosure::of_bezier(origin, bezier, noise, [u, v])
            }
            Map::Formula(functions) if self.is_curve() => Enclosure::of_formula(functions, [u]),
            Map::Formula(functions) => Enclosure::of_formula(functions, [u, v]),
        }
    }

    /// The cell of its whole domain, whose first generations all queries share.
    pub(crate) fn root(&self) -> &Arc<Cell> {
        self.root.get_or_init(|| {
            let kept = KEPT_GENERATIONS[usize::from(!self.is_bezier())];
            Cell::new(self.domain(), self.enclose(self.domain()), kept)
        })
    }

    /// A box that is certain to hold it. It may be infinite.
    pub fn bounds(&self) -> Bounds {
        self.root().enclosure.bounds().unwrap_or(Bounds::ENTIRE)
    }

    /// The parameters in its domain that are nearest to `at`.
    pub(crate) fn clamped(&self, at: [f64; 2]) -> [f64; 2] {
        let domain = self.domain();
        [0, 1].map(|axis| clamp(at[axis], domain[axis]))
    }

    /// The points of a grid, with the first parameter running fastest. Some may not be finite.
    pub fn samples(&self) -> &[Vector] {
        self.samples.get_or_init(|| {
            let kind = self.ranges.len() - 1;
            let intervals = match &self.map {
                Map::Bezier { bezier, .. } => {
                    let degree = bezier.layout().degrees().into_iter().max().unwrap_or(0);
                    BEZIER_GRID[kind].max(3 * degree)
                }
                Map::Formula(_) => FORMULA_GRID[kind],
            };
            let side = intervals + 1;
            let fractions =
                |k: usize| [k % side, k / side].map(|step| step as f64 / intervals as f64);
            (0..side.pow(self.ranges.len() as u32)).map(|k| self.point(fractions(k))).collect()
        })
    }

    /// The samples of a bounded domain, without those that run off towards a pole.
    pub fn typical_points(&self) -> Vec<Vector> {
        if !self.is_bounded() {
            return Vec::new();
        }
        let mut points: Vec<Vector> = self.samples().iter().copied().filter(is_finite).collect();
        let median = |of: &dyn Fn(&Vector) -> f64| {
            let mut values: Vec<f64> = points.iter().map(of).collect();
            let middle = values.len() / 2;
            if values.is_empty() {
                0.0
            } else {
                *values.select_nth_unstable_by(middle, f64::total_cmp).1
            }
        };
        let centre = Vector::from_fn(|axis, _| median(&|point| point[axis]));
        let radius = TYPICAL_SPREAD * median(&|point| (point - centre).amax());
        points.retain(|point| (point - centre).amax() <= radius || radius == 0.0);
        points
    }

    /// The box around its typical points, or else a unit box. It sets the density of traced
    /// vertices and the meaning of "far", and decides nothing.
    pub(crate) fn typical_bounds(&self) -> &Bounds {
        self.typical.get_or_init(|| match &self.map {
            Map::Bezier { .. } => self.bounds(),
            Map::Formula(_) => {
                Bounds::around(self.typical_points()).unwrap_or(Bounds::cube(3, 0.5))
            }
        })
    }

    /// The site at its own parameters.
    pub fn site(&self, at: [f64; 2]) -> Site {
        Site {
            parameters: at[..self.ranges.len()].iter().map(|&t| t.into()).collect(),
            free: false,
        }
    }

    /// The parameters that the user knows at `site`: those of the formula, or of a piece's object.
    pub fn parameters(&self, site: &Site) -> Vec<Number> {
        let [u, v] = site.at();
        let outer = match &self.map {
            Map::Bezier { region: region @ Domain::Triangle(_), .. } => {
                region.at([u, (1.0 - u) * v])
            }
            Map::Bezier { region, .. } => region.at([u, v]),
            Map::Formula(_) => [u, v],
        };
        // An unchanged parameter keeps its exact value.
        let each = |(own, outer): (&Number, f64)| {
            if own.value == outer { own.clone() } else { outer.into() }
        };
        site.parameters.iter().zip(outer).map(each).collect()
    }

    /// Whether `site` is at an end of one of the ranges, as nearly as tracing can tell.
    pub fn is_on_border(&self, site: &Site) -> bool {
        let at_end = |(t, &[low, high]): (&Number, &[f64; 2])| {
            let slack = BORDER * (high - low).min(1.0 + t.value.abs());
            t.value.is_infinite() || (t.value - low).min(high - t.value) <= slack
        };
        site.free || site.parameters.iter().zip(&self.ranges).any(at_end)
    }
}
