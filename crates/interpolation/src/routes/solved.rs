//! How a route on a given support can end.

use implicitize_algebra::Monomials;

#[derive(Debug)]
pub(crate) enum Solved {
    /// The coefficients of the least polynomial on the support that vanishes on the image.
    Equation(Vec<u64>),
    /// No polynomial on the support vanishes on the image.
    NoneOnSupport,
    /// The route does not suit the map, or its random choices were bad. That says nothing of the support.
    RouteFailed,
}

impl Solved {
    /// For an equation with these `coefficients` on `monomials`. Both lists of monomials descend.
    pub fn on(support: &Monomials, monomials: &Monomials, coefficients: Vec<u64>) -> Self {
        if support == monomials {
            return Self::Equation(coefficients);
        }
        let mut terms = monomials.iter().zip(coefficients).filter(|&(_, c)| c != 0).peekable();
        let coefficient =
            |exponents| terms.next_if(|term| term.0 == exponents).map_or(0, |term| term.1);
        let kept = support.iter().map(coefficient).collect();
        if terms.next().is_none() { Self::Equation(kept) } else { Self::NoneOnSupport }
    }
}
