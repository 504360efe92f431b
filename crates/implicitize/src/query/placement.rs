//! Where a point lies.

use super::numbers::{rounded, values};
use super::place::Place;
use super::point::Point;
use super::shape::Shape;
use crate::json;
use crate::kernel::csv_text;
use implicitize_faces::Filled;
use implicitize_query::{Closest, Location, Site, Status};
use nalgebra::Point3;
use serde_json::json;
use std::cmp::Ordering;
use std::fmt;

/// Text shows both bounds on a distance if the lower is below this fraction of the upper.
const LOOSE: f64 = 0.99;

/// The answer of [`Shape::locate`](super::Shape::locate). Off a shape of several parts, it is about
/// the nearest one.
#[derive(Clone, Debug)]
pub struct Placement {
    point: Point,
    location: Location,
    places: Vec<Place>,
    nearest_place: Option<Place>,
    /// Whether the shape is of a kind that may have an inside: a model, or a filled drawing.
    has_interior: bool,
    inside: Option<bool>,
}

impl Placement {
    pub(super) fn new(shape: &Shape, point: &Point, location: Location) -> Self {
        let places =
            location.places.iter().map(|(part, site)| Place::new(shape, *part, site)).collect();
        let nearest_place =
            location.nearest.as_ref().map(|near| Place::new(shape, near.part, &near.site));
        let is_inside =
            |filled: &Filled| location.status != Status::On && filled.contains(&point.rounded);
        let inside = shape.filled.as_deref().map(is_inside);
        Self {
            point: point.clone(),
            location,
            places,
            nearest_place,
            has_interior: inside.is_some(),
            inside,
        }
    }

    pub(super) fn on_model(point: &Point, found: &crate::faces::Location, tolerance: f64) -> Self {
        let is_on = found.distance() <= tolerance;
        let place = Place::on_face(found.face());
        let side = |inside: bool| if inside { Ordering::Less } else { Ordering::Greater };
        let is_in_front = found.inside().map(|inside| !inside);
        let location = Location {
            status: if is_on { Status::On } else { Status::Off },
            side: if is_on { Some(Ordering::Equal) } else { found.inside().map(side) },
            is_exact: false,
            places: Vec::new(),
            nearest: Some(Closest {
                part: 0,
                site: Site::default(),
                point: found.nearest().coords,
                is_in_front,
            }),
            distance: found.distance(),
            lower_bound: 0.0,
            zero_set_distance: None,
        };
        let places = Vec::from_iter(is_on.then(|| place.clone()));
        Self {
            point: point.clone(),
            location,
            places,
            nearest_place: Some(place),
            has_interior: true,
            inside: found.inside(),
        }
    }

    /// The number of the nearest face, on a model of faces.
    pub fn face(&self) -> Option<usize> {
        self.nearest_place.as_ref()?.face()
    }

    /// Whether the point is strictly inside a solid of a model, or a filled shape of a drawing.
    /// Other shapes have no inside, nor has an open solid.
    pub fn inside(&self) -> Option<bool> {
        self.inside
    }

    /// The [`distance`](Self::distance), negative [`inside`](Self::inside).
    pub fn signed_distance(&self) -> Option<f64> {
        self.inside.map(|inside| if inside { -self.distance() } else { self.distance() })
    }

    /// The point that was asked about.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// Whether it is on the shape.
    pub fn status(&self) -> Status {
        self.location.status
    }

    /// The sign of the polynomial there. A curve in space has no sides.
    pub fn side(&self) -> Option<Ordering> {
        self.location.side
    }

    /// Whether the status, side and places were decided in exact arithmetic. Distances never are.
    pub fn is_exact(&self) -> bool {
        self.location.is_exact
    }

    /// All parameters that reach the point. For [`Status::Beyond`] they are outside the domain.
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The distance to the [`nearest`](Self::nearest) point of the shape on its domain. For a fit to
    /// points it is an estimate of the distance to the zeros.
    pub fn distance(&self) -> f64 {
        self.location.distance
    }

    /// A distance within which the shape is proved to have no point, rounding included.
    ///
    /// It is usually within a millionth of [`distance`](Self::distance), or within a thousandth for a
    /// shape that has only an equation. For a model of faces none is proved, and it is 0.
    pub fn lower_bound(&self) -> f64 {
        self.location.lower_bound
    }

    /// An estimate of the distance to the whole zero set, by Newton's method.
    pub fn zero_set_distance(&self) -> Option<f64> {
        self.location.zero_set_distance
    }

    /// The nearest point of the shape, with its place.
    pub fn nearest(&self) -> Option<(Point3<f64>, &Place)> {
        Some((self.location.nearest.as_ref()?.point.into(), self.nearest_place.as_ref()?))
    }

    /// Whether a point off the shape is where `du x dv` points from the nearest one, or to the right
    /// of a plane curve. Unlike [`side`](Self::side), this does not change across other sheets.
    pub fn is_in_front(&self) -> Option<bool> {
        self.location.nearest.as_ref()?.is_in_front.filter(|_| self.location.status != Status::On)
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let nearest = self.nearest().map(|(point, place)| {
            json!({
                "point": &point.coords.as_slice()[..self.point.dimension()],
                "piece": place.piece(),
                "object": place.object(),
                "parameters": values(&place.numbers),
                "in_front": self.is_in_front(),
            })
        });
        let mut fields = json!({
                "point": self.point.coordinates(),
                "status": self.location.status.to_string(),
                "side": self.location.side.map(|side| side as i8),
                "exact": self.location.is_exact,
                "distance": self.distance(),
                "lower_bound": self.lower_bound(),
                "zero_set_distance": self.location.zero_set_distance,
                "parameters": self.places.iter().map(|place| values(&place.numbers)).collect::<Vec<_>>(),
                "places": self.places.iter().map(Place::json).collect::<Vec<_>>(),
                "nearest": nearest,
        });
        if self.has_interior {
            fields["face"] = self.face().into();
            fields["inside"] = self.inside.into();
            fields["signed_distance"] = self.signed_distance().into();
        }
        json::line(json::Kind::Placement, &fields)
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
        let nearest = self.nearest_place.iter().filter(|_| self.status() == Status::Off);
        let places = self.places.iter().chain(nearest);
        let listed = |cell: &dyn Fn(&Place) -> Option<String>| {
            places.clone().filter_map(cell).collect::<Vec<_>>().join(";")
        };
        let number = |x: &f64| format!("{x:?}");
        let others = [
            self.location.status.to_string(),
            self.location.side.map_or(String::new(), |side| (side as i8).to_string()),
            self.location.is_exact.to_string(),
            number(&self.distance()),
            self.location.zero_set_distance.as_ref().map_or(String::new(), number),
            listed(&|place| Some(place.piece()?.to_string())),
            listed(&|place| {
                Some(place.parameters().iter().map(number).collect::<Vec<_>>().join(" "))
            }),
        ];
        let interior = [
            self.face().map(|face| face.to_string()),
            self.inside.map(|inside| inside.to_string()),
            self.signed_distance().as_ref().map(number),
        ];
        let interior =
            interior.into_iter().filter(|_| self.has_interior).map(Option::unwrap_or_default);
        csv_text([self.point.coordinates().iter().map(number).chain(others).chain(interior)])
    }
}

/// One line, such as `(0, 0): on the shape at t = -1; t = 1`.
impl fmt::Display for Placement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}): ", self.point.spelled())?;
        f.write_str(match (self.location.status, self.location.side) {
            (Status::On, _) => "on the shape",
            (Status::Beyond, _) => "on the zero set but outside the domain",
            (Status::Undecided, _) => "undecided",
            _ if self.inside == Some(true) => "inside",
            _ if self.inside == Some(false) => "outside",
            (_, Some(Ordering::Less)) => "off the shape, on the negative side",
            (_, Some(Ordering::Greater)) => "off the shape, on the positive side",
            _ => "off the shape",
        })?;
        let places: Vec<String> = self.places.iter().map(Place::to_string).collect();
        if !places.is_empty() {
            write!(f, " at {}", places.join("; "))?;
        }
        if !(self.is_exact() && self.status() == Status::On) {
            let [least, found] = [self.lower_bound(), self.distance()].map(|x| rounded(x, 4));
            if self.status() == Status::Undecided
                || self.status() != Status::On
                    && self.lower_bound() < LOOSE * self.distance()
                    && self.nearest_place.as_ref().is_some_and(|place| place.face().is_none())
            {
                write!(f, ", distance between {least} and {found}")?;
            } else {
                write!(f, ", distance about {found}")?;
            }
        }
        let nearest = self.nearest_place.as_ref().map(Place::to_string).unwrap_or_default();
        if self.status() != Status::On && !nearest.is_empty() {
            write!(f, " from {nearest}")?;
        }
        f.write_str(if self.location.is_exact { "" } else { " (numerical)" })
    }
}
