//! The JSON of a face, in both directions.

use super::face::{Face, Place};
use super::fit::Fit;
use crate::{Error, Result, json};
use implicitize_faces::brep::{self, Analytic};
use implicitize_faces::implicit::FaceFit;
use implicitize_fit::{Implicit, MAX_DEGREE};
use implicitize_formats::Unit;
use implicitize_geometry::{Bounds, Frame};
use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

#[derive(Serialize, Deserialize)]
struct Fields<'a> {
    face: usize,
    name: String,
    solid: Option<usize>,
    closed: Option<bool>,
    kind: String,
    surface: String,
    recognized: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    axis: Option<[f64; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    minor_radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    half_angle: Option<f64>,
    units: Option<String>,
    unit_in_metres: Option<f64>,
    tolerance: f64,
    fits: Vec<FitJson>,
    geometry: GeometryJson<'a>,
}

/// What queries need. It is read back, and is not meant for other programs.
#[derive(Serialize, Deserialize)]
struct GeometryJson<'a> {
    place: Place,
    analytic: Option<Analytic>,
    face: Cow<'a, brep::Face>,
}

#[derive(Serialize, Deserialize)]
struct FitJson {
    degree: u32,
    origin: [f64; 3],
    axes: [[f64; 3]; 3],
    terms: Vec<Term>,
    #[serde(rename = "box")]
    bounds: [[f64; 2]; 3],
    distance: Distance,
    shell: f64,
}

#[derive(Serialize, Deserialize)]
struct Term {
    exponents: [u32; 3],
    coefficient: f64,
}

#[derive(Serialize, Deserialize)]
struct Distance {
    sampled: f64,
    bound: Option<f64>,
}

impl Face {
    /// The result as one line of JSON, from which [`from_json`](Self::from_json) gets it back exactly.
    /// The lines of all faces are a saved model, which [`Model::read`](super::Model::read) opens.
    pub fn to_json(&self) -> String {
        let fields = Fields {
            face: self.index,
            name: self.name().into(),
            solid: self.solid,
            closed: self.is_closed,
            kind: self.kind().into(),
            surface: self.surface().into(),
            recognized: self.is_recognized,
            point: self.point().map(Into::into),
            axis: self.axis().map(Into::into),
            radius: self.radius(),
            minor_radius: self.minor_radius(),
            half_angle: self.half_angle(),
            units: self.unit.as_ref().map(|unit| unit.name.clone()),
            unit_in_metres: self.unit_in_metres(),
            tolerance: self.tolerance,
            fits: self.fits.iter().map(FitJson::from).collect(),
            geometry: GeometryJson {
                place: self.place.clone(),
                analytic: self.analytic,
                face: Cow::Borrowed(&self.definition),
            },
        };
        json::line(json::Kind::Face, &fields)
    }

    /// Reads one result that was saved as JSON. Its figures are taken as they stand, not proved again.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::from_saved(&json::Saved::open(text)?.require(&[json::Kind::Face])?)
    }

    pub(super) fn from_saved(saved: &json::Saved<'_>) -> Result<Self> {
        let fields: Fields = saved.fields()?;
        Ok(Self {
            index: fields.face,
            solid: fields.solid,
            is_closed: fields.closed,
            analytic: fields.geometry.analytic,
            is_recognized: fields.recognized,
            unit: fields.units.map(|name| Unit { name, metres: fields.unit_in_metres }),
            tolerance: fields.tolerance,
            fits: fields.fits.into_iter().map(FitJson::read).collect::<Result<_>>()?,
            place: fields.geometry.place,
            definition: fields.geometry.face.into_owned().into(),
        })
    }
}

impl From<&Fit> for FitJson {
    fn from(fit: &Fit) -> Self {
        Self {
            degree: fit.degree(),
            origin: fit.origin().into(),
            axes: fit.axes().transpose().into(),
            terms: fit
                .terms()
                .into_iter()
                .map(|(exponents, coefficient)| Term { exponents, coefficient })
                .collect(),
            bounds: [0, 1, 2].map(|k| [fit.bounds.low[k], fit.bounds.high[k]]),
            distance: Distance { sampled: fit.sampled(), bound: fit.bound() },
            shell: fit.shell(),
        }
    }
}

impl FitJson {
    fn read(self) -> Result<Fit> {
        let degree = |term: &Term| term.exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
        if self.terms.iter().any(|term| degree(term) > MAX_DEGREE as u64) {
            return Err(Error::input(format!(
                "the exponents of a term must add up to at most {MAX_DEGREE}"
            )));
        }
        let polynomial = Implicit::new(
            self.terms.iter().map(|term| (term.exponents.map(|e| e as usize), term.coefficient)),
        );
        let frame =
            Frame { origin: self.origin.into(), axes: Matrix3::from(self.axes).transpose() };
        let inner = FaceFit::restored(
            frame,
            polynomial,
            self.distance.sampled,
            self.distance.bound,
            self.shell,
        );
        Ok(Fit { inner, bounds: Bounds::from_ranges(&self.bounds) })
    }
}
