//! One run of one recipe on one input, and what came of it.

use crate::{Result, json};
use implicitize_numerical::study::{Measurement, Observation, Setting, Status, by_name};
use serde::{Deserialize, Serialize};

/// The smallest unit of a study. With its input, it decides all of its outcome but the time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trial {
    /// The place in the plan, by which outcomes are put back in order.
    pub index: usize,
    /// The label of the input.
    pub input: String,
    /// The recipe.
    #[serde(flatten)]
    pub setting: Setting,
    /// The seed of the samples.
    #[serde(with = "by_name")]
    pub seed: u64,
    /// A matrix with more columns is not built.
    pub max_columns: usize,
}

/// What one trial measured. What it did not get to is `None` or empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The trial.
    #[serde(flatten)]
    pub trial: Trial,
    /// How it ended.
    #[serde(with = "by_name")]
    pub status: Status,
    /// Why it failed or was too large.
    pub reason: Option<String>,
    /// The numbers of rows and columns.
    pub size: Option<[usize; 2]>,
    /// The singular values, greatest first.
    pub singular_values: Vec<f64>,
    /// The numerical corank, read from the gap.
    pub corank: Option<usize>,
    /// The correct digits, up to 16, of the least accurate coefficient of the unrefined vector.
    pub digits: Option<f64>,
    /// The same after refinement.
    pub refined_digits: Option<f64>,
    /// The steps of refinement after which the equation was certified.
    pub steps: Option<usize>,
    /// The wall time from the samples to the end.
    pub seconds: f64,
}

impl Trial {
    /// The trial as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(json::Kind::Trial, self)
    }

    /// Reads what [`Trial::to_json`] wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        json::read(text, &[json::Kind::Trial])
    }
}

impl Outcome {
    /// The outcome as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(json::Kind::Outcome, self)
    }

    /// Reads what [`Outcome::to_json`] wrote.
    pub fn from_json(text: &str) -> Result<Self> {
        json::read(text, &[json::Kind::Outcome])
    }

    pub(super) fn new(trial: &Trial, measured: Measurement) -> Self {
        Self {
            trial: trial.clone(),
            status: measured.status,
            reason: measured.reason,
            size: measured.size,
            singular_values: measured.singular_values,
            corank: measured.corank,
            digits: measured.digits,
            refined_digits: measured.refined_digits,
            steps: measured.steps,
            seconds: measured.seconds,
        }
    }

    pub(super) fn observation(&self) -> Observation {
        let Self {
            trial,
            status,
            reason,
            size,
            singular_values,
            corank,
            digits,
            refined_digits,
            steps,
            seconds,
        } = self.clone();
        let measured = Measurement {
            status,
            reason,
            size,
            singular_values,
            corank,
            digits,
            refined_digits,
            steps,
            seconds,
        };
        Observation { input: trial.input, setting: trial.setting, measured }
    }
}
