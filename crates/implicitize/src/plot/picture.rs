//! The finished file.

use super::Format;

/// A picture or a mesh, as the bytes of a file. It is a numerical result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub(super) format: Format,
    pub(super) bytes: Vec<u8>,
}

impl Picture {
    /// The kind of file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The media type, such as `image/svg+xml`.
    pub fn media_type(&self) -> &'static str {
        self.format.media_type()
    }

    /// The content of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}
