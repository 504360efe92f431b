//! Envelopes of families of hypersurfaces.
//!
//! The critical set is where a member meets its neighbours: `F` and its derivatives in the parameters
//! vanish. Its projection is sorted into the envelope, components that are members, and smaller sets.

mod discriminant;
mod general;
mod points;

use dashu_base::Gcd;
use implicitize_algebra::gcd::{Ring, coefficients};
use implicitize_algebra::{Field, Fraction, Parameter, ParameterKind, Poly};
use implicitize_base::{Error, Random, Result};
use rand::Rng;

/// How every refusal starts that is about the family and not about the method.
pub const NO_ENVELOPE: &str = "the family has no envelope";

/// Equations in the parameters, then the coordinates, then the constants, then the square roots.
pub struct Family<'a> {
    /// Arithmetic with the square roots.
    pub ring: Ring<'a>,
    /// The independent variables that choose a member.
    pub parameters: &'a [Parameter],
    /// The number of coordinates.
    pub coordinates: usize,
    /// Quotients that are zero on the members. Those without coordinates tie the parameters together.
    pub equations: &'a [Fraction],
}

/// The parts of the critical set, as normal polynomials in the variables of the family.
#[derive(Clone, Debug)]
pub struct Critical {
    /// The squarefree equation of the envelope, which is a scalar if there is none.
    pub envelope: Poly,
    /// The squarefree equation of the components that are members or parts of members.
    pub members: Poly,
    /// The equations of each smaller set.
    pub points: Vec<Vec<Poly>>,
    /// Whether a discriminant gave the answer, and not a Groebner basis.
    pub by_discriminant: bool,
    /// The number of fresh primes modulo which the answer was found again.
    pub checks: u64,
}

impl Family<'_> {
    /// The envelope and what is set apart from it. `challenge` draws the primes of the check.
    pub fn critical_set(&self, challenge: impl Fn(&[Poly]) -> Random) -> Result<Critical> {
        let (family, fixed) = self.reduced()?;
        let moving: Vec<usize> =
            (0..self.parameters.len()).filter(|&v| family.depends_on(v)).collect();
        if moving.is_empty() {
            return Err(Error::no_answer(format!("{NO_ENVELOPE}: all its members are the same")));
        }
        let poles_move = family.coordinates.iter().any(|&x| family.poles.degree_in(x) > 0);
        let mut found = match (&family.equations[..], &moving[..]) {
            ([_], &[parameter]) if !poles_move => {
                discriminant::solve(&family, parameter, challenge)?
            }
            _ => general::solve(&family, &moving)?,
        };
        if let [equation] = &family.equations[..] {
            let common = points::generic_basis(&family, &coefficients(equation, &moving))?;
            found.points.extend(common.filter(|common| !found.points.contains(common)));
        }
        found.envelope = self.ring.normal(&self.ring.cancel(&found.envelope, &fixed)?.0);
        found.members = self.ring.squarefree_part(&self.ring.mul(&found.members, &fixed))?;
        Ok(found)
    }

    /// The family without repeated factors and vanishing members, and the factor that all share.
    fn reduced(&self) -> Result<(Reduced<'_>, Poly)> {
        let (ring, count) = (self.ring, self.parameters.len());
        let size = self.equations.first().map_or(0, |f| f.numerator.variables());
        let parameters: Vec<usize> = (0..count).collect();
        let coordinates: Vec<usize> = (count..count + self.coordinates).collect();
        // Angles, exponentials and roots never take the value zero, or are not smooth there.
        let nonzero: Vec<bool> =
            self.parameters.iter().map(|p| p.kind != ParameterKind::Power(1)).collect();
        let exponents: Vec<u32> =
            (0..size).map(|v| u32::from(nonzero.get(v) == Some(&true))).collect();
        let (mut poles, mut fixed) = (Poly::term(&exponents, 1), Poly::constant(size, 1));
        let mut equations = Vec::new();
        let mut parts: Vec<Poly> = self
            .equations
            .iter()
            .flat_map(|f| [f.numerator.clone(), f.denominator.clone()])
            .collect();
        (0..count).filter(|&v| nonzero[v]).for_each(|v| deflate(&mut parts, v));
        for fraction in parts.chunks(2) {
            let (mut equation, denominator) = ring.cancel(&fraction[0], &fraction[1])?;
            poles = ring.mul(&poles, &denominator);
            if equation.is_zero() {
                return Err(Error::no_answer(format!("{NO_ENVELOPE}: its equation says 0 = 0")));
            }
            if coordinates.iter().any(|&x| equation.degree_in(x) > 0) {
                let vanishing = ring.content_in(&equation, &coordinates)?;
                equation = ring.quotient(&equation, &vanishing);
                poles = ring.mul(&poles, &vanishing);
            }
            if self.equations.len() == 1 {
                fixed = ring.content_in(&equation, &parameters)?;
                equation = ring.quotient(&equation, &fixed);
            }
            equations.push(ring.squarefree_part(&equation)?);
        }
        let poles = ring.squarefree_part(&ring.primitive_in(&poles, &parameters)?)?;
        Ok((Reduced { ring, equations, poles, nonzero, coordinates }, fixed))
    }
}

/// Replaces a variable that is never zero by its highest power in which all `polys` can be written.
fn deflate(polys: &mut [Poly], variable: usize) {
    let least = |poly: &Poly| poly.monomials().iter().map(|e| e[variable]).min().unwrap_or(0);
    let steps = polys.iter().flat_map(|poly| {
        let least = least(poly);
        poly.monomials().iter().map(move |e| e[variable] - least)
    });
    let stride = steps.filter(|&step| step > 0).reduce(Gcd::gcd).unwrap_or(1);
    for poly in polys {
        let least = least(poly);
        *poly = poly.map_exponents(poly.variables(), |old, new| {
            new.copy_from_slice(old);
            new[variable] = (old[variable] - least) / stride;
        });
    }
}

/// A family with squarefree polynomial equations.
struct Reduced<'a> {
    ring: Ring<'a>,
    equations: Vec<Poly>,
    /// Zero at the parameter values that give no member.
    poles: Poly,
    /// For each parameter, whether zero is among its poles.
    nonzero: Vec<bool>,
    /// The positions of the coordinates.
    coordinates: Vec<usize>,
}

impl Reduced<'_> {
    fn depends_on(&self, variable: usize) -> bool {
        self.equations.iter().any(|equation| equation.degree_in(variable) > 0)
    }

    fn has_coordinates(&self, poly: &Poly) -> bool {
        self.coordinates.iter().any(|&x| poly.degree_in(x) > 0)
    }

    fn size(&self) -> usize {
        self.poles.variables()
    }

    fn parameters(&self) -> usize {
        self.nonzero.len()
    }

    fn constants(&self) -> usize {
        self.ring.free(&self.poles) - self.parameters() - self.coordinates.len()
    }

    /// The random point where the lines start on which a factor is interpolated.
    ///
    /// It is one integer point, so that every prime sees the same denominator: the value of the factor
    /// there, as a polynomial in the constants.
    fn base_point(&self, field: Field) -> Vec<u64> {
        let mut random = implicitize_base::random(self.ring.seed, 1);
        self.coordinates
            .iter()
            .map(|_| random.random_range(1..1 << 40))
            .map(|x| field.reduce(x))
            .collect()
    }

    /// The squarefree equation of the zeros of a nonzero polynomial, for generic constants.
    fn hypersurface(&self, poly: &Poly) -> Result<Poly> {
        self.ring.squarefree_part(&self.ring.primitive_in(poly, &self.coordinates)?)
    }

    /// A polynomial in the coordinates, constants and roots, in the variables of the family.
    fn with_parameters(&self, poly: &Poly) -> Poly {
        poly.map_exponents(self.size(), |old, new| new[self.parameters()..].copy_from_slice(old))
    }
}
