//! Names that a target language accepts.

use crate::expression::translated;
use crate::language::Language;
use implicitize_algebra::{Number, Variables};
use implicitize_syntax::{GREEK, is_expression, number_named, spelled_out, split_index};

/// One variable of an export.
pub(super) struct Identifier<'a> {
    /// What the polynomial calls it.
    pub name: &'a str,
    /// The number that it stands for, unless it is free.
    pub number: Option<Number<'a>>,
    /// Whether it is a function of constants or a number other than those, such as `cos(delta)`.
    pub is_expression: bool,
    /// What the target calls it.
    pub target: String,
}

/// The identifiers of one export.
pub(super) struct Namespace<'a> {
    language: Language,
    pub variables: Vec<Identifier<'a>>,
    /// The stems of the names that the export itself brings in.
    stems: Vec<String>,
}

impl<'a> Namespace<'a> {
    /// The identifiers for the variables of several polynomials, which are matched by name.
    pub fn new(lists: impl Iterator<Item = &'a Variables>, language: Language) -> Self {
        let mut names = Self { language, variables: Vec::new(), stems: Vec::new() };
        for list in lists {
            for (index, name) in list.names().iter().enumerate() {
                if names.find(name).is_none() {
                    let number = list.number(index);
                    let is_expression = number.is_none()
                        && index >= list.coordinates().len()
                        && is_expression(name);
                    let can_stay = number.is_none() && accepts(language, name);
                    let target = if can_stay { name.clone() } else { String::new() };
                    names.variables.push(Identifier { name, number, is_expression, target });
                }
            }
        }
        // Names that can stay have the first claim.
        for i in 0..names.variables.len() {
            let variable = &names.variables[i];
            if variable.target.is_empty() {
                // The symbols of an expression come before it, so they have their names by now.
                let spell =
                    |symbol: &str| names.find(symbol).map(|known| names.typeset(&known.target));
                let written =
                    variable.is_expression.then(|| translated(variable.name, language, spell));
                names.variables[i].target =
                    written.flatten().unwrap_or_else(|| names.replacement(variable));
            }
        }
        names
    }

    fn find(&self, name: &str) -> Option<&Identifier<'a>> {
        self.variables.iter().find(|known| known.name == name)
    }

    /// What the target calls each variable.
    pub fn targets(&self) -> impl Iterator<Item = &String> {
        self.variables.iter().map(|variable| &variable.target)
    }

    /// How each of `variables` is written in a formula.
    pub fn spell(&self, variables: &Variables) -> Vec<String> {
        let known = variables.names().iter().filter_map(|name| self.find(name));
        known.map(|variable| self.typeset(&variable.target)).collect()
    }

    pub fn typeset(&self, name: &str) -> String {
        if self.language == Language::Latex && !name.starts_with('\\') {
            latex(name)
        } else {
            name.into()
        }
    }

    /// A sentence for each name that had to change.
    pub fn renamings(&self) -> impl Iterator<Item = String> {
        let changed = |v: &&Identifier| v.name != v.target && v.number.is_none();
        let is_written_out =
            |v: &&Identifier| v.is_expression && !accepts(Language::Latex, &v.target);
        let is_multiplied_in = |v: &&Identifier| {
            matches!(self.language, Language::C | Language::Glsl | Language::Rust)
                && number_named(v.name).is_some()
        };
        self.variables
            .iter()
            .filter(changed)
            .filter(move |v| !is_written_out(v) && !is_multiplied_in(v))
            .map(|Identifier { name: old, target: new, is_expression, .. }| {
                if *is_expression {
                    return format!("{new} stands for {old}");
                }
                let reason =
                    if old.is_ascii() { "is reserved or not allowed" } else { "is not ASCII" };
                format!("{old} is renamed {new}, because it {reason}")
            })
    }

    /// A stem that makes new names with any digits after it. The first of `choices` that is free
    /// is taken, and failing that the last is made longer.
    pub fn fresh_stem(&mut self, choices: &[&str]) -> String {
        let last = choices.last().copied().unwrap_or("name");
        let longer = (1..).map(|count| format!("{last}{}", "x".repeat(count)));
        let is_free = |stem: &String| {
            let clashes = |name: &String| {
                name.strip_prefix(stem)
                    .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_alphabetic()))
            };
            !self.targets().chain(&self.stems).any(clashes)
        };
        let stem = choices
            .iter()
            .map(|&choice| choice.into())
            .chain(longer)
            .find(is_free)
            .unwrap_or_default();
        self.stems.push(stem.clone());
        stem
    }

    fn replacement(&self, &Identifier { name: variable, number, .. }: &Identifier) -> String {
        use Language::*;
        let base = match (number, self.language) {
            (Some(_), Text | Sympy) | (Some(Number::SquareRoot(_)), Maple) => {
                return variable.into();
            }
            (Some(Number::Pi), Maple | Mathematica) => return "Pi".into(),
            (Some(Number::Pi), Latex) => return r"\pi".into(),
            (Some(Number::SquareRoot(n)), Latex) => return format!(r"\sqrt{{{n}}}"),
            (Some(Number::SquareRoot(n)), Mathematica) => return format!("Sqrt[{n}]"),
            _ => ascii(variable),
        };
        let base = if allows_underscore(self.language) { base } else { base.replace('_', "") };
        let marked =
            if allows_underscore(self.language) { format!("{base}_") } else { format!("{base}0") };
        let plain = base.replace('_', "");
        let numbered = (1..).map(|count| format!("v{plain}{count}"));
        let is_free = |name: &String| {
            accepts(self.language, name) && self.targets().all(|taken| taken != name)
        };
        [base, marked].into_iter().chain(numbered).find(is_free).unwrap_or_default()
    }
}

/// Greek letters as words, other letters by their code, and nothing else but digits and `_`.
fn ascii(name: &str) -> String {
    let character = |c: char| match c {
        _ if c.is_ascii_alphanumeric() || c == '_' => c.to_string(),
        _ if c.is_ascii() => String::new(),
        _ => format!("u{:04x}", u32::from(c)),
    };
    spelled_out(name).chars().map(character).collect()
}

fn allows_underscore(language: Language) -> bool {
    !matches!(language, Language::Macaulay2 | Language::Mathematica | Language::Latex)
}

/// Whether `name` can be a variable. Where a language has thousands of words of one shape, such
/// as Mathematica's capitalized ones, the whole shape is avoided.
fn accepts(language: Language, name: &str) -> bool {
    let letters = name.chars().filter(char::is_ascii_alphabetic).count();
    let capitalized = name.starts_with(|c: char| c.is_ascii_uppercase()) && letters > 1;
    let in_capitals =
        letters > 1 && !name.contains(|c: char| c.is_ascii_lowercase()) && !name.ends_with('_');
    let is_word = name.chars().all(|c| c.is_ascii_alphabetic());
    let (words, shape_is_taken) = match language {
        Language::Text => return true,
        Language::Latex => {
            return spelled_out(name).chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        }
        Language::Sympy => (include_str!("reserved/sympy.txt"), false),
        Language::Singular => (include_str!("reserved/singular.txt"), false),
        Language::Macaulay2 => {
            let has_capital = name.contains(|c: char| c.is_ascii_uppercase());
            (include_str!("reserved/macaulay2.txt"), has_capital && letters > 3 && is_word)
        }
        Language::Maple => {
            (include_str!("reserved/maple.txt"), capitalized && letters > 2 && is_word)
        }
        Language::Mathematica => ("C D E I K N O Log2 Log10", capitalized && is_word),
        Language::C => (include_str!("reserved/c.txt"), in_capitals && letters > 2),
        Language::Glsl => (
            include_str!("reserved/glsl.txt"),
            ["gl_", "GL_", "sampler", "image", "texture"]
                .iter()
                .any(|start| name.starts_with(start))
                || name.contains("__"),
        ),
        Language::Rust => (include_str!("reserved/rust.txt"), false),
    };
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' && allows_underscore(language))
        && !shape_is_taken
        && !words.split_ascii_whitespace().any(|word| word == name)
}

/// `theta1` as `\theta_{1}`, and a word in italics so that it is not a product.
fn latex(name: &str) -> String {
    let part = |part: &str| match spelled_out(part) {
        word if GREEK.iter().any(|&(_, greek)| greek == word) => format!(r"\{word}"),
        word if word.len() == 1 || word.bytes().all(|b| b.is_ascii_digit()) => word.into_owned(),
        word => format!(r"\mathit{{{}}}", word.replace('_', r"\_")),
    };
    match name.split_once('_').unwrap_or_else(|| split_index(name)) {
        ("", _) | (_, "") => part(name),
        (stem, index) => format!("{}_{{{}}}", part(stem), part(index)),
    }
}
