//! The values of definitions, read so that each comes after those that it uses.
//!
//! A point, a derivative or a function at another argument is worked out on the spot, and needs
//! the values that it is made of.

use super::definitions::{Head, Unread};
use super::document::Definition;
use super::reader::Reader;
use super::token::Kind;
use crate::names::{Name, is_customary_coordinate};
use crate::tree::{Id, Node};
use implicitize_base::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

impl Reader<'_> {
    /// The names in `range`, with the points whose entries it names.
    pub(super) fn uses(&self, range: Range<usize>) -> impl Iterator<Item = Name> {
        let with_point = |name| [Some(name), self.entry_of(name).map(|(point, _)| point)];
        self.names_in(range).flat_map(with_point).flatten()
    }

    /// The definitions of numbers, in the order of the text. A point that nothing uses gives one for
    /// each entry. `ties` are the statements that define nothing.
    pub(super) fn bind(
        &mut self,
        unread: &[Unread],
        ties: &[Range<usize>],
    ) -> Result<Vec<Definition>> {
        let mut owners = FxHashMap::default();
        for (index, Unread { heads, .. }) in unread.iter().enumerate() {
            for head in heads {
                owners.insert(head.name, index);
                if self.signatures.insert(head.name, head.arguments.clone()).is_some() {
                    let message = format!("`{}` is defined twice", &self.tree.names[head.name]);
                    return Err(head.span.error(self.text, message));
                }
            }
        }
        let needs = |range: &Range<usize>| -> Vec<usize> {
            self.uses(range.clone()).filter_map(|name| owners.get(&name).copied()).collect()
        };
        let needed: Vec<Vec<usize>> = unread.iter().map(|unread| needs(&unread.value)).collect();
        let mut is_used: FxHashSet<usize> = ties.iter().flat_map(needs).collect();
        for (user, parts) in needed.iter().enumerate() {
            is_used.extend(parts.iter().filter(|&&part| part != user));
        }
        let mut roots = vec![0; unread.len()];
        for index in parts_first(&needed) {
            roots[index] = self.read_value(&unread[index])?;
        }

        let mut definitions = Vec::new();
        let mut results = Vec::new();
        for (index, (Unread { heads, value }, &root)) in unread.iter().zip(&roots).enumerate() {
            if heads.len() > 1 || !self.points.contains_key(&root) {
                definitions.extend(heads.iter().map(|head| head.defining(self.values[&head.name])));
            } else if !is_used.contains(&index) {
                results.push((heads.first(), value.clone(), root));
            }
        }
        // A control point may be left over. A second curve leaves the question open.
        if results.len() > 1 || !definitions.is_empty() {
            results.retain(|(_, value, _)| self.names_in(value.clone()).next().is_some());
        }
        match &results[..] {
            [] => {}
            [(head, value, root)] => {
                let entries = self.points[root].entries.clone();
                let arguments = head.map_or(Vec::new(), |head| head.arguments.clone());
                let symbol =
                    |node: &Node| if let Node::Symbol(name) = *node { Some(name) } else { None };
                let taken: FxHashSet<Name> = self.tree.nodes.iter().filter_map(symbol).collect();
                let spans = vec![self.span(value.clone()); entries.len()];
                let heads = self.coordinate_heads(spans, arguments, &taken)?;
                if let Some(head) = heads.iter().find(|head| owners.contains_key(&head.name)) {
                    let message = format!("`{}` is defined twice", &self.tree.names[head.name]);
                    return Err(head.span.error(self.text, message));
                }
                definitions
                    .extend(heads.iter().zip(entries).map(|(head, root)| head.defining(root)));
            }
            [_, (_, value, _), ..] => {
                return Err(self
                    .error(value.clone(), "a second point that nothing uses")
                    .with_help("the one point that nothing uses gives the coordinates"));
            }
        }
        Ok(definitions)
    }

    /// Reads one value, and gives it to its names.
    fn read_value(&mut self, Unread { heads, value }: &Unread) -> Result<Id> {
        let span = self.span(value.clone());
        // Python needs no brackets around a tuple.
        let entries = self.split(value.clone(), Kind::Comma);
        let root = if entries.len() > 1 {
            self.tuple_value(entries, span)
        } else {
            self.value(value.clone())
        };
        // A line of prose is better told that it is no equation than where it fails to be a point.
        let is_prose = heads.is_empty() && self.points.is_empty();
        let root = root
            .map_err(|error| if is_prose { self.not_a_definition(value.clone()) } else { error })?;
        let entries = self.points.get(&root).map(|point| point.entries.clone());
        let is_coordinate = |head: &Head| is_customary_coordinate(&self.tree.names[head.name]);
        match (&heads[..], entries) {
            ([], None) => return Err(self.not_a_definition(value.clone())),
            ([], Some(_)) => {}
            ([head], Some(_))
                if is_coordinate(head)
                    && self.tree.names[head.name].starts_with(char::is_lowercase) =>
            {
                return Err(self.misplaced(
                    root,
                    span,
                    "is a vector, and a coordinate is a number",
                ));
            }
            ([head], _) => drop(self.values.insert(head.name, root)),
            (_, Some(entries)) if entries.len() == heads.len() => {
                self.values.extend(heads.iter().map(|head| head.name).zip(entries));
            }
            (_, entries) => {
                let count = entries.map_or(1, |entries| entries.len());
                let message = format!("{} names are given {count} values", heads.len());
                return Err(heads[0].span.to(span).error(self.text, message));
            }
        }
        Ok(root)
    }
}

/// Every index, after those that it has `needed` unless they form a circle, and otherwise in order.
fn parts_first(needed: &[Vec<usize>]) -> Vec<usize> {
    let mut is_seen = vec![false; needed.len()];
    let mut pending: Vec<(usize, bool)> = (0..needed.len()).rev().map(|i| (i, false)).collect();
    let mut order = Vec::new();
    while let Some((index, has_its_parts)) = pending.pop() {
        if has_its_parts {
            order.push(index);
        } else if !std::mem::replace(&mut is_seen[index], true) {
            pending.push((index, true));
            pending.extend(needed[index].iter().rev().map(|&part| (part, false)));
        }
    }
    order
}
