//! A report as a picture: singular value spectra and digits by recipe, or digits against noise.

use super::measure::MOST_DIGITS;
use super::report::{Observation, Observations, by_setting, grouped, median};
use super::setting::{Setting, Status};
use super::text::fraction;
use implicitize_plot::chart::{Anchor, Axis, CHARACTER_WIDTH, LINE_HEIGHT, Panel, Stroke, Svg};

/// The lowest decimal logarithm of `sigma / sigma_1` that is drawn. Lower values are drawn there.
const FLOOR: f64 = -20.0;

/// Where no noise is drawn on the logarithmic axis.
const ROUNDING_NOISE: f64 = 1e-16;

/// Sizes in pixels.
const SPECTRA_WIDTH: f64 = 400.0;
const DIGITS_WIDTH: f64 = 260.0;
const MARGIN: f64 = 70.0;
const LEAST_HEIGHT: f64 = 200.0;

impl Observations {
    /// An SVG with a band for each input.
    pub fn to_svg(&self) -> String {
        let has_levels = self.0.iter().any(|trial| trial.setting.noise != self.0[0].setting.noise);
        if has_levels { self.digits_against_noise() } else { self.spectra_and_digits() }
    }

    /// The median of the correct digits at each level of noise, with a line for each recipe.
    fn digits_against_noise(&self) -> String {
        let noiseless = |trial: &Observation| Setting { noise: 0.0, ..trial.setting.clone() };
        let label = |trial: &Observation| noiseless(trial).label_beside(&noiseless(&self.0[0]));
        // Points without added noise still have that of rounding.
        let level = |trial: &Observation| trial.setting.noise.max(ROUNDING_NOISE).log10();
        let levels = self.0.iter().map(level);
        let lowest = levels.clone().fold(0.0, f64::min).floor();
        let highest = levels.fold(lowest + 1.0, f64::max).ceil();
        let longest = self.0.iter().map(|trial| label(trial).chars().count()).max().unwrap_or(0);
        let height = (grouped(&self.0, label).len() as f64 * LINE_HEIGHT).max(1.4 * LEAST_HEIGHT);
        let band = height + 1.3 * MARGIN;
        let inputs = self.by_input();
        let width = 2.0 * MARGIN + SPECTRA_WIDTH + longest as f64 * CHARACTER_WIDTH;
        let size = [width, inputs.len() as f64 * band + LINE_HEIGHT];
        let mut svg = Svg::new(size, "Correct digits against noise");
        for (k, trials) in inputs.into_iter().enumerate() {
            let top = 0.6 * MARGIN + k as f64 * band;
            let x = Axis::logarithmic("relative noise", [lowest, highest]);
            let y = Axis::counting("correct digits", [0.0, MOST_DIGITS]);
            let panel = Panel { corner: [MARGIN, top], size: [SPECTRA_WIDTH, height], x, y };
            svg.axes(&panel, &trials[0].input);
            let recipes = grouped(trials, label);
            let labels: Vec<String> = recipes.iter().map(|trials| label(trials[0])).collect();
            let entries = labels.iter().enumerate().map(|(i, text)| (Stroke::series(i), &text[..]));
            svg.legend([MARGIN + SPECTRA_WIDTH + 20.0, top], entries);
            for (i, trials) in recipes.into_iter().enumerate() {
                let pixel = |trials: Vec<&Observation>| {
                    let digits = median(trials.iter().filter_map(|trial| trial.measured.digits));
                    panel.pixel([level(trials[0]), digits.unwrap_or(0.0)])
                };
                let mut pixels: Vec<[f64; 2]> = by_setting(trials).into_iter().map(pixel).collect();
                pixels.sort_by(|a, b| a[0].total_cmp(&b[0]));
                pixels.iter().for_each(|&at| svg.dot(at, 2.6, Stroke::series(i).colour));
                svg.line(pixels, Stroke::series(i));
            }
        }
        svg.to_string()
    }

    /// On the left are the singular values of each recipe's first trial. On the right, a bar gives
    /// its median of digits, and a dot that of each trial.
    fn spectra_and_digits(&self) -> String {
        let inputs: Vec<_> = self.by_input().into_iter().map(by_setting).collect();
        let first = self.0.first().map(|trial| &trial.setting);
        let label = |setting: &Setting| setting.label_beside(first.unwrap_or(setting));
        let recipes = inputs.iter().flatten().map(|trials| label(&trials[0].setting));
        let longest = recipes.map(|label| label.chars().count()).max().unwrap_or(0);
        let digits_left = 2.0 * MARGIN + SPECTRA_WIDTH + longest as f64 * CHARACTER_WIDTH;
        let height = |recipes: usize| (recipes as f64 * LINE_HEIGHT).max(LEAST_HEIGHT);
        let total: f64 = inputs.iter().map(|recipes| height(recipes.len()) + 1.3 * MARGIN).sum();
        let size = [digits_left + DIGITS_WIDTH + 1.5 * MARGIN, total + LINE_HEIGHT];
        let mut svg = Svg::new(size, "Singular values and correct digits by recipe");
        let mut top = 0.6 * MARGIN;
        for recipes in &inputs {
            let labels: Vec<String> =
                recipes.iter().map(|trials| label(&trials[0].setting)).collect();
            let entries =
                labels.iter().enumerate().map(|(i, label)| (Stroke::series(i), &label[..]));
            svg.legend([MARGIN + SPECTRA_WIDTH + 20.0, top], entries);
            spectra(&mut svg, [MARGIN, top], height(recipes.len()), recipes);
            digits(&mut svg, [digits_left, top], recipes);
            top += height(recipes.len()) + 1.3 * MARGIN;
        }
        svg.to_string()
    }
}

/// Supports differ in size, so each spectrum is stretched over the whole width.
fn spectra(svg: &mut Svg, corner: [f64; 2], height: f64, recipes: &[Vec<&Observation>]) {
    let x =
        Axis::linear("place in the spectrum, from \u{3c3}\u{2081} to \u{3c3}\u{2098}", [0.0, 1.0]);
    let y = Axis::logarithmic("\u{3c3} / \u{3c3}\u{2081}", [FLOOR, 0.0]);
    let panel = Panel { corner, size: [SPECTRA_WIDTH, height], x, y };
    svg.axes(&panel, &recipes[0][0].input);
    for (i, trials) in recipes.iter().enumerate().rev() {
        let values = &trials[0].measured.singular_values;
        let pixels = values.iter().enumerate().map(|(j, value)| {
            let level = (value / values[0]).log10().clamp(FLOOR, 0.0);
            panel.pixel([j as f64 / (values.len() - 1) as f64, level])
        });
        svg.line(pixels, Stroke::series(i));
    }
}

/// One line for each recipe, level with its entry in the legend.
fn digits(svg: &mut Svg, corner: [f64; 2], recipes: &[Vec<&Observation>]) {
    let count = recipes.len() as f64;
    let x = Axis::counting("correct digits before refinement", [0.0, MOST_DIGITS]);
    let y = Axis { label: String::new(), range: [count, 0.0], ticks: Vec::new() };
    let panel = Panel { corner, size: [DIGITS_WIDTH, count * LINE_HEIGHT], x, y };
    svg.axes(&panel, "digits");
    let right = corner[0] + DIGITS_WIDTH + 8.0;
    svg.heading([right, corner[1] - 12.0], "certified");
    for (i, trials) in recipes.iter().enumerate() {
        let at = |digits: f64, depth: f64| panel.pixel([digits, i as f64 + depth]);
        let digits = trials.iter().filter_map(|trial| trial.measured.digits);
        match median(digits.clone()) {
            Some(median) => svg.rectangle(at(0.0, 0.2), at(median, 0.8), "#cfd8e3"),
            None => svg.text(at(0.3, 0.5), Anchor::Start, &trials[0].measured.status.to_string()),
        }
        digits.for_each(|digits| svg.dot(at(digits, 0.5), 2.6, Stroke::series(i).colour));
        let certified =
            trials.iter().filter(|trial| trial.measured.status == Status::Certified).count();
        let text = fraction(certified as f64 / trials.len() as f64, trials.len());
        svg.text([right, at(0.0, 0.5)[1]], Anchor::Start, &text);
    }
}
