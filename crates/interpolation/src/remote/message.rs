//! Tasks and replies as lists of words.
//!
//! A message starts with a fingerprint of the job and its own kind, and ends with a checksum. Messages
//! pass between copies of one version, and are never saved.

use crate::routes::peeling::Progression;
use implicitize_algebra::{MonomialOrder, Monomials, RationalMap};
use implicitize_base::{Error, Result};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::Arc;

/// A support, and the coordinate that may be sliced.
pub(super) type Known = (Arc<Monomials>, Option<usize>);

/// Which prime a message is about, and which learner of the job.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Prime {
    pub p: u64,
    pub learner: usize,
}

/// Which share of which round of planes a message is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Share {
    pub round: u64,
    pub index: usize,
}

pub(super) enum Message {
    /// No work, for when every share of a round is under way. It is its own reply.
    Idle,
    Solve(Prime, Option<Known>),
    Solved(Prime, Known, Vec<u64>),
    Unlucky(Prime),
    Missing(Prime),
    TooDense(Prime),
    Evaluate(Prime, Share, Progression),
    /// There are no values if a plane was too special.
    Evaluated(Prime, Share, Vec<u64>),
}

/// What tells one job's messages from another's.
pub(super) fn fingerprint(map: &RationalMap, seed: u64) -> u64 {
    FxBuildHasher.hash_one((env!("CARGO_PKG_VERSION"), map, seed))
}

pub(super) fn foreign() -> Error {
    Error::input("the message is damaged, or belongs to another job or version")
}

impl Message {
    pub fn write(&self, fingerprint: u64) -> Vec<u64> {
        let mut to = Writer(vec![fingerprint]);
        match self {
            Self::Idle => to.start(0, Prime { p: 0, learner: 0 }),
            Self::Solve(prime, None) => to.start(1, *prime),
            Self::Solve(prime, Some(known)) => to.start(2, *prime).known(known),
            Self::Solved(prime, known, coefficients) => {
                to.start(3, *prime).known(known).list(coefficients)
            }
            Self::Unlucky(prime) => to.start(4, *prime),
            Self::Missing(prime) => to.start(5, *prime),
            Self::TooDense(prime) => to.start(6, *prime),
            Self::Evaluate(prime, share, points) => to
                .start(7, *prime)
                .share(*share)
                .list(&points.start)
                .list(&points.ratio)
                .word(points.count as u64),
            Self::Evaluated(prime, share, values) => to.start(8, *prime).share(*share).list(values),
        };
        let checksum = FxBuildHasher.hash_one(&to.0[..]);
        to.0.push(checksum);
        to.0
    }

    pub fn read(words: &[u64], fingerprint: u64) -> Result<Self> {
        match words {
            [body @ .., checksum]
                if FxBuildHasher.hash_one(body) == *checksum
                    && body.first() == Some(&fingerprint) =>
            {
                Reader(&body[1..]).message().ok_or_else(foreign)
            }
            _ => Err(foreign()),
        }
    }
}

struct Writer(Vec<u64>);

impl Writer {
    fn word(&mut self, word: u64) -> &mut Self {
        self.0.push(word);
        self
    }

    fn list(&mut self, words: &[u64]) -> &mut Self {
        self.word(words.len() as u64).0.extend(words);
        self
    }

    fn start(&mut self, kind: u64, prime: Prime) -> &mut Self {
        self.word(kind).word(prime.p).word(prime.learner as u64)
    }

    fn share(&mut self, share: Share) -> &mut Self {
        self.word(share.round).word(share.index as u64)
    }

    fn known(&mut self, (support, coordinate): &Known) -> &mut Self {
        let exponents: Vec<u64> = support.iter().flatten().map(|&e| e.into()).collect();
        self.word(coordinate.map_or(0, |v| v as u64 + 1))
            .word(support.variables() as u64)
            .list(&exponents)
    }
}

struct Reader<'a>(&'a [u64]);

impl Reader<'_> {
    fn message(mut self) -> Option<Message> {
        let kind = self.word()?;
        let prime = Prime { p: self.word()?, learner: self.count()? };
        let message = match kind {
            0 => Message::Idle,
            1 => Message::Solve(prime, None),
            2 => Message::Solve(prime, Some(self.known()?)),
            3 => Message::Solved(prime, self.known()?, self.residues(prime)?),
            4 => Message::Unlucky(prime),
            5 => Message::Missing(prime),
            6 => Message::TooDense(prime),
            7 => {
                let share = self.share()?;
                let (start, ratio) = (self.residues(prime)?, self.residues(prime)?);
                Message::Evaluate(prime, share, Progression { start, ratio, count: self.count()? })
            }
            8 => Message::Evaluated(prime, self.share()?, self.residues(prime)?),
            _ => return None,
        };
        self.0.is_empty().then_some(message)
    }

    fn word(&mut self) -> Option<u64> {
        self.0.split_off_first().copied()
    }

    fn count(&mut self) -> Option<usize> {
        self.word()?.try_into().ok()
    }

    fn list(&mut self) -> Option<&[u64]> {
        let length = self.count()?;
        self.0.split_off(..length)
    }

    fn residues(&mut self, prime: Prime) -> Option<Vec<u64>> {
        self.list().filter(|words| words.iter().all(|&word| word < prime.p)).map(<[u64]>::to_vec)
    }

    fn share(&mut self) -> Option<Share> {
        Some(Share { round: self.word()?, index: self.count()? })
    }

    fn known(&mut self) -> Option<Known> {
        let (coordinate, variables) = (self.count()?.checked_sub(1), self.count()?);
        let exponents: Vec<u32> =
            self.list()?.iter().map(|&e| e.try_into().ok()).collect::<Option<_>>()?;
        if exponents.is_empty() || !exponents.len().is_multiple_of(variables) {
            return None;
        }
        let support = Monomials::from_rows(variables, exponents.chunks(variables));
        let descends =
            support.iter().is_sorted_by(|a, b| MonomialOrder::Grevlex.compare(a, b).is_gt());
        descends.then(|| (support.into(), coordinate))
    }
}
