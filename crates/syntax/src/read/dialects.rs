//! Words as other systems write them: wrappers, indices in brackets, methods and constants.

use super::lexer::Lexer;
use super::prose::{PRINTERS, maxima_constant};
use super::rings::Dialect;
use super::token::{self, Bracket, Command, Kind};
use crate::names::{is_customary_parameter, is_customary_polynomial, is_letter};
use implicitize_algebra::{IBig, RBig};
use implicitize_base::Result;

/// Words that wrap a tuple or an expression, and do not change its value.
#[rustfmt::skip]
const WRAPPERS: [&str; 17] = [
    "Matrix", "matrix", "vector", "Vector", "array", "Integer", "tuple", "expand", "Expand",
    "simplify", "Simplify", "FullSimplify", "ratsimp", "trigsimp", "Together", "Factor", "Evaluate",
];

/// Words that make a number exact, as in `S(1)/3`. Before anything else they are names.
const NUMBER_TYPES: [&str; 12] =
    ["S", "N", "evalf", "sympify", "sym", "QQ", "ZZ", "RR", "Float", "float", "mpf", "Rational"];

/// The most bytes of an index in brackets.
const LONGEST_INDEX: usize = 24;

impl<'a> Lexer<'a, '_> {
    /// Whether `word` leaves what its bracket holds as it is.
    pub fn only_wraps(&self, word: &str) -> bool {
        let rest = self.rest();
        if WRAPPERS.contains(&word) || PRINTERS.contains(&word) {
            return rest.starts_with('(')
                || rest.starts_with('[') && word.starts_with(char::is_uppercase);
        }
        let number = rest.strip_prefix('(').filter(|_| NUMBER_TYPES.contains(&word));
        number.is_some_and(|number| {
            number
                .trim_start_matches(|c: char| c.is_ascii_digit() || " ./-".contains(c))
                .starts_with(')')
        })
    }

    /// Whether what comes next is an argument, which makes the unreserved `word` the token `kind`.
    pub fn argument_follows(&self, word: &str, kind: Kind) -> bool {
        let next = self.rest().trim_start_matches(' ');
        let has_bracket = next.starts_with(['(', '[', '{']);
        let has_word = next.starts_with(|c: char| c.is_alphanumeric() || c == '\\');
        match kind {
            Kind::Function(_) => has_bracket || has_word && !self.declaring,
            // Macaulay2 writes `gens gb I`, but Singular's `ideal I = ...` gives a type.
            Kind::Command(_) if has_word => {
                let after_word = next.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
                let after_word = after_word.trim_start_matches(' ');
                (self.ring.is_some() || matches!(word, "gb" | "gens"))
                    && !after_word.starts_with('=')
            }
            _ => has_bracket,
        }
    }

    /// Reads Sage's `I.groebner_basis(...)` as `groebner_basis(I, ...)`, and `R.ideal` as `ideal`.
    pub fn method(&mut self, object: &str, start: usize) -> Result<bool> {
        let Some(call) = self.rest().strip_prefix('.') else { return Ok(false) };
        let method = call.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
        let Some(kind @ Kind::Command(command)) = token::unreserved(method) else {
            return Ok(false);
        };
        self.position += 1 + method.len();
        self.push(kind, start)?;
        if command != Command::Ideal && self.eat("(") {
            self.push(Kind::Open(Bracket::Round, 0), start)?;
            self.push_word(object, start)?;
            self.push(Kind::Comma, start)?;
        }
        Ok(true)
    }

    /// Makes indices part of the name: `a[1]` is `a1`, `v[i]` is `v_i` and `a[1, 2]` is `a1_2`.
    pub fn add_indices(&mut self, word: &mut String, start: usize) -> Result<()> {
        // `f[x]` and `Erf[x]` are functions, and LaTeX has square brackets for grouping.
        let takes_letters = is_letter(word)
            && !is_customary_polynomial(word)
            && !self.latex
            && !self.functions.contains(word);
        let is_number =
            |index: &str| !index.is_empty() && index.bytes().all(|b| b.is_ascii_digit());
        let is_index = |index: &str| {
            let is_word = index.starts_with(|c: char| c.is_ascii_alphabetic())
                && index.bytes().all(|b| b.is_ascii_alphanumeric())
                && token::keyword(index).is_none();
            is_number(index) || takes_letters && is_word && !is_customary_parameter(index)
        };
        let stem = word.len();
        while let Some((inside, length)) = self.bracketed_index(word) {
            let indices: Vec<&str> = inside.split(',').map(str::trim).collect();
            if inside.ends_with('_') {
                self.functions.insert(word.clone());
            }
            let is_shifted = inside.split_once(['+', '-']).is_some_and(|(counter, shift)| {
                matches!(counter.trim(), "i" | "j" | "k" | "n") && is_number(shift.trim())
            });
            if takes_letters && is_shifted {
                self.position += length;
                let message = format!("`{word}[{inside}]` may be an index or a product");
                let help = format!("give it a plain name, or write `{word}*({inside})`");
                return Err(self.error(start, message).with_help(help));
            }
            if !indices.iter().all(|index| is_index(index)) {
                break;
            }
            for index in indices {
                if word.len() > stem || !is_number(index) {
                    word.push('_');
                }
                word.push_str(index);
            }
            self.position += length;
        }
        Ok(())
    }

    /// What the brackets that follow `word` hold, if they can hold an index, and their length.
    fn bracketed_index(&self, word: &str) -> Option<(&'a str, usize)> {
        let rest = self.rest();
        let (opening, closing) = match rest.as_bytes() {
            [b'[', b'[', ..] => ("[[", "]]"),
            [b'[', ..] => ("[", "]"),
            [b'(', ..] if self.is_singular() => ("(", ")"),
            _ => return None,
        };
        let inside = &rest[opening.len()..];
        let end = inside.bytes().take(LONGEST_INDEX).position(|b| b == closing.as_bytes()[0])?;
        let is_index = opening != "(" || self.is_ring_name(&format!("{word}{}", &inside[..end]));
        (is_index && inside[end..].starts_with(closing))
            .then(|| (&inside[..end], opening.len() + end + closing.len()))
    }

    fn is_singular(&self) -> bool {
        self.ring.as_ref().is_some_and(|ring| ring.dialect == Dialect::Singular)
    }

    fn is_ring_name(&self, word: &str) -> bool {
        self.tree.names.find(word).is_some_and(|name| self.ring_names.contains(&name))
    }

    /// Reads Singular's `x2y` as `x^2*y`, if its letters are variables of the ring.
    pub fn singular_monomial(&mut self) -> Result<bool> {
        if !self.is_singular() {
            return Ok(false);
        }
        let word =
            self.rest().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or("");
        // A name that is known already, or is being defined, is no monomial.
        let is_name = self.tree.names.find(word).is_some()
            || self.rest()[word.len()..].trim_start().starts_with(['=', '(']);
        let is_factor =
            |c: char| c.is_ascii_digit() || self.is_ring_name(c.encode_utf8(&mut [0; 4]));
        if is_name
            || !word.is_ascii()
            || !word.starts_with(char::is_alphabetic)
            || !word.chars().all(is_factor)
        {
            return Ok(false);
        }
        // The brackets make `x2y^3` the cube of the monomial, as it is in Singular.
        let end = self.position + word.len();
        self.push(Kind::Open(Bracket::Round, 0), self.position)?;
        while self.position < end {
            let start = self.position;
            self.position += 1;
            self.push_word(&self.text[start..self.position], start)?;
            if let Ok(exponent) = self.take_while(|c| c.is_ascii_digit()).parse::<IBig>() {
                self.push(Kind::Caret, start + 1)?;
                self.push_number(exponent.into(), start + 1)?;
            }
        }
        self.push(Kind::Close(Bracket::Round, 0), end)?;
        Ok(true)
    }

    /// Reads SymPy's `S.Half`, `S.One` and `S.Pi`.
    pub fn sympy_number(&mut self) -> Result<bool> {
        let start = self.position;
        if self.eat("S.Half") {
            self.push_number(RBig::from_parts(1.into(), 2u8.into()), start)?;
        } else if self.eat("S.One") {
            self.push_number(RBig::ONE, start)?;
        } else if self.eat("S.Pi") {
            self.push(Kind::Pi, start)?;
        }
        Ok(self.position > start)
    }

    /// Reads Maxima's `%pi` and `%e`.
    pub fn maxima_constant(&mut self) -> Result<bool> {
        let start = self.position;
        let Some(word) = maxima_constant(self.rest()) else { return Ok(false) };
        self.position += 1 + word.len();
        if word == "i" {
            return Err(self
                .error(start, "`%i` is not a real number")
                .with_help("write the real and the imaginary part as two coordinates"));
        }
        self.push_word(word, start)?;
        Ok(true)
    }
}
