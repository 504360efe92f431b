//! How a bin tells that it holds one term, and which.

use super::fourier::Logarithms;
use crate::structure::Structure;
use implicitize_algebra::{Field, Monomials, fingerprint};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most bits of exponents in one logarithm. The sum of several terms then passes for one term with
/// a chance of 2^-9 at most, before its bin and its class are checked.
const MAX_PACKED_BITS: u32 = 40;

/// Exponents that are read off discrete logarithms.
///
/// Besides the first base there is one for each group of variables. It multiplies them by powers of a
/// generator, so that a term is multiplied by the generator to its exponents, packed in mixed radix.
#[derive(Debug)]
pub(super) struct Packed {
    groups: Vec<Group>,
}

#[derive(Debug)]
struct Group {
    /// Each variable with one more than its degree, the least significant first.
    radices: Vec<(usize, u64)>,
    logarithms: Logarithms,
}

impl Packed {
    pub fn new(field: Field, structure: &Structure) -> Self {
        let most = 1u64 << MAX_PACKED_BITS.min(field.two_adicity());
        let mut groups = Vec::new();
        let mut open =
            structure.free.iter().map(|&v| (v, structure.degrees.each[v] as u64 + 1)).peekable();
        while let Some(first) = open.next() {
            let (mut radices, mut range) = (vec![first], first.1);
            while let Some(next) = open.next_if(|&(_, radix)| range * radix <= most) {
                radices.push(next);
                range *= next.1;
            }
            groups.push(Group {
                radices,
                logarithms: Logarithms::new(field, range.next_power_of_two().ilog2()),
            });
        }
        Self { groups }
    }

    /// The further bases that go with the `first`.
    pub fn bases(&self, field: Field, first: &[u64]) -> Vec<Vec<u64>> {
        let base = |group: &Group| {
            let (mut base, mut factor) = (first.to_vec(), group.logarithms.generator);
            for &(v, radix) in &group.radices {
                base[v] = field.mul(base[v], factor);
                factor = field.pow(factor, radix);
            }
            base
        };
        self.groups.iter().map(base).collect()
    }

    /// Writes the free exponents of a term that has the values `bin` at the bases, if one can.
    pub fn read(&self, field: Field, bin: &[u64], exponents: &mut [u32]) -> Option<()> {
        let inverse = field.inv(bin[0]);
        for (group, &sum) in self.groups.iter().zip(&bin[1..]) {
            let mut packed = group.logarithms.of(field.mul(sum, inverse))?;
            for &(v, radix) in &group.radices {
                exponents[v] = (packed % radix) as u32;
                packed /= radix;
            }
            (packed == 0).then_some(())?;
        }
        Some(())
    }
}

/// Terms that are known by their place in a support. The last word of a bin is the sum of their tags.
#[derive(Debug)]
pub(super) struct Listed {
    pub support: Arc<Monomials>,
    /// The place of each fingerprint. Only the other terms of an orbit have to be looked up.
    places: FxHashMap<u64, u32>,
}

impl Listed {
    /// What each term adds to its tag. A sum of two or more is at least twice this.
    const ONE_TERM: u64 = 1 << 32;

    pub fn new(support: Arc<Monomials>, has_orbits: bool) -> Self {
        let places = support.iter().filter(|_| has_orbits).map(fingerprint).zip(0..).collect();
        Self { support, places }
    }

    pub fn tag(place: usize) -> u64 {
        Self::ONE_TERM + place as u64
    }

    /// The place of the one term whose tags have this sum.
    pub fn single(&self, sum: u64) -> Option<usize> {
        let place = sum.checked_sub(Self::ONE_TERM)? as usize;
        (place < self.support.len()).then_some(place)
    }

    pub fn place(&self, exponents: &[u32]) -> Option<usize> {
        self.places.get(&fingerprint(exponents)).map(|&place| place as usize)
    }
}
