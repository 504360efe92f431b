//! Functions for the value and the gradient, in C, GLSL and Rust.

use crate::formula::{Formula, Frame, Numerical};
use crate::horner::{Body, Term};
use crate::language::Language;
use crate::names::Namespace;
use crate::single::{SINGLE_RANGE, fits_single, underflows};
use dashu_base::{BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, Number, RBig, UBig, Variables};
use implicitize_base::{Error, Result};
use implicitize_syntax::number_named;
use std::collections::BTreeMap;

/// The binary exponents that coefficients may have in double precision. They stop short of its ends,
/// to leave room for derivatives and powers.
const DOUBLE_RANGE: usize = 960;

/// The bits after the point to which a square root is folded into a coefficient, beyond the
/// height of the polynomial, which bounds what `a - b*sqrt(2)` can cancel.
const GUARD_BITS: usize = 128;

/// A polynomial whose variables are all arguments.
struct Function<'a> {
    name: &'a str,
    arguments: Vec<String>,
    formula: Formula<'a>,
    terms: Vec<Term>,
}

pub(super) fn write(
    named: &[(String, Formula)],
    mut names: Namespace,
    language: Language,
) -> Result<String> {
    let (stem, output) = (names.fresh_stem(&["h", "tmp"]), names.fresh_stem(&["gradient"]));
    let mut parts = Vec::new();
    for (name, formula) in named {
        let variables = formula.variables();
        let is_argument = |&v: &usize| value(variables, v, 0).is_none();
        let kept: Vec<usize> = (0..variables.count()).filter(is_argument).collect();
        let spelled = names.spell(variables);
        let arguments = kept.iter().map(|&v| spelled[v].clone()).collect();
        let (mut terms, halvings) = terms(*formula, &kept, language)?;
        let mut text = formula.label(language);
        if let (Formula::Numerical(numerical), Language::Glsl) = (formula, language) {
            terms.retain(|&(_, coefficient)| !underflows(coefficient));
            text += &language.comment(&single_precision_remark(numerical, &terms)?);
        }
        if halvings > 0 {
            text += &language.comment(&format!(
                "{name} is the polynomial divided by 2^{halvings}, to fit the number format"
            ));
        }
        let function = Function { name, arguments, formula: *formula, terms };
        parts.push(text + &function.value(&stem, language));
        parts.push(function.gradient(&stem, &output, language));
    }
    Ok(parts.join("\n"))
}

/// The terms in the `kept` variables, with the numbers among the others multiplied in, and the
/// power of two by which all were divided.
fn terms(formula: Formula, kept: &[usize], language: Language) -> Result<(Vec<Term>, usize)> {
    let range = if language == Language::Glsl { SINGLE_RANGE } else { DOUBLE_RANGE };
    let (monomials, coefficients): (_, Vec<RBig>) = match formula {
        Formula::Exact(p) => {
            (p.poly.monomials(), p.poly.coefficients().iter().cloned().map(RBig::from).collect())
        }
        Formula::Numerical(p) => (
            p.monomials,
            p.coefficients.iter().map(|&c| RBig::try_from(c).unwrap_or_default()).collect(),
        ),
    };
    let height = coefficients.iter().map(size).max().unwrap_or(0);
    let variables = formula.variables();
    let values: Vec<_> = (0..variables.count()).map(|v| value(variables, v, 2 * height)).collect();
    let mut sums = BTreeMap::<Vec<u32>, RBig>::new();
    for (exponents, mut c) in monomials.iter().zip(coefficients) {
        for (value, &e) in values.iter().zip(exponents) {
            value.iter().for_each(|value| c *= value.pow(e as _));
        }
        *sums.entry(kept.iter().map(|&v| exponents[v]).collect()).or_default() += c;
    }
    sums.retain(|_, c| !c.is_zero());
    let (least, most) =
        (sums.values().map(size).min().unwrap_or(0), sums.values().map(size).max().unwrap_or(0));
    let halvings = if most > range { (least + most) / 2 } else { 0 };
    if most - halvings > range {
        return Err(too_wide(language));
    }
    let divisor = RBig::from(UBig::ONE << halvings);
    Ok((sums.into_iter().map(|(e, c)| (e, (c / &divisor).to_f64().value())).collect(), halvings))
}

fn too_wide(language: Language) -> Error {
    Error::limit(format!("the coefficients do not fit the numbers of `{language}`"))
        .with_help("scale the coordinates so that the shape has about unit size")
}

/// What single precision does to a numerical result. Fails if it cannot hold the numbers at all.
fn single_precision_remark(numerical: &Numerical, terms: &[Term]) -> Result<String> {
    if !fits_single(terms.iter().map(|term| term.1)) {
        return Err(too_wide(Language::Glsl));
    }
    let Some(Frame { origin, axes }) = &numerical.frame else {
        return Ok("rounded to single precision, which keeps at most 7 digits".into());
    };
    let origin_fits = fits_single(origin.iter().copied().chain([1.0]));
    if !origin_fits || !axes.iter().all(|row| fits_single(row.iter().copied())) {
        return Err(too_wide(Language::Glsl));
    }
    // Near the shape the local coordinates are at most about 1. In units of rounding, each is off by
    // its distance from zero, since both the point and the origin are rounded before they cancel.
    let local_error =
        |row: &Vec<f64>| 1.0 + row.iter().zip(origin).map(|(a, o)| (a * o).abs()).sum::<f64>();
    let errors: Vec<f64> = axes.iter().map(local_error).collect();
    let term_error = |(exponents, c): &Term| {
        c.abs()
            * (1.0
                + exponents
                    .iter()
                    .zip(&errors)
                    .map(|(&e, error)| f64::from(e) * error)
                    .sum::<f64>())
    };
    let error = f64::from(f32::EPSILON) * terms.iter().map(term_error).sum::<f64>();
    Ok(format!(
        "rounded to single precision, which may change the value near the shape by about {error:.0e}"
    ))
}

/// About the number of bits before the point.
fn size(number: &RBig) -> usize {
    (number.numerator().unsigned_abs().bit_len() + 1).saturating_sub(number.denominator().bit_len())
}

/// The value of a variable that is a real number. That of a square root has this many `bits`, and any
/// other those of a double.
fn value(variables: &Variables, index: usize, bits: usize) -> Option<RBig> {
    let Some(number) = variables.number(index) else {
        return RBig::try_from(number_named(&variables.names()[index])?).ok();
    };
    Some(match number {
        Number::Pi => RBig::try_from(std::f64::consts::PI).unwrap_or_default(),
        Number::SquareRoot(radicand) => {
            let (radicand, bits) = (radicand.unsigned_abs(), bits + GUARD_BITS);
            RBig::from_parts(IBig::from((radicand << (2 * bits)).nth_root(2)), UBig::ONE << bits)
        }
    })
}

impl Function<'_> {
    /// The body so far, and the names that the exponents refer to.
    fn start<'a>(&self, stem: &'a str, language: Language) -> (Body<'a>, Vec<String>) {
        let (mut body, mut variables) = (Body::new(language, stem), self.arguments.clone());
        let locals = self.formula.frame().map(|frame| frame.expressions(&self.arguments, language));
        for (variable, value) in variables.iter_mut().zip(locals.unwrap_or_default()) {
            *variable = body.bind(&value);
        }
        (body, variables)
    }

    fn value(&self, stem: &str, language: Language) -> String {
        let (mut body, variables) = self.start(stem, language);
        let value = body.polynomial(self.terms.clone(), &variables);
        let (name, arguments) = (self.name, self.argument_list(language));
        let (head, end) = match language {
            Language::Rust => (format!("pub fn {name}({arguments}) -> f64"), value),
            Language::Glsl => (format!("float {name}({arguments})"), format!("return {value};")),
            _ => (format!("double {name}({arguments})"), format!("return {value};")),
        };
        self.definition(&head, format!("{}    {end}\n", body.statements), stem, language)
    }

    fn gradient(&self, stem: &str, output: &str, language: Language) -> String {
        let (mut body, variables) = self.start(stem, language);
        let count = self.formula.coordinates();
        let mut partials: Vec<String> =
            (0..count).map(|v| body.polynomial(self.derivative(v), &variables)).collect();
        if let Some(frame) = self.formula.frame() {
            let local: Vec<String> = partials.iter().map(|partial| body.bind(partial)).collect();
            let column = |j: usize| frame.axes.iter().map(move |row| row[j]).zip(local.clone());
            partials = (0..count).map(|j| language.combination(column(j))).collect();
        }
        let (name, arguments) = (format!("{}_gradient", self.name), self.argument_list(language));
        let list = format!("\n        {}\n    ", partials.join(",\n        "));
        let (head, end) = match language {
            Language::Rust => {
                (format!("pub fn {name}({arguments}) -> [f64; {count}]"), format!("    [{list}]\n"))
            }
            Language::Glsl => {
                let vector = if (2..=4).contains(&count) {
                    format!("vec{count}")
                } else {
                    format!("float[{count}]")
                };
                (format!("{vector} {name}({arguments})"), format!("    return {vector}({list});\n"))
            }
            _ => {
                let store = |(v, partial)| format!("    {output}[{v}] = {partial};\n");
                (
                    format!("void {name}({arguments}, double {output}[{count}])"),
                    partials.iter().enumerate().map(store).collect(),
                )
            }
        };
        self.definition(&head, body.statements + &end, stem, language)
    }

    fn derivative(&self, variable: usize) -> Vec<Term> {
        let lowered = |(exponents, c): &Term| {
            let mut exponents = exponents.clone();
            let power = exponents[variable];
            exponents[variable] = power.checked_sub(1)?;
            Some((exponents, c * f64::from(power)))
        };
        self.terms.iter().filter_map(lowered).collect()
    }

    fn argument_list(&self, language: Language) -> String {
        let declare = |name: &String| match language {
            Language::Rust => format!("{name}: f64"),
            Language::Glsl => format!("float {name}"),
            _ => format!("double {name}"),
        };
        self.arguments.iter().map(declare).collect::<Vec<_>>().join(", ")
    }

    /// The whole function, which compiles without warnings though it may not use every name.
    fn definition(&self, head: &str, body: String, stem: &str, language: Language) -> String {
        let words: Vec<&str> =
            body.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();
        let uses = |name: &str| words.iter().filter(|&&word| word == name).take(2).count();
        let framed =
            if self.formula.frame().is_some() { 2 * self.formula.coordinates() } else { 0 };
        let locals = (1..=framed).map(|i| format!("{stem}{i}")).filter(|name| uses(name) == 1);
        let unused: Vec<String> =
            self.arguments.iter().filter(|name| uses(name) == 0).cloned().chain(locals).collect();
        match language {
            Language::Rust => {
                let has_capital = self.arguments.iter().any(|name| {
                    name.contains(|c: char| c.is_ascii_uppercase()) || name.contains("__")
                });
                let lints =
                    [("non_snake_case", has_capital), ("unused_variables", !unused.is_empty())];
                let allowed: String = lints
                    .iter()
                    .filter(|lint| lint.1)
                    .map(|lint| format!("#[allow({})]\n", lint.0))
                    .collect();
                format!("{allowed}{head} {{\n{body}}}\n")
            }
            Language::C => {
                let last = body.find("    return ").unwrap_or(body.len());
                let discarded: String =
                    unused.iter().map(|name| format!("    (void){name};\n")).collect();
                format!("{head} {{\n{}{discarded}{}}}\n", &body[..last], &body[last..])
            }
            _ => format!("{head} {{\n{body}}}\n"),
        }
    }
}
