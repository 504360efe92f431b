//! An analysis as text and as JSON.

use super::formula::Formula;
use super::result::Analysis;
use crate::Polynomial;
use crate::json::{self, PolynomialJson};
use serde_json::{Value, json};
use std::fmt;

impl Analysis {
    /// The result as one line of JSON. Parts that do not apply are null.
    pub fn to_json(&self) -> String {
        let reparametrization = self.reparametrization().map(|new| {
            json!({
                "parameters": new.parametrization().parameters(),
                "substitution": formulas(new.substitution()),
                "formulas": formulas(new.formulas()),
                "map_degree": new.map_degree(),
                "inversion": new.inversion().map(formulas),
            })
        });
        let mu_basis = self.mu_basis().map(|planes| {
            json!({
                "variables": variables(planes),
                "degrees": planes.iter().map(mu_degree).collect::<Vec<_>>(),
                "polynomials": polynomials(planes),
            })
        });
        let relations = self.relations().map(|relations| {
            json!({"variables": variables(relations), "polynomials": polynomials(relations)})
        });
        json::line(
            json::Kind::Analysis,
            &json!({
                "coordinates": self.coordinates,
                "parameters": self.parameters,
                "dimension": self.dimension(),
                "independent": self.is_independent(),
                "proper": self.is_proper(),
                "map_degree": self.map_degree(),
                "inversion": self.inversion().map(formulas),
                "relations": relations,
                "reparametrization": reparametrization,
                "mu_basis": mu_basis,
                "omitted": self.omitted(),
                "certificate": self.certificate().map(|certificate| certificate.json()),
            }),
        )
    }
}

fn formulas(list: &[Formula]) -> Vec<Value> {
    let fields = |formula: &Formula| {
        json!({
            "name": formula.name(),
            "text": formula.value(),
            "variables": formula.numerator().variables(),
            "numerator": PolynomialJson::from(formula.numerator()),
            "denominator": PolynomialJson::from(formula.denominator()),
        })
    };
    list.iter().map(fields).collect()
}

fn polynomials(list: &[Polynomial]) -> Vec<PolynomialJson<'_>> {
    list.iter().map(Into::into).collect()
}

fn variables(list: &[Polynomial]) -> &[String] {
    list.first().map_or(&[], Polynomial::variables)
}

fn mu_degree(plane: &Polynomial) -> u32 {
    plane.poly.degree_in(0)
}

/// A heading and its indented lines, unless there are none.
fn section(
    f: &mut fmt::Formatter<'_>,
    heading: &str,
    lines: Option<&[impl fmt::Display]>,
    ending: &str,
) -> fmt::Result {
    let Some(lines) = lines.filter(|lines| !lines.is_empty()) else { return Ok(()) };
    write!(f, "\n{heading}:")?;
    lines.iter().try_for_each(|line| write!(f, "\n  {line}{ending}"))
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let answer = |yes: bool| if yes { "yes" } else { "no" };
        writeln!(f, "dimension: {}", self.dimension())?;
        writeln!(f, "independent: {}", answer(self.is_independent()))?;
        writeln!(f, "proper: {}", answer(self.is_proper()))?;
        match self.map_degree() {
            Some(degree) => write!(f, "map degree: {degree}")?,
            None => write!(f, "map degree: infinite")?,
        }
        section(f, "inversion", self.inversion(), "")?;
        section(f, "minimal relations", self.relations(), " = 0")?;
        if let Some(new) = self.reparametrization() {
            let heading = format!("reparametrization, of map degree {}", new.map_degree());
            section(f, "substitution", Some(new.substitution()), "")?;
            section(f, &heading, Some(new.formulas()), "")?;
            section(f, "its inversion", new.inversion(), "")?;
        }
        let degrees =
            self.mu_basis().into_iter().flatten().map(|plane| mu_degree(plane).to_string());
        let heading = format!("mu-basis, of degrees {}", degrees.collect::<Vec<_>>().join(", "));
        section(f, &heading, self.mu_basis(), "")
    }
}
