//! A certified equation, as text and as JSON.

use super::method::Method;
use super::problem::Solution;
use super::stats::Stats;
use crate::certificate::{Certificate, CertificateJson};
use crate::json::{self, Kind, PolynomialJson, Saved, SavedPolynomials};
use crate::parametrization::Parametrization;
use crate::polynomial::Polynomial;
use implicitize_algebra::Variables;
use implicitize_base::{Error, Result};
use serde::{Deserialize, Serialize};

/// A certified implicit equation, or the reduced grevlex Groebner basis or minimal generators of an
/// implicit ideal.
#[derive(Clone, Debug)]
pub struct Equation {
    variables: Variables,
    parameters: Vec<String>,
    input: Input,
    polynomials: Vec<Polynomial>,
    method: Method,
    certificate: Certificate,
    stats: Stats,
    complete: bool,
    minimal: bool,
}

/// What an equation was found from.
#[derive(Clone, Debug)]
enum Input {
    /// It is written as text only when that is asked for.
    Given(Parametrization),
    /// The text that a file holds, if it holds one.
    Saved(Option<String>),
}

impl Equation {
    pub(crate) fn new(input: &Parametrization, variables: Variables, solution: Solution) -> Self {
        let Solution { polys, method, certificate, stats, complete, minimal } = solution;
        Self {
            polynomials: Polynomial::equations(polys, variables.clone()),
            variables,
            parameters: input.parameters(),
            input: Input::Given(input.clone()),
            method,
            certificate,
            stats,
            complete,
            minimal,
        }
    }

    /// The input, as text that reads back as the same functions. A saved file may lack it.
    pub(crate) fn input_text(&self) -> Option<String> {
        match &self.input {
            Input::Given(parametrization) => Some(parametrization.to_text()),
            Input::Saved(text) => text.clone(),
        }
    }

    /// The polynomials, each primitive with a positive leading term. A hypersurface has one.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The coordinates, then the constants, then any square roots.
    pub fn variables(&self) -> &[String] {
        self.variables.names()
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        self.variables.coordinates()
    }

    /// The names of the parameters that were eliminated.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The method that found the answer. It is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// The evidence that the polynomials vanish on the input.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The size of the work.
    pub fn stats(&self) -> &Stats {
        &self.stats
    }

    /// Whether the polynomials generate the whole ideal. Only [`max_degree`](crate::Options::max_degree) leaves it open.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// Whether [`minimal`](crate::Options::minimal) generators were asked for, in place of a Groebner basis.
    pub fn is_minimal(&self) -> bool {
        self.minimal
    }

    /// The prime that the coefficients are taken modulo, unless they are rational.
    pub fn modulus(&self) -> Option<u64> {
        self.variables.modulus()
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(Kind::Equation, &self.json())
    }

    /// Writes what [`to_json`](Self::to_json) returns, without holding it in memory. `Display` streams too.
    ///
    /// It makes many small writes, so give it a buffered writer.
    pub fn write_json(&self, to: impl std::io::Write) -> std::io::Result<()> {
        json::write(Kind::Equation, &self.json(), to)
    }

    /// Reads one result that [`to_json`](Self::to_json) wrote, exactly.
    ///
    /// The certificate is what the file says: nothing is checked again.
    pub fn from_json(text: &str) -> Result<Self> {
        /// The fields that say how an equation was found.
        #[derive(Deserialize)]
        struct History {
            parameters: Vec<String>,
            method: String,
            certificate: CertificateJson,
            stats: Stats,
            #[serde(default)]
            minimal: bool,
        }
        let saved = Saved::open(text)?.require(&SavedPolynomials::KINDS)?;
        let fields: SavedPolynomials = saved.fields()?;
        let History { parameters, method, certificate, stats, minimal } = saved.fields()?;
        let method: Method = method.parse().map_err(|error: Error| error.within("`method`"))?;
        if method == Method::Auto {
            return Err(Error::input("`method` must name the method that ran"));
        }
        let certificate = certificate.read().ok_or_else(|| {
            Error::input("the `kind` and `error_bound` of `certificate` do not agree")
        })?;
        let complete = fields.complete.unwrap_or(true);
        Ok(Self {
            // A search up to some degree may have found nothing.
            polynomials: if complete { fields.polynomials()? } else { fields.list()? },
            variables: fields.variables()?,
            parameters,
            input: Input::Saved(fields.parametrization),
            method,
            certificate,
            stats,
            complete,
            minimal,
        })
    }

    /// The fields of the JSON form, for results that add their own.
    pub(crate) fn json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct Fields<'a, C> {
            variables: &'a [String],
            coordinates: &'a [String],
            parameters: &'a [String],
            #[serde(skip_serializing_if = "Option::is_none")]
            parametrization: Option<String>,
            polynomials: Vec<PolynomialJson<'a>>,
            complete: bool,
            #[serde(skip_serializing_if = "std::ops::Not::not")]
            minimal: bool,
            #[serde(skip_serializing_if = "Option::is_none")]
            modulus: Option<u64>,
            #[serde(serialize_with = "json::displayed")]
            method: Method,
            certificate: C,
            stats: &'a Stats,
        }
        Fields {
            variables: self.variables(),
            coordinates: self.coordinates(),
            parameters: &self.parameters,
            parametrization: self.input_text(),
            polynomials: self.polynomials.iter().map(Into::into).collect(),
            complete: self.complete,
            minimal: self.minimal,
            modulus: self.modulus(),
            method: self.method,
            certificate: self.certificate.json(),
            stats: &self.stats,
        }
    }
}

/// One polynomial per line.
impl std::fmt::Display for Equation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut lines = self.polynomials.iter();
        lines.next().map_or(Ok(()), |first| first.fmt(f))?;
        lines.try_for_each(|polynomial| write!(f, "\n{polynomial}"))
    }
}
