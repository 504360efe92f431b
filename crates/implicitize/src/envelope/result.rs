//! An envelope, as text and as JSON.

use super::family::Family;
use crate::json::{self, PolynomialJson};
use crate::{Certificate, Polynomial};
use implicitize_elimination::envelope::{Critical, Method};
use std::fmt;

/// The result of [`envelope`](super::envelope). `Display` writes its polynomial.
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
    pub(super) fn new(family: &Family, critical: Critical) -> Self {
        let all = [vec![critical.envelope, critical.members], critical.points.concat()].concat();
        let mut named = family.named(&all).into_iter();
        Self {
            polynomial: named.next().expect("two were named"),
            members: named.next().filter(|members| members.degree() > 0),
            points: critical
                .points
                .iter()
                .map(|equations| named.by_ref().take(equations.len()).collect())
                .collect(),
            parameters: family.parameters(),
            method: match critical.method {
                Method::Discriminant => "discriminant",
                Method::Sections => "sections",
                Method::Groebner => "groebner",
            },
            certificate: critical
                .evidence
                .map_or(Certificate::agreement(1), Certificate::from_evidence),
        }
    }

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
    pub(super) fn apart(&self) -> impl Iterator<Item = String> {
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
