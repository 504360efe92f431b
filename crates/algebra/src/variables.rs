//! The variables of a polynomial that a user sees.

use crate::IBig;

/// The name under which `pi` is a constant.
const PI: &str = "pi";

/// A variable that stands for a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number<'a> {
    /// It is transcendental, so the algebra treats it as one more symbolic constant.
    Pi,
    /// The square root of this integer.
    SquareRoot(&'a IBig),
}

impl Number<'_> {
    /// The nearest double, which is not a number for the root of a negative integer.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Pi => std::f64::consts::PI,
            Self::SquareRoot(radicand) => radicand.to_f64().value().sqrt(),
        }
    }
}

/// The coordinates, then the symbolic constants, then one square root for each radicand.
///
/// A root gets its name here, and keeps its radicand, so that no writer has to read the name back.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Variables {
    names: Vec<String>,
    coordinates: usize,
    radicands: Vec<IBig>,
    modulus: Option<u64>,
}

impl Variables {
    /// The three groups, in order.
    pub fn new(coordinates: &[String], constants: &[String], radicands: &[IBig]) -> Self {
        let roots = radicands.iter().map(|radicand| format!("sqrt({radicand})"));
        let names = coordinates.iter().chain(constants).cloned().chain(roots).collect();
        Self { names, coordinates: coordinates.len(), radicands: radicands.to_vec(), modulus: None }
    }

    /// The same variables over the integers modulo a prime, or with `None` over the rationals.
    pub fn modulo(self, modulus: Option<u64>) -> Self {
        Self { modulus, ..self }
    }

    /// The prime that the coefficients are taken modulo, unless they are rational.
    pub fn modulus(&self) -> Option<u64> {
        self.modulus
    }

    /// Like [`new`](Self::new), without the root of -1 that angles bring in.
    pub fn real(coordinates: &[String], constants: &[String], radicands: &[IBig]) -> Self {
        let real = radicands.strip_suffix(&[IBig::NEG_ONE]).unwrap_or(radicands);
        Self::new(coordinates, constants, real)
    }

    /// The name of every variable.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of variables.
    pub fn count(&self) -> usize {
        self.names.len()
    }

    /// The unknowns: the variables that count towards the degree.
    pub fn coordinates(&self) -> &[String] {
        &self.names[..self.coordinates]
    }

    /// The symbols that are neither unknowns nor square roots.
    pub fn constants(&self) -> &[String] {
        &self.symbols()[self.coordinates..]
    }

    /// The coordinates and the constants.
    pub fn symbols(&self) -> &[String] {
        &self.names[..self.names.len() - self.radicands.len()]
    }

    /// The integer under each square root.
    pub fn radicands(&self) -> &[IBig] {
        &self.radicands
    }

    /// The number that the variable at `index` stands for, unless it is free.
    pub fn number(&self, index: usize) -> Option<Number<'_>> {
        match index.checked_sub(self.symbols().len()) {
            Some(root) => Some(Number::SquareRoot(&self.radicands[root])),
            None => (self.names[index] == PI).then_some(Number::Pi),
        }
    }

    /// The names of the variables that stand for no number.
    pub fn free(&self) -> impl Iterator<Item = &String> {
        self.symbols().iter().filter(|name| *name != PI)
    }
}
