//! Implicit equations as queries use them: polynomials in the coordinates and square roots alone.

use crate::exact::decimal;
use implicitize_algebra::{IBig, Poly, Variables};
use implicitize_base::{Control, Error, Result, constant_set_to};
use implicitize_syntax::{Purpose, Symbols, parse_functions, parse_rational, parse_system};

/// The highest degree of a polynomial that is queried.
const MAX_DEGREE: u64 = 10_000;
/// The names that are coordinates wherever they stand.
const AXES: [&str; 3] = ["x", "y", "z"];

/// Polynomials whose common zeros are a curve or surface.
#[derive(Clone, Debug)]
pub struct Equations {
    /// Their variables: the coordinates, any constants, and square roots.
    pub variables: Variables,
    /// At least one polynomial.
    pub polys: Vec<Poly>,
}

impl Equations {
    /// The implicit equations in `text`, such as `x^2 + y^2 = 2` or `z = 0`, or `None` if it is a
    /// parametrization, or is meant to be one.
    ///
    /// The coordinates are `x` and `y`, with `z` if it occurs, or else the names that are there.
    pub fn read(text: &str, symbols: &Symbols, control: &Control) -> Result<Option<Self>> {
        let silent = control.silent();
        let functions = parse_functions(text, symbols, &silent).ok();
        if functions.as_ref().is_some_and(|functions| functions.coordinates.len() > 1) {
            return Ok(None);
        }
        let is_axis = |name: &String| AXES.contains(&name.as_str());
        let system = parse_system(text, symbols, Purpose::Ideal, &silent).ok();
        control.check()?;
        // An angle or an exponential comes back as a parameter.
        let Some(system) = system.filter(|system| system.parameters.is_empty()) else {
            let is_graph =
                functions.is_some_and(|functions| functions.parameters.iter().any(is_axis));
            let refusal = Error::input("an implicit equation must be a polynomial").with_help(
                "give other functions parametrically, as in `x = t; y = sin(t); 0 <= t <= 10`",
            );
            return if is_graph { Err(refusal) } else { Ok(None) };
        };
        let is_single = system.polynomials.len() == 1;
        let names: Vec<String> =
            system.variables.iter().chain(&system.constants).cloned().collect();
        let coordinates: Vec<String> = if names.iter().any(is_axis) {
            let dimension = if names.iter().any(|name| name == AXES[2]) { 3 } else { 2 };
            AXES[..dimension].iter().map(|&name| name.into()).collect()
        } else {
            system.variables.clone()
        };
        match names.iter().find(|name| !coordinates.contains(name)) {
            Some(constant) if is_single => return Err(no_value(constant)),
            None if (2..=3).contains(&coordinates.len()) => {}
            _ => return Ok(None),
        }
        // The text is read again for its notes.
        parse_system(text, symbols, Purpose::Ideal, control)?;
        let read = Self {
            variables: Variables::new(&names, &[], &system.radicands),
            polys: system.polynomials,
        };
        read.in_coordinates(&coordinates).map(Self::checked).transpose()
    }

    /// One polynomial with floating-point `terms`, each taken as its shortest decimal.
    pub fn from_decimals(variables: Variables, terms: &[(Vec<u32>, f64)]) -> Result<Self> {
        let count = variables.count();
        if terms.iter().any(|(exponents, _)| {
            exponents.len() != count || exponents.iter().any(|&e| u64::from(e) > MAX_DEGREE)
        }) {
            return Err(Error::input(format!(
                "each term must have {count} exponents, at most {MAX_DEGREE}"
            )));
        }
        let fractions: Vec<_> =
            terms.iter().map(|&(_, coefficient)| decimal(coefficient)).collect();
        // Each denominator divides a power of ten, which this one is at least.
        let places =
            fractions.iter().map(|f| 4 * f.denominator().to_string().len()).max().unwrap_or(0);
        let scale = IBig::from(10).pow(places);
        let integers = terms
            .iter()
            .zip(&fractions)
            .map(|((exponents, _), f)| (exponents, f.numerator() * &scale / f.denominator()));
        Ok(Self { variables, polys: vec![Poly::from_terms(count, integers)] })
    }

    /// The same polynomials in these coordinates, if all that they use are among them.
    pub fn in_coordinates(&self, coordinates: &[String]) -> Option<Self> {
        let variables =
            Variables::new(coordinates, self.variables.constants(), self.variables.radicands());
        let place = |name: &String| variables.names().iter().position(|other| other == name);
        let places: Vec<Option<usize>> = self.variables.names().iter().map(place).collect();
        let is_lost =
            |k: usize| places[k].is_none() && self.polys.iter().any(|poly| poly.degree_in(k) > 0);
        (!(0..places.len()).any(is_lost))
            .then(|| Self { polys: self.moved(&places, variables.count()), variables })
    }

    /// The polynomials with the rational `values` in the place of their constants.
    pub fn with_values(mut self, values: &[(String, String)]) -> Result<Self> {
        let (coordinates, constants) = (self.variables.coordinates(), self.variables.constants());
        if let Some((name, _)) = values.iter().find(|(name, _)| !constants.contains(name)) {
            return Err(Error::input(format!("there is no constant `{name}` to set")));
        }
        for (k, constant) in (coordinates.len()..).zip(constants) {
            let (_, text) = values
                .iter()
                .rfind(|(name, _)| name == constant)
                .ok_or_else(|| no_value(constant))?;
            let (above, below) = parse_rational(text)?.into_parts();
            let [above, below] =
                [above, below.into()].map(|value| Poly::constant(self.variables.count(), value));
            self.polys
                .iter_mut()
                .for_each(|p| *p = p.substitute(k, &above, &below, p.degree_in(k)));
        }
        let variables = Variables::new(coordinates, &[], self.variables.radicands());
        let places: Vec<_> = self
            .variables
            .names()
            .iter()
            .map(|name| variables.names().iter().position(|n| n == name))
            .collect();
        Self { polys: self.moved(&places, variables.count()), variables }.checked()
    }

    /// The polynomials in `count` variables, with each old one at its place.
    fn moved(&self, places: &[Option<usize>], count: usize) -> Vec<Poly> {
        let of_poly = |poly: &Poly| {
            poly.map_exponents(count, |old, new| {
                new.fill(0);
                places
                    .iter()
                    .zip(old)
                    .for_each(|(place, &e)| place.iter().for_each(|&k| new[k] = e));
            })
        };
        self.polys.iter().map(of_poly).collect()
    }

    /// Itself without zero polynomials, if it defines anything and is within the limits.
    pub fn checked(mut self) -> Result<Self> {
        self.polys.retain(|poly| !poly.is_zero());
        let dimension = self.variables.coordinates().len();
        let is_constant = |poly: &Poly| (0..dimension).all(|k| poly.degree_in(k) == 0);
        if self.polys.is_empty() || self.polys.iter().any(is_constant) {
            return Err(Error::no_answer("these polynomials define no curve or surface"));
        }
        if self.polys.iter().any(|poly| poly.degree() > MAX_DEGREE) {
            return Err(Error::limit(format!("the degree is past the limit of {MAX_DEGREE}")));
        }
        Ok(self)
    }
}

/// The error for a constant that was given no value.
pub fn no_value(constant: &str) -> Error {
    Error::input(format!("the constant `{constant}` has no value"))
        .with_help(format!("give it one, as with {}", constant_set_to(constant, 1)))
}
