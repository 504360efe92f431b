//! The multiplicity of one branch at a point of intersection.

use super::fibre::Fibre;
use super::point::{FIRST_BITS, Point};
use super::polynomials::{resultant, tangent};
use super::zeros::{compose, degree};
use super::{T, U, V};
use implicitize_algebra::{IBig, Poly};
use implicitize_base::Result;
use rand::Rng;

impl<'a> Fibre<'a, '_> {
    /// The multiplicity of the solution `point`, at which the curve has contact of `order` with the
    /// whole zero set. That order also counts other branches through the point, which this does not.
    ///
    /// There is none on a curve of solutions.
    pub fn multiplicity(&self, point: &mut Point<'a>, order: Option<u32>) -> Result<Option<u32>> {
        if !self.is_surface() {
            let normal = self.cross(
                &tangent(self.ring, self.curve, T),
                &tangent(self.ring, &self.chart.polys, U),
            );
            return if point.all_vanish(&normal)? { self.local(point) } else { Ok(Some(1)) };
        }
        if order == Some(1) || !point.all_vanish(&self.gradient()?)? {
            return Ok(order);
        }
        Ok(if self.pierces(point)? { Some(1) } else { order })
    }

    /// The partial derivatives of the implicit form, on the curve.
    pub fn gradient(&self) -> Result<Vec<Poly>> {
        let partials =
            self.implicit.iter().flat_map(|f| (0..self.curve.len() - 1).map(|k| f.derivative(k)));
        partials.map(|partial| compose(self.ring, &partial, self.curve, degree(&partial))).collect()
    }

    /// The cross product, of which the plane has only the last entry.
    fn cross(&self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let entries = [(1, 2), (2, 0), (0, 1)].into_iter().filter(|&(i, j)| i.max(j) < a.len());
        entries.map(|(i, j)| &self.ring.mul(&a[i], &b[j]) - &self.ring.mul(&a[j], &b[i])).collect()
    }

    /// Whether the curve leaves the tangent plane. At a collapsed edge that is the limit of the planes.
    fn pierces(&self, point: &mut Point<'a>) -> Result<bool> {
        let mut sides = Vec::new();
        for (along, across) in [(U, V), (V, U)] {
            let side = tangent(self.ring, &self.chart.polys, along);
            let is_collapsed = point.all_vanish(&side)?;
            sides.push(if is_collapsed {
                side.iter().map(|x| x.derivative(across)).collect()
            } else {
                side
            });
        }
        let terms =
            self.cross(&sides[0], &sides[1]).into_iter().zip(tangent(self.ring, self.curve, T));
        let zero = Poly::zero(self.curve[0].variables());
        Ok(!point.vanishes(&terms.fold(zero, |sum, (n, d)| &sum + &self.ring.mul(&n, &d)))?)
    }

    /// The multiplicity of `(t, u)` as a root of the resultant after a random shear, which gives each
    /// solution a root of its own.
    fn local(&self, point: &mut Point<'a>) -> Result<Option<u32>> {
        let (ring, variables) = (self.ring, self.curve[0].variables());
        let common = ring.gcd(&self.equations[0], &self.equations[1])?;
        if point.vanishes(&common)? {
            return Ok(None);
        }
        let slope =
            IBig::from(implicitize_base::random(ring.seed, 2).random_range(1u64 << 31..1 << 32));
        let sheared = |poly: &Poly, slope: &IBig| {
            let moved = &Poly::variable(variables, T) + &Poly::variable(variables, U).scale(slope);
            poly.substitute(T, &moved, &Poly::constant(variables, 1), poly.degree_in(T))
        };
        let [a, b] = [0, 1].map(|k| sheared(&ring.quotient(&self.equations[k], &common), &-&slope));
        let factors = ring.squarefree_decomposition(&resultant(ring, &a, &b, U)?)?;
        let mut factors: Vec<(Poly, u32)> =
            factors.iter().map(|(f, power)| (sheared(f, &slope), *power)).collect();
        let mut bits = FIRST_BITS;
        // The factors are coprime, so in the end only one is left.
        while factors.len() > 1 {
            for k in (0..factors.len()).rev() {
                if !point.may_vanish(&factors[k].0, bits)? {
                    factors.remove(k);
                }
            }
            ring.control.check()?;
            bits *= 2;
        }
        Ok(factors.first().map(|&(_, power)| power))
    }
}
