//! The numbers in SVG attributes, which may follow each other with nothing between.

use implicitize_algebra::RBig;
use implicitize_base::{Error, Result, shorten};
use implicitize_spline::Number;

/// The part of an attribute that is still to be read, past any separators.
pub struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.trim_start_matches(|c: char| c.is_whitespace() || c == ','))
    }

    pub fn rest(&self) -> &'a str {
        self.0
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.0.split_at(length);
        *self = Self::new(rest);
        taken
    }

    /// Takes the next character if `accept` holds for it.
    pub fn sign(&mut self, accept: impl Fn(&u8) -> bool) -> Option<u8> {
        let byte = self.0.bytes().next().filter(u8::is_ascii).filter(accept)?;
        self.take(1);
        Some(byte)
    }

    /// Takes the letters that come next.
    pub fn name(&mut self) -> &'a str {
        self.take(self.0.bytes().take_while(u8::is_ascii_alphabetic).count())
    }

    /// Takes the longest number that comes next: `1.5.5-2` is three of them.
    pub fn number(&mut self) -> Result<RBig> {
        let bytes = self.0.as_bytes();
        let one_of = |at: usize, set: &[u8]| {
            at + usize::from(bytes.get(at).is_some_and(|byte| set.contains(byte)))
        };
        let digits =
            |at: usize| at + bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mantissa = digits(one_of(digits(one_of(0, b"+-")), b"."));
        let power = one_of(one_of(mantissa, b"eE"), b"+-");
        let has_power = one_of(mantissa, b"eE") > mantissa && digits(power) > power;
        match if has_power { digits(power) } else { mantissa } {
            0 => Err(self.expected("a number")),
            length => Ok(Number::parse(self.take(length))?.exact()),
        }
    }

    pub fn pair(&mut self) -> Result<[RBig; 2]> {
        Ok([self.number()?, self.number()?])
    }

    /// Takes a flag of an arc, which is one digit.
    pub fn flag(&mut self) -> Result<bool> {
        self.sign(|byte| b"01".contains(byte))
            .map(|byte| byte == b'1')
            .ok_or_else(|| self.expected("a flag, 0 or 1"))
    }

    pub fn expected(&self, what: &str) -> Error {
        Error::input(match self.0 {
            "" => format!("expected {what}, but the attribute ends"),
            rest => format!("expected {what}, found `{}`", shorten(rest)),
        })
    }
}
