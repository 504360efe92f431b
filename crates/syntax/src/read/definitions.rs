//! Statements that define coordinates: `x = ...`, `x(t) = ...` and tuples.

use super::document::{Declarations, Definition};
use super::reader::Reader;
use super::token::{Gap, Kind};
use crate::names::{Name, is_customary_coordinate};
use crate::tree::{Id, Span};
use implicitize_base::{Error, Result, option};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// The left side of a definition.
#[derive(Clone)]
pub(super) struct Head {
    pub name: Name,
    pub arguments: Vec<Name>,
    pub span: Span,
}

impl Head {
    pub fn defining(&self, root: Id) -> Definition {
        Definition { name: self.name, arguments: self.arguments.clone(), span: self.span, root }
    }
}

/// The tokens of a value, and its names: one, or one for each entry of a point, or none.
pub(super) struct Unread {
    pub heads: Vec<Head>,
    pub value: Range<usize>,
}

impl Reader<'_> {
    /// The statements that define something, and then the equations such as `c^2 + s^2 = 1`.
    pub(super) fn without_ties(
        &self,
        statements: Vec<Range<usize>>,
    ) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
        let mut functions = FxHashSet::default();
        statements.into_iter().partition(|statement| {
            let [left, right] = &self.split(statement.clone(), Kind::Equals)[..] else {
                return true;
            };
            let Ok(heads) = self.heads(left.clone()) else { return left.is_empty() };
            // After `f(p, q) = p^2 + q^2 - 1`, the statement `f(p, q) = 0` is an equation.
            let is_again = heads[0].arguments.len() > 1 && !functions.insert(heads[0].name);
            !is_again || self.quote(right.clone()) != "0"
        })
    }

    pub(super) fn definitions(
        &mut self,
        statements: &[Range<usize>],
        ties: &[Range<usize>],
        declared: &Declarations,
    ) -> Result<Vec<Definition>> {
        let Some(vector) = self.find_vector(statements, declared) else {
            return self.named_values(statements, ties);
        };
        let parts = [&statements[..vector.position], &statements[vector.position + 1..]].concat();
        let mut definitions = self.named_values(&parts, ties)?;
        let roots = self.components(&vector)?;
        let entries = self.unnamed(vec![vector.value; roots.len()], vector.arguments)?;
        definitions
            .extend(entries.iter().zip(roots).map(|(entry, root)| entry.heads[0].defining(root)));
        Ok(definitions)
    }

    fn named_values(
        &mut self,
        statements: &[Range<usize>],
        ties: &[Range<usize>],
    ) -> Result<Vec<Definition>> {
        let is_bare = |statement: &Range<usize>| {
            self.find(statement.clone(), |k| matches!(k, Kind::Equals | Kind::Arrow)).is_none()
        };
        if statements.len() > 1 && statements.iter().all(is_bare) {
            let unread = self.unnamed(statements.to_vec(), Vec::new())?;
            return self.bind(&unread, ties);
        }
        // For each name, the statements that it occurs in.
        let mut counts = vec![0; self.tree.names.len()];
        for statement in statements.iter().chain(ties) {
            let names: FxHashSet<Name> = self.uses(statement.clone()).collect();
            names.into_iter().for_each(|name| counts[name] += 1);
        }
        // Once one tuple is a value that another statement uses, all are.
        let is_named_point = |statement: &Range<usize>| {
            let sides = self.split(statement.clone(), Kind::Equals);
            let [left, right] = &sides[..] else { return false };
            self.head(left.clone()).is_some_and(|head| counts[head.name] > 1)
                && self.tuple(right.clone(), 1).is_ok_and(|entries| entries.len() > 1)
        };
        let has_points = statements.iter().any(is_named_point);
        let mut unread = Vec::new();
        for statement in statements {
            unread.extend(self.definition(statement.clone(), statements.len() == 1, has_points)?);
        }
        self.bind(&unread, ties)
    }

    /// In a text that `has_points`, a tuple with one name is a value. Otherwise it is the coordinates.
    fn definition(
        &mut self,
        statement: Range<usize>,
        alone: bool,
        has_points: bool,
    ) -> Result<Vec<Unread>> {
        let mut sides = self.split(statement.clone(), Kind::Equals);
        let (arguments, value) = self.function_body(sides.pop().unwrap_or_default());
        let heads = match &sides[..] {
            [] => None,
            [left] => Some(self.heads(left.clone())?),
            // `r(t) = (x(t), y(t)) = (...)` and `x = x(t) = ...` name one thing twice.
            [first, second] => match (self.heads(first.clone()), self.heads(second.clone())) {
                (Ok(a), Ok(b)) if a.len() == 1 && (b.len() > 1 || a[0].name == b[0].name) => {
                    Some(b)
                }
                _ => return Err(self.second_equals(second.end)),
            },
            [_, second, ..] => return Err(self.second_equals(second.end)),
        };
        let mut heads = heads.unwrap_or_default();
        for head in heads.iter_mut().filter(|head| head.arguments.is_empty()) {
            head.arguments.clone_from(&arguments);
        }
        let values = self.tuple(value.clone(), heads.len())?;
        match (&heads[..], values.len()) {
            ([], 1) if value != statement => Err(self.not_a_definition(statement)),
            (_, 1) => Ok(vec![Unread { heads, value }]),
            ([] | [_], _) if has_points => Ok(vec![Unread { heads, value }]),
            ([], _) => self.unnamed(values, arguments),
            ([head], _) if alone || !is_customary_coordinate(&self.tree.names[head.name]) => {
                self.unnamed(values, head.arguments.clone())
            }
            ([_], _) => Err(self.unexpected(values[0].end)),
            (_, count) if count == heads.len() => Ok(one_each(heads, values)),
            (_, count) => {
                let message = format!("{} names are given {count} values", heads.len());
                Err(self.span(statement).error(self.text, message))
            }
        }
    }

    pub(super) fn not_a_definition(&self, statement: Range<usize>) -> Error {
        let message = format!("`{}` is not an equation", self.quote(statement.clone()));
        self.span(statement).error(self.text, message).with_help(
            "write `x = ...` for each coordinate; to continue a line, end it with an operator",
        )
    }

    /// The arguments and body of `t -> ...` or `lambda t: ...`, or else `value` itself.
    pub(super) fn function_body(&self, value: Range<usize>) -> (Vec<Name>, Range<usize>) {
        let (list, body) = match self.find(value.clone(), |kind| kind == Kind::Arrow) {
            Some(arrow) => (value.start..arrow, arrow + 1),
            None => match self.lambda_body(value.clone()) {
                Some(body) => (value.start + 1..body - 1, body),
                None => return (Vec::new(), value),
            },
        };
        let list = if self.is_group(&list) { list.start + 1..list.end - 1 } else { list };
        self.name_list(list).map_or((Vec::new(), value.clone()), |names| (names, body..value.end))
    }

    /// `x` or `x(t)`, if that is what `range` is.
    pub(super) fn head(&self, range: Range<usize>) -> Option<Head> {
        let name = self.first_name(&range)?;
        let rest = range.start + 1..range.end;
        let arguments = if self.is_group(&rest) {
            self.name_list(rest.start + 1..rest.end - 1)?
        } else {
            rest.is_empty().then(Vec::new)?
        };
        Some(Head { name, arguments, span: self.tokens[range.start].span })
    }

    /// A head, or a tuple of heads.
    fn heads(&self, left: Range<usize>) -> Result<Vec<Head>> {
        let list = if self.is_group(&left) { self.inside(left.start)? } else { left.clone() };
        let heads = self.split(list, Kind::Comma).into_iter().map(|range| self.head(range));
        heads.collect::<Option<_>>().ok_or_else(|| {
            self.error(left, "expected the name of a coordinate before `=`").with_help(format!(
                "write `x = ...` or `x(t) = ...`; for other equations use `groebner` with {}",
                option("eliminate")
            ))
        })
    }

    /// The entries of `value`, which is one entry if it is not a tuple.
    fn tuple(&self, mut value: Range<usize>, names: usize) -> Result<Vec<Range<usize>>> {
        while self.is_group(&value) {
            value = self.inside(value.start)?;
        }
        let mut entries = self.split(value.clone(), Kind::Stop);
        if entries.len() == 1 {
            entries = self.split(value, Kind::Comma);
        }
        if entries.len() > 2 && entries.last().is_some_and(Range::is_empty) {
            entries.pop();
        }
        // `(0,5t, t)` is refused, since its other comma has a space. `(1,2t,t^2)` is a triple.
        let spaced = entries[1..]
            .iter()
            .any(|entry| self.tokens.get(entry.start).is_some_and(|t| t.gap > Gap::None));
        for entry in entries.iter().skip(1).filter(|_| names < 2) {
            if let Some(error) = self.decimal_comma(entry.start - 1)
                && spaced
            {
                return Err(error);
            }
        }
        Ok(entries)
    }

    /// Names the entries of a tuple.
    fn unnamed(&mut self, values: Vec<Range<usize>>, arguments: Vec<Name>) -> Result<Vec<Unread>> {
        let taken = values.iter().flat_map(|value| self.names_in(value.clone())).collect();
        let spans = values.iter().map(|value| self.span(value.clone())).collect();
        let heads = self.coordinate_heads(spans, arguments, &taken)?;
        Ok(one_each(heads, values))
    }

    /// A name for each place: `x`, `y`, `z` and `w`, or else `x1`, `x2` and so on, but none that is `taken`.
    pub(super) fn coordinate_heads(
        &mut self,
        places: Vec<Span>,
        arguments: Vec<Name>,
        taken: &FxHashSet<Name>,
    ) -> Result<Vec<Head>> {
        crate::limits::check_dimension(places.len(), "coordinates")?;
        let used =
            |name: &str| self.tree.names.find(name).is_some_and(|name| taken.contains(&name));
        let letters =
            ["x", "y", "z", "w"].get(..places.len()).map(|l| l.iter().map(|&l| l.into()).collect());
        let indexed = ["x", "y", "X", "coordinate"]
            .map(|stem| (1..=places.len()).map(|i| format!("{stem}{i}")).collect());
        let free = |names: &Vec<String>| !names.iter().any(|name| used(name));
        let names = letters.into_iter().chain(indexed).find(free);
        let names = names.ok_or_else(|| Error::input("the coordinates need names"))?;
        let names: Vec<Name> = names.iter().map(|name| self.tree.names.intern(name)).collect();
        let list = self.tree.names.list(&names);
        self.notes.once(format!("the {} coordinates are named {list}", names.len()));
        let head = |(name, span)| Head { name, arguments: arguments.clone(), span };
        Ok(names.into_iter().zip(places).map(head).collect())
    }
}

fn one_each(heads: Vec<Head>, values: Vec<Range<usize>>) -> Vec<Unread> {
    heads.into_iter().zip(values).map(|(head, value)| Unread { heads: vec![head], value }).collect()
}
