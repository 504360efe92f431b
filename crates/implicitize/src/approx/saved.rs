//! The JSON of an approximation, in both directions.

use super::formula::Formula;
use super::subject::{Cloud, Subject};
use super::{Approximation, Basis, LocalPolynomial};
use crate::cad::saved::SourceJson;
use crate::ranges::Range;
use crate::{Control, Error, Result, Source, json};
use implicitize_fit::{Fit, Form, Frame, Implicit, MAX_DEGREE, Nearby, Point};
use implicitize_syntax::Symbols;
use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Serialize, Deserialize)]
struct Fields {
    source: SubjectJson,
    degree: u32,
    origin: Vec<f64>,
    axes: Vec<Vec<f64>>,
    terms: Vec<Term>,
    /// The other surface of a space curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    second: Option<Second>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bernstein: Option<BernsteinJson>,
    distance: Distance,
    nearby: NearbyJson,
    singular_values: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
struct Term {
    exponents: Vec<u32>,
    coefficient: f64,
}

#[derive(Serialize, Deserialize)]
struct Second {
    terms: Vec<Term>,
    angle: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct BernsteinJson {
    simplex: Vec<Vec<f64>>,
    terms: Vec<Term>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_terms: Option<Vec<Term>>,
}

#[derive(Serialize, Deserialize)]
struct Distance {
    sampled: f64,
    bound: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct NearbyJson {
    radius: f64,
    second_sheet: bool,
    singular_point: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "`source` describes no piece, equations or points")]
enum SubjectJson {
    Piece(SourceJson),
    Other(OtherJson),
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum OtherJson {
    Joint {
        pieces: Vec<SourceJson>,
    },
    Equations {
        object: usize,
        domain: Vec<[f64; 2]>,
        text: String,
        parameters: Vec<String>,
        values: BTreeMap<String, String>,
    },
    Points {
        object: usize,
        count: usize,
        bounds: Vec<[f64; 2]>,
    },
}

impl Approximation {
    /// The result as one line of JSON, from which [`from_json`](Self::from_json) gets it back exactly.
    pub fn to_json(&self) -> String {
        let listed = |terms: Vec<(Vec<u32>, f64)>| -> Vec<Term> {
            terms
                .into_iter()
                .map(|(exponents, coefficient)| Term { exponents, coefficient })
                .collect()
        };
        type Terms = Vec<(Vec<u32>, f64)>;
        let both = |terms: &dyn Fn(LocalPolynomial<'_>) -> Terms| {
            let mut each = self.polynomials().map(terms).map(listed);
            (each.next().unwrap_or_default(), each.next())
        };
        let (dimension, frame) = (self.dimension(), self.frame());
        let narrowed = |point: &Point| point.as_slice()[..dimension].to_vec();
        let bernstein = (self.basis == Basis::Bernstein).then(|| {
            let (terms, second_terms) = both(&|polynomial| polynomial.bernstein_terms());
            let simplex = self.simplex().iter().map(|corner| narrowed(&corner.coords)).collect();
            BernsteinJson { simplex, terms, second_terms }
        });
        let (terms, second) = both(&|polynomial| polynomial.terms());
        let Nearby { radius, second_sheet, singular_point } = self.fit.nearby;
        json::line(
            json::Kind::Approximation,
            &Fields {
                source: (&self.subject).into(),
                degree: self.degree(),
                origin: frame.origin,
                axes: frame.axes,
                terms,
                second: second.map(|terms| Second { terms, angle: self.angle() }),
                bernstein,
                distance: Distance { sampled: self.sampled(), bound: self.bound() },
                nearby: NearbyJson { radius, second_sheet, singular_point },
                singular_values: self.fit.singular_values.clone(),
            },
        )
    }

    /// Reads one result that was saved as JSON. Its figures are taken as they stand, not proved again.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_saved(&json::Saved::open(text)?.require(&[json::Kind::Approximation])?)
    }

    pub(crate) fn from_saved(saved: &json::Saved<'_>) -> Result<Self> {
        let fields: Fields = saved.fields()?;
        let subject = fields.source.read()?;
        let dimension = subject.coordinates().len();
        let second = fields.second.iter().map(|second| &second.terms);
        let polynomials =
            [&fields.terms].into_iter().chain(second).map(|terms| polynomial(terms, dimension));
        let NearbyJson { radius, second_sheet, singular_point } = fields.nearby;
        let fit = Fit {
            form: Form {
                frame: frame(&fields.origin, &fields.axes, dimension)?,
                polynomials: polynomials.collect::<Result<_>>()?,
            },
            sampled: fields.distance.sampled,
            bound: fields.distance.bound,
            nearby: Nearby { radius, second_sheet, singular_point },
            angle: fields.second.and_then(|second| second.angle),
            singular_values: fields.singular_values,
        };
        let basis = if fields.bernstein.is_some() { Basis::Bernstein } else { Basis::Monomial };
        Ok(Self { subject, fit, basis })
    }
}

fn frame(origin: &[f64], rows: &[Vec<f64>], dimension: usize) -> Result<Frame> {
    if rows.iter().map(Vec::len).chain([origin.len(), rows.len()]).any(|length| length != dimension)
    {
        return Err(Error::input(format!("`origin` and `axes` must have {dimension} coordinates")));
    }
    // The unused axis of a plane curve gets the scale of the first.
    let spare = rows[0][0].hypot(rows[0][1]);
    let entry = |i: usize, j: usize| {
        if i.max(j) < dimension { rows[i][j] } else { spare * f64::from(i == j) }
    };
    let frame = Frame {
        origin: Point::from_iterator(origin.iter().copied().chain([0.0])),
        axes: Matrix3::from_fn(entry),
    };
    if frame.is_orthogonal() {
        Ok(frame)
    } else {
        Err(Error::input("the `axes` are not orthogonal"))
    }
}

fn polynomial(terms: &[Term], dimension: usize) -> Result<Implicit> {
    let degree = |term: &Term| implicitize_algebra::total_degree(&term.exponents);
    if terms
        .iter()
        .any(|term| term.exponents.len() != dimension || degree(term) > MAX_DEGREE as u64)
    {
        return Err(Error::input(format!(
            "each term must have {dimension} exponents that add up to at most {MAX_DEGREE}"
        )));
    }
    if !terms.iter().any(|term| degree(term) > 0 && term.coefficient != 0.0) {
        return Err(Error::input("the `terms` make a constant"));
    }
    let padded = |term: &Term| {
        ([0, 1, 2].map(|i| term.exponents.get(i).map_or(0, |&e| e as usize)), term.coefficient)
    };
    Ok(Implicit::new(terms.iter().map(padded)))
}

impl From<&Subject> for SubjectJson {
    fn from(subject: &Subject) -> Self {
        Self::Other(match subject {
            Subject::Piece(piece) => return Self::Piece(piece.source()),
            Subject::Joint(pieces) => {
                OtherJson::Joint { pieces: pieces.iter().map(|piece| piece.source()).collect() }
            }
            Subject::Formula(formula) => OtherJson::Equations {
                object: 0,
                domain: formula.domain.pairs().to_vec(),
                text: formula.source.text().into(),
                parameters: formula.functions.parameters.clone(),
                values: formula.symbols.values.iter().cloned().collect(),
            },
            Subject::Cloud(cloud) => {
                OtherJson::Points { object: 0, count: cloud.count, bounds: cloud.bounds.clone() }
            }
        })
    }
}

impl SubjectJson {
    fn read(self) -> Result<Subject> {
        match self {
            Self::Piece(piece) => piece.to_piece().map(Subject::Piece),
            Self::Other(OtherJson::Joint { pieces }) => {
                Subject::joint(pieces.iter().map(SourceJson::to_piece).collect::<Result<_>>()?)
            }
            Self::Other(OtherJson::Equations { domain, text, parameters, values, .. }) => {
                let symbols =
                    Symbols { parameters: Some(parameters), values: values.into_iter().collect() };
                let ranges: Vec<Range> =
                    domain.into_iter().map(|ends| Range { name: None, ends }).collect();
                Formula::read(&Source::new(text), &symbols, &ranges, &Control::new())
                    .map(Subject::Formula)
            }
            Self::Other(OtherJson::Points { count, bounds, .. }) => match bounds.len() {
                2 | 3 => Ok(Subject::Cloud(Cloud {
                    count,
                    bounds,
                    points: Vec::new(),
                    parameters: None,
                })),
                _ => Err(Error::input("the `bounds` of `source` must have 2 or 3 ranges")),
            },
        }
    }
}
