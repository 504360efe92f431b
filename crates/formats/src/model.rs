//! The faces of a file.

use crate::Unit;
use implicitize_base::{Control, Error, Result};
use implicitize_faces::brep::{Brep, Carrier, Curve, Face, Part};
use implicitize_spline::Nurbs;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The deepest nesting of curves in curves, or of surfaces in surfaces. Real files reach 4.
pub(crate) const MAX_DEPTH: usize = 16;
/// The bytes that a control point or a curve takes, by the time that it is ready for queries.
const BYTES_PER_ITEM: f64 = 128.0;

/// The faces of a file, with their parts and placements.
#[derive(Clone, Debug, Default)]
pub struct FaceDocument {
    /// The faces.
    pub brep: Brep,
    /// The unit of the top of the assembly, if the file states one.
    pub unit: Option<Unit>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    /// Whether the faces are more than the whole splines that are the file's pieces.
    pub is_model: bool,
}

impl FaceDocument {
    /// Adds a face to `part` or, if it could not be read, counts it as lost.
    pub(crate) fn keep(&mut self, face: Result<Face>, part: &mut Part) {
        match face {
            Ok(face) => part.faces.push(face),
            Err(error) => {
                self.notes.push(format!("left out: {}", error.message()));
                part.lost += 1;
            }
        }
    }
}

/// Counts what is copied out of a file. Entities may be shared, so a small file can stand for far
/// more geometry than it holds.
pub(crate) struct Budget<'a> {
    items: AtomicUsize,
    control: &'a Control,
}

impl<'a> Budget<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { items: AtomicUsize::new(0), control }
    }

    /// Counts this many more items, and fails if the work should stop.
    pub fn spend(&self, items: usize) -> Result<()> {
        let spent = self.items.fetch_add(items, Ordering::Relaxed) + items;
        self.control.check()?;
        self.control.reserve(spent as f64 * BYTES_PER_ITEM, "the geometry of the faces")
    }

    pub fn nurbs(&self, nurbs: Nurbs) -> Result<Nurbs> {
        self.spend(nurbs.points.len()).map(|()| nurbs)
    }

    /// Counts one more step into nested entities, and returns the new depth.
    pub fn deeper(&self, depth: usize) -> Result<usize> {
        self.spend(1)?;
        if depth < MAX_DEPTH {
            return Ok(depth + 1);
        }
        Err(Error::input(format!("it contains itself, or is nested past the limit of {MAX_DEPTH}")))
    }
}

/// The stretch of `carrier` between two parameters, which runs with it or against it.
pub(crate) fn directed(carrier: Carrier, [start, end]: [f64; 2], is_forwards: bool) -> Vec<Curve> {
    if is_forwards {
        return carrier.between(start, end);
    }
    let mut chain = carrier.between(end, start);
    Curve::reverse(&mut chain);
    chain
}
