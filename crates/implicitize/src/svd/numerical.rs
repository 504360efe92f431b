//! The implicit equation in floating point, with no certificate.

use super::exact::with_job;
use crate::equation::problem::Problem;
use crate::{Error, Options, Parametrization, Result, json};
use implicitize_algebra::{Sparse, Variables};
use implicitize_base::option;
use implicitize_export::{Language, Numerical, write_numerical};
use implicitize_kernel::svd::Gap;
use implicitize_numerical::{FloatEquation, float_equation, write_float_polynomial};
use serde::Serialize;
use std::fmt;

/// The implicit equation of a hypersurface with floating-point coefficients. Nothing certifies it.
///
/// The vector is that of [`Method::Svd`](crate::Method::Svd), whatever method `options` names. It is
/// refined as far as the recipe and the conditioning allow, and [`NumericalEquation::digits`] says
/// how far that was.
pub fn numerical_equation(
    parametrization: &Parametrization,
    options: &Options,
) -> Result<NumericalEquation> {
    let map = &parametrization.map;
    let problem = Problem::new(map, options)?;
    if !problem.is_hypersurface() {
        return Err(Error::no_answer(
            "the image is no hypersurface, so no one polynomial defines it",
        )
        .with_help(format!("without {}, the answer is the exact ideal", option("float"))));
    }
    let FloatEquation { polynomial, digits, gap, size, steps } =
        with_job(&problem, float_equation)?;
    let variables = Variables::new(&map.coordinates, &map.constants, &[]);
    let parameters = map.parameter_names();
    Ok(NumericalEquation { variables, parameters, polynomial, digits, gap, size, steps })
}

/// An implicit equation with floating-point coefficients, which is not certified.
///
/// `Display` writes a comment line that says so, and then the polynomial.
#[derive(Clone, Debug)]
pub struct NumericalEquation {
    variables: Variables,
    parameters: Vec<String>,
    polynomial: Sparse<f64>,
    digits: u32,
    gap: Gap,
    size: [usize; 2],
    steps: usize,
}

impl NumericalEquation {
    /// The coordinates, then the constants. Square roots have gone into the coefficients.
    pub fn variables(&self) -> &[String] {
        self.variables.names()
    }

    /// The exponents and coefficient of each term. The leading one comes first, and has the
    /// coefficient 1 unless another would then be out of range.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], f64)> {
        self.polynomial.terms().map(|(exponents, &coefficient)| (exponents, coefficient))
    }

    /// An estimate, from 0 to 15, of the correct digits of the least accurate coefficient.
    pub fn digits(&self) -> u32 {
        self.digits
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Term<'a> {
            exponents: &'a [u32],
            coefficient: f64,
        }
        let terms = self.terms().map(|(exponents, coefficient)| Term { exponents, coefficient });
        json::line(
            json::Kind::NumericalEquation,
            &serde_json::json!({
                "variables": self.variables(),
                "coordinates": self.variables.coordinates(),
                "parameters": self.parameters,
                "polynomials": [{"text": self.text(), "terms": terms.collect::<Vec<_>>()}],
                "method": "svd",
                "numerical": true,
                "certificate": null,
                "digits": self.digits,
                "stats": {
                    "rows": self.size[0],
                    "columns": self.size[1],
                    "sigma_1_over_sigma_m": 1.0 / self.gap.least,
                    "sigma_1_over_sigma_m_minus_1": 1.0 / self.gap.next,
                    "steps": self.steps,
                },
            }),
        )
    }

    /// The polynomial in `language`, after a comment that it is numerical, and with a line feed.
    pub fn export(&self, language: Language) -> Result<String> {
        let numerical = Numerical {
            variables: self.variables.clone(),
            monomials: self.polynomial.monomials(),
            coefficients: self.polynomial.coefficients(),
            frame: None,
            remark: self.remark(),
        };
        write_numerical(&[numerical], language)
    }

    fn text(&self) -> String {
        write_float_polynomial(
            &self.polynomial,
            self.variables(),
            self.variables.coordinates().len(),
        )
    }

    fn remark(&self) -> String {
        format!("not certified, about {} correct digits", self.digits)
    }
}

impl fmt::Display for NumericalEquation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "# numerical: {}\n{}", self.remark(), self.text())
    }
}
