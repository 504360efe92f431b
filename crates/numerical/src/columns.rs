//! The monomials among which an equation is sought.

use crate::job::Job;
use crate::recipe::Columns;
use crate::system::reserve;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MonomialOrder, Monomials, RationalMap};
use implicitize_base::{Control, Error, ErrorKind, Result, option_set_to};

/// By default, a predicted polytope with more lattice points is not listed.
const MOST_LATTICE_POINTS: f64 = 1e6;

/// By default, no matrix on a prediction has more columns. One of this size takes about a minute to
/// factor, and the equation may have far fewer terms.
const MOST_COLUMNS: usize = 10_000;

/// The columns of one matrix, in ascending grevlex order.
#[derive(Clone, Debug)]
pub(crate) struct Support {
    pub monomials: Monomials,
    /// Whether they are just the terms of the equation, so that no multiple of it fits in them.
    pub are_terms: bool,
}

impl Support {
    /// The terms of the minimal equation, in any order.
    pub fn of_terms(terms: &Monomials) -> Self {
        Self { monomials: terms.sorted(MonomialOrder::Grevlex), are_terms: true }
    }

    /// Ascending monomials that may hold any number of equations.
    pub fn new(monomials: Monomials) -> Self {
        Self { monomials, are_terms: false }
    }

    /// Each monomial times each product of the map's real square roots, so that the coefficients
    /// are rational. The first dependency is then the one whose leading coefficient has no root.
    pub fn with_roots(&self, map: &RationalMap, control: &Control) -> Result<Self> {
        let roots = map.real_radicands().len();
        let count = self.monomials.len() as f64 * (roots as f64).exp2();
        reserve(count, count, control)?;
        let mut monomials = Monomials::new(self.monomials.variables() + roots);
        for (j, monomial) in self.monomials.iter().enumerate() {
            let is_leading = self.are_terms && j + 1 == self.monomials.len();
            let products = if is_leading { 1 } else { 1u32 << roots };
            for product in 0..products {
                let roots = (0..roots).map(|root| product >> root & 1);
                monomials.push(&monomial.iter().copied().chain(roots).collect::<Vec<_>>());
            }
        }
        Ok(Self { monomials, are_terms: self.are_terms })
    }
}

impl Job<'_> {
    /// Runs `solve` on the supports that the recipe asks for, one of which holds the equation.
    ///
    /// If the recipe leaves the choice open and the prediction fails, the terms are tried instead.
    pub(crate) fn on_supports<T>(
        &self,
        mut solve: impl FnMut(&[Support]) -> Result<T>,
    ) -> Result<T> {
        if !self.recipe.asks_for_terms()? {
            let failure = match self.predicted_classes().and_then(|classes| solve(&classes)) {
                Ok(solution) => return Ok(solution),
                Err(failure) => failure,
            };
            if self.recipe.columns.is_some() || failure.kind() == ErrorKind::Input {
                return Err(failure);
            }
            self.control.check()?;
            self.control.detail(failure.message());
            self.control.note(format_args!(
                "the predicted support gave no answer, so the terms are learned modulo a prime, as \
                 with {}",
                option_set_to("columns", Columns::Terms)
            ));
        }
        solve(&[Support::of_terms(&(self.terms)()?)])
    }

    /// The lattice points of the predicted polytope, split by the map's symmetries. The equation is
    /// homogeneous, so it lies in one class: most likely that of the last point, which comes first.
    fn predicted_classes(&self) -> Result<Vec<Support>> {
        let is_default = self.recipe.columns.is_none();
        let too_large = || Error::limit("the predicted support is too large");
        let polytope = self.polytope()?;
        if is_default && polytope.estimate(self.control)? > MOST_LATTICE_POINTS {
            return Err(too_large());
        }
        let mut classes = Grading::of(self.map).split(&polytope.lattice_points(self.control)?);
        let roots = self.map.real_radicands().len();
        if is_default && classes.iter().any(|class| class.len() << roots > MOST_COLUMNS) {
            return Err(too_large());
        }
        classes.sort_by(|a, b| MonomialOrder::Grevlex.compare(&b[b.len() - 1], &a[a.len() - 1]));
        Ok(classes.into_iter().map(Support::new).collect())
    }
}

/// The terms of a polynomial that vanishes on `map`, divided by their greatest common monomial.
///
/// A polytope with room to spare holds monomial multiples of the equation. If there is only one
/// term, the equation is a coordinate that is zero.
pub(crate) fn without_common_monomial(terms: &Monomials, map: &RationalMap) -> Monomials {
    let least = |v: usize| terms.iter().map(|exponents| exponents[v]).min().unwrap_or(0);
    let mut common: Vec<u32> = (0..terms.variables()).map(least).collect();
    let zero_coordinate = map.fractions.iter().position(|fraction| fraction.numerator.is_zero());
    if let Some(v) = zero_coordinate.filter(|&v| common[v] > 0) {
        common[v] -= 1;
    }
    let divided = |exponents: &[u32]| -> Vec<u32> {
        exponents.iter().zip(&common).map(|(exponent, shift)| exponent - shift).collect()
    };
    Monomials::from_rows(terms.variables(), terms.iter().map(divided))
}
