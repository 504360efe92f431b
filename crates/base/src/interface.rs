//! Options as messages name them: in the spelling of the interface that the reader is using.
//!
//! A message never spells a flag itself. It calls [`option`] with the option's name in Python, which
//! is also its name in Rust, and its flag once underscores become hyphens.

use std::fmt::Display;
use std::sync::OnceLock;

/// The way in which the user calls the engine.
///
/// It is a property of the process, as a locale is. The command and the Python package each declare
/// theirs when they start, and any other program is a Rust caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// The crate `implicitize`.
    Rust,
    /// The command `implicitize`.
    Command,
    /// The Python package.
    Python,
}

static DECLARED: OnceLock<Interface> = OnceLock::new();

impl Interface {
    /// Makes this the interface of the process, unless one has been declared already.
    pub fn declare(self) {
        DECLARED.get_or_init(|| self);
    }

    /// The interface of this process.
    pub fn current() -> Self {
        DECLARED.get().copied().unwrap_or(Self::Rust)
    }

    fn option(self, name: &str) -> String {
        match (self, name) {
            (Self::Command, "count") => "--no-count".into(),
            (Self::Command, _) => format!("--{}", name.replace('_', "-")),
            (_, "float") => "`numerical_equation`".into(),
            (Self::Rust, "params") => "the option `parameters`".into(),
            _ => format!("the option `{name}`"),
        }
    }

    fn option_set_to(self, name: &str, value: &str) -> String {
        match (self, name) {
            (Self::Command, _) => format!("`{} {value}`", self.option(name)),
            (_, "format") if value == "json" => "`to_json`".into(),
            (Self::Python, _) if value.parse::<f64>().is_ok() => format!("`{name}={value}`"),
            (Self::Python, _) => format!("`{name}=\"{value}\"`"),
            (Self::Rust, _) => format!("{} set to `{value}`", self.option(name)),
        }
    }

    fn constant_set_to(self, name: &str, value: i32) -> String {
        match self {
            Self::Command => format!("`--set {name}={value}`"),
            Self::Python => format!("`set={{\"{name}\": {value}}}`"),
            Self::Rust => format!("`set(\"{name}\", \"{value}\")`"),
        }
    }
}

/// The option `name`, such as `max_degree`, as a noun for a message.
pub fn option(name: &str) -> String {
    Interface::current().option(name)
}

/// The option `name` with a value, as a noun for a message.
pub fn option_set_to(name: &str, value: impl Display) -> String {
    Interface::current().option_set_to(name, &value.to_string())
}

/// An example of giving a value to the symbolic constant `name`.
pub fn constant_set_to(name: impl Display, value: i32) -> String {
    Interface::current().constant_set_to(&name.to_string(), value)
}

#[cfg(test)]
mod tests {
    use super::Interface::{Command, Python, Rust};

    #[test]
    fn each_interface_has_its_own_spelling() {
        assert_eq!(Command.option("max_degree"), "--max-degree");
        assert_eq!(Python.option("max_degree"), "the option `max_degree`");
        assert_eq!(Rust.option("params"), "the option `parameters`");

        assert_eq!(Command.option_set_to("method", "auto"), "`--method auto`");
        assert_eq!(Python.option_set_to("method", "auto"), "`method=\"auto\"`");
        assert_eq!(Python.option_set_to("vectors", "1"), "`vectors=1`");
        assert_eq!(Rust.option_set_to("method", "auto"), "the option `method` set to `auto`");

        assert_eq!(Python.constant_set_to("a", 2), "`set={\"a\": 2}`");
    }
}
