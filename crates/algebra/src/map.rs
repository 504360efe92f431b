//! Parametrizations as rational maps with integer coefficients.

use crate::{Embedding, IBig, MapMod, Poly, Variables};

/// How a variable of the map depends on the parameter `t` that the user wrote.
///
/// Each number `q` is the common denominator of the multiples or powers of `t` in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ParameterKind {
    /// The variable is `t^(1/q)`, and `t` itself when `q` is 1.
    Power(u32),
    /// The variable is `exp(i t / q)`.
    Angle(u32),
    /// The variable is `exp(2 pi i t / q)`, whose period is `q`.
    Turns(u32),
    /// The variable is `exp(t / q)`.
    Exponential(u32),
}

impl ParameterKind {
    /// Whether real values of `t` put the variable on the unit circle.
    pub fn is_angle(self) -> bool {
        matches!(self, Self::Angle(_) | Self::Turns(_))
    }
}

/// One independent variable of a map.
///
/// A parameter that occurs both inside and outside a sine gives two of these with one name, since
/// no polynomial relates them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    /// The user's name for `t`.
    pub name: String,
    /// What the variable stands for.
    pub kind: ParameterKind,
}

impl Parameter {
    /// The distinct names among `parameters`, in order.
    pub fn names(parameters: &[Self]) -> Vec<String> {
        let is_first = |&i: &usize| parameters[..i].iter().all(|p| p.name != parameters[i].name);
        (0..parameters.len()).filter(is_first).map(|i| parameters[i].name.clone()).collect()
    }

    /// What the variable stands for, as text that can be raised to a power.
    pub fn variable_name(&self) -> String {
        let name = &self.name;
        let over = |q: u32| if q == 1 { String::new() } else { format!("/{q}") };
        match self.kind {
            ParameterKind::Power(1) => name.clone(),
            ParameterKind::Power(q) => format!("({name}^(1/{q}))"),
            ParameterKind::Angle(q) => format!("exp(sqrt(-1)*{name}{})", over(q)),
            ParameterKind::Turns(q) => format!("exp(2*sqrt(-1)*pi*{name}{})", over(q)),
            ParameterKind::Exponential(q) => format!("exp({name}{})", over(q)),
        }
    }

    /// A variable that is the parameter itself.
    pub fn plain(name: impl Into<String>) -> Self {
        Self { name: name.into(), kind: ParameterKind::Power(1) }
    }
}

/// A quotient of polynomials in the same variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    /// Above the line.
    pub numerator: Poly,
    /// Below the line, and not zero.
    pub denominator: Poly,
}

/// A parametrization in which every coordinate is a quotient of integer polynomials.
///
/// The variables of those polynomials are the parameters, then the constants, then one square root
/// for each radicand, with exponent 0 or 1. The variables of an implicit equation are the
/// coordinates, then the constants, then the real square roots.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RationalMap {
    /// The name of each coordinate.
    pub coordinates: Vec<String>,
    /// The variables to eliminate.
    pub parameters: Vec<Parameter>,
    /// The names of the symbols that stay in the answer.
    pub constants: Vec<String>,
    /// Pairwise coprime integers above 1, none a square, and then -1 if angles brought in `i`.
    /// The image is real, so `i` never reaches an answer.
    pub radicands: Vec<IBig>,
    /// The value of each coordinate. Readers cancel common factors, but one that needs a square
    /// root to be seen may remain.
    pub fractions: Vec<Fraction>,
}

impl RationalMap {
    /// The number of variables of each numerator and denominator.
    pub fn ring_size(&self) -> usize {
        self.parameters.len() + self.constants.len() + self.radicands.len()
    }

    /// The number of coordinates and constants: the length of an exponent vector in a support.
    pub fn ambient_size(&self) -> usize {
        self.coordinates.len() + self.constants.len()
    }

    /// The radicands without -1.
    pub fn real_radicands(&self) -> &[IBig] {
        self.radicands.strip_suffix(&[IBig::NEG_ONE]).unwrap_or(&self.radicands)
    }

    /// The variables of an implicit equation.
    pub fn equation_variables(&self) -> Variables {
        Variables::real(&self.coordinates, &self.constants, &self.radicands)
    }

    /// The distinct names of the parameters.
    pub fn parameter_names(&self) -> Vec<String> {
        Parameter::names(&self.parameters)
    }

    /// Every numerator and denominator.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> + Clone {
        self.fractions.iter().flat_map(|f| [&f.numerator, &f.denominator])
    }

    /// The map modulo a prime, unless a denominator vanishes there.
    pub fn modulo(&self, embedding: &Embedding) -> Option<MapMod> {
        let reduce =
            |f: &Fraction| (embedding.reduce(&f.numerator), embedding.reduce(&f.denominator));
        let fractions = self.fractions.iter().map(reduce);
        MapMod::new(
            embedding.field,
            self.parameters.len(),
            self.constants.len(),
            fractions.collect(),
        )
    }
}
