//! Symbolic preprocessing: from the rows to be reduced to a matrix that holds all their reducers.

use super::matrix::{Entry, Matrix, Row};
use super::packed::{self, Table};
use crate::budget::Budget;
use crate::system::System;
use implicitize_algebra::{MonomialOrder, Monomials};
use implicitize_base::{Error, Result};
use std::ops::Range;

/// The terms of all polynomials of one computation. A polynomial is a range of them.
pub struct Terms {
    pub variables: usize,
    pub width: usize,
    pub words: Vec<u64>,
    pub values: Vec<u64>,
}

impl Terms {
    /// The terms of `system`, and the range of each of its polynomials.
    pub fn new(system: &System) -> Result<(Self, Vec<Range<usize>>)> {
        let (variables, mut words) = (system.variables, Vec::new());
        for exponents in system.supports.iter().flat_map(Monomials::iter) {
            packed::pack(exponents, &mut words)?;
        }
        let (width, values) = (packed::width(variables), system.values.clone());
        Ok((Self { variables, width, words, values }, system.ranges().collect()))
    }

    pub fn monomials(&self, terms: Range<usize>) -> &[u64] {
        &self.words[terms.start * self.width..terms.end * self.width]
    }

    pub fn lead(&self, polynomial: &Range<usize>) -> &[u64] {
        self.monomials(polynomial.start..polynomial.start + 1)
    }

    /// The highest degree of a term.
    pub fn degree(&self, polynomial: &Range<usize>) -> u32 {
        let monomials = self.monomials(polynomial.clone()).chunks_exact(self.width);
        monomials.map(packed::degree).max().unwrap_or(0)
    }

    pub fn bytes(&self) -> usize {
        8 * (self.words.len() + self.values.len())
    }
}

/// What a matrix may use up.
#[derive(Clone, Copy)]
pub struct Allowance<'a> {
    pub budget: &'a Budget<'a>,
    /// The memory that is already taken.
    pub taken: usize,
    /// The entries past which the matrix is given up.
    pub entries: usize,
}

/// The tail of a pivot row.
#[derive(Clone)]
struct Tail {
    first_value: usize,
    numbers: Range<usize>,
}

/// A matrix under construction. Monomials are numbered as they arrive, and sorted at the end.
pub struct Symbolic<'a> {
    terms: &'a Terms,
    table: Table,
    /// The pivot row of each monomial, as far as any has one.
    pivots: Vec<Option<Tail>>,
    /// The monomials of all tails.
    numbers: Vec<u32>,
    rows: Vec<Row>,
    factor: Vec<u64>,
    one: Vec<u64>,
}

impl<'a> Symbolic<'a> {
    /// Monomials between two checks of the limits.
    const CHECK_INTERVAL: usize = 64;
    /// The work of hashing and placing one entry, and the further work for each word of its monomial.
    const ENTRY_WORK: f64 = 8.0;
    const WORD_WORK: f64 = 1.5;

    pub fn new(terms: &'a Terms) -> Self {
        let (table, one) = (Table::new(terms.width), vec![0; terms.width]);
        let (pivots, numbers, rows) = Default::default();
        Self { terms, table, pivots, numbers, rows, factor: one.clone(), one }
    }

    /// Adds the row with these monomials, whose coefficients start at `first_value`.
    pub fn push_row(&mut self, monomials: &[u64], first_value: usize) {
        let mut columns = Vec::new();
        self.table.insert_products(&self.one, monomials, &mut columns);
        self.rows.push(Row { first_value, columns });
    }

    /// Adds the multiple of a monic polynomial that starts at `lead`. The first multiple to start
    /// there is the pivot, and the others are reduced.
    pub fn push_multiple(&mut self, lead: &[u64], polynomial: &Range<usize>) {
        self.table.insert_products(&self.one, lead, &mut self.numbers);
        let number = self.numbers.pop().map_or(0, |number| number as usize);
        if self.pivots.get(number).is_none_or(Option::is_none) {
            return self.set_pivot(number, polynomial);
        }
        self.set_factor(number, polynomial);
        let (monomials, mut columns) = (self.terms.monomials(polynomial.clone()), Vec::new());
        self.table.insert_products(&self.factor, monomials, &mut columns);
        self.rows.push(Row { first_value: polynomial.start, columns });
    }

    fn set_factor(&mut self, number: usize, polynomial: &Range<usize>) {
        let words = self.table.get(number).iter().zip(self.terms.lead(polynomial));
        self.factor.iter_mut().zip(words).for_each(|(factor, (a, b))| *factor = a - b);
    }

    fn set_pivot(&mut self, number: usize, polynomial: &Range<usize>) {
        self.set_factor(number, polynomial);
        let (first_value, start) = (polynomial.start + 1, self.numbers.len());
        let tail = self.terms.monomials(first_value..polynomial.end);
        self.table.insert_products(&self.factor, tail, &mut self.numbers);
        self.pivots.resize(self.table.len(), None);
        self.pivots[number] = Some(Tail { first_value, numbers: start..self.numbers.len() });
    }

    /// Gives a pivot to every monomial that one of the monic `reducers` divides, preferring the
    /// earlier ones. Returns the matrix and its free monomials, unless it passes the allowed entries.
    pub fn finish(
        mut self,
        reducers: &[Range<usize>],
        order: MonomialOrder,
        allowance: Allowance<'_>,
    ) -> Result<Option<(Matrix, Vec<u64>)>> {
        let leads: Vec<u64> = reducers.iter().flat_map(|r| self.terms.lead(r)).copied().collect();
        let row_entries: usize = self.rows.iter().map(|row| row.columns.len()).sum();
        let (mut number, mut paid) = (0, 0.0);
        while number < self.table.len() {
            if number % Self::CHECK_INTERVAL == 0 {
                if row_entries + self.numbers.len() > allowance.entries {
                    return Ok(None);
                }
                self.check(row_entries, reducers.len(), &mut paid, allowance)?;
            }
            let monomial = self.table.get(number);
            packed::check_degree(packed::degree(monomial).into())?;
            if self.pivots.get(number).is_none_or(Option::is_none) {
                let mut leads = leads.chunks_exact(self.terms.width);
                if let Some(found) = leads.position(|lead| packed::divides(lead, monomial)) {
                    self.set_pivot(number, &reducers[found]);
                }
            }
            number += 1;
        }
        self.check(row_entries, reducers.len(), &mut paid, allowance)?;
        Ok(Some(self.into_matrix(order)))
    }

    /// Checks the limits, and pays for the work since `paid`.
    fn check(
        &self,
        row_entries: usize,
        reducers: usize,
        paid: &mut f64,
        allowance: Allowance<'_>,
    ) -> Result<()> {
        let per_entry = Self::ENTRY_WORK + Self::WORD_WORK * self.terms.width as f64;
        // Each column looks through the reducers, and is unpacked and sorted.
        let per_column = reducers + 20 * self.terms.variables;
        let work = per_entry * (row_entries + self.numbers.len()) as f64
            + (per_column * self.table.len()) as f64;
        allowance.budget.spend(work - std::mem::replace(paid, work))?;

        let per_column = 256 + 24 * self.terms.width;
        let bytes = 16 * self.numbers.len() + 4 * row_entries + per_column * self.table.len();
        allowance.budget.control.reserve((allowance.taken + bytes) as f64, "the Groebner basis")?;
        if self.numbers.len().max(self.terms.values.len()) < 1 << 31 {
            Ok(())
        } else {
            Err(Error::limit("the Groebner basis needs a matrix of over 2^31 entries"))
        }
    }

    fn into_matrix(mut self, order: MonomialOrder) -> (Matrix, Vec<u64>) {
        self.pivots.resize(self.table.len(), None);
        let ranking = packed::unpack(self.terms.variables, self.table.words()).ranking(order);
        let (bound, free): (Vec<usize>, Vec<usize>) =
            ranking.iter().rev().partition(|&&number| self.pivots[number].is_some());

        // `next` first counts the entries of each monomial, and then points at its next place.
        let (mut columns, mut next) = (vec![0; ranking.len()], vec![0; ranking.len()]);
        self.numbers.iter().for_each(|&number| next[number as usize] += 1);
        let (mut starts, mut end) = (vec![0], 0);
        for (column, &number) in (0..).zip(bound.iter().chain(&free)) {
            (columns[number], next[number], end) = (column, end, end + next[number]);
            starts.push(end);
        }
        let mut entries = vec![Entry::default(); self.numbers.len()];
        for (pivot, tail) in (0..).zip(bound.iter().flat_map(|&number| &self.pivots[number])) {
            let numbers = &self.numbers[tail.numbers.clone()];
            for (value, &number) in (tail.first_value as u32..).zip(numbers) {
                let place = &mut next[number as usize];
                entries[*place as usize] = Entry { pivot, value };
                *place += 1;
            }
        }

        let mut rows = self.rows;
        rows.iter_mut().flat_map(|row| &mut row.columns).for_each(|j| *j = columns[*j as usize]);
        let monomials = free.iter().flat_map(|&number| self.table.get(number)).copied().collect();
        (Matrix { pivots: bound.len(), starts, entries, rows }, monomials)
    }
}
