//! The floating-point route: a kernel vector of the monomial matrix, refined and rationalized.
//!
//! [`Method::Svd`](crate::Method::Svd) ends in a certified equation or an error. [`numerical_equation`] stops before the
//! integers. A [`Recipe`] says how either builds its matrix.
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
mod numerical;

pub use implicitize_evaluation::float::{Request, Sampling, Scaling, Strategy};
pub use implicitize_numerical::{Angles, Columns, Recipe};
pub use numerical::{NumericalEquation, numerical_equation};

pub(crate) use exact::solve;
