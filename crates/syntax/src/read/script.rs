//! The equations in a session of a computer algebra system.
//!
//! A session gives names to equations, polynomials and lists, and then passes them to a command
//! such as `Eliminate` or `ideal`. Nothing is run: the names are followed back from the last command.

use super::document::{Document, Grammar};
use super::reader::Reader;
use super::rings::Dialect;
use super::session::{Binding, Session};
use super::token::{Command, Kind};
use crate::names::{Name, is_customary_coordinate, is_customary_polynomial};
use crate::symbols::Purpose;
use implicitize_base::{Error, Result, option};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The statements that matter.
#[derive(Default)]
pub(super) struct Script {
    pub equations: Vec<Range<usize>>,
    /// The statements that name a part of those equations.
    pub parts: Vec<Range<usize>>,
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
                    // Names are not followed through time, so each must have one value.
                    if session.by_name[&binding.name].len() > 1 {
                        let name = &self.tree.names[binding.name];
                        return Err(self
                            .error(line.clone(), format!("`{name}` is defined twice"))
                            .with_help("give each value a name of its own"));
                    }
                    needed.extend(self.names_in(binding.value));
                    parts.push(binding.statement);
                } else if !index.is_some_and(|index| session.expanded.contains(&index)) {
                    self.pass_over(&binding, session)?;
                }
            } else if !self.first_name(line).is_some_and(|name| {
                // A name alone asks to see its value.
                line.len() == 1 && session.by_name.contains_key(&name)
            }) {
                return Err(self.no_part_of_command(line.clone()));
            }
        }
        parts.reverse();
        Ok(parts)
    }

    /// Notes a binding that the command does not use, or refuses one that works on an ideal, as
    /// `J = radical I` and `I[3] = x` do.
    fn pass_over(&mut self, binding: &Binding, session: &Session) -> Result<()> {
        let statement = binding.statement.clone();
        if !self.has_index(binding) && self.variables_in(&binding.value, session).is_some() {
            return Ok(());
        }
        let is_ideal = |name| {
            session.lookup(name, statement.start).is_some_and(|index| {
                let Binding { statement, is_typed, .. } = &session.bindings[index];
                let line = statement.start - usize::from(*is_typed)..statement.end;
                self.is_command(&line, Some(index), session)
            })
        };
        if self.names_in(binding.value.clone()).any(is_ideal) || self.has_index(binding) {
            return Err(self.no_part_of_command(statement));
        }
        let name = &self.tree.names[binding.name];
        self.notes.once(format!("`{name}` is not used by the last command"));
        Ok(())
    }

    fn has_index(&self, binding: &Binding) -> bool {
        self.quote(binding.statement.start..binding.statement.start + 1).contains('[')
    }

    fn no_part_of_command(&self, statement: Range<usize>) -> Error {
        self.error(statement, "this statement is no part of the command beside it")
            .with_help("remove it, or move its equations into the command")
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
}
