//! Commands that take equations, such as `Eliminate` and `groebner`, and their arguments.

use super::document::Document;
use super::reader::Reader;
use super::rings::finite_field;
use super::session::Session;
use super::token::{Command, Kind};
use crate::names::Name;
use implicitize_base::{Result, option};
use std::ops::Range;

impl Reader<'_> {
    /// The command that fills `range`, and the tokens of its arguments.
    pub(super) fn command(&self, range: &Range<usize>) -> Option<(Command, Range<usize>)> {
        let Kind::Command(command) = self.tokens[range.clone()].first()?.kind else { return None };
        let rest = range.start + 1..range.end;
        // Macaulay2 needs no brackets, as in `gens gb I`.
        Some((command, if self.is_group(&rest) { rest.start + 1..rest.end - 1 } else { rest }))
    }

    /// The argument of a command that holds the equations. Its variables go into `document`.
    pub(super) fn system_of(
        &mut self,
        command: Command,
        call: Range<usize>,
        arguments: Range<usize>,
        session: &Session,
        document: &mut Document,
    ) -> Result<Range<usize>> {
        if arguments.is_empty() {
            return Err(self.error(call, "this command is given no equations"));
        }
        if command == Command::Ideal {
            return Ok(arguments);
        }
        let mut others = self.split(arguments, Kind::Comma);
        // Macaulay2 takes the variables to eliminate before the ideal, or after it.
        let is_reversed = command == Command::Eliminate
            && others.len() == 2
            && self.variables_in(&others[0], session).is_some();
        let system = others.remove(usize::from(is_reversed));
        let mut lists = Vec::new();
        for argument in others.into_iter().filter(|argument| !argument.is_empty()) {
            let text = self.quote(argument.clone());
            if ["odulus", "characteristic", "GF("].iter().any(|word| text.contains(word)) {
                return Err(self.span(argument).mark(self.text, finite_field(&text)));
            }
            if !self.is_option(&argument) {
                let names = self.variables_in(&argument, session);
                let unreadable = || self.error(argument.clone(), "expected a list of variables");
                lists.push((names.ok_or_else(unreadable)?, argument.len() > 1));
            }
        }
        let declared = &mut document.declared;
        match command {
            Command::Eliminate if lists.is_empty() => {
                return Err(self.error(call, "this command names nothing to eliminate"));
            }
            Command::Eliminate => declared.eliminated.extend(lists.into_iter().flat_map(|l| l.0)),
            Command::Basis if !lists.is_empty() && session.grammar.is_system() => {
                // A second list, as in `GroebnerBasis[polys, {x, y}, {t}]`, is to be eliminated.
                if let [(_, true), _] = lists[..] {
                    declared.eliminated.extend(lists.remove(1).0);
                }
                let variables: Vec<Name> = lists.into_iter().flat_map(|(names, _)| names).collect();
                if !variables.is_empty() {
                    declared.variables.get_or_insert(variables);
                }
                let word = self.quote(call.start..call.start + 1);
                let order = option("order");
                self.notes.once(format!("the order of `{word}` is not read: {order} chooses it"));
            }
            _ => {}
        }
        Ok(system)
    }

    /// The variables in `t`, `{s, t}`, Singular's `s*t`, Maple's `plex(x, y)`, or a name for such.
    pub(super) fn variables_in(
        &self,
        argument: &Range<usize>,
        session: &Session,
    ) -> Option<Vec<Name>> {
        let mut list = match self.lone_binding(argument, session) {
            Some(index) => session.bindings[index].value.clone(),
            None => argument.clone(),
        };
        match self.first_name(&list).map(|name| &self.tree.names[name]) {
            // `vars = {x, y}` has been read as a declaration.
            Some("vars" | "variables") => return Some(Vec::new()),
            Some("plex" | "tdeg" | "grlex") => list.start += 1,
            _ => {}
        }
        let is_list = self.is_group(&list);
        let separator = if is_list { Kind::Comma } else { Kind::Times };
        let inside = if is_list { list.start + 1..list.end - 1 } else { list };
        let variable = |entry: Range<usize>| {
            let is_bound = self.lone_binding(&entry, session).is_some();
            self.first_name(&entry).filter(|_| entry.len() == 1 && !is_bound)
        };
        self.split(inside, separator).into_iter().map(variable).collect()
    }
}
