//! Sparse polynomials from their values modulo primes (Zippel 1990).

use crate::{Control, Embedding, Field, IBig, Lifter, Monomials, Poly, Random, univariate};
use crate::{PRIME_BITS, Result};
use rayon::prelude::*;

/// A list of polynomials with rational coefficients that is known only by its values.
pub trait BlackBox: Sync {
    /// Whatever the box wants to compute once for each prime.
    type Image: Sync;

    /// The number of variables.
    fn variables(&self) -> usize;

    /// Prepares to evaluate modulo a prime.
    fn modulo(&self, field: Field) -> Self::Image;

    /// The value of each polynomial, unless the point or the prime is unlucky.
    fn values(&self, image: &Self::Image, field: Field, point: &[u64]) -> Option<Vec<u64>>;
}

/// The polynomials in the box times their common denominator, and that denominator.
///
/// The cost follows the number of terms, not the number of monomials of that degree. The result
/// is a guess that is wrong with a chance of about `2^-40`. `None` is bad luck: try again.
pub fn interpolate(
    source: &impl BlackBox,
    random: &mut Random,
    control: &Control,
) -> Result<Option<(Vec<Poly>, IBig)>> {
    let mut probe = Probe::new(source, random, control);
    let Some((supports, mut image)) = probe.discover(random)? else { return Ok(None) };
    let mut lifter = Lifter::new(1 + supports.iter().map(Monomials::len).sum::<usize>());
    let mut guess: Option<Vec<IBig>> = None;
    let (mut primes, mut next_try) = (0, 1);
    loop {
        let flat: Vec<u64> = std::iter::once(1).chain(image.into_iter().flatten()).collect();
        if let Some(mut guess) = guess.take().filter(|guess| agrees(probe.field, guess, &flat)) {
            let mut coefficients = guess.drain(..);
            let denominator = coefficients.next().unwrap_or(IBig::ONE);
            let poly = |s: &Monomials| Poly::new(s, coefficients.by_ref().take(s.len()).collect());
            return Ok(Some((supports.iter().map(poly).collect(), denominator)));
        }
        lifter.push(probe.field, &flat);
        primes += 1;
        if primes == next_try {
            // Reconstruction is quadratic in the primes, so the tries thin out.
            next_try += 1 + primes / 8;
            guess = lifter.reconstruct();
        }
        probe = Probe::new(source, random, control);
        let ratio = probe.point(random);
        let Some(systems) = systems(probe.field, &supports, &ratio) else { return Ok(None) };
        let Some(next) = probe.solve(&systems, &ratio, &[])? else { return Ok(None) };
        image = next;
    }
}

/// Whether `guess`, divided by its first entry, has the given image.
fn agrees(field: Field, guess: &[IBig], image: &[u64]) -> bool {
    let scale = field.reduce_big(&guess[0]);
    guess.iter().zip(image).all(|(c, &value)| field.reduce_big(c) == field.mul(scale, value))
}

/// The coefficients of each polynomial on its support.
type Coefficients = Vec<Vec<u64>>;

/// A box at one random prime.
struct Probe<'a, B: BlackBox> {
    source: &'a B,
    field: Field,
    image: B::Image,
    control: &'a Control,
}

impl<'a, B: BlackBox> Probe<'a, B> {
    /// Below so many points a batch is not worth sharing between threads.
    const PARALLEL_BATCH: usize = 16;

    fn new(source: &'a B, random: &mut Random, control: &'a Control) -> Self {
        let field = Embedding::random(PRIME_BITS, &[], random).field;
        Self { source, field, image: source.modulo(field), control }
    }

    fn point(&self, random: &mut Random) -> Vec<u64> {
        (0..self.source.variables()).map(|_| self.field.random(random)).collect()
    }

    /// Finds the supports, freeing one variable at a time.
    fn discover(&self, random: &mut Random) -> Result<Option<(Vec<Monomials>, Coefficients)>> {
        let (field, anchor, ratio) = (self.field, self.point(random), self.point(random));
        let Some(values) = self.source.values(&self.image, field, &anchor) else { return Ok(None) };
        let mut known: Coefficients =
            values.into_iter().map(|value| univariate::trimmed(vec![value])).collect();
        let constant = |c: &Vec<u64>| Monomials::from_rows(0, c.iter().map(|_| [0; 0]));
        let mut supports: Vec<Monomials> = known.iter().map(constant).collect();
        for v in 0..anchor.len() {
            let Some(systems) = systems(field, &supports, &ratio[..v]) else { return Ok(None) };
            let mut newton = Newton::new(field, known.iter().map(Vec::len).sum());
            let mut rest = anchor[v..].to_vec();
            while newton.extend(rest[0], known.into_iter().flatten()) {
                self.control.reserve(newton.bytes(), "the interpolation")?;
                rest[0] = field.random(random);
                let Some(next) = self.solve(&systems, &ratio[..v], &rest)? else { return Ok(None) };
                known = next;
            }
            let mut polynomials = newton.polynomials.into_iter();
            (supports, known) = supports.iter().map(|s| widen(s, &mut polynomials)).unzip();
        }
        Ok(Some((supports, known)))
    }

    /// The coefficients in the leading variables, with the others set to `rest`.
    fn solve(
        &self,
        systems: &[Vandermonde],
        ratio: &[u64],
        rest: &[u64],
    ) -> Result<Option<Coefficients>> {
        let field = self.field;
        // One point beyond the need exposes a support that is too small.
        let count = systems.iter().map(|s| s.nodes.len()).max().unwrap_or(0) + 1;
        let count = if ratio.is_empty() { 1 } else { count };
        let at = |i: usize| {
            self.control.check()?;
            let powers = ratio.iter().map(|&r| field.pow(r, i as u64 + 1));
            let point: Vec<u64> = powers.chain(rest.iter().copied()).collect();
            Ok(self.source.values(&self.image, field, &point).filter(|v| v.len() == systems.len()))
        };
        let rows: Result<Option<Vec<_>>> = match count < Self::PARALLEL_BATCH {
            true => (0..count).map(at).collect(),
            false => (0..count).into_par_iter().map(at).collect(),
        };
        let Some(rows) = rows? else { return Ok(None) };
        let column = |k: usize| rows.iter().map(|row| row[k]).collect::<Vec<_>>();
        Ok(systems.iter().enumerate().map(|(k, system)| system.solve(field, &column(k))).collect())
    }
}

/// The terms in one more variable, given the polynomial in it that each old monomial carries.
fn widen(
    support: &Monomials,
    polynomials: &mut impl Iterator<Item = Vec<u64>>,
) -> (Monomials, Vec<u64>) {
    let (mut wider, mut coefficients) = (Monomials::new(support.variables() + 1), Vec::new());
    for (row, polynomial) in support.iter().zip(polynomials) {
        for (e, c) in (0..).zip(polynomial).filter(|&(_, c)| c != 0) {
            wider.push(&[row, &[e]].concat());
            coefficients.push(c);
        }
    }
    (wider, coefficients)
}

/// Many univariate interpolations on shared nodes, one node at a time.
struct Newton {
    field: Field,
    /// The product of `x - node` over the nodes so far.
    basis: Vec<u64>,
    polynomials: Vec<Vec<u64>>,
}

impl Newton {
    fn new(field: Field, count: usize) -> Self {
        Self { field, basis: vec![1], polynomials: vec![Vec::new(); count] }
    }

    fn bytes(&self) -> f64 {
        8.0 * self.basis.len() as f64 * self.polynomials.len() as f64
    }

    /// Adds the values at `node`, and tells whether any was a surprise.
    fn extend(&mut self, node: u64, values: impl Iterator<Item = u64>) -> bool {
        let field = self.field;
        let powers = field.powers(node, self.basis.len());
        let weight = field.inv(field.dot(&self.basis, &powers));
        let mut changed = false;
        for (polynomial, value) in self.polynomials.iter_mut().zip(values) {
            let excess = field.mul(field.sub(field.dot(polynomial, &powers), value), weight);
            if excess != 0 {
                *polynomial = univariate::sub_scaled(field, polynomial, excess, &self.basis);
                changed = true;
            }
        }
        self.basis = univariate::mul(field, &self.basis, &[field.neg(node), 1]);
        changed
    }
}

fn systems(field: Field, supports: &[Monomials], ratio: &[u64]) -> Option<Vec<Vandermonde>> {
    let node = |row: &[u32]| {
        row.iter().zip(ratio).fold(1, |node, (&e, &r)| field.mul(node, field.pow(r, e.into())))
    };
    supports.iter().map(|s| Vandermonde::new(field, s.iter().map(node).collect())).collect()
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
    fn new(field: Field, nodes: Vec<u64>) -> Option<Self> {
        let master = nodes
            .iter()
            .fold(vec![1], |m, &node| univariate::mul(field, &m, &[field.neg(node), 1]));
        let slopes = evaluate_all(field, &univariate::derivative(field, &master), &nodes);
        let mut weights: Vec<u64> =
            slopes.iter().zip(&nodes).map(|(&slope, &node)| field.mul(slope, node)).collect();
        field.invert_all(&mut weights);
        (!weights.contains(&0)).then_some(Self { nodes, master, weights })
    }

    /// `None` if a value beyond those needed contradicts them.
    fn solve(&self, field: Field, values: &[u64]) -> Option<Vec<u64>> {
        if values.len() > self.nodes.len() && field.dot(&self.master, values) != 0 {
            return None;
        }
        let numerator: Vec<u64> =
            (1..self.master.len()).map(|k| field.dot(&self.master[k..], values)).collect();
        let residues = evaluate_all(field, &numerator, &self.nodes);
        Some(residues.iter().zip(&self.weights).map(|(&r, &w)| field.mul(r, w)).collect())
    }
}

/// Horner's rule at all points in step, so that the products do not wait for each other.
fn evaluate_all(field: Field, polynomial: &[u64], points: &[u64]) -> Vec<u64> {
    let mut values = vec![0; points.len()];
    for &c in polynomial.iter().rev() {
        values.iter_mut().zip(points).for_each(|(v, &x)| *v = field.mul_add(*v, x, c));
    }
    values
}
