//! The envelope of any family, by elimination with Groebner bases.
//!
//! The variables are the inverse of the poles, the parameters, the coordinates, a label that tells
//! the members apart, the constants and the square roots.

use super::outcome::{Critical, Method};
use super::points;
use super::reduced::Reduced;
use crate::bivariate::radical;
use implicitize_algebra::blackbox::{self, point, random_for};
use implicitize_algebra::gcd::coefficients;
use implicitize_algebra::{Field, ModPoly, MonomialOrder, Monomials, Poly};
use implicitize_algebra::{IBig, univariate};
use implicitize_base::{Error, Result};
use implicitize_groebner::{Goal, Ideal, basis_modulo};
use rand::Rng;

/// The most parameters of a family. The minors grow with the factorial of their number.
const MAX_PARAMETERS: usize = 6;

/// Refuses a family with too many parameters, or too few for its equations.
pub(super) fn check_counts(count: usize, equations: usize) -> Result<()> {
    if count > MAX_PARAMETERS {
        return Err(Error::limit(format!(
            "{count} parameters are past the limit of {MAX_PARAMETERS}"
        )));
    }
    if equations > count {
        return Err(Error::no_answer("the family has more equations than parameters").with_help(
            "give one equation, and one more for each parameter that depends on the others",
        ));
    }
    Ok(())
}

/// The equations of a critical point: those of the family, and the minors of their Jacobian.
pub(super) fn conditions(family: &Reduced<'_>, parameters: &[usize]) -> Vec<Poly> {
    let equations = &family.equations;
    let columns = subsets(parameters, equations.len());
    let minors = columns.iter().map(|columns| minor(family, equations, columns));
    equations.iter().cloned().chain(minors).filter(|condition| !condition.is_zero()).collect()
}

/// A polynomial that is zero wherever a member vanishes identically, if one may.
pub(super) fn vanishing_member(family: &Reduced<'_>) -> Option<Poly> {
    Label::new(family).filter(|label| label.members_may_vanish).map(|label| label.denominator)
}

/// The parts of the critical set, or `None` if every point is critical.
pub(super) fn solve(family: &Reduced<'_>, parameters: &[usize]) -> Result<Option<Critical>> {
    let ring = family.ring;
    let poles = vanishing_member(family).iter().fold(family.poles.clone(), |a, b| ring.mul(&a, b));
    let system = System { family, equations: conditions(family, parameters), poles };
    let label = Label::new(family);
    let basis = system.projection()?;
    if basis.is_empty() {
        return Ok(None);
    }
    // The components that are hypersurfaces are the common factors of the basis.
    let all = family.hypersurface(&ring.gcd_all(family.size(), &basis)?)?;
    let members = match label.filter(|_| !ring.is_scalar(&all)) {
        Some(label) => system.stationary(&label)?,
        None => Poly::constant(family.size(), 1),
    };
    let (envelope, foreign) = ring.cancel(&all, &members)?;
    if !ring.is_scalar(&foreign) {
        return Err(blackbox::unlucky());
    }
    let smaller = System { family, equations: basis, poles: all.clone() }.projection()?;
    Ok(Some(Critical {
        envelope: ring.normal(&envelope),
        members,
        points: points::generic_basis(family, &smaller)?.into_iter().collect(),
        method: Method::Groebner,
        evidence: None,
    }))
}

fn subsets(items: &[usize], size: usize) -> Vec<Vec<usize>> {
    let masks = (0..1u32 << items.len()).filter(|mask| mask.count_ones() as usize == size);
    masks
        .map(|mask| (0..items.len()).filter(|i| mask >> i & 1 == 1).map(|i| items[i]).collect())
        .collect()
}

/// The Jacobian determinant of as many equations as variables.
fn minor(family: &Reduced<'_>, equations: &[Poly], variables: &[usize]) -> Poly {
    let Some((first, others)) = equations.split_first() else {
        return Poly::constant(family.size(), 1);
    };
    (0..variables.len()).rev().fold(Poly::zero(family.size()), |later, j| {
        let cofactor = minor(family, others, &[&variables[..j], &variables[j + 1..]].concat());
        &family.ring.mul(&first.derivative(variables[j]), &cofactor) - &later
    })
}

/// A quotient of random combinations of the coefficients of the equation. It is a function of the
/// member, and is not constant along any given set of parameters where the member is not.
struct Label {
    numerator: Poly,
    denominator: Poly,
    /// Whether all coefficients might vanish together.
    members_may_vanish: bool,
}

impl Label {
    /// A weight is special with a chance of a few in this many.
    const WEIGHTS: std::ops::Range<i64> = 1..1 << 40;

    /// `None` unless just one equation has coordinates.
    fn new(family: &Reduced<'_>) -> Option<Self> {
        let mut shapes =
            family.equations.iter().filter(|equation| family.has_coordinates(equation));
        let (Some(equation), None) = (shapes.next(), shapes.next()) else { return None };
        let parts = coefficients(equation, &family.coordinates);
        let mut random = implicitize_base::random(family.ring.seed, 0);
        let [numerator, denominator] = [0; 2].map(|_| {
            let weighted =
                parts.iter().map(|p| p.scale(&IBig::from(random.random_range(Self::WEIGHTS))));
            weighted.fold(Poly::zero(family.size()), |sum, part| &sum + &part)
        });
        let never_zero = |part: &Poly| {
            let rows = || part.monomials().iter().map(|e| &e[..family.parameters()]);
            let top = rows().next().unwrap_or_default();
            rows().all(|e| e == top)
                && top.iter().zip(&family.nonzero).all(|(&e, &unit)| unit || e == 0)
        };
        Some(Self { numerator, denominator, members_may_vanish: !parts.iter().any(never_zero) })
    }
}

/// Equations in the variables of the family, to be solved away from the poles.
struct System<'a> {
    family: &'a Reduced<'a>,
    equations: Vec<Poly>,
    poles: Poly,
}

impl System<'_> {
    /// The position of the label.
    fn label(&self) -> usize {
        1 + self.family.parameters() + self.family.coordinates.len()
    }

    fn widen(&self, poly: &Poly) -> Poly {
        let label = self.label();
        poly.map_exponents(poly.variables() + 2, |old, new| {
            new[1..label].copy_from_slice(&old[..label - 1]);
            new[label + 1..].copy_from_slice(&old[label - 1..]);
        })
    }

    /// The polynomial in the variables of the family, from its last variables without the label.
    fn narrow(&self, poly: &Poly) -> Poly {
        let (size, after) = (self.family.size(), self.family.size() + 1 - self.label());
        poly.map_exponents(size, |old, new| {
            let (before, rest) = (&old[..old.len() - after - 1], &old[old.len() - after..]);
            new[size - after..].copy_from_slice(rest);
            new[..size - after]
                .iter_mut()
                .rev()
                .zip(before.iter().rev())
                .for_each(|(new, &old)| *new = old);
        })
    }

    fn generators(&self) -> Vec<Poly> {
        let size = self.family.size() + 2;
        let inverse =
            &(&Poly::variable(size, 0) * &self.widen(&self.poles)) - &Poly::constant(size, 1);
        self.equations
            .iter()
            .filter(|e| !e.is_zero())
            .map(|e| self.widen(e))
            .chain([inverse])
            .collect()
    }

    /// The ideal of the solutions without their parameters.
    fn projection(&self) -> Result<Vec<Poly>> {
        let ring = self.family.ring;
        let (generators, goal) = (self.generators(), Goal::new(MonomialOrder::Grevlex));
        let ideal = Ideal {
            generators: &generators,
            radicands: ring.radicands,
            seed: ring.seed,
            control: ring.control,
        };
        let basis = ideal.basis(goal.eliminate(1 + self.family.parameters()))?;
        Ok(basis.polys.iter().map(|poly| self.narrow(poly)).collect())
    }

    /// The equation of the critical hypersurfaces along which the member stays the same.
    ///
    /// The labels of those members are the ones that the critical points on two lines have in common.
    fn stationary(&self, label: &Label) -> Result<Poly> {
        let (family, position) = (self.family, self.label());
        let (ring, count, constants) = (family.ring, family.coordinates.len(), family.constants());
        let [above, below] = [&label.numerator, &label.denominator].map(|p| self.widen(p));
        let mut generators = self.generators();
        generators.push(&(&Poly::variable(above.variables(), position) * &below) - &above);
        let found = blackbox::numerators(ring, count + constants, constants, |embedding| {
            let (field, base) = (embedding.field, family.base_point(embedding.field));
            let images: Vec<ModPoly> = generators.iter().map(|g| embedding.reduce(g)).collect();
            Some(move |end: &[u64]| {
                let open = std::iter::repeat_n(None, position + 1);
                let setting: Vec<_> = open.chain(end[count..].iter().copied().map(Some)).collect();
                let mut system: Vec<_> =
                    images.iter().map(|g| g.specialize(field, &setting)).collect();
                let mut random = random_for(field, end);
                let [start, stop] = [0; 2].map(|_| point(field, count, &mut random));
                let here = self.on_line(field, &system, [&base, end], position)?;
                let there = self.on_line(field, &system, [&start, &stop], position)?;
                let shared = univariate::gcd(field, &here, &there);
                if shared.len() < 2 {
                    return Ok(Some(vec![1]));
                }
                let powers = (0..shared.len() as u32).map(|e| self.power(position, e));
                system.push(ModPoly::new(&Monomials::from_rows(position + 1, powers), shared));
                let first =
                    self.on_line(field, &system, [&base, end], family.coordinates[0] + 1)?;
                let [at_base, at_end] =
                    [base[0], end[0]].map(|x| univariate::evaluate(field, &first, x));
                Ok((at_base != 0).then(|| vec![field.mul(at_end, field.inv(at_base))]))
            })
        })?;
        Ok(ring.normal(&family.with_parameters(&found[0])))
    }

    /// A power of one of the variables up to the label.
    fn power(&self, variable: usize, exponent: u32) -> Vec<u32> {
        (0..=self.label()).map(|v| if v == variable { exponent } else { 0 }).collect()
    }

    /// The squarefree polynomial whose roots are the values of `variable` at the solutions on the line
    /// through two points. It is zero if they are infinitely many.
    fn on_line(
        &self,
        field: Field,
        system: &[ModPoly],
        [a, b]: [&[u64]; 2],
        variable: usize,
    ) -> Result<Vec<u64>> {
        let (coordinates, last) = (&self.family.coordinates, self.label());
        let plane = |i: usize| {
            let rows = [
                self.power(coordinates[i] + 1, 1),
                self.power(coordinates[0] + 1, 1),
                self.power(0, 0),
            ];
            let offset = field.sub(field.mul(a[0], b[i]), field.mul(a[i], b[0]));
            let coefficients = vec![field.sub(b[0], a[0]), field.sub(a[i], b[i]), offset];
            ModPoly::new(&Monomials::from_rows(last + 1, rows), coefficients)
        };
        let mut order: Vec<usize> = (0..=last).collect();
        order.swap(variable, last);
        let reordered =
            |p: ModPoly| ModPoly::new(&p.monomials().project(&order), p.coefficients().to_vec());
        let generators: Vec<ModPoly> = system
            .iter()
            .cloned()
            .chain((1..coordinates.len()).map(plane))
            .map(reordered)
            .collect();
        let goal = Goal::new(MonomialOrder::Grevlex).eliminate(last);
        let basis = basis_modulo(field, &generators, goal, &self.family.ring.control.silent())?;
        Ok(basis.first().map_or(Vec::new(), |poly| radical(field, &poly.on_line(field, 0, &[1]))))
    }
}
