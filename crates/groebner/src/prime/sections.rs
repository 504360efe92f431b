//! Primality from linear sections.
//!
//! Take random coordinates `x_1..x_c, y_1..y_d`, and let `M` be the quotient by the ideal, as a module
//! over `A = k[y]`. Section `i` is `M` with all `y` after the first `i` set to zero. A fibre is `M` with
//! all `y` set to numbers.
//!
//! 1. Section 0 has finite length. So `M` is finite over `A`, and a prime `P` of dimension `d` holds the
//!    ideal.
//! 2. The rank of `R/P` over `A` is the length `e` of the fibres. So `P/J` is the torsion of `M`.
//! 3. There is no torsion. If section 0 has length `e` too, `M` is free. Otherwise the sections are
//!    tested one after another.

use super::claim::Claim;
use super::substitution::DenseForms;
use crate::budget::{Budget, Prospect, elimination_work};
use crate::f4::F4;
use crate::fglm::minimal_polynomial;
use crate::system::{System, staircase, standard_layers};
use implicitize_algebra::{FactorDegrees, Field, ModPoly, MonomialOrder, Monomials, total_degree};
use implicitize_base::{Random, Result};
use implicitize_kernel::modular::{Matrix, first_null_vector};
use rand::Rng;
use rustc_hash::FxHashMap;
use std::ops::ControlFlow;

/// The greatest length of a fibre. Factoring one of that degree takes about a minute.
const MAX_LENGTH: usize = 6000;
/// The fibres that may be factored. Those of an irreducible variety rule out every proper degree
/// after about five, and leave one open after this many with a chance near 10^-5.
const MAX_FIBRES: usize = 25;
/// The work of factoring a fibre, over the cube of its length.
const FACTORING_WORK: f64 = 0.3;

/// Whether the sections prove the claim.
pub fn prove(claim: &Claim, random: &mut Random, budget: &Budget<'_>) -> Result<bool> {
    let variables = claim.generators.variables;
    let codimension = variables.saturating_sub(claim.dimension);
    if codimension == 0 || claim.generators.supports.len() < codimension {
        return Ok(false);
    }
    budget.spend(10.0 * (variables * variables) as f64)?;
    // A triangular change of coordinates is invertible, and still gives general sections.
    let entry = |v: usize, w: usize, random: &mut Random| match w.cmp(&v) {
        std::cmp::Ordering::Less => random.random_range(0..claim.field.modulus()),
        ordering => u64::from(ordering.is_eq()),
    };
    let change = (0..variables).map(|v| (0..variables).map(|w| entry(v, w, random)).collect());
    let sections =
        Sections { claim, field: claim.field, codimension, change: change.collect(), budget };

    let leads = sections.leads(&sections.section(0)?, codimension)?;
    let Some(standard) = staircase(&leads, MAX_LENGTH) else { return Ok(false) };
    budget.extend(Prospect::Fair);
    let Some(rank) = sections.rank(standard.len(), random)? else { return Ok(false) };
    Ok(rank == standard.len() || sections.is_torsion_free(rank, standard.degree(), random)?)
}

struct Sections<'a> {
    claim: &'a Claim,
    field: Field,
    codimension: usize,
    /// Each old variable as a linear form in the `x` and then the `y`.
    change: Vec<Vec<u64>>,
    budget: &'a Budget<'a>,
}

/// A quotient ring of finite length.
struct Fibre {
    basis: System,
    staircase: Monomials,
}

impl Sections<'_> {
    /// The generators in the `x` and the first `count` of the `y`.
    fn section(&self, count: usize) -> Result<Vec<ModPoly>> {
        let (generators, size) = (&self.claim.generators, self.codimension + count);
        let images: Vec<_> = self.change.iter().map(|form| form[..size].to_vec()).collect();
        let tables = DenseForms::new(generators, size, self.budget)?;
        tables.restrict(self.field, generators, &images, self.budget)
    }

    fn complete(&self, polys: &[ModPoly], variables: usize) -> Result<F4<'_>> {
        let system = System::of(variables, polys.iter().cloned());
        let mut run = F4::new(self.field, &system, MonomialOrder::Grevlex, self.budget)?;
        run.complete_within(usize::MAX)?;
        Ok(run)
    }

    fn leads(&self, polys: &[ModPoly], variables: usize) -> Result<Monomials> {
        Ok(self.complete(polys, variables)?.leads())
    }

    /// The fibre of a `section` over the `point`, unless it is empty or too long.
    fn fibre(&self, section: &[ModPoly], point: &[u64]) -> Result<Option<Fibre>> {
        let mut values = vec![None; self.codimension];
        values.extend(point.iter().copied().map(Some));
        let terms: usize = section.iter().map(ModPoly::term_count).sum();
        self.budget.spend(10.0 * (terms * values.len()) as f64)?;
        let polys: Vec<_> = section.iter().map(|f| f.specialize(self.field, &values)).collect();
        let (basis, _) = self.complete(&polys, self.codimension)?.reduced(0)?;
        Ok(staircase(&basis.leads(), MAX_LENGTH).map(|staircase| Fibre { basis, staircase }))
    }

    fn random_point(&self, size: usize, random: &mut Random) -> Vec<u64> {
        (0..size).map(|_| random.random_range(0..self.field.modulus())).collect()
    }

    /// The length of the fibre in section 1, if that is proved to be the rank of `R/P` over `A`.
    /// The length of section 0 only tells whether this is the last step.
    ///
    /// Where one element generates a fibre of `M`, it generates `R/P` locally, which is then free
    /// because `A` is normal. So the element's minimal polynomial on the fibre has a factor whose
    /// degree is the rank. A few factorizations leave only the full degree.
    fn rank(&self, section_length: usize, random: &mut Random) -> Result<Option<usize>> {
        let (field, budget, generators) = (self.field, self.budget, &self.claim.generators);
        let tables = DenseForms::new(generators, self.codimension + 1, budget)?;
        let mut point: Vec<u64> = (0..self.claim.dimension).map(|i| u64::from(i == 0)).collect();
        let mut first: Option<(usize, FactorDegrees)> = None;
        for _ in 0..MAX_FIBRES {
            let on_line = |form: &Vec<u64>| {
                let (x, y) = form.split_at(self.codimension);
                [x, &[field.dot(y, &point)]].concat()
            };
            let images: Vec<_> = self.change.iter().map(on_line).collect();
            let line = tables.restrict(field, generators, &images, budget)?;
            let Some(Fibre { basis, staircase }) = self.fibre(&line, &[1])? else {
                return Ok(None);
            };
            let length = staircase.len();
            if first.is_none() && length == section_length {
                budget.extend(Prospect::Good);
            }
            let (rank, factors) = first.get_or_insert_with(|| (length, FactorDegrees::new(length)));
            if length == *rank {
                budget.spend(FACTORING_WORK * (length as f64).powi(3))?;
                let last = self.codimension - 1;
                factors
                    .restrict(field, &minimal_polynomial(field, &basis, &staircase, last, budget)?);
            }
            if factors.is_irreducible() {
                return Ok(Some(*rank));
            }
            point = self.random_point(point.len(), random);
        }
        Ok(None)
    }

    /// Whether `M` is proved to have no torsion, given its `rank` and the `top` degree of section 0.
    ///
    /// Modulo its last `y`, the torsion of a section lies in the torsion of the section before. So it
    /// is generated in the degrees where that is nonzero. If it vanishes in one degree from there on,
    /// it has finite length, and if the last `y` is a nonzerodivisor too, it is zero. By Nakayama's
    /// lemma it is then zero in all later sections.
    fn is_torsion_free(&self, rank: usize, top: u64, random: &mut Random) -> Result<bool> {
        let mut generated_by = top;
        for count in 1..=self.claim.dimension {
            let (section, size) = (self.section(count)?, self.codimension + count);
            let leads = self.leads(&section, size)?;
            // In general coordinates, torsion of finite length ends below this degree.
            let saturated = leads.iter().filter(|lead| lead[size - 1] > 0).map(total_degree).max();
            let degree = generated_by.max(saturated.unwrap_or(0)).max(1);
            let mut layers = standard_layers(&leads);
            let mut standard = Monomials::new(size);
            for _ in 0..=degree {
                self.budget.spend(50.0 * (standard.len() * size * size) as f64)?;
                standard = layers.next().unwrap_or(Monomials::new(size));
            }
            if !self.embeds_in_fibres(&section, &standard, rank, random)? {
                return Ok(false);
            }
            if saturated.is_none() {
                return Ok(true);
            }
            generated_by = degree - 1;
        }
        Ok(false)
    }

    /// Whether the `standard` monomials of one degree are independent on some fibres of length `rank`.
    /// The module is free at those, so torsion vanishes on them.
    fn embeds_in_fibres(
        &self,
        section: &[ModPoly],
        standard: &Monomials,
        rank: usize,
        random: &mut Random,
    ) -> Result<bool> {
        let (field, control, x) = (self.field, self.budget.control, self.codimension);
        // The monomials in the `y` alone need this many points, and the others no more.
        let points = standard.iter().filter(|m| total_degree(&m[..x]) == 0).count();
        let rows = points * rank;
        self.budget.spend(elimination_work(rows, standard.len()))?;
        control.reserve(16.0 * (rows * standard.len()) as f64, "the test of a section")?;
        let in_x = standard.project(&(0..x).collect::<Vec<_>>()).sorted(MonomialOrder::Grevlex);
        let places: FxHashMap<&[u32], usize> = in_x.iter().zip(0..).collect();
        let mut matrix = Matrix::zeros(rows, standard.len());
        for block in 0..points {
            let point = self.random_point(standard.variables() - x, random);
            let fibre = self.fibre(section, &point)?.filter(|f| f.staircase.len() == rank);
            let Some(Fibre { basis, .. }) = fibre else { return Ok(false) };
            let reducer = F4::new(field, &basis, MonomialOrder::Grevlex, self.budget)?;
            let mut normal_forms = Vec::new();
            reducer.normal_forms(&in_x)?.0.reduce(field, &basis.values, control, |row| {
                normal_forms.push(row);
                ControlFlow::Continue(())
            })?;
            for (j, monomial) in standard.iter().enumerate() {
                let powers =
                    point.iter().zip(&monomial[x..]).map(|(&y, &e)| field.pow(y, e.into()));
                let scale = powers.fold(1, |a, b| field.mul(a, b));
                let entries = matrix.column_mut(j)[block * rank..].iter_mut();
                for (entry, &value) in entries.zip(&normal_forms[places[&monomial[..x]]]) {
                    *entry = field.mul(scale, value);
                }
            }
        }
        Ok(rows > 0 && first_null_vector(field, matrix, control)?.is_none())
    }
}
