//! One intersection of two shapes.

use super::numbers::{fractions, tuple, values};
use super::place::Place;
use super::shape::Shape;
use crate::json;
use implicitize_query::{Found, Kind, Meeting, Number};
use nalgebra::Point3;
use serde_json::{Value, json};
use std::fmt;

implicitize_base::named_enum! {
    /// The form of an intersection.
    pub enum IntersectionKind "kind of intersection" {
        /// A single point.
        Point = "point",
        /// A stretch of a curve, given by its two ends, or an area, given by one of its points.
        Overlap = "overlap",
        /// A polyline along which two surfaces cross.
        Curve = "curve",
        /// A polyline along which two surfaces touch.
        TangentCurve = "tangent-curve",
        /// A range of parameters in which the shapes may or may not meet, given by its two ends, or by
        /// two corners for surfaces.
        Undecided = "undecided",
    }
}

/// A point, an overlap or a curve that two shapes share.
#[derive(Clone, Debug, PartialEq)]
pub struct Intersection {
    kind: IntersectionKind,
    vertices: Vec<Vertex>,
    multiplicity: Option<u32>,
    exact: bool,
    closed: bool,
    cut_off: bool,
    complete: bool,
}

/// One point of an [`Intersection`].
#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    coordinates: Vec<Number>,
    places: [Place; 2],
}

impl Intersection {
    pub(super) fn new(
        shapes: [&Shape; 2],
        Found { parts, contact }: &Found,
        complete: bool,
    ) -> Self {
        let vertex = |Meeting { point, sites }: &Meeting| Vertex {
            coordinates: point.iter().take(shapes[0].dimension()).cloned().collect(),
            places: [0, 1].map(|side| Place::new(shapes[side], parts[side], &sites[side])),
        };
        Self {
            kind: match contact.kind {
                Kind::Point => IntersectionKind::Point,
                Kind::Overlap => IntersectionKind::Overlap,
                Kind::Curve => IntersectionKind::Curve,
                Kind::TangentCurve => IntersectionKind::TangentCurve,
                Kind::Undecided | Kind::CutOff => IntersectionKind::Undecided,
            },
            vertices: contact.vertices.iter().map(vertex).collect(),
            multiplicity: contact.multiplicity,
            exact: contact.error.is_none(),
            closed: contact.is_closed(),
            cut_off: contact.is_cut_off || contact.kind == Kind::CutOff,
            complete,
        }
    }

    /// Where a ray hits a model, which is the first shape or the second as `side` is 0 or 1.
    pub(super) fn of_ray(hit: &crate::faces::Hit, side: usize) -> Self {
        let mut places = [Place::on_face(hit.face()), Place::on_ray(hit.parameter())];
        places.swap(0, side);
        Self {
            kind: IntersectionKind::Point,
            vertices: vec![Vertex {
                coordinates: hit.point().iter().map(|&x| x.into()).collect(),
                places,
            }],
            multiplicity: Some(1),
            exact: false,
            closed: false,
            cut_off: false,
            complete: true,
        }
    }

    /// Its form.
    pub fn kind(&self) -> IntersectionKind {
        self.kind
    }

    /// The point, the ends of an overlap, or the vertices of a polyline: at least one.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The multiplicity of a point: 1 for a crossing, 2 for a plain tangency, and so on.
    ///
    /// Other kinds have none. Nor has a numerical tangency, or a point where two stretches of one
    /// algebraic curve meet end to end.
    pub fn multiplicity(&self) -> Option<u32> {
        self.multiplicity
    }

    /// Whether it was decided in exact arithmetic. Its numbers are then right to the last digit or so.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// Whether it is a polyline whose last point is its first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Whether it goes on beyond a million, along a parameter without end or towards a pole.
    pub fn is_cut_off(&self) -> bool {
        self.cut_off
    }

    /// Whether the list that it came in is all of the intersection: nothing is undecided or cut off.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let first = &self.vertices[0];
        let both = |field: fn(&Place) -> Value| Value::from_iter(first.places.iter().map(field));
        let mut fields = json!({
            "kind": self.kind.to_string(),
            "point": first.json()["point"],
            "parameters": first.json()["parameters"],
            "multiplicity": self.multiplicity,
            "exact": self.exact,
            "complete": self.complete,
            "pieces": both(|place| place.piece().into()),
            "objects": both(|place| place.object().into()),
        });
        if first.places.iter().any(|place| place.face().is_some()) {
            fields["faces"] = both(|place| place.face().into());
        }
        if self.kind == IntersectionKind::Point {
            fields["free"] = both(|place| place.is_free().into());
            fields["rational"] = json!({
                "point": fractions(&first.coordinates),
                "parameters": both(|place| fractions(&place.numbers)),
            });
        } else {
            fields["closed"] = self.closed.into();
            fields["cut_off"] = self.cut_off.into();
            fields["vertices"] = self.vertices.iter().map(Vertex::json).collect();
        }
        json::line(json::Kind::Intersection, &fields)
    }
}

impl Vertex {
    /// The point, unless it is at infinity or a formula is undefined here. One in the plane has `z = 0`.
    pub fn point(&self) -> Option<Point3<f64>> {
        let coordinate = |k: usize| self.coordinates.get(k).map_or(0.0, |x| x.value);
        (!self.coordinates.is_empty()).then(|| Point3::from([0, 1, 2].map(coordinate)))
    }

    /// Its place on the first shape and on the second.
    pub fn places(&self) -> &[Place; 2] {
        &self.places
    }

    fn json(&self) -> Value {
        json!({
            "point": self.point().map(|_| values(&self.coordinates)),
            "parameters": self.places.each_ref().map(|place| values(&place.numbers)),
        })
    }
}

/// Such as `(1/2, 0) at A: t = 1/4; B: piece 2, t = 1`.
impl fmt::Display for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = ["A", "B"].iter().zip(self.places.iter().map(Place::to_string));
        let places = places
            .filter(|(_, place)| !place.is_empty())
            .map(|(name, place)| format!("{name}: {place}"));
        let point = self.point().map_or("infinity".into(), |_| tuple(&self.coordinates));
        write!(f, "{point} at {}", places.collect::<Vec<_>>().join("; "))
    }
}

/// One line for a point. Other kinds have a heading, and then a line for each vertex.
impl fmt::Display for Intersection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let label = match (self.exact, self.cut_off) {
            (true, _) => "",
            (false, false) => " (numerical)",
            (false, true) => " (numerical, cut off)",
        };
        let count = self.vertices.len();
        let closed = if self.closed { "closed " } else { "" };
        match (self.kind, self.multiplicity) {
            (IntersectionKind::Point, Some(1)) => {
                return write!(f, "point {}{label}", self.vertices[0]);
            }
            (IntersectionKind::Point, Some(m)) => {
                return write!(f, "point {}; multiplicity {m}{label}", self.vertices[0]);
            }
            (IntersectionKind::Point, None) => {
                return write!(f, "point {}; touching{label}", self.vertices[0]);
            }
            (IntersectionKind::Overlap, _) if count == 1 => write!(f, "overlap{label} around")?,
            (IntersectionKind::Overlap, _) => write!(f, "overlap{label} between")?,
            (IntersectionKind::Undecided, _) => write!(f, "undecided{label} between")?,
            (kind, _) => write!(f, "{closed}{kind} of {count} vertices{label}")?,
        }
        self.vertices.iter().try_for_each(|vertex| write!(f, "\n  {vertex}"))
    }
}
