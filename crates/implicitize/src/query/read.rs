//! The ways to read a shape.

use super::evaluator::require_real;
use super::point::Point;
use super::reader::{Reader, plainly};
use super::shape::Shape;
use crate::cad::{InputKind, Model};
use crate::ranges::{Range, parse_ranges};
use crate::{Control, Equation, Error, Parametrization, ParseOptions, Result, Source};
use implicitize_base::option_set_to;

impl Shape {
    /// Reads parametric or implicit equations, a CAD file, or the JSON lines that `equation`,
    /// `envelope`, `approx` or `faces` saved. A file with faces gives them trimmed and placed, unless
    /// `options` choose one piece.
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
        let reader = Reader { symbols: &options.symbols, ranges, control };
        if options.piece.is_none()
            && let Some(model) = crate::faces::Model::read_if_any(source, control)?
        {
            return source.parse(|_| reader.take_nothing("a CAD model")).map(|()| model.into());
        }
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
        let mut shape = plainly(|reader| Reader { ranges, ..*reader }.parametric(&text))?;
        shape.ray = Some([origin.rounded, direction.rounded]);
        Ok(shape)
    }
}

/// The image of the ranges that it was read with, or of all real parameters. It fails if there are constants.
impl TryFrom<&Parametrization> for Shape {
    type Error = Error;

    fn try_from(parametrization: &Parametrization) -> Result<Self> {
        plainly(|reader| reader.parametric(&parametrization.to_text()))
    }
}

/// The equation with its parametrization. It fails if there are constants.
impl TryFrom<&Equation> for Shape {
    type Error = Error;

    fn try_from(equation: &Equation) -> Result<Self> {
        require_real(equation.modulus())?;
        let (text, complete) = (equation.input_text(), equation.is_complete());
        plainly(|reader| reader.solved(equation.polynomials().to_vec(), complete, text.as_deref()))
    }
}
