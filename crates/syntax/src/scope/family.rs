//! Which symbols of a family are its coordinates, and which choose a member.
//!
//! A wrong guess gives the envelope of another family, so a doubtful text is refused.

use super::resolve::Scope;
use crate::names::{Name, is_customary_coordinate, is_plain_coordinate, split_index};
use crate::tree::{Id, Node};
use implicitize_base::{Error, Result, option_set_to};
use std::ops::RangeInclusive;

/// Letters that are a radius, a length or gravity far more often than a parameter.
const USUAL_CONSTANTS: [&str; 4] = ["r", "R", "L", "g"];

/// Letters that are often the parameter of a family, likeliest first. They only shape the advice.
const USUAL_PARAMETERS: [&str; 9] = ["t", "theta", "m", "alpha", "lambda", "c", "k", "p", "a"];

impl Scope<'_, '_> {
    /// The coordinates among `free`: `x`, `y` and `z`, or else their capitals or indexed forms.
    pub(super) fn family_coordinates(&self, free: &[Name]) -> Result<Vec<Name>> {
        let names = &self.document.tree.names;
        let mut coordinates = self.undeclared(free);
        coordinates.retain(|&name| is_customary_coordinate(&names[name]));
        // Beside a plain `x`, an `x0` is a centre or a point of contact.
        if coordinates.iter().any(|&name| is_plain_coordinate(&names[name])) {
            coordinates.retain(|&name| is_plain_coordinate(&names[name]));
        }
        let (capitals, small): (Vec<Name>, Vec<Name>) =
            coordinates.iter().partition(|&&name| names[name].starts_with(char::is_uppercase));
        if capitals.is_empty() || small.is_empty() {
            return Ok(coordinates);
        }
        let (capitals, small) = (names.list(&capitals), names.list(&small));
        Err(Error::input(format!("the coordinates may be {capitals}, or {small}"))
            .with_help(format!("name them, as with `vars: {capitals}`")))
    }

    /// The parameters among the symbols `others`, which are no coordinates.
    pub(super) fn family_parameters(
        &mut self,
        others: &[Name],
        coordinates: &[Name],
        equations: &[Id],
    ) -> Result<Vec<Name>> {
        let candidates = self.undeclared(others);
        let mut parameters = if coordinates.is_empty() {
            // The coordinates are whatever is left, so only custom can tell.
            self.customary(&candidates)
        } else {
            // Each further equation takes up one parameter. Of the rest, curves in the plane have
            // an envelope if there is one, and surfaces in space if there are one or two.
            let sensible = equations.len()..=equations.len() + coordinates.len().saturating_sub(2);
            self.choose(&candidates, coordinates, equations, sensible.clone())?
                .ok_or_else(|| self.doubt(&candidates, *sensible.start()))?
        };
        self.document.tree.names.sort_parameters(&mut parameters);
        if parameters.len() < candidates.len() || self.customary(&parameters) != parameters {
            self.note_roles(&parameters, if coordinates.is_empty() { &[] } else { others });
        }
        Ok(parameters)
    }

    /// The first of several readings that has a `sensible` number of parameters.
    fn choose(
        &self,
        candidates: &[Name],
        coordinates: &[Name],
        equations: &[Id],
        sensible: RangeInclusive<usize>,
    ) -> Result<Option<Vec<Name>>> {
        if candidates.len() <= *sensible.start() {
            return Ok(Some(candidates.to_vec()));
        }
        let names = &self.document.tree.names;
        let those = |test: &dyn Fn(Name) -> bool| -> Vec<Name> {
            candidates.iter().copied().filter(|&name| test(name)).collect()
        };
        // A symbol in an angle is seldom a constant, and one with a range never.
        let in_functions = self.symbols_in_functions(equations)?;
        let is_sure = |name| in_functions.contains(&name) || self.has_range(name);
        let customary = self.customary(candidates);
        // An index 0 marks an initial value, such as the speed `v0`.
        let is_likely =
            |name| is_sure(name) || customary.contains(&name) && split_index(&names[name]).1 != "0";
        let tied = self.tied_symbols(coordinates, equations)?;
        let likely = those(&is_likely);
        let mut readings = vec![likely.clone()];
        if likely.len() > *sensible.end() {
            let sure = those(&is_sure);
            if !sure.is_empty() {
                readings.push(those(&|name| is_sure(name) || &names[name] == "t"));
            }
        } else {
            readings.push(those(&|name| is_likely(name) || tied.contains(&name)));
            if candidates.iter().all(|&name| !USUAL_CONSTANTS.contains(&&names[name])) {
                readings.push(candidates.to_vec());
            }
        }
        Ok(readings.into_iter().find(|reading| sensible.contains(&reading.len())))
    }

    fn symbols_in_functions(&self, equations: &[Id]) -> Result<Vec<Name>> {
        let tree = &self.document.tree;
        let order = tree.schedule(self.text, equations)?;
        let argument = |&id: &Id| match tree.nodes[id] {
            Node::Call(_, argument) => Some(argument),
            _ => None,
        };
        self.symbols_of(&order.iter().filter_map(argument).collect::<Vec<_>>())
    }

    /// The symbols that occur both in an equation with coordinates and in one without, as `a` and
    /// `b` do in `x/a + y/b = 1; a + b = c`.
    fn tied_symbols(&self, coordinates: &[Name], equations: &[Id]) -> Result<Vec<Name>> {
        let mut in_members = Vec::new();
        let mut in_ties = Vec::new();
        for &equation in equations {
            self.notes.control.check()?;
            let symbols = self.symbols_of(&[equation])?;
            if symbols.iter().any(|name| coordinates.contains(name)) {
                in_members.extend(symbols);
            } else {
                in_ties.extend(symbols);
            }
        }
        in_ties.retain(|name| in_members.contains(name));
        Ok(in_ties)
    }

    pub(super) fn symbols_of(&self, roots: &[Id]) -> Result<Vec<Name>> {
        self.free_symbols(&self.document.tree.schedule(self.text, roots)?)
    }

    /// The refusal that asks for the parameters, with `count` of them as an example.
    fn doubt(&self, candidates: &[Name], count: usize) -> Error {
        let names = &self.document.tree.names;
        let rank = |&name: &Name| {
            let spelling = crate::names::spelled_out(&names[name]);
            let usual = USUAL_PARAMETERS.iter().position(|&usual| usual == spelling);
            (USUAL_CONSTANTS.contains(&&*spelling), usual.unwrap_or(usize::MAX))
        };
        let mut example = candidates.to_vec();
        example.sort_by_key(rank);
        let example = names.spell(&example[..count]).join(",");
        Error::input(format!(
            "cannot tell which of {} choose a member of the family, and which are constants",
            names.list(candidates)
        ))
        .with_help(format!("name the parameters, as with {}", option_set_to("params", example)))
    }
}
