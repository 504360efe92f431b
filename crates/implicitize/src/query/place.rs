//! Places on a shape, and how their numbers are written.

use super::numbers::{fractions, short, values};
use super::shape::Shape;
use implicitize_query::{Number, Site};
use serde_json::{Value, json};
use std::fmt;

/// A place on one part of a shape.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    part: usize,
    /// The indices of the piece and of its object.
    piece: Option<[usize; 2]>,
    face: Option<usize>,
    names: Vec<String>,
    pub(super) numbers: Vec<Number>,
    free: bool,
}

impl Place {
    pub(super) fn new(shape: &Shape, index: usize, site: &Site) -> Self {
        let part = &shape.parts[index];
        if let Some(face) = part.face {
            return Self::on_face(face);
        }
        Self {
            part: index,
            piece: part.piece().map(|piece| [piece.index(), piece.object()]),
            face: None,
            names: part.parameters.clone(),
            numbers: part.sheet.as_ref().map_or(Vec::new(), |sheet| sheet.parameters(site)),
            free: site.free,
        }
    }

    pub(super) fn on_face(face: usize) -> Self {
        Self { face: Some(face), ..Self::default() }
    }

    pub(super) fn on_ray(t: f64) -> Self {
        Self { names: vec!["t".into()], numbers: vec![t.into()], ..Self::default() }
    }

    /// The number of the face, on a model of faces. Such a place has no parameters.
    pub fn face(&self) -> Option<usize> {
        self.face
    }

    /// The position of the part in [`Shape::parts`]. It is 0 on a model of faces.
    pub fn part(&self) -> usize {
        self.part
    }

    /// The index of the Bezier piece in its model.
    pub fn piece(&self) -> Option<usize> {
        self.piece.map(|[piece, _]| piece)
    }

    /// The index of the curve or surface that the piece was cut from.
    pub fn object(&self) -> Option<usize> {
        self.piece.map(|[_, object]| object)
    }

    /// The parameters of the equations, or of the piece's object. They may be infinite. There are
    /// none if only an implicit form is known.
    pub fn parameters(&self) -> Vec<f64> {
        self.numbers.iter().map(|number| number.value).collect()
    }

    /// Whether these parameters are only one of a whole curve of them, as at a collapsed edge.
    pub fn is_free(&self) -> bool {
        self.free
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "piece": self.piece(),
            "object": self.object(),
            "parameters": values(&self.numbers),
            "rational": fractions(&self.numbers),
            "free": self.free,
        })
    }
}

/// Such as `piece 3, u = 1/2, v = 0.125`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let piece = self.piece().map(|piece| format!("piece {piece}"));
        let piece = piece.or(self.face.map(|face| format!("face {face}")));
        let named =
            self.names.iter().zip(&self.numbers).map(|(name, x)| format!("{name} = {}", short(x)));
        let words: Vec<String> = piece.into_iter().chain(named).collect();
        write!(
            f,
            "{}{}",
            words.join(", "),
            if self.free { " and infinitely many more" } else { "" }
        )
    }
}
