//! A report as tables to read.

use super::report::{Observations, Overall, Summary, grouped};
use super::setting::Setting;
use crate::recipe::Columns;
use implicitize_base::option_set_to;
use std::fmt;

const RECIPE: [&str; 7] = ["sampling", "angles", "rows", "scaling", "refine", "columns", "noise"];
const MEASURED: [&str; 9] =
    ["matrix", "s1/sm", "s1/sm-1", "corank", "digits", "refined", "steps", "certified", "time"];
const OVERALL: [&str; 4] = ["certified", "mean digits", "least digits", "not run"];

impl Setting {
    /// The text under each of [`RECIPE`].
    pub(super) fn cells(&self) -> Vec<String> {
        let Self { sampling, angles, rows_per_column, scaling, refine, columns, predictor, noise } =
            self;
        let noise = &if *noise > 0.0 { format!("{noise:e}") } else { "0".into() };
        let support: &dyn fmt::Display =
            if *columns == Columns::Predicted { predictor } else { columns };
        [sampling, angles as &dyn fmt::Display, rows_per_column, scaling, refine, support, noise]
            .map(ToString::to_string)
            .into()
    }

    /// The strategy, and the choices that are not those of `other`.
    pub(super) fn label_beside(&self, other: &Self) -> String {
        let cells = self.cells().into_iter().zip(other.cells()).zip(RECIPE).skip(1);
        let changes =
            cells.filter(|((own, other), _)| own != other).map(|((own, _), name)| match name {
                "angles" | "scaling" => format!(", {own}"),
                _ => format!(", {name} {own}"),
            });
        self.sampling.clone() + &String::from_iter(changes)
    }
}

impl Summary {
    fn cells(&self) -> Vec<String> {
        let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".into());
        let ratio = |ratio: Option<f64>| or_dash(ratio.map(|ratio| format!("{ratio:.0e}")));
        let digits = |digits: Option<f64>| or_dash(digits.map(|digits| format!("{digits:.1}")));
        let count = |count: Option<usize>| or_dash(count.map(|count| count.to_string()));
        let size = self.matrix_rows.zip(self.matrix_columns);
        let measured = [
            or_dash(size.map(|(rows, columns)| format!("{rows}x{columns}"))),
            ratio(self.sigma_1_over_sigma_m),
            ratio(self.sigma_1_over_sigma_m_minus_1),
            count(self.corank),
            digits(self.digits),
            digits(self.refined_digits),
            count(self.steps),
            fraction(self.certified, self.trials),
            or_dash(size.map(|_| format!("{:.1}ms", self.seconds * 1e3))),
        ];
        self.setting.cells().into_iter().chain(measured).chain(self.failure.clone()).collect()
    }
}

impl Overall<'_> {
    fn cells(&self) -> Vec<String> {
        let measured = [
            fraction(self.certified, self.trials),
            format!("{:.1}", self.mean_digits),
            format!("{:.1}", self.least_digits),
            self.not_run.to_string(),
        ];
        [self.setting.cells(), measured.into()].concat()
    }
}

pub(super) fn fraction(certified: f64, trials: usize) -> String {
    format!("{:.0}/{trials}", certified * trials as f64)
}

impl fmt::Display for Observations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summaries = self.summaries();
        let inputs = grouped(&summaries, |summary| summary.input.clone());
        for summaries in &inputs {
            table(
                f,
                &summaries[0].input,
                &MEASURED,
                summaries.iter().map(|summary| summary.cells()),
            )?;
        }
        if inputs.len() > 1 {
            let title = format!("all {} inputs", inputs.len());
            table(f, &title, &OVERALL, self.overall().iter().map(Overall::cells))?;
        }
        writeln!(
            f,
            "Figures of one input are medians over its trials. s1, sm-1 and sm are the first and the"
        )?;
        writeln!(
            f,
            "last two singular values. Digits are those of the worst coefficient, before refinement.\n"
        )?;
        let Some(best) = self.best() else {
            let modular = option_set_to("method", "modular");
            return write!(f, "recommendation: {modular}, as no recipe got a digit right");
        };
        writeln!(f, "recommendation: {}", best.setting)?;
        let (certified, digits) = (fraction(best.certified, best.trials), best.mean_digits);
        write!(
            f,
            "It certified {certified} trials, with a mean of {digits:.1} digits before refinement."
        )
    }
}

/// Writes aligned columns, with the recipe's on the left and measurements on the right. A cell past
/// the headings is a remark.
fn table(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    headings: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
) -> fmt::Result {
    let header: Vec<String> = RECIPE.iter().chain(headings).map(ToString::to_string).collect();
    let lines: Vec<Vec<String>> = [header].into_iter().chain(rows).collect();
    let width = |j: usize| lines.iter().map(|line| line[j].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    writeln!(f, "{title}")?;
    for line in &lines {
        for (j, cell) in line.iter().enumerate() {
            match widths.get(j) {
                Some(width) if j < RECIPE.len() => write!(f, "  {cell:<width$}")?,
                Some(width) => write!(f, "  {cell:>width$}")?,
                None => write!(f, "  {cell}")?,
            }
        }
        writeln!(f)?;
    }
    writeln!(f)
}
