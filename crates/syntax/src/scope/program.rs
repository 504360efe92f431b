//! A text with the role of every name decided.

use super::Scope;
use crate::Symbols;
use crate::limits::check_dimension;
use crate::names::Name;
use crate::read::{Document, Grammar, Interval};
use crate::tree::{Id, Node, Span, Tree};
use implicitize_base::{Control, Error, Result, option};

/// A text whose names are resolved.
#[derive(Debug, Default)]
pub(crate) struct Program<'a> {
    pub text: &'a str,
    pub tree: Tree,
    /// The expression of each coordinate or equation.
    pub roots: Vec<Id>,
    /// The nodes that the roots need, operands first.
    pub order: Vec<Id>,
    pub coordinates: Vec<Name>,
    pub parameters: Vec<Name>,
    /// The unknowns of a system.
    pub variables: Vec<Name>,
    pub constants: Vec<Name>,
    pub intervals: Vec<Interval>,
}

/// What a system of equations is for, which decides the roles of names that nothing declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Every symbol is a variable.
    Ideal,
    /// Customary names are the parameters of a family, and `x`, `y`, `z` are its variables.
    Family,
}

impl<'a> Program<'a> {
    fn new(scope: Scope<'a, '_>, roots: Vec<Id>, order: Vec<Id>) -> Self {
        let Document { tree, intervals, .. } = scope.document;
        Self { text: scope.text, tree, roots, order, intervals, ..Self::default() }
    }

    /// Reads a parametrization. A `numeric` one has no constants, so `e` is Euler's number.
    pub fn map(text: &'a str, symbols: &Symbols, numeric: bool, control: &Control) -> Result<Self> {
        let mut scope = Scope::read(text, Grammar::Definitions, symbols, control)?;
        let (coordinates, roots): (Vec<_>, Vec<_>) = scope.coordinates()?.into_iter().unzip();
        check_dimension(coordinates.len(), "coordinates")?;
        if numeric {
            scope.take_e_for_euler();
        }
        let order = scope.document.tree.schedule(text, &roots)?;
        let mut free = scope.free_symbols(&order)?;
        let parameters = match scope.declared_parameters(&coordinates)? {
            Some(declared) => declared,
            None => scope.guess_parameters(&free, coordinates.len()),
        };
        scope.check_spelling(&order, &parameters)?;
        free.retain(|name| !parameters.contains(name));
        Ok(Self { coordinates, parameters, constants: free, ..Self::new(scope, roots, order) })
    }

    /// Reads a system of equations.
    pub fn system(
        text: &'a str,
        symbols: &Symbols,
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let mut scope = Scope::read(text, Grammar::Equations, symbols, control)?;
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
        let parameters = match (scope.declared_parameters(&[])?, purpose) {
            (Some(declared), _) => declared,
            (None, Purpose::Ideal) => Vec::new(),
            (None, Purpose::Family) => scope.guess_family(&free, listed.as_deref()),
        };
        free.retain(|name| !parameters.contains(name));
        let mut variables = listed.unwrap_or_else(|| scope.guess_variables(&free, purpose));
        variables.retain(|name| !parameters.contains(name));
        free.retain(|name| !variables.contains(name));
        scope.check_spelling(&order, &parameters)?;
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

    pub fn error(&self, id: Id, message: impl Into<String>) -> Error {
        self.mark(id, Error::input(message))
    }

    /// The error, pointing at the node unless it points somewhere already.
    pub fn mark(&self, id: Id, error: Error) -> Error {
        if error.location().is_some() { error } else { self.tree.spans[id].mark(self.text, error) }
    }

    /// The text of a node, for a message.
    pub fn quote(&self, id: Id) -> String {
        match self.tree.spans[id] == Span::default() {
            true => format!("a value of {}", option("set")).into(),
            false => format!("`{}`", self.tree.spans[id].quote(self.text)),
        }
    }
}
