//! A text with the role of every name decided.

use super::plane;
use super::resolve::Scope;
use crate::limits::check_dimension;
use crate::names::Name;
use crate::read::{Document, Grammar, Interval, read_document};
use crate::symbols::{Purpose, Symbols};
use crate::tree::{Id, Node, Span, Tree};
use implicitize_base::{Control, Error, Result, option};

/// A text whose names are resolved.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program<'a> {
    pub text: &'a str,
    pub tree: Tree,
    /// The expression of each coordinate or equation.
    pub roots: Vec<Id>,
    /// The equations that tie the parameters or constants of a parametrization.
    pub ties: Vec<Id>,
    /// The nodes that the roots and the ties need, operands first.
    pub order: Vec<Id>,
    pub coordinates: Vec<Name>,
    pub parameters: Vec<Name>,
    /// The unknowns of a system, or the coordinates that only ties give.
    pub variables: Vec<Name>,
    pub constants: Vec<Name>,
    pub intervals: Vec<Interval>,
    /// The names that the text or the caller lists in some role.
    pub declared: Vec<Name>,
}

impl<'a> Program<'a> {
    fn new(scope: Scope<'a, '_>, roots: Vec<Id>, order: Vec<Id>) -> Self {
        let declared =
            (0..scope.document.tree.names.len()).filter(|&n| scope.is_declared(n)).collect();
        let Document { tree, intervals, .. } = scope.document;
        Self { text: scope.text, tree, roots, order, intervals, declared, ..Self::default() }
    }

    /// Reads a parametrization. A `numeric` one has no constants, so `e` is Euler's number.
    pub fn map(text: &'a str, symbols: &Symbols, numeric: bool, control: &Control) -> Result<Self> {
        let mut document = read_document(text, Grammar::Definitions, symbols, &[], control)?;
        plane::add_coordinates(text, &mut document, control)?;
        let mut scope = Scope::resolve(text, document, control)?;
        let ties = std::mem::take(&mut scope.document.equations);
        let mut defined = scope.coordinates(&ties)?;
        let variables = scope.add_tied_coordinates(&mut defined, &ties)?;
        let (coordinates, roots): (Vec<_>, Vec<_>) = defined.into_iter().unzip();
        if let Some(&tie) = ties.first().filter(|_| coordinates.is_empty()) {
            return Err(scope.no_definition(tie));
        }
        check_dimension(coordinates.len(), "coordinates")?;
        if numeric {
            scope.take_e_for_euler();
        }
        let order = scope.document.tree.schedule(text, &[&roots[..], &ties].concat())?;
        let mut free = scope.free_symbols(&order)?;
        free.retain(|name| !variables.contains(name));
        let parameters = match scope.declared_parameters(&coordinates)? {
            Some(declared) => declared,
            None if !scope.document.declared.eliminated.is_empty() => scope.eliminated(&free)?,
            None if ties.is_empty() => scope.guess_parameters(&free, coordinates.len()),
            None => scope.guess_tied_parameters(&free, &ties, coordinates.len(), &variables)?,
        };
        scope.check_spelling(&order, &parameters, Grammar::Definitions)?;
        free.retain(|name| !parameters.contains(name));
        let program = Self::new(scope, roots, order);
        Ok(Self { coordinates, parameters, variables, constants: free, ties, ..program })
    }

    /// Reads a system of equations, in which the names `eliminated` are parameters too.
    pub fn system(
        text: &'a str,
        symbols: &Symbols,
        eliminated: &[String],
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let grammar = Grammar::Equations(purpose);
        let document = read_document(text, grammar, symbols, eliminated, control)?;
        let mut scope = Scope::resolve(text, document, control)?;
        if let (Some(interval), Purpose::Ideal) = (scope.document.intervals.first(), purpose) {
            return Err(interval
                .span
                .error(text, "an ideal has only equations")
                .with_help("for `x != 0`, add `x*w = 1` and eliminate `w`"));
        }
        let roots = std::mem::take(&mut scope.document.equations);
        let order = scope.document.tree.schedule(text, &roots)?;
        let mut free = scope.free_symbols(&order)?;
        let mut listed = scope.document.declared.variables.clone();
        listed.iter_mut().for_each(|list| list.retain(|&name| !scope.is_set(name)));
        let declared = scope.declared_parameters(&[])?;
        let mut parameters = declared.clone().unwrap_or_default();
        // A name that hides a symbol, as `mx` does, must be reported before the roles that it upsets.
        scope.check_spelling(&order, &parameters, grammar)?;
        for name in scope.eliminated(&free)? {
            parameters.extend((!parameters.contains(&name)).then_some(name));
        }
        free.retain(|name| !parameters.contains(name));
        if purpose == Purpose::Family {
            let coordinates = match &listed {
                Some(listed) => listed.clone(),
                None => scope.family_coordinates(&free)?,
            };
            if declared.is_none() && parameters.is_empty() {
                free.retain(|name| !coordinates.contains(name));
                parameters = scope.family_parameters(&free, &coordinates, &roots)?;
                free.retain(|name| !parameters.contains(name));
            }
            listed = (!coordinates.is_empty()).then_some(coordinates);
        }
        let mut variables = listed.unwrap_or_else(|| scope.guess_variables(&free));
        variables.retain(|name| !parameters.contains(name));
        free.retain(|name| !variables.contains(name));
        Ok(Self { parameters, variables, constants: free, ..Self::new(scope, roots, order) })
    }

    /// Reads an expression without symbols.
    pub fn number(text: &'a str, control: &Control) -> Result<Self> {
        let mut document = Document::default();
        let roots = vec![crate::read::read_expression(text, &mut document.tree, control)?];
        let mut scope = Scope::new(text, document, control);
        scope.take_e_for_euler();
        let tree = scope.document.tree;
        let order = tree.schedule(text, &roots)?;
        if let Some(&id) = order.iter().find(|&&id| matches!(tree.nodes[id], Node::Symbol(_))) {
            let span = tree.spans[id];
            return Err(
                span.error(text, format!("expected a number, found `{}`", span.quote(text)))
            );
        }
        Ok(Self { text, tree, roots, order, ..Self::default() })
    }

    pub fn is_system(&self) -> bool {
        self.coordinates.is_empty()
    }

    /// The equations of a system, or the ties of a parametrization.
    pub fn equations(&self) -> &[Id] {
        if self.is_system() { &self.roots } else { &self.ties }
    }

    /// The distinct symbols of some expressions.
    pub fn symbols_in(&self, roots: &[Id]) -> Result<Vec<Name>> {
        let symbol =
            |id: Id| if let Node::Symbol(name) = self.tree.nodes[id] { Some(name) } else { None };
        let mut names: Vec<Name> =
            self.tree.schedule(self.text, roots)?.into_iter().filter_map(symbol).collect();
        names.sort_unstable();
        names.dedup();
        Ok(names)
    }

    /// Fails if equations tie the parameters, for a reader that needs them free.
    pub fn require_no_ties(&self) -> Result<()> {
        let Some(&tie) = self.ties.first() else { return Ok(()) };
        let message = "this equation ties the parameters, and here they must be free";
        Err(self
            .error(tie, message)
            .with_help("`equation` takes it, and so do the queries and plots of its JSON"))
    }

    pub fn error(&self, id: Id, message: impl Into<String>) -> Error {
        self.mark(id, Error::input(message))
    }

    /// The error, pointing at the node unless it points somewhere already.
    pub fn mark(&self, id: Id, error: Error) -> Error {
        if error.location().is_some() { error } else { self.tree.spans[id].mark(self.text, error) }
    }

    /// The text of a node, for a message.
    pub fn quote(&self, id: Id) -> String {
        if self.tree.spans[id] == Span::default() {
            return format!("a value of {}", option("set"));
        }
        format!("`{}`", self.tree.spans[id].quote(self.text))
    }
}
