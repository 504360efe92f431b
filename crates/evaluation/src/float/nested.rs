//! Polynomials evaluated to any precision, from power tables.

use super::arithmetic::Arithmetic;
use super::precise::{Precise, Wide};
use super::precision::{Work, with_bits};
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
    pub root: Node,
    /// The most terms that one node adds up.
    widest: usize,
}

/// A sum of terms, without the factors that all of them share.
#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// The terms with at most one factor left: the entry of that factor or of 1, then the term.
    pub leaves: Vec<(usize, usize)>,
    /// The other terms, grouped by the entry of their next factor.
    pub branches: Vec<(usize, Node)>,
}

impl Node {
    /// `terms` are in lexicographic order, and share their first `depth` factors. The entry of the
    /// number 1 is `one`.
    fn new(terms: &[usize], depth: usize, factors: &[Vec<usize>], one: usize) -> Self {
        let factor = |term: usize| factors[term].get(depth);
        let mut node = Self::default();
        for run in terms.chunk_by(|&a, &b| factor(a) == factor(b)) {
            match (factor(run[0]), run) {
                (None, _) => node.leaves.push((one, run[0])),
                (Some(&entry), &[term]) if factors[term].len() == depth + 1 => {
                    node.leaves.push((entry, term));
                }
                (Some(&entry), _) => {
                    node.branches.push((entry, Self::new(run, depth + 1, factors, one)))
                }
            }
        }
        node
    }

    fn widest(&self) -> usize {
        let own = self.leaves.len() + self.branches.len();
        self.branches.iter().map(|(_, branch)| branch.widest()).fold(own, usize::max)
    }

    fn sum<A: Arithmetic>(
        &self,
        arithmetic: A,
        coefficients: &[A::Number],
        table: &[A::Number],
    ) -> A::Number {
        let mut sum = A::Sum::default();
        for &(entry, term) in &self.leaves {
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
        let root = Node::new(&monomials.ranking(MonomialOrder::Lex), 0, &factors, powers.len());
        Self { powers, factors, widest: root.widest(), root }
    }

    /// Each power that occurs, at `point`, from products of `bits` bits.
    pub fn rounded_table(&self, point: &[Precise], bits: usize) -> Vec<Wide> {
        struct Table<'a>(&'a Nested, &'a [Precise]);
        impl Work for Table<'_> {
            type Output = Vec<Wide>;
            fn run<A: Arithmetic>(self, arithmetic: A) -> Vec<Wide> {
                self.0.table_in(arithmetic, self.1).iter().map(|x| arithmetic.rounded(x)).collect()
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
                let table = nested.table_in(arithmetic, point);
                arithmetic.export(&nested.root.sum(arithmetic, &coefficients, &table))
            }
        }
        with_bits(bits, self.widest, Value(self, coefficients, point))
    }

    /// The same at `count` points, in parallel.
    pub fn evaluate_all(
        &self,
        coefficients: &[Precise],
        count: usize,
        point: &(dyn Fn(usize) -> Vec<Precise> + Sync),
        bits: usize,
        control: &Control,
    ) -> Result<Vec<Precise>> {
        struct Values<'a> {
            nested: &'a Nested,
            coefficients: &'a [Precise],
            count: usize,
            point: &'a (dyn Fn(usize) -> Vec<Precise> + Sync),
            control: &'a Control,
        }
        impl Work for Values<'_> {
            type Output = Result<Vec<Precise>>;
            fn run<A: Arithmetic>(self, arithmetic: A) -> Self::Output {
                let coefficients = import_all(arithmetic, self.coefficients);
                let value = |k: usize| {
                    self.control.check()?;
                    let table = self.nested.table_in(arithmetic, &(self.point)(k));
                    Ok(arithmetic.export(&self.nested.root.sum(arithmetic, &coefficients, &table)))
                };
                (0..self.count).into_par_iter().map(value).collect()
            }
        }
        with_bits(bits, self.widest, Values { nested: self, coefficients, count, point, control })
    }

    /// For each monomial, the sum of its exponents times the weights of their variables.
    pub fn weights(&self, weights: &[i64]) -> impl Iterator<Item = i64> {
        let weight = move |&entry: &usize| {
            let (variable, exponent) = self.powers[entry];
            weights[variable] * i64::from(exponent)
        };
        self.factors.iter().map(move |factors| factors.iter().map(weight).sum())
    }

    /// Each power that occurs, and then `one`.
    pub fn table<T: Clone>(
        &self,
        variable: impl Fn(usize) -> T,
        one: T,
        product: impl Fn(&T, &T) -> T,
    ) -> Vec<T> {
        let mut table = Vec::with_capacity(self.powers.len() + 1);
        for run in self.powers.chunk_by(|a, b| a.0 == b.0) {
            let base = variable(run[0].0);
            table.push(power(&base, run[0].1, &product));
            for pair in run.windows(2) {
                let step = power(&base, pair[1].1 - pair[0].1, &product);
                table.push(product(&table[table.len() - 1], &step));
            }
        }
        table.push(one);
        table
    }

    fn table_in<A: Arithmetic>(&self, arithmetic: A, point: &[Precise]) -> Vec<A::Number> {
        let one = arithmetic.import(&Precise::real(IBig::ONE, 0));
        self.table(|v| arithmetic.import(&point[v]), one, |a, b| arithmetic.product(a, b))
    }
}

fn import_all<A: Arithmetic>(arithmetic: A, values: &[Precise]) -> Vec<A::Number> {
    values.iter().map(|value| arithmetic.import(value)).collect()
}

/// `base` to a positive power.
fn power<T: Clone>(base: &T, exponent: u32, product: &impl Fn(&T, &T) -> T) -> T {
    if exponent == 1 {
        return base.clone();
    }
    let half = power(base, exponent / 2, product);
    let square = product(&half, &half);
    if exponent % 2 == 1 { product(&square, base) } else { square }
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
