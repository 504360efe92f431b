//! Not built yet.

use crate::{Polynomial, Result};

implicitize_algebra::named_enum! {
    /// A notation for polynomials.
    pub enum Language "format" {
        /// Plain text.
        Text = "text",
    }
}

/// The polynomials in `language`, ending with a line feed.
pub fn write(polynomials: &[Polynomial], _language: Language) -> Result<String> {
    Ok(polynomials.iter().map(|polynomial| format!("{polynomial}\n")).collect())
}
