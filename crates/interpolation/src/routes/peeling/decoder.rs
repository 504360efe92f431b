//! Peeling: a term that is alone in a bin is taken out of every table, which leaves others alone.

use super::identity::{Listed, Packed};
use super::table::{Hash, Table};
use crate::structure::Structure;
use implicitize_algebra::{Field, Monomials, fingerprint};
use implicitize_base::{Control, Result};
use implicitize_sections::{Orbit, Symmetries};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::sync::Arc;

/// The bins between two questions to the control: a few milliseconds.
const CHECK_INTERVAL: usize = 4096;

#[derive(Debug)]
pub(super) enum Identity {
    /// The support is being discovered.
    Packed(Packed),
    Listed(Listed),
}

/// The tables so far, less the terms that have been found.
#[derive(Debug)]
pub(super) struct Decoder {
    field: Field,
    structure: Arc<Structure>,
    pub identity: Identity,
    /// The points at which the bins hold sums. The entry of the axis is 1.
    pub bases: Vec<Vec<u64>>,
    /// For each base and variable, its powers. A last base is the inverse of the first.
    powers: Vec<Vec<Vec<u64>>>,
    /// The layer of each power of the axis that occurs.
    layer_of: Vec<Option<usize>>,
    pub tables: Vec<Table>,
    /// The terms that were discovered. One that was a mistake is followed by its negative.
    pub monomials: Monomials,
    /// Their coefficients, or those of the listed support.
    pub coefficients: Vec<u64>,
    is_found: Vec<bool>,
    /// The terms that were read from each bin. One that comes again was a mistake, and has been undone.
    read: FxHashSet<(u32, u64)>,
    queue: VecDeque<(u32, u32)>,
}

impl Decoder {
    pub fn new(
        field: Field,
        structure: Arc<Structure>,
        identity: Identity,
        first_base: Vec<u64>,
    ) -> Self {
        let mut bases = vec![first_base];
        let mut listed_terms = 0;
        match &identity {
            Identity::Packed(packed) => bases.extend(packed.bases(field, &bases[0])),
            Identity::Listed(listed) => listed_terms = listed.support.len(),
        }
        let degrees = &structure.degrees.each;
        let inverse = bases[0].iter().map(|&x| field.inv(x)).collect();
        let tables =
            |base: &Vec<u64>| base.iter().zip(degrees).map(|(&x, &d)| field.powers(x, d)).collect();
        let layer = |power: usize| structure.layers.iter().position(|layer| layer.0 == power);
        Self {
            field,
            identity,
            powers: bases.iter().chain([&inverse]).map(tables).collect(),
            bases,
            layer_of: (0..=degrees[structure.axis]).map(layer).collect(),
            tables: Vec::new(),
            monomials: Monomials::new(degrees.len()),
            coefficients: vec![0; listed_terms],
            is_found: vec![false; listed_terms],
            read: FxHashSet::default(),
            queue: VecDeque::new(),
            structure,
        }
    }

    /// Adds the table with these `sums` at each base, and takes the known terms out of it.
    pub fn add_table(&mut self, hash: Hash, sums: &[Vec<Vec<u64>>]) {
        let has_tags = matches!(self.identity, Identity::Listed(_));
        let mut table = Table::new(hash, sums.len() + usize::from(has_tags), sums);
        let terms = self.terms();
        for (place, (exponents, &coefficient)) in terms.iter().zip(&self.coefficients).enumerate() {
            let Some(layer) = self.layer(exponents) else { continue };
            let bin = table.bin_mut(table.bin_of(layer, exponents));
            if has_tags && !self.is_found[place] {
                bin[1] += Listed::tag(place);
                continue;
            }
            for (base, word) in bin[..sums.len()].iter_mut().enumerate() {
                *word = self.field.sub(*word, self.value(base, exponents, coefficient));
            }
        }
        for bin in 0..table.is_queued.len() {
            if !table.is_empty(bin) {
                table.is_queued[bin] = true;
                self.queue.push_back((self.tables.len() as u32, bin as u32));
            }
        }
        self.tables.push(table);
    }

    /// Takes out terms for as long as some bin holds only one. Returns how many bins did.
    pub fn peel(&mut self, control: &Control) -> Result<usize> {
        let mut exponents = vec![0; self.monomials.variables()];
        let symmetries: Symmetries = self.structure.known_symmetries().cloned().unwrap_or_default();
        let mut orbit = Orbit::default();
        let mut values = Vec::new();
        let (mut singles, mut looked_at) = (0, 0);
        while let Some((table, bin)) = self.queue.pop_front() {
            looked_at += 1;
            if looked_at % CHECK_INTERVAL == 0 {
                control.check()?;
            }
            let (table, bin) = (table as usize, bin as usize);
            self.tables[table].is_queued[bin] = false;
            let Some(single) = self.identify(table, bin, &mut exponents) else { continue };
            singles += 1;
            let coefficient =
                self.value(self.bases.len(), &exponents, self.tables[table].bin(bin)[0]);
            symmetries.orbit(&exponents, &mut orbit);
            for (member, (exponents, is_negated)) in orbit.terms().enumerate() {
                let coefficient =
                    if is_negated { self.field.neg(coefficient) } else { coefficient };
                let Some(tag) =
                    self.record(exponents, coefficient, single.place.filter(|_| member == 0))
                else {
                    continue;
                };
                values.clear();
                values.extend(
                    (0..self.bases.len()).map(|base| self.value(base, exponents, coefficient)),
                );
                self.take_out(exponents, &values, tag);
            }
        }
        Ok(singles)
    }

    /// Whether the terms that have been found sum to zero at `point`.
    pub fn vanishes_at(&self, point: &[u64]) -> bool {
        let degrees = &self.structure.degrees.each;
        let powers: Vec<Vec<u64>> =
            point.iter().zip(degrees).map(|(&x, &d)| self.field.powers(x, d)).collect();
        let terms = self.terms().iter().zip(&self.coefficients);
        let values = terms
            .map(|(exponents, &coefficient)| term(self.field, &powers, exponents, coefficient));
        values.fold(0, |sum, value| self.field.add(sum, value)) == 0
    }

    /// The monomials that the coefficients belong to.
    fn terms(&self) -> &Monomials {
        match &self.identity {
            Identity::Packed(_) => &self.monomials,
            Identity::Listed(listed) => &listed.support,
        }
    }

    /// Whether the listed terms have all been found.
    pub fn has_all_listed(&self) -> bool {
        matches!(self.identity, Identity::Listed(_))
            && self.is_found.iter().all(|&is_found| is_found)
    }

    /// Writes the exponents of the term in a bin, if it holds exactly one.
    fn identify(&mut self, table: usize, bin: usize, exponents: &mut [u32]) -> Option<Single> {
        let size = self.tables[table].hash.size;
        let words = self.tables[table].bin(bin);
        match &self.identity {
            Identity::Listed(listed) => {
                let place = listed.single(words[1]).filter(|&place| !self.is_found[place])?;
                exponents.copy_from_slice(&listed.support[place]);
                Some(Single { place: Some(place) })
            }
            Identity::Packed(packed) => {
                (words[0] != 0).then_some(())?;
                packed.read(self.field, words, exponents)?;
                exponents[self.structure.axis] = self.structure.layers[bin / size].0 as u32;
                let is_term = self.tables[table].hash.of(exponents) == bin % size
                    && self.structure.complete(exponents);
                (is_term && self.read.insert((table as u32, fingerprint(exponents))))
                    .then_some(Single { place: None })
            }
        }
    }

    /// Notes a term and returns its tag, unless it is not among the listed terms that are still open.
    fn record(&mut self, exponents: &[u32], coefficient: u64, place: Option<usize>) -> Option<u64> {
        let Identity::Listed(listed) = &self.identity else {
            self.monomials.push(exponents);
            self.coefficients.push(coefficient);
            return Some(0);
        };
        let place =
            place.or_else(|| listed.place(exponents)).filter(|&place| !self.is_found[place])?;
        self.is_found[place] = true;
        self.coefficients[place] = coefficient;
        Some(Listed::tag(place))
    }

    /// Subtracts a term, with these `values` at the bases, from its bin in every table.
    fn take_out(&mut self, exponents: &[u32], values: &[u64], tag: u64) {
        let Some(layer) = self.layer(exponents) else { return };
        for (index, table) in self.tables.iter_mut().enumerate() {
            let bin = table.bin_of(layer, exponents);
            let (sums, tags) = table.bin_mut(bin).split_at_mut(values.len());
            sums.iter_mut()
                .zip(values)
                .for_each(|(sum, &value)| *sum = self.field.sub(*sum, value));
            tags.iter_mut().for_each(|sum| *sum = sum.wrapping_sub(tag));
            if !table.is_empty(bin) && !std::mem::replace(&mut table.is_queued[bin], true) {
                self.queue.push_back((index as u32, bin as u32));
            }
        }
    }

    fn layer(&self, exponents: &[u32]) -> Option<usize> {
        self.layer_of[exponents[self.structure.axis] as usize]
    }

    /// A term at one of the bases.
    fn value(&self, base: usize, exponents: &[u32], coefficient: u64) -> u64 {
        term(self.field, &self.powers[base], exponents, coefficient)
    }
}

/// A term at the point that has these `powers` of its coordinates.
fn term(field: Field, powers: &[Vec<u64>], exponents: &[u32], coefficient: u64) -> u64 {
    let factors = powers.iter().zip(exponents).filter(|&(_, &e)| e > 0);
    factors.fold(coefficient, |value, (powers, &e)| field.mul(value, powers[e as usize]))
}

/// A term that is alone in its bin.
#[derive(Clone, Copy)]
struct Single {
    /// Where it is listed, if there is a list.
    place: Option<usize>,
}
