//! The whole ideal, by interpolation with a proof of completeness, or by elimination if that is sooner.
//!
//! Nothing tells in advance which will finish first, or in which degree the generators end. So
//! elimination, the search for generators and the proof take turns, on budgets that grow.

use super::classes::{self, Classes, Search, Wanted};
use super::elimination::Graph;
use crate::budget::{Budget, Turn};
use crate::lift::{Method, Work};
use crate::prime::{Verdict, prove};
use crate::route::{Goal, Route};
use crate::samples::jacobian_rank;
use crate::system::System;
use implicitize_algebra::{Embedding, MonomialOrder, Monomials};
use implicitize_base::{Error, ErrorKind, Result, option, option_set_to};
use std::cell::RefCell;
use std::time::{Duration, Instant};

/// The budget of the first turns, 2 ms, in which elimination finishes the examples of textbooks.
const FIRST_WORK: f64 = 2e6;
/// The factor from one round's budget to the next. A proof starts from nothing, so a smaller factor
/// repeats more work, and a larger one wastes more on the methods that lose.
const GROWTH: f64 = 3.0;
/// The part of a budget that elimination and the next degree get once a degree has passed with no new
/// generator. A proof is then the likelier to finish.
const STALLED_SHARE: f64 = 0.25;
/// Up to this dimension, elimination gets this many times the budget of the others. It is the faster on
/// dense surfaces and threefolds, which have no structure for interpolation to use.
const LOW_DIMENSION: usize = 3;
const LOW_DIMENSION_LEAD: f64 = 16.0;
/// The time after which the user is told what has been found. It decides nothing else.
const PATIENCE: Duration = Duration::from_secs(1);
/// A round after which the budget is this large may take seconds, so the user is told before it.
const LONG_ROUND: f64 = 4e8;
/// The work after which the user is told that the generators are at hand while their basis is not: 1 s.
const QUICK_BASIS_WORK: f64 = 1e9;

/// The search for the whole ideal of a map.
pub struct Whole<'a> {
    /// The search for generators.
    pub classes: Classes<'a>,
    /// The dimension of the image. A prime modulo which the Jacobian has a lower rank is unfit.
    pub dimension: usize,
    /// The rival of that search, unless interpolation was asked for.
    pub graph: Option<Graph<'a>>,
    /// What interpolation returns. Elimination always returns the basis.
    pub wanted: Wanted,
}

/// The way by which the first prime got its answer.
pub enum Plan {
    Elimination(Route),
    Generators(classes::Plan),
    /// The generators, their terms, and the route from them to the basis.
    Basis(classes::Plan, Vec<Monomials>, Route),
}

/// Interpolation and its proofs, a round at a time.
struct Rounds<'a> {
    search: Search<'a>,
    dimension: usize,
    is_principal: bool,
    /// The budget of each turn of the next round.
    work: f64,
    /// Why the next degree cannot be searched.
    refusal: Option<Error>,
    start: Instant,
    /// The generators that the last note counted.
    noted: usize,
}

/// What a round came to.
enum Standing {
    Open,
    Complete,
    /// The samples were unlucky.
    Unlucky,
    /// Nothing is left to try.
    Stuck(Error),
}

impl Rounds<'_> {
    fn play(&mut self) -> Result<Standing> {
        let (control, work) = (self.search.control(), self.work);
        self.work *= GROWTH;
        // The search goes on until it finds generators, which are then tried at once.
        loop {
            self.note();
            let mut verdict = Verdict::NoProof;
            if !self.search.counts().is_empty() {
                let claim = self.search.claim(self.dimension, work)?;
                verdict = prove(&claim, work, &mut self.search.random, control)?;
            }
            if let Verdict::Prime(argument) = verdict {
                control.detail(format_args!("the generators are complete, by {argument}"));
                return Ok(Standing::Complete);
            }
            self.note();
            match (&self.refusal, verdict) {
                (None, _) => {}
                (Some(error), Verdict::NoProof) => {
                    return Ok(Standing::Stuck(without_proof(error.clone(), &self.search)));
                }
                (Some(_), _) => return Ok(Standing::Open),
            }
            let work = self.share() * work;
            match Budget::turn(control, work, |budget| until_new(&mut self.search, budget))? {
                Turn::Done(true) if self.is_principal => return Ok(Standing::Complete),
                Turn::Done(true) => continue,
                Turn::Done(false) => return Ok(Standing::Unlucky),
                Turn::Unfinished => {}
                Turn::TooLarge(error) => self.refusal = Some(error),
            }
            return Ok(Standing::Open);
        }
    }

    /// The part of a budget that goes to all but the proofs.
    fn share(&self) -> f64 {
        let last = self.search.counts().last_key_value().map(|(&degree, _)| degree);
        if last.is_some_and(|degree| degree < self.search.degree) { STALLED_SHARE } else { 1.0 }
    }

    /// Tells the user of new generators, once the search has taken long.
    fn note(&mut self) {
        let count = self.search.counts().values().sum();
        if let Some(advice) = advice(&self.search)
            && count > self.noted
            && (self.start.elapsed() >= PATIENCE || self.work >= LONG_ROUND)
        {
            self.noted = count;
            self.search.control().note(format_args!(
                "found {}, with no proof yet that they generate the ideal; {advice}",
                found(&self.search)
            ));
        }
    }
}

impl Whole<'_> {
    fn race(
        &self,
        embedding: &Embedding,
        mut search: Search<'_>,
    ) -> Result<Option<(System, Plan)>> {
        let Classes { control, is_principal, .. } = self.classes;
        let dimension = self.dimension;
        if jacobian_rank(&search.map, &mut search.random, control)? < dimension {
            return Ok(None);
        }
        let start = Instant::now();
        let rounds = Rounds {
            search,
            dimension,
            is_principal,
            work: FIRST_WORK,
            refusal: None,
            start,
            noted: 0,
        };
        let (rounds, standing) = (RefCell::new(rounds), RefCell::new(Standing::Open));
        if let Some(graph) = &self.graph {
            // Elimination runs once. Each time that it has used its budget, it pauses for a round.
            let lead = if dimension <= LOW_DIMENSION { LOW_DIMENSION_LEAD } else { 1.0 };
            let refill = || {
                let mut rounds = rounds.borrow_mut();
                let now = rounds
                    .play()
                    .or_else(|error| control.check().map(|()| Standing::Stuck(error)))?;
                standing.replace(now);
                match *standing.borrow() {
                    Standing::Open => Ok(lead * rounds.share() * rounds.work),
                    Standing::Stuck(_) => Ok(f64::INFINITY),
                    _ => Err(Error::new(ErrorKind::Cancelled, "interpolation came first")),
                }
            };
            match graph
                .learn_within(embedding, &Budget::refilled(control, lead * FIRST_WORK, &refill))
            {
                Ok(found) => {
                    return Ok(found.map(|(basis, route)| (basis, Plan::Elimination(route))));
                }
                // Interpolation has ended the race, or goes on alone.
                Err(_) => control.check()?,
            }
        }
        let (mut rounds, mut standing) = (rounds.into_inner(), standing.into_inner());
        loop {
            match standing {
                Standing::Open => standing = rounds.play()?,
                Standing::Complete => return self.finish(embedding, rounds.search).map(Some),
                Standing::Unlucky => return Ok(None),
                Standing::Stuck(error) => return Err(error),
            }
        }
    }

    /// The answer, from generators that are known to be complete.
    fn finish(&self, embedding: &Embedding, search: Search<'_>) -> Result<(System, Plan)> {
        let (control, found) = (self.classes.control, found(&search));
        let (generators, plan) = search.finish()?;
        if self.wanted == Wanted::Generators {
            return Ok((generators, Plan::Generators(plan)));
        }
        let goal = Goal::new(MonomialOrder::Grevlex);
        let learn =
            |budget: &Budget<'_>| Route::learn(embedding.field, generators.clone(), goal, budget);
        let (basis, route) = match Budget::turn(control, QUICK_BASIS_WORK, learn)? {
            Turn::Done(learnt) => learnt,
            Turn::Unfinished | Turn::TooLarge(_) => {
                control.note(format_args!(
                    "the ideal is generated by {found}; their Groebner basis takes longer, and {} \
                     gives the generators without it",
                    option("minimal")
                ));
                learn(&Budget::unlimited(control))?
            }
        };
        Ok((basis, Plan::Basis(plan, generators.supports, route)))
    }
}

/// Searches up to the next degree that has generators. Returns false if the samples were unlucky.
fn until_new(search: &mut Search<'_>, budget: &Budget<'_>) -> Result<bool> {
    loop {
        match search.advance(budget)? {
            Some(0) => {}
            found => return Ok(found.is_some()),
        }
    }
}

/// The generators so far, in words.
fn found(search: &Search<'_>) -> String {
    let part = |(i, (degree, count))| match (i, count) {
        (0, 1) => format!("1 equation of degree {degree}"),
        (0, _) => format!("{count} equations of degree {degree}"),
        _ => format!("{count} of degree {degree}"),
    };
    search.counts().into_iter().enumerate().map(part).collect::<Vec<_>>().join(", ")
}

/// How to get the generators so far, if there are any.
fn advice(search: &Search<'_>) -> Option<String> {
    let degree = *search.counts().last_key_value()?.0;
    let (minimal, bound) = (option("minimal"), option_set_to("max_degree", degree));
    Some(format!("{minimal} with {bound} gives them at once"))
}

fn without_proof(error: Error, search: &Search<'_>) -> Error {
    let Some(advice) = advice(search) else { return error };
    Error::limit(format!(
        "found {}, but no proof that they generate the ideal, and {}",
        found(search),
        error.message()
    ))
    .with_help(advice)
}

impl Method for Whole<'_> {
    type Plan = Plan;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Plan)>> {
        let search = Search::new(self.classes, embedding);
        search.map_or(Ok(None), |search| self.race(embedding, search))
    }

    fn replay(&self, plan: &Plan, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        match plan {
            Plan::Elimination(route) => {
                self.graph.as_ref().map_or(Ok(None), |graph| graph.replay(route, embedding))
            }
            Plan::Generators(plan) => self.classes.replay(plan, embedding),
            Plan::Basis(plan, supports, route) => {
                let Some(values) = self.classes.replay(plan, embedding)? else { return Ok(None) };
                let variables = self.classes.map.ambient_size();
                let generators = System { variables, supports: supports.clone(), values };
                route.replay(embedding.field, generators, self.classes.control)
            }
        }
    }

    fn work(plan: &Plan) -> Work {
        match plan {
            Plan::Elimination(route) => Graph::work(route),
            Plan::Generators(plan) | Plan::Basis(plan, ..) => Classes::work(plan),
        }
    }
}
