//! Text to rational maps and polynomial systems, and polynomials to text.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

use implicitize_algebra::{Control, Error, MonomialOrder, Poly, RationalMap, Result};

/// The largest input, in bytes.
pub const MAX_INPUT_BYTES: u64 = 1 << 30;

/// What the caller knows about the symbols of a text.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// The parameters, overriding the text.
    pub parameters: Option<Vec<String>>,
    /// Constants to replace, each with the text of its value.
    pub values: Vec<(String, String)>,
}

/// The text in `bytes`, however it was saved, with line feeds for line ends.
pub fn decode(bytes: Vec<u8>, _control: &Control) -> Result<String> {
    String::from_utf8(bytes).map_err(|_| Error::input("not built yet"))
}

/// The parametrization in `text`.
pub fn parse_map(_text: &str, _symbols: &Symbols, _control: &Control) -> Result<RationalMap> {
    Err(Error::input("not built yet"))
}

/// The polynomial as plain text, terms descending in `order`. In each term the variables from
/// position `coordinates` on come first.
pub fn write_polynomial(
    _poly: &Poly,
    _names: &[String],
    _coordinates: usize,
    _order: MonomialOrder,
) -> String {
    String::new()
}
