//! The notations, and how each writes comments and numbers.

use crate::single::underflows;

/// Macaulay2 multiplies out a local frame, which cancels many digits. This precision, in bits,
/// leaves those of a double.
pub(crate) const MACAULAY2_PRECISION: &str = "p200";

implicitize_base::named_enum! {
    /// A notation for polynomials.
    pub enum Language "format" {
        /// Plain text, one polynomial on each line.
        Text = "text",
        /// LaTeX equations, for a mathematics environment.
        Latex = "latex",
        /// A Python script for SymPy.
        Sympy = "sympy",
        /// A Singular script.
        Singular = "singular",
        /// A Macaulay2 script.
        Macaulay2 = "macaulay2",
        /// Maple statements.
        Maple = "maple",
        /// Wolfram Language statements.
        Mathematica = "mathematica",
        /// C99 functions in double precision.
        C = "c",
        /// GLSL functions in single precision.
        Glsl = "glsl",
        /// Rust functions in double precision.
        Rust = "rust",
    }
}

impl Language {
    /// One line of comment. Nothing in `text` can end it early or carry it on.
    pub(crate) fn comment(self, text: &str) -> String {
        let plain = |c: char| match c {
            _ if c.is_control() || c == '\\' => " ".into(),
            // WebGL takes only ASCII, even in comments.
            _ if self == Self::Glsl && !c.is_ascii() => format!("U+{:04X}", u32::from(c)),
            _ => c.to_string(),
        };
        let text: String = text.chars().map(plain).collect();
        match self {
            Self::Text | Self::Sympy | Self::Maple => format!("# {text}\n"),
            Self::Latex => format!("% {text}\n"),
            Self::Macaulay2 => format!("-- {text}\n"),
            Self::Mathematica => format!("(* {} *)\n", text.replace('*', " * ")),
            Self::Singular | Self::C | Self::Glsl | Self::Rust => format!("// {text}\n"),
        }
    }

    /// A literal that is read back as the same double. In GLSL one that underflows is zero.
    pub(crate) fn float(self, value: f64) -> String {
        let value = if self == Self::Glsl && underflows(value) { 0.0 } else { value };
        let shortest = format!("{value:?}");
        let (digits, exponent) = shortest.split_once('e').unwrap_or((&shortest, ""));
        let point = if digits.contains('.') { "" } else { ".0" };
        let precision = if self == Self::Macaulay2 { MACAULAY2_PRECISION } else { "" };
        let exponent = match self {
            _ if exponent.is_empty() => String::new(),
            Self::Latex => format!(r" \cdot 10^{{{exponent}}}"),
            Self::Mathematica => format!("*^{exponent}"),
            Self::Singular if !exponent.starts_with('-') => format!("e+{exponent}"),
            _ => format!("e{exponent}"),
        };
        format!("{digits}{point}{precision}{exponent}")
    }

    fn is_zero(self, value: f64) -> bool {
        value == 0.0 || self == Self::Glsl && underflows(value)
    }

    /// The sum of each weight times its factor.
    pub(crate) fn combination(self, terms: impl IntoIterator<Item = (f64, String)>) -> String {
        let (weights, factors): (Vec<f64>, Vec<String>) =
            terms.into_iter().filter(|&(weight, _)| !self.is_zero(weight)).unzip();
        let unit = |i| (0..factors.len()).map(|j| u32::from(i == j)).collect();
        let rows: Vec<Vec<u32>> = (0..factors.len()).map(unit).collect();
        let terms =
            weights.iter().zip(&rows).map(|(w, row)| (*w < 0.0, self.float(w.abs()), &row[..]));
        if factors.is_empty() { self.float(0.0) } else { self.notation().sum(terms, &factors, 0) }
    }

    pub(crate) fn notation(self) -> implicitize_syntax::Notation {
        let (times, power) = match self {
            Self::Latex => (" ", ["^{", "}"]),
            Self::Sympy => ("*", ["**", ""]),
            Self::C | Self::Glsl | Self::Rust => (" * ", ["", ""]),
            _ => ("*", ["^", ""]),
        };
        implicitize_syntax::Notation { times, power }
    }
}
