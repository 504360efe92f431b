//! Text to a [`Document`].
//!
//! The `lexer` makes tokens, and passes over `prose`: comments, prompts and equation numbers.
//! `statements` cuts the tokens into statements, and `script` finds the equations among those of
//! another system's session. `definitions` or `equations` then reads each `expression`,
//! in which `points` and `calculus` are worked out at once.

mod bindings;
mod calculus;
mod calls;
mod commands;
mod definitions;
mod dialects;
mod document;
mod equations;
mod expression;
mod label;
mod latex;
mod lexer;
mod numbering;
mod numbers;
mod plots;
mod points;
mod prose;
mod ranges;
mod reader;
mod rings;
mod script;
mod session;
mod statements;
mod token;
mod vectors;
mod words;

pub(crate) use document::{Argument, Definition, Document, Grammar, Interval};

use crate::names::{Name, is_greek_name, is_letter};
use crate::symbols::Symbols;
use crate::tree::{Id, Node, Span, Tree};
use implicitize_base::{Control, Error, Result, option};
use reader::Reader;

/// Reads `text`, with what the caller says about its symbols and which of them to eliminate.
pub(crate) fn read_document(
    text: &str,
    grammar: Grammar,
    symbols: &Symbols,
    eliminated: &[String],
    control: &Control,
) -> Result<Document> {
    let mut document = Document::default();
    let mut tree = Tree::default();
    // Names from the options are known first, so that LaTeX does not take them for products.
    let set = symbols.values.iter().map(|(name, _)| name);
    for name in symbols.parameters.iter().flatten().chain(set).chain(eliminated) {
        if name.is_ascii() && name.len() <= 3 && !is_greek_name(name) {
            tree.names.intern(name);
        }
    }

    let mut reader = Reader::new(text, grammar.is_system(), &mut tree, control)?;
    let statements = reader.statements(grammar, &mut document)?;
    let script = reader.script(statements, grammar, &mut document)?;
    if grammar.is_system() {
        // Named parts come first, so that the equations can use `f(x, y)`.
        document.definitions = reader.definitions(&script.parts, &[], &document.declared)?;
        document.equations = reader.equations(&script.equations)?;
    } else {
        let all = [script.parts, script.equations].concat();
        let (definitions, ties) = reader.without_ties(all);
        document.definitions = reader.definitions(&definitions, &ties, &document.declared)?;
        document.equations = reader.equations(&ties)?;
    }
    document.applications = reader.applications;

    if let Some(parameters) = &symbols.parameters {
        let names = parameters.iter().map(|name| given_name(name, "params", &mut tree));
        document.chosen_parameters = Some(names.collect::<Result<_>>()?);
    }
    for name in eliminated {
        document.declared.eliminated.push(given_name(name, "eliminate", &mut tree)?);
    }
    for (name, value) in &symbols.values {
        let first = tree.nodes.len();
        let root = read_expression(value, &mut tree, control)
            .map_err(|error| error.within(format_args!("the value of `{name}`")))?;
        tree.spans[first..].fill(Span::default());
        document.values.push((given_name(name, "set", &mut tree)?, root));
    }
    Ok(Document { tree, ..document })
}

/// The name that `spelling` is in the option `given_as`.
fn given_name(spelling: &str, given_as: &str, tree: &mut Tree) -> Result<Name> {
    match name_in(spelling) {
        Some(name) => Ok(tree.names.intern(&name)),
        None => Err(Error::input(format!("`{spelling}` in {} is not a name", option(given_as)))),
    }
}

/// The name that `text` is, if it is one name and nothing else.
pub(crate) fn name_in(text: &str) -> Option<String> {
    let mut tree = Tree::default();
    let root = read_expression(text, &mut tree, &Control::new()).ok()?;
    let Node::Symbol(name) = tree.nodes[root] else { return None };
    Some(tree.names[name].into())
}

/// Adds to `tree` the one expression that `text` is.
pub(crate) fn read_expression(text: &str, tree: &mut Tree, control: &Control) -> Result<Id> {
    let mut reader = Reader::new(text, false, tree, control)?;
    if reader.tokens.is_empty() {
        return Err(Error::input("expected an expression, found nothing"));
    }
    let root = reader.expression(0..reader.tokens.len())?;
    match reader.applications.iter().find(|a| !is_letter(&reader.tree.names[a.name])) {
        Some(application) => Err(application.unknown_function(text, reader.tree)),
        None => Ok(root),
    }
}
