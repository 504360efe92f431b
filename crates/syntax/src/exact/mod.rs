//! Expressions to quotients of integer polynomials.
//!
//! A survey finds the variables that angles, exponentials and roots need. Then each expression is
//! evaluated in the ring of those variables.

mod evaluator;
mod form;
mod forms;
mod product;
mod radicals;
mod ring;
mod signs;
mod survey;
mod ties;

pub(crate) use form::{exact_root, small};
pub(crate) use forms::rational_exponents;
pub(crate) use product::Product;
pub(crate) use radicals::cosine;
pub(crate) use ring::Ring;
pub(crate) use signs::{Sign, Signs};
pub(crate) use ties::untie;

use crate::names::Name;
use crate::scope::Program;
use evaluator::Evaluator;
use form::Atom;
use implicitize_algebra::{Fraction, IBig, Parameter, ParameterKind, Poly, gcd};
use implicitize_base::{Control, Result};
use survey::{Generator, Role, Survey};

/// The roots of a program, in the ring of its parameters, variables, constants and square roots.
pub(crate) struct Exact {
    pub parameters: Vec<Parameter>,
    /// The program's constants, and then `pi` if it stands outside an angle.
    pub constants: Vec<String>,
    pub radicands: Vec<IBig>,
    pub fractions: Vec<Fraction>,
    /// The distinct polynomials that the text divides by, if they were asked for.
    pub divisors: Vec<Poly>,
    /// Whether a parameter stands under an even root, so that the fractions may hold for only some
    /// of its values.
    pub has_even_roots: bool,
    /// The parameters with no range that were taken not to be negative.
    pub assumed_positive: Vec<Name>,
}

impl Exact {
    pub fn new(
        program: &Program,
        signs: &Signs,
        with_divisors: bool,
        control: &Control,
    ) -> Result<Self> {
        let survey = Survey::new(program, signs, control)?;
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
        let mut evaluator = Evaluator::new(program, &survey, ring, &positions);
        let fractions = evaluator.run(control)?;
        let divisors = if with_divisors { evaluator.ring.divisors() } else { Vec::new() };
        let Survey { has_even_roots, assumed_positive, .. } = survey;
        Ok(Self {
            parameters,
            constants,
            radicands,
            fractions,
            divisors,
            has_even_roots,
            assumed_positive,
        })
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
