//! What a map is like: its dimension, its degree, its inverse and its moving lines.
//!
//! The questions are those of Gao and Chou (1992).

mod analyzer;
mod inverse;
mod relations;
mod result;

pub use analyzer::Analyzer;
pub use result::{Analysis, Assignment, OnGraph, Reparametrization};
