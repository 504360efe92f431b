//! Declarations of a polynomial ring, as Singular, Macaulay2, Sage and msolve write them.

use crate::limits::check_dimension;
use implicitize_base::{Error, Result, option};

/// The names of the rational numbers.
const RATIONALS: [&str; 4] = ["0", "QQ", "Rationals()", "RationalField()"];

/// Domains of characteristic zero, for which the rational numbers stand in.
const OTHER_DOMAINS: [&str; 8] = ["ZZ", "RR", "CC", "QQbar", "RDF", "integer", "real", "complex"];

/// The names of the order that is the default here.
const GREVLEX: [&str; 3] = ["dp", "GRevLex", "degrevlex"];

/// The system whose declaration it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// It writes `x2y` for `x^2*y`, and `x(1)` for a variable.
    Singular,
    /// The text is a list of polynomials, in which line breaks mean nothing.
    Msolve,
    Other,
}

/// A declared ring.
#[derive(Clone, Debug)]
pub(super) struct Ring {
    pub dialect: Dialect,
    /// The variables, greatest first.
    pub variables: Vec<String>,
    /// What is read otherwise than it is declared.
    pub notes: Vec<String>,
}

/// The parts of a declaration, as they are written.
pub(super) struct Declaration<'a> {
    dialect: Dialect,
    coefficients: &'a str,
    pub variables: Vec<&'a str>,
    /// The monomial order and any other options.
    options: Vec<&'a str>,
}

impl<'a> Declaration<'a> {
    /// The declaration that `statement` is, if it is one.
    pub fn of(statement: &'a str) -> Option<Self> {
        let (head, body) = statement.split_once('=')?;
        let (head, body) = (head.trim(), body.trim());
        if let Some((_, list)) = head.strip_suffix('>').and_then(|head| head.split_once(".<")) {
            return Self::sage(list, body);
        }
        let is_singular = head.starts_with("ring ");
        let dialect = if is_singular { Dialect::Singular } else { Dialect::Other };
        if let Some((coefficients, rest)) = body.split_once('[')
            && is_domain(coefficients.trim())
        {
            // What follows the bracket, such as a quotient, is refused as a variable.
            let list = rest.strip_suffix(']').unwrap_or(rest);
            let (options, variables) = entries(list).into_iter().partition(|e| e.contains("=>"));
            return Some(Self { dialect, coefficients: coefficients.trim(), variables, options });
        }
        if !is_singular {
            return None;
        }
        let [coefficients, variables, order] = entries(body)[..] else { return None };
        let variables = entries(unbracketed(variables));
        Some(Self { dialect, coefficients, variables, options: vec![unbracketed(order)] })
    }

    /// `R.<x, y> = QQ[]` or `R.<x, y> = PolynomialRing(QQ, 2, order='lex')`.
    fn sage(list: &'a str, body: &'a str) -> Option<Self> {
        let arguments = match body.strip_prefix("PolynomialRing") {
            Some(call) => entries(unbracketed(call)),
            None => vec![body.strip_suffix("[]")?],
        };
        Some(Self {
            dialect: Dialect::Other,
            coefficients: arguments[0],
            variables: entries(list),
            options: arguments.into_iter().filter(|entry| entry.contains('=')).collect(),
        })
    }

    /// The head of an msolve file: a line of variables, and a line with the characteristic.
    /// Also gives its length in bytes.
    pub fn of_msolve(text: &'a str) -> Option<(Self, usize)> {
        let is_content = |line: &&str| !line.trim().is_empty() && !line.starts_with('#');
        let mut lines = text.lines().filter(is_content);
        let (first, second) = (lines.next()?, lines.next()?);
        let variables = entries(first.trim().trim_end_matches(','));
        let characteristic = second.trim();
        let polynomial = lines.next()?;
        let is_msolve = variables.iter().all(|name| is_name(name))
            && characteristic.bytes().all(|b| b.is_ascii_digit())
            && !polynomial.contains([':', '='])
            && variables.iter().any(|name| polynomial.contains(name));
        let length = second.as_ptr().addr() + second.len() - text.as_ptr().addr();
        let dialect = Dialect::Msolve;
        let head = Self { dialect, coefficients: characteristic, variables, options: Vec::new() };
        is_msolve.then_some((head, length))
    }

    /// The ring, unless it is one that the rational numbers cannot stand in for.
    pub fn ring(&self) -> Result<Ring> {
        let coefficients = self.coefficients;
        let mut notes = Vec::new();
        if OTHER_DOMAINS.contains(&coefficients) {
            notes
                .push(format!("the coefficients are read as rational, not as in `{coefficients}`"));
        } else if is_finite_field(coefficients) {
            return Err(finite_field(coefficients));
        } else if !RATIONALS.contains(&coefficients) {
            return Err(Error::input(format!(
                "the coefficients `{coefficients}` are not supported"
            ))
            .with_help("take the rational numbers, and list any symbols among the variables"));
        }
        for choice in &self.options {
            if !GREVLEX.iter().any(|name| choice.contains(name)) {
                notes
                    .push(format!("`{choice}` is not read: {} chooses the order", option("order")));
            }
        }
        let mut variables = Vec::new();
        for entry in &self.variables {
            variables.extend(expanded(entry)?);
            check_dimension(variables.len(), "variables")?;
        }
        Ok(Ring { dialect: self.dialect, variables, notes })
    }
}

/// The refusal of a computation modulo a prime, which the text asks for with `asked`.
pub(super) fn finite_field(asked: &str) -> Error {
    Error::input(format!("`{asked}` asks for a finite field, which a text cannot choose"))
        .with_help(format!(
            "write the text for the rationals, and give the prime with {}",
            option("modulus")
        ))
}

fn is_domain(text: &str) -> bool {
    let is_named = |name: &&str| *name == text && name.len() > 1;
    RATIONALS.iter().chain(&OTHER_DOMAINS).any(is_named)
        || text.starts_with(char::is_uppercase) && is_finite_field(text)
}

fn is_finite_field(text: &str) -> bool {
    let size =
        ["ZZ/", "ZZ /", "GF", "FiniteField", "Zmod"].iter().find_map(|s| text.strip_prefix(s));
    size.unwrap_or(text).trim_start_matches([' ', '(']).starts_with(|c| matches!(c, '1'..='9'))
}

fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// The parts of `list` between the commas that no bracket encloses.
fn entries(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && c == ','
    };
    list.split(is_separator).map(str::trim).collect()
}

fn unbracketed(text: &str) -> &str {
    text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or(text)
}

/// The names that `x`, `x_1..x_4`, `x(1..4)` or `a..d` stands for.
fn expanded(entry: &str) -> Result<Vec<String>> {
    let unreadable = || {
        Error::input(format!("cannot read `{entry}` as variables"))
            .with_help("list them one by one, as in `vars: x, y, z`")
    };
    // The lexer spells `x(1)` as `x1`, and `x_(1,2)` as `x_1_2`.
    let plain = entry.replace(['(', ')', '\'', '"'], "").replace(',', "_");
    let Some((first, last)) = plain.split_once("..") else {
        return if is_name(&plain) { Ok(vec![plain]) } else { Err(unreadable()) };
    };
    let (first, last) = (first.trim(), last.trim());
    if let (&[from], &[to]) = (first.as_bytes(), last.as_bytes())
        && (from..=to).all(|letter| letter.is_ascii_alphabetic())
    {
        return Ok((from..=to).map(|letter| char::from(letter).into()).collect());
    }
    let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = |name: &str| name.strip_prefix(stem).unwrap_or(name).parse::<usize>().ok();
    let (from, to) =
        index(first).zip(index(last)).filter(|_| is_name(stem)).ok_or_else(unreadable)?;
    check_dimension(to.saturating_sub(from), "variables")?;
    Ok((from..=to).map(|index| format!("{stem}{index}")).collect())
}
