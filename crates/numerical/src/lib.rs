//! The paper's pipeline in floating point: polytope, samples, singular values, integers.
//!
//! Start at `hypersurface`, which reads like those four steps. `ideal` repeats them degree by degree,
//! and `float` stops before the integers. [`points`] needs no formulas, [`kernel`] hands the matrix
//! to other tools, and [`study`] compares recipes. This crate does not depend on the modular solver.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod columns;
mod float;
mod hypersurface;
mod ideal;
mod job;
pub mod kernel;
mod minimal;
mod pi;
pub mod points;
mod prediction;
mod recipe;
pub mod study;
mod system;

pub use float::{FloatEquation, float_equation, write_float_polynomial};
pub use hypersurface::equation;
pub use ideal::equations_up_to;
pub use job::Job;
pub use pi::with_pi_as_number;
pub use recipe::{Angles, Columns, Recipe};
