//! The unit of length that a STEP file gives its geometry.

use super::syntax::{Instance, Value};
use crate::{Document, Unit};
use implicitize_base::shorten;
use std::collections::{BTreeSet, HashMap};

/// The most conversions from a unit down to the metre. Real files have 2.
const MAX_CONVERSIONS: usize = 16;
/// The most units that a report names.
const MAX_NAMED: usize = 8;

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

/// One step from a unit towards the metre.
enum Definition<'a> {
    Metres(f64),
    /// A name for the measure with this number.
    Named(&'a str, u64),
    /// A multiple of the unit with this number.
    Multiple(f64, u64),
}

#[derive(Default)]
pub struct Units<'a> {
    definitions: HashMap<u64, Definition<'a>>,
    /// The units of any quantity that contexts assign.
    assigned: BTreeSet<u64>,
}

impl<'a> Units<'a> {
    /// Keeps what `instance` says about units of length, if anything.
    pub fn offer(&mut self, instance: Instance<'a>) {
        if let Some([.., Value::List(units)]) = instance.part("GLOBAL_UNIT_ASSIGNED_CONTEXT") {
            self.assigned.extend(units.iter().filter_map(|unit| unit.reference().ok()));
        }
        self.definitions.extend(definition(&instance).map(|definition| (instance.id, definition)));
    }

    /// States the unit, or all of them if the parts of the file differ.
    pub fn report(&self, document: &mut Document) {
        let mut units: Vec<Unit> = Vec::new();
        for unit in self.assigned.iter().filter_map(|&id| self.unit(id)) {
            if !units.contains(&unit) && units.len() < MAX_NAMED {
                units.push(unit);
            }
        }
        if units.len() > 1 {
            document.note("the parts of the file differ in their units, and each keeps its own");
            let names: Vec<&str> = units.iter().map(|unit| unit.name.as_str()).collect();
            units = vec![Unit::unknown(names.join(" and "))];
        }
        document.unit = units.pop();
    }

    fn unit(&self, id: u64) -> Option<Unit> {
        match (self.metres(id, MAX_CONVERSIONS), self.definitions.get(&id)?) {
            (Some(metres), _) => Some(Unit::of_length(metres)),
            (None, Definition::Named(name, _)) => Some(Unit::unknown(shorten(name))),
            (None, _) => None,
        }
    }

    fn metres(&self, id: u64, steps: usize) -> Option<f64> {
        match *self.definitions.get(&id)? {
            Definition::Metres(metres) => Some(metres),
            Definition::Named(_, measure) => self.metres(measure, steps.checked_sub(1)?),
            Definition::Multiple(factor, unit) => {
                Some(factor * self.metres(unit, steps.checked_sub(1)?)?)
            }
        }
    }
}

fn definition<'a>(instance: &Instance<'a>) -> Option<Definition<'a>> {
    if let Some([.., prefix, name]) = instance.part("SI_UNIT") {
        let factor = PREFIXES.iter().find(|known| prefix.word() == Some(known.0))?.1;
        return (name.word()? == ".METRE.").then_some(Definition::Metres(factor));
    }
    if let Some([.., Value::Text(name), Value::Reference(measure)]) =
        instance.part("CONVERSION_BASED_UNIT")
    {
        return instance.part("LENGTH_UNIT").map(|_| Definition::Named(name, *measure));
    }
    match instance.part("MEASURE_WITH_UNIT").or(instance.part("LENGTH_MEASURE_WITH_UNIT"))? {
        [value, Value::Reference(unit)] => {
            Some(Definition::Multiple(value.number().ok()?.to_f64(), *unit))
        }
        _ => None,
    }
}
