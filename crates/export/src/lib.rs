//! Polynomials as scripts and code for other tools.
//!
//! `script` writes for LaTeX and computer algebra systems, and `code` writes functions in Horner
//! form. `names` finds identifiers that the target accepts.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod code;
mod expression;
mod formula;
mod horner;
mod language;
mod names;
mod script;
mod single;

pub use formula::{Exact, Frame, Numerical};
pub use language::Language;

use formula::Formula;
use implicitize_base::{Error, Result};
use names::Namespace;

/// Exact results in one text. Each result is a list of polynomials.
pub fn write_exact(results: &[Vec<Exact>], language: Language) -> Result<String> {
    let formulas = results.iter().map(|result| result.iter().map(Formula::Exact).collect());
    render(&formulas.collect::<Vec<_>>(), language)
}

/// Numerical results in one text, each labelled as numerical.
pub fn write_numerical(results: &[Numerical], language: Language) -> Result<String> {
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
    let mut moduli = all.clone().map(|formula| formula.variables().modulus());
    let modulus = moduli.next().flatten();
    if moduli.any(|other| other != modulus) {
        return Err(Error::input("results over different fields cannot be written as one"));
    }
    if let (Some(p), Language::C | Language::Glsl | Language::Rust) = (modulus, language) {
        return Err(Error::no_answer(format!(
            "{language} code evaluates over the reals, but these coefficients are integers modulo {p}"
        )));
    }
    let mut names = Namespace::new(all.map(|formula| formula.variables()), language);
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
