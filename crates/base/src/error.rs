//! The one error type of the workspace.

use std::fmt;
use std::ops::Range;

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, in the terms that a caller acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input or the options are wrong.
    Input,
    /// The input is valid, but it has no answer, or the method could not certify one.
    NoAnswer,
    /// The work would pass a limit on size, memory or time.
    Limit,
    /// The caller cancelled the work.
    Cancelled,
}

/// A place in a text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    excerpt: String,
    marked: Range<usize>,
}

impl Location {
    /// Characters shown on either side of the place, so that a long line stays readable.
    const CONTEXT: usize = 40;

    fn new(text: &str, span: Range<usize>) -> Self {
        let start =
            (0..=span.start.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let (before, after) = text.split_at(start);
        let head = before.rsplit('\n').next().unwrap_or("");
        let tail = after.lines().next().unwrap_or("");
        let column = head.chars().count();
        let width = tail.char_indices().take_while(|&(i, _)| start + i < span.end).count();
        let (shown, width) = (column.min(Self::CONTEXT), width.clamp(1, Self::CONTEXT));
        let excerpt = (head.chars().skip(column - shown))
            .chain(tail.chars().take(width + Self::CONTEXT))
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let line = before.matches('\n').count() + 1;
        Self { line, column: column + 1, excerpt, marked: shown..shown + width }
    }
}

/// A failure with its cause and, for bad input, its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    location: Option<Location>,
    help: Option<String>,
}

impl Error {
    /// An error of the given kind. Messages start in lower case and have no full stop.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { kind, message, file: None, location: None, help: None }))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place or the advice.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the input text the fault lies.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// Advice on what to do instead.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

/// Constructors for the crates of this workspace.
#[doc(hidden)]
impl Error {
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub fn no_answer(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NoAnswer, message)
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// `action` reads like "cannot read model.igs".
    pub fn io(action: impl fmt::Display, cause: &std::io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("{action}: {cause}"))
    }

    /// Points at the bytes `span` of `text`.
    pub fn at(mut self, text: &str, span: Range<usize>) -> Self {
        self.0.location = Some(Location::new(text, span));
        self
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// Puts `context`, such as "piece 7", before the message.
    pub fn within(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, location, help, .. } = &*self.0;
        if let Some(file) = file {
            write!(f, "{file}{}", if location.is_some() { ", " } else { ": " })?;
        }
        match location {
            Some(Location { line, column, excerpt, marked }) => {
                writeln!(f, "line {line}, column {column}: {message}\n    {excerpt}")?;
                write!(f, "    {}{}", " ".repeat(marked.start), "^".repeat(marked.len()))?;
            }
            None => f.write_str(message)?,
        }
        help.iter().try_for_each(|help| write!(f, "\nhelp: {help}"))
    }
}

impl std::error::Error for Error {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let text = "x = 1\r\ny = θ + erf(θ)\r\n";
        let start = text.find("erf").unwrap();
        let error = Error::input("unknown function").at(text, start..start + 3).in_file("a.txt");
        let expected =
            "a.txt, line 2, column 9: unknown function\n    y = θ + erf(θ)\n            ^^^";
        assert_eq!(error.to_string(), expected);
    }

    #[test]
    fn a_span_past_the_end_points_at_the_end() {
        let error = Error::input("unclosed").at("x = (", 9..12);
        assert_eq!(error.location().map(|l| (l.line, l.column)), Some((1, 6)));
    }
}
