//! Files that are a stream of numbers.

use implicitize_base::{Control, Error, Result, shorten};
use implicitize_spline::Number;
use std::ops::Range;

/// The words of a text, between white space, commas and `#` comments.
#[derive(Clone)]
pub struct Words<'a> {
    text: &'a str,
    control: &'a Control,
    /// The last word read.
    span: Range<usize>,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, control: &'a Control) -> Self {
        Self { text, control, span: 0..0 }
    }

    /// Where the next word starts, and whether a line ends before it.
    fn gap(&self) -> (usize, bool) {
        let (mut comment, mut broken) = (false, false);
        let length = self.text.as_bytes()[self.span.end..].iter().position(|&b| {
            broken |= b == b'\n';
            comment = b == b'#' || comment && b != b'\n';
            !comment && !is_separator(b)
        });
        length.map_or((self.text.len(), true), |length| (self.span.end + length, broken))
    }

    pub fn word(&mut self) -> Option<&'a str> {
        let start = self.gap().0;
        let length = self.text.as_bytes()[start..]
            .iter()
            .take_while(|&&b| !is_separator(b) && b != b'#')
            .count();
        (length > 0).then(|| {
            self.span = start..start + length;
            &self.text[self.span.clone()]
        })
    }

    /// The next word and the others on its line.
    pub fn line(&mut self) -> impl Iterator<Item = &'a str> {
        let mut first = true;
        std::iter::from_fn(move || {
            (std::mem::take(&mut first) || !self.ends_line()).then(|| self.word()).flatten()
        })
    }

    /// Whether the last word read is the last on its line.
    pub fn ends_line(&self) -> bool {
        self.gap().1
    }

    pub fn is_finished(&self) -> bool {
        self.gap().0 == self.text.len()
    }

    /// Fails once the work should stop.
    pub fn check(&self) -> Result<()> {
        self.control.check()
    }

    /// Points `error` at the last word read.
    pub fn place(&self, error: Error) -> Error {
        error.at(self.text, self.span.clone())
    }

    fn expect(&mut self, what: &str) -> Result<&'a str> {
        self.word().ok_or_else(|| {
            self.place(Error::input(format!("the file ends where {what} should follow")))
        })
    }

    /// A whole number that is not negative. It may be any size, so it must not size an allocation.
    pub fn count(&mut self, what: &str) -> Result<usize> {
        self.control.check()?;
        let word = self.expect(what)?;
        word.parse().map_err(|_| {
            self.place(Error::input(format!("expected {what}, found `{}`", shorten(word))))
        })
    }

    pub fn number(&mut self, what: &str) -> Result<Number> {
        Number::parse(self.expect(what)?).map_err(|error| self.place(error))
    }

    /// The next `count` numbers. Memory grows only as they are found.
    pub fn numbers(&mut self, count: usize, what: &str) -> Result<Vec<Number>> {
        let mut numbers = Vec::with_capacity(count.min(64));
        while numbers.len() < count {
            if numbers.len() % 4096 == 4095 {
                self.control.check()?;
            }
            numbers.push(self.number(what)?);
        }
        Ok(numbers)
    }

    /// Fails if any word is left after `what`.
    pub fn finish(mut self, what: impl std::fmt::Display) -> Result<()> {
        match self.word() {
            Some(_) => Err(self.place(Error::input(format!("the file goes on after {what}")))),
            None => Ok(()),
        }
    }
}

fn is_separator(byte: u8) -> bool {
    // DOS ended its text files with the byte 26.
    byte.is_ascii_whitespace() || matches!(byte, b',' | 26)
}
