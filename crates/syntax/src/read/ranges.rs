//! Statements that give the range of a parameter.

use super::document::{Document, Interval};
use super::reader::Reader;
use super::token::{Bracket, Gap, Kind};
use crate::names::{Name, is_customary_coordinate};
use crate::tree::Span;
use implicitize_base::Result;
use std::ops::Range;

/// The tokens of the lower and the upper end, where there is one.
type Ends = [Option<Range<usize>>; 2];

impl Reader<'_> {
    /// Whether the statement is a range, which then goes into `document`.
    ///
    /// Mathematica's `{t, 0, 1}` looks like a tuple, and is a range only `after_equations`.
    pub(super) fn interval(
        &mut self,
        statement: Range<usize>,
        after_equations: bool,
        document: &mut Document,
    ) -> Result<bool> {
        let span = self.span(statement.clone());
        let found = match self.product_of_ranges(statement.clone()) {
            Some(factors) => factors,
            None => match self.single_range(statement, after_equations)? {
                Some(range) => vec![range],
                None => return Ok(false),
            },
        };
        for (names, ends) in found {
            self.add_interval(names, ends, span, document)?;
        }
        Ok(true)
    }

    /// Whether an argument of a plot is a range, which may also be `(t, 0, 1)` there.
    pub(super) fn plot_range(
        &mut self,
        argument: &Range<usize>,
        document: &mut Document,
    ) -> Result<bool> {
        if let Some((name, ends)) = self.triple(argument) {
            self.add_interval(vec![name], ends, self.span(argument.clone()), document)?;
            return Ok(true);
        }
        self.interval(argument.clone(), true, document)
    }

    /// Reads MATLAB's `t = 0:0.1:1` at the start of `block`, and returns where it ends.
    pub(super) fn colon_range(
        &mut self,
        block: Range<usize>,
        document: &mut Document,
    ) -> Result<Option<usize>> {
        let Some(name) = self.first_name(&block) else { return Ok(None) };
        let sign = block.start + 1..block.start + 2;
        if block.len() < 2
            || self.quote(sign.clone()) != "="
            || is_customary_coordinate(&self.tree.names[name])
        {
            return Ok(None);
        }
        let ends_statement = |&index: &usize| {
            let token = self.tokens[index];
            token.gap == Gap::Line || matches!(token.kind, Kind::Stop | Kind::Comma)
        };
        let end = self.outermost(sign.end..block.end).find(ends_statement).unwrap_or(block.end);
        let value = sign.end..end;
        // In Maple a colon ends a statement, and another may follow.
        if self.find(value.clone(), |kind| kind == Kind::Equals || kind.is_relation()).is_some() {
            return Ok(None);
        }
        let list = if self.is_group(&value) { value.start + 1..value.end - 1 } else { value };
        let parts = self.split(list, Kind::Colon);
        let ([low, high] | [low, _, high]) = &parts[..] else { return Ok(None) };
        if parts.iter().any(Range::is_empty) {
            return Ok(None);
        }
        let ends = [Some(low.clone()), Some(high.clone())];
        self.add_interval(vec![name], ends, self.span(block.start..end), document)?;
        Ok(Some(end))
    }

    fn add_interval(
        &mut self,
        names: Vec<Name>,
        ends: Ends,
        span: Span,
        document: &mut Document,
    ) -> Result<()> {
        let [low, high] = ends.map(|end| {
            let finite =
                end.filter(|end| self.find(end.clone(), |k| k == Kind::Infinity).is_none());
            finite.map(|end| self.expression(end)).transpose()
        });
        document.intervals.push(Interval { names, ends: [low?, high?], span });
        Ok(())
    }

    /// `(u, v) ∈ [0, 1] × [0, 2]`.
    fn product_of_ranges(&self, statement: Range<usize>) -> Option<Vec<(Vec<Name>, Ends)>> {
        let relation = self.find(statement.clone(), |kind| kind == Kind::In)?;
        let sets = self.split(relation + 1..statement.end, Kind::Times);
        let (names, _) = self.relation(statement, relation)?;
        let factor = |(name, set)| (vec![name], self.pair(set));
        (names.len() == sets.len()).then(|| names.into_iter().zip(sets).map(factor).collect())
    }

    fn single_range(
        &self,
        statement: Range<usize>,
        after_equations: bool,
    ) -> Result<Option<(Vec<Name>, Ends)>> {
        let Some(relation) = self.find(statement.clone(), Kind::is_relation) else {
            return Ok(self.listed(statement, after_equations));
        };
        self.relation(statement, relation).map(Some).ok_or_else(|| {
            (self.tokens[relation].span.error(self.text, "this is not an equation or a range"))
                .with_help("a range is a statement of its own, such as `0 <= t <= 2*pi`")
        })
    }

    fn relation(&self, statement: Range<usize>, relation: usize) -> Option<(Vec<Name>, Ends)> {
        let (before, after) = (statement.start..relation, relation + 1..statement.end);
        let kind = self.tokens[relation].kind;
        if kind == Kind::Dots {
            let equals = self.find(before, |kind| kind == Kind::Equals)?;
            let names = self.name_list(statement.start..equals)?;
            return Some((names, [Some(equals + 1..relation), Some(after)]));
        }
        if self.find(statement.clone(), |kind| kind == Kind::Equals).is_some() {
            return None;
        }
        if kind == Kind::In {
            let names =
                if self.is_group(&before) { before.start + 1..relation - 1 } else { before };
            return Some((self.name_list(names)?, self.pair(after)));
        }
        let (names, mut ends) = match &self.split(statement, kind)[..] {
            [first, names, last] => {
                (self.name_list(names.clone())?, [Some(first.clone()), Some(last.clone())])
            }
            _ => match self.name_list(before.clone()) {
                Some(names) => (names, [None, Some(after)]),
                None => (self.name_list(after)?, [Some(before), None]),
            },
        };
        if kind == Kind::Greater {
            ends.reverse();
        }
        Some((names, ends))
    }

    /// The ends in `[0, 1]`, `[0, 1)` or `[0, 1]^2`.
    fn pair(&self, set: Range<usize>) -> Ends {
        let Some(Kind::Open(_, close)) = self.tokens[set.clone()].first().map(|t| t.kind) else {
            return [None, None];
        };
        let is_whole = close + 1 == set.end || self.tokens[close + 1].kind == Kind::Caret;
        match &self.split(set.start + 1..close, Kind::Comma)[..] {
            [low, high] if is_whole => [Some(low.clone()), Some(high.clone())],
            _ => [None, None],
        }
    }

    /// A name and two ends in any brackets, as in `{t, 0, 1}`.
    fn triple(&self, range: &Range<usize>) -> Option<(Name, Ends)> {
        let inside = self.is_group(range).then(|| range.start + 1..range.end - 1)?;
        let [name, low, high] = &self.split(inside, Kind::Comma)[..] else { return None };
        let name = self.first_name(name).filter(|_| name.len() == 1)?;
        Some((name, [Some(low.clone()), Some(high.clone())]))
    }

    /// `{t, 0, 1}` and `t = linspace(0, 1, 100)`.
    fn listed(&self, statement: Range<usize>, after_equations: bool) -> Option<(Vec<Name>, Ends)> {
        let kinds: Vec<Kind> =
            self.tokens[statement.clone()].iter().take(3).map(|t| t.kind).collect();
        let call = statement.start + 3..statement.end;
        let (name, ends) = match kinds[..] {
            [Kind::Name(name), Kind::Equals, Kind::Samples] if self.is_group(&call) => {
                let arguments = self.split(call.start + 1..call.end - 1, Kind::Comma);
                let [low, high, ..] = &arguments[..] else { return None };
                (name, [Some(low.clone()), Some(high.clone())])
            }
            [Kind::Open(Bracket::Curly, _), ..] if after_equations => self.triple(&statement)?,
            _ => return None,
        };
        Some((vec![name], ends))
    }
}
