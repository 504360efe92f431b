//! An equation with floating-point coefficients, as text and as JSON.

use crate::json::{self, PolynomialJson};
use crate::{Polynomial, Result};
use implicitize_algebra::{Sparse, Variables, total_degree};
use implicitize_export::{Language, Numerical, write_numerical};
use implicitize_numerical::points::Relations;
use implicitize_numerical::{FloatEquation, write_float_polynomial};
use serde_json::{Value, json};
use std::fmt;

/// An implicit equation with floating-point coefficients, which is not certified.
///
/// Points may have several relations. [`relations`](Self::relations) lists them all, and the methods
/// that speak of one polynomial mean the first. `Display` writes each after a comment line that says
/// how far it can be trusted.
#[derive(Clone, Debug)]
pub struct NumericalEquation {
    variables: Variables,
    parameters: Vec<String>,
    relations: Vec<Relation>,
    size: [usize; 2],
    /// The last two singular values, as fractions of the first.
    last_values: [f64; 2],
    steps: usize,
    data: Option<Data>,
}

/// What is known of the points that relations were found from.
#[derive(Clone, Debug)]
struct Data {
    count: usize,
    gap: f64,
    noise: f64,
    outliers: Vec<usize>,
    outlier_lines: Option<Vec<usize>>,
}

/// One polynomial of a [`NumericalEquation`].
#[derive(Clone, Debug)]
pub struct Relation {
    polynomial: Sparse<f64>,
    digits: u32,
    errors: Option<Vec<f64>>,
    recognized: Option<Polynomial>,
}

impl Relation {
    /// The exponents and coefficient of each term. The leading one comes first, and has the
    /// coefficient 1 unless another would then be out of range.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], f64)> {
        self.polynomial.terms().map(|(exponents, &coefficient)| (exponents, coefficient))
    }

    /// For a relation among points, three standard deviations of the coefficient of each term.
    pub fn errors(&self) -> Option<&[f64]> {
        self.errors.as_deref()
    }

    /// For a relation among points, the polynomial with integer coefficients that it is a multiple
    /// of, if the points leave no reasonable doubt of that. It is no proof.
    pub fn recognized(&self) -> Option<&Polynomial> {
        self.recognized.as_ref()
    }
}

impl NumericalEquation {
    pub(super) fn of_vector(
        variables: Variables,
        parameters: Vec<String>,
        found: FloatEquation,
    ) -> Self {
        let FloatEquation { polynomial, digits, gap, size, steps } = found;
        let relations = vec![Relation { polynomial, digits, errors: None, recognized: None }];
        let last_values = [gap.least, gap.next];
        Self { variables, parameters, relations, size, last_values, steps, data: None }
    }

    pub(super) fn of_relations(
        variables: Variables,
        parameters: Vec<String>,
        found: Relations,
        count: usize,
        outlier_lines: Option<Vec<usize>>,
    ) -> Self {
        let Relations { relations, gap, noise, outliers, size, last_values, .. } = found;
        let named = |poly| Polynomial::equations(vec![poly], variables.clone()).pop();
        let relations = relations.into_iter().map(|relation| Relation {
            digits: relation.digits(),
            polynomial: relation.polynomial,
            errors: Some(relation.errors),
            recognized: relation.recognized.and_then(named),
        });
        let relations = relations.collect();
        let data = Some(Data { count, gap, noise, outliers, outlier_lines });
        Self { variables, parameters, relations, size, last_values, steps: 0, data }
    }

    /// The coordinates, then the constants. Square roots have gone into the coefficients.
    pub fn variables(&self) -> &[String] {
        self.variables.names()
    }

    /// Every polynomial, in ascending order. There is at least one, and a hypersurface has just one.
    pub fn relations(&self) -> &[Relation] {
        &self.relations
    }

    /// The [`Relation::terms`] of the first polynomial.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], f64)> {
        self.relations[0].terms()
    }

    /// What the first polynomial was [`Relation::recognized`] as.
    pub fn recognized(&self) -> Option<&Polynomial> {
        self.relations[0].recognized()
    }

    /// An estimate, from 0 to 15, of the correct digits of the least accurate coefficient.
    pub fn digits(&self) -> u32 {
        self.relations.iter().map(|relation| relation.digits).min().unwrap_or(0)
    }

    /// The total degree of the first polynomial in the coordinates.
    pub fn degree(&self) -> u64 {
        let coordinates = self.variables.coordinates().len();
        self.terms()
            .map(|(exponents, _)| total_degree(&exponents[..coordinates]))
            .max()
            .unwrap_or(0)
    }

    /// The ratio of the singular values on either side of the gap that sets the kernel apart.
    pub fn gap(&self) -> f64 {
        let [least, next] = self.last_values;
        self.data.as_ref().map_or(next / least.max(f64::EPSILON), |data| data.gap)
    }

    /// For points, the standard deviation of their noise, as a fraction of the size of the coordinates.
    pub fn noise(&self) -> Option<f64> {
        self.data.as_ref().map(|data| data.noise)
    }

    /// The positions, counted from 0, of the points that were left out as gross outliers.
    pub fn outliers(&self) -> &[usize] {
        self.data.as_ref().map_or(&[], |data| &data.outliers)
    }

    /// The result as one line of JSON.
    pub fn to_json(&self) -> String {
        let polynomials: Vec<Value> = self.relations.iter().map(|r| self.json_of(r)).collect();
        let mut fields = json!({
            "variables": self.variables(),
            "coordinates": self.variables.coordinates(),
            "parameters": self.parameters,
            "polynomials": polynomials,
            "method": "svd",
            "numerical": true,
            "certificate": null,
            "digits": self.digits(),
            "degree": self.degree(),
            "gap": self.gap(),
            "stats": {
                "rows": self.size[0],
                "columns": self.size[1],
                "sigma_1_over_sigma_m": 1.0 / self.last_values[0],
                "sigma_1_over_sigma_m_minus_1": 1.0 / self.last_values[1],
                "steps": self.steps,
            },
        });
        if let Some(data) = &self.data {
            fields["recognized"] = json!(self.recognized().map(PolynomialJson::from));
            fields["noise"] = json!(data.noise);
            fields["point_count"] = json!(data.count);
            fields["outliers"] = json!(data.outliers);
            fields["outlier_lines"] = json!(data.outlier_lines);
        }
        json::line(json::Kind::NumericalEquation, &fields)
    }

    fn json_of(&self, relation: &Relation) -> Value {
        let term =
            |(exponents, c): (&[u32], f64)| json!({"exponents": exponents, "coefficient": c});
        let terms: Vec<Value> = relation.terms().map(term).collect();
        let mut fields = json!({"text": self.text(relation), "terms": terms});
        if let Some(errors) = relation.errors() {
            errors
                .iter()
                .enumerate()
                .for_each(|(k, error)| fields["terms"][k]["error"] = json!(error));
            fields["recognized"] = json!(relation.recognized().map(PolynomialJson::from));
        }
        fields
    }

    /// The polynomials in `language`, each after a comment that it is numerical, and with a line feed.
    pub fn export(&self, language: Language) -> Result<String> {
        if language == Language::Text {
            return Ok(format!("{self}\n"));
        }
        let exported = self.relations.iter().map(|relation| Numerical {
            variables: self.variables.clone(),
            monomials: relation.polynomial.monomials(),
            coefficients: relation.polynomial.coefficients(),
            frame: None,
            remark: remark(relation),
        });
        write_numerical(&exported.collect::<Vec<_>>(), language)
    }

    fn text(&self, relation: &Relation) -> String {
        let coordinates = self.variables.coordinates().len();
        write_float_polynomial(&relation.polynomial, self.variables(), coordinates)
    }
}

fn remark(relation: &Relation) -> String {
    format!("not certified, about {} correct digits", relation.digits)
}

impl fmt::Display for NumericalEquation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = Vec::new();
        for relation in &self.relations {
            lines.push(format!("# numerical: {}", remark(relation)));
            lines.push(self.text(relation));
            if let Some(errors) = relation.errors() {
                let shown =
                    |&error: &f64| if error == 0.0 { "0".into() } else { format!("{error:.0e}") };
                let errors: Vec<String> = errors.iter().map(shown).collect();
                lines.push(format!("# errors of the coefficients: {}", errors.join(", ")));
                lines.push(match relation.recognized() {
                    Some(polynomial) => format!("# recognized: {polynomial}"),
                    None => "# no polynomial with integer coefficients was recognized".into(),
                });
            }
        }
        if let Some(Data { count, gap, noise, .. }) = &self.data {
            let degree = self.degree();
            lines.push(format!(
                "# {count} points: degree {degree}, gap {gap:.0e}, noise {noise:.0e}"
            ));
        }
        f.write_str(&lines.join("\n"))
    }
}
