//! From the components modulo many primes to the irreducible equations over the field of the numbers.
//!
//! Nothing says which component modulo one prime is which modulo the next. So each gets a label: the
//! ratio of its equation at two integer points. The polynomial that has all labels for roots is
//! rational, and can be lifted. Each of its factors then picks one orbit of conjugate components.

use crate::coefficients::Basis;
use crate::components::Image;
use crate::factor::{Integers, factor, modulo};
use crate::numbers::NumberField;
use implicitize_algebra::univariate::{derivative, evaluate, gcd, mul};
use implicitize_algebra::{Field, Lifter, ModPoly, Monomials, Poly};
use implicitize_base::{Control, Result};
use rand::Rng;

/// The coordinates of the points start below this. Short labels need few primes.
const FIRST_RANGE: i64 = 16;
/// The range doubles with each pair of points that fails, until it is this many bits longer.
const MAX_WIDENING: u32 = 40;

/// An equation that is irreducible over the field of the numbers.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub equation: Poly,
    /// The number of its factors over the complex numbers.
    pub conjugates: usize,
}

/// The equation of one orbit in the making.
#[derive(Default)]
struct Lift {
    /// A lifter for each support that has been seen.
    lifters: Vec<(Monomials, Lifter)>,
    guess: Option<Factor>,
}

/// The images that have one pattern of degrees.
pub(crate) struct Orbits {
    pub degrees: Vec<u64>,
    /// The images that have not been taken into the `lifts`.
    pending: Vec<Image>,
    /// Seeds the points of the labels.
    attempt: u32,
    /// The lift of the labels' polynomial, the images that it has taken, and its last guess.
    labels: Option<(Lifter, usize, Option<Integers>)>,
    /// The factors of that polynomial, once two primes agree on it.
    factors: Option<Vec<Integers>>,
    /// One for each orbit.
    lifts: Vec<Lift>,
    /// The multiplications for one image.
    cost: f64,
}

impl Image {
    /// The degrees of the components, which a lucky prime has as the truth does.
    pub fn degrees(&self) -> Vec<u64> {
        let mut degrees: Vec<u64> = self.equations.iter().flatten().map(ModPoly::degree).collect();
        degrees.sort_unstable();
        degrees
    }

    /// The label of each component under each embedding, and their monic polynomial, unless two are equal.
    fn labels(&self, attempt: u32) -> Option<(Vec<Vec<u64>>, Vec<u64>)> {
        let (field, mut random) = (self.field, implicitize_base::random(attempt.into(), 0));
        let range = FIRST_RANGE << attempt.min(MAX_WIDENING);
        let mut point = |size: usize| -> Vec<u64> {
            (0..size).map(|_| field.reduce_signed(random.random_range(-range..range))).collect()
        };
        let size = self.equations[0][0].variables();
        let (above, below, weights) = (point(size), point(size), point(self.embeddings[0].len()));
        let mut labels = Vec::new();
        for (numbers, equations) in self.embeddings.iter().zip(&self.equations) {
            let label = |equation: &ModPoly| {
                let divisor = Some(equation.evaluate(field, &below)).filter(|&value| value != 0)?;
                let ratio = field.mul(equation.evaluate(field, &above), field.inv(divisor));
                Some(field.add(ratio, field.dot(&weights, numbers)))
            };
            labels.push(equations.iter().map(label).collect::<Option<Vec<u64>>>()?);
        }
        let product = labels
            .iter()
            .flatten()
            .fold(vec![1], |product, &label| mul(field, &product, &[field.neg(label), 1]));
        (gcd(field, &product, &derivative(field, &product)).len() == 1).then_some((labels, product))
    }
}

impl Orbits {
    pub fn new(degrees: Vec<u64>, cost: f64) -> Self {
        Self {
            degrees,
            pending: Vec::new(),
            attempt: 0,
            labels: None,
            factors: None,
            lifts: Vec::new(),
            cost,
        }
    }

    /// Takes in one image, and returns a guess for every factor if the primes seem to be enough.
    pub fn add(
        &mut self,
        image: Image,
        numbers: &NumberField,
        control: &Control,
    ) -> Result<Option<Vec<Factor>>> {
        let is_single = image.has_one_component();
        self.pending.push(image);
        if !is_single && self.factors.is_none() {
            self.factors = match self.label_polynomial() {
                Some(polynomial) => {
                    Some(factor(&polynomial, &mut implicitize_base::random(0, 0), control)?)
                }
                None => return Ok(None),
            };
        }
        let count = self.factors.as_ref().map_or(1, Vec::len);
        self.lifts.resize_with(count, Default::default);
        let images = std::mem::take(&mut self.pending);
        for (position, image) in images.iter().enumerate() {
            let Some(basis) = Basis::new(numbers, image.field, &image.embeddings, control)? else {
                continue;
            };
            for (orbit, members) in self.members(image).into_iter().enumerate() {
                let products: Vec<ModPoly> =
                    members.iter().map(|own| product(image.field, own)).collect();
                let (support, coefficients) = basis.polynomial(&products, control)?.into_parts();
                let Lift { lifters: lifts, guess } = &mut self.lifts[orbit];
                // A prime that divides a coefficient has a support, and so a lift, of its own.
                let place =
                    lifts.iter().position(|(known, _)| *known == support).unwrap_or_else(|| {
                        lifts.push((support.clone(), Lifter::with_cost(support.len(), self.cost)));
                        lifts.len() - 1
                    });
                lifts[place].1.push(image.field, &coefficients);
                if position + 1 == images.len() {
                    let equation =
                        lifts[place].1.reconstruct().map(|integers| Poly::new(&support, integers));
                    *guess =
                        equation.map(|equation| Factor { equation, conjugates: members[0].len() });
                }
            }
        }
        Ok(self.lifts.iter().map(|lift| lift.guess.clone()).collect())
    }

    /// The integer polynomial of the labels, once one more prime has confirmed it. A false one would
    /// be irreducible, and would join components that are not conjugate.
    fn label_polynomial(&mut self) -> Option<Integers> {
        let length = self.degrees.len() + 1;
        loop {
            let (lifter, taken, guess) =
                self.labels.get_or_insert_with(|| (Lifter::new(length), 0, None));
            let image = self.pending.get(*taken)?;
            let Some((_, polynomial)) = image.labels(self.attempt) else {
                (self.attempt, self.labels) = (self.attempt + 1, None);
                continue;
            };
            let is_confirmed = |guess: &Integers| {
                implicitize_algebra::univariate::monic(image.field, &modulo(image.field, guess))
                    == polynomial
            };
            if let Some(guess) = guess.take().filter(is_confirmed) {
                return Some(guess);
            }
            lifter.push(image.field, &polynomial);
            *taken += 1;
            *guess = lifter.reconstruct();
        }
    }

    /// For each orbit and each embedding, its components. An unlucky image has no orbits.
    fn members<'a>(&self, image: &'a Image) -> Vec<Vec<Vec<&'a ModPoly>>> {
        let Some(factors) = &self.factors else {
            return vec![
                image.equations.iter().map(|equations| equations.iter().collect()).collect(),
            ];
        };
        let Some((labels, _)) = image.labels(self.attempt) else { return Vec::new() };
        let orbit = |factor: &Integers| -> Vec<Vec<&ModPoly>> {
            let factor = modulo(image.field, factor);
            let own = |(equations, labels): (&'a Vec<ModPoly>, &Vec<u64>)| {
                let labelled = equations.iter().zip(labels);
                labelled
                    .filter(|&(_, &label)| evaluate(image.field, &factor, label) == 0)
                    .map(|(e, _)| e)
                    .collect()
            };
            image.equations.iter().zip(&labels).map(own).collect()
        };
        let orbits: Vec<Vec<Vec<&ModPoly>>> = factors.iter().map(orbit).collect();
        if orbits.iter().flatten().any(Vec::is_empty) { Vec::new() } else { orbits }
    }
}

fn product(field: Field, factors: &[&ModPoly]) -> ModPoly {
    factors[1..].iter().fold(factors[0].clone(), |left, right| {
        let lifted = [&left, *right].map(|poly| poly.map(|&c| implicitize_algebra::IBig::from(c)));
        (&lifted[0] * &lifted[1]).modulo(field)
    })
}
