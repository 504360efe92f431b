//! The pipeline: from a parametrization to its certified equations.

use crate::certificate::certify;
use crate::json::{self, PolynomialJson};
use crate::{Certificate, Error, Method, Options, Parametrization, Polynomial, Result};
use crate::{classical, ideal, modular, saved, svd};
use implicitize_algebra::{Poly, RationalMap};
use serde::Serialize;

/// The implicit equation of `parametrization`, or its implicit ideal if it is not a hypersurface.
///
/// The answer has no extra factor, whatever base points or redundant parameters the input has, and
/// it has passed the check that [`Equation::certificate`] describes.
pub fn equation(parametrization: &Parametrization, options: &Options) -> Result<Equation> {
    let problem = Problem::new(&parametrization.map, options)?;
    let solution = match options.method {
        Method::Sylvester | Method::Bezout | Method::MuBasis => classical::solve(&problem),
        _ if !problem.is_hypersurface() || options.max_degree.is_some() => ideal::solve(&problem),
        Method::Groebner => ideal::solve(&problem),
        Method::Auto | Method::Modular => modular::solve(&problem),
        Method::Svd => svd::solve(&problem),
    }?;
    Ok(Equation::new(problem.original, solution))
}

/// A parametrization made ready for any method.
pub(crate) struct Problem<'a> {
    /// The map as it was given. Answers are certified against it.
    pub original: &'a RationalMap,
    /// A map with the same image whose parameters are independent: their number is the dimension.
    pub map: RationalMap,
    pub options: &'a Options,
}

impl<'a> Problem<'a> {
    /// Finds the dimension and fixes redundant parameters. An image that fills its space is refused.
    pub fn new(original: &'a RationalMap, options: &'a Options) -> Result<Self> {
        let mut random = implicitize_base::random(options.seed, u64::MAX);
        let independent = original.independent_parameters(&mut random);
        if independent.len() == original.coordinates.len() {
            return Err(no_relation(original));
        }
        Ok(Self { original, map: original.keep_parameters(&independent, &mut random).0, options })
    }

    /// Whether one equation defines the image.
    pub fn is_hypersurface(&self) -> bool {
        self.map.parameters.len() + 1 == self.map.coordinates.len()
    }

    /// The only way to a [`Solution`]. `None` means that a candidate does not vanish on the map.
    ///
    /// Candidates are in the map's `equation_variables`. The method answers for their minimality.
    pub fn certify(
        &self,
        candidates: &[Poly],
        method: Method,
        stats: Stats,
    ) -> Result<Option<Solution>> {
        let polys: Vec<Poly> = candidates.iter().map(Poly::primitive).collect();
        let certificate =
            certify(self.original, &polys, self.options.certify, &self.options.control)?;
        Ok(certificate.map(|certificate| Solution {
            polys,
            method,
            certificate,
            stats,
            complete: true,
        }))
    }
}

fn no_relation(map: &RationalMap) -> Error {
    let names = map.parameter_names();
    if names.len() < map.parameters.len() {
        return Error::no_answer(
            "the coordinates satisfy no polynomial equation: the map is transcendental",
        )
        .with_help("`approx` with a --domain fits a polynomial to any smooth piece");
    }
    Error::no_answer(format!(
        "the coordinates satisfy no polynomial equation: with {} free, the image fills the space",
        names.join(", ")
    ))
    .with_help("if some of these symbols are constants, name the others with `params:` or --params")
}

/// Certified polynomials, not yet named.
pub(crate) struct Solution {
    polys: Vec<Poly>,
    method: Method,
    certificate: Certificate,
    stats: Stats,
    /// Whether the polynomials are known to generate the whole ideal.
    pub complete: bool,
}

/// The size of the work behind an answer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Stats {
    /// The algorithm that ran, within the method.
    pub route: String,
    /// The number of columns of the matrix, or zero if there was none.
    pub columns: usize,
    /// The number of primes that the answer was computed modulo.
    pub primes: usize,
    /// The number of further primes that were found to be unlucky and dropped.
    pub unlucky_primes: usize,
}

/// A certified implicit equation, or the reduced grevlex Groebner basis of an implicit ideal.
#[derive(Clone, Debug)]
pub struct Equation {
    pub(crate) variables: Vec<String>,
    pub(crate) coordinates: usize,
    pub(crate) parameters: Vec<String>,
    /// The input, as text that reads back as the same functions. A saved file may lack it.
    pub(crate) parametrization: Option<String>,
    pub(crate) polynomials: Vec<Polynomial>,
    pub(crate) method: Method,
    pub(crate) certificate: Certificate,
    pub(crate) stats: Stats,
    pub(crate) complete: bool,
}

impl Equation {
    pub(crate) fn new(map: &RationalMap, solution: Solution) -> Self {
        let Solution { polys, method, certificate, stats, complete } = solution;
        let (variables, coordinates) = (map.equation_variables(), map.coordinates.len());
        let polynomials = Polynomial::equations(polys, variables.clone(), coordinates);
        let parameters = map.parameter_names();
        Self {
            variables,
            coordinates,
            parameters,
            parametrization: Some(saved::map_text(map)),
            polynomials,
            method,
            certificate,
            stats,
            complete,
        }
    }

    /// The polynomials, each primitive with a positive leading term. A hypersurface has one.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The coordinates, then the constants, then any square roots.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.variables[..self.coordinates]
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

    /// Whether the polynomials generate the whole ideal. Only [`Options::max_degree`] leaves it open.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(&self.json())
    }

    /// The fields of the JSON form, for results that add their own.
    pub(crate) fn json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct Fields<'a, C> {
            variables: &'a [String],
            coordinates: &'a [String],
            parameters: &'a [String],
            #[serde(skip_serializing_if = "Option::is_none")]
            parametrization: Option<&'a str>,
            polynomials: Vec<PolynomialJson<'a>>,
            complete: bool,
            #[serde(serialize_with = "json::displayed")]
            method: Method,
            certificate: C,
            stats: &'a Stats,
        }
        Fields {
            variables: &self.variables,
            coordinates: self.coordinates(),
            parameters: &self.parameters,
            parametrization: self.parametrization.as_deref(),
            polynomials: self.polynomials.iter().map(Into::into).collect(),
            complete: self.complete,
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
