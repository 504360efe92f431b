//! Points and vectors as values: `(1 - t) P0 + t P1`, `dot(P, Q)`, `P_x`.
//!
//! A point is a node that only holds a place. Each operation on it is done on its entries at once,
//! so no point is left in the finished tree.

use super::reader::Reader;
use super::token::Kind;
use crate::names::Name;
use crate::tree::{Function, Id, Node, Operator, Span};
use implicitize_base::{Error, Result};
use std::ops::Range;

/// The entries of a point or vector.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub entries: Vec<Id>,
    /// The first comma of the tuple that it came from, which may have been meant as a decimal one.
    comma: Option<usize>,
}

/// A function that is known by its name wherever the text does not define that name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Derivative,
    Dot,
    Cross,
    Norm,
    Unit,
    /// A quarter turn to the left.
    Perpendicular,
}

impl Operation {
    fn named(word: &str, arguments: usize) -> Option<Self> {
        Some(match (word, arguments) {
            ("diff" | "D" | "derivative", 2..) => Self::Derivative,
            ("dot" | "Dot", 2) => Self::Dot,
            ("cross" | "Cross", 2) => Self::Cross,
            ("norm" | "Norm", 1) => Self::Norm,
            ("unit" | "normalize" | "Normalize", 1) => Self::Unit,
            ("perp" | "Cross", 1) => Self::Perpendicular,
            _ => return None,
        })
    }
}

impl Reader<'_> {
    fn point(&mut self, entries: Vec<Id>, comma: Option<usize>, span: Span) -> Id {
        let id = self.tree.number(0, span);
        self.points.insert(id, Point { entries, comma });
        id
    }

    /// The point whose entries have these tokens.
    pub(super) fn tuple_value(&mut self, entries: Vec<Range<usize>>, span: Span) -> Result<Id> {
        let comma = entries[0].end;
        let entries = entries.into_iter().map(|entry| self.expression(entry));
        let entries = entries.collect::<Result<_>>()?;
        Ok(self.point(entries, Some(comma), span))
    }

    /// The error for the point `id` in a place that takes none.
    pub(super) fn misplaced(&self, id: Id, place: Span, message: &str) -> Error {
        let comma = self.points.get(&id).and_then(|point| point.comma);
        comma.and_then(|comma| self.decimal_comma(comma)).unwrap_or_else(|| {
            place.error(self.text, format!("`{}` {message}", place.quote(self.text)))
        })
    }

    /// `work` on a number, or on each entry of a point.
    pub(super) fn on_components(
        &mut self,
        id: Id,
        span: Span,
        mut work: impl FnMut(&mut Self, Id) -> Result<Id>,
    ) -> Result<Id> {
        let Some(Point { entries, comma }) = self.points.get(&id).cloned() else {
            return work(self, id);
        };
        let entries = entries.into_iter().map(|entry| work(self, entry)).collect::<Result<_>>()?;
        Ok(self.point(entries, comma, span))
    }

    /// The value of `node`, one of whose operands is the point `operand`.
    pub(super) fn of_points(&mut self, node: Node, operand: Id, span: Span) -> Result<Id> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let [left, right] = node.operands().map(|id| self.points.get(&id?).cloned());
        match (node, left, right) {
            (Node::Negate(a), ..) => {
                self.on_components(a, span, |reader, a| Ok(reader.tree.push(Node::Negate(a), span)))
            }
            (Node::Call(Function::Abs, a), ..) => self.norm(a, span),
            (Node::Binary(operator @ (Multiply | Divide), a, scalar), _, None)
            | (Node::Binary(operator @ Multiply, scalar, a), None, _) => {
                self.on_components(a, span, |reader, a| Ok(reader.join(operator, a, scalar, span)))
            }
            (Node::Binary(operator @ (Add | Subtract), a, b), ..) => {
                let (left, right) = self.two_points(a, b, span)?;
                let pairs = left.into_iter().zip(right);
                let entries = pairs.map(|(a, b)| self.join(operator, a, b, span)).collect();
                Ok(self.point(entries, self.points[&a].comma, span))
            }
            (Node::Binary(Multiply, ..), ..) => Err(self
                .misplaced(operand, span, "is a product of two vectors")
                .with_help("write `dot(P, Q)` or `cross(P, Q)`")),
            _ => Err(self.misplaced(operand, span, "takes a number, and is given a vector")),
        }
    }

    fn join(&mut self, operator: Operator, a: Id, b: Id, span: Span) -> Id {
        self.tree.push(Node::Binary(operator, a, b), span)
    }

    /// The entries of two points of one length.
    pub(super) fn two_points(&self, a: Id, b: Id, span: Span) -> Result<(Vec<Id>, Vec<Id>)> {
        match [a, b].map(|id| self.points.get(&id).map(|point| point.entries.clone())) {
            [Some(a), Some(b)] if a.len() == b.len() => Ok((a, b)),
            [Some(_), Some(_)] => Err(self.misplaced(a, span, "has vectors of different lengths")),
            [Some(_), None] => Err(self.misplaced(a, span, "has a vector beside a number")),
            [None, Some(_)] => Err(self.misplaced(b, span, "has a vector beside a number")),
            [None, None] => Err(self.misplaced(a, span, "takes vectors, and is given numbers")),
        }
    }

    /// The product of two points that the sign at `position` stands for, as `·` and `×` do.
    pub(super) fn signed_product(&self, position: usize, a: Id, b: Id) -> Option<Operation> {
        if !self.points.contains_key(&a) || !self.points.contains_key(&b) {
            return None;
        }
        match &*self.quote(position..position + 1) {
            "·" | "⋅" | "∙" | "•" | "\\cdot" => Some(Operation::Dot),
            "×" | "\\times" => Some(Operation::Cross),
            _ => None,
        }
    }

    /// The dot or cross product. That of two vectors in the plane is a number.
    pub(super) fn vector_product(
        &mut self,
        kind: Operation,
        a: Id,
        b: Id,
        span: Span,
    ) -> Result<Id> {
        let (left, right) = self.two_points(a, b, span)?;
        let product = |reader: &mut Self, i: usize, j: usize| {
            reader.join(Operator::Multiply, left[i], right[j], span)
        };
        let minor = |reader: &mut Self, i: usize, j: usize| {
            let (first, second) = (product(reader, i, j), product(reader, j, i));
            reader.join(Operator::Subtract, first, second, span)
        };
        match (kind, left.len()) {
            (Operation::Cross, 2) => Ok(minor(self, 0, 1)),
            (Operation::Cross, 3) => {
                let entries = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| minor(self, i, j));
                Ok(self.point(entries.into(), None, span))
            }
            (Operation::Cross, _) => Err(self.misplaced(a, span, "needs two or three entries")),
            _ => {
                let mut sum = product(self, 0, 0);
                for i in 1..left.len() {
                    let term = product(self, i, i);
                    sum = self.join(Operator::Add, sum, term, span);
                }
                Ok(sum)
            }
        }
    }

    fn norm(&mut self, a: Id, span: Span) -> Result<Id> {
        if !self.points.contains_key(&a) {
            return Ok(self.tree.push(Node::Call(Function::Abs, a), span));
        }
        let square = self.vector_product(Operation::Dot, a, a, span)?;
        let (one, two) = (self.tree.number(1, span), self.tree.number(2, span));
        let half = self.join(Operator::Divide, one, two, span);
        Ok(self.join(Operator::Power, square, half, span))
    }

    /// The value of `name(...)` at the present position, if `name` is an operation.
    pub(super) fn operation(&mut self, name: Name, start: usize) -> Result<Option<Id>> {
        let Some(Kind::Open(_, close)) = self.peek() else { return Ok(None) };
        if self.signatures.contains_key(&name) || name < self.given_names {
            return Ok(None);
        }
        let arguments = self.split(self.position + 1..close, Kind::Comma);
        let Some(operation) = Operation::named(&self.tree.names[name], arguments.len()) else {
            return Ok(None);
        };
        let span = self.span(start..close + 1);
        self.position = close + 1;
        if operation == Operation::Derivative {
            return self.differentiated(&arguments, span).map(Some);
        }
        let a = self.value(arguments[0].clone())?;
        let entries = self.points.get(&a).map(|point| point.entries.clone());
        Ok(Some(match (operation, entries.as_deref()) {
            (Operation::Norm, _) => self.norm(a, span)?,
            (Operation::Unit, Some(_)) => {
                let length = self.norm(a, span)?;
                self.of_points(Node::Binary(Operator::Divide, a, length), a, span)?
            }
            (Operation::Perpendicular, Some(&[x, y])) => {
                let minus_y = self.tree.push(Node::Negate(y), span);
                self.point(vec![minus_y, x], None, span)
            }
            (Operation::Unit, _) => return Err(self.misplaced(a, span, "takes a vector")),
            (Operation::Perpendicular, _) => {
                return Err(self.misplaced(a, span, "takes a vector in the plane"));
            }
            _ => {
                let b = self.value(arguments[1].clone())?;
                self.vector_product(operation, a, b, span)?
            }
        }))
    }

    /// The name and the position that `P_x`, `P_y` or `P_z` would be an entry of.
    pub(super) fn entry_of(&self, name: Name) -> Option<(Name, usize)> {
        let (stem, axis) = self.tree.names[name].rsplit_once('_')?;
        let position = ["x", "y", "z"].iter().position(|&letter| letter == axis)?;
        Some((self.tree.names.find(stem)?, position))
    }

    /// The value of `name`, if it is a point or an entry of one.
    pub(super) fn named_point(&self, name: Name) -> Option<Id> {
        if self.points.is_empty() {
            return None;
        }
        if self.signatures.contains_key(&name) {
            return self.values.get(&name).copied().filter(|id| self.points.contains_key(id));
        }
        let (point, position) = self.entry_of(name)?;
        self.points.get(self.values.get(&point)?)?.entries.get(position).copied()
    }
}
