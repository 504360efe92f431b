//! Variables that are named by an expression, such as `cos(delta)` or `2^(1/3)`, in other notations.

use crate::language::Language;

/// The functions that such a name may hold, and what Mathematica calls them.
const FUNCTIONS: [(&str, &str); 7] = [
    ("sqrt", "Sqrt"),
    ("cos", "Cos"),
    ("sin", "Sin"),
    ("tan", "Tan"),
    ("exp", "Exp"),
    ("log", "Log"),
    ("abs", "Abs"),
];

/// The words, numbers and single signs of an expression.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let word = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        let (token, rest) = text.split_at(word.max(first.len_utf8()));
        text = rest;
        Some(token)
    })
}

/// What a SymPy script must import for the expression.
pub(super) fn sympy_imports(name: &str) -> impl Iterator<Item = &str> {
    let import = |token| match token {
        "/" => Some("Integer"),
        "abs" => None,
        "pi" | "I" => Some(token),
        _ => FUNCTIONS.iter().any(|&(function, _)| function == token).then_some(token),
    };
    tokens(name).filter_map(import)
}

/// The expression in a language that has symbolic expressions, in a form that can be raised to a
/// power. `spell` gives what the language calls a symbol.
pub(super) fn translated(
    name: &str,
    language: Language,
    spell: impl Fn(&str) -> Option<String>,
) -> Option<String> {
    use Language::{Latex, Maple, Mathematica, Sympy};
    if !matches!(language, Latex | Maple | Mathematica | Sympy) {
        return None;
    }
    let tokens: Vec<&str> = tokens(name).collect();
    let mut text = String::new();
    // What closes each open bracket.
    let mut closers = Vec::new();
    for (position, &token) in tokens.iter().enumerate() {
        let before = position.checked_sub(1).map_or("", |k| tokens[k]);
        let function = |word: &str| FUNCTIONS.iter().find(|&&(function, _)| function == word);
        let is_number = token.starts_with(|c: char| c.is_ascii_digit());
        let piece = match (token, language) {
            ("(", _) => {
                let [open, close] = match (before, language) {
                    ("sqrt" | "^", Latex) => ["{", "}"],
                    ("abs", Latex) => ["|", "|"],
                    (_, Mathematica) if function(before).is_some() => ["[", "]"],
                    _ => ["(", ")"],
                };
                closers.push(close);
                open.into()
            }
            (")", _) => closers.pop()?.into(),
            ("^", Sympy) => "**".into(),
            ("*", Latex) => " ".into(),
            ("abs", Latex) => String::new(),
            ("pi", Latex) => r"\pi".into(),
            ("pi", Maple | Mathematica) => "Pi".into(),
            // Python would divide two integers in floating point.
            (_, Sympy) if is_number && tokens.get(position + 1) == Some(&"/") && before != "^" => {
                format!("Integer({token})")
            }
            (_, Latex) if is_number && before == "^" => format!("{{{token}}}"),
            _ => match (function(token), language) {
                (Some(&(_, capitalized)), Mathematica) => capitalized.into(),
                (Some(_), Latex) => format!(r"\{token}"),
                (Some(_), _) => token.into(),
                (None, _) => spell(token).unwrap_or_else(|| token.into()),
            },
        };
        text += &piece;
    }
    let is_call = FUNCTIONS.iter().any(|(function, _)| name.starts_with(&format!("{function}(")));
    Some(match language {
        Latex if !text.starts_with('\\') || !is_call => format!(r"\left({text}\right)"),
        _ if !is_call => format!("({text})"),
        _ => text,
    })
}
