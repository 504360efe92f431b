//! Text to rational maps and polynomial systems, and polynomials to text.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
//!
//! Every reader takes the same first steps: `read` builds expression trees, and `scope` decides
//! what each name is. Then `exact` makes polynomials of the trees, or `functions` a tape. What
//! `exact` has no polynomial form for goes to `algebraic`.

mod algebraic;
mod assemble;
mod decode;
mod exact;
mod functions;
mod limits;
mod names;
mod notes;
mod parse;
mod read;
mod scope;
mod symbols;
mod tree;
mod wording;
mod write;
mod write_map;

pub use algebraic::{AlgebraicMap, Meaning, Real, Role, Symbol, sides};
pub use assemble::{Quotient, assemble_map};
pub use decode::decode;
pub use functions::{Functions, Scalar, number_named, parse_functions, parse_real};
pub use limits::MAX_INPUT_BYTES;
pub use names::{GREEK, is_expression, spelled_out, split_index};
pub use parse::{
    Reading, parse_equations, parse_ideal, parse_map, parse_map_on, parse_parametrization,
    parse_rational, parse_system,
};
pub use symbols::{Purpose, Symbols};
pub use wording::Wording;
pub use write::{Notation, decimal_terms, write_polynomial};
pub use write_map::{write_algebraic, write_map};
