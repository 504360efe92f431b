//! The choice of coordinates, parameters and variables where a text leaves it open.

use super::{Purpose, Scope};
use crate::limits::{MAX_DIMENSION, check_dimension};
use crate::names::{Name, is_customary_coordinate, is_customary_parameter, split_index};
use crate::read::Document;
use crate::tree::Id;
use implicitize_base::{Error, Result, option};
use rustc_hash::FxHashSet;

impl Scope<'_, '_> {
    /// The definitions that are coordinates. The others only name a part of an expression.
    pub(super) fn coordinates(&mut self) -> Result<Vec<(Name, Id)>> {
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
            return match listed.is_empty() {
                true => Err(Error::input("`vars:` lists no coordinates")),
                false => listed.iter().map(find).collect(),
            };
        }
        // Beside a plain `x`, an `x0` is a centre or an offset.
        let is_plain = |name: &str| is_customary_coordinate(name) && split_index(name).1.is_empty();
        let has_plain = definitions.iter().any(|d| is_plain(&tree.names[d.name]));
        let (kept, helpers): (Vec<_>, Vec<_>) =
            definitions.iter().map(|d| (d.name, d.root)).partition(|&(name, _)| {
                let spelling = &tree.names[name];
                !self.used.contains(&name)
                    || is_plain(spelling)
                    || !has_plain && is_customary_coordinate(spelling)
            });
        if let Some(&(name, _)) = kept.iter().find(|&&(name, _)| self.is_set(name)) {
            return Err(Error::input(format!(
                "{} names the coordinate `{}`",
                option("set"),
                &tree.names[name]
            )));
        }
        // With no coordinate left, the definitions form a circle, which scheduling reports.
        if kept.is_empty() {
            return Ok(helpers);
        }
        if !helpers.is_empty() {
            let names = |list: &[(Name, Id)]| {
                self.list(&list.iter().take(MAX_DIMENSION).map(|d| d.0).collect::<Vec<_>>())
            };
            let (helpers, kept) = (names(&helpers), names(&kept));
            self.notes.once(format!(
                "substituting {helpers}; the coordinates are {kept} (`vars:` chooses others)"
            ));
        }
        Ok(kept)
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
    fn undeclared(&self, free: &[Name]) -> Vec<Name> {
        let constants = self.document.declared.constants.as_deref().unwrap_or_default();
        free.iter().copied().filter(|name| !constants.contains(name)).collect()
    }

    fn customary(&self, names: &[Name]) -> Vec<Name> {
        let spellings = &self.document.tree.names;
        names.iter().copied().filter(|&name| is_customary_parameter(&spellings[name])).collect()
    }

    pub(super) fn guess_parameters(&mut self, free: &[Name], coordinates: usize) -> Vec<Name> {
        let candidates = self.undeclared(free);
        let customary = self.customary(&candidates);
        let has_range = |name: &Name| {
            self.document.intervals.iter().any(|i| i.ends.is_some() && i.names.contains(name))
        };
        let is_likely = |name: &Name| has_range(name) || customary.contains(name);
        let likely: Vec<Name> = candidates.iter().copied().filter(is_likely).collect();
        let is_plain = customary.len() == candidates.len();
        let mut parameters = if candidates.iter().any(has_range) && likely.len() < coordinates {
            likely
        } else if candidates.len() < coordinates || customary.is_empty() {
            candidates
        } else {
            customary
        };
        self.document.tree.names.sort_parameters(&mut parameters);
        if !is_plain {
            self.note_roles(&parameters, free);
        }
        parameters
    }

    fn note_roles(&mut self, parameters: &[Name], free: &[Name]) {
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

    /// The parameters of a family: the customary names, or else all that are not variables.
    pub(super) fn guess_family(&mut self, free: &[Name], variables: Option<&[Name]>) -> Vec<Name> {
        let names = &self.document.tree.names;
        let is_variable = |name: &Name| match variables {
            Some(variables) => variables.contains(name),
            None => is_customary_coordinate(&names[*name]),
        };
        let others: Vec<Name> = free.iter().copied().filter(|name| !is_variable(name)).collect();
        let candidates = self.undeclared(&others);
        let customary = self.customary(&candidates);
        let is_plain = customary.len() == candidates.len();
        let mut parameters = if customary.is_empty() { candidates } else { customary };
        names.sort_parameters(&mut parameters);
        if !is_plain {
            let shown = variables.is_some() || others.len() < free.len();
            self.note_roles(&parameters, if shown { &others } else { &[] });
        }
        parameters
    }

    pub(super) fn guess_variables(&mut self, free: &[Name], purpose: Purpose) -> Vec<Name> {
        let is_coordinate = |name: &Name| is_customary_coordinate(&self.document.tree.names[*name]);
        let mut variables = self.undeclared(free);
        if purpose == Purpose::Family && variables.iter().any(is_coordinate) {
            variables.retain(is_coordinate);
        }
        if !variables.iter().all(is_coordinate) {
            let list = self.list(&variables);
            self.notes
                .once(format!("the variables are {list}, greatest first (`vars:` chooses others)"));
        }
        variables
    }
}
