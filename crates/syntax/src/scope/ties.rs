//! The roles of names in a parametrization that has equations beside its definitions.

use super::resolve::Scope;
use crate::names::{Name, is_plain_coordinate};
use crate::tree::{Id, Node};
use implicitize_base::{Error, Result, option, option_set_to};

/// Letters that are a semi-axis, a radius or a length far more often than a point of a curve. They
/// are given up as parameters in this order, a group at a time.
const USUAL_CONSTANTS: [&[&str]; 3] =
    [&["r", "R", "L", "l", "k", "d", "e", "g"], &["a", "b"], &["c"]];

impl Scope<'_, '_> {
    /// Adds the coordinates that only the `ties` give, as `y` in `x = t^2; t y = 1`. Returns their names.
    pub(super) fn add_tied_coordinates(
        &mut self,
        coordinates: &mut Vec<(Name, Id)>,
        ties: &[Id],
    ) -> Result<Vec<Name>> {
        let in_ties = self.symbols_of(ties)?;
        let names = &self.document.tree.names;
        let is_axis = |name: Name| {
            is_plain_coordinate(&names[name]) && names[name].starts_with(char::is_lowercase)
        };
        // In `X = 3x^2; Y = 2y; y^2 = x^3` the small letters are the point on the given curve.
        let are_axes_wanted =
            coordinates.len() < 2 || coordinates.iter().any(|&(name, _)| is_axis(name));
        let listed = self.document.declared.variables.clone();
        let mut tied = in_ties;
        tied.retain(|&name| match &listed {
            Some(listed) => listed.contains(&name),
            None => are_axes_wanted && is_axis(name) && !self.is_declared(name),
        });
        for &name in &tied {
            let span = self.document.tree.spans[ties[0]];
            coordinates.push((name, self.document.tree.push(Node::Symbol(name), span)));
        }
        if let Some(listed) = listed.filter(|_| !tied.is_empty()) {
            coordinates.sort_by_key(|&(name, _)| listed.iter().position(|&other| other == name));
        } else if !tied.is_empty() {
            coordinates.sort_by_key(|&(name, _)| self.document.tree.names[name].to_owned());
        }
        Ok(tied)
    }

    /// The refusal of equations that are no part of a parametrization.
    pub(super) fn no_definition(&self, tie: Id) -> Error {
        let message = "expected the name of a coordinate before `=`";
        self.document.tree.spans[tie].error(self.text, message).with_help(format!(
            "write `x = ...` or `x(t) = ...`; for other equations use `groebner` with {}",
            option("eliminate")
        ))
    }

    /// The parameters among the `free` symbols. Each tie takes up one, and so does each of the `tied`
    /// coordinates, which are not among them.
    pub(super) fn guess_tied_parameters(
        &mut self,
        free: &[Name],
        ties: &[Id],
        coordinates: usize,
        tied: &[Name],
    ) -> Result<Vec<Name>> {
        let mut candidates = self.undeclared(free);
        let customary = self.customary(&candidates);
        let mut symbols =
            ties.iter().map(|&tie| self.symbols_of(&[tie])).collect::<Result<Vec<_>>>()?;
        // An equation in one symbol, as `a^3 = a + 1`, makes that a number.
        loop {
            for names in &mut symbols {
                names.retain(|name| candidates.contains(name) || tied.contains(name));
            }
            let is_number = |name: &Name| !customary.contains(name) && !tied.contains(name);
            let Some(names) = symbols.iter().find(|n| n.len() == 1 && is_number(&n[0])) else {
                break;
            };
            let number = names[0];
            candidates.retain(|&name| name != number);
        }
        let is_likely = |name: &Name| customary.contains(name) || self.has_range(*name);
        let is_tied = |name: &Name| symbols.iter().any(|names| names.contains(name));
        let mut reading = candidates.clone();
        let mut readings = vec![reading.clone()];
        reading.retain(|name| is_likely(name) || is_tied(name));
        readings.push(reading.clone());
        for letters in USUAL_CONSTANTS {
            reading.retain(|&name| {
                is_likely(&name) || !letters.contains(&&self.document.tree.names[name])
            });
            readings.push(reading.clone());
        }
        let is_sensible = |reading: &Vec<Name>| {
            let moves = |name: &Name| reading.contains(name) || tied.contains(name);
            let equations = symbols.iter().filter(|names| names.iter().any(moves)).count();
            !reading.is_empty() && reading.len() + tied.len() < equations + coordinates
        };
        let Some(mut parameters) = readings.into_iter().find(is_sensible) else {
            if candidates.is_empty() {
                return Err(self.no_definition(ties[0]));
            }
            let list = self.list(&candidates);
            return Err(Error::input(format!(
                "cannot tell which of {list} are parameters, and which are constants"
            ))
            .with_help(format!(
                "name the parameters, as with {}",
                option_set_to("params", "p,q")
            )));
        };
        self.document.tree.names.sort_parameters(&mut parameters);
        if parameters != customary || parameters.len() < free.len() {
            self.note_roles(&parameters, free);
        }
        Ok(parameters)
    }
}
