//! One field for the square roots of two inputs.

use super::FREE;
use dashu_base::{Gcd, SquareRoot, UnsignedAbs};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly};

/// Pairwise coprime numbers, none a square, of which each of `radicands` is a product of powers.
pub(super) fn independent<'a>(radicands: impl IntoIterator<Item = &'a IBig>) -> Vec<IBig> {
    let mut open: Vec<IBig> = radicands.into_iter().cloned().collect();
    let mut base = Vec::<IBig>::new();
    while let Some(next) = open.pop() {
        let root = IBig::from((&next).unsigned_abs().sqrt());
        let shared =
            base.iter().map(|b| IBig::from(b.gcd(&next))).enumerate().find(|(_, g)| !g.is_one());
        match shared {
            _ if next.is_one() => {}
            _ if root.pow(2) == next => open.push(root),
            Some((k, common)) => open.extend([base.remove(k) / &common, next / &common, common]),
            None => base.push(next),
        }
    }
    base
}

/// `poly` in the variables of `ring`. Its own are those that go to `places`, and then the roots of
/// `radicands`.
pub(super) fn embed(ring: Ring<'_>, poly: &Poly, places: &[usize], radicands: &[IBig]) -> Poly {
    let factors = |radicand: &IBig| -> Vec<u32> {
        let count = |base: &IBig| {
            let divides = |rest: &IBig| (rest % base).is_zero().then(|| rest / base);
            std::iter::successors(divides(radicand), divides).count() as u32
        };
        ring.radicands.iter().map(count).collect()
    };
    let factors: Vec<Vec<u32>> = radicands.iter().map(factors).collect();
    let moved = poly.map_exponents(FREE + ring.radicands.len(), |old, new| {
        places.iter().zip(old).for_each(|(&place, &e)| new[place] = e);
        for (factors, e) in factors.iter().zip(&old[places.len()..]) {
            new[FREE..].iter_mut().zip(factors).for_each(|(power, factor)| *power += e * factor);
        }
    });
    if radicands.is_empty() { moved } else { moved.reduce_radicals(ring.radicands) }
}
