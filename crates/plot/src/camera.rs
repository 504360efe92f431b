//! The parallel projection of a box into a picture, and its axes.

use crate::chart::{Anchor, Axis, CHARACTER_WIDTH, Stroke};
use crate::figure::Figure;
use crate::pixel::Pixel;
use crate::{Bounds, Vector};
use implicitize_geometry::direction;
use nalgebra::{Matrix3, Vector2};

/// The angles in degrees from which the plane is seen as usual.
pub(crate) const ABOVE: [f64; 2] = [-90.0, 90.0];
/// Those from which its second axis runs downwards.
pub(crate) const BELOW: [f64; 2] = [-90.0, -90.0];
/// An axis that is shorter than this many pixels points at the viewer, and gets no labels.
const LEAST_AXIS: f64 = 16.0;

/// Takes the fractions of a box to pixels to the right, downwards and towards the viewer.
pub(crate) struct Camera {
    bounds: Bounds,
    matrix: Matrix3<f64>,
    shift: Vector,
    /// Takes normals to the same directions.
    turn: Matrix3<f64>,
    /// The pixels of the longest side.
    pub scale: f64,
}

impl Camera {
    /// Fits `bounds` between two corners of the picture, seen from an azimuth and an elevation.
    pub fn new(bounds: &Bounds, angles: [f64; 2], [from, to]: [Pixel; 2]) -> Self {
        let [(sin, cos), (rise, run)] = angles.map(|degrees| degrees.to_radians().sin_cos());
        let right = Vector::new(-sin, cos, 0.0);
        let back = Vector::new(cos * run, sin * run, rise);
        let rotation = Matrix3::from_columns(&[right, right.cross(&back), back]).transpose();
        let proportions = crate::viewport::proportions(bounds);
        let unscaled = rotation * Matrix3::from_diagonal(&proportions);
        let room = |k: usize| (to[k] - from[k]) / unscaled.row(k).abs().sum();
        let scale = room(0).min(room(1));
        let centre = Vector::new(from[0] + to[0], from[1] + to[1], 0.0) / 2.0;
        let matrix = unscaled * scale;
        // Where a thin side is magnified, normals tilt the opposite direction_of_axis.
        let stretch = bounds.sides().component_div(&proportions);
        let turn = rotation * Matrix3::from_diagonal(&stretch);
        Self { bounds: *bounds, matrix, shift: centre - matrix * Vector::repeat(0.5), turn, scale }
    }

    pub fn project(&self, point: &Vector) -> Vector {
        self.matrix * self.bounds.fractions(point) + self.shift
    }

    pub fn pixel(&self, point: &Vector) -> Pixel {
        self.project(point).xy().into()
    }

    pub fn normal(&self, normal: &Vector) -> Vector {
        direction(&(self.turn * normal))
    }

    /// The point moved along an axis to the wall that is `far` from the viewer, or near.
    pub fn on_wall(&self, mut point: Vector, axis: usize, far: bool) -> Vector {
        let is_low = (self.matrix[(2, axis)] > 0.0) == far;
        point[axis] = if is_low { self.bounds.low[axis] } else { self.bounds.high[axis] };
        point
    }

    /// Draws the grids of the far walls, and labels an edge for each of the two or three axes.
    pub fn axes(&self, axes: &[Axis], figure: &mut Figure) {
        let walls = if axes.len() == 2 { 2..3 } else { 0..3 };
        for wall in walls {
            let corner = self.on_wall(self.bounds.low, wall, true);
            for [k, across] in [[1, 2], [2, 1]].map(|steps| steps.map(|step| (wall + step) % 3)) {
                let ticks = axes[k].ticks.iter().map(|tick| (tick.0, "#e4e4e4"));
                for (value, colour) in ticks.chain(axes[k].range.map(|end| (end, "#8a8a8a"))) {
                    let ends =
                        axes[across].range.map(|end| with(with(corner, k, value), across, end));
                    figure.line(ends.map(|end| self.pixel(&end)), Stroke::solid(colour, 1.0));
                }
            }
        }
        axes.iter().enumerate().for_each(|(k, axis)| self.label(k, axis, figure));
    }

    /// Writes along the lowest edge of an axis that runs across, or else along the leftmost.
    fn label(&self, k: usize, axis: &Axis, figure: &mut Figure) {
        let direction_of_axis = self.matrix.column(k).xy();
        if direction_of_axis.norm() < LEAST_AXIS {
            return;
        }
        let normal = Vector2::new(-direction_of_axis.y, direction_of_axis.x).normalize();
        // Labels go below an axis that runs across, and to the left of an upright one.
        let out =
            normal * if direction_of_axis.x.abs() < 1e-6 { -normal.x } else { normal.y }.signum();
        let is_out = |j: usize| self.matrix.column(j).xy().dot(&out) > 1e-6;
        let edge =
            Vector::from_fn(
                |j, _| if is_out(j) { self.bounds.high[j] } else { self.bounds.low[j] },
            );
        let at = |value: f64| Vector2::from(self.pixel(&with(edge, k, value)));
        // The room that a text takes in a direction, from its middle.
        let reach = |text: &str, direction: Vector2<f64>| {
            direction
                .abs()
                .dot(&Vector2::new(text.chars().count() as f64 * CHARACTER_WIDTH / 2.0, 6.0))
        };
        let widest =
            |direction| axis.ticks.iter().map(|tick| reach(&tick.1, direction)).fold(0.0, f64::max);
        // If the ticks would overlap, only every second or third one is written.
        let needed = (2.0 * widest(direction_of_axis.normalize()) + 6.0) * axis.ticks.len() as f64;
        let stride = (needed / direction_of_axis.norm()).ceil().max(1.0) as usize;
        for (value, text) in axis.ticks.iter().step_by(stride) {
            figure.line(
                [at(*value).into(), (at(*value) + out * 4.0).into()],
                Stroke::solid("#8a8a8a", 1.0),
            );
            figure.text((at(*value) + out * (8.0 + reach(text, out))).into(), Anchor::Middle, text);
        }
        let is_long_upright = out.y.abs() < 1e-6 && axis.label.chars().count() > 2;
        let anchor = if is_long_upright { Anchor::Upwards } else { Anchor::Middle };
        let room = if is_long_upright { 6.0 } else { reach(&axis.label, out) };
        let middle = at((axis.range[0] + axis.range[1]) / 2.0);
        figure.text((middle + out * (16.0 + 2.0 * widest(out) + room)).into(), anchor, &axis.label);
    }
}

fn with(mut point: Vector, axis: usize, value: f64) -> Vector {
    point[axis] = value;
    point
}
