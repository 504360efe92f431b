//! Where a point lies.

use super::place::{rounded, values};
use super::{Place, Point};
use crate::json;
use crate::kernel::csv_text;
use nalgebra::Point3;
use serde_json::json;
use std::cmp::Ordering;
use std::fmt;

implicitize_base::named_enum! {
    /// Whether a point is on a shape.
    pub enum Status "status" {
        /// Parameters in the domain reach it, or it is a zero of a shape without parameters.
        On = "on",
        /// It satisfies the equation, but no parameter in the domain reaches it.
        Beyond = "beyond",
        /// It does not satisfy the equation.
        Off = "off",
    }
}

/// The answer of [`Shape::locate`](super::Shape::locate). Off a shape of several parts, it is about
/// the nearest one.
#[derive(Clone, Debug)]
pub struct Placement {
    pub(super) point: Point,
    pub(super) status: Status,
    pub(super) side: Option<Ordering>,
    pub(super) exact: bool,
    pub(super) places: Vec<Place>,
    pub(super) nearest: Option<Nearest>,
    pub(super) zero_set_distance: Option<f64>,
}

#[derive(Clone, Debug)]
pub(super) struct Nearest {
    pub place: Place,
    pub point: Point3<f64>,
    pub distance: f64,
    /// Whether the normal there points towards the point that was asked about.
    pub in_front: Option<bool>,
}

impl Placement {
    /// The point that was asked about.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// Whether it is on the shape.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The sign of the polynomial there. A curve in space has no sides.
    pub fn side(&self) -> Option<Ordering> {
        self.side
    }

    /// Whether the status, side and places were decided in exact arithmetic. Distances never are.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// All parameters that reach the point. For [`Status::Beyond`] they are outside the domain.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// An estimate of the distance to the shape on its domain, or to the zeros of one that has none.
    pub fn distance(&self) -> f64 {
        let on_domain = self.nearest.as_ref().map(|nearest| nearest.distance);
        on_domain.or(self.zero_set_distance).unwrap_or(f64::INFINITY)
    }

    /// An estimate of the distance to the whole zero set, by Newton's method.
    pub fn zero_set_distance(&self) -> Option<f64> {
        self.zero_set_distance
    }

    /// The nearest point of the shape that a search found, with its place.
    pub fn nearest(&self) -> Option<(Point3<f64>, &Place)> {
        self.nearest.as_ref().map(|nearest| (nearest.point, &nearest.place))
    }

    /// Whether a point off the shape is where `du x dv` points from the nearest one, or to the right
    /// of a plane curve. Unlike [`side`](Self::side), this does not change across other sheets.
    pub fn is_in_front(&self) -> Option<bool> {
        self.nearest.as_ref()?.in_front.filter(|_| self.status != Status::On)
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let nearest = self.nearest.as_ref().map(|Nearest { place, point, .. }| {
            json!({
                "point": &point.coords.as_slice()[..self.point.dimension()],
                "piece": place.piece(),
                "object": place.object(),
                "parameters": values(&place.numbers),
                "in_front": self.is_in_front(),
            })
        });
        json::line(
            json::Kind::Placement,
            &json!({
                "point": self.point.coordinates(),
                "status": self.status.to_string(),
                "side": self.side.map(|side| side as i8),
                "exact": self.exact,
                "distance": self.distance(),
                "zero_set_distance": self.zero_set_distance,
                "parameters": self.places.iter().map(|place| values(&place.numbers)).collect::<Vec<_>>(),
                "places": self.places.iter().map(Place::json).collect::<Vec<_>>(),
                "nearest": nearest,
            }),
        )
    }

    /// The header of [`to_csv`](Self::to_csv) for points of that dimension, with its line feed.
    pub fn csv_header(dimension: usize) -> String {
        let others =
            ["status", "side", "exact", "distance", "zero_set_distance", "pieces", "parameters"];
        csv_text([["x", "y", "z"].into_iter().take(dimension).chain(others).map(String::from)])
    }

    /// The result as one row of CSV, with its line feed. Semicolons separate the places. A point off
    /// the shape has the nearest place.
    pub fn to_csv(&self) -> String {
        let nearest = self
            .nearest
            .iter()
            .map(|nearest| &nearest.place)
            .filter(|_| self.status == Status::Off);
        let places = self.places.iter().chain(nearest);
        let listed = |cell: &dyn Fn(&Place) -> Option<String>| {
            places.clone().filter_map(cell).collect::<Vec<_>>().join(";")
        };
        let number = |x: &f64| format!("{x:?}");
        let others = [
            self.status.to_string(),
            self.side.map_or(String::new(), |side| (side as i8).to_string()),
            self.exact.to_string(),
            number(&self.distance()),
            self.zero_set_distance.as_ref().map_or(String::new(), number),
            listed(&|place| Some(place.piece()?.to_string())),
            listed(&|place| {
                Some(place.parameters().iter().map(number).collect::<Vec<_>>().join(" "))
            }),
        ];
        csv_text([self.point.coordinates().iter().map(number).chain(others)])
    }
}

/// One line, such as `(0, 0): on the shape at t = -1; t = 1`.
impl fmt::Display for Placement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let typed = self.point.typed();
        let plain = || {
            self.point.coordinates().iter().map(|&x| rounded(x, 17)).collect::<Vec<_>>().join(", ")
        };
        write!(f, "({}): ", if typed.is_empty() { plain() } else { typed.join(", ") })?;
        f.write_str(match (self.status, self.side) {
            (Status::On, _) => "on the shape",
            (Status::Beyond, _) => "on the zero set but outside the domain",
            (_, Some(Ordering::Less)) => "off the shape, on the negative side",
            (_, Some(Ordering::Greater)) => "off the shape, on the positive side",
            _ => "off the shape",
        })?;
        let places: Vec<String> = self.places.iter().map(Place::to_string).collect();
        if !places.is_empty() {
            write!(f, " at {}", places.join("; "))?;
        }
        if !(self.exact && self.status == Status::On) {
            write!(f, ", distance about {}", rounded(self.distance(), 4))?;
        }
        if let Some(piece) =
            self.nearest().and_then(|(_, place)| place.piece()).filter(|_| places.is_empty())
        {
            write!(f, " from piece {piece}")?;
        }
        f.write_str(if self.exact { "" } else { " (numerical)" })
    }
}
