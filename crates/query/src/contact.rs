//! The ways in which two curves or surfaces meet.

use implicitize_algebra::RBig;
use implicitize_geometry::{Vector, is_finite};

/// A real number, or an infinite parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    /// The number, rounded.
    pub value: f64,
    /// The number itself, if it is known to be rational.
    pub exact: Option<RBig>,
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self { value, exact: None }
    }
}

impl From<RBig> for Number {
    fn from(exact: RBig) -> Self {
        Self { value: exact.to_f64().value(), exact: Some(exact) }
    }
}

/// A place on a curve or surface.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// Its own parameters, or none if they are unknown.
    pub parameters: Vec<Number>,
    /// Whether a whole curve of parameters gives the same point, as at a collapsed edge.
    pub free: bool,
}

impl Site {
    /// The rounded parameters, with zeros for those that it lacks.
    pub fn at(&self) -> [f64; 2] {
        [0, 1].map(|k| self.parameters.get(k).map_or(0.0, |t| t.value))
    }
}

/// A point that two curves or surfaces share.
#[derive(Clone, Debug, PartialEq)]
pub struct Meeting {
    /// The coordinates, or none where an overlap runs off to infinity.
    pub point: Vec<Number>,
    /// Its place on each.
    pub sites: [Site; 2],
}

impl Meeting {
    pub(crate) fn numerical(point: Option<Vector>, sites: [Site; 2]) -> Self {
        let coordinates = point.iter().filter(|point| is_finite(point)).flatten();
        Self { point: coordinates.map(|&x| x.into()).collect(), sites }
    }

    /// The point, which is not finite if there is none.
    pub fn position(&self) -> Vector {
        position(&self.point)
    }
}

pub(crate) fn position(point: &[Number]) -> Vector {
    let missing = if point.is_empty() { f64::NAN } else { 0.0 };
    Vector::from_fn(|k, _| point.get(k).map_or(missing, |x| x.value))
}

/// The form of a [`Contact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A stretch of a curve, given by its two ends, or an area of a surface, given by one point.
    Overlap,
    /// A polyline along which two surfaces cross.
    Curve,
    /// A polyline along which two surfaces touch.
    TangentCurve,
    /// A single point.
    Point,
    /// A range of parameters in which the shapes may meet, given by its two ends or corners.
    Undecided,
    /// The same beyond the reach of the search: towards a pole, or along a parameter without end.
    CutOff,
}

/// One connected piece of an intersection.
#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    /// Its form.
    pub kind: Kind,
    /// At least one point. A closed polyline ends where it starts.
    pub vertices: Vec<Meeting>,
    /// The multiplicity of a point, where it is defined and known.
    pub multiplicity: Option<u32>,
    /// How far its points may be off, or `None` if it was decided exactly.
    pub error: Option<f64>,
    /// Whether it is a polyline that goes on beyond the reach of the search.
    pub is_cut_off: bool,
}

impl Contact {
    pub(crate) fn point(meeting: Meeting, multiplicity: Option<u32>) -> Self {
        Self {
            kind: Kind::Point,
            vertices: vec![meeting],
            multiplicity,
            error: None,
            is_cut_off: false,
        }
    }

    /// A contact of that kind, or a point if a polyline has only one vertex.
    pub(crate) fn along(kind: Kind, vertices: Vec<Meeting>) -> Self {
        let kind = if vertices.len() == 1 && kind != Kind::Overlap { Kind::Point } else { kind };
        Self { kind, vertices, multiplicity: None, error: None, is_cut_off: false }
    }

    /// The same contact as a numerical one, whose points may be off by `error` more.
    pub fn within(self, error: f64) -> Self {
        Self { error: Some(self.error.unwrap_or(0.0) + error), ..self }
    }

    /// The same contact with the two curves or surfaces exchanged.
    pub fn swapped(mut self) -> Self {
        self.vertices.iter_mut().for_each(|vertex| vertex.sites.swap(0, 1));
        self
    }

    /// Whether it is a polyline that ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.vertices.len() > 2
            && self.vertices[0].point == self.vertices[self.vertices.len() - 1].point
    }
}
