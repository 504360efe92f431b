//! The field of the algebraic numbers of a map, and its embeddings modulo primes.
//!
//! Each number has a polynomial over the earlier ones, which may factor: `sqrt(3 + 2 sqrt(2))` is
//! `1 + sqrt(2)`. So a weighted sum of the numbers gets its polynomial over the rationals, and the
//! factor that is zero at its value tells the conjugates of the numbers from the other solutions.

use crate::factor::{Integers, factor};
use crate::real::number_values;
use crate::residues::roots;
use dashu_base::BitTest;
use implicitize_algebra::univariate::trimmed;
use implicitize_algebra::{Field, IBig, MonomialOrder, Poly, RBig, gcd};
use implicitize_base::{Control, Error, Random, Result};
use implicitize_groebner::{Goal, Ideal};
use implicitize_syntax::{AlgebraicMap, Meaning};
use num_complex::Complex64;
use rand::Rng;

/// The most solutions of the numbers' polynomials, which bounds the degree of their field.
const MAX_SOLUTIONS: u64 = 128;
/// Weights that give two solutions one sum are rare, so a few tries tell them from a repeated root.
const WEIGHT_TRIES: i64 = 6;
/// The factor that is chosen must have a root this much nearer than any other factor's.
const MARGIN: f64 = 1e3;

#[derive(Clone, Debug)]
pub(crate) struct NumberField {
    /// For each number, a polynomial in it and the earlier ones.
    pub relations: Vec<Poly>,
    /// A further polynomial, unless every solution of the relations is a conjugate.
    pub selector: Option<Poly>,
    /// The degree over the rationals.
    pub degree: usize,
}

impl NumberField {
    /// The field of the symbols `numbers`, which hold all that their meanings do.
    pub fn new(map: &AlgebraicMap, numbers: &[usize], control: &Control) -> Result<Self> {
        let shorten = |poly: Poly| {
            Poly::new(&poly.monomials().project(numbers), poly.coefficients().to_vec())
        };
        let relations: Vec<Poly> =
            numbers.iter().filter_map(|&v| map.relation(v)).map(shorten).collect();
        let degrees =
            relations.iter().enumerate().map(|(v, relation)| u64::from(relation.degree_in(v)));
        let solutions = degrees.fold(1, u64::saturating_mul);
        if solutions > MAX_SOLUTIONS {
            return Err(Error::limit(format!(
                "the degree of the algebraic numbers is past the limit of {MAX_SOLUTIONS}"
            ))
            .with_help("write constants in the place of some"));
        }
        let mut field = Self { relations, selector: None, degree: solutions as usize };
        // Roots of coprime squarefree integers are independent (Besicovitch 1940).
        let is_plain_root = |&v: &usize| match &map.symbols[v].meaning {
            Meaning::Root(radicand, index) if radicand.numerator.is_constant() => {
                let n = &radicand.numerator.coefficients()[0];
                *n > IBig::ONE && (*index == 2 || n.bit_len() <= 20)
            }
            _ => false,
        };
        if !numbers.iter().all(is_plain_root) {
            field.select(map, numbers, control)?;
        }
        Ok(field)
    }

    fn select(&mut self, map: &AlgebraicMap, numbers: &[usize], control: &Control) -> Result<()> {
        let random = &mut implicitize_base::random(0, 0);
        let size = numbers.len();
        let (weights, polynomial) = self.primitive_element(random, control)?;
        let mut factors = factor(&polynomial, random, control)?;
        if factors.len() == 1 {
            return Ok(());
        }
        let is_stated = |&&v: &&usize| matches!(map.symbols[v].meaning, Meaning::Zero(_, None));
        if let Some(&v) = numbers.iter().find(is_stated) {
            let name = &map.symbols[v].name;
            return Err(Error::input(format!(
                "the equation for `{name}` is no minimal polynomial: it factors"
            ))
            .with_help(format!(
                "give the factor that `{name}` is a root of, over the other numbers of the input"
            )));
        }
        let values = number_values(map);
        let sum: Complex64 =
            numbers.iter().zip(&weights).map(|(&v, &w)| values[v] * w as f64).sum();
        factors.sort_by(|a, b| distance_to_root(a, sum).total_cmp(&distance_to_root(b, sum)));
        let is_clear =
            MARGIN * distance_to_root(&factors[0], sum) < distance_to_root(&factors[1], sum);
        if !is_clear {
            return Err(Error::no_answer(
                "an algebraic number is too near to a conjugate to be told from it",
            ));
        }
        let sum = weighted_sum(size, &weights);
        let horner = |value: Poly, c: &IBig| &(&value * &sum) + &Poly::constant(size, c.clone());
        self.selector = Some(factors[0].iter().rev().fold(Poly::zero(size), horner));
        self.degree = factors[0].len() - 1;
        Ok(())
    }

    /// Weights whose sum of the numbers differs at all solutions, and the polynomial of that sum.
    fn primitive_element(
        &self,
        random: &mut Random,
        control: &Control,
    ) -> Result<(Vec<i64>, Integers)> {
        let size = self.relations.len();
        let coefficients = |poly: &Poly, v: usize| -> Integers {
            let constant = |part: &Poly| part.coefficients().first().cloned().unwrap_or_default();
            poly.coefficients_in(v).iter().map(constant).collect()
        };
        let is_new = |v: usize| self.relations[v].degree_in(v) > 1;
        if !(1..size).any(is_new) {
            let weights = (0..size).map(|v| i64::from(v == 0)).collect();
            return Ok((weights, coefficients(&self.relations[0], 0)));
        }
        let widen =
            |poly: &Poly| poly.map_exponents(size + 1, |old, new| new[..size].copy_from_slice(old));
        for attempt in 1..=WEIGHT_TRIES {
            let weight =
                |v| if is_new(v) { random.random_range(1..=4 * attempt * attempt) } else { 0 };
            let weights: Vec<i64> = (0..size).map(weight).collect();
            let mut generators: Vec<Poly> = self.relations.iter().map(widen).collect();
            generators.push(&Poly::variable(size + 1, size) - &weighted_sum(size + 1, &weights));
            let ideal = Ideal {
                generators: &generators,
                radicands: &[],
                seed: 0,
                control: &control.silent(),
            };
            let basis = ideal.basis(Goal::new(MonomialOrder::Lex))?;
            let Some(eliminant) = basis.polys.first() else { break };
            let eliminant = gcd::squarefree_part(eliminant, control)?;
            if eliminant.degree() == self.degree as u64 {
                return Ok((weights, coefficients(&eliminant, size)));
            }
        }
        Err(Error::input("a root is taken of a number that is zero, or a number divides by zero"))
    }

    /// The values of the numbers under each embedding into this field. A prime that splits has
    /// [`degree`](Self::degree) of them.
    pub fn embeddings(&self, field: Field, random: &mut Random) -> Vec<Vec<u64>> {
        let mut points = vec![vec![0; self.relations.len()]];
        for (v, relation) in self.relations.iter().enumerate() {
            let image = relation.modulo(field);
            let mut extended = Vec::new();
            for point in points {
                let on_line = trimmed(image.on_line(field, v, &point));
                if on_line.len() == relation.degree_in(v) as usize + 1 {
                    let with = |root| [&point[..v], &[root], &point[v + 1..]].concat();
                    extended.extend(roots(field, &on_line, random).into_iter().map(with));
                }
            }
            points = extended;
        }
        if let Some(selector) = self.selector.as_ref().filter(|_| !points.is_empty()) {
            let selector = selector.modulo(field);
            points.retain(|point| selector.evaluate(field, point) == 0);
        }
        points
    }
}

fn weighted_sum(variables: usize, weights: &[i64]) -> Poly {
    let term = |(v, &weight): (usize, &i64)| Poly::variable(variables, v).scale(&weight.into());
    weights.iter().enumerate().map(term).fold(Poly::zero(variables), |sum, term| &sum + &term)
}

/// The length of Newton's step from `point`, with the polynomial evaluated exactly.
fn distance_to_root(poly: &[IBig], point: Complex64) -> f64 {
    let [x, y] = [point.re, point.im].map(|part| RBig::try_from(part).unwrap_or_default());
    let step = |[a, b]: &[RBig; 2], [c, d]: [RBig; 2]| [a * &x - b * &y + c, a * &y + b * &x + d];
    let (mut value, mut slope) = ([RBig::ZERO, RBig::ZERO], [RBig::ZERO, RBig::ZERO]);
    for coefficient in poly.iter().rev() {
        slope = step(&slope, value.clone());
        value = step(&value, [coefficient.clone().into(), RBig::ZERO]);
    }
    let [above, below] = [value, slope].map(|[a, b]| a.sqr() + b.sqr());
    if below.is_zero() { f64::INFINITY } else { (above / below).to_f64().value().sqrt() }
}
