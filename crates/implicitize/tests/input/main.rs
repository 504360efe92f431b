//! Input through the front door: built from coefficients, and read as it was meant.

mod algebraic;
mod coefficients;
mod meaning;
