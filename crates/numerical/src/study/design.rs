//! What a study varies, and the settings that follow from that.

use super::setting::Setting;
use crate::recipe::{Angles, Columns, Recipe};
use implicitize_base::{Error, Named, Result};
use implicitize_evaluation::float::{Sampling, Scaling, Strategy};
use implicitize_support::Predictor;
use std::sync::Arc;

/// The most trials in one study.
pub const MAX_TRIALS: usize = 1_000_000;

/// The recipes to compare.
#[derive(Clone, Default)]
pub struct Design {
    /// The strategies. With none, all the built-in ones run.
    pub strategies: Vec<Arc<dyn Strategy>>,
    /// The values that are to be combined.
    pub listed: Choices,
    /// Whether a choice that is not listed runs through all its usual values.
    pub full: bool,
}

/// Values for each field of a [`Setting`].
#[derive(Clone, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the fields are those of `Setting`")]
pub struct Choices {
    pub angles: Vec<Angles>,
    pub rows: Vec<f64>,
    pub scalings: Vec<Scaling>,
    pub refine: Vec<usize>,
    pub columns: Vec<Columns>,
    pub predictors: Vec<Predictor>,
    pub noise: Vec<f64>,
}

impl Design {
    /// The recipe of `setting`, if it is a valid one.
    pub fn recipe(&self, setting: &Setting) -> Result<Recipe> {
        let Setting { angles, rows_per_column: rows, scaling, refine, columns, noise, .. } =
            *setting;
        if !(0.0..1.0).contains(&noise) {
            return Err(Error::input(format!(
                "the noise must be at least 0 and below 1, not {noise}"
            )));
        }
        let strategy = match self.strategies.iter().find(|added| added.name() == setting.sampling) {
            Some(added) => added.clone(),
            None => Arc::new(setting.sampling.parse::<Sampling>()?),
        };
        let recipe = Recipe {
            strategy: Some(strategy),
            angles,
            rows,
            scaling,
            // Refinement would evaluate the map again, and so take the noise away.
            refine: if noise > 0.0 { 0 } else { refine },
            columns: Some(columns),
        };
        recipe.row_count(0)?;
        recipe.asks_for_terms()?;
        Ok(recipe)
    }

    /// Every setting. Forms of angles are varied by default only if some input `has_angles`.
    pub fn settings(&self, has_angles: bool) -> Result<Vec<Setting>> {
        let mut names: Vec<&str> = self.strategies.iter().map(|added| added.name()).collect();
        if names.is_empty() {
            names.extend(Sampling::ALL.iter().map(|&sampling| Named::name(sampling)));
        }
        let (usual, none) = (Choices::usual(has_angles), Choices::default());
        let mut settings =
            self.listed.or(if self.full { &usual } else { &none }).combinations(&names)?;
        if self.listed == none && !self.full {
            let first = settings[0].clone();
            let changed_alone = |setting: &Setting| setting.changes_from(&first) == 1;
            settings.extend(usual.combinations(&names[..1])?.into_iter().filter(changed_alone));
        }
        settings.iter().try_for_each(|setting| self.recipe(setting).map(drop))?;
        Ok(settings)
    }
}

impl Choices {
    /// The values that are worth comparing, each default first.
    fn usual(has_angles: bool) -> Self {
        let default = Recipe::new();
        Self {
            angles: if has_angles { Angles::ALL.to_vec() } else { Vec::new() },
            rows: vec![default.rows, 1.0, 2.0 * default.rows],
            scalings: Scaling::ALL.to_vec(),
            refine: vec![default.refine, 0],
            columns: vec![Columns::Terms, Columns::Predicted],
            predictors: vec![
                Predictor::Auto,
                Predictor::Resultant,
                Predictor::Simplex,
                Predictor::Box,
            ],
            noise: Vec::new(),
        }
    }

    /// These choices, with those of `other` where there are none.
    fn or(&self, other: &Self) -> Self {
        let columns =
            if self.predictors.is_empty() { &other.columns[..] } else { &[Columns::Predicted] };
        let mut columns = either(&self.columns, columns);
        if !self.predictors.is_empty() && !columns.contains(&Columns::Predicted) {
            columns.push(Columns::Predicted);
        }
        Self {
            angles: either(&self.angles, &other.angles),
            rows: either(&self.rows, &other.rows),
            scalings: either(&self.scalings, &other.scalings),
            refine: either(&self.refine, &other.refine),
            columns,
            predictors: either(&self.predictors, &other.predictors),
            noise: either(&self.noise, &other.noise),
        }
    }

    /// Each strategy with each combination. A choice with no values has its default.
    fn combinations(&self, strategies: &[&str]) -> Result<Vec<Setting>> {
        let Recipe { angles, rows: rows_per_column, scaling, refine, .. } = Recipe::new();
        let (columns, predictor) = (Columns::Terms, Predictor::Auto);
        let default = |name: &&str| {
            let sampling = name.to_string();
            Setting {
                sampling,
                angles,
                rows_per_column,
                scaling,
                refine,
                columns,
                predictor,
                noise: 0.0,
            }
        };
        let predictors = either(&self.predictors, &[predictor]);
        let supports = self.columns.iter().flat_map(|&columns| match columns {
            Columns::Predicted => {
                predictors.iter().map(|&predictor| (columns, predictor)).collect()
            }
            _ => vec![(columns, predictor)],
        });
        let mut settings = strategies.iter().map(default).collect();
        vary(&mut settings, &self.angles, |s, value| s.angles = value)?;
        vary(&mut settings, &self.rows, |s, value| s.rows_per_column = value)?;
        vary(&mut settings, &self.scalings, |s, value| s.scaling = value)?;
        vary(&mut settings, &self.refine, |s, value| s.refine = value)?;
        vary(&mut settings, &supports.collect::<Vec<_>>(), |s, value| {
            (s.columns, s.predictor) = value
        })?;
        vary(&mut settings, &self.noise, |s, value| s.noise = value)?;
        Ok(settings)
    }
}

/// The distinct values of `first`, or if it has none, `second`.
fn either<T: Copy + PartialEq>(first: &[T], second: &[T]) -> Vec<T> {
    let values = if first.is_empty() { second } else { first };
    (0..values.len()).filter(|&i| !values[..i].contains(&values[i])).map(|i| values[i]).collect()
}

/// Repeats the settings for each of `values`, if there are any.
fn vary<T: Copy>(
    settings: &mut Vec<Setting>,
    values: &[T],
    set: fn(&mut Setting, T),
) -> Result<()> {
    if settings.len() * values.len() > MAX_TRIALS {
        return Err(too_many_trials());
    }
    let with = |value: T, mut setting: Setting| {
        set(&mut setting, value);
        setting
    };
    if !values.is_empty() {
        let varied = values.iter().flat_map(|&v| settings.iter().map(move |s| with(v, s.clone())));
        *settings = varied.collect();
    }
    Ok(())
}

/// The error for a study that is too large.
pub fn too_many_trials() -> Error {
    Error::limit(format!("the study is past the limit of {MAX_TRIALS} trials"))
}
