//! Words: names with their subscripts, and keywords.

use super::lexer::Lexer;
use super::token::{self, Kind};
use crate::names::{greek_name, is_greek_name};
use implicitize_base::Result;

/// Prefixes that programming languages put before `cos` and `pi`.
const MODULES: [&str; 9] =
    ["math.", "Math.", "np.", "numpy.", "sp.", "sym.", "sympy.", "mpmath.", "std::"];

/// Words that wrap a tuple or a number and change nothing.
const WRAPPERS: [&str; 6] = ["Matrix", "vector", "Vector", "array", "Integer", "tuple"];

impl Lexer<'_, '_> {
    pub fn word(&mut self) -> Result<()> {
        let _ = MODULES.iter().any(|module| self.eat(module));
        let start = self.position;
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
        if token::keyword(&word).is_none() {
            let inside = self.rest().strip_prefix('[').unwrap_or("");
            let digits = inside.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
            if digits > 0 && inside[digits..].starts_with(']') {
                word += &inside[..digits];
                self.position += digits + 2;
            }
        }
        if WRAPPERS.contains(&&*word) && self.rest().starts_with('(') {
            return Ok(());
        }
        if let Some(function) =
            token::unreserved_function(&word).filter(|_| self.argument_follows())
        {
            return self.push(Kind::Function(function), start);
        }
        self.push_word(&word, start)
    }

    /// Whether what comes next can be the argument of a function.
    fn argument_follows(&self) -> bool {
        let next = self.rest().trim_start_matches(' ');
        !self.declaring && next.starts_with(|c: char| c.is_alphanumeric() || "([{\\".contains(c))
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

pub(super) fn is_word_start(c: char) -> bool {
    c.is_ascii_alphabetic()
        || c == '_'
        || !c.is_ascii() && c.is_alphabetic() && c != 'ˆ' && token::superscript(c).is_none()
}

/// Greek and italic letters are symbols on their own, as in `2πt`. `Δ` starts a name.
fn stands_alone(c: char) -> bool {
    !c.is_ascii() && c != 'Δ' && (greek_name(c).is_some() || token::upright(c) != c)
}
