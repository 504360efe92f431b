//! Statements that give the range of a parameter.

use super::token::{Bracket, Kind};
use super::{Document, Reader};
use crate::names::Name;
use crate::tree::{Id, Span};
use implicitize_base::Result;
use std::ops::Range;

/// A range such as `0 <= t <= 2 pi`.
#[derive(Debug)]
pub(crate) struct Interval {
    pub names: Vec<Name>,
    /// The lower and upper end, if both are given and finite.
    pub ends: Option<[Id; 2]>,
    pub span: Span,
}

type Ends = Option<[Range<usize>; 2]>;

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
            let finite =
                |end: &Range<usize>| self.find(end.clone(), |k| k == Kind::Infinity).is_none();
            let ends = match ends.filter(|ends| ends.iter().all(finite)) {
                Some([low, high]) => Some([self.expression(low)?, self.expression(high)?]),
                None => None,
            };
            document.intervals.push(Interval { names, ends, span });
        }
        Ok(true)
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
            return Some((names, Some([equals + 1..relation, after])));
        }
        if self.find(statement.clone(), |kind| kind == Kind::Equals).is_some() {
            return None;
        }
        if kind == Kind::In {
            let names =
                if self.is_group(&before) { before.start + 1..relation - 1 } else { before };
            return Some((self.name_list(names)?, self.pair(after)));
        }
        match &self.split(statement, kind)[..] {
            [first, names, last] => {
                let ends = if kind == Kind::Less { [first, last] } else { [last, first] };
                Some((self.name_list(names.clone())?, Some(ends.map(Range::clone))))
            }
            _ => Some((self.name_list(before).or_else(|| self.name_list(after))?, None)),
        }
    }

    /// The ends in `[0, 1]`, `[0, 1)` or `[0, 1]^2`.
    fn pair(&self, set: Range<usize>) -> Ends {
        let Kind::Open(_, close) = self.tokens[set.clone()].first()?.kind else { return None };
        if close + 1 < set.end && self.tokens[close + 1].kind != Kind::Caret {
            return None;
        }
        self.split(set.start + 1..close, Kind::Comma).try_into().ok()
    }

    /// `{t, 0, 1}` and `t = linspace(0, 1, 100)`.
    fn listed(&self, statement: Range<usize>, after_equations: bool) -> Option<(Vec<Name>, Ends)> {
        let start = statement.start;
        let parts = |open: usize| self.split(open + 1..statement.end - 1, Kind::Comma);
        let kinds: Vec<Kind> =
            self.tokens[statement.clone()].iter().take(3).map(|t| t.kind).collect();
        let (name, ends) = match kinds[..] {
            [Kind::Name(name), Kind::Equals, Kind::Samples]
                if self.is_group(&(start + 3..statement.end)) =>
            {
                (name, parts(start + 3).get(..2)?.to_vec())
            }
            [Kind::Open(Bracket::Curly, _), Kind::Name(name), Kind::Comma]
                if after_equations && self.is_group(&statement) =>
            {
                (name, parts(start).split_off(1))
            }
            _ => return None,
        };
        Some((vec![name], Some(ends.try_into().ok()?)))
    }
}
