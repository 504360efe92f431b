//! The released items of `implicitize::export`.

use crate::assert_names;
use implicitize::export::{Language, write, write_each};
use implicitize::{Named, Polynomial, Result};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

const _: fn(&[Polynomial], Language) -> Result<String> = write;

fn call_write_each<'a>(
    results: impl IntoIterator<Item = &'a [Polynomial]>,
    language: Language,
) -> Result<String> {
    write_each(results, language)
}

// `Language`

implements!(Language: Clone, Copy, Debug, Display, Eq, Hash, Named, PartialEq, Send, Sync);
implements!(Language: FromStr<Err = implicitize::Error>);

#[test]
fn choices_keep_their_names() {
    assert_names(&[
        (Language::Text, "text"),
        (Language::Latex, "latex"),
        (Language::Sympy, "sympy"),
        (Language::Singular, "singular"),
        (Language::Macaulay2, "macaulay2"),
        (Language::Maple, "maple"),
        (Language::Mathematica, "mathematica"),
        (Language::C, "c"),
        (Language::Glsl, "glsl"),
        (Language::Rust, "rust"),
    ]);
}
