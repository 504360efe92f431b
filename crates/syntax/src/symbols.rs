//! What the caller says about a text.

/// What the caller knows about the symbols of a text.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// The parameters, overriding the text.
    pub parameters: Option<Vec<String>>,
    /// Constants to replace, each with the text of its value.
    pub values: Vec<(String, String)>,
}

/// What a system of equations is for, which decides the roles of names that nothing declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Every symbol is a variable.
    Ideal,
    /// `x`, `y` and `z` are the variables. Some other symbols choose a member, and the rest are
    /// constants.
    Family,
}
