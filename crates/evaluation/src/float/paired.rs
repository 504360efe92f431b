//! Polynomials at many points in double-double arithmetic, several points at a time.
//!
//! A number is the unevaluated sum of two doubles (Dekker 1971). That gives about 100 bits at a small
//! fraction of the cost of limbs, but only within the range of doubles.

use super::nested::{Nested, Node};
use super::precise::Precise;
use implicitize_base::{Control, Result};
use num_complex::Complex64;
use pulp::{Arch, Simd, WithSimd};
use rayon::prelude::*;

/// The bits of a sum's largest term that survive: 106, less what powers and long sums round away.
pub(super) const PAIRED_BITS: f64 = 100.0;

/// The points that are evaluated side by side. The compiler turns the loops over them into SIMD.
const LANES: usize = 8;

/// The binary orders of magnitude that products may span, so that no low part underflows.
const RANGE: f64 = 850.0;

/// `high + low` in each lane.
#[derive(Clone, Copy, Default)]
struct Pair {
    high: [f64; LANES],
    low: [f64; LANES],
}

impl Pair {
    #[inline(always)]
    fn splat([high, low]: [f64; 2]) -> Self {
        Self { high: [high; LANES], low: [low; LANES] }
    }

    /// Adds `sign * a * b`. What the product and the sum of the high parts round away is found
    /// exactly, and goes to the low part.
    #[inline(always)]
    fn add_product(&mut self, sign: f64, a: &Self, b: &Self) {
        for k in 0..LANES {
            let (high, low) = (sign * a.high[k], sign * a.low[k]);
            let product = high * b.high[k];
            let of_product = high.mul_add(b.high[k], -product);
            let sum = self.high[k] + product;
            let added = sum - self.high[k];
            let of_sum = (self.high[k] - (sum - added)) + (product - added);
            self.low[k] += of_sum + high.mul_add(b.low[k], low.mul_add(b.high[k], of_product));
            self.high[k] = sum;
        }
    }

    /// Makes each low part small beside its high part again, after cancellation.
    #[inline(always)]
    fn normalize(&mut self) {
        for k in 0..LANES {
            let sum = self.high[k] + self.low[k];
            let added = sum - self.high[k];
            self.low[k] = (self.high[k] - (sum - added)) + (self.low[k] - added);
            self.high[k] = sum;
        }
    }
}

#[derive(Clone, Copy, Default)]
struct ComplexPair {
    re: Pair,
    im: Pair,
}

impl ComplexPair {
    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.re.add_product(1.0, &a.re, &b.re);
        self.re.add_product(-1.0, &a.im, &b.im);
        self.im.add_product(1.0, &a.re, &b.im);
        self.im.add_product(1.0, &a.im, &b.re);
    }

    #[inline(always)]
    fn normalized(mut self) -> Self {
        self.re.normalize();
        self.im.normalize();
        self
    }

    fn lane(&self, k: usize) -> Precise {
        let high = Precise::exactly(Complex64::new(self.re.high[k], self.im.high[k]));
        high.plus(Precise::exactly(Complex64::new(self.re.low[k], self.im.low[k])), 128)
    }
}

/// Points in double-double, with each variable divided by a power of two near its usual size.
pub(super) struct PairedPoints {
    /// The variables of each group of [`LANES`] points.
    groups: Vec<Vec<ComplexPair>>,
    count: usize,
    /// For each monomial, the binary logarithm of what that division takes from it.
    shifts: Vec<i64>,
    /// The most binary orders of magnitude by which a monomial then strays from 1.
    reach: f64,
}

impl PairedPoints {
    /// There is at least one point, and each is known to more than 106 bits.
    pub fn new(points: &[&[Precise]], monomials: &Nested) -> Self {
        let mut shifts = Vec::new();
        let mut strays = Vec::new();
        for v in 0..points[0].len() {
            let sizes = points.iter().filter(|point| !point[v].is_zero()).map(|p| p[v].top());
            let (low, high) = (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0));
            shifts.push(low.midpoint(high));
            strays.push((high - low) / 2 + 2);
        }
        let group = |points: &[&[Precise]]| {
            let mut variables = vec![ComplexPair::default(); shifts.len()];
            for (k, point) in points.iter().enumerate() {
                for ((lanes, value), shift) in variables.iter_mut().zip(*point).zip(&shifts) {
                    let [high, low] = value.paired(-shift);
                    (lanes.re.high[k], lanes.im.high[k]) = (high.re, high.im);
                    (lanes.re.low[k], lanes.im.low[k]) = (low.re, low.im);
                }
            }
            variables
        };
        Self {
            groups: points.par_chunks(LANES).map(group).collect(),
            count: points.len(),
            reach: monomials.weights(&strays).max().unwrap_or(0) as f64,
            shifts: monomials.weights(&shifts).collect(),
        }
    }

    /// Whether monomials can be evaluated here with coefficients of about `2^exponents`.
    pub fn has_range_for(&self, exponents: &[i64]) -> bool {
        let sizes = || exponents.iter().zip(&self.shifts).map(|(exponent, shift)| exponent + shift);
        let spread = sizes().max().unwrap_or(0) - sizes().min().unwrap_or(0);
        self.reach + spread as f64 <= RANGE
    }

    /// The combination of the monomials with real `coefficients`, at each point.
    pub fn evaluate(
        &self,
        monomials: &Nested,
        coefficients: &[Precise],
        control: &Control,
    ) -> Result<Vec<Precise>> {
        let shifted = || coefficients.iter().zip(&self.shifts);
        let sizes = shifted().filter(|(c, _)| !c.is_zero()).map(|(c, shift)| c.top() + shift);
        let top = sizes.max().unwrap_or(0);
        let coefficients: Vec<[f64; 2]> =
            shifted().map(|(c, shift)| c.paired(shift - top).map(|part| part.re)).collect();
        let arch = Arch::new();
        let values = |variables: &Vec<ComplexPair>| {
            control.check()?;
            let one = ComplexPair { re: Pair::splat([1.0, 0.0]), im: Pair::default() };
            let table = monomials.table(|v| variables[v], one, |a, b| arch.dispatch(Product(a, b)));
            let root =
                Sum { node: &monomials.root, coefficients: &coefficients, table: &table, arch };
            let sum = arch.dispatch(root);
            Ok(std::array::from_fn(|k| sum.lane(k).shifted(top)))
        };
        let groups: Vec<[Precise; LANES]> =
            self.groups.par_iter().map(values).collect::<Result<_>>()?;
        Ok(groups.into_iter().flatten().take(self.count).collect())
    }
}

/// A product of two numbers. Only code inlined into `with_simd` gets the processor's best instructions.
struct Product<'a>(&'a ComplexPair, &'a ComplexPair);

impl WithSimd for Product<'_> {
    type Output = ComplexPair;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> ComplexPair {
        let mut product = ComplexPair::default();
        product.add_product(self.0, self.1);
        product.normalized()
    }
}

/// The sum of the terms of one node.
struct Sum<'a> {
    node: &'a Node,
    coefficients: &'a [[f64; 2]],
    table: &'a [ComplexPair],
    arch: Arch,
}

impl WithSimd for Sum<'_> {
    type Output = ComplexPair;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> ComplexPair {
        let mut total = ComplexPair::default();
        for &(entry, term) in &self.node.leaves {
            let coefficient = Pair::splat(self.coefficients[term]);
            total.re.add_product(1.0, &self.table[entry].re, &coefficient);
            total.im.add_product(1.0, &self.table[entry].im, &coefficient);
        }
        for (entry, node) in &self.node.branches {
            total.add_product(&self.table[*entry], &self.arch.dispatch(Sum { node, ..self }));
        }
        total.normalized()
    }
}
