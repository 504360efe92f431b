//! Trials merged into summaries and a recommendation.

use super::measure::Measurement;
use super::setting::{Setting, Status};
use rustc_hash::FxHashMap;
use serde::Serialize;

/// Means of digits that are this close are a tie, since seeds alone move them so far.
const DIGITS_TIE: f64 = 0.5;

/// One finished trial.
#[derive(Clone, Debug)]
pub struct Observation {
    /// The label of the input.
    pub input: String,
    /// The recipe.
    pub setting: Setting,
    /// What came of it.
    pub measured: Measurement,
}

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
    /// The correct digits, up to 16, of the least accurate coefficient of the unrefined vector.
    pub digits: Option<f64>,
    /// The same after refinement.
    pub refined_digits: Option<f64>,
    /// The steps of refinement after which the equation was certified.
    pub steps: Option<usize>,
    /// The number of trials.
    pub trials: usize,
    /// The fraction of them that certified.
    pub certified: f64,
    /// The time of one trial.
    pub seconds: f64,
    /// What stopped the first trial that got no vector.
    pub failure: Option<String>,
}

impl Summary {
    fn of(trials: &[&Observation]) -> Self {
        let outcomes: Vec<&Measurement> = trials.iter().map(|trial| &trial.measured).collect();
        let float = |of: &dyn Fn(&Measurement) -> Option<f64>| {
            median(outcomes.iter().filter_map(|o| of(o)))
        };
        let count = |of: fn(&Measurement) -> Option<usize>| {
            float(&|outcome| of(outcome).map(|n| n as f64)).map(|n| n as usize)
        };
        let certified =
            outcomes.iter().filter(|outcome| outcome.status == Status::Certified).count();
        let failure = outcomes.iter().find(|outcome| outcome.digits.is_none()).map(|outcome| {
            let reason = outcome.reason.iter().map(|reason| format!(": {reason}"));
            outcome.status.to_string() + &String::from_iter(reason)
        });
        Self {
            input: trials[0].input.clone(),
            setting: trials[0].setting.clone(),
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
pub struct Overall<'a> {
    #[serde(flatten)]
    /// The recipe.
    pub setting: &'a Setting,
    pub(super) trials: usize,
    pub(super) certified: f64,
    pub(super) mean_digits: f64,
    pub(super) least_digits: f64,
    /// The trials that were too large or failed, and so say nothing of the numerics.
    pub(super) not_run: usize,
}

/// The trials of a study, in the order of its plan. `Display` writes the tables and the recommendation.
#[derive(Clone, Debug)]
pub struct Observations(pub Vec<Observation>);

impl Observations {
    /// One summary for each input and recipe.
    pub fn summaries(&self) -> Vec<Summary> {
        let groups = self.by_input().into_iter().flat_map(by_setting);
        groups.map(|trials| Summary::of(&trials)).collect()
    }

    pub(super) fn by_input(&self) -> Vec<Vec<&Observation>> {
        grouped(&self.0, |trial| trial.input.clone())
    }

    /// The first recipe that certifies most often and has about the most digits before refinement.
    pub fn best(&self) -> Option<Overall<'_>> {
        let mut recipes = self.overall();
        let certified = recipes.iter().map(|recipe| recipe.certified).fold(0.0, f64::max);
        recipes.retain(|recipe| recipe.certified == certified);
        let digits = recipes.iter().map(|recipe| recipe.mean_digits).fold(0.0, f64::max);
        let best = recipes.into_iter().find(|recipe| recipe.mean_digits >= digits - DIGITS_TIE);
        best.filter(|_| certified > 0.0 || digits >= 1.0)
    }

    /// Each recipe over all inputs.
    pub fn overall(&self) -> Vec<Overall<'_>> {
        let recipes = by_setting(&self.0).into_iter().map(|trials| {
            let outcomes: Vec<&Measurement> = trials.iter().map(|trial| &trial.measured).collect();
            let digits = outcomes.iter().map(|outcome| outcome.digits.unwrap_or(0.0));
            let count = |status| outcomes.iter().filter(|outcome| outcome.status == status).count();
            Overall {
                setting: &trials[0].setting,
                trials: outcomes.len(),
                certified: count(Status::Certified) as f64 / outcomes.len() as f64,
                mean_digits: digits.clone().sum::<f64>() / outcomes.len() as f64,
                least_digits: digits.fold(f64::INFINITY, f64::min),
                not_run: count(Status::TooLarge) + count(Status::Failed),
            }
        });
        recipes.collect()
    }
}

pub(super) fn by_setting<'a>(
    trials: impl IntoIterator<Item = &'a Observation>,
) -> Vec<Vec<&'a Observation>> {
    grouped(trials, |trial| trial.setting.to_string())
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
