//! Polynomials for LaTeX and for computer algebra systems.

use crate::expression::sympy_imports;
use crate::formula::Formula;
use crate::language::{Language, MACAULAY2_PRECISION};
use crate::names::{Identifier, Namespace};
use dashu_base::{BitTest, Sign, UnsignedAbs};
use implicitize_algebra::{MonomialOrder, Number};

/// Singular multiplies out a local frame, which cancels many digits. This precision, in decimal
/// digits, leaves those of a double.
const SINGULAR_REALS: &str = "(real, 60)";

/// Interpreters recurse once for each `+`, so a longer sum is written as a list of short ones.
const TERMS_PER_SUM: usize = 100;

/// Python refuses decimal literals past 4300 digits, but takes any in hexadecimal.
const PYTHON_DECIMAL_BITS: usize = 14_000;

/// The largest exponent that a Singular ring is sure to hold unless told otherwise.
const SINGULAR_EXPONENT: u64 = 32_767;

/// The largest characteristic of Singular's prime fields. A larger one makes a ring of residues.
const SINGULAR_PRIME: u64 = (1 << 31) - 1;

/// The script that defines each named formula. Those of `one_result` also make an ideal.
pub(super) fn write(
    named: &[(String, Formula)],
    one_result: bool,
    mut names: Namespace,
    language: Language,
) -> String {
    let modulus = named[0].1.variables().modulus();
    let mut text = preamble(named, modulus, &mut names, language);
    let local = names.fresh_stem(&["u", "q", "loc"]);
    let mut declared = 0;
    for (position, (name, formula)) in named.iter().enumerate() {
        text += &formula.label(language);
        let mut variables = names.spell(formula.variables());
        let locals = formula.frame().map(|frame| frame.expressions(&variables, language));
        for (i, value) in locals.into_iter().flatten().enumerate() {
            variables[i] = names.typeset(&format!("{local}{}", i + 1));
            text += &assignment(&variables[i], &value, i >= declared, language);
            declared = declared.max(i + 1);
        }
        let value = sum(*formula, &variables, language);
        text += &match language {
            Language::Text => format!("{value}\n"),
            Language::Latex if position + 1 == named.len() => format!("{value} = 0\n"),
            Language::Latex => format!("{value} = 0 \\\\\n"),
            _ => assignment(name, &value, true, language),
        };
    }
    if one_result && named.len() > 1 {
        let list = named.iter().map(|(name, _)| &**name).collect::<Vec<_>>().join(", ");
        let name = names.fresh_stem(&["F", "G", "equations"]);
        text += &match language {
            Language::Text | Language::Latex => String::new(),
            Language::Singular => format!("ideal {name} = {list};\n"),
            Language::Macaulay2 => format!("{name} = ideal({list});\n"),
            Language::Mathematica => assignment(&name, &format!("{{{list}}}"), true, language),
            _ => assignment(&name, &format!("[{list}]"), true, language),
        };
    }
    text
}

fn assignment(name: &str, value: &str, is_new: bool, language: Language) -> String {
    match language {
        Language::Singular if is_new => format!("poly {name} = {value};\n"),
        Language::Singular | Language::Macaulay2 | Language::Mathematica => {
            format!("{name} = {value};\n")
        }
        Language::Maple => format!("{name} := {value};\n"),
        Language::Latex => format!("{name} = {value} \\\\\n"),
        _ => format!("{name} = {value}\n"),
    }
}

/// The imports, symbols and ring.
fn preamble(
    named: &[(String, Formula)],
    modulus: Option<u64>,
    names: &mut Namespace,
    language: Language,
) -> String {
    // A language with no ring to declare is told of a prime field in a comment.
    let field_remark = modulus.filter(|_| language != Language::Text).map_or(String::new(), |p| {
        language.comment(&format!("the coefficients are integers modulo {p}"))
    });
    if language == Language::Sympy {
        return field_remark + &sympy_preamble(named, names);
    }
    let ring = names.fresh_stem(&["R", "S", "Ring"]);
    let list = names.targets().map(String::as_str).collect::<Vec<_>>().join(", ");
    let relation = |variable: &Identifier| match variable.number? {
        Number::SquareRoot(n) => Some(format!("{}^2 - {n}", variable.target)),
        Number::Pi => None,
    };
    let relations = names.variables.iter().filter_map(relation).collect::<Vec<_>>().join(", ");
    let (numerical, order) = match named[0].1 {
        Formula::Exact(polynomial) => (false, polynomial.order),
        Formula::Numerical(_) => (true, MonomialOrder::Grevlex),
    };
    let count = names.variables.len();
    let blocks = match order {
        MonomialOrder::Elimination(k) if 0 < k && k < count => Some((k, count - k)),
        _ => None,
    };
    match language {
        Language::Singular => {
            let mut order = match blocks {
                Some((first, second)) => format!("dp({first}), dp({second})"),
                None => if order == MonomialOrder::Lex { "lp" } else { "dp" }.into(),
            };
            let degree = named.iter().map(|(_, formula)| degree(*formula)).max().unwrap_or(0);
            if degree > SINGULAR_EXPONENT {
                order += &format!(", L({})", 4 * degree);
            }
            let field = match modulus {
                Some(p) if p > SINGULAR_PRIME => format!("(integer, {p})"),
                Some(p) => p.to_string(),
                None => if numerical { SINGULAR_REALS } else { "0" }.into(),
            };
            let declaration = format!("{field}, ({list}), ({order})");
            if relations.is_empty() {
                format!("ring {ring} = {declaration};\n")
            } else {
                format!("ring {ring}0 = {declaration};\nqring {ring} = std(ideal({relations}));\n")
            }
        }
        Language::Macaulay2 => {
            let order = match blocks {
                Some((first, second)) => format!(", MonomialOrder => {{{first}, {second}}}"),
                None => {
                    if order == MonomialOrder::Lex { ", MonomialOrder => Lex" } else { "" }.into()
                }
            };
            let field = match modulus {
                Some(p) => format!("ZZ/{p}"),
                None if numerical => format!("RR_{}", &MACAULAY2_PRECISION[1..]),
                None => "QQ".into(),
            };
            let quotient =
                if relations.is_empty() { relations } else { format!(" / ideal({relations})") };
            format!("{ring} = {field}[{list}{order}]{quotient};\n")
        }
        _ => field_remark,
    }
}

fn sympy_preamble(named: &[(String, Formula)], names: &Namespace) -> String {
    let numbers = || names.variables.iter().filter_map(|variable| variable.number);
    let imports = [
        ("Add", named.iter().any(|(_, formula)| term_count(*formula) > TERMS_PER_SUM)),
        ("pi", numbers().any(|number| matches!(number, Number::Pi))),
        ("sqrt", numbers().any(|number| matches!(number, Number::SquareRoot(_)))),
        ("symbols", true),
    ];
    let mut imports: Vec<&str> =
        imports.iter().filter(|import| import.1).map(|import| import.0).collect();
    let expressions = names.variables.iter().filter(|variable| variable.is_expression);
    imports.extend(expressions.flat_map(|variable| sympy_imports(variable.name)));
    imports.sort_unstable();
    imports.dedup();
    let is_symbol = |variable: &&Identifier| variable.number.is_none() && !variable.is_expression;
    let symbols = names.variables.iter().filter(is_symbol);
    let symbols: Vec<&str> = symbols.map(|variable| variable.target.as_str()).collect();
    let mut text = format!("from sympy import {}\n\n", imports.join(", "));
    if !symbols.is_empty() {
        text += &format!("{} = symbols(\"{}\")\n", symbols.join(", "), symbols.join(" "));
    }
    text
}

fn term_count(formula: Formula) -> usize {
    match formula {
        Formula::Exact(polynomial) => polynomial.poly.term_count(),
        Formula::Numerical(polynomial) => polynomial.coefficients.len(),
    }
}

fn degree(formula: Formula) -> u64 {
    match formula {
        Formula::Exact(polynomial) => polynomial.poly.degree(),
        Formula::Numerical(polynomial) => polynomial.monomials.degree(),
    }
}

/// The sign, the magnitude and the exponents of each term, in the order of writing.
fn terms(formula: Formula<'_>, language: Language) -> Vec<(bool, String, &[u32])> {
    match formula {
        Formula::Exact(polynomial) => {
            let (monomials, coefficients) =
                (polynomial.poly.monomials(), polynomial.poly.coefficients());
            let term = |i: usize| {
                let size = (&coefficients[i]).unsigned_abs();
                let hexadecimal =
                    language == Language::Sympy && size.bit_len() > PYTHON_DECIMAL_BITS;
                let digits = if hexadecimal { format!("{size:#x}") } else { size.to_string() };
                (coefficients[i].sign() == Sign::Negative, digits, &monomials[i])
            };
            monomials.ranking(polynomial.order).into_iter().rev().map(term).collect()
        }
        Formula::Numerical(polynomial) => {
            let terms = polynomial.coefficients.iter().zip(polynomial.monomials.iter());
            terms
                .filter(|(c, _)| **c != 0.0)
                .map(|(c, e)| (*c < 0.0, language.float(c.abs()), e))
                .collect()
        }
    }
}

fn sum(formula: Formula, variables: &[String], language: Language) -> String {
    let terms = terms(formula, language);
    let write = |terms| language.notation().sum(terms, variables, formula.coordinates());
    let [open, close] = match language {
        _ if terms.len() <= TERMS_PER_SUM => return write(terms),
        Language::Sympy => ["Add(", ")"],
        Language::Macaulay2 => ["sum {", "}"],
        _ => return write(terms),
    };
    let parts: Vec<String> = terms.chunks(TERMS_PER_SUM).map(|part| write(part.to_vec())).collect();
    format!("{open}\n    {}\n{close}", parts.join(",\n    "))
}
