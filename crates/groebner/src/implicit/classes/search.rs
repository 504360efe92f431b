//! The search from degree to degree modulo one prime, and its repetition modulo others.

use super::grading::Weights;
use super::listing::Census;
use super::multiples::{Known, Split};
use super::products::{Form, Products, to_system};
use super::solver::{Solver, Wanted, samples_for};
use super::symmetry::symmetries;
use crate::budget::{Budget, elimination_work};
use crate::extension::Extension;
use crate::lift::{Method, Work};
use crate::prime::{Claim, Symmetry};
use crate::samples::{SAMPLE_BITS, Samples};
use crate::system::System;
use implicitize_algebra::{Embedding, MapMod, RationalMap};
use implicitize_base::{Control, Random, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The work of a class beside its matrix, which is mostly allocations.
const CLASS_WORK: f64 = 2000.0;
/// How many times slower elimination is for a prime that the SIMD lanes do not serve.
const PORTABLE_SLOWDOWN: f64 = 10.0;
/// The work of a degree from which threads share its classes: 0.1 ms.
const PARALLEL_WORK: f64 = 1e5;
/// The copies of each exponent vector that are held at once on the way to the answer.
const COPIES: usize = 3;

/// The search for the equations of a map.
#[derive(Clone, Copy)]
pub struct Classes<'a> {
    /// The map with all its parameters, since fixing some would hide its symmetries.
    pub map: &'a RationalMap,
    pub weights: &'a Weights,
    pub wanted: Wanted,
    /// The last degree that [`Method::learn`] searches.
    pub max_degree: u32,
    /// Whether the ideal is known to have one generator at most.
    pub is_principal: bool,
    pub seed: u64,
    pub control: &'a Control,
}

/// Classes of one degree, one for each orbit.
struct Layer {
    classes: Vec<Products>,
    /// The most columns of a matrix.
    columns: usize,
    work: f64,
}

/// What other primes repeat: only the orbits that held new equations.
#[derive(Default)]
pub struct Plan {
    layers: Vec<(Layer, Vec<Symmetry>)>,
    supports: Vec<Products>,
    pub columns: usize,
}

/// The state of the search modulo one prime.
pub struct Search<'a> {
    task: Classes<'a>,
    pub map: MapMod,
    extension: Extension,
    pub random: Random,
    known: Known,
    /// The last degree that is finished.
    pub degree: usize,
    symmetries: Vec<Symmetry>,
    /// The work that the search for symmetries was last allowed, and infinity once it has ended.
    symmetry_work: f64,
    /// The classes of the next degree, if they are listed and wait for a larger budget.
    waiting: Option<Layer>,
    plan: Plan,
}

impl<'a> Search<'a> {
    /// The search at degree zero, unless the map is not defined modulo the prime.
    pub fn new(task: Classes<'a>, embedding: &Embedding) -> Option<Self> {
        let mut random = implicitize_base::random(task.seed, embedding.field.modulus());
        Some(Self {
            task,
            map: task.map.modulo(embedding)?,
            extension: Extension::with_bits(embedding.field, SAMPLE_BITS, &mut random),
            random,
            known: Known::default(),
            degree: 0,
            symmetries: Vec::new(),
            symmetry_work: 0.0,
            waiting: None,
            plan: Plan::default(),
        })
    }

    pub fn control(&self) -> &'a Control {
        self.task.control
    }

    /// The number of equations so far in each degree.
    pub fn counts(&self) -> BTreeMap<usize, usize> {
        let mut counts = BTreeMap::new();
        self.known
            .forms
            .iter()
            .for_each(|form| *counts.entry(form.terms.degree()).or_default() += 1);
        counts
    }

    /// Finishes the next degree. Returns the number of new equations, unless the samples were unlucky.
    pub fn advance(&mut self, budget: &Budget<'_>) -> Result<Option<usize>> {
        let layer = self.waiting.take().map_or_else(|| self.list(budget), Ok)?;
        if let Err(error) = budget.spend(layer.work) {
            self.waiting = Some(layer);
            return Err(error);
        }
        let before = self.known.forms.len();
        let symmetries = self.symmetries.clone();
        let Some(has_equations) = self.solve(&layer, &symmetries)? else { return Ok(None) };
        let (found, orbits) = (self.known.forms.len() - before, layer.classes.len());
        self.degree += 1;
        self.plan.columns = self.plan.columns.max(layer.columns);
        self.task.control.detail(format_args!(
            "degree {}: {found} equations from {orbits} orbits of classes, with up to {} columns",
            self.degree, layer.columns
        ));
        if found > 0 {
            let kept = layer.classes.into_iter().zip(has_equations).filter(|&(_, has)| has);
            let classes = kept.map(|(class, _)| class).collect();
            self.plan.layers.push((Layer { classes, ..layer }, symmetries));
        }
        Ok(Some(found))
    }

    fn class_work(&self, columns: usize) -> f64 {
        let has_lanes = (20..=49).contains(&(self.extension.field.modulus().ilog2() + 1));
        let slowdown = if has_lanes { 1.0 } else { PORTABLE_SLOWDOWN };
        CLASS_WORK + slowdown * elimination_work(columns, columns)
    }

    fn list(&mut self, budget: &Budget<'_>) -> Result<Layer> {
        let census = Census::new(self.task.weights, self.degree + 1, budget)?;
        // Symmetries are sought for no longer than they can save.
        let work: f64 = census.sizes().map(|size| self.class_work(size)).sum();
        self.seek_symmetries(work / 4.0)?;
        let classes = census.representatives(&self.symmetries, budget.control)?;
        let free: Vec<usize> =
            classes.iter().map(|class| Split::new(&self.known, class).free.len()).collect();
        let work = free.iter().map(|&columns| self.class_work(columns)).sum();
        Ok(Layer { classes, columns: free.into_iter().max().unwrap_or(0), work })
    }

    fn seek_symmetries(&mut self, work: f64) -> Result<()> {
        /// Less work than this is not worth saving, and more is not spent: 0.2 ms, and 10 s.
        const RANGE: std::ops::Range<f64> = 2e5..1e10;
        let work = work.min(RANGE.end);
        if work > RANGE.start.max(2.0 * self.symmetry_work) {
            let (found, has_ended) = symmetries(self.task.map, work, self.task.control)?;
            self.symmetries = found;
            self.symmetry_work = if has_ended { f64::INFINITY } else { work };
        }
        Ok(())
    }

    /// Adds the equations of a layer to those known, and tells which orbits had any.
    fn solve(&mut self, layer: &Layer, symmetries: &[Symmetry]) -> Result<Option<Vec<bool>>> {
        let Classes { wanted, weights, control, .. } = self.task;
        if layer.columns == 0 {
            return Ok(Some(vec![false; layer.classes.len()]));
        }
        let at_once = layer.classes.len().min(rayon::current_num_threads());
        control
            .reserve(16.0 * at_once as f64 * (layer.columns as f64).powi(2), "the interpolation")?;
        let count = samples_for(&self.extension, layer.columns);
        let samples =
            &Samples::new(&self.map, self.extension.clone(), count, &mut self.random, control)?;
        let solver = Solver { wanted, weights, symmetries, known: &self.known, samples, control };
        let stage = format!("classes of degree {}", layer.classes[0].degree());
        let task = control.task(&stage, Some(layer.classes.len() as u64));
        let orbit = |class| task.advance(1).and_then(|()| solver.orbit(class));
        let found: Option<Vec<Vec<Form>>> = if layer.work < PARALLEL_WORK {
            layer.classes.iter().map(orbit).collect::<Result<_>>()?
        } else {
            layer.classes.par_iter().map(orbit).collect::<Result<_>>()?
        };
        let Some(found) = found else { return Ok(None) };
        let has_equations = found.iter().map(|forms| !forms.is_empty()).collect();
        let mut forms: Vec<Form> = found.into_iter().flatten().collect();
        forms.sort_unstable_by(|a, b| b.terms.get(0).cmp(a.terms.get(0)));
        forms.into_iter().for_each(|form| self.known.push(form));
        Ok(Some(has_equations))
    }

    fn system(&self, variables: usize) -> Result<System> {
        let terms: usize = self.known.forms.iter().map(|form| form.values.len()).sum();
        self.task
            .control
            .reserve((4 * COPIES * terms * variables) as f64, "the list of equations")?;
        Ok(to_system(&self.known.forms, variables))
    }

    /// The claim that the equations so far generate the ideal of an image of at least this `dimension`.
    pub fn claim(&mut self, dimension: usize, work: f64) -> Result<Claim> {
        self.seek_symmetries(work)?;
        Ok(Claim {
            field: self.extension.field,
            generators: self.system(self.map.outputs() + 1)?,
            dimension: dimension + 1,
            symmetries: self.symmetries.clone(),
        })
    }

    /// The equations so far, by ascending leading monomial, and the way to them.
    pub fn finish(self) -> Result<(System, Plan)> {
        let system = self.system(self.map.outputs())?;
        let supports = self.known.forms.into_iter().map(|form| form.terms).collect();
        Ok((system, Plan { supports, ..self.plan }))
    }
}

impl Method for Classes<'_> {
    type Plan = Plan;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Plan)>> {
        let Some(mut search) = Search::new(*self, embedding) else { return Ok(None) };
        let budget = Budget::unlimited(self.control);
        for _ in 0..self.max_degree {
            let Some(found) = search.advance(&budget)? else { return Ok(None) };
            if self.is_principal && found > 0 {
                break;
            }
        }
        search.finish().map(Some)
    }

    fn replay(&self, plan: &Plan, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        let Some(mut search) = Search::new(*self, embedding) else { return Ok(None) };
        for (layer, symmetries) in &plan.layers {
            let is_solved = search.solve(layer, symmetries)?.is_some();
            // The next layer has samples only for the columns that these leading monomials leave.
            let supports = search.known.forms.iter().map(|form| &form.terms);
            let degree = layer.classes[0].degree();
            if !is_solved || !supports.eq(plan.supports.iter().take_while(|s| s.degree() <= degree))
            {
                return Ok(None);
            }
        }
        Ok(Some(search.known.forms.into_iter().flat_map(|form| form.values).collect()))
    }

    fn work(plan: &Plan) -> Work {
        Work { columns: plan.columns, is_interpolated: true }
    }
}
