//! Envelopes of families of curves and surfaces.
//!
//! ```
//! use implicitize::envelope::{Options, envelope};
//!
//! let circles = "(x - t)^2 + y^2 = t".parse()?;
//! assert_eq!(envelope(&circles, &Options::new())?.to_string(), "4*y^2 - 4*x - 1");
//! # Ok::<(), implicitize::Error>(())
//! ```

use crate::certificate::challenge;
use crate::json::{self, PolynomialJson};
use crate::{Certificate, Control, Error, ParseOptions, Polynomial, Result, Source};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Fraction, Poly, System, Variables};
use implicitize_syntax::{Purpose, parse_system};
use std::fmt;
use std::str::FromStr;

/// A family of curves or surfaces: an equation in the coordinates and some parameters.
///
/// Further equations may tie the parameters together, as `a^2 + b^2 = 1` does.
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) system: System,
}

impl Family {
    /// Reads an equation such as `x cos(t) + y sin(t) = 1`. [`str::parse`] is the short form.
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let parse = |text: &str| parse_system(text, &options.symbols, Purpose::Family, control);
        source.parse(parse).map(|system| Self { system })
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.system.variables
    }

    /// The names of the parameters that choose a member.
    pub fn parameters(&self) -> Vec<String> {
        implicitize_algebra::Parameter::names(&self.system.parameters)
    }

    /// The names of the symbols that stay in the answer.
    pub fn constants(&self) -> &[String] {
        &self.system.constants
    }

    /// Real polynomials that are free of the parameters, with names for their variables.
    pub(crate) fn named(&self, polys: &[Poly]) -> Vec<Polynomial> {
        let System { parameters, variables, constants, radicands, .. } = &self.system;
        let variables = Variables::real(variables, constants, radicands);
        let count = variables.count();
        let shorten = |poly: &Poly| {
            let kept = parameters.len()..parameters.len() + count;
            poly.map_exponents(count, |old, new| new.copy_from_slice(&old[kept.clone()]))
        };
        Polynomial::equations(polys.iter().map(shorten).collect(), variables.clone())
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&Source::new(text), &ParseOptions::new(), &Control::new())
    }
}

/// Options of [`envelope`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    seed: u64,
    control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random samples. The answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }
}

/// The envelope of `family` over the complex numbers, for generic values of its constants.
///
/// What is set apart from the envelope is also told to the options' control, as notes. A family
/// that has no envelope is an error of the kind [`NoAnswer`](crate::ErrorKind::NoAnswer), whose
/// message lists what there is instead.
pub fn envelope(family: &Family, options: &Options) -> Result<Envelope> {
    let (system, parameters) = (&family.system, family.parameters());
    if parameters.len() < system.parameters.len() {
        return Err(Error::no_answer(
            "the family is not algebraic: a parameter occurs in functions that no polynomial relates",
        ));
    }
    let ring = Ring { seed: options.seed, ..Ring::new(&system.radicands, &options.control) };
    let fraction =
        |(f, g): (&Poly, &Poly)| Fraction { numerator: f.clone(), denominator: g.clone() };
    let equations: Vec<_> =
        system.polynomials.iter().zip(&system.denominators).map(fraction).collect();
    let coordinates = system.variables.len();
    let critical = implicitize_elimination::Family {
        ring,
        parameters: &system.parameters,
        coordinates,
        equations: &equations,
    }
    .critical_set(|polys| challenge(polys.iter(), &system.radicands))?;
    let exists = !ring.is_scalar(&critical.envelope);
    let found = Envelope {
        polynomial: family.named(&[critical.envelope]).remove(0),
        members: (!ring.is_scalar(&critical.members))
            .then(|| family.named(&[critical.members]).remove(0)),
        points: critical.points.iter().map(|equations| family.named(equations)).collect(),
        parameters,
        method: if critical.by_discriminant { "discriminant" } else { "groebner" },
        certificate: Certificate::agreement(critical.checks),
    };
    if !exists {
        let lines: Vec<String> = [implicitize_elimination::NO_ENVELOPE.into()]
            .into_iter()
            .chain(found.apart())
            .collect();
        return Err(Error::no_answer(lines.join("\n  ")));
    }
    found.apart().for_each(|line| options.control.note(line));
    Ok(found)
}

/// The result of [`envelope`]. `Display` writes its polynomial.
#[derive(Clone, Debug)]
pub struct Envelope {
    polynomial: Polynomial,
    members: Option<Polynomial>,
    points: Vec<Vec<Polynomial>>,
    parameters: Vec<String>,
    method: &'static str,
    certificate: Certificate,
}

impl Envelope {
    /// The equation of the envelope. It is squarefree and may be reducible.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The product of the critical components that are members of the family, or parts of members,
    /// such as a tangent at an inflection.
    pub fn members(&self) -> Option<&Polynomial> {
        self.members.as_ref()
    }

    /// The equations of each critical set of lower dimension, such as a point on every member.
    pub fn points(&self) -> &[Vec<Polynomial>] {
        &self.points
    }

    /// The evidence that the answer is right.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        fn list<'a>(all: impl IntoIterator<Item = &'a Polynomial>) -> Vec<PolynomialJson<'a>> {
            all.into_iter().map(Into::into).collect()
        }
        let variables = self.polynomial.variables();
        json::line(
            json::Kind::Envelope,
            &serde_json::json!({
                "variables": variables,
                "coordinates": variables[..self.polynomial.dimension()],
                "parameters": self.parameters,
                "polynomials": list([&self.polynomial]),
                "members": list(&self.members),
                "points": self.points.iter().map(list).collect::<Vec<_>>(),
                "method": self.method,
                "certificate": self.certificate.json(),
                "stats": {"degree": self.polynomial.degree(), "terms": self.polynomial.terms().len()},
            }),
        )
    }

    /// A line of text for each thing that is set apart.
    fn apart(&self) -> impl Iterator<Item = String> {
        let members =
            self.members.iter().map(|m| format!("set apart, as members of the family: {m} = 0"));
        members.chain(self.points.iter().map(|equations| {
            let equations: Vec<String> = equations.iter().map(|e| format!("{e} = 0")).collect();
            let finite = equations.len() >= self.polynomial.dimension();
            let what = if finite { "isolated points" } else { "a set of lower dimension" };
            format!("set apart, as {what}: {}", equations.join(", "))
        }))
    }
}

impl fmt::Display for Envelope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.polynomial.fmt(f)
    }
}
