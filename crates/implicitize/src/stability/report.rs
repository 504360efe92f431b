//! Outcomes merged into summaries and a recommendation.

use super::{Outcome, Setting, Status};
use crate::json;
use crate::kernel::{csv_label, csv_text};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;

/// Means of digits that are this close are a tie, since seeds alone move them so far.
const DIGITS_TIE: f64 = 0.5;

/// The trials of one recipe on one input. Measurements are medians over the trials that have them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The label of the input.
    pub input: String,
    /// The recipe.
    #[serde(flatten)]
    pub setting: Setting,
    /// The number of rows.
    pub matrix_rows: Option<usize>,
    /// The number of columns, `m`.
    pub matrix_columns: Option<usize>,
    /// The greatest singular value over the least. It is infinite if that is zero.
    pub sigma_1_over_sigma_m: Option<f64>,
    /// The greatest singular value over the least but one.
    pub sigma_1_over_sigma_m_minus_1: Option<f64>,
    /// The numerical corank.
    pub corank: Option<usize>,
    /// As in [`Outcome::digits`].
    pub digits: Option<f64>,
    /// As in [`Outcome::refined_digits`].
    pub refined_digits: Option<f64>,
    /// As in [`Outcome::steps`].
    pub steps: Option<usize>,
    /// The number of trials.
    pub trials: usize,
    /// The share of them that certified.
    pub certified: f64,
    /// The time of one trial.
    pub seconds: f64,
    /// What stopped the first trial that got no vector.
    pub failure: Option<String>,
}

impl Summary {
    fn of(outcomes: &[&Outcome]) -> Self {
        let float =
            |of: &dyn Fn(&Outcome) -> Option<f64>| median(outcomes.iter().filter_map(|o| of(o)));
        let count = |of: fn(&Outcome) -> Option<usize>| {
            float(&|outcome| of(outcome).map(|n| n as f64)).map(|n| n as usize)
        };
        let certified =
            outcomes.iter().filter(|outcome| outcome.status == Status::Certified).count();
        let failure = outcomes.iter().find(|outcome| outcome.digits.is_none()).map(|outcome| {
            let reason = outcome.reason.iter().map(|reason| format!(": {reason}"));
            outcome.status.to_string() + &String::from_iter(reason)
        });
        Self {
            input: outcomes[0].trial.input.clone(),
            setting: outcomes[0].trial.setting.clone(),
            matrix_rows: count(|outcome| Some(outcome.size?[0])),
            matrix_columns: count(|outcome| Some(outcome.size?[1])),
            sigma_1_over_sigma_m: float(&|outcome| outcome.ratio(0)),
            sigma_1_over_sigma_m_minus_1: float(&|outcome| outcome.ratio(1)),
            corank: count(|outcome| outcome.corank),
            digits: float(&|outcome| outcome.digits),
            refined_digits: float(&|outcome| outcome.refined_digits),
            steps: count(|outcome| outcome.steps),
            trials: outcomes.len(),
            certified: certified as f64 / outcomes.len() as f64,
            seconds: float(&|outcome| Some(outcome.seconds)).unwrap_or(0.0),
            failure,
        }
    }
}

/// The lower median.
pub(super) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}

/// One recipe over all inputs. A trial with no vector counts as having no correct digit.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Overall<'a> {
    #[serde(flatten)]
    pub setting: &'a Setting,
    pub trials: usize,
    pub certified: f64,
    pub mean_digits: f64,
    pub least_digits: f64,
    /// The trials that were too large or failed, and so say nothing of the numerics.
    pub not_run: usize,
}

/// The result of a study. `Display` writes its tables and its recommendation.
#[derive(Clone, Debug)]
pub struct Report {
    outcomes: Vec<Outcome>,
}

impl Report {
    /// Merges outcomes that come in any order. A trial that was run twice counts once.
    pub fn new(outcomes: impl IntoIterator<Item = Outcome>) -> Self {
        let mut outcomes: Vec<Outcome> = outcomes.into_iter().collect();
        outcomes.sort_by_cached_key(|outcome| (outcome.trial.index, outcome.trial.to_json()));
        outcomes.dedup_by(|a, b| a.trial == b.trial);
        Self { outcomes }
    }

    /// Every outcome, in the order of the plan.
    pub fn outcomes(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// One summary for each input and recipe.
    pub fn summaries(&self) -> Vec<Summary> {
        let by_input = grouped(&self.outcomes, |outcome| outcome.trial.input.clone());
        let groups = by_input.into_iter().flat_map(by_setting);
        groups.map(|outcomes| Summary::of(&outcomes)).collect()
    }

    /// The recipe that certifies most often and has the most digits before refinement, or `None` if
    /// no trial got a digit right.
    ///
    /// Within half a digit of the best, the earliest in the plan wins. Time plays no part, so the
    /// answer can be reproduced.
    pub fn recommendation(&self) -> Option<&Setting> {
        self.best().map(|best| best.setting)
    }

    pub(super) fn best(&self) -> Option<Overall<'_>> {
        let mut recipes = self.overall();
        let certified = recipes.iter().map(|recipe| recipe.certified).fold(0.0, f64::max);
        recipes.retain(|recipe| recipe.certified == certified);
        let digits = recipes.iter().map(|recipe| recipe.mean_digits).fold(0.0, f64::max);
        let best = recipes.into_iter().find(|recipe| recipe.mean_digits >= digits - DIGITS_TIE);
        best.filter(|_| certified > 0.0 || digits >= 1.0)
    }

    pub(super) fn overall(&self) -> Vec<Overall<'_>> {
        let recipes = by_setting(&self.outcomes).into_iter().map(|outcomes| {
            let digits = outcomes.iter().map(|outcome| outcome.digits.unwrap_or(0.0));
            let count = |status| outcomes.iter().filter(|outcome| outcome.status == status).count();
            Overall {
                setting: &outcomes[0].trial.setting,
                trials: outcomes.len(),
                certified: count(Status::Certified) as f64 / outcomes.len() as f64,
                mean_digits: digits.clone().sum::<f64>() / outcomes.len() as f64,
                least_digits: digits.fold(f64::INFINITY, f64::min),
                not_run: count(Status::TooLarge) + count(Status::Failed),
            }
        });
        recipes.collect()
    }

    /// The summaries, the recommendation and every outcome, as one line of JSON.
    pub fn to_json(&self) -> String {
        json::line(
            json::Kind::Stability,
            &serde_json::json!({
                "summaries": self.summaries(),
                "overall": self.overall(),
                "recommendation": self.recommendation(),
                "outcomes": self.outcomes,
            }),
        )
    }

    /// The summaries as CSV, under the names of their JSON fields.
    pub fn to_csv(&self) -> String {
        let mut lines: Vec<Vec<String>> = Vec::new();
        for summary in self.summaries() {
            let Value::Object(fields) = serde_json::json!(summary) else { continue };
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

pub(super) fn by_setting<'a>(
    outcomes: impl IntoIterator<Item = &'a Outcome>,
) -> Vec<Vec<&'a Outcome>> {
    grouped(outcomes, |outcome| outcome.trial.setting.to_string())
}

/// The items with equal keys, in the order in which each key first appears.
pub(super) fn grouped<'a, T>(
    items: impl IntoIterator<Item = &'a T>,
    key: impl Fn(&T) -> String,
) -> Vec<Vec<&'a T>> {
    let (mut groups, mut places) = (Vec::<Vec<&T>>::new(), FxHashMap::default());
    for item in items {
        let place = *places.entry(key(item)).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(item);
    }
    groups
}
