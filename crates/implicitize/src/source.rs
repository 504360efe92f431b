//! Input text and where it came from.

use crate::cad::packed::unpacked;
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

    /// Reads a file in any common encoding. One that is compressed, as `.stpZ` and `.svgz` are, is unpacked.
    pub fn open(path: impl AsRef<Path>, control: &Control) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let unreadable = |cause| Error::io(format_args!("cannot read {name}"), &cause);
        let file = std::fs::File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.len() > MAX_INPUT_BYTES {
            return Err(too_large(&name));
        }
        Self::read(file, name, control)
    }

    /// Whether an argument of the command, or a string in Python, is equations and names no file.
    #[doc(hidden)]
    pub fn is_text(argument: &Path) -> bool {
        reads_as_text(&argument.to_string_lossy()) && !argument.exists()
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
        let bytes = unpacked(bytes, MAX_INPUT_BYTES).map_err(|error| error.in_file(&name))?;
        if bytes.len() as u64 > MAX_INPUT_BYTES {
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

/// Whether a string that names no file was meant as equations, and is not a mistyped file name.
fn reads_as_text(argument: &str) -> bool {
    // File names seldom start with a bracket or hold one of these signs.
    if argument.contains(['=', ';', '^', '*', '\n'])
        || argument.trim_start().starts_with(['(', '[', '{', '<', '\\', '⟨', '$'])
    {
        return true;
    }
    // They may hold brackets and commas, as `part (2).step` does, but then they have an extension.
    let is_extension = |end: &str| {
        end.starts_with(char::is_alphabetic) && end.chars().all(|c| c.is_ascii_alphanumeric())
    };
    let has_extension = argument.rsplit_once('.').is_some_and(|(_, end)| is_extension(end));
    argument.contains(['(', '[', '{', ',', '+', '²', '³']) && !has_extension
}

fn too_large(name: &str) -> Error {
    Error::limit(format!("the input is past the limit of {} MiB", MAX_INPUT_BYTES >> 20))
        .in_file(name)
}

#[cfg(test)]
mod tests {
    use super::reads_as_text;

    #[test]
    fn equations_are_told_from_file_names() {
        for text in [
            "x = t",
            "(t, t t)",
            "ParametricPlot[{Cos[t], Sin[t]}, {t, 0, 2.5 Pi}]",
            "cos(t) i + sin(t) j",
            "np.cos(t), np.sin(t)",
            "x + y - 0.5",
        ] {
            assert!(reads_as_text(text), "{text}");
        }
        for name in ["curve", "my-curve.txt", "data/part (2).step", "a,b.g2", "c++/a[1].TXT"] {
            assert!(!reads_as_text(name), "{name}");
        }
    }
}
