//! Functions and their arguments, with brackets or without.

use super::reader::Reader;
use super::token::{self, Bracket, Gap, Kind};
use crate::tree::{Function, Id, Node, Operator};
use implicitize_algebra::RBig;
use implicitize_base::Result;

impl Reader<'_> {
    /// `sin(t)`, `sin t`, `Sin[t]` and `sin^2 t`.
    pub(super) fn call(&mut self, function: Function, start: usize) -> Result<Id> {
        let exponent = if self.eat(Kind::Caret) { Some(self.function_power(start)?) } else { None };
        let argument = match self.peek() {
            Some(Kind::Open(..)) => self.nested(Self::atom)?,
            _ => self.bare_argument(start)?,
        };
        let value = self.node(Node::Call(function, argument), start);
        if matches!(function, Function::Asin | Function::Acos | Function::Atan) {
            let word = self.quote(start..start + 1);
            if let (4, Some(rest)) = (word.len(), word.strip_prefix('a')) {
                self.notes.once(format!("`{word}` is read as arc{rest}, not as `a*{rest}`"));
            }
        }
        Ok(exponent.map_or(value, |e| self.node(Node::Binary(Operator::Power, value, e), start)))
    }

    fn function_power(&mut self, start: usize) -> Result<Id> {
        let negative = self.eat(Kind::Minus)
            || matches!((self.peek(), self.ahead(1)), (Some(Kind::Open(..)), Some(Kind::Minus)));
        let exponent = match self.peek() {
            // In `sin^n(t)` the bracket belongs to the sine.
            Some(Kind::Name(name)) => {
                self.position += 1;
                self.node(Node::Symbol(name), self.position - 1)
            }
            _ => self.nested(Self::atom)?,
        };
        if negative {
            let name = self.quote(start..start + 1).replace('\\', "");
            let mut help = format!("write `1/{name}(t)` for the reciprocal");
            if token::keyword(&format!("arc{name}")).is_some() {
                help += &format!(", or `arc{name}(t)`");
            }
            return Err(self.ambiguous(start..self.position).with_help(help));
        }
        Ok(exponent)
    }

    /// The argument in `sin 2 pi t`: the factors up to the next function, bracket or sign.
    fn bare_argument(&mut self, function: usize) -> Result<Id> {
        let start = self.position;
        let applications = self.applications.len();
        let mut argument = self.signed()?;
        let (mut numeric, mut symbols) = (true, 0);
        let mut last = start;
        loop {
            let has_name = |token: &token::Token| matches!(token.kind, Kind::Name(_));
            if self.tokens[last..self.position].iter().any(has_name) {
                (numeric, symbols) = (false, symbols + 1);
            }
            let continues = match self.peek() {
                Some(Kind::Name(name)) => !self.units.contains(&name),
                Some(Kind::Pi) => true,
                Some(Kind::Open(..) | Kind::Fraction) => numeric,
                _ => false,
            };
            if !continues || !self.factor_follows()? {
                break;
            }
            last = self.position;
            let factor = self.signed()?;
            argument = self.node(Node::Binary(Operator::Multiply, argument, factor), start);
        }
        // In `cos t (1 + t)` the bracket is a factor, and nobody takes `t` for a function.
        if self.applications.len() > applications && matches!(self.peek(), Some(Kind::Open(..))) {
            self.applications.pop();
        }
        let (name, inside) = (self.quote(function..start), self.since(start));
        match (self.peek(), self.ahead(1)) {
            (Some(Kind::Divide), Some(Kind::Number(_)))
                if self.tokens[self.position].gap == Gap::None => {}
            (Some(Kind::Times), Some(Kind::Name(_) | Kind::Pi)) if numeric => {}
            (next, after) => {
                let divided =
                    next == Some(Kind::Divide) && !matches!(after, Some(Kind::Function(_)));
                if symbols > 1 || divided {
                    self.notes
                        .once(format!("`{}` is read as `{name}({inside})`", self.since(function)));
                }
                return Ok(argument);
            }
        }
        let tail = self.quote(self.position..self.position + 2);
        let help = format!("write `{name}({inside}{tail})` or `{name}({inside}){tail}`");
        Err(self.ambiguous(function..self.position + 2).with_help(help))
    }

    /// `pow(t, 2)` and the like.
    pub(super) fn pairwise(&mut self, operator: Operator, start: usize) -> Result<Id> {
        if let Some(Kind::Open(_, close)) = self.peek()
            && let [first, second] = &self.split(self.inside(self.position)?, Kind::Comma)[..]
        {
            let (first, second) =
                (self.expression(first.clone())?, self.expression(second.clone())?);
            self.position = close + 1;
            return Ok(self.node(Node::Binary(operator, first, second), start));
        }
        let message = format!("`{}` takes two arguments in brackets", self.since(start));
        Err(self.tokens[start].span.error(self.text, message))
    }

    /// `sqrt(2)`, `√2` and `\sqrt[3]{t}`, as powers.
    pub(super) fn root(&mut self, index: u8, start: usize) -> Result<Id> {
        let is_latex = self.since(start).starts_with('\\');
        let index = match self.peek() {
            Some(Kind::Open(Bracket::Square, _)) if is_latex => self.nested(Self::atom)?,
            _ => self.tree.number(index, self.tokens[start].span),
        };
        let bracketed = matches!(self.peek(), Some(Kind::Open(..)));
        let radicand = self.nested(Self::atom)?;
        if !bracketed && matches!(self.peek(), Some(Kind::Name(_) | Kind::Caret | Kind::Pi)) {
            self.notes.once(format!("the root is read as ending with `{}`", self.since(start)));
        }
        let one = self.tree.number(RBig::ONE, self.tokens[start].span);
        let exponent = self.node(Node::Binary(Operator::Divide, one, index), start);
        Ok(self.node(Node::Binary(Operator::Power, radicand, exponent), start))
    }
}
