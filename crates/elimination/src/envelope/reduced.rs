//! A family made ready for either method.

use dashu_base::Gcd;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Field, ParameterKind, Poly, System};
use implicitize_base::Result;
use rand::Rng;

/// A family with squarefree polynomial equations.
pub(super) struct Reduced<'a> {
    pub ring: Ring<'a>,
    pub equations: Vec<Poly>,
    /// The factor that all members have in common, which `equations` leave out.
    pub shared: Poly,
    /// Zero at the parameter values that give no member.
    pub poles: Poly,
    /// For each parameter, whether zero is among its poles.
    pub nonzero: Vec<bool>,
    /// The positions of the coordinates.
    pub coordinates: Vec<usize>,
}

impl<'a> Reduced<'a> {
    /// The family of `system` without repeated factors and vanishing members, or `None` if one of
    /// its equations says 0 = 0.
    pub fn new(ring: Ring<'a>, system: &System) -> Result<Option<Self>> {
        let count = system.parameters.len();
        let size = system.ring_size();
        let parameters: Vec<usize> = (0..count).collect();
        let coordinates: Vec<usize> = (count..count + system.variables.len()).collect();
        // Angles, exponentials and roots never take the value zero, or are not smooth there.
        let nonzero: Vec<bool> =
            system.parameters.iter().map(|p| p.kind != ParameterKind::Power(1)).collect();
        let exponents: Vec<u32> =
            (0..size).map(|v| u32::from(nonzero.get(v) == Some(&true))).collect();
        let mut poles = Poly::term(&exponents, 1);
        let mut shared = Poly::constant(size, 1);
        let mut equations = Vec::new();
        let fractions = system.polynomials.iter().zip(&system.denominators);
        let mut parts: Vec<Poly> = fractions.flat_map(|(f, g)| [f.clone(), g.clone()]).collect();
        (0..count).filter(|&v| nonzero[v]).for_each(|v| deflate(&mut parts, v));
        for fraction in parts.chunks(2) {
            let (mut equation, denominator) = ring.cancel(&fraction[0], &fraction[1])?;
            poles = ring.mul(&poles, &denominator);
            if equation.is_zero() {
                return Ok(None);
            }
            if coordinates.iter().any(|&x| equation.degree_in(x) > 0) {
                let vanishing = ring.content_in(&equation, &coordinates)?;
                equation = ring.quotient(&equation, &vanishing);
                poles = ring.mul(&poles, &vanishing);
            }
            if system.polynomials.len() == 1 {
                shared = ring.content_in(&equation, &parameters)?;
                equation = ring.quotient(&equation, &shared);
            }
            equations.push(ring.squarefree_part(&equation)?);
        }
        let poles = ring.squarefree_part(&ring.primitive_in(&poles, &parameters)?)?;
        Ok(Some(Self { ring, equations, shared, poles, nonzero, coordinates }))
    }

    pub fn depends_on(&self, variable: usize) -> bool {
        self.equations.iter().any(|equation| equation.degree_in(variable) > 0)
    }

    pub fn has_coordinates(&self, poly: &Poly) -> bool {
        self.coordinates.iter().any(|&x| poly.degree_in(x) > 0)
    }

    pub fn size(&self) -> usize {
        self.poles.variables()
    }

    pub fn parameters(&self) -> usize {
        self.nonzero.len()
    }

    pub fn constants(&self) -> usize {
        self.ring.free(&self.poles) - self.parameters() - self.coordinates.len()
    }

    /// The random point where the lines start on which a factor is interpolated.
    ///
    /// It is one integer point, so that every prime sees the same denominator: the value of the factor
    /// there, as a polynomial in the constants.
    pub fn base_point(&self, field: Field) -> Vec<u64> {
        let mut random = implicitize_base::random(self.ring.seed, 1);
        self.coordinates
            .iter()
            .map(|_| random.random_range(1..1 << 40))
            .map(|x| field.reduce(x))
            .collect()
    }

    /// The squarefree equation of the zeros of a nonzero polynomial, for generic constants.
    pub fn hypersurface(&self, poly: &Poly) -> Result<Poly> {
        self.ring.squarefree_part(&self.ring.primitive_in(poly, &self.coordinates)?)
    }

    /// A polynomial in the coordinates, constants and roots, in the variables of the family.
    pub fn with_parameters(&self, poly: &Poly) -> Poly {
        poly.map_exponents(self.size(), |old, new| new[self.parameters()..].copy_from_slice(old))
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
