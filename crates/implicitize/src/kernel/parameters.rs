//! Between the parameters that the user wrote and the variables of the rational map.

use super::options::Given;
use super::table::{self, Table};
use crate::svd::Angles;
use crate::{Control, Error, Result};
use implicitize_algebra::{ParameterKind, RationalMap};
use implicitize_syntax::parse_real;
use nalgebra::DMatrix;
use num_complex::Complex64;
use serde::Deserialize;
use std::f64::consts::TAU;

/// The name of each variable of the map. A parameter that gives two variables is named twice.
pub(super) fn names(map: &RationalMap) -> Vec<String> {
    map.parameters.iter().map(|parameter| &parameter.name).chain(&map.constants).cloned().collect()
}

/// The given samples, with a column for each of [`names`].
pub(super) fn read(
    map: &RationalMap,
    given: &Given<Complex64>,
    control: &Control,
) -> Result<DMatrix<Complex64>> {
    let (all, distinct) = (names(map), [map.parameter_names(), map.constants.clone()].concat());
    let rows = match given {
        Given::Rows(rows) => rows.clone(),
        Given::File(source) => source.parse(|text| match table::json::<SavedKernel>(text)? {
            Some(saved) => saved.rows(&all),
            None => {
                Table { names: &distinct, expected: "a number", cell: number }.read(text, control)
            }
        })?,
    };
    let complete = |row: &Vec<Complex64>| match row.len() {
        width if width == all.len() => Ok(row.clone()),
        width if width == distinct.len() => {
            let positions = all.iter().filter_map(|name| distinct.iter().position(|n| n == name));
            Ok(positions.map(|v| row[v]).collect())
        }
        width => Err(table::wrong_width(width, &distinct)),
    };
    let rows = rows.iter().map(complete).collect::<Result<Vec<_>>>()?;
    match rows.len() {
        0 => Err(Error::input("there are no samples")),
        count => Ok(DMatrix::from_fn(count, all.len(), |k, v| rows[k][v])),
    }
}

#[derive(Deserialize)]
struct SavedKernel {
    sample_names: Vec<String>,
    samples: SavedComplex,
}

#[derive(Deserialize)]
struct SavedComplex {
    real: Vec<Vec<f64>>,
    imag: Vec<Vec<f64>>,
}

impl SavedKernel {
    fn rows(&self, names: &[String]) -> Result<Vec<Vec<Complex64>>> {
        if self.sample_names != names {
            return Err(table::wrong_names(&self.sample_names, names));
        }
        let SavedComplex { real, imag } = &self.samples;
        if !real.iter().map(Vec::len).eq(imag.iter().map(Vec::len)) {
            return Err(Error::input(
                "the real and imaginary parts of the samples differ in shape",
            ));
        }
        let row = |(re, im): (&Vec<f64>, &Vec<f64>)| {
            re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im)).collect()
        };
        Ok(real.iter().zip(imag).map(row).collect())
    }
}

/// Reads `-2.5`, `1+2i`, `(1+2j)` and `1+2*I`, and real expressions such as `pi/3`.
fn number(text: &str) -> Option<Complex64> {
    let literal = text.trim_start_matches('(').trim_end_matches(')').replace("*I", "i");
    let literal = literal.parse().ok().filter(|_| text.contains(|c: char| c.is_ascii_digit()));
    let value = literal.or_else(|| parse_real(text).ok().map(Complex64::from));
    value.filter(|value| value.is_finite())
}

/// The map's variables for these values of the user's parameters.
pub(super) fn to_variables(
    map: &RationalMap,
    angles: Angles,
    values: DMatrix<Complex64>,
) -> DMatrix<Complex64> {
    let turned = |angle: Complex64| match angles {
        Angles::HalfAngle => (angle / 2.0).tan(),
        _ => (angle * Complex64::I).exp(),
    };
    converted(map, values, |kind, t| match kind {
        ParameterKind::Power(1) => t,
        ParameterKind::Power(q) => t.powf(1.0 / f64::from(q)),
        ParameterKind::Angle(q) => turned(t / f64::from(q)),
        ParameterKind::Turns(q) => turned(t * TAU / f64::from(q)),
        ParameterKind::Exponential(q) => (t / f64::from(q)).exp(),
    })
}

/// The inverse of [`to_variables`], but for the branch of a root.
pub(super) fn from_variables(
    map: &RationalMap,
    angles: Angles,
    values: DMatrix<Complex64>,
) -> DMatrix<Complex64> {
    let angle = |variable: Complex64| match angles {
        Angles::HalfAngle => variable.atan() * 2.0,
        _ => variable.ln() * -Complex64::I,
    };
    converted(map, values, |kind, variable| match kind {
        ParameterKind::Power(q) => variable.powu(q),
        ParameterKind::Angle(q) => angle(variable) * f64::from(q),
        ParameterKind::Turns(q) => angle(variable) * f64::from(q) / TAU,
        ParameterKind::Exponential(q) => variable.ln() * f64::from(q),
    })
}

fn converted(
    map: &RationalMap,
    mut values: DMatrix<Complex64>,
    convert: impl Fn(ParameterKind, Complex64) -> Complex64,
) -> DMatrix<Complex64> {
    for (mut column, parameter) in values.column_iter_mut().zip(&map.parameters) {
        column.apply(|value| *value = convert(parameter.kind, *value));
    }
    values
}
