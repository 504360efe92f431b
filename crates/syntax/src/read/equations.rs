//! The equations of a system.

use super::reader::Reader;
use super::token::{Gap, Kind};
use crate::names::{is_customary_coordinate, is_customary_polynomial};
use crate::tree::{Id, Node, Operator};
use implicitize_base::Result;
use std::ops::Range;

impl Reader<'_> {
    /// Each statement as its left side minus its right side.
    pub(super) fn equations(&mut self, statements: &[Range<usize>]) -> Result<Vec<Id>> {
        self.check_first_statement(statements)?;
        let mut roots = Vec::new();
        for statement in statements {
            let root = self.equation(statement.clone())?;
            match self.points.get(&root) {
                Some(point) => roots.extend(&point.entries),
                None => roots.push(root),
            }
        }
        Ok(roots)
    }

    /// The difference of two numbers, or of two points.
    fn equation(&mut self, statement: Range<usize>) -> Result<Id> {
        let (left, right) = match &self.split(statement.clone(), Kind::Equals)[..] {
            [left, right] => (self.without_arguments(left.clone()), right.clone()),
            [_, second, _, ..] => return Err(self.second_equals(second.end)),
            _ => return self.expression(statement),
        };
        let (left, right) = (self.value(left)?, self.value(right)?);
        let (difference, span) =
            (Node::Binary(Operator::Subtract, left, right), self.span(statement));
        if self.points.contains_key(&left) || self.points.contains_key(&right) {
            return self.of_points(difference, left, span);
        }
        Ok(self.tree.push(difference, span))
    }

    /// The `x` of a left side `x(t)`, and any other side as it is.
    fn without_arguments(&self, side: Range<usize>) -> Range<usize> {
        let is_coordinate = |&name: &usize| is_customary_coordinate(&self.tree.names[name]);
        match self.head(side.clone()) {
            Some(head)
                if is_coordinate(&head.name) && !head.arguments.iter().any(is_coordinate) =>
            {
                side.start..side.start + 1
            }
            _ => side,
        }
    }

    /// Files for other solvers start with a count, or with the variables. Neither is an equation.
    fn check_first_statement(&mut self, statements: &[Range<usize>]) -> Result<()> {
        let [first, second, ..] = statements else { return Ok(()) };
        let text = self.quote(first.clone());
        let is_count = text.parse::<u64>().is_ok_and(|count| count > 1);
        if is_count && self.names_in(second.clone()).count() > 0 {
            return Err(self
                .error(first.clone(), format!("as an equation, this says {text} = 0"))
                .with_help("remove it if it counts the equations or the variables"));
        }
        let starts_line = |statement: &Range<usize>| self.tokens[statement.start].gap == Gap::Line;
        let is_name = |range: &Range<usize>| range.len() == 1 && self.first_name(range).is_some();
        if let Some(last) = statements[1..].iter().position(starts_line).filter(|&last| last > 0)
            && statements[..=last].iter().all(is_name)
        {
            let line = first.start..statements[last].end;
            let list = self.quote(line.clone());
            return Err(self
                .error(line, format!("`{list}` may list the variables, or say that each is zero"))
                .with_help(format!("write `vars: {list}`, or `{text} = 0` and so on")));
        }
        let is_named = |statement: &Range<usize>| {
            let name = self.first_name(statement).map(|name| &self.tree.names[name]);
            name.is_some_and(is_customary_polynomial)
                && self.kind_at(statement.start + 1) == Some(Kind::Equals)
        };
        if statements.iter().all(is_named) {
            let name = self.quote(first.start..first.start + 1);
            self.notes.once(format!(
                "`{name}` is read as a variable; write `{name} := ...` for a polynomial that is to be zero"
            ));
        }
        Ok(())
    }
}
