//! Nested multiplication as straight-line code.

use crate::language::Language;
use std::collections::BTreeMap;

/// An expression longer than this gets a name, which keeps lines short and nesting shallow.
const LONGEST_EXPRESSION: usize = 60;

/// Powers up to this are written as repeated factors. Higher ones are made by squaring.
const LONGEST_REPEAT: u32 = 3;

/// Exponents and a nonzero coefficient.
pub(super) type Term = (Vec<u32>, f64);

/// The statements of one function.
pub(super) struct Body<'a> {
    language: Language,
    /// What the names of intermediate values start with.
    stem: &'a str,
    count: usize,
    powers: BTreeMap<(String, u32), String>,
    pub statements: String,
}

/// An expression, and whether it needs brackets to be a factor.
struct Expression {
    text: String,
    is_sum: bool,
}

impl<'a> Body<'a> {
    pub fn new(language: Language, stem: &'a str) -> Self {
        Self { language, stem, count: 0, powers: BTreeMap::new(), statements: String::new() }
    }

    /// Gives `value` a new name.
    pub fn bind(&mut self, value: &str) -> String {
        self.count += 1;
        let name = format!("{}{}", self.stem, self.count);
        let declaration = match self.language {
            Language::Rust => "let",
            Language::Glsl => "float",
            _ => "const double",
        };
        self.statements += &format!("    {declaration} {name} = {value};\n");
        name
    }

    /// An expression for the polynomial, in Horner form in each variable in turn.
    pub fn polynomial(&mut self, mut terms: Vec<Term>, variables: &[String]) -> String {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        self.nest(&terms, variables, 0).text
    }

    /// The sum of sorted `terms`, which agree in their exponents before `level`, without those.
    fn nest(&mut self, terms: &[Term], variables: &[String], level: usize) -> Expression {
        let occurs = |&v: &usize| terms.iter().any(|(exponents, _)| exponents[v] > 0);
        let Some(v) = (level..variables.len()).find(occurs) else {
            let constant = terms.iter().fold(0.0, |sum, term| sum + term.1);
            return Expression { text: self.language.float(constant), is_sum: false };
        };
        let mut reached: Option<(Expression, u32)> = None;
        for group in terms.chunk_by(|a, b| a.0[v] == b.0[v]) {
            let (exponent, coefficient) = (group[0].0[v], self.nest(group, variables, v + 1));
            let sum = match reached {
                None => coefficient,
                Some((sum, above)) => {
                    let product = self.times(sum, &variables[v], above - exponent).text;
                    let text = match coefficient.text.strip_prefix('-') {
                        _ if coefficient.is_sum => format!("{product} + ({})", coefficient.text),
                        Some(magnitude) => format!("{product} - {magnitude}"),
                        None => format!("{product} + {}", coefficient.text),
                    };
                    Expression { text, is_sum: true }
                }
            };
            reached = Some((self.shortened(sum), exponent));
        }
        let zero = || (Expression { text: self.language.float(0.0), is_sum: false }, 0);
        let (sum, exponent) = reached.unwrap_or_else(zero);
        self.times(sum, &variables[v], exponent)
    }

    fn shortened(&mut self, expression: Expression) -> Expression {
        if expression.text.len() <= LONGEST_EXPRESSION {
            return expression;
        }
        Expression { text: self.bind(&expression.text), is_sum: false }
    }

    fn times(&mut self, factor: Expression, variable: &str, exponent: u32) -> Expression {
        if exponent == 0 {
            return factor;
        }
        let power = self.power(variable, exponent);
        let text = match &*factor.text {
            "1.0" => power,
            "-1.0" => format!("-{power}"),
            text if factor.is_sum => format!("({text}) * {power}"),
            text => format!("{text} * {power}"),
        };
        Expression { text, is_sum: false }
    }

    fn power(&mut self, variable: &str, exponent: u32) -> String {
        if exponent <= LONGEST_REPEAT {
            return vec![variable; exponent as usize].join(" * ");
        }
        let key = (variable.to_owned(), exponent);
        if let Some(name) = self.powers.get(&key) {
            return name.clone();
        }
        let half = self.power(variable, exponent / 2);
        let odd = if exponent % 2 == 1 { format!(" * {variable}") } else { String::new() };
        let name = self.bind(&format!("{half} * {half}{odd}"));
        self.powers.insert(key, name.clone());
        name
    }
}
