//! Text to tokens, with every bracket matched.

use super::Notes;
use super::token::{self, Bracket, Gap, Kind, Token};
use crate::limits::{CHECK_INTERVAL, MAX_DEGREE, MAX_NESTING};
use crate::names::{greek_name, is_greek_name};
use crate::tree::{Span, Tree};
use implicitize_algebra::{Error, IBig, RBig, Result, UBig};

/// Prefixes that programming languages put before `cos` and `pi`.
const MODULES: [&str; 9] =
    ["math.", "Math.", "np.", "numpy.", "sp.", "sym.", "sympy.", "mpmath.", "std::"];

/// Starts of lines that set up a session of another system, or are its comments.
const PREAMBLES: [&str; 10] =
    ["import ", "from ", "syms ", "var(", "restart", "with(", "%", "//", "```", "@variables "];

/// Words that wrap a tuple or a number and change nothing.
const WRAPPERS: [&str; 6] = ["Matrix", "vector", "Vector", "array", "Integer", "tuple"];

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
    declaring: bool,
    tree: &'a mut Tree,
    notes: &'a mut Notes<'b>,
}

pub(super) fn tokens(text: &str, tree: &mut Tree, notes: &mut Notes) -> Result<Vec<Token>> {
    let has_command = |line: &str| {
        let code = line.split('#').next().unwrap_or("");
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
        tree,
        notes,
    };
    lexer.start_line();
    for step in 1.. {
        let Some(c) = lexer.rest().chars().next() else { break };
        lexer.step(c)?;
        if step % CHECK_INTERVAL == 0 {
            lexer.notes.control.check()?;
        }
    }
    match lexer.open.last() {
        Some(&open) => Err(lexer.tokens[open].span.error(text, "this bracket is never closed")),
        None => Ok(lexer.tokens),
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
                return Err(span.mark(self.text, super::too_deep()));
            }
            Kind::Open(..) => self.open.push(index),
            Kind::Close(_, partner) => {
                let unopened = || span.error(self.text, "this bracket closes nothing");
                *partner = self.open.pop().ok_or_else(unopened)?;
                if let Kind::Open(_, close) = &mut self.tokens[*partner].kind {
                    *close = index;
                }
            }
            Kind::Colon => self.declaring = true,
            Kind::Equals => self.declaring = false,
            _ => {}
        }
        self.tokens.push(Token { kind, span, gap: std::mem::replace(&mut self.gap, Gap::None) });
        Ok(())
    }

    fn step(&mut self, c: char) -> Result<()> {
        let (start, rest) = (self.position, self.rest());
        let digit_follows = rest[c.len_utf8()..].starts_with(|c: char| c.is_ascii_digit());
        match c {
            '0'..='9' => return self.number(),
            '.' if digit_follows => return self.number(),
            '\\' => return self.command(),
            '\n' | '\r' | '\u{2028}' | '\u{2029}' => {
                self.position += c.len_utf8();
                self.start_line();
            }
            '#' => self.skip_line(),
            '%' if self.latex => self.skip_line(),
            '(' if rest.starts_with("(*") => {
                let unclosed = || self.error(start, "this comment is never closed");
                self.position += rest[2..].find("*)").ok_or_else(unclosed)? + 4;
                self.widen(Gap::Space);
            }
            '$' => {
                self.position += 1;
                self.widen(Gap::Line);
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
        self.position += c.len_utf8();
        if let Some((p, q)) = token::vulgar_fraction(c) {
            return self.push_number(RBig::from_parts(p.into(), q.into()), start);
        }
        if c == '.' && !self.rest().starts_with(|c: char| c.is_alphanumeric() || "( ".contains(c))
            || c == '.' && self.rest().trim_start_matches(' ').starts_with(['\n', '\\', '$'])
        {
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

    /// `<` opens a tuple where no comparison can stand, and the next `>` closes it.
    fn angle_bracket(&self, kind: Kind, start: usize) -> Kind {
        let last = self.tokens.last().map(|token| token.kind);
        let innermost = self.open.last().map(|&open| self.tokens[open].kind);
        match &self.text[start..self.position] {
            "<" if self.gap == Gap::Line || matches!(last, Some(Kind::Equals | Kind::Arrow)) => {
                Kind::Open(Bracket::Angle, 0)
            }
            ">" if matches!(innermost, Some(Kind::Open(Bracket::Angle, _))) => {
                Kind::Close(Bracket::Angle, 0)
            }
            _ => kind,
        }
    }

    fn skip_line(&mut self) {
        self.take_while(|c| c != '\n' && c != '\r');
    }

    /// Passes over a prompt, or over a whole line that holds no mathematics.
    fn start_line(&mut self) {
        (self.gap, self.declaring) = (Gap::Line, false);
        self.take_while(|c| matches!(c, ' ' | '\t' | '\u{feff}'));
        if self.open.is_empty() {
            let _ = [">>> ", ">> ", "> ", "sage: "].iter().any(|prompt| self.eat(prompt));
        }
        let line = self.rest().split(['\n', '\r']).next().unwrap_or("");
        let statement = line.split(';').next().unwrap_or("");
        let declares = ["symbols(", "Symbol(", "= var("].iter().any(|s| statement.contains(s));
        match PREAMBLES.iter().find(|&start| line.starts_with(start)) {
            Some(&("%" | "//" | "```")) => self.position += line.len(),
            Some(_) if !statement.contains('=') => self.position += statement.len(),
            _ if declares && !statement.contains('#') => self.position += statement.len(),
            _ => {}
        }
    }

    fn push_number(&mut self, value: RBig, start: usize) -> Result<()> {
        let id = self.tree.number(value, Span::new(start, self.position));
        self.push(Kind::Number(id), start)
    }

    fn number(&mut self) -> Result<()> {
        let start = self.position;
        if self.wants_one_character() && !self.rest().starts_with('.') {
            self.position += 1;
            return self.push_number((self.text.as_bytes()[start] - b'0').into(), start);
        }
        let whole = self.take_while(|c| c.is_ascii_digit());
        let has_point = !self.rest().starts_with("..") && self.eat(".");
        let decimals = if has_point { self.take_while(|c| c.is_ascii_digit()) } else { "" };
        let digits =
            if decimals.is_empty() { whole.parse() } else { [whole, decimals].concat().parse() };
        let digits: IBig = digits.map_err(|_| self.error(start, "this is not a number"))?;
        let exponent = self.decimal_exponent(start)? - decimals.len() as i64;
        let scale = || UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
        let value = match exponent {
            0 => digits.into(),
            1.. => (digits * scale()).into(),
            _ => RBig::from_parts(digits, scale()),
        };
        self.push_number(value, start)
    }

    /// The `e-3` of `2.5e-3`, which Mathematica writes `*^-3`.
    fn decimal_exponent(&mut self, start: usize) -> Result<i64> {
        let rest = self.rest();
        let Some(signed) = rest.strip_prefix(['e', 'E']).or_else(|| rest.strip_prefix("*^")) else {
            return Ok(0);
        };
        let digits = signed.strip_prefix(['+', '-', '−']).unwrap_or(signed);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(0);
        }
        self.position += rest.len() - digits.len();
        match self.take_while(|c| c.is_ascii_digit()).parse() {
            Ok(size @ ..=MAX_DEGREE) => {
                Ok(if signed.starts_with(['-', '−']) { -size } else { size })
            }
            _ => {
                let error = Error::limit(format!("the exponent is past the limit of {MAX_DEGREE}"));
                Err(Span::new(start, self.position).mark(self.text, error))
            }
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

    fn word(&mut self) -> Result<()> {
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
            let continues = c.is_ascii_digit() || c.is_ascii_alphabetic() && !greek && !self.latex;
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

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '&' | '~' | '\u{200b}' | '\u{2061}' | '\u{2060}' | '\u{feff}')
}

fn is_word_start(c: char) -> bool {
    c.is_ascii_alphabetic()
        || c == '_'
        || !c.is_ascii() && c.is_alphabetic() && c != 'ˆ' && token::superscript(c).is_none()
}

/// Greek and italic letters are symbols on their own, as in `2πt`. `Δ` starts a name.
fn stands_alone(c: char) -> bool {
    !c.is_ascii() && c != 'Δ' && (greek_name(c).is_some() || token::upright(c) != c)
}
