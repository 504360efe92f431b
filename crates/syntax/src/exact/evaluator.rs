//! The second pass: each expression in the ring that the survey has found.

use super::form::{self, Atom};
use super::product::Product;
use super::radicals::Surd;
use super::ring::Ring;
use super::survey::{Generator, Meaning, Monomial, Role, Survey};
use crate::limits::CHECK_INTERVAL;
use crate::scope::Program;
use crate::tree::{Id, Node, Operator, Ratio};
use implicitize_algebra::{Fraction, RBig};
use implicitize_base::{Control, Result};
use rustc_hash::FxHashMap;

/// A value, as terms that are added only when the sum is needed.
type Terms = Vec<Product>;

pub(super) struct Evaluator<'a> {
    program: &'a Program<'a>,
    survey: &'a Survey,
    pub ring: Ring<'a>,
    /// The position of each generator's variable, and the index of the root that it is.
    positions: FxHashMap<Generator, (usize, u32)>,
    /// The values that are yet to be taken, with how many times each will be.
    values: FxHashMap<Id, (Terms, u32)>,
}

impl<'a> Evaluator<'a> {
    /// `generators` are the first variables of `ring`, each with the index of the root that it is.
    pub fn new(
        program: &'a Program<'a>,
        survey: &'a Survey,
        ring: Ring<'a>,
        generators: &[(Generator, u32)],
    ) -> Self {
        let positions =
            generators.iter().enumerate().map(|(v, &(generator, q))| (generator, (v, q)));
        Self { program, survey, ring, positions: positions.collect(), values: FxHashMap::default() }
    }

    /// The value of each root of the program.
    pub fn run(&mut self, control: &Control) -> Result<Vec<Fraction>> {
        let (program, uses) = (self.program, &self.survey.uses);
        for (step, &id) in program.order.iter().filter(|&&id| uses[id] > 0).enumerate() {
            if step % CHECK_INTERVAL == 0 {
                control.check()?;
            }
            let mut terms = self.node(id).map_err(|error| program.mark(id, error))?;
            if uses[id] > 1 {
                terms = vec![self.ring.sum(terms).map_err(|error| program.mark(id, error))?];
            }
            self.values.insert(id, (terms, uses[id]));
        }
        let fraction = |&root: &Id| {
            let value = self.product(root)?;
            self.ring.fraction(&value).map_err(|error| program.mark(root, error))
        };
        program.roots.iter().map(fraction).collect()
    }

    fn terms(&mut self, id: Id) -> Terms {
        let (terms, uses) = self.values.remove(&id).unwrap_or_default();
        if uses > 1 {
            self.values.insert(id, (terms.clone(), uses - 1));
        }
        terms
    }

    fn product(&mut self, id: Id) -> Result<Product> {
        let terms = self.terms(id);
        self.ring.sum(terms).map_err(|error| self.program.mark(id, error))
    }

    fn negated(&mut self, id: Id) -> Result<Product> {
        let mut product = self.product(id)?;
        product.scale = -product.scale;
        Ok(product)
    }

    fn node(&mut self, id: Id) -> Result<Terms> {
        let product = match self.program.tree.nodes[id] {
            Node::Number(ref value) => self.ring.number(RBig::clone(value)),
            Node::Pi => self.atom(Atom::Pi),
            Node::Symbol(name) => self.atom(Atom::Symbol(name)),
            Node::Defined(_, root) => return Ok(self.terms(root)),
            Node::Negate(a) => self.negated(a)?,
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), a, b) => {
                let mut long = self.terms(a);
                let mut short =
                    if operator == Operator::Add { self.terms(b) } else { vec![self.negated(b)?] };
                if long.len() < short.len() {
                    std::mem::swap(&mut long, &mut short);
                }
                long.append(&mut short);
                return Ok(long);
            }
            Node::Binary(Operator::Multiply, a, b) => {
                let (a, b) = (self.product(a)?, self.product(b)?);
                self.ring.multiply(a, &b)?
            }
            Node::Binary(Operator::Divide, a, b) => {
                let (above, below) = (self.product(a)?, self.product(b)?);
                self.divide(above, below).map_err(|error| self.program.mark(b, error))?
            }
            ref node => self.meaning(&self.survey.meanings[&id], node)?,
        };
        Ok(vec![product])
    }

    fn meaning(&mut self, meaning: &Meaning, node: &Node) -> Result<Product> {
        match *meaning {
            Meaning::Power(exponent) => {
                let [base, _] = node.operands();
                let base = base.map_or(Ok(self.ring.number(1)), |base| self.product(base))?;
                self.power(base, exponent)
            }
            Meaning::Term(ref surd, ref monomial) => {
                let (coefficient, monomial) = (self.surd(surd)?, self.monomial(monomial)?);
                self.ring.multiply(coefficient, &monomial)
            }
            Meaning::Hyperbolic(ratio, ref monomial) => {
                let [even, odd] = self.halves(monomial)?;
                self.ratio(ratio, even, odd)
            }
            Meaning::Circular(ratio, ref monomial, ref phase) => {
                let [cos, sin] = self.cosine_and_sine(monomial, phase)?;
                self.ratio(ratio, cos, sin)
            }
        }
    }

    fn power(&mut self, base: Product, exponent: i64) -> Result<Product> {
        if exponent < 0 {
            self.ring.record_divisor(&base);
        }
        self.ring.power(base, exponent)
    }

    fn divide(&mut self, above: Product, below: Product) -> Result<Product> {
        let inverse = self.power(below, -1)?;
        self.ring.multiply(above, &inverse)
    }

    fn atom(&self, atom: Atom) -> Product {
        let mut product = self.ring.number(1);
        let (variable, q) = self.positions[&(atom, Role::Power)];
        product.raise(variable, q.into());
        product
    }

    fn monomial(&self, monomial: &Monomial) -> Result<Product> {
        let mut product = self.ring.number(1);
        for (generator, exponent) in monomial {
            let (variable, q) = self.positions[generator];
            product.raise(variable, form::small((exponent * RBig::from(q)).numerator())?);
        }
        Ok(product)
    }

    fn surd(&mut self, surd: &Surd) -> Result<Product> {
        let term = |(coefficient, radicand): &(RBig, _)| {
            let (factor, exponents) = self.survey.radicals.root(radicand);
            let mut term = self.ring.number(coefficient * RBig::from(factor));
            (self.positions.len()..).zip(exponents).for_each(|(root, e)| term.raise(root, e));
            self.ring.normalize(term)
        };
        let terms = surd.iter().map(term).collect::<Result<_>>()?;
        self.ring.sum(terms)
    }

    /// `(z + 1/z)/2` and `(z - 1/z)/2`.
    fn halves(&mut self, z: &Monomial) -> Result<[Product; 2]> {
        let mut up = self.monomial(z)?;
        let mut down = self.ring.power(up.clone(), -1)?;
        up.scale = RBig::from_parts(1.into(), 2u8.into());
        down.scale = up.scale.clone();
        let even = self.ring.sum(vec![up.clone(), down.clone()])?;
        down.scale = -down.scale;
        Ok([even, self.ring.sum(vec![up, down])?])
    }

    /// The cosine and sine of the angle of `z` plus a phase, by the addition formulas.
    fn cosine_and_sine(&mut self, z: &Monomial, phase: &[Surd; 2]) -> Result<[Product; 2]> {
        let (c, s) = (self.surd(&phase[0])?, self.surd(&phase[1])?);
        if z.is_empty() {
            return Ok([c, s]);
        }
        let [cos, mut sin] = self.halves(z)?;
        // The last variable is i.
        sin.raise(self.ring.variables - 1, -1);
        let sin = self.ring.normalize(sin)?;
        let mut minus_s = s.clone();
        minus_s.scale = -minus_s.scale;
        let mut combine = |a: Product, b: Product| {
            let terms = vec![self.ring.multiply(a, &cos)?, self.ring.multiply(b, &sin)?];
            self.ring.sum(terms)
        };
        Ok([combine(c.clone(), minus_s)?, combine(s, c)?])
    }

    fn ratio(&mut self, ratio: Ratio, cos: Product, sin: Product) -> Result<Product> {
        match ratio {
            Ratio::Sin => Ok(sin),
            Ratio::Cos => Ok(cos),
            Ratio::Tan => self.divide(sin, cos),
            Ratio::Cot => self.divide(cos, sin),
            Ratio::Sec => self.power(cos, -1),
            Ratio::Csc => self.power(sin, -1),
        }
    }
}
