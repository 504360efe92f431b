//! Faugère's F4 (1999) modulo one prime, with a trace for the next primes.

mod matrix;
mod packed;
mod pairs;
mod solve;
mod symbolic;
mod trace;

use crate::budget::Budget;
use crate::hilbert::Deficit;
use crate::system::System;
use implicitize_algebra::{Field, MonomialOrder, Monomials};
use implicitize_base::{Control, Result};
pub use matrix::{Entry, Matrix, Row};
pub use packed::MAX_DEGREE;
use pairs::{Pair, Pairs};
use std::ops::{ControlFlow, Range};
use symbolic::{Allowance, Symbolic, Terms};
use trace::{Step, gather, support};
pub use trace::{Trace, echelon_form};

/// The most pairs in one matrix. It bounds the dense part, which sparse systems would blow up.
const MAX_PAIRS: usize = 2048;
/// The work of one product in the sparse part of a matrix, and in its dense echelon form.
const SPARSE_WORK: f64 = 0.15;
const DENSE_WORK: f64 = 0.1;
/// The work of one word of a pair of leading monomials, when a new element is added.
const PAIR_WORK: f64 = 10.0;

/// One computation of a basis.
pub struct F4<'a> {
    field: Field,
    order: MonomialOrder,
    control: &'a Control,
    budget: &'a Budget<'a>,
    terms: Terms,
    /// The generators that no matrix has taken yet, with their degrees, highest first.
    generators: Vec<(u32, Range<usize>)>,
    /// Monic polynomials with descending terms.
    elements: Vec<Range<usize>>,
    pairs: Pairs,
    steps: Vec<Step>,
    trace_bytes: usize,
    /// The matrix entries that may still be spent.
    entries: usize,
    /// The rows and columns of the largest matrix.
    largest: (usize, usize),
}

impl<'a> F4<'a> {
    /// The start of a computation for the ideal of `system`.
    pub fn new(
        field: Field,
        system: &System,
        order: MonomialOrder,
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        budget.spend((system.values.len() * system.variables) as f64)?;
        let (terms, ranges) = Terms::new(system)?;
        let mut generators: Vec<_> = ranges.into_iter().map(|r| (terms.degree(&r), r)).collect();
        generators.sort_by_key(|&(degree, _)| std::cmp::Reverse(degree));
        let pairs = Pairs::new(terms.width);
        let (elements, steps, trace_bytes, largest) = Default::default();
        Ok(Self {
            field,
            order,
            control: budget.control,
            budget,
            terms,
            generators,
            elements,
            pairs,
            steps,
            trace_bytes,
            entries: usize::MAX,
            largest,
        })
    }

    /// Adds elements until there is a Groebner basis, and tells whether that many `entries` sufficed.
    pub fn complete_within(&mut self, entries: usize) -> Result<bool> {
        self.entries = entries;
        let task = self.control.task("F4 matrices", None);
        while let Some(degree) = self.next_degree() {
            if !self.step(degree, usize::MAX)? {
                return Ok(false);
            }
            task.advance(1)?;
        }
        Ok(true)
    }

    /// Completes a homogeneous ideal whose Hilbert series is known, which tells how many elements
    /// each degree lacks (Traverso 1996). It also ends at a leading monomial that `is_last`.
    pub fn complete_to(
        &mut self,
        mut deficit: Deficit,
        is_last: impl Fn(&[u32]) -> bool,
    ) -> Result<()> {
        let task = self.control.task("F4 matrices", None);
        while let (Some(degree), Some((short, missing))) = (self.next_degree(), deficit.first()) {
            if u64::from(degree) < short {
                self.pairs.take(degree, usize::MAX);
                self.generators.retain(|&(own, _)| own != degree);
                continue;
            }
            let known = self.elements.len();
            self.step(degree, missing)?;
            for element in known..self.elements.len() {
                let lead = packed::unpack(self.terms.variables, self.pairs.lead(element));
                if is_last(&lead[0]) {
                    return Ok(());
                }
                deficit.add(&lead[0], self.budget)?;
            }
            task.advance(1)?;
        }
        Ok(())
    }

    /// Whether the last variable is a nonzerodivisor modulo a homogeneous ideal. In grevlex it is
    /// exactly if it divides no leading monomial (Bayer and Stillman 1987).
    pub fn is_last_variable_regular(&mut self) -> Result<bool> {
        let task = self.control.task("F4 matrices", None);
        while let Some(degree) = self.next_degree() {
            self.step(degree, usize::MAX)?;
            if self.leads().iter().any(|lead| lead.last().is_some_and(|&e| e > 0)) {
                return Ok(false);
            }
            task.advance(1)?;
        }
        Ok(true)
    }

    /// The positions of minimal generators of a homogeneous ideal among those of `system`, from which
    /// this run started. Each is outside the ideal of those of lower degree or earlier position.
    pub fn minimal_generators(mut self, system: &System) -> Result<Vec<usize>> {
        let starts: Vec<usize> = system.ranges().map(|range| range.start).collect();
        let mut needed = Vec::new();
        while let Some(&(degree, _)) = self.generators.last() {
            while let Some(lowest) = self.pairs.next_degree().filter(|&own| own <= degree) {
                let pairs = self.pairs.take(lowest, MAX_PAIRS);
                self.reduce(&pairs, &[], usize::MAX)?;
            }
            let mut generators = self.take_generators(degree);
            generators.reverse();
            let useful = self.reduce(&[], &generators, usize::MAX)?.unwrap_or_default();
            let position = |row: usize| starts.partition_point(|&s| s < generators[row].start);
            needed.extend(useful.into_iter().map(position));
        }
        needed.sort_unstable();
        Ok(needed)
    }

    /// The minimal leading monomials so far.
    pub fn leads(&self) -> Monomials {
        let words = self.pairs.minimal().iter().flat_map(|&i| self.pairs.lead(i));
        packed::unpack(self.terms.variables, &words.copied().collect::<Vec<_>>())
    }

    fn next_degree(&self) -> Option<u32> {
        let generator = self.generators.last().map(|&(degree, _)| degree);
        generator.into_iter().chain(self.pairs.next_degree()).min()
    }

    fn allowance(&self) -> Allowance<'a> {
        let taken = 2 * self.terms.bytes() + self.trace_bytes;
        Allowance { budget: self.budget, taken, entries: self.entries }
    }

    fn minimal(&self) -> Vec<Range<usize>> {
        self.pairs.minimal().iter().map(|&i| self.elements[i].clone()).collect()
    }

    /// Reduces pairs and generators of one degree until `enough` new elements are found.
    /// Returns whether the allowed entries sufficed.
    fn step(&mut self, degree: u32, enough: usize) -> Result<bool> {
        let pairs = self.pairs.take(degree, MAX_PAIRS);
        let generators = self.take_generators(degree);
        Ok(self.reduce(&pairs, &generators, enough)?.is_some())
    }

    /// Removes the generators of the lowest `degree`, last first.
    fn take_generators(&mut self, degree: u32) -> Vec<Range<usize>> {
        let next = || self.generators.pop_if(|(own, _)| *own == degree);
        std::iter::from_fn(next).map(|(_, range)| range).collect()
    }

    /// Adds the remainders of `generators` and then of `pairs`, until `enough` are found. Returns the
    /// rows that gave them, unless the matrix passes the allowed entries.
    fn reduce(
        &mut self,
        pairs: &[Pair],
        generators: &[Range<usize>],
        enough: usize,
    ) -> Result<Option<Vec<usize>>> {
        let mut symbolic = Symbolic::new(&self.terms);
        for generator in generators {
            symbolic.push_row(self.terms.monomials(generator.clone()), generator.start);
        }
        for (lcm, element) in self.multiples(pairs) {
            symbolic.push_multiple(&lcm, &self.elements[element]);
        }
        let Some((matrix, free)) =
            symbolic.finish(&self.minimal(), self.order, self.allowance())?
        else {
            return Ok(None);
        };
        self.entries = self.entries.saturating_sub(matrix.bytes() / 8 + self.elements.len());
        self.largest = self.largest.max((matrix.pivots + matrix.rows.len(), matrix.columns()));
        let dense = 8 * matrix.rows.len().min(enough) * matrix.free_columns();
        let bytes = self.allowance().taken + matrix.bytes() + dense;
        self.control.reserve(bytes as f64, "the Groebner basis")?;
        let rows = matrix.rows.len() as f64;
        self.budget
            .spend(SPARSE_WORK * rows * (matrix.entries.len() + 8 * matrix.columns()) as f64)?;

        let (echelon, useful) =
            trace::echelon_form(&matrix, self.field, &self.terms.values, enough, self.control)?;
        self.budget.spend(DENSE_WORK * rows * (echelon.rank() * matrix.free_columns()) as f64)?;
        // Greater leading monomials come first, so that none is divisible by an earlier one.
        let supports: Vec<Vec<u32>> = echelon.rows().map(support).collect();
        for (row, support) in echelon.rows().zip(&supports) {
            self.budget.spend(PAIR_WORK * (self.elements.len() * self.terms.width) as f64)?;
            let start = self.terms.values.len();
            gather(row, support, &mut self.terms.values);
            self.terms.words.extend(select(&free, self.terms.width, support));
            let element = start..self.terms.values.len();
            self.pairs.insert(self.terms.lead(&element))?;
            self.elements.push(element);
        }
        if !useful.is_empty() {
            let matrix = matrix.restrict(&useful);
            self.trace_bytes += matrix.bytes();
            self.steps.push(Step { matrix, supports });
        }
        Ok(Some(useful))
    }

    /// The distinct halves of the S-polynomials, as a leading monomial and an element.
    fn multiples(&self, pairs: &[Pair]) -> Vec<(Vec<u64>, usize)> {
        let mut multiples = Vec::new();
        for &Pair { elements: [i, j], .. } in pairs {
            let mut lcm = vec![0; self.terms.width];
            packed::lcm(self.pairs.lead(i), self.pairs.lead(j), &mut lcm);
            multiples.extend([(lcm.clone(), i), (lcm, j)]);
        }
        multiples.sort_unstable();
        multiples.dedup();
        multiples
    }

    /// The reduced basis without the elements that hold one of the first `eliminated` variables.
    pub fn reduced(self, eliminated: usize) -> Result<(System, Trace)> {
        if let (rows @ 1.., columns) = self.largest {
            let (steps, size) = (self.steps.len(), self.pairs.minimal().len());
            self.control.detail(format_args!(
                "F4 modulo {}: {size} elements in {steps} useful steps, \
                 largest matrix {rows} x {columns}",
                self.field.modulus()
            ));
        }
        let minimal = self.minimal();
        self.reduce_tails(minimal, eliminated)
    }

    /// The reduced basis, for generators that are a Groebner basis of monic, sorted polynomials.
    pub fn interreduced(self) -> Result<(System, Trace)> {
        let mut basis: Vec<_> = self.generators.iter().map(|(_, range)| range.clone()).collect();
        basis.sort_by_key(|range| packed::degree(self.terms.lead(range)));
        let mut minimal: Vec<Range<usize>> = Vec::new();
        for range in basis {
            let lead = self.terms.lead(&range);
            if !minimal.iter().any(|kept| packed::divides(self.terms.lead(kept), lead)) {
                minimal.push(range);
            }
        }
        self.reduce_tails(minimal, 0)
    }

    fn reduce_tails(
        self,
        minimal: Vec<Range<usize>>,
        eliminated: usize,
    ) -> Result<(System, Trace)> {
        let Terms { variables, width, .. } = self.terms;
        let words: Vec<u64> = minimal.iter().flat_map(|r| self.terms.lead(r)).copied().collect();
        let leads = packed::unpack(variables, &words);
        let mut kept = leads.ranking(self.order);
        // In lex, a reducer with a greater leading monomial can raise the degree again and again
        // before a lesser one brings it down. So the least are preferred.
        let reducers: Vec<_> = kept.iter().map(|&i| minimal[i].clone()).collect();
        kept.retain(|&i| leads[i][..eliminated].iter().all(|&e| e == 0));

        let mut symbolic = Symbolic::new(&self.terms);
        for tail in kept.iter().map(|&i| minimal[i].start + 1..minimal[i].end) {
            symbolic.push_row(self.terms.monomials(tail.clone()), tail.start);
        }
        let (matrix, free) = self.unbudgeted(symbolic, &reducers)?;
        let (mut result, mut supports) = (System::new(variables), Vec::new());
        matrix.reduce(self.field, &self.terms.values, self.control, |row| {
            let (lead, support) = (self.terms.lead(&minimal[kept[supports.len()]]), support(&row));
            let words: Vec<u64> =
                lead.iter().chain(select(&free, width, &support)).copied().collect();
            result.supports.push(packed::unpack(variables, &words));
            result.values.push(1);
            gather(&row, &support, &mut result.values);
            supports.push(support);
            ControlFlow::Continue(())
        })?;
        Ok((result, Trace { steps: self.steps, tails: Step { matrix, supports } }))
    }

    /// A matrix whose remainders are the normal forms of `monomials`, and the monomials of its free
    /// columns. The generators are a nonempty Groebner basis of monic, sorted polynomials.
    pub fn normal_forms(&self, monomials: &Monomials) -> Result<(Matrix, Monomials)> {
        let mut symbolic = Symbolic::new(&self.terms);
        for exponents in monomials.iter() {
            let mut words = Vec::new();
            packed::pack(exponents, &mut words)?;
            // The first value of a monic basis is 1.
            symbolic.push_row(&words, 0);
        }
        let basis: Vec<_> = self.generators.iter().map(|(_, range)| range.clone()).collect();
        let (matrix, free) = self.unbudgeted(symbolic, &basis)?;
        Ok((matrix, packed::unpack(self.terms.variables, &free)))
    }

    fn unbudgeted(
        &self,
        symbolic: Symbolic<'_>,
        reducers: &[Range<usize>],
    ) -> Result<(Matrix, Vec<u64>)> {
        let allowance = Allowance { entries: usize::MAX, ..self.allowance() };
        Ok(symbolic.finish(reducers, self.order, allowance)?.expect("any size is allowed"))
    }
}

/// The pairs whose S-polynomials must reduce to zero for polynomials with these leading monomials,
/// of which none divides another, to be a Groebner basis.
pub fn critical_pairs(leads: &Monomials) -> Result<Vec<[usize; 2]>> {
    let mut pairs = Pairs::new(packed::width(leads.variables()));
    for lead in leads.iter() {
        let mut words = Vec::new();
        packed::pack(lead, &mut words)?;
        pairs.insert(&words)?;
    }
    let mut all = Vec::new();
    while let Some(degree) = pairs.next_degree() {
        all.extend(pairs.take(degree, usize::MAX).iter().map(|pair| pair.elements));
    }
    Ok(all)
}

/// The words of the monomials at `positions`.
fn select<'a>(
    monomials: &'a [u64],
    width: usize,
    positions: &'a [u32],
) -> impl Iterator<Item = &'a u64> {
    positions.iter().flat_map(move |&j| &monomials[j as usize * width..][..width])
}
