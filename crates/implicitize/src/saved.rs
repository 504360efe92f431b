//! Reading back what `equation` saved as JSON.

mod text;

pub(crate) use text::map_text;

use crate::certificate::CertificateJson;
use crate::{Equation, Error, Method, Polynomial, Result, Stats, json};
use implicitize_algebra::{IBig, MonomialOrder, Poly};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The most variables of a saved polynomial: all that the text of a map can give.
const MAX_VARIABLES: usize = 1024;
/// The largest exponent in a saved polynomial.
const MAX_EXPONENT: u32 = 10_000_000;
/// The most digits in a saved coefficient.
const MAX_DIGITS: usize = 5_000_000;

/// The fields that `equation`, `envelope` and `groebner` all write.
#[derive(Deserialize)]
pub(crate) struct PolynomialsJson {
    variables: Vec<String>,
    pub coordinates: Vec<String>,
    polynomials: Vec<TermsJson>,
    pub parametrization: Option<String>,
    pub complete: Option<bool>,
    order: Option<String>,
}

#[derive(Deserialize)]
struct TermsJson {
    terms: Vec<TermJson>,
}

#[derive(Deserialize)]
struct TermJson {
    exponents: Vec<u32>,
    coefficient: String,
}

/// The fields that say how an equation was found.
#[derive(Deserialize)]
struct HistoryJson {
    parameters: Vec<String>,
    method: String,
    certificate: CertificateJson,
    stats: Stats,
}

impl Equation {
    /// Reads one result that [`to_json`](Self::to_json) wrote, exactly.
    ///
    /// The certificate is what the file says: nothing is checked again.
    pub fn from_json(text: &str) -> Result<Self> {
        let fields: PolynomialsJson = versioned(text)?;
        let HistoryJson { parameters, method, certificate, stats } = parse(text)?;
        let method: Method = method.parse().map_err(|error: Error| error.within("`method`"))?;
        if method == Method::Auto {
            return Err(Error::input("`method` must name the method that ran"));
        }
        Ok(Self {
            polynomials: fields.polynomials()?,
            coordinates: fields.coordinates.len(),
            variables: fields.variables,
            parameters,
            parametrization: fields.parametrization,
            method,
            certificate: certificate.read().ok_or_else(|| {
                Error::input("the `kind` and `error_bound` of `certificate` do not agree")
            })?,
            stats,
            complete: fields.complete.unwrap_or(true),
        })
    }
}

impl Polynomial {
    /// The polynomials of one result that `equation`, `envelope` or `groebner` saved as JSON, exactly.
    pub fn all_from_json(text: &str) -> Result<Vec<Self>> {
        versioned::<PolynomialsJson>(text)?.list()
    }
}

/// The fields of a saved result, if this version knows its `format`.
pub(crate) fn versioned<T: DeserializeOwned>(text: &str) -> Result<T> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    match parse::<Version>(text)?.format {
        json::FORMAT => parse(text),
        format => Err(Error::input(format!("format {format} is unknown to this version"))),
    }
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| unreadable(text, &cause))
}

/// The error that points at the place in `text` where reading it as JSON failed.
pub(crate) fn unreadable(text: &str, cause: &serde_json::Error) -> Error {
    let lines = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
    let start = (0..=offset.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
    let end = start + text[start..].chars().next().map_or(0, char::len_utf8);
    let cause = cause.to_string();
    let cause: String = cause.split(" at line ").next().unwrap_or("").chars().take(200).collect();
    Error::input(format!("this is no saved result: {cause}")).at(text, start..end)
}

impl PolynomialsJson {
    /// The polynomials, at least one and none zero.
    pub fn polynomials(&self) -> Result<Vec<Polynomial>> {
        match self.polynomials.is_empty() {
            true => Err(Error::input("`polynomials` is empty")),
            false => self.list(),
        }
    }

    fn list(&self) -> Result<Vec<Polynomial>> {
        let names = &self.variables;
        if names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("`variables` is past the limit of {MAX_VARIABLES}")));
        }
        if self.coordinates.is_empty() || !names.starts_with(&self.coordinates) {
            return Err(Error::input("`variables` must start with the `coordinates`"));
        }
        let is_name = |k: usize| {
            let is_letter = |c: char| c.is_alphanumeric() || "_'".contains(c);
            let plain = !names[k].is_empty() && names[k].chars().all(is_letter);
            let root = k >= self.coordinates.len() && radicand(&names[k]).is_some();
            (plain || root) && !names[..k].contains(&names[k])
        };
        if let Some(k) = (0..names.len()).find(|&k| !is_name(k)) {
            return Err(Error::input(format!("`variables[{k}]` is no name, or is repeated")));
        }
        let read = |(k, listed): (usize, &TermsJson)| {
            listed.read(names).map_err(|error| error.within(format_args!("`polynomials[{k}]`")))
        };
        let polys = self.polynomials.iter().enumerate().map(read).collect::<Result<_>>()?;
        let mut all = Polynomial::all(polys, names.clone(), self.coordinates.len());
        if self.order.as_deref() == Some("lex") {
            all.iter_mut().for_each(|polynomial| polynomial.order = MonomialOrder::Lex);
        }
        Ok(all)
    }
}

/// The number under the root in a name such as `sqrt(2)`.
pub(crate) fn radicand(name: &str) -> Option<IBig> {
    let digits = name.strip_prefix("sqrt(")?.strip_suffix(')')?;
    integer(digits).filter(|radicand| *radicand > IBig::ONE)
}

fn integer(text: &str) -> Option<IBig> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|b| b.is_ascii_digit());
    is_plain.then(|| text.parse().ok()).flatten()
}

impl TermsJson {
    fn read(&self, names: &[String]) -> Result<Poly> {
        let most = |name: &String| if name.starts_with("sqrt(") { 1 } else { MAX_EXPONENT };
        let most: Vec<u32> = names.iter().map(most).collect();
        let mut terms = Vec::new();
        for (k, TermJson { exponents, coefficient }) in self.terms.iter().enumerate() {
            if exponents.len() != names.len()
                || exponents.iter().zip(&most).any(|(e, most)| e > most)
            {
                return Err(Error::input(format!(
                    "`terms[{k}]` must have {} exponents, at most {MAX_EXPONENT}, and 1 for a root",
                    names.len()
                )));
            }
            let coefficient = integer(coefficient).ok_or_else(|| {
                Error::input(format!(
                    "the coefficient of `terms[{k}]` is no integer of at most {MAX_DIGITS} digits"
                ))
            })?;
            terms.push((exponents, coefficient));
        }
        let poly = Poly::from_terms(names.len(), terms);
        match !poly.is_zero() && poly.term_count() == self.terms.len() {
            true => Ok(poly),
            false => Err(Error::input("the `terms` must be distinct, nonzero, and at least one")),
        }
    }
}
