//! One run of one recipe on one input, and what came of it.

use crate::support::Predictor;
use crate::svd::{Angles, Columns, Scaling};
use crate::{Result, json};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A recipe as plain data. `Display` writes it as options of `equation --method svd`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Setting {
    /// The name of the strategy.
    pub sampling: String,
    /// The form of angles.
    #[serde(with = "by_name")]
    pub angles: Angles,
    /// The rows for each column.
    pub rows_per_column: f64,
    /// The scaling.
    #[serde(with = "by_name")]
    pub scaling: Scaling,
    /// The most steps of refinement.
    pub refine: usize,
    /// Whether the columns are the equation's terms or the predicted support.
    #[serde(with = "by_name")]
    pub columns: Columns,
    /// What predicts the support, if the columns are predicted.
    #[serde(with = "by_name")]
    pub predictor: Predictor,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sampling, angles, rows_per_column, scaling, refine, columns, predictor } = self;
        write!(f, "--sampling {sampling} --angles {angles} --rows {rows_per_column} ")?;
        write!(f, "--scaling {scaling} --refine {refine} --columns {columns}")?;
        if *columns == Columns::Predicted { write!(f, " --predictor {predictor}") } else { Ok(()) }
    }
}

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

implicitize_base::named_enum! {
    /// How a trial ended.
    pub enum Status "status" {
        /// The rationalized vector is the certified equation.
        Certified = "certified",
        /// There is a vector, but it did not lead to the equation.
        Uncertified = "uncertified",
        /// The numbers passed the range of double precision.
        Overflow = "overflow",
        /// The matrix would pass the limit on columns or memory.
        TooLarge = "too-large",
        /// There is no matrix: the predictor does not apply, or the samples are poles.
        Failed = "failed",
    }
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

    /// `sigma_1 / sigma_(m - back)`.
    pub(super) fn ratio(&self, back: usize) -> Option<f64> {
        let (greatest, other) =
            (self.singular_values.first()?, self.singular_values.iter().nth_back(back)?);
        Some(if *other > 0.0 { greatest / other } else { f64::INFINITY })
    }
}

/// A value as the string that it displays as and parses from.
mod by_name {
    pub(super) use crate::json::displayed as serialize;
    use serde::de::{Deserialize, Deserializer, Error};

    pub(super) fn deserialize<'a, T, D: Deserializer<'a>>(from: D) -> Result<T, D::Error>
    where
        T: std::str::FromStr<Err: std::fmt::Display>,
    {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
