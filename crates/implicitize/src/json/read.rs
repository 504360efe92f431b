//! The one reader of saved results.
//!
//! The version rule: a result opens if its `format` is one that this release knows. One with no
//! `format`, such as a support written by hand, is taken for the first. Unknown fields are ignored.

use super::kind::{FORMAT, Kind};
use implicitize_base::{Error, Result};
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use std::collections::HashMap;

/// One saved result, whose version has been checked.
pub(crate) struct Saved<'a> {
    text: &'a str,
    /// `None` if it neither states its kind nor has the fields of one.
    pub kind: Option<Kind>,
}

impl<'a> Saved<'a> {
    /// Opens the one JSON object in `text`.
    pub fn open(text: &'a str) -> Result<Self> {
        let fields: HashMap<String, &RawValue> = parse(text)?;
        if let Some(format) = fields.get("format").map(|format| format.get())
            && !format.parse().is_ok_and(|format| (1..=FORMAT).contains(&format))
        {
            return Err(Error::input(format!("format {format:.40} is unknown to this version"))
                .with_help("a later release may read it"));
        }
        let kind = match fields.get("result").map(|kind| kind.get()) {
            Some(kind) => Some(serde_json::from_str(kind).map_err(|_| {
                Error::input(format!("the result {kind:.40} is unknown to this version"))
            })?),
            None => Kind::of_unlabelled(|name| fields.contains_key(name)),
        };
        Ok(Self { text, kind })
    }

    /// Runs `read` on each of the results in `text`, which follow one another.
    pub fn each<T>(
        text: &'a str,
        mut read: impl FnMut(Self) -> Result<T>,
    ) -> impl Iterator<Item = Result<T>> {
        let results = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
        results.enumerate().map(move |(index, result)| {
            let result = result.map_err(|cause| unreadable(text, &cause))?;
            Self::open(result.get()).and_then(&mut read).map_err(|error| match index {
                0 => error,
                _ => error.within(format_args!("result {}", index + 1)),
            })
        })
    }

    /// Refuses a result that is known to be of none of the `kinds`.
    pub fn require(self, kinds: &[Kind]) -> Result<Self> {
        match self.kind {
            Some(kind) if !kinds.contains(&kind) => {
                let names: Vec<String> = kinds.iter().map(|kind| format!("`{kind}`")).collect();
                Err(Error::input(format!("this is a saved `{kind}`, not {}", names.join(" or "))))
            }
            _ => Ok(self),
        }
    }

    /// The fields that `T` names.
    pub fn fields<T: DeserializeOwned>(&self) -> Result<T> {
        parse(self.text)
    }
}

/// The fields of the one result in `text`, which must be of one of the `kinds`.
pub(crate) fn read<T: DeserializeOwned>(text: &str, kinds: &[Kind]) -> Result<T> {
    Saved::open(text)?.require(kinds)?.fields()
}

/// Whether `text` starts like a JSON object, and not like a list in braces.
pub(crate) fn looks_saved(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

fn parse<'a, T: serde::Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| unreadable(text, &cause))
}

/// The error that points at the place in `text` where reading it as JSON failed.
fn unreadable(text: &str, cause: &serde_json::Error) -> Error {
    let lines = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + cause.column().saturating_sub(1);
    let start = (0..=offset.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
    let end = start + text[start..].chars().next().map_or(0, char::len_utf8);
    let cause = cause.to_string();
    let cause: String = cause.split(" at line ").next().unwrap_or("").chars().take(200).collect();
    Error::input(format!("this is no saved result: {cause}")).at(text, start..end)
}
