//! Names that may be something else: letters run together, and unknown functions.

use super::resolve::Scope;
use crate::names::{Name, is_customary_parameter, is_letter, is_plain_coordinate, split_index};
use crate::read::{Argument, Document, Grammar};
use crate::symbols::Purpose;
use crate::tree::{Id, Node};
use implicitize_base::{Error, Result};
use rustc_hash::FxHashSet;

/// Functions that people glue to their neighbours, as in `acost`. Longer ones come first.
const GLUED: [&str; 11] =
    ["sinh", "cosh", "tanh", "sqrt", "sin", "cos", "tan", "cot", "sec", "csc", "exp"];

/// A run of more letters than this is a word, unless every letter is a symbol of the text.
const LONGEST_PRODUCT: usize = 3;

impl Scope<'_, '_> {
    /// `a(1 + t)` is a product. `f(t)` and `erf(2 t)` are functions that nothing defines.
    pub(super) fn check_applications(&mut self) -> Result<()> {
        let Document { tree, applications, .. } = &self.document;
        if applications.is_empty() {
            return Ok(());
        }
        // How often each name occurs with no bracket after it, and which names have a value.
        let (mut plain_uses, mut defined) = (vec![0i64; tree.names.len()], FxHashSet::default());
        applications.iter().for_each(|application| plain_uses[application.name] -= 1);
        for node in &tree.nodes {
            match *node {
                Node::Symbol(name) => plain_uses[name] += 1,
                Node::Defined(name, _) => drop(defined.insert(name)),
                _ => {}
            }
        }
        let mut seen = FxHashSet::default();
        for application in applications.iter().filter(|a| seen.insert((a.name, a.argument))) {
            let (name, spelling) = (application.name, &tree.names[application.name]);
            let is_lone = application.argument == Argument::Symbols;
            if defined.contains(&name) && is_lone {
                let message = format!("`{spelling}` is defined without arguments");
                return Err(application.span.error(self.text, message).with_help(format!(
                    "write `{spelling}` alone for its value, or `{spelling}*(...)` for a product"
                )));
            }
            let is_symbol =
                plain_uses[name] > 0 || defined.contains(&name) || self.is_declared(name);
            if !is_symbol && (is_lone || !is_letter(spelling)) {
                let product = self.as_product(spelling, &[]).filter(|_| !is_lone);
                return Err(match unglued(spelling).or(product) {
                    Some(fix) => self.run_together(name, &fix),
                    None => application.unknown_function(self.text, tree),
                });
            }
            if !is_symbol && application.argument == Argument::Index {
                let whole = application.span.quote(self.text);
                let index = whole
                    .rsplit(['(', '[', '{'])
                    .next()
                    .unwrap_or("")
                    .trim_end_matches([')', ']', '}']);
                let message = format!("`{whole}` may be an indexed name or a product");
                let help = format!(
                    "write `{spelling}_{}` or `{spelling}*({index})`",
                    index.replace('-', "m")
                );
                return Err(application.span.error(self.text, message).with_help(help));
            }
            if is_lone || !is_customary_parameter(spelling) {
                self.notes.once(format!("`{spelling}(...)` is read as a product"));
            }
        }
        Ok(())
    }

    /// Refuses a free name such as `at` that reads as well as a product, and notes the others.
    pub(super) fn check_spelling(
        &mut self,
        order: &[Id],
        parameters: &[Name],
        grammar: Grammar,
    ) -> Result<()> {
        let tree = &self.document.tree;
        let mut seen = vec![false; tree.names.len()];
        for &id in order {
            let Node::Symbol(name) = tree.nodes[id] else { continue };
            let spelling = &tree.names[name];
            if std::mem::replace(&mut seen[name], true) || self.is_declared(name) {
                continue;
            }
            let product = || self.as_product(spelling, parameters);
            let term = || self.as_term(spelling, grammar);
            if let Some(fix) = unglued(spelling).or_else(product).or_else(term) {
                let error = self.run_together(name, &fix);
                if grammar != Grammar::Equations(Purpose::Ideal) {
                    return Err(error);
                }
                return Err(
                    error.with_help(format!("write `{fix}`, or list the name under `vars:`"))
                );
            }
            let (stem, index) = split_index(spelling);
            if !is_letter(spelling) {
                self.notes.once(format!("`{spelling}` is read as one name"));
            } else if spelling.len() == stem.len() + index.len()
                && !matches!(index, "" | "0")
                && self.occurs(stem)
            {
                self.notes.once(format!("`{spelling}` is read as a name, not as `{stem}^{index}`"));
            }
        }
        Ok(())
    }

    /// The error for a run of letters that hides `missing`, which an option names.
    pub(super) fn spelling_error_instead(&self, missing: Name) -> Option<Error> {
        let names = &self.document.tree.names;
        let hiding = (0..names.len()).find(|&name| {
            let spelling = &names[name];
            self.used.contains(&name)
                && !is_letter(spelling)
                && spelling.len() <= LONGEST_PRODUCT
                && spelling.contains(&names[missing])
        })?;
        Some(self.run_together(hiding, &factors(&names[hiding])?.join("*")))
    }

    fn occurs(&self, spelling: &str) -> bool {
        let name = self.document.tree.names.find(spelling);
        name.is_some_and(|name| self.used.contains(&name) || self.is_declared(name))
    }

    /// The product that `word` may be: all its letters are symbols, or the last is a parameter.
    fn as_product(&self, word: &str, parameters: &[Name]) -> Option<String> {
        let factors = factors(word).filter(|factors| factors.len() > 1)?;
        if crate::names::is_greek_name(split_index(word).0) {
            return None;
        }
        let names = &self.document.tree.names;
        let has_own_parameter = parameters.iter().any(|&p| is_letter(&names[p]));
        let is_parameter = |factor: &str| {
            let (stem, _) = split_index(factor);
            let listed =
                |spelling| names.find(spelling).is_some_and(|name| parameters.contains(&name));
            let declared = names.find(factor).is_some_and(|name| self.is_declared(name));
            listed(factor)
                || listed(stem)
                || declared
                || !has_own_parameter && is_customary_parameter(stem)
        };
        let suspect = factors.iter().all(|&factor| factor == "pi" || self.occurs(factor))
            || factors.len() <= LONGEST_PRODUCT
                && factors.last().is_some_and(|last| is_parameter(last));
        suspect.then(|| factors.join("*"))
    }

    /// The product that `word` may be, if it ends in a coordinate of a system, as `mx` and `xy` do,
    /// or in a unit vector, as in `ti + t^2 j`.
    fn as_term(&self, word: &str, grammar: Grammar) -> Option<String> {
        let factors =
            factors(word).filter(|factors| (2..=LONGEST_PRODUCT).contains(&factors.len()))?;
        let (last, others) = factors.split_last()?;
        let is_suspect = match grammar {
            Grammar::Definitions => {
                let is_only_value = self.document.definitions.len() == 1;
                is_only_value && matches!(*last, "i" | "j" | "k")
            }
            Grammar::Equations(purpose) => {
                let is_symbol = |factor: &&str| is_plain_coordinate(factor) || self.occurs(factor);
                // A family that lacks the coordinate elsewhere can hardly mean one name.
                let is_missed = purpose == Purpose::Family && !self.occurs(last);
                is_plain_coordinate(last) && (is_missed || others.iter().all(is_symbol))
            }
        };
        is_suspect.then(|| factors.join("*"))
    }

    fn run_together(&self, name: Name, fix: &str) -> Error {
        let tree = &self.document.tree;
        let spelling = &tree.names[name];
        let first =
            tree.nodes.iter().position(|node| matches!(*node, Node::Symbol(n) if n == name));
        let span = first.map(|id| tree.spans[id]).unwrap_or_default();
        span.error(self.text, format!("`{spelling}` may be one name, or `{fix}`")).with_help(format!(
            "write `{fix}`, or declare the name with `constants: {spelling}` or `params: {spelling}`"
        ))
    }
}

/// `a1t` as `a1` and `t`: each letter with its index. A name like `a_max` has no factors.
fn factors(word: &str) -> Option<Vec<&str>> {
    let (mut factors, mut rest) = (Vec::new(), word);
    while !rest.is_empty() {
        rest.chars().next().filter(char::is_ascii_alphabetic)?;
        let letters = if rest.starts_with("pi") { 2 } else { 1 };
        let index = rest[letters..].find(|c: char| !c.is_ascii_digit() && c != '_');
        let (factor, after) = rest.split_at(index.map_or(rest.len(), |length| letters + length));
        if factor.ends_with('_') {
            return None;
        }
        factors.push(factor);
        rest = after;
    }
    Some(factors)
}

/// `a*cos(2*t)` for `acos2t`, if the word is a function between at most one letter on each side.
fn unglued(word: &str) -> Option<String> {
    GLUED.iter().find_map(|function| {
        let (before, after) = word.split_once(function)?;
        let letter = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let multiple = &after[..after.len() - letter.len()];
        if [before, letter]
            .iter()
            .any(|part| !part.is_empty() && (!is_letter(part) || part.contains('_')))
        {
            return None;
        }
        let call = match (multiple, letter) {
            ("", "") => format!("{function}(...)"),
            (_, "") if *function == "sqrt" => format!("sqrt({multiple})"),
            (_, "") => format!("{function}(...)^{multiple}"),
            ("", _) => format!("{function}({letter})"),
            _ => format!("{function}({multiple}*{letter})"),
        };
        Some(if before.is_empty() { call } else { format!("{before}*{call}") })
    })
}
