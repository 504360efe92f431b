//! What each name is: a coordinate, a parameter, a constant, or a name for an expression.
//!
//! `resolve` points the uses of defined names at their definitions. `roles`, `ties` and `family` decide
//! what the text leaves open, `plane` reads polar and complex formulas, and `spelling` refuses names that may be something else. The result is a
//! [`Program`].

mod family;
mod plane;
mod program;
mod resolve;
mod roles;
mod spelling;
mod ties;

pub(crate) use program::Program;
