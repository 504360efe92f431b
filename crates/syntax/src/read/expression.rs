//! Tokens to expressions, by recursive descent.

use super::document::{Application, Argument};
use super::reader::Reader;
use super::token::{Gap, Kind};
use crate::limits::{CHECK_INTERVAL, MAX_NESTING, too_deep};
use crate::names::Name;
use crate::tree::{Function, Id, Node, Operator};
use implicitize_base::{Error, Result};
use std::ops::Range;

/// The level of nesting at which the descent moves to a stack of its own, so that the depth of the
/// input never matters to the caller's thread.
const DEEP_LEVEL: usize = 48;

/// The size of that stack: several times what the deepest input takes in an unoptimized build.
const STACK_BYTES: usize = MAX_NESTING * (24 << 10);

impl Reader<'_> {
    /// The number that fills `range`.
    pub(super) fn expression(&mut self, range: Range<usize>) -> Result<Id> {
        let root = self.value(range.clone())?;
        if self.points.contains_key(&root) {
            return Err(self.misplaced(
                root,
                self.span(range),
                "is a vector, where a number must be",
            ));
        }
        Ok(root)
    }

    /// The number or point that fills `range`.
    pub(super) fn value(&mut self, range: Range<usize>) -> Result<Id> {
        let outer = (self.position, self.end, self.in_bars);
        (self.position, self.end, self.in_bars) = (range.start, range.end, false);
        let root = self.sum();
        let root = self.misuse.take().map_or(root, Err)?;
        if self.position < self.end {
            return Err(self.unexpected(self.position));
        }
        (self.position, self.end, self.in_bars) = outer;
        Ok(root)
    }

    pub(super) fn unexpected(&self, index: usize) -> Error {
        let token = self.tokens[index];
        self.decimal_comma(index).unwrap_or_else(|| {
            token.span.error(self.text, format!("unexpected `{}`", token.span.quote(self.text)))
        })
    }

    pub(super) fn peek(&self) -> Option<Kind> {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, count: usize) -> Option<Kind> {
        self.tokens[..self.end].get(self.position + count).map(|token| token.kind)
    }

    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == Some(kind);
        self.position += usize::from(found);
        found
    }

    /// Adds a node for the tokens from `start` to the present position.
    pub(super) fn node(&mut self, node: Node, start: usize) -> Id {
        let span = self.span(start..self.position);
        let is_point = |id: &Id| !self.points.is_empty() && self.points.contains_key(id);
        let Some(point) = node.operands().into_iter().flatten().find(is_point) else {
            return self.tree.push(node, span);
        };
        self.of_points(node, point, span).unwrap_or_else(|error| {
            self.misuse.get_or_insert(error);
            point
        })
    }

    pub(super) fn since(&self, start: usize) -> String {
        self.quote(start..self.position)
    }

    fn sum(&mut self) -> Result<Id> {
        let start = self.position;
        let mut sum = self.product()?;
        loop {
            let operator = match self.peek() {
                Some(Kind::Plus) => Operator::Add,
                Some(Kind::Minus) => Operator::Subtract,
                _ => return Ok(sum),
            };
            self.position += 1;
            let term = self.product()?;
            sum = self.node(Node::Binary(operator, sum, term), start);
        }
    }

    fn product(&mut self) -> Result<Id> {
        let start = self.position;
        let mut product = self.signed()?;
        // Where the last factor began, if it was a divisor.
        let mut divisor = None;
        loop {
            let operator =
                if self.eat(Kind::Divide) { Operator::Divide } else { Operator::Multiply };
            let written = operator == Operator::Divide || self.eat(Kind::Times);
            if !written && !self.factor_follows()? {
                return Ok(product);
            }
            let next = self.position;
            let factor = self.signed()?;
            if let (false, Some(divisor)) = (written, divisor) {
                self.product_after_divisor(start, divisor, next)?;
            }
            divisor = (operator == Operator::Divide).then_some(next);
            product = match self.signed_product(next - 1, product, factor) {
                Some(kind) => {
                    self.vector_product(kind, product, factor, self.span(start..self.position))?
                }
                None => self.node(Node::Binary(operator, product, factor), start),
            };
        }
    }

    /// Whether a factor follows with no sign before it.
    pub(super) fn factor_follows(&self) -> Result<bool> {
        use Kind::*;
        let token = match self.peek() {
            Some(Name(_) | Pi | Function(_) | Pairwise(_) | Root(_) | Fraction | Open(..))
            | Some(Number(_)) => self.tokens[self.position],
            Some(Bar) if !self.in_bars => self.tokens[self.position],
            _ => return Ok(false),
        };
        if matches!(token.kind, Number(_)) || token.gap == Gap::Line {
            let message =
                format!("an operator is missing before `{}`", token.span.quote(self.text));
            let help = "write `*` for a product, `^` for a power, or `,` between coordinates";
            return Err(token.span.error(self.text, message).with_help(help));
        }
        Ok(true)
    }

    /// `1/2t` is refused. `1/2 t` is read from left to right, as Mathematica writes it.
    fn product_after_divisor(&mut self, start: usize, divisor: usize, next: usize) -> Result<()> {
        let (above, below) = (self.quote(start..divisor - 1), self.quote(divisor..next));
        let (whole, factor) = (self.since(start), self.since(next));
        let left_to_right = format!("({above}/{below})*{factor}");
        if self.tokens[next].gap == Gap::None {
            let help = format!("write `{left_to_right}` or `{above}/({below}*{factor})`");
            return Err(self.ambiguous(start..self.position).with_help(help));
        }
        self.notes.once(format!("`{whole}` is read as `{left_to_right}`"));
        Ok(())
    }

    pub(super) fn ambiguous(&self, range: Range<usize>) -> Error {
        let message = format!("`{}` can be read in two ways", self.quote(range.clone()));
        self.span(range).error(self.text, message)
    }

    pub(super) fn signed(&mut self) -> Result<Id> {
        let (start, mut negative) = (self.position, false);
        while let Some(sign @ (Kind::Plus | Kind::Minus)) = self.peek() {
            negative ^= sign == Kind::Minus;
            self.position += 1;
        }
        let value = self.nested(Self::power)?;
        Ok(if negative { self.node(Node::Negate(value), start) } else { value })
    }

    /// Runs `rule` one level deeper. Every cycle of the grammar passes through here.
    pub(super) fn nested(&mut self, rule: fn(&mut Self) -> Result<Id>) -> Result<Id> {
        if self.depth > MAX_NESTING {
            return Err(self.tokens[self.position - 1].span.mark(self.text, too_deep()));
        }
        self.steps += 1;
        if self.steps.is_multiple_of(CHECK_INTERVAL) {
            self.notes.control.check()?;
        }
        self.depth += 1;
        let result = match self.depth {
            DEEP_LEVEL => std::thread::scope(|scope| {
                let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
                let thread = builder.spawn_scoped(scope, || rule(self));
                let thread = thread.map_err(|_| Error::limit("no memory for such deep nesting"))?;
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }),
            _ => rule(self),
        };
        self.depth -= 1;
        result
    }

    fn power(&mut self) -> Result<Id> {
        let start = self.position;
        let mut base = self.atom()?;
        if self.eat(Kind::Degrees) {
            let (pi, span) = (self.node(Node::Pi, start), self.span(start..self.position));
            let half_turn = self.tree.number(180, span);
            let degree = self.node(Node::Binary(Operator::Divide, pi, half_turn), start);
            base = self.node(Node::Binary(Operator::Multiply, base, degree), start);
        }
        if !self.eat(Kind::Caret) {
            return Ok(base);
        }
        let exponent_start = self.position;
        let exponent = self.signed()?;
        if matches!(self.tokens[self.position - 1].kind, Kind::Number(_)) {
            self.after_bare_exponent(start, exponent_start)?;
        }
        Ok(self.node(Node::Binary(Operator::Power, base, exponent), start))
    }

    /// `e^2t` and `t^1/2` are often meant to have the whole tail in the exponent.
    fn after_bare_exponent(&mut self, start: usize, exponent: usize) -> Result<()> {
        match (self.peek(), self.ahead(1)) {
            (Some(Kind::Name(_)), _)
                if self.tokens[self.position].gap == Gap::None
                    && self.quote(start..exponent - 1) == "e" =>
            {
                let (power, name) =
                    (self.since(exponent), self.quote(self.position..self.position + 1));
                let help = format!("write `exp({power}*{name})` or `e^{power}*{name}`");
                return Err(self.ambiguous(start..self.position + 1).with_help(help));
            }
            (Some(Kind::Divide), Some(Kind::Number(_))) if self.since(exponent) == "1" => {
                let (whole, power) = (self.quote(start..self.position + 2), self.since(start));
                self.notes.once(format!(
                    "in `{whole}` the power is `{power}`; put a fractional exponent in brackets"
                ));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn atom(&mut self) -> Result<Id> {
        let start = self.position;
        let Some(kind) = self.peek() else {
            let last = self.tokens[start.saturating_sub(1)].span;
            let message = match start {
                0 => "expected an expression before this".into(),
                _ => format!("expected an expression after `{}`", last.quote(self.text)),
            };
            return Err(last.error(self.text, message));
        };
        self.position += 1;
        match kind {
            Kind::Number(id) => Ok(id),
            Kind::Pi => Ok(self.node(Node::Pi, start)),
            Kind::Name(name) => self.symbol(name, start),
            Kind::Open(_, close) => {
                self.position = close + 1;
                let inside = self.inside(start)?;
                match self.split(inside.clone(), Kind::Comma) {
                    entries if entries.len() > 1 => {
                        self.tuple_value(entries, self.span(start..close + 1))
                    }
                    _ => self.value(inside),
                }
            }
            Kind::Function(function) => self.call(function, start),
            Kind::Pairwise(operator) => self.pairwise(operator, start),
            Kind::Root(index) => self.root(index, start),
            Kind::Fraction => self.fraction(start),
            Kind::Bar => {
                let outer = std::mem::replace(&mut self.in_bars, true);
                let inside = self.sum()?;
                self.in_bars = outer;
                if !self.eat(Kind::Bar) {
                    return Err(self.tokens[start]
                        .span
                        .error(self.text, "this bar is never closed"));
                }
                Ok(self.node(Node::Call(Function::Abs, inside), start))
            }
            _ => Err(self.unexpected(start)),
        }
    }

    fn fraction(&mut self, start: usize) -> Result<Id> {
        let (above, below) = (self.nested(Self::atom)?, self.nested(Self::atom)?);
        let is_number = |id: Id| matches!(self.tree.nodes[id], Node::Number(_));
        if is_number(above)
            && is_number(below)
            && start > 0
            && matches!(self.tokens[start - 1].kind, Kind::Number(_))
            && (start < 2 || self.tokens[start - 2].kind != Kind::Caret)
        {
            let whole = self.since(start - 1);
            self.notes.once(format!("`{whole}` is read as a product, not as a mixed number"));
        }
        Ok(self.node(Node::Binary(Operator::Divide, above, below), start))
    }

    fn symbol(&mut self, name: Name, start: usize) -> Result<Id> {
        if self.peek() == Some(Kind::Prime) {
            return self.applied(name, start);
        }
        if let Some(value) = self.operation(name, start)? {
            return Ok(value);
        }
        let in_fraction = start > 0 && self.tokens[start - 1].kind == Kind::Fraction;
        if let (Some(Kind::Open(_, close)), false) = (self.peek(), in_fraction) {
            let span = self.span(start..close + 1);
            if let Some(arguments) = self.signatures.get(&name).filter(|list| !list.is_empty()) {
                if self.name_list(self.position + 1..close).as_ref() != Some(arguments) {
                    return self.applied(name, start);
                }
                self.position = close + 1;
            } else if self.named_point(name).is_none() {
                let inside = self.position + 1..close;
                let argument = match self.name_list(inside.clone()) {
                    Some(names) if names.iter().any(|name| self.units.contains(name)) => {
                        return Ok(self.node(Node::Symbol(name), start));
                    }
                    Some(_) => Argument::Symbols,
                    None if inside.len() <= 2 && self.quote(inside).parse::<i64>().is_ok() => {
                        Argument::Index
                    }
                    None => Argument::Expression,
                };
                self.applications.push(Application { name, span, argument });
            }
        }
        Ok(self.named_point(name).unwrap_or_else(|| self.node(Node::Symbol(name), start)))
    }
}
