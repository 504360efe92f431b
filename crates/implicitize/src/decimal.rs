//! The terms of a polynomial in decimal, a run at a time.
//!
//! An answer can have millions of terms, or coefficients of thousands of digits. So its runs are
//! converted side by side, and its text is never held whole.

use implicitize_algebra::{MonomialOrder, Poly, Variables};
use implicitize_syntax::Notation;
use rayon::prelude::*;
use std::fmt::{self, Write};

/// The size of a run in bits, which takes a few tenths of a millisecond to write.
const RUN_BITS: usize = 1 << 17;
/// Each term counts for this many bits beside those of its coefficient.
const TERM_BITS: usize = 64;
/// The runs that are converted together before their text is passed on: some megabytes.
const RUNS_AT_ONCE: usize = 128;

/// A polynomial whose terms are in the order of writing.
pub(crate) struct Decimal<'a> {
    poly: &'a Poly,
    variables: &'a Variables,
    runs: Vec<Vec<usize>>,
}

/// Consecutive terms, with the digits of their coefficients end to end.
pub(crate) struct Run<'a> {
    digits: String,
    /// The exponents of each term, and where its digits end.
    terms: Vec<(&'a [u32], usize)>,
}

impl<'a> Decimal<'a> {
    pub fn new(poly: &'a Poly, variables: &'a Variables, order: MonomialOrder) -> Self {
        let positions: Vec<usize> = match order {
            MonomialOrder::Grevlex => (0..poly.term_count()).collect(),
            _ => poly.monomials().ranking(order).into_iter().rev().collect(),
        };
        let length = (RUN_BITS / (poly.height() + TERM_BITS)).max(1);
        Self { poly, variables, runs: positions.chunks(length).map(<[usize]>::to_vec).collect() }
    }

    fn run(&self, positions: &[usize]) -> Run<'a> {
        let mut digits = String::new();
        let term = |&i: &usize| {
            write!(digits, "{}", self.poly.coefficients()[i]).expect("a string takes any text");
            (&self.poly.monomials()[i], digits.len())
        };
        let terms = positions.iter().map(term).collect();
        Run { digits, terms }
    }

    /// Every run, for a writer that needs the digits twice.
    pub fn runs(&self) -> Vec<Run<'a>> {
        side_by_side(&self.runs, |positions| self.run(positions))
    }

    /// Writes the sum of `runs`, which [`runs`](Self::runs) made.
    pub fn write_sum(&self, runs: &[Run<'_>], to: &mut impl Write) -> fmt::Result {
        write_joined(runs, |run| self.text(run), to)
    }

    fn text(&self, run: &Run<'_>) -> String {
        let terms = run.terms().map(|(e, c)| (c.starts_with('-'), c.trim_start_matches('-'), e));
        Notation::PLAIN.sum(terms, self.variables.names(), self.variables.coordinates().len())
    }
}

/// The plain text of the polynomial.
impl fmt::Display for Decimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_joined(&self.runs, |positions| self.text(&self.run(positions)), f)
    }
}

impl<'a> Run<'a> {
    /// The exponents and the signed coefficient of each term.
    pub fn terms(&self) -> impl Iterator<Item = (&'a [u32], &str)> {
        let mut start = 0;
        self.terms.iter().map(move |&(exponents, end)| {
            (exponents, &self.digits[std::mem::replace(&mut start, end)..end])
        })
    }
}

/// Writes the sums that `text` makes of `runs` as one sum.
fn write_joined<T: Sync>(
    runs: &[T],
    text: impl Fn(&T) -> String + Sync,
    to: &mut impl Write,
) -> fmt::Result {
    let sums = runs.chunks(RUNS_AT_ONCE).flat_map(|runs| side_by_side(runs, &text));
    for (position, sum) in sums.enumerate() {
        match sum.strip_prefix('-') {
            _ if position == 0 => to.write_str(&sum)?,
            Some(rest) => write!(to, " - {rest}")?,
            None => write!(to, " + {sum}")?,
        }
    }
    if runs.is_empty() { to.write_str("0") } else { Ok(()) }
}

/// A few runs are done sooner than threads wake up.
fn side_by_side<T: Sync, R: Send>(runs: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if runs.len() < 4 {
        runs.iter().map(work).collect()
    } else {
        runs.par_iter().map(&work).collect()
    }
}
