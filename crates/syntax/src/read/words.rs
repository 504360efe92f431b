//! Words: names with their subscripts, and keywords.

use super::lexer::Lexer;
use super::token::{self, Command, Kind, is_word_start, stands_alone};
use crate::names::is_greek_name;
use implicitize_base::Result;

/// Prefixes that other systems put before `cos`, `pi` and their commands.
#[rustfmt::skip]
const MODULES: [&str; 14] = [
    "math.", "Math.", "np.", "numpy.", "sp.", "sym.", "sympy.", "smp.", "mpmath.", "mp.", "std::",
    "Groebner:-", "plots:-", "PolynomialIdeals:-",
];

impl Lexer<'_, '_> {
    pub fn word(&mut self) -> Result<()> {
        let _ = MODULES.iter().any(|module| self.eat(module));
        let start = self.position;
        if self.sympy_number()? || self.singular_monomial()? {
            return Ok(());
        }
        let Some(first) = self.rest().chars().next().filter(|&c| is_word_start(c)) else {
            return Err(self.error(start, "expected a name"));
        };
        self.position += first.len_utf8();
        if !stands_alone(first) && !self.wants_one_character() {
            self.take_while(|c| is_word_start(c) && !stands_alone(c) && c != '_');
        }
        let letters = &self.text[start..self.position];
        if self.is_latex_product(letters) {
            let product = letters.chars().map(String::from).collect::<Vec<_>>().join("*");
            self.notes.once(format!("`{letters}` is read as `{product}`, as in LaTeX"));
            for (offset, _) in letters.char_indices().skip(1) {
                self.position = start + offset;
                self.push_word(&letters[offset - 1..offset], start + offset - 1)?;
            }
            self.position += 1;
            return self.finish_word(letters[letters.len() - 1..].into(), self.position - 1);
        }
        self.finish_word(letters.chars().map(token::upright).collect(), start)
    }

    /// Whether `letters` is a short run such as `at` in LaTeX, which nothing has declared.
    fn is_latex_product(&self, letters: &str) -> bool {
        self.latex
            && (2..=3).contains(&letters.len())
            && letters.is_ascii()
            && !self.declaring
            && !self.rest().trim_start_matches([' ', '&']).starts_with(['=', ':'])
            && token::keyword(letters).is_none()
            && !is_greek_name(letters)
            && self.tree.names.find(letters).is_none()
    }

    /// Adds the digits and subscripts that follow the letters of a word, and pushes it.
    pub fn finish_word(&mut self, mut word: String, start: usize) -> Result<()> {
        let (is_command, greek) =
            (self.text[start..].starts_with('\\'), word.starts_with(stands_alone));
        let takes_digits = !is_command && !self.wants_one_character() && word != "π";
        while let Some(c) = self.rest().chars().next() {
            // A subscript in braces or in small digits has a visible end.
            let ended =
                self.text[..self.position].ends_with(|c| c == '}' || token::subscript(c).is_some());
            let continues =
                !ended && (c.is_ascii_digit() || c.is_ascii_alphabetic() && !greek && !self.latex);
            if c == '_' {
                self.position += 1;
                word += &self.subscript()?;
            } else if let Some(c) = token::subscript(c).or((takes_digits && continues).then_some(c))
            {
                self.position += self.rest().chars().next().map_or(0, char::len_utf8);
                word.push(c);
            } else {
                break;
            }
        }
        if token::keyword(&word).is_some() && word != "Rational" {
            return self.push_word(&word, start);
        }
        if self.only_wraps(&word) {
            return Ok(());
        }
        if word == "Eq" && self.rest().starts_with('(') {
            self.equation_bracket = Some(self.tokens.len());
            return Ok(());
        }
        if let Some(kind) =
            token::unreserved(&word).filter(|&kind| self.argument_follows(&word, kind))
        {
            return self.push(kind, start);
        }
        if word == "Groebner" && self.eat("[Basis]") {
            return self.push(Kind::Command(Command::Basis), start);
        }
        if self.method(&word, start)? {
            return Ok(());
        }
        self.add_indices(&mut word, start)?;
        self.push_word(&word, start)
    }

    /// What follows an underscore, with the underscore. Mathematica's `t_` has nothing there.
    fn subscript(&mut self) -> Result<String> {
        let start = self.position;
        let index: String = if self.eat("{") {
            let inside = self.take_while(|c| c.is_alphanumeric() || " ,\\".contains(c));
            if !self.eat("}") {
                return Err(self.error(start, "a subscript holds only letters and digits"));
            }
            inside.replace([' ', '\\'], "").replace(',', "_")
        } else if self.ring.is_some() && self.eat("(") {
            // Macaulay2's `x_(1,2)`.
            let inside = self.take_while(|c| c.is_ascii_digit() || c == ',');
            if !self.eat(")") {
                return Err(self.error(start, "a subscript holds only numbers"));
            }
            inside.replace(',', "_")
        } else if self.eat("\\") {
            self.take_while(|c| c.is_ascii_alphabetic()).into()
        } else if self.latex && self.rest().starts_with(|c: char| c.is_ascii_digit()) {
            self.take_while(|c| c.is_ascii_digit()).into()
        } else if self.latex {
            let letter = self.rest().chars().next().filter(|c| c.is_alphabetic());
            self.position += letter.map_or(0, char::len_utf8);
            letter.into_iter().collect()
        } else {
            self.take_while(|c| c.is_ascii_digit() || is_word_start(c) && c != '_').into()
        };
        let is_pattern = index.is_empty() && self.rest().starts_with([']', ',']);
        Ok(if is_pattern { index } else { format!("_{index}") })
    }

    pub fn push_word(&mut self, word: &str, start: usize) -> Result<()> {
        let kind = token::keyword(word).unwrap_or_else(|| Kind::Name(self.tree.names.intern(word)));
        self.push(kind, start)
    }
}
