//! What every method starts from, and what it ends in.

use super::method::Method;
use super::options::Options;
use super::stats::Stats;
use crate::certificate::{Certificate, certify};
use implicitize_algebra::{Poly, RationalMap};
use implicitize_base::{Error, Result, option};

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

    /// Refuses any other image, of which there is `nothing` such as "no one degree" to tell.
    pub fn require_hypersurface(&self, nothing: &str) -> Result<()> {
        if self.is_hypersurface() {
            return Ok(());
        }
        let (dimension, space) = (self.map.parameters.len(), self.map.coordinates.len());
        Err(Error::no_answer(format!(
            "the image has dimension {dimension} in {space} coordinates, so no one equation and \
             {nothing} describes it"
        ))
        .with_help("`equation` gives the implicit ideal"))
    }

    /// The method to run. A recipe turns [`Method::Auto`] into [`Method::Svd`] where that applies.
    pub fn method(&self) -> Method {
        let options = self.options;
        let svd_applies = self.is_hypersurface() || options.max_degree.is_some();
        match options.method {
            Method::Auto if options.has_recipe && svd_applies => Method::Svd,
            method => method,
        }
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
            minimal: self.options.minimal,
        }))
    }
}

fn no_relation(map: &RationalMap) -> Error {
    let names = map.parameter_names();
    if names.len() < map.parameters.len() {
        return Error::no_answer(
            "the coordinates satisfy no polynomial equation: the map is transcendental",
        )
        .with_help(format!(
            "`approx` with a {} fits a polynomial to any smooth piece",
            option("domain")
        ));
    }
    Error::no_answer(format!(
        "the coordinates satisfy no polynomial equation: with {} free, the image fills the space",
        names.join(", ")
    ))
    .with_help(format!(
        "if some of these symbols are constants, name the others with `params:` or {}",
        option("params")
    ))
}

/// Certified polynomials, not yet named.
pub(crate) struct Solution {
    pub(super) polys: Vec<Poly>,
    pub(super) method: Method,
    pub(super) certificate: Certificate,
    pub(super) stats: Stats,
    /// Whether the polynomials are known to generate the whole ideal.
    pub complete: bool,
    /// Whether they are minimal generators, and not a Groebner basis.
    pub(super) minimal: bool,
}
