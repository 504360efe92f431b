//! Square roots of integers over a base of independent ones, and cosines that are made of them.

use crate::limits::MAX_RADICANDS;
use dashu_base::{Gcd, SquareRootRem};
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::{Error, Result};

/// Squares of numbers below this are taken out of a radicand, so that `sqrt(8)` is `2*sqrt(2)`.
const TRIAL_BOUND: u32 = 1 << 10;

/// A sum of rational multiples of square roots.
pub(crate) type Surd = Vec<(RBig, UBig)>;

/// Pairwise coprime integers, none a square. Their roots are independent (Besicovitch 1940).
#[derive(Debug, Default)]
pub(super) struct Radicals {
    /// Sorted, and with squares among them, which a later radicand may yet split.
    coprime: Vec<UBig>,
}

fn exact_sqrt(n: &UBig) -> Option<UBig> {
    let (root, remainder) = n.sqrt_rem();
    remainder.is_zero().then_some(root)
}

/// `sqrt(n)` as `outside * sqrt(inside)`, for a positive `n`.
pub(super) fn simplify(n: UBig) -> (UBig, UBig) {
    let (mut outside, mut inside) = (UBig::ONE, n);
    for d in 2..TRIAL_BOUND {
        let square = UBig::from(d * d);
        if square > inside {
            break;
        }
        if let Some(count) = inside.remove(&square) {
            outside *= UBig::from(d).pow(count);
        }
    }
    exact_sqrt(&inside).map_or((outside.clone(), inside), |root| (outside * root, UBig::ONE))
}

impl Radicals {
    /// Refines the base until `n` is a product of its members.
    pub fn include(&mut self, n: &UBig) -> Result<()> {
        let mut pending = vec![n.clone()];
        while let Some(n) = pending.pop() {
            match self.coprime.iter().position(|member| !member.gcd(&n).is_one()) {
                _ if n.is_one() => {}
                None => self.coprime.push(n),
                Some(position) => {
                    let member = self.coprime.remove(position);
                    let common = (&member).gcd(&n);
                    pending.extend([member / &common, n / &common, common]);
                }
            }
        }
        self.coprime.sort();
        if self.radicands().len() > MAX_RADICANDS {
            return Err(Error::limit(format!(
                "the number of independent square roots is past the limit of {MAX_RADICANDS}"
            )));
        }
        Ok(())
    }

    pub fn radicands(&self) -> Vec<IBig> {
        self.coprime.iter().filter(|n| exact_sqrt(n).is_none()).map(|n| n.clone().into()).collect()
    }

    /// The root of an included `n`: an integer factor, and the exponent of each radicand's root.
    pub fn root(&self, n: &UBig) -> (UBig, Vec<i64>) {
        let (mut factor, mut exponents, mut rest) = (UBig::ONE, Vec::new(), n.clone());
        for member in &self.coprime {
            let count = rest.remove(member).unwrap_or(0);
            match exact_sqrt(member) {
                Some(root) => factor *= root.pow(count),
                None => exponents.push(count as i64),
            }
        }
        (factor, exponents)
    }
}

/// `cos(pi * half_turns)`, if it is a sum of square roots of integers.
pub(crate) fn cosine(half_turns: &RBig) -> Option<Surd> {
    let degrees = half_turns * RBig::from(180);
    let degrees = degrees.denominator().is_one().then(|| degrees.numerator() % IBig::from(360))?;
    let degrees = i32::try_from(degrees).ok()?.abs();
    let degrees = degrees.min(360 - degrees);
    // In quarters.
    let terms: &[(i32, u8)] = match degrees.min(180 - degrees) {
        0 => &[(4, 1)],
        15 => &[(1, 6), (1, 2)],
        30 => &[(2, 3)],
        36 => &[(1, 5), (1, 1)],
        45 => &[(2, 2)],
        60 => &[(2, 1)],
        72 => &[(1, 5), (-1, 1)],
        75 => &[(1, 6), (-1, 2)],
        90 => &[],
        _ => return None,
    };
    let sign = if degrees > 90 { -1 } else { 1 };
    Some(
        terms
            .iter()
            .map(|&(c, n)| (RBig::from_parts((sign * c).into(), 4u8.into()), n.into()))
            .collect(),
    )
}
