//! The first pass: what each function and power is, and so which variables the ring needs.

use super::form::{self, Atom, Form, Powers};
use super::forms::{forms, rational};
use super::radicals::{self, Radicals, Surd};
use super::signs::{Extraction, Signs, extraction};
use crate::limits::{CHECK_INTERVAL, MAX_DEGREE};
use crate::names::Name;
use crate::notes::Notes;
use crate::scope::Program;
use crate::tree::{Function, Id, Node, Operator, Ratio};
use dashu_base::{Gcd, UnsignedAbs};
use implicitize_algebra::{RBig, UBig};
use implicitize_base::{Control, Error, Result, constant_set_to, option};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The ways in which a symbol gives a variable, as in `ParameterKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Role {
    Power,
    Angle,
    Turns,
    Exponential,
}

/// A variable of the ring, before its root is taken.
pub(super) type Generator = (Atom, Role);

/// A product of rational powers of generators.
pub(super) type Monomial = Vec<(Generator, RBig)>;

/// What a function or a power comes to.
#[derive(Debug)]
pub(super) enum Meaning {
    /// The base to an integer power.
    Power(i64),
    /// A coefficient times a monomial.
    Term(Surd, Monomial),
    /// A ratio of the angle of `monomial` plus a phase, which is given by its cosine and sine.
    Circular(Ratio, Monomial, [Surd; 2]),
    /// A ratio of the logarithm of `monomial`.
    Hyperbolic(Ratio, Monomial),
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub meanings: FxHashMap<Id, Meaning>,
    /// For each generator, the common denominator of its exponents.
    pub generators: BTreeMap<Generator, u32>,
    pub radicals: Radicals,
    /// How many nodes or roots take each node's value.
    pub uses: Vec<u32>,
    /// Whether a parameter stands under an even root.
    pub has_even_roots: bool,
    /// The parameters with no range that were taken not to be negative.
    pub assumed_positive: Vec<Name>,
}

struct Surveyor<'a> {
    program: &'a Program<'a>,
    forms: FxHashMap<Id, Form>,
    signs: &'a Signs,
    notes: Notes<'a>,
    has_even_roots: bool,
    assumed_positive: Vec<Name>,
}

impl Survey {
    pub fn new(program: &Program, signs: &Signs, control: &Control) -> Result<Self> {
        let surveyor = Surveyor {
            program,
            forms: forms(program, &program.order, &[], control)?,
            signs,
            has_even_roots: false,
            assumed_positive: Vec::new(),
            notes: Notes::new(control),
        };
        surveyor.run()
    }

    /// The operands whose values the node needs.
    pub fn operands(&self, id: Id, node: &Node) -> [Option<Id>; 2] {
        match node {
            Node::Call(..) => [None, None],
            Node::Binary(Operator::Power, base, _) => {
                [matches!(self.meanings.get(&id), Some(Meaning::Power(_))).then_some(*base), None]
            }
            _ => node.operands(),
        }
    }

    fn include(&mut self, meaning: &Meaning) -> Result<()> {
        let (monomial, surds) = match meaning {
            Meaning::Power(_) => return Ok(()),
            Meaning::Term(surd, monomial) => (monomial, std::slice::from_ref(surd)),
            Meaning::Circular(_, monomial, phase) => (monomial, &phase[..]),
            Meaning::Hyperbolic(_, monomial) => (monomial, &[][..]),
        };
        for (generator, exponent) in monomial {
            let common = self.generators.entry(*generator).or_insert(1);
            let (old, new) = (UBig::from(*common), exponent.denominator());
            *common = form::small(&(new / (&old).gcd(new) * old).into()).map_err(|_| {
                Error::limit(format!("the common denominator of the angles or powers is past the limit of {MAX_DEGREE}"))
                    .with_help("decimals are exact; write `pi` and fractions such as `1/3` as they are")
            })? as u32;
        }
        surds.iter().flatten().try_for_each(|(_, radicand)| self.radicals.include(radicand))
    }
}

impl Surveyor<'_> {
    fn run(mut self) -> Result<Survey> {
        let (program, nodes) = (self.program, &self.program.tree.nodes);
        let mut survey = Survey { uses: vec![0; nodes.len()], ..Survey::default() };
        program.roots.iter().for_each(|&root| survey.uses[root] += 1);
        // The walk is backwards, so the fault that is met last is the first in the text.
        let mut fault = None;
        for (step, &id) in program.order.iter().rev().enumerate() {
            if step % CHECK_INTERVAL == 0 {
                self.notes.control.check()?;
            }
            if survey.uses[id] == 0 {
                continue;
            }
            let meaning = match nodes[id] {
                Node::Pi | Node::Symbol(_) => {
                    let atom = if let Node::Symbol(name) = nodes[id] {
                        Atom::Symbol(name)
                    } else {
                        Atom::Pi
                    };
                    survey.generators.entry((atom, Role::Power)).or_insert(1);
                    continue;
                }
                Node::Call(function, argument) => Some(self.call(id, function, argument)),
                Node::Binary(Operator::Power, base, exponent) => {
                    Some(self.power(id, base, exponent))
                }
                Node::Binary(Operator::Atan2, ..) => Some(Err(self.transcendental(id))),
                _ => None,
            };
            match meaning.map(|meaning| meaning.and_then(|m| survey.include(&m).map(|()| m))) {
                Some(Ok(meaning)) => drop(survey.meanings.insert(id, meaning)),
                Some(Err(error)) => fault = Some((id, error)),
                None => {}
            }
            for operand in survey.operands(id, &nodes[id]).into_iter().flatten() {
                survey.uses[operand] += 1;
            }
        }
        survey.has_even_roots = self.has_even_roots;
        survey.assumed_positive = self.assumed_positive;
        fault.map_or(Ok(survey), |(id, error)| Err(program.mark(id, error)))
    }

    /// What to do about a function that has no polynomial form.
    fn way_out(&self) -> String {
        if self.program.coordinates.is_empty() {
            return "write a new symbol in its place".into();
        }
        format!("`approx` with {} fits a polynomial to any smooth piece", option("domain"))
    }

    fn transcendental(&self, id: Id) -> Error {
        Error::input(format!("{} has no exact polynomial form", self.program.quote(id)))
            .with_help(self.way_out())
    }

    /// Fails unless `name` is a parameter, as a symbol must be in the `place` where it stands.
    fn require_parameter(&self, name: Name, place: &str) -> Result<()> {
        if self.program.parameters.contains(&name) {
            return Ok(());
        }
        let is_variable = self.program.variables.contains(&name);
        let name = &self.program.tree.names[name];
        let role = if is_variable { "variable" } else { "constant" };
        Err(Error::input(format!("the {role} `{name}` stands {place}, where only parameters can"))
            .with_help(match name {
                "i" | "I" | "j" => {
                    "coordinates are real: write the real and imaginary parts with cos and sin"
                        .into()
                }
                _ if is_variable => format!("list `{name}` under `params:`, which eliminates it"),
                _ => format!(
                    "give it a value, as with {}, or make it a parameter with `params:`",
                    constant_set_to(name, 2)
                ),
            }))
    }

    fn power(&mut self, id: Id, base: Id, exponent: Id) -> Result<Meaning> {
        let Some(exponent) = rational(self.program, &self.forms, exponent) else {
            let atoms = self
                .forms
                .get(&exponent)
                .into_iter()
                .flat_map(|f| f.0.keys())
                .flat_map(Powers::keys);
            let constant = atoms.copied().find_map(|atom| match atom {
                Atom::Symbol(name) if self.program.constants.contains(&name) => Some(name),
                _ => None,
            });
            let Some(name) = constant.map(|name| &self.program.tree.names[name]) else {
                return Err(self.transcendental(id));
            };
            return Err(Error::input(format!("the constant `{name}` stands in an exponent"))
                .with_help(format!("give it a value, as with {}", constant_set_to(name, 2))));
        };
        let above = form::small(exponent.numerator())?;
        if exponent.denominator().is_one() {
            return Ok(Meaning::Power(above));
        }
        let index = form::small(&exponent.denominator().clone().into())? as usize;
        let is_even = index.is_multiple_of(2);
        let term = self.forms.get(&base).and_then(Form::single);
        // `sqrt(-t)` is real, but no power of `t`.
        let term = term.filter(|(powers, c)| powers.is_empty() || !is_even || *c >= RBig::ZERO);
        let Some((powers, coefficient)) = term else {
            let message = format!(
                "{} is a root of more than a number or a power of a parameter",
                self.program.quote(id)
            );
            return Err(Error::input(message).with_help(format!(
                "write `r` for the root, add its equation as in `r^2 = 1 - t^2`, and eliminate `r` \
                 with `groebner`; or {}",
                self.way_out()
            )));
        };
        let mut surd = self.root(id, &coefficient, above, index)?;
        for &atom in powers.keys() {
            let Atom::Symbol(name) = atom else { return Err(self.transcendental(id)) };
            self.require_parameter(name, "under a root")?;
            if is_even && self.comes_out_negated(id, name, &powers, &exponent)? {
                surd.iter_mut().for_each(|(factor, _)| *factor = -&*factor);
            }
        }
        let monomial = powers.into_iter().map(|(atom, e)| ((atom, Role::Power), e * &exponent));
        Ok(Meaning::Term(surd, monomial.collect()))
    }

    /// Whether the parameter `name` takes a minus sign out of the even root `id`.
    fn comes_out_negated(
        &mut self,
        id: Id,
        name: Name,
        radicand: &Powers,
        exponent: &RBig,
    ) -> Result<bool> {
        self.has_even_roots = true;
        let (root, spelling) = (self.program.quote(id), &self.program.tree.names[name]);
        match extraction(name, radicand, exponent, self.signs) {
            Extraction::Plain => Ok(false),
            Extraction::Negated => Ok(true),
            Extraction::Assumed => {
                self.notes.once(format!("{root} is read for {spelling} >= 0"));
                self.assumed_positive.extend((!self.assumed_positive.contains(&name)).then_some(name));
                Ok(false)
            }
            Extraction::Impossible => Err(Error::input(format!(
                "{root} is not one power of `{spelling}` on a range that has negative values"
            ))
            .with_help(format!(
                "take the part with `{spelling} >= 0`, and the rest with `-{spelling}` in place of `{spelling}`"
            ))),
        }
    }

    /// `number^(above/index)`, if it needs no more than a square root.
    fn root(&self, id: Id, number: &RBig, above: i64, index: usize) -> Result<Surd> {
        if let Some(root) = form::exact_root(number, index) {
            return Ok(vec![(form::integer_power(&root, above)?, UBig::ONE)]);
        }
        let even = index.is_multiple_of(2);
        if even && *number < RBig::ZERO {
            return Err(Error::input(format!(
                "{} is an even root of a negative number",
                self.program.quote(id)
            )));
        }
        let square =
            even.then(|| form::exact_root(number, index / 2)).flatten().ok_or_else(|| {
                Error::input(format!(
                    "{} needs a root of a number that is not a square root",
                    self.program.quote(id)
                ))
                .with_help("write a constant in its place, or a decimal")
            })?;
        let (outside, inside) =
            radicals::simplify(square.numerator().unsigned_abs() * square.denominator());
        let root = RBig::from_parts(outside.into(), square.denominator().clone());
        Ok(vec![(root * form::integer_power(&square, (above - 1) / 2)?, inside)])
    }

    fn call(&self, id: Id, function: Function, argument: Id) -> Result<Meaning> {
        match function {
            Function::Circular(ratio) => {
                let (monomial, phase) = self.linear(id, argument, true)?;
                let complement = RBig::from_parts(1.into(), 2u8.into()) - &phase;
                let parts = [radicals::cosine(&phase), radicals::cosine(&complement)];
                // With no parameter, the cosine of pi/5 can do without its sine.
                let phase = match (parts, ratio, monomial.is_empty()) {
                    ([Some(cos), Some(sin)], ..) => [cos, sin],
                    ([Some(cos), _], Ratio::Cos | Ratio::Sec, true) => [cos, Surd::new()],
                    ([_, Some(sin)], Ratio::Sin | Ratio::Csc, true) => [Surd::new(), sin],
                    _ => return Err(self.bad_phase(id)),
                };
                Ok(Meaning::Circular(ratio, monomial, phase))
            }
            Function::Hyperbolic(ratio) => {
                Ok(Meaning::Hyperbolic(ratio, self.linear(id, argument, false)?.0))
            }
            Function::Exp => {
                Ok(Meaning::Term(vec![(RBig::ONE, UBig::ONE)], self.linear(id, argument, false)?.0))
            }
            _ => Err(self.transcendental(id)),
        }
    }

    fn bad_phase(&self, id: Id) -> Error {
        let message = format!(
            "the phase in {} has no sine in square roots of integers",
            self.program.quote(id)
        );
        Error::input(message)
            .with_help(format!("a phase must be a multiple of pi/12; {}", self.way_out()))
    }

    /// An argument as multiples of parameters, and a phase in half turns.
    fn linear(&self, id: Id, argument: Id, circular: bool) -> Result<(Monomial, RBig)> {
        let not_linear = || {
            let message = format!(
                "the argument in {} is not a sum of rational multiples of parameters",
                self.program.quote(id)
            );
            Error::input(message).with_help(self.way_out())
        };
        let form = self.forms.get(&argument).ok_or_else(not_linear)?;
        for atom in form.0.keys().flat_map(Powers::keys) {
            if let Atom::Symbol(name) = *atom {
                self.require_parameter(
                    name,
                    if circular { "in an angle" } else { "in an exponential" },
                )?;
            }
        }
        let (mut monomial, mut phase) = (Monomial::new(), RBig::ZERO);
        for (powers, multiple) in &form.0 {
            if !powers.values().all(RBig::is_one) {
                return Err(not_linear());
            }
            let generator = match (&powers.keys().copied().collect::<Vec<_>>()[..], circular) {
                ([Atom::Pi], true) => {
                    phase = multiple.clone();
                    continue;
                }
                ([], true) => return Err(self.bad_phase(id)),
                (&[symbol @ Atom::Symbol(_)], true) => (symbol, Role::Angle),
                (&[symbol @ Atom::Symbol(_)], false) => (symbol, Role::Exponential),
                (&[Atom::Pi, symbol], true) => {
                    // A whole turn is 2 pi.
                    monomial.push(((symbol, Role::Turns), multiple / RBig::from(2)));
                    continue;
                }
                ([.., Atom::Symbol(_), Atom::Symbol(_)], _) => {
                    return Err(not_linear()
                        .with_help(format!("give the frequency a value with {}", option("set"))));
                }
                _ => return Err(not_linear()),
            };
            monomial.push((generator, multiple.clone()));
        }
        Ok((monomial, phase))
    }
}
