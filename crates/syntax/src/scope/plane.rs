//! Curves in the plane that one formula gives: a polar `r = f(theta)`, or a complex `z = f(t)`.
//!
//! Either would have one coordinate and no equation, so no other reading is lost. It gets the
//! definitions of `x` and `y`.

use crate::names::{Name, is_customary_coordinate, spelled_out};
use crate::read::{Definition, Document};
use crate::tree::{Function, Id, Node, Operator, Ratio, Span, Tree};
use implicitize_base::{Control, Result};
use rustc_hash::{FxHashMap, FxHashSet};

const RADII: [&str; 2] = ["r", "rho"];
/// The names of a polar angle, likeliest first.
const ANGLES: [&str; 3] = ["theta", "phi", "t"];
const IMAGINARY_UNITS: [&str; 2] = ["i", "I"];
/// The highest power of a complex number.
const MAX_POWER: u32 = 100_000;

/// Adds `x` and `y` to a polar or a complex formula, and leaves any other text as it is.
pub(super) fn add_coordinates(
    text: &str,
    document: &mut Document,
    control: &Control,
) -> Result<()> {
    if document.declared.variables.is_some() {
        return Ok(());
    }
    let symbol = |node: &Node| if let Node::Symbol(name) = *node { Some(name) } else { None };
    let used: FxHashSet<Name> = document.tree.nodes.iter().filter_map(symbol).collect();
    let is_result = |&index: &usize| !used.contains(&document.definitions[index].name);
    let result = match (0..document.definitions.len()).filter(is_result).collect::<Vec<_>>()[..] {
        [] => None,
        [result] => Some(result),
        _ => return Ok(()),
    };
    let mut plane = Plane { text, document, used, control };
    match result {
        Some(result) if plane.split_complex(result)? => {}
        _ => plane.convert_polar(result),
    }
    Ok(())
}

struct Plane<'a> {
    text: &'a str,
    document: &'a mut Document,
    /// The names that occur in some expression.
    used: FxHashSet<Name>,
    control: &'a Control,
}

impl Plane<'_> {
    fn is_defined(&self, name: Name) -> bool {
        self.document.definitions.iter().any(|definition| definition.name == name)
    }

    /// The name with this spelling, if it occurs and has no value.
    fn free(&self, spelling: &str) -> Option<Name> {
        let is_set = |name: Name| self.document.values.iter().any(|&(set, _)| set == name);
        let name = self.document.tree.names.find(spelling)?;
        (self.used.contains(&name) && !self.is_defined(name) && !is_set(name)).then_some(name)
    }

    /// Defines two coordinates, and returns their names as text.
    fn define(&mut self, roots: [Id; 2], arguments: Vec<Name>, span: Span) -> [&'static str; 2] {
        let names = &self.document.tree.names;
        let is_taken = |name: &&str| names.find(name).is_some_and(|name| self.used.contains(&name));
        let spellings = if ["x", "y"].iter().any(is_taken) { ["X", "Y"] } else { ["x", "y"] };
        for (spelling, root) in spellings.into_iter().zip(roots) {
            let name = self.document.tree.names.intern(spelling);
            let arguments = arguments.clone();
            self.document.definitions.push(Definition { name, arguments, span, root });
        }
        spellings
    }

    /// `result` is the one definition that nothing uses. Without one, an equation may give the radius.
    fn convert_polar(&mut self, result: Option<usize>) {
        let Document { tree, definitions, equations, .. } = &*self.document;
        let is_coordinate = |name: Name| is_customary_coordinate(&tree.names[name]);
        let has_axes = definitions.iter().any(|definition| is_coordinate(definition.name))
            || ["x", "y"].iter().any(|axis| self.free(axis).is_some());
        let is_spherical = ANGLES[..2].iter().all(|angle| self.free(angle).is_some());
        if has_axes || is_spherical {
            return;
        }
        let customary = ANGLES.iter().find_map(|angle| self.free(angle));
        let (radius, arguments, span) = match (result.map(|i| &definitions[i]), equations.first()) {
            (Some(definition), _)
                if RADII.contains(&&*spelled_out(&tree.names[definition.name])) =>
            {
                let angle = match definition.arguments[..] {
                    [] => customary,
                    [angle] => Some(angle),
                    _ => None,
                };
                let Some(angle) = angle else { return };
                (definition.name, vec![angle], definition.span)
            }
            (None, Some(&equation)) => {
                let radius = RADII.iter().find_map(|radius| self.free(radius));
                let (Some(radius), Some(angle)) = (radius, customary) else { return };
                (radius, vec![angle, radius], tree.spans[equation])
            }
            _ => return,
        };
        let angle = arguments[0];
        // `r(t)` is also the usual name of a vector, so `t` counts as an angle only beside a wave.
        let is_wave = |node: &Node| matches!(node, Node::Call(Function::Circular(_), _));
        if &tree.names[angle] == "t" && !tree.nodes.iter().any(is_wave) {
            return;
        }
        let tree = &mut self.document.tree;
        let roots = [Ratio::Cos, Ratio::Sin].map(|ratio| {
            let [radius, angle] = [radius, angle].map(|name| tree.push(Node::Symbol(name), span));
            let direction = tree.push(Node::Call(Function::Circular(ratio), angle), span);
            tree.push(Node::Binary(Operator::Multiply, radius, direction), span)
        });
        let [x, y] = self.define(roots, arguments, span);
        let [r, angle] = [radius, angle].map(|name| &self.document.tree.names[name]);
        self.control.note(format_args!(
            "reading polar coordinates: {x} = {r} cos({angle}), {y} = {r} sin({angle})"
        ));
    }

    /// Replaces the definition `result` by its real and imaginary parts, if it is complex.
    fn split_complex(&mut self, result: usize) -> Result<bool> {
        let Document { declared, chosen_parameters, definitions, tree, .. } = &*self.document;
        let is_declared = |name: Name| {
            let arguments = definitions.iter().flat_map(|definition| &definition.arguments);
            let listed = chosen_parameters.iter().flatten().chain(arguments).copied();
            declared.all().chain(listed).any(|other| other == name)
        };
        let unit = IMAGINARY_UNITS.iter().find_map(|unit| self.free(unit));
        let Some(unit) = unit.filter(|&unit| !is_declared(unit)) else { return Ok(false) };
        let values: FxHashMap<Name, Id> = definitions.iter().map(|d| (d.name, d.root)).collect();
        let euler = ["e", "E"].map(|e| self.free(e).filter(|&e| !is_declared(e)));
        let Definition { name, ref arguments, span, root } = definitions[result];
        let arguments = arguments.clone();
        // In `z = t + i; w = z^2` both are coordinates, unless `i` stands where no constant could.
        let has_second_coordinate = definitions
            .iter()
            .any(|other| other.name != name && matches!(&tree.names[other.name], "x" | "y" | "z"));

        let count = tree.nodes.len();
        let mut parts = Splitter {
            tree: &mut self.document.tree,
            span,
            euler,
            complex: FxHashMap::default(),
            has_complex_exponent: false,
        };
        let mut fault = None;
        // Operands and named parts were read before their uses.
        for id in 0..count {
            parts.span = parts.tree.spans[id];
            let value = match parts.tree.nodes[id] {
                Node::Symbol(name) if name == unit => Some([None, Some(parts.number(1))]),
                Node::Symbol(name) => {
                    values.get(&name).and_then(|id| parts.complex.get(id)).copied()
                }
                ref node
                    if node.operands().iter().flatten().any(|a| parts.complex.contains_key(a)) =>
                {
                    let value = parts.of(node.clone());
                    fault = fault.or(value.is_none().then_some(parts.span));
                    value
                }
                _ => None,
            };
            parts.complex.extend(value.map(|value| (id, value)));
        }
        if has_second_coordinate && !parts.has_complex_exponent {
            self.document.tree.truncate(count);
            return Ok(false);
        }
        if let Some(place) = fault {
            let message =
                format!("`{}` has no real and imaginary parts here", place.quote(self.text));
            return Err(place.error(self.text, message).with_help(
                "a complex formula may have +, -, *, /, whole powers, exp, abs, and the circular \
                 and hyperbolic functions",
            ));
        }
        let Some(&value) = parts.complex.get(&root) else { return Ok(false) };
        let roots = value.map(|part| part.unwrap_or_else(|| parts.number(0)));
        let complex = parts.complex;
        if let Some(&tie) = self.document.equations.iter().find(|tie| complex.contains_key(tie)) {
            let message = "an equation beside a complex formula must be real";
            return Err(self.document.tree.spans[tie].error(self.text, message));
        }
        self.document.definitions.retain(|definition| !complex.contains_key(&definition.root));
        let [x, y] = self.define(roots, arguments, span);
        let [z, i] = [name, unit].map(|name| &self.document.tree.names[name]);
        self.control.note(format_args!("reading a complex formula: {z} = {x} + {i} {y}"));
        Ok(true)
    }
}

/// A real and an imaginary part. `None` stands for zero.
type Complex = [Option<Id>; 2];

/// Complex arithmetic on pairs of real expressions.
struct Splitter<'a> {
    tree: &'a mut Tree,
    /// The place of the node that is being split.
    span: Span,
    /// The names that stand for Euler's number.
    euler: [Option<Name>; 2],
    /// The parts of each node that holds the imaginary unit.
    complex: FxHashMap<Id, Complex>,
    has_complex_exponent: bool,
}

impl Splitter<'_> {
    fn number(&mut self, value: i32) -> Id {
        self.tree.number(value, self.span)
    }

    fn binary(&mut self, operator: Operator, a: Id, b: Id) -> Id {
        self.tree.push(Node::Binary(operator, a, b), self.span)
    }

    fn parts(&self, id: Id) -> Complex {
        self.complex.get(&id).copied().unwrap_or([Some(id), None])
    }

    fn negated(&mut self, a: Option<Id>) -> Option<Id> {
        Some(self.tree.push(Node::Negate(a?), self.span))
    }

    fn add(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        a.zip(b).map(|(a, b)| self.binary(Operator::Add, a, b)).or(a).or(b)
    }

    fn times(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        Some(self.binary(Operator::Multiply, a?, b?))
    }

    fn product(&mut self, [a, b]: Complex, [c, d]: Complex) -> Complex {
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(p, q)| self.times(p, q));
        let minus_bd = self.negated(bd);
        [self.add(ac, minus_bd), self.add(ad, bc)]
    }

    fn squared_modulus(&mut self, [a, b]: Complex) -> Id {
        let [aa, bb] = [a, b].map(|part| self.times(part, part));
        self.add(aa, bb).unwrap_or_else(|| self.number(0))
    }

    fn quotient(&mut self, above: Complex, below: Complex) -> Complex {
        let (above, divisor) = match below {
            [Some(real), None] => (above, real),
            [c, d] => {
                let conjugate = [c, self.negated(d)];
                (self.product(above, conjugate), self.squared_modulus(below))
            }
        };
        above.map(|part| Some(self.binary(Operator::Divide, part?, divisor)))
    }

    /// The even and the odd function of `kind`, such as the cosine and the sine.
    fn waves(&mut self, kind: fn(Ratio) -> Function, a: Option<Id>) -> [Option<Id>; 2] {
        let Some(a) = a else { return [Some(self.number(1)), None] };
        [Ratio::Cos, Ratio::Sin]
            .map(|ratio| Some(self.tree.push(Node::Call(kind(ratio), a), self.span)))
    }

    fn exp(&mut self, [a, b]: Complex) -> Complex {
        self.has_complex_exponent = true;
        let direction = self.waves(Function::Circular, b);
        let Some(a) = a else { return direction };
        let size = self.tree.push(Node::Call(Function::Exp, a), self.span);
        direction.map(|part| self.times(Some(size), part))
    }

    /// A circular or hyperbolic ratio, by the addition formulas.
    fn ratio(&mut self, ratio: Ratio, [a, b]: Complex, is_circular: bool) -> Complex {
        self.has_complex_exponent = true;
        let kinds: [fn(Ratio) -> Function; 2] = [Function::Hyperbolic, Function::Circular];
        let [even_a, odd_a] = self.waves(kinds[usize::from(is_circular)], a);
        let [even_b, odd_b] = self.waves(kinds[usize::from(!is_circular)], b);
        let odd_odd = self.times(odd_a, odd_b);
        let odd_odd = if is_circular { self.negated(odd_odd) } else { odd_odd };
        let cos = [self.times(even_a, even_b), odd_odd];
        let sin = [self.times(odd_a, even_b), self.times(even_a, odd_b)];
        let one = [Some(self.number(1)), None];
        match ratio {
            Ratio::Sin => sin,
            Ratio::Cos => cos,
            Ratio::Tan => self.quotient(sin, cos),
            Ratio::Cot => self.quotient(cos, sin),
            Ratio::Sec => self.quotient(one, cos),
            Ratio::Csc => self.quotient(one, sin),
        }
    }

    /// The value of an exponent that is written as a whole number.
    fn whole_number(&self, id: Id) -> Option<i32> {
        let (sign, id) = if let Node::Negate(a) = self.tree.nodes[id] { (-1, a) } else { (1, id) };
        let Node::Number(value) = &self.tree.nodes[id] else { return None };
        let value =
            i32::try_from(value.numerator()).ok().filter(|_| value.denominator().is_one())?;
        (value.unsigned_abs() <= MAX_POWER).then_some(sign * value)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Option<Complex> {
        if !self.complex.contains_key(&base) {
            let mut parts = self.parts(exponent);
            if !matches!(self.tree.nodes[base], Node::Symbol(e) if self.euler.contains(&Some(e))) {
                let logarithm = self.tree.push(Node::Call(Function::Log, base), self.span);
                parts = parts.map(|part| self.times(part, Some(logarithm)));
            }
            return Some(self.exp(parts));
        }
        let exponent = self.whole_number(exponent)?;
        let one = [Some(self.number(1)), None];
        let mut power = one;
        for bit in (0..u32::BITS - exponent.unsigned_abs().leading_zeros()).rev() {
            power = self.product(power, power);
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = self.product(power, self.parts(base));
            }
        }
        Some(if exponent < 0 { self.quotient(one, power) } else { power })
    }

    /// The parts of a node with a complex operand, if it has such parts.
    fn of(&mut self, node: Node) -> Option<Complex> {
        Some(match node {
            Node::Negate(a) => self.parts(a).map(|part| self.negated(part)),
            Node::Call(Function::Exp, a) => self.exp(self.parts(a)),
            Node::Call(Function::Circular(ratio), a) => self.ratio(ratio, self.parts(a), true),
            Node::Call(Function::Hyperbolic(ratio), a) => self.ratio(ratio, self.parts(a), false),
            Node::Call(Function::Abs, a) => {
                let square = self.squared_modulus(self.parts(a));
                let (one, two) = (self.number(1), self.number(2));
                let half = self.binary(Operator::Divide, one, two);
                [Some(self.binary(Operator::Power, square, half)), None]
            }
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), a, b) => {
                let (left, mut right) = (self.parts(a), self.parts(b));
                if operator == Operator::Subtract {
                    right = right.map(|part| self.negated(part));
                }
                [0, 1].map(|k| self.add(left[k], right[k]))
            }
            Node::Binary(Operator::Multiply, a, b) => self.product(self.parts(a), self.parts(b)),
            Node::Binary(Operator::Divide, a, b) => self.quotient(self.parts(a), self.parts(b)),
            Node::Binary(Operator::Power, base, exponent) => self.power(base, exponent)?,
            _ => return None,
        })
    }
}
