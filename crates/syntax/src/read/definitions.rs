//! Statements that define coordinates: `x = ...`, `x(t) = ...` and tuples.

use super::document::{Declarations, Definition};
use super::reader::Reader;
use super::token::{Gap, Kind};
use crate::names::{Name, is_customary_coordinate};
use crate::tree::Span;
use implicitize_base::{Error, Result, option};
use std::ops::Range;

/// The left side of a definition.
#[derive(Clone)]
pub(super) struct Head {
    pub name: Name,
    pub arguments: Vec<Name>,
    span: Span,
}

/// A head, and the tokens of its value.
type Unread = (Head, Range<usize>);

impl Reader<'_> {
    pub(super) fn definitions(
        &mut self,
        statements: &[Range<usize>],
        declared: &Declarations,
    ) -> Result<Vec<Definition>> {
        let Some(vector) = self.find_vector(statements, declared) else {
            return self.scalar_definitions(statements);
        };
        let parts = [&statements[..vector.position], &statements[vector.position + 1..]].concat();
        let mut definitions = self.scalar_definitions(&parts)?;
        let roots = self.components(&vector)?;
        let heads = self.unnamed(vec![vector.value; roots.len()], vector.arguments)?;
        for ((Head { name, arguments, span }, _), root) in heads.into_iter().zip(roots) {
            definitions.push(Definition { name, arguments, span, root });
        }
        Ok(definitions)
    }

    fn scalar_definitions(&mut self, statements: &[Range<usize>]) -> Result<Vec<Definition>> {
        let is_bare = |statement: &Range<usize>| {
            self.find(statement.clone(), |k| matches!(k, Kind::Equals | Kind::Arrow)).is_none()
        };
        let mut unread = Vec::new();
        if statements.len() > 1 && statements.iter().all(is_bare) {
            unread = self.unnamed(statements.to_vec(), Vec::new())?;
        } else {
            for statement in statements {
                unread.extend(self.definition(statement.clone(), statements.len() == 1)?);
            }
        }
        for (head, _) in &unread {
            if self.signatures.insert(head.name, head.arguments.clone()).is_some() {
                let message = format!("`{}` is defined twice", &self.tree.names[head.name]);
                return Err(head.span.error(self.text, message));
            }
        }
        let read = |(Head { name, arguments, span }, value): Unread| {
            Ok(Definition { name, arguments, span, root: self.expression(value)? })
        };
        unread.into_iter().map(read).collect()
    }

    fn definition(&mut self, statement: Range<usize>, alone: bool) -> Result<Vec<Unread>> {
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
            ([], 1) => Err(self.not_a_definition(statement)),
            ([], _) => self.unnamed(values, arguments),
            ([_], 1) => Ok(heads.into_iter().zip([value]).collect()),
            ([head], _) if alone || !is_customary_coordinate(&self.tree.names[head.name]) => {
                self.unnamed(values, head.arguments.clone())
            }
            ([_], _) => Err(self.unexpected(values[0].end)),
            (_, count) if count == heads.len() => Ok(heads.into_iter().zip(values).collect()),
            (_, count) => {
                let message = format!("{} names are given {count} values", heads.len());
                Err(self.span(statement).error(self.text, message))
            }
        }
    }

    fn not_a_definition(&self, statement: Range<usize>) -> Error {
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

    /// Names the entries of a tuple `x`, `y`, `z` and `w`, or else `x1`, `x2`, and so on.
    fn unnamed(&mut self, values: Vec<Range<usize>>, arguments: Vec<Name>) -> Result<Vec<Unread>> {
        crate::limits::check_dimension(values.len(), "coordinates")?;
        let used = |name: &str| {
            let mut tokens = values.iter().flat_map(|value| &self.tokens[value.clone()]);
            self.tree
                .names
                .find(name)
                .is_some_and(|name| tokens.any(|t| t.kind == Kind::Name(name)))
        };
        let letters =
            ["x", "y", "z", "w"].get(..values.len()).map(|l| l.iter().map(|&l| l.into()).collect());
        let indexed = ["x", "y", "X", "coordinate"]
            .map(|stem| (1..=values.len()).map(|i| format!("{stem}{i}")).collect());
        let free = |names: &Vec<String>| !names.iter().any(|name| used(name));
        let names = letters.into_iter().chain(indexed).find(free);
        let names = names.ok_or_else(|| Error::input("the coordinates need names"))?;
        let names: Vec<Name> = names.iter().map(|name| self.tree.names.intern(name)).collect();
        let list = self.tree.names.list(&names);
        self.notes.once(format!("the {} coordinates are named {list}", names.len()));
        let define = |(&name, value): (&Name, Range<usize>)| {
            let span = self.span(value.clone());
            (Head { name, arguments: arguments.clone(), span }, value)
        };
        Ok(names.iter().zip(values).map(define).collect())
    }
}
