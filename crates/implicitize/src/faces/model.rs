//! The faces of a file.

use super::face::Face;
use crate::cad::{Format, InputKind};
use crate::json::{Kind, Saved};
use crate::{Control, Error, Result, Source};
use implicitize_faces::brep::{Brep, Instance, Part};
use implicitize_faces::{Assembly, Closure};
use implicitize_formats::{FaceDocument, Unit};
use implicitize_geometry::Bounds;
use implicitize_plot::chart::counted;
use nalgebra::Point3;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// The most remarks on damaged faces that are shown one by one.
const MAX_NOTES: usize = 12;

/// The trimmed and placed faces of a CAD model, ready for fits and queries. Clones are cheap.
///
/// All lengths are in one unit, that of the top of the assembly.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) assembly: Arc<Assembly>,
    pub(crate) bounds: Bounds,
    pub(super) unit: Option<Unit>,
    notes: Arc<[String]>,
    /// The results that it was put together from, in the order of its faces.
    pub(crate) saved: Option<Arc<[Face]>>,
}

impl Model {
    /// Reads a CAD file, or the JSON lines that `faces` saved.
    ///
    /// STEP and IGES give their faces, solids and assemblies. In the other formats each surface is a
    /// face, with its trims if it has any. A face that is damaged, or of a kind that is not read, is
    /// left out, and its solid then counts as open. `control` gets a note of each such thing.
    ///
    /// # Errors
    ///
    /// The file must be well formed and hold at least one face. An assembly must not contain itself,
    /// be nested more than 64 deep, or expand to more than two million faces.
    pub fn read(source: &Source, control: &Control) -> Result<Self> {
        let model = source.parse(|text| match InputKind::of(source) {
            InputKind::Cad(format) => {
                Self::new(implicitize_formats::read_faces(format, text, control)?, control)
            }
            InputKind::Saved => Self::from_saved(text, control),
            _ => Err(Error::input("this is neither a CAD file nor a saved model").with_help(
                "faces are read from STEP, IGES, .g2, geomdl's JSON, .bpt and Newell's format",
            )),
        })?;
        model.announce(control);
        Ok(model)
    }

    /// The model that a source holds, unless its whole Bezier pieces are the shape already.
    #[doc(hidden)]
    pub fn read_if_any(source: &Source, control: &Control) -> Result<Option<Self>> {
        let model = source.parse(|text| match InputKind::of(source) {
            InputKind::Cad(
                format @ (Format::Step | Format::Iges | Format::G2 | Format::Geomdl),
            ) => {
                let document = implicitize_formats::read_faces(format, text, control)?;
                let has_faces =
                    document.brep.parts.iter().any(|part| !part.faces.is_empty() || part.lost > 0);
                (document.is_model && has_faces).then(|| Self::new(document, control)).transpose()
            }
            InputKind::Saved => match Saved::each(text, |saved| Ok(saved.kind)).next() {
                Some(Ok(Some(Kind::Face))) => Self::from_saved(text, control).map(Some),
                _ => Ok(None),
            },
            _ => Ok(None),
        })?;
        if let Some(model) = &model {
            model.announce(control);
            if model.solids() == 0 {
                control.note("the faces bound no solid, so the model has no inside");
            }
        }
        Ok(model)
    }

    fn announce(&self, control: &Control) {
        self.units().iter().for_each(|units| control.note(format_args!("units: {units}")));
        self.notes.iter().for_each(|note| control.note(note));
    }

    fn new(
        FaceDocument { brep, unit, mut notes, .. }: FaceDocument,
        control: &Control,
    ) -> Result<Self> {
        let assembly = Assembly::new(brep, control)?;
        notes.extend_from_slice(&assembly.notes);
        if notes.len() > MAX_NOTES {
            let more = notes.drain(MAX_NOTES..).count();
            notes.push(format!("and {more} more such notes"));
        }
        let Some(bounds) = assembly.bounds() else {
            let causes: String = notes.iter().map(|note| format!("; {note}")).collect();
            let message = format!("the file holds no face that can be read{causes}");
            return Err(Error::no_answer(message).with_help("`patches` lists what it holds"));
        };
        Ok(Self { assembly: assembly.into(), bounds, unit, notes: notes.into(), saved: None })
    }

    fn from_saved(text: &str, control: &Control) -> Result<Self> {
        let read = |saved: Saved<'_>| {
            control.check().and_then(|()| Face::from_saved(&saved.require(&[Kind::Face])?))
        };
        Self::from_faces(Saved::each(text, read).collect::<Result<Vec<_>>>()?, control)
    }

    /// Puts a model together from the results of [`faces`](Self::faces), which hold their geometry.
    /// They keep their numbers. A solid that lacks some of its faces is open.
    ///
    /// # Errors
    ///
    /// The faces must be of one model, and there must be at least one.
    pub fn from_faces(faces: impl IntoIterator<Item = Face>, control: &Control) -> Result<Self> {
        let mut faces: Vec<Face> = faces.into_iter().collect();
        faces.sort_by_key(|face| (face.place.occurrence, face.index));
        let mut brep = Brep::default();
        let mut last_of_part = HashMap::new();
        for group in faces.chunk_by(|a, b| a.place.occurrence == b.place.occurrence) {
            let first = &group[0];
            let is_alike = |face: &Face| face.place == first.place && face.unit == faces[0].unit;
            if !group.iter().all(is_alike)
                || group.windows(2).any(|pair| pair[0].index == pair[1].index)
            {
                return Err(Error::input("the faces are not those of one model, each once"));
            }
            let part = Part {
                name: first.place.part_name.clone(),
                is_solid: first.solid.is_some(),
                faces: group.iter().map(|face| (*face.definition).clone()).collect(),
                lost: first.place.part_faces.saturating_sub(group.len()),
            };
            let position = last_of_part.entry(first.place.part).or_insert(brep.parts.len());
            if brep.parts.get(*position) != Some(&part) {
                *position = brep.parts.len();
                brep.parts.push(part);
            }
            brep.instances.push(Instance { part: *position, placement: first.place.placement });
        }
        let unit = faces.first().and_then(|face| face.unit.clone());
        let model = Self::new(FaceDocument { brep, unit, ..FaceDocument::default() }, control)?;
        if model.len() != faces.len() {
            return Err(Error::input(format!(
                "a saved face is damaged: {}",
                model.notes.join("; ")
            )));
        }
        Ok(Self { saved: Some(faces.into()), ..model })
    }

    /// The number of faces, with every copy of a repeated part counted. It is at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a model is never empty")]
    pub fn len(&self) -> usize {
        self.assembly.faces()
    }

    /// The number of placed solids, open ones included.
    pub fn solids(&self) -> usize {
        self.assembly.occurrences.iter().filter(|occurrence| occurrence.solid.is_some()).count()
    }

    /// The number of placed solids that have a missing face or a free edge, and so no inside.
    pub fn open_solids(&self) -> usize {
        let closures =
            self.assembly.occurrences.iter().map(|o| self.assembly.bodies[o.body].closure);
        closures.filter(|&closure| closure == Closure::Broken).count()
    }

    /// The lowest and the highest corner of its box. Free-form faces are sampled for it.
    pub fn bounds(&self) -> [Point3<f64>; 2] {
        [self.bounds.low.into(), self.bounds.high.into()]
    }

    /// The length of the diagonal of that box.
    pub fn size(&self) -> f64 {
        self.bounds.sides().norm()
    }

    /// The unit of length, such as `mm`, if the file states one.
    pub fn units(&self) -> Option<&str> {
        self.unit.as_ref().map(|unit| unit.name.as_str())
    }

    /// The length of that unit in metres, if it is known.
    pub fn unit_in_metres(&self) -> Option<f64> {
        self.unit.as_ref()?.metres
    }

    /// Remarks on how the file was read, such as the faces that were left out.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The number that results give the face at `position`, and that of its solid.
    pub(crate) fn numbers(&self, position: usize) -> (usize, Option<usize>) {
        match &self.saved {
            Some(faces) => (faces[position].index, faces[position].solid),
            None => (position, self.assembly.face(position).1.solid),
        }
    }
}

/// One line, such as `160 faces in 18 solids; 88 x cylinder, 72 x plane`. The kinds are the file's.
impl std::fmt::Display for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} in {}", counted(self.len(), "face"), counted(self.solids(), "solid"))?;
        if self.open_solids() > 0 {
            write!(f, " ({} open)", self.open_solids())?;
        }
        let mut kinds = BTreeMap::<&str, usize>::new();
        for position in 0..self.len() {
            *kinds.entry(self.assembly.face(position).0.source.surface.kind()).or_default() += 1;
        }
        let kinds: Vec<String> =
            kinds.iter().map(|(kind, count)| format!("{count} x {kind}")).collect();
        write!(f, "; {}", kinds.join(", "))
    }
}
