//! The [`Form`] of each angle, exponent and radicand of a program.

use super::form::{Atom, Form, Powers};
use crate::scope::Program;
use crate::tree::{Id, Node, Operator};
use implicitize_algebra::RBig;
use implicitize_base::{Control, Result};
use rustc_hash::FxHashMap;

/// The form of each node that an exponent, a root or a function needs, and of those `wanted`,
/// where it has one.
pub(super) fn forms(
    program: &Program,
    order: &[Id],
    wanted: &[Id],
    control: &Control,
) -> Result<FxHashMap<Id, Form>> {
    let nodes = &program.tree.nodes;
    let mut needed = vec![false; nodes.len()];
    wanted.iter().for_each(|&id| needed[id] = true);
    for &id in order.iter().rev() {
        match nodes[id] {
            Node::Binary(Operator::Power, _, e) if !needed[id] && literal(&nodes[e]).is_some() => {
                continue;
            }
            Node::Call(..) | Node::Binary(Operator::Power, ..) => {}
            _ if needed[id] => {}
            _ => continue,
        }
        nodes[id].operands().into_iter().flatten().for_each(|operand| needed[operand] = true);
    }
    let mut forms = FxHashMap::<Id, Form>::default();
    for &id in order.iter().filter(|&&id| needed[id]) {
        control.check()?;
        let form = form_of(&nodes[id], &forms).map_err(|error| program.mark(id, error))?;
        forms.extend(form.map(|form| (id, form)));
    }
    Ok(forms)
}

/// The exponent of each power among the nodes in `order`, where it is a rational number.
pub(crate) fn rational_exponents(
    program: &Program,
    order: &[Id],
    control: &Control,
) -> Result<FxHashMap<Id, RBig>> {
    let forms = forms(program, order, &[], control)?;
    let exponent = |&id: &Id| match program.tree.nodes[id] {
        Node::Binary(Operator::Power, _, e) => Some((id, rational(program, &forms, e)?)),
        _ => None,
    };
    Ok(order.iter().filter_map(exponent).collect())
}

/// The value of a node, if it is a rational number.
pub(super) fn rational(program: &Program, forms: &FxHashMap<Id, Form>, id: Id) -> Option<RBig> {
    literal(&program.tree.nodes[id]).cloned().or_else(|| forms.get(&id)?.rational())
}

/// The value of an exponent that is written as a whole number, which nearly all are.
fn literal(node: &Node) -> Option<&RBig> {
    match node {
        Node::Number(n) if n.denominator().is_one() => Some(n),
        _ => None,
    }
}

fn form_of(node: &Node, forms: &FxHashMap<Id, Form>) -> Result<Option<Form>> {
    let [a, b] = node.operands().map(|operand| forms.get(&operand?));
    Ok(match (node, a, b) {
        (Node::Number(n), ..) => Some(Form::term(Powers::new(), (**n).clone())),
        (Node::Pi, ..) => Some(Form::atom(Atom::Pi)),
        (Node::Symbol(name), ..) => Some(Form::atom(Atom::Symbol(*name))),
        (Node::Defined(..), a, _) => a.cloned(),
        (Node::Negate(_), a, _) => a.map(Form::negated),
        (Node::Binary(operator, ..), Some(a), Some(b)) => match operator {
            Operator::Add => a.plus(b),
            Operator::Subtract => a.plus(&b.negated()),
            Operator::Multiply => a.times(b),
            Operator::Divide => b.power(&RBig::NEG_ONE)?.and_then(|inverse| a.times(&inverse)),
            Operator::Power => b.rational().map(|e| a.power(&e)).transpose()?.flatten(),
            Operator::Atan2 => None,
        },
        _ => None,
    })
}
