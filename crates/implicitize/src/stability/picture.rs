//! A report as a picture: singular value spectra, and digits by recipe.

use super::measure::MOST_DIGITS;
use super::report::{by_setting, grouped, median};
use super::text::share;
use super::{Outcome, Report, Setting, Status};
use implicitize_plot::chart::{Anchor, Axis, CHARACTER_WIDTH, LINE_HEIGHT, Panel, Stroke, Svg};

/// The lowest decimal logarithm of `sigma / sigma_1` that is drawn. Lower values are drawn there.
const FLOOR: f64 = -20.0;

/// Sizes in pixels.
const SPECTRA_WIDTH: f64 = 400.0;
const DIGITS_WIDTH: f64 = 260.0;
const MARGIN: f64 = 70.0;
const LEAST_HEIGHT: f64 = 200.0;

impl Report {
    /// An SVG with a band for each input. On the left are the singular values of each recipe's first
    /// trial. On the right, a bar gives its median of digits, and a dot that of each trial.
    pub fn to_svg(&self) -> String {
        let inputs = grouped(self.outcomes(), |outcome| outcome.trial.input.clone());
        let inputs: Vec<_> = inputs.into_iter().map(by_setting).collect();
        let first = self.outcomes().first().map(|outcome| &outcome.trial.setting);
        let label = |setting: &Setting| setting.label_beside(first.unwrap_or(setting));
        let recipes = inputs.iter().flatten().map(|trials| label(&trials[0].trial.setting));
        let longest = recipes.map(|label| label.chars().count()).max().unwrap_or(0);
        let digits_left = 2.0 * MARGIN + SPECTRA_WIDTH + longest as f64 * CHARACTER_WIDTH;
        let height = |recipes: usize| (recipes as f64 * LINE_HEIGHT).max(LEAST_HEIGHT);
        let total: f64 = inputs.iter().map(|recipes| height(recipes.len()) + 1.3 * MARGIN).sum();
        let size = [digits_left + DIGITS_WIDTH + 1.5 * MARGIN, total + LINE_HEIGHT];
        let mut svg = Svg::new(size, "Singular values and correct digits by recipe");
        let mut top = 0.6 * MARGIN;
        for recipes in &inputs {
            let labels: Vec<String> =
                recipes.iter().map(|trials| label(&trials[0].trial.setting)).collect();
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
fn spectra(svg: &mut Svg, corner: [f64; 2], height: f64, recipes: &[Vec<&Outcome>]) {
    let x =
        Axis::linear("place in the spectrum, from \u{3c3}\u{2081} to \u{3c3}\u{2098}", [0.0, 1.0]);
    let y = Axis::logarithmic("\u{3c3} / \u{3c3}\u{2081}", [FLOOR, 0.0]);
    let panel = Panel { corner, size: [SPECTRA_WIDTH, height], x, y };
    svg.axes(&panel, &recipes[0][0].trial.input);
    for (i, trials) in recipes.iter().enumerate().rev() {
        let values = &trials[0].singular_values;
        let pixels = values.iter().enumerate().map(|(j, value)| {
            let level = (value / values[0]).log10().clamp(FLOOR, 0.0);
            panel.pixel([j as f64 / (values.len() - 1) as f64, level])
        });
        svg.line(pixels, Stroke::series(i));
    }
}

/// One line for each recipe, level with its entry in the legend.
fn digits(svg: &mut Svg, corner: [f64; 2], recipes: &[Vec<&Outcome>]) {
    let count = recipes.len() as f64;
    let x = Axis::counting("correct digits before refinement", [0.0, MOST_DIGITS]);
    let y = Axis { label: String::new(), range: [count, 0.0], ticks: Vec::new() };
    let panel = Panel { corner, size: [DIGITS_WIDTH, count * LINE_HEIGHT], x, y };
    svg.axes(&panel, "digits");
    let right = corner[0] + DIGITS_WIDTH + 8.0;
    svg.heading([right, corner[1] - 12.0], "certified");
    for (i, trials) in recipes.iter().enumerate() {
        let at = |digits: f64, depth: f64| panel.pixel([digits, i as f64 + depth]);
        let digits = trials.iter().filter_map(|outcome| outcome.digits);
        match median(digits.clone()) {
            Some(median) => svg.rectangle(at(0.0, 0.2), at(median, 0.8), "#cfd8e3"),
            None => svg.text(at(0.3, 0.5), Anchor::Start, &trials[0].status.to_string()),
        }
        digits.for_each(|digits| svg.dot(at(digits, 0.5), 2.6, Stroke::series(i).colour));
        let certified = trials.iter().filter(|outcome| outcome.status == Status::Certified).count();
        let text = share(certified as f64 / trials.len() as f64, trials.len());
        svg.text([right, at(0.0, 0.5)[1]], Anchor::Start, &text);
    }
}
