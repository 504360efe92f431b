//! Primes as messages, for workers in other processes.
//!
//! A message is a list of words: a fingerprint of the job, the prime, and then whatever is known of
//! the outcome, in this order: the slicing coordinate, the support, the coefficients. A checksum
//! ends it. Messages pass between copies of one version, and are never saved.

use crate::Job;
use crate::images::{Image, Outcome};
use crate::plan::Plan;
use implicitize_algebra::{Embedding, MonomialOrder, Monomials, PRIME_BITS, Poly};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

/// The only word after the prime when it found no equation. An unlucky prime has none.
const MISSING: u64 = u64::MAX;

/// A message, read.
struct Message<'a> {
    embedding: Embedding,
    plan: Option<Arc<Plan>>,
    rest: &'a [u64],
}

impl Job {
    /// The task of the next prime, with the support if that is known by now.
    pub fn next_task(&mut self) -> Vec<u64> {
        let embedding = self.next_prime();
        self.write(&embedding, self.images.plan(), &[])
    }

    /// The reply to a task of a job that was made in the same way.
    pub fn run_task(&self, task: &[u64], control: &Control) -> Result<Vec<u64>> {
        let Message { embedding, plan, .. } = self.read(task).ok_or_else(foreign)?;
        Ok(match self.image(embedding.clone(), plan.as_ref(), control)? {
            Outcome::Found(image) => self.write(&embedding, Some(&image.plan), &image.coefficients),
            Outcome::Unlucky => self.write(&embedding, None, &[]),
            Outcome::Missing => self.write(&embedding, None, &[MISSING]),
        })
    }

    /// Takes in a reply, and returns a candidate for the equation if the primes seem to be enough.
    /// A reply that has come before changes nothing.
    pub fn add_reply(&mut self, reply: &[u64], control: &Control) -> Result<Option<Poly>> {
        let Message { embedding, plan, rest } = self.read(reply).ok_or_else(foreign)?;
        let (p, roots) = (embedding.field.modulus(), self.learner.map.real_radicands().len());
        let outcome = match (plan, rest) {
            (None, []) => Outcome::Unlucky,
            (None, [MISSING]) => Outcome::Missing,
            (Some(plan), _)
                if rest.len() == plan.support.len() << roots && rest.iter().all(|&c| c < p) =>
            {
                Outcome::Found(Image { embedding, plan, coefficients: rest.to_vec() })
            }
            _ => return Err(foreign()),
        };
        if self.replied.insert(p) { self.add(outcome, control) } else { Ok(None) }
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one((env!("CARGO_PKG_VERSION"), &self.learner.map, self.seed))
    }

    fn write(&self, embedding: &Embedding, plan: Option<&Arc<Plan>>, rest: &[u64]) -> Vec<u64> {
        let coordinate = plan.and_then(|plan| plan.coordinate).map_or(0, |v| v as u64 + 1);
        let terms = plan.map_or(0, |plan| plan.support.len() as u64);
        let mut words = vec![self.fingerprint(), embedding.field.modulus(), coordinate, terms];
        words.extend(
            plan.iter().flat_map(|plan| plan.support.iter()).flatten().map(|&e| u64::from(e)),
        );
        words.extend(rest);
        words.push(FxBuildHasher.hash_one(&words[..]));
        words
    }

    fn read<'a>(&self, words: &'a [u64]) -> Option<Message<'a>> {
        let (map, (&checksum, words)) = (&self.learner.map, words.split_last()?);
        let (&[fingerprint, p, coordinate, terms], body) = words.split_first_chunk()?;
        let is_sound =
            checksum == FxBuildHasher.hash_one(words) && fingerprint == self.fingerprint();
        if !is_sound || p >> PRIME_BITS != 0 || coordinate > map.coordinates.len() as u64 {
            return None;
        }
        let embedding = Embedding::new(p, &map.radicands)?;
        let (exponents, rest) =
            body.split_at_checked(usize::try_from(terms).ok()?.checked_mul(map.ambient_size())?)?;
        let exponents: Vec<u32> =
            exponents.iter().map(|&e| e.try_into().ok()).collect::<Option<_>>()?;
        let support =
            Monomials::from_rows(map.ambient_size(), exponents.chunks(map.ambient_size()));
        if !support.iter().is_sorted_by(|a, b| MonomialOrder::Grevlex.compare(a, b).is_gt()) {
            return None;
        }
        let plan = match self.images.plan() {
            _ if support.is_empty() => None,
            Some(known) if known.support == support => Some(known.clone()),
            _ => (map.modulo(&embedding)).map(|reduced| {
                Arc::new(Plan::new(&reduced, support, (coordinate as usize).checked_sub(1)))
            }),
        };
        Some(Message { embedding, plan, rest })
    }
}

fn foreign() -> Error {
    Error::input("the message is damaged, or belongs to another job or version")
}
