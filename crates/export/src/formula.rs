//! The polynomials that can be exported.

use crate::language::Language;
use implicitize_algebra::{MonomialOrder, Monomials, Poly, Variables};

/// A polynomial with integer coefficients.
#[derive(Clone, Copy, Debug)]
pub struct Exact<'a> {
    /// The terms.
    pub poly: &'a Poly,
    /// What its variables stand for.
    pub variables: &'a Variables,
    /// The order in which the terms are written.
    pub order: MonomialOrder,
}

/// A polynomial with floating-point coefficients.
#[derive(Clone, Debug)]
pub struct Numerical<'a> {
    /// The coordinates, then any constants.
    pub variables: Variables,
    /// The terms, in the order in which they are written.
    pub monomials: &'a Monomials,
    /// One for each monomial.
    pub coefficients: &'a [f64],
    /// With a frame, the exponents are those of its local coordinates.
    pub frame: Option<Frame>,
    /// What the polynomial is and how good, for a comment.
    pub remark: String,
}

/// The local coordinates `axes * (point - origin)`.
#[derive(Clone, Debug)]
pub struct Frame {
    /// The point whose local coordinates are zero.
    pub origin: Vec<f64>,
    /// One row for each local coordinate, and as many rows as coordinates.
    pub axes: Vec<Vec<f64>>,
}

/// One polynomial of an export.
#[derive(Clone, Copy)]
pub(crate) enum Formula<'a> {
    Exact(&'a Exact<'a>),
    Numerical(&'a Numerical<'a>),
}

impl<'a> Formula<'a> {
    pub(crate) fn variables(self) -> &'a Variables {
        match self {
            Self::Exact(polynomial) => polynomial.variables,
            Self::Numerical(polynomial) => &polynomial.variables,
        }
    }

    pub(crate) fn coordinates(self) -> usize {
        self.variables().coordinates().len()
    }

    pub(crate) fn frame(self) -> Option<&'a Frame> {
        match self {
            Self::Exact(_) => None,
            Self::Numerical(polynomial) => polynomial.frame.as_ref(),
        }
    }

    /// The comment that goes before the formula, which only a numerical one has.
    pub(crate) fn label(self, language: Language) -> String {
        match self {
            Self::Exact(_) => String::new(),
            Self::Numerical(Numerical { remark, .. }) if remark.is_empty() => {
                language.comment("numerical")
            }
            Self::Numerical(Numerical { remark, .. }) => {
                language.comment(&format!("numerical: {remark}"))
            }
        }
    }
}

impl Frame {
    /// Each local coordinate in terms of the named ones.
    pub(crate) fn expressions(&self, coordinates: &[String], language: Language) -> Vec<String> {
        let offset = |(name, &origin): (&String, &f64)| match origin {
            0.0 => name.clone(),
            ..0.0 => format!("({name} + {})", language.float(-origin)),
            _ => format!("({name} - {})", language.float(origin)),
        };
        let offsets = coordinates.iter().zip(&self.origin).map(offset);
        let local = |row: &Vec<f64>| language.combination(row.iter().copied().zip(offsets.clone()));
        self.axes.iter().map(local).collect()
    }
}
