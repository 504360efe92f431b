//! What queries are asked of.

use super::{Part, Point, read};
use crate::approx::Approximation;
use crate::approx::subject::Subject;
use crate::cad::{InputKind, Model, Piece};
use crate::ranges::{Range, parse_ranges};
use crate::{Control, Equation, Error, Parametrization, ParseOptions, Result, Source};
use implicitize_base::option_set_to;
use implicitize_query::Sheet;
use std::sync::Arc;

/// Curves and surfaces, all in the plane or all in space.
#[derive(Clone, Debug)]
pub struct Shape {
    pub(super) coordinates: Vec<String>,
    pub(super) parts: Vec<Part>,
}

impl Shape {
    /// Reads equations, a CAD file, or the JSON lines that `equation`, `envelope` or `approx` saved.
    ///
    /// `domain` gives ranges of the parameters of equations, such as `0..pi` or `u=0..1,v=-1..1`.
    /// Every constant needs a value in `options`.
    pub fn read(
        source: &Source,
        options: &ParseOptions,
        domain: Option<&str>,
        control: &Control,
    ) -> Result<Self> {
        Self::read_on(source, options, &parse_ranges(domain)?, control)
    }

    pub(super) fn read_on(
        source: &Source,
        options: &ParseOptions,
        ranges: &[Range],
        control: &Control,
    ) -> Result<Self> {
        let reader = read::Reader { symbols: &options.symbols, ranges, control };
        let shape = source.parse(|text| match InputKind::of(source) {
            InputKind::Cad(_) => {
                reader.take_nothing("a CAD file")?;
                Self::try_from(&Model::read(source, control)?)
            }
            InputKind::Saved => reader.saved(text),
            InputKind::Points => Err(Error::input("a table of points is no curve or surface")
                .with_help(format!(
                    "`approx` fits one to it, and saves it with {}",
                    option_set_to("format", "json")
                ))),
            InputKind::Equations => reader.equations(text),
        })?;
        match options.piece {
            Some(index) => source.parse(|_| shape.only(index)),
            None => Ok(shape),
        }
    }

    /// The ray `origin + t * direction`, for `t >= 0`.
    pub fn ray(origin: &Point, direction: &Point) -> Result<Self> {
        if origin.dimension() != direction.dimension() {
            return Err(Error::input("the origin and the direction of a ray differ in length"));
        }
        origin.check_finite().and(direction.check_finite())?;
        if direction.position() == nalgebra::Point3::origin() {
            return Err(Error::input("the direction of a ray is zero"));
        }
        let parts = ["x", "y", "z"].iter().zip(origin.texts()).zip(direction.texts());
        let lines = parts.map(|((name, from), along)| format!("; {name} = ({from}) + ({along})*t"));
        let text = format!("params: t{}", lines.collect::<String>());
        let ranges = &[Range { name: None, ends: [0.0, f64::INFINITY] }];
        read::plainly(|reader| read::Reader { ranges, ..*reader }.equations(&text))
    }

    /// The parts that come from the piece with this index.
    fn only(mut self, index: usize) -> Result<Self> {
        self.parts.retain(|part| part.piece().is_some_and(|piece| piece.index() == index));
        match self.parts.is_empty() {
            true => Err(Error::input(format!("there is no piece {index}"))),
            false => Ok(self),
        }
    }

    /// The parts of all the shapes.
    pub(super) fn join(shapes: impl IntoIterator<Item = Result<Self>>) -> Result<Self> {
        let mut shapes = shapes.into_iter();
        let mut all =
            shapes.next().ok_or_else(|| Error::input("there is no curve or surface"))??;
        for shape in shapes {
            let shape = shape?;
            if shape.dimension() != all.dimension() {
                return Err(Error::input("some pieces lie in the plane and others in space"));
            }
            all.parts.extend(shape.parts);
        }
        Ok(all)
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.coordinates.len()
    }

    /// The parts in file order, at least one.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }
}

pub(super) fn check_dimension(coordinates: usize) -> Result<()> {
    match coordinates {
        2 | 3 => Ok(()),
        _ => Err(Error::input(format!("queries take 2 or 3 coordinates, not {coordinates}"))),
    }
}

impl From<Piece> for Shape {
    fn from(piece: Piece) -> Self {
        let coordinates = ["x", "y", "z"][..piece.dimension()].iter().map(|&name| name.into());
        Self { coordinates: coordinates.collect(), parts: vec![Part::of_piece(piece)] }
    }
}

/// It fails for a model that is empty, or that mixes the plane with space.
impl TryFrom<&Model> for Shape {
    type Error = Error;

    fn try_from(model: &Model) -> Result<Self> {
        Self::join(model.pieces().map(|piece| Ok(piece.into())))
    }
}

impl From<Approximation> for Shape {
    fn from(fit: Approximation) -> Self {
        let mut parts: Vec<Part> = match &fit.subject {
            Subject::Formula(formula) => {
                let sheet =
                    Sheet::formula(formula.functions.clone(), formula.domain.pairs().to_vec());
                let parameters = formula.functions.parameters.clone();
                vec![Part { parameters, sheet: Some(sheet), ..Part::default() }]
            }
            Subject::Cloud(_) => vec![Part::default()],
            _ => fit.pieces().iter().cloned().map(Part::of_piece).collect(),
        };
        let fit = Arc::new(fit);
        parts.iter_mut().for_each(|part| part.fit = Some(fit.clone()));
        Self { coordinates: fit.coordinates(), parts }
    }
}

/// The image of all real parameters. It fails if there are constants.
impl TryFrom<&Parametrization> for Shape {
    type Error = Error;

    fn try_from(parametrization: &Parametrization) -> Result<Self> {
        read::plainly(|reader| reader.equations(&parametrization.to_text()))
    }
}

/// The equation with its parametrization over all real parameters. It fails if there are constants.
impl TryFrom<&Equation> for Shape {
    type Error = Error;

    fn try_from(equation: &Equation) -> Result<Self> {
        let (text, complete) = (equation.input_text(), equation.is_complete());
        read::plainly(|reader| {
            reader.solved(equation.polynomials().to_vec(), complete, text.as_deref())
        })
    }
}
