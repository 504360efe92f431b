//! What a study varies, and the trials that follow from that.

use super::measure::Reference;
use super::{Outcome, Report, Setting, Trial};
use crate::support::Predictor;
use crate::svd::{Angles, Columns, Recipe, Sampling, Scaling, Strategy};
use crate::{Control, Error, Named, Parametrization, Result};
use rand::RngCore;
use std::fmt;
use std::sync::Arc;

/// The most trials in one study.
const MAX_TRIALS: usize = 1_000_000;

/// The recipes to compare, and how often to try each.
///
/// Every strategy runs with every combination of the choices that are listed, and with the default
/// of [`Recipe`] for the others. If none is listed, the first strategy also runs with each choice
/// changed alone.
#[derive(Clone)]
pub struct Study {
    strategies: Vec<Arc<dyn Strategy>>,
    listed: Choices,
    full: bool,
    trials: usize,
    max_columns: usize,
    seed: u64,
    control: Control,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Choices {
    angles: Vec<Angles>,
    rows: Vec<f64>,
    scalings: Vec<Scaling>,
    refine: Vec<usize>,
    columns: Vec<Columns>,
    predictors: Vec<Predictor>,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            strategies: Vec::new(),
            listed: Choices::default(),
            full: false,
            trials: 5,
            // All monomials of a bicubic patch's degree fit, and a trial takes about a second.
            max_columns: 1500,
            seed: 0,
            control: Control::new(),
        }
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study").field("listed", &self.listed).finish_non_exhaustive()
    }
}

impl Study {
    /// Five trials of every built-in strategy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a [`Sampling`] or a strategy of your own. Once one is added, only the added ones run.
    pub fn strategy(mut self, strategy: impl Strategy + 'static) -> Self {
        self.strategies.retain(|other| other.name() != strategy.name());
        self.strategies.push(Arc::new(strategy));
        self
    }

    /// Lists forms of angles.
    pub fn angles(mut self, angles: impl IntoIterator<Item = Angles>) -> Self {
        self.listed.angles.extend(angles);
        self
    }

    /// Lists numbers of rows for each column.
    pub fn rows(mut self, rows: impl IntoIterator<Item = f64>) -> Self {
        self.listed.rows.extend(rows);
        self
    }

    /// Lists scalings.
    pub fn scalings(mut self, scalings: impl IntoIterator<Item = Scaling>) -> Self {
        self.listed.scalings.extend(scalings);
        self
    }

    /// Lists limits on the steps of refinement.
    pub fn refine(mut self, steps: impl IntoIterator<Item = usize>) -> Self {
        self.listed.refine.extend(steps);
        self
    }

    /// Lists kinds of columns.
    pub fn columns(mut self, columns: impl IntoIterator<Item = Columns>) -> Self {
        self.listed.columns.extend(columns);
        self
    }

    /// Lists predictors. Each gives predicted columns.
    pub fn predictors(mut self, predictors: impl IntoIterator<Item = Predictor>) -> Self {
        self.listed.predictors.extend(predictors);
        self
    }

    /// Whether a choice that is not listed runs through all its usual values, in all combinations.
    pub fn full(self, full: bool) -> Self {
        Self { full, ..self }
    }

    /// Sets the number of trials of each recipe on each input.
    pub fn trials(self, trials: usize) -> Self {
        Self { trials, ..self }
    }

    /// Sets the most columns, 1500 by default. A larger matrix is reported as too large.
    pub fn max_columns(self, max_columns: usize) -> Self {
        Self { max_columns, ..self }
    }

    /// Seeds the trials.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// Runs every trial on the labelled inputs, which must be hypersurfaces.
    ///
    /// Trials run one after another, so that their times mean something.
    pub fn run<'a>(
        &self,
        inputs: impl IntoIterator<Item = (&'a str, &'a Parametrization)>,
    ) -> Result<Report> {
        let inputs: Vec<_> = inputs.into_iter().collect();
        let (plan, quiet) = (self.plan(inputs.iter().copied())?, self.control.silent());
        let reference = |&(label, input): &(&str, &'a Parametrization)| {
            Reference::new(input, &quiet).map_err(|error| error.within(label))
        };
        let references = inputs.iter().map(reference).collect::<Result<Vec<_>>>()?;
        let task = self.control.task("trials", Some(plan.len() as u64));
        let outcomes = plan.iter().map(|trial| {
            let reference = &references[trial.index * inputs.len() / plan.len()];
            let outcome = reference.run(trial, &self.recipe(&trial.setting)?, &quiet)?;
            task.advance(1).map(|()| outcome)
        });
        Ok(Report::new(outcomes.collect::<Result<Vec<_>>>()?))
    }

    /// The trials of the study, input by input. The labels must differ.
    pub fn plan<'a>(
        &self,
        inputs: impl IntoIterator<Item = (&'a str, &'a Parametrization)>,
    ) -> Result<Vec<Trial>> {
        let (labels, inputs): (Vec<&str>, Vec<&Parametrization>) = inputs.into_iter().unzip();
        if let Some(i) = (0..labels.len()).find(|&i| labels[..i].contains(&labels[i])) {
            return Err(Error::input(format!("the input `{}` is given twice", labels[i])));
        }
        let mut parameters = inputs.iter().flat_map(|input| &input.map.parameters);
        let settings = self.settings(parameters.any(|parameter| parameter.kind.is_angle()))?;
        match labels.len().saturating_mul(settings.len()).saturating_mul(self.trials) {
            0 => return Err(Error::input("a study needs at least one input and one trial")),
            1..=MAX_TRIALS => {}
            _ => return Err(too_many()),
        }
        let mut plan = Vec::new();
        for (label, setting) in labels.iter().flat_map(|l| settings.iter().map(move |s| (l, s))) {
            for repeat in 0..self.trials {
                plan.push(Trial {
                    index: plan.len(),
                    input: label.to_string(),
                    setting: setting.clone(),
                    seed: implicitize_base::random(self.seed, repeat as u64).next_u64(),
                    max_columns: self.max_columns,
                });
            }
        }
        Ok(plan)
    }

    /// Runs one trial of any plan on its input.
    ///
    /// The study supplies only its [`Control`], and the trial's strategy if that is not built in.
    pub fn run_trial(&self, trial: &Trial, input: &Parametrization) -> Result<Outcome> {
        let (recipe, quiet) = (self.recipe(&trial.setting)?, self.control.silent());
        let reference =
            Reference::new(input, &quiet).map_err(|error| error.within(&trial.input))?;
        reference.run(trial, &recipe, &quiet)
    }

    /// The recipe of `setting`, if it is a valid one.
    fn recipe(&self, setting: &Setting) -> Result<Recipe> {
        let &Setting { angles, rows_per_column: rows, scaling, refine, columns, .. } = setting;
        let strategy = match self.strategies.iter().find(|added| added.name() == setting.sampling) {
            Some(added) => added.clone(),
            None => Arc::new(setting.sampling.parse::<Sampling>()?),
        };
        let recipe = Recipe { strategy, angles, rows, scaling, refine, columns: Some(columns) };
        recipe.row_count(0).and(recipe.is_trimmed()).map(|_| recipe)
    }

    fn settings(&self, has_angles: bool) -> Result<Vec<Setting>> {
        let names: Vec<&str> = match self.strategies.is_empty() {
            true => Sampling::ALL.iter().map(|&sampling| Named::name(sampling)).collect(),
            false => self.strategies.iter().map(|strategy| strategy.name()).collect(),
        };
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
        }
    }

    /// Each strategy with each combination. A choice with no values has its default.
    fn combinations(&self, strategies: &[&str]) -> Result<Vec<Setting>> {
        let Recipe { angles, rows: rows_per_column, scaling, refine, .. } = Recipe::new();
        let (columns, predictor) = (Columns::Terms, Predictor::Auto);
        let default = |name: &&str| {
            let sampling = name.to_string();
            Setting { sampling, angles, rows_per_column, scaling, refine, columns, predictor }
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
        return Err(too_many());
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

fn too_many() -> Error {
    Error::limit(format!("the study is past the limit of {MAX_TRIALS} trials"))
}
