//! Between the parameters that the user wrote and the variables of the rational map.

use crate::recipe::Angles;
use implicitize_algebra::{ParameterKind, RationalMap};
use implicitize_base::{Error, Result};
use implicitize_table::wrong_width;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The name of each variable of the map. A parameter that gives two variables is named twice.
pub fn sample_names(map: &RationalMap) -> Vec<String> {
    map.parameters.iter().map(|parameter| &parameter.name).chain(&map.constants).cloned().collect()
}

/// The given samples, with a column for each of [`sample_names`]. A row may give each name only once.
pub(super) fn completed(map: &RationalMap, rows: &[Vec<Complex64>]) -> Result<DMatrix<Complex64>> {
    let all = sample_names(map);
    let distinct = [map.parameter_names(), map.constants.clone()].concat();
    let complete = |row: &Vec<Complex64>| match row.len() {
        width if width == all.len() => Ok(row.clone()),
        width if width == distinct.len() => {
            let positions = all.iter().filter_map(|name| distinct.iter().position(|n| n == name));
            Ok(positions.map(|v| row[v]).collect())
        }
        width => Err(wrong_width(width, &distinct)),
    };
    let rows = rows.iter().map(complete).collect::<Result<Vec<_>>>()?;
    match rows.len() {
        0 => Err(Error::input("there are no samples")),
        count => Ok(DMatrix::from_fn(count, all.len(), |k, v| rows[k][v])),
    }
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
