//! The units of length and of angle that a context gives its geometry.

use super::file::File;
use super::syntax::Value;
use crate::Unit;
use implicitize_base::shorten;

/// The most conversions from a unit down to the metre or the radian. Real files have 2.
const MAX_CONVERSIONS: usize = 16;

const PREFIXES: [(&str, f64); 11] = [
    ("$", 1.0),
    (".PICO.", 1e-12),
    (".NANO.", 1e-9),
    (".MICRO.", 1e-6),
    (".MILLI.", 1e-3),
    (".CENTI.", 1e-2),
    (".DECI.", 1e-1),
    (".DECA.", 1e1),
    (".HECTO.", 1e2),
    (".KILO.", 1e3),
    (".MEGA.", 1e6),
];

#[derive(Clone, Debug)]
pub struct Units {
    pub length: Option<Unit>,
    /// The unit of angle, in radians.
    pub radians: f64,
}

impl Units {
    /// The units of a representation, whose last attribute is its context, or of a context itself.
    pub fn of(file: &File, id: u64) -> Self {
        const CONTEXT: &str = "GLOBAL_UNIT_ASSIGNED_CONTEXT";
        let references = file.entry(id).into_iter().flat_map(|entry| entry.references.iter().rev());
        let context = [&id].into_iter().chain(references).find(|&&id| file.is(id, &[CONTEXT]));
        let context = context.and_then(|&id| file.instance(id).ok());
        let assigned: Vec<u64> = match context.as_ref().and_then(|context| context.part(CONTEXT)) {
            Some([.., Value::List(units)]) => {
                units.iter().filter_map(|unit| unit.reference().ok()).collect()
            }
            _ => Vec::new(),
        };
        let radians = assigned.iter().find_map(|&id| size(file, id, ".RADIAN.", MAX_CONVERSIONS));
        Self {
            length: assigned.iter().find_map(|&id| length(file, id)),
            radians: radians.unwrap_or(1.0),
        }
    }

    pub fn metres(&self) -> Option<f64> {
        self.length.as_ref()?.metres
    }
}

fn length(file: &File, id: u64) -> Option<Unit> {
    if let Some(metres) = size(file, id, ".METRE.", MAX_CONVERSIONS) {
        return Some(Unit::of_length(metres));
    }
    let instance = file.instance(id).ok()?;
    match (instance.part("LENGTH_UNIT"), instance.part("CONVERSION_BASED_UNIT")) {
        (Some(_), Some([.., Value::Text(name), _])) => Some(Unit::unknown(shorten(name))),
        _ => None,
    }
}

/// The size of a unit or measure in the SI unit called `base`, if it is of that quantity.
fn size(file: &File, id: u64, base: &str, steps: usize) -> Option<f64> {
    let instance = file.instance(id).ok()?;
    if let Some([.., prefix, name]) = instance.part("SI_UNIT") {
        let factor = PREFIXES.iter().find(|known| prefix.word() == Some(known.0))?.1;
        return (name.word()? == base).then_some(factor);
    }
    let steps = steps.checked_sub(1)?;
    if let Some([.., Value::Reference(measure)]) = instance.part("CONVERSION_BASED_UNIT") {
        return size(file, *measure, base, steps);
    }
    let mut measures = instance.parts.iter().filter(|part| part.0.ends_with("MEASURE_WITH_UNIT"));
    measures.find_map(|(_, values)| match &values[..] {
        [value, Value::Reference(unit)] => {
            Some(value.real().ok()? * size(file, *unit, base, steps)?)
        }
        _ => None,
    })
}
