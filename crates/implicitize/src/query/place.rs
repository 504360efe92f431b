//! Places on a shape, and how their numbers are written.

use super::Shape;
use implicitize_query::{Number, Site};
use serde_json::{Value, json};
use std::fmt;

/// The longest fraction that text shows in the place of a decimal.
const FRACTION_LENGTH: usize = 16;

/// A place on one part of a shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    part: usize,
    /// The indices of the piece and of its object.
    piece: Option<[usize; 2]>,
    names: Vec<String>,
    pub(super) numbers: Vec<Number>,
    free: bool,
}

impl Place {
    pub(super) fn new(shape: &Shape, index: usize, site: &Site) -> Self {
        let part = &shape.parts[index];
        Self {
            part: index,
            piece: part.piece().map(|piece| [piece.index(), piece.object()]),
            names: part.parameters.clone(),
            numbers: part.sheet.as_ref().map_or(Vec::new(), |sheet| sheet.parameters(site)),
            free: site.free,
        }
    }

    /// The position of the part in [`Shape::parts`].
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

/// The numbers as JSON, in which an infinite one is the string `inf` or `-inf`.
pub(super) fn values(numbers: &[Number]) -> Value {
    let value = |x: f64| if x.is_infinite() { x.to_string().into() } else { Value::from(x + 0.0) };
    numbers.iter().map(|number| value(number.value)).collect()
}

/// The numbers that are known to be rational as strings, and the others as nulls.
pub(super) fn fractions(numbers: &[Number]) -> Value {
    numbers.iter().map(|number| number.exact.as_ref().map(ToString::to_string)).collect()
}

/// A short fraction, or twelve digits.
pub(super) fn short(number: &Number) -> String {
    let fraction = number.exact.as_ref().map(ToString::to_string);
    fraction
        .filter(|text| text.len() <= FRACTION_LENGTH)
        .unwrap_or_else(|| rounded(number.value, 12))
}

/// So many significant digits, without zeros at the end.
pub(super) fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value) + 0.0;
    match value == 0.0 || (1e-4..1e12).contains(&value.abs()) {
        true => value.to_string(),
        false => format!("{value:e}"),
    }
}

/// Such as `(1/2, 0.125)`.
pub(super) fn tuple(numbers: &[Number]) -> String {
    format!("({})", numbers.iter().map(short).collect::<Vec<_>>().join(", "))
}
