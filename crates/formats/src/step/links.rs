//! References to entities that a file does not hold.

use super::syntax::Instance;
use crate::Document;
use implicitize_base::{Error, Result};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

/// Entities that may refer to a spline, so that a missing target may be a lost shape.
const BEARERS: [&str; 8] = [
    "ADVANCED_FACE",
    "FACE_SURFACE",
    "EDGE_CURVE",
    "SURFACE_CURVE",
    "SEAM_CURVE",
    "TRIMMED_CURVE",
    "GEOMETRIC_SET",
    "GEOMETRIC_CURVE_SET",
];

#[derive(Default)]
pub struct Links {
    defined: HashSet<u64>,
    /// Each entity that is still awaited, with the number and place of a bearer that refers to it.
    awaited: BTreeMap<u64, Option<(u64, Range<usize>)>>,
}

impl Links {
    /// Records an entity, and tells whether it is new.
    pub fn define(&mut self, id: u64) -> bool {
        self.awaited.remove(&id);
        self.defined.insert(id)
    }

    /// Records what `instance` refers to.
    pub fn expect(&mut self, instance: &Instance, references: &[u64]) {
        let is_bearer = instance.names().any(|name| BEARERS.contains(&name));
        for &id in references.iter().filter(|id| !self.defined.contains(id)) {
            let bearer = self.awaited.entry(id).or_default();
            if is_bearer {
                bearer.get_or_insert((instance.id, instance.span.clone()));
            }
        }
    }

    /// Fails if a shape may be missing. Other missing entities, which real files have, get a note.
    pub fn check(&self, text: &str, document: &mut Document) -> Result<()> {
        let mut lost = self.awaited.iter().filter_map(|(id, bearer)| Some((id, bearer.clone()?)));
        if let Some((id, (bearer, span))) = lost.next() {
            return Err(Error::input(format!(
                "entity #{bearer} refers to #{id}, which is missing"
            ))
            .at(text, span));
        }
        if let Some(id) = self.awaited.keys().next() {
            document.note(&format!(
                "the file refers to entities that it does not hold: {} in all, the first #{id}",
                self.awaited.len()
            ));
        }
        Ok(())
    }
}
