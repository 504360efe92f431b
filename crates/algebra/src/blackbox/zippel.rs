//! Sparse interpolation modulo one prime, one variable at a time (Zippel 1990).

use super::{Function, Values, point};
use crate::{Field, Monomials, univariate, vector};
use implicitize_base::{Control, Random, Result, Task};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

/// Below this many points a batch is not worth sharing between threads.
const PARALLEL_BATCH: usize = 16;
/// The highest lone power that is recognized from two values. Higher ones are interpolated.
const MAX_LONE_POWER: usize = 1024;

/// A list of polynomials modulo one prime.
pub(super) struct Probe<'a> {
    pub function: Box<Function<'a>>,
    pub field: Field,
    pub variables: usize,
    pub task: &'a Task<'a>,
    pub control: &'a Control,
}

impl Probe<'_> {
    /// The support of each polynomial, and all their coefficients end to end.
    pub fn discover(&self, random: &mut Random) -> Result<Option<(Vec<Monomials>, Vec<u64>)>> {
        let field = self.field;
        let [anchor, ratio] = [0; 2].map(|_| point(field, self.variables, random));
        let Some(mut known) = (self.function)(&anchor)? else { return Ok(None) };
        let constant = |&c: &u64| Monomials::from_rows(0, (c != 0).then_some([0; 0]));
        let mut supports: Vec<Monomials> = known.iter().map(constant).collect();
        known.retain(|&c| c != 0);
        for v in 0..self.variables {
            let Some(systems) = self.systems(&supports, &ratio[..v])? else { return Ok(None) };
            let at = |x: u64| self.solve(&systems, &ratio[..v], &[&[x], &anchor[v + 1..]].concat());
            let Some(found) = self.in_one_variable(anchor[v], known, at, random)? else {
                return Ok(None);
            };
            let mut found = found.into_iter();
            known = Vec::new();
            for support in &mut supports {
                let mut wider = Monomials::new(v + 1);
                for (row, terms) in support.iter().zip(&mut found) {
                    terms.iter().for_each(|&(e, _)| wider.push(&[row, &[e]].concat()));
                    known.extend(terms.iter().map(|&(_, c)| c));
                }
                *support = wider;
            }
        }
        Ok(Some((supports, known)))
    }

    /// All coefficients on known supports, end to end.
    pub fn coefficients(&self, supports: &[Monomials], random: &mut Random) -> Values {
        let ratio = point(self.field, self.variables, random);
        self.systems(supports, &ratio)?.map_or(Ok(None), |s| self.solve(&s, &ratio, &[]))
    }

    /// The terms of the univariate polynomials that `at` evaluates, which are `known` at `node`.
    fn in_one_variable(
        &self,
        node: u64,
        known: Vec<u64>,
        at: impl Fn(u64) -> Values,
        random: &mut Random,
    ) -> Result<Option<Vec<Terms>>> {
        let (field, step) = (self.field, self.field.random(random));
        let mut next = field.mul(node, step);
        let Some(mut values) = at(next)? else { return Ok(None) };
        if let Some(terms) = lone_powers(field, node, step, &known, &values) {
            return Ok(Some(terms));
        }
        let mut newton = Newton { field, basis: vec![1], polynomials: vec![vec![]; known.len()] };
        newton.extend(node, &known);
        while newton.extend(next, &values) {
            let entries = newton.basis.len() as f64 * known.len() as f64;
            self.control.reserve(8.0 * entries, "the interpolation")?;
            next = field.random(random);
            let Some(more) = at(next)? else { return Ok(None) };
            values = more;
        }
        let terms = |dense: Vec<u64>| (0..).zip(dense).filter(|&(_, c)| c != 0).collect();
        Ok(Some(newton.polynomials.into_iter().map(terms).collect()))
    }

    fn systems(&self, supports: &[Monomials], ratio: &[u64]) -> Result<Option<Vec<Vandermonde>>> {
        let field = self.field;
        let node = |row: &[u32]| {
            row.iter().zip(ratio).fold(1, |node, (&e, &r)| field.mul(node, field.pow(r, e.into())))
        };
        let system =
            |s: &Monomials| Vandermonde::new(field, s.iter().map(node).collect(), self.control);
        supports.iter().map(system).collect()
    }

    /// The coefficients in the leading variables, with the others set to `rest`.
    fn solve(&self, systems: &[Vandermonde], ratio: &[u64], rest: &[u64]) -> Values {
        let field = self.field;
        // One point beyond the need exposes a support that is too small.
        let longest = systems.iter().map(|s| s.nodes.len()).max().unwrap_or(0);
        let count = if ratio.is_empty() { 1 } else { longest + 1 };
        let at = |i: usize| {
            self.task.advance(1)?;
            let powers = ratio.iter().map(|&r| field.pow(r, i as u64 + 1));
            let point: Vec<u64> = powers.chain(rest.iter().copied()).collect();
            Ok((self.function)(&point)?.filter(|values| values.len() == systems.len()))
        };
        let rows: Result<Option<Vec<_>>> = if count < PARALLEL_BATCH {
            (0..count).map(at).collect()
        } else {
            (0..count).into_par_iter().map(at).collect()
        };
        let Some(rows) = rows? else { return Ok(None) };
        let mut coefficients = Vec::new();
        for (k, system) in systems.iter().enumerate() {
            let values: Vec<u64> = rows.iter().map(|row| row[k]).collect();
            let Some(part) = system.solve(field, &values, self.control)? else { return Ok(None) };
            coefficients.extend(part);
        }
        Ok(Some(coefficients))
    }
}

/// The exponents and coefficients of a univariate polynomial.
type Terms = Vec<(u32, u64)>;

/// The polynomials with the values `before` at `node` and `after` at `step * node`, if each is one
/// term. That is so for the last variable of every grading, which then costs next to nothing.
fn lone_powers(
    field: Field,
    node: u64,
    step: u64,
    before: &[u64],
    after: &[u64],
) -> Option<Vec<Terms>> {
    let highest = if before == after { 0 } else { MAX_LONE_POWER };
    let logarithms: FxHashMap<u64, u32> =
        field.powers(step, highest).into_iter().zip(0..).collect();
    let (mut inverses, back) = (before.to_vec(), field.inv(node));
    field.invert_all(&mut inverses);
    let term = |i: usize| {
        let &e = logarithms.get(&field.mul(after[i], inverses[i]))?;
        Some(vec![(e, field.mul(before[i], field.pow(back, e.into())))])
    };
    (0..before.len()).map(term).collect()
}

/// Many univariate interpolations on shared nodes, one node at a time.
struct Newton {
    field: Field,
    /// The product of `x - node` over the nodes so far.
    basis: Vec<u64>,
    polynomials: Vec<Vec<u64>>,
}

impl Newton {
    /// Adds the values at `node`, and tells whether any was a surprise.
    fn extend(&mut self, node: u64, values: &[u64]) -> bool {
        let field = self.field;
        let powers = field.powers(node, self.basis.len());
        let weight = field.inv(field.dot(&self.basis, &powers));
        let mut changed = false;
        for (polynomial, &value) in self.polynomials.iter_mut().zip(values) {
            let lack = field.mul(field.sub(value, field.dot(polynomial, &powers)), weight);
            if lack != 0 {
                polynomial.resize(self.basis.len(), 0);
                vector::add_scaled(field, polynomial, lack, &self.basis);
                changed = true;
            }
        }
        add_root(field, &mut self.basis, node);
        changed
    }
}

/// Multiplies by `x - root`.
fn add_root(field: Field, polynomial: &mut Vec<u64>, root: u64) {
    let mut product = [&[0], &polynomial[..]].concat();
    vector::add_scaled(field, &mut product[..polynomial.len()], field.neg(root), polynomial);
    *polynomial = product;
}

/// The system `sum of c[j] * nodes[j]^(i + 1) = values[i]`, solved in quadratic time.
struct Vandermonde {
    nodes: Vec<u64>,
    /// The monic polynomial whose roots are the nodes.
    master: Vec<u64>,
    weights: Vec<u64>,
}

impl Vandermonde {
    /// `None` if two nodes coincide.
    fn new(field: Field, nodes: Vec<u64>, control: &Control) -> Result<Option<Self>> {
        let mut master = vec![1];
        for &node in &nodes {
            control.check()?;
            add_root(field, &mut master, node);
        }
        let (slope, mut weights) = (univariate::derivative(field, &master), vec![0; nodes.len()]);
        for &c in slope.iter().rev() {
            control.check()?;
            vector::mul_add_scalar(field, &mut weights, &nodes, c);
        }
        vector::mul_assign(field, &mut weights, &nodes);
        field.invert_all(&mut weights);
        Ok((!weights.contains(&0)).then_some(Self { nodes, master, weights }))
    }

    /// `None` if a value beyond those needed contradicts them.
    fn solve(&self, field: Field, values: &[u64], control: &Control) -> Values {
        let size = self.nodes.len();
        if values.len() > size && field.dot(&self.master, values) != 0 {
            return Ok(None);
        }
        let mut solution = vec![0; size];
        for k in (0..size).rev() {
            control.check()?;
            let c = vector::dot(field, &self.master[k + 1..], &values[..size - k]);
            vector::mul_add_scalar(field, &mut solution, &self.nodes, c);
        }
        vector::mul_assign(field, &mut solution, &self.weights);
        Ok(Some(solution))
    }
}
