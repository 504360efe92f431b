//! Parametric equations as queries use them: functions on a domain and, if there is one, an exact map.

use crate::sheet::Sheet;
use implicitize_algebra::{ParameterKind, RationalMap};
use implicitize_base::{Control, Error, ErrorKind, Result, option_set_to};
use implicitize_syntax::{Functions, Symbols, parse_map_on};
use std::f64::consts::TAU;

/// A curve or surface that is given by formulas.
pub struct Formula {
    /// The functions on their domain, unless the parameters are redundant.
    pub sheet: Option<Sheet>,
    /// The exact map that equals them there, if they are rational in one variable for each parameter.
    pub map: Option<RationalMap>,
}

impl Formula {
    /// From the `functions` of `text`. The `given` range of a parameter comes before that of the text.
    pub fn new(
        functions: Functions,
        text: &str,
        symbols: &Symbols,
        given: &[Option<[f64; 2]>],
        control: &Control,
    ) -> Result<Self> {
        let names = &functions.parameters;
        let given: Vec<_> =
            given.iter().zip(&functions.ranges).map(|(given, own)| given.or(*own)).collect();
        let map = exact_map(text, symbols, names, &given, control)?;
        let mut random = implicitize_base::random(0, 0);
        let rank =
            map.as_ref().map_or(names.len(), |map| map.independent_parameters(&mut random).len());
        let dimension = functions.coordinates.len();
        if rank == 0 || rank >= dimension {
            return Err(Error::input(format!(
                "these equations have {dimension} coordinates in {rank} parameters"
            ))
            .with_help("give a curve in the plane or in space, or a surface in space"));
        }
        if rank < names.len() {
            if given.iter().any(Option::is_some) {
                return Err(Error::input(
                    "the parameters are redundant, so they can have no domain",
                ));
            }
            control.note("the parameters are redundant, so only the equation is used");
            return Ok(Self { sheet: None, map });
        }
        let range = |(name, given): (&String, Option<[f64; 2]>)| match given {
            Some(range) => Ok(one_period_if_endless(map.as_ref(), name, range)),
            None => natural_range(map.as_ref(), name),
        };
        let ranges = names.iter().zip(given).map(range).collect::<Result<_>>()?;
        let map = map.map(|map| with_parameter_order(map, names));
        Ok(Self { sheet: Some(Sheet::formula(functions.into(), ranges)), map })
    }
}

fn exact_map(
    text: &str,
    symbols: &Symbols,
    names: &[String],
    ranges: &[Option<[f64; 2]>],
    control: &Control,
) -> Result<Option<RationalMap>> {
    let domain: Vec<_> = names
        .iter()
        .zip(ranges)
        .filter_map(|(name, range)| Some((name.clone(), (*range)?)))
        .collect();
    match parse_map_on(text, symbols, &domain, &control.silent()) {
        Ok(map) => Ok(Some(map).filter(|map| {
            map.constants.is_empty() && map.parameter_names().len() == map.parameters.len()
        })),
        Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::NoAnswer) => Ok(None),
        // A degree past the limits of exact work is none to enclosures, given a domain.
        Err(error) if error.kind() == ErrorKind::Limit && domain.len() == names.len() => {
            control.check().map(|()| None)
        }
        Err(error) => Err(error),
    }
}

/// The map with its two parameters in the order of `names`.
fn with_parameter_order(mut map: RationalMap, names: &[String]) -> RationalMap {
    if names.len() == 2 && map.parameters[0].name != names[0] {
        map.parameters.swap(0, 1);
        for poly in map.fractions.iter_mut().flat_map(|f| [&mut f.numerator, &mut f.denominator]) {
            *poly = poly.map_exponents(poly.variables(), |old, new| {
                new.copy_from_slice(old);
                new.swap(0, 1);
            });
        }
    }
    map
}

/// One period from the finite end of a range such as `t >= 0`, if the parameter is an angle.
fn one_period_if_endless(map: Option<&RationalMap>, name: &str, [low, high]: [f64; 2]) -> [f64; 2] {
    match natural_range(map, name) {
        Ok([_, period]) if period.is_finite() && low.is_finite() && high.is_infinite() => {
            [low, low + period]
        }
        Ok([_, period]) if period.is_finite() && low.is_infinite() && high.is_finite() => {
            [high - period, high]
        }
        _ => [low, high],
    }
}

/// The range of a parameter that was given none: all real values, or one period of an angle.
pub fn natural_range(map: Option<&RationalMap>, name: &str) -> Result<[f64; 2]> {
    let Some(parameter) = map.and_then(|map| map.parameters.iter().find(|p| p.name == name)) else {
        let example = option_set_to("domain", format_args!("{name}=0..2*pi"));
        return Err(Error::input(format!(
            "the functions are not rational, so `{name}` needs a range"
        ))
        .with_help(format!("give one as with {example}")));
    };
    Ok(match parameter.kind {
        ParameterKind::Angle(q) => [0.0, TAU * f64::from(q)],
        ParameterKind::Turns(q) => [0.0, f64::from(q)],
        ParameterKind::Power(q) if q % 2 == 0 => [0.0, f64::INFINITY],
        _ => [f64::NEG_INFINITY, f64::INFINITY],
    })
}
