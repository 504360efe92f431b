//! The choice of coordinates, parameters and variables where a text leaves it open.

use super::resolve::Scope;
use crate::limits::check_dimension;
use crate::names::{
    Name, is_customary_coordinate, is_customary_parameter, is_plain_coordinate, split_index,
};
use crate::read::Document;
use crate::tree::Id;
use implicitize_base::{Error, Result, option};
use rustc_hash::FxHashSet;

impl Scope<'_, '_> {
    /// The definitions that are coordinates. The others only name a part of an expression.
    pub(super) fn coordinates(&mut self, ties: &[Id]) -> Result<Vec<(Name, Id)>> {
        let Document { tree, definitions, declared, .. } = &self.document;
        if let Some(listed) = &declared.variables {
            let find = |&name: &Name| {
                let definition = definitions.iter().find(|definition| definition.name == name);
                definition.map(|definition| (name, definition.root)).ok_or_else(|| {
                    Error::input(format!(
                        "`vars:` lists `{}`, which no equation defines",
                        &tree.names[name]
                    ))
                    .with_help("`vars:` lists the coordinates, and `params:` the parameters")
                })
            };
            if listed.is_empty() {
                return Err(Error::input("`vars:` lists no coordinates"));
            }
            let in_ties = self.symbols_of(ties)?;
            return listed.iter().filter(|name| !in_ties.contains(name)).map(find).collect();
        }
        let stays = self.coordinate_test();
        let (kept, helpers): (Vec<_>, Vec<_>) =
            definitions.iter().map(|d| (d.name, d.root)).partition(|&(name, _)| stays(name));
        drop(stays);
        if let Some(&(name, _)) = kept.iter().find(|&&(name, _)| self.is_set(name)) {
            return Err(Error::input(format!(
                "{} names the coordinate `{}`",
                option("set"),
                &tree.names[name]
            )));
        }
        // With no coordinate left, the ties give them. Or else the definitions form a circle, which
        // scheduling reports.
        if kept.is_empty() {
            return Ok(if ties.is_empty() { helpers } else { kept });
        }
        let names = |list: &[(Name, Id)]| list.iter().map(|&(name, _)| name).collect::<Vec<_>>();
        // A tie uses coordinates as a matter of course, and may bring in more.
        if ties.is_empty() || !helpers.is_empty() {
            self.note_coordinates(&names(&kept), &names(&helpers));
        }
        Ok(kept)
    }

    /// Tells whether a defined name is a coordinate: nothing uses it, or custom says that it is.
    fn coordinate_test(&self) -> impl Fn(Name) -> bool {
        let Document { tree, definitions, .. } = &self.document;
        let is_capital = |name: Name| tree.names[name].starts_with(char::is_uppercase);
        let defined = definitions.iter().map(|definition| definition.name);
        let customary = defined.filter(|&name| is_customary_coordinate(&tree.names[name]));
        // Beside a plain `x`, an `x0` is a centre or an offset.
        let has_plain = customary.clone().any(|name| is_plain_coordinate(&tree.names[name]));
        // Where `x` and `y` are made from `X`, or the reverse, the case of the results decides.
        let results = customary.filter(|name| !self.used.contains(name));
        let cases: FxHashSet<bool> = results.map(is_capital).collect();
        move |name| {
            let spelling = &tree.names[name];
            let has_form = if has_plain {
                is_plain_coordinate(spelling)
            } else {
                is_customary_coordinate(spelling)
            };
            let has_case = cases.is_empty() || cases.contains(&is_capital(name));
            !self.used.contains(&name) || has_form && has_case
        }
    }

    /// Says what the coordinates are, unless every definition plainly is one.
    fn note_coordinates(&mut self, kept: &[Name], helpers: &[Name]) {
        let names = &self.document.tree.names;
        let plain = kept.iter().filter(|&&name| is_plain_coordinate(&names[name])).count();
        // After `x`, `y` and `z`, a fourth coordinate needs another letter.
        let has_stray = (1..3).contains(&plain) && plain < kept.len();
        let has_used = kept.iter().any(|name| self.used.contains(name));
        let choice = format!("the coordinates are {} (`vars:` chooses others)", self.list(kept));
        if !helpers.is_empty() {
            self.notes.once(format!("substituting {}; {choice}", self.list(helpers)));
        } else if has_used || has_stray {
            self.notes.once(choice);
        }
    }

    /// The names to eliminate, in the order of `vars:` and then of the `free` symbols.
    pub(super) fn eliminated(&self, free: &[Name]) -> Result<Vec<Name>> {
        let declared = &self.document.declared;
        let listed = declared.parameters.iter().chain(&declared.variables).flatten();
        let mut seen = FxHashSet::default();
        let known = listed.chain(free).copied().filter(|&name| seen.insert(name));
        let known: Vec<Name> = known.collect();
        if let Some(&name) = declared.eliminated.iter().find(|name| !seen.contains(name)) {
            let spelling = &self.document.tree.names[name];
            return Err(self.spelling_error_instead(name).unwrap_or_else(|| {
                Error::input(format!("cannot eliminate `{spelling}`, which does not occur"))
                    .with_help(format!("the variables are {}", self.list(&known)))
            }));
        }
        Ok(known.into_iter().filter(|name| declared.eliminated.contains(name)).collect())
    }

    /// Whether the text gives `name` a range with two ends.
    pub(super) fn has_range(&self, name: Name) -> bool {
        self.document.intervals.iter().any(|i| i.is_bounded() && i.names.contains(&name))
    }

    /// The parameters that the caller, `params:` or `x(t) =` names, less any with a value.
    pub(super) fn declared_parameters(&self, coordinates: &[Name]) -> Result<Option<Vec<Name>>> {
        let Document { tree, definitions, declared, chosen_parameters, .. } = &self.document;
        if let Some(&name) =
            chosen_parameters.iter().flatten().find(|name| !self.used.contains(name))
        {
            let message =
                format!("the parameter `{}` does not occur in the input", &tree.names[name]);
            return Err(self.spelling_error_instead(name).unwrap_or(Error::input(message)));
        }
        let of_coordinates = definitions.iter().filter(|d| coordinates.contains(&d.name));
        let arguments: Vec<Name> = of_coordinates.flat_map(|d| d.arguments.clone()).collect();
        let from_heads = (!arguments.is_empty()).then_some(arguments);
        let Some(mut names) =
            chosen_parameters.clone().or(declared.parameters.clone()).or(from_heads)
        else {
            return Ok(None);
        };
        let mut seen = FxHashSet::default();
        names.retain(|&name| seen.insert(name) && !self.is_set(name));
        check_dimension(names.len(), "parameters")?;
        // In `params: s, t; s = 2t` the definition ties two parameters, and is substituted.
        let is_part = |name: Name| {
            let is_defined = definitions.iter().any(|definition| definition.name == name);
            is_defined && !coordinates.is_empty() && !coordinates.contains(&name)
        };
        names.retain(|&name| !is_part(name));
        match definitions.iter().find(|definition| names.contains(&definition.name)) {
            Some(definition) => {
                let message = format!(
                    "`{}` is a parameter, and cannot be defined",
                    &tree.names[definition.name]
                );
                Err(definition.span.error(self.text, message))
            }
            None => Ok(Some(names)),
        }
    }

    /// The free symbols that `constants:` does not list.
    pub(super) fn undeclared(&self, free: &[Name]) -> Vec<Name> {
        let constants = self.document.declared.constants.as_deref().unwrap_or_default();
        free.iter().copied().filter(|name| !constants.contains(name)).collect()
    }

    pub(super) fn customary(&self, names: &[Name]) -> Vec<Name> {
        let spellings = &self.document.tree.names;
        names.iter().copied().filter(|&name| is_customary_parameter(&spellings[name])).collect()
    }

    pub(super) fn guess_parameters(&mut self, free: &[Name], coordinates: usize) -> Vec<Name> {
        let candidates = self.undeclared(free);
        let customary = self.customary(&candidates);
        let has_range = |&name: &Name| self.has_range(name);
        let is_likely = |name: &Name| has_range(name) || customary.contains(name);
        let likely: Vec<Name> = candidates.iter().copied().filter(is_likely).collect();
        let count = candidates.len();
        let is_plain = customary.len() == count;
        let mut parameters = if candidates.iter().any(has_range) && likely.len() < coordinates {
            likely
        } else if candidates.len() < coordinates || customary.is_empty() {
            candidates
        } else {
            self.without_initial_values(customary, coordinates)
        };
        self.document.tree.names.sort_parameters(&mut parameters);
        if !is_plain || parameters.len() < count {
            self.note_roles(&parameters, free);
        }
        parameters
    }

    /// Drops names such as the speed `v0`, if the `customary` ones would fill the space.
    fn without_initial_values(&self, mut customary: Vec<Name>, coordinates: usize) -> Vec<Name> {
        let names = &self.document.tree.names;
        let index = |name: Name| split_index(&names[name]).1;
        // `t0` and `t1` are two of a kind.
        let is_counted = customary.iter().any(|&name| !matches!(index(name), "" | "0"));
        let has_plain = customary.iter().any(|&name| index(name).is_empty());
        if customary.len() >= coordinates && has_plain && !is_counted {
            customary.retain(|&name| index(name).is_empty());
        }
        customary
    }

    pub(super) fn note_roles(&mut self, parameters: &[Name], free: &[Name]) {
        let constants: Vec<Name> =
            free.iter().copied().filter(|n| !parameters.contains(n)).collect();
        let role = |names: &[Name], role: &str| match names.len() {
            1 => format!("{} as a {role}", self.list(names)),
            _ => format!("{} as {role}s", self.list(names)),
        };
        let mut note = format!("reading {}", role(parameters, "parameter"));
        if !constants.is_empty() {
            note += &format!(" and {}", role(&constants, "constant"));
        }
        self.notes.once(note + &format!(" (`params:` or {} chooses others)", option("params")));
    }

    /// The variables of a system that does not list them: all its undeclared symbols.
    pub(super) fn guess_variables(&mut self, free: &[Name]) -> Vec<Name> {
        let is_coordinate = |name: &Name| is_customary_coordinate(&self.document.tree.names[*name]);
        let variables = self.undeclared(free);
        if !variables.iter().all(is_coordinate) {
            let list = self.list(&variables);
            self.notes
                .once(format!("the variables are {list}, greatest first (`vars:` chooses others)"));
        }
        variables
    }
}
