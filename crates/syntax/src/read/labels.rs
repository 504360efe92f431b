//! Equation numbers, such as `(3.1)`, which would otherwise be read as factors.

use super::lexer::Lexer;
use super::token::{Gap, Kind};
use crate::tree::Span;
use implicitize_base::Result;

/// The most bytes of a label, without its brackets.
const LONGEST_LABEL: usize = 10;

impl Lexer<'_, '_> {
    /// Passes over a number at the end of a line, and tells whether there was one.
    pub fn skip_trailing_label(&mut self) -> Result<bool> {
        let rest = self.rest();
        // A row of dots or dashes may lead up to it.
        let after_leader = if ["...", "---", "…"].iter().any(|leader| rest.starts_with(leader)) {
            rest.trim_start_matches(['.', '-', '…', '>', ' '])
        } else {
            rest
        };
        let has_leader = after_leader.len() < rest.len();
        let Some((label, after)) = bracketed_label(after_leader) else { return Ok(false) };
        let line_end = after.trim_start_matches([' ', '\t', ',', '.']);
        let ends_line = line_end.is_empty()
            || line_end.starts_with(['\n', '\r', ';', '#', '$'])
            || line_end.starts_with(r"\\")
            || line_end.starts_with(r"\]");
        let last = self.tokens.last().map(|token| token.kind);
        let follows_separator = matches!(last, Some(Kind::Comma | Kind::Stop));
        let follows_value = matches!(
            last,
            Some(Kind::Number(_) | Kind::Name(_) | Kind::Pi | Kind::Close(..) | Kind::Bar)
        );
        if !ends_line || !self.outside_round_brackets() || !(follows_value || follows_separator) {
            return Ok(false);
        }
        if self.gap == Gap::None && !has_leader {
            return Ok(false);
        }
        let before = &self.text[..self.position];
        let is_far =
            self.gap == Gap::Line || ["  ", "\t", "& ", ". "].iter().any(|s| before.ends_with(s));
        self.skip_label(
            label,
            rest.len() - after.len(),
            has_leader || follows_separator || is_far,
        )?;
        Ok(true)
    }

    /// Passes over a number at the start of a line, as in `(1) x = t`, `1) x = t` or `1. x = t`.
    pub fn skip_leading_label(&mut self) -> Result<()> {
        if self.expression_is_open() {
            return Ok(());
        }
        let rest = self.rest();
        let (digits, after_digits) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
        let listed = match after_digits.split_at_checked(1) {
            Some((")", after)) if is_label(digits) => Some((digits, after)),
            // Out of sequence, `2. x` is a product, as Mathematica writes it.
            Some((".", after)) if self.is_next_label(digits) => Some((digits, after)),
            _ => None,
        };
        let Some((label, after)) = listed.or_else(|| bracketed_label(rest)) else { return Ok(()) };
        let equation = after.trim_start_matches([' ', '\t']);
        let starts_term = equation.starts_with(|c: char| c.is_alphanumeric() || c == '(');
        if equation.len() == after.len() || !starts_term {
            return Ok(());
        }
        let is_far = after.starts_with('\t') || after.starts_with("  ");
        let after_name = equation.trim_start_matches(char::is_alphanumeric).trim_start();
        let is_sure = listed.is_some() || is_far || after_name.starts_with('=');
        self.skip_label(label, rest.len() - after.len(), is_sure)
    }

    /// Whether only the braces of LaTeX are open, if any brackets are.
    fn outside_round_brackets(&self) -> bool {
        self.open.is_empty() || self.latex && self.open.len() == 1 && self.gap == Gap::Line
    }

    /// Whether `label` counts on from the last one. The first is 1, which is harmless as a factor.
    fn is_next_label(&self, label: &str) -> bool {
        label.parse() == Ok(self.last_label + 1)
    }

    /// Passes over the `length` bytes of `label`, or refuses it if it may as well be a factor.
    fn skip_label(&mut self, label: &str, length: usize, is_sure: bool) -> Result<()> {
        let span = Span::new(self.position, self.position + length);
        if !is_sure && !self.is_next_label(label) {
            let message = format!("`({label})` may be the number of the equation, or a factor");
            let help = "remove the number, or write the product with `*`";
            return Err(span.error(self.text, message).with_help(help));
        }
        self.position += length;
        self.last_label = label.parse::<u32>().map_or(self.last_label, u64::from);
        let shown = span.quote(self.text);
        let shown = shown.trim_start_matches(['.', '-', '…', '>', ' ']);
        self.notes.once(format!("`{shown}` is read as the number of an equation"));
        Ok(())
    }
}

/// The label in the brackets that `text` starts with, and what follows them.
fn bracketed_label(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['(', '['])?;
    let length = inside.bytes().take(LONGEST_LABEL + 1).position(|b| b == b')' || b == b']')?;
    is_label(&inside[..length]).then(|| (&inside[..length], &inside[length + 1..]))
}

/// Whether the text is like `3`, `3.1`, `2.1.3`, `4a`, `A.1`, `Eq. 2` or `ii`.
fn is_label(text: &str) -> bool {
    if matches!(text, "i" | "ii" | "iii" | "iv") {
        return true;
    }
    let number = match text.split_once('.') {
        Some(("Eq" | "eq" | "A" | "B" | "C" | "D", number)) => number.trim_start(),
        _ => text,
    };
    let number = number.strip_suffix(['a', 'b', 'c', 'd']).unwrap_or(number);
    let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    // Equations are counted from 1, so `(0.5)` is a factor.
    !number.starts_with('0') && number.split('.').all(is_whole)
}
