//! One prime of the black box, whose planes are evaluated elsewhere.

use super::message::{Message, Prime, Share, foreign};
use crate::discovery::{Discovery, Verdict};
use crate::images::Outcome;
use crate::job::Job;
use crate::learner::{FirstRoute, Lesson};
use crate::plan::{Plan, Route};
use crate::routes::peeling::{Peeling, Progression, State};
use crate::search::Learned;
use crate::structure::Structure;
use implicitize_algebra::{Embedding, MapMod};
use implicitize_base::{Control, Result, random};
use implicitize_sections::Planes;
use std::sync::Arc;

/// The cost of one share: about two seconds, of which a worker spends some hundredths to prepare.
const SHARE_COST: f64 = 2e10;
/// With every share of a round under way, this many idle tasks are handed out before a share is handed
/// out again, in case it was lost.
const IDLE_TASKS: usize = 256;

/// The map modulo a prime, and the planes that every process uses for it. An unlucky prime has none.
pub(super) fn planes_of(
    job: &Job,
    structure: &Structure,
    embedding: &Embedding,
    control: &Control,
) -> Result<Option<(MapMod, Planes)>> {
    let Some(map) = job.learner().map().modulo(embedding) else { return Ok(None) };
    let planes =
        structure.planes(&map, &mut random(job.seed, embedding.field.modulus()), control)?;
    Ok(planes.map(|planes| (map, planes)))
}

enum Goal {
    Support(Box<Discovery>),
    Coefficients(Box<Peeling>, Arc<Plan>),
}

struct Part {
    /// The wanted progression that it belongs to.
    progression: usize,
    points: Progression,
    values: Option<Vec<u64>>,
}

pub(super) struct Sampling {
    prime: Prime,
    embedding: Embedding,
    map: MapMod,
    structure: Arc<Structure>,
    goal: Goal,
    round: u64,
    parts: Vec<Part>,
    /// The tasks that have been handed out in this round.
    issued: usize,
}

/// What a step of a sampling leads to.
pub(super) enum Step {
    Open(Box<Sampling>),
    Ended(Outcome),
    /// The known support does not hold this prime's equation.
    SupportLost,
}

impl Sampling {
    /// Starts on the next prime of `job`, if the black box is its route. Square roots need a whole
    /// interpolation for each choice of signs, and are left to tasks by prime.
    pub fn start(job: &mut Job, control: &Control) -> Result<Option<Step>> {
        let FirstRoute::BlackBox { structure, rival } = &job.learner().route else {
            return Ok(None);
        };
        let (structure, rival, plan) = (structure.clone(), *rival, job.images.plan().cloned());
        let is_peeled = plan.as_ref().is_none_or(|plan| matches!(plan.route, Route::Peeling(_)));
        if !is_peeled || !job.learner().map().real_radicands().is_empty() {
            return Ok(None);
        }
        let embedding = job.next_prime();
        let Some((map, planes)) = planes_of(job, &structure, &embedding, control)? else {
            return Ok(Some(Step::Ended(Outcome::Missing)));
        };
        let mut random = random(job.seed, !embedding.field.modulus());
        let goal = match plan {
            Some(plan) => Goal::Coefficients(
                Peeling::new(&structure, &planes, Some(&plan.support), random).into(),
                plan,
            ),
            None => {
                Goal::Support(Discovery::new(&structure, &map, planes, rival, &mut random).into())
            }
        };
        let prime = Prime { p: embedding.field.modulus(), learner: job.current };
        let sampling =
            Self { prime, embedding, map, structure, goal, round: 0, parts: Vec::new(), issued: 0 };
        Ok(Some(Box::new(sampling).next_round()))
    }

    fn peeling(&mut self) -> &mut Peeling {
        match &mut self.goal {
            Goal::Support(discovery) => &mut discovery.peeling,
            Goal::Coefficients(peeling, _) => peeling,
        }
    }

    fn next_round(mut self: Box<Self>) -> Step {
        let (field, count) =
            (self.embedding.field, (SHARE_COST / self.structure.plane_cost) as usize + 1);
        let mut parts = Vec::new();
        for (progression, points) in self.peeling().wanted().iter().enumerate() {
            parts.extend(points.parts(field, count).map(|points| Part {
                progression,
                points,
                values: None,
            }));
        }
        (self.parts, self.issued) = (parts, 0);
        self.round += 1;
        Step::Open(self)
    }

    /// The shares of this round that have not come back.
    pub fn open_shares(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.parts.len()).filter(|&index| self.parts[index].values.is_none())
    }

    pub fn next_task(&mut self) -> Message {
        self.issued += 1;
        let index = match self.issued.checked_sub(self.parts.len() + 1) {
            None => Some(self.issued - 1),
            Some(beyond) if (beyond + 1) % IDLE_TASKS == 0 => {
                self.open_shares().cycle().nth(beyond / IDLE_TASKS)
            }
            Some(_) => None,
        };
        let share = |index| Share { round: self.round, index };
        index.map_or(Message::Idle, |index| {
            Message::Evaluate(self.prime, share(index), self.parts[index].points.clone())
        })
    }

    /// Whether a reply is one that this round still waits for.
    pub fn awaits(&self, prime: Prime, share: Share, values: &[u64]) -> Result<bool> {
        if (prime, share.round) != (self.prime, self.round) {
            return Ok(false);
        }
        let part = self.parts.get(share.index).ok_or_else(foreign)?;
        let is_whole =
            values.is_empty() || values.len() == part.points.count * self.structure.layers.len();
        is_whole.then_some(part.values.is_none()).ok_or_else(foreign)
    }

    /// Takes in the values of a share that it [awaits](Self::awaits).
    pub fn add(
        mut self: Box<Self>,
        job: &Job,
        share: Share,
        values: Vec<u64>,
        control: &Control,
    ) -> Result<Step> {
        if values.is_empty() {
            return Ok(Step::Ended(Outcome::Missing));
        }
        self.parts[share.index].values = Some(values);
        if self.open_shares().next().is_some() {
            return Ok(Step::Open(self));
        }
        let mut values = vec![Vec::new(); self.peeling().wanted().len()];
        for part in self.parts.drain(..) {
            values[part.progression].extend(part.values.into_iter().flatten());
        }
        let state = self.peeling().supply(values, control)?;
        let verdict = match (&mut self.goal, state) {
            (Goal::Support(discovery), state) => discovery.judge(state, control)?,
            (_, State::Open) => Verdict::Open,
            (_, State::Done) => Verdict::Done,
            // The support came from an unlucky prime, so it has to be discovered again.
            (_, State::NoneOnSupport) => return Ok(Step::SupportLost),
            (_, State::Failed) => Verdict::Failed,
        };
        Ok(match verdict {
            Verdict::Open => self.next_round(),
            Verdict::TooDense => Step::Ended(Outcome::TooDense),
            Verdict::Failed => Step::Ended(Outcome::Missing),
            Verdict::Done => Step::Ended(self.finish(job, control)?),
        })
    }

    fn finish(self, job: &Job, control: &Control) -> Result<Outcome> {
        let lesson = match self.goal {
            Goal::Coefficients(peeling, plan) => Lesson::Learned(plan, peeling.coefficients()),
            Goal::Support(discovery) => {
                let learned = Learned { poly: discovery.peeling.terms(), coordinate: None };
                job.learner().lesson(&self.map, learned, control)?
            }
        };
        let Lesson::Learned(plan, coefficients) = lesson else { return Ok(Outcome::Missing) };
        Ok(Outcome::found(self.embedding, plan, vec![coefficients]))
    }
}
