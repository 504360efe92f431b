//! Implicit equations of surfaces by iterated resultants.
//!
//! Eliminating `s` from two pairs of equations, and `t` from the two results, gives a multiple of
//! the implicit equation. The extraneous factor belongs to points where the pairs agree on `t` but
//! not on `s`. After the shear `t -> t + c s` those points move with `c`, so for a random `c` the two
//! iterated resultants have only the surface in common. Their gcd is taken on lines parallel to an
//! axis, which spares the expansion of either.

use crate::bivariate::{Bivariate, radical, without};
use crate::classical::{Eliminator, Step};
use crate::resultant::{Formula, resultant};
use implicitize_algebra::blackbox::{self, point, random_for, unlucky};
use implicitize_algebra::univariate::gcd;
use implicitize_algebra::{Embedding, Field, ModPoly, PRIME_BITS, Poly};
use implicitize_base::{Control, Random, Result};

/// The positions of the two parameters.
const S: usize = 0;
const T: usize = 1;
/// The iterated resultant is expanded for the report if it can have no more terms than this.
const MAX_EXPANDED_TERMS: f64 = 3000.0;

impl Eliminator<'_> {
    /// The implicit equation of a surface in space, whatever its base points.
    pub fn surface(&self) -> Result<Poly> {
        let graph = self.graph;
        let equations = [0, 1, 2].map(|i| graph.equation(i));
        let moves = |&i: &usize| equations[i].degree_in(S) > 0;
        let shared = [1, 0, 2].into_iter().filter(moves).min_by_key(|&i| equations[i].degree_in(S));
        let shared = shared.ok_or_else(unlucky)?;
        let mut relations = Vec::new();
        for i in (0..3).filter(|&i| i != shared) {
            let relation = self.eliminate([&equations[i], &equations[shared]], [i, shared], S)?;
            if relation.degree_in(T) == 0 {
                return Ok(graph.implicit(&relation));
            }
            relations.push(relation);
        }
        Ok(graph.implicit(&self.second_stage(&equations, [&relations[0], &relations[1]])?))
    }

    /// The factor of the resultant in `t` of two `relations` that vanishes on the surface.
    fn second_stage(&self, equations: &[Poly; 3], relations: [&Poly; 2]) -> Result<Poly> {
        let (graph, ring) = (self.graph, self.graph.ring);
        self.announce(relations, T)?;
        let degree = equations.iter().map(|e| e.monomials().project(&[S, T]).degree()).max();
        let table =
            16.0 * (degree.unwrap_or(0) as f64).powi(3) * rayon::current_num_threads() as f64;
        ring.control.reserve(table, "the sheared resultant")?;
        let mut random = implicitize_base::random(ring.seed, 0);
        let embedding = Embedding::random(PRIME_BITS, ring.radicands, &mut random);
        let axis = self.axis(&embedding, &mut random).ok_or_else(unlucky)?;
        let lines = |embedding: &Embedding| Lines {
            field: embedding.field,
            equations: [1, 2, 0].map(|i| embedding.reduce(&equations[(axis + i) % 3])),
            relations: relations.map(|relation| embedding.reduce(relation)),
            axis: graph.position(axis),
            formula: self.formula,
            control: ring.control,
        };
        let others = graph.map.ambient_size() - 1;
        let parts = blackbox::numerators(ring, others, others, |embedding| {
            let lines = lines(embedding);
            Some(move |rest: &[u64]| lines.equation(rest))
        })?;
        let found = Poly::from_coefficients(&parts, axis);
        let found = ring.normal(&found.map_exponents(2 + found.variables(), |old, new| {
            new[2..].copy_from_slice(old);
        }));
        let sample = point(embedding.field, others, &mut random);
        self.report_removal(relations, &found, &lines(&embedding), &sample)?;
        Ok(found)
    }

    /// A coordinate that depends algebraically on the other two, which are independent.
    fn axis(&self, embedding: &Embedding, random: &mut Random) -> Option<usize> {
        (0..3).rev().find(|&axis| {
            let mut projection = self.graph.map.clone();
            projection.fractions.remove(axis);
            projection
                .modulo(embedding)
                .is_some_and(|map| map.independent_parameters(random).len() == 2)
        })
    }

    /// Reports what the iterated resultant holds beside the equation `found`.
    fn report_removal(
        &self,
        [a, b]: [&Poly; 2],
        found: &Poly,
        lines: &Lines<'_>,
        sample: &[u64],
    ) -> Result<()> {
        let ring = self.graph.ring;
        let symbols: Vec<usize> = (2..ring.free(a)).collect();
        let share = |a: &Poly, b: &Poly| {
            a.monomials().project(&symbols).degree() * u64::from(b.degree_in(T))
        };
        let degree = (share(a, b) + share(b, a)) as f64;
        let terms: f64 = (1..=symbols.len()).map(|k| degree / k as f64 + 1.0).product();
        if terms > MAX_EXPANDED_TERMS {
            let whole = lines.plain(&lines.through(sample))?.len().saturating_sub(1);
            let degree = whole.saturating_sub(found.degree_in(lines.axis) as usize);
            (degree > 0).then(|| (self.report)(Step::LargeFactor { degree, variable: lines.axis }));
            return Ok(());
        }
        for (factor, power) in
            ring.squarefree_decomposition(&resultant(ring, self.formula, a, b, T)?)?
        {
            let kept = ring.gcd(&factor, found)?;
            let extraneous = ring.quotient(&factor, &kept);
            if !ring.is_scalar(&extraneous) {
                (self.report)(Step::Factor(&extraneous, power));
            }
            if !ring.is_scalar(&kept) && power > 1 {
                (self.report)(Step::Power(power));
            }
        }
        Ok(())
    }
}

/// The surface modulo a prime, to be cut by lines parallel to one axis.
struct Lines<'a> {
    field: Field,
    /// The equations of the coordinates, that of the axis last.
    equations: [ModPoly; 3],
    /// The two relations that are free of `s`.
    relations: [ModPoly; 2],
    /// The position of the coordinate that varies along the lines.
    axis: usize,
    formula: Formula,
    control: &'a Control,
}

impl Lines<'_> {
    /// The monic implicit equation on the line where the other coordinates and the constants are `rest`.
    fn equation(&self, rest: &[u64]) -> blackbox::Values {
        let point = self.through(rest);
        let sheared = self.sheared(&point, &mut random_for(self.field, rest))?;
        let common = gcd(self.field, &self.plain(&point)?, &sheared);
        Ok((!sheared.is_empty()).then(|| radical(self.field, &common)))
    }

    /// Values for all variables of the graph. Those of the parameters and the axis mean nothing.
    fn through(&self, rest: &[u64]) -> Vec<u64> {
        [&[1, 1], &rest[..self.axis - 2], &[1], &rest[self.axis - 2..]].concat()
    }

    /// The iterated resultant on a line.
    fn plain(&self, point: &[u64]) -> Result<Vec<u64>> {
        let [a, b] =
            self.relations.each_ref().map(|r| Bivariate::new(self.field, r, [T, self.axis], point));
        a.resultant(&b, self.formula, self.control)
    }

    /// The iterated resultant on a line after a random shear, without what base points add.
    fn sheared(&self, point: &[u64], random: &mut Random) -> Result<Vec<u64>> {
        let (field, slope) = (self.field, self.field.random(random));
        let curve = |i: usize, point: &[u64]| {
            Bivariate::new(field, &self.equations[i], [S, T], point).sheared(slope)
        };
        let meet = |a: &Bivariate, b: &Bivariate| a.resultant(b, Formula::Euclid, self.control);
        // Base points are the solutions that another line has too.
        let mut elsewhere = point.to_vec();
        elsewhere[2..5].fill_with(|| field.random(random));
        let (first, fixed) = (curve(0, point), meet(&curve(0, &elsewhere), &curve(1, &elsewhere))?);
        let all = meet(&first, &curve(1, point))?;
        if all.is_empty() {
            return Ok(all);
        }
        let second = Bivariate::interpolate(field, first.degrees()[0], |height| {
            elsewhere[self.axis] = height;
            meet(&first, &curve(2, &elsewhere))
        })?;
        second.over_roots(&without(field, &all, &fixed), self.control)
    }
}
