//! What a text says that its rational map does not: its ranges, and its even roots as they stand.

use crate::names::Name;
use crate::scope::Program;
use crate::tree::{Function, Id, Node, Operator, Ratio, Tree};
use implicitize_base::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Statements that keep the meaning of a parametrization when it is saved as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wording {
    /// The coordinates, if the map equals them on only a part of the real numbers.
    pub(crate) coordinates: Option<Vec<String>>,
    /// The named parts that the other statements use.
    pub(crate) parts: Vec<String>,
    /// The ranges of the parameters.
    pub(crate) ranges: Vec<String>,
}

impl Wording {
    /// The ranges of `program`, and its coordinates if it `is_literal`. The parameters `assumed`
    /// were taken not to be negative.
    pub(crate) fn new(program: &Program, is_literal: bool, assumed: &[Name]) -> Result<Self> {
        let tree = &program.tree;
        let mut roots = Vec::new();
        if is_literal {
            roots.extend(program.roots.iter().chain(&program.ties));
        }
        let shared = shared_parts(program, &roots)?;
        let written = |tree: &Tree, root: Id| written(tree, root, &shared);
        let define =
            |name: Name, root: Id| format!("{} = {}", &tree.names[name], written(tree, root));
        let mut wording = Self::default();
        if is_literal {
            let coordinates = program.coordinates.iter().zip(&program.roots);
            let defined = coordinates.filter(|(name, _)| !program.variables.contains(name));
            let definitions = defined.map(|(&name, &root)| define(name, root));
            let ties = program.ties.iter().map(|&tie| format!("{} = 0", written(tree, tie)));
            wording.coordinates = Some(definitions.chain(ties).collect());
            let parts = shared.iter().map(|(&id, name)| format!("{name} = {}", written(tree, id)));
            wording.parts.extend(parts);
        }
        for interval in &program.intervals {
            for &name in interval.names.iter().filter(|name| program.parameters.contains(name)) {
                let name = &tree.names[name];
                wording.ranges.extend(match interval.ends.map(|end| Some(written(tree, end?))) {
                    [Some(low), Some(high)] => Some(format!("{low} <= {name} <= {high}")),
                    [Some(low), None] => Some(format!("{name} >= {low}")),
                    [None, Some(high)] => Some(format!("{name} <= {high}")),
                    [None, None] => None,
                });
                roots.extend(interval.ends.into_iter().flatten());
            }
        }
        wording.ranges.extend(assumed.iter().map(|&name| format!("{} >= 0", &tree.names[name])));

        let mut defined: FxHashSet<Name> = program.coordinates.iter().copied().collect();
        for id in tree.schedule(program.text, &roots)? {
            if let Node::Defined(name, root) = tree.nodes[id]
                && defined.insert(name)
            {
                wording.parts.push(define(name, root));
            }
        }
        Ok(wording)
    }
}

/// A name for each long expression that several others hold, as derivatives and points leave them.
/// Written out in every place, they could grow exponentially.
fn shared_parts(program: &Program, roots: &[Id]) -> Result<BTreeMap<Id, String>> {
    /// The most nodes of an expression that is written out more than once.
    const SHORT: usize = 12;
    let nodes = &program.tree.nodes;
    let (mut sizes, mut uses) = (FxHashMap::<Id, usize>::default(), BTreeMap::<Id, usize>::new());
    for id in program.tree.schedule(program.text, roots)? {
        let mut size = 1usize;
        if !matches!(nodes[id], Node::Defined(..)) {
            for operand in nodes[id].operands().into_iter().flatten() {
                size = size.saturating_add(sizes[&operand]);
                *uses.entry(operand).or_default() += 1;
            }
        }
        sizes.insert(id, size);
    }
    let names = (1..).map(|count| format!("part_{count}"));
    let names = names.filter(|name| program.tree.names.find(name).is_none());
    let shared = uses.into_iter().filter(|&(id, uses)| uses > 1 && sizes[&id] > SHORT);
    Ok(shared.map(|(id, _)| id).zip(names).collect())
}

/// How tightly an expression holds together. One that is looser than its place needs brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

/// A piece of the text of an expression.
enum Piece {
    Text(String),
    /// A node, in a place that needs at least this level.
    Node(Id, Level),
}

/// The expression as text. It is written from a stack, since a long sum is a deep tree.
fn written(tree: &Tree, root: Id, shared: &BTreeMap<Id, String>) -> String {
    let mut text = String::new();
    let mut pending = vec![Piece::Node(root, Level::Sum)];
    while let Some(piece) = pending.pop() {
        match piece {
            Piece::Text(piece) => text += &piece,
            Piece::Node(id, _) if id != root && shared.contains_key(&id) => text += &shared[&id],
            Piece::Node(id, needed) => {
                let (level, pieces) = pieces(tree, id);
                if level < needed {
                    text.push('(');
                    pending.push(Piece::Text(")".into()));
                }
                pending.extend(pieces.into_iter().rev());
            }
        }
    }
    text
}

/// The level of a node, and its text from left to right.
fn pieces(tree: &Tree, id: Id) -> (Level, Vec<Piece>) {
    use Level::{Atom, Power, Product, Sum};
    let text = |text: &str| Piece::Text(text.into());
    match tree.nodes[id] {
        Node::Number(ref value) => {
            let level = if value.denominator().is_one() { Atom } else { Product };
            (level, vec![text(&value.to_string())])
        }
        Node::Pi => (Atom, vec![text("pi")]),
        Node::Symbol(name) | Node::Defined(name, _) => (Atom, vec![text(&tree.names[name])]),
        Node::Negate(a) => (Product, vec![text("-"), Piece::Node(a, Power)]),
        Node::Call(function, a) => {
            (Atom, vec![Piece::Text(spelling(function)), text("("), Piece::Node(a, Sum), text(")")])
        }
        Node::Binary(operator, a, b) => {
            let (level, left, sign, right) = match operator {
                Operator::Add => (Sum, Sum, " + ", Product),
                Operator::Subtract => (Sum, Sum, " - ", Product),
                Operator::Multiply => (Product, Product, "*", Power),
                Operator::Divide => (Product, Product, "/", Power),
                Operator::Power => (Power, Atom, "^", Atom),
                Operator::Atan2 => {
                    let (a, b) = (Piece::Node(a, Sum), Piece::Node(b, Sum));
                    return (Atom, vec![text("atan2("), a, text(", "), b, text(")")]);
                }
            };
            (level, vec![Piece::Node(a, left), text(sign), Piece::Node(b, right)])
        }
    }
}

fn spelling(function: Function) -> String {
    let of_ratio = |ratio| match ratio {
        Ratio::Sin => "sin",
        Ratio::Cos => "cos",
        Ratio::Tan => "tan",
        Ratio::Cot => "cot",
        Ratio::Sec => "sec",
        Ratio::Csc => "csc",
    };
    String::from(match function {
        Function::Circular(ratio) => of_ratio(ratio),
        Function::Hyperbolic(ratio) => return format!("{}h", of_ratio(ratio)),
        Function::Exp => "exp",
        Function::Log => "log",
        Function::Log2 => "log2",
        Function::Log10 => "log10",
        Function::Asin => "arcsin",
        Function::Acos => "arccos",
        Function::Atan => "arctan",
        Function::Asinh => "arcsinh",
        Function::Acosh => "arccosh",
        Function::Atanh => "arctanh",
        Function::Abs => "abs",
        Function::Sign => "sign",
    })
}
