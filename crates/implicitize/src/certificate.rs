//! The evidence that comes with every exact answer.

use crate::{Control, Result};
use implicitize_algebra::{Poly, RationalMap};
use implicitize_evaluation::vanishing::{Evidence, at_random_points, prove};
use serde::{Deserialize, Serialize};

implicitize_base::named_enum! {
    /// How sure the certificate is.
    #[derive(Default)]
    pub enum Certify "certificate" {
        /// Random points modulo random primes, with an error bound of 2^-100 or less.
        #[default]
        Probable = "probable",
        /// A grid of points modulo so many primes that no error is possible.
        Proof = "proof",
    }
}

/// The evidence that an answer is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Certificate {
    strength: Strength,
    primes: u64,
    points: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strength {
    Proof,
    /// A wrong answer passes with a chance of at most 2 to the minus this.
    Probable(u32),
    /// A computation modulo fresh primes gave the same answer.
    Agreement,
}

impl Certificate {
    /// Whether the check was deterministic.
    pub fn is_proof(&self) -> bool {
        self.strength == Strength::Proof
    }

    /// A bound on the chance that a wrong answer passes the check. It is zero for a proof.
    ///
    /// The default check of a Groebner basis, which repeats the work modulo fresh primes, has none.
    pub fn error_bound(&self) -> Option<f64> {
        match self.strength {
            Strength::Proof => Some(0.0),
            Strength::Probable(bits) => Some(0.5f64.powi(bits as i32)),
            Strength::Agreement => None,
        }
    }

    /// The certificate of an identity that was checked in exact integer arithmetic.
    pub(crate) const EXACT: Self = Self { strength: Strength::Proof, primes: 0, points: 0 };

    /// The certificate of an answer that was computed anew modulo this many fresh primes.
    pub(crate) const fn agreement(primes: u64) -> Self {
        Self { strength: Strength::Agreement, primes, points: 0 }
    }

    /// The certificate of a check that has passed.
    pub(crate) fn from_evidence(Evidence { error_bits, primes, points }: Evidence) -> Self {
        Self { strength: error_bits.map_or(Strength::Proof, Strength::Probable), primes, points }
    }

    pub(crate) fn json(&self) -> impl Serialize + use<> {
        let kind = match self.strength {
            Strength::Proof => "proof",
            Strength::Probable(_) => "probable",
            Strength::Agreement => "agreement",
        };
        serde_json::json!({
            "kind": kind,
            "error_bound": self.error_bound(),
            "primes": self.primes,
            "points": self.points,
        })
    }
}

/// The `certificate` field of a saved result.
#[derive(Deserialize)]
pub(crate) struct CertificateJson {
    kind: String,
    error_bound: Option<f64>,
    primes: u64,
    points: u64,
}

impl CertificateJson {
    /// What the file says, unless its kind and its bound do not agree.
    pub fn read(&self) -> Option<Certificate> {
        let strength = match (self.kind.as_str(), self.error_bound) {
            ("proof", _) => Strength::Proof,
            ("probable", Some(bound)) => {
                Strength::Probable((-bound.log2()).min(2000.0).round() as u32)
            }
            ("agreement", _) => Strength::Agreement,
            _ => return None,
        };
        let certificate = Certificate { strength, primes: self.primes, points: self.points };
        (certificate.error_bound() == self.error_bound).then_some(certificate)
    }
}

/// Certifies that every one of `polys`, in the variables of an implicit equation, vanishes on
/// `map`.
///
/// `None` means that one of them certainly does not, or is zero.
pub(crate) fn certify(
    map: &RationalMap,
    polys: &[Poly],
    kind: Certify,
    control: &Control,
) -> Result<Option<Certificate>> {
    if polys.iter().any(Poly::is_zero) {
        return Ok(None);
    }
    let evidence = match (at_random_points(map, polys, control)?, kind) {
        (Some(_), Certify::Proof) => prove(map, polys, control)?,
        (evidence, _) => evidence,
    };
    Ok(evidence.map(Certificate::from_evidence))
}
