//! Writing a result as one line.

use super::kind::{FORMAT, Kind};
use serde::{Serialize, Serializer};
use std::io;

#[derive(Serialize)]
struct Labelled<T> {
    format: u32,
    result: Kind,
    #[serde(flatten)]
    body: T,
}

/// One line of JSON, without its line feed: `format`, `result`, then the fields of `body`.
pub(crate) fn line(kind: Kind, body: &impl Serialize) -> String {
    serde_json::to_string(&Labelled { format: FORMAT, result: kind, body })
        .expect("results are maps with string keys")
}

/// Writes what [`line`] returns, without holding it.
pub(crate) fn write(kind: Kind, body: &impl Serialize, to: impl io::Write) -> io::Result<()> {
    Ok(serde_json::to_writer(to, &Labelled { format: FORMAT, result: kind, body })?)
}

/// Writes a value as the string that it displays as, for `#[serde(serialize_with)]`.
pub(crate) fn displayed<S: Serializer>(
    value: &impl std::fmt::Display,
    to: S,
) -> Result<S::Ok, S::Error> {
    to.collect_str(value)
}
