//! Expressions to quotients of integer polynomials.
//!
//! A survey finds the variables that angles, exponentials and roots need. Then each expression is
//! evaluated in the ring of those variables.

mod form;
mod radicals;
mod ring;
mod survey;

pub(crate) use survey::rational_exponents;

use crate::limits::CHECK_INTERVAL;
use crate::read::Notes;
use crate::scope::Program;
use crate::tree::{Id, Node, Operator, Ratio};
use form::Atom;
use implicitize_algebra::{Fraction, IBig, Parameter, ParameterKind, Poly, RBig, gcd};
use implicitize_base::{Control, Result};
use radicals::Surd;
use ring::{Product, Ring};
use rustc_hash::FxHashMap;
use survey::{Generator, Meaning, Monomial, Role, Survey};

/// The roots of a program, in the ring of its parameters, variables, constants and square roots.
pub(crate) struct Exact {
    pub parameters: Vec<Parameter>,
    /// The program's constants, and then `pi` if it stands outside an angle.
    pub constants: Vec<String>,
    pub radicands: Vec<IBig>,
    pub fractions: Vec<Fraction>,
    /// The distinct polynomials that the text divides by, if they were asked for.
    pub divisors: Vec<Poly>,
}

/// A value, as terms that are added only when the sum is needed.
type Terms = Vec<Product>;

struct Evaluator<'a> {
    program: &'a Program<'a>,
    survey: &'a Survey,
    ring: Ring<'a>,
    /// The position of each generator's variable, and the index of the root that it is.
    positions: Vec<(Generator, u32)>,
    /// The values that are yet to be taken, with how many times each will be.
    values: FxHashMap<Id, (Terms, u32)>,
}

impl Exact {
    pub fn new(program: &Program, with_divisors: bool, control: &Control) -> Result<Self> {
        let survey = Survey::new(program, control)?;
        let (parameters, mut positions) = parameters(program, &survey);
        let others = program.variables.iter().chain(&program.constants);
        positions.extend(others.map(|&name| ((Atom::Symbol(name), Role::Power), 1)));
        let mut constants = program.tree.names.spell(&program.constants);
        if survey.generators.contains_key(&(Atom::Pi, Role::Power)) {
            positions.push(((Atom::Pi, Role::Power), 1));
            constants.push("pi".into());
        }
        let mut radicands = survey.radicals.radicands();
        if parameters.iter().any(|parameter| parameter.kind.is_angle()) {
            radicands.push(IBig::NEG_ONE);
        }
        let ring =
            Ring::new(positions.len() + radicands.len(), radicands.clone(), program.text, control);
        let values = FxHashMap::default();
        let mut evaluator = Evaluator { program, survey: &survey, ring, positions, values };
        let fractions = evaluator.run(control)?;
        let divisors = if with_divisors { evaluator.ring.divisors() } else { Vec::new() };
        let mut notes = Notes::new(control);
        for interval in &program.intervals {
            let range = interval.span.quote(program.text);
            notes.once(format!("the range `{range}` is not used: the answer holds for all values"));
        }
        Ok(Self { parameters, constants, radicands, fractions, divisors })
    }

    /// Cancels the common factors that expanding has hidden.
    pub fn cancel(&mut self, control: &Control) -> Result<()> {
        for Fraction { numerator, denominator } in &mut self.fractions {
            let has_roots = !self.radicands.is_empty() && !numerator.is_zero();
            if has_roots || numerator.term_count() > 1 && denominator.term_count() > 1 {
                (*numerator, *denominator) = gcd::cancel(numerator, denominator, control)?;
            }
        }
        Ok(())
    }

    /// Removes the real square roots that have cancelled.
    pub fn drop_unused_roots(&mut self) {
        let Some(size) = self.fractions.first().map(|f| f.numerator.variables()) else { return };
        let first = size - self.radicands.len();
        let sides = self.fractions.iter().flat_map(|f| [&f.numerator, &f.denominator]);
        let polys: Vec<&Poly> = sides.chain(&self.divisors).collect();
        let is_kept = |&v: &usize| {
            v < first
                || self.radicands[v - first] == IBig::NEG_ONE
                || polys.iter().any(|p| p.degree_in(v) > 0)
        };
        let kept: Vec<usize> = (0..size).filter(is_kept).collect();
        if kept.len() == size {
            return;
        }
        self.radicands = kept[first..].iter().map(|&v| self.radicands[v - first].clone()).collect();
        let sides = self.fractions.iter_mut().flat_map(|f| [&mut f.numerator, &mut f.denominator]);
        for poly in sides.chain(&mut self.divisors) {
            *poly = Poly::new(&poly.monomials().project(&kept), poly.coefficients().to_vec());
        }
    }
}

/// One variable for each role in which a parameter occurs, and one if it does not occur.
fn parameters(program: &Program, survey: &Survey) -> (Vec<Parameter>, Vec<(Generator, u32)>) {
    let mut all = (Vec::new(), Vec::new());
    for &name in &program.parameters {
        let atom = Atom::Symbol(name);
        let roles = survey.generators.range((atom, Role::Power)..=(atom, Role::Exponential));
        let unused = roles.clone().next().is_none().then_some(((atom, Role::Power), 1));
        for (generator, q) in roles.map(|(&generator, &q)| (generator, q)).chain(unused) {
            let kind = match generator.1 {
                Role::Power => ParameterKind::Power(q),
                Role::Angle => ParameterKind::Angle(q),
                Role::Turns => ParameterKind::Turns(q),
                Role::Exponential => ParameterKind::Exponential(q),
            };
            all.extend([(
                Parameter { name: program.tree.names[name].into(), kind },
                (generator, q),
            )]);
        }
    }
    all
}

impl Evaluator<'_> {
    fn run(&mut self, control: &Control) -> Result<Vec<Fraction>> {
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
        for (e, &(generator, q)) in product.exponents.iter_mut().zip(&self.positions) {
            *e = if generator == (atom, Role::Power) { q.into() } else { 0 };
        }
        product
    }

    fn monomial(&self, monomial: &Monomial) -> Result<Product> {
        let mut product = self.ring.number(1);
        for (e, (generator, q)) in product.exponents.iter_mut().zip(&self.positions) {
            if let Some((_, exponent)) = monomial.iter().find(|(g, _)| g == generator) {
                *e = form::small((exponent * RBig::from(*q)).numerator())?;
            }
        }
        Ok(product)
    }

    fn surd(&mut self, surd: &Surd) -> Result<Product> {
        let term = |(coefficient, radicand): &(RBig, _)| {
            let (factor, exponents) = self.survey.radicals.root(radicand);
            let mut term = self.ring.number(coefficient * RBig::from(factor));
            term.exponents[self.positions.len()..][..exponents.len()].copy_from_slice(&exponents);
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
        sin.exponents.iter_mut().rev().take(1).for_each(|e| *e -= 1);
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
