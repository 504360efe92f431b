//! What a file holds.

use crate::Unit;
use implicitize_spline::{Domain, Net, Spline};
use std::collections::BTreeMap;

/// The curves and surfaces of a file, and an account of all else in it.
#[derive(Clone, Debug, Default)]
pub struct Document {
    entries: Vec<Entry>,
    /// What the file calls each object.
    names: Vec<Option<Box<str>>>,
    pieces: usize,
    /// The unit of length, if the file states one.
    pub unit: Option<Unit>,
    /// How many of each kind of thing gave no piece.
    pub unused: BTreeMap<String, usize>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct Entry {
    object: usize,
    first_piece: usize,
    spline: Spline,
}

/// One Bezier piece and where it came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    /// The number of its curve or surface, counted from 0 in file order.
    pub object: usize,
    /// What the file calls that object.
    pub name: Option<String>,
    /// The part of the object's parameters that it covers.
    pub domain: Domain,
    /// Its control points.
    pub net: Net,
}

impl Document {
    /// Adds an object made of `splines`.
    pub fn push(&mut self, name: Option<String>, splines: impl IntoIterator<Item = Spline>) {
        for spline in splines {
            let first_piece = self.pieces;
            self.pieces += spline.pieces();
            self.entries.push(Entry { object: self.names.len(), first_piece, spline });
        }
        self.names.push(name.map(Into::into));
    }

    /// Records `count` things of one kind that give no piece.
    pub(crate) fn skip(&mut self, kind: &str, count: usize) {
        match self.unused.get_mut(kind) {
            Some(total) => *total += count,
            None if count > 0 => drop(self.unused.insert(kind.into(), count)),
            None => {}
        }
    }

    /// Adds a note, unless it is there already.
    pub(crate) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.into());
        }
    }

    /// The number of curves and surfaces.
    pub fn objects(&self) -> usize {
        self.names.len()
    }

    /// The number of Bezier pieces.
    pub fn pieces(&self) -> usize {
        self.pieces
    }

    /// Cuts out the piece at `index`, which is below [`pieces`](Self::pieces).
    pub fn cut(&self, index: usize) -> Cut {
        let entry =
            &self.entries[self.entries.partition_point(|entry| entry.first_piece <= index) - 1];
        let (domain, net) = entry.spline.cut(index - entry.first_piece);
        Cut {
            object: entry.object,
            name: self.names[entry.object].as_deref().map(Into::into),
            domain,
            net,
        }
    }
}
