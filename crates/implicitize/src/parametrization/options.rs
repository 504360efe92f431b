//! What the caller says about the symbols of an input.

use implicitize_syntax::Symbols;

/// What to take the symbols of an equation file for, or which piece of a CAD file to take.
#[derive(Clone, Debug, Default)]
pub struct ParseOptions {
    pub(crate) symbols: Symbols,
    pub(crate) piece: Option<usize>,
    pub(crate) eliminated: Vec<String>,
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

    /// Declares names that a [`groebner::System`](crate::groebner::System) always eliminates, beside
    /// its parameters. Like those, they may stand in angles. Other inputs ignore them.
    pub fn eliminate(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { eliminated: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Chooses the piece that [`Parametrization::read`](crate::Parametrization::read) takes from a CAD file, counted from 0.
    pub fn piece(self, index: usize) -> Self {
        Self { piece: Some(index), ..self }
    }
}
