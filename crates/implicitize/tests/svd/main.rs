//! The floating-point route, from formulas, from points and from functions.

mod formulas;
mod functions;
mod points;
