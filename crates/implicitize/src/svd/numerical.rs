//! The implicit equation in floating point, with no certificate.

use super::interpolation::{Interpolation, Target, digits_above, overflow};
use crate::equation::problem::Problem;
use crate::{Error, Options, Parametrization, Result, json};
use dashu_base::{BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, Monomials, RBig, Sparse, UBig, Variables};
use implicitize_base::option;
use implicitize_evaluation::float::times_power_of_two;
use implicitize_export::{Language, Numerical, write_numerical};
use implicitize_kernel::svd::{Gap, Refinement};
use implicitize_syntax::Notation;
use serde::Serialize;
use std::fmt;

/// Digits at which refinement stops: enough that the doubles are nearly always correctly rounded.
const ENOUGH_DIGITS: f64 = 19.0;

/// The implicit equation of a hypersurface with floating-point coefficients. Nothing certifies it.
///
/// The vector is that of [`Method::Svd`](crate::Method::Svd), whatever method `options` names. It is
/// refined as far as the recipe and the conditioning allow, and [`NumericalEquation::digits`] says
/// how far that was.
pub fn numerical_equation(
    parametrization: &Parametrization,
    options: &Options,
) -> Result<NumericalEquation> {
    let (map, Options { recipe, seed, control, .. }) = (&parametrization.map, options);
    let problem = Problem::new(map, options)?;
    if !problem.is_hypersurface() {
        return Err(Error::no_answer(
            "the image is no hypersurface, so no one polynomial defines it",
        )
        .with_help(format!("without {}, the answer is the exact ideal", option("float"))));
    }
    let system = Interpolation::new(map, Target::of(&problem)?, recipe, *seed, control)?;
    let system = system.ok_or_else(overflow)?;
    let vector = system.null_vector(control)?.ok_or_else(overflow)?;
    let (mut refinement, trimmed) = (Refinement::new(&vector), recipe.is_trimmed()?);
    while terms(refinement.entries(), &refinement.error(), trimmed).1 < ENOUGH_DIGITS
        && system.refine(&mut refinement, recipe.refine, control)?
    {}
    let (kept, mut digits) = terms(refinement.entries(), &refinement.cautious_error(), trimmed);
    let monomials = system.target.shifted_down(&kept).unwrap_or_else(|| {
        digits = 0.0;
        system.target.columns().select(kept.iter().copied())
    });
    let exponents = system.matrix.column_exponents();
    let values: Vec<_> = kept.iter().map(|&j| (&refinement.entries()[j], exponents[j])).collect();
    Ok(NumericalEquation {
        variables: Variables::new(&map.coordinates, &map.constants, &[]),
        parameters: map.parameter_names(),
        polynomial: normalized(&monomials, &values)?,
        digits: (digits as u32).min(f64::DIGITS),
        gap: vector.gap(),
        size: system.size(),
        steps: refinement.steps(),
    })
}

/// The entries that are taken for terms, and the digits of the least accurate one.
fn terms(entries: &[IBig], error: &UBig, trimmed: bool) -> (Vec<usize>, f64) {
    let above = |least: &UBig| -> Vec<usize> {
        (0..entries.len()).filter(|&j| (&entries[j]).unsigned_abs() > *least).collect()
    };
    let kept = Some(above(error)).filter(|kept| !trimmed && !kept.is_empty());
    let kept = kept.unwrap_or_else(|| above(&UBig::ZERO));
    let digits = kept.iter().map(|&j| digits_above(&entries[j], error)).fold(f64::MAX, f64::min);
    (kept, digits)
}

/// The numbers `value * 2^exponent` over the last, or if that is out of range, over a middle one.
fn normalized(monomials: &Monomials, values: &[(&IBig, i64)]) -> Result<Sparse<f64>> {
    let over = |&(unit, shift): &(&IBig, i64)| {
        let ratio = |&(value, exponent): &(&IBig, i64)| {
            let ratio = RBig::from_parts_signed(value.clone(), unit.clone()).to_f64().value();
            Some(times_power_of_two(ratio, exponent - shift)).filter(|x| x.is_normal())
        };
        values.iter().map(ratio).collect::<Option<Vec<f64>>>()
    };
    let mut by_size = values.to_vec();
    by_size.sort_by_key(|(value, exponent)| value.bit_len() as i64 + exponent);
    let coefficients =
        values.last().into_iter().chain(by_size.get(values.len() / 2)).find_map(over);
    coefficients.map(|coefficients| Sparse::new(monomials, coefficients)).ok_or_else(|| {
        Error::no_answer("the coefficients span more than the range of double precision")
            .with_help(format!("without {}, they are exact integers", option("float")))
    })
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
        float_polynomial(&self.polynomial, self.variables(), self.variables.coordinates().len())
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

/// The polynomial as plain text, with no label.
pub(crate) fn float_polynomial(poly: &Sparse<f64>, names: &[String], coordinates: usize) -> String {
    let terms = poly.terms().map(|(e, c)| (*c < 0.0, format!("{:?}", c.abs()), e));
    Notation::PLAIN.sum(terms, names, coordinates)
}
