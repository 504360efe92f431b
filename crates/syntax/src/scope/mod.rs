//! What each name is: a coordinate, a parameter, a constant, or a name for an expression.
//!
//! `resolve` points the uses of defined names at their definitions. `roles` and `family` decide what
//! the text leaves open, and `spelling` refuses names that may be something else. The result is a
//! [`Program`].

mod family;
mod program;
mod resolve;
mod roles;
mod spelling;

pub(crate) use program::Program;
