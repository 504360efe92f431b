//! The degrees of an implicit equation, also of one that is too large to write down.
//!
//! ```
//! use implicitize::degree::{Options, degree};
//!
//! // The cubics a + b X + c X^2 + d X^3 that have a double root.
//! let cubics = "params: t, p, q; a = t^2 p; b = 2t p + t^2 q; c = p + 2t q; d = q".parse()?;
//! let discriminant = degree(&cubics, &Options::new())?;
//! assert_eq!((discriminant.total(), discriminant.each()), (4, &[2, 3, 3, 2][..]));
//! # Ok::<(), implicitize::Error>(())
//! ```

use crate::certificate::Certificate;
use crate::equation::modular;
use crate::equation::problem::Problem;
use crate::json::{self, Kind};
use crate::parametrization::{Form, Parametrization};
use implicitize_algebra::Variables;
use implicitize_base::{Control, Error, Result};
use implicitize_branches::Image;
use implicitize_interpolation::degrees;
use implicitize_syntax::AlgebraicMap;
use std::fmt;

/// The primes that must agree on the degrees.
const PRIMES: u64 = 2;

/// Options of [`degree`].
#[derive(Clone, Debug, Default)]
pub struct Options(crate::Options);

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random primes and planes. The answer does not depend on it.
    pub fn seed(self, seed: u64) -> Self {
        Self(self.0.seed(seed))
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self(self.0.control(control))
    }
}

/// The total degree of the implicit equation of a hypersurface, and its degree in each variable.
///
/// These are the true degrees, not bounds. They are read off random plane sections modulo a prime,
/// which can only show too little, and are confirmed modulo a second one.
///
/// # Errors
///
/// [`NoAnswer`](crate::ErrorKind::NoAnswer) if the image is no hypersurface, and
/// [`Limit`](crate::ErrorKind::Limit) if the degree is too high to measure: past about 150, unless
/// the equation itself is small enough to find.
pub fn degree(parametrization: &Parametrization, options: &Options) -> Result<Degrees> {
    let map = match &parametrization.form {
        Form::Rational(map) => map,
        Form::Algebraic { map, .. } => return of_algebraic(parametrization, map, &options.0),
    };
    let problem = Problem::new(map, &options.0)?;
    problem.require_hypersurface("no one degree")?;
    let found = degrees(&problem.map, modular::settings(&problem))?;
    Ok(Degrees {
        variables: Variables::new(&map.coordinates, &map.constants, &[]),
        parameters: parametrization.parameters(),
        found,
        certificate: Certificate::agreement(PRIMES),
    })
}

/// With several branches or with functions of constants, only the equation tells its degrees.
fn of_algebraic(
    parametrization: &Parametrization,
    map: &AlgebraicMap,
    options: &crate::Options,
) -> Result<Degrees> {
    let parameters = parametrization.parameters();
    if let Some((total, each)) =
        (Image { map, seed: options.seed, control: &options.control }).degrees()?
    {
        return Ok(Degrees {
            variables: Variables::new(&map.coordinates, parametrization.constants(), &[]),
            parameters,
            found: implicitize_interpolation::Degrees { total, each, route: "sections" },
            certificate: Certificate::agreement(PRIMES),
        });
    }
    let answer = crate::equation(parametrization, options)?;
    let [polynomial] = answer.polynomials() else {
        return Err(Error::no_answer(
            "the image is no hypersurface, so no one degree describes it",
        )
        .with_help("`equation` gives the implicit ideal"));
    };
    let variables = Variables::new(&map.coordinates, polynomial.variables.constants(), &[]);
    let each = (0..variables.count()).map(|v| polynomial.poly.degree_in(v).into()).collect();
    let found =
        implicitize_interpolation::Degrees { total: polynomial.degree(), each, route: "support" };
    Ok(Degrees { variables, parameters, found, certificate: *answer.certificate() })
}

/// The result of [`degree`]. `Display` writes the total degree, and then a line for each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Degrees {
    variables: Variables,
    parameters: Vec<String>,
    found: implicitize_interpolation::Degrees,
    certificate: Certificate,
}

impl Degrees {
    /// The total degree in the coordinates.
    pub fn total(&self) -> u64 {
        self.found.total
    }

    /// The degree in each of the [variables](Self::variables).
    pub fn each(&self) -> &[u64] {
        &self.found.each
    }

    /// The coordinates, and then the constants.
    pub fn variables(&self) -> &[String] {
        self.variables.names()
    }

    /// The evidence that the degrees are right.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let fields = serde_json::json!({
            "variables": self.variables(),
            "coordinates": self.variables.coordinates(),
            "parameters": self.parameters,
            "degree": self.total(),
            "degrees": self.each(),
            "certificate": self.certificate.json(),
            "stats": {"route": self.found.route},
        });
        json::line(Kind::Degree, &fields)
    }
}

impl fmt::Display for Degrees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "degree: {}", self.total())?;
        let mut each = self.variables().iter().zip(self.each());
        each.try_for_each(|(name, degree)| write!(f, "\n  in {name}: {degree}"))
    }
}
