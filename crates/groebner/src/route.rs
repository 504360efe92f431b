//! The way to a reduced basis modulo one prime, in any order.
//!
//! F4 is fast in grevlex and erratic in orders that ignore the degree. Those are reached from the
//! grevlex basis: by FGLM when there are few solutions, and otherwise by a second run of F4 on the
//! homogenized ideal, whose Hilbert series is then known.

use crate::budget::Budget;
use crate::f4::{F4, Trace};
use crate::fglm;
use crate::hilbert::Deficit;
use crate::system::{System, staircase};
use implicitize_algebra::{Field, ModPoly, MonomialOrder};
use implicitize_base::{Control, ErrorKind, Result};

/// The matrix entries that a direct run may use before the way through grevlex is taken: about a
/// millisecond. It serves input that is small, or nearly a basis already.
const DIRECT_ENTRIES: usize = 50_000;

/// Which basis of an ideal is wanted.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub(crate) order: MonomialOrder,
    pub(crate) eliminated: usize,
    /// Whether the result is known to be one polynomial, so that the first one found will do.
    pub(crate) principal: bool,
}

impl Goal {
    /// The reduced basis in `order`.
    pub fn new(order: MonomialOrder) -> Self {
        Self { order, eliminated: 0, principal: false }
    }

    /// Only the polynomials that are free of the first `count` variables. The result is in the
    /// other variables, and the order is an order on those.
    pub fn eliminate(self, count: usize) -> Self {
        Self { eliminated: count, ..self }
    }
}

/// The reduced basis of the ideal of `generators` over a prime field, monic and ascending.
pub fn basis_modulo(
    field: Field,
    generators: &[ModPoly],
    goal: Goal,
    control: &Control,
) -> Result<Vec<ModPoly>> {
    let Some(first) = generators.first() else { return Ok(Vec::new()) };
    let system = System::of(first.variables(), generators.iter().cloned());
    Ok(Route::learn(field, system, goal, &Budget::unlimited(control))?.0.polys())
}

enum Stage {
    F4(Trace),
    Fglm(fglm::Plan),
}

/// The stages that took one prime to the goal.
pub struct Route {
    inputs: Vec<implicitize_algebra::Monomials>,
    stages: Vec<Stage>,
}

impl Route {
    /// The basis, and the route to it.
    pub fn learn(
        field: Field,
        system: System,
        goal: Goal,
        budget: &Budget<'_>,
    ) -> Result<(System, Self)> {
        Self::learn_within(field, system, goal, DIRECT_ENTRIES, budget)
    }

    fn learn_within(
        field: Field,
        system: System,
        goal: Goal,
        direct_entries: usize,
        budget: &Budget<'_>,
    ) -> Result<(System, Self)> {
        let inputs = system.supports.clone();
        let mut learner = Learner { field, budget, direct_entries, stages: Vec::new() };
        let basis = match (goal.order, goal.eliminated) {
            (MonomialOrder::Grevlex, 0) => learner.grevlex(&system)?,
            (order, 0) => learner.reach(system, order, goal)?,
            (order, count) => {
                let rest = learner.reach(system, MonomialOrder::Elimination(count), goal)?;
                match order {
                    MonomialOrder::Grevlex => rest,
                    _ => learner.reach(rest, order, Goal::new(order))?,
                }
            }
        };
        Ok((basis, Self { inputs, stages: learner.stages }))
    }

    /// The coefficients of the basis modulo another prime, unless it does not follow the route.
    pub fn replay(
        &self,
        field: Field,
        system: System,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let mut values = (system.supports == self.inputs).then_some(system.values);
        for stage in &self.stages {
            let Some(input) = values else { break };
            values = match stage {
                Stage::F4(trace) => trace.replay(field, input, control)?,
                Stage::Fglm(plan) => plan.replay(field, &input, control)?,
            };
        }
        Ok(values)
    }

    /// The most columns of any matrix of F4.
    pub fn columns(&self) -> usize {
        let columns = |stage: &Stage| match stage {
            Stage::F4(trace) => trace.columns(),
            Stage::Fglm(_) => 0,
        };
        self.stages.iter().map(columns).max().unwrap_or(0)
    }
}

struct Learner<'a> {
    field: Field,
    budget: &'a Budget<'a>,
    direct_entries: usize,
    stages: Vec<Stage>,
}

impl Learner<'_> {
    fn record(&mut self, (basis, trace): (System, Trace)) -> System {
        self.stages.push(Stage::F4(trace));
        basis
    }

    fn grevlex(&mut self, system: &System) -> Result<System> {
        let mut run = F4::new(self.field, system, MonomialOrder::Grevlex, self.budget)?;
        run.complete_within(usize::MAX)?;
        Ok(self.record(run.reduced(0)?))
    }

    /// The basis in `order`, less the variables that `goal` eliminates and the elements with them.
    fn reach(&mut self, system: System, order: MonomialOrder, goal: Goal) -> Result<System> {
        let (field, budget, kept) = (self.field, self.budget, goal.eliminated..system.variables);
        let mut direct = F4::new(field, &system, order, budget)?;
        match direct.complete_within(self.direct_entries) {
            Ok(true) => return Ok(self.record(direct.reduced(goal.eliminated)?).projected(kept)),
            // A limit that is not the fault of this attempt is soon met again.
            Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
            _ => drop(direct),
        }
        let basis = self.grevlex(&system)?;
        let converted = match staircase(&basis.leads(), fglm::MAX_DIMENSION) {
            Some(staircase) => {
                budget.control.detail(format_args!("FGLM in dimension {}", staircase.len()));
                let (converted, plan) =
                    fglm::Plan::learn(field, &basis, &staircase, (order, goal.eliminated), budget)?;
                self.stages.push(Stage::Fglm(plan));
                converted
            }
            None => self.homogeneously(basis, order, goal)?,
        };
        Ok(converted.projected(kept))
    }

    /// Converts a grevlex basis. On terms of one degree each order ignores a new last variable, so
    /// a basis of the homogenized ideal is a basis again when that variable is set to 1.
    fn homogeneously(&mut self, basis: System, order: MonomialOrder, goal: Goal) -> Result<System> {
        let (field, budget, variables) = (self.field, self.budget, basis.variables);
        let deficit = Deficit::new(&basis.leads(), budget)?;
        let mut run = F4::new(field, &basis.homogenized(), order, budget)?;
        let is_free = |lead: &[u32]| lead[..goal.eliminated].iter().all(|&e| e == 0);
        run.complete_to(deficit, |lead| goal.principal && is_free(lead))?;
        let affine = self.record(run.reduced(goal.eliminated)?).projected(0..variables);
        Ok(self.record(F4::new(field, &affine, order, budget)?.interreduced()?))
    }
}

#[cfg(test)]
mod tests;
