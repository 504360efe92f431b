//! Expressions as nodes in one list, so that no walk over them recurses.

use crate::names::{Name, Names};
use implicitize_algebra::RBig;
use implicitize_base::{Error, Result};

/// A range of bytes in the text. The default is no place, for what did not come from the text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.start) }
    }

    /// The spanned text on one line, with the middle of a long one left out.
    pub fn quote(self, text: &str) -> String {
        const HALF: usize = 24;
        let piece = text.get(self.start as usize..self.end as usize).unwrap_or("");
        let shown = match (piece.char_indices().nth(HALF), piece.char_indices().nth_back(HALF)) {
            (Some((head, _)), Some((tail, _))) if head < tail => {
                format!("{}...{}", &piece[..head], &piece[tail..])
            }
            _ => piece.into(),
        };
        shown.replace('\n', " ")
    }

    /// The error, pointing here.
    pub fn mark(self, text: &str, error: Error) -> Error {
        if self.end == 0 { error } else { error.at(text, self.start as usize..self.end as usize) }
    }

    /// An input error that points here.
    pub fn error(self, text: &str, message: impl Into<String>) -> Error {
        self.mark(text, Error::input(message))
    }
}

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Function {
    Circular(Ratio),
    Hyperbolic(Ratio),
    Exp,
    Log,
    Log2,
    Log10,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Abs,
    Sign,
}

/// One of the six quotients of a sine, a cosine and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ratio {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
}

/// A function of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Atan2,
}

/// A node, as an index into [`Tree::nodes`].
pub(crate) type Id = usize;

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Number(Box<RBig>),
    Pi,
    Symbol(Name),
    /// A use of a defined name, and the root of its definition.
    Defined(Name, Id),
    Negate(Id),
    Call(Function, Id),
    Binary(Operator, Id, Id),
}

impl Node {
    pub fn operands(&self) -> [Option<Id>; 2] {
        match *self {
            Self::Number(_) | Self::Pi | Self::Symbol(_) => [None, None],
            Self::Defined(_, a) | Self::Negate(a) | Self::Call(_, a) => [Some(a), None],
            Self::Binary(_, a, b) => [Some(a), Some(b)],
        }
    }
}

/// Every expression of a text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub spans: Vec<Span>,
    pub names: Names,
}

impl Tree {
    pub fn push(&mut self, node: Node, span: Span) -> Id {
        self.nodes.push(node);
        self.spans.push(span);
        self.nodes.len() - 1
    }

    pub fn number(&mut self, value: impl Into<RBig>, span: Span) -> Id {
        self.push(Node::Number(Box::new(value.into())), span)
    }

    /// Forgets all but the first `count` nodes.
    pub fn truncate(&mut self, count: usize) {
        self.nodes.truncate(count);
        self.spans.truncate(count);
    }

    /// The nodes that `roots` need, each once and after its operands.
    ///
    /// Fails if a definition needs itself.
    pub fn schedule(&self, text: &str, roots: &[Id]) -> Result<Vec<Id>> {
        #[derive(Clone, Copy)]
        enum State {
            New,
            Open,
            Done,
        }
        let mut states = vec![State::New; self.nodes.len()];
        let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, root, false)).collect();
        let mut order = Vec::new();
        while let Some((id, user, finished)) = stack.pop() {
            match states[id] {
                State::New => {
                    states[id] = State::Open;
                    stack.push((id, user, true));
                    let operands = self.nodes[id].operands().into_iter().rev().flatten();
                    stack.extend(operands.map(|operand| (operand, id, false)));
                }
                State::Open if finished => {
                    states[id] = State::Done;
                    order.push(id);
                }
                State::Open => return Err(self.circular(text, user)),
                State::Done => {}
            }
        }
        Ok(order)
    }

    fn circular(&self, text: &str, user: Id) -> Error {
        let name = match self.nodes[user] {
            Node::Defined(name, _) => &self.names[name],
            _ => "this",
        };
        (self.spans[user].error(text, format!("`{name}` is defined in terms of itself")))
            .with_help("give the parameter a name of its own, as in `x = t; y = t^2`")
    }
}
