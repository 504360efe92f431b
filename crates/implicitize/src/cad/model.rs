//! The curves and surfaces of a file.

use super::{Format, InputKind, Piece};
use crate::{Control, Error, Result, Source};
use implicitize_formats::Document;

/// Bezier and NURBS curves and surfaces with exact data.
///
/// Pieces are cut when they are asked for, so a model holds no more than its control points.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(super) document: Document,
    format: Option<Format>,
}

impl Model {
    /// An empty model, to add control nets to.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a CAD file of any [`Format`].
    ///
    /// `control` gets notes of the units and of all that is not used. A file without a single
    /// Bezier or NURBS object is refused, with an account of what it holds instead.
    pub fn read(source: &Source, control: &Control) -> Result<Self> {
        match InputKind::of(source) {
            InputKind::Cad(format) => Self::read_as(source, format, control),
            _ => source.parse(|_| {
                Err(Error::input("this is not a CAD file of a known format").with_help(
                    "the formats are .bpt, Newell's, STEP, IGES, .g2, geomdl's JSON and SVG",
                ))
            }),
        }
    }

    /// Reads a CAD file whose format is known.
    pub fn read_as(source: &Source, format: Format, control: &Control) -> Result<Self> {
        let model = source.parse(|text| {
            let mut document = implicitize_formats::read(format, text, control)?;
            if document.faces > 0 {
                let (splines, all) = (document.spline_faces, document.faces);
                document.notes.push(format!(
                    "the pieces are the untrimmed splines of {splines} of {all} faces: use `faces` for the whole model"
                ));
            }
            let model = Self { document, format: Some(format) };
            if model.is_empty() {
                let others =
                    model.unused_list().map(|list| format!(", only {list}")).unwrap_or_default();
                let error = Error::no_answer(format!("the file holds no Bezier or NURBS curve or surface{others}"));
                let has_faces = matches!(format, Format::Step | Format::Iges);
                return Err(if has_faces { error.with_help("`faces` takes analytic, swept and offset surfaces too") } else { error });
            }
            Ok(model)
        })?;
        model.units().iter().for_each(|units| control.note(format_args!("units: {units}")));
        model.unused_list().iter().for_each(|list| control.note(format_args!("not used: {list}")));
        model.notes().iter().for_each(|note| control.note(note));
        Ok(model)
    }

    /// The format of the file, if the model was read from one.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// The number of curves and surfaces.
    pub fn objects(&self) -> usize {
        self.document.objects()
    }

    /// The number of Bezier pieces.
    pub fn len(&self) -> usize {
        self.document.pieces()
    }

    /// Whether there is no piece.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Cuts out the piece at `index`.
    pub fn piece(&self, index: usize) -> Option<Piece> {
        (index < self.len()).then(|| self.cut(index))
    }

    /// Cuts out the pieces one by one, in file order.
    pub fn pieces(&self) -> impl ExactSizeIterator<Item = Piece> + DoubleEndedIterator + '_ {
        (0..self.len()).map(|index| self.cut(index))
    }

    /// The numbers of some pieces, in the given order: those `listed`, or else all of them. With
    /// `surfaces_only`, curves are passed over.
    ///
    /// # Errors
    ///
    /// Each listed piece must exist, and something must be left.
    pub fn choose(
        &self,
        listed: Option<impl IntoIterator<Item = usize>>,
        surfaces_only: bool,
    ) -> Result<Vec<usize>> {
        let checked = |index| self.check(index).map(|()| index);
        let mut chosen: Vec<usize> = match listed {
            Some(listed) => listed.into_iter().map(checked).collect::<Result<_>>()?,
            None => (0..self.len()).collect(),
        };
        chosen.retain(|&index| !surfaces_only || self.is_surface(index));
        if chosen.is_empty() && surfaces_only {
            return Err(Error::no_answer("none of the pieces is a surface"));
        }
        Ok(chosen)
    }

    /// Fails unless there is a piece at `index`.
    pub(super) fn check(&self, index: usize) -> Result<()> {
        if index < self.len() {
            return Ok(());
        }
        Err(Error::input(format!(
            "there is no piece {index}: there are {}, counted from 0",
            self.len()
        )))
    }

    fn is_surface(&self, index: usize) -> bool {
        self.document.parameters(index) == 2
    }

    /// The region that a drawing fills, if it fills any.
    pub(crate) fn filled(&self) -> Option<implicitize_faces::Filled> {
        self.document.filled()
    }

    /// The pieces, and after them the straight sides by which a drawing's fills close open curves.
    pub(crate) fn outline(&self) -> impl Iterator<Item = Piece> {
        let chords = self.document.chords().zip(self.len()..);
        self.pieces().chain(chords.map(|(cut, index)| Piece { index, cut, is_y_down: true }))
    }

    /// The piece at an `index` below [`len`](Self::len).
    pub(crate) fn cut(&self, index: usize) -> Piece {
        Piece { index, cut: self.document.cut(index), is_y_down: self.format == Some(Format::Svg) }
    }

    /// The unit of length, such as `mm`, if the file states one. Coordinates are never converted.
    pub fn units(&self) -> Option<&str> {
        self.document.unit.as_ref().map(|unit| unit.name.as_str())
    }

    /// The length of that unit in metres, if it is known.
    pub fn unit_in_metres(&self) -> Option<f64> {
        self.document.unit.as_ref()?.metres
    }

    /// Each kind of thing in the file that gave no piece, with its count.
    pub fn unused(&self) -> impl Iterator<Item = (&str, usize)> {
        self.document.unused.iter().map(|(kind, &count)| (kind.as_str(), count))
    }

    /// Remarks on how the file was read, such as what had to be rounded.
    pub fn notes(&self) -> &[String] {
        &self.document.notes
    }

    fn unused_list(&self) -> Option<String> {
        let items: Vec<String> =
            self.unused().map(|(kind, count)| format!("{count} x {kind}")).collect();
        (!items.is_empty()).then(|| items.join(", "))
    }
}

/// A summary: the format, the counts, the units and what was not used.
impl std::fmt::Display for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.format.iter().try_for_each(|format| writeln!(f, "format: {format}"))?;
        writeln!(f, "units: {}", self.units().unwrap_or("not stated"))?;
        write!(f, "objects: {}\npieces: {}", self.objects(), self.len())?;
        self.unused().try_for_each(|(kind, count)| write!(f, "\nnot used: {count} x {kind}"))?;
        self.notes().iter().try_for_each(|note| write!(f, "\nnote: {note}"))
    }
}

impl Model {
    /// The JSON of a piece of this model, with the model's units and what it does not use.
    ///
    /// The account of what is not used is the same for all pieces, so only the first carries it.
    pub fn piece_to_json(&self, piece: &Piece) -> String {
        #[derive(serde::Serialize)]
        struct Fields<'a, P> {
            #[serde(flatten)]
            piece: P,
            units: Option<&'a str>,
            unit_in_metres: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            unused: Option<&'a std::collections::BTreeMap<String, usize>>,
        }
        let unused = (piece.index == 0).then_some(&self.document.unused);
        crate::json::line(
            crate::json::Kind::Piece,
            &Fields {
                piece: piece.json(),
                units: self.units(),
                unit_in_metres: self.unit_in_metres(),
                unused,
            },
        )
    }
}
