//! Linear equations among parameters that stand in angles or exponents.
//!
//! No polynomial relates `t` to `cos(t)`, so as an equation `s = 2t` would say nothing about
//! `cos(s)`. It is solved for `s` instead, and substituted.

use super::form::{Atom, Form, Powers};
use super::forms::forms;
use crate::names::Name;
use crate::scope::Program;
use crate::tree::{Id, Node, Operator};
use implicitize_algebra::RBig;
use implicitize_base::{Control, Result};

/// The program with every such equation substituted, unless it has none.
pub(crate) fn untie<'a>(program: &Program<'a>, control: &Control) -> Result<Option<Program<'a>>> {
    let mut untied: Option<Program> = None;
    while let Some((name, tie)) = find_tie(untied.as_ref().unwrap_or(program), control)? {
        substitute(untied.get_or_insert_with(|| program.clone()), name, &tie, control)?;
    }
    Ok(untied)
}

/// A parameter that stands in a function, and a linear equation of parameters that holds it.
fn find_tie(program: &Program, control: &Control) -> Result<Option<(Name, Form)>> {
    let nodes = &program.tree.nodes;
    let argument = |&id: &Id| match nodes[id] {
        Node::Call(_, argument) => Some(argument),
        _ => None,
    };
    let arguments: Vec<Id> = program.order.iter().filter_map(argument).collect();
    if arguments.is_empty() {
        return Ok(None);
    }
    let inside = program.tree.schedule(program.text, &arguments)?;
    let stands_inside =
        |name: Name| inside.iter().any(|&id| matches!(nodes[id], Node::Symbol(n) if n == name));
    let is_linear = |powers: &Powers| {
        let is_allowed = |(atom, exponent): (&Atom, &RBig)| match atom {
            Atom::Pi => exponent.is_one(),
            Atom::Symbol(name) => exponent.is_one() && program.parameters.contains(name),
        };
        powers.len() <= 1 && powers.iter().all(is_allowed)
    };
    let forms = forms(program, &program.order, program.equations(), control)?;
    let equations = program.equations().iter().filter_map(|root| forms.get(root));
    for form in equations.filter(|form| form.0.keys().all(is_linear)) {
        for atom in form.0.keys().flat_map(Powers::keys) {
            if let Atom::Symbol(name) = *atom
                && stands_inside(name)
            {
                return Ok(Some((name, form.clone())));
            }
        }
    }
    Ok(None)
}

/// Defines `name` by `tie = 0`, and drops the equations that then say 0 = 0.
fn substitute(program: &mut Program, name: Name, tie: &Form, control: &Control) -> Result<()> {
    let tree = &mut program.tree;
    let uses: Vec<Id> = (0..tree.nodes.len())
        .filter(|&id| matches!(tree.nodes[id], Node::Symbol(n) if n == name))
        .collect();
    let span = tree.spans[uses[0]];
    let own: Powers = [(Atom::Symbol(name), RBig::ONE)].into();
    let mut value = tree.number(0, span);
    for (powers, coefficient) in tie.0.iter().filter(|(powers, _)| **powers != own) {
        let mut term = tree.number(-coefficient / &tie.0[&own], span);
        if let Some(&atom) = powers.keys().next() {
            let factor = match atom {
                Atom::Pi => tree.push(Node::Pi, span),
                Atom::Symbol(other) => tree.push(Node::Symbol(other), span),
            };
            term = tree.push(Node::Binary(Operator::Multiply, term, factor), span);
        }
        value = tree.push(Node::Binary(Operator::Add, value, term), span);
    }
    uses.into_iter().for_each(|id| tree.nodes[id] = Node::Defined(name, value));

    let schedule = |program: &Program| {
        program.tree.schedule(program.text, &[&program.roots[..], &program.ties].concat())
    };
    let forms = forms(program, &schedule(program)?, program.equations(), control)?;
    let equations = if program.is_system() { &mut program.roots } else { &mut program.ties };
    equations.retain(|root| forms.get(root).is_none_or(|form| !form.0.is_empty()));
    program.order = schedule(program)?;
    Ok(())
}
