//! What the caller says about the symbols of an input.

use implicitize_syntax::Symbols;

/// What to take the symbols of an equation file for, or which piece of a CAD file to take.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    pub(crate) symbols: Symbols,
    pub(crate) piece: Option<usize>,
}

impl ParseOptions {
    /// Leaves everything to the text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the parameters. The other free symbols are constants.
    pub fn parameters(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.symbols.parameters = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Replaces the constant `name` by `value`, such as `2` or `1/3`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.symbols.values.push((name.into(), value.into()));
        self
    }

    /// Chooses the piece that [`Parametrization::read`](crate::Parametrization::read) takes from a CAD file, counted from 0.
    pub fn piece(self, index: usize) -> Self {
        Self { piece: Some(index), ..self }
    }
}
