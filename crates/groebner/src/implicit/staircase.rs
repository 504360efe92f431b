//! Implicit ideals from the relations among monomials at random points, one degree after another
//! (Möller and Buchberger 1982). Each class of a grading has its own small matrix.
//!
//! Only the monomials outside the leading ideal are ever listed. That suits curves, and other images
//! of low dimension in high degrees. Images in many variables go by [`classes`](super::classes).

use super::curve::{self, Section};
use crate::lift::{Method, Work};
use crate::system::{System, next_layer};
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{Embedding, MapMod, MonomialOrder, Monomials, RationalMap, total_degree};
use implicitize_base::{Control, Random, Result};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, null_space};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The entries of all the matrices of one step from which threads share them.
const PARALLEL_ENTRIES: usize = 1 << 12;

/// The search for the equations of a map.
pub struct Staircase<'a> {
    /// The map, with independent parameters.
    pub map: &'a RationalMap,
    /// Any grading for which the ideal is homogeneous.
    pub grading: &'a Grading,
    /// The last degree to search. Without it the map must be a curve with no constants, or a
    /// hypersurface, and the result is the whole ideal.
    pub max_degree: Option<u32>,
    /// The seed of the random points.
    pub seed: u64,
    /// The limits.
    pub control: &'a Control,
}

/// The monomials that the equations use.
pub struct Plan {
    /// Those of each class, ascending.
    classes: Vec<Monomials>,
    supports: Vec<Monomials>,
    columns: usize,
}

impl Staircase<'_> {
    fn is_curve(&self) -> bool {
        (self.map.parameters.len(), self.map.constants.len()) == (1, 0)
    }

    fn modulo(&self, embedding: &Embedding) -> Option<(MapMod, Random)> {
        let random = implicitize_base::random(self.seed, embedding.field.modulus());
        Some((self.map.modulo(embedding)?, random))
    }

    /// The reduced relations among the ascending monomials of each class.
    fn relations(
        &self,
        map: &MapMod,
        classes: &[Monomials],
        random: &mut Random,
    ) -> Result<System> {
        let (field, control) = (map.field(), self.control);
        let widest = classes.iter().map(Monomials::len).max().unwrap_or(0);
        let at_once = classes.len().min(rayon::current_num_threads());
        control.reserve(16.0 * at_once as f64 * (widest as f64).powi(2), "the interpolation")?;
        let points = Points::random(map, widest, random);
        let solve = |columns| {
            let rows = Monomials::len(columns);
            let matrix = Matrix::from_columns(rows, monomial_matrix(&points, 0..rows, columns));
            Ok(null_space(field, matrix, control)?.into_iter().map(|v| (columns, v)).collect())
        };
        let entries: usize = classes.iter().map(|class| class.len().pow(2)).sum();
        let relations: Vec<Vec<_>> = if entries < PARALLEL_ENTRIES {
            classes.iter().map(solve).collect::<Result<_>>()?
        } else {
            classes.par_iter().map(solve).collect::<Result<_>>()?
        };
        let relations: Vec<_> = relations.into_iter().flatten().collect();
        Ok(System::of_relations(map.outputs(), MonomialOrder::Grevlex, &relations))
    }

    /// The monomials of each class that has a candidate: the standard ones, then the candidates.
    fn classes(&self, standard: &Monomials, candidates: &Monomials) -> Vec<Monomials> {
        let all =
            Monomials::from_rows(standard.variables(), standard.iter().chain(candidates.iter()));
        let mut classes = self.grading.split(&all);
        classes.retain(|class| class.degree() == total_degree(&candidates[0]));
        classes
    }

    /// Fails before the monomials that follow `layer` would pass the memory limit.
    fn reserve_after(&self, layer: &Monomials, known: usize) -> Result<()> {
        let first_free = |monomial: &[u32]| monomial.iter().rposition(|&e| e > 0).unwrap_or(0);
        let next: usize = layer.iter().map(|m| layer.variables() - first_free(m)).sum();
        let each = 64 + 20 * layer.variables() + 16 * self.grading.characters.len();
        self.control.reserve((known + next) as f64 * each as f64, "the list of monomials")
    }

    fn plan(&self, basis: &System, columns: usize) -> Plan {
        let mut classes = FxHashMap::<_, Vec<&[u32]>>::default();
        for support in &basis.supports {
            classes.entry(self.grading.class(&support[0])).or_default().extend(support.iter());
        }
        let sorted =
            |rows| Monomials::from_rows(basis.variables, rows).sorted(MonomialOrder::Grevlex);
        let classes = classes.into_values().map(sorted).collect();
        Plan { classes, supports: basis.supports.clone(), columns }
    }
}

impl Method for Staircase<'_> {
    type Plan = Plan;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Plan)>> {
        let Some((map, mut random)) = self.modulo(embedding) else { return Ok(None) };
        let (variables, mut columns) = (map.outputs(), 0);
        let is_principal = map.inputs() + 1 == variables;
        let mut section =
            curve::is_modest_curve(self.map).then(|| Section::new(&map, &mut random)).flatten();
        let mut layer = Monomials::up_to_degree(variables, 0);
        let (mut basis, mut standard) = (System::new(variables), layer.clone());
        let task = self.control.task("degrees", self.max_degree.map(u64::from));
        for degree in 1..=self.max_degree.unwrap_or(u32::MAX) {
            self.reserve_after(&layer, standard.len())?;
            let (before, known) = (layer.len(), basis.supports.len());
            layer = next_layer(&layer);
            if layer.len() > section.as_mut().map_or(0, Section::advance) {
                let classes = self.classes(&standard, &layer);
                columns = classes.iter().map(Monomials::len).fold(columns, usize::max);
                let found = self.relations(&map, &classes, &mut random)?;
                let leads: FxHashSet<&[u32]> = found.supports.iter().map(|s| &s[0]).collect();
                if leads.iter().any(|lead| total_degree(lead) < degree.into()) {
                    return Ok(None);
                }
                layer =
                    Monomials::from_rows(variables, layer.iter().filter(|m| !leads.contains(m)));
                basis.supports.extend(found.supports);
                basis.values.extend(found.values);
            }
            layer.iter().for_each(|monomial| standard.push(monomial));
            task.advance(1)?;
            let is_finished = if basis.supports.len() > known {
                is_principal
            } else {
                self.is_curve() && curve::is_finished(degree, before, layer.len())
            };
            if is_finished || layer.is_empty() {
                break;
            }
        }
        let (count, plan) = (basis.supports.len(), self.plan(&basis, columns));
        self.control.detail(format_args!(
            "interpolation: {count} equations, largest matrix {columns} x {columns}"
        ));
        Ok(Some((basis, plan)))
    }

    fn replay(&self, plan: &Plan, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        let Some((map, mut random)) = self.modulo(embedding) else { return Ok(None) };
        let basis = self.relations(&map, &plan.classes, &mut random)?;
        Ok((basis.supports == plan.supports).then_some(basis.values))
    }

    fn work(plan: &Plan) -> Work {
        Work { columns: plan.columns, is_interpolated: true }
    }
}
