//! Text to a [`Document`]: its statements as expression trees, with nothing yet computed.

mod definitions;
mod expression;
mod latex;
mod lexer;
mod numbers;
mod ranges;
mod statements;
mod token;
mod words;

pub(crate) use definitions::Definition;
pub(crate) use expression::Application;
pub(crate) use ranges::Interval;

use crate::Symbols;
use crate::limits::{MAX_NESTING, MAX_TEXT_BYTES};
use crate::names::Name;
use crate::tree::{Id, Node, Operator, Span, Tree};
use implicitize_base::{Control, Error, Result, option};
use rustc_hash::FxHashMap;
use std::ops::Range;
use token::{Kind, Token};

/// Peak memory for each byte of text: a token, two nodes and their schedule, in growing lists.
const MEMORY_PER_BYTE: f64 = 200.0;

/// The most notes about one text.
const MAX_NOTES: usize = 20;

/// What the statements of a text are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// `x = ...`, or a tuple.
    Definitions,
    /// `lhs = rhs`, or a bare expression that equals zero.
    Equations,
}

/// The lists of names that a text or its caller declares.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub parameters: Option<Vec<Name>>,
    pub variables: Option<Vec<Name>>,
    pub constants: Option<Vec<Name>>,
}

/// Everything that a text and the options say.
#[derive(Debug, Default)]
pub(crate) struct Document {
    pub tree: Tree,
    pub declared: Declarations,
    pub definitions: Vec<Definition>,
    /// The left side minus the right side of each equation.
    pub equations: Vec<Id>,
    pub intervals: Vec<Interval>,
    pub applications: Vec<Application>,
    /// The caller's parameters, and the caller's values of constants.
    pub chosen_parameters: Option<Vec<Name>>,
    pub values: Vec<(Name, Id)>,
}

/// Notes on how a text was read, each given once.
pub(crate) struct Notes<'a> {
    pub control: &'a Control,
    given: Vec<String>,
}

impl<'a> Notes<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { control, given: Vec::new() }
    }

    pub fn once(&mut self, note: String) {
        if self.given.len() <= MAX_NOTES && !self.given.contains(&note) {
            let more = "more places are read in ways like those above";
            self.control.note(if self.given.len() < MAX_NOTES { &note } else { more });
            self.given.push(note);
        }
    }
}

/// The tokens of one text, and the state of the descent through them.
struct Reader<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    tree: &'a mut Tree,
    notes: Notes<'a>,
    /// The arguments of each name that is defined as `r(t) = ...`.
    signatures: FxHashMap<Name, Vec<Name>>,
    applications: Vec<Application>,
    position: usize,
    end: usize,
    depth: usize,
    steps: usize,
    in_bars: bool,
}

impl Document {
    pub fn read(
        text: &str,
        grammar: Grammar,
        symbols: &Symbols,
        control: &Control,
    ) -> Result<Self> {
        let (mut document, mut tree) = (Self::default(), Tree::default());
        // Names from the options are known first, so that LaTeX does not take them for products.
        let given = symbols.parameters.iter().flatten().chain(symbols.values.iter().map(|v| &v.0));
        let (mut scratch, silent) = (Tree::default(), control.silent());
        for name in given.clone().filter(|name| name.is_ascii() && name.len() <= 3) {
            if !crate::names::is_greek_name(name) {
                tree.names.intern(name);
            }
        }
        let mut reader = Reader::new(text, &mut tree, control)?;
        let statements = reader.statements(grammar, &mut document)?;
        match grammar {
            Grammar::Definitions => document.definitions = reader.definitions(&statements)?,
            Grammar::Equations => document.equations = reader.equations(&statements)?,
        }
        document.applications = reader.applications;
        let mut name_of = |option: &str, spelling: &str, tree: &mut Tree| {
            let root =
                read_expression(spelling, &mut scratch, &silent).map(|id| &scratch.nodes[id]);
            match root {
                Ok(&Node::Symbol(name)) => Ok(tree.names.intern(&scratch.names[name])),
                _ => Err(Error::input(format!("`{spelling}` in {option} is not a name"))),
            }
        };
        if let Some(parameters) = &symbols.parameters {
            let names = parameters.iter().map(|name| name_of(&option("params"), name, &mut tree));
            document.chosen_parameters = Some(names.collect::<Result<_>>()?);
        }
        for (name, value) in &symbols.values {
            let first = tree.nodes.len();
            let root = read_expression(value, &mut tree, control)
                .map_err(|error| error.within(format_args!("the value of `{name}`")))?;
            tree.spans[first..].fill(Span::default());
            document.values.push((name_of(&option("set"), name, &mut tree)?, root));
        }
        document.tree = tree;
        Ok(document)
    }
}

/// The name that `text` is, if it is one name and nothing else.
pub(crate) fn name_in(text: &str) -> Option<String> {
    let mut tree = Tree::default();
    let root = read_expression(text, &mut tree, &Control::new()).ok()?;
    let Node::Symbol(name) = tree.nodes[root] else { return None };
    Some(tree.names[name].into())
}

/// Adds to `tree` the one expression that `text` is.
pub(crate) fn read_expression(text: &str, tree: &mut Tree, control: &Control) -> Result<Id> {
    let mut reader = Reader::new(text, tree, control)?;
    if reader.tokens.is_empty() {
        return Err(Error::input("expected an expression, found nothing"));
    }
    let root = reader.expression(0..reader.tokens.len())?;
    match reader.applications.iter().find(|a| !crate::names::is_letter(&reader.tree.names[a.name]))
    {
        Some(application) => Err(application.unknown_function(text, reader.tree)),
        None => Ok(root),
    }
}

impl Application {
    pub fn unknown_function(&self, text: &str, tree: &Tree) -> Error {
        let name = &tree.names[self.name];
        self.span.error(text, format!("unknown function `{name}`")).with_help(format!(
            "write `{name}*(...)` for a product; the functions are sin, cos, tan, cot, sec, csc, \
             their hyperbolic forms, exp and sqrt, and for `approx` also log, abs, asin, acos, atan"
        ))
    }
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, tree: &'a mut Tree, control: &'a Control) -> Result<Self> {
        if text.len() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return Err(Error::limit(format!("the equations are past the limit of {limit} MiB")));
        }
        control.reserve(text.len() as f64 * MEMORY_PER_BYTE, "reading the equations")?;
        let mut notes = Notes::new(control);
        let tokens = lexer::tokens(text, tree, &mut notes)?;
        Ok(Self {
            text,
            tokens,
            tree,
            notes,
            signatures: FxHashMap::default(),
            applications: Vec::new(),
            position: 0,
            end: 0,
            depth: 0,
            steps: 0,
            in_bars: false,
        })
    }

    fn span(&self, range: Range<usize>) -> Span {
        let last = self.tokens.len() - 1;
        self.tokens[range.start.min(last)].span.to(self.tokens[range.end.max(1) - 1].span)
    }

    fn quote(&self, range: Range<usize>) -> String {
        self.span(range).quote(self.text)
    }

    /// The tokens between the bracket at `open` and its partner, which must be of its shape.
    fn inside(&self, open: usize) -> Result<Range<usize>> {
        let Kind::Open(shape, close) = self.tokens[open].kind else { return Ok(open..open) };
        if self.tokens[close].kind != Kind::Close(shape, open) {
            let message = format!("this bracket does not match `{}`", self.quote(open..open + 1));
            return Err(self.tokens[close].span.error(self.text, message));
        }
        Ok(open + 1..close)
    }

    /// Whether `range` is one pair of brackets with what they hold.
    fn is_group(&self, range: &Range<usize>) -> bool {
        !range.is_empty()
            && matches!(self.tokens[range.start].kind, Kind::Open(_, close) if close + 1 == range.end)
    }

    /// The positions in `range` that no bracket encloses. A group counts as its opening bracket.
    fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&index: &usize| match self.tokens.get(index)?.kind {
            Kind::Open(_, close) => Some(close + 1),
            _ => Some(index + 1),
        };
        std::iter::successors(Some(range.start), next).take_while(move |&index| index < range.end)
    }

    fn find(&self, range: Range<usize>, wanted: impl Fn(Kind) -> bool) -> Option<usize> {
        self.outermost(range).find(|&index| wanted(self.tokens[index].kind))
    }

    /// The parts of `range` between its outermost `separator`s.
    fn split(&self, range: Range<usize>, separator: Kind) -> Vec<Range<usize>> {
        let cuts = self.outermost(range.clone()).filter(|&i| self.tokens[i].kind == separator);
        let mut start = range.start;
        cuts.chain([range.end]).map(|cut| std::mem::replace(&mut start, cut + 1)..cut).collect()
    }

    /// The names in `range`, if it is a list of one or more with commas between.
    fn name_list(&self, range: Range<usize>) -> Option<Vec<Name>> {
        let name = |pair: &[Token]| match (pair[0].kind, pair.get(1).map(|token| token.kind)) {
            (Kind::Name(name), None | Some(Kind::Comma)) => Some(name),
            _ => None,
        };
        (range.len() % 2 == 1).then(|| self.tokens[range].chunks(2).map(name).collect())?
    }

    /// Each statement as its left side minus its right side.
    fn equations(&mut self, statements: &[Range<usize>]) -> Result<Vec<Id>> {
        let mut roots = Vec::new();
        for statement in statements {
            let sides = self.split(statement.clone(), Kind::Equals);
            if let [_, second, _, ..] = &sides[..] {
                return Err(self.second_equals(second.end));
            }
            let mut root = self.expression(sides[0].clone())?;
            if let Some(right) = sides.get(1) {
                let right = self.expression(right.clone())?;
                let span = self.span(statement.clone());
                root = self.tree.push(Node::Binary(Operator::Subtract, root, right), span);
            }
            roots.push(root);
        }
        Ok(roots)
    }

    fn second_equals(&self, index: usize) -> Error {
        (self.tokens[index].span.error(self.text, "a second `=` in one statement"))
            .with_help("put `;` or a new line between equations")
    }
}

fn too_deep() -> Error {
    Error::limit(format!("the nesting is past the limit of {MAX_NESTING} levels"))
}
