//! Telling a table from equations.

use crate::cells::cells;
use crate::numbers::Entries;
use crate::rows::Rows;

/// The rows that are looked at.
const SAMPLED_ROWS: usize = 50;

/// Whether `text` is a table of points, and not equations.
pub fn looks_like_table(text: &str) -> bool {
    let rows = Rows::of(text, Entries::Complex);
    let sample: Vec<&str> = rows.iter().take(SAMPLED_ROWS).collect();
    if rows.are_tuples {
        // Equations have tuples of numbers too, such as control points, but then also a formula.
        let data = sample.iter().skip_while(|row| words(row).all(is_label));
        let is_list = data.clone().count() > 1 && data.into_iter().all(|row| is_point(row, false));
        return is_list && text.matches('=').nth(1).is_none() && !has_formula_outside_tuples(text);
    }
    if text.trim_start().starts_with(['[', '{', '<', '\\']) {
        return false;
    }
    // A single line with a word in it is more likely a tuple than a labelled point.
    let points = sample.iter().filter(|row| is_point(row, sample.len() > 1)).count();
    points > sample.iter().filter(|row| row.contains('=')).count()
}

/// Whether a line that is no comment starts like `r(t) = t * (1, 2)`.
fn has_formula_outside_tuples(text: &str) -> bool {
    let starts =
        text.lines().take(SAMPLED_ROWS).filter_map(|line| line.split(['(', '[', '{']).next());
    starts.filter(|start| !start.contains(['#', '%'])).any(|start| start.contains(['*', '^', '+']))
}

fn words(row: &str) -> impl Iterator<Item = &str> {
    let parts = row.split([',', ';', '|', '"']);
    parts.flat_map(|part| cells(part, b' ')).filter(|word| !word.is_empty())
}

fn is_label(word: &str) -> bool {
    word.chars().all(|c| c.is_alphanumeric() || c == '_') && !Entries::Complex.is_number(word)
}

/// Whether a row has two numbers or more, and nothing else but perhaps labels.
fn is_point(row: &str, may_have_labels: bool) -> bool {
    let (numbers, others): (Vec<&str>, Vec<&str>) =
        words(row).partition(|word| Entries::Complex.is_datum(word));
    numbers.len() >= 2 && others.into_iter().all(|word| may_have_labels && is_label(word))
}
