//! Input text and where it came from.

use crate::{Control, Error, Result};
use implicitize_syntax::{MAX_INPUT_BYTES, decode};
use std::io::Read;
use std::path::Path;

/// The decoded text of an input, with the name that errors call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: Option<String>,
    text: String,
}

impl Source {
    /// Text that did not come from a file.
    pub fn new(text: impl Into<String>) -> Self {
        Self { name: None, text: text.into() }
    }

    /// Reads a file in any common encoding.
    pub fn open(path: impl AsRef<Path>, control: &Control) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let unreadable = |cause| Error::io(format_args!("cannot read {name}"), &cause);
        let file = std::fs::File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.len() > MAX_INPUT_BYTES {
            return Err(too_large(&name));
        }
        Self::read(file, name, control)
    }

    /// Reads a stream to its end. An extension in `name` helps to tell the file format.
    pub fn read(reader: impl Read, name: impl Into<String>, control: &Control) -> Result<Self> {
        let (name, mut bytes) = (name.into(), Vec::new());
        let read = reader.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| Error::io(format_args!("cannot read {name}"), &cause))? as u64
            > MAX_INPUT_BYTES
        {
            return Err(too_large(&name));
        }
        let text = decode(bytes, control).map_err(|error| error.in_file(&name))?;
        Ok(Self { name: Some(name), text })
    }

    /// The file's name, if there is one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Runs a reader on the text, and names this source in its error.
    pub(crate) fn parse<T>(&self, reader: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        reader(&self.text).map_err(|error| match &self.name {
            Some(name) => error.in_file(name),
            None => error,
        })
    }
}

fn too_large(name: &str) -> Error {
    Error::limit(format!("the input is past the limit of {} MiB", MAX_INPUT_BYTES >> 20))
        .in_file(name)
}
