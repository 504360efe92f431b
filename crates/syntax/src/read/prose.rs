//! What is pasted along with the mathematics: comments, prompts and the set-up of a session.

use super::lexer::Lexer;
use super::rings::{Declaration, Dialect};
use super::token::{Gap, Kind};
use crate::tree::Span;
use implicitize_base::Result;

/// Prompts, with `#` for a number.
const PROMPTS: [&str; 15] = [
    ">>> ", "... ", ">> ", "> ", "sage: ", "....: ", "julia> ", "In[#]:=", "In[#]=", "In [#]:",
    "Out[#]=", "Out[#]:", "(%i#)", "(%o#)", "i# : ",
];

/// The first words of statements that set up another system, or its plot.
#[rustfmt::skip]
const SET_UP: [&str; 34] = [
    "import ", "from ", "var(", "init_printing(", // Python and Sage
    "restart", "with(", "unassign(", // Maple
    "Clear[", "ClearAll[", // Mathematica
    "load(", "kill(", // Maxima
    "LIB ", "option(", "quit", "exit", // Singular
    "loadPackage", "needsPackage", // Macaulay2
    "using ", "@variables ", // Julia
    "syms ", "clear", "clc", "close all", "figure", "hold on", "hold off", "grid on", "axis ", // MATLAB
    "axis(", "xlabel(", "ylabel(", "zlabel(", "title(", "legend(",
];

/// Calls that only show what has been defined.
pub(super) const PRINTERS: [&str; 4] = ["print", "pprint", "show", "disp"];

impl Lexer<'_, '_> {
    /// Passes over what opens a line and is no mathematics.
    pub fn start_line(&mut self) -> Result<()> {
        let is_list = self.ring.as_ref().is_some_and(|ring| ring.dialect == Dialect::Msolve);
        // A heading such as `vars:` is no part of that list.
        let is_heading = self.rest().trim_start_matches(char::is_alphabetic).starts_with(':');
        self.gap = if is_list && !is_heading { Gap::Space } else { Gap::Line };
        self.declaring = false;
        self.take_while(|c| matches!(c, ' ' | '\t' | '\u{feff}'));
        // Inside brackets a `>` may close a tuple, but Python's `...` is still a prompt.
        let outside = self.open.is_empty();
        let prompts = PROMPTS.iter().filter(|prompt| outside || prompt.starts_with('.'));
        self.position += prompts.filter_map(|p| prompt_length(self.rest(), p)).next().unwrap_or(0);
        let is_maxima = self.expression_is_open() && maxima_constant(self.rest()).is_some();
        if ["%", "//", "```"].iter().any(|mark| self.rest().starts_with(mark)) && !is_maxima {
            self.skip_line();
        }
        self.skip_leading_label()?;
        self.skip_set_up()
    }

    /// Whether what comes next must go on with an expression.
    pub fn expression_is_open(&self) -> bool {
        !self.open.is_empty() || self.tokens.last().is_some_and(|token| token.kind.wants_more())
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n' && c != '\r');
    }

    /// Passes over a comment that starts here, and tells whether there was one.
    pub fn skip_comment(&mut self) -> Result<bool> {
        let rest = self.rest();
        for (opening, closing) in [("(*", "*)"), ("/*", "*/")] {
            if let Some(inside) = rest.strip_prefix(opening) {
                let unclosed = || self.error(self.position, "this comment is never closed");
                self.position += inside.find(closing).ok_or_else(unclosed)? + 4;
                self.widen(Gap::Space);
                return Ok(true);
            }
        }
        // `t % 2`, `t // 2` and `t --u` are arithmetic, so these marks need more to be comments.
        let after_statement = self.tokens.last().is_some_and(|token| token.kind == Kind::Stop);
        let opens_comment = |mark: &&str| {
            rest.strip_prefix(mark).is_some_and(|comment| {
                let stands_apart = self.gap > Gap::None && comment.starts_with(' ');
                after_statement && *mark != "--" || stands_apart && is_prose(comment)
            })
        };
        let is_comment = rest.starts_with('#')
            || rest.starts_with('%') && self.latex
            || ["%", "//", "--"].iter().any(opens_comment) && maxima_constant(rest).is_none();
        if is_comment {
            self.skip_line();
        }
        Ok(is_comment)
    }

    /// Passes over the statements here that only set up another system, and takes in a ring.
    pub fn skip_set_up(&mut self) -> Result<()> {
        while self.open.is_empty() {
            let statement = self.rest().split([';', '\n', '\r', '#']).next().unwrap_or("");
            if let Some(declaration) = Declaration::of(statement) {
                return self.declare_ring(&declaration, statement.len());
            }
            if declares_symbols(statement) || only_shows(statement.trim()) {
                self.position += statement.len();
                break;
            }
            // Maple may end a statement with `:`, and Maxima with `$`.
            let first = statement.split([':', '$']).next().unwrap_or("");
            if !sets_up(first.trim()) || statement[first.len()..].starts_with(":=") {
                break;
            }
            self.position += statement.len().min(first.len() + 1);
        }
        Ok(())
    }

    /// Takes in a declaration that fills the next `length` bytes.
    pub fn declare_ring(&mut self, declaration: &Declaration, length: usize) -> Result<()> {
        let start = self.position;
        self.position += length;
        if self.ring.is_some() {
            return Err(self.error(start, "a second ring"));
        }
        // The fault of an msolve file is on the last line of its head.
        let line = self.text[start..self.position].rfind('\n').map_or(start, |end| start + end + 1);
        let span = Span::new(line, self.position);
        let ring = declaration.ring().map_err(|error| span.mark(self.text, error))?;
        ring.notes.iter().for_each(|note| self.notes.once(note.clone()));
        self.ring_names = ring.variables.iter().map(|name| self.tree.names.intern(name)).collect();
        self.ring = Some(ring);
        Ok(())
    }
}

/// The `pi`, `e` or `i` of the `%pi`, `%e` or `%i` that `text` starts with.
pub(super) fn maxima_constant(text: &str) -> Option<&str> {
    let word = text.strip_prefix('%')?.split(|c: char| !c.is_alphanumeric()).next()?;
    matches!(word, "pi" | "e" | "i").then_some(word)
}

/// The length of `prompt` at the start of `line`.
fn prompt_length(line: &str, prompt: &str) -> Option<usize> {
    let rest = match prompt.split_once('#') {
        None => line.strip_prefix(prompt)?,
        Some((before, after)) => {
            let number = line.strip_prefix(before)?;
            let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
            rest.strip_prefix(after).filter(|_| rest.len() < number.len())?
        }
    };
    Some(line.len() - rest.len())
}

/// Whether the line starts with words, and not with a formula.
fn is_prose(line: &str) -> bool {
    let line = line.split('\n').next().unwrap_or("");
    let is_word = |word: &str| {
        word.len() > 2
            && word.chars().all(char::is_alphabetic)
            && super::token::keyword(word).is_none_or(|kind| kind == Kind::Stop)
            && !crate::names::is_greek_name(word)
    };
    line.split_whitespace().take(2).any(|word| is_word(word.trim_end_matches([',', '.', ':'])))
}

fn sets_up(statement: &str) -> bool {
    let starts = |word: &&str| {
        statement.strip_prefix(word).is_some_and(|rest| {
            // `clear all` is a command, and `clearance` and `clear + 1` are not.
            !word.ends_with(char::is_alphabetic)
                || !rest.starts_with(char::is_alphanumeric) && !rest.contains(['+', '-', '*', '^'])
        })
    };
    SET_UP.iter().any(starts) && !statement.contains('=')
}

fn declares_symbols(statement: &str) -> bool {
    let letters = |text: &str| text.matches(char::is_alphabetic).collect::<String>();
    // `u, v = np.meshgrid(u, v)` leaves the parameters what they were.
    let is_grid = statement.split_once("meshgrid(").is_some_and(|(head, arguments)| {
        head.split_once('=').is_some_and(|(names, _)| letters(names) == letters(arguments))
    });
    is_grid || ["symbols(", "Symbol(", "= var("].iter().any(|call| statement.contains(call))
}

/// Whether the statement is Matplotlib's, or prints names.
fn only_shows(statement: &str) -> bool {
    let calls_method = |object: &&str| {
        let value = statement.split_once(" = ").map_or(statement, |(_, value)| value);
        let method = statement.strip_prefix(object).or_else(|| value.strip_prefix(object));
        method.is_some_and(|method| method.starts_with(char::is_alphabetic))
    };
    let prints_names = |printer: &&str| {
        let arguments = statement.strip_prefix(printer).and_then(|call| call.strip_prefix('('));
        arguments.is_some_and(|arguments| !arguments.contains(['(', '[']))
    };
    ["plt.", "ax.", "fig."].iter().any(calls_method) || PRINTERS.iter().any(prints_names)
}
