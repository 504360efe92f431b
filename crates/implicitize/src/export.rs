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

use crate::{Polynomial, Result};
use implicitize_export::Exact;
pub use implicitize_export::Language;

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
    let exact =
        |p: &'a Polynomial| Exact { poly: &p.poly, variables: &p.variables, order: p.order };
    let results: Vec<Vec<Exact>> =
        results.into_iter().map(|result| result.iter().map(exact).collect()).collect();
    implicitize_export::write_exact(&results, language)
}
