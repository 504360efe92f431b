//! Text to tokens, with every bracket matched.

use super::label::bracketed_label;
use super::rings::{Declaration, Ring};
use super::token::{self, Bracket, Gap, Kind, Token, is_word_start};
use crate::limits::{CHECK_INTERVAL, MAX_NESTING, too_deep};
use crate::names::Name;
use crate::notes::Notes;
use crate::tree::{Span, Tree};
use implicitize_algebra::{IBig, RBig};
use implicitize_base::{Error, Result};
use rustc_hash::FxHashSet;

pub(super) struct Lexer<'a, 'b> {
    pub text: &'a str,
    pub position: usize,
    pub tokens: Vec<Token>,
    pub gap: Gap,
    /// Whether the text has LaTeX commands, so that its letters are single symbols.
    pub latex: bool,
    /// The open brackets, innermost last.
    pub open: Vec<usize>,
    /// Whether a column vector is open, in which a line break is a comma.
    pub in_column: bool,
    /// Whether a colon has come on this line, so that names are being declared.
    pub declaring: bool,
    /// The last equation number that was a whole number, or 0.
    pub last_label: u64,
    /// The ring that the text declares, and its variables.
    pub ring: Option<Ring>,
    pub ring_names: FxHashSet<Name>,
    /// The words that are defined as `r[q_] := ...`, so that `r[q]` is no subscript.
    pub functions: FxHashSet<String>,
    /// The position of the bracket of the last `Eq(a, b)`, whose comma is an `=`.
    pub equation_bracket: Option<usize>,
    /// The position of the bracket of the last `@(t)`, which an arrow follows.
    pub handle_bracket: Option<usize>,
    pub tree: &'a mut Tree,
    pub notes: &'a mut Notes<'b>,
}

/// The tokens of `text`, and the ring that it declares.
pub(super) fn tokens(
    text: &str,
    is_system: bool,
    tree: &mut Tree,
    notes: &mut Notes,
) -> Result<(Vec<Token>, Option<Ring>)> {
    let has_command = |line: &str| {
        let code = line.split(['#', '"']).next().unwrap_or("");
        code.split('\\').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    };
    let mut lexer = Lexer {
        text,
        position: 0,
        tokens: Vec::new(),
        gap: Gap::Line,
        latex: text.lines().any(has_command),
        open: Vec::new(),
        in_column: false,
        declaring: false,
        last_label: 0,
        ring: None,
        ring_names: FxHashSet::default(),
        functions: FxHashSet::default(),
        equation_bracket: None,
        handle_bracket: None,
        tree,
        notes,
    };
    // Outside a system, `t`, `0` and `t^2` on three lines are a curve.
    let msolve =
        Declaration::of_msolve(text).filter(|(head, _)| is_system || head.variables.len() > 1);
    if let Some((head, length)) = msolve {
        lexer.declare_ring(&head, length)?;
    }
    lexer.start_line()?;
    for step in 1.. {
        let Some(c) = lexer.rest().chars().next() else { break };
        lexer.step(c)?;
        if step % CHECK_INTERVAL == 0 {
            lexer.notes.control.check()?;
        }
    }
    match lexer.open.last() {
        Some(&open) => Err(lexer.tokens[open].span.error(text, "this bracket is never closed")),
        None => Ok((lexer.tokens, lexer.ring)),
    }
}

impl<'a> Lexer<'a, '_> {
    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    pub fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    pub fn widen(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    pub fn error(&self, start: usize, message: impl Into<String>) -> Error {
        Span::new(start, self.position.max(start + 1)).error(self.text, message)
    }

    /// Adds a token that runs from `start` to the present position.
    pub fn push(&mut self, mut kind: Kind, start: usize) -> Result<()> {
        let (span, index) = (Span::new(start, self.position), self.tokens.len());
        match &mut kind {
            Kind::Open(..) if self.open.len() == MAX_NESTING => {
                return Err(span.mark(self.text, too_deep()));
            }
            Kind::Open(..) => self.open.push(index),
            Kind::Close(_, partner) => {
                let unopened = || span.error(self.text, "this bracket closes nothing");
                *partner = self.open.pop().ok_or_else(unopened)?;
                if let Kind::Open(_, close) = &mut self.tokens[*partner].kind {
                    *close = index;
                }
            }
            Kind::Comma if self.equation_bracket.is_some_and(|i| self.open.last() == Some(&i)) => {
                kind = Kind::Equals;
            }
            Kind::Colon => self.declaring = true,
            Kind::Equals => self.declaring = false,
            _ => {}
        }
        self.tokens.push(Token { kind, span, gap: std::mem::replace(&mut self.gap, Gap::None) });
        match kind {
            Kind::Close(_, open) if self.handle_bracket == Some(open) => {
                self.push(Kind::Arrow, start)
            }
            _ => Ok(()),
        }
    }

    fn step(&mut self, c: char) -> Result<()> {
        let (start, rest) = (self.position, self.rest());
        let digit_follows = rest[c.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
        if "#%/(-".contains(c) && self.skip_comment()? {
            return Ok(());
        }
        if "([.-…".contains(c) && self.skip_trailing_label()? {
            return Ok(());
        }
        match c {
            '0'..='9' => return self.number(),
            '.' if digit_follows => return self.number(),
            '.' if continuation(rest) > 0 => {
                self.position += continuation(rest);
                self.widen(Gap::Space);
            }
            '\\' => return self.command(),
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
                self.position += c.len_utf8();
                self.start_line()?;
            }
            ';' => {
                self.visible(c)?;
                self.skip_set_up()?;
            }
            '$' => {
                self.position += 1;
                self.widen(Gap::Line);
            }
            '@' if rest.starts_with("@(") => {
                self.position += 1;
                self.handle_bracket = Some(self.tokens.len());
            }
            // The hat or the arrow of a unit vector.
            '\u{302}' | '\u{20d7}' if self.text[..start].ends_with(['i', 'j', 'k', 'r']) => {
                self.position += c.len_utf8();
            }
            _ if is_blank(c) && !rest.starts_with("&&") => {
                self.position += c.len_utf8();
                self.widen(Gap::Space);
            }
            _ => return self.visible(c),
        }
        Ok(())
    }

    fn visible(&mut self, c: char) -> Result<()> {
        let start = self.position;
        if let Some((kind, length)) = token::sign(self.rest()) {
            self.position += length;
            return self.push(self.angle_bracket(kind, start), start);
        }
        if is_word_start(c) {
            return self.word();
        }
        if token::superscript(c).is_some() {
            return self.raised();
        }
        if c == '%' && self.maxima_constant()? {
            return Ok(());
        }
        if let Some(length) = self.string_length(c) {
            self.position += length;
            return self.push(Kind::Text, start);
        }
        self.position += c.len_utf8();
        let follows_name = self.gap == Gap::None
            && self.tokens.last().is_some_and(|t| matches!(t.kind, Kind::Name(_) | Kind::Prime));
        if let Some(count) = token::primes(c).filter(|_| follows_name) {
            return (0..count).try_for_each(|_| self.push(Kind::Prime, start));
        }
        if let Some((p, q)) = token::vulgar_fraction(c) {
            return self.push_number(RBig::from_parts(p.into(), q.into()), start);
        }
        if c == '.' && ends_sentence(self.rest()) {
            return self.push(Kind::Stop, start);
        }
        let error = self.error(start, format!("unexpected character `{}`", c.escape_debug()));
        Err(match c {
            '±' | '∓' => error.with_help("give each choice of sign on its own"),
            '\'' | '′' => error.with_help("a name has letters, digits and `_`, as in `x1`"),
            '.' => error.with_help("write a product with `*`"),
            _ => error,
        })
    }

    /// The length of the string that opens here with `quote`, if an argument can start here.
    fn string_length(&self, quote: char) -> Option<usize> {
        let last = self.tokens.last()?.kind;
        let starts_argument = matches!(last, Kind::Comma | Kind::Equals | Kind::Arrow);
        if !matches!(quote, '"' | '\'') || !starts_argument || self.open.is_empty() {
            return None;
        }
        let inside = &self.rest()[1..];
        let end = inside.find([quote, '\n'])?;
        inside[end..].starts_with(quote).then_some(end + 2)
    }

    /// `<` opens a tuple where no comparison can stand, and the next `>` closes it.
    fn angle_bracket(&self, kind: Kind, start: usize) -> Kind {
        let last = self.tokens.last().map(|token| token.kind);
        let innermost = self.open.last().map(|&open| self.tokens[open].kind);
        match &self.text[start..self.position] {
            "<" if self.gap == Gap::Line
                || matches!(last, Some(Kind::Equals | Kind::Arrow | Kind::Open(..))) =>
            {
                Kind::Open(Bracket::Angle, 0)
            }
            ">" if matches!(innermost, Some(Kind::Open(Bracket::Angle, _))) => {
                Kind::Close(Bracket::Angle, 0)
            }
            _ => kind,
        }
    }

    /// A run of raised characters, as `^(...)`.
    fn raised(&mut self) -> Result<()> {
        let start = self.position;
        let run = self.take_while(|c| token::superscript(c).is_some());
        let plain: String = run.chars().filter_map(token::superscript).collect();
        let mut rest = &plain[..];
        self.push(Kind::Caret, start)?;
        self.push(Kind::Open(Bracket::Curly, 0), start)?;
        while !rest.is_empty() {
            let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
            let (piece, after) = rest.split_at(digits.max(1));
            match (piece.parse::<IBig>(), token::sign(piece)) {
                (_, Some((kind, _))) => self.push(kind, start)?,
                (Ok(value), _) => self.push_number(value.into(), start)?,
                _ => self.push_word(piece, start)?,
            }
            rest = after;
        }
        self.push(Kind::Close(Bracket::Curly, 0), start)
    }
}

/// Whether a full stop before `rest` ends a sentence, and is no sign of a product.
fn ends_sentence(rest: &str) -> bool {
    let next = rest.trim_start_matches(' ');
    !rest.starts_with(|c: char| c.is_alphanumeric() || "( ".contains(c))
        || next.starts_with(['\n', '\\', '$'])
        || next.len() < rest.len() && bracketed_label(next).is_some()
}

/// The length of the `...` and the line end with which MATLAB continues a line, or 0.
fn continuation(text: &str) -> usize {
    let line_end = text.strip_prefix("...").map(|rest| rest.trim_start_matches([' ', '\r']));
    line_end.and_then(|end| end.strip_prefix('\n')).map_or(0, |next| text.len() - next.len())
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '&' | '~' | '\u{200b}' | '\u{2061}' | '\u{2060}' | '\u{feff}')
}
