//! The equations in a session of a computer algebra system.
//!
//! A session gives names to equations, polynomials and lists, and then passes them to a command
//! such as `Eliminate` or `ideal`. Nothing is run: the names are followed back from the last command.

use super::document::{Document, Grammar};
use super::reader::Reader;
use super::rings::{Dialect, finite_field};
use super::token::{Command, Kind};
use crate::names::{Name, is_customary_coordinate, is_customary_polynomial};
use crate::symbols::Purpose;
use implicitize_base::{Result, option};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The statements that matter.
#[derive(Default)]
pub(super) struct Script {
    pub equations: Vec<Range<usize>>,
    /// The statements that name a part of those equations.
    pub parts: Vec<Range<usize>>,
}

/// A statement of the form `name = value`.
#[derive(Clone)]
struct Binding {
    name: Name,
    /// The statement, without a type such as Singular's `poly`.
    statement: Range<usize>,
    value: Range<usize>,
    /// Whether the form rules out an equation, as `:=` and `f(x, y) =` do.
    is_assignment: bool,
    /// Whether a type comes first.
    is_typed: bool,
}

/// The names of a session, and the equations that have been reached through them.
struct Session {
    grammar: Grammar,
    bindings: Vec<Binding>,
    /// The positions in `bindings` of each name, ascending.
    by_name: FxHashMap<Name, Vec<usize>>,
    /// The bindings whose values have been taken for equations.
    expanded: FxHashSet<usize>,
    /// The equations, last first.
    equations: Vec<Range<usize>>,
}

impl Session {
    /// The binding of `name` that holds at the token `position`.
    fn lookup(&self, name: Name, position: usize) -> Option<usize> {
        let mut latest_first = self.by_name.get(&name)?.iter().rev().copied();
        latest_first.find(|&index| self.bindings[index].statement.end <= position)
    }
}

impl Reader<'_> {
    /// Sorts the statements. The variables that a ring or a command lists go into `document`.
    pub(super) fn script(
        &mut self,
        statements: Vec<Range<usize>>,
        grammar: Grammar,
        document: &mut Document,
    ) -> Result<Script> {
        let mut session = Session {
            grammar,
            bindings: Vec::new(),
            by_name: FxHashMap::default(),
            expanded: FxHashSet::default(),
            equations: Vec::new(),
        };
        // Each statement, with its position among the bindings if it is one.
        let mut lines = Vec::new();
        for statement in statements {
            let index = self.binding(&statement).map(|binding| {
                session.by_name.entry(binding.name).or_default().push(session.bindings.len());
                session.bindings.push(binding);
                session.bindings.len() - 1
            });
            lines.push((statement, index));
        }
        let has_command = lines.iter().any(|(line, index)| self.is_command(line, *index, &session));
        let parts = if has_command {
            self.follow_command(&lines, &mut session, document)?
        } else {
            self.follow_statements(&lines, &mut session, document)?
        };
        session.equations.reverse();

        let is_msolve = self.ring.as_ref().is_some_and(|ring| ring.dialect == Dialect::Msolve);
        if grammar.is_system() {
            let listed = self.ring.iter().flat_map(|ring| &ring.variables);
            let listed: Vec<Name> = listed.filter_map(|name| self.tree.names.find(name)).collect();
            if !listed.is_empty() {
                document.declared.variables.get_or_insert(listed);
            }
        } else if let Some(bare) = session.equations.iter().find(|e| !self.is_equation(e))
            && (has_command || is_msolve)
        {
            return Err(self
                .error(bare.clone(), "this is a system of polynomials, not a parametrization")
                .with_help(format!("`groebner` reads it, and takes {}", option("eliminate"))));
        }
        Ok(Script { equations: session.equations, parts })
    }

    fn binding(&self, statement: &Range<usize>) -> Option<Binding> {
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

    /// Whether the line calls a command, or names its result.
    fn is_command(&self, line: &Range<usize>, index: Option<usize>, session: &Session) -> bool {
        let value = index.map_or(line, |index| &session.bindings[index].value);
        let is_ideal = self.is_typed(line) && self.quote(line.start..line.start + 1) == "ideal";
        is_ideal || self.command(value).is_some_and(|(command, _)| command != Command::Polynomial)
    }

    /// Takes the equations of the last command, and returns the named parts that they use.
    fn follow_command(
        &mut self,
        lines: &[(Range<usize>, Option<usize>)],
        session: &mut Session,
        document: &mut Document,
    ) -> Result<Vec<Range<usize>>> {
        let mut parts = Vec::new();
        let mut needed = FxHashSet::default();
        for (line, index) in lines.iter().rev() {
            let binding = index.map(|index| session.bindings[index].clone());
            if self.is_command(line, *index, session) {
                if session.equations.is_empty() {
                    let value = binding.map_or(line.clone(), |binding| binding.value);
                    self.expand(value, session, document)?;
                    needed.extend(session.equations.iter().flat_map(|e| self.names_in(e.clone())));
                } else if !index.is_some_and(|index| session.expanded.contains(&index)) {
                    let line = self.quote(line.clone());
                    self.notes.once(format!("`{line}` is not read: only the last command is"));
                }
            } else if let Some(binding) = binding {
                if needed.remove(&binding.name) {
                    needed.extend(self.names_in(binding.value));
                    parts.push(binding.statement);
                }
            } else if !self.first_name(line).is_some_and(|name| {
                // A name alone asks to see its value.
                line.len() == 1 && session.by_name.contains_key(&name)
            }) {
                return Err(self
                    .error(line.clone(), "this statement is no part of the command beside it")
                    .with_help("remove it, or move it into the command's list of equations"));
            }
        }
        parts.reverse();
        Ok(parts)
    }

    /// Takes each statement for an equation, and returns those that only name a part of one.
    fn follow_statements(
        &mut self,
        lines: &[(Range<usize>, Option<usize>)],
        session: &mut Session,
        document: &mut Document,
    ) -> Result<Vec<Range<usize>>> {
        let mut uses = vec![0; self.tree.names.len()];
        self.names_in(0..self.tokens.len()).for_each(|name| uses[name] += 1);
        let declared: FxHashSet<Name> = document.declared.all().collect();
        let mut parts = Vec::new();
        for (line, index) in lines.iter().rev() {
            let Some(index) = *index else {
                // In a parametrization a lone name is a coordinate, and a list is a tuple.
                if session.grammar.is_system() {
                    self.refuse_decimal_commas(line)?;
                    self.expand(line.clone(), session, document)?;
                } else {
                    session.equations.push(line.clone());
                }
                continue;
            };
            let binding = session.bindings[index].clone();
            if session.expanded.contains(&index) {
                continue;
            }
            let is_free = binding.name >= self.given_names && !declared.contains(&binding.name);
            if self.names_equations(&binding, session) {
                self.expand(binding.value, session, document)?;
            } else if !is_free || !self.names_polynomial(&binding, session.grammar) {
                session.equations.push(binding.statement);
            } else if uses[binding.name] > 1 {
                parts.push(binding.statement);
            } else if self.names_in(binding.value.clone()).count() > 0 {
                let name = &self.tree.names[binding.name];
                self.notes.once(format!("`{name}` is read as a polynomial that is to be zero"));
                self.expand(binding.value, session, document)?;
            }
        }
        parts.reverse();
        Ok(parts)
    }

    /// Refuses `(x + 0,5 y)`, which would be read as a list of two equations.
    fn refuse_decimal_commas(&self, statement: &Range<usize>) -> Result<()> {
        if !self.is_group(statement) {
            return Ok(());
        }
        let mut inside = self.outermost(statement.start + 1..statement.end - 1);
        inside.find_map(|index| self.decimal_comma(index)).map_or(Ok(()), Err)
    }

    /// Whether the name is only a label of an equation, or of a list of equations.
    fn names_equations(&self, binding: &Binding, session: &Session) -> bool {
        let value = &binding.value;
        if let Some(sign) = self.find(value.clone(), |kind| kind == Kind::Equals) {
            let is_zero = self.quote(sign + 1..value.end) == "0";
            let first_sign = self.quote(value.start - 1..value.start);
            return match &*self.quote(sign..sign + 1) {
                "==" => true,
                "=" if first_sign == "=" => is_zero && session.grammar.is_system(),
                second_sign => second_sign == "=",
            };
        }
        if !self.is_group(value) {
            return false;
        }
        let entries = self.split(value.start + 1..value.end - 1, Kind::Comma);
        let is_label = |entry: &Range<usize>| {
            let bound = self.lone_binding(entry, session);
            bound.is_some_and(|index| self.holds_equation(&session.bindings[index].value))
        };
        self.holds_equation(value)
            || entries.len() > 1 && (session.grammar.is_system() || entries.iter().all(is_label))
    }

    /// Whether, in a system, the name stands for its value and is no unknown.
    fn names_polynomial(&self, binding: &Binding, grammar: Grammar) -> bool {
        let Grammar::Equations(purpose) = grammar else { return false };
        let name = &self.tree.names[binding.name];
        let is_family = purpose == Purpose::Family;
        if binding.is_typed {
            return true;
        }
        if is_customary_coordinate(name) || self.quote(binding.value.clone()) == "0" {
            return false;
        }
        let mut in_value = self.names_in(binding.value.clone());
        if is_family && !binding.is_assignment && !is_customary_polynomial(name) {
            // `a = 2` gives a constant its value.
            return in_value.next().is_none();
        }
        is_customary_polynomial(name)
            && (binding.is_assignment || is_family)
            && in_value.all(|other| other != binding.name)
    }

    /// The binding that `range` refers to, if it is a name alone.
    fn lone_binding(&self, range: &Range<usize>, session: &Session) -> Option<usize> {
        let name = self.first_name(range).filter(|_| range.len() == 1)?;
        session.lookup(name, range.start)
    }

    /// Adds the equations that `range` stands for, through any names, lists and commands.
    fn expand(
        &mut self,
        range: Range<usize>,
        session: &mut Session,
        document: &mut Document,
    ) -> Result<()> {
        // The last is taken first, since the session collects its equations backwards.
        let mut pending = vec![(range, false)];
        while let Some((range, is_entry)) = pending.pop() {
            self.notes.control.check()?;
            let is_separator = |kind| matches!(kind, Kind::Comma | Kind::Stop);
            if let Some(cut) = self.find(range.clone(), is_separator) {
                let entries = self.split(range, self.tokens[cut].kind);
                pending.extend(entries.into_iter().filter(|e| !e.is_empty()).map(|e| (e, true)));
            } else if let Some((command, arguments)) = self.command(&range) {
                pending.push((self.system_of(command, range, arguments, session, document)?, true));
            } else if self.is_group(&range) && range.len() > 2 {
                pending.push((self.inside(range.start)?, is_entry));
            } else if let Some(index) = self.lone_binding(&range, session).filter(|&index| {
                is_entry || self.names_equations(&session.bindings[index], session)
            }) {
                if session.expanded.insert(index) {
                    pending.push((session.bindings[index].value.clone(), true));
                }
            } else {
                session.equations.push(range);
            }
        }
        Ok(())
    }

    /// The command that fills `range`, and the tokens of its arguments.
    fn command(&self, range: &Range<usize>) -> Option<(Command, Range<usize>)> {
        let Kind::Command(command) = self.tokens[range.clone()].first()?.kind else { return None };
        let rest = range.start + 1..range.end;
        // Macaulay2 needs no brackets, as in `gens gb I`.
        Some((command, if self.is_group(&rest) { rest.start + 1..rest.end - 1 } else { rest }))
    }

    /// The argument of a command that holds the equations. Its variables go into `document`.
    fn system_of(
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
    fn variables_in(&self, argument: &Range<usize>, session: &Session) -> Option<Vec<Name>> {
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
