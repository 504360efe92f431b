//! The tokens of one text, and the ways to look through them that every rule of the grammar uses.

use super::document::Application;
use super::lexer;
use super::points::Point;
use super::rings::Ring;
use super::token::{Kind, Token};
use crate::limits::MAX_TEXT_BYTES;
use crate::names::Name;
use crate::notes::Notes;
use crate::tree::{Id, Span, Tree};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Peak memory for each byte of text: a token, two nodes and their schedule, in growing lists.
const MEMORY_PER_BYTE: f64 = 200.0;

/// The tokens of one text, and the state of the descent through them.
pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token>,
    /// The polynomial ring that the text declares.
    pub ring: Option<Ring>,
    pub tree: &'a mut Tree,
    pub notes: Notes<'a>,
    /// The names below this come from the caller's options.
    pub given_names: Name,
    /// The arguments of each name that is defined as `r(t) = ...`.
    pub signatures: FxHashMap<Name, Vec<Name>>,
    /// The value of each definition that has been read.
    pub values: FxHashMap<Name, Id>,
    /// The nodes that stand for points or vectors.
    pub points: FxHashMap<Id, Point>,
    /// The first use of a point that has no meaning. It ends the expression that holds it.
    pub misuse: Option<Error>,
    /// The nodes that derivatives and substitutions have gone through.
    pub derived_nodes: usize,
    /// The names that are unit vectors in the expression that is being read.
    pub units: Vec<Name>,
    pub applications: Vec<Application>,
    /// The next token of the expression that is being read.
    pub position: usize,
    /// Where that expression ends.
    pub end: usize,
    /// The levels of nesting around the position.
    pub depth: usize,
    /// Counts towards the next look at the clock.
    pub steps: usize,
    /// Whether a `|` would close an absolute value.
    pub in_bars: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        text: &'a str,
        is_system: bool,
        tree: &'a mut Tree,
        control: &'a Control,
    ) -> Result<Self> {
        if text.len() > MAX_TEXT_BYTES {
            let limit = MAX_TEXT_BYTES >> 20;
            return Err(Error::limit(format!("the equations are past the limit of {limit} MiB")));
        }
        control.reserve(text.len() as f64 * MEMORY_PER_BYTE, "reading the equations")?;
        let mut notes = Notes::new(control);
        let given_names = tree.names.len();
        let (tokens, ring) = lexer::tokens(text, is_system, tree, &mut notes)?;
        Ok(Self {
            text,
            tokens,
            ring,
            tree,
            given_names,
            units: Vec::new(),
            notes,
            signatures: FxHashMap::default(),
            values: FxHashMap::default(),
            points: FxHashMap::default(),
            misuse: None,
            derived_nodes: 0,
            applications: Vec::new(),
            position: 0,
            end: 0,
            depth: 0,
            steps: 0,
            in_bars: false,
        })
    }

    pub fn span(&self, range: Range<usize>) -> Span {
        let last = self.tokens.len() - 1;
        self.tokens[range.start.min(last)].span.to(self.tokens[range.end.max(1) - 1].span)
    }

    pub fn quote(&self, range: Range<usize>) -> String {
        self.span(range).quote(self.text)
    }

    /// The tokens between the bracket at `open` and its partner, which must be of its shape.
    pub fn inside(&self, open: usize) -> Result<Range<usize>> {
        let Kind::Open(shape, close) = self.tokens[open].kind else { return Ok(open..open) };
        if self.tokens[close].kind != Kind::Close(shape, open) {
            let message = format!("this bracket does not match `{}`", self.quote(open..open + 1));
            return Err(self.tokens[close].span.error(self.text, message));
        }
        Ok(open + 1..close)
    }

    /// Whether `range` is one pair of brackets with what they hold.
    pub fn is_group(&self, range: &Range<usize>) -> bool {
        !range.is_empty()
            && matches!(self.tokens[range.start].kind, Kind::Open(_, close) if close + 1 == range.end)
    }

    /// The positions in `range` that no bracket encloses. A group counts as its opening bracket.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |&index: &usize| match self.tokens.get(index)?.kind {
            Kind::Open(_, close) => Some(close + 1),
            _ => Some(index + 1),
        };
        std::iter::successors(Some(range.start), next).take_while(move |&index| index < range.end)
    }

    pub fn find(&self, range: Range<usize>, wanted: impl Fn(Kind) -> bool) -> Option<usize> {
        self.outermost(range).find(|&index| wanted(self.tokens[index].kind))
    }

    /// The parts of `range` between its outermost `separator`s.
    pub fn split(&self, range: Range<usize>, separator: Kind) -> Vec<Range<usize>> {
        let cuts = self.outermost(range.clone()).filter(|&i| self.tokens[i].kind == separator);
        let mut start = range.start;
        cuts.chain([range.end]).map(|cut| std::mem::replace(&mut start, cut + 1)..cut).collect()
    }

    /// The names in `range`, if it is a list of one or more with commas between.
    pub fn name_list(&self, range: Range<usize>) -> Option<Vec<Name>> {
        let name = |pair: &[Token]| match (pair[0].kind, pair.get(1).map(|token| token.kind)) {
            (Kind::Name(name), None | Some(Kind::Comma)) => Some(name),
            _ => None,
        };
        (range.len() % 2 == 1).then(|| self.tokens[range].chunks(2).map(name).collect())?
    }

    pub fn kind_at(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.kind)
    }

    /// The name that `range` starts with.
    pub fn first_name(&self, range: &Range<usize>) -> Option<Name> {
        match self.tokens[range.clone()].first()?.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Every name in `range`, at any depth.
    pub fn names_in(&self, range: Range<usize>) -> impl Iterator<Item = Name> {
        range.filter_map(|index| self.first_name(&(index..index + 1)))
    }

    /// Whether `range` has an `=` outside all brackets.
    pub fn is_equation(&self, range: &Range<usize>) -> bool {
        self.find(range.clone(), |kind| kind == Kind::Equals).is_some()
    }

    /// Whether `range` has an `=` at any depth.
    pub fn holds_equation(&self, range: &Range<usize>) -> bool {
        self.tokens[range.clone()].iter().any(|token| token.kind == Kind::Equals)
    }

    pub fn error(&self, range: Range<usize>, message: impl Into<String>) -> Error {
        self.span(range).error(self.text, message)
    }

    pub fn second_equals(&self, index: usize) -> Error {
        self.error(index..index + 1, "a second `=` in one statement")
            .with_help("put `;` or a new line between equations")
    }
}
