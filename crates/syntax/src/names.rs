//! Names of symbols: their spellings, their order, and what custom says they are.

use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// A symbol, as an index into [`Names`].
pub(crate) type Name = usize;

/// The Greek letters, with the names that LaTeX gives them. Variant shapes come last.
#[rustfmt::skip]
pub const GREEK: [(char, &str); 39] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"),
    ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"),
    ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
    ('ϵ', "epsilon"), ('ϑ', "theta"), ('ϕ', "phi"), ('ϱ', "rho"), ('µ', "mu"),
];

/// The stems of customary parameter names, in the order in which such parameters are listed.
const PARAMETER_STEMS: [&str; 7] = ["s", "t", "u", "v", "w", "theta", "phi"];

/// The symbols of a text. `θ` and `theta` are one symbol, which keeps its first spelling.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    spellings: Vec<String>,
    by_key: FxHashMap<String, Name>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        self.find(spelling).unwrap_or_else(|| {
            self.by_key.insert(spelled_out(spelling).into_owned(), self.spellings.len());
            self.spellings.push(spelling.into());
            self.spellings.len() - 1
        })
    }

    pub fn find(&self, spelling: &str) -> Option<Name> {
        self.by_key.get(&*spelled_out(spelling)).copied()
    }

    pub fn len(&self) -> usize {
        self.spellings.len()
    }

    pub fn spell(&self, names: &[Name]) -> Vec<String> {
        names.iter().map(|&name| self[name].to_owned()).collect()
    }

    /// The names for a message. Of a long list only the first are given.
    pub fn list(&self, names: &[Name]) -> String {
        const SHOWN: usize = 12;
        let first = self.spell(&names[..names.len().min(SHOWN)]).join(", ");
        if names.len() > SHOWN {
            format!("{first} and {} more", names.len() - SHOWN)
        } else {
            first
        }
    }

    /// Sorts alphabetically, with `a2` before `a10`.
    pub fn sort(&self, names: &mut [Name]) {
        names.sort_by_key(|&name| {
            let (stem, index) = split_index(&self[name]);
            (stem, index.len(), index)
        });
    }

    /// Sorts parameters: `s` before `t`, `theta` before `phi`, and then the others.
    pub fn sort_parameters(&self, names: &mut [Name]) {
        self.sort(names);
        names.sort_by_key(|&name| parameter_rank(&self[name]).unwrap_or(usize::MAX));
    }
}

impl std::ops::Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.spellings[name]
    }
}

pub(crate) fn greek_name(letter: char) -> Option<&'static str> {
    GREEK.iter().find(|&&(c, _)| c == letter).map(|&(_, name)| name)
}

pub(crate) fn is_greek_name(word: &str) -> bool {
    GREEK.iter().any(|&(_, name)| name == word)
}

/// The name with each Greek letter written as a word.
pub fn spelled_out(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    name.chars().map(|c| greek_name(c).map_or_else(|| c.to_string(), String::from)).collect()
}

/// Whether a variable of a result is named by an expression, such as `cos(delta)` or `2^(1/3)`.
pub fn is_expression(name: &str) -> bool {
    name.ends_with(')') && name.chars().all(|c| c.is_alphanumeric() || "_ +-*/^()".contains(c))
}

/// `t_12` and `t12` as `t` and `12`.
pub fn split_index(name: &str) -> (&str, &str) {
    let (stem, index) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    if index.is_empty() { (name, "") } else { (stem.trim_end_matches('_'), index) }
}

/// Whether the name is one Latin or Greek letter, perhaps with a subscript.
pub(crate) fn is_letter(name: &str) -> bool {
    let (stem, _) = split_index(name.split('_').next().unwrap_or(name));
    stem.chars().count() == 1 || is_greek_name(stem)
}

fn parameter_rank(name: &str) -> Option<usize> {
    let stem = spelled_out(split_index(name).0);
    PARAMETER_STEMS.iter().position(|&customary| customary == stem)
}

pub(crate) fn is_customary_parameter(name: &str) -> bool {
    parameter_rank(name).is_some()
}

/// Whether the name is `x`, `y` or `z`, in either case and perhaps with an index.
pub(crate) fn is_customary_coordinate(name: &str) -> bool {
    matches!(split_index(name).0, "x" | "y" | "z" | "X" | "Y" | "Z")
}

/// Whether the name is a customary coordinate with no index.
pub(crate) fn is_plain_coordinate(name: &str) -> bool {
    name.len() == 1 && is_customary_coordinate(name)
}

/// Whether the name is one that polynomials and equations get, such as `f`, `g2` or `eq1`.
pub(crate) fn is_customary_polynomial(name: &str) -> bool {
    let stem = split_index(name).0.to_ascii_lowercase();
    matches!(&*stem, "f" | "g" | "h" | "eq" | "eqn" | "poly")
}
