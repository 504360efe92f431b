//! Derivatives of expressions, and defined functions at other arguments: `f'(t)`, `diff(P, u)`, `f(2t)`.
//!
//! Both are worked out while the text is read, so that what follows sees only plain expressions.

use super::reader::Reader;
use super::token::Kind;
use crate::limits::{MAX_DERIVED_NODES, too_many_nodes};
use crate::names::{Name, is_customary_parameter};
use crate::tree::{Function, Id, Node, Operator, Ratio, Span};
use implicitize_base::Result;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The highest order of one derivative. Each order can multiply the size of an expression.
const MAX_ORDER: usize = 20;

impl Reader<'_> {
    /// The use of a defined `name` with primes after it, or with other arguments than its own.
    pub(super) fn applied(&mut self, name: Name, start: usize) -> Result<Id> {
        let mut order = 0;
        while self.eat(Kind::Prime) {
            order += 1;
        }
        let whole = self.span(start..self.position);
        let Some(&root) = self.values.get(&name) else {
            let spelling = &self.tree.names[name];
            let message = if self.signatures.contains_key(&name) {
                format!("`{spelling}` is defined in terms of itself")
            } else {
                format!("`{spelling}` is not defined, so it has no derivative")
            };
            let help = "a name has letters, digits and `_`, as in `x1`";
            return Err(whole.error(self.text, message).with_help(help));
        };
        // This node only tells the scope that the definition is a part, and no coordinate.
        self.node(Node::Symbol(name), start);
        let arguments = self.signatures[&name].clone();
        let mut value = root;
        if order > 0 {
            let variable = self.only_variable(name, &arguments, whole)?;
            value = self.derivatives(value, variable, order, whole)?;
        }
        let Some(Kind::Open(_, close)) = self.peek() else { return Ok(value) };
        if arguments.is_empty() {
            return Ok(value);
        }
        let given = self.split(self.inside(self.position)?, Kind::Comma);
        let whole = self.span(start..close + 1);
        if given.len() != arguments.len() {
            let (name, list) = (&self.tree.names[name], self.tree.names.spell(&arguments));
            let message = format!("`{name}` is defined as `{name}({})`", list.join(", "));
            return Err(whole.error(self.text, message));
        }
        let mut replacements = FxHashMap::default();
        for (&argument, range) in arguments.iter().zip(given) {
            replacements.insert(argument, self.expression(range)?);
        }
        self.position = close + 1;
        self.on_components(value, whole, |reader, part| reader.substituted(part, &replacements))
    }

    /// `diff(f, t)`, `diff(f, t, 2)` or `diff(f, u, v)`, from the tokens of its arguments.
    pub(super) fn differentiated(&mut self, arguments: &[Range<usize>], whole: Span) -> Result<Id> {
        let mut value = self.value(arguments[0].clone())?;
        let mut last = None;
        for range in &arguments[1..] {
            let name = self.first_name(range).filter(|_| range.len() == 1);
            let count = self.quote(range.clone()).parse::<usize>().ok().filter(|&count| count > 0);
            let (variable, order) = match (name, last.take(), count) {
                (Some(name), ..) if !self.signatures.contains_key(&name) => {
                    last = Some(name);
                    (name, 1)
                }
                // The first derivative has been taken.
                (None, Some(name), Some(count)) => (name, count - 1),
                _ => {
                    return Err(self
                        .error(range.clone(), "expected the parameter to differentiate by")
                        .with_help("write `diff(f, t)`, `diff(f, t, 2)` or `diff(f, u, v)`"));
                }
            };
            value = self.derivatives(value, variable, order, whole)?;
        }
        Ok(value)
    }

    /// What a prime after `name` differentiates by: its argument, or the one parameter in its value.
    fn only_variable(&self, name: Name, arguments: &[Name], whole: Span) -> Result<Name> {
        let mut candidates = arguments.to_vec();
        if candidates.is_empty() {
            let root = self.values[&name];
            let roots = self.points.get(&root).map_or(vec![root], |point| point.entries.clone());
            let symbol = |id: Id| match self.tree.nodes[id] {
                Node::Symbol(name) if !self.values.contains_key(&name) => Some(name),
                _ => None,
            };
            candidates = self.walk(&roots).into_iter().filter_map(symbol).collect();
            candidates.retain(|&name| is_customary_parameter(&self.tree.names[name]));
            candidates.sort_unstable();
            candidates.dedup();
        }
        let [variable] = candidates[..] else {
            let name = &self.tree.names[name];
            return Err(whole
                .error(self.text, format!("cannot tell what `{name}` is differentiated by"))
                .with_help(format!("write `diff({name}, t)`")));
        };
        Ok(variable)
    }

    fn derivatives(&mut self, mut value: Id, by: Name, order: usize, whole: Span) -> Result<Id> {
        if order > MAX_ORDER {
            return Err(whole.error(self.text, format!("the order is past {MAX_ORDER}")));
        }
        for _ in 0..order {
            value = self.on_components(value, whole, |reader, part| {
                let slope = reader.derivative(part, by, whole)?;
                Ok(slope.unwrap_or_else(|| reader.tree.number(0, whole)))
            })?;
        }
        Ok(value)
    }

    /// The operands of a node. That of a defined name is its value.
    fn parts(&self, id: Id) -> [Option<Id>; 2] {
        match &self.tree.nodes[id] {
            // A value that is read after its use is part of a circle, which the scope reports.
            Node::Symbol(name) => [self.values.get(name).copied().filter(|&root| root < id), None],
            node => node.operands(),
        }
    }

    /// The nodes that `roots` need, through definitions, with operands first.
    fn walk(&self, roots: &[Id]) -> Vec<Id> {
        let mut seen: FxHashSet<Id> = roots.iter().copied().collect();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            pending.extend(self.parts(id).into_iter().flatten().filter(|&part| seen.insert(part)));
        }
        let mut order: Vec<Id> = seen.into_iter().collect();
        order.sort_unstable();
        order
    }

    /// Counts the nodes that are about to be copied, against their limit.
    fn spend_nodes(&mut self, count: usize, place: Span) -> Result<()> {
        self.derived_nodes += count;
        if self.derived_nodes > MAX_DERIVED_NODES {
            return Err(place.mark(self.text, too_many_nodes()));
        }
        self.notes.control.check()
    }

    /// The expression with each of some names replaced.
    fn substituted(&mut self, root: Id, replacements: &FxHashMap<Name, Id>) -> Result<Id> {
        let order = self.walk(&[root]);
        self.spend_nodes(order.len(), self.tree.spans[root])?;
        let mut copies = FxHashMap::<Id, Id>::default();
        for id in order {
            let changed = self.parts(id).map(|part| copies.get(&part?).copied());
            let node = match (self.tree.nodes[id].clone(), changed) {
                (Node::Symbol(name), [inner, _]) => {
                    let is_same =
                        |&new: &Id| matches!(self.tree.nodes[new], Node::Symbol(n) if n == name);
                    let replacement = replacements.get(&name).copied().filter(|new| !is_same(new));
                    copies.extend(replacement.or(inner).map(|copy| (id, copy)));
                    continue;
                }
                (_, [None, None]) => continue,
                (Node::Negate(_), [Some(a), _]) => Node::Negate(a),
                (Node::Call(function, _), [Some(a), _]) => Node::Call(function, a),
                (Node::Binary(operator, a, b), [left, right]) => {
                    Node::Binary(operator, left.unwrap_or(a), right.unwrap_or(b))
                }
                _ => continue,
            };
            copies.insert(id, self.tree.push(node, self.tree.spans[id]));
        }
        Ok(copies.get(&root).copied().unwrap_or(root))
    }

    /// The derivative, unless it is zero for want of the variable.
    fn derivative(&mut self, root: Id, variable: Name, span: Span) -> Result<Option<Id>> {
        use Operator::{Add, Atan2, Divide, Multiply, Power, Subtract};
        let order = self.walk(&[root]);
        self.spend_nodes(order.len(), span)?;
        let one = self.tree.number(1, span);
        let mut slopes = FxHashMap::<Id, Id>::default();
        for id in order {
            let [da, db] = self.parts(id).map(|part| slopes.get(&part?).copied());
            let node = self.tree.nodes[id].clone();
            let is_euler = |base: Id| match self.tree.nodes[base] {
                Node::Symbol(name) => {
                    matches!(&self.tree.names[name], "e" | "E") && !self.values.contains_key(&name)
                }
                _ => false,
            };
            let has_base_e = matches!(node, Node::Binary(Power, base, _) if is_euler(base));
            let mut new = Builder { reader: self, span, one };
            let slope = match node {
                Node::Symbol(name) if name == variable => Some(one),
                _ if da.is_none() && db.is_none() => None,
                Node::Negate(_) => new.difference(None, da),
                Node::Call(function, a) => {
                    let outer = new.outer_derivative(function, a, id);
                    outer.and_then(|outer| new.times(da, outer))
                }
                Node::Binary(Add, ..) => new.sum(da, db),
                Node::Binary(Subtract, ..) => new.difference(da, db),
                Node::Binary(Multiply, a, b) => {
                    let (left, right) = (new.times(da, b), new.times(db, a));
                    new.sum(left, right)
                }
                // (a/b)' = (a' - b' a/b)/b
                Node::Binary(Divide, _, b) => {
                    let right = new.times(db, id);
                    new.difference(da, right).map(|above| new.binary(Divide, above, b))
                }
                // (a^b)' = a' b a^(b - 1) + b' a^b log(a)
                Node::Binary(Power, a, b) => {
                    let by_base = da.and_then(|_| {
                        let lowered = new.binary(Subtract, b, one);
                        let power = new.binary(Power, a, lowered);
                        let outer = new.binary(Multiply, b, power);
                        new.times(da, outer)
                    });
                    let mut by_exponent = new.times(db, id);
                    if by_exponent.is_some() && !has_base_e {
                        let logarithm = new.call(Function::Log, a);
                        by_exponent = new.times(by_exponent, logarithm);
                    }
                    new.sum(by_base, by_exponent)
                }
                // atan2(a, b)' = (a' b - b' a)/(a^2 + b^2)
                Node::Binary(Atan2, a, b) => {
                    let (left, right) = (new.times(da, b), new.times(db, a));
                    let squares = [a, b].map(|side| new.binary(Multiply, side, side));
                    let below = new.binary(Add, squares[0], squares[1]);
                    new.difference(left, right).map(|above| new.binary(Divide, above, below))
                }
                _ => da,
            };
            slopes.extend(slope.map(|slope| (id, slope)));
        }
        Ok(slopes.get(&root).copied())
    }
}

/// Makes the nodes of one derivative. `None` stands for zero.
struct Builder<'r, 'a> {
    reader: &'r mut Reader<'a>,
    span: Span,
    one: Id,
}

impl Builder<'_, '_> {
    fn push(&mut self, node: Node) -> Id {
        self.reader.tree.push(node, self.span)
    }

    fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.push(Node::Binary(operator, a, b))
    }

    fn call(&mut self, function: Function, a: Id) -> Id {
        self.push(Node::Call(function, a))
    }

    fn times(&mut self, slope: Option<Id>, factor: Id) -> Option<Id> {
        let slope = slope?;
        Some(if slope == self.one {
            factor
        } else {
            self.binary(Operator::Multiply, slope, factor)
        })
    }

    fn sum(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        a.zip(b).map(|(a, b)| self.binary(Operator::Add, a, b)).or(a).or(b)
    }

    fn difference(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        match (a, b) {
            (Some(a), Some(b)) => Some(self.binary(Operator::Subtract, a, b)),
            (None, Some(b)) => Some(self.push(Node::Negate(b))),
            (a, None) => a,
        }
    }

    /// The derivative of `function` at `a`, where its own value is `value`.
    fn outer_derivative(&mut self, function: Function, a: Id, value: Id) -> Option<Id> {
        use Operator::{Add, Divide, Multiply, Power, Subtract};
        let one = self.one;
        let over_root = |new: &mut Self, radicand: Id| {
            let two = new.reader.tree.number(2, new.span);
            let half = new.binary(Divide, one, two);
            let root = new.binary(Power, radicand, half);
            new.binary(Divide, one, root)
        };
        Some(match function {
            Function::Circular(ratio) => self.ratio_derivative(ratio, a, value, true),
            Function::Hyperbolic(ratio) => self.ratio_derivative(ratio, a, value, false),
            Function::Exp => value,
            Function::Log => self.binary(Divide, one, a),
            Function::Log2 | Function::Log10 => {
                let base = if function == Function::Log2 { 2 } else { 10 };
                let base = self.reader.tree.number(base, self.span);
                let logarithm = self.call(Function::Log, base);
                let below = self.binary(Multiply, a, logarithm);
                self.binary(Divide, one, below)
            }
            Function::Abs => self.binary(Divide, a, value),
            Function::Sign => return None,
            Function::Asin | Function::Acos | Function::Asinh | Function::Acosh => {
                let square = self.binary(Multiply, a, a);
                let radicand = match function {
                    Function::Asinh => self.binary(Add, one, square),
                    Function::Acosh => self.binary(Subtract, square, one),
                    _ => self.binary(Subtract, one, square),
                };
                let slope = over_root(self, radicand);
                if function == Function::Acos { self.push(Node::Negate(slope)) } else { slope }
            }
            Function::Atan | Function::Atanh => {
                let square = self.binary(Multiply, a, a);
                let operator = if function == Function::Atan { Add } else { Subtract };
                let below = self.binary(operator, one, square);
                self.binary(Divide, one, below)
            }
        })
    }

    /// Each derivative is a product of one or two ratios, up to its sign.
    fn ratio_derivative(&mut self, ratio: Ratio, a: Id, value: Id, is_circular: bool) -> Id {
        let (other, is_negative) = match ratio {
            Ratio::Sin => (Ratio::Cos, false),
            Ratio::Cos => (Ratio::Sin, is_circular),
            Ratio::Tan => (Ratio::Sec, false),
            Ratio::Cot => (Ratio::Csc, true),
            Ratio::Sec => (Ratio::Tan, !is_circular),
            Ratio::Csc => (Ratio::Cot, true),
        };
        let kind = if is_circular { Function::Circular } else { Function::Hyperbolic };
        let other = self.call(kind(other), a);
        let size = match ratio {
            Ratio::Sin | Ratio::Cos => other,
            Ratio::Tan | Ratio::Cot => self.binary(Operator::Multiply, other, other),
            Ratio::Sec | Ratio::Csc => self.binary(Operator::Multiply, other, value),
        };
        if is_negative { self.push(Node::Negate(size)) } else { size }
    }
}
