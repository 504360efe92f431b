//! Results in the notations of other tools.
//!
//! Computer algebra systems get a script that defines the polynomial `f`, or `f1`, `f2` and so on.
//! C, GLSL and Rust get the functions `f` and `f_gradient` in Horner form. A name that the target
//! cannot take is changed, and a comment says so.
//!
//! ```
//! use implicitize::export::{self, Language};
//!
//! let circle = "x = cos(t); y = sin(t)".parse()?;
//! let answer = implicitize::equation(&circle, &implicitize::Options::new())?;
//! assert_eq!(export::write(answer.polynomials(), Language::Latex)?, "x^{2} + y^{2} - 1 = 0\n");
//! # Ok::<(), implicitize::Error>(())
//! ```

mod code;
mod horner;
mod names;
mod script;

use crate::{Error, Polynomial, Result};
use implicitize_algebra::Monomials;
use names::Namespace;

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

/// A polynomial with floating-point coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Numerical<'a> {
    /// The coordinates, then any constants.
    pub variables: &'a [String],
    /// How many of the variables are coordinates.
    pub coordinates: usize,
    /// The terms, in the order in which they are written.
    pub monomials: &'a Monomials,
    pub coefficients: &'a [f64],
    /// With a frame, the exponents are those of its local coordinates.
    pub frame: Option<Frame>,
    /// What the polynomial is and how good, for a comment.
    pub remark: String,
}

/// The local coordinates `axes * (point - origin)`.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub origin: Vec<f64>,
    /// One row for each local coordinate, and as many rows as coordinates.
    pub axes: Vec<Vec<f64>>,
}

/// One polynomial of an export.
#[derive(Clone, Copy)]
enum Formula<'a> {
    Exact(&'a Polynomial),
    Numerical(&'a Numerical<'a>),
}

/// The polynomials of one result in `language`, ending with a line feed.
///
/// Fails only for a programming language whose numbers cannot span the coefficients.
pub fn write(polynomials: &[Polynomial], language: Language) -> Result<String> {
    write_each([polynomials], language)
}

/// Several results in one text, such as one for each patch of a model, under distinct names.
pub fn write_each<'a>(
    results: impl IntoIterator<Item = &'a [Polynomial]>,
    language: Language,
) -> Result<String> {
    let formulas = |result: &'a [Polynomial]| result.iter().map(Formula::Exact).collect();
    render(&results.into_iter().map(formulas).collect::<Vec<_>>(), language)
}

/// Numerical results in one text, each labelled as numerical.
pub(crate) fn write_numerical(results: &[Numerical], language: Language) -> Result<String> {
    for Numerical { coefficients, frame, .. } in results {
        let of_frame = frame.iter().flat_map(|f| f.axes.iter().flatten().chain(&f.origin));
        if !coefficients.iter().chain(of_frame).all(|number| number.is_finite()) {
            return Err(Error::no_answer("the polynomial has a coefficient that is not finite"));
        }
    }
    render(&results.iter().map(|r| vec![Formula::Numerical(r)]).collect::<Vec<_>>(), language)
}

fn render(results: &[Vec<Formula>], language: Language) -> Result<String> {
    let all = results.iter().flatten();
    let mut names = Namespace::new(all.flat_map(|formula| formula.variables()), language);
    let stem = names.fresh_stem(&["f", "g", "p", "implicit"]);
    let mut named = Vec::new();
    for (i, result) in results.iter().enumerate() {
        for (j, &formula) in result.iter().enumerate() {
            let index = match (results.len(), result.len()) {
                (1, 1) => String::new(),
                (1, _) => format!("{}", j + 1),
                (_, 1) => format!("{}", i + 1),
                _ => format!("{}e{}", i + 1, j + 1),
            };
            named.push((format!("{stem}{index}"), formula));
        }
    }
    let renamings: String = names.renamings().map(|remark| language.comment(&remark)).collect();
    let body = match language {
        _ if named.is_empty() => language.comment("there are no equations"),
        Language::C | Language::Glsl | Language::Rust => code::write(&named, names, language)?,
        _ => script::write(&named, results.len() == 1, names, language),
    };
    Ok(renamings + &body)
}

impl<'a> Formula<'a> {
    fn variables(self) -> &'a [String] {
        match self {
            Self::Exact(polynomial) => polynomial.variables(),
            Self::Numerical(polynomial) => polynomial.variables,
        }
    }

    fn coordinates(self) -> usize {
        match self {
            Self::Exact(polynomial) => polynomial.coordinates,
            Self::Numerical(polynomial) => polynomial.coordinates,
        }
    }

    fn frame(self) -> Option<&'a Frame> {
        match self {
            Self::Exact(_) => None,
            Self::Numerical(polynomial) => polynomial.frame.as_ref(),
        }
    }

    /// The comment that goes before the formula, which only a numerical one has.
    fn label(self, language: Language) -> String {
        match self {
            Self::Exact(_) => String::new(),
            Self::Numerical(Numerical { remark, .. }) if remark.is_empty() => {
                language.comment("numerical")
            }
            Self::Numerical(Numerical { remark, .. }) => {
                language.comment(&format!("numerical: {remark}"))
            }
        }
    }
}

impl Language {
    /// One line of comment. Nothing in `text` can end it early or carry it on.
    fn comment(self, text: &str) -> String {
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

    /// A literal that is read back as the same double.
    fn float(self, value: f64) -> String {
        let shortest = format!("{value:?}");
        let (digits, exponent) = shortest.split_once('e').unwrap_or((&shortest, ""));
        let point = if digits.contains('.') { "" } else { ".0" };
        let precision = if self == Self::Macaulay2 { script::MACAULAY2_PRECISION } else { "" };
        let exponent = match self {
            _ if exponent.is_empty() => String::new(),
            Self::Latex => format!(r" \cdot 10^{{{exponent}}}"),
            Self::Mathematica => format!("*^{exponent}"),
            Self::Singular if !exponent.starts_with('-') => format!("e+{exponent}"),
            _ => format!("e{exponent}"),
        };
        format!("{digits}{point}{precision}{exponent}")
    }

    /// The sum of each weight times its factor.
    fn combination(self, terms: impl IntoIterator<Item = (f64, String)>) -> String {
        let (weights, factors): (Vec<f64>, Vec<String>) =
            terms.into_iter().filter(|t| t.0 != 0.0).unzip();
        let unit = |i| (0..factors.len()).map(|j| u32::from(i == j)).collect();
        let rows: Vec<Vec<u32>> = (0..factors.len()).map(unit).collect();
        let terms =
            weights.iter().zip(&rows).map(|(w, row)| (*w < 0.0, self.float(w.abs()), &row[..]));
        if factors.is_empty() { self.float(0.0) } else { self.notation().sum(terms, &factors, 0) }
    }

    fn notation(self) -> implicitize_syntax::Notation {
        let (times, power) = match self {
            Self::Latex => (" ", ["^{", "}"]),
            Self::Sympy => ("*", ["**", ""]),
            Self::C | Self::Glsl | Self::Rust => (" * ", ["", ""]),
            _ => ("*", ["^", ""]),
        };
        implicitize_syntax::Notation { times, power }
    }
}

impl Frame {
    /// Each local coordinate in terms of the named ones.
    fn expressions(&self, coordinates: &[String], language: Language) -> Vec<String> {
        let offset = |(name, &origin): (&String, &f64)| match origin {
            0.0 => name.clone(),
            ..0.0 => format!("({name} + {})", language.float(-origin)),
            _ => format!("({name} - {})", language.float(origin)),
        };
        let offsets = coordinates.iter().zip(&self.origin).map(offset);
        let local = |row: &Vec<f64>| language.combination(row.iter().copied().zip(offsets.clone()));
        self.axes.iter().map(local).collect()
    }
}
