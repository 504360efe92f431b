//! A recipe as plain data, and how a trial of it can end.

use crate::recipe::{Angles, Columns};
use implicitize_evaluation::float::Scaling;
use implicitize_support::Predictor;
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
    /// The relative noise that is put on the points. With any, there is no refinement.
    #[serde(default)]
    pub noise: f64,
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sampling, angles, rows_per_column, scaling, refine, columns, predictor, noise } =
            self;
        write!(f, "--sampling {sampling} --angles {angles} --rows {rows_per_column} ")?;
        write!(f, "--scaling {scaling} --refine {refine} --columns {columns}")?;
        if *columns == Columns::Predicted {
            write!(f, " --predictor {predictor}")?;
        }
        if *noise > 0.0 {
            write!(f, " (at noise {noise:e})")?;
        }
        Ok(())
    }
}

impl Setting {
    /// The number of choices, other than the strategy, that differ.
    pub(super) fn changes_from(&self, other: &Self) -> usize {
        let changes = [
            self.angles != other.angles,
            self.rows_per_column != other.rows_per_column,
            self.scaling != other.scaling,
            self.refine != other.refine,
            (self.columns, self.predictor) != (other.columns, other.predictor),
        ];
        changes.into_iter().filter(|&changed| changed).count()
    }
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

/// For `#[serde(with)]`: a value as the string that it displays as and parses from.
pub mod by_name {
    use serde::de::{Deserialize, Deserializer, Error};
    use std::fmt::Display;

    /// Writes the string.
    pub fn serialize<S: serde::Serializer>(value: &impl Display, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(value)
    }

    /// Parses the string.
    pub fn deserialize<'a, T, D: Deserializer<'a>>(from: D) -> Result<T, D::Error>
    where
        T: std::str::FromStr<Err: Display>,
    {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
