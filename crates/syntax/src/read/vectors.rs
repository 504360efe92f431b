//! Sums of unit vectors, such as `cos(t) i + sin(t) j`.

use super::document::Declarations;
use super::reader::Reader;
use super::token::Kind;
use crate::names::Name;
use crate::tree::{Id, Node, Operator};
use implicitize_base::Result;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The customary names of the unit vectors.
const BASES: [[&str; 3]; 4] =
    [["i", "j", "k"], ["e1", "e2", "e3"], ["e_1", "e_2", "e_3"], ["e_x", "e_y", "e_z"]];

/// A statement whose value is a sum of unit vectors.
pub(super) struct Vector {
    /// Its position among the statements.
    pub position: usize,
    pub value: Range<usize>,
    /// The `t` of `r(t) = ...`.
    pub arguments: Vec<Name>,
    /// The unit vector of each axis, where the text uses it.
    units: [Option<Name>; 3],
}

/// The component of a vector along each axis, unless it is zero.
type Components = [Option<Id>; 3];

impl Reader<'_> {
    /// The statement that is a vector, if there is one and the others only name parts of it.
    ///
    /// Without unit vectors such a text would have one coordinate, so no other reading is lost.
    pub(super) fn find_vector(
        &self,
        statements: &[Range<usize>],
        declared: &Declarations,
    ) -> Option<Vector> {
        let bases = BASES.map(|basis| basis.map(|unit| self.tree.names.find(unit)));
        let is_free = |&unit: &Name| {
            let defines =
                |s: &Range<usize>| self.is_equation(s) && self.first_name(s) == Some(unit);
            unit >= self.given_names
                && declared.all().all(|name| name != unit)
                && !statements.iter().any(defines)
        };
        let mut bases = bases.into_iter().map(|basis| basis.map(|unit| unit.filter(is_free)));
        let units = bases.find(|units| units.iter().flatten().count() > 1)?;
        let uses = |range: &Range<usize>, name| self.names_in(range.clone()).any(|n| n == name);
        let has_units = |s: &Range<usize>| units.iter().flatten().all(|&unit| uses(s, unit));
        let position = statements.iter().position(has_units)?;
        let statement = &statements[position];

        let mut sides = self.split(statement.clone(), Kind::Equals);
        let (mut arguments, value) = self.function_body(sides.pop()?);
        match &sides[..] {
            [] => {}
            [left] => arguments.extend(self.head(left.clone())?.arguments),
            _ => return None,
        }
        let is_part = |other: &Range<usize>| {
            let name = self.first_name(other).filter(|_| self.is_equation(other));
            name.is_some_and(|name| statements.iter().any(|s| s != other && uses(s, name)))
        };
        let is_alone = statements.iter().all(|other| other == statement || is_part(other));
        let is_tuple = self.tokens[value.clone()].iter().any(|token| token.kind == Kind::Comma)
            && self.is_group(&value);
        (is_alone && !is_tuple).then_some(Vector { position, value, arguments, units })
    }

    /// The expression of each component: two of them, or three if the third unit vector occurs.
    pub(super) fn components(&mut self, vector: &Vector) -> Result<Vec<Id>> {
        let first = self.tree.nodes.len();
        self.units = vector.units.iter().flatten().copied().collect();
        let root = self.expression(vector.value.clone())?;
        let units = std::mem::take(&mut self.units);
        self.applications.retain(|application| !units.contains(&application.name));

        // Operands come before their node, so one pass finds every node that is a vector.
        let mut vectors = FxHashMap::<Id, Components>::default();
        for id in first..self.tree.nodes.len() {
            let node = self.tree.nodes[id].clone();
            let span = self.tree.spans[id];
            let operands = node.operands().map(|operand| vectors.get(&operand?).copied());
            let components = match (node, operands) {
                (Node::Symbol(name), _) if units.contains(&name) => {
                    let one = self.tree.number(1, span);
                    vector.units.map(|unit| (unit == Some(name)).then_some(one))
                }
                (_, [None, None]) => continue,
                (node, operands) => {
                    self.by_components(&node, operands, id).ok_or_else(|| self.not_linear(id))?
                }
            };
            vectors.insert(id, components);
        }
        let components = *vectors.get(&root).ok_or_else(|| self.not_linear(root))?;
        let count = if vector.units[2].is_some() { 3 } else { 2 };
        let zero = self.tree.number(0, self.tree.spans[root]);
        let names = self.tree.names.spell(&units).join(", ");
        self.notes.once(format!("{names} are read as unit vectors"));
        Ok(components[..count].iter().map(|component| component.unwrap_or(zero)).collect())
    }

    /// The operation of `node` along each axis, if it is a sum of vectors or a multiple of one.
    fn by_components(
        &mut self,
        node: &Node,
        operands: [Option<Components>; 2],
        id: Id,
    ) -> Option<Components> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let span = self.tree.spans[id];
        let mut push = |node| self.tree.push(node, span);
        Some(match (node, operands) {
            (Node::Negate(_), [Some(v), _]) => v.map(|c| Some(push(Node::Negate(c?)))),
            (&Node::Binary(operator @ (Multiply | Divide), _, scalar), [Some(v), None])
            | (&Node::Binary(operator @ Multiply, scalar, _), [None, Some(v)]) => {
                v.map(|c| Some(push(Node::Binary(operator, c?, scalar))))
            }
            (&Node::Binary(operator @ (Add | Subtract), ..), [Some(v), Some(w)]) => {
                std::array::from_fn(|axis| match (v[axis], w[axis]) {
                    (Some(a), Some(b)) => Some(push(Node::Binary(operator, a, b))),
                    (None, Some(b)) if operator == Subtract => Some(push(Node::Negate(b))),
                    (a, b) => a.or(b),
                })
            }
            _ => return None,
        })
    }

    fn not_linear(&self, id: Id) -> implicitize_base::Error {
        let span = self.tree.spans[id];
        let message =
            format!("`{}` is not a sum of multiples of unit vectors", span.quote(self.text));
        span.error(self.text, message)
            .with_help("give each term one unit vector, or write `x = ...; y = ...`")
    }
}
