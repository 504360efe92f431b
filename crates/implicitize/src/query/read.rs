//! Shapes from equations and from saved results.

use super::part::{no_value, radicands};
use super::shape::check_dimension;
use super::{Part, Shape};
use crate::approx::Approximation;
use crate::cad::saved::SourceJson;
use crate::certificate::certify;
use crate::json::{Kind, Saved, SavedPolynomials};
use crate::ranges::{Range, assign};
use crate::{Certify, Control, Error, ErrorKind, Parametrization, Polynomial, Result};
use implicitize_algebra::{ParameterKind, Poly, RationalMap, Variables};
use implicitize_base::{option, option_set_to};
use implicitize_query::Sheet;
use implicitize_syntax::{Functions, Symbols, parse_functions, parse_map, parse_rational};
use serde::Deserialize;
use std::f64::consts::TAU;

/// The highest degree of a saved polynomial that is queried.
const MAX_DEGREE: u64 = 10_000;

/// What the caller says about an input.
pub(super) struct Reader<'a> {
    pub symbols: &'a Symbols,
    pub ranges: &'a [Range],
    pub control: &'a Control,
}

/// Reads with nothing said and no limit.
pub(super) fn plainly(read: impl FnOnce(&Reader<'_>) -> Result<Shape>) -> Result<Shape> {
    read(&Reader { symbols: &Symbols::default(), ranges: &[], control: &Control::new() })
}

impl Reader<'_> {
    /// Refuses symbols and ranges, which `what` has no use for.
    pub fn take_nothing(&self, what: &str) -> Result<()> {
        let Symbols { parameters, values } = self.symbols;
        match parameters.is_none() && values.is_empty() && self.ranges.is_empty() {
            true => Ok(()),
            false => Err(Error::input(format!("{what} has its own domain and no symbols"))
                .with_help(format!(
                    "leave out {}, {} and {}",
                    option("domain"),
                    option("params"),
                    option("set")
                ))),
        }
    }

    /// The one part that equations give.
    pub fn equations(&self, text: &str) -> Result<Shape> {
        let functions = parse_functions(text, self.symbols, self.control)?;
        let coordinates = functions.coordinates.clone();
        check_dimension(coordinates.len())?;
        let map = self.exact_map(text)?;
        let count = functions.parameters.len();
        let rank = map.as_ref().map_or(count, |map| {
            map.independent_parameters(&mut implicitize_base::random(0, 0)).len()
        });
        if rank == 0 || rank >= coordinates.len() {
            return Err(Error::input(format!(
                "these equations have {} coordinates in {rank} parameters",
                coordinates.len()
            ))
            .with_help("give a curve in the plane or in space, or a surface in space"));
        }
        let given = self.given_ranges(&functions)?;
        let mut part = Part::default();
        if rank == count {
            let range = |(name, given): (&String, &Option<[f64; 2]>)| {
                given.map_or_else(|| natural_range(map.as_ref(), name), Ok)
            };
            let ranges =
                functions.parameters.iter().zip(&given).map(range).collect::<Result<_>>()?;
            part.parameters = functions.parameters.clone();
            part.sheet = Some(Sheet::formula(functions.into(), ranges));
        } else if given.iter().any(Option::is_some) {
            return Err(Error::input("the parameters are redundant, so they can have no domain"));
        } else {
            self.control.note("the parameters are redundant, so only the equation is used");
        }
        part.map = map.map(|map| Parametrization::from_map(in_order(map, &part.parameters)));
        Ok(Shape { coordinates, parts: vec![part] })
    }

    /// The map, if the functions are rational in one variable for each parameter.
    fn exact_map(&self, text: &str) -> Result<Option<RationalMap>> {
        let map = match parse_map(text, self.symbols, &self.control.silent()) {
            Err(error) if matches!(error.kind(), ErrorKind::Input | ErrorKind::NoAnswer) => None,
            other => Some(other?),
        };
        Ok(map
            .filter(|m| m.constants.is_empty() && m.parameter_names().len() == m.parameters.len()))
    }

    /// The range that the caller or else the text gives to each parameter.
    fn given_ranges(&self, functions: &Functions) -> Result<Vec<Option<[f64; 2]>>> {
        let given = assign(self.ranges, &functions.parameters)?;
        Ok(given.iter().zip(&functions.ranges).map(|(given, own)| given.or(*own)).collect())
    }

    /// The parts of all the results in a file of JSON.
    pub fn saved(&self, text: &str) -> Result<Shape> {
        Shape::join(Saved::each(text, |saved| self.result(saved)))
    }

    fn result(&self, saved: Saved<'_>) -> Result<Shape> {
        #[derive(Deserialize)]
        struct OfPiece {
            source: Option<SourceJson>,
        }
        self.control.check()?;
        let saved =
            saved.require(&[Kind::Approximation, Kind::Equation, Kind::Envelope, Kind::Basis])?;
        if saved.kind == Some(Kind::Approximation) {
            self.take_nothing("a saved fit")?;
            return Approximation::from_saved(&saved).map(Shape::from);
        }
        let fields: SavedPolynomials = saved.fields()?;
        let (polynomials, complete) = (fields.polynomials()?, fields.complete != Some(false));
        let Some(source) = saved.fields::<OfPiece>()?.source else {
            return self.solved(polynomials, complete, fields.parametrization.as_deref());
        };
        self.take_nothing("a saved piece")?;
        self.adopt(source.to_piece()?.into(), polynomials, complete)
    }

    /// The shape of known polynomials, with the text of their parametrization if there is one.
    pub fn solved(
        &self,
        polynomials: Vec<Polynomial>,
        complete: bool,
        text: Option<&str>,
    ) -> Result<Shape> {
        if let Some(text) = text {
            let shape = self.equations(text)?;
            // With values for its constants a map may have a simpler equation.
            let is_same = radicands(&polynomials[0]).is_ok();
            return if is_same { self.adopt(shape, polynomials, complete) } else { Ok(shape) };
        }
        if !self.ranges.is_empty() || self.symbols.parameters.is_some() {
            return Err(Error::input("this result has no parameters").with_help(format!(
                "leave out {} and {}",
                option("domain"),
                option("params")
            )));
        }
        if !complete {
            self.control
                .note("the saved polynomials may not be all, so their zeros may be too many");
        }
        let first = &polynomials[0];
        let coordinates = first.variables.coordinates().to_vec();
        check_dimension(coordinates.len())?;
        check_degree(&polynomials)?;
        let part = Part { polynomials: self.with_values(&polynomials)?.into(), ..Part::default() };
        Ok(Shape { coordinates, parts: vec![part] })
    }

    /// Gives saved polynomials to the one part of `shape`, once they are seen to vanish on it.
    fn adopt(
        &self,
        mut shape: Shape,
        polynomials: Vec<Polynomial>,
        complete: bool,
    ) -> Result<Shape> {
        let Some(Parametrization { map, .. }) = shape.parts[0].parametrization() else {
            return Ok(shape);
        };
        if !complete || *polynomials[0].variables != map.equation_variables() {
            return Ok(shape);
        }
        check_degree(&polynomials)?;
        let polys: Vec<Poly> = polynomials.iter().map(|p| p.poly.clone()).collect();
        if certify(&map, &polys, Certify::Probable, &self.control.silent())?.is_none() {
            return Err(Error::input(
                "the saved polynomials do not vanish on the saved parametrization",
            ));
        }
        shape.parts[0].polynomials = polynomials.into();
        Ok(shape)
    }

    /// The polynomials with the caller's rational values in the place of their constants.
    fn with_values(&self, polynomials: &[Polynomial]) -> Result<Vec<Polynomial>> {
        let variables = &polynomials[0].variables;
        let names = variables.names();
        let is_kept =
            |&k: &usize| k < variables.coordinates().len() || k >= variables.symbols().len();
        let (kept, constants): (Vec<usize>, Vec<usize>) = (0..names.len()).partition(is_kept);
        let values = &self.symbols.values;
        if let Some((name, _)) =
            values.iter().find(|(name, _)| constants.iter().all(|&k| names[k] != *name))
        {
            return Err(Error::input(format!("there is no constant `{name}` to set")));
        }
        let mut polys: Vec<Poly> = polynomials.iter().map(|p| p.poly.clone()).collect();
        for &k in &constants {
            let (_, text) = values
                .iter()
                .rfind(|(name, _)| *name == names[k])
                .ok_or_else(|| no_value(&names[k]))?;
            let (above, below) = parse_rational(text)?.into_parts();
            let [above, below] =
                [above, below.into()].map(|value| Poly::constant(names.len(), value));
            polys.iter_mut().for_each(|p| *p = p.substitute(k, &above, &below, p.degree_in(k)));
        }
        let narrowed = |p: &Poly| {
            p.map_exponents(kept.len(), |old, new| {
                kept.iter().zip(new).for_each(|(&k, e)| *e = old[k])
            })
        };
        let polys: Vec<Poly> = polys.iter().filter(|p| !p.is_zero()).map(narrowed).collect();
        let found = Polynomial::all(
            polys,
            Variables::new(variables.coordinates(), &[], variables.radicands()),
        );
        if found.is_empty() || found.iter().any(|p| p.degree() == 0) {
            return Err(Error::no_answer("these polynomials define no curve or surface"));
        }
        Ok(found)
    }
}

/// The map with its two parameters in the order of `names`.
fn in_order(mut map: RationalMap, names: &[String]) -> RationalMap {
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

fn check_degree(polynomials: &[Polynomial]) -> Result<()> {
    match polynomials.iter().all(|polynomial| polynomial.poly.degree() <= MAX_DEGREE) {
        true => Ok(()),
        false => Err(Error::limit(format!("the degree is past the limit of {MAX_DEGREE}"))),
    }
}

/// The range of a parameter that was given none: all real values, or one period of an angle.
pub(super) fn natural_range(map: Option<&RationalMap>, name: &str) -> Result<[f64; 2]> {
    let parameter = map.and_then(|map| map.parameters.iter().find(|p| p.name == name));
    Ok(match parameter.map(|parameter| parameter.kind) {
        Some(ParameterKind::Angle(q)) => [0.0, TAU * f64::from(q)],
        Some(ParameterKind::Turns(q)) => [0.0, f64::from(q)],
        Some(ParameterKind::Power(q)) if q % 2 == 0 => [0.0, f64::INFINITY],
        Some(_) => [f64::NEG_INFINITY, f64::INFINITY],
        None => {
            return Err(Error::input(format!(
                "the functions are not rational, so `{name}` needs a range"
            ))
            .with_help(format!(
                "give one as with {}",
                option_set_to("domain", format_args!("{name}=0..2*pi"))
            )));
        }
    })
}
