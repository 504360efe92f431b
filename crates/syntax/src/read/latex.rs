//! What follows a backslash: LaTeX commands, and Mathematica's named characters.

use super::lexer::Lexer;
use super::token::{self, Bracket, Gap, Kind};
use crate::names::is_greek_name;
use implicitize_base::Result;

impl<'a> Lexer<'a, '_> {
    /// Whether an argument of `\frac` comes next. Without braces it is one character.
    pub fn wants_one_character(&self) -> bool {
        let start_of_last = match self.tokens.last().map(|token| token.kind) {
            None | Some(Kind::Open(..)) => return false,
            Some(Kind::Fraction) => return true,
            Some(Kind::Close(_, open)) => open,
            Some(_) => self.tokens.len() - 1,
        };
        start_of_last > 0 && self.tokens[start_of_last - 1].kind == Kind::Fraction
    }

    pub fn command(&mut self) -> Result<()> {
        let start = self.position;
        self.position += 1;
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        let kind = match word {
            "" => return self.escaped_sign(start),
            "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Fraction,
            "cdot" | "times" | "ast" => Kind::Times,
            "div" => Kind::Divide,
            "le" | "leq" | "leqslant" | "lt" => Kind::Less,
            "ge" | "geq" | "geqslant" | "gt" => Kind::Greater,
            "to" | "mapsto" | "rightarrow" | "longmapsto" => Kind::Arrow,
            "ne" | "neq" => Kind::In,
            "coloneqq" => Kind::Equals,
            "infty" => Kind::Infinity,
            "langle" => Kind::Open(Bracket::Angle, 0),
            "rangle" => Kind::Close(Bracket::Angle, 0),
            "lbrace" => Kind::Open(Bracket::Curly, 0),
            "rbrace" => Kind::Close(Bracket::Curly, 0),
            "vert" | "lvert" | "rvert" => Kind::Bar,
            "circ" if self.take_back_caret() => Kind::Degrees,
            "right" if self.eat(".") => Kind::Close(Bracket::Curly, 0),
            "left" | "right" | "big" | "Big" | "bigg" | "Bigg" | "bigl" | "bigr" | "Bigl"
            | "Bigr" | "biggl" | "biggr" | "Biggl" | "Biggr" | "displaystyle" | "textstyle"
            | "nonumber" | "notag" => return Ok(()),
            "quad" | "qquad" | "newline" | "cr" => {
                self.widen(Gap::Line);
                return Ok(());
            }
            "hat" | "widehat" | "overrightarrow" => return self.unit_vector(word, start),
            "imath" | "jmath" => return self.push_word(&word[..1], start),
            "eqno" => {
                self.widen(Gap::Line);
                return Ok(());
            }
            "label" | "tag" | "hspace" => return self.braced(start).map(|_| ()),
            "begin" | "end" => return self.environment(word == "begin", start),
            "mathrm" | "mathit" | "mathbf" | "mathbb" | "boldsymbol" | "bm" | "vec" | "text"
            | "textrm" | "mbox" | "operatorname" => return self.styled(start),
            _ => {
                let letter = word.strip_prefix("var").unwrap_or(word);
                if is_greek_name(letter) || token::keyword(word).is_some() || word == "ell" {
                    return self.finish_word(letter.into(), start);
                }
                return Err(self.error(start, format!("unknown command `\\{word}`")));
            }
        };
        self.push(kind, start)
    }

    /// The `i`, `j` or `k` under an accent. Any other accent would make two symbols one.
    fn unit_vector(&mut self, accent: &str, start: usize) -> Result<()> {
        let mut braces = 0;
        loop {
            if self.eat("{") {
                braces += 1;
            } else if ![" ", r"\mathbf", r"\boldsymbol", r"\bm"].iter().any(|font| self.eat(font)) {
                break;
            }
        }
        let units = [("i", "i"), ("j", "j"), ("k", "k"), (r"\imath", "i"), (r"\jmath", "j")];
        match units.iter().find(|(spelling, _)| self.eat(spelling)) {
            Some((_, unit)) if (0..braces).all(|_| self.eat("}")) => self.push_word(unit, start),
            _ => Err(self
                .error(start, format!("`\\{accent}` can stand only over a unit vector"))
                .with_help("give the symbol a plain name, such as `x1`")),
        }
    }

    /// Removes the `^` or `^{` before `\circ`, with the closing brace.
    fn take_back_caret(&mut self) -> bool {
        let kinds: Vec<_> = self.tokens.iter().rev().take(2).map(|token| token.kind).collect();
        let count = match kinds[..] {
            [Kind::Caret, ..] => 1,
            [Kind::Open(..), Kind::Caret] if self.eat("}") => {
                self.open.pop();
                2
            }
            _ => return false,
        };
        self.tokens.truncate(self.tokens.len() - count);
        true
    }

    fn escaped_sign(&mut self, start: usize) -> Result<()> {
        let Some(c) = self.rest().chars().next() else { return Ok(()) };
        self.position += c.len_utf8();
        match c {
            '{' => return self.push(Kind::Open(Bracket::Curly, 0), start),
            '}' => return self.push(Kind::Close(Bracket::Curly, 0), start),
            '\\' if self.in_column => return self.push(Kind::Comma, start),
            '\\' => {
                self.skip_extra_space();
                self.widen(Gap::Line);
            }
            '[' => match self.named_character() {
                Some(letter) => return self.finish_word(letter, start),
                None => self.widen(Gap::Line),
            },
            ']' | '(' | ')' => self.widen(Gap::Line),
            '\r' | '\n' | ',' | ';' | ':' | '!' | ' ' => {
                let _ = c == '\r' && self.eat("\n");
                self.widen(Gap::Space);
            }
            _ => return Err(self.error(start, format!("unknown command `\\{c}`"))),
        }
        Ok(())
    }

    /// Passes over the `[2mm]` after a line break.
    fn skip_extra_space(&mut self) {
        let start = self.position;
        let found = self.eat("[")
            && !self.take_while(|c| c.is_ascii_digit() || c == '.').is_empty()
            && ["pt]", "mm]", "cm]", "ex]", "em]"].iter().any(|unit| self.eat(unit));
        if !found {
            self.position = start;
        }
    }

    /// The rest of `\[Theta]`.
    fn named_character(&mut self) -> Option<String> {
        let start = self.position;
        let word = self.take_while(|c| c.is_ascii_alphabetic());
        let letter = match word.strip_prefix("Capital") {
            Some(capital) => capital.into(),
            None => word.trim_start_matches("Curly").to_ascii_lowercase(),
        };
        if is_greek_name(&letter) && self.eat("]") {
            return Some(letter);
        }
        self.position = start;
        None
    }

    /// The text of the argument in braces that comes next.
    fn braced(&mut self, start: usize) -> Result<&'a str> {
        self.take_while(|c| c == ' ');
        let opened = self.eat("{");
        let inside = self.take_while(|c| c != '}' && c != '\n');
        if opened && self.eat("}") {
            Ok(inside)
        } else {
            Err(self.error(start, "expected an argument in braces"))
        }
    }

    /// A change of font: around a word it makes one name, and otherwise it means nothing.
    fn styled(&mut self, start: usize) -> Result<()> {
        let after_command = self.position;
        if self.eat("{") {
            let word = self.take_while(|c| c.is_ascii_alphanumeric() || c == ' ').trim();
            if !word.starts_with(|c: char| c.is_ascii_digit())
                && !word.contains(' ')
                && self.eat("}")
            {
                return if word.is_empty() { Ok(()) } else { self.finish_word(word.into(), start) };
            }
        }
        self.position = after_command;
        Ok(())
    }

    fn environment(&mut self, begins: bool, start: usize) -> Result<()> {
        let name = self.braced(start)?;
        if matches!(name, "pmatrix" | "bmatrix") {
            self.in_column = begins;
            let kind = if begins { Kind::Open } else { Kind::Close };
            return self.push(kind(Bracket::Round, 0), start);
        }
        if begins && (name == "array" || name.starts_with("alignat")) {
            self.braced(start)?;
        }
        self.widen(Gap::Line);
        Ok(())
    }
}
