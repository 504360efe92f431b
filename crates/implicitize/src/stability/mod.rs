//! Which samples should one use? Recipes of the numerical route, compared over seeded trials.
//!
//! ```
//! use implicitize::nalgebra::{Complex, DMatrix};
//! use implicitize::stability::Study;
//! use implicitize::svd::{Request, Sampling, Strategy};
//!
//! /// Real numbers between 1 and 2.
//! struct Narrow;
//!
//! impl Strategy for Narrow {
//!     fn name(&self) -> &str {
//!         "narrow"
//!     }
//!
//!     fn samples(&self, request: &mut Request) -> DMatrix<Complex<f64>> {
//!         let (count, variables) = (request.count(), request.variables());
//!         DMatrix::from_fn(count, variables, |_, _| (1.0 + request.uniform()).into())
//!     }
//! }
//!
//! let curve = "x = t^5 - t^2 + 1; y = t^4 + t^3 - t".parse()?;
//! let study = Study::new().strategy(Narrow).strategy(Sampling::UnitComplex).rows([2.0]);
//! let report = study.run([("quintic", &curve)])?;
//! assert_eq!(report.recommendation().unwrap().sampling, "unit-complex");
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! [`Study::run`] is [`Study::plan`], then [`Study::run_trial`] on each [`Trial`], then
//! [`Report::new`] on the [`Outcome`]s. Trials and outcomes go to JSON and back, so the middle step
//! can run anywhere and in any order.

mod report;
mod study;
mod trial;

pub use implicitize_numerical::study::{Setting, Status, Summary};
pub use report::Report;
pub use study::Study;
pub use trial::{Outcome, Trial};
