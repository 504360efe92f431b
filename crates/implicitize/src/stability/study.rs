//! What a study varies, and the trials that follow from that.

use super::report::Report;
use super::trial::{Outcome, Trial};
use crate::equation::problem::Problem;
use crate::support::Predictor;
use crate::svd::{Angles, Columns, Scaling, Strategy};
use crate::{Control, Error, Options, Parametrization, Result, equation};
use implicitize_numerical::study::{Design, MAX_TRIALS, Reference, too_many_trials};
use rand::RngCore;
use std::fmt;
use std::sync::Arc;

/// The recipes to compare, and how often to try each.
///
/// Every strategy runs with every combination of the choices that are listed, and with the default
/// of [`Recipe`](crate::svd::Recipe) for the others. If none is listed, the first strategy also runs with each choice
/// changed alone.
#[derive(Clone)]
pub struct Study {
    design: Design,
    trials: usize,
    max_columns: usize,
    seed: u64,
    control: Control,
}

impl Default for Study {
    fn default() -> Self {
        Self {
            design: Design::default(),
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
        f.debug_struct("Study").field("listed", &self.design.listed).finish_non_exhaustive()
    }
}

impl Study {
    /// Five trials of every built-in strategy.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a [`Sampling`](crate::svd::Sampling) or a strategy of your own. Once one is added, only the added ones run.
    pub fn strategy(mut self, strategy: impl Strategy + 'static) -> Self {
        self.design.strategies.retain(|other| other.name() != strategy.name());
        self.design.strategies.push(Arc::new(strategy));
        self
    }

    /// Lists forms of angles.
    pub fn angles(mut self, angles: impl IntoIterator<Item = Angles>) -> Self {
        self.design.listed.angles.extend(angles);
        self
    }

    /// Lists numbers of rows for each column.
    pub fn rows(mut self, rows: impl IntoIterator<Item = f64>) -> Self {
        self.design.listed.rows.extend(rows);
        self
    }

    /// Lists scalings.
    pub fn scalings(mut self, scalings: impl IntoIterator<Item = Scaling>) -> Self {
        self.design.listed.scalings.extend(scalings);
        self
    }

    /// Lists limits on the steps of refinement.
    pub fn refine(mut self, steps: impl IntoIterator<Item = usize>) -> Self {
        self.design.listed.refine.extend(steps);
        self
    }

    /// Lists kinds of columns.
    pub fn columns(mut self, columns: impl IntoIterator<Item = Columns>) -> Self {
        self.design.listed.columns.extend(columns);
        self
    }

    /// Lists predictors. Each gives predicted columns.
    pub fn predictors(mut self, predictors: impl IntoIterator<Item = Predictor>) -> Self {
        self.design.listed.predictors.extend(predictors);
        self
    }

    /// Lists levels of noise, from 0 to below 1.
    ///
    /// Each coordinate of each point is multiplied by `1 + noise * u`, for a random `u` of mean 0 and
    /// variance 1. A trial with noise is not refined.
    pub fn noise(mut self, levels: impl IntoIterator<Item = f64>) -> Self {
        self.design.listed.noise.extend(levels);
        self
    }

    /// Whether a choice that is not listed runs through all its usual values, in all combinations.
    pub fn full(mut self, full: bool) -> Self {
        self.design.full = full;
        self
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
        let plan = self.plan(inputs.iter().copied())?;
        let reference =
            |&(label, input): &(&str, &'a Parametrization)| self.reference(label, input);
        let references = inputs.iter().map(reference).collect::<Result<Vec<_>>>()?;
        let task = self.control.task("trials", Some(plan.len() as u64));
        let outcomes = plan.iter().map(|trial| {
            let reference = &references[trial.index * inputs.len() / plan.len()];
            let outcome = self.measure(trial, reference)?;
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
        let maps = inputs.iter().map(|input| input.rational()).collect::<Result<Vec<_>>>()?;
        let mut parameters = maps.iter().flat_map(|map| &map.parameters);
        let settings =
            self.design.settings(parameters.any(|parameter| parameter.kind.is_angle()))?;
        match labels.len().saturating_mul(settings.len()).saturating_mul(self.trials) {
            0 => return Err(Error::input("a study needs at least one input and one trial")),
            1..=MAX_TRIALS => {}
            _ => return Err(too_many_trials()),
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
        self.measure(trial, &self.reference(&trial.input, input)?)
    }

    fn measure(&self, trial: &Trial, reference: &Reference<'_>) -> Result<Outcome> {
        let Trial { ref setting, seed, max_columns, .. } = *trial;
        let recipe = self.design.recipe(setting)?;
        let measured =
            reference.measure(setting, &recipe, seed, max_columns, &self.control.silent())?;
        Ok(Outcome::new(trial, measured))
    }

    /// The input with its certified equation, found modulo primes.
    fn reference<'a>(&self, label: &str, input: &'a Parametrization) -> Result<Reference<'a>> {
        let options = Options::new().control(self.control.silent());
        let solve = || {
            if !Problem::new(input.rational()?, &options)?.is_hypersurface() {
                let message = "the image is no hypersurface, so no one equation defines it";
                return Err(Error::no_answer(message));
            }
            Ok(equation(input, &options)?.polynomials()[0].poly.clone())
        };
        Ok(Reference::new(input.rational()?, solve().map_err(|error| error.within(label))?))
    }
}
