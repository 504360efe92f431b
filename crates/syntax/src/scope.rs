//! What each name is: a coordinate, a parameter, a constant, or a name for an expression.

use crate::Symbols;
use crate::limits::MAX_DIMENSION;
use crate::names::{Name, is_customary_coordinate, is_customary_parameter, split_index};
use crate::read::{Document, Grammar, Interval, Notes};
use crate::tree::{Function, Id, Node, Operator, Span, Tree};
use implicitize_algebra::{Control, Error, Result};
use rustc_hash::{FxHashMap, FxHashSet};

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

pub(crate) fn check_dimension(count: usize, what: &str) -> Result<()> {
    match count > MAX_DIMENSION {
        true => {
            Err(Error::limit(format!("the number of {what} is past the limit of {MAX_DIMENSION}")))
        }
        false => Ok(()),
    }
}

impl<'a> Program<'a> {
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
        let Document { tree, intervals, .. } = scope.document;
        let (variables, constants) = (Vec::new(), free);
        Ok(Self {
            text,
            tree,
            roots,
            order,
            coordinates,
            parameters,
            variables,
            constants,
            intervals,
        })
    }

    /// Reads a system of equations.
    pub fn system(
        text: &'a str,
        symbols: &Symbols,
        purpose: Purpose,
        control: &Control,
    ) -> Result<Self> {
        let mut scope = Scope::read(text, Grammar::Equations, symbols, control)?;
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
        let Document { tree, intervals, .. } = scope.document;
        let (coordinates, constants) = (Vec::new(), free);
        Ok(Self {
            text,
            tree,
            roots,
            order,
            coordinates,
            parameters,
            variables,
            constants,
            intervals,
        })
    }

    /// Reads an expression without symbols.
    pub fn number(text: &'a str, control: &Control) -> Result<Self> {
        let mut document = Document::default();
        let roots = vec![crate::read::read_expression(text, &mut document.tree, control)?];
        let mut scope =
            Scope { text, document, notes: Notes::new(control), used: FxHashSet::default() };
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
            true => "a value of --set".into(),
            false => format!("`{}`", self.tree.spans[id].quote(self.text)),
        }
    }
}

/// A document in which the uses of defined names point at their definitions.
pub(crate) struct Scope<'a, 'b> {
    pub text: &'a str,
    pub document: Document,
    pub notes: Notes<'b>,
    /// The names that occur in some expression.
    pub used: FxHashSet<Name>,
}

impl<'a, 'b> Scope<'a, 'b> {
    fn read(
        text: &'a str,
        grammar: Grammar,
        symbols: &Symbols,
        control: &'b Control,
    ) -> Result<Self> {
        let document = Document::read(text, grammar, symbols, control)?;
        let mut scope =
            Self { text, document, notes: Notes::new(control), used: FxHashSet::default() };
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

    fn is_set(&self, name: Name) -> bool {
        self.document.values.iter().any(|&(set, _)| set == name)
    }

    fn list(&self, names: &[Name]) -> String {
        self.document.tree.names.spell(names).join(", ")
    }

    fn check_values(&self) -> Result<()> {
        for (position, &(name, _)) in self.document.values.iter().enumerate() {
            let spelling = &self.document.tree.names[name];
            if !self.used.contains(&name) {
                let message =
                    format!("--set names `{spelling}`, which is not a constant of the input");
                return Err(self.spelling_error_instead(name).unwrap_or(Error::input(message)));
            }
            if self.document.values[..position].iter().any(|&(earlier, _)| earlier == name) {
                return Err(Error::input(format!("--set gives `{spelling}` two values")));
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

    fn take_e_for_euler(&mut self) {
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

    /// The definitions that are coordinates. The others only name a part of an expression.
    fn coordinates(&mut self) -> Result<Vec<(Name, Id)>> {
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
                "--set names the coordinate `{}`",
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

    fn free_symbols(&self, order: &[Id]) -> Result<Vec<Name>> {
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

    /// The parameters that the caller, `params:` or `x(t) =` names, less any with a value.
    fn declared_parameters(&self, coordinates: &[Name]) -> Result<Option<Vec<Name>>> {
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

    fn guess_parameters(&mut self, free: &[Name], coordinates: usize) -> Vec<Name> {
        let candidates = self.undeclared(free);
        let customary = self.customary(&candidates);
        let has_range = |name: &Name| {
            self.document.intervals.iter().any(|i| i.ends.is_some() && i.names.contains(name))
        };
        let ranged: Vec<Name> = candidates.iter().copied().filter(has_range).collect();
        let is_plain = customary.len() == candidates.len();
        let mut parameters = if !ranged.is_empty() {
            candidates
                .into_iter()
                .filter(|name| ranged.contains(name) || customary.contains(name))
                .collect()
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
        self.notes.once(note + " (`params:` or --params chooses others)");
    }

    /// The parameters of a family: the customary names, or else all that are not variables.
    fn guess_family(&mut self, free: &[Name], variables: Option<&[Name]>) -> Vec<Name> {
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

    fn guess_variables(&mut self, free: &[Name], purpose: Purpose) -> Vec<Name> {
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
