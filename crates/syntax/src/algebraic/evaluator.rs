//! One evaluation of the expressions of a text.

use super::arithmetic::Arithmetic;
use super::map::{Meaning, Role};
use crate::exact::Product;
use crate::limits::CHECK_INTERVAL;
use crate::names::Name;
use crate::scope::Program;
use crate::tree::{Id, Node, Operator};
use implicitize_algebra::{Fraction, Poly, RBig, gcd};
use implicitize_base::Result;
use rustc_hash::FxHashMap;

pub(super) struct Evaluator<'a> {
    pub program: &'a Program<'a>,
    pub arithmetic: Arithmetic<'a>,
    /// The position of the symbol of each name.
    pub positions: FxHashMap<Name, usize>,
    /// The name that stands for the imaginary unit.
    pub imaginary_unit: Option<Name>,
}

impl Evaluator<'_> {
    /// The value of each of the `roots`.
    pub fn run(&mut self, roots: &[Id]) -> Result<Vec<Fraction>> {
        let program = self.program;
        let order = program.tree.schedule(program.text, roots)?;
        let mut uses = FxHashMap::<Id, u32>::default();
        let operands = order.iter().flat_map(|&id| program.tree.nodes[id].operands()).flatten();
        operands.chain(roots.iter().copied()).for_each(|id| *uses.entry(id).or_default() += 1);
        let mut values = Values { terms: FxHashMap::default(), uses };
        for (step, &id) in order.iter().enumerate() {
            if step % CHECK_INTERVAL == 0 {
                self.arithmetic.control.check()?;
            }
            let mut terms = self.node(id, &mut values).map_err(|error| program.mark(id, error))?;
            if values.uses[&id] > 1 {
                terms =
                    vec![self.arithmetic.ring.sum(terms).map_err(|error| program.mark(id, error))?];
            }
            values.terms.insert(id, terms);
        }
        let fraction = |&root: &Id| {
            let value = self.arithmetic.ring.sum(values.take(root));
            value
                .and_then(|value| self.arithmetic.fraction(value))
                .map_err(|e| program.mark(root, e))
        };
        roots.iter().map(fraction).collect()
    }

    /// The value of a node, as terms that are added only when the sum is needed.
    fn node(&mut self, id: Id, values: &mut Values) -> Result<Vec<Product>> {
        let (program, arithmetic) = (self.program, &mut self.arithmetic);
        let node = &program.tree.nodes[id];
        let [mut a, b] =
            node.operands().map(|operand| operand.map_or(Vec::new(), |id| values.take(id)));
        match *node {
            Node::Defined(..) => return Ok(a),
            Node::Binary(Operator::Add, ..) => {
                a.extend(b);
                return Ok(a);
            }
            Node::Binary(Operator::Subtract, ..) => {
                let b = arithmetic.ring.sum(b)?;
                a.push(arithmetic.negated(b));
                return Ok(a);
            }
            _ => {}
        }
        let (a, b) = (arithmetic.ring.sum(a)?, arithmetic.ring.sum(b)?);
        let value = match *node {
            Node::Number(ref value) => arithmetic.number(RBig::clone(value)),
            Node::Pi => arithmetic.pi().map(|v| arithmetic.variable(v))?,
            Node::Symbol(name) if self.imaginary_unit == Some(name) => {
                arithmetic.imaginary_unit()?
            }
            Node::Symbol(name) => arithmetic.variable(self.positions[&name]),
            Node::Negate(_) => arithmetic.negated(a),
            Node::Call(function, _) => arithmetic.call(function, a)?,
            Node::Binary(Operator::Multiply, ..) => arithmetic.multiply(a, &b)?,
            Node::Binary(Operator::Divide, _, below) => {
                arithmetic.divide(a, b).map_err(|error| program.mark(below, error))?
            }
            Node::Binary(Operator::Power, ..) => match arithmetic.reduced(b)? {
                exponent if !exponent.exponents.is_empty() || !exponent.factors.is_empty() => {
                    let logarithm = arithmetic.log(a)?;
                    let product = arithmetic.multiply(logarithm, &exponent)?;
                    arithmetic.exp(product)?
                }
                exponent if exponent.scale.denominator().is_one() => {
                    arithmetic.whole_power(a, crate::exact::small(exponent.scale.numerator())?)?
                }
                exponent => arithmetic.rational_power(a, &exponent.scale, &program.quote(id))?,
            },
            Node::Binary(Operator::Atan2, ..) => arithmetic.atan2(a, b)?,
            Node::Defined(..) | Node::Binary(Operator::Add | Operator::Subtract, ..) => a,
        };
        Ok(vec![value])
    }

    /// Makes a number of each constant that an equation such as `a^3 = a + 1` gives. Returns the
    /// other ties.
    pub fn state_numbers(&mut self, ties: &[Id]) -> Result<Vec<Id>> {
        let mut open = ties.to_vec();
        let mut position = 0;
        while let Some(&tie) = open.get(position) {
            if self.state_number(tie)? {
                open.remove(position);
                position = 0;
            } else {
                position += 1;
            }
        }
        Ok(open)
    }

    fn state_number(&mut self, tie: Id) -> Result<bool> {
        let program = self.program;
        let mut names = program.symbols_in(&[tie])?;
        let symbols = &self.arithmetic.table.symbols;
        names.retain(|name| {
            self.positions.get(name).is_some_and(|&v| symbols[v].role != Role::Number)
        });
        let [name] = names[..] else { return Ok(false) };
        if !program.constants.contains(&name) {
            return Ok(false);
        }
        let (old, relation) = (self.positions[&name], self.run(&[tie])?.remove(0).numerator);
        let table = &mut *self.arithmetic.table;
        let is_polynomial =
            table.occurring(&relation).all(|(v, s)| v == old || s.role == Role::Number);
        if !is_polynomial || relation.degree_in(old) == 0 {
            return Ok(false);
        }
        let spelling = &program.tree.names[name];
        let new = match table.zero_named(spelling) {
            Some(known) => known,
            None => {
                // The number comes after those that its polynomial holds.
                let new = table.next_position()?;
                let relation: Poly = relation.map_exponents(table.capacity, |from, to| {
                    to.copy_from_slice(from);
                    to.swap(old, new);
                });
                let relation = gcd::squarefree_part(&relation, self.arithmetic.control)?;
                table.symbol(Meaning::Zero(relation, None), |_| spelling.into())?
            }
        };
        self.positions.insert(name, new);
        Ok(true)
    }
}

/// The values that are yet to be taken, with how many times each will be.
struct Values {
    terms: FxHashMap<Id, Vec<Product>>,
    uses: FxHashMap<Id, u32>,
}

impl Values {
    fn take(&mut self, id: Id) -> Vec<Product> {
        let uses = self.uses.entry(id).or_insert(1);
        *uses -= 1;
        let terms = if *uses == 0 { self.terms.remove(&id) } else { self.terms.get(&id).cloned() };
        terms.unwrap_or_default()
    }
}
