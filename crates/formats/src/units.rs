//! Units of length.

/// The units that have a customary name, each with its length in metres.
const NAMED: [(&str, f64); 15] = [
    ("nm", 1e-9),
    ("microinch", 2.54e-8),
    ("um", 1e-6),
    ("mil", 2.54e-5),
    ("px", 0.0254 / 96.0),
    ("pt", 0.0254 / 72.0),
    ("mm", 1e-3),
    ("cm", 1e-2),
    ("inch", 0.0254),
    ("dm", 0.1),
    ("foot", 0.3048),
    ("yard", 0.9144),
    ("m", 1.0),
    ("km", 1e3),
    ("mile", 1609.344),
];

/// The unit of a file's coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// Its customary name, or else a description.
    pub name: String,
    /// Its length in metres, if that is known.
    pub metres: Option<f64>,
}

impl Unit {
    /// The unit of this length, by its name if it has one.
    pub(crate) fn of_length(metres: f64) -> Self {
        match NAMED.iter().find(|named| (metres / named.1 - 1.0).abs() < 1e-9) {
            Some(&(name, metres)) => Self { name: name.into(), metres: Some(metres) },
            None if metres.is_normal() && metres > 0.0 => {
                Self { name: format!("{metres:.6e} m"), metres: Some(metres) }
            }
            None => Self::unknown("unknown"),
        }
    }

    /// A unit of which only the name is known.
    pub(crate) fn unknown(name: impl Into<String>) -> Self {
        Self { name: name.into(), metres: None }
    }
}
