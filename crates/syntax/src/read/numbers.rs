//! Numbers, which are exact however they are written.

use super::lexer::Lexer;
use super::token::Kind;
use crate::limits::MAX_DEGREE;
use crate::tree::Span;
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::{Error, Result};

impl Lexer<'_, '_> {
    pub fn push_number(&mut self, value: RBig, start: usize) -> Result<()> {
        let id = self.tree.number(value, Span::new(start, self.position));
        self.push(Kind::Number(id), start)
    }

    pub fn number(&mut self) -> Result<()> {
        let start = self.position;
        if self.wants_one_character() && !self.rest().starts_with('.') {
            self.position += 1;
            return self.push_number((self.text.as_bytes()[start] - b'0').into(), start);
        }
        let whole = self.take_while(|c| c.is_ascii_digit());
        if self.rest().starts_with('_') || whole == "0" && self.is_hexadecimal() {
            return Err(self.error(start, "a number is written in plain decimal digits"));
        }
        if self.latex
            && whole.len() > 1
            && self.tokens.last().is_some_and(|t| t.kind == Kind::Caret)
        {
            self.notes.once(format!("all of `{whole}` is read as the exponent, unlike in LaTeX"));
        }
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

    /// Whether `x1F` follows. A zero coefficient, as in `0x + y`, has no digit after its letter.
    fn is_hexadecimal(&self) -> bool {
        self.rest()
            .strip_prefix('x')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_hexdigit()))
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
}
