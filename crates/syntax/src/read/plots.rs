//! Plotting commands, which hold a parametrization and its ranges among their options.

use super::document::Document;
use super::reader::Reader;
use super::token::Kind;
use crate::names::{Name, is_letter};
use implicitize_base::Result;
use rustc_hash::FxHashSet;
use std::ops::Range;

impl Reader<'_> {
    /// If `statement` is a plotting command, the statements among its arguments. Its ranges go into
    /// `document`. `earlier` are the statements before it.
    pub(super) fn plot(
        &mut self,
        statement: &Range<usize>,
        earlier: &[Range<usize>],
        document: &mut Document,
    ) -> Result<Option<Vec<Range<usize>>>> {
        // The picture may get a name, as in `p = plot(...)`.
        let is_named =
            statement.len() > 2 && self.kind_at(statement.start + 1) == Some(Kind::Equals);
        let word = statement.start + if is_named { 2 } else { 0 };
        if self.kind_at(word) != Some(Kind::Plot) || !self.is_group(&(word + 1..statement.end)) {
            return Ok(None);
        }
        let mut arguments = self.split(self.inside(word + 1)?, Kind::Comma);
        // Maple has the range in the list of the coordinates.
        if self.is_group(&arguments[0]) && self.holds_equation(&arguments[0]) {
            let entries = self.split(self.inside(arguments[0].start)?, Kind::Comma);
            arguments.splice(..1, entries);
        }
        let mut coordinates = Vec::new();
        for argument in arguments.into_iter().filter(|argument| !argument.is_empty()) {
            if self.is_option(&argument) {
                continue;
            }
            let is_range = !coordinates.is_empty() && self.plot_range(&argument, document)?;
            if !is_range {
                coordinates.push(argument);
            }
        }

        let defined = earlier.iter().filter(|statement| self.is_equation(statement));
        let defined: FxHashSet<Name> = defined.filter_map(|s| self.first_name(s)).collect();
        let has_names = |argument: &&Range<usize>| self.names_in((*argument).clone()).count() > 0;
        let drawn = coordinates.iter().filter(has_names).map(|c| self.references(c, &defined));
        let drawn = drawn.collect::<Option<Vec<_>>>().map(|names| names.concat());
        let Some(drawn) = drawn.filter(|names| !names.is_empty()) else {
            return Ok(Some(coordinates));
        };
        // As in `plot(x, y)`, the command only draws what is defined above it.
        if let Some(numbers) = coordinates.iter().find(|argument| !has_names(argument)) {
            let numbers = self.quote(numbers.clone());
            self.notes.once(format!("`{numbers}` is not used; write a range as `0 <= t <= 1`"));
        }
        if drawn.len() > 1 && drawn.iter().collect::<FxHashSet<_>>().len() == drawn.len() {
            document.declared.variables.get_or_insert(drawn);
        }
        Ok(Some(Vec::new()))
    }

    /// Whether the argument is a string, or such as `PlotRange -> All` or `color = red`.
    pub(super) fn is_option(&self, argument: &Range<usize>) -> bool {
        match self.tokens[argument.clone()] {
            [first, second, ..] if matches!(second.kind, Kind::Arrow | Kind::Equals) => {
                matches!(first.kind, Kind::Name(name) if !is_letter(&self.tree.names[name]))
            }
            [only] => only.kind == Kind::Text,
            _ => false,
        }
    }

    /// The names in an argument such as `x`, `r[t]` or `{x[t], y[t]}`, if all are `defined`.
    fn references(&self, argument: &Range<usize>, defined: &FxHashSet<Name>) -> Option<Vec<Name>> {
        let is_list = self.is_group(argument);
        let list = if is_list { argument.start + 1..argument.end - 1 } else { argument.clone() };
        let reference = |entry: Range<usize>| {
            self.head(entry).map(|head| head.name).filter(|name| defined.contains(name))
        };
        self.split(list, Kind::Comma).into_iter().map(reference).collect()
    }
}
