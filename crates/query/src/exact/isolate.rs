//! Real roots in the unit interval, of a polynomial whose coefficients are known within bounds.

use dashu_base::Abs;
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::{Control, Result};
use std::cmp::Ordering;

/// The interval from `index` to `index + 1`, over `2^depth`.
#[derive(Clone, Debug, Default)]
pub(super) struct Dyadic {
    pub index: IBig,
    pub depth: usize,
}

impl Dyadic {
    pub fn ends(&self) -> [RBig; 2] {
        [0, 1].map(|k| RBig::from_parts(&self.index + k, UBig::ONE << self.depth))
    }

    pub fn middle(&self) -> RBig {
        RBig::from_parts(&self.index * 2 + 1, UBig::ONE << (self.depth + 1))
    }

    fn half(&self, upper: bool) -> Self {
        Self { index: &self.index * 2 + u8::from(upper), depth: self.depth + 1 }
    }
}

/// What a search for roots ends with.
pub(super) enum Isolation {
    /// One interval for each root, which is simple, with the sign just below it.
    Complete(Vec<(Dyadic, Ordering)>),
    /// The value here is zero, or cannot be told from zero.
    Stuck(RBig),
}

/// Lower and upper bounds on the coefficients, constant first.
///
/// Every step below has positive weights, so it works on the two lists separately.
#[derive(Clone)]
pub(super) struct Enclosure(pub [Vec<IBig>; 2]);

/// The sign of all numbers between two bounds, if they have one that is not zero.
pub(super) fn common_sign(low: &IBig, high: &IBig) -> Option<Ordering> {
    Some(low.cmp(&IBig::ZERO)).filter(|&sign| sign.is_ne() && sign == high.cmp(&IBig::ZERO))
}

impl Enclosure {
    /// Isolates the roots by bisection and Descartes' rule of signs (Collins and Akritas 1976).
    pub fn isolate(&self, control: &Control) -> Result<Isolation> {
        for end in [IBig::ZERO, IBig::ONE] {
            if self.sign(&end, 0).is_none() {
                return Ok(Isolation::Stuck(end.into()));
            }
        }
        let (mut roots, mut open) = (Vec::new(), vec![(Dyadic::default(), self.clone())]);
        while let Some((interval, part)) = open.pop() {
            control.check()?;
            match (part.variations(), part.first_sign()) {
                (Some(0), _) => continue,
                (Some(1), Some(sign)) => roots.push((interval, sign)),
                _ => {
                    let lower = part
                        .map(|c| c.iter().zip((0..c.len()).rev()).map(|(c, e)| c << e).collect());
                    let upper = lower.map(|c| shifted(c.to_vec()));
                    if upper.first_sign().is_none() {
                        return Ok(Isolation::Stuck(interval.middle()));
                    }
                    open.extend([(interval.half(true), upper), (interval.half(false), lower)]);
                }
            }
        }
        Ok(Isolation::Complete(roots))
    }

    /// Narrows the interval of a simple root to `depth`, by Abbott's quadratic interval refinement.
    /// It stops short if the sign in the middle is unknown.
    pub fn narrow(
        &self,
        root: &mut Dyadic,
        below: Ordering,
        depth: usize,
        control: &Control,
    ) -> Result<()> {
        let mut step = 2;
        while root.depth < depth {
            control.check()?;
            step = step.min(depth - root.depth);
            let [a, b] =
                [0, 1].map(|k| horner(&self.0[0], &(&root.index + k), root.depth, false).abs());
            let secant = (&a << step) / (a + b + 1);
            let guess = Dyadic { index: (&root.index << step) + secant, depth: root.depth + step };
            let has_sign = |k: u8, sign| self.sign(&(&guess.index + k), guess.depth) == Some(sign);
            if has_sign(0, below) && has_sign(1, below.reverse()) {
                (*root, step) = (guess, 2 * step);
                continue;
            }
            let upper = root.half(true);
            let Some(sign) = self.sign(&upper.index, upper.depth) else { break };
            (*root, step) = (root.half(sign == below), (step / 2).max(2));
        }
        Ok(())
    }

    fn map(&self, f: impl Fn(&[IBig]) -> Vec<IBig>) -> Self {
        Self([f(&self.0[0]), f(&self.0[1])])
    }

    fn first_sign(&self) -> Option<Ordering> {
        common_sign(&self.0[0][0], &self.0[1][0])
    }

    /// The sign at `index / 2^depth`.
    fn sign(&self, index: &IBig, depth: usize) -> Option<Ordering> {
        let [low, high] = [0, 1].map(|k| horner(&self.0[k], index, depth, k == 1));
        common_sign(&low, &high)
    }

    /// Descartes' bound on the number of roots in the unit interval, if all signs are known.
    fn variations(&self) -> Option<usize> {
        let Self([low, high]) = self.map(|c| shifted(c.iter().rev().cloned().collect()));
        let nonzero =
            low.iter().zip(&high).filter(|(low, high)| !(low.is_zero() && high.is_zero()));
        let signs: Vec<Ordering> =
            nonzero.map(|(low, high)| common_sign(low, high)).collect::<Option<_>>()?;
        Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
    }
}

/// The value at `index / 2^depth`, rounded down or `upwards` in each step.
fn horner(coefficients: &[IBig], index: &IBig, depth: usize, upwards: bool) -> IBig {
    let shift = |x: IBig| if upwards { -(-x >> depth) } else { x >> depth };
    coefficients.iter().rev().fold(IBig::ZERO, |sum, c| shift(sum * index) + c)
}

/// The coefficients of `f(x + 1)`.
fn shifted(mut coefficients: Vec<IBig>) -> Vec<IBig> {
    for done in 1..coefficients.len() {
        for k in (done..coefficients.len()).rev() {
            let (lower, upper) = coefficients.split_at_mut(k);
            lower[k - 1] += &upper[0];
        }
    }
    coefficients
}
