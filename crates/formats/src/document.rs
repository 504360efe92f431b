//! What a file holds.

use crate::{FaceDocument, Unit};
use implicitize_base::{Error, Result};
use implicitize_faces::brep::{Face, Loop, Part, Surface, Trimming};
use implicitize_faces::{Filled, FilledShape};
use implicitize_spline::{Domain, Net, Spline};
use std::collections::BTreeMap;

/// The most faulty entities that get a note each. All are counted.
const MAX_REPORTED: usize = 8;
const FAULTY: &str = "faulty entity";

/// The loops in the parameters of a surface.
pub(crate) type Trims = Result<(Trimming, Vec<Loop>)>;

/// How a drawing fills one of its shapes.
#[derive(Clone, Debug)]
pub(crate) struct Fill {
    /// Whether a point is inside if an odd number of subpaths go round it, and not if they wind round
    /// it at all.
    pub is_even_odd: bool,
    /// The number of the shape's pieces up to the end of each subpath.
    pub ends: Vec<usize>,
}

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
    /// How many faces the file defines, each repeated part counted once.
    pub faces: usize,
    /// How many of those lie on a spline, and so give pieces.
    pub spline_faces: usize,
    /// The trims of the objects that have any, in formats that list them with the surface.
    trims: BTreeMap<usize, Trims>,
    /// The filled shapes, each with its first piece.
    fills: Vec<(usize, Fill)>,
    /// The straight sides by which fills close open curves, each with its object.
    chords: Vec<(usize, Spline)>,
    first_fault: Option<Error>,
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

    /// Adds an object or, if it is faulty, reports that.
    pub(crate) fn push_or_report(&mut self, name: Option<String>, splines: Result<Vec<Spline>>) {
        match splines {
            Ok(splines) => self.push(name, splines),
            Err(error) => self.report(error),
        }
    }

    /// Records an entity that cannot be read. It costs only itself.
    pub(crate) fn report(&mut self, error: Error) {
        self.skip(FAULTY, 1);
        if self.unused[FAULTY] <= MAX_REPORTED {
            let line =
                error.location().map(|at| format!(" (line {})", at.line)).unwrap_or_default();
            self.note(&format!("a fault was passed over: {}{line}", error.message()));
        }
        self.first_fault.get_or_insert(error);
    }

    /// The document, unless faults left nothing of it.
    pub(crate) fn checked(self) -> Result<Self> {
        match &self.first_fault {
            Some(error) if self.pieces == 0 => Err(error.clone()),
            _ => Ok(self),
        }
    }

    pub(crate) fn count_face(&mut self, is_spline: bool) {
        self.faces += 1;
        self.spline_faces += usize::from(is_spline);
    }

    /// Gives the last object its trims.
    pub(crate) fn trim(&mut self, trims: Trims) {
        self.count_face(true);
        self.trims.insert(self.names.len() - 1, trims);
    }

    /// Fills the last object, whose open curves are closed by `chords`.
    pub(crate) fn fill(&mut self, fill: Fill, chords: impl Iterator<Item = Spline>) {
        self.fills.push((self.pieces - fill.ends.last().copied().unwrap_or(0), fill));
        self.chords.extend(chords.map(|chord| (self.names.len() - 1, chord)));
    }

    /// The straight sides by which fills close open curves. They are no pieces.
    pub fn chords(&self) -> impl Iterator<Item = Cut> {
        self.chords.iter().map(|(object, chord)| self.cut_from(*object, chord, 0))
    }

    /// The region that a drawing fills, if it fills any.
    pub fn filled(&self) -> Option<Filled> {
        let shape = |(first, fill): &(usize, Fill)| {
            let starts = [0].into_iter().chain(fill.ends.iter().copied());
            let curve = |k: usize| self.cut(first + k).net.round(&Default::default());
            let subpaths =
                starts.zip(&fill.ends).map(|(start, &end)| (start..end).map(curve).collect());
            FilledShape { is_even_odd: fill.is_even_odd, subpaths: subpaths.collect() }
        };
        (!self.fills.is_empty()).then(|| Filled::new(self.fills.iter().map(shape).collect()))
    }

    /// Each surface as a face, with its trims.
    pub(crate) fn into_faces(mut self) -> FaceDocument {
        let mut model = FaceDocument {
            unit: self.unit,
            is_model: !self.trims.is_empty(),
            ..Default::default()
        };
        let mut part = Part::default();
        for Entry { object, spline, .. } in
            self.entries.iter().filter(|e| e.spline.parameters() == 2)
        {
            let name =
                self.names[*object].as_deref().map_or(format!("object {object}"), Into::into);
            let trims = self.trims.remove(object).unwrap_or(Ok((Trimming::Holes, Vec::new())));
            let face = trims.and_then(|(trimming, loops)| {
                Ok(Face {
                    trimming,
                    loops,
                    ..Face::whole(name.clone(), Surface::Spline(spline.rounded()?))
                })
            });
            model.keep(face.map_err(|error| error.within(name)), &mut part);
        }
        model.brep.push(part);
        let skipped = self.unused.iter().filter(|(kind, _)| !kind.starts_with("trimming"));
        model.notes.extend(skipped.map(|(kind, count)| format!("not used: {count} x {kind}")));
        model.notes.append(&mut self.notes);
        model
    }

    /// The number of parameters of the piece at `index`.
    pub fn parameters(&self, index: usize) -> usize {
        self.entry(index).spline.parameters()
    }

    fn entry(&self, index: usize) -> &Entry {
        &self.entries[self.entries.partition_point(|entry| entry.first_piece <= index) - 1]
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
        let entry = self.entry(index);
        self.cut_from(entry.object, &entry.spline, index - entry.first_piece)
    }

    fn cut_from(&self, object: usize, spline: &Spline, index: usize) -> Cut {
        let (domain, net) = spline.cut(index);
        Cut { object, name: self.names[object].as_deref().map(Into::into), domain, net }
    }
}
