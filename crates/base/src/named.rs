//! Enumerations that users choose from by name.

/// A choice with a fixed list of names, as on the command line and in JSON.
pub trait Named: Copy + Send + Sync + 'static {
    /// Every choice.
    const ALL: &'static [Self];

    /// The name of this choice.
    fn name(self) -> &'static str;
}

/// Declares a non-exhaustive enumeration with [`Named`], `Display` and `FromStr`.
///
/// The string after the type's name is what an error calls the choice.
#[macro_export]
macro_rules! named_enum {
    ($(#[$meta:meta])* $vis:vis enum $type:ident $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $name:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $vis enum $type { $($(#[$variant_meta])* $variant,)* }

        impl $crate::Named for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl ::std::fmt::Display for $type {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad($crate::Named::name(*self))
            }
        }

        impl ::std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err($crate::Error::input(format!("unknown {} `{name}`", $what))
                        .with_help(format!("choose from {}", [$($name),*].join(", ")))),
                }
            }
        }
    };
}
