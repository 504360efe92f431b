//! Handing out tasks, and collecting their replies.

use super::message::{Message, Prime, fingerprint, foreign};
use super::sampling::{Sampling, Step};
use super::worker::{embedding, plan};
use crate::images::{Image, Images, Outcome};
use crate::job::Job;
use crate::settings::{Settings, Work};
use implicitize_algebra::{Poly, RationalMap};
use implicitize_base::{Control, Result};
use rustc_hash::FxHashSet;

/// The interpolation of one hypersurface by other processes. Tasks may be lost or repeated.
pub struct Coordinator {
    job: Job,
    fingerprint: u64,
    /// The prime whose planes are being shared out, if tasks are not whole primes.
    sampling: Option<Box<Sampling>>,
    /// The whole primes that have been answered for, and the number of all replies that counted.
    replied: FxHashSet<Prime>,
    replies: usize,
}

impl Coordinator {
    /// Prepares the hypersurface `map`, whose parameters are independent.
    pub fn new(map: &RationalMap, settings: Settings<'_>) -> Result<Self> {
        let job = Job::new(map, settings)?;
        let fingerprint = fingerprint(map, settings.seed);
        let mut coordinator =
            Self { job, fingerprint, sampling: None, replied: FxHashSet::default(), replies: 0 };
        coordinator.start_sampling(settings.control)?;
        Ok(coordinator)
    }

    /// The work so far.
    pub fn work(&self) -> &Work {
        self.job.work()
    }

    /// Roughly how many tasks the equation needs, as far as can be seen by now.
    pub fn expected_tasks(&self) -> usize {
        match &self.sampling {
            Some(sampling) => self.replies + sampling.open_shares().count(),
            None => self.replies - self.replied.len() + self.job.expected_primes(),
        }
    }

    /// The next task. A whole prime comes with the support, if that is known by now.
    pub fn next_task(&mut self) -> Vec<u64> {
        let message = match &mut self.sampling {
            Some(sampling) => sampling.next_task(),
            None => {
                let prime =
                    Prime { p: self.job.next_prime().field.modulus(), learner: self.job.current };
                Message::Solve(
                    prime,
                    self.job.images.plan().map(|plan| (plan.support.clone(), plan.coordinate)),
                )
            }
        };
        message.write(self.fingerprint)
    }

    /// Takes in a reply, and returns a candidate for the equation if the primes seem to be enough.
    /// A reply that has come before, or that comes too late, changes nothing.
    pub fn add_reply(&mut self, reply: &[u64], control: &Control) -> Result<Option<Poly>> {
        let outcome = match Message::read(reply, self.fingerprint)? {
            Message::Evaluated(prime, share, values) => {
                let is_awaited = self
                    .sampling
                    .as_ref()
                    .map_or(Ok(false), |s| s.awaits(prime, share, &values))?;
                let Some(sampling) = self.sampling.take_if(|_| is_awaited) else { return Ok(None) };
                self.replies += 1;
                let step = sampling.add(&self.job, share, values, control)?;
                self.follow(step)
            }
            message => self.whole_prime(message, control)?,
        };
        let candidate = outcome.map_or(Ok(None), |outcome| self.job.add(outcome, control))?;
        self.start_sampling(control)?;
        Ok(candidate)
    }

    /// The outcome in a reply about a whole prime, unless it does not count.
    fn whole_prime(&mut self, message: Message, control: &Control) -> Result<Option<Outcome>> {
        let prime = match message {
            Message::Idle => return Ok(None),
            Message::Solved(prime, ..)
            | Message::Unlucky(prime)
            | Message::Missing(prime)
            | Message::TooDense(prime) => prime,
            _ => return Err(foreign()),
        };
        if prime.learner != self.job.current || self.replied.contains(&prime) {
            return Ok(None);
        }
        let outcome = match message {
            Message::Solved(_, known, coefficients) => {
                let embedding = embedding(&self.job, prime)?;
                let plan = plan(&self.job, &embedding, known, control)?.ok_or_else(foreign)?;
                if coefficients.len()
                    != plan.support.len() << self.job.learner().map().real_radicands().len()
                {
                    return Err(foreign());
                }
                Outcome::Found(Image { embedding, plan, coefficients })
            }
            Message::Missing(_) => Outcome::Missing,
            Message::TooDense(_) => Outcome::TooDense,
            _ => Outcome::Unlucky,
        };
        self.replied.insert(prime);
        self.replies += 1;
        Ok(Some(outcome))
    }

    /// Keeps an open sampling, or gives the outcome of one that has ended.
    fn follow(&mut self, step: Step) -> Option<Outcome> {
        match step {
            Step::Open(sampling) => self.sampling = Some(sampling),
            Step::Ended(outcome) => return Some(outcome),
            Step::SupportLost => self.job.images = Images::default(),
        }
        None
    }

    /// Makes sure that a prime is being sampled, if that is how the job goes on.
    fn start_sampling(&mut self, control: &Control) -> Result<()> {
        while self.sampling.is_none()
            && let Some(step) = Sampling::start(&mut self.job, control)?
        {
            if let Some(unlucky) = self.follow(step) {
                self.job.add(unlucky, control)?;
            }
        }
        Ok(())
    }
}
