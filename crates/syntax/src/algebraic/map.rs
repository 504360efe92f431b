//! Parametrizations with roots, tied parameters and functions of constants.

use implicitize_algebra::{Fraction, Poly};

/// A parametrization whose coordinates are quotients of integer polynomials in some symbols, of
/// which not all are free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AlgebraicMap {
    /// The name of each coordinate.
    pub coordinates: Vec<String>,
    /// The names of the parameters, as the text has them.
    pub parameters: Vec<String>,
    /// The variables of every polynomial here. The meaning of each holds only earlier ones.
    pub symbols: Vec<Symbol>,
    /// The value of each coordinate.
    pub fractions: Vec<Fraction>,
    /// The expressions that the text says are zero.
    pub ties: Vec<Fraction>,
    /// The expressions that are positive wherever the formulas are real and within their ranges.
    pub conditions: Vec<Fraction>,
}

/// One variable of an [`AlgebraicMap`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// A name from the text, or an expression that evaluates to the symbol.
    pub name: String,
    /// What it depends on.
    pub role: Role,
    /// What it stands for.
    pub meaning: Meaning,
}

/// What a symbol depends on. An expression has the greatest role of its symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Nothing: it is an algebraic number.
    Number,
    /// Only constants, which may be transcendental numbers. It stays in the answer.
    Constant,
    /// Some parameter. It is eliminated.
    Parameter,
}

/// What a symbol stands for. All but roots and zeros are taken to be algebraically independent.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A name from the text, within a range whose ends may be infinite.
    Free([Real; 2]),
    /// The number pi.
    Pi,
    /// The exponential.
    Exp(Fraction),
    /// The logarithm of the absolute value.
    Log(Fraction),
    /// The tangent of half of an angle, and the text of that angle.
    HalfTangent(Fraction, String),
    /// The angle with this cosine and sine.
    Angle([Fraction; 2]),
    /// The absolute value of an expression in the constants.
    Abs(Fraction),
    /// The principal root with this index. It is real, unless it is an even root of a negative number.
    Root(Fraction, u32),
    /// A number at which a polynomial in it and earlier numbers is zero. Its real and imaginary parts
    /// tell which, and without them any will do.
    Zero(Poly, Option<[Real; 2]>),
}

/// A double that can be compared and hashed, by its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Real(u64);

impl From<f64> for Real {
    fn from(value: f64) -> Self {
        Self(value.to_bits())
    }
}

impl From<Real> for f64 {
    fn from(value: Real) -> Self {
        Self::from_bits(value.0)
    }
}

impl Meaning {
    /// The polynomials that it is made of.
    pub fn polynomials(&self) -> Vec<&Poly> {
        use Meaning::*;
        match self {
            Free(_) | Pi => Vec::new(),
            Exp(f) | Log(f) | HalfTangent(f, _) | Abs(f) | Root(f, _) => sides([f]),
            Angle(pair) => sides(pair),
            Zero(relation, _) => vec![relation],
        }
    }

    /// The same meaning with each of its polynomials rewritten.
    fn rewritten(&self, rewrite: impl Fn(&Poly) -> Poly) -> Self {
        use Meaning::*;
        let fraction = |f: &Fraction| rewritten(f, &rewrite);
        match self {
            Free(_) | Pi => self.clone(),
            Exp(f) => Exp(fraction(f)),
            Log(f) => Log(fraction(f)),
            HalfTangent(f, text) => HalfTangent(fraction(f), text.clone()),
            Angle(pair) => Angle(pair.each_ref().map(fraction)),
            Abs(f) => Abs(fraction(f)),
            Root(f, index) => Root(fraction(f), *index),
            Zero(relation, value) => Zero(rewrite(relation), *value),
        }
    }

    /// Whether a polynomial relates it to earlier symbols.
    pub fn is_algebraic(&self) -> bool {
        matches!(self, Self::Root(..) | Self::Zero(..))
    }
}

fn rewritten(fraction: &Fraction, rewrite: impl Fn(&Poly) -> Poly) -> Fraction {
    Fraction {
        numerator: rewrite(&fraction.numerator),
        denominator: rewrite(&fraction.denominator),
    }
}

/// The numerator and the denominator of each fraction.
pub fn sides<'a>(fractions: impl IntoIterator<Item = &'a Fraction>) -> Vec<&'a Poly> {
    fractions.into_iter().flat_map(|f| [&f.numerator, &f.denominator]).collect()
}

impl AlgebraicMap {
    /// For each symbol, whether it occurs in `polys`, or in the meaning of one that does and that
    /// `follows` accepts.
    pub fn reached(&self, polys: &[&Poly], follows: impl Fn(&Meaning) -> bool) -> Vec<bool> {
        let mut is_reached = vec![false; self.symbols.len()];
        let include = |is_reached: &mut [bool], poly: &Poly| {
            let degrees = poly.monomials().degrees();
            is_reached.iter_mut().zip(degrees).for_each(|(flag, degree)| *flag |= degree > 0);
        };
        polys.iter().for_each(|poly| include(&mut is_reached, poly));
        for (v, Symbol { meaning, .. }) in self.symbols.iter().enumerate().rev() {
            if is_reached[v] && follows(meaning) {
                meaning.polynomials().into_iter().for_each(|poly| include(&mut is_reached, poly));
            }
        }
        is_reached
    }

    /// The same map with each of its polynomials rewritten.
    pub fn rewritten(&self, rewrite: impl Fn(&Poly) -> Poly) -> Self {
        let all =
            |fractions: &[Fraction]| fractions.iter().map(|f| rewritten(f, &rewrite)).collect();
        let symbol = |symbol: &Symbol| Symbol {
            meaning: symbol.meaning.rewritten(&rewrite),
            ..symbol.clone()
        };
        Self {
            coordinates: self.coordinates.clone(),
            parameters: self.parameters.clone(),
            symbols: self.symbols.iter().map(symbol).collect(),
            fractions: all(&self.fractions),
            ties: all(&self.ties),
            conditions: all(&self.conditions),
        }
    }

    /// The names of the symbolic constants, as the text has them.
    pub fn constants(&self) -> Vec<String> {
        let is_named = |symbol: &&Symbol| match symbol.meaning {
            Meaning::Free(_) => symbol.role == Role::Constant,
            Meaning::Zero(_, value) => value.is_none(),
            _ => false,
        };
        self.symbols.iter().filter(is_named).map(|symbol| symbol.name.clone()).collect()
    }

    /// For each symbol, whether the algebra needs it. The others only give those their real values.
    pub fn needed(&self) -> Vec<bool> {
        self.reached(&sides(self.fractions.iter().chain(&self.ties)), Meaning::is_algebraic)
    }

    /// The polynomial that is zero at the symbol `v`, if that is a root, a zero or an absolute value.
    pub fn relation(&self, v: usize) -> Option<Poly> {
        let power = |index: u32| Poly::variable(self.symbols.len(), v).pow(index);
        match &self.symbols[v].meaning {
            Meaning::Root(f, index) => Some(&(&power(*index) * &f.denominator) - &f.numerator),
            Meaning::Abs(f) => Some(&(&power(2) * &f.denominator.pow(2)) - &f.numerator.pow(2)),
            Meaning::Zero(relation, _) => Some(relation.clone()),
            _ => None,
        }
    }
}
