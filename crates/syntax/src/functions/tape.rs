//! Expressions as straight-line programs.

use super::scalar::Scalar;
use crate::exact;
use crate::names::Name;
use crate::scope::Program;
use crate::tree::{Function, Id, Node, Operator, Ratio};
use dashu_base::Approximation;
use implicitize_algebra::RBig;
use implicitize_base::{Control, Error, Result, constant_set_to};
use rustc_hash::FxHashMap;

/// A power with a larger denominator than this is taken by logarithms, which is more accurate.
const MAX_ROOT_INDEX: u32 = 99;

/// One instruction. Its operands are the results of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Step {
    /// The bits of the nearest double, and whether that is exact.
    Constant(u64, bool),
    Parameter(usize),
    Negate(usize),
    Call(Function, usize),
    Binary(Operator, usize, usize),
    /// A power with this numerator and denominator.
    Power(usize, i32, u32),
}

/// Steps that compute some outputs, with each repeated part computed once.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tape {
    steps: Vec<Step>,
    outputs: Vec<usize>,
}

impl Tape {
    /// The tape of `roots` as functions of `parameters`. Any other symbol is an error.
    pub fn new(
        program: &Program,
        roots: &[Id],
        parameters: &[Name],
        control: &Control,
    ) -> Result<Self> {
        let nodes = &program.tree.nodes;
        let order = program.tree.schedule(program.text, roots)?;
        let exponents = exact::rational_exponents(program, &order, control)?;
        let (mut steps, mut known) = (Vec::new(), FxHashMap::default());
        let mut results = vec![0; nodes.len()];
        for id in order {
            let step = match nodes[id] {
                Node::Number(ref value) => {
                    constant(value).map_err(|error| program.mark(id, error))?
                }
                Node::Pi => Step::Constant(std::f64::consts::PI.to_bits(), false),
                Node::Symbol(name) => match parameters.iter().position(|&p| p == name) {
                    Some(position) => Step::Parameter(position),
                    None => return Err(needs_value(program, id, name)),
                },
                Node::Defined(_, root) => steps[results[root]],
                Node::Negate(a) => Step::Negate(results[a]),
                Node::Call(function, a) => Step::Call(function, results[a]),
                Node::Binary(operator, a, b) => match exponents.get(&id).and_then(small_fraction) {
                    Some((above, below)) => Step::Power(results[a], above, below),
                    None => Step::Binary(operator, results[a], results[b]),
                },
            };
            results[id] = *known.entry(step).or_insert_with(|| {
                steps.push(step);
                steps.len() - 1
            });
        }
        Ok(Self { steps, outputs: roots.iter().map(|&root| results[root]).collect() })
    }

    pub fn evaluate<'a, S: Scalar>(
        &'a self,
        point: &[S],
        values: &'a mut Vec<S>,
    ) -> impl ExactSizeIterator<Item = S> + use<'a, S> {
        values.clear();
        for &step in &self.steps {
            let at = |index: usize| values[index].clone();
            let value = match step {
                Step::Constant(bits, exact) => S::constant(f64::from_bits(bits), exact),
                Step::Parameter(index) => point[index].clone(),
                Step::Negate(a) => -at(a),
                Step::Call(function, a) => call(function, at(a)),
                Step::Binary(operator, a, b) => binary(operator, at(a), at(b)),
                Step::Power(a, above, 1) => at(a).powi(above),
                Step::Power(a, 1, below) => at(a).root(below),
                Step::Power(a, above, below) => at(a).root(below).powi(above),
            };
            values.push(value);
        }
        self.outputs.iter().map(|&output| values[output].clone())
    }
}

fn needs_value(program: &Program, id: Id, name: Name) -> Error {
    let name = &program.tree.names[name];
    (program.error(id, format!("the constant `{name}` needs a value")))
        .with_help(format!("give one as with {}", constant_set_to(name, 2)))
}

fn constant(value: &RBig) -> Result<Step> {
    let rounded = value.to_f64();
    let exact = matches!(rounded, Approximation::Exact(_));
    match rounded.value() {
        value if value.is_finite() => Ok(Step::Constant(value.to_bits(), exact)),
        _ => Err(Error::input("this number is too large for double precision")),
    }
}

fn small_fraction(exponent: &RBig) -> Option<(i32, u32)> {
    let below = u32::try_from(exponent.denominator()).ok().filter(|&q| q <= MAX_ROOT_INDEX)?;
    Some((exponent.numerator().try_into().ok()?, below))
}

fn binary<S: Scalar>(operator: Operator, a: S, b: S) -> S {
    match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => (a.ln() * b).exp(),
        Operator::Atan2 => a.atan2(b),
    }
}

fn call<S: Scalar>(function: Function, x: S) -> S {
    let number = |value| S::constant(value, true);
    let one = || number(1.0);
    let cosh = |x: S| (x.clone().exp() + (-x).exp()) * number(0.5);
    let complement = |x: &S| ((one() - x.clone()) * (one() + x.clone())).root(2);
    match function {
        Function::Circular(Ratio::Sin) => x.sin(),
        Function::Circular(Ratio::Cos) => x.cos(),
        Function::Circular(Ratio::Tan) => x.clone().sin() / x.cos(),
        Function::Circular(Ratio::Cot) => x.clone().cos() / x.sin(),
        Function::Circular(Ratio::Sec) => one() / x.cos(),
        Function::Circular(Ratio::Csc) => one() / x.sin(),
        Function::Hyperbolic(Ratio::Sin) => x.sinh(),
        Function::Hyperbolic(Ratio::Cos) => cosh(x),
        Function::Hyperbolic(Ratio::Tan) => x.tanh(),
        Function::Hyperbolic(Ratio::Cot) => one() / x.tanh(),
        Function::Hyperbolic(Ratio::Sec) => one() / cosh(x),
        Function::Hyperbolic(Ratio::Csc) => one() / x.sinh(),
        Function::Exp => x.exp(),
        Function::Log => x.ln(),
        Function::Log2 => x.ln() / S::constant(std::f64::consts::LN_2, false),
        Function::Log10 => x.ln() / S::constant(std::f64::consts::LN_10, false),
        Function::Asin => x.clone().atan2(complement(&x)),
        Function::Acos => complement(&x).atan2(x),
        Function::Atan => x.atan2(one()),
        Function::Asinh => x.asinh(),
        Function::Acosh => (x.clone() + (x.clone() - one()).root(2) * (x + one()).root(2)).ln(),
        Function::Atanh => ((one() + x.clone()) / (one() - x)).ln() * number(0.5),
        Function::Abs => x.abs(),
        Function::Sign => x.sign(),
    }
}
