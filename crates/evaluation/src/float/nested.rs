//! Polynomials evaluated to any precision, from power tables.

use super::arithmetic::{Arithmetic, Work, with_bits};
use super::precise::{Precise, Wide};
use dashu_base::BitTest;
use implicitize_algebra::{IBig, MonomialOrder, Monomials, Poly};
use implicitize_base::{Control, Result};
use rayon::prelude::*;

/// Bits of cancellation, beyond the size of the coefficients, at which a value is taken for zero.
const DEEPEST_CANCELLATION: usize = 4096;

/// Bits of cancellation that the first attempt at a value allows for.
const USUAL_CANCELLATION: usize = 24;

/// Bits kept beyond those asked for, against rounding in long sums and high powers.
pub(super) const GUARD_BITS: usize = 16;

/// Distinct monomials, arranged so that those with the same leading exponents share their products.
#[derive(Clone, Debug)]
pub(super) struct Nested {
    /// The variable and exponent of each entry of a power table, in ascending order.
    powers: Vec<(usize, u32)>,
    /// For each monomial, the entries of the table whose product it is.
    pub factors: Vec<Vec<usize>>,
    root: Node,
    /// The most terms that one node adds up.
    widest: usize,
}

/// A sum of terms, without the factors that all of them share.
#[derive(Clone, Debug, Default)]
struct Node {
    /// The term that has no further factor.
    constant: Option<usize>,
    /// The terms that have one: its entry in the table, then the term.
    leaves: Vec<(usize, usize)>,
    /// The other terms, grouped by the entry of their next factor.
    branches: Vec<(usize, Node)>,
}

impl Node {
    /// `terms` are in lexicographic order, and share their first `depth` factors.
    fn new(terms: &[usize], depth: usize, factors: &[Vec<usize>]) -> Self {
        let factor = |term: usize| factors[term].get(depth);
        let mut node = Self::default();
        for run in terms.chunk_by(|&a, &b| factor(a) == factor(b)) {
            match (factor(run[0]), run) {
                (None, _) => node.constant = Some(run[0]),
                (Some(&entry), &[term]) if factors[term].len() == depth + 1 => {
                    node.leaves.push((entry, term));
                }
                (Some(&entry), _) => {
                    node.branches.push((entry, Self::new(run, depth + 1, factors)))
                }
            }
        }
        node
    }

    fn widest(&self) -> usize {
        let own = 1 + self.leaves.len() + self.branches.len();
        self.branches.iter().map(|(_, branch)| branch.widest()).fold(own, usize::max)
    }

    /// The `table` ends with the number 1.
    fn sum<A: Arithmetic>(
        &self,
        arithmetic: A,
        coefficients: &[A::Number],
        table: &[A::Number],
    ) -> A::Number {
        let mut sum = A::Sum::default();
        let constant = self.constant.map(|term| (table.len() - 1, term));
        for &(entry, term) in constant.iter().chain(&self.leaves) {
            arithmetic.add_real_product(&mut sum, &table[entry], &coefficients[term]);
        }
        for (entry, branch) in &self.branches {
            let value = branch.sum(arithmetic, coefficients, table);
            arithmetic.add_product(&mut sum, &table[*entry], &value);
        }
        arithmetic.total(sum)
    }
}

impl Nested {
    pub fn new(monomials: &Monomials) -> Self {
        let occurring = |e: &[u32]| -> Vec<(usize, u32)> {
            e.iter().copied().enumerate().filter(|&(_, e)| e > 0).collect()
        };
        let mut powers: Vec<_> = monomials.iter().flat_map(occurring).collect();
        powers.sort_unstable();
        powers.dedup();
        let entry = |power| powers.partition_point(|&other| other < power);
        let factors = monomials.iter().map(|e| occurring(e).into_iter().map(entry).collect());
        let factors: Vec<Vec<usize>> = factors.collect();
        let root = Node::new(&monomials.ranking(MonomialOrder::Lex), 0, &factors);
        Self { powers, factors, widest: root.widest(), root }
    }

    /// Each power that occurs, at `point`, from products of `bits` bits.
    pub fn rounded_table(&self, point: &[Precise], bits: usize) -> Vec<Wide> {
        struct Table<'a>(&'a Nested, &'a [Precise]);
        impl Work for Table<'_> {
            type Output = Vec<Wide>;
            fn run<A: Arithmetic>(self, arithmetic: A) -> Vec<Wide> {
                self.0.table(arithmetic, self.1).iter().map(|x| arithmetic.rounded(x)).collect()
            }
        }
        with_bits(bits, 1, Table(self, point))
    }

    /// The combination of the monomials with real `coefficients` at `point`, with an error of a few
    /// units in the last of `bits` bits of its largest term.
    pub fn evaluate(&self, coefficients: &[Precise], point: &[Precise], bits: usize) -> Precise {
        struct Value<'a>(&'a Nested, &'a [Precise], &'a [Precise]);
        impl Work for Value<'_> {
            type Output = Precise;
            fn run<A: Arithmetic>(self, arithmetic: A) -> Precise {
                let Self(nested, coefficients, point) = self;
                let coefficients = import_all(arithmetic, coefficients);
                let table = nested.table(arithmetic, point);
                arithmetic.export(&nested.root.sum(arithmetic, &coefficients, &table))
            }
        }
        with_bits(bits, self.widest, Value(self, coefficients, point))
    }

    /// The same at many points, in parallel and rounded.
    pub fn evaluate_all(
        &self,
        coefficients: &[Precise],
        points: &[Vec<Precise>],
        bits: usize,
        control: &Control,
    ) -> Result<Vec<Wide>> {
        struct Values<'a>(&'a Nested, &'a [Precise], &'a [Vec<Precise>], &'a Control);
        impl Work for Values<'_> {
            type Output = Result<Vec<Wide>>;
            fn run<A: Arithmetic>(self, arithmetic: A) -> Self::Output {
                let Self(nested, coefficients, points, control) = self;
                let coefficients = import_all(arithmetic, coefficients);
                let value = |point: &Vec<Precise>| {
                    control.check()?;
                    let table = nested.table(arithmetic, point);
                    Ok(arithmetic.rounded(&nested.root.sum(arithmetic, &coefficients, &table)))
                };
                points.par_iter().map(value).collect()
            }
        }
        with_bits(bits, self.widest, Values(self, coefficients, points, control))
    }

    /// Each power that occurs, and then the number 1.
    fn table<A: Arithmetic>(&self, arithmetic: A, point: &[Precise]) -> Vec<A::Number> {
        let mut table: Vec<A::Number> = Vec::with_capacity(self.powers.len() + 1);
        for run in self.powers.chunk_by(|a, b| a.0 == b.0) {
            let base = arithmetic.import(&point[run[0].0]);
            table.push(power(arithmetic, &base, run[0].1));
            for pair in run.windows(2) {
                let step = power(arithmetic, &base, pair[1].1 - pair[0].1);
                table.push(arithmetic.product(&table[table.len() - 1], &step));
            }
        }
        table.push(arithmetic.import(&Precise::real(IBig::ONE, 0)));
        table
    }
}

fn import_all<A: Arithmetic>(arithmetic: A, values: &[Precise]) -> Vec<A::Number> {
    values.iter().map(|value| arithmetic.import(value)).collect()
}

/// `base` to a positive power.
fn power<A: Arithmetic>(arithmetic: A, base: &A::Number, exponent: u32) -> A::Number {
    if exponent == 1 {
        return base.clone();
    }
    let half = power(arithmetic, base, exponent / 2);
    let square = arithmetic.product(&half, &half);
    if exponent % 2 == 1 { arithmetic.product(&square, base) } else { square }
}

/// An integer polynomial whose values are accurate however much its terms cancel.
#[derive(Clone, Debug)]
pub(super) struct Accurate {
    poly: Poly,
    monomials: Nested,
    coefficients: Vec<Precise>,
}

impl Accurate {
    pub fn new(poly: &Poly) -> Self {
        let coefficients =
            poly.coefficients().iter().map(|c| Precise::real(c.clone(), 0)).collect();
        Self { poly: poly.clone(), monomials: Nested::new(poly.monomials()), coefficients }
    }

    /// The value to `bits` bits, at the point that `point` gives to any precision.
    pub fn evaluate(&self, point: &dyn Fn(usize) -> Vec<Precise>, bits: usize) -> Precise {
        let mut lost = USUAL_CANCELLATION;
        loop {
            let working = bits + lost + GUARD_BITS;
            let point = point(working);
            let value = self.monomials.evaluate(&self.coefficients, &point, working);
            if value.rounded().log2() >= self.largest_term(&point) - lost as f64 {
                return value;
            }
            if lost > DEEPEST_CANCELLATION + self.poly.height() {
                return Precise::default();
            }
            lost *= 4;
        }
    }

    /// The binary logarithm of the largest term.
    fn largest_term(&self, point: &[Precise]) -> f64 {
        let sizes: Vec<f64> = point.iter().map(|x| x.rounded().log2()).collect();
        let terms = self.poly.terms().map(|(exponents, c)| {
            let powers = exponents.iter().zip(&sizes).filter(|&(&e, _)| e > 0);
            c.bit_len() as f64 + powers.map(|(&e, size)| f64::from(e) * size).sum::<f64>()
        });
        terms.fold(f64::NEG_INFINITY, f64::max)
    }
}
