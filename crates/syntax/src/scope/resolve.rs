//! A document in which the uses of defined names point at their definitions.

use crate::limits::check_dimension;
use crate::names::Name;
use crate::notes::Notes;
use crate::read::Document;
use crate::tree::{Function, Id, Node, Operator, Span};
use implicitize_base::{Control, Error, Result, option};
use rustc_hash::{FxHashMap, FxHashSet};

/// A document, and what is known about its names.
pub(super) struct Scope<'a, 'b> {
    pub text: &'a str,
    pub document: Document,
    pub notes: Notes<'b>,
    /// The names that occur in some expression.
    pub used: FxHashSet<Name>,
    /// The names that the text or the caller lists in some role.
    listed: FxHashSet<Name>,
}

impl<'a, 'b> Scope<'a, 'b> {
    pub fn new(text: &'a str, document: Document, control: &'b Control) -> Self {
        let Document { declared, chosen_parameters, definitions, .. } = &document;
        let arguments = definitions.iter().map(|definition| &definition.arguments);
        let others = chosen_parameters.iter().chain(arguments).flatten().copied();
        let listed = declared.all().chain(others).collect();
        Self { text, document, notes: Notes::new(control), used: FxHashSet::default(), listed }
    }

    /// The scope of `document`, with its definitions and the caller's values in place.
    pub fn resolve(text: &'a str, document: Document, control: &'b Control) -> Result<Self> {
        let mut scope = Self::new(text, document, control);
        let Document { tree, definitions, values, .. } = &mut scope.document;
        let mut meanings: FxHashMap<Name, Id> =
            definitions.iter().map(|d| (d.name, d.root)).collect();
        meanings.extend(values.iter().copied());
        for node in &mut tree.nodes {
            if let Node::Symbol(name) = *node {
                scope.used.insert(name);
                *node = meanings
                    .get(&name)
                    .map_or(Node::Symbol(name), |&root| Node::Defined(name, root));
            }
        }
        scope.check_applications()?;
        scope.check_values()?;
        scope.read_powers_of_e();
        Ok(scope)
    }

    pub fn is_declared(&self, name: Name) -> bool {
        self.listed.contains(&name)
    }

    pub fn is_set(&self, name: Name) -> bool {
        self.document.values.iter().any(|&(set, _)| set == name)
    }

    pub fn list(&self, names: &[Name]) -> String {
        self.document.tree.names.list(names)
    }

    fn check_values(&self) -> Result<()> {
        for (position, &(name, _)) in self.document.values.iter().enumerate() {
            let spelling = &self.document.tree.names[name];
            if !self.used.contains(&name) {
                let message = format!(
                    "{} names `{spelling}`, which is not a constant of the input",
                    option("set")
                );
                return Err(self.spelling_error_instead(name).unwrap_or(Error::input(message)));
            }
            if self.document.values[..position].iter().any(|&(earlier, _)| earlier == name) {
                return Err(Error::input(format!(
                    "{} gives `{spelling}` two values",
                    option("set")
                )));
            }
        }
        Ok(())
    }

    /// Whether `node` is an `e` or `E` that nothing declares or defines.
    fn is_free_e(&self, node: &Node) -> bool {
        let Node::Symbol(name) = *node else { return false };
        matches!(&self.document.tree.names[name], "e" | "E") && !self.is_declared(name)
    }

    /// `e^t` is the exponential. `e^2` stays a power of a constant, which may be an eccentricity.
    fn read_powers_of_e(&mut self) {
        let mut varies: Vec<bool> = Vec::new();
        for id in 0..self.document.tree.nodes.len() {
            let nodes = &self.document.tree.nodes;
            varies.push(match &nodes[id] {
                Node::Symbol(_) | Node::Defined(..) => true,
                node => node.operands().into_iter().flatten().any(|operand| varies[operand]),
            });
            if let Node::Binary(Operator::Power, base, exponent) = nodes[id]
                && varies[exponent]
                && self.is_free_e(&nodes[base])
            {
                self.document.tree.nodes[id] = Node::Call(Function::Exp, exponent);
            }
        }
    }

    pub fn take_e_for_euler(&mut self) {
        let order = 0..self.document.tree.nodes.len();
        let operands = self.document.tree.nodes.iter().flat_map(Node::operands).flatten();
        let mut needed = vec![false; order.len()];
        operands.for_each(|id| needed[id] = true);
        for id in order {
            if self.is_free_e(&self.document.tree.nodes[id]) {
                if needed[id] {
                    self.notes.once("`e` is read as Euler's number".into());
                }
                let one = self.document.tree.number(1, Span::default());
                self.document.tree.nodes[id] = Node::Call(Function::Exp, one);
            }
        }
    }

    pub fn free_symbols(&self, order: &[Id]) -> Result<Vec<Name>> {
        let tree = &self.document.tree;
        let mut occurs = vec![false; tree.names.len()];
        for &id in order {
            if let Node::Symbol(name) = tree.nodes[id] {
                occurs[name] = true;
            }
        }
        let mut free: Vec<Name> = (0..occurs.len()).filter(|&name| occurs[name]).collect();
        check_dimension(free.len(), "symbols")?;
        tree.names.sort(&mut free);
        Ok(free)
    }
}
