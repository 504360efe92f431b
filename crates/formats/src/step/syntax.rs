//! The exchange structure of ISO 10303-21: numbered instances with nested lists of values.

use implicitize_base::{Error, Result, shorten};
use implicitize_spline::Number;
use std::borrow::Cow;
use std::ops::Range;

/// The deepest nesting of lists. Real files reach 4.
const MAX_DEPTH: usize = 64;

/// One attribute of an entity.
#[derive(Debug)]
pub enum Value<'a> {
    /// A number, an enumeration such as `.MILLI.`, `$` or `*`.
    Word(Cow<'a, str>),
    Text(&'a str),
    Reference(u64),
    /// A list, or the contents of a typed value such as `LENGTH_MEASURE(25.4)`.
    List(Vec<Value<'a>>),
}

impl<'a> Value<'a> {
    pub fn list(&self) -> Result<&[Value<'a>]> {
        match self {
            Self::List(values) => Ok(values),
            _ => Err(self.is_not("a list")),
        }
    }

    /// What `read` makes of each member of a list.
    pub fn each<T>(&self, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.list()?.iter().map(read).collect()
    }

    pub fn number(&self) -> Result<Number> {
        match self {
            Self::Word(word) => Number::parse(word),
            Self::List(typed) if typed.len() == 1 => typed[0].number(),
            _ => Err(self.is_not("a number")),
        }
    }

    pub fn real(&self) -> Result<f64> {
        self.number().map(|number| number.to_f64())
    }

    /// Whether it is anything but `.F.`.
    pub fn is_true(&self) -> bool {
        self.word() != Some(".F.")
    }

    pub fn count(&self) -> Result<usize> {
        self.word().and_then(|word| word.parse().ok()).ok_or_else(|| self.is_not("a whole number"))
    }

    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    pub fn reference(&self) -> Result<u64> {
        match self {
            Self::Reference(id) => Ok(*id),
            _ => Err(self.is_not("a reference")),
        }
    }

    /// Adds every reference in this value to `found`.
    fn references(&self, found: &mut Vec<u64>) {
        match self {
            Self::Reference(id) => found.push(*id),
            Self::List(values) => values.iter().for_each(|value| value.references(found)),
            _ => {}
        }
    }

    fn is_not(&self, expected: &str) -> Error {
        let found = match self {
            Self::Word(word) => format!("`{}`", shorten(word)),
            Self::Text(_) => "a string".into(),
            Self::Reference(id) => format!("#{id}"),
            Self::List(_) => "a list".into(),
        };
        Error::input(format!("expected {expected}, found {found}"))
    }
}

/// A numbered entity. A complex one has several parts, each with only its own attributes.
#[derive(Debug)]
pub struct Instance<'a> {
    pub id: u64,
    /// Where its number stands.
    pub span: Range<usize>,
    pub parts: Vec<(Cow<'a, str>, Vec<Value<'a>>)>,
}

impl<'a> Instance<'a> {
    /// The attributes of the part called `name`.
    pub fn part(&self, name: &str) -> Option<&[Value<'a>]> {
        self.parts.iter().find(|part| part.0 == name).map(|part| &part.1[..])
    }

    /// The last `N` attributes of the part called `name`. A simple entity lists those of its
    /// supertypes first and a complex one does not, so these are the same in both.
    pub fn last<const N: usize>(&self, name: &str) -> Result<&[Value<'a>; N]> {
        let values = self.part(name).ok_or_else(|| Error::input(format!("it is no {name}")))?;
        values
            .last_chunk()
            .ok_or_else(|| Error::input(format!("it has too few attributes for {name}")))
    }

    /// The first of `names` that one of its parts has.
    pub fn kind<'n>(&self, names: &[&'n str]) -> Result<&'n str> {
        let found = names.iter().copied().find(|name| self.part(name).is_some());
        found.ok_or_else(|| {
            let name = self.names().max_by_key(|name| name.len()).unwrap_or_default();
            Error::no_answer(format!("{} is not read here", shorten(name)))
        })
    }

    /// The entities that it refers to.
    pub fn references(&self) -> Vec<u64> {
        let mut found = Vec::new();
        self.parts.iter().flat_map(|part| &part.1).for_each(|value| value.references(&mut found));
        found
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| &*part.0)
    }
}

#[derive(PartialEq)]
enum Token<'a> {
    Sign(u8),
    Word(Cow<'a, str>),
    Text(&'a str),
}

/// Reads the instances of a file one by one.
pub struct Parser<'a> {
    text: &'a str,
    /// The last token read.
    span: Range<usize>,
    /// Whether it is within a data section, where every statement is an instance.
    in_data: bool,
}

impl<'a> Parser<'a> {
    /// A parser at the byte `start`, where a statement begins.
    pub fn new(text: &'a str, start: usize) -> Self {
        Self { text, span: start..start, in_data: false }
    }

    /// The next instance, or `None` at the mark that ends the file.
    pub fn instance(&mut self) -> Result<Option<Instance<'a>>> {
        loop {
            match self.token()? {
                Token::Word(word) if word == "END-ISO-10303-21" => return Ok(None),
                Token::Word(word) if word.starts_with('#') => {
                    let (id, span) = (self.id(&word)?, self.span.clone());
                    let parts =
                        self.parts().map_err(|error| error.within(format_args!("entity #{id}")))?;
                    return Ok(Some(Instance { id, span, parts }));
                }
                Token::Sign(b';') => {}
                Token::Word(word) if word == "ENDSEC" => self.in_data = false,
                _ if self.in_data => return Err(self.error("expected an entity such as `#1=...;`")),
                // These sections of the third edition list addresses, which are no tokens.
                Token::Word(word) if word == "REFERENCE" || word == "ANCHOR" => {
                    let rest = &self.text[self.span.end..];
                    self.span.end += rest.find("ENDSEC").unwrap_or(rest.len());
                }
                // The other sections hold no geometry.
                first => {
                    self.in_data = first == Token::Word("DATA".into());
                    while self.token()? != Token::Sign(b';') {}
                }
            }
        }
    }

    fn parts(&mut self) -> Result<Vec<(Cow<'a, str>, Vec<Value<'a>>)>> {
        self.expect(b'=')?;
        let mut parts = Vec::new();
        let complex = self.take(b'(');
        while parts.is_empty() || complex && !self.take(b')') {
            let Token::Word(name) = self.token()? else {
                return Err(self.error("expected the name of an entity"));
            };
            self.expect(b'(')?;
            parts.push((name, self.list(0)?));
        }
        self.expect(b';')?;
        Ok(parts)
    }

    /// The values up to the closing bracket.
    fn list(&mut self, depth: usize) -> Result<Vec<Value<'a>>> {
        if depth > MAX_DEPTH {
            return Err(Error::limit(format!("lists are nested past the limit of {MAX_DEPTH}"))
                .at(self.text, self.span.clone()));
        }
        let mut values = Vec::new();
        while !self.take(b')') {
            if !values.is_empty() {
                self.expect(b',')?;
            }
            values.push(match self.token()? {
                Token::Text(text) => Value::Text(text),
                Token::Word(word) if word.starts_with('#') => Value::Reference(self.id(&word)?),
                Token::Word(_) if self.take(b'(') => Value::List(self.list(depth + 1)?),
                Token::Word(word) => Value::Word(word),
                Token::Sign(b'(') => Value::List(self.list(depth + 1)?),
                Token::Sign(_) => return Err(self.error("expected a value")),
            });
        }
        Ok(values)
    }

    fn id(&self, word: &str) -> Result<u64> {
        word[1..].parse().map_err(|_| self.error("expected the number of an entity"))
    }

    /// Passes `sign` if it comes next.
    fn take(&mut self, sign: u8) -> bool {
        let start = self.next_start();
        let found = self.text.as_bytes().get(start) == Some(&sign);
        if found {
            self.span = start..start + 1;
        }
        found
    }

    fn expect(&mut self, sign: u8) -> Result<()> {
        if self.token()? == Token::Sign(sign) {
            Ok(())
        } else {
            Err(self.error(format!("expected `{}`", sign as char)))
        }
    }

    /// Where the next token starts, after white space and comments.
    fn next_start(&self) -> usize {
        let mut rest = self.text[self.span.end..].trim_ascii_start();
        while let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after.trim_ascii_start());
        }
        self.text.len() - rest.len()
    }

    fn token(&mut self) -> Result<Token<'a>> {
        let start = self.next_start();
        let rest = &self.text[start..];
        let is_sign = |byte: u8| matches!(byte, b'(' | b')' | b',' | b';' | b'=');
        let (length, token) = match rest.bytes().next() {
            None => {
                return Err(
                    self.error("the file ends before `END-ISO-10303-21;`, so it is cut short")
                );
            }
            Some(sign) if is_sign(sign) => (1, Token::Sign(sign)),
            Some(b'\'') => {
                self.span = start..start + 1;
                let length = string_length(rest)
                    .ok_or_else(|| self.error("the file ends inside this string"))?;
                (length, Token::Text(&rest[1..length - 1]))
            }
            Some(_) => {
                let more =
                    rest.bytes().skip(1).take_while(|&b| !is_sign(b) && !matches!(b, b'\'' | b'/'));
                let word = rest[..1 + more.count()].trim_ascii_end();
                // Some writers break their lines at a fixed column, even inside a number.
                if word.bytes().any(|b| b == b'\n' || b == b'\r' || b.is_ascii_lowercase()) {
                    (
                        word.len(),
                        Token::Word(word.replace(['\n', '\r'], "").to_ascii_uppercase().into()),
                    )
                } else {
                    (word.len(), Token::Word(word.into()))
                }
            }
        };
        self.span = start..start + length;
        Ok(token)
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).at(self.text, self.span.clone())
    }
}

/// The length of the string that `text` starts with. A doubled quote does not end it.
fn string_length(text: &str) -> Option<usize> {
    let mut length = 1;
    loop {
        length += text[length..].find('\'')? + 1;
        let (before, after) = (&text[..length - 1], &text[length..]);
        // Nor does the quote in `\S\'`, a section sign, unless that is plainly the end of a path.
        let is_shifted =
            before.ends_with(r"\S\") && !after.trim_ascii_start().starts_with([',', ')']);
        if after.starts_with('\'') && !(is_shifted && after[1..].starts_with([',', ')'])) {
            length += 1;
        } else if !is_shifted {
            return Some(length);
        }
    }
}
