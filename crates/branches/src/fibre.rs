//! Points of a variety modulo a prime.
//!
//! With random values for the constants and the free parameters, and as many random linear equations
//! as the tied ones have dimensions, finitely many points remain: a *fibre*. It meets every
//! component, though perhaps only in an extension of the field.

use crate::residues::{Dense, Residues, factors, roots};
use crate::variety::{Root, Variety};
use implicitize_algebra::univariate::{derivative, gcd, scale, trimmed};
use implicitize_algebra::{Embedding, Field, MapMod, ModPoly, MonomialOrder, Monomials, Poly};
use implicitize_base::{Control, Random, Result};
use implicitize_groebner::{Goal, basis_modulo};
use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

/// A fibre of `n` points has a rational one with a chance of at least `1/n`. This many times `n`
/// fibres all fail with a chance of e^-12.
const TRIES_PER_POINT: usize = 12;

/// The tries with the smallest fibres, when a point of any component will do.
const QUICK_TRIES: usize = 8;
/// Otherwise one try in this many has general slices, which reach every component.
const GENERAL_SLICES_RARITY: u32 = 4;

/// A [`Variety`] under one embedding of its numbers. Its inputs are the parameters and the constants.
#[derive(Clone, Debug)]
pub(crate) struct VarietyMod {
    pub embedding: Embedding,
    pub map: MapMod,
    /// Those of the roots, and then the ties.
    pub equations: Vec<ModPoly>,
    pub roots: Vec<Root<[ModPoly; 2]>>,
    pub poles: Vec<ModPoly>,
    /// The inputs that linear equations restrict, and the number of those.
    pub tied: Vec<usize>,
    pub slices: usize,
}

/// A point over a finite field, or several at once: a value for each input, modulo one polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    pub ring: Residues,
    pub input: Vec<Dense>,
}

pub(crate) enum Fibre {
    Empty,
    /// Simple points, with a squarefree modulus.
    Finite(Point),
    /// Infinitely many points, or multiple ones: the equations do not meet transversally.
    Irregular,
}

impl Point {
    pub fn rational(field: Field, input: &[u64]) -> Self {
        let input = input.iter().map(|&value| trimmed(vec![value])).collect();
        Self { ring: Residues { field, modulus: vec![0, 1] }, input }
    }

    /// The points one by one, each over the field that it generates.
    pub fn split(&self, random: &mut Random) -> Vec<Self> {
        let field = self.ring.field;
        let point = |modulus| {
            let ring = Residues { field, modulus };
            Self { input: self.input.iter().map(|value| ring.reduce(value)).collect(), ring }
        };
        factors(field, &self.ring.modulus, random).into_iter().map(point).collect()
    }

    pub fn value(&self, poly: &ModPoly) -> Dense {
        self.ring.evaluate(poly, &self.input)
    }

    /// The derivatives of `poly` by the first `count` inputs.
    pub fn gradient(&self, poly: &ModPoly, count: usize) -> Vec<Dense> {
        (0..count).map(|v| self.value(&partial(self.ring.field, poly, v))).collect()
    }

    /// The derivatives of a quotient, times the square of its denominator.
    pub fn quotient_gradient(&self, (f, g): &(ModPoly, ModPoly), count: usize) -> Vec<Dense> {
        let (above, below) = (self.value(f), self.value(g));
        let slopes = self.gradient(f, count).into_iter().zip(self.gradient(g, count));
        slopes.map(|(df, dg)| self.ring.cross([&below, &above], [&dg, &df])).collect()
    }
}

impl VarietyMod {
    /// `None` means that a denominator or a radicand vanishes modulo this prime.
    pub fn new(variety: &Variety, field: Field, numbers: Vec<u64>) -> Option<Self> {
        let embedding = Embedding { field, roots: numbers };
        let reduce = |poly: &Poly| embedding.reduce(poly);
        let fractions =
            variety.fractions.iter().map(|f| (reduce(&f.numerator), reduce(&f.denominator)));
        let map = MapMod::new(field, variety.parameters, variety.constants, fractions.collect())?;
        let root = |root: &Root<implicitize_algebra::Fraction>| {
            let radicand = [&root.radicand.numerator, &root.radicand.denominator].map(reduce);
            Root { variable: root.variable, radicand, index: root.index }
        };
        let poles: Vec<ModPoly> = variety.poles.iter().map(reduce).collect();
        let roots: Vec<Root<[ModPoly; 2]>> = variety.roots.iter().map(root).collect();
        let equations = variety.equations().iter().map(reduce).collect();
        let radicands = roots.iter().flat_map(|root| &root.radicand);
        let is_defined = !poles.iter().chain(radicands).any(ModPoly::is_zero);
        let slices = variety.tied.len().saturating_sub(variety.ties.len());
        is_defined.then(|| Self {
            embedding,
            map,
            equations,
            roots,
            poles,
            tied: variety.tied.clone(),
            slices,
        })
    }

    pub fn field(&self) -> Field {
        self.embedding.field
    }

    fn has_ties(&self) -> bool {
        self.equations.len() > self.roots.len()
    }

    /// A random fibre.
    pub fn fibre(&self, random: &mut Random, control: &Control) -> Result<Fibre> {
        let (field, control) = (self.field(), &control.silent());
        let is_unknown =
            |v: usize| self.tied.contains(&v) || self.roots.iter().any(|root| root.variable == v);
        let values: Vec<Option<u64>> = (0..self.map.inputs())
            .map(|v| (!is_unknown(v)).then(|| field.random(random)))
            .collect();
        let unknowns: Vec<usize> = (0..values.len()).filter(|&v| values[v].is_none()).collect();
        let mut poles: Vec<ModPoly> =
            self.poles.iter().map(|pole| pole.specialize(field, &values)).collect();
        if poles.iter().any(ModPoly::is_zero) {
            return Ok(Fibre::Empty);
        }
        poles.retain(|pole| !pole.is_constant());

        // The variables are the inverse of each pole, the unknowns, and a random sum of those.
        let (first, size) = (poles.len(), poles.len() + unknowns.len() + 1);
        let widen = |poly: &ModPoly, inverse: Option<usize>| {
            let row = |e: &[u32]| {
                let head = (0..first).map(|v| u32::from(Some(v) == inverse));
                head.chain(e.iter().copied()).chain([0]).collect::<Vec<u32>>()
            };
            let mut monomials = Monomials::from_rows(size, poly.monomials().iter().map(row));
            let mut coefficients = poly.coefficients().to_vec();
            if inverse.is_some() {
                monomials.push(&vec![0; size]);
                coefficients.push(1);
            }
            ModPoly::new(&monomials, coefficients)
        };
        let equations = self.equations.iter().map(|e| widen(&e.specialize(field, &values), None));
        let mut generators: Vec<ModPoly> = equations.collect();
        generators.extend(poles.iter().enumerate().map(|(v, pole)| widen(pole, Some(v))));
        let places = unknowns.iter().zip(first..).filter(|(v, _)| self.tied.contains(v));
        let tied: Vec<usize> = places.map(|(_, place)| place).collect();
        generators.extend((0..self.slices).map(|_| random_linear(field, size, &tied, random)));
        generators.push(random_linear(field, size, &(first..size).collect::<Vec<_>>(), random));

        let is_power_of =
            |poly: &ModPoly, v: usize| u64::from(poly.monomials()[0][v]) == poly.degree();
        if self.has_ties() {
            // The lexicographic basis of an infinite set may take long, and would be of no use.
            generators =
                basis_modulo(field, &generators, Goal::new(MonomialOrder::Grevlex), control)?;
            if !(0..size).all(|v| generators.iter().any(|poly| is_power_of(poly, v))) {
                return Ok(Fibre::Irregular);
            }
        }
        let basis = basis_modulo(field, &generators, Goal::new(MonomialOrder::Lex), control)?;
        if basis.iter().any(ModPoly::is_constant) {
            return Ok(Fibre::Empty);
        }
        // By the shape lemma, every other variable is a polynomial in the last.
        let mut origin = vec![0; size];
        origin[size - 1] = 1;
        let in_last = |poly: &ModPoly| trimmed(poly.on_line(field, size - 1, &origin));
        let modulus = in_last(&basis[0]);
        if basis.len() != size || gcd(field, &modulus, &derivative(field, &modulus)).len() != 1 {
            return Ok(Fibre::Irregular);
        }
        let mut input: Vec<Dense> =
            values.iter().map(|value| value.iter().copied().collect()).collect();
        for (&v, place) in unknowns.iter().zip(first..) {
            let poly = &basis[size - 1 - place];
            if poly.degree_in(place) != 1 {
                return Ok(Fibre::Irregular);
            }
            input[v] = scale(field, &in_last(poly), field.neg(1));
        }
        Ok(Fibre::Finite(Point { ring: Residues { field, modulus }, input }))
    }

    /// The same variety with values for some tied inputs in the place of its linear equations. That makes
    /// a far smaller fibre, but it misses the components on which those inputs are not independent.
    fn along_axes(&self, is_random: bool, random: &mut Random) -> Self {
        let mut tied = self.tied.clone();
        tied.shuffle(random);
        if !is_random {
            // The inputs of the highest degree are the dearest to solve for.
            tied.sort_by_key(|&v| {
                self.equations.iter().map(|equation| equation.degree_in(v)).sum::<u32>()
            });
        }
        tied.truncate(tied.len() - self.slices);
        Self { tied, slices: 0, ..self.clone() }
    }

    /// A random point over the prime field, if one of about `size` points of a fibre is there to find.
    /// If `is_any` will do, it need not be on each component with some chance.
    pub fn rational_point(
        &self,
        size: usize,
        is_any: bool,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let field = self.field();
        for attempt in 0..TRIES_PER_POINT * size {
            control.check()?;
            let fibre = |random: &mut Random| match random.random_range(0..GENERAL_SLICES_RARITY) {
                _ if is_any && attempt < QUICK_TRIES => {
                    self.along_axes(false, random).fibre(random, control)
                }
                0 => self.fibre(random, control),
                _ => self.along_axes(true, random).fibre(random, control),
            };
            let point = if !self.has_ties() {
                self.with_roots(random)
            } else if let Fibre::Finite(Point { ring, input }) = fibre(random)? {
                let at = |&root: &u64| {
                    input
                        .iter()
                        .map(|value| implicitize_algebra::univariate::evaluate(field, value, root))
                        .collect()
                };
                roots(field, &ring.modulus, random).choose(random).map(at)
            } else {
                None
            };
            let is_pole =
                |point: &Vec<u64>| self.poles.iter().any(|pole| pole.evaluate(field, point) == 0);
            if let Some(point) = point.filter(|point| !is_pole(point)) {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// Random free inputs, with a random value of each root, if all of those exist.
    fn with_roots(&self, random: &mut Random) -> Option<Vec<u64>> {
        let field = self.field();
        let mut point: Vec<u64> = (0..self.map.inputs()).map(|_| field.random(random)).collect();
        for Root { variable, radicand, index } in &self.roots {
            let [above, below] = radicand.each_ref().map(|poly| poly.evaluate(field, &point));
            let value = field.mul(above, field.inv(below));
            let choices = if *index == 2 {
                field.sqrt(value).map(|root| vec![root, field.neg(root)])?
            } else {
                let mut binomial = vec![0; *index as usize + 1];
                (binomial[0], binomial[*index as usize]) = (field.neg(value), 1);
                roots(field, &binomial, random)
            };
            point[*variable] = *choices.choose(random)?;
        }
        Some(point)
    }

    /// The coordinates at a point, and then its inputs.
    pub fn image(&self, point: &Point) -> Vec<Dense> {
        let coordinate = |(f, g): &(ModPoly, ModPoly)| {
            point
                .ring
                .mul(&point.value(f), &point.ring.inverse(&point.value(g)).unwrap_or_default())
        };
        self.map.fractions().iter().map(coordinate).chain(point.input.iter().cloned()).collect()
    }

    /// The coordinates at a point, and then its constants: the variables of an equation.
    pub fn output(&self, point: &Point) -> Vec<Dense> {
        let mut values = self.image(point);
        let coordinates = self.map.fractions().len();
        values.drain(coordinates..coordinates + self.map.parameters());
        values
    }

    /// The dimension of the image of the component through a single point, for fixed constants.
    pub fn image_dimension(&self, point: &Point) -> usize {
        self.dimension_under(self.map.fractions(), point)
    }

    /// The same under another map.
    pub fn dimension_under(&self, fractions: &[(ModPoly, ModPoly)], point: &Point) -> usize {
        let count = self.map.parameters();
        let mut rows: Vec<Vec<Dense>> =
            self.equations.iter().map(|e| point.gradient(e, count)).collect();
        let codimension = point.ring.rank(rows.clone());
        rows.extend(fractions.iter().map(|fraction| point.quotient_gradient(fraction, count)));
        point.ring.rank(rows) - codimension
    }
}

/// A random polynomial of degree 1 in some of `size` variables.
pub(crate) fn random_linear(
    field: Field,
    size: usize,
    variables: &[usize],
    random: &mut Random,
) -> ModPoly {
    let weights: Vec<(usize, u64)> = variables.iter().map(|&v| (v, field.random(random))).collect();
    linear(size, &weights, field.random(random))
}

/// The polynomial with these weights of variables, and this constant term.
pub(crate) fn linear(size: usize, weights: &[(usize, u64)], constant: u64) -> ModPoly {
    let row = |variable: Option<usize>| {
        (0..size).map(|v| u32::from(Some(v) == variable)).collect::<Vec<_>>()
    };
    let rows = weights.iter().map(|&(v, _)| row(Some(v))).chain([row(None)]);
    let coefficients = weights.iter().map(|&(_, weight)| weight).chain([constant]);
    ModPoly::new(&Monomials::from_rows(size, rows), coefficients.collect())
}

fn partial(field: Field, poly: &ModPoly, variable: usize) -> ModPoly {
    let (mut monomials, mut coefficients) = (Monomials::new(poly.variables()), Vec::new());
    for (exponents, &c) in poly.terms().filter(|(exponents, _)| exponents[variable] > 0) {
        let mut lowered = exponents.to_vec();
        lowered[variable] -= 1;
        monomials.push(&lowered);
        coefficients.push(field.mul(c, exponents[variable].into()));
    }
    ModPoly::new(&monomials, coefficients)
}
