//! Equation numbers, such as `(3.1)`, which would otherwise be read as factors.

use super::label::{bracketed_label, is_label};
use super::lexer::Lexer;
use super::token::{Gap, Kind};
use crate::tree::Span;
use implicitize_base::Result;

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
            let message = format!(
                "`{}` may be the number of the equation, or a factor",
                span.quote(self.text)
            );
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
