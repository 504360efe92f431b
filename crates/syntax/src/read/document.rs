//! What reading a text gives: its statements as expression trees, with nothing yet computed.

use crate::names::Name;
use crate::symbols::Purpose;
use crate::tree::{Id, Span, Tree};
use implicitize_base::Error;

/// What the statements of a text are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// `x = ...`, or a tuple.
    Definitions,
    /// `lhs = rhs`, or a bare expression that equals zero.
    Equations(Purpose),
}

impl Grammar {
    pub fn is_system(self) -> bool {
        self != Self::Definitions
    }
}

/// Everything that a text and the options say.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub tree: Tree,
    pub declared: Declarations,
    /// The coordinates of a parametrization, and the named parts of any text.
    pub definitions: Vec<Definition>,
    /// The left side minus the right side of each equation of a system, or of each that ties the
    /// parameters of a parametrization.
    pub equations: Vec<Id>,
    pub intervals: Vec<Interval>,
    pub applications: Vec<Application>,
    /// The caller's parameters.
    pub chosen_parameters: Option<Vec<Name>>,
    /// The caller's values of constants.
    pub values: Vec<(Name, Id)>,
}

/// The lists of names that a text or its caller declares.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub parameters: Option<Vec<Name>>,
    pub variables: Option<Vec<Name>>,
    pub constants: Option<Vec<Name>>,
    /// The names to eliminate. They are parameters, beside any others.
    pub eliminated: Vec<Name>,
}

impl Declarations {
    /// Every name that has a role.
    pub fn all(&self) -> impl Iterator<Item = Name> {
        let lists = [&self.parameters, &self.variables, &self.constants];
        lists.into_iter().flatten().flatten().chain(&self.eliminated).copied()
    }
}

/// A name and the expression that it stands for.
#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Name,
    /// The `t` of `x(t) = ...`.
    pub arguments: Vec<Name>,
    pub span: Span,
    pub root: Id,
}

/// A range such as `0 <= t <= 2 pi` or `t > 0`.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub names: Vec<Name>,
    /// The lower and the upper end, where it is given and finite.
    pub ends: [Option<Id>; 2],
    pub span: Span,
}

impl Interval {
    pub fn is_bounded(&self) -> bool {
        self.ends.iter().all(Option::is_some)
    }
}

/// A name directly before a bracket, which may be a factor or a function.
#[derive(Debug)]
pub(crate) struct Application {
    pub name: Name,
    pub span: Span,
    pub argument: Argument,
}

/// What the bracket of an [`Application`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Argument {
    /// Only symbols, as in `f(t)`.
    Symbols,
    /// One whole number, as in `p(1)`.
    Index,
    /// Anything else, as in `a(1 + t)`.
    Expression,
}

impl Application {
    pub fn unknown_function(&self, text: &str, tree: &Tree) -> Error {
        let name = &tree.names[self.name];
        self.span.error(text, format!("unknown function `{name}`")).with_help(format!(
            "write `{name}*(...)` for a product; the functions are sin, cos, tan, cot, sec, csc, \
             their hyperbolic forms, exp, log, sqrt, abs, sign, asin, acos and atan"
        ))
    }
}
