//! The names that a session of another system gives to its values.

use super::document::Grammar;
use super::reader::Reader;
use super::token::Kind;
use crate::names::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// A statement of the form `name = value`.
#[derive(Clone)]
pub(super) struct Binding {
    pub name: Name,
    /// The statement, without a type such as Singular's `poly`.
    pub statement: Range<usize>,
    pub value: Range<usize>,
    /// Whether the form rules out an equation, as `:=` and `f(x, y) =` do.
    pub is_assignment: bool,
    /// Whether a type comes first.
    pub is_typed: bool,
}

/// The names of a session, and the equations that have been reached through them.
pub(super) struct Session {
    pub grammar: Grammar,
    pub bindings: Vec<Binding>,
    /// The positions in `bindings` of each name, ascending.
    pub by_name: FxHashMap<Name, Vec<usize>>,
    /// The bindings whose values have been taken for equations.
    pub expanded: FxHashSet<usize>,
    /// The equations, last first.
    pub equations: Vec<Range<usize>>,
}

impl Session {
    /// The binding of `name` that holds at the token `position`.
    pub fn lookup(&self, name: Name, position: usize) -> Option<usize> {
        let mut latest_first = self.by_name.get(&name)?.iter().rev().copied();
        latest_first.find(|&index| self.bindings[index].statement.end <= position)
    }
}

impl Reader<'_> {
    /// The binding that `statement` is, if it is one.
    pub(super) fn binding(&self, statement: &Range<usize>) -> Option<Binding> {
        let is_typed = self.is_typed(statement);
        let statement = statement.start + usize::from(is_typed)..statement.end;
        let sign = self.find(statement.clone(), |kind| kind == Kind::Equals)?;
        let head = self.head(statement.start..sign)?;
        let spelling = self.quote(sign..sign + 1);
        let is_assignment = matches!(&*spelling, ":=" | ":") || !head.arguments.is_empty();
        // `==` is an equation, and so is `Eq(a, b)`, whose sign is its comma.
        (!matches!(&*spelling, "==" | ",")).then(|| Binding {
            name: head.name,
            value: sign + 1..statement.end,
            statement,
            is_assignment,
            is_typed,
        })
    }

    /// The binding that `range` refers to, if it is a name alone.
    pub(super) fn lone_binding(&self, range: &Range<usize>, session: &Session) -> Option<usize> {
        let name = self.first_name(range).filter(|_| range.len() == 1)?;
        session.lookup(name, range.start)
    }
}
