//! Bases whose correctness is proved in exact arithmetic.
//!
//! That a candidate is a Groebner basis and divides the generators shows only that its ideal holds
//! the given one. For homogeneous ideals the converse follows, since reduction modulo a prime can
//! only raise the Hilbert function (Arnold 2003). So the generators are homogenized first.

use crate::system::divides;
use crate::{Divisors, Goal, Ideal, Lifted};
use implicitize_algebra::{MonomialOrder, Poly, total_degree};
use implicitize_base::Result;

impl Ideal<'_> {
    /// The reduced basis, proved. It can take far longer than [`Ideal::basis`].
    pub fn proved_basis(self, goal: Goal) -> Result<Lifted> {
        let count = goal.eliminated;
        if count == 0 {
            return self.proved(goal.order);
        }
        let mut basis = self.proved(MonomialOrder::Elimination(count))?;
        let free = basis.polys.iter().filter(|poly| (0..count).all(|v| poly.degree_in(v) == 0));
        basis.polys = free.map(|poly| without(poly, 0..count)).collect();
        match goal.order {
            MonomialOrder::Grevlex => Ok(basis),
            order => Ideal { generators: &basis.polys, ..self }.proved(order),
        }
    }

    /// Whether all `polys` lie in the ideal. It fails if a round of divisions takes more than `work`.
    pub(crate) fn contains_all(self, polys: &[Poly], work: f64) -> Result<bool> {
        self.some_grevlex_basis(work)?.within(work).divide_all(polys, self.control)
    }

    fn proved(self, order: MonomialOrder) -> Result<Lifted> {
        let known = self.some_grevlex_basis(f64::INFINITY)?;
        self.lift(Goal::new(order), |candidate| {
            let leads = self.divisors(&candidate.polys, order).leads();
            let is_covered = |known: &[u32]| leads.iter().any(|lead| divides(lead, known));
            let proved = known.divide_all(&candidate.polys, self.control)?
                && match order {
                    MonomialOrder::Grevlex => known.leads().iter().all(is_covered),
                    _ => self.is_inside_basis(&candidate.polys, order, f64::INFINITY)?,
                };
            Ok(proved.then_some(candidate))
        })
    }

    /// A proved grevlex basis that need not be reduced.
    fn some_grevlex_basis(self, work: f64) -> Result<Divisors> {
        let (variables, order) = (self.variables(), MonomialOrder::Grevlex);
        let generators: Vec<Poly> =
            self.generators.iter().map(|poly| homogenized(poly, variables)).collect();
        let cone = Ideal { generators: &generators, ..self };
        let basis = cone.lift(Goal::new(order), |candidate| {
            Ok(cone.is_inside_basis(&candidate.polys, order, work)?.then_some(candidate))
        })?;
        let affine = basis.polys.iter().map(|poly| without(poly, variables..variables + 1));
        Ok(self.divisors(&affine.collect::<Vec<_>>(), order))
    }

    /// Whether `polys` are a Groebner basis of an ideal that holds this one.
    fn is_inside_basis(self, polys: &[Poly], order: MonomialOrder, work: f64) -> Result<bool> {
        let divisors = self.divisors(polys, order).within(work);
        Ok(divisors.divide_all(self.generators, self.control)?
            && divisors.is_basis(self.control)?)
    }

    fn divisors(self, polys: &[Poly], order: MonomialOrder) -> Divisors {
        Divisors::new(polys, self.variables(), self.radicands, order)
    }
}

/// The polynomial made homogeneous in its first `variables` by a new one after them.
fn homogenized(poly: &Poly, variables: usize) -> Poly {
    let degree = |e: &[u32]| total_degree(&e[..variables]);
    let top = poly.monomials().iter().map(degree).max().unwrap_or(0);
    poly.map_exponents(poly.variables() + 1, |old, new| {
        new[..variables].copy_from_slice(&old[..variables]);
        new[variables] = (top - degree(old)) as u32;
        new[variables + 1..].copy_from_slice(&old[variables..]);
    })
}

/// The polynomial in the other variables, with those in `dropped` set to 1.
fn without(poly: &Poly, dropped: std::ops::Range<usize>) -> Poly {
    poly.map_exponents(poly.variables() - dropped.len(), |old, new| {
        new[..dropped.start].copy_from_slice(&old[..dropped.start]);
        new[dropped.start..].copy_from_slice(&old[dropped.end..]);
    })
}
