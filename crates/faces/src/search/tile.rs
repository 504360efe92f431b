//! Small parts of Bezier patches, flat enough for Newton's method.

use super::Ray;
use crate::chart::{Rectangle, Uv, descend, unit_normal, within};
use implicitize_geometry::{Bounds, Vector};
use implicitize_spline::{Bezier, Domain, Jet};
use nalgebra::Matrix3;

/// The fractions of each side at which a tile is sampled. They keep clear of poles.
const SAMPLES: [f64; 3] = [0.02, 0.5, 0.98];
/// A ray crosses a tile only once if its slope to the tile's plane is this many times the tilt.
const STEEP: f64 = 2.0;
/// A tile that a ray grazes is halved at most this often.
const MAX_GRAZING_HALVINGS: u32 = 14;
/// Newton's method for a ray takes three or four steps.
const MAX_RAY_STEPS: usize = 16;
/// A crossing this far outside a tile, as a fraction of it, still counts. Doubles are merged later.
const OVERLAP: f64 = 1e-9;

/// A box along orthonormal axes of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OrientedBox {
    pub centre: Vector,
    /// One row for each axis. The third is the normal.
    pub axes: Matrix3<f64>,
    /// Half of each side.
    pub radii: Vector,
}

/// A rectangle of a chart's parameters, as a Bezier patch of its own.
#[derive(Clone, Debug)]
pub(crate) struct Tile {
    pub bezier: Bezier,
    pub rectangle: Rectangle,
    pub hull: OrientedBox,
    /// The points at the [`SAMPLES`], with `v` running fastest.
    pub points: [Vector; 9],
    /// How far the normal and the tangent turn along each parameter, in radians.
    pub turns: [f64; 2],
    /// The greatest angle between a sampled normal and the third axis of the hull.
    tilt: f64,
}

impl OrientedBox {
    /// The box around a patch, with its third axis along `normal` and its first along the patch.
    pub fn around(patch: &Bezier, normal: &Vector) -> Self {
        let points = patch.homogeneous();
        let width = patch.layout().bidegree()[1];
        let [a, b, c, d] = [0, width, points.len() - 1 - width, points.len() - 1]
            .map(|k| points[k].xyz() / points[k].w);
        let (along_u, along_v) = (c + d - a - b, b + d - a - c);
        let longer =
            if along_u.norm_squared() > along_v.norm_squared() { along_u } else { along_v };
        let frame = crate::brep::Placement::new(a, *normal, longer);
        let axes = frame.map_or(Matrix3::identity(), |frame| frame.rotation().transpose());
        let local = Bounds::around(patch.points().map(|point| axes * (point - a)));
        let local = local.unwrap_or(Bounds::point(Vector::zeros()));
        let rounding = 16.0 * f64::EPSILON * (a.norm() + local.magnitude());
        let radii = (local.sides() / 2.0).add_scalar(rounding);
        Self { centre: a + axes.tr_mul(&local.centre()), axes, radii }
    }

    pub fn normal(&self) -> Vector {
        self.axes.row(2).transpose()
    }

    #[inline]
    pub fn squared_distance(&self, point: &Vector) -> f64 {
        ((self.axes * (point - self.centre)).abs() - self.radii)
            .sup(&Vector::zeros())
            .norm_squared()
    }

    fn meets(&self, ray: &Ray) -> bool {
        let centre = self.axes * (self.centre - ray.origin);
        let radii = self.radii.add_scalar(OVERLAP * self.radii.max() + 1e-14 * centre.amax());
        let reciprocal = (self.axes * ray.direction).map(f64::recip);
        ray.between_slabs(&(centre - radii), &(centre + radii), &reciprocal).is_some()
    }
}

fn sample(index: usize) -> Uv {
    [SAMPLES[index / 3], SAMPLES[index % 3]]
}

impl Tile {
    pub fn new(bezier: Bezier, rectangle: Rectangle) -> Self {
        let jets: [Jet; 9] = std::array::from_fn(|k| bezier.jet(sample(k)));
        let normals = jets.each_ref().map(unit_normal);
        let hull = OrientedBox::around(&bezier, &normals.iter().sum());
        let tilt = normals.iter().map(|n| (n - hull.normal()).norm()).fold(0.0, f64::max);
        let turns = [0, 1].map(|axis| {
            let turn = |line: usize| {
                let [a, b, c] =
                    [0, 1, 2].map(|k| normals[if axis == 0 { 3 * k + line } else { 3 * line + k }]);
                (b - a).norm() + (c - b).norm()
            };
            // A bend within the surface harms Newton's method less than one out of it.
            (0..3).map(turn).fold(polygon_turn(&bezier, axis) / 2.0, f64::max)
        });
        Self { bezier, rectangle, hull, points: jets.map(|jet| jet.point), turns, tilt }
    }

    /// The part of a `patch` over `cell` that lies over `rectangle`.
    pub fn within(patch: &Bezier, cell: &Rectangle, rectangle: Rectangle) -> Self {
        if rectangle == *cell {
            return Self::new(patch.clone(), rectangle);
        }
        let fractions = [0, 1].map(|k| {
            let [low, high] = cell[k];
            rectangle[k].map(|t| ((t - low) / (high - low)).clamp(0.0, 1.0))
        });
        Self::new(patch.restrict(&Domain::Rectangle(fractions)), rectangle)
    }

    pub fn halves(&self, axis: usize) -> [Self; 2] {
        let [low, high] = self.rectangle[axis];
        let [mut first, mut second] = [self.rectangle; 2];
        first[axis][1] = (low + high) / 2.0;
        second[axis][0] = (low + high) / 2.0;
        let [lower, upper] = self.bezier.halves(axis);
        [Self::new(lower, first), Self::new(upper, second)]
    }

    /// About how long it is along a parameter.
    pub fn length(&self, axis: usize) -> f64 {
        let [a, b, c] = if axis == 0 { [1, 4, 7] } else { [3, 4, 5] }.map(|k| self.points[k]);
        (b - a).norm() + (c - b).norm()
    }

    /// The parameter along which it bends more.
    pub fn curved_axis(&self) -> usize {
        usize::from(self.turns[1] > self.turns[0])
    }

    pub fn bounds(&self) -> Bounds {
        let [low, high] = self.bezier.bounds();
        Bounds { low, high }
    }

    /// The point nearest to `point`, with its parameters in the chart.
    pub fn nearest(&self, point: &Vector) -> (Uv, Jet) {
        let distances = self.points.each_ref().map(|sample| (sample - point).norm_squared());
        let start = (0..9).min_by(|&a, &b| distances[a].total_cmp(&distances[b])).unwrap_or(4);
        let surface = |at| self.bezier.second_jet(at);
        let (at, jet) = descend(surface, point, sample(start), &[[0.0, 1.0]; 2], [1.0; 2]);
        (within(&self.rectangle, at), jet)
    }

    /// Calls `found` with the distance along `ray` and the parameters of each crossing.
    pub fn crossings(&self, ray: &Ray, found: &mut dyn FnMut(f64, Uv)) {
        self.search(ray, MAX_GRAZING_HALVINGS, found);
    }

    fn search(&self, ray: &Ray, halvings: u32, found: &mut dyn FnMut(f64, Uv)) {
        if !self.hull.meets(ray) {
            return;
        }
        let is_steep = self.hull.normal().dot(&ray.direction).abs() >= STEEP * self.tilt;
        if is_steep || halvings == 0 {
            match self.newton(ray) {
                Some((t, at)) => {
                    let is_within = at.iter().all(|s| (-OVERLAP..=1.0 + OVERLAP).contains(s));
                    if is_within && (ray.range[0]..=ray.range[1]).contains(&t) {
                        found(t, within(&self.rectangle, at.map(|s| s.clamp(0.0, 1.0))));
                    }
                    return;
                }
                // A ray that lies in a flat tile crosses it nowhere.
                None if halvings == 0 || self.turns[0] + self.turns[1] < OVERLAP => return,
                None => {}
            }
        }
        let longer = usize::from(self.length(1) > self.length(0));
        let axis = if is_steep { longer } else { self.curved_axis() };
        self.halves(axis).iter().for_each(|half| half.search(ray, halvings - 1, found));
    }

    /// Where the ray meets the patch, or its continuation nearby.
    fn newton(&self, ray: &Ray) -> Option<(f64, Uv)> {
        let miss = |point: &Vector| (point - ray.origin).cross(&ray.direction).norm_squared();
        let start =
            (0..9).min_by(|&a, &b| miss(&self.points[a]).total_cmp(&miss(&self.points[b])))?;
        let size = self.hull.radii.max();
        let enough =
            1e-11 * size + 8.0 * f64::EPSILON * (self.hull.centre.norm() + ray.origin.norm());
        let mut at = sample(start);
        for _ in 0..MAX_RAY_STEPS {
            let Jet { point, derivatives: [du, dv] } = self.bezier.jet(at);
            let offset = point - ray.origin;
            let across = offset.cross(&ray.direction);
            if across.norm() <= enough {
                return Some((offset.dot(&ray.direction), at));
            }
            // Cramer's rule, in the plane across the ray.
            let determinant = du.cross(&dv).dot(&ray.direction);
            at = [at[0] + across.dot(&dv) / determinant, at[1] - across.dot(&du) / determinant];
            if !at.iter().all(|s| (-1.0..=2.0).contains(s)) {
                return None;
            }
        }
        None
    }
}

/// About the angle by which the control polygons along `axis` turn: an arc of the angle `a` is
/// longer than its chord by the fraction `a^2 / 24`.
fn polygon_turn(patch: &Bezier, axis: usize) -> f64 {
    let degrees = patch.layout().bidegree();
    let strides = [degrees[1] + 1, 1];
    let (mut excess, mut longest) = (0.0f64, f64::MIN_POSITIVE);
    for line in 0..=degrees[1 - axis] {
        let point = |k: usize| {
            let point = patch.homogeneous()[line * strides[1 - axis] + k * strides[axis]];
            point.xyz() / point.w
        };
        let length: f64 = (0..degrees[axis]).map(|k| (point(k + 1) - point(k)).norm()).sum();
        excess = excess.max(length - (point(degrees[axis]) - point(0)).norm());
        longest = longest.max(length);
    }
    (24.0 * excess / longest).sqrt()
}
