//! The released items of `implicitize::stability`.

use crate::assert_names;
use implicitize::stability::{Outcome, Report, Setting, Status, Study, Summary, Trial};
use implicitize::support::Predictor;
use implicitize::svd::{Angles, Columns, Scaling, Strategy};
use implicitize::{Control, Named, Parametrization, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

// `Report`

implements!(Report: Clone, Debug, Display, Send, Sync);
const _: fn(&Report) -> String = Report::to_svg;
const _: fn(&Report) -> &[Outcome] = Report::outcomes;
const _: fn(&Report) -> Vec<Summary> = Report::summaries;
const _: fn(&Report) -> Option<&Setting> = Report::recommendation;
const _: fn(&Report) -> String = Report::to_json;
const _: fn(&Report) -> String = Report::to_csv;

fn report_new(outcomes: impl IntoIterator<Item = Outcome>) -> Report {
    Report::new(outcomes)
}

// `Summary`

implements!(Summary: Clone, Debug, PartialEq, Serialize, Send, Sync);

fn summary_fields(summary: Summary) {
    let _: String = summary.input;
    let _: Setting = summary.setting;
    let _: Option<usize> = summary.matrix_rows;
    let _: Option<usize> = summary.matrix_columns;
    let _: Option<f64> = summary.sigma_1_over_sigma_m;
    let _: Option<f64> = summary.sigma_1_over_sigma_m_minus_1;
    let _: Option<usize> = summary.corank;
    let _: Option<f64> = summary.digits;
    let _: Option<f64> = summary.refined_digits;
    let _: Option<usize> = summary.steps;
    let _: usize = summary.trials;
    let _: f64 = summary.certified;
    let _: f64 = summary.seconds;
    let _: Option<String> = summary.failure;
}

// `Study`

implements!(Study: Clone, Debug, Default, Send, Sync);
const _: fn() -> Study = Study::new;
const _: fn(Study, bool) -> Study = Study::full;
const _: fn(Study, usize) -> Study = Study::trials;
const _: fn(Study, usize) -> Study = Study::max_columns;
const _: fn(Study, u64) -> Study = Study::seed;
const _: fn(Study, Control) -> Study = Study::control;
const _: fn(&Study, &Trial, &Parametrization) -> Result<Outcome> = Study::run_trial;

fn study_strategy(study: Study, strategy: impl Strategy + 'static) -> Study {
    Study::strategy(study, strategy)
}

fn study_angles(study: Study, angles: impl IntoIterator<Item = Angles>) -> Study {
    Study::angles(study, angles)
}

fn study_rows(study: Study, rows: impl IntoIterator<Item = f64>) -> Study {
    Study::rows(study, rows)
}

fn study_scalings(study: Study, scalings: impl IntoIterator<Item = Scaling>) -> Study {
    Study::scalings(study, scalings)
}

fn study_refine(study: Study, steps: impl IntoIterator<Item = usize>) -> Study {
    Study::refine(study, steps)
}

fn study_columns(study: Study, columns: impl IntoIterator<Item = Columns>) -> Study {
    Study::columns(study, columns)
}

fn study_predictors(study: Study, predictors: impl IntoIterator<Item = Predictor>) -> Study {
    Study::predictors(study, predictors)
}

fn study_run<'a>(
    study: &Study,
    inputs: impl IntoIterator<Item = (&'a str, &'a Parametrization)>,
) -> Result<Report> {
    Study::run(study, inputs)
}

fn study_plan<'a>(
    study: &Study,
    inputs: impl IntoIterator<Item = (&'a str, &'a Parametrization)>,
) -> Result<Vec<Trial>> {
    Study::plan(study, inputs)
}

// `Outcome`

implements!(Outcome: Clone, Debug, DeserializeOwned, PartialEq, Serialize, Send, Sync);
const _: fn(&Outcome) -> String = Outcome::to_json;
const _: fn(&str) -> Result<Outcome> = Outcome::from_json;

fn outcome_fields(outcome: Outcome) {
    let _: Trial = outcome.trial;
    let _: Status = outcome.status;
    let _: Option<String> = outcome.reason;
    let _: Option<[usize; 2]> = outcome.size;
    let _: Vec<f64> = outcome.singular_values;
    let _: Option<usize> = outcome.corank;
    let _: Option<f64> = outcome.digits;
    let _: Option<f64> = outcome.refined_digits;
    let _: Option<usize> = outcome.steps;
    let _: f64 = outcome.seconds;
}

// `Setting`

implements!(Setting: Clone, Debug, DeserializeOwned, Display, PartialEq, Serialize, Send, Sync);

fn setting_fields(setting: Setting) {
    let _: String = setting.sampling;
    let _: Angles = setting.angles;
    let _: f64 = setting.rows_per_column;
    let _: Scaling = setting.scaling;
    let _: usize = setting.refine;
    let _: Columns = setting.columns;
    let _: Predictor = setting.predictor;
}

// `Status`

implements!(Status: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Status: FromStr<Err = implicitize::Error>);

// `Trial`

implements!(Trial: Clone, Debug, DeserializeOwned, PartialEq, Serialize, Send, Sync);
const _: fn(&Trial) -> String = Trial::to_json;
const _: fn(&str) -> Result<Trial> = Trial::from_json;

fn trial_fields(trial: Trial) {
    let _: usize = trial.index;
    let _: String = trial.input;
    let _: Setting = trial.setting;
    let _: u64 = trial.seed;
    let _: usize = trial.max_columns;
}

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Status::Certified, "certified"),
        (Status::Uncertified, "uncertified"),
        (Status::Overflow, "overflow"),
        (Status::TooLarge, "too-large"),
        (Status::Failed, "failed"),
    ]);
}
