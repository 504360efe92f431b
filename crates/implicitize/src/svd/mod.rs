//! The floating-point route: a kernel vector of the monomial matrix, refined and rationalized.
//!
//! [`Method::Svd`](crate::Method::Svd) ends in a certified equation or an error. [`numerical_equation`] stops before the
//! integers. A [`Recipe`] says how either builds its matrix.
//!
//! [`equation_of_points`] needs no formulas: its [`Points`] come from a table or from a closure.
//!
//! ```
//! use implicitize::svd::{Recipe, Sampling};
//! use implicitize::{Method, Options, equation};
//!
//! let recipe = Recipe::new().sampling(Sampling::RootsOfUnity);
//! let options = Options::new().method(Method::Svd).recipe(recipe);
//! let circle = equation(&"x = cos(t); y = sin(t)".parse()?, &options)?;
//! assert_eq!(circle.to_string(), "x^2 + y^2 - 1");
//! # Ok::<(), implicitize::Error>(())
//! ```

mod exact;
mod function;
mod input;
mod numerical;
pub(crate) mod points;
mod result;

pub use implicitize_evaluation::float::{Request, Sampling, Scaling, Strategy};
pub use implicitize_numerical::{Angles, Columns, Recipe};
pub use input::Input;
pub use numerical::{equation_of_points, numerical_equation};
pub use points::Points;
pub use result::{NumericalEquation, Relation};

pub(crate) use exact::solve;
