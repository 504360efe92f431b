//! The subtypes of `B_SPLINE_CURVE` and `B_SPLINE_SURFACE`, as simple or complex entities.

use super::file::{Entry, File};
use super::syntax::{Instance, Value};
use implicitize_base::{Error, Result};
use implicitize_spline::check_degree;
use implicitize_spline::{Knots, Number, Points, Spline};

/// How the knots are given.
#[derive(Clone, Copy)]
pub enum Form {
    /// As distinct values with multiplicities.
    Listed,
    /// As the integers from minus the degree on.
    Uniform,
    /// As the integers from 0 on, clamped at both ends.
    QuasiUniform,
    /// As the integers from 0 on, each repeated so that the pieces are Bezier pieces.
    Bezier,
}

/// The name of each subtype, its number of parameters, and its form.
const SUBTYPES: [(&str, usize, Form); 8] = [
    ("B_SPLINE_CURVE_WITH_KNOTS", 1, Form::Listed),
    ("UNIFORM_CURVE", 1, Form::Uniform),
    ("QUASI_UNIFORM_CURVE", 1, Form::QuasiUniform),
    ("BEZIER_CURVE", 1, Form::Bezier),
    ("B_SPLINE_SURFACE_WITH_KNOTS", 2, Form::Listed),
    ("UNIFORM_SURFACE", 2, Form::Uniform),
    ("QUASI_UNIFORM_SURFACE", 2, Form::QuasiUniform),
    ("BEZIER_SURFACE", 2, Form::Bezier),
];

impl Form {
    /// If the instance is a spline: its form, its number of parameters and its subtype's attributes.
    pub fn of<'i, 'a>(instance: &'i Instance<'a>) -> Option<(Self, usize, &'i [Value<'a>])> {
        SUBTYPES
            .iter()
            .find_map(|&(name, parameters, form)| Some((form, parameters, instance.part(name)?)))
    }

    pub fn is_spline(entry: &Entry) -> bool {
        entry.is(&SUBTYPES.map(|subtype| subtype.0))
    }

    /// The knots that this form implies for `count` control points.
    fn implied(self, degree: usize, count: usize) -> Result<Vec<Number>> {
        if matches!(self, Self::Bezier) && !count.saturating_sub(1).is_multiple_of(degree) {
            return Err(Error::input(format!(
                "{count} control points make no whole number of Bezier pieces of degree {degree}"
            )));
        }
        let (degree, count) = (degree as i64, count as i64);
        let knot = |k: i64| match self {
            Self::Bezier => (k - 1).max(0).min(count - 1) / degree,
            Self::QuasiUniform => k.max(degree).min(count) - degree,
            _ => k - degree,
        };
        Ok((0..=count + degree).map(|k| knot(k).into()).collect())
    }
}

pub fn read(instance: &Instance, file: &File) -> Result<Spline> {
    let too_few = || Error::input("it has too few attributes for a B-spline");
    let (form, parameters, own) = Form::of(instance).ok_or_else(too_few)?;
    let supertype = if parameters == 1 { "B_SPLINE_CURVE" } else { "B_SPLINE_SURFACE" };
    // The supertype has the degrees, the points, a form, a flag for each parameter, and one more.
    let inherited = 2 * parameters + 3;
    let (common, own) = match instance.part(supertype) {
        Some(common) => common.get(..inherited).map(|common| (common, own)),
        None => own.get(1..).and_then(|all| all.split_at_checked(inherited)),
    }
    .ok_or_else(too_few)?;
    let (counts, references) = grid(&common[parameters], parameters)?;
    let knots = |k: usize| {
        let degree = common[k].count()?;
        check_degree(degree)?;
        let values = match (form, own.get(k), own.get(parameters + k)) {
            (Form::Listed, Some(multiplicities), Some(values)) => {
                listed(multiplicities, values, counts[k] + degree + 1)
            }
            (Form::Listed, ..) => Err(too_few()),
            _ => form.implied(degree, counts[k]),
        };
        Knots::new(degree, counts[k], values?)
    };
    let weights = match instance.part(&format!("RATIONAL_{supertype}")) {
        Some([.., weights]) => Some(weights_of(weights, &counts)?),
        Some([]) => return Err(too_few()),
        None => None,
    };
    let rows: Vec<_> =
        references.iter().map(|value| point(value.reference()?, file)).collect::<Result<_>>()?;
    Spline::nurbs(
        (0..parameters).map(knots).collect::<Result<_>>()?,
        Points::from_rows(&rows, weights)?,
    )
}

/// The lengths of a list, or of a list of lists, and its members in order.
fn grid<'v, 'a>(value: &'v Value<'a>, depth: usize) -> Result<(Vec<usize>, Vec<&'v Value<'a>>)> {
    let list = value.list()?;
    if depth == 1 {
        return Ok((vec![list.len()], list.iter().collect()));
    }
    let rows: Vec<&[Value]> = list.iter().map(Value::list).collect::<Result<_>>()?;
    let columns = rows.first().map_or(0, |row| row.len());
    if rows.iter().any(|row| row.len() != columns) {
        return Err(Error::input("the rows of its control net differ in length"));
    }
    Ok((vec![rows.len(), columns], rows.into_iter().flatten().collect()))
}

fn weights_of(value: &Value, counts: &[usize]) -> Result<Vec<Number>> {
    let (found, weights) = grid(value, counts.len())?;
    if found != counts {
        return Err(Error::input(format!(
            "it has {counts:?} control points, but {found:?} weights"
        )));
    }
    weights.into_iter().map(Value::number).collect()
}

fn point(id: u64, file: &File) -> Result<Vec<Number>> {
    let instance = file.instance(id).ok();
    match instance.as_ref().and_then(|instance| instance.part("CARTESIAN_POINT")) {
        Some([.., coordinates]) => coordinates
            .each(Value::number)
            .map_err(|error| error.within(format_args!("control point #{id}"))),
        _ => Err(Error::input(format!("control point #{id} is missing, or is no CARTESIAN_POINT"))),
    }
}

/// Each knot as often as its multiplicity, once those are known to add up to `total`.
fn listed(multiplicities: &Value, values: &Value, total: usize) -> Result<Vec<Number>> {
    let (multiplicities, values) =
        (multiplicities.each(Value::count)?, values.each(Value::number)?);
    if multiplicities.len() != values.len() {
        return Err(Error::input(format!(
            "it has {} knots, but {} multiplicities",
            values.len(),
            multiplicities.len()
        )));
    }
    let sum = multiplicities.iter().copied().fold(0, usize::saturating_add);
    if sum != total {
        return Err(Error::input(format!(
            "its multiplicities add up to {sum}, but its degree and control points call for {total}"
        )));
    }
    Ok(values
        .into_iter()
        .zip(multiplicities)
        .flat_map(|(value, times)| std::iter::repeat_n(value, times))
        .collect())
}
