//! The outcomes of a study, merged.

use super::trial::Outcome;
use crate::json;
use implicitize_numerical::study::{Observations, Setting, Summary};
use implicitize_table::{csv_label, csv_text};
use serde_json::Value;
use std::fmt;

/// The result of a study. `Display` writes its tables and its recommendation.
#[derive(Clone, Debug)]
pub struct Report {
    outcomes: Vec<Outcome>,
    observations: Observations,
}

impl Report {
    /// Merges outcomes that come in any order. A trial that was run twice counts once.
    pub fn new(outcomes: impl IntoIterator<Item = Outcome>) -> Self {
        let mut outcomes: Vec<Outcome> = outcomes.into_iter().collect();
        outcomes.sort_by_cached_key(|outcome| (outcome.trial.index, outcome.trial.to_json()));
        outcomes.dedup_by(|a, b| a.trial == b.trial);
        let observations = Observations(outcomes.iter().map(Outcome::observation).collect());
        Self { outcomes, observations }
    }

    /// Every outcome, in the order of the plan.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// One summary for each input and recipe.
    pub fn summaries(&self) -> Vec<Summary> {
        self.observations.summaries()
    }

    /// The recipe that certifies most often and has the most digits before refinement, or `None` if
    /// no trial got a digit right.
    ///
    /// Within half a digit of the best, the earliest in the plan wins. Time plays no part, so the
    /// answer can be reproduced.
    pub fn recommendation(&self) -> Option<&Setting> {
        self.observations.best().map(|best| best.setting)
    }

    /// An SVG with a band for each input. On the left are the singular values of each recipe's first
    /// trial. On the right, a bar gives its median of digits, and a dot that of each trial.
    ///
    /// A study of several levels of noise gets the correct digits against the noise instead, with a
    /// line for each recipe.
    pub fn to_svg(&self) -> String {
        self.observations.to_svg()
    }

    /// The summaries, the recommendation and every outcome, as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(
            json::Kind::Stability,
            &serde_json::json!({
                "summaries": self.summaries(),
                "overall": self.observations.overall(),
                "recommendation": self.recommendation(),
                "outcomes": self.outcomes,
            }),
        )
    }

    /// The summaries as CSV, under the names of their JSON fields.
    pub fn to_csv(&self) -> String {
        let mut lines: Vec<Vec<String>> = Vec::new();
        for summary in self.summaries() {
            let Value::Object(mut fields) = serde_json::json!(summary) else { continue };
            // It comes last, so that the older columns keep their places.
            fields.shift_remove("noise");
            fields.insert("noise".into(), summary.setting.noise.into());
            if lines.is_empty() {
                lines.push(fields.keys().cloned().collect());
            }
            // JSON has no infinity, and writes it like a ratio that was not measured.
            let is_infinite = |name: &str| match name {
                "sigma_1_over_sigma_m" => summary.sigma_1_over_sigma_m.is_some(),
                "sigma_1_over_sigma_m_minus_1" => summary.sigma_1_over_sigma_m_minus_1.is_some(),
                _ => false,
            };
            let cells = fields.iter().map(|(name, value)| match value {
                Value::Null => if is_infinite(name) { "inf" } else { "" }.into(),
                Value::String(label) => csv_label(label),
                number => number.to_string(),
            });
            lines.push(cells.collect());
        }
        csv_text(lines)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.observations.fmt(f)
    }
}
