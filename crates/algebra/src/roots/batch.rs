//! One root of each of many polynomials, with a polynomial in each SIMD lane.

use super::power::Power;
use crate::Field;
use crate::univariate::{gcd, trimmed};
use crate::vector::{self, simd};
use implicitize_base::Random;
use rand::Rng;

/// The search stops once it has this many roots for each polynomial that is still to be split.
/// A last few lanes cost more than fresh polynomials do.
const FOUND_PER_ABANDONED: usize = 4;

/// Some root of each polynomial, where `coefficients[k][lane]` belongs to `t^k`.
///
/// Among several roots the choice is pseudo-random. At most a fifth of the polynomials that have
/// a root are given `None` all the same. Leading coefficients may vanish, and the zero polynomial
/// is given no root.
pub fn one_root_each(
    field: Field,
    coefficients: &[Vec<u64>],
    random: &mut Random,
) -> Vec<Option<u64>> {
    let count = coefficients.first().map_or(0, Vec::len);
    let mut search = Search::new(field, coefficients.len().max(2), count);
    match coefficients {
        [_, .., leading] if !leading.contains(&0) => {
            search.batches[coefficients.len() - 1] =
                Batch { owners: (0..count).collect(), rows: coefficients.to_vec() };
        }
        _ => (0..count).for_each(|lane| {
            let degree = coefficients.iter().rposition(|row| row[lane] != 0).unwrap_or(0);
            search.push(lane, degree, |k| coefficients[k][lane]);
        }),
    }
    while let Some(degree) = search.next_degree() {
        search.split(degree, random);
    }
    search.finish()
}

/// Polynomials of one degree: `rows[k][lane]` belongs to `t^k`.
#[derive(Default)]
struct Batch {
    /// The input polynomial that each lane is a factor of.
    owners: Vec<usize>,
    rows: Vec<Vec<u64>>,
}

struct Search {
    field: Field,
    /// The factors still to be split, by degree.
    batches: Vec<Batch>,
    /// What to add to a root of a factor, to get a root of its owner.
    offsets: Vec<u64>,
}

impl Search {
    fn new(field: Field, degrees: usize, count: usize) -> Self {
        let batches = (0..degrees).map(|_| Batch::default()).collect();
        Self { field, batches, offsets: vec![0; count] }
    }

    fn push(&mut self, owner: usize, degree: usize, coefficient: impl Fn(usize) -> u64) {
        if degree == 0 {
            return;
        }
        let batch = &mut self.batches[degree];
        if batch.rows.is_empty() {
            let room = self.offsets.len() / degree;
            batch.owners.reserve(room);
            batch.rows.resize_with(degree + 1, || Vec::with_capacity(room));
        }
        batch.owners.push(owner);
        batch.rows.iter_mut().enumerate().for_each(|(k, row)| row.push(coefficient(k)));
    }

    /// The highest degree that is waiting, if enough are.
    fn next_degree(&self) -> Option<usize> {
        let waiting: usize = self.batches[2..].iter().map(|batch| batch.owners.len()).sum();
        let degree = self.batches.iter().rposition(|batch| !batch.owners.is_empty());
        degree.filter(|_| waiting * FOUND_PER_ABANDONED > self.batches[1].owners.len())
    }

    /// Shifts each polynomial of a degree at random, parts its roots into squares and non-squares,
    /// and keeps the smaller part that is not empty.
    fn split(&mut self, degree: usize, random: &mut Random) {
        let field = self.field;
        let Batch { owners, mut rows } = std::mem::take(&mut self.batches[degree]);
        let shifts: Vec<u64> =
            owners.iter().map(|_| random.random_range(0..field.modulus())).collect();
        for (&owner, &shift) in owners.iter().zip(&shifts) {
            self.offsets[owner] = field.add(self.offsets[owner], shift);
        }
        make_monic(field, &mut rows);
        translate(field, &mut rows, &shifts);
        let exponent = field.modulus() / 2;
        let power = simd::run(field, Power { moduli: &rows[..degree], exponent });
        let [squares, others] = [field.neg(1), 1].map(|constant| {
            let mut power = power.clone();
            power[0].iter_mut().for_each(|c| *c = field.add(*c, constant));
            Divisors::new(field, rows.clone(), power)
        });
        for (lane, &owner) in owners.iter().enumerate() {
            // Less one, a degree of zero becomes the largest.
            let rank = |part: &Divisors| part.degrees[lane].wrapping_sub(1);
            let part = [&squares, &others][usize::from(rank(&others) < rank(&squares))];
            if rows[0][lane] == 0 {
                self.push(owner, 1, |k| k as u64);
            } else {
                self.push(owner, part.degrees[lane], |k| part.rows[k][lane]);
            }
        }
    }

    fn finish(mut self) -> Vec<Option<u64>> {
        let mut roots = vec![None; self.offsets.len()];
        let Batch { owners, rows } = &mut self.batches[1];
        if !owners.is_empty() {
            make_monic(self.field, rows);
            for (&owner, &constant) in owners.iter().zip(&rows[0]) {
                roots[owner] = Some(self.field.sub(self.offsets[owner], constant));
            }
        }
        roots
    }
}

fn make_monic(field: Field, rows: &mut [Vec<u64>]) {
    if let [lower @ .., leading] = rows {
        vector::invert(field, leading);
        lower.iter_mut().for_each(|row| vector::mul_assign(field, row, leading));
        leading.fill(1);
    }
}

/// Replaces `t` by `t + shift`, by Horner's rule.
fn translate(field: Field, rows: &mut [Vec<u64>], shifts: &[u64]) {
    for lowest in 1..rows.len() {
        for k in (lowest..rows.len()).rev() {
            let (lower, upper) = rows.split_at_mut(k);
            vector::add_product(field, &mut lower[k - 1], shifts, &upper[0]);
        }
    }
}

/// A greatest common divisor in each lane. Coefficients above its degree mean nothing.
struct Divisors {
    degrees: Vec<usize>,
    rows: Vec<Vec<u64>>,
}

impl Divisors {
    /// Euclid's algorithm without divisions, for `a` of full degree and `b` one row shorter.
    /// A lane leaves when its degree drops by more than one, which nearly always marks its end.
    fn new(field: Field, mut a: Vec<Vec<u64>>, mut b: Vec<Vec<u64>>) -> Self {
        let count = a[0].len();
        let mut divisors = Self { degrees: vec![0; count], rows: vec![vec![0; count]; a.len()] };
        let (mut active, mut leaving) = (vec![true; count], vec![0; count]);
        while let Some(leading) = b.last() {
            // Which lanes leave is random, so they are listed without a branch.
            let mut length = 0;
            for (lane, (active, &c)) in active.iter_mut().zip(leading).enumerate() {
                leaving[length] = lane;
                length += usize::from(*active & (c == 0));
                *active &= c != 0;
            }
            leaving[..length].iter().for_each(|&lane| divisors.settle(field, lane, &a, &b));
            if b.len() == 1 {
                break;
            }
            cancel_leading(field, &mut a, &b);
            cancel_leading(field, &mut a, &b);
            std::mem::swap(&mut a, &mut b);
        }
        divisors
    }

    fn settle(&mut self, field: Field, lane: usize, a: &[Vec<u64>], b: &[Vec<u64>]) {
        match b.iter().rposition(|row| row[lane] != 0) {
            None => self.set(lane, a.iter().map(|row| row[lane])),
            Some(0) => {}
            Some(_) => {
                let poly = |rows: &[Vec<u64>]| trimmed(rows.iter().map(|row| row[lane]).collect());
                self.set(lane, gcd(field, &poly(a), &poly(b)).into_iter());
            }
        }
    }

    fn set(&mut self, lane: usize, coefficients: impl ExactSizeIterator<Item = u64>) {
        self.degrees[lane] = coefficients.len() - 1;
        self.rows.iter_mut().zip(coefficients).for_each(|(row, c)| row[lane] = c);
    }
}

/// Removes the top row of `a` by a combination with a multiple of `b`, which is no longer.
fn cancel_leading(field: Field, a: &mut Vec<Vec<u64>>, b: &[Vec<u64>]) {
    let (Some(top), [lower @ .., leading]) = (a.pop(), b) else { return };
    let gap = a.len() - lower.len();
    a[..gap].iter_mut().for_each(|row| vector::mul_assign(field, row, leading));
    for (row, other) in a[gap..].iter_mut().zip(lower) {
        vector::cross(field, row, leading, other, &top);
    }
}
