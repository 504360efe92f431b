//! Tokens, and the words and signs that stand for them.

use crate::names::{Name, greek_name};
use crate::tree::{Function, Id, Operator, Ratio, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A number, which is in the tree already.
    Number(Id),
    Name(Name),
    Pi,
    Infinity,
    Function(Function),
    /// A function of two arguments, such as `pow`.
    Pairwise(Operator),
    /// A square or cube root.
    Root(u8),
    /// `\frac`.
    Fraction,
    /// `linspace`, which gives a range.
    Samples,
    /// A command around a tuple and its ranges, such as `ParametricPlot`.
    Plot,
    Command(Command),
    /// A string in quotes, which only an option of a command can be.
    Text,
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    Degrees,
    /// The sign of a derivative.
    Prime,
    Bar,
    /// A bracket, and the position of its partner.
    Open(Bracket, usize),
    Close(Bracket, usize),
    Comma,
    /// The end of a statement.
    Stop,
    Colon,
    Equals,
    Arrow,
    Less,
    Greater,
    /// Membership of a set, which `t ≠ 0` also states.
    In,
    Dots,
}

/// A command of another system that takes equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    /// Every argument is a generator.
    Ideal,
    /// The equations, and then perhaps the variables.
    Basis,
    /// The equations and the variables to eliminate.
    Eliminate,
    /// SymPy's `Poly`: one polynomial, and its variables.
    Polynomial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
    Angle,
}

/// What stands before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub gap: Gap,
}

impl Kind {
    /// Whether an expression cannot end with this token.
    pub fn wants_more(self) -> bool {
        use Kind::*;
        matches!(self, Plus | Minus | Times | Divide | Caret | Equals | Arrow)
    }

    pub fn is_relation(self) -> bool {
        matches!(self, Self::Less | Self::Greater | Self::In | Self::Dots)
    }
}

/// The token for a word that is not a name.
pub(super) fn keyword(word: &str) -> Option<Kind> {
    if word.len() == 1 {
        return None;
    }
    Some(match word {
        "pi" | "Pi" | "PI" | "M_PI" | "π" => Kind::Pi,
        "Degree" => Kind::Degrees,
        "infinity" | "Infinity" | "inf" | "oo" => Kind::Infinity,
        "in" => Kind::In,
        "for" | "where" | "with" | "and" => Kind::Stop,
        "pow" | "Pow" | "power" | "Power" => Kind::Pairwise(Operator::Power),
        "Rational" | "Fraction" => Kind::Pairwise(Operator::Divide),
        "atan2" | "arctan2" => Kind::Pairwise(Operator::Atan2),
        "linspace" => Kind::Samples,
        "ParametricPlot" | "ParametricPlot3D" | "plot" | "plot3d" | "spacecurve" => Kind::Plot,
        _ => match &*word.to_ascii_lowercase() {
            "sqrt" => Kind::Root(2),
            "cbrt" | "cuberoot" => Kind::Root(3),
            lower => Kind::Function(function(lower)?),
        },
    })
}

/// The token that `word` is before an argument. Elsewhere it is free to be a name.
pub(super) fn unreserved(word: &str) -> Option<Kind> {
    Some(match word {
        "sign" | "Sign" | "sgn" | "signum" => Kind::Function(Function::Sign),
        "sen" => Kind::Function(Function::Circular(Ratio::Sin)),
        "tg" => Kind::Function(Function::Circular(Ratio::Tan)),
        "ctg" | "cotg" => Kind::Function(Function::Circular(Ratio::Cot)),
        "arctg" => Kind::Function(Function::Atan),
        "arange" => Kind::Samples,
        "parametric_plot"
        | "parametric_plot3d"
        | "plot_parametric"
        | "plot3d_parametric_line"
        | "plot3d_parametric_surface"
        | "Curve"
        | "plot3"
        | "fplot"
        | "fplot3"
        | "fsurf"
        | "surf"
        | "mesh"
        | "ezplot" => Kind::Plot,
        "ideal" | "Ideal" | "PolynomialIdeal" => Kind::Command(Command::Ideal),
        "GroebnerBasis"
        | "groebner"
        | "groebner_basis"
        | "groebnerBasis"
        | "Basis"
        | "gbasis"
        | "gb"
        | "gens"
        | "std"
        | "slimgb"
        | "stdfglm"
        | "poly_grobner"
        | "poly_reduced_grobner" => Kind::Command(Command::Basis),
        "Eliminate" | "eliminate" | "elimination_ideal" => Kind::Command(Command::Eliminate),
        "Poly" => Kind::Command(Command::Polynomial),
        _ => return None,
    })
}

fn function(word: &str) -> Option<Function> {
    let ratio = |word| match word {
        "sin" => Some(Ratio::Sin),
        "cos" => Some(Ratio::Cos),
        "tan" => Some(Ratio::Tan),
        "cot" => Some(Ratio::Cot),
        "sec" => Some(Ratio::Sec),
        "csc" | "cosec" => Some(Ratio::Csc),
        _ => None,
    };
    Some(match word {
        "exp" => Function::Exp,
        "log" | "ln" => Function::Log,
        "log2" | "log_2" => Function::Log2,
        "log10" | "log_10" => Function::Log10,
        "asin" | "arcsin" => Function::Asin,
        "acos" | "arccos" => Function::Acos,
        "atan" | "arctan" => Function::Atan,
        "asinh" | "arcsinh" | "arsinh" => Function::Asinh,
        "acosh" | "arccosh" | "arcosh" => Function::Acosh,
        "atanh" | "arctanh" | "artanh" => Function::Atanh,
        "abs" | "fabs" => Function::Abs,
        _ => match word.strip_suffix('h') {
            Some(stem) => Function::Hyperbolic(ratio(stem)?),
            None => Function::Circular(ratio(word)?),
        },
    })
}

/// The token for the sign at the start of `rest`, and its length in bytes.
pub(super) fn sign(rest: &str) -> Option<(Kind, usize)> {
    let long = match rest.as_bytes() {
        [b'*', b'*', ..] | [b'.', b'^', ..] => Some(Kind::Caret),
        [b'.', b'*', ..] => Some(Kind::Times),
        [b'.', b'/', ..] => Some(Kind::Divide),
        [b'.', b'.', ..] => Some(Kind::Dots),
        [b':' | b'=', b'=', ..] => Some(Kind::Equals),
        [b'-' | b'=', b'>', ..] => Some(Kind::Arrow),
        [b'<', b'=', ..] => Some(Kind::Less),
        [b'>', b'=', ..] => Some(Kind::Greater),
        [b'!', b'=', ..] => Some(Kind::In),
        [b'&', b'&', ..] => Some(Kind::Stop),
        _ => None,
    };
    if let Some(kind) = long {
        return Some((kind, 2));
    }
    let c = rest.chars().next()?;
    let kind = match c {
        '+' | '＋' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' | '‒' | '—' | '－' => Kind::Minus,
        '*' | '·' | '×' | '⋅' | '∙' | '∗' | '•' | '＊' | '\u{2062}' => Kind::Times,
        '/' | '÷' | '∕' | '⁄' | '／' => Kind::Divide,
        '^' | 'ˆ' | '＾' => Kind::Caret,
        '(' | '（' => Kind::Open(Bracket::Round, 0),
        ')' | '）' => Kind::Close(Bracket::Round, 0),
        '[' => Kind::Open(Bracket::Square, 0),
        ']' => Kind::Close(Bracket::Square, 0),
        '{' => Kind::Open(Bracket::Curly, 0),
        '}' => Kind::Close(Bracket::Curly, 0),
        '⟨' | '〈' => Kind::Open(Bracket::Angle, 0),
        '⟩' | '〉' => Kind::Close(Bracket::Angle, 0),
        ',' | '，' => Kind::Comma,
        ';' | '；' => Kind::Stop,
        ':' => Kind::Colon,
        '=' | '≔' | '＝' => Kind::Equals,
        '→' | '↦' => Kind::Arrow,
        '<' | '≤' | '⩽' => Kind::Less,
        '>' | '≥' | '⩾' => Kind::Greater,
        '∈' | '∊' | '≠' => Kind::In,
        '√' => Kind::Root(2),
        '∛' => Kind::Root(3),
        '°' => Kind::Degrees,
        '∞' => Kind::Infinity,
        '|' => Kind::Bar,
        _ => return None,
    };
    Some((kind, c.len_utf8()))
}

/// The order of the derivative that a character marks.
pub(super) fn primes(c: char) -> Option<usize> {
    match c {
        '\'' | '′' | '’' => Some(1),
        '″' => Some(2),
        '‴' => Some(3),
        _ => None,
    }
}

/// The plain form of a raised character.
pub(super) fn superscript(c: char) -> Option<char> {
    let position = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᐟⁿᵗˢᵘᵛ".chars().position(|raised| raised == c)?;
    "0123456789+-()/ntsuv".chars().nth(position)
}

/// The plain form of a lowered digit.
pub(super) fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

/// The numerator and denominator of a fraction that is one character.
pub(super) fn vulgar_fraction(c: char) -> Option<(u8, u8)> {
    const VALUES: [(u8, u8); 8] = [(1, 2), (1, 3), (2, 3), (1, 4), (3, 4), (1, 5), (1, 6), (1, 8)];
    "½⅓⅔¼¾⅕⅙⅛".chars().position(|fraction| fraction == c).map(|i| VALUES[i])
}

/// The ordinary letter for an italic one, as a PDF or a word processor gives it.
pub(super) fn upright(c: char) -> char {
    let shifted = |from: char, to: char| char::from_u32(c as u32 - from as u32 + to as u32);
    match c {
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        '𝐚'..='𝐳' => shifted('𝐚', 'a'),
        'î' => Some('i'),
        'ĵ' => Some('j'),
        'ℎ' => Some('h'),
        'ℯ' | 'ⅇ' => Some('e'),
        '𝜗' => Some('θ'),
        '𝜙' => Some('φ'),
        _ => None,
    }
    .unwrap_or(c)
}

pub(super) fn is_word_start(c: char) -> bool {
    c.is_ascii_alphabetic()
        || c == '_'
        || !c.is_ascii() && c.is_alphabetic() && c != 'ˆ' && superscript(c).is_none()
}

/// Greek and italic letters are symbols on their own, as in `2πt`. `Δ` starts a name.
pub(super) fn stands_alone(c: char) -> bool {
    !c.is_ascii() && c != 'Δ' && (greek_name(c).is_some() || upright(c) != c)
}
