//! The finished file.

implicitize_base::named_enum! {
    /// The kind of file.
    pub enum Format "picture format" {
        /// A vector picture, of anything but a surface.
        Svg = "svg",
        /// A picture in pixels.
        Png = "png",
        /// A Wavefront mesh of a surface, with normals.
        Obj = "obj",
        /// A binary STL mesh of a surface.
        Stl = "stl",
    }
}

impl Format {
    /// The registered media type, such as `image/png`.
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Svg => "image/svg+xml",
            Self::Png => "image/png",
            Self::Obj => "model/obj",
            Self::Stl => "model/stl",
        }
    }

    /// Whether the file is UTF-8 text.
    pub fn is_text(self) -> bool {
        matches!(self, Self::Svg | Self::Obj)
    }

    #[doc(hidden)]
    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Obj | Self::Stl)
    }
}

/// A picture or a mesh, as the bytes of a file. It is a numerical result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    pub(crate) format: Format,
    pub(crate) bytes: Vec<u8>,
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
